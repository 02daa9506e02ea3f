"""Which values pass a set of tests, and whether some values can all be different."""

import math
import operator
from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping, Sequence, Set
from dataclasses import dataclass, field
from typing import Any

from palo_cli.dl.tableau import datatypes as dt
from palo_cli.dl.tableau.datatypes import Among, Bound, Opaque, Test, Zoned, scale_of
from palo_cli.dl.tableau.strings import Length, Matching, Signed, passes, passing
from palo_cli.dl.tableau.values import (
    DAY,
    FLOATS,
    INSTANT,
    NO_ZONE,
    NOT_A_NUMBER,
    NUMBER,
    OTHER_SCALES,
    TEXT_SCALES,
    ZONES,
    Amount,
    Value,
    float_rank,
)
from palo_cli.model.terms import local_name
from palo_cli.model.vocabulary import XSD

NEGATED = {"<": ">=", "<=": ">", "=": "!=", "!=": "=", ">=": "<", ">": "<="}

_HOLDS = {"<": operator.lt, "<=": operator.le, ">=": operator.ge, ">": operator.gt}
_FINITE: dict[Any, tuple[int, int]] = {
    XSD.boolean: (0, 1),
    **dict.fromkeys(NOT_A_NUMBER.values(), (0, 0)),
    **{scale: (float_rank(-math.inf, scale), float_rank(math.inf, scale)) for scale in FLOATS},
}
_FAMILIES = (*dt.NUMBER_FAMILIES, *_FINITE, INSTANT, DAY, *TEXT_SCALES, OTHER_SCALES)

Limit = tuple[Amount | float, int]
"""An amount, plus or minus an infinitesimal where the bound is strict."""


@dataclass
class Span:
    low: Limit = (-math.inf, 0)
    high: Limit = (math.inf, 0)
    holes: set[Value] = field(default_factory=set)
    zones: Sequence[str] = field(default=ZONES, compare=False)

    def narrow(self, symbol: str, amount: Amount) -> None:
        if symbol in (">", ">="):
            self.low = max(self.low, (amount, int(symbol == ">")))
        else:
            self.high = min(self.high, (amount, -int(symbol == "<")))


@dataclass
class Domain:
    """The values that pass all the tests that could be decided."""

    families: list[str]
    spans: dict[str, Span]
    """For each scale of those families."""
    doubt: str = ""
    """A test that was not decided."""
    opaque: Opaque | None = None
    """The one unknown datatype or literal that the value belongs to. Alone it is no obstacle."""
    value: Value | None = None
    strings: list[Value] | None = None
    """The strings that pass, if they are few."""

    def few(self, most: int) -> list[Value] | None:
        """All the values, unless there are more than `most`."""
        if self.value:
            return [self.value] if self.families else []
        found: list[Value] = []
        for family in self.families:
            listed = self.strings if family == XSD.string else None
            for value in (
                _members(family, self.spans[scale_of(family)]) if listed is None else listed
            ):
                if value is None or len(found) == most:
                    return None
                found.append(value)
        return found


def domain_of(tests: Sequence[tuple[Test, bool]], dimensions: Iterable[str]) -> Domain:
    """Each test comes with whether it must be passed or failed."""
    given = (test for test, passed in tests if passed and isinstance(test, Value))
    value = max(given, key=lambda each: bool(each.text), default=None)
    if value:
        fits = all(_passes(value, test) in (passed, None) for test, passed in tests)
        domain = Domain([_family(value)] if fits else [], {}, value=value)
    else:
        domain = _narrowed([*_FAMILIES, *dimensions], tests)
    opaque = [(test, passed) for test, passed in tests if isinstance(test, Opaque)]
    if opaque:
        domain.opaque = opaque[0][0]
        faults = [test.error for test, _ in opaque if test.error]
        literals = sum(bool(test.literal) for test, _ in opaque)
        is_one = literals <= 1 and len({test.datatype for test, _ in opaque}) == 1
        if faults or not is_one or sum(passed for _, passed in opaque) < len(tests):
            domain.doubt = faults[0] if faults else unknown_values(domain.opaque)
    elif not value:
        _narrow_strings(
            domain, [(t, passed) for t, passed in tests if isinstance(t, Length | Matching)]
        )
    return domain


def _narrow_strings(domain: Domain, tests: Signed) -> None:
    if any(passed for _, passed in tests):
        domain.families = [family for family in domain.families if family == XSD.string]
    if not tests or XSD.string not in domain.families:
        return
    found = passing(tests)
    if isinstance(found, list):
        values = (Value(XSD.string, text=text) for text in found)
        domain.strings = [each for each in values if each not in domain.spans[XSD.string].holes]
    elif not found and not {INSTANT, XSD.anyURI}.intersection(domain.families):
        domain.doubt = "the form of a string that is not given"


def unknown_values(opaque: Opaque) -> str:
    return f"the values of the datatype {local_name(opaque.datatype)}"


def can_differ(
    domains: Sequence[Domain], groups: Sequence[Set[Hashable]], tick: Callable[[], None]
) -> bool:
    """Whether each domain can give a value, so that no two with a group in common are equal."""
    scarce = {
        place: values
        for place, domain in enumerate(domains)
        if (values := domain.few(len(domains) - 1)) is not None
    }
    for group in set().union(*groups):
        members = [values for place, values in scarce.items() if group in groups[place]]
        if len(set().union(*members)) < len(members):
            return False
    return _can_colour(scarce, groups, tick)


def _can_colour(
    values: Mapping[int, list[Value]], groups: Sequence[Set[Hashable]], tick: Callable[[], None]
) -> bool:
    order = sorted(values, key=lambda place: len(values[place]))
    chosen: list[Value] = []
    untried: list[list[Value]] = []
    while len(chosen) < len(order):
        tick()
        place = order[len(chosen)]
        if len(untried) == len(chosen):
            earlier = zip(order, chosen, strict=False)
            taken = {value for other, value in earlier if groups[other] & groups[place]}
            untried.append([value for value in values[place] if value not in taken])
        if untried[-1]:
            chosen.append(untried[-1].pop())
        elif chosen:
            untried.pop()
            chosen.pop()
        else:
            return False
    return True


def _narrowed(families: list[str], tests: Iterable[tuple[Test, bool]]) -> Domain:
    spans = {scale_of(family): Span() for family in families}
    for scale, (least, most) in _FINITE.items():
        spans[scale] = Span((least, 0), (most, 0))
    for test, passed in tests:
        if isinstance(test, Among):
            families = [each for each in families if (each in test.families) == passed]
        elif isinstance(test, Bound):
            spans[test.scale].narrow(
                test.operator if passed else NEGATED[test.operator], test.amount
            )
            families = [each for each in families if not passed or scale_of(each) == test.scale]
        elif isinstance(test, Value):
            spans[test.scale].holes.add(test)
        elif isinstance(test, Zoned):
            span = spans[INSTANT]
            span.zones = [zone for zone in span.zones if (zone != NO_ZONE) == passed]
            families = [each for each in families if not passed or each == INSTANT]
    return Domain(families, {scale_of(each): spans[scale_of(each)] for each in families})


def _members(family: str, span: Span) -> Iterator[Value | None]:
    """None stands for infinitely many."""
    (low, above), (high, below), scale = span.low, span.high, scale_of(family)
    if span.low > span.high or not span.zones:
        return
    if isinstance(low, float) or isinstance(high, float):
        yield None
    elif family == dt.WHOLE or family in _FINITE:
        first = math.floor(low) + 1 if above else math.ceil(low)
        last = math.ceil(high) - 1 if below else math.floor(high)
        values = (Value(scale, amount) for amount in range(first, last + 1))
        yield from (value for value in values if value not in span.holes)
    elif low < high:
        yield None
    elif (only := Value(scale, low)) not in span.holes and _family(only) == family:
        zones = span.zones if scale == INSTANT else [""]
        yield from (each for z in zones if (each := Value(scale, low, z)) not in span.holes)


def _family(value: Value) -> str:
    if value.scale != NUMBER:
        return value.scale
    denominator = value.amount.denominator
    if denominator == 1:
        return dt.WHOLE
    return dt.DECIMAL if pow(10, denominator.bit_length(), denominator) == 0 else dt.RATIONAL


def _passes(value: Value, test: Test) -> bool | None:
    if isinstance(test, Value):
        if value.scale == INSTANT and not (value.text and test.text):
            return value[:2] == test[:2]
        return value == test
    if isinstance(test, Zoned):
        return value.scale == INSTANT and (value.text != NO_ZONE if value.text else None)
    if isinstance(test, Among):
        return _family(value) in test.families
    if isinstance(test, Bound):
        return value.scale == test.scale and _HOLDS[test.operator](value.amount, test.amount)
    if isinstance(test, Length | Matching):
        return value.scale == XSD.string and passes(value.text, test)
    return None
