"""The values of rdflib's nodes, for matching, comparing and sorting."""

from collections.abc import Sequence
from datetime import UTC, date, datetime, time, timedelta
from decimal import Decimal
from typing import Any

from rdflib.term import BNode, Literal, Node, URIRef

from palo_cli.formats.rdflib_terms import to_term
from palo_cli.model.terms import address, iri
from palo_cli.model.units import Units, amount
from palo_cli.model.vocabulary import XSD

_PARTIAL_DATES = (XSD.gYear, XSD.gYearMonth, XSD.gMonth, XSD.gMonthDay, XSD.gDay)


def match_key(node: Node | None) -> object:
    """Equal for two spellings of one value of a datatype, as in the engine."""
    if not isinstance(node, Literal) or not node.datatype:
        return node
    value = node.value if isinstance(node.value, int | float | Decimal | date) else None
    if node.value is None and iri(node.datatype) in XSD:
        value = amount(to_term(node))
    return node if value is None or value != value else (node.datatype, value)


def ordered_value(node: object, units: Units) -> tuple[str, Any] | None:
    """A literal's family, and a value that can be compared within it. None if it has no order."""
    if not isinstance(node, Literal):
        return None
    if not node.datatype or isinstance(node.value, str):
        return f"string@{(node.language or '').lower()}", str(node)
    value = node.value
    if value is None and (unit := units.get(iri(node.datatype))):
        number = amount(to_term(node))
        return None if number is None else (unit.dimension, number * unit.factor)
    if isinstance(value, bool | timedelta):
        return type(value).__name__, value
    if isinstance(value, int | float | Decimal):
        return "number", value
    if isinstance(value, datetime | time):
        return type(value).__name__, value if value.tzinfo else value.replace(tzinfo=UTC)
    if isinstance(value, date):
        return "date", value
    return (str(node.datatype), str(node)) if iri(node.datatype) in _PARTIAL_DATES else None


def sort_key(node: object, units: Units) -> tuple[Any, ...]:
    """Unbound values and errors come first, then blank nodes, IRIs and literals."""
    if not isinstance(node, Literal):
        rank = 1 if isinstance(node, BNode) else 2 if isinstance(node, URIRef) else 0
        return rank, str(node) if rank else ""
    value = ordered_value(node, units)
    return (3, *value) if value and value[1] == value[1] else (4, str(node.datatype), str(node))


def total(nodes: Sequence[Any], units: Units, *, mean: bool) -> Literal | None:
    """The sum or mean of numbers, or of measurements in the smallest of their units."""
    if not nodes:
        return Literal(0)
    values = [value for node in nodes if (value := ordered_value(node, units))]
    if len(values) < len(nodes) or len({family for family, _ in values}) > 1:
        return None
    numbers, count = [number for _, number in values], len(nodes) if mean else 1
    types = {iri(node.datatype) for node in nodes}
    if types <= units.keys():
        unit = min((units[name] for name in sorted(types)), key=lambda each: each.factor)
        result, datatype = Decimal(sum(numbers)) / count / unit.factor, unit.datatype
    elif values[0][0] != "number":
        return None
    elif types & {XSD.float, XSD.double}:
        datatype = XSD.double if XSD.double in types else XSD.float
        return Literal(sum(map(float, numbers)) / count, datatype=address(datatype))
    else:
        result = Decimal(sum(numbers)) / count
        datatype = XSD.decimal if mean or XSD.decimal in types else XSD.integer
    return Literal(f"{result.normalize():f}", datatype=address(datatype))
