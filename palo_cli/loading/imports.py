"""Finds the files behind owl:imports, without the network."""

import os
from collections.abc import Iterable
from pathlib import Path

from palo_cli.formats.dataset import Dataset
from palo_cli.formats.sources import Role, Source
from palo_cli.loading.bundled import MODULES
from palo_cli.loading.catalogs import CATALOG_NAME, Catalogs
from palo_cli.loading.folders import Wanted
from palo_cli.model.terms import Row, Term, address, iri, is_iri
from palo_cli.model.vocabulary import OWL, RDF

HEADER_PATTERNS = ((RDF.type, OWL.Ontology), (OWL.imports, None), (OWL.versionIRI, None))


def note_header(source: Source, triples: Iterable[Row]) -> None:
    """Note which ontologies a file is, and which it imports."""
    triples = sorted(set(triples))
    source.imports = list(dict.fromkeys(o for _, p, o in triples if p == OWL.imports and is_iri(o)))
    source.aliases += [o for _, p, o in triples if p == OWL.versionIRI]
    # A file may also declare the ontologies that it imports, which does not supply them.
    mentioned = set(source.imports) - {s for s, p, _ in triples if p == OWL.imports}
    source.ontologies = [s for s, p, _ in triples if p == RDF.type and s not in mentioned]


def supplied(dataset: Dataset) -> set[str]:
    return {
        _loosely(name)
        for source in dataset.sources
        for name in (*source.ontologies, *source.aliases, iri(source.base))
    }


def missing_modules(dataset: Dataset) -> list[Wanted]:
    present = supplied(dataset)
    missing = (path for name, path in MODULES.items() if _loosely(name) not in present)
    return [Wanted(str(path), Role.BUNDLED) for path in missing]


def missing_imports(dataset: Dataset, catalogs: Catalogs) -> list[Wanted]:
    """The files to read next. Imports that nothing supplies go to `dataset.unresolved`."""
    present = supplied(dataset)
    bundled = {_loosely(name): path for name, path in MODULES.items()}
    dataset.unresolved, wanted = [], []
    named = _folders_with_catalogs(dataset)
    for source in dataset.sources:
        own = [] if source.role is Role.BUNDLED else [Path(source.name).parent]
        for name in source.imports:
            if _loosely(name) in present:
                continue
            if path := catalogs.find(address(name), own + named):
                wanted.append(Wanted(str(path), Role.IMPORTED, alias=name))
            elif path := bundled.get(_loosely(name)):
                wanted.append(Wanted(str(path), Role.BUNDLED, alias=name))
            else:
                dataset.unresolved.append((source, name))
    # A catalog wins over a bundled module, so those are read only when nothing else is left.
    return [each for each in wanted if each.role is Role.IMPORTED] or wanted


def _folders_with_catalogs(dataset: Dataset) -> list[Path]:
    """Those of the files named, where a catalog is looked for after the importing file's own."""
    folders = dict.fromkeys(Path(e.name).parent for e in dataset.sources if e.role is Role.NAMED)
    return [each for each in folders if os.path.isfile(each / CATALOG_NAME)]  # noqa: PTH113


def _loosely(name: Term) -> str:
    """An IRI without a final `#` or `/`, in which imports often differ from their ontology."""
    return address(name).rstrip("#/")
