"""Rules, QDL and SPARQL must give seeded random values one meaning."""

from random import Random

import pytest

from palo_cli.model.errors import PaloError

SEEDS = [0, *(pytest.param(seed, marks=pytest.mark.conformance) for seed in range(1, 6))]
TESTS = {"<": "Less", "<=": "LessEqual", "=": "Equal", ">": "Greater"}
ZONES = ["", "Z", "+00:00", "-00:00", "+14:00", "-05:30", "+01:00", "-14:00"]
YEARS = ["2024", "2024", "0001", "0000", "-0001", "-0044", "-12000", "9999", "10000", "123456"]


def number(random):
    whole = random.choice([0, 1, 2**24, 2**53, 2**63, 10**40, 10**400]) + random.randrange(-1, 2)
    sign = random.choice(["", "", "-", "+"]) * (whole >= 0)
    fraction = random.choice(["", ".0", ".1", f".1{'0' * 25}1", f".{'0' * 400}1"])
    kind = random.choice(["integer", "decimal", "decimal", "float", "double"])
    return f'"{sign}{whole}{fraction * (kind != "integer")}"^^xsd:{kind}'


def day(random):
    return f"{random.choice(YEARS)}-{random.choice(['01-01', '12-31', '02-28'])}"


def clock(random):
    fractions = ["", "", ".0", ".5", ".0000001", ".00000011"]
    usual = random.choice(["00:00:00", "23:59:59", "10:00:00"]) + random.choice(fractions)
    return random.choice(["24:00:00", usual, usual])


def date_time(random):
    return f'"{day(random)}T{clock(random)}{random.choice(ZONES)}"^^xsd:dateTime'


def zoned(kind, text):
    return lambda random: f'"{text(random)}{random.choice(ZONES)}"^^xsd:{kind}'


def duration(random):
    lengths = ["P1Y", "P12M", "P400D", "PT24H", "P1D", "PT0S", "P1DT0.000000000001S", "P1M1D"]
    return f'"{random.choice(["", "-"])}{random.choice(lengths)}"^^xsd:duration'


def measurement(random):
    amount = random.choice(["1.41", "141", "0141.0", "0", "-1", "1.4100000000000004"])
    return f'"{amount}"^^xsd:{random.choice(["m", "cm"])}'


FAMILIES = {
    "number": number,
    "dateTime": date_time,
    "date": zoned("date", day),
    "time": zoned("time", clock),
    "gYear": zoned("gYear", lambda random: random.choice(YEARS)),
    "gMonthDay": zoned("gMonthDay", lambda random: random.choice(["--02-29", "--03-01"])),
    "duration": duration,
    "measurement": measurement,
}


def values(family, seed):
    random = Random(seed)
    return "; ".join(f"n{place:02} v {FAMILIES[family](random)}" for place in range(30))


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize("family", FAMILIES)
def test_comparisons(ask, derive, family, seed):
    data = values(family, seed)
    symbol = Random(f"{family} {seed}").choice(list(TESTS))
    verdicts = f"SELECT ?a ?b ?r {{ ?a :v ?x . ?b :v ?y BIND(STR(?x {symbol} ?y) AS ?r) "
    rows = [row.split() for row in ask(verdicts + "FILTER(BOUND(?r)) }", data)]
    assert len(rows) > 800
    expected = sorted(f"{a} holds {b}" for a, b, verdict in rows if verdict == '"true"')
    data += "".join(f"; {a} with {b}" for a, b, _ in rows)
    names = [TESTS[symbol], *[f"DT{TESTS[symbol]}"] * (family == "dateTime" and symbol != "=")]
    for name in names:
        pairs = ["?a with ?b", "?a v ?x", "?b v ?y"]
        found = ask(f"SELECT ?a ?b WHERE {' & '.join(pairs)} FILTER {name} ?x ?y", data)
        assert [row.replace(" ", " holds ") for row in found] == expected
        rule = f"$r; {'; '.join(pairs)}; ->; ?a holds ?b; @test; {name} ?x ?y"
        assert derive(rule, data) == expected


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize("family", FAMILIES)
def test_order(ask, family, seed):
    data = values(family, seed)
    in_sparql = ask("SELECT ?a { ?a :v ?x } ORDER BY ?x ?a", data)
    in_qdl = ask("SELECT ?a ?x WHERE ?a v ?x ORDER BY ?x ?a", data)
    assert [row.split()[0] for row in in_qdl] == in_sparql


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize(
    ("family", "name", "step"),
    [("dateTime", "DTIncrement", '+ "PT1S"'), ("date", "DaDecrement", '- "P1D"')],
)
def test_steps_in_time(ask, derive, family, name, step, seed):
    data = values(family, seed)
    stepped = derive(f"$r; ?a v ?x; ->; ?a then ?y; @action; ?y = {name} ?x", data)
    same = f"SELECT ?a {{ ?a :v ?x . ?a :then ?y FILTER(?y = ?x {step}^^xsd:duration) }}"
    assert len(ask(same, "; ".join([data, *stepped]))) == 30


def test_an_order_that_depends_on_the_month_is_an_error(ask):
    month, days = '"P1M"^^xsd:duration', '"P30D"^^xsd:duration'
    assert ask(f"ASK {{ FILTER({month} < {days} || {month} >= {days}) }}") is False
    with pytest.raises(PaloError, match="Less cannot take"):
        ask(f"ASK a b c FILTER Less {month} {days}")


@pytest.mark.parametrize(
    ("odd", "total"),
    [
        ('"1e3"^^xsd:decimal', "1002.0D"),
        ('"5.5"^^xsd:int', '"7.5"^^decimal'),
        (f'"{10**20}"^^xsd:int', f'"{10**20 + 2}"^^integer'),
    ],
)
def test_a_sum_takes_numbers_that_do_not_fit_their_type(ask, odd, total):
    data = f'a v {odd}; b v "2"^^xsd:int'
    assert ask("SELECT ?x WHERE ?a v ?x AGGREGATE ?sum = Sum ?x", data) == [total]


def test_times_without_seconds_are_ordered(ask):
    data = 'a v "10:30"^^xsd:time; b v "09:45"^^xsd:time'
    assert ask('SELECT ?a WHERE ?a v ?x FILTER Less ?x "10:00"^^xsd:time', data) == ["b"]
