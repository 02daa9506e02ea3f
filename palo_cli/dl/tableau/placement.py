"""Where comparisons can place a value on the line of the rationals.

Instants are their milliseconds since 1970, and so can be compared with plain numbers. A value
with a unit is its amount in the base unit, and can be compared within its dimension.
"""

from typing import NamedTuple

from palo_cli.dl.tableau.datatypes import DECIMAL, WHOLE
from palo_cli.dl.tableau.domains import Domain, Span
from palo_cli.dl.tableau.values import (
    DAY,
    FLOATS,
    INSTANT,
    NOT_A_NUMBER,
    NUMBER,
    OTHER_SCALES,
    TEXT_SCALES,
    Amount,
    Value,
    rational,
)
from palo_cli.model.vocabulary import XSD

_PLAIN = (NUMBER, INSTANT, DAY, *FLOATS)
_UNORDERED = (*TEXT_SCALES, *NOT_A_NUMBER.values(), XSD.boolean, OTHER_SCALES)


class Placement(NamedTuple):
    bounds: tuple[tuple[str, Amount], ...] = ()
    """What is true of every value."""
    dimensions: frozenset[str] = frozenset()
    exact: frozenset[str] = frozenset()
    """The dimensions in which every amount within the bounds is a value."""
    whole: bool = False


def relative_to(operator: str, value: Value) -> Placement:
    amount = None if value.scale in _UNORDERED else rational(value.scale, value.amount)
    if amount is None:
        return Placement()
    dimension = frozenset([_dimension(value.scale)])
    return Placement(((operator, amount),), dimension, dimension)


def placement(domain: Domain) -> Placement:
    if domain.value:
        return relative_to("=", domain.value)
    spans = {
        scale: _on_the_line(scale, span)
        for scale, span in domain.spans.items()
        if scale not in _UNORDERED and span.low <= span.high
    }
    if domain.opaque or not spans:
        return Placement()
    hull = Span(
        min(span.low for span in spans.values()),
        max(span.high for span in spans.values()),
        set.intersection(*(span.holes for span in spans.values())),
    )
    whole = domain.families == [WHOLE]
    has_gaps = not whole and not {WHOLE, DECIMAL} <= set(domain.families)
    exact = [s for s, span in spans.items() if span == hull and not (s == NUMBER and has_gaps)]
    bounds = [("!=", hole.amount) for hole in sorted(hull.holes)]
    for (amount, strict), symbol in ((hull.low, ">"), (hull.high, "<")):
        if not isinstance(amount, float):
            bounds.append((symbol if strict else f"{symbol}=", amount))
    dimensions = frozenset(map(_dimension, spans))
    return Placement(tuple(bounds), dimensions, frozenset(map(_dimension, exact)), whole)


def _on_the_line(scale: str, span: Span) -> Span:
    placed = Span()
    for (amount, strict), symbol in ((span.low, ">"), (span.high, "<")):
        point = None if isinstance(amount, float) else rational(scale, amount)
        if point is not None:
            placed.narrow(symbol if strict else f"{symbol}=", point)
    points = (rational(scale, hole.amount) for hole in span.holes if _is_gap(hole, span))
    placed.holes = {Value(NUMBER, point) for point in points if point is not None}
    return placed


def _is_gap(hole: Value, span: Span) -> bool:
    """An instant that is ruled out in one time zone may still be taken in another."""
    return not hole.text or all(hole._replace(text=zone) in span.holes for zone in span.zones)


def _dimension(scale: str) -> str:
    return NUMBER if scale in _PLAIN else scale
