"""When statements hold.

A statement holds at t if its latest `true` or `false` up to t is `true`; at one instant,
`true` wins. Other polarities change nothing.
"""

from palo_cli.engine.spans import TRIPLE, same_triple, spans_of_states
from palo_cli.engine.sql import listed
from palo_cli.engine.workspace import Workspace
from palo_cli.model.time import FOREVER
from palo_cli.model.vocabulary import LOGIC


def spans_of(space: Workspace, events: str) -> str:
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
    states = f"""(
        SELECT {triple}, instant, bool_or(polarity = {true}) AS holds
        FROM {events} a SEMI {is_denied} WHERE polarity IN ({true}, {false})
        GROUP BY {key}, instant)"""
    db.append(spans, spans_of_states(space, states))
    db.drop(denied)
    return spans


def events_of(space: Workspace, spans: str) -> str:
    """The inverse of `spans_of`, for spans that do not touch."""
    true, false = space.terms.ids([LOGIC.true, LOGIC.false])
    return f"""(SELECT {true}::BIGINT AS polarity, c0, c1, c2, begins AS instant FROM {spans}
        UNION ALL SELECT {false}, c0, c1, c2, ends + 1 FROM {spans} WHERE ends < {FOREVER})"""


def snapshot(spans: str, at: int | None) -> str:
    """The triples that hold at a time, or in the latest state."""
    instant = FOREVER if at is None else at
    return f"(SELECT c0, c1, c2 FROM {spans} WHERE {instant} BETWEEN begins AND ends)"
