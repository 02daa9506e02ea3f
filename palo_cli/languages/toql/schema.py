"""The classes and properties of the data, and what the ontology says of them."""

from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

from palo_cli.engine.sql import listed, subquery
from palo_cli.engine.workspace import Workspace, spelled
from palo_cli.model.graphs import edges_of, inverted, reachable
from palo_cli.model.terms import Term, before_local_name, is_iri
from palo_cli.model.time import FOREVER
from palo_cli.model.vocabulary import (
    CLASS_KINDS,
    FLUENT_KINDS,
    OWL,
    RDF,
    RDFS,
    TIME,
    TOWL,
    XSD,
    is_reserved,
)

_FLUENT_KINDS = (TIME.DiachronicProperty, *FLUENT_KINDS)
_PROPERTY_KINDS = (
    *(RDF.Property, OWL.ObjectProperty, OWL.DatatypeProperty, OWL.AnnotationProperty),
    *(OWL.FunctionalProperty, OWL.SymmetricProperty),
    *(TIME.SynchronicProperty, *_FLUENT_KINDS),
)
_AXIOMS = (
    *(RDFS.subClassOf, OWL.equivalentClass, OWL.unionOf, OWL.intersectionOf, RDF.first, RDF.rest),
    *(RDFS.subPropertyOf, OWL.equivalentProperty, OWL.inverseOf, RDFS.domain, RDFS.range),
)


class Role(NamedTuple):
    """A property, or the same read from its value to its subject."""

    property: Term
    backwards: bool = False

    def reversed(self) -> "Role":
        return Role(self.property, not self.backwards)


class Schema:
    def __init__(self, space: Workspace, facts: str):
        a = space.terms.ids([RDF.type, *CLASS_KINDS, *_PROPERTY_KINDS, *_AXIOMS])[0]
        self._values: defaultdict[Term, defaultdict[Term, set[Term]]] = defaultdict(
            lambda: defaultdict(set)
        )
        kinds, axioms = (
            listed(space.terms.ids(terms)) for terms in (CLASS_KINDS + _PROPERTY_KINDS, _AXIOMS)
        )
        is_axiom = f"ends = {FOREVER} AND (c1 IN ({axioms}) OR c1 = {a} AND c2 IN ({kinds}))"
        for subject, predicate, value in space.decode(
            {3: subquery(f"FROM {facts} WHERE {is_axiom}")}
        ):
            self._values[predicate][subject].add(value)
        usage = subquery(f"""SELECT c1, bool_or(begins > 0 OR ends < {FOREVER}) AS timed,
                bool_or(is_sliced) AS sliced, bool_or(c2 IN (SELECT id FROM literals)) AS literal
            FROM {facts} GROUP BY c1""")
        used = space.db.rows(spelled(usage, ["c1"], ["timed", "sliced", "literal"]))
        self.used_properties = {name for name, *_ in used}
        self._with_literals = {name for name, *_, has_literals in used if has_literals}
        classifying = set(map(before_local_name, self._declared(TIME.DiachronicProperty)))
        self._timed = {
            name
            for name, is_timed, is_sliced, _ in used
            if is_sliced or (is_timed and before_local_name(name) not in classifying)
        }
        types = spelled(subquery(f"SELECT DISTINCT c2 FROM {facts} WHERE c1 = {a}"), ["c2"])
        self.used_classes = {name for (name,) in space.db.rows(types)}
        self._superclasses = edges_of(self._class_inclusions())
        self._superroles = edges_of(self._role_inclusions())
        self._subclasses, self._subroles = inverted(self._superclasses), inverted(self._superroles)
        related = {*self._superclasses, *self._subclasses, *self._declared(*CLASS_KINDS)}
        self.classes = set(filter(is_iri, self.used_classes | related))
        related = {role.property for role in self._superroles.keys() | self._subroles.keys()}
        related |= {*self._values[RDFS.domain], *self._declared(*_PROPERTY_KINDS)}
        self.properties = set(filter(is_iri, self.used_properties | related))

    def subclasses(self, kind: Term) -> set[Term]:
        return reachable(self._subclasses, [kind])

    def superclasses(self, kind: Term) -> set[Term]:
        return reachable(self._superclasses, [kind]) | {OWL.Thing, RDFS.Resource}

    def subroles(self, role: Role) -> set[Role]:
        """The roles whose statements are also this one's, itself included."""
        return reachable(self._subroles, [role])

    def functional_above(self, role: Role) -> list[Term]:
        """The functional properties whose statements include this role's."""
        supers = sorted(reachable(self._superroles, [role]))
        forwards = (each.property for each in supers if not each.backwards)
        return [name for name in forwards if self._is(name, OWL.FunctionalProperty)]

    def is_fluent(self, name: Term) -> bool:
        """As its ontology classifies it, or by the data if that ontology classifies nothing."""
        if self._is(name, TIME.SynchronicProperty):
            return False
        supers = reachable(self._superroles, [Role(name)])
        subs = [role.property for role in self.subroles(Role(name))]
        changing = {each for each in subs if not self._is(each, TIME.SynchronicProperty)}
        related = changing | {role.property for role in supers}
        return bool(changing & self._timed) or any(self._is(x, *_FLUENT_KINDS) for x in related)

    def takes_literals(self, name: Term) -> bool:
        return (
            name in self._with_literals
            or self._is(name, OWL.DatatypeProperty, TOWL.FluentDatatypeProperty)
            or any(kind in XSD for kind in self._values[RDFS.range].get(name, ()))
        )

    def takes_individuals(self, name: Term) -> bool:
        return not self.takes_literals(name) and (
            name in self.used_properties
            or self._is(name, OWL.ObjectProperty, TOWL.FluentObjectProperty)
            or bool(self.domains(Role(name).reversed()))
        )

    def is_annotation(self, name: Term) -> bool:
        return is_reserved(name) or self._is(name, OWL.AnnotationProperty)

    def domains(self, role: Role) -> set[Term]:
        """The domains of the role and of those above it. A reversed role's are its ranges."""
        return {
            kind
            for each in reachable(self._superroles, [role])
            for kind in self._values[RDFS.range if each.backwards else RDFS.domain].get(
                each.property, ()
            )
        }

    def narrowest_range(self, name: Term) -> Term | None:
        named = sorted(filter(is_iri, self.domains(Role(name).reversed())))
        return max(named, key=lambda kind: len(self.superclasses(kind)), default=None)

    def _is(self, name: Term, *kinds: Term) -> bool:
        return not self._values[RDF.type].get(name, set()).isdisjoint(kinds)

    def _declared(self, *kinds: Term) -> list[Term]:
        return [name for name in self._values[RDF.type] if self._is(name, *kinds)]

    def _pairs(self, *predicates: Term) -> list[tuple[Term, Term]]:
        return [
            (subject, value)
            for predicate in predicates
            for subject, values in self._values[predicate].items()
            for value in values
        ]

    def _members(self, head: Term) -> Iterator[Term]:
        for cell in reachable(self._values[RDF.rest], [head]):
            yield from self._values[RDF.first].get(cell, ())

    def _class_inclusions(self) -> Iterator[tuple[Term, Term]]:
        yield from self._pairs(RDFS.subClassOf, OWL.equivalentClass)
        yield from ((b, a) for a, b in self._pairs(OWL.equivalentClass))
        for whole, head in self._pairs(OWL.unionOf):
            yield from ((part, whole) for part in self._members(head))
        for whole, head in self._pairs(OWL.intersectionOf):
            yield from ((whole, part) for part in self._members(head))

    def _role_inclusions(self) -> Iterator[tuple[Role, Role]]:
        inverses = self._pairs(OWL.inverseOf)
        inverses += [(name, name) for name in self._declared(OWL.SymmetricProperty)]
        equal = [(Role(a), Role(b)) for a, b in self._pairs(OWL.equivalentProperty)]
        equal += [(Role(a), Role(b).reversed()) for a, b in inverses]
        below = [(Role(a), Role(b)) for a, b in self._pairs(RDFS.subPropertyOf)]
        for lower, upper in [*below, *equal, *((b, a) for a, b in equal)]:
            yield lower, upper
            yield lower.reversed(), upper.reversed()
