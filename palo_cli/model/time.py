"""Time: milliseconds since 1970, as a non-negative 64-bit integer."""

from datetime import UTC, datetime, timedelta

from palo_cli.model.errors import PaloError
from palo_cli.model.terms import Term, literal
from palo_cli.model.vocabulary import XSD

FOREVER = 2**63 - 1
"""The last instant, and so the end of whatever has not ended."""

_EPOCH = datetime(1970, 1, 1, tzinfo=UTC)
_MILLISECOND = timedelta(milliseconds=1)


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
    return ((moment if moment.tzinfo else moment.replace(tzinfo=UTC)) - _EPOCH) // _MILLISECOND


def timestamp(time: int) -> Term:
    return literal(str(time), XSD.long)
