"""Derives the subsumers of every concept, a set at a time.

Each concept inherits the whole set of each of its parents, so most of the work is done by set
operations. Rules add parents: a conjunction, once both its parts are among the subsumers; an
interval, once others cover it; and, for an existential, those that follow from its successor.
A loop, which is `Self`, makes a concept its own successor.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Set
from contextlib import contextmanager
from heapq import heappop, heappush
from typing import Any

from palo_cli.dl.el.links import Link, LinkRules
from palo_cli.dl.el.normal_form import BOTTOM, TOP, NormalForm
from palo_cli.dl.el.roles import Role, Roles
from palo_cli.dl.requests import Request

_REPORT_EVERY = 256


class Saturation:
    def __init__(self, form: NormalForm, request: Request):
        self.subsumers = [{concept} for concept in range(len(form.concepts))]
        self._form, self._deadline, self._rules = form, request.deadline, LinkRules(form)
        self._heirs: list[list[int]] = [[] for _ in self.subsumers]
        self._waiting: dict[int, list[int]] = {at: [] for at in range(len(self.subsumers))}
        """The concepts not yet begun, with their stated parents."""
        self._news: dict[int, set[int]] = {}
        """The subsumers to which no rule has been applied yet."""
        self._queue: list[tuple[int, int]] = []
        self._links: dict[int, Link] = {}
        self._existentials: dict[Link, int] = {}
        self._successors: dict[int, int] = {}
        self._narrowed: dict[tuple[int, frozenset[int]], int] = {}
        """For a filler and some ranges, the concept below them all."""
        self._watchers: defaultdict[int, list[int]] = defaultdict(list)
        self._unwatched: list[int] = []
        self._loops = {concept: frozenset([role]) for concept, role in form.loops.items()}
        self._joined_loops: dict[Roles, int] = {}
        self._gains: defaultdict[int, set[int]] | None = None
        """The subsumers that will be taken back."""
        self._index()
        # Finishing the general concepts first lets the others inherit their sets in one piece.
        order = self._dependencies_first(list(self._waiting))
        for number, concept in enumerate(order):
            if not number % _REPORT_EVERY:
                request.report(f"the EL classifier, at concept {number:,} of {len(order):,}")
            self._begin(concept)
            self._run()

    @contextmanager
    def _tentatively(self) -> Iterator[None]:
        """Takes back all that is derived within the block."""
        tables: tuple[dict[Any, Any], ...] = (
            *(self._links, self._existentials, self._successors, self._narrowed),
            *(self._loops, self._joined_loops),
        )
        sizes, first_new = list(map(len, tables)), len(self.subsumers)
        gains = self._gains = defaultdict(set)
        yield
        self._gains = None
        for concept in range(first_new, len(self.subsumers)):
            gains[concept] = self.subsumers[concept].copy()
            if watchers := self._watchers.get(self._successors.get(concept, -1)):
                watchers.pop()
        for parent in set().union(*gains.values()):
            heirs = self._heirs[parent]
            while heirs and parent in gains.get(heirs[-1], ()):
                heirs.pop()
        for concept, gained in gains.items():
            self.subsumers[concept] -= gained
        del self.subsumers[first_new:], self._heirs[first_new:]
        for table, size in zip(tables, sizes, strict=True):
            while len(table) > size:
                table.popitem()

    def _index(self) -> None:
        form = self._form
        for sub, sup in form.inclusions:
            self._waiting[sub].append(sup)
        self._partners: defaultdict[int, dict[int, list[int]]] = defaultdict(dict)
        for first, second, result in form.conjunctions:
            self._partners[first].setdefault(second, []).append(result)
            self._partners[second].setdefault(first, []).append(result)
        self._combining = (
            self._partners.keys() | form.intervals.joinable | form.values.stated.keys()
        )
        self._derivable: defaultdict[int, list[tuple[Role, int]]] = defaultdict(list)
        for concept, (role, filler) in form.existentials.items():
            self._attach(concept, Link(form.roles.closure([role]), filler))
            if concept in form.derivable:
                self._derivable[filler].append((role, concept))

    def _dependencies_first(self, roots: list[int]) -> list[int]:
        """The waiting concepts that `roots` need, each after its own needs unless in a cycle."""
        order, seen, stack = [], set(), roots[::-1]
        while stack:
            concept = stack.pop()
            if concept < 0:
                order.append(~concept)
            elif concept in self._waiting and concept not in seen:
                seen.add(concept)
                stack += ~concept, *self._waiting[concept], self._successors.get(concept, TOP)
        return order

    def _begin(self, root: int) -> None:
        subsumers, heirs = self.subsumers, self._heirs
        for concept in self._dependencies_first([root]):
            known, largest = subsumers[concept], set[int]()
            for parent in (*self._waiting.pop(concept), TOP):
                if parent not in known:
                    heirs[parent].append(concept)
                    known |= subsumers[parent]
                    if len(subsumers[parent]) > len(largest):
                        largest = subsumers[parent]
            # Only a cycle has heirs yet. What combines within one parent is for it to find.
            news = known.copy() if heirs[concept] else known - largest
            if news := news if heirs[concept] or self._loops else self._combining & news:
                self._announce(concept, news)
            if concept in self._links:
                self._unwatched.append(concept)

    def _run(self) -> None:
        while self._queue or self._unwatched:
            self._deadline.check()
            if self._unwatched:
                existential = self._unwatched.pop()
                successor = self._successors[existential]
                self._watchers[successor].append(existential)
                self._follow(existential, self.subsumers[successor])
            else:
                self._spread(heappop(self._queue)[1])

    def _spread(self, concept: int) -> None:
        news, subsumers = self._news.pop(concept), self.subsumers
        known, partners = subsumers[concept], self._partners
        combined = [
            result
            for part in partners.keys() & news
            for other in partners[part].keys() & known
            for result in partners[part][other]
            if result not in known
        ]
        if self._form.intervals.joinable:
            combined += self._form.intervals.covered(known, news)
        if (values := self._form.values).stated and values.stated.keys() & news:
            combined += [BOTTOM if each is None else each for each in values.following(known)]
        if self._loops:
            combined += self._through_loops(known, news)
        if combined:
            self._inherit(concept, combined)
        for heir in self._heirs[concept]:
            if gained := news - subsumers[heir]:
                subsumers[heir] |= gained
                self._announce(heir, gained)
        for existential in self._watchers.get(concept, ()):
            self._follow(existential, news)

    def _follow(self, existential: int, of_successor: set[int]) -> None:
        """Give an existential what follows from these subsumers of its successor."""
        roles, derivable, links = self._links[existential].roles, self._derivable, self._links
        parents = [
            concept
            for filler in derivable.keys() & of_successor
            for role, concept in derivable[filler]
            if role in roles
        ]
        if BOTTOM in of_successor:
            parents.append(BOTTOM)
        if self._rules.can_start_chain(roles):
            for onward in links.keys() & of_successor:
                second, filler, ranges = links[onward]
                composed = self._rules.composed(roles, second)
                if composed == second:
                    parents.append(onward)
                elif composed:
                    parents.append(self._existential(Link(composed, filler, ranges)))
            if self._loops.keys() & of_successor:
                looping = self._looping(self.subsumers[self._successors[existential]])
                parents += self._widened(existential, self._rules.composed(roles, looping))
        if parents:
            self._inherit(existential, parents)

    def _through_loops(self, known: Set[int], news: Set[int]) -> list[int]:
        if not (roles := self._looping(known)):
            return []
        parents: list[int] = []
        if self._loops.keys() & news:
            news = known
            parents += self._rules.ranges_of(roles)
            parents += (concept for concept, role in self._form.loops.items() if role in roles)
        for filler in self._derivable.keys() & news:
            parents += (concept for role, concept in self._derivable[filler] if role in roles)
        if self._rules.can_start_chain(roles):
            for each in self._links.keys() & news:
                parents += self._widened(each, self._rules.composed(roles, self._links[each].roles))
        return parents

    def _looping(self, known: Set[int]) -> Roles:
        loops = map(self._loops.__getitem__, self._loops.keys() & known)
        return self._rules.looping(frozenset().union(*loops))

    def _widened(self, existential: int, more: Roles) -> list[int]:
        link = self._links[existential]
        return [] if more <= link.roles else [self._existential(self._rules.widened(link, more))]

    def _inherit(self, concept: int, parents: Iterable[int]) -> None:
        subsumers = self.subsumers
        known = subsumers[concept]
        new = [parent for parent in parents if parent not in known]
        for parent in self._waiting.keys() & new:
            self._begin(parent)
        # The most specific parent goes first, as it makes the others redundant.
        new.sort(key=lambda parent: len(subsumers[parent]), reverse=True)
        for parent in new:
            if parent not in known:
                self._heirs[parent].append(concept)
                gained = subsumers[parent] - known
                known |= gained
                self._announce(concept, gained)

    def _announce(self, concept: int, gained: set[int]) -> None:
        if self._gains is not None:
            self._gains[concept] |= gained
        if concept in self._news:
            self._news[concept] |= gained
        else:
            self._news[concept] = gained
            heappush(self._queue, (len(self.subsumers[concept]), concept))

    def _existential(self, link: Link) -> int:
        if link not in self._existentials:
            concept = self._existentials[link] = self._new_concept([])
            self._attach(concept, link)
        return self._existentials[link]

    def _loop(self, roles: Roles) -> int:
        if roles not in self._joined_loops:
            concept = self._joined_loops[roles] = self._new_concept([])
            self._loops[concept] = roles
        return self._joined_loops[roles]

    def _attach(self, existential: int, link: Link) -> None:
        link = self._links[existential] = self._rules.with_ranges(link)
        self._existentials.setdefault(link, existential)
        key = link.filler, link.ranges
        if link.ranges and key not in self._narrowed:
            self._narrowed[key] = self._new_concept([link.filler, *link.ranges])
        self._successors[existential] = self._narrowed.get(key, link.filler)

    def _new_concept(self, parents: list[int]) -> int:
        concept = len(self.subsumers)
        self.subsumers.append({concept})
        self._heirs.append([])
        self._waiting[concept] = parents
        return concept
