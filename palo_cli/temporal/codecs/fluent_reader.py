"""Reads 4D fluents: what is said of a time slice holds of its entity during its interval."""

from collections.abc import Iterator

from palo_cli.engine.sql import Relation, constant, listed, subquery
from palo_cli.engine.workspace import TupleSet, Workspace
from palo_cli.model.errors import Notice
from palo_cli.model.terms import OPEN_END
from palo_cli.model.vocabulary import FLUENT_KINDS, OWL, RDF, RDFS, TIME
from palo_cli.model.wording import counted
from palo_cli.temporal.slices import (
    SliceTerms,
    read_intervals,
    read_slices,
    slice_terms,
    vocabularies_in_use,
)
from palo_cli.temporal.statements import Decoding, all_statements, select_statements

_BLANK_IDS = "(SELECT id FROM terms WHERE starts_with(text, '_'))"


def decode_fluents(space: Workspace, tuples: TupleSet) -> Decoding | None:
    if 3 not in tuples or not (vocabularies := vocabularies_in_use(space)):
        return None
    triples, words = tuples[3], slice_terms(space, vocabularies)
    slices = read_slices(space, triples, words, read_intervals(space, triples, words))

    def check() -> Iterator[Notice]:
        stated = subquery(f"SELECT DISTINCT c0 FROM {triples} WHERE c1 IN {words.slice_of}")
        if unread := space.db.count(stated) - space.db.count(slices):
            message = f"{counted(unread, 'time slice')} cannot be placed in time"
            yield Notice(message, help="`palo lint --select fluent` shows what is wrong")

    if not space.db.has_rows(slices):
        return Decoding(None, tuples, check)
    is_slice = f"IN (SELECT slice FROM {slices})"
    others = subquery(f"SELECT * FROM {triples} WHERE NOT (c0 {is_slice} OR c2 {is_slice})")
    domains, rest = _entity_domains(space, _without_intervals(space, others, slices, words), words)
    fluents = _fluents(space, triples, slices, words)
    # The writer declares these again for whatever it puts on slices.
    a, *kinds = space.terms.ids([RDF.type, *FLUENT_KINDS])
    is_declaration = f"""(c0 IN {words.everything}
        OR c1 = {a} AND c2 IN ({listed(kinds)}) AND c0 IN (SELECT p FROM {fluents}))"""
    declarations = subquery(f"SELECT * FROM {rest} WHERE {is_declaration}")
    rest = subquery(f"SELECT * FROM {rest} WHERE NOT {is_declaration}")
    implied = _diachronic_declarations(space, domains, rest, fluents)
    statements = all_statements([fluents, domains])
    return Decoding(statements, {**tuples, 3: rest}, check, implied, declarations)


def _diachronic_declarations(
    space: Workspace, domains: Relation, rest: Relation, fluents: Relation
) -> Relation:
    """An ontology that marks its fluents only by their domains would lose that with its slices."""
    a, domain, diachronic, synchronic = space.terms.ids(
        [RDF.type, RDFS.domain, TIME.DiachronicProperty, TIME.SynchronicProperty]
    )
    classified = f"(SELECT c0 FROM {rest} WHERE c1 = {a} AND c2 IN ({diachronic}, {synchronic}))"
    built_in = " OR ".join(f"text ^@ {constant(f'<{own}')}" for own in (RDF, RDFS, OWL))
    return subquery(f"""SELECT DISTINCT p AS c0, {a}::BIGINT AS c1, {diachronic}::BIGINT AS c2,
        source
        FROM (SELECT DISTINCT p FROM {fluents}), (SELECT source FROM {domains}
            WHERE p = {domain} AND s NOT IN {classified} ORDER BY source LIMIT 1)
        WHERE p NOT IN {classified} AND p NOT IN (SELECT id FROM terms WHERE {built_in})""")


def _fluents(space: Workspace, triples: Relation, slices: Relation, words: SliceTerms) -> Relation:
    a, individual, thing, open_end = space.terms.ids(
        [RDF.type, OWL.NamedIndividual, OWL.Thing, OPEN_END]
    )
    # Editors declare every named slice an individual, which says nothing of its entity.
    is_declaration = f"""c1 = {a} AND (c2 IN {words.slice_class}
        OR c2 IN ({individual}, {thing}) AND c0 NOT IN {_BLANK_IDS})"""
    fluents = space.db.create(
        "fluents",
        f"""SELECT source, coalesce(s.entity, c0) AS s, c1 AS p, coalesce(o.entity, c2) AS o,
                coalesce(s.stamp, o.stamp) AS stamp, c0, c2,
                coalesce(CASE WHEN s.slice IS NULL THEN o.until ELSE s.until END, {open_end})
                    AS until
            FROM (SELECT * FROM {triples} WHERE c1 NOT IN {words.slice_of}
                AND c1 NOT IN {words.time} AND NOT ({is_declaration}))
            LEFT JOIN {slices} s ON s.slice = c0 LEFT JOIN {slices} o ON o.slice = c2
            WHERE s.slice IS NOT NULL OR o.slice IS NOT NULL""",
    )
    return select_statements(fluents, "spo", stamp="stamp", until="until", stated=("c0", "p", "c2"))


def _without_intervals(
    space: Workspace, triples: Relation, slices: Relation, words: SliceTerms
) -> Relation:
    """Leave out the intervals that nothing else needs."""
    a = space.terms.id(RDF.type)
    needed = f"SELECT c2 FROM {triples} WHERE c1 IN {words.time}"
    return space.db.create(
        "static",
        f"""SELECT * FROM {triples} WHERE NOT (
            (c1 = {a} OR c1 IN {words.start} OR c1 IN {words.end})
            AND c0 IN (SELECT period FROM {slices} EXCEPT {needed}))""",
    )


def _entity_domains(
    space: Workspace, triples: Relation, words: SliceTerms
) -> tuple[Relation, Relation]:
    """Each domain or range of "slices of a C" as a statement about C, and the other triples."""
    domain, range_, on_property, only, some = space.terms.ids(
        [RDFS.domain, RDFS.range, OWL.onProperty, OWL.allValuesFrom, OWL.someValuesFrom]
    )
    wrappers = space.db.create(
        "wrappers",
        f"""SELECT DISTINCT c0 AS wrapper, c1 AS link, c2 AS class FROM {triples}
            WHERE c1 IN ({only}, {some}) AND c0 IN {_BLANK_IDS}
            AND c0 IN (SELECT c0 FROM {triples} WHERE c1 = {on_property} AND c2 IN {words.slice_of})
            AND c0 NOT IN (SELECT c2 FROM {triples} WHERE c1 NOT IN ({domain}, {range_}))""",
    )
    uses, is_wrapper = (
        Relation(f"{triples} JOIN {wrappers} ON wrapper = c2"),
        f"IN (SELECT wrapper FROM {wrappers})",
    )
    domains = select_statements(uses, ("c0", "c1", "class"), stated=("wrapper", "link", "class"))
    return domains, subquery(
        f"SELECT * FROM {triples} WHERE NOT (c0 {is_wrapper} OR c2 {is_wrapper})"
    )
