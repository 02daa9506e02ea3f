"""owl:topDataProperty gives every individual every value.

So a restriction on it holds of everything or of nothing, as its data range has enough values.
"""

from collections.abc import Iterator, Mapping
from itertools import chain, islice, product

from palo_cli.dl.tableau.datatypes import Opaque, Test, datatype_tests, literal_test, zone_margins
from palo_cli.dl.tableau.domains import domain_of
from palo_cli.dl.tableau.values import Value
from palo_cli.model.terms import Term
from palo_cli.model.vocabulary import OWL
from palo_cli.owl.normal_form import expressions as ex
from palo_cli.owl.normal_form.expressions import Expression

TOP_DATA = ex.DataProperty(OWL.topDataProperty)
_MOST_CASES = 1000
_MOST_COUNTED = 100_000
_DEEPEST = 50

_Case = tuple[tuple[Test, bool], ...]
"""Tests, each with whether a value must pass it."""


class _TooLarge(Exception):
    """The data range has too many cases to list."""


def truth_of(restriction: Expression, definitions: Mapping[Term, Expression]) -> bool | None:
    """None if it is no restriction on the top data property, or if the values are not known."""
    if getattr(restriction, "property", None) != TOP_DATA:
        return None
    match restriction:
        case ex.Some(_, values):
            bound, number = "min", 1
        case ex.HasValue(_, value):
            bound, number, values = "min", 1, ex.OneOf((value,))
        case ex.Only(_, allowed):
            bound, number, values = "max", 0, ex.Not(allowed)
        case ex.Cardinality(bound, number, _, values) if number < _MOST_COUNTED:
            pass
        case _:
            return None
    try:
        count = _count(_cases(values, True, definitions, 0), number + 1)
    except _TooLarge:
        return None
    if count is None:
        return None
    return {"min": count >= number, "max": count <= number}.get(bound, count == number)


def _count(cases: list[_Case], enough: int) -> int | None:
    found: set[Value] = set()
    is_known = True
    for case in cases:
        domain = domain_of(case, ())
        if domain.doubt or any(isinstance(test, Opaque) for test, _ in case):
            is_known = False
        elif (values := domain.few(enough)) is None:
            return enough
        else:
            found.update(values)
    return len(found) if is_known else None


def _cases(
    values: Expression, is_in: bool, definitions: Mapping[Term, Expression], depth: int
) -> list[_Case]:
    """The ways to be in a data range, or outside it."""
    if depth > _DEEPEST:
        raise _TooLarge
    parts: list[list[_Case]]
    match values:
        case ex.Not(inner):
            return _cases(inner, not is_in, definitions, depth + 1)
        case ex.Datatype(name, ()) if name in definitions:
            return _cases(definitions[name], is_in, definitions, depth + 1)
        case ex.Datatype():
            parts = [[((test, passed == is_in),)] for test, passed in datatype_tests(values, {})]
            for pair in zone_margins(values):
                either = [(test, passed == is_in) for test, passed in pair]
                parts.append([(each,) for each in either] if is_in else [tuple(either)])
        case ex.OneOf(members):
            parts = [[((literal_test(each, {}), is_in),)] for each in members]
        case _:
            parts = [_cases(each, is_in, definitions, depth + 1) for each in ex.operands(values)]
    cases: Iterator[_Case] = chain(*parts)
    if isinstance(values, ex.And | ex.Datatype) == is_in:
        cases = (tuple(chain(*each)) for each in product(*parts))
    if len(listed := list(islice(cases, _MOST_CASES + 1))) > _MOST_CASES:
        raise _TooLarge
    return listed
