"""Derives the subsumers of every concept, a set at a time.

Each concept inherits the whole set of each of its parents, so most of the work is done by set
operations. Rules add parents: a conjunction, once both its parts are among the subsumers; and,
for an existential, the existentials that follow from the subsumers of its filler.
"""

from collections import defaultdict, deque
from collections.abc import Iterable, Iterator
from heapq import heappop, heappush
from typing import NamedTuple

from palo_cli.reasoning.el.normal_form import BOTTOM, TOP, NormalForm
from palo_cli.reasoning.el.roles import Role, Roles
from palo_cli.reasoning.owl.requests import Deadline


class _Link(NamedTuple):
    roles: Roles
    filler: int
    ranges: frozenset[int]
    """What else the successor is, because of the roles that lead to it."""


class Saturation:
    def __init__(self, form: NormalForm, deadline: Deadline):
        self.subsumers: list[set[int]] = []
        self.successors: dict[int, int] = {}
        """For each existential, the concept that stands for what it leads to."""
        self._form, self._deadline = form, deadline
        self._heirs: list[list[int]] = []
        self._news: dict[int, set[int]] = {}
        self._queue: list[tuple[int, int]] = []
        """Concepts with news, the most general first, so that their heirs get theirs in bulk."""
        self._links: dict[int, _Link] = {}
        self._existentials: dict[_Link, int] = {}
        self._narrowed: dict[tuple[int, frozenset[int]], int] = {}
        self._watchers: defaultdict[int, list[int]] = defaultdict(list)
        self._unread: deque[int] = deque()
        self._ranges: dict[Roles, frozenset[int]] = {}
        self._compositions: defaultdict[Roles, dict[Roles, Roles]] = defaultdict(dict)
        self._index_rules()
        self._start()
        self._run()
        while self._settle_individuals():
            self._run()

    def holds(self, sub: int, sup: int) -> bool:
        return sup in self.subsumers[sub] or BOTTOM in self.subsumers[sub]

    def is_consistent(self) -> bool:
        return not any(self.holds(each, BOTTOM) for each in (TOP, *self._form.individuals))

    def reached_from(self, roots: Iterable[int]) -> set[int]:
        """The concepts that have instances in the smallest model with instances of `roots`."""
        reached: set[int] = set()
        pending = [*roots, TOP, *self._form.individuals]
        while pending:
            new = self.subsumers[pending.pop()] - reached
            reached |= new
            pending += (self.successors[each] for each in self.successors.keys() & new)
        return reached

    def _index_rules(self) -> None:
        form = self._form
        self._partners: defaultdict[int, dict[int, list[int]]] = defaultdict(dict)
        for first, second, result in form.conjunctions:
            self._partners[first].setdefault(second, []).append(result)
            self._partners[second].setdefault(first, []).append(result)
        self._partner_sets = {part: set(others) for part, others in self._partners.items()}
        self._parts = set(self._partners)
        self._combining = self._parts | form.intervals.joinable
        self._derivable: defaultdict[int, list[tuple[Role, int]]] = defaultdict(list)
        for concept in sorted(form.derivable):
            role, filler = form.existentials[concept]
            self._derivable[filler].append((role, concept))
        useful = form.roles.leading_to(form.existentials[each][0] for each in form.derivable)
        self._chains = [chain for chain in form.roles.chains if chain[2] in useful]
        self._first_steps = {first for first, _, _ in self._chains}

    def _start(self) -> None:
        form = self._form
        self.subsumers = [{concept} for concept in range(len(form.concepts))]
        self._heirs = [[] for _ in self.subsumers]
        parents: list[list[int]] = [[] for _ in self.subsumers]
        for sub, sup in form.inclusions:
            parents[sub].append(sup)
        for concept in _parents_first(parents):
            self._deadline.check()
            self._inherit_stated(concept, parents[concept])
        for concept, (role, filler) in form.existentials.items():
            self._attach(concept, self._link(form.roles.closure([role]), filler, frozenset()))

    def _inherit_stated(self, concept: int, parents: list[int]) -> None:
        known, largest = self.subsumers[concept], set[int]()
        for parent in (*parents, TOP):
            if parent not in known:
                self._heirs[parent].append(concept)
                known |= self.subsumers[parent]
                largest = max(self.subsumers[parent], largest, key=len)
        # What combines within one parent is that parent's to find. Only a cycle has heirs yet.
        if self._heirs[concept]:
            self._announce(concept, known.copy())
        elif parts := self._combining & (known - largest):
            self._announce(concept, parts)

    def _run(self) -> None:
        while self._queue or self._unread:
            self._deadline.check()
            if self._unread:
                existential = self._unread.popleft()
                successor = self.successors[existential]
                self._watchers[successor].append(existential)
                old = self.subsumers[successor].difference(self._news.get(successor, ()))
                if old:
                    self._follow(existential, old)
            else:
                self._spread(heappop(self._queue)[1])

    def _spread(self, concept: int) -> None:
        news, subsumers = self._news.pop(concept), self.subsumers
        known, partners = subsumers[concept], self._partners
        if conjunctions := [
            result
            for part in self._parts & news
            for other in self._partner_sets[part] & known
            for result in partners[part][other]
            if result not in known
        ]:
            self._inherit(concept, conjunctions)
        if self._form.intervals.joinable:
            self._inherit(concept, self._form.intervals.covered(known, news))
        for heir in self._heirs[concept]:
            if gained := news - subsumers[heir]:
                subsumers[heir] |= gained
                self._announce(heir, gained)
        for existential in self._watchers.get(concept, ()):
            self._follow(existential, news)

    def _follow(self, existential: int, of_successor: set[int]) -> None:
        """Give an existential what follows from these subsumers of its successor."""
        roles, derivable = self._links[existential].roles, self._derivable
        parents = [
            concept
            for filler in derivable.keys() & of_successor
            for role, concept in derivable[filler]
            if role in roles
        ]
        if BOTTOM in of_successor:
            parents.append(BOTTOM)
        if not self._first_steps.isdisjoint(roles):
            for onward in map(self._links.__getitem__, self._links.keys() & of_successor):
                if composed := self._composed(roles, onward.roles):
                    parents.append(self._existential(composed, onward.filler, onward.ranges))
        if parents:
            self._inherit(existential, parents)

    def _inherit(self, concept: int, parents: Iterable[int]) -> None:
        subsumers = self.subsumers
        known = subsumers[concept]
        # The most specific parent goes first, as it makes the others redundant.
        new = [(len(subsumers[each]), each) for each in parents if each not in known]
        for _, parent in sorted(new, reverse=True):
            if parent not in known:
                self._heirs[parent].append(concept)
                gained = subsumers[parent] - known
                known |= gained
                self._announce(concept, gained)

    def _announce(self, concept: int, gained: set[int]) -> None:
        if concept in self._news:
            self._news[concept] |= gained
        else:
            self._news[concept] = gained
            heappush(self._queue, (len(self.subsumers[concept]), concept))

    def _composed(self, first: Roles, second: Roles) -> Roles:
        after = self._compositions[first]
        if second not in after:
            results = (c for a, b, c in self._chains if a in first and b in second)
            after[second] = self._form.roles.closure(results)
        return after[second]

    def _link(self, roles: Roles, filler: int, ranges: frozenset[int]) -> _Link:
        if roles not in self._ranges:
            self._ranges[roles] = self._form.range_of(roles)
        return _Link(roles, filler, ranges | self._ranges[roles])

    def _existential(self, roles: Roles, filler: int, ranges: frozenset[int]) -> int:
        key = _Link(roles, filler, ranges)
        if key not in self._existentials:
            concept = self._existentials[key] = self._new_concept([])
            self._attach(concept, self._link(*key))
        return self._existentials[key]

    def _attach(self, existential: int, link: _Link) -> None:
        self._links[existential] = link
        self._existentials.setdefault(link, existential)
        key = link.filler, link.ranges
        if link.ranges and key not in self._narrowed:
            self._narrowed[key] = self._new_concept([link.filler, *link.ranges])
        self.successors[existential] = self._narrowed.get(key, link.filler)
        self._unread.append(existential)

    def _new_concept(self, parents: list[int]) -> int:
        concept = len(self.subsumers)
        self.subsumers.append({concept})
        self._heirs.append([])
        self._announce(concept, {concept})
        self._inherit(concept, [*parents, TOP])
        return concept

    def _settle_individuals(self) -> bool:
        """Links to one individual, unlike those to a class, are known to share their end."""
        individuals = self._form.individuals
        name = {each: min(self.subsumers[each] & individuals) for each in individuals}
        for individual in individuals:
            self._deadline.check()
            shared: defaultdict[int, list[_Link]] = defaultdict(list)
            for existential in self._links.keys() & self.subsumers[individual]:
                if (link := self._links[existential]).filler in individuals:
                    shared[name[link.filler]].append(link)
            for other, links in shared.items():
                self._inherit(other, (each for link in links for each in link.ranges))
                if len(links) > 1 and self._form.roles.intervals.joinable:
                    roles = self._form.roles.closure(role for link in links for role in link.roles)
                    self._inherit(individual, [self._existential(roles, other, frozenset())])
        return bool(self._queue)


def _parents_first(parents: list[list[int]]) -> Iterator[int]:
    """Every concept, after its parents unless they form a cycle."""
    seen = [False] * len(parents)
    stack = list(reversed(range(len(parents))))
    while stack:
        concept = stack.pop()
        if concept < 0:
            yield ~concept
        elif not seen[concept]:
            seen[concept] = True
            stack.append(~concept)
            stack += parents[concept]
