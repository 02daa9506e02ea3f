"""Finds the files behind owl:imports, without the network."""

from palo_cli.formats.bundled import MODULES
from palo_cli.formats.dataset import Dataset
from palo_cli.formats.sources import Role
from palo_cli.model.vocabulary import OWL, RDF


def read_headers(dataset: Dataset) -> None:
    """Note which ontologies each source is, and which it imports."""
    for source in dataset.sources:
        source.ontologies, source.imports = [], []
    for source, (subject, predicate, value) in dataset.statements(
        [(RDF.type, OWL.Ontology), (OWL.imports, None)]
    ):
        if predicate == OWL.imports:
            source.imports.append(value)
        else:
            source.ontologies.append(subject)


def missing_imports(dataset: Dataset) -> list[tuple[str, Role]]:
    """The files to read next. Imports that nothing supplies go to `dataset.unresolved`."""
    # A file may also declare the ontologies that it imports, which does not supply them.
    supplied = {
        ontology
        for source in dataset.sources
        for ontology in source.ontologies
        if ontology not in source.imports
    }
    missing = [
        (source, ontology)
        for source in dataset.sources
        for ontology in source.imports
        if ontology not in supplied
    ]
    dataset.unresolved = [pair for pair in missing if pair[1] not in MODULES]
    loaded = {source.name for source in dataset.sources}
    files = dict.fromkeys(str(MODULES[ontology]) for _, ontology in missing if ontology in MODULES)
    return [(name, Role.BUNDLED) for name in files if name not in loaded]
