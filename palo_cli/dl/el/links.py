"""Links to successors, and the roles that chains and loops add to them."""

from collections import defaultdict
from typing import NamedTuple

from palo_cli.dl.el.normal_form import NormalForm
from palo_cli.dl.el.roles import Roles


class Link(NamedTuple):
    roles: Roles
    filler: int
    ranges: frozenset[int] = frozenset()
    """What else the successor is, because of the roles that lead to it."""


class LinkRules:
    def __init__(self, form: NormalForm):
        self._form = form
        goals = [*(form.existentials[each][0] for each in form.derivable), *form.loops.values()]
        useful = form.roles.leading_to(goals)
        self._chains = [chain for chain in form.roles.chains if chain[2] in useful]
        self._first_steps = {first for first, _, _ in self._chains}
        self._composed: defaultdict[Roles, dict[Roles, Roles]] = defaultdict(dict)
        self._ranges: dict[Roles, frozenset[int]] = {}

    def ranges_of(self, roles: Roles) -> frozenset[int]:
        if roles not in self._ranges:
            self._ranges[roles] = self._form.range_of(roles)
        return self._ranges[roles]

    def with_ranges(self, link: Link) -> Link:
        more = self.ranges_of(link.roles)
        return link._replace(ranges=link.ranges | more) if more else link

    def can_start_chain(self, roles: Roles) -> bool:
        return not self._first_steps.isdisjoint(roles)

    def is_in_chain(self, roles: Roles) -> bool:
        return any(first in roles or second in roles for first, second, _ in self._chains)

    def composed(self, first: Roles, second: Roles) -> Roles:
        """The roles between the ends of two steps, as far as anything can follow from them."""
        after = self._composed[first]
        if second not in after:
            results = (c for a, b, c in self._chains if a in first and b in second)
            after[second] = self._form.roles.closure(results)
        return after[second]

    def looping(self, roles: Roles) -> Roles:
        """All that link an individual to itself, if these do."""
        roles = self._form.roles.closure(roles)
        while not (more := self.composed(roles, roles)) <= roles:
            roles = self._form.roles.closure(roles | more)
        return roles

    def widened(self, link: Link, more: Roles) -> Link:
        """The link with more roles between the same two individuals."""
        return link._replace(roles=self._form.roles.closure(link.roles | more))
