"""Places wall-clock times in a time zone."""

from collections.abc import Hashable, Sequence
from datetime import datetime, tzinfo
from itertools import pairwise

from palo_cli.model.time import milliseconds


def is_repeated(moment: datetime, zone: tzinfo) -> bool:
    """Whether a clock shows this time twice, because it is set back."""
    return not moment.tzinfo and _instant(moment, zone, 0) < _instant(moment, zone, 1)


def is_skipped(moment: datetime, zone: tzinfo) -> bool:
    """Whether a clock never shows this time, because it is set forward."""
    return not moment.tzinfo and _instant(moment, zone, 0) > _instant(moment, zone, 1)


def instants(moments: Sequence[datetime], series: Sequence[Hashable], zone: tzinfo) -> list[int]:
    """Milliseconds since 1970. In the hour that comes twice, the order of each series decides."""
    times = [_instant(moment, zone, 0) for moment in moments]
    repeated = [at for at, moment in enumerate(moments) if is_repeated(moment, zone)]
    if sum(a > b for a, b in pairwise(times)) > len(times) // 2:
        repeated.reverse()
    latest: dict[Hashable, int] = {}
    turned_back = set()
    for at in repeated:
        key = (series[at], moments[at].date())
        before = latest.get(key, -1)
        latest[key] = max(before, times[at])
        if times[at] < before:
            turned_back.add(key)
        if times[at] == before or key in turned_back:
            times[at] = _instant(moments[at], zone, 1)
    return times


def _instant(moment: datetime, zone: tzinfo, fold: int) -> int:
    return milliseconds(moment if moment.tzinfo else moment.replace(tzinfo=zone, fold=fold))
