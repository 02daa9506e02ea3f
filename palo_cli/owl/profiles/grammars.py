"""What OWL 2 EL, QL and RL leave out of OWL 2 DL: https://www.w3.org/TR/owl2-profiles/"""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

from palo_cli.model.graphs import edges_of, reachable
from palo_cli.model.terms import is_blank
from palo_cli.model.vocabulary import OWL
from palo_cli.owl.entities import entities_of
from palo_cli.owl.profiles.breaches import Breach, parts_within
from palo_cli.owl.profiles.datatypes import DATATYPES
from palo_cli.owl.structure import Argument, OwlObject, parts_of, places, sort_key


@dataclass(frozen=True)
class _Grammar:
    """A class expression stands on a side, such as `sub` or `super`, which limits its form."""

    absent: frozenset[str]
    """The kinds of axioms, data ranges and properties that the profile lacks."""
    sides: Mapping[str, Mapping[str, str]]
    """For each side, the constructors allowed there, each with the side of its operands."""
    axioms: Mapping[str, str]
    """The sides of the classes in each kind of axiom. The last side repeats."""


def _names(text: str) -> frozenset[str]:
    return frozenset(
        f"DLSafeRule DisjointUnion DataUnionOf DataComplementOf DatatypeRestriction {text}".split()
    )


_VALUES = dict.fromkeys(("ObjectHasValue", "DataHasValue"), "")
_AXIOMS = {
    "SubClassOf": "sub super",
    **dict.fromkeys(("DisjointClasses", "HasKey"), "sub"),
    **dict.fromkeys(("ObjectPropertyDomain", "ObjectPropertyRange", "DataPropertyDomain"), "super"),
}
_EL_CLASSES = (
    "ObjectIntersectionOf ObjectOneOf ObjectSomeValuesFrom ObjectHasSelf DataSomeValuesFrom"
)
_GRAMMARS = {
    "el": _Grammar(
        _names(
            """ObjectInverseOf InverseObjectProperties DisjointObjectProperties
            DisjointDataProperties FunctionalObjectProperty InverseFunctionalObjectProperty
            IrreflexiveObjectProperty SymmetricObjectProperty AsymmetricObjectProperty"""
        ),
        {"any": dict.fromkeys((*_EL_CLASSES.split(), *_VALUES), "any")},
        dict.fromkeys((*_AXIOMS, "EquivalentClasses", "ClassAssertion"), "any"),
    ),
    "ql": _Grammar(
        _names(
            """DataOneOf ObjectPropertyChain TransitiveObjectProperty HasKey SameIndividual
            FunctionalObjectProperty InverseFunctionalObjectProperty FunctionalDataProperty
            NegativeObjectPropertyAssertion NegativeDataPropertyAssertion"""
        ),
        {
            "sub": {"ObjectSomeValuesFrom": "thing", "DataSomeValuesFrom": ""},
            "super": {
                "ObjectIntersectionOf": "super",
                "ObjectComplementOf": "sub",
                "ObjectSomeValuesFrom": "name",
                "DataSomeValuesFrom": "",
            },
        },
        _AXIOMS | {"EquivalentClasses": "sub", "ClassAssertion": "name"},
    ),
    "rl": _Grammar(
        _names("DataOneOf ReflexiveObjectProperty"),
        {
            "sub": {
                **dict.fromkeys(("ObjectIntersectionOf", "ObjectUnionOf"), "sub"),
                **dict.fromkeys(("ObjectOneOf", "DataSomeValuesFrom", *_VALUES), ""),
                "ObjectSomeValuesFrom": "sub or thing",
            },
            "super": {
                **dict.fromkeys(("ObjectIntersectionOf", "ObjectAllValuesFrom"), "super"),
                **dict.fromkeys(("DataAllValuesFrom", "DataMaxCardinality", *_VALUES), ""),
                "ObjectComplementOf": "sub",
                "ObjectMaxCardinality": "sub or thing",
            },
            "equivalent": {"ObjectIntersectionOf": "equivalent", **_VALUES},
        },
        _AXIOMS | {"EquivalentClasses": "equivalent", "ClassAssertion": "super"},
    ),
}
_EXTREMES = {
    OWL[f"{end}{kind}Property"] for end in ("top", "bottom") for kind in ("Object", "Data")
}
_WHERE = {
    "sub": " as a subclass",
    "super": " as a superclass",
    "equivalent": " in an equivalence",
    "name": " where only a named class may stand",
    "thing": " where only owl:Thing may stand",
}


def grammar_breaches(axioms: Sequence[OwlObject], profile: str) -> Iterator[Breach]:
    """The first reason why each axiom is outside `el`, `ql` or `rl`."""
    for axiom in axioms:
        for part, where in _outside(axiom, profile):
            yield Breach("construct", axiom, part, f"OWL 2 {profile.upper()} lacks {{}}{where}")
            break
    if profile == "el":
        yield from _chains_beyond_ranges(axioms)


def _outside(axiom: OwlObject, profile: str) -> Iterator[tuple[Argument, str]]:
    grammar = _GRAMMARS[profile]
    if axiom.kind in grammar.absent:
        yield axiom, ""
    sides = grammar.axioms.get(axiom.kind, "").split()
    classes = [part for sort, part in places(axiom) if sort == "class"]
    for at, part in enumerate(classes):
        yield from _outside_side(part, sides[min(at, len(sides) - 1)], profile)
    for sort, part in parts_within(axiom):
        if isinstance(part, str):
            if sort == "individual" and is_blank(part) and profile != "rl":
                yield axiom, ", with its anonymous individual"
        elif part.kind in grammar.absent:
            yield part, ""
        elif profile == "el" and part.kind.endswith("OneOf") and len(set(part.arguments)) > 1:
            yield part, ", with more than one member"
        elif part.kind.endswith("MaxCardinality") and int(str(part.arguments[0])) > 1:
            yield part, ", with a number above 1"
    if not axiom.kind.startswith(("Annotation", "Declaration")):
        lacking = DATATYPES["dl"] - DATATYPES[profile] | (_EXTREMES if profile == "rl" else set())
        names = entities_of(axiom._replace(annotations=()))
        yield from ((name, "") for _, name in names if name in lacking)


def _outside_side(root: Argument, side: str, profile: str) -> Iterator[tuple[Argument, str]]:
    stack, seen = [(root, side)], set()
    while stack:
        part, side = stack.pop()
        if (id(part), side) in seen or (part == OWL.Thing and side.endswith("thing")):
            continue
        seen.add((id(part), side))
        side = side.removesuffix(" or thing")
        if isinstance(part, str):
            if side == "thing" or (profile == "rl" and part == OWL.Thing):
                yield part, _WHERE[side]
        elif (inner := _GRAMMARS[profile].sides.get(side, {}).get(part.kind)) is None:
            yield part, _WHERE.get(side, "")
        else:
            stack += [(each, inner) for sort, each in places(part) if sort == "class"]


def _chains_beyond_ranges(axioms: Sequence[OwlObject]) -> Iterator[Breach]:
    """In EL, the last property of a chain must have every range of the property implied."""
    inclusions = [each for each in axioms if each.kind == "SubObjectPropertyOf"]
    equivalent = [each.arguments for each in axioms if each.kind == "EquivalentObjectProperties"]
    above = edges_of(
        (sort_key(sub), sort_key(sup))
        for sub, sup in (
            *(each.arguments for each in inclusions),
            *((a, b) for members in equivalent for a in members for b in members),
        )
    )
    stated = edges_of(
        (sort_key(each.arguments[0]), sort_key(each.arguments[1]))
        for each in axioms
        if each.kind == "ObjectPropertyRange"
    )

    def ranges(name: Argument) -> set[str]:
        return {e for each in reachable(above, [sort_key(name)]) for e in stated.get(each, ())}

    for each in inclusions:
        chain, implied = each.arguments
        is_chain = not isinstance(chain, str) and chain.kind == "ObjectPropertyChain"
        if is_chain and ranges(implied) - ranges(last := parts_of(chain)[-1]):
            message = "OWL 2 EL needs {} to have the range of the property that its chain implies"
            yield Breach("construct", each, last, message)
