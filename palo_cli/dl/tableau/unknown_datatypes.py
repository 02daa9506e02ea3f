"""Finds room in a model for the datatypes that OWL 2 does not define.

One of XML Schema's or RDF's, such as xsd:duration, shares no value with the others. One that an
ontology declares and does not define may be any set of values, as it is in HermiT.
"""

from collections.abc import Iterable, Sequence

from palo_cli.dl.tableau.datatypes import Opaque, Test
from palo_cli.dl.tableau.domains import Domain, domain_of, unknown_values
from palo_cli.dl.tableau.values import Value
from palo_cli.model.terms import Term
from palo_cli.model.vocabulary import XSD, is_reserved

_Signed = Sequence[tuple[Test, bool]]
_OVERLAPPING = {
    XSD[name] for name in ("anyType", "anySimpleType", "anyAtomicType", "ID", "IDREF", "ENTITY")
}
"""These share values with the datatypes of OWL 2."""
_DURATIONS = (XSD.duration, XSD.dayTimeDuration, XSD.yearMonthDuration)
_PLENTY = 1000


class UnknownDatatypes:
    def __init__(self, dimensions: Iterable[str]):
        self._dimensions = sorted(dimensions)
        self._members: dict[tuple[Term, Value], bool] = {}
        """Whether a value was taken to be in a datatype, by the first test that asked."""

    def domain(self, tests: _Signed) -> Domain:
        """As `domain_of`, with a doubt only where the tests cannot be met in that way."""
        unknown = [(test, passed) for test, passed in tests if isinstance(test, Opaque)]
        held = [test for test, passed in unknown if passed]
        if not unknown or not all(map(_is_plain, held)):
            return domain_of(tests, self._dimensions)
        is_given = any(passed and isinstance(test, Value) for test, passed in tests)
        if is_given and not any(map(_has_fixed_values, held)):
            tests, held = [each for each in tests if each[0] not in held], []
        names = {test.datatype for test in held}
        kept = [(test, passed) for test, passed in tests if passed or not _is_failed(test, names)]
        domain = domain_of(kept, self._dimensions)
        for value in () if held else domain.few(_PLENTY) or ():
            for test, passed in unknown:
                if self._members.setdefault((test.datatype, value), passed) != passed:
                    domain.doubt = domain.doubt or unknown_values(test)
        return domain


def _has_fixed_values(test: Opaque) -> bool:
    return bool(test.literal) or test.datatype in XSD or is_reserved(test.datatype)


def _is_plain(test: Opaque) -> bool:
    return not test.error and test.datatype not in _OVERLAPPING


def _is_failed(test: Test, datatypes: set[Term]) -> bool:
    """Whether a value of these unknown datatypes, or else a known one, can be taken to fail."""
    if not isinstance(test, Opaque):
        return bool(datatypes)
    are_durations = test.datatype in _DURATIONS and not datatypes.isdisjoint(_DURATIONS)
    return _is_plain(test) and not (test.datatype in datatypes or are_durations)
