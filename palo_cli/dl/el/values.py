"""Data properties. A value has no successors, so all about it is decided at its owner.

The datatypes of OWL 2 EL lie on a few lines, from general to special. Two on one line share
infinitely many values, and two on different lines share none, so no case has to be split.
"""

from collections import defaultdict
from collections.abc import Hashable, Iterable, Iterator, Set
from typing import NamedTuple

from palo_cli.dl.el.roles import Role, RoleBox, Roles
from palo_cli.dl.tableau.datatypes import datatype_tests, literal_test
from palo_cli.dl.tableau.domains import domain_of
from palo_cli.dl.tableau.values import Value
from palo_cli.model.terms import Term, local_name, split_literal
from palo_cli.model.vocabulary import OWL, RDF, RDFS, XSD
from palo_cli.owl.normal_form import expressions as ex
from palo_cli.owl.normal_form.expressions import Expression

_STRINGS = ("string", "normalizedString", "token", "NMTOKEN", "Name", "NCName")
_LINES = (
    (OWL.real, OWL.rational, XSD.decimal, XSD.integer, XSD.nonNegativeInteger),
    (RDF.PlainLiteral, *(XSD[name] for name in _STRINGS)),
    (XSD.dateTime, XSD.dateTimeStamp),
    *((name,) for name in (RDF.XMLLiteral, XSD.hexBinary, XSD.base64Binary, XSD.anyURI)),
)
_WITHIN = {name: frozenset(line[: at + 1]) for line in _LINES for at, name in enumerate(line)}
"""Each datatype with those that include it."""
MARK = "_:any value"
"""Starts the name of a datatype that stands for one value of which nothing is known."""

Traits = frozenset[Hashable]
"""What is known of a value: its datatypes, its marks, and perhaps which `Value` it is."""


class _Held(NamedTuple):
    roles: Roles
    traits: Traits


class Values:
    def __init__(self, roles: RoleBox):
        self.definitions: dict[Term, Expression] = {}
        self.functional: set[Role] = set()
        self.ranges: defaultdict[Role, Traits] = defaultdict(frozenset)
        self.stated: dict[int, tuple[Role, Traits]] = {}
        """The concepts that give their instances a value."""
        self.nameable: dict[Hashable, None] = {}
        """The values and marks that two individuals can be known to share."""
        self._roles = roles
        self._wanted: dict[tuple[Role, Hashable], dict[int, Traits]] = {}
        self._datatypes: set[Term] = set()
        self._memberships: dict[Value, Traits] = {}

    def read(self, root: Expression) -> tuple[Traits, str]:
        """The traits of a data range, and the construct in it that EL lacks, if there is one."""
        traits, blame, seen, pending = set[Hashable](), "", set[Expression](), [root]
        while pending:
            if (part := pending.pop()) in seen:
                continue
            seen.add(part)
            match part:
                case ex.And(members):
                    pending += members
                case ex.OneOf((term,)):
                    if isinstance(value := literal_test(term, {}), Value):
                        traits.add(value)
                        self.nameable[value] = None
                    else:
                        blame = value.error or _datatype(split_literal(term).datatype)
                case ex.Datatype(name, ()) if name in self.definitions:
                    pending.append(self.definitions[name])
                case ex.Datatype(name, ()) if name.startswith(MARK):
                    traits.add(name)
                    self.nameable[name] = None
                case ex.Datatype(name, facets):
                    traits |= _WITHIN.get(name, set())
                    if facets or not (name in _WITHIN or name == RDFS.Literal):
                        blame = "a facet" if facets else _datatype(name)
                case _:
                    blame = "not" if isinstance(part, ex.Not) else "or"
        self._datatypes.update(name for name in _WITHIN if name in traits)
        return frozenset(traits), blame

    def want(self, concept: int, role: Role, traits: Traits) -> None:
        """Derive the concept for whatever has such a value."""
        self._wanted.setdefault((role, _value_in(traits)), {})[concept] = traits

    def following(self, known: Set[int]) -> Iterator[int | None]:
        """What follows from the values that these concepts give. None is a contradiction."""
        for roles, traits in self._merged(map(self._held, self.stated.keys() & known)):
            value, datatypes = _value_in(traits), _WITHIN.keys() & traits
            if value:
                fitting = self._datatypes_of(value)
                is_possible = datatypes <= fitting and sum(type(t) is Value for t in traits) == 1
                traits |= fitting
            else:
                is_possible = not datatypes or datatypes in _WITHIN.values()
            if not is_possible:
                yield None
            for key in ((role, each) for role in roles for each in {value, None}):
                yield from (c for c, asked in self._wanted.get(key, {}).items() if asked <= traits)

    def tested_roles(self) -> set[Role]:
        return {*(role for role, _ in self._wanted), *self.functional, *self.ranges}

    def _held(self, concept: int) -> _Held:
        role, traits = self.stated[concept]
        roles = self._roles.closure([role])
        return _Held(roles, traits.union(*(self.ranges[at] for at in self.ranges.keys() & roles)))

    def _merged(self, values: Iterable[_Held]) -> set[_Held]:
        """Two values are one if they are the same literal's, or of one functional property."""
        by_identity: dict[Hashable, _Held] = {}
        for held in values:
            for other in {by_identity.get(each) for each in self._identities(held)}:
                if other:
                    held = _Held(held.roles | other.roles, held.traits | other.traits)
            by_identity |= dict.fromkeys(self._identities(held) or [held], held)
        return set(by_identity.values())

    def _identities(self, held: _Held) -> list[Hashable]:
        return [*(self.functional & held.roles), *(t for t in held.traits if type(t) is Value)]

    def _datatypes_of(self, value: Value) -> Traits:
        if value not in self._memberships:
            tests = {name: datatype_tests(ex.Datatype(name, ()), {}) for name in self._datatypes}
            self._memberships[value] = frozenset(
                name for name in tests if domain_of([(value, True), *tests[name]], ()).families
            )
        return self._memberships[value]


def _value_in(traits: Traits) -> Value | None:
    return next((each for each in traits if isinstance(each, Value)), None)


def _datatype(name: Term) -> str:
    return f"the datatype {local_name(name)}"
