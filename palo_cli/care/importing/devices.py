"""The exports of Dexcom Clarity and LibreView, whose headings are in the account's language."""

import re
from collections.abc import Callable
from functools import lru_cache

from palo_cli.care.importing.layouts import Column, Layout
from palo_cli.care.importing.sheets import Line
from palo_cli.model.terms import Term
from palo_cli.model.vocabulary import DOM, XSD

_GLUCOSE = "gl[uiy][ckz]"
_RAPID = "fast|r[aá]pid|schnell|snel"
_LONG = "long|lang|lent|lung"
_CARBOHYDRATES = "carb|kohlenh|koolh|glucid"
_ALERT = "alert|alarm|warn|waarsch|avvis"
_OUT_OF_RANGE = "^(low|high)$"


def device_layout(header: Line) -> Layout | None:
    return _clarity(header) or _libreview(header)


def _clarity(header: Line) -> Layout | None:
    times, glucose = _find(header, r"Thh:mm:ss\)"), _glucose(header)
    if not times or not glucose:
        return None
    event = [*_find(header, "^event type$"), times[0] + 1][0]
    subtype = [*_find(header, "^event subtype$"), event + 1][0]

    def is_reading(line: Line) -> bool:
        # An alert has its threshold in the glucose column.
        return not _has(_ALERT, line[event]) and not (
            _has(_OUT_OF_RANGE, line[subtype]) and line[glucose[0][0]][:1].isdigit()
        )

    def acts(speed: str) -> Callable[[Line], bool]:
        return lambda line: _has(speed, line[subtype])

    columns = [Column(at, DOM.bsl, unit, is_reading) for at, unit in glucose]
    for at in _find(header, "insul"):
        columns.append(Column(at, DOM.rapidInsulin, XSD.iu, acts(_RAPID)))
        columns.append(Column(at, DOM.longInsulin, XSD.iu, acts(_LONG)))
    columns += [Column(at, DOM.carbohydrates, XSD.gm) for at in _find(header, _CARBOHYDRATES)]
    return Layout("Dexcom Clarity export", times[:1], columns)


def _libreview(header: Line) -> Layout | None:
    glucose = _glucose(header)
    if not (_has("s[eé]ri", header[1]) and {4, 5} & dict(glucose).keys()):
        return None
    columns = [Column(at, DOM.bsl, unit) for at, unit in glucose]
    # The headings of amounts end in a unit. Those of mere marks that something was taken do not.
    for pattern, measured, unit in (
        (rf"(?=.*insul).*({_RAPID}).*\)$", DOM.rapidInsulin, XSD.iu),
        (rf"(?=.*insul).*({_LONG}|depot).*\)$", DOM.longInsulin, XSD.iu),
        (rf"({_CARBOHYDRATES}).*\(g", DOM.carbohydrates, XSD.gm),
    ):
        columns += [Column(at, measured, unit) for at in _find(header, pattern)[:1]]
    read = {column.index for column in columns}
    unread = [at for at in range(4, len(header.cells)) if at not in read]
    return Layout("LibreView export", [2], columns, unread)


def _glucose(header: Line) -> list[tuple[int, Term]]:
    return [
        (at, unit)
        for spelling, unit in (("mg/dl", XSD.mg_dL), ("mmol/l", XSD.mmol_L))
        for at in _find(header, rf"{_GLUCOSE}.*{spelling}\)?$")
    ]


def _find(header: Line, pattern: str) -> list[int]:
    return [at for at, heading in enumerate(header.cells) if _has(pattern, heading)]


@lru_cache(maxsize=2**10)
def _has(pattern: str, text: str) -> bool:
    return bool(re.search(pattern, text, re.IGNORECASE))
