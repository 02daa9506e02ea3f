"""Tables of spans: triples c0, c1, c2 that hold from `begins` to `ends`, both included."""

from palo_cli.engine.sql import columns, listed
from palo_cli.engine.workspace import Workspace
from palo_cli.model.time import FOREVER

TRIPLE = columns(3)
SPAN = "c0, c1, c2, begins, ends"


def uncovered(space: Workspace, spans: str, known: str) -> str:
    """A table of the longest spans on which a triple holds by `spans` and not by `known`."""
    db, terms = space.db, space.terms
    same = terms.same(columns(3, "a"), columns(3, "b"))
    key = listed(map(terms.value_of, TRIPLE))
    # Most triples are new and have spans that all meet; only the rest need sorting.
    merged = db.create(
        "merged",
        f"""SELECT {_first_spelling(space)}, min(begins) AS begins, max(ends) AS ends,
                max(begins) - 1 <= min(ends) AS unbroken
            FROM {spans} GROUP BY {key}""",
    )
    neighbours = db.create(
        "neighbours",
        f"""SELECT {SPAN} FROM {known} a SEMI JOIN {merged} b
            ON {same} AND a.begins <= b.ends AND b.begins <= a.ends""",
    )
    result = db.create(
        "uncovered",
        f"SELECT {SPAN} FROM {merged} a ANTI JOIN {neighbours} b ON {same} WHERE unbroken",
    )
    contested = db.create(
        "contested",
        f"""SELECT c0, c1, c2 FROM {merged} a
            ANTI JOIN {neighbours} b ON {same} AND b.begins <= a.begins AND a.ends <= b.ends
            ANTI JOIN {result} b ON {same}""",
    )
    if db.count(contested):
        wanted, excluded = (
            f"(SELECT {SPAN} FROM {table} a SEMI JOIN {contested} b ON {same})"
            for table in (spans, neighbours)
        )
        db.append(result, _sweep(space, wanted, excluded))
    db.drop(merged, neighbours, contested)
    return result


def coalesced(space: Workspace, spans: str) -> str:
    """A table in which the spans of a triple that overlap or touch are one."""
    return uncovered(space, spans, f"(SELECT * FROM {spans} LIMIT 0)")


def _first_spelling(space: Workspace) -> str:
    if space.terms.has_respellings:
        return listed(f"min({column}) AS {column}" for column in TRIPLE)
    return listed(TRIPLE)


def _sweep(space: Workspace, wanted: str, excluded: str) -> str:
    """Walk along each triple's endpoints, counting the spans of both kinds that are open."""
    key = listed(map(space.terms.value_of, TRIPLE))
    along = f"OVER (PARTITION BY {key} ORDER BY instant)"
    changes = f"""
        SELECT c0, c1, c2, begins AS instant, 1 AS wanted, 0 AS excluded FROM {wanted}
        UNION ALL SELECT c0, c1, c2, ends + 1, -1, 0 FROM {wanted} WHERE ends < {FOREVER}
        UNION ALL SELECT c0, c1, c2, begins, 0, 1 FROM {excluded}
        UNION ALL SELECT c0, c1, c2, ends + 1, 0, -1 FROM {excluded} WHERE ends < {FOREVER}"""
    instants = f"""
        SELECT {_first_spelling(space)}, instant, sum(wanted) AS wanted, sum(excluded) AS excluded
        FROM ({changes}) GROUP BY {key}, instant"""
    states = f"""
        SELECT c0, c1, c2, instant, sum(wanted) {along} > 0 AND sum(excluded) {along} = 0 AS holds
        FROM ({instants})"""
    return spans_of_states(space, f"({states})")


def spans_of_states(space: Workspace, states: str) -> str:
    """A select of spans, from rows that say whether a triple `holds` from an `instant` on."""
    along = f"OVER (PARTITION BY {listed(map(space.terms.value_of, TRIPLE))} ORDER BY instant)"
    switches = f"SELECT * FROM {states} QUALIFY holds <> lag(holds, 1, FALSE) {along}"
    return f"""
        SELECT c0, c1, c2, instant AS begins, coalesce(lead(instant) {along} - 1, {FOREVER}) AS ends
        FROM ({switches}) QUALIFY holds"""
