"""The OWL documents in a dataset, with the kinds that imports give to their names."""

from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from dataclasses import replace
from functools import cache, partial
from itertools import chain

from palo_cli.engine.sql import columns, subquery
from palo_cli.engine.workspace import TupleSet, spelled
from palo_cli.formats.dataset import Dataset
from palo_cli.formats.owl_syntax.documents import report_unused
from palo_cli.formats.registry import MANCHESTER
from palo_cli.formats.sources import OwlReading, Source
from palo_cli.formats.writing.rdf_subset import as_graph
from palo_cli.loading.catalogs import Catalogs
from palo_cli.loading.imports import missing_imports
from palo_cli.loading.loader import LoadOptions, open_dataset
from palo_cli.model.errors import unreported
from palo_cli.model.graphs import edges_of
from palo_cli.model.terms import Row, Term
from palo_cli.model.vocabulary import RDF
from palo_cli.owl.entities import Entity, first_uses, undeclared
from palo_cli.owl.rdf.documents import Document, read_document
from palo_cli.owl.rdf.tables import DECLARED_AS
from palo_cli.temporal.origins import asserted_triples
from palo_cli.temporal.views import state_at, working_tuples

_DECLARES = {term: kind for kind, term in DECLARED_AS.items()}
Kinds = Callable[[], Collection[Entity]]


def document_to_write(
    dataset: Dataset, tuples: TupleSet, format_name: str, options: LoadOptions
) -> Document:
    """The one ontology in these tuples of the dataset, or in its file's `objects`."""
    kinds, space = partial(_imported_kinds, dataset, options), dataset.space
    if dataset.sources and dataset.sources[0].objects is not None:
        return _of_objects(dataset.sources[0], kinds)
    document = _of_triples(list(space.decode(as_graph(space, tuples, format_name))), kinds)
    report_unused(space, document)
    return document


def documents_of(dataset: Dataset, options: LoadOptions) -> list[Document]:
    """One for each file of a dataset that was loaded as `OwlReading.OBJECTS`.

    Timed statements make one document together, of those that hold in the end.
    """
    space = dataset.space

    @cache
    def kinds() -> Collection[Entity]:
        beside = _entities(dataset) if dataset.sources[1:] else set()
        return beside | _imported_kinds(dataset, options)

    found = [_of_objects(each, kinds) for each in dataset.sources if each.objects is not None]
    if not (others := [source for source in dataset.sources if source.objects is None]):
        return found
    working = working_tuples(dataset)
    if working.keys() - {3}:
        graphs = [list(space.decode(as_graph(space, state_at(space, working, None), "OWL")))]
    else:
        graphs = _graphs_of(dataset, others)
    by_name = edges_of((entity[1], entity) for entity in kinds())
    return found + [_of_triples(rows, partial(_kinds_in, rows, by_name)) for rows in graphs]


def _graphs_of(dataset: Dataset, sources: Sequence[Source]) -> list[list[Row]]:
    """The triples of each file. One query serves all, unless there are named graphs."""
    space = dataset.space
    if not sources[1:] or dataset.stated.keys() != {3}:
        parts = (dataset.stated_by([source]) for source in sources)
        return [list(space.decode(as_graph(space, part, "OWL"))) for part in parts]
    legal = as_graph(space, dataset.stated_by(sources), "OWL")[3]
    distinct = subquery(f"SELECT DISTINCT c0, c1, c2, source FROM {legal}")
    rows = space.db.stream(f"{spelled(distinct, columns(3), ['source'])} ORDER BY ALL")
    by_source = edges_of((row[3], row[:3]) for row in rows)
    return [by_source.get(source.number, []) for source in sources]


def _kinds_in(rows: Sequence[Row], by_name: Mapping[Term, list[Entity]]) -> list[Entity]:
    names = set(chain.from_iterable(rows)) if by_name else ()
    return [entity for name in names for entity in by_name.get(name, ())]


def _of_objects(source: Source, kinds: Kinds) -> Document:
    if source.format is MANCHESTER and (known := kinds()):
        source = replace(source, imported_kinds=known, tolerated={})
        list(source.format.read(source, False))
    return Document.of(source.objects or ())


def _of_triples(rows: Sequence[Row], kinds: Kinds) -> Document:
    """The file's own declarations win over those of its imports."""
    own = {name for _, name in _declared(rows)}
    return read_document(rows, [entity for entity in kinds() if entity[1] not in own])


def _imported_kinds(dataset: Dataset, options: LoadOptions) -> set[Entity]:
    """Imports are only consulted, so nothing is said of those that are missing or faulty."""
    if not any(source.imports for source in dataset.sources):
        return set()
    catalogs = Catalogs(options.catalogs, dataset.space.db.scratch_file, unreported)
    if not (names := [each.name for each in missing_imports(replace(dataset), catalogs)]):
        return set()
    consulting = LoadOptions(
        catalogs=options.catalogs,
        annotations=False,
        owl=OwlReading.OBJECTS,
        in_memory=True,
        keep_going=True,
    )
    with open_dataset(names, consulting, unreported) as imported:
        return _entities(imported)


def _entities(dataset: Dataset) -> set[Entity]:
    patterns = [(RDF.type, kind) for kind in _DECLARES]
    stored = (row for _, row in asserted_triples(dataset, patterns)) if dataset.stated else ()
    found = _declared(chain(stored, *dataset.in_memory.values()))
    for source in dataset.sources:
        objects = source.objects or ()
        guessed = undeclared(objects) if source.format is MANCHESTER else {}
        found |= first_uses(objects).keys() - guessed.keys()
    return found


def _declared(rows: Iterable[Row]) -> set[Entity]:
    return {(_DECLARES[o], s) for s, p, o in rows if p == RDF.type and o in _DECLARES}
