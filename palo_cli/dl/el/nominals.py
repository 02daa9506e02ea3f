"""The rules that hold only for concepts that have an instance: nominals, keys, the top property.

If A is below `{a}` and has an instance, then a is an A. Individuals always exist, and so do their
successors. A class may be empty, so what follows from its having an instance is derived while it
is asked about, and then taken back. The idea is from "Practical Reasoning with Nominals in the
EL Family of Description Logics" by Kazakov, Krötzsch and Simančík.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Set
from contextlib import contextmanager
from functools import cached_property

from palo_cli.dl.el.links import Link
from palo_cli.dl.el.normal_form import BOTTOM, TOP, NormalForm
from palo_cli.dl.el.roles import Roles
from palo_cli.dl.el.saturation import Saturation
from palo_cli.dl.requests import Request


class NominalSaturation(Saturation):
    def __init__(self, form: NormalForm, request: Request):
        super().__init__(form, request)
        self._is_top_chained = bool(form.universal) and self._rules.is_in_chain(form.universal)
        self._witnessed: defaultdict[int, list[int]] = defaultdict(list)
        """For a filler, the existentials that hold of everything once it has an instance."""
        for concept in form.derivable if form.universal else ():
            if form.existentials[concept][0] in form.universal:
                self._witnessed[form.existentials[concept][1]].append(concept)
        self._certain: set[int] = set()
        """The concepts that have an instance in every model."""
        self._certain = self._settle([TOP, *form.individuals])
        self.is_consistent = not any(BOTTOM in self.subsumers[each] for each in self._certain)

    @contextmanager
    def supposing(self, concept: int) -> Iterator[Set[int]]:
        """All the subsumers of a concept. Within the block, it is taken to have an instance."""
        if concept not in self._conditional or BOTTOM in self.subsumers[concept]:
            yield self.subsumers[concept]
            return
        with self._tentatively():
            is_empty = any(BOTTOM in self.subsumers[each] for each in self._settle([concept]))
            yield {BOTTOM} if is_empty else self.subsumers[concept]

    def reached_from(self, roots: Iterable[int], without: Set[int] = frozenset()) -> set[int]:
        """The concepts that have instances if `roots` do. It does not go through `without`."""
        reached: set[int] = set()
        pending = list(roots)
        while pending:
            new = self.subsumers[pending.pop()] - reached - without
            reached |= new
            pending += (self._successors[each] for each in self._successors.keys() & new)
        return reached

    @cached_property
    def _conditional(self) -> set[int]:
        """The concepts from whose having an instance something more follows."""
        if self._is_top_chained:
            return set(range(len(self.subsumers)))
        individuals, subsumers = self._form.individuals, self.subsumers
        below = self._depending_on(individuals) - self._certain
        causes = [at for at in below if not individuals.isdisjoint(subsumers[at])]
        return self._depending_on([*causes, *(self._witnessed.keys() - self._certain)])

    def _depending_on(self, concepts: Iterable[int]) -> set[int]:
        found, pending = set[int](), list(concepts)
        while pending:
            if (concept := pending.pop()) not in found:
                found.add(concept)
                pending += *self._heirs[concept], *self._watchers.get(concept, ())
        return found

    def _settle(self, roots: list[int]) -> set[int]:
        """Applies the rules until nothing changes. Returns the concepts that it looked at."""
        form, subsumers = self._form, self.subsumers
        while True:
            changed = self._certain.intersection(self._gains or ())
            reached = self.reached_from([*roots, *changed], self._certain) | changed
            for concept in reached if form.individuals else ():
                for individual in subsumers[concept] & form.individuals:
                    self._inherit(individual, [concept])
            if form.universal:
                self._link_everything(roots, reached)
            if form.keys and not form.named.isdisjoint(reached):
                self._apply_keys()
            if form.roles.intervals.joinable and form.individuals:
                self._join_links(range(len(subsumers)) if self._gains is None else reached)
            if not (self._queue or self._unwatched):
                return reached
            self._run()

    def _link_everything(self, roots: list[int], reached: Set[int]) -> None:
        universal = self._form.universal
        parents = [each for at in self._witnessed.keys() & reached for each in self._witnessed[at]]
        if self._is_top_chained:
            links = [Link(universal, root) for root in roots]
            links += (self._links[e]._replace(roles=universal) for e in reached & set(self._links))
            parents += map(self._existential, links)
        self._inherit(TOP, parents)

    def _apply_keys(self) -> None:
        subsumers = self.subsumers
        for owner, properties in self._form.keys:
            groups = {frozenset(each for each in self._form.named if owner in subsumers[each])}
            for having_a_value in properties:
                self._deadline.check()
                sharing: defaultdict[tuple[frozenset[int], int], set[int]] = defaultdict(set)
                for group in groups:
                    for individual in group:
                        for value in subsumers[individual] & having_a_value:
                            sharing[group, value].add(individual)
                groups = {frozenset(group) for group in sharing.values() if len(group) > 1}
            for group in filter(None, groups):
                self._inherit(min(group), group)

    def _join_links(self, concepts: Iterable[int]) -> None:
        """Links to one individual, unlike those to a class, are known to share their end."""
        individuals, subsumers = self._form.individuals, self.subsumers
        for concept in concepts:
            self._deadline.check()
            known = subsumers[concept]
            shared: defaultdict[int, set[Roles]] = defaultdict(set)
            for existential in self._links.keys() & known:
                for end in subsumers[self._successors[existential]] & individuals:
                    shared[end].add(self._links[existential].roles)
            for end, several in shared.items():
                joined = self._form.roles.closure(frozenset().union(*several))
                if end in known:
                    self._inherit(concept, [self._loop(joined)])
                elif joined not in several:
                    self._inherit(concept, [self._existential(Link(joined, end))])
