"""What a reasoner is asked and what it answers."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping, Set
from dataclasses import dataclass, field, replace
from itertools import permutations
from time import monotonic
from typing import Protocol

from palo_cli.model.graphs import strong_components
from palo_cli.model.terms import Row, Term
from palo_cli.model.units import Units
from palo_cli.model.vocabulary import OWL, RDFS
from palo_cli.owl.normal_form.axioms import Axiom, Ontology
from palo_cli.owl.normal_form.expressions import NOTHING, THING

Ignored = Mapping[Axiom, str]
"""The axioms that were not used in full, each with the construct to blame, such as `only`."""
_MOST_PAIRED = 100
"""In a larger group of equivalent classes, each is paired only with the first."""


@dataclass(frozen=True)
class Verdict:
    answer: bool | None
    """None is unknown."""
    reason: str = ""
    axioms: tuple[Axiom, ...] = ()
    """The axioms behind an entailment or a clash, where they were asked for."""
    ignored: Ignored = field(default_factory=dict)
    set_aside: Ignored = field(default_factory=dict)
    """The statements without a meaning in OWL 2 DL, where the answer is about the others."""
    is_cut_short: bool = False
    """Whether the time ran out after the answer was known, and before the axioms were."""

    def __str__(self) -> str:
        return "unknown" if self.answer is None else str(self.answer).lower()


@dataclass(frozen=True)
class Hierarchy:
    parents: Mapping[Term, tuple[Term, ...]]
    """The direct superclasses of each satisfiable class; Thing where there is no other."""
    equivalents: tuple[tuple[Term, ...], ...] = ()
    unsatisfiable: tuple[Term, ...] = ()
    """It holds Thing if the ontology is inconsistent."""
    ignored: Ignored = field(default_factory=dict)
    """If there are any, subsumptions may be missing."""
    unfinished: str = ""
    """Why the reasoner stopped early, if it did; then too subsumptions may be missing."""
    is_cut_short: bool = False
    """Whether that was for want of time or memory."""
    set_aside: Ignored = field(default_factory=dict)

    def joined(self, other: "Hierarchy") -> "Hierarchy":
        """With what another reasoner found too."""
        above: defaultdict[Term, set[Term]] = defaultdict(lambda: {THING}, {THING: {THING}})
        for name, _, parent in (*self.triples(), *other.triples()):
            above[name].add(parent)
        found = hierarchy_of(transitively_closed(above), self.ignored)
        return replace(found, unfinished=self.unfinished, is_cut_short=self.is_cut_short)

    def links(self) -> dict[Term, list[Term]]:
        """Each satisfiable class with its direct superclasses, and a ring through equivalents."""
        links = {name: list(parents) for name, parents in self.parents.items()}
        for group in self.equivalents:
            for name, following in zip(group, [*group[1:], *group[:1]], strict=True):
                links.setdefault(name, []).append(following)
        return links

    def triples(self) -> Iterator[Row]:
        for name, parents in self.parents.items():
            yield from ((name, RDFS.subClassOf, parent) for parent in parents)
        for group in self.equivalents:
            pairs: Iterable[tuple[Term, ...]] = permutations(group, 2)
            if len(group) > _MOST_PAIRED:
                pairs = (pair for each in group[1:] for pair in permutations((group[0], each)))
            yield from ((first, OWL.equivalentClass, second) for first, second in pairs)
        yield from ((name, OWL.equivalentClass, NOTHING) for name in self.unsatisfiable)


def hierarchy_of(subsumers: Mapping[Term, Set[Term]], ignored: Ignored) -> Hierarchy:
    """Reduce the sets of all named subsumers, of Thing and each class, to the direct ones.

    Each set holds its own class and Thing. That of an unsatisfiable class holds Nothing.
    """
    unsatisfiable = tuple(sorted(name for name, above in subsumers.items() if NOTHING in above))
    size = {name: len(above) for name, above in subsumers.items() if NOTHING not in above}
    # A subsumer with as many subsumers is an equivalent class.
    groups = {
        name: tuple(sorted([other for other in subsumers[name] if size[other] == own]))
        for name, own in size.items()
    }
    parents = {}
    for name in sorted(size):
        direct: list[Term] = []
        covered = set(groups[name])
        for candidate in sorted(subsumers[name], key=size.__getitem__, reverse=True):
            if candidate not in covered:
                direct += groups[candidate]
                covered |= subsumers[candidate]
        if name != THING:
            parents[name] = tuple(sorted(direct))
    equivalents = tuple(sorted({group for group in groups.values() if len(group) > 1}))
    return Hierarchy(parents, equivalents, unsatisfiable, ignored)


def transitively_closed(subsumers: Mapping[Term, Set[Term]]) -> dict[Term, set[Term]]:
    """For what a reasoner had found when it was stopped."""
    closed: dict[Term, set[Term]] = {}
    for group in strong_components(subsumers, lambda name: subsumers.get(name, ())):
        above = set(group)
        for other in (other for name in group for other in subsumers.get(name, ())):
            if other not in above:
                above |= closed[other]
        closed |= dict.fromkeys(group, above)
    return {name: closed[name] for name in subsumers}


class OutOfTime(Exception):
    """Its message is the reason for the answer `unknown`."""


class Deadline:
    def __init__(self, seconds: float | None = None, clock: Callable[[], float] = monotonic):
        self.seconds = seconds
        self._clock = clock
        self._start = clock()

    def check(self) -> None:
        if self.seconds is not None and self._clock() - self._start > self.seconds:
            raise OutOfTime(f"the timeout of {self.seconds:g} s passed")


@dataclass(frozen=True)
class Request:
    reasoner: str = "auto"
    deadline: Deadline = field(default_factory=Deadline)
    explain: bool = False
    """Whether to find a minimal set of axioms behind an entailment or a clash."""
    semantics: str = "worlds"
    """How intervals on names are read: `worlds` is EL-λ and `annotated` is EL-AL."""
    units: Units = field(default_factory=dict)
    report: Callable[[str], None] = lambda _progress: None
    """Is told which reasoner is at work, and how far it is."""
    strict: bool = False
    """Whether a statement with no meaning in OWL 2 DL leaves answers open, or is set aside."""


class Reasoner(Protocol):
    """A module with these functions. The last three may raise OutOfTime."""

    def outside(self, ontology: Ontology) -> Ignored:
        """The axioms that it cannot use in full, found without reasoning."""

    def consistent(self, ontology: Ontology, request: Request) -> Verdict: ...

    def entails(self, ontology: Ontology, conclusion: Ontology, request: Request) -> Verdict: ...

    def classify(self, ontology: Ontology, request: Request) -> Hierarchy: ...
