"""Puts axioms in the forms that the OWL API's parser of the Manchester syntax reads.

It has frames only for names, and no place for some annotations.
"""

from hashlib import sha256
from itertools import pairwise

from palo_cli.model.terms import iri
from palo_cli.model.vocabulary import OWL
from palo_cli.owl.canonical import canonical
from palo_cli.owl.structure import Argument, OwlObject, parts_of, sort_key

_SYMMETRIC = (
    *("EquivalentClasses", "DisjointClasses", "EquivalentObjectProperties"),
    *("DisjointObjectProperties", "InverseObjectProperties"),
)
# What each says of a property, the other says of its inverse. The other characteristics are shared.
_MIRRORS = {
    "ObjectPropertyDomain": "ObjectPropertyRange",
    "ObjectPropertyRange": "ObjectPropertyDomain",
    "FunctionalObjectProperty": "InverseFunctionalObjectProperty",
    "InverseFunctionalObjectProperty": "FunctionalObjectProperty",
}
_WITHOUT_ANNOTATIONS = ("Declaration", "DatatypeDefinition", "DLSafeRule")


def with_name_first(axiom: OwlObject) -> OwlObject:
    """The same axiom, with its two operands swapped if that gives it a frame."""
    match axiom.arguments:
        case [OwlObject() as expression, str() as name] if axiom.kind in _SYMMETRIC:
            return axiom._replace(arguments=(name, expression))
    return axiom


def has_no_place_for_annotations(axiom: OwlObject) -> bool:
    return bool(axiom.annotations) and axiom.kind in _WITHOUT_ANNOTATIONS


def needs_a_named_class(axiom: OwlObject) -> bool:
    return axiom.kind == "HasKey" and isinstance(axiom.arguments[0], OwlObject)


def restated(axiom: OwlObject) -> list[OwlObject] | None:
    """Axioms with the same meaning, if this one has no readable form. An empty list if none has."""
    kind, parts = axiom.kind, axiom.arguments

    def like(kind: str, *parts: Argument) -> list[OwlObject]:
        return [OwlObject(kind, parts, axiom.annotations)]

    match kind, parts:
        case "SubClassOf", [OwlObject() as narrow, OwlObject() as wide]:
            return like(
                "EquivalentClasses", narrow, OwlObject("ObjectIntersectionOf", (narrow, wide))
            )
        case "SubObjectPropertyOf", [OwlObject("ObjectPropertyChain", links), OwlObject() as wide]:
            chain = OwlObject("ObjectPropertyChain", tuple(map(_inverse, reversed(links))))
            return like(kind, chain, _inverse(wide))
        case "SubObjectPropertyOf" | "InverseObjectProperties", [OwlObject(), OwlObject()]:
            return like(kind, *map(_inverse, parts))
        case _, [OwlObject("ObjectInverseOf", [name]), *rest] if kind in _MIRRORS or kind.endswith(
            "ObjectProperty"
        ):
            return like(_MIRRORS.get(kind, kind), name, *rest)
        case "DisjointUnion", [OwlObject() as whole, *members]:
            union = OwlObject("ObjectUnionOf", tuple(members))
            return like("EquivalentClasses", whole, union) + like("DisjointClasses", *members)
        case "HasKey", [_, OwlObject(_, []), OwlObject(_, [])]:
            return []
        case "HasKey", [OwlObject() as keyed, *keys]:
            digest = sha256(sort_key(canonical(keyed)).encode()).hexdigest()
            name = iri(f"urn:palo:keyed:{digest[:12]}")
            return [OwlObject("EquivalentClasses", (name, keyed)), *like(kind, name, *keys)]
        case "SameIndividual", [_, _, _, *_] if axiom.annotations:
            return [each for pair in pairwise(parts) for each in like(kind, *pair)]
        case "DLSafeRule", [body, head]:
            halves = _rule(parts_of(body), parts_of(head))
            if halves != (parts_of(body), parts_of(head)):
                return like(kind, OwlObject("Body", halves[0]), OwlObject("Head", halves[1]))
    return None


def _inverse(role: Argument) -> Argument:
    return OwlObject("ObjectInverseOf", (role,)) if isinstance(role, str) else role.arguments[0]


Atoms = tuple[Argument, ...]


def _rule(body: Atoms, head: Atoms) -> tuple[Atoms, Atoms]:
    """Neither half may be empty, and no atom may have an inverse."""
    anyone = OwlObject("Variable", (iri("urn:swrl:var#anyone"),))
    anything = OwlObject("ClassAtom", (OWL.Thing, anyone))
    if not head:
        body, head = (*body, anything), (OwlObject("ClassAtom", (OWL.Nothing, anyone)),)
    return tuple(map(_atom, body or [anything])), tuple(map(_atom, head))


def _atom(atom: Argument) -> Argument:
    match atom:
        case OwlObject("ObjectPropertyAtom", [OwlObject(_, [name]), first, second]):
            return OwlObject("ObjectPropertyAtom", (name, second, first))
    return atom
