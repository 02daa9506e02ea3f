"""Everything that the data says, as one table of spans, whatever its encoding."""

from palo_cli.engine.spans import SPAN, same_triple
from palo_cli.engine.sql import union_all
from palo_cli.engine.workspace import TupleSet, Workspace
from palo_cli.model.errors import TupleError
from palo_cli.model.time import FOREVER
from palo_cli.model.vocabulary import LOGIC
from palo_cli.temporal.codecs.columns import interval_spans
from palo_cli.temporal.codecs.fluent_reader import unslice
from palo_cli.temporal.holding import spans_of
from palo_cli.temporal.instants import AN_INSTANT, INSTANTS, POLARITY_IDS, require
from palo_cli.temporal.quintuples import events


def gather_facts(space: Workspace, tuples: TupleSet) -> str:
    """Spans, each with when it was `entered` and whether it `is_sliced`.

    A statement that is entered again while it holds has a further row for each such entry.
    """
    always = f"0::BIGINT AS begins, {FOREVER} AS ends, 0::BIGINT AS entered"
    selects = [f"SELECT 0::BIGINT AS c0, 0::BIGINT AS c1, 0::BIGINT AS c2, {always} LIMIT 0"]
    if 3 in tuples:
        selects.append(f"SELECT c0, c1, c2, {always} FROM {tuples[3]}")
    if 4 in tuples:
        selects.append(_quadruple_spans(space, tuples[4]))
    if 5 in tuples:
        selects += _timed_spans(space, tuples[5])
    for row in space.decode({length: tuples[length] for length in tuples if length > 5}):
        raise TupleError(f"expected a tuple of 3 to 5 terms, found {len(row)} terms", row)
    spans = f"({union_all(selects)})"
    sliced = unslice(space, {3: spans})
    plain = f"SELECT {SPAN}, entered, FALSE AS is_sliced FROM {sliced.rest[3] if sliced else spans}"
    fluents = [f"SELECT {SPAN}, begins, TRUE FROM {sliced.spans}"] if sliced else []
    return space.db.create("facts", union_all([plain, *fluents]))


def _timed_spans(space: Workspace, table: str) -> list[str]:
    """Intervals keep the ends that were written, where quintuples would join them."""
    is_interval = f"""c3 IN (SELECT id FROM {INSTANTS})
        AND (c0 NOT IN {POLARITY_IDS} OR c4 NOT IN (SELECT id FROM literals))"""
    intervals = f"(FROM {table} WHERE {is_interval})"
    if not space.db.has_rows(intervals):
        return [_entries(space, table)]
    quintuples = _entries(space, f"(FROM {table} WHERE NOT ({is_interval}))")
    return [quintuples, f"SELECT {SPAN}, begins FROM {interval_spans(space, intervals)}"]


def _entries(space: Workspace, quintuples: str) -> str:
    entered = events(space, quintuples)
    same = same_triple(space)
    return f"""SELECT b.*, instant
        FROM (FROM {entered} WHERE polarity = {space.terms.id(LOGIC.true)}) a
        ASOF JOIN {spans_of(space, entered)} b ON {same} AND instant >= begins"""


def _quadruple_spans(space: Workspace, table: str) -> str:
    """What is in a named graph always holds."""
    stamped = f"(FROM {table} WHERE c3 IN (SELECT id FROM literals))"
    require(space, stamped, 4, 3, INSTANTS, AN_INSTANT)
    return f"""SELECT c0, c1, c2, coalesce(instant, 0) AS begins, {FOREVER}, begins
        FROM {table} LEFT JOIN {INSTANTS} ON id = c3"""
