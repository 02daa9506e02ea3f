import pytest

from palo_cli.engine.operators import dates
from palo_cli.model.errors import PaloError
from palo_cli.model.time import parse_time

STEPS = "ann walks 3L 1L; ann walks 4L 2L; bob walks 4L 2L; bob walks -9L 3L; cy walks 1L 0L"
WALKS = "SELECT ?who ?n ?t WHERE ?who walks ?n ?t "


@pytest.mark.parametrize(
    ("clause", "expected"),
    [
        ("AGGREGATE ?a = Count ?n & ?b = CountDistinct ?n ?t", ["5I 4I"]),
        ("AGGREGATE ?a = LSum ?n & ?b = LMin ?n & ?c = Max ?n", ["3L -9L 4L"]),
        ("AGGREGATE ?a = Identity ?n", ["-9L", "1L", "3L", "4L", "4L"]),
        ("AGGREGATE ?a = SortR ?who ?t", ["bob", "ann", "bob", "ann", "cy"]),
        ("AGGREGATE ?a = Sort ?who ?n & ?b = Count ?n LIMIT 2", ["bob 5I", "cy 5I"]),
        ("AGGREGATE ?a ?b = LGetLatest ?who ?t 2I", ["bob 3L", "ann 2L"]),
        ("AGGREGATE ?a ?b = LGetLatest2 ?who ?t 2I", ["bob 3L", "ann 2L", "bob 2L"]),
        ("AGGREGATE ?a = LGetFirst2 ?t 2", ["0L", "1L"]),
        ("AGGREGATE ?a ?b = GetLatestValues ?who ?n ?t", ["ann 4L", "bob -9L", "cy 1L"]),
        ("AGGREGATE ?a ?b ?c ?d = LGetValid bob walks", ["bob walks -9L 3L"]),
        ("AGGREGATE ?a ?b ?c = LGetValid ?who walks 2L", ["ann walks 3L", "cy walks 1L"]),
        ("AGGREGATE ?a = LMax ?t & ?a ?b = Identity ?t ?who", ["3L bob"]),
        ("FILTER ?who == bob AGGREGATE ?a = LMean ?n", ["-2L"]),
        ("FILTER ?who == di AGGREGATE ?a = Count ?n & ?b = CountDistinct 1", ["0I 0I"]),
        ("FILTER ?who == di AGGREGATE ?a = LSum ?n", []),
        ("GROUP BY ?who", ["ann", "bob", "cy"]),
        (
            "GROUP BY ?who AGGREGATE ?a = Count ?n & ?b = Sum ?n",
            ["ann 2I 7L", "bob 2I -5L", "cy 1I 1L"],
        ),
        ("AGGREGATE ?a = GetLatest ?n ?t 1 GROUP BY ?who", ["ann 4L", "bob -9L", "cy 1L"]),
        ("GROUP BY ?who AGGREGATE ?a = Mean ?n ORDER BY ?a DESC LIMIT 2", ["ann 3L", "cy 1L"]),
        ("FILTER ?who == di GROUP BY ?who AGGREGATE ?a = Count ?n", []),
    ],
)
def test_aggregates(ask, clause, expected):
    assert ask(WALKS + clause, STEPS) == expected


@pytest.mark.parametrize(
    ("call", "values", "expected"),
    [
        ("FSum", ["0.1F", "0.2F"], "0.3F"),
        ("FSum", ['"3e38"^^float', '"2e38"^^float'], '"Infinity"^^float'),
        ("DMean", ["1D", "2D"], "1.5D"),
        ("LSum", ["9223372036854775807L", "1L"], "-9223372036854775808L"),
        ("Sum", ["1I", "2"], '"3"^^integer'),
        ("Mean", ["1I", "2I"], "1.5D"),
        ("Sum", ["0.1", "0.2"], '"0.3"^^decimal'),
        ("Sum", ["9" * 40, "1"], f'"1{"0" * 40}"^^integer'),
        ("Sum", ["0.5F", "2"], "2.5D"),
        ("Sum", ['"INF"^^double', "2"], '"Infinity"^^double'),
        ("Mean", ['"5"^^mmol_L', '"110"^^mg_dL'], '"100.0"^^mg_dL'),
        ("Max", ['"1.5"^^m', '"149"^^cm'], '"1.5"^^m'),
        ("Max", ["5L", "?"], "?"),
        ("Min", ['"b"', '"a"@en'], '"a"@en'),
    ],
)
def test_values_of_each_type(ask, call, values, expected):
    data = "; ".join(f"a p {value}" for value in values)
    assert ask(f"SELECT ?x WHERE a p ?x AGGREGATE ?r = {call} ?x", data) == [expected]


@pytest.mark.parametrize("call", ["LSum ?x", "Sum ?x", "Sort ?x", "Max ?x", "LGetLatest ?x 1"])
def test_a_value_of_another_type_is_reported(ask, call):
    with pytest.raises(PaloError, match=f"in the query, {call.split()[0]} cannot take"):
        ask(f"SELECT ?x WHERE a p ?x AGGREGATE ?r = {call}", 'a p 1L; a p "1"^^cm')


def test_the_count_of_an_unknown_name_is_zero(ask):
    assert ask("SELECT ?x WHERE ?x unheard of AGGREGATE ?n = Count ?x") == ["0I"]


@pytest.mark.parametrize(
    ("axioms", "expected"),
    [
        ("A < B; B < C", ["A"]),
        ("A < A; A < X; X < C", ["A", "B", "C"]),
        ("A < B; B < A", ["A", "C"]),
        ("A < B; B < C; C < A", ["A"]),
        ("A < B; B < A; C < B", ["C"]),
        ("A < B 0L; true A < C 0L", ["A"]),
        ("true A < C 0L; false A < C 5L", ["A", "B", "C"]),
    ],
)
def test_remove_supers(ask, axioms, expected):
    data = "x is A; x is B; x is C; " + axioms.replace("<", "rdfs:subClassOf")
    assert ask("SELECT ?c WHERE x is ?c AGGREGATE ?r = RemoveSupers ?c", data) == expected


@pytest.mark.parametrize(
    ("today", "call", "days"),
    [
        (15, "GetEventsToday ?e ?t", [15]),
        (15, "GetEventsYesterday ?e ?t", [14, 15]),
        (15, "GetEventsLastNDays ?e ?t 3I", range(12, 16)),
        (15, "GetEventsThisWeek ?e ?t", range(12, 16)),
        (14, "GetEventsThisWeek ?e ?t", range(5, 15)),
        (15, "GetEventsLastWeeks ?e ?t", range(5, 13)),
        (22, "GetEventsLastTwoWeeks ?e ?t", range(5, 20)),
    ],
)
def test_events_by_date(ask, monkeypatch, today, call, days):
    """15 February 2024 was a Thursday. There is an event at each midnight."""
    monkeypatch.setattr(dates, "now", lambda: parse_time(f"2024-02-{today}T09:00"))
    data = "; ".join(f"d{day:02} at {parse_time(f'2024-02-{day:02}')}L" for day in range(1, 29))
    found = ask(f"SELECT ?e ?t WHERE ?e at ?t AGGREGATE ?r = {call}", data)
    assert found == [f"d{day:02}" for day in days]
