"""The ontology in a dataset, and the lines of its axioms."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import replace
from itertools import chain

from palo_cli.engine.sql import columns, listed
from palo_cli.engine.workspace import TupleSet, Workspace, spelled, union
from palo_cli.formats.dataset import Dataset
from palo_cli.formats.locating import locate
from palo_cli.formats.sources import Source
from palo_cli.formats.timed_nodes import has_timed_nodes, node_statements
from palo_cli.model.errors import Notice, Position, TupleError
from palo_cli.model.owl.axiom_reader import read_axioms
from palo_cli.model.owl.axioms import Axiom, Ontology
from palo_cli.model.owl.interval_labels import LABEL_PROPERTIES
from palo_cli.model.owl.naming import titles_of
from palo_cli.model.owl.signature import NON_LOGICAL, Signature
from palo_cli.model.terms import Row, Term
from palo_cli.model.vocabulary import LOGIC, OWL, RDF, RDFS
from palo_cli.model.wording import counted


def read_ontology(dataset: Dataset, known: Signature | None = None) -> Ontology:
    """The axioms of all the files; of timed statements, those that hold in the end.

    `known` is the premise's signature, for a conclusion.
    """
    try:
        return read_axioms(_triples(dataset), known)
    except TupleError as fault:
        fault.position = _positions(dataset, {fault.row}).get(fault.row)
        raise


def read_titles(dataset: Dataset) -> Mapping[Term, str]:
    stored = dataset.statements([(RDFS.label, None)]) if dataset.stated else []
    return titles_of(chain((row for _, row in stored), *dataset.in_memory.values()))


def axiom_positions(
    dataset: Dataset, ontology: Ontology, axioms: Iterable[Axiom]
) -> dict[Axiom, Position]:
    """Where the files state these axioms. Each file concerned is read once more."""
    rows = {axiom: ontology.axioms[axiom] for axiom in axioms if axiom in ontology.axioms}
    places = _positions(dataset, set(rows.values()))
    return {axiom: places[row] for axiom, row in rows.items() if row in places}


def _triples(dataset: Dataset) -> Iterable[Row]:
    if dataset.stated.keys() <= {3} and not has_timed_nodes(dataset, dataset.sources):
        stored = _logical_triples(dataset.space, dataset.stated.get(3))
        return chain(stored, *dataset.in_memory.values())
    # A timed statement may invalidate a triple of another file.
    whole = replace(dataset, stated=dict(dataset.stated))
    for source, rows in dataset.in_memory.items():
        for table in dataset.space.encode(rows).values():
            whole.add({3: f"(SELECT *, {source.number} AS source FROM {table})"})
    return _logical_triples(dataset.space, _latest_state(whole).get(3))


def _logical_triples(space: Workspace, table: str | None) -> list[Row]:
    """Most triples of a real ontology are annotations, which can stay in the database."""
    if not table:
        return []
    kinds = (RDF.type, OWL.AnnotationProperty, OWL.ObjectProperty, OWL.DatatypeProperty, OWL.Axiom)
    space.terms.ids([*kinds, *NON_LOGICAL, *LABEL_PROPERTIES])
    type_, annotation, object_, data, axiom = space.terms.ids(kinds)
    built_in, of_labels = space.terms.ids(NON_LOGICAL), space.terms.ids(LABEL_PROPERTIES)
    declared = f"SELECT c0 FROM {table} WHERE c1 = {type_} AND c2"
    wanted = f"""(SELECT DISTINCT c0, c1, c2 FROM {table}
        WHERE c1 IN ({listed(of_labels)})
        OR c1 NOT IN ({listed(built_in)}) AND c0 NOT IN ({declared} = {axiom})
        AND c1 NOT IN ({declared} = {annotation} EXCEPT {declared} IN ({object_}, {data})))"""
    return space.db.rows(f"{spelled(wanted, columns(3))} ORDER BY ALL")


def _latest_state(dataset: Dataset) -> TupleSet:
    from palo_cli.temporal.encodings import state_at  # slow to import, and seldom needed
    from palo_cli.temporal.quintuples import working_tuples

    state = state_at(dataset.space, working_tuples(dataset), None)
    longer = {length: table for length, table in state.items() if length not in (3, 4)}
    if number := dataset.space.count(longer):
        dataset.space.warn(Notice(f"axioms are triples; left out {counted(number, 'other tuple')}"))
    # What is left of length 4 are the triples of named graphs.
    return union(*({3: state[length]} for length in (3, 4) if length in state))


def _positions(dataset: Dataset, rows: set[Row]) -> dict[Row, Position]:
    by_source = {source: rows.intersection(held) for source, held in dataset.in_memory.items()}
    if rows and 3 in dataset.stated:
        wanted = dataset.space.encode(rows)[3]
        first = f"""(SELECT c0, c1, c2, min(source) AS source
            FROM {dataset.stated[3]} SEMI JOIN {wanted} USING (c0, c1, c2) GROUP BY ALL)"""
        for *row, number in dataset.space.db.rows(spelled(first, columns(3), keep=["source"])):
            by_source.setdefault(dataset.sources[number], set()).add(tuple(row))
    places: dict[Row, Position] = {}
    for source in sorted(by_source, key=lambda source: source.number):
        places |= locate(source, by_source[source] - places.keys())
    for source, written in _timed_forms(dataset, rows - places.keys()).items():
        found = locate(source, written.values())
        places |= {row: found[each] for row, each in written.items() if each in found}
    return places


def _timed_forms(dataset: Dataset, triples: set[Row]) -> dict[Source, dict[Row, Row]]:
    """For each file, the quintuple or the node's triple with which it enters some triples."""
    forms: defaultdict[Source, dict[Row, Row]] = defaultdict(dict)
    for each in node_statements(dataset, {(p, o) for _, p, o in triples}, dataset.sources):
        if each.triple in triples:
            forms[each.source][each.triple] = each.written
    if triples and 5 in dataset.stated:
        space = dataset.space
        entries = f"""(FROM (FROM {dataset.stated[5]} WHERE c0 = {space.terms.id(LOGIC.true)}) a
            SEMI JOIN {space.encode(triples)[3]} b ON (a.c1, a.c2, a.c3) = (b.c0, b.c1, b.c2))"""
        texts = spelled(entries, columns(5), keep=["source"])
        for *row, number in space.db.rows(f"{texts} ORDER BY ALL"):
            forms[dataset.sources[number]][tuple(row[1:4])] = tuple(row)
    return forms
