"""What passes along the edges of saturation: domains, ranges and the gifts of each `only`."""

from collections import defaultdict
from collections.abc import Mapping
from typing import NamedTuple

from palo_cli.dl.tableau.concepts import BOTTOM, Concept
from palo_cli.dl.tableau.knowledge import Knowledge
from palo_cli.dl.tableau.roles import Role

Gifts = dict[Concept, list[Concept]]
"""For each `only`, what it gives to the other end of an edge."""


class Link(NamedTuple):
    """All the roles of an edge, and what follows from them."""

    roles: frozenset[Role]
    inverses: frozenset[Role]
    forward: Gifts
    backward: Gifts
    domain: list[Concept]
    range: list[Concept]
    is_data: bool


class Links:
    def __init__(self, knowledge: Knowledge):
        self._knowledge = knowledge
        self._links: dict[frozenset[Role], Link] = {}
        self._gifts: dict[frozenset[Role], Gifts] = {}
        self._gifts_by_role: defaultdict[Role, list[Gifts]] = defaultdict(list)
        self._gifts_of_role: defaultdict[Role, Gifts] = defaultdict(dict)

    def add_gifts(self, giver: Concept, carried: Mapping[Role, list[Concept]]) -> None:
        for role, given in carried.items():
            for gifts in (self._gifts_of_role[role], *self._gifts_by_role[role]):
                gifts[giver] = gifts.get(giver, []) + given

    def of(self, roles: frozenset[Role]) -> Link:
        if roles not in self._links:
            inverses = frozenset(role ^ 1 for role in roles)
            domains, hierarchy = self._knowledge.terminology.domains, self._knowledge.roles
            here, there = (
                [c for r in each for c in domains.get(r, ())] for each in (roles, inverses)
            )
            if any(not roles.isdisjoint(hierarchy.disjoint.get(role, ())) for role in roles):
                here.append(BOTTOM)
            gifts = self._gifts_along(roles), self._gifts_along(inverses)
            is_data = not roles.isdisjoint(hierarchy.data)
            self._links[roles] = Link(roles, inverses, *gifts, here, there, is_data)
        return self._links[roles]

    def _gifts_along(self, roles: frozenset[Role]) -> Gifts:
        """`add_gifts` keeps the result up to date."""
        if roles not in self._gifts:
            gifts = self._gifts[roles] = {}
            for role in roles:
                self._gifts_by_role[role].append(gifts)
                for giver, given in self._gifts_of_role[role].items():
                    gifts[giver] = gifts.get(giver, []) + given
        return self._gifts[roles]
