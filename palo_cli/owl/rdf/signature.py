"""Which names are classes, datatypes and properties of each kind, declared or not."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field

from palo_cli.model.allen import ALLEN
from palo_cli.model.terms import Row, Term, is_blank, is_iri, is_literal, split_literal
from palo_cli.model.vocabulary import (
    BETWEEN_PROPERTIES,
    BUILT_IN_ANNOTATIONS,
    NON_XSD_TYPES,
    OBJECT_CHARACTERISTICS,
    OWL,
    RDF,
    RDFS,
    REIFYING,
    TOWL,
    XSD,
)
from palo_cli.owl.entities import Entity
from palo_cli.owl.rdf.tables import COMPARISONS

Index = Mapping[Term, Mapping[Term, Sequence[Term]]]
"""For each subject and predicate, the objects."""

NON_LOGICAL = frozenset((*BUILT_IN_ANNOTATIONS, *REIFYING, OWL.imports, OWL.versionIRI))
"""The built-in predicates that say nothing to a reasoner."""
_FILLERS = (OWL.someValuesFrom, OWL.allValuesFrom, OWL.onDataRange)
_OF_DATA_RANGES = (OWL.onDataRange, OWL.onDatatype, OWL.datatypeComplementOf)


@dataclass(frozen=True)
class Signature:
    classes: set[Term] = field(default_factory=set)
    datatypes: set[Term] = field(default_factory=set)
    object_properties: set[Term] = field(default_factory=set)
    data_properties: set[Term] = field(default_factory=set)
    annotation_properties: set[Term] = field(default_factory=set)

    @staticmethod
    def of(entities: Iterable[Entity]) -> "Signature":
        found = Signature()
        kinds = {
            "Class": found.classes,
            "Datatype": found.datatypes,
            "ObjectProperty": found.object_properties,
            "DataProperty": found.data_properties,
            "AnnotationProperty": found.annotation_properties,
        }
        for kind, name in entities:
            kinds.get(kind, set()).add(name)
        return found

    def is_datatype(self, term: Term) -> bool:
        return term in self.datatypes or term in NON_XSD_TYPES or term in XSD

    def is_logical(self, name: Term) -> bool:
        return name in self.object_properties or name in self.data_properties

    def is_annotation(self, name: Term) -> bool:
        return name in self.annotation_properties and not self.is_logical(name)


def signature_of(
    by_predicate: Mapping[Term, list[Row]], graph: Index, known: Signature
) -> Signature:
    """Declarations decide. An undeclared property is of the kind that its use suggests."""
    found = Signature(**{kind: set(filter(is_iri, names)) for kind, names in vars(known).items()})
    found.annotation_properties.update(NON_LOGICAL)
    found.object_properties.update((OWL.topObjectProperty, OWL.bottomObjectProperty))
    found.data_properties.update((OWL.topDataProperty, OWL.bottomDataProperty))
    found.object_properties.update(TOWL[name] for name in ("time", "timeSliceOf", "equal", *ALLEN))
    found.data_properties.update((TOWL.start, TOWL.end))
    declared = {
        **dict.fromkeys((OWL.Class, RDFS.Class, OWL.DeprecatedClass), found.classes),
        **dict.fromkeys((RDFS.Datatype, OWL.DataRange), found.datatypes),
        **dict.fromkeys(
            (OWL.AnnotationProperty, OWL.OntologyProperty), found.annotation_properties
        ),
        OWL.ObjectProperty: found.object_properties,
        OWL.DatatypeProperty: found.data_properties,
        TOWL.FluentObjectProperty: found.object_properties,
        TOWL.FluentDatatypeProperty: found.data_properties,
    }
    for subject, _, kind in by_predicate.get(RDF.type, ()):
        if kind in declared:
            declared[kind].add(subject)
    for predicate in (RDFS.subClassOf, OWL.disjointWith):
        found.classes.update(term for row in by_predicate.get(predicate, ()) for term in row[::2])
    ranges = (row[2] for key in _OF_DATA_RANGES for row in by_predicate.get(key, ()))
    found.datatypes.update(name for name in ranges if is_iri(name) and name not in found.classes)
    for name, _, value in by_predicate.get(OWL.equivalentClass, ()):
        if is_blank(value) and name not in found.classes and is_data_range(value, graph, found):
            found.datatypes.add(name)
    _spread_kinds(by_predicate, found)
    for name, is_data in _uses(by_predicate, graph, found).items():
        if not found.is_logical(name):
            (found.data_properties if is_data else found.object_properties).add(name)
    _spread_kinds(by_predicate, found)
    return found


def _uses(
    by_predicate: Mapping[Term, list[Row]], graph: Index, found: Signature
) -> dict[Term, bool]:
    """For the properties whose use shows their kind, whether they have data values."""
    uses = dict(_chain_uses(by_predicate, graph))
    for restriction, _, name in by_predicate.get(OWL.onProperty, ()):
        if found.is_logical(name):
            continue
        about = graph[restriction]
        if OWL.hasValue in about:
            uses[name] = is_literal(about[OWL.hasValue][0])
        for filler in (filler for key in _FILLERS for filler in about.get(key, ())):
            uses[name] = uses.get(name, False) or is_data_range(filler, graph, found)
    for name, _, expression in by_predicate.get(RDFS.range, ()):
        if name not in found.annotation_properties:
            uses[name] = uses.get(name) or is_data_range(expression, graph, found)
    for name, _, kind in by_predicate.get(RDF.type, ()):
        if kind in OBJECT_CHARACTERISTICS:
            uses[name] = False
    mentioned = [row[2] for row in by_predicate.get(OWL.onProperty, ())]
    mentioned += [
        row[0]
        for row in by_predicate.get(RDF.type, ())
        if row[2] in (OWL.FunctionalProperty, TOWL.FluentProperty)
    ]
    mentioned += [
        row[0] for key in (RDFS.domain, *BETWEEN_PROPERTIES) for row in by_predicate.get(key, ())
    ]
    mentioned += [row[2] for row in by_predicate.get(OWL.equivalentProperty, ())]
    for key in (OWL.hasKey, OWL.propertyChainAxiom):
        mentioned += [name for row in by_predicate.get(key, ()) for name in _members(row[2], graph)]
    for name in dict.fromkeys(mentioned):
        if name not in uses and name not in found.annotation_properties and name in by_predicate:
            uses[name] = all(is_literal(row[2]) for row in by_predicate[name])
    return uses


def _chain_uses(
    by_predicate: Mapping[Term, list[Row]], graph: Index
) -> Iterator[tuple[Term, bool]]:
    """A feature chain ends in a data property, unless it leads to an interval."""
    for node, _, symbol in (
        row for key in COMPARISONS.values() for row in by_predicate.get(key, ())
    ):
        of_points = is_literal(symbol) and split_literal(symbol).text not in ALLEN
        for chains in graph[node].get(TOWL.onPropertyChains, ()):
            for chain in _members(chains, graph):
                names = _members(chain, graph)
                for number, name in enumerate(names, start=1):
                    if is_iri(name):
                        yield name, of_points and number == len(names)


def _members(cell: Term, graph: Index) -> list[Term]:
    """As much of an RDF list as is there; the expression reader reports its errors."""
    members: dict[Term, Term] = {}
    while cell not in members and RDF.first in (about := graph.get(cell, {})):
        members[cell] = about[RDF.first][0]
        cell = about.get(RDF.rest, [RDF.nil])[0]
    return list(members.values())


def _spread_kinds(by_predicate: Mapping[Term, list[Row]], found: Signature) -> None:
    """A property of no known kind is of the kind of those that it is tied to."""
    neighbours: defaultdict[Term, list[Term]] = defaultdict(list)
    for predicate in BETWEEN_PROPERTIES:
        for first, _, second in by_predicate.get(predicate, ()):
            neighbours[first].append(second)
            neighbours[second].append(first)
    for kind in (found.object_properties, found.data_properties, found.annotation_properties):
        pending = [name for name in neighbours if name in kind]
        while pending:
            for name in neighbours[pending.pop()]:
                if not found.is_logical(name) and name not in found.annotation_properties:
                    kind.add(name)
                    pending.append(name)


def is_data_range(node: Term, graph: Index, found: Signature) -> bool:
    """Whether a node is a datatype, or is built from a datatype or a literal."""
    seen = set()
    while not (found.is_datatype(node) or is_literal(node)):
        if not is_blank(node) or node in seen:
            return False
        seen.add(node)
        about = graph.get(node, {})
        if OWL.onDatatype in about or OWL.datatypeComplementOf in about:
            return True
        keys = (OWL.oneOf, OWL.unionOf, OWL.intersectionOf, RDF.first)
        node = next((about[key][0] for key in keys if key in about), node)
    return True
