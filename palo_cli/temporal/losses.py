"""Says what, and how much, an encoding of time cannot carry."""

from collections.abc import Sequence

from palo_cli.engine.spans import same_triple
from palo_cli.engine.sql import columns, listed
from palo_cli.engine.workspace import Workspace, spelled
from palo_cli.model.errors import Notice
from palo_cli.model.terms import local_name
from palo_cli.model.vocabulary import LOGIC
from palo_cli.model.wording import counted
from palo_cli.temporal.holding import events_of

_KEEPS_ALL = "quintuples, nary, reified, graphs and star keep everything"


def report_for_quadruples(space: Workspace, events: str) -> None:
    lost = _by_polarity(space, events, except_for=[space.terms.id(LOGIC.true)])
    _warn(space, "quadruples can only say true", lost)


def report_for_spans(space: Workspace, events: str, spans: str, target: str) -> None:
    decisive = space.terms.ids([LOGIC.true, LOGIC.false])
    lost = _by_polarity(space, events, except_for=decisive)
    entered = f"(SELECT * FROM {events} WHERE polarity IN ({listed(decisive)}))"
    idle = _count(space, entered) - space.db.count(events_of(space, spans))
    if idle:
        lost.append(f"{counted(idle, 'entry', 'entries')} with no effect on that")
    _warn(space, f"{target} keep only what holds when", lost)


def report_instants(space: Workspace, spans: str) -> None:
    if number := space.db.count(f"(FROM {spans} WHERE begins = ends)"):
        message = (
            f"{counted(number, 'statement holds', 'statements hold')} for a single instant, "
            "but lint and the tableau want a slice's interval to start before it ends"
        )
        space.warn(Notice(message, help="palo reads such slices back all the same"))


def report_for_snapshot(space: Workspace, events: str, holding: str) -> None:
    same = same_triple(space)
    decisive = space.terms.ids([LOGIC.true, LOGIC.false])
    entered = f"SELECT * FROM {events} WHERE polarity IN ({listed(decisive)})"
    gone = f"(SELECT * FROM ({entered}) a ANTI JOIN {holding} b ON {same})"
    timed = f"(SELECT * FROM ({entered}) a SEMI JOIN {holding} b ON {same} WHERE instant > 0)"
    lost = []
    if number := _count(space, timed, columns(3)):
        lost.append(f"the times of {counted(number, 'statement')}")
    if number := _count(space, gone, columns(3)):
        lost.append(f"{counted(number, 'statement')} not holding at that time")
    _warn(space, "triples keep no history", lost + _by_polarity(space, events, decisive))


def _by_polarity(space: Workspace, events: str, except_for: Sequence[int]) -> list[str]:
    counts = f"""(SELECT polarity, count(*) AS number
        FROM (SELECT DISTINCT * FROM {events} WHERE polarity NOT IN ({listed(except_for)}))
        GROUP BY polarity)"""
    rows = space.db.rows(f"{spelled(counts, ['polarity'], ['number'])} ORDER BY ALL")
    return [counted(number, f"{local_name(polarity)} statement") for polarity, number in rows]


def _count(space: Workspace, events: str, by: Sequence[str] = ()) -> int:
    """How many events differ by value, in the given columns or else in all."""
    values = listed(map(space.terms.value_of, by or columns(3)))
    key = values if by else f"{values}, polarity, instant"
    return space.db.count(f"(SELECT DISTINCT {key} FROM {events})")


def _warn(space: Workspace, reason: str, lost: Sequence[str]) -> None:
    if lost:
        space.warn(Notice(f"{reason}; left out: {listed(lost)}", help=_KEEPS_ALL))
