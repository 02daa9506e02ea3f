"""The same queries on other vocabularies and encodings."""

import pytest

QUERIES = [
    "SELECT Vessel, Route, sails.TIME FROM Vessel, Route WHERE Vessel.sails:Route",
    "SELECT Route, fare AT(2018), fare AT(2019) FROM Route",
    "SELECT Sailor.name, servesOn AT(2016) FROM Sailor",
    "DESCRIBE Ferry",
]
READINGS = """
true level rdf:type owl:FunctionalProperty 0
true level rdf:type time:DiachronicProperty 0
true born rdf:type time:SynchronicProperty 0
true a rdf:type Tank 1
true b rdf:type Tank 1
true a born "2015-03-09"^^xsd:date 1
true b born "1960-01-01"^^xsd:date 1
true a serial 9007199254740993 0
true b serial 9007199254740992 0
true a level "5.0"^^xsd:mmol_L 2
true a level "108"^^xsd:mg_dL 4
true a level "5.0"^^xsd:mmol_L 6
true b level "90"^^xsd:mg_dL 3
true b level "7"^^xsd:mmol_L 3
error b level "9"^^xsd:mmol_L 4
"""


@pytest.mark.parametrize("encoding", ["fluents", "intervals", "store"])
def test_the_answers_are_the_same(ferries, session, palo, examples, tmp_path, encoding):
    source = examples / "ferries.ttl"
    if encoding == "store":
        palo("store", "add", path := tmp_path / "db.palo", source, "--time", "0")
    else:
        palo("convert", source, "--to", encoding, "-o", path := tmp_path / "data.tuples")
    with session(path) as ask:
        assert list(map(ask, QUERIES)) == list(map(ferries, QUERIES))


@pytest.fixture(scope="module")
def tanks(session, tmp_path_factory):
    path = tmp_path_factory.mktemp("toql") / "tanks.tuples"
    path.write_text(READINGS)
    with session(path) as ask:
        yield ask


def test_a_value_that_is_entered_again_starts_again(tanks):
    query = "SELECT level AT(3), level AT(5), level AT(7) FROM Tank WHERE Tank = a"
    assert tanks(query) == "5.0 108 5.0"


def test_values_that_start_together_are_a_conflict(tanks):
    assert tanks("SELECT level AT(9) FROM Tank WHERE Tank = b") == "90; 7"
    [notice] = tanks.notices
    assert "conflict" in notice.message
    assert "level of pal:b both start at 3" in notice.message


def test_measurements_are_compared_across_units(tanks):
    assert tanks('SELECT level FROM Tank WHERE level > "5.5"^^mmol_L') == "108; 7"
    query = "SELECT A, B FROM Tank AS A, Tank AS B WHERE A.level = B.level AND A < B"
    assert tanks(query) == "a b"


def test_a_bare_number_among_several_units_is_warned_of(tanks):
    assert tanks("SELECT level FROM Tank WHERE level > 100") == "108"
    assert "100 has no unit" in tanks.notices[0].message


def test_a_synchronic_property_is_no_fluent(tanks):
    assert tanks("SELECT Tank FROM Tank WHERE born AT(0) < 2000-01-01") == "b"
    assert "AT is needless" in tanks.notices[0].message


def test_long_integers_keep_their_last_digit(tanks):
    assert tanks("SELECT Tank FROM Tank WHERE serial = 9007199254740993") == "a"
    assert tanks("SELECT Tank FROM Tank WHERE serial >= ALL (SELECT serial FROM Tank)") == "a"


def test_intervals_of_one_value_join_as_its_quintuples_would(session, write):
    path = write("a.tuples", "a rdf:type Tank 1 9\na level 5 1 4\na level 5 4 9\n")
    with session(path) as ask:
        assert ask("SELECT level.TIME FROM Tank WHERE level = 5") == "1 9"


def test_towl_dates_and_a_symmetric_fluent(session, write):
    path = write(
        "people.ttl",
        """@prefix : <http://example.org/> . @prefix t: <http://example.org/towl#> .
        @prefix owl: <http://www.w3.org/2002/07/owl#> .
        @prefix xsd: <http://www.w3.org/2001/XMLSchema#> .
        :marriedTo a owl:SymmetricProperty, owl:FunctionalProperty .
        :ann a :Person . :bob a :Person . :cat a :Person .
        :first t:start "1950-06-01"^^xsd:date .
        :next t:start "1969-01-01T00:00:00Z"^^xsd:dateTime .
        [] t:timeSliceOf :ann ; t:time :first ; :marriedTo [ t:timeSliceOf :bob ; t:time :first ] .
        [] t:timeSliceOf :cat ; t:time :next ; :marriedTo [ t:timeSliceOf :bob ; t:time :next ] .
        """,
    )
    with session(path) as ask:
        assert ask("SELECT Person, marriedTo AT(1960-01-01) FROM Person") == "ann bob; bob ann"
        assert ask("SELECT Person, marriedTo AT(2007-01-01) FROM Person") == "bob cat; cat bob"


def test_a_range_makes_members_of_its_class(palo, examples):
    query = "SELECT bsl FROM Child, LabValue WHERE Child.hasLabValue:LabValue AND weight > 28.5"
    assert palo("query", query, examples / "lisa.tuples", "--pal", "-f", "csv").lines == [
        *("bsl", "165.6"),
    ]


def test_quadruples_among_named_graphs_keep_their_times(session, write):
    with session(write("a.tuples", "a rdf:type Tank g\na level 5 7\n")) as ask:
        assert ask("SELECT level, level.TIME FROM Tank") == "5 7 -"


@pytest.mark.parametrize("line", ['a level 5 "soon"', "a level 5 1 2 3"])
def test_a_tuple_of_no_known_encoding_is_refused(palo, write, line):
    path = write("a.tuples", f"a rdf:type Tank\n{line}\n")
    assert "a.tuples:2" in palo("query", "SELECT Tank FROM Tank", path, code=2).err
