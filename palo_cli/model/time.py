"""Time: milliseconds since 1970, as a non-negative 64-bit integer."""

from collections.abc import Iterable
from datetime import UTC, datetime, timedelta, tzinfo
from itertools import groupby
from operator import itemgetter

from palo_cli.model.errors import PaloError
from palo_cli.model.terms import Term, literal
from palo_cli.model.vocabulary import XSD

Span = tuple[int, int]
"""The first and the last instant of a stretch of time."""

FOREVER = 2**63 - 1
"""The last instant, and so the end of whatever has not ended."""

EPOCH = datetime(1970, 1, 1, tzinfo=UTC)
_MILLISECOND = timedelta(milliseconds=1)
FIRST_DATE = timedelta(days=365) // _MILLISECOND
"""The start of 1971. An earlier time is taken for a mere count."""


def parse_time(text: str) -> int:
    """Read milliseconds, an ISO 8601 date or date-time (UTC unless it has a zone), or `now`."""
    try:
        if text.lower() == "now":
            time = milliseconds(datetime.now(UTC))
        elif text.lstrip("-").isdecimal():
            time = int(text)
        else:
            time = milliseconds(datetime.fromisoformat(text))
    except ValueError:
        raise PaloError(
            f"expected a time, found '{text}'",
            help="give milliseconds since 1970, a date such as 2024-03-09T07:05, or now",
        ) from None
    if not 0 <= time <= FOREVER:
        raise PaloError(f"the time {text} is before 1970 or beyond 64 bits")
    return time


def milliseconds(moment: datetime) -> int:
    return ((moment if moment.tzinfo else moment.replace(tzinfo=UTC)) - EPOCH) // _MILLISECOND


def timestamp(time: int) -> Term:
    return literal(str(time), XSD.long)


def moment_of(time: int, zone: tzinfo = UTC) -> datetime | None:
    """None for a time that is a mere count: one within 1970, or beyond any calendar."""
    if not FIRST_DATE <= time < milliseconds(datetime(9999, 1, 1)):
        return None
    return (EPOCH + time * _MILLISECOND).astimezone(zone)


def readable_time(time: int, zone: tzinfo = UTC) -> str:
    """A time for people to read, which `parse_time` reads back exactly."""
    moment = moment_of(time, zone)
    if not moment:
        return str(time)
    text = moment.isoformat(timespec="milliseconds" if time % 1000 else "seconds")
    return text.replace("+00:00", "Z")


def uncovered_spans(wanted: Iterable[Span], covered: Iterable[Span] = ()) -> list[Span]:
    """The longest spans that lie within the `wanted` ones and touch no instant of the others."""
    changes = sorted(
        change
        for kind, spans in enumerate((wanted, covered))
        for begins, ends in spans
        for change in ((begins, kind, 1), (ends + 1, kind, -1))
    )
    found, since, depths = [], None, [0, 0]
    for instant, at_once in groupby(changes, itemgetter(0)):
        for _, kind, step in at_once:
            depths[kind] += step
        if depths[0] and not depths[1]:
            since = instant if since is None else since
        elif since is not None:
            found.append((since, instant - 1))
            since = None
    return found
