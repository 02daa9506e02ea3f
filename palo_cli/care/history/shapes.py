"""What every drawing of a series has in common."""

from collections.abc import Sequence
from datetime import tzinfo
from itertools import pairwise

from palo_cli.care.history.series import Point, Series
from palo_cli.model.time import moment_of
from palo_cli.model.vocabulary import DOM

_DOSES = (DOM.rapidInsulin, DOM.longInsulin, DOM.carbohydrates)
_DENSE_FROM = 60
_GAP_IN_STEPS = 3


def is_doses(series: Series) -> bool:
    """Amounts taken at a time, between which a line would mean nothing."""
    return series.property in _DOSES


def is_dense(series: Series) -> bool:
    return len(series.points) >= _DENSE_FROM and not is_doses(series)


def runs(series: Series) -> list[Sequence[Point]]:
    """The points to join with a line. A dense series breaks where readings are missing."""
    if not is_dense(series):
        return [series.points]
    pairs = list(pairwise(series.points))
    steps = sorted(b.time - a.time for a, b in pairs)
    usual = steps[len(steps) * 9 // 10]
    found = [[series.points[0]]]
    for before, point in pairs:
        if point.time - before.time > _GAP_IN_STEPS * usual:
            found.append([])
        found[-1].append(point)
    return list(found)


def heading(series: Series) -> str:
    return f"{series.label} ({series.symbol})" if series.symbol else series.label


def latest_text(series: Series, zone: tzinfo) -> str:
    if not series.latest:
        return "no value holds now"
    return f"latest {series.text(series.latest)}, {time_text(series.latest.time, zone)}"


def time_text(time: int, zone: tzinfo) -> str:
    moment = moment_of(time, zone)
    return f"{moment.day} {moment:%b %Y %H:%M}" if moment else f"time {time}"


def period_text(history: Sequence[Series], zone: tzinfo) -> str:
    first = min(series.points[0].time for series in history)
    last = max(series.points[-1].time for series in history)
    period = " to ".join(dict.fromkeys(time_text(time, zone) for time in (first, last)))
    return f"{period}, {zone}" if moment_of(last) else period
