"""Two statements of one measurement, in different units, are one value if their digits agree."""

from collections import defaultdict
from collections.abc import Iterable
from decimal import Decimal
from typing import NamedTuple

from palo_cli.model.owl.axioms import Axiom, PropertyAssertion
from palo_cli.model.terms import Term, is_literal
from palo_cli.model.units import Unit, Units, amount

_LARGEST_EXPONENT = 1000


class _Reading(NamedTuple):
    step: Decimal
    """What one in the last digit written amounts to, in the base unit."""
    size: Decimal
    unit: Unit


def without_roundings(axioms: Iterable[Axiom], units: Units) -> list[Axiom]:
    """Of the assertions that agree in this way, only the finest is kept."""
    kept = dict.fromkeys(axioms)
    groups: defaultdict[object, list[tuple[_Reading, Axiom]]] = defaultdict(list)
    for axiom in kept:
        if isinstance(axiom, PropertyAssertion) and (reading := _reading(axiom.value, units)):
            groups[axiom.subject, axiom.property, reading.unit.dimension].append((reading, axiom))
    for group in groups.values():
        if len({reading.unit for reading, _ in group}) > 1:
            finer: list[_Reading] = []
            for reading, axiom in sorted(group, key=lambda entry: entry[0][:2]):
                if any(_agree(reading, each) for each in finer):
                    del kept[axiom]
                else:
                    finer.append(reading)
    return list(kept)


def _reading(term: Term, units: Units) -> _Reading | None:
    unit = units.get(term.rpartition("^^")[2]) if is_literal(term) else None
    number = amount(term) if unit else None
    if not unit or number is None or abs(number.adjusted()) > _LARGEST_EXPONENT:
        return None
    return _Reading(unit.factor.scaleb(int(number.as_tuple().exponent)), number * unit.factor, unit)


def _agree(first: _Reading, second: _Reading) -> bool:
    return (
        first.unit != second.unit and 2 * abs(first.size - second.size) < first.step + second.step
    )
