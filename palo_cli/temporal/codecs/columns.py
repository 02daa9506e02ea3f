"""Time in further columns: quadruples, `s p o t`, and intervals, `s p o begin end`.

HFC lets such columns mean anything, so a file counts only if all its tuples of that length fit.
"""

from palo_cli.engine.sql import constant, listed
from palo_cli.engine.workspace import TupleSet, Workspace
from palo_cli.model.errors import TupleError
from palo_cli.model.terms import OPEN_END
from palo_cli.model.time import FOREVER
from palo_cli.model.vocabulary import LOGIC
from palo_cli.temporal.codecs.decoding import Decoding
from palo_cli.temporal.instants import AN_INSTANT, INSTANTS, POLARITY_IDS, require, with_stamps

_ENDS = f"""(SELECT * FROM {INSTANTS}
    UNION ALL SELECT id, {FOREVER} FROM literals WHERE whole = -1
    UNION ALL SELECT id, {FOREVER} FROM terms WHERE text = {constant(OPEN_END)})"""


def encode_quadruples(space: Workspace, quintuples: str) -> TupleSet:
    return {
        4: f"""(SELECT c1 AS c0, c2 AS c1, c3 AS c2, c4 AS c3 FROM {quintuples}
            WHERE c0 = {space.terms.id(LOGIC.true)})"""
    }


def decode_quadruples(space: Workspace, tuples: TupleSet, forced: bool = False) -> Decoding | None:
    if 4 not in tuples:
        return None
    if forced:
        require(space, tuples[4], 4, 3, INSTANTS, AN_INSTANT)
    split = _split(space, tuples, 4, f"bool_and(c3 IN (SELECT id FROM {INSTANTS}))")
    if not split:
        return None
    rows, rest = split
    true = space.terms.id(LOGIC.true)
    parts = f"{true}::BIGINT AS c0, c0 AS c1, c1 AS c2, c2 AS c3, c3 AS c4"
    return Decoding(rest, quintuples=f"(SELECT {parts} FROM {rows})")


def encode_intervals(space: Workspace, spans: str) -> TupleSet:
    ended = f"(SELECT c0, c1, c2, begins, nullif(ends, {FOREVER}) AS ends FROM {spans})"
    return {
        5: f"""(SELECT c0, c1, c2, begins AS c3, coalesce(ends, {space.terms.id(OPEN_END)}) AS c4
            FROM {with_stamps(space, ended, ["begins", "ends"])})"""
    }


def decode_intervals(space: Workspace, tuples: TupleSet, forced: bool = False) -> Decoding | None:
    if 5 not in tuples:
        return None
    if forced:
        return Decoding(_without(tuples, 5), spans=interval_spans(space, tuples[5]))
    if not space.db.has_rows(f"(FROM {tuples[5]} WHERE c0 NOT IN {POLARITY_IDS})"):
        return None
    fits = f"c3 IN (SELECT id FROM {INSTANTS}) AND c4 IN (SELECT id FROM {_ENDS})"
    # Quintuples of numbers fit too if one polarity is misspelt, but they never have an open end.
    is_open = f"c4 NOT IN (SELECT id FROM {INSTANTS})"
    is_sure = f"bool_or({is_open}) OR NOT bool_or(c0 IN {POLARITY_IDS})"
    split = _split(space, tuples, 5, f"bool_and({fits}) AND ({is_sure})")
    return Decoding(split[1], spans=interval_spans(space, split[0])) if split else None


def interval_spans(space: Workspace, intervals: str) -> str:
    """The spans that intervals state, one for each."""
    require(space, intervals, 5, 3, INSTANTS, AN_INSTANT)
    require(space, intervals, 5, 4, _ENDS, f"{OPEN_END} or {AN_INSTANT}")
    timed = space.db.create(
        "intervals",
        f"""SELECT c0, c1, c2, c3, c4, b.instant AS begins, e.instant AS ends
            FROM {intervals} JOIN {INSTANTS} b ON b.id = c3 JOIN {_ENDS} e ON e.id = c4""",
    )
    for row in space.decode({5: f"(SELECT * FROM {timed} WHERE ends < begins)"}):
        raise TupleError("the interval ends before it begins", row)
    return timed


def _split(
    space: Workspace, tuples: TupleSet, length: int, verdict: str
) -> tuple[str, TupleSet] | None:
    """The tuples of this length in the files for which an aggregate is true, and all others."""
    table = tuples[length]
    verdicts = space.db.rows(f"SELECT source, {verdict} FROM {table} GROUP BY source")
    fitting = [source for source, all_fit in verdicts if all_fit]
    if not fitting:
        return None
    if len(fitting) == len(verdicts):
        return table, _without(tuples, length)
    chosen = f"source IN ({listed(fitting)})"
    others = {**tuples, length: f"(SELECT * FROM {table} WHERE NOT {chosen})"}
    return f"(SELECT * FROM {table} WHERE {chosen})", others


def _without(tuples: TupleSet, length: int) -> TupleSet:
    return {other: table for other, table in tuples.items() if other != length}
