"""Turns literals and datatypes into tests of a value, from which data ranges are built."""

from collections.abc import Iterator
from typing import NamedTuple

from palo_cli.dl.tableau.strings import Length, Matching, python_pattern
from palo_cli.dl.tableau.values import (
    DAY,
    FLOATS,
    INSTANT,
    NO_ZONE,
    NOT_A_NUMBER,
    NUMBER,
    STRING_FORMS,
    TEXT_SCALES,
    Amount,
    Value,
    rational,
    value_of,
)
from palo_cli.model.terms import LANG_STRING, Term, local_name, split_literal
from palo_cli.model.units import Units
from palo_cli.model.vocabulary import OWL, RDF, RDFS, XSD
from palo_cli.model.xsd import INTEGER_LIMITS
from palo_cli.owl.normal_form.expressions import Datatype

NUMBER_FAMILIES = WHOLE, DECIMAL, RATIONAL, IRRATIONAL = ("whole", "decimal", "ratio", "irrational")
"""The numbers fall into these four families. Every other scale is one family."""

_FAMILIES: dict[Term, tuple[str, ...]] = {
    **dict.fromkeys(INTEGER_LIMITS, (WHOLE,)),
    **dict.fromkeys(STRING_FORMS, (XSD.string,)),
    **{scale: (scale,) for scale in (*TEXT_SCALES, INSTANT, DAY, XSD.boolean)},
    XSD.dateTimeStamp: (INSTANT,),
    **{scale: (scale, NOT_A_NUMBER[scale]) for scale in FLOATS},
    XSD.decimal: (WHOLE, DECIMAL),
    OWL.rational: (WHOLE, DECIMAL, RATIONAL),
    OWL.real: NUMBER_FAMILIES,
    RDF.PlainLiteral: (XSD.string, LANG_STRING),
}
_COMPARISONS = {
    XSD.minInclusive: ">=",
    XSD.minExclusive: ">",
    XSD.maxInclusive: "<=",
    XSD.maxExclusive: "<",
}
_DATE_TIMES = XSD.dateTime, XSD.dateTimeStamp
_WIDEST_ZONE = 14 * 60 * 60 * 1000


class Among(NamedTuple):
    families: tuple[str, ...]


class Bound(NamedTuple):
    """The value is on the scale, and stands in this relation to the amount."""

    scale: str
    operator: str
    amount: Amount


class Zoned(NamedTuple):
    """The value is a date-time with a time zone."""


class Opaque(NamedTuple):
    """A datatype, facet or literal of which only the name is known."""

    datatype: Term
    literal: Term | None = None
    error: str = ""
    """Why it may be empty."""


Test = Value | Among | Bound | Length | Matching | Zoned | Opaque


def literal_test(term: Term, units: Units) -> Value | Opaque:
    datatype = split_literal(term).datatype
    try:
        return value_of(term, units) or Opaque(datatype, term)
    except ValueError:
        return Opaque(datatype, term, f"a literal that is no readable {local_name(datatype)}")


def datatype_tests(datatype: Datatype, units: Units) -> list[tuple[Test, bool]]:
    """Tests that together tell its values from all others, each with whether they pass it."""
    name = datatype.name
    families = (units[name].dimension,) if name in units else _FAMILIES.get(name, ())
    tests: list[Test] = [Among(families) if families else Opaque(name)]
    if name == RDFS.Literal:
        tests = []
    elif name == XSD.dateTimeStamp:
        tests.append(Zoned())
    elif name in STRING_FORMS:
        tests.append(Matching(STRING_FORMS[name]))
    limits = zip((">=", "<="), INTEGER_LIMITS.get(name, ()), strict=False)
    tests += [Bound(NUMBER, operator, end) for operator, end in limits if isinstance(end, int)]
    signed = [(test, True) for test in tests]
    for facet, term in datatype.facets:
        of_strings = (
            _string_facet(facet, literal_test(term, units)) if families == (XSD.string,) else []
        )
        signed += of_strings or [(_facet(name, families, facet, term, units), True)]
    return signed


def zone_margins(datatype: Datatype) -> Iterator[tuple[tuple[Test, bool], ...]]:
    """Further pairs of tests. A value of the datatype meets one test of each pair.

    A date-time without a zone is before or after one with a zone only if it is so in every zone.
    """
    for facet, term in datatype.facets if datatype.name in _DATE_TIMES else ():
        limit, operator = literal_test(term, {}), _COMPARISONS.get(facet)
        if operator and isinstance(limit, Value) and limit.scale == INSTANT and limit.text:
            margin = _WIDEST_ZONE if operator[0] == ">" else -_WIDEST_ZONE
            beyond = Bound(INSTANT, operator[0], limit.amount + margin)
            yield (Zoned(), limit.text != NO_ZONE), (beyond, True)


def _string_facet(facet: Term, value: Value | Opaque) -> list[tuple[Test, bool]]:
    if isinstance(value, Opaque):
        return []
    if facet == XSD.pattern and value.scale == XSD.string:
        pattern = python_pattern(value.text)
        return [] if pattern is None else [(Matching(pattern, is_built_in=False), True)]
    if value.scale != NUMBER or value.amount < 0 or value.amount != int(value.amount):
        return []
    least, most = (Length(int(value.amount)), True), (Length(int(value.amount) + 1), False)
    facets = {XSD.length: [least, most], XSD.minLength: [least], XSD.maxLength: [most]}
    return list(facets.get(facet, ()))


def scale_of(family: str) -> str:
    return NUMBER if family in NUMBER_FAMILIES else family


def _facet(name: Term, families: tuple[str, ...], facet: Term, term: Term, units: Units) -> Test:
    value = literal_test(term, units)
    if isinstance(value, Value) and families:
        scale = scale_of(families[0])
        if facet in _COMPARISONS and value.scale == scale and scale not in TEXT_SCALES:
            operator, amount = _COMPARISONS[facet], value.amount
            if scale in FLOATS and rational(scale, amount) == 0:
                # The two zeros are different values, but neither is less than the other.
                amount = -1 if operator in (">=", "<") else 0
            return Bound(scale, operator, amount)
    return Opaque(
        name, Term(f"{facet} {term}"), f"the facet {local_name(facet)} of {local_name(name)}"
    )
