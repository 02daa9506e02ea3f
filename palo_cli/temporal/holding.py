"""When statements hold.

A statement holds at t if its latest `true` or `false` up to t is `true`; at one instant,
`true` wins. Other polarities change nothing.
"""

from collections.abc import Sequence

from palo_cli.engine.spans import SPAN, TRIPLE, coalesced, same_triple, spans_of_states
from palo_cli.engine.sql import Relation, listed, subquery
from palo_cli.engine.workspace import Workspace
from palo_cli.model.time import FOREVER
from palo_cli.model.vocabulary import LOGIC
from palo_cli.temporal.quintuples import INTERVAL_ENDS, SIGNED_INSTANTS


def spans_of(space: Workspace, events: Relation) -> Relation:
    """A table of the spans on which the triples hold."""
    db, terms = space.db, space.terms
    true, false = terms.ids([LOGIC.true, LOGIC.false])
    key = listed(map(terms.value_of, TRIPLE))
    denied = db.create(
        "denied", f"SELECT DISTINCT c0, c1, c2 FROM {events} WHERE polarity = {false}"
    )
    is_denied = f"JOIN {denied} b ON {same_triple(space)}"
    triple = listed(f"arg_min({name}, [instant, {name}]) AS {name}" for name in TRIPLE)
    triple = triple if terms.has_respellings else listed(TRIPLE)
    spans = db.create(
        "spans",
        f"""SELECT {triple}, min(instant) AS begins, {FOREVER} AS ends
            FROM {events} a ANTI {is_denied} WHERE polarity = {true} GROUP BY {key}""",
    )
    states = subquery(f"""
        SELECT {triple}, instant, bool_or(polarity = {true}) AS holds
        FROM {events} a SEMI {is_denied} WHERE polarity IN ({true}, {false})
        GROUP BY {key}, instant""")
    db.append(spans, spans_of_states(space, states))
    db.drop(denied)
    return spans


def events_of(space: Workspace, spans: Relation) -> Relation:
    """The `true` and `false` events that give these spans. The spans must not touch."""
    true, false = space.terms.ids([LOGIC.true, LOGIC.false])
    return subquery(f"""SELECT {true}::BIGINT AS polarity, c0, c1, c2, begins AS instant
        FROM {spans}
        UNION ALL SELECT {false}, c0, c1, c2, ends + 1 FROM {spans} WHERE ends < {FOREVER}""")


def snapshot(spans: Relation, at: int | None) -> Relation:
    """The triples that hold at a time, or in the latest state."""
    instant = FOREVER if at is None else at
    return subquery(f"SELECT c0, c1, c2 FROM {spans} WHERE {instant} BETWEEN begins AND ends")


def entries_of(space: Workspace, events: Relation) -> Relation:
    """A row for each `true`: its triple, when it was `entered`, and the span that it is in."""
    return subquery(f"""SELECT a.c0, a.c1, a.c2, begins, ends, instant AS entered
        FROM (FROM {events} WHERE polarity = {space.terms.id(LOGIC.true)}) a
        ASOF JOIN {spans_of(space, events)} b ON {same_triple(space)} AND instant >= begins""")


def timeline(
    space: Workspace,
    statements: Relation,
    *,
    has_intervals: bool = True,
    origin: Sequence[str] = (),
) -> Relation:
    """The events that statements stand for. Those with a bad time are left out.

    An event has `polarity`, c0, c1, c2 and `instant`, and its statement's `origin` columns, whose
    names begin with `origin_`. An interval is `true` at its begin. It is `false` after its end,
    unless another interval of the triple carries on or the triple is entered again just then.
    """
    true, false = space.terms.ids([LOGIC.true, LOGIC.false])
    renamed = listed(f"{name} AS origin_{name}" for name in (*origin, "until"))
    timed = f"""(SELECT {renamed}, coalesce(polarity, {true}) AS polarity,
            s AS c0, p AS c1, o AS c2, coalesce(instant, 0) AS instant
        FROM {statements} LEFT JOIN {SIGNED_INSTANTS} ON id = stamp
        WHERE stamp IS NULL OR instant >= 0 OR instant < 0 AND until IS NOT NULL)"""
    points = f"SELECT * FROM {timed} WHERE origin_until IS NULL"
    if not has_intervals:
        return subquery(points)
    intervals = space.db.create(
        "intervals",
        f"""SELECT t.*, t.instant AS begins, e.instant AS ends FROM {timed} t
            JOIN {INTERVAL_ENDS} e ON e.id = origin_until WHERE t.instant <= e.instant""",
    )
    same, kept = same_triple(space), listed(f"a.origin_{name}" for name in (*origin, "until"))
    return subquery(f"""{points}
        UNION ALL SELECT {kept}, polarity, c0, c1, c2, instant FROM {intervals} a
        UNION ALL SELECT {kept}, {false}, c0, c1, c2, ends + 1 FROM {intervals} a
            SEMI JOIN {coalesced(space, subquery(f"SELECT {SPAN} FROM {intervals}"))} b
                ON {same} AND a.ends = b.ends
            ANTI JOIN ({points} AND polarity = {true}) c
                ON {same_triple(space, "c")} AND c.instant - 1 = a.ends
            WHERE ends < {FOREVER}""")
