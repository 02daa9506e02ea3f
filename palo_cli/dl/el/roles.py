"""The role hierarchy, with chains and with intervals that join."""

from collections import defaultdict
from collections.abc import Hashable, Iterable, Sequence
from itertools import pairwise

from palo_cli.dl.el.intervals import Intervals
from palo_cli.model.graphs import strong_components

Role = Hashable
Roles = frozenset[Role]
"""All the roles that hold between one pair of individuals."""


class RoleBox:
    """Add every axiom before asking anything: answers are cached."""

    def __init__(self) -> None:
        self.chains: list[tuple[Role, Role, Role]] = []
        self.intervals: Intervals[Role] = Intervals({}, {}, "")
        self._above: defaultdict[Role, list[Role]] = defaultdict(list)
        self.tested: set[Role] | None = None
        """The roles that some rule looks for, if not all. Closures pass over the others."""
        self._tested_above: dict[Role, Roles] = {}
        self._closures: dict[Roles, Roles] = {}

    def include(self, chain: Sequence[Role], sup: Role) -> None:
        if len(chain) == 1:
            self._above[chain[0]].append(sup)
            return
        prefixes = [chain[0], *(object() for _ in chain[2:]), sup]
        for (prefix, longer), step in zip(pairwise(prefixes), chain[1:], strict=True):
            self.chains.append((prefix, step, longer))

    def add_intervals(self, intervals: Intervals[Role]) -> None:
        self.intervals = intervals
        for outer, inner in intervals.containments():
            self.include([outer], inner)

    def closure(self, roles: Iterable[Role]) -> Roles:
        """These roles, and the tested ones that they imply."""
        given = frozenset(roles)
        if given not in self._closures:
            found, new = frozenset[Role](), given
            while new:
                found = _union([found, new, *map(self._tested_from, new)])
                new = frozenset(self.intervals.covered(found, found)) - found
            self._closures[given] = found
        return self._closures[given]

    def _tested_from(self, start: Role) -> Roles:
        known = self._tested_above

        def unknown(role: Role) -> list[Role]:
            return [sup for sup in self._above.get(role, ()) if sup not in known]

        for group in strong_components([start] * (start not in known), unknown):
            own = frozenset(group if self.tested is None else self.tested.intersection(group))
            above = (known[at] for role in group for at in self._above.get(role, ()) if at in known)
            known |= dict.fromkeys(group, _union([own, *above]))
        return known[start]

    def leading_to(self, goals: Iterable[Role]) -> set[Role]:
        """The roles that can help to derive one of `goals`."""
        premises: defaultdict[Role, list[Role]] = defaultdict(list)
        for sub, sups in self._above.items():
            for sup in sups:
                premises[sup].append(sub)
        for first, second, result in self.chains:
            premises[result] += first, second
        found: set[Role] = set()
        new = set(goals)
        while new:
            found |= new
            helpers = (each for at in new for each in (premises[at], self.intervals.relatives(at)))
            new = set().union(*helpers) - found
        return found

    def composite(self) -> Roles:
        """The roles that a chain can help to imply."""
        results = self.closure(result for _, _, result in self.chains)
        while more := {each for at in results for each in self.intervals.relatives(at)} - results:
            results = self.closure(results | more)
        return results

    def joined_across_chains(self, *, has_cycles: bool) -> bool:
        """Whether the results of different chains may together cover what none covers alone.

        Two ways to bracket one path could then each give a piece, and only what is composed
        in one step is joined. Chains with conjunctions of roles are undecidable in general.
        A path through a nominal may return to where it was, and so join any other link.
        """
        if has_cycles and not self.intervals.joinable.isdisjoint(self.composite()):
            return True
        results = {self.closure([result]) for _, _, result in self.chains}
        return any(
            whole in self.closure(role for roles in results if whole not in roles for role in roles)
            for whole in self.intervals.joinable
        )


def _union(sets: list[Roles]) -> Roles:
    """It is the largest set itself where that holds the others, so a long chain shares one."""
    largest = max(sets, key=len)
    more = [each for each in sets if each is not largest and not each <= largest]
    return largest.union(*more) if more else largest
