"""Gives lint the part of a store that a batch could conflict with, so it need not read the rest."""

from pathlib import Path

from palo_cli.engine.sql import Relation, listed, subquery
from palo_cli.engine.workspace import TupleSet, Workspace, union
from palo_cli.formats.registry import STORE
from palo_cli.formats.sources import Role, Source
from palo_cli.model.prefixes import BUILT_IN
from palo_cli.model.units import UNIT_PROPERTIES
from palo_cli.model.vocabulary import OWL, RDF, RDFS, TIME
from palo_cli.store.batches import Batch, transfer
from palo_cli.store.writing import Store
from palo_cli.temporal.decoding import decode
from palo_cli.temporal.quintuples import with_triples_stamped

_ABOUT_INDIVIDUALS = (
    *(RDF.type, RDF.value, RDFS.label, RDFS.comment, RDFS.seeAlso, TIME.assign),
    *(OWL.sameAs, OWL.differentFrom, OWL.NamedIndividual, OWL.Thing),
)
# Of a long series that the batch does not add to, the end shows what its subject is.
_SAMPLE = 20


def add_lint_context(batch: Batch, store: Store, quintuples: Relation) -> None:
    """Give the batch's dataset the store as an import, and drop what the store has already."""
    dataset, space = batch.dataset, batch.space
    nearby = union({5: _nearby(store, quintuples)}, _beside(store))[5]
    known = transfer(store.space, nearby, 5, space)
    if 5 in dataset.stated:
        dataset.stated[5] = space.difference({5: dataset.stated[5]}, {5: known})[5]
    path = Path(store.name)
    source = Source(
        name=store.name,
        path=path,
        base=path.absolute().as_uri(),
        format=STORE,
        role=Role.IMPORTED,
        number=len(dataset.sources),
        strict=False,
        warn=space.warn,
        given_prefixes=BUILT_IN,
    )
    dataset.sources.append(source)
    dataset.add({5: space.db.create("known", f"SELECT *, {source.number} AS source FROM {known}")})
    space.units = {**store.space.units, **space.units}


def _beside(store: Store) -> TupleSet:
    """What the other files of the command state, such as the ontology that the store follows."""
    others = [each for each in store.dataset.sources if each.format is not STORE]
    if not (sources := [each for each in others if each.role is not Role.BUNDLED]):
        return {}
    decoded = decode(store.space, store.dataset.stated_by(sources), keep=["fluents"])
    tuples = union(decoded.quintuples(quiet=True), decoded.rest)
    return with_triples_stamped(store.space, tuples)


def _nearby(store: Store, batch: Relation) -> Relation:
    """The store's schema, and what it says of the things that the batch speaks of."""
    space, statements = store.space, store.statements
    is_schema = _schema_test(space)
    if space.db.has_rows(subquery(f"FROM {batch} WHERE {is_schema}")):
        return statements
    subjects = f"(SELECT c1 FROM {batch})"
    mentioned = f"(SELECT unnest([c1, c3]) FROM {batch})"
    near = " UNION ".join(
        f"""(FROM {statements} WHERE {anchor} IN {ids}
            QUALIFY c2 IN (SELECT c2 FROM {batch}) OR c2 = {space.terms.id(RDF.type)}
                OR rank() OVER (PARTITION BY {anchor}, c2 ORDER BY time DESC) <= {_SAMPLE})"""
        for anchor, ids in (("c1", mentioned), ("c3", subjects))
    )
    schema = f"FROM {statements} WHERE c1 IN (SELECT c1 FROM {statements} WHERE {is_schema})"
    return subquery(f"{near} UNION ({schema})")


def _schema_test(space: Workspace) -> str:
    """SQL that tells whether a quintuple describes a class, a property or a unit."""
    type_id, *exceptions = space.terms.ids(_ABOUT_INDIVIDUALS)
    units = space.terms.ids(UNIT_PROPERTIES)
    built_in = " OR ".join(f"text ^@ '<{namespace}'" for namespace in (RDF, RDFS, OWL, TIME))
    vocabulary = {id for (id,) in space.db.rows(f"SELECT id FROM terms WHERE {built_in}")}
    ids = listed(sorted(vocabulary - {type_id, *exceptions} | set(units)))
    return f"(c2 IN ({ids}) OR c2 = {type_id} AND c3 IN ({ids}))"
