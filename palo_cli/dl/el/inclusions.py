"""Axioms restated as inclusions between class expressions."""

from collections.abc import Iterator, Sequence
from itertools import combinations

from palo_cli.dl.el.values import MARK
from palo_cli.model.terms import Term
from palo_cli.model.vocabulary import OWL
from palo_cli.owl.normal_form import axioms as ax
from palo_cli.owl.normal_form.axioms import Axiom
from palo_cli.owl.normal_form.expressions import (
    NOTHING,
    THING,
    And,
    DataProperty,
    Datatype,
    Expression,
    HasSelf,
    HasValue,
    OneOf,
    Or,
    Property,
    Some,
    anything,
)

Inclusion = tuple[Expression, Expression]
RoleInclusion = tuple[tuple[Property, ...], Property]

_ANY_CLASS = Term("_:any class")
"""No axiom can mention it, so what holds of it holds of every class."""
_ANY_ROLE, _ANY_DATA = Term("_:any role"), DataProperty(Term("_:any data property"))


def class_inclusions(axiom: Axiom) -> Sequence[Inclusion] | None:
    """Inclusions that together say the same as the axiom, if there are such."""
    match axiom:
        case ax.SubClassOf(sub, sup):
            return [(sub, sup)]
        case ax.EquivalentClasses(members):
            return _ring(members)
        case ax.DisjointClasses(members):
            return list(_apart(members))
        case ax.DisjointUnion(whole, members):
            return [*_ring((whole, Or(members))), *_apart(members)]
        case ax.Domain(on, expression):
            return [(Some(on, anything(on)), expression)]
        case ax.Characteristic(on, OWL.ReflexiveProperty):
            return [(THING, HasSelf(on))]
        case ax.ClassAssertion(individual, expression):
            return [(OneOf((individual,)), expression)]
        case ax.PropertyAssertion(subject, on, value):
            return [(OneOf((subject,)), HasValue(on, value))]
        case ax.NegativeAssertion(subject, on, value):
            return [(And((OneOf((subject,)), HasValue(on, value))), NOTHING)]
        case ax.SameIndividual(individuals):
            return _ring([OneOf((each,)) for each in individuals])
        case ax.DifferentIndividuals(individuals):
            return list(_apart([OneOf((each,)) for each in individuals]))
    return None


def role_inclusions(axiom: Axiom) -> Sequence[RoleInclusion] | None:
    match axiom:
        case ax.SubPropertyOf(chain, sup):
            return [(chain, sup)]
        case ax.EquivalentProperties(members):
            return [((members[at - 1],), member) for at, member in enumerate(members)]
        case ax.Characteristic(on, OWL.TransitiveProperty):
            return [((on, on), on)]
    return None


def questions(axiom: Axiom) -> Sequence[Inclusion] | None:
    """Subsumptions that all follow exactly if the axiom does."""
    match axiom:
        case ax.Range(on, expression):
            return [(Some(on, _any(on)), Some(on, And((_any(on), expression))))]
        case ax.Characteristic(on, OWL.ReflexiveProperty):
            return [(_someone("any"), Some(on, _someone("any")))]
        case ax.Characteristic(DataProperty() as on, OWL.FunctionalProperty):
            two = _any(on, 1), _any(on, 2)
            return [(And(tuple(Some(on, each) for each in two)), Some(on, And(two)))]
        case ax.SubPropertyOf(_, DataProperty(OWL.topDataProperty)):
            return []
        case ax.DatatypeDefinition(name, expression):
            marked = (And((_any(_ANY_DATA), each)) for each in (Datatype(name, ()), expression))
            return _ring([Some(_ANY_DATA, each) for each in marked])
        case ax.HasKey(owner, properties):
            shared = [
                Some(on, _any(on, at) if isinstance(on, DataProperty) else _someone(str(at)))
                for at, on in enumerate(properties)
            ]
            two = _someone("first"), _someone("second")
            alike = And(tuple(Some(_ANY_ROLE, And((each, owner, *shared))) for each in two))
            return [(alike, Some(_ANY_ROLE, And(two)))]
        case ax.DisjointClasses(members):
            return [(And(pair), NOTHING) for pair in combinations(members, 2)]
    if (between_roles := role_inclusions(axiom)) is not None:
        return [(_path(chain), _path((sup,))) for chain, sup in between_roles]
    return class_inclusions(axiom)


def _any(filler_of: Property, number: int = 0) -> Expression:
    is_data = isinstance(filler_of, DataProperty)
    return Datatype(Term(f"{MARK} {number}"), ()) if is_data else _ANY_CLASS


def _someone(name: str) -> Expression:
    """A named individual of no ontology, since an IRI cannot hold a space."""
    return OneOf((Term(f"<individual {name}>"),))


def _path(chain: Sequence[Property]) -> Expression:
    expression = _any(chain[-1])
    for on in reversed(chain):
        expression = Some(on, expression)
    return expression


def _ring(members: Sequence[Expression]) -> list[Inclusion]:
    return [(members[at - 1], member) for at, member in enumerate(members)]


def _apart(members: Sequence[Expression]) -> Iterator[Inclusion]:
    """Keeping halves apart, and then their halves, takes n axioms where pairs take n²."""
    if len(members) > 1:
        halves = members[: len(members) // 2], members[len(members) // 2 :]
        yield And(tuple(half[0] if len(half) == 1 else Or(tuple(half)) for half in halves)), NOTHING
        for half in halves:
            yield from _apart(half)
