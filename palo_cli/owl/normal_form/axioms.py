"""The logical axioms of OWL 2, and an ontology made of them."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field

from palo_cli.model.terms import Row, Term, is_literal
from palo_cli.owl.interval_labels import Labels
from palo_cli.owl.normal_form.expressions import (
    Construct,
    Expression,
    HasValue,
    OneOf,
    Property,
    subexpressions,
)
from palo_cli.owl.rdf.signature import Signature


class SubClassOf(Construct):
    sub: Expression
    sup: Expression


class EquivalentClasses(Construct):
    members: tuple[Expression, ...]


class DisjointClasses(Construct):
    members: tuple[Expression, ...]


class DisjointUnion(Construct):
    whole: Expression
    members: tuple[Expression, ...]


class SubPropertyOf(Construct):
    """A plain inclusion has a chain of one."""

    chain: tuple[Property, ...]
    sup: Property


class EquivalentProperties(Construct):
    members: tuple[Property, ...]


class DisjointProperties(Construct):
    members: tuple[Property, ...]


class InverseProperties(Construct):
    first: Property
    second: Property


class Domain(Construct):
    property: Property
    expression: Expression


class Range(Construct):
    property: Property
    expression: Expression


class Characteristic(Construct):
    """`kind` is a class such as owl:TransitiveProperty."""

    property: Property
    kind: Term


class HasKey(Construct):
    expression: Expression
    properties: tuple[Property, ...]


class DatatypeDefinition(Construct):
    name: Term
    expression: Expression


class ClassAssertion(Construct):
    individual: Term
    expression: Expression


class PropertyAssertion(Construct):
    subject: Term
    property: Property
    value: Term


class NegativeAssertion(Construct):
    subject: Term
    property: Property
    value: Term


class SameIndividual(Construct):
    members: tuple[Term, ...]


class DifferentIndividuals(Construct):
    members: tuple[Term, ...]


class InRange(Construct):
    """An atom of a rule: the value is in the data range."""

    value: Term
    expression: Expression


Atom = ClassAssertion | PropertyAssertion | SameIndividual | DifferentIndividuals | InRange


class Rule(Construct):
    """A DL-safe rule without built-ins. A variable is its IRI after a question mark."""

    body: tuple[Atom, ...]
    head: tuple[Atom, ...]


def is_variable(argument: Term) -> bool:
    return argument[0] == "?"


def arguments_of(atom: Atom) -> tuple[Term, ...]:
    match atom:
        case ClassAssertion(argument, _) | InRange(argument, _):
            return (argument,)
        case PropertyAssertion(subject, _, value):
            return subject, value
    return atom.members


class NotUnderstood(Construct):
    """A triple that has a logical meaning but spells no axiom of OWL 2."""

    triple: Row
    reason: str


Axiom = (
    (SubClassOf | EquivalentClasses | DisjointClasses | DisjointUnion)
    | (SubPropertyOf | EquivalentProperties | DisjointProperties | InverseProperties)
    | (Domain | Range | Characteristic | HasKey | DatatypeDefinition)
    | (ClassAssertion | PropertyAssertion | NegativeAssertion)
    | (SameIndividual | DifferentIndividuals | Rule | NotUnderstood)
)


LISTS = (
    *(EquivalentClasses, DisjointClasses, EquivalentProperties, DisjointProperties),
    *(SameIndividual, DifferentIndividuals),
)
"""The axioms that only list their members."""


@dataclass(frozen=True)
class Ontology:
    axioms: Mapping[Axiom, Row]
    """Each axiom with the main triple that states it, by which its line is found."""
    classes: tuple[Term, ...] = ()
    """The named classes, declared or used, in order and without Thing and Nothing."""
    signature: Signature = field(default_factory=Signature)
    labels: Labels = field(default_factory=dict)
    """The names that stand for another name over an interval."""
    declared_individuals: tuple[Term, ...] = ()

    def individuals(self) -> set[Term]:
        """Those that are declared or that an axiom mentions."""
        mentioned = (name for axiom in self.axioms for name in individuals_of(axiom))
        return {*self.declared_individuals, *mentioned}


def expressions_of(axiom: Axiom) -> tuple[Expression, ...]:
    """The class expressions and data ranges at the top of an axiom."""
    match axiom:
        case SubClassOf(sub, sup):
            return sub, sup
        case EquivalentClasses(members) | DisjointClasses(members):
            return members
        case DisjointUnion(whole, members):
            return whole, *members
        case Domain() | Range() | HasKey() | DatatypeDefinition() | ClassAssertion():
            return (axiom.expression,)
        case Rule(body, head):
            atoms = (*body, *head)
            return tuple(at.expression for at in atoms if isinstance(at, ClassAssertion | InRange))
    return ()


def roles_of(axiom: Axiom) -> Iterator[Property]:
    for part in _parts(axiom):
        match part:
            case SubPropertyOf(chain, sup):
                yield from (*chain, sup)
            case EquivalentProperties(several) | DisjointProperties(several):
                yield from several
            case HasKey(_, several):
                yield from several
            case InverseProperties(first, second):
                yield from (first, second)
            case _ if hasattr(part, "property"):
                yield part.property


def individuals_of(axiom: Axiom) -> Iterator[Term]:
    for part in _parts(axiom):
        names: tuple[Term, ...] = ()
        match part:
            case SameIndividual() | DifferentIndividuals() | OneOf():
                names = part.members
            case PropertyAssertion() | NegativeAssertion():
                names = part.subject, part.value
            case ClassAssertion(name) | HasValue(_, name):
                names = (name,)
        yield from (name for name in names if not (is_literal(name) or is_variable(name)))


def _parts(axiom: Axiom) -> tuple[Axiom | Atom | Expression, ...]:
    atoms = (*axiom.body, *axiom.head) if isinstance(axiom, Rule) else ()
    return axiom, *atoms, *subexpressions(expressions_of(axiom))
