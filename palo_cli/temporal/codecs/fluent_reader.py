"""Reads 4D fluents: what is said of a time slice holds of its entity during its interval."""

from dataclasses import replace

from palo_cli.engine.sql import constant, listed
from palo_cli.engine.workspace import TupleSet, Workspace
from palo_cli.model.errors import Notice, TupleError
from palo_cli.model.prefixes import Shortener
from palo_cli.model.vocabulary import FLUENT_KINDS, OWL, RDF, RDFS, TIME
from palo_cli.model.wording import counted
from palo_cli.temporal.codecs.decoding import Decoding
from palo_cli.temporal.slices import (
    SliceTerms,
    read_intervals,
    read_slices,
    slice_terms,
    vocabularies_in_use,
)

_BLANK_IDS = "(SELECT id FROM terms WHERE starts_with(text, '_'))"


def decode_fluents(space: Workspace, tuples: TupleSet) -> Decoding | None:
    found = unslice(space, tuples)
    if not found:
        return None
    early = f"(SELECT stated0 AS c0, c1, stated2 AS c2 FROM {found.spans} WHERE begins < 0)"
    for row in space.decode({3: early}):
        name = Shortener(space.prefixes)(row[0])
        raise TupleError(f"the slice {name} starts before 1970, which quintuples cannot say", row)
    # The writer declares these again for whatever it puts on slices.
    a, *kinds = space.terms.ids([RDF.type, *FLUENT_KINDS])
    rest = f"""(SELECT * FROM {found.rest[3]} WHERE NOT
        (c1 = {a} AND c2 IN ({listed(kinds)}) AND c0 IN (SELECT c1 FROM {found.spans})))"""
    declared = _diachronic_declarations(space, tuples[3], rest, found)
    return replace(found, rest={**tuples, 3: f"({rest} UNION ALL BY NAME {declared})"})


def _diachronic_declarations(space: Workspace, stated: str, rest: str, found: Decoding) -> str:
    """An ontology that marks its fluents only by their domains would lose that with its slices."""
    a, domain, diachronic, synchronic = space.terms.ids(
        [RDF.type, RDFS.domain, TIME.DiachronicProperty, TIME.SynchronicProperty]
    )
    classified = f"(SELECT c0 FROM {rest} WHERE c1 = {a} AND c2 IN ({diachronic}, {synchronic}))"
    built_in = " OR ".join(f"text ^@ {constant(f'<{own}')}" for own in (RDF, RDFS, OWL))
    return f"""SELECT DISTINCT c1 AS c0, {a}::BIGINT AS c1, {diachronic}::BIGINT AS c2, source
        FROM (SELECT DISTINCT c1 FROM {found.spans}), (
            SELECT source FROM {rest} ANTI JOIN {stated} USING (c0, c1, c2)
            WHERE c1 = {domain} AND c0 NOT IN {classified} ORDER BY source LIMIT 1)
        WHERE c1 NOT IN {classified} AND c1 NOT IN (SELECT id FROM terms WHERE {built_in})"""


def unslice(space: Workspace, tuples: TupleSet) -> Decoding | None:
    """The spans of the fluents, and the triples that have no part in slicing.

    The spans keep the terms that were stated in `stated0` and `stated2`.
    """
    if 3 not in tuples or not (vocabularies := vocabularies_in_use(space)):
        return None
    triples, words = tuples[3], slice_terms(space, vocabularies)
    slices = read_slices(space, triples, words, read_intervals(space, triples, words))
    all_slices = f"(SELECT DISTINCT c0 FROM {triples} WHERE c1 IN {words.slice_of})"
    readable = space.db.count(slices)
    if unread := space.db.count(all_slices) - readable:
        message = f"{counted(unread, 'time slice')} cannot be placed in time"
        space.warn(Notice(message, help="`palo lint --select fluent` shows what is wrong"))
    if not readable:
        return None
    is_slice = f"IN (SELECT slice FROM {slices})"
    others = f"(SELECT * FROM {triples} WHERE NOT (c0 {is_slice} OR c2 {is_slice}))"
    rest = _with_entity_domains(space, _without_intervals(space, others, slices, words), words)
    return Decoding({**tuples, 3: rest}, spans=_fluent_spans(space, triples, slices, words))


def _fluent_spans(space: Workspace, triples: str, slices: str, words: SliceTerms) -> str:
    a, individual, thing = space.terms.ids([RDF.type, OWL.NamedIndividual, OWL.Thing])
    # Editors declare every named slice an individual, which says nothing of its entity.
    is_declaration = f"""c1 = {a} AND (c2 IN {words.slice_class}
        OR c2 IN ({individual}, {thing}) AND c0 NOT IN {_BLANK_IDS})"""
    return space.db.create(
        "fluents",
        f"""SELECT coalesce(s.entity, c0) AS c0, c1, coalesce(o.entity, c2) AS c2,
                coalesce(s.begins, o.begins) AS begins, coalesce(s.ends, o.ends) AS ends,
                c0 AS stated0, c2 AS stated2
            FROM (SELECT * FROM {triples} WHERE c1 NOT IN {words.slice_of}
                AND c1 NOT IN {words.time} AND NOT ({is_declaration}))
            LEFT JOIN {slices} s ON s.slice = c0 LEFT JOIN {slices} o ON o.slice = c2
            WHERE s.slice IS NOT NULL OR o.slice IS NOT NULL""",
    )


def _without_intervals(space: Workspace, triples: str, slices: str, words: SliceTerms) -> str:
    """Leave out the vocabulary's declarations, and the intervals that nothing else needs."""
    a = space.terms.id(RDF.type)
    needed = f"SELECT c2 FROM {triples} WHERE c1 IN {words.time}"
    return space.db.create(
        "static",
        f"""SELECT * FROM {triples} WHERE c0 NOT IN {words.everything} AND NOT (
            (c1 = {a} OR c1 IN {words.start} OR c1 IN {words.end})
            AND c0 IN (SELECT period FROM {slices} EXCEPT {needed}))""",
    )


def _with_entity_domains(space: Workspace, triples: str, words: SliceTerms) -> str:
    """Turn a domain or range of "slices of a C" into C."""
    domain, range_, on_property, only, some = space.terms.ids(
        [RDFS.domain, RDFS.range, OWL.onProperty, OWL.allValuesFrom, OWL.someValuesFrom]
    )
    wrappers = space.db.create(
        "wrappers",
        f"""SELECT DISTINCT c0 AS wrapper, c2 AS class FROM {triples}
            WHERE c1 IN ({only}, {some}) AND c0 IN {_BLANK_IDS}
            AND c0 IN (SELECT c0 FROM {triples} WHERE c1 = {on_property} AND c2 IN {words.slice_of})
            AND c0 NOT IN (SELECT c2 FROM {triples} WHERE c1 NOT IN ({domain}, {range_}))""",
    )
    return f"""(SELECT t.* REPLACE (coalesce(class, c2) AS c2)
        FROM {triples} t LEFT JOIN {wrappers} ON wrapper = c2
        WHERE c0 NOT IN (SELECT wrapper FROM {wrappers}))"""
