"""Tables of spans: triples c0, c1, c2 that hold from `begins` to `ends`, both included."""

from palo_cli.engine.sql import Relation, StoredTable, columns, listed, subquery
from palo_cli.engine.workspace import Workspace
from palo_cli.model.time import FOREVER

TRIPLE = columns(3)
SPAN = "c0, c1, c2, begins, ends"
_ORIGINS = 2**31


def uncovered(space: Workspace, spans: Relation, known: Relation) -> Relation:
    """A table of the longest spans on which a triple holds by `spans` and not by `known`."""
    marked = subquery(f"SELECT {SPAN}, 0 AS origin FROM {spans}")
    candidates = space.db.create("candidates", earliest(space, marked))
    select, scratch = new_spans(space, candidates, known)
    result = space.db.create("uncovered", f"SELECT {SPAN} FROM ({select})")
    space.db.drop(candidates, *scratch)
    return result


def coalesced(space: Workspace, spans: Relation) -> str:
    """A table in which the spans of a triple that overlap or touch are one."""
    return uncovered(space, spans, subquery(f"SELECT * FROM {spans} LIMIT 0"))


def earliest(space: Workspace, spans: Relation) -> str:
    """Of a triple's spans with one end, select the one that begins first, with its `origin`."""
    key = listed(map(space.terms.value_of, TRIPLE))
    # One number orders by `begins` and then by the greatest origin, so that ties are settled.
    rank = f"CAST(begins AS HUGEINT) * {_ORIGINS} - origin"
    return f"""SELECT {_first_spelling(space)}, min(begins) AS begins, ends,
            min_by(origin, {rank}) AS origin
        FROM {spans} GROUP BY {key}, ends"""


def new_spans(
    space: Workspace, candidates: Relation, known: Relation
) -> tuple[str, list[StoredTable]]:
    """A select of what the `earliest` candidates add to `known`, and the tables that it reads.

    Only spans that share their triple with another are sorted, and not those inside one that
    never ends. A span that had to be cut or joined has no `origin`.
    """
    db, same = space.db, same_triple(space)
    met = db.create("met", f"SELECT {SPAN} FROM {known} a SEMI JOIN {candidates} b ON {same}")
    doubtful = f"""(SELECT c0, c1, c2 FROM {met}
        UNION ALL SELECT c0, c1, c2 FROM {candidates} WHERE ends < {FOREVER})"""
    lasting = f"ends = {FOREVER}"
    with db.joins_as_written():
        rest = db.create(
            "rest",
            f"""WITH rest AS MATERIALIZED (
                    SELECT a.* FROM {candidates} a SEMI JOIN {doubtful} b ON {same}
                    ANTI JOIN (FROM {met} WHERE {lasting}) c
                        ON {same_triple(space, "c")} AND c.begins <= a.begins)
                SELECT * FROM rest a ANTI JOIN (FROM rest WHERE {lasting}) b
                    ON {same} AND b.begins <= a.begins AND a.ends < b.ends""",
        )
    select = f"SELECT {SPAN}, origin FROM {candidates} a ANTI JOIN {doubtful} b ON {same}"
    if not db.has_rows(rest):
        return select, [met, rest]
    neighbours = f"(SELECT {SPAN} FROM {met} a SEMI JOIN {rest} b ON {same})"
    crowded = _crowded(space, subquery(f"SELECT {SPAN} FROM {rest} UNION ALL {neighbours}"))
    wanted, excluded = (
        subquery(f"FROM {each} a SEMI JOIN {crowded} b ON {same}") for each in (rest, met)
    )
    select += f"""
        UNION ALL SELECT {SPAN}, origin FROM {rest} a ANTI JOIN {crowded} b ON {same}
        UNION ALL SELECT a.*, b.origin FROM ({_sweep(space, wanted, excluded)}) a
            LEFT JOIN {rest} b ON {same} AND a.ends = b.ends AND b.begins <= a.begins"""
    return select, [met, rest, crowded]


def split_lasting(
    space: Workspace, spans: Relation, beside: Relation | None = None
) -> tuple[Relation, Relation]:
    """Split spans into those of triples that never end, and the rest with touching spans joined.

    The spans must not overlap. The rest also takes in its triples' spans from `beside`.
    """
    db, same = space.db, same_triple(space)
    both = f"(SELECT {SPAN} FROM {spans})"
    if beside:
        both = f"({both} UNION ALL SELECT {SPAN} FROM {beside})"
    ending = db.create("ending", f"SELECT DISTINCT c0, c1, c2 FROM {both} WHERE ends < {FOREVER}")
    with db.joins_as_written():
        pieces = db.create("pieces", f"SELECT * FROM {both} a SEMI JOIN {ending} b ON {same}")
    crowded = _crowded(space, pieces)
    several = subquery(f"SELECT * FROM {pieces} a SEMI JOIN {crowded} b ON {same}")
    joined = db.create(
        "joined",
        f"""SELECT * FROM {pieces} a ANTI JOIN {crowded} b ON {same}
            UNION ALL {_sweep(space, several, subquery(f"SELECT * FROM {pieces} LIMIT 0"))}""",
    )
    db.drop(pieces, crowded)
    return subquery(f"SELECT {SPAN} FROM {spans} a ANTI JOIN {ending} b ON {same}"), joined


def joined_up(space: Workspace, spans: Relation) -> Relation:
    """Join spans that touch. It is much faster than `coalesced`, but they must not overlap."""
    lasting, rest = split_lasting(space, spans)
    return subquery(f"{lasting} UNION ALL SELECT * FROM {rest}")


def same_triple(space: Workspace, other: str = "b") -> str:
    """SQL that is true if the row `a` and the other row are about one triple."""
    return space.terms.same(columns(3, "a"), columns(3, other))


def _crowded(space: Workspace, spans: Relation) -> StoredTable:
    """A table of the triples that have several spans."""
    key = listed(map(space.terms.value_of, TRIPLE))
    select = f"SELECT {_first_spelling(space)} FROM {spans} GROUP BY {key} HAVING count(*) > 1"
    return space.db.create("crowded", select)


def _first_spelling(space: Workspace) -> str:
    if space.terms.has_respellings:
        return listed(f"min({column}) AS {column}" for column in TRIPLE)
    return listed(TRIPLE)


def _sweep(space: Workspace, wanted: Relation, excluded: Relation) -> str:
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
    return spans_of_states(space, subquery(states))


def spans_of_states(space: Workspace, states: Relation) -> str:
    """A select of spans, from rows that say whether a triple `holds` from an `instant` on."""
    along = f"OVER (PARTITION BY {listed(map(space.terms.value_of, TRIPLE))} ORDER BY instant)"
    switches = f"SELECT * FROM {states} QUALIFY holds <> lag(holds, 1, FALSE) {along}"
    return f"""
        SELECT c0, c1, c2, instant AS begins, coalesce(lead(instant) {along} - 1, {FOREVER}) AS ends
        FROM ({switches}) QUALIFY holds"""
