"""Merges ontologies into one, with one header."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from palo_cli.editing.modules import declarations, home_modules, interface_axioms
from palo_cli.editing.term_lookup import TermLookup
from palo_cli.engine.sql import Relation, as_tuple, columns, id_list, subquery
from palo_cli.engine.workspace import TupleSet, union
from palo_cli.formats.dataset import Dataset
from palo_cli.formats.sources import Role
from palo_cli.model.errors import PaloError, unknown_choice
from palo_cli.model.prefixes import Prefixes
from palo_cli.model.term_syntax import parse_term
from palo_cli.model.terms import Row, Term, is_iri, literal
from palo_cli.model.vocabulary import CLASS_KINDS, OWL, PROPERTY_KINDS, RDF, RDFS, is_reserved
from palo_cli.model.wording import counted
from palo_cli.temporal.origins import asserted_triples
from palo_cli.temporal.quintuples import has_quintuples, with_triples_stamped
from palo_cli.temporal.rewriting import rewritten

HEADER_POLICIES = ("one", "combine", "all")
_ABOUT_A_VERSION = (
    *(OWL.versionInfo, OWL.priorVersion, OWL.backwardCompatibleWith, OWL.incompatibleWith),
    RDF.type,
)


@dataclass(frozen=True)
class Merging:
    headers: str = "one"
    iri: Term | None = None
    provenance: bool = False
    version: Term | None = None
    annotations: Sequence[tuple[Term, Term]] = ()
    """Properties and values for the header. They take the place of those properties' old values."""


def merge(dataset: Dataset, how: Merging) -> TupleSet:
    """All statements, less the owl:imports that were followed and the headers that were merged."""
    if how.headers not in HEADER_POLICIES:
        raise unknown_choice("header policy", how.headers, HEADER_POLICIES)
    space, header = dataset.space, how.iri or _main_ontology(dataset)
    added: list[Row] = [(how.iri, RDF.type, OWL.Ontology)] if how.iri else []
    added += _provenance(dataset) if how.provenance else []
    added += _header_rows(dataset, header, how)

    def edit(stated: TupleSet) -> TupleSet:
        is_timed = has_quintuples(space, stated)
        tuples = {
            length: _with_header(dataset, table, length, int(length == 5 and is_timed), header, how)
            for length, table in stated.items()
        }
        triples = space.encode(added)
        return union(tuples, with_triples_stamped(space, triples) if is_timed else triples)

    return rewritten(dataset, edit)


def header_annotation(text: str, prefixes: Prefixes) -> tuple[Term, Term]:
    """Read `PROPERTY=VALUE`. The value is text, unless it is an IRI or a literal in quotes."""
    if not (match := re.fullmatch(r"(<[^<>]*>|[^=]+)=(.*)", text, re.DOTALL)):
        raise PaloError(f"expected PROPERTY=VALUE for the header, found '{text}'")
    lookup, value = TermLookup(prefixes, (), ()), match[2]
    is_term = re.fullmatch(r'<\S+>|https?://\S+|"(?:[^"\\]|\\.)*"(?:@[\w-]+|\^\^\S+)?', value)
    return lookup.resolve(match[1]), parse_term(value, lookup.prefixes) if is_term else literal(
        value
    )


def _header_rows(dataset: Dataset, header: Term | None, how: Merging) -> list[Row]:
    if not (how.version or how.annotations):
        return []
    if not header or (how.version and not is_iri(header)):
        raise PaloError("expected an ontology with an IRI", help="give it one with --iri")
    rows: list[Row] = [(header, OWL.versionIRI, how.version)] if how.version else []
    rows += [(header, on, value) for on, value in how.annotations]
    declared = {row[0] for _, row in declarations(dataset)}
    new = (on for on, _ in how.annotations if on not in declared and not is_reserved(on))
    return rows + [(on, RDF.type, OWL.AnnotationProperty) for on in new]


def summary(dataset: Dataset) -> list[str]:
    declared = {
        (source, row[0], row[2] in CLASS_KINDS)
        for source, row in declarations(dataset)
        if row[2] in (*CLASS_KINDS, *PROPERTY_KINDS)
    }
    counts = Counter((source, is_class) for source, _, is_class in declared)
    links = Counter(source for source, _ in interface_axioms(dataset))
    modules = counted(len(dataset.sources), "module")
    lines = [f"merged {modules} through {counted(links.total(), 'interface axiom')}"]
    for source in dataset.sources:
        parts = [
            counted(counts[source, True], "class", "classes"),
            counted(counts[source, False], "property", "properties"),
            *([counted(links[source], "interface axiom")] if links[source] else []),
        ]
        lines.append(f"  {Path(source.name).name}: {', '.join(parts)}")
    return lines


def _main_ontology(dataset: Dataset) -> Term | None:
    """That of the first file named which no other imports, if there is such a file."""
    imported = {name for source in dataset.sources for name in source.imports}
    ranked = sorted(
        (source for source in dataset.sources if source.ontologies),
        key=lambda source: (
            source.role is not Role.NAMED,
            not imported.isdisjoint((*source.ontologies, *source.aliases)),
        ),
    )
    return ranked[0].ontologies[0] if ranked else None


def _with_header(
    dataset: Dataset, table: Relation, length: int, at: int, header: Term | None, how: Merging
) -> Relation:
    """A select of the tuples after the policy. Their triple begins at column `at`."""

    def among(*terms: Term) -> str:
        return id_list(dataset.space.terms.ids(terms))

    names = columns(length)
    subject, predicate, value = names[at : at + 3]
    imported = {name for source in dataset.sources for name in source.imports}
    followed = sorted(imported - {name for _, name in dataset.unresolved})
    is_import = f"{predicate} IN {among(OWL.imports)}"
    dropped = f"{is_import} AND {value} IN {among(*followed)}"
    if header and how.headers != "all":
        # An ontology that is declared only to be imported loses that declaration too.
        others = {name for source in dataset.sources for name in source.ontologies} - {header}
        is_other = f"{subject} IN {among(*sorted(others | imported - {header}))}"
        is_declaration = f"{predicate} IN {among(RDF.type)} AND {value} IN {among(OWL.Ontology)}"
        is_version = f"{predicate} IN {among(OWL.versionIRI)}"
        dropped += f" OR {is_other} AND ({is_declaration} OR {is_version})"
        is_annotation = f"{predicate} NOT IN {among(*_ABOUT_A_VERSION)}"
        moves = f"{is_other} AND {is_annotation if how.headers == 'combine' else is_import}"
        names[at] = f"CASE WHEN {moves} THEN {dataset.space.terms.id(header)} ELSE {subject} END"
    edited = subquery(f"SELECT {as_tuple(names)} FROM (FROM {table} WHERE NOT ({dropped}))")
    set_anew = [on for on, _ in how.annotations] + [OWL.versionIRI] * bool(how.version)
    if not (header and set_anew):
        return edited
    is_old = f"{subject} IN {among(header)} AND {predicate} IN {among(*set_anew)}"
    # The annotations on an old value go with it.
    notes = f"""SELECT {subject} FROM {edited}
        WHERE {predicate} IN {among(OWL.annotatedSource)} AND {value} IN {among(header)}
        INTERSECT SELECT {subject} FROM {edited}
        WHERE {predicate} IN {among(OWL.annotatedProperty)} AND {value} IN {among(*set_anew)}"""
    return subquery(f"SELECT * FROM {edited} WHERE NOT ({is_old}) AND {subject} NOT IN ({notes})")


def _provenance(dataset: Dataset) -> list[Row]:
    """rdfs:isDefinedBy for each declared term that has none."""
    home = home_modules(dataset)
    known = {row[0] for _, row in asserted_triples(dataset, [(RDFS.isDefinedBy, None)])}
    return [
        (term, RDFS.isDefinedBy, module.ontologies[0])
        for term in sorted({row[0] for _, row in declarations(dataset)} - known)
        if (module := home(term)) and is_iri(module.ontologies[0])
    ]
