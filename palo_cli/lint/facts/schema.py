"""Statements in Python, an index of the schema, and where its axioms use classes and properties."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property, lru_cache
from typing import Literal, NamedTuple

from palo_cli.formats.sources import Source
from palo_cli.lint.facts.vocabularies import DECLARING_KINDS
from palo_cli.model.graphs import edges_of, gathered, inverted, reachable
from palo_cli.model.terms import Row, Term, is_iri, is_literal, split_literal, unbracketed
from palo_cli.model.vocabulary import GOAL, OWL, RDF, RDFS


class Statement(NamedTuple):
    source: Source
    subject: Term
    predicate: Term
    value: Term
    polarity: Term | None = None
    stamp: Term | None = None
    stated: Row = ()

    @property
    def triple(self) -> Row:
        return self.subject, self.predicate, self.value

    @property
    def row(self) -> Row:
        """The tuple as its file has it."""
        parts = (self.polarity, *self.triple, self.stamp)
        return self.stated or tuple(part for part in parts if part)


class Schema:
    def __init__(self, statements: Sequence[Statement]):
        self.statements = statements
        self._about: defaultdict[Term, list[Statement]] = defaultdict(list)
        self._having: defaultdict[Term, list[Statement]] = defaultdict(list)
        self._typed: defaultdict[Term, list[Statement]] = defaultdict(list)
        self._bequeathing: dict[tuple[Term, ...], dict[Term, frozenset[Term]]] = {}
        for statement in statements:
            self._about[statement.subject].append(statement)
            self._having[statement.predicate].append(statement)
        for statement in self.having(RDF.type):
            self._typed[statement.value].append(statement)

    def about(self, subject: Term, *predicates: Term) -> list[Statement]:
        """The statements about a subject that have one of the predicates, or any."""
        found = self._about.get(subject, [])
        return [each for each in found if each.predicate in predicates] if predicates else found

    def values(self, subject: Term, *predicates: Term) -> list[Term]:
        return list(dict.fromkeys(each.value for each in self.about(subject, *predicates)))

    def having(self, *predicates: Term) -> list[Statement]:
        return [each for predicate in predicates for each in self._having.get(predicate, ())]

    def typed(self, *kinds: Term) -> list[Statement]:
        return [each for kind in kinds for each in self._typed.get(kind, ())]

    def instances(self, *kinds: Term) -> set[Term]:
        return {each.subject for each in self.typed(*kinds)}

    def members_of(self, name: Term) -> dict[Term, Statement]:
        """The instances of a class or its subclasses, each with a statement that types it."""
        kinds = sorted(self.descendants(name) & self._typed.keys())
        return {each.subject: each for each in reversed(self.typed(*kinds))}

    def declarations(self, *kinds: Term) -> list[Statement]:
        """For each file and IRI, one statement that gives the IRI one of these types."""
        firsts: dict[tuple[int, Term], Statement] = {}
        for each in self.typed(*sorted(kinds)):
            if is_iri(each.subject):
                firsts.setdefault((each.source.number, each.subject), each)
        return list(firsts.values())

    def cells(self, node: Term) -> Iterator[Statement]:
        """The rdf:first statements of a list. A broken or circular list ends early."""
        seen = set()
        while node not in seen:
            seen.add(node)
            yield from self.about(node, RDF.first)
            node = next(iter(self.values(node, RDF.rest)), node)

    def ancestors(self, name: Term) -> set[Term]:
        """A class or property, and those that stated axioms put above or beside it."""
        return reachable(self.parents, [name])

    def descendants(self, *names: Term) -> set[Term]:
        """These classes or properties, and those that have one of them as an ancestor."""
        return reachable(self._children, names)

    @cached_property
    def _children(self) -> dict[Term, list[Term]]:
        return inverted(self.parents)

    def inherited(self, name: Term, *predicates: Term) -> list[Statement]:
        if predicates not in self._bequeathing:
            own = {each.subject: frozenset([each.subject]) for each in self.having(*predicates)}
            self._bequeathing[predicates] = gathered(self.parents, own) if own else {}
        above = sorted(self._bequeathing[predicates].get(name, ()))
        return [each for ancestor in above for each in self.about(ancestor, *predicates)]

    @cached_property
    def parents(self) -> dict[Term, list[Term]]:
        return links_of(
            self.having(RDFS.subClassOf, RDFS.subPropertyOf),
            both_ways=self.having(OWL.equivalentClass, OWL.equivalentProperty),
        )

    @cached_property
    def declared(self) -> set[Term]:
        """The classes, properties and datatypes."""
        return self.instances(*DECLARING_KINDS)

    @cached_property
    def deprecated(self) -> dict[Term, Statement]:
        flags = [
            each
            for each in self.having(OWL.deprecated)
            if text_of(each.value).lower() in ("true", "1")
        ]
        marks = self.typed(OWL.DeprecatedClass, OWL.DeprecatedProperty)
        return {each.subject: each for each in (*marks, *flags)}


def links_of(
    one_way: Iterable[Statement], both_ways: Iterable[Statement] = ()
) -> dict[Term, list[Term]]:
    """The graph from subjects to objects, with some edges back as well."""
    back = [(each.value, each.subject) for each in both_ways]
    forth = ((each.subject, each.value) for each in one_way)
    return edges_of((*forth, *back, *((end, start) for start, end in back)))


@lru_cache(maxsize=2**16)
def text_of(term: Term) -> str:
    """A literal's text, or an IRI's address."""
    if is_literal(term):
        return split_literal(term).text
    return unbracketed(term)


Kind = Literal["class", "property"]
"""A datatype counts as a class, since both may stand in most places."""

_RELATE_CLASSES = (
    *(RDFS.subClassOf, OWL.equivalentClass, OWL.disjointWith, OWL.complementOf),
    *(GOAL.requiresAsClass, GOAL.neededForAsClass),
)
_RELATE_PROPERTIES = (
    *(RDFS.subPropertyOf, OWL.equivalentProperty, OWL.inverseOf, OWL.propertyDisjointWith),
)
_FILLERS = (OWL.someValuesFrom, OWL.allValuesFrom, OWL.onClass, OWL.onDataRange, OWL.onDatatype)
_CLASS_LISTS = (OWL.unionOf, OWL.intersectionOf, OWL.disjointUnionOf)

_SUBJECTS: dict[Kind, tuple[Term, ...]] = {
    "class": (*_RELATE_CLASSES, *_CLASS_LISTS, OWL.oneOf, OWL.hasKey),
    "property": (*_RELATE_PROPERTIES, RDFS.domain, RDFS.range, OWL.propertyChainAxiom),
}
_OBJECTS: dict[Kind, tuple[Term, ...]] = {
    "class": (*_RELATE_CLASSES, *_FILLERS, RDFS.domain, RDFS.range),
    "property": (*_RELATE_PROPERTIES, OWL.onProperty, OWL.assertionProperty),
}
_LISTS: dict[Kind, tuple[tuple[Term, ...], Term]] = {
    "class": (_CLASS_LISTS, OWL.AllDisjointClasses),
    "property": ((OWL.propertyChainAxiom, OWL.hasKey), OWL.AllDisjointProperties),
}

AXIOM_PREDICATES = frozenset(
    {*(each for table in (_SUBJECTS, _OBJECTS) for kind in table.values() for each in kind)}
    - {GOAL.requiresAsClass, GOAL.neededForAsClass}
)


class Mention(NamedTuple):
    term: Term
    kind: Kind
    statement: Statement


def mentions_in(schema: Schema) -> list[Mention]:
    return [each for each in _mentions(schema) if is_iri(each.term)]


def _mentions(schema: Schema) -> Iterator[Mention]:
    for kind, predicates in _SUBJECTS.items():
        yield from (Mention(each.subject, kind, each) for each in schema.having(*predicates))
    for kind, predicates in _OBJECTS.items():
        yield from (Mention(each.value, kind, each) for each in schema.having(*predicates))
    for kind, (predicates, axiom) in _LISTS.items():
        groups = (each for node in schema.typed(axiom) for each in schema.about(node.subject))
        heads = [*schema.having(*predicates), *(g for g in groups if g.predicate != RDF.type)]
        for head in heads:
            yield from (Mention(each.value, kind, each) for each in schema.cells(head.value))
