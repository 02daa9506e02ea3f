"""What intervals on names mean, as rules that know nothing of time.

Under `worlds` a name holds on an interval exactly if it holds on both halves of it. Halving
stops at the stretches between the name's own endpoints, so width costs nothing, and k intervals
need O(k log k) rules. Under `annotated` an interval only implies those inside it.
"""

from collections import defaultdict
from collections.abc import Hashable, Iterable, Iterator
from dataclasses import dataclass, field

from palo_cli.model.owl.labels import Label, Labels
from palo_cli.model.terms import Term

_FOREVER = 2**64


@dataclass(frozen=True)
class IntervalRules:
    inclusions: list[tuple[Hashable, Hashable]] = field(default_factory=list)
    """The first implies the second."""
    joins: list[tuple[Hashable, Hashable, Hashable]] = field(default_factory=list)
    """The first two together imply the third."""


def interval_rules(used: Iterable[Term], labels: Labels, semantics: str) -> IntervalRules:
    """The rules between the names that are used. A name without a label holds at all times."""
    families: defaultdict[Term, dict[Term, Label]] = defaultdict(dict)
    for term in used:
        label = labels.get(term) or Label(term, 0, _FOREVER)
        families[label.name][term] = label
    rules = IntervalRules()
    for family in families.values():
        if len(family) == 1:
            continue
        for term, label in family.items():
            rules.inclusions.extend([(term, label), (label, term)])
        if semantics == "annotated":
            rules.inclusions.extend(_containments(set(family.values())))
            continue
        for left, right, whole in _halvings(set(family.values())):
            rules.inclusions.extend([(whole, left), (whole, right)])
            rules.joins.append((left, right, whole))
    return rules


def _containments(labels: set[Label]) -> Iterator[tuple[Label, Label]]:
    """Each interval with the largest ones inside it."""
    ordered = sorted(labels, key=lambda label: (label.start, -label.end))
    for index, outer in enumerate(ordered):
        covered = -1
        for inner in ordered[index + 1 :]:
            if inner.start > outer.end or covered == outer.end:
                break
            if covered < inner.end <= outer.end:
                covered = inner.end
                yield outer, inner


def _halvings(labels: set[Label]) -> Iterator[tuple[Label, Label, Label]]:
    name = next(iter(labels)).name
    cuts = sorted({point for label in labels for point in (label.start, label.end + 1)})
    place = {point: index for index, point in enumerate(cuts)}

    def between(low: int, high: int) -> Label:
        return Label(name, cuts[low], cuts[high] - 1)

    pending = sorted((place[label.start], place[label.end + 1]) for label in labels)
    seen = set()
    while pending:
        low, high = span = pending.pop()
        if high - low > 1 and span not in seen:
            seen.add(span)
            # Cutting at the roundest binary number makes intervals share their pieces.
            shift = (low ^ (high - 1)).bit_length() - 1
            middle = (high - 1) >> shift << shift
            yield between(low, middle), between(middle, high), between(low, high)
            pending += [(low, middle), (middle, high)]
