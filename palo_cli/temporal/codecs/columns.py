"""Time in further columns: quadruples, `s p o t`, and intervals, `s p o begin end`.

HFC lets such columns mean anything, so a file counts only if all its tuples of that length fit.
"""

from collections.abc import Iterable

from palo_cli.engine.sql import Relation, columns, listed, subquery
from palo_cli.engine.workspace import TupleSet, Workspace
from palo_cli.model.errors import Notice, TupleError
from palo_cli.model.terms import OPEN_END
from palo_cli.model.time import FOREVER
from palo_cli.model.vocabulary import LOGIC
from palo_cli.temporal.quintuples import (
    AN_INSTANT,
    INSTANTS,
    INTERVAL_ENDS,
    POLARITY_IDS,
    require,
    with_stamps,
)
from palo_cli.temporal.statements import Decoding, select_statements

_ENDS = subquery(f"SELECT * FROM {INTERVAL_ENDS} WHERE instant >= 0")


def encode_quadruples(space: Workspace, quintuples: Relation) -> TupleSet:
    return {
        4: subquery(f"""SELECT c1 AS c0, c2 AS c1, c3 AS c2, c4 AS c3 FROM {quintuples}
            WHERE c0 = {space.terms.id(LOGIC.true)}""")
    }


def decode_quadruples(space: Workspace, tuples: TupleSet, forced: bool = False) -> Decoding | None:
    if 4 not in tuples:
        return None
    if forced:
        require(space, tuples[4], 4, 3, INSTANTS, AN_INSTANT)
    split = _split(space, tuples, 4, f"bool_and(c3 IN (SELECT id FROM {INSTANTS}))")
    return Decoding(select_statements(split[0], stamp="c3"), split[1]) if split else None


def encode_intervals(space: Workspace, spans: Relation) -> TupleSet:
    ended = subquery(f"SELECT c0, c1, c2, begins, nullif(ends, {FOREVER}) AS ends FROM {spans}")
    return {
        5: subquery(f"""SELECT c0, c1, c2, begins AS c3,
            coalesce(ends, {space.terms.id(OPEN_END)}) AS c4
            FROM {with_stamps(space, ended, ["begins", "ends"])}""")
    }


def decode_intervals(space: Workspace, tuples: TupleSet, forced: bool = False) -> Decoding | None:
    if 5 not in tuples:
        return None
    if forced:
        return intervals_in(space, tuples[5], _without(tuples, 5))
    if not space.db.has_rows(subquery(f"FROM {tuples[5]} WHERE c0 NOT IN {POLARITY_IDS}")):
        return None
    fits = f"c3 IN (SELECT id FROM {INSTANTS}) AND c4 IN (SELECT id FROM {_ENDS})"
    # Quintuples of numbers fit too if one polarity is misspelt, but they never have an open end.
    is_open = f"c4 NOT IN (SELECT id FROM {INSTANTS})"
    is_sure = f"bool_or({is_open}) OR NOT bool_or(c0 IN {POLARITY_IDS})"
    split = _split(space, tuples, 5, f"bool_and({fits}) AND ({is_sure})")
    return intervals_in(space, *split) if split else None


def intervals_in(space: Workspace, rows: Relation, rest: TupleSet) -> Decoding:
    def check() -> Iterable[Notice]:
        require(space, rows, 5, 3, INSTANTS, AN_INSTANT)
        require(space, rows, 5, 4, _ENDS, f"{OPEN_END} or {AN_INSTANT}")
        backwards = subquery(f"""SELECT r.* FROM {rows} r JOIN {INSTANTS} b ON b.id = c3
            JOIN {_ENDS} e ON e.id = c4 WHERE e.instant < b.instant""")
        for row in space.decode({5: backwards}):
            raise TupleError("the interval ends before it begins", row)
        return ()

    statements = select_statements(rows, stamp="c3", until="c4", stated=columns(5))
    return Decoding(statements, rest, check)


def _split(
    space: Workspace, tuples: TupleSet, length: int, verdict: str
) -> tuple[Relation, TupleSet] | None:
    """The tuples of this length in the files for which an aggregate is true, and all others."""
    table = tuples[length]
    verdicts = space.db.rows(f"SELECT source, {verdict} FROM {table} GROUP BY source")
    fitting = [source for source, all_fit in verdicts if all_fit]
    if not fitting:
        return None
    if len(fitting) == len(verdicts):
        return table, _without(tuples, length)
    chosen = f"source IN ({listed(fitting)})"
    others = {**tuples, length: subquery(f"SELECT * FROM {table} WHERE NOT {chosen}")}
    return subquery(f"SELECT * FROM {table} WHERE {chosen}"), others


def _without(tuples: TupleSet, length: int) -> TupleSet:
    return {other: table for other, table in tuples.items() if other != length}
