"""Merges ontologies, and says which axioms join them."""

from collections import Counter
from pathlib import Path

from palo_cli.engine.workspace import TupleSet
from palo_cli.formats.dataset import Dataset
from palo_cli.formats.sources import Source
from palo_cli.model.terms import Row, Term, address, is_iri
from palo_cli.model.vocabulary import OWL, RDF, RDFS
from palo_cli.model.wording import counted
from palo_cli.temporal.quintuples import working_tuples

_LINKS = (
    *(RDFS.subClassOf, RDFS.subPropertyOf, RDFS.domain, RDFS.range),
    *(OWL.equivalentClass, OWL.equivalentProperty, OWL.inverseOf, OWL.disjointWith, OWL.sameAs),
)
_PROPERTY_KINDS = (OWL.ObjectProperty, OWL.DatatypeProperty, OWL.AnnotationProperty, RDF.Property)


def merge(dataset: Dataset) -> TupleSet:
    """All statements, less the owl:imports that were followed."""
    space, tuples = dataset.space, dict(working_tuples(dataset))
    imported = {ontology for source in dataset.sources for ontology in source.imports}
    followed = imported - {ontology for _, ontology in dataset.unresolved}
    imports, *ids = space.terms.ids([OWL.imports, *sorted(followed)])
    for length, at in ((3, 1), (5, 2)):
        if length in tuples and ids:
            is_followed = f"c{at} = {imports} AND c{at + 1} IN {tuple(ids)}"
            tuples[length] = f"(SELECT * FROM {tuples[length]} WHERE NOT ({is_followed}))"
    return tuples


def interface_axioms(dataset: Dataset) -> list[tuple[Source, Row]]:
    """The axioms that relate terms in the namespaces of two different modules."""
    modules = {address(each) for source in dataset.sources for each in source.ontologies}

    def module(term: Term) -> str | None:
        fitting = (each for each in modules if is_iri(term) and address(term).startswith(each))
        return max(fitting, key=len, default=None)

    return [
        (source, row)
        for source, row in dataset.statements((link, None) for link in _LINKS)
        if len({module(row[0]), module(row[2])} - {None}) == 2
    ]


def summary(dataset: Dataset) -> list[str]:
    declarations = dataset.statements((RDF.type, kind) for kind in (OWL.Class, *_PROPERTY_KINDS))
    declared = Counter(
        (source, row[2] == OWL.Class) for source, row in declarations if is_iri(row[0])
    )
    links = Counter(source for source, _ in interface_axioms(dataset))
    modules = counted(len(dataset.sources), "module")
    lines = [f"merged {modules} through {counted(links.total(), 'interface axiom')}"]
    for source in dataset.sources:
        parts = [
            counted(declared[source, True], "class", "classes"),
            counted(declared[source, False], "property", "properties"),
            *([counted(links[source], "interface axiom")] if links[source] else []),
        ]
        lines.append(f"  {Path(source.name).name}: {', '.join(parts)}")
    return lines
