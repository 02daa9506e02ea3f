"""Places wall-clock times in a time zone."""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass
from datetime import datetime, timedelta, tzinfo
from itertools import pairwise

from palo_cli.model.time import milliseconds


@dataclass(frozen=True)
class Placed:
    times: list[int]
    repeated: list[int]
    """The indexes of times that a clock shows twice, because it is set back."""
    skipped: list[int]
    """The indexes of times that a clock never shows, because it is set forward."""


def place(moments: Sequence[datetime], series: Sequence[Hashable], zone: tzinfo) -> Placed:
    """In the hour that comes twice, the order of each series decides."""
    times = [milliseconds(each if each.tzinfo else each.replace(tzinfo=zone)) for each in moments]
    shifts = {
        at: round(shift.total_seconds() * 1000)
        for at, moment in enumerate(moments)
        if not moment.tzinfo
        and (shift := _offset(moment, zone) - _offset(moment.replace(fold=1), zone))
    }
    repeated = [at for at, shift in shifts.items() if shift > 0]
    is_descending = sum(a > b for a, b in pairwise(times)) > len(times) // 2
    latest: dict[Hashable, int] = {}
    turned_back = set()
    for at in reversed(repeated) if is_descending else repeated:
        key = (series[at], moments[at].date())
        before = latest.get(key, -1)
        latest[key] = max(before, times[at])
        if times[at] < before:
            turned_back.add(key)
        if times[at] == before or key in turned_back:
            times[at] += shifts[at]
    return Placed(times, repeated, [at for at, shift in shifts.items() if shift < 0])


def _offset(moment: datetime, zone: tzinfo) -> timedelta:
    return zone.utcoffset(moment) or timedelta()
