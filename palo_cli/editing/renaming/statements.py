"""Renames terms in statements, and keeps what holds at each time."""

from collections.abc import Mapping, Set
from dataclasses import dataclass

from palo_cli.editing.renaming.mapping import Rename, Renaming, names_used, planned
from palo_cli.editing.term_lookup import TermLookup
from palo_cli.engine.sql import Relation, columns, id_list, listed, subquery
from palo_cli.engine.workspace import TupleSet, Workspace, union
from palo_cli.formats.dataset import Dataset
from palo_cli.formats.sources import Source
from palo_cli.model.errors import Notice
from palo_cli.model.graphs import edges_of
from palo_cli.model.prefixes import Shortener
from palo_cli.model.terms import Row, Term, is_iri, literal, preferred_text
from palo_cli.model.vocabulary import OBO, OBO_IN_OWL, OWL, RDF, RDFS, XSD
from palo_cli.owl.rdf.tables import DECLARED_AS
from palo_cli.temporal.origins import asserted_triples
from palo_cli.temporal.quintuples import has_quintuples, with_triples_stamped
from palo_cli.temporal.rewriting import replace_terms, rewritten

_DECLARING = (*DECLARED_AS.values(), RDFS.Class, RDF.Property)


@dataclass(frozen=True)
class Deprecated:
    """What stays of a renamed term."""

    old: Term
    new: Term
    type: Term | None
    label: str | None

    def triples(self) -> list[Row]:
        values = {
            RDF.type: self.type,
            RDFS.label: literal(self.label) if self.label else None,
            OBO.IAO_0100001: self.new,
            OWL.deprecated: literal("true", XSD.boolean),
        }
        return [(self.old, on, value) for on, value in values.items() if value]


def rename(dataset: Dataset, how: Rename) -> TupleSet:
    space, used = dataset.space, names_used(dataset)
    renaming = planned(dataset, how, used)
    stubs = deprecated_terms(dataset, renaming, used) if how.deprecate else {}
    added = [row for each in stubs.values() for stub in each for row in stub.triples()]
    added += [(OBO.IAO_0100001, RDF.type, OWL.AnnotationProperty)] * bool(added)
    identifiers = _obo_identifiers(dataset, renaming)
    added += [row for row in identifiers.values() if row[1] == OBO_IN_OWL.id]

    def edit(tuples: TupleSet) -> TupleSet:
        is_timed = has_quintuples(space, tuples)
        if identifiers:
            tuples = space.difference(tuples, space.encode(identifiers))
        tuples = _renamed(space, tuples, renaming, is_timed)
        triples = space.encode(added)
        return union(tuples, with_triples_stamped(space, triples) if is_timed else triples)

    result = rewritten(dataset, edit)
    moved = {name: renaming.namespace(old) for name, old in space.declared_prefixes.items()}
    space.prefixes, space.declared_prefixes = {**space.prefixes, **moved}, moved
    return result


def deprecated_terms(
    dataset: Dataset, renaming: Renaming, used: Set[Term]
) -> dict[Source, list[Deprecated]]:
    """The renamed terms, under the first file that declares or else labels each of them."""
    patterns = [*((RDF.type, kind) for kind in _DECLARING), (RDFS.label, None)]
    rows = asserted_triples(dataset, patterns)
    rows.sort(key=lambda pair: (pair[1][1] != RDF.type, pair[0].number, pair[1]))
    in_use = set(map(renaming.term, used))
    found: dict[Source, list[Deprecated]] = {}
    for old, about in edges_of((row[0], (source, row)) for source, row in rows).items():
        if is_iri(old) and old not in in_use and (new := renaming.term(old, True)) != old:
            kind = next((o for _, (_, p, o) in about if p == RDF.type), None)
            label = preferred_text(o for _, (_, p, o) in about if p == RDFS.label)
            stub = Deprecated(
                old, new, kind, label and f"obsolete {label.removeprefix('obsolete ')}"
            )
            found.setdefault(about[0][0], []).append(stub)
    for old in sorted(renaming.terms.keys() - {row[0] for _, row in rows}):
        shown = Shortener(dataset.space.prefixes)(old)
        dataset.space.warn(Notice(f"no file declares or labels {shown}, so none deprecates it"))
    return found


def _obo_identifiers(dataset: Dataset, renaming: Renaming) -> dict[Row, Row]:
    """An OBO frame's id and shorthand are kept as text, which a new IRI outdates."""
    lookup, patterns = TermLookup({}, (), ()), [(OBO_IN_OWL.id, None), (OBO_IN_OWL.shorthand, None)]
    sources = [source for source in dataset.sources if source.format.name == "obo"]
    rows = asserted_triples(dataset, patterns, sources) if sources else []
    return {
        row: (new, row[1], literal(lookup.identifier(new)))
        for _, row in rows
        if (new := renaming.term(row[0], True)) != row[0]
    }


def _renamed(space: Workspace, tuples: TupleSet, renaming: Renaming, is_timed: bool) -> TupleSet:
    texts = space.db.rows("SELECT text FROM terms WHERE ends_with(text, '>')")
    changes = {old: new for (old,) in texts if (new := renaming.term(old)) != old}
    if renaming.replaced:
        # Where an obsolete term is described, a stand-in keeps it from being replaced.
        stand_ins = {old: Term(f"<urn:palo:described:{old[1:]}") for old in renaming.replaced}
        changes |= {each: renaming.term(old, True) for old, each in stand_ins.items()}
        pairs = _pairs(space, stand_ins)
        tuples = {
            length: _with_stand_ins(space, table, length, int(length == 5 and is_timed), pairs)
            for length, table in tuples.items()
        }
    return replace_terms(space, tuples, _pairs(space, changes)) if changes else tuples


def _pairs(space: Workspace, changes: Mapping[Term, Term]) -> Relation:
    types = {"old": "VARCHAR", "new": "VARCHAR"}
    texts = space.db.create_from_rows("changes", types, list(changes.items()))
    return space.encode_table(texts, list(types))


def _with_stand_ins(
    space: Workspace, table: Relation, length: int, at: int, pairs: Relation
) -> Relation:
    """The triple of each tuple begins at column `at`."""
    if length < 3:
        return table
    names = columns(length)
    subject, predicate, value = names[at : at + 3]
    is_source = f"{predicate} IN {id_list(space.terms.ids([OWL.annotatedSource]))}"
    names[at] = f"coalesce(s.new, {subject}) AS {subject}"
    names[at + 2] = f"coalesce(o.new, {value}) AS {value}"
    return subquery(f"""SELECT {listed(names)} FROM {table} LEFT JOIN {pairs} s ON s.old = {subject}
        LEFT JOIN {pairs} o ON o.old = CASE WHEN {is_source} THEN {value} END""")
