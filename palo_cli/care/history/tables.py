"""A history as rows, for people and for programs."""

from collections.abc import Sequence
from datetime import tzinfo

from palo_cli.care.history.series import Point, Series
from palo_cli.model.prefixes import Shortener
from palo_cli.model.tables import Table
from palo_cli.model.terms import address, is_literal, literal, split_literal, unbracketed
from palo_cli.model.time import readable_time, timestamp
from palo_cli.model.vocabulary import XSD


def as_terms(history: Sequence[Series]) -> Table:
    rows = [
        (
            series.property,
            timestamp(point.time),
            point.value,
            series.unit.datatype if series.unit else None,
            None if point.invalidated is None else timestamp(point.invalidated),
            literal(str(point is series.latest).lower(), XSD.boolean),
        )
        for series in history
        for point in series.points
    ]
    return Table(("property", "time", "value", "unit", "invalidated", "latest"), rows)


def as_objects(history: Sequence[Series]) -> list[dict[str, object]]:
    return [
        {
            "property": address(series.property),
            "time": point.time,
            "value": _plain_value(series, point),
            "unit": series.unit and address(series.unit.datatype),
            "invalidated": point.invalidated,
            "latest": point is series.latest,
        }
        for series in history
        for point in series.points
    ]


def as_cells(history: Sequence[Series], zone: tzinfo, short: Shortener) -> list[tuple[str, ...]]:
    """A header and rows of text."""
    rows = [
        (
            series.label,
            readable_time(point.time, zone),
            value_text(series, point, short),
            _remark(series, point, zone),
        )
        for series in history
        for point in series.points
    ]
    return [("property", "time", "value", ""), *rows]


def value_text(series: Series, point: Point, short: Shortener) -> str:
    return series.text(point) if series.is_numeric else short(point.value)


def _remark(series: Series, point: Point, zone: tzinfo) -> str:
    if point.invalidated is not None:
        return f"invalidated {readable_time(point.invalidated, zone)}"
    return "latest" if point is series.latest else ""


def _plain_value(series: Series, point: Point) -> object:
    if not is_literal(point.value):
        return unbracketed(point.value)
    return series.number(point) if series.is_numeric else split_literal(point.value).text
