"""Follows each subject's values of a property through time, and notes what happens to them."""

from collections.abc import Iterable, Iterator
from itertools import groupby
from typing import Literal, NamedTuple

from palo_cli.engine.sql import listed
from palo_cli.lint.evidence import Evidence
from palo_cli.lint.statements import Statement
from palo_cli.model.time import FOREVER
from palo_cli.model.vocabulary import OWL, RDFS, TIME
from palo_cli.temporal.instants import INSTANTS

Kind = Literal["contradicted", "unentered", "invalidated", "overlapping", "succeeding"]
"""
contradicted  `false` at the instant of a `true`
unentered     `false` before any `true`
invalidated   `false` while the statement holds
overlapping   a new value while another one holds
succeeding    a new value after the others have ceased
"""


class Turn(NamedTuple):
    kind: Kind
    statement: Statement
    earlier: Statement
    """The entry that it goes against; the statement itself if there is none."""
    instant: int


class _Event(NamedTuple):
    series: tuple[int, int]
    instant: int
    value: int
    holds: bool
    is_end: bool
    is_functional: bool
    is_synchronic: bool
    number: int


def turns_of(evidence: Evidence) -> list[Turn]:
    """Those that go against what the schema says of their property, or against any schema."""
    if not evidence.is_timed:
        return []
    db = evidence.space.db
    table = db.create("timelines", _eventful_series(evidence))
    functional = evidence.once(_functional_ids)
    synchronic = evidence.among(evidence.schema.members_of(TIME.SynchronicProperty))
    value = evidence.space.terms.value_of("o")
    records = db.rows(
        f"""SELECT s, p, instant, {value}, holds, is_end,
                p IN {functional}, p IN {synchronic}, rowid
            FROM {table} ORDER BY s, p, instant, source, o"""
    )
    events = (_Event((each[0], each[1]), *each[2:]) for each in records)
    found = [turn for _, each in groupby(events, lambda e: e.series) for turn in _follow(each)]
    found = [turn for turn in found if _is_wrong(*turn[:2])]
    numbers = {event.number for _, *pair in found for event in pair}
    if not numbers:
        return []
    wanted = db.create_from_rows("wanted", {"number": "BIGINT"}, zip(map(str, numbers)))
    rows = f"(SELECT *, rowid AS n FROM {table} SEMI JOIN {wanted} ON number = {table}.rowid)"
    stated = dict(evidence.fetch_with(rows, "n"))
    return [Turn(kind, stated[a.number], stated[b.number], a.instant) for kind, a, b in found]


def _functional_ids(evidence: Evidence) -> str:
    """What lies below a functional property is functional too."""
    schema = evidence.schema
    declared = schema.instances(OWL.FunctionalProperty)
    links = schema.having(RDFS.subPropertyOf, OWL.equivalentProperty)
    linked = {name for each in links for name in (each.subject, each.value)}
    return evidence.among(declared | {name for name in linked if declared & schema.ancestors(name)})


def _is_wrong(kind: Kind, event: _Event) -> bool:
    needs_functional = kind in ("overlapping", "succeeding")
    needs_synchronic = kind in ("invalidated", "succeeding")
    return needs_functional <= event.is_functional and needs_synchronic <= event.is_synchronic


def _eventful_series(evidence: Evidence) -> str:
    """Most series only ever gain values, which takes no following."""
    functional = evidence.once(_functional_ids)
    value = evidence.space.terms.value_of("o")
    eventful = f"""(
        SELECT s, p FROM {evidence.statements} WHERE {evidence.is_denied} OR until IS NOT NULL
        UNION SELECT s, p FROM {evidence.statements} WHERE p IN {functional}
        GROUP BY s, p HAVING min({value}) <> max({value}))"""
    kept = listed(("source", "s", "p", "o", "polarity", "stamp", "stated"))
    return f"""
        WITH chosen AS (SELECT * FROM {evidence.statements} SEMI JOIN {eventful} USING (s, p)
            WHERE {evidence.is_asserted} OR {evidence.is_denied})
        SELECT {kept}, coalesce(instant, 0) AS instant, {evidence.is_asserted} AS holds,
            FALSE AS is_end
        FROM chosen LEFT JOIN {INSTANTS} ON id = stamp WHERE stamp IS NULL OR id IS NOT NULL
        UNION ALL SELECT {kept}, instant + 1, FALSE, TRUE
        FROM chosen JOIN {INSTANTS} ON id = until WHERE instant < {FOREVER}"""


def _follow(series: Iterable[_Event]) -> Iterator[tuple[Kind, _Event, _Event]]:
    holding: dict[int, _Event] = {}
    ever: dict[int, _Event] = {}
    for _, at_once in groupby(series, lambda event: event.instant):
        events = list(at_once)
        entered = {event.value: event for event in events if event.holds}
        for event in events:
            if event.holds:
                continue
            if event.value in entered:
                if not event.is_end:
                    yield "contradicted", event, entered[event.value]
            elif event.value in holding:
                yield "invalidated", event, holding.pop(event.value)
            elif event.value not in ever and not event.is_end:
                yield "unentered", event, event
        for value, event in entered.items():
            if holding and value not in holding:
                yield "overlapping", event, next(reversed(holding.values()))
            elif ever and value not in ever:
                yield "succeeding", event, next(reversed(ever.values()))
        holding |= {value: event for value, event in entered.items() if value not in holding}
        ever |= entered
