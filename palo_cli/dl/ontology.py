"""The ontology in a dataset, and the lines of its axioms."""

from collections.abc import Iterable, Mapping
from dataclasses import replace
from itertools import chain

from palo_cli.dl.requests import Deadline, Request
from palo_cli.engine.sql import Relation, columns, listed, subquery
from palo_cli.engine.workspace import TupleSet, Workspace, spelled, union
from palo_cli.formats.dataset import Dataset
from palo_cli.formats.reading.positions import locate
from palo_cli.model.errors import Notice, PaloError, Position, TupleError
from palo_cli.model.terms import Row, Term
from palo_cli.model.vocabulary import OWL, RDF, RDFS
from palo_cli.model.wording import counted
from palo_cli.owl.interval_labels import LABEL_PROPERTIES
from palo_cli.owl.manchester.names import titles_of
from palo_cli.owl.normal_form.axioms import Axiom, Ontology
from palo_cli.owl.normal_form.deriving import read_axioms
from palo_cli.owl.rdf.signature import NON_LOGICAL, Signature
from palo_cli.owl.rdf.tables import CONSTRUCTORS
from palo_cli.temporal.decoding import decode
from palo_cli.temporal.origins import asserted_triples, origins_of
from palo_cli.temporal.views import state_at, working_tuples


def read_ontology(dataset: Dataset, known: Signature | None = None) -> Ontology:
    """The axioms of all the files; of timed statements, those that hold in the end.

    `known` is the premise's signature, for a conclusion.
    """
    try:
        return read_axioms(_triples(dataset), known, mend=not _is_strict(dataset))
    except TupleError as error:
        error.position = _positions(dataset, {error.row}).get(error.row)
        raise


def request_for(dataset: Dataset, reasoner: str, timeout: float | None) -> Request:
    """With the dataset's units and strictness. The time starts now."""
    if timeout is not None and not timeout > 0:
        raise PaloError(f"expected a --timeout above 0, found {timeout:g}")
    return Request(
        reasoner, Deadline(timeout), units=dataset.space.units, strict=_is_strict(dataset)
    )


def read_titles(dataset: Dataset) -> Mapping[Term, str]:
    stored = asserted_triples(dataset, [(RDFS.label, None)]) if dataset.stated else []
    return titles_of(chain((row for _, row in stored), *dataset.in_memory.values()))


def axiom_positions(
    dataset: Dataset, ontology: Ontology, axioms: Iterable[Axiom]
) -> dict[Axiom, Position]:
    """Where the files state these axioms. Each file concerned is read once more."""
    rows = {axiom: ontology.axioms[axiom] for axiom in axioms if axiom in ontology.axioms}
    places = _positions(dataset, set(rows.values()))
    return {axiom: places[row] for axiom, row in rows.items() if row in places}


def _is_strict(dataset: Dataset) -> bool:
    return any(source.strict for source in dataset.sources)


def _triples(dataset: Dataset) -> Iterable[Row]:
    if (
        dataset.stated.keys() <= {3}
        and not decode(dataset.space, dataset.stated, ["fluents"]).found
    ):
        stored = _logical_triples(dataset.space, dataset.stated.get(3))
        return chain(stored, *dataset.in_memory.values())
    # A timed statement may invalidate a triple of another file.
    whole = replace(dataset, stated=dict(dataset.stated))
    for source, rows in dataset.in_memory.items():
        for table in dataset.space.encode(rows).values():
            whole.add({3: subquery(f"SELECT *, {source.number} AS source FROM {table}")})
    return _logical_triples(dataset.space, _latest_state(whole).get(3))


def _logical_triples(space: Workspace, table: Relation | None) -> list[Row]:
    """Most triples of a real ontology are annotations, which can stay in the database."""
    if not table:
        return []
    kinds = (RDF.type, OWL.AnnotationProperty, OWL.ObjectProperty, OWL.DatatypeProperty, OWL.Axiom)
    # Files saved by the OWL API may declare OWL's own predicates as annotation properties.
    kept = (*LABEL_PROPERTIES, *sorted(CONSTRUCTORS), OWL.onProperty, OWL.onClass, OWL.onDataRange)
    space.terms.ids([*kinds, *NON_LOGICAL, *kept])
    type_, annotation, object_, data, axiom = space.terms.ids(kinds)
    built_in, always = space.terms.ids(NON_LOGICAL), space.terms.ids(kept)
    declared = f"SELECT c0 FROM {table} WHERE c1 = {type_} AND c2"
    wanted = subquery(f"""SELECT DISTINCT c0, c1, c2 FROM {table}
        WHERE c1 IN ({listed(always)})
        OR c1 NOT IN ({listed(built_in)}) AND c0 NOT IN ({declared} = {axiom})
        AND c1 NOT IN ({declared} = {annotation} EXCEPT {declared} IN ({object_}, {data}))""")
    return space.db.rows(f"{spelled(wanted, columns(3))} ORDER BY ALL")


def _latest_state(dataset: Dataset) -> TupleSet:
    state = state_at(dataset.space, working_tuples(dataset, keep=["fluents"]), None)
    longer = {length: table for length, table in state.items() if length not in (3, 4)}
    if number := dataset.space.count(longer):
        dataset.space.warn(Notice(f"axioms are triples; left out {counted(number, 'other tuple')}"))
    # What is left of length 4 are the triples of named graphs.
    return union(*({3: state[length]} for length in (3, 4) if length in state))


def _positions(dataset: Dataset, rows: set[Row]) -> dict[Row, Position]:
    places: dict[Row, Position] = {}
    for source, held in dataset.in_memory.items():
        places |= locate(source, rows.intersection(held) - places.keys())
    stored = origins_of(dataset, rows - places.keys()) if dataset.stated else {}
    return places | {row: place for row, (_, place) in stored.items()}
