"""The entities that axioms use, each with its kind, and the one that an axiom is about."""

from collections.abc import Iterable

from palo_cli.model.terms import Term, is_iri
from palo_cli.model.vocabulary import BUILT_IN_ANNOTATIONS, NON_XSD_TYPES, OWL, XSD
from palo_cli.owl.structure import ENTITIES, Argument, OwlObject, places, term_of

Entity = tuple[str, Term]
"""A kind such as `Class` or `DataProperty`, and an IRI. A punned name is several entities."""

KIND_OF_PLACE = ENTITIES | {"chain": "ObjectProperty", "thing": "NamedIndividual"}
_DECLARED_KINDS = frozenset(ENTITIES.values())
_COMMONEST: dict[str, tuple[str, ...]] = {
    **dict.fromkeys(("SubClassOf", "EquivalentClasses", "ObjectIntersectionOf"), ("Class",)),
    "ObjectSomeValuesFrom": ("ObjectProperty", "Class"),
}
"""The kinds of the names in what makes up most of a large ontology. The last kind repeats."""
_BUILT_IN = frozenset(
    (
        *(OWL.Thing, OWL.Nothing, OWL.topObjectProperty, OWL.bottomObjectProperty),
        *(OWL.topDataProperty, OWL.bottomDataProperty, *BUILT_IN_ANNOTATIONS, *NON_XSD_TYPES),
    )
)


def entities_of(axiom: OwlObject) -> list[Entity]:
    """The entities in an axiom and its annotations, with the datatypes of its literals.

    The subject or value of an annotation is a mere IRI, and so no entity.
    """
    return list(first_uses([axiom]))


def first_uses(axioms: Iterable[OwlObject]) -> dict[Entity, int]:
    """Each entity of these axioms, with the line on which it is first used or declared."""
    lines: dict[Entity, int] = {}
    for axiom in axioms:
        due = [axiom]
        for each in due:
            due += each.annotations
            if each.kind in _DECLARED_KINDS:
                lines.setdefault((each.kind, term_of(each.arguments[0])), axiom.line)
                continue
            if kinds := _COMMONEST.get(each.kind):
                for part in each.arguments:
                    if not isinstance(part, str):
                        due.append(part)
                    elif part[0] == "<":
                        lines.setdefault((kinds[0], part), each.line)
                    kinds = kinds[1:] or kinds
                continue
            for sort, part in places(each):
                if not isinstance(part, str):
                    due.append(part)
                elif part[0] == '"':
                    if part[-1] == ">":
                        datatype = Term(part[part.rindex("<") :])
                        lines.setdefault(("Datatype", datatype), each.line)
                elif sort in KIND_OF_PLACE and part[0] == "<":
                    lines.setdefault((KIND_OF_PLACE[sort], part), each.line)
    return lines


def declared_by(axiom: OwlObject) -> Entity | None:
    entity = axiom.arguments[0] if axiom.kind == "Declaration" else None
    return (entity.kind, term_of(entity.arguments[0])) if isinstance(entity, OwlObject) else None


def undeclared(axioms: Iterable[OwlObject]) -> dict[Entity, int]:
    """As `first_uses`, for the entities that are neither declared nor built into OWL."""
    given = list(axioms)
    declared = set(map(declared_by, given))
    used = first_uses(given).items()
    return {each: line for each, line in used if each not in declared and not is_built_in(each[1])}


def is_built_in(name: Term) -> bool:
    return name in _BUILT_IN or name in XSD


def declaration(kind: str, name: Term, line: int = 0) -> OwlObject:
    return OwlObject("Declaration", (OwlObject(kind, (name,)),), line=line)


def subject_of(axiom: OwlObject) -> Argument:
    """What the axiom's frame in the Manchester syntax is for. It may be an expression."""
    first = axiom.arguments[0]
    is_chain = isinstance(first, OwlObject) and first.kind == "ObjectPropertyChain"
    return axiom.arguments[1] if is_chain or axiom.kind.endswith("Assertion") else first


def term_described(axiom: OwlObject) -> Term | None:
    """The name under which an editor would look for the axiom. A general axiom has none."""
    if axiom.kind in ("Ontology", "Import", "Annotation"):
        return None
    subject = subject_of(axiom)
    if isinstance(subject, OwlObject) and subject.kind in (*_DECLARED_KINDS, "ObjectInverseOf"):
        subject = subject.arguments[0]
    return subject if isinstance(subject, str) and is_iri(subject) else None
