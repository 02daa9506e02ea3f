"""Takes long chains and cycles of classes out of an ontology, and puts them into its hierarchy.

The reasoners keep all the subsumers of each class, which takes quadratic time on a chain.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import replace
from itertools import pairwise

from palo_cli.dl.requests import Hierarchy
from palo_cli.model.graphs import Edges, Node, edges_of, shortest_path, strong_components
from palo_cli.model.terms import Term
from palo_cli.model.vocabulary import OWL
from palo_cli.owl.normal_form import axioms as ax
from palo_cli.owl.normal_form.axioms import Axiom, Ontology
from palo_cli.owl.normal_form.expressions import NOTHING, THING, Expression, Property, Some
from palo_cli.owl.normal_form.locality import entities_of

_LONG = 200


class StatedHierarchy:
    """The subclass and equivalence axioms between names."""

    def __init__(self, ontology: Ontology):
        self._ontology = ontology
        self._links = {axiom: links for axiom in ontology.axioms if (links := _links(axiom))}
        self._parents = parents = edges_of(link for each in self._links.values() for link in each)
        self._groups = list(strong_components(parents, lambda name: parents.get(name, ())))
        self._twins: dict[Term, list[Term]] = {}
        """For a class that stays, those on a cycle with it that were taken out."""
        self._taken: list[tuple[Term, Term | None, Term]] = []
        """The links of chains, from the bottom up: each with its child, if any, and its parent."""

    def is_deep(self) -> bool:
        return _depth(self._parents, self._groups) > _LONG

    def path_for(self, goal: Axiom) -> tuple[Axiom, ...]:
        """The fewest of these axioms that lead from a subclass to its superclass, if any do."""
        if not (isinstance(goal, ax.SubClassOf) and (links := _links(goal))):
            return ()
        names = shortest_path(self._parents, *links[0])
        if goal.sub == goal.sup or not {THING, NOTHING}.isdisjoint(names):
            return ()
        stating = {link: axiom for axiom, links in self._links.items() for link in links}
        return tuple(stating[link] for link in pairwise(names))

    def shortened(self) -> Ontology:
        """Only classes that no other kind of axiom mentions are taken out."""
        axioms = {a: row for a, row in self._ontology.axioms.items() if a not in self._links}
        used = {THING, NOTHING}.union(*map(entities_of, axioms))
        leader: dict[Term, Term] = {}
        for group in self._groups:
            kept = [name for name in group if name in used] or group[:1]
            leader |= dict.fromkeys(group, kept[0])
            self._twins[kept[0]] = sorted(set(group) - set(kept))
            axioms |= {ax.EquivalentClasses(pair): () for pair in pairwise(kept)}
        above = {
            leader[group[0]]: {leader[at] for each in group for at in self._parents.get(each, ())}
            - {leader[group[0]]}
            for group in self._groups
        }
        below: defaultdict[Term, set[Term]] = defaultdict(set)
        for own in reversed(list(above)):
            if own not in used and len(above[own]) == 1 and len(below[own]) <= 1:
                child, parent = min(below[own], default=None), min(above.pop(own))
                self._taken.append((own, child, parent))
                if child:
                    above[child] = above[child] - {own} | {parent}
                    below[parent].add(child)
            else:
                for parent in above[own]:
                    below[parent].add(own)
        axioms |= {ax.SubClassOf(own, each): () for own in above for each in sorted(above[own])}
        gone = {name for name, _, _ in self._taken}.union(*self._twins.values())
        classes = tuple(name for name in self._ontology.classes if name not in gone)
        return replace(self._ontology, axioms=axioms, classes=classes)

    def restored(self, hierarchy: Hierarchy) -> Hierarchy:
        """The hierarchy of the whole ontology, from that of the shortened one."""
        if THING in hierarchy.unsatisfiable:
            return replace(hierarchy, unsatisfiable=tuple(sorted((THING, *self._ontology.classes))))
        parents, empty = dict(hierarchy.parents), set(hierarchy.unsatisfiable)
        equals = {name: group for group in hierarchy.equivalents for name in group}
        for name, child, parent in reversed(self._taken):
            upper = equals.get(parent, (parent,))
            if parent in empty or parent == NOTHING:
                empty.add(name)
            elif child and child in upper:
                equals[name] = upper
                parents[name] = ()
            else:
                parents[name] = upper
                lower = equals.get(child, (child,)) if child else ()
                for each in filter(parents.__contains__, lower):
                    parents[each] = (name, *(at for at in parents[each] if at not in upper))
        groups: defaultdict[Term, list[Term]] = defaultdict(list)
        for name in (THING, *parents):
            groups[equals.get(name, (name,))[0]] += name, *self._twins.get(name, ())
        whole: dict[Term, tuple[Term, ...]] = {}
        for name in parents:
            above = parents.get(equals.get(name, (name,))[0], ())
            direct = tuple(sorted(each for parent in above for each in groups.get(parent, ())))
            whole |= dict.fromkeys((name, *self._twins.get(name, ())), direct)
        whole |= dict.fromkeys(self._twins.get(THING, ()), ())
        empty.update(*(self._twins.get(name, ()) for name in (NOTHING, *empty)))
        return replace(
            hierarchy,
            parents=whole,
            equivalents=tuple(sorted(tuple(sorted(g)) for g in groups.values() if len(g) > 1)),
            unsatisfiable=tuple(sorted(empty)),
        )


def has_long_transitive_path(ontology: Ontology) -> bool:
    """The EL classifier would link every two classes or individuals on it. The tableau does not."""
    transitive = {OWL.sameAs} | {
        axiom.property
        for axiom in ontology.axioms
        if isinstance(axiom, ax.Characteristic) and axiom.kind == OWL.TransitiveProperty
    }
    steps = edges_of(
        ((start, on), (end, on)) for start, on, end in _steps(ontology.axioms) if on in transitive
    )
    return _depth(steps, strong_components(steps, lambda each: steps.get(each, ()))) > _LONG


def _steps(axioms: Iterable[Axiom]) -> Iterator[tuple[Expression, Property, Expression]]:
    for axiom in axioms:
        if isinstance(axiom, ax.SubClassOf) and isinstance(axiom.sup, Some):
            yield axiom.sub, axiom.sup.property, axiom.sup.filler
        elif isinstance(axiom, ax.PropertyAssertion):
            yield axiom.subject, axiom.property, axiom.value
        elif isinstance(axiom, ax.SameIndividual):
            for first, second in pairwise(axiom.members):
                yield from ((first, OWL.sameAs, second), (second, OWL.sameAs, first))


def _depth(edges: Edges[Node], groups: Iterable[list[Node]]) -> int:
    depth: dict[Node, int] = {}
    for group in groups:
        above = (depth.get(at, 0) for node in group for at in edges.get(node, ()))
        depth |= dict.fromkeys(group, len(group) + max(above, default=0))
    return max(depth.values(), default=0)


def _links(axiom: Axiom) -> list[tuple[Term, Term]]:
    match axiom:
        case ax.SubClassOf(str() as sub, str() as sup):
            return [(sub, sup)]
        case ax.EquivalentClasses((str() as first, str() as second)):
            return [(first, second), (second, first)]
    return []
