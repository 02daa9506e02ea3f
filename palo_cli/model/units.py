"""Units of measurement, which ontologies declare as data.

xsd:cm dom:dimension dom:Length ; dom:factor 0.01 ; dom:ucumCode "cm" .
"""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from decimal import Decimal, InvalidOperation

from palo_cli.model.terms import Row, Term, is_literal, split_literal
from palo_cli.model.vocabulary import DOM

UNIT_PROPERTIES = (DOM.dimension, DOM.factor)


@dataclass(frozen=True)
class Unit:
    datatype: Term
    dimension: Term
    factor: Decimal
    """How many of the dimension's base unit make one of this."""

    def convert(self, amount: Decimal, target: "Unit") -> Decimal:
        return amount * self.factor / target.factor


Units = Mapping[Term, Unit]


def declared_units(triples: Iterable[Row]) -> dict[Term, Unit]:
    """The units with one dimension and one positive factor. Lint reports the others."""
    dimensions: defaultdict[Term, set[Term]] = defaultdict(set)
    factors: defaultdict[Term, set[Decimal | None]] = defaultdict(set)
    for subject, predicate, value in triples:
        if predicate == DOM.dimension:
            dimensions[subject].add(value)
        elif predicate == DOM.factor:
            factors[subject].add(amount(value))
    units = {}
    for datatype in sorted(dimensions):
        if len(dimensions[datatype]) == len(factors[datatype]) == 1:
            (dimension,), (factor,) = dimensions[datatype], factors[datatype]
            if factor is not None and factor > 0:
                units[datatype] = Unit(datatype, dimension, factor)
    return units


def amount(term: Term) -> Decimal | None:
    """The finite number that a literal spells, with the digits as written."""
    if not is_literal(term):
        return None
    text = split_literal(term).text
    try:
        number = Decimal(text)
    except InvalidOperation:
        return None
    return number if number.is_finite() and text.isascii() and "_" not in text else None
