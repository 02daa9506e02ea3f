"""Concepts in normal form, numbered so that `concept ^ 1` is the negation.

Equal concepts get one number, so a clash is seen as soon as both numbers are in a label.
"""

from collections.abc import Hashable, Iterable
from typing import Any, NamedTuple

from palo_cli.dl.tableau.roles import Role, Roles
from palo_cli.model.terms import Term

Concept = int

TOP, BOTTOM = 0, 1
ATOM, NOT_ATOM, AND, OR, AT_LEAST, AT_MOST, ONLY = range(7)

_WIDEST_FLATTENED = 64
"""Flattening every conjunction would take quadratic time on a deep nest of them."""


class Form(NamedTuple):
    kind: int
    members: tuple[Concept, ...] = ()
    role: Role = -1
    filler: Concept = TOP
    number: int = 0
    meaning: Any = None
    """What an atom stands for: the term of a class, a Nominal, a test of a value and so on."""


class Nominal(NamedTuple):
    individual: Term


class Loop(NamedTuple):
    """Holds just of the nodes that have an edge to themselves."""

    role: Role


class Concepts:
    def __init__(self, roles: Roles) -> None:
        self.roles = roles
        self.loops: dict[Role, Concept] = {}
        self.forms = [Form(AND), Form(OR)]
        self.clauses_with: list[list[Concept]] = [[], []]
        """For each concept, the disjunctions that have it as a member."""
        self.restricted: set[Role] = set()
        """The roles that some concept speaks of."""
        self.interpreted: set[Concept] = set()
        """The atoms whose truth depends on values, and so cannot be read off a label."""
        self.nominals: dict[Term, None] = {}
        """The individuals that class expressions name."""
        self.shared: set[Concept] = set()
        """The atoms of the roots that nodes of other trees may link to."""
        self.largest_number = 0
        self._member_sets: dict[Concept, frozenset[Concept]] = {}
        self._numbers: dict[Hashable, Concept] = {}

    def atom(self, meaning: Hashable) -> Concept:
        key = (type(meaning), meaning)
        if key not in self._numbers:
            self._enter(key, Form(ATOM, meaning=meaning), Form(NOT_ATOM, meaning=meaning))
        return self._numbers[key]

    def nominal(self, individual: Term) -> Concept:
        self.nominals[individual] = None
        self.shared.add(atom := self.atom(Nominal(individual)))
        return atom

    def new_root(self) -> Concept:
        """Marks a node that became a root because a nominal counts it."""
        self.shared.add(atom := self.atom(("new root",)))
        return atom

    def loop(self, role: Role) -> Concept:
        self.loops[role] = self.loops[role ^ 1] = self.atom(Loop(role & ~1))
        return self.loops[role]

    def restrict(self, role: Role) -> None:
        if role not in self.restricted:
            self.restricted.update(self.roles.steps(role))

    def test(self, meaning: Hashable) -> Concept:
        self.interpreted.add(atom := self.atom(meaning))
        return atom

    def all_of(self, members: Iterable[Concept]) -> Concept:
        flat: set[Concept] = set()
        for member in members:
            form = self.forms[member]
            if form.kind == AND and len(form.members) <= _WIDEST_FLATTENED:
                flat.update(form.members)
            else:
                flat.add(member)
        if BOTTOM in flat or any(member ^ 1 in flat for member in flat):
            return BOTTOM
        if len(flat) <= 1:
            return flat.pop() if flat else TOP
        key = tuple(sorted(flat))
        if key not in self._numbers:
            negated = tuple(member ^ 1 for member in key)
            clause = self._enter(key, Form(AND, key), Form(OR, negated)) ^ 1
            for member in negated:
                self.clauses_with[member].append(clause)
        return self._numbers[key]

    def any_of(self, members: Iterable[Concept]) -> Concept:
        return self.all_of(member ^ 1 for member in members) ^ 1

    def has_member_in(self, clause: Concept, label: set[Concept]) -> bool:
        """It takes time by the smaller of the two, as a union may have thousands of members."""
        if clause not in self._member_sets:
            self._member_sets[clause] = frozenset(self.forms[clause].members)
        return not label.isdisjoint(self._member_sets[clause])

    def at_least(self, number: int, role: Role, filler: Concept = TOP) -> Concept:
        if number == 0 or filler == BOTTOM:
            return TOP if number == 0 else BOTTOM
        key = (None, number, role, filler)
        if key not in self._numbers:
            self.restrict(role)
            self.largest_number = max(self.largest_number, number)
            negation = (
                Form(ONLY, (), role, filler ^ 1)
                if number == 1
                else Form(AT_MOST, (), role, filler, number - 1)
            )
            self._enter(key, Form(AT_LEAST, (), role, filler, number), negation)
        return self._numbers[key]

    def at_most(self, number: int, role: Role, filler: Concept = TOP) -> Concept:
        return self.at_least(number + 1, role, filler) ^ 1

    def some(self, role: Role, filler: Concept = TOP) -> Concept:
        return self.at_least(1, role, filler)

    def only(self, role: Role, filler: Concept) -> Concept:
        return self.at_most(0, role, filler ^ 1)

    def _enter(self, key: Hashable, form: Form, negation: Form) -> Concept:
        concept = self._numbers[key] = len(self.forms)
        self.forms += (form, negation)
        self.clauses_with += ([], [])
        return concept
