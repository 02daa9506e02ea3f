"""The role hierarchy, with chains and with the joins that intervals bring."""

from collections import defaultdict
from collections.abc import Hashable, Iterable, Sequence
from itertools import pairwise

from palo_cli.reasoning.el.intervals import IntervalRules

Role = Hashable
Roles = frozenset[Role]
"""All the roles that hold between one pair of individuals."""


class RoleBox:
    """Add every axiom before asking anything: answers are cached."""

    def __init__(self) -> None:
        self.chains: list[tuple[Role, Role, Role]] = []
        self.joins: list[tuple[Role, Role, Role]] = []
        self._above: defaultdict[Role, list[Role]] = defaultdict(list)
        self._joins_with: defaultdict[Role, list[tuple[Role, Role]]] = defaultdict(list)
        self._closures: dict[Roles, Roles] = {}

    def include(self, chain: Sequence[Role], sup: Role) -> None:
        if len(chain) == 1:
            self._above[chain[0]].append(sup)
            return
        prefixes = [chain[0], *(object() for _ in chain[2:]), sup]
        for (prefix, longer), step in zip(pairwise(prefixes), chain[1:], strict=True):
            self.chains.append((prefix, step, longer))

    def add_intervals(self, rules: IntervalRules) -> None:
        for sub, sup in rules.inclusions:
            self.include([sub], sup)
        self.joins += rules.joins
        for left, right, whole in rules.joins:
            self._joins_with[left].append((right, whole))
            self._joins_with[right].append((left, whole))

    def closure(self, roles: Iterable[Role]) -> Roles:
        given = frozenset(roles)
        if given not in self._closures:
            found: set[Role] = set()
            pending = list(given)
            while pending:
                if (role := pending.pop()) not in found:
                    found.add(role)
                    pending += self._above.get(role, ())
                    joins = self._joins_with.get(role, ())
                    pending += (whole for other, whole in joins if other in found)
            self._closures[given] = frozenset(found)
        return self._closures[given]

    def leading_to(self, goals: Iterable[Role]) -> set[Role]:
        """The roles that can help to derive one of `goals`."""
        premises: defaultdict[Role, list[Role]] = defaultdict(list)
        for sub, sups in self._above.items():
            for sup in sups:
                premises[sup].append(sub)
        for first, second, result in (*self.chains, *self.joins):
            premises[result] += first, second
        found: set[Role] = set()
        pending = list(goals)
        while pending:
            if (role := pending.pop()) not in found:
                found.add(role)
                pending += premises.get(role, ())
        return found

    def joined_across_chains(self) -> bool:
        """Whether the results of different chains may together cover what none covers alone.

        Two ways to bracket one path could then each give a piece, and only links that are
        composed in one step are joined. In general this is undecidable.
        """
        results = {self.closure([result]) for _, _, result in self.chains}
        for _, _, whole in self.joins:
            partial = [roles for roles in results if whole not in roles]
            if len(partial) > 1 and whole in self.closure(frozenset().union(*partial)):
                return True
        return False
