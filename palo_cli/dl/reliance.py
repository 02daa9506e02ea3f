"""Tells, without reasoning, that an axiom is of no use to a proof once another is taken away."""

from collections.abc import Iterator, Sequence, Set
from dataclasses import dataclass

from palo_cli.model.graphs import Edges, edges_of
from palo_cli.model.terms import Term, is_blank, is_literal
from palo_cli.model.vocabulary import OWL
from palo_cli.owl.normal_form import axioms as ax
from palo_cli.owl.normal_form import expressions as ex
from palo_cli.owl.normal_form.axioms import Axiom, expressions_of
from palo_cli.owl.normal_form.locality import entities_of, is_local

_MOST_NAMES = 16
"""A wider axiom is not tested once for each of its names."""
_BUILT_IN = (ex.THING, ex.NOTHING, OWL.topObjectProperty, OWL.bottomObjectProperty)
_Pairs = Iterator[tuple[Axiom, Axiom]]


@dataclass(frozen=True)
class Reliance:
    goals: Sequence[Axiom]
    is_consistent: bool
    """If not, and there are no goals, the proof is of a contradiction."""
    fixed: Sequence[Axiom] = ()
    """The axioms that are never taken away."""

    def among(self, axioms: list[Axiom], needed: Set[Axiom]) -> Edges[Axiom]:
        """Each axiom with those it relies on. No proof from the axioms can spare `needed`."""
        everything = [*axioms, *self.goals, *self.fixed]
        parts = list(ex.subexpressions(e for each in everything for e in expressions_of(each)))
        if any(isinstance(part, ex.Comparison) for part in parts):
            return {}  # A comparison makes its properties functional everywhere.
        pairs = list(self._through_names(axioms))
        if not any(map(_names_individual, parts)) and not any(map(_reaches_all, everything)):
            pairs += _through_individuals(axioms, self._roots(axioms, needed))
        return edges_of(pairs)

    def _through_names(self, axioms: list[Axiom]) -> _Pairs:
        """Without the one axiom that fills a name, it can be empty, or be what defines it."""
        taken = set(_BUILT_IN).union(*map(entities_of, (*self.goals, *self.fixed)))
        names = {axiom: entities_of(axiom) for axiom in axioms}
        users = edges_of((name, axiom) for axiom in axioms for name in sorted(names[axiom] - taken))
        for name, using in users.items():
            filling = [
                axiom
                for axiom in using
                if len(names[axiom]) > _MOST_NAMES or not is_local(axiom, names[axiom] - {name})
            ]
            if len(filling) == 1:
                yield from ((axiom, filling[0]) for axiom in using if axiom != filling[0])
            if len(using) == 2:
                yield from ((a, b) for a, b in (using, using[::-1]) if _defines(a, name))

    def _roots(self, axioms: list[Axiom], needed: Set[Axiom]) -> set[Term]:
        """Individuals such that only the assertions connected to them count. None, if in doubt."""
        if not self.is_consistent:
            clashing = (_individuals(a) for a in axioms if a in needed and not self.goals)
            return next(filter(None, clashing), set())
        named = set().union(*map(_individuals, self.goals))
        if any(map(is_blank, named)) or not all(map(_individuals, self.goals)):
            return set()
        match self.goals:
            case [ax.PropertyAssertion(first, _, _) | ax.SameIndividual((first, _))]:
                return {first}  # The other is connected to it, or this would not follow.
        return named


def _through_individuals(axioms: list[Axiom], roots: set[Term]) -> _Pairs:
    """The assertions about an individual rely on its only link towards the roots."""
    ends = {axiom: _individuals(axiom) for axiom in axioms}
    about = edges_of((name, axiom) for axiom in axioms for name in sorted(ends[axiom]))
    links = {name: {each for each in about[name] if len(ends[each]) > 1} for name in about}
    leaves = list(about) if roots else []
    while leaves:
        name = leaves.pop()
        if name not in roots and len(links[name]) == 1:
            link = links[name].pop()
            yield from ((axiom, link) for axiom in about[name] if axiom != link)
            ends[link].remove(name)
            if len(ends[link]) == 1:
                leaves += ends[link]
                links[leaves[-1]].remove(link)


def _individuals(axiom: Axiom) -> set[Term]:
    match axiom:
        case ax.ClassAssertion(name, _):
            return {name}
        case ax.PropertyAssertion(name, _, value) | ax.NegativeAssertion(name, _, value):
            return {name} if is_literal(value) else {name, value}
        case ax.SameIndividual(members) | ax.DifferentIndividuals(members):
            return set(members)
    return set()


def _names_individual(part: ex.Expression) -> bool:
    if isinstance(part, ex.HasValue):
        return not is_literal(part.value)
    return isinstance(part, ex.OneOf) and not all(map(is_literal, part.members))


def _reaches_all(axiom: Axiom) -> bool:
    """Whether it can relate individuals that no assertions connect."""
    return isinstance(axiom, ax.HasKey | ax.Rule) or OWL.topObjectProperty in entities_of(axiom)


def _defines(axiom: Axiom, name: Term) -> bool:
    match axiom:
        case ax.EquivalentClasses((first, second)) if name in (first, second):
            return name not in entities_of(
                ax.SubClassOf(second if first == name else first, ex.THING)
            )
        case ax.EquivalentProperties((str(first), str(second))) | ax.InverseProperties(
            str(first), str(second)
        ):
            return first != second
    return False
