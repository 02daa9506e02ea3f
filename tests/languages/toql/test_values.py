"""A value means in TOQL what it means in SPARQL."""

import pytest

import palo_cli

FAMILIES = {
    "numbers": """5 05 5.0 5e0 -1 0.1 0.10000000000000000001 9007199254740993 9007199254740992
        123456789012345678901234567890 123456789012345678901234567891 "INF"^^xsd:double
        "NaN"^^xsd:double""",
    "floats": '"0.1"^^xsd:float "0.100000001"^^xsd:float 0.1 0.2 "2"^^xsd:float 2',
    "lengths": '"141"^^xsd:cm "1.41"^^xsd:m "1.5"^^xsd:m "1e-12"^^xsd:m "2e-12"^^xsd:m "3"^^xsd:kg',
    "durations": """"P1D"^^xsd:duration "PT24H"^^xsd:dayTimeDuration "P10D"^^xsd:duration
        "P2D"^^xsd:duration "P1M"^^xsd:duration "P30D"^^xsd:duration "P1Y"^^xsd:duration
        "P12M"^^xsd:yearMonthDuration "PT2629746S"^^xsd:duration""",
    "instants": """"2020-01-01T24:00:00Z"^^xsd:dateTime "2020-01-02T01:00:00+01:00"^^xsd:dateTime
        "2020-01-02T00:00:00.0001Z"^^xsd:dateTime "-0044-03-15T00:00:00Z"^^xsd:dateTime
        "-0100-01-01T00:00:00Z"^^xsd:dateTime "12000-01-01T00:00:00Z"^^xsd:dateTime""",
    "times": '"10:00:00+02:00"^^xsd:time "08:00:00Z"^^xsd:time "09:00:00Z"^^xsd:time',
    "truths": 'true false "1"^^xsd:boolean "0"^^xsd:boolean',
}
HEADER = "@prefix : <http://e/> . @prefix xsd: <http://www.w3.org/2001/XMLSchema#> .\n"


def boxes(write, values):
    lines = (f":b{number:02} a :Box ; :v {value} .\n" for number, value in enumerate(values))
    return write("boxes.ttl", HEADER + "".join(lines))


@pytest.mark.parametrize("family", FAMILIES)
def test_comparisons_agree_with_sparql(session, write, family):
    values = FAMILIES[family].split()
    path = boxes(write, values)
    names = [f"<http://e/b{number:02}>" for number in range(len(values))]
    with session(path) as ask:
        for symbol in ("=", "<"):
            sparql = (
                f"SELECT ?a ?b {{ ?a <http://e/v> ?x . ?b <http://e/v> ?y FILTER(?x {symbol} ?y) }}"
            )
            pairs = set(palo_cli.query(sparql, path))
            both = f"SELECT A, B FROM Box AS A, Box AS B WHERE A.v {symbol} B.v"
            assert set(ask.table(both)) == pairs

            def chosen(other, symbol=symbol):
                return {
                    a for (a,) in ask.table(f"SELECT Box FROM Box WHERE Box.v {symbol} {other}")
                }

            for name, value in list(zip(names, values, strict=True))[:-2:2]:
                assert chosen(value) == {a for a, b in pairs if b == name}, value
            last = '(SELECT B.v FROM Box AS B WHERE B > "b01")'
            for word, holds in (("ANY", any), ("ALL", all)):
                expected = {a for a in names if holds((a, b) in pairs for b in names[2:])}
                assert chosen(f"{word} {last}") == expected, word


@pytest.mark.parametrize(
    "values",
    [
        '"133"^^xsd:cm "1.4"^^xsd:m "150"^^xsd:cm',
        '"PT5H"^^xsd:duration "P2D"^^xsd:duration "P10D"^^xsd:duration',
        '"-0100-01-01"^^xsd:date "-0044-03-15"^^xsd:date "2020-01-01"^^xsd:date',
        "99999999999999999999 100000000000000000000 100000000000000000001",
    ],
)
def test_rows_are_sorted_by_value(session, write, values):
    with session(boxes(write, values.split())) as ask:
        rows = ask("SELECT Box.v, Box FROM Box").split("; ")
        assert [row[-3:] for row in rows] == ["b00", "b01", "b02"]
        assert ask("SELECT Box.v, Box FROM Box LIMIT 1") == rows[0]


def test_a_quoted_text_suits_the_value_that_it_meets(session, write):
    values = ['"P10D"^^xsd:duration', '"P10D"', '"09:30:00"^^xsd:time', '"soon"^^xsd:duration']
    with session(boxes(write, values)) as ask:
        assert ask('SELECT Box FROM Box WHERE Box.v > "P2D" AND Box.v < "P11D"') == "b00"
        assert ask('SELECT Box FROM Box WHERE Box.v = "PT240H"') == "b00"
        assert ask('SELECT Box FROM Box WHERE Box.v < "10:00"') == "b02"
        assert ask('SELECT Box FROM Box WHERE Box.v = "soon"') == "b03"


def test_only_a_date_is_compared_with_a_date(session, write):
    with session(boxes(write, ['"2020-01-01"^^xsd:date', '"-0044-03-15"^^xsd:date'])) as ask:
        assert ask('SELECT Box FROM Box WHERE Box.v < "5"') == ""
        assert ask('SELECT Box FROM Box WHERE Box.v < "-0001-01-01"') == "b01"
        assert ask("SELECT Box FROM Box WHERE Box.v = 2020-01-01T01:00+01:00") == "b00"
