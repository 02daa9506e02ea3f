"""Writes 4D fluents: a slice of each entity for each interval. What always holds stays plain."""

from collections.abc import Iterator
from hashlib import md5

from palo_cli.engine.literal_values import typed_literal
from palo_cli.engine.sql import Relation, as_tuple, constant, listed, subquery, union_all
from palo_cli.engine.workspace import TupleSet, Workspace, spelled, union
from palo_cli.model.errors import Notice
from palo_cli.model.terms import Row, blank_node
from palo_cli.model.time import FOREVER
from palo_cli.model.vocabulary import OWL, RDF, RDFS, TIME, TOWL, XSD, is_reserved
from palo_cli.model.wording import counted
from palo_cli.temporal.slices import Vocabulary, vocabulary_in

_LAST_DATE = 253_402_300_799_999  # 9999-12-31T23:59:59.999


def encode_fluents(space: Workspace, spans: Relation, vocabulary: str) -> TupleSet:
    db, is_towl = space.db, vocabulary == "towl"
    words = vocabulary_in(vocabulary, str(TOWL) if is_towl else space.prefixes[""])
    a = space.terms.ids([RDF.type, *words])[0]
    always = f"begins = 0 AND ends = {FOREVER}"
    static = subquery(f"SELECT c0, c1, c2 FROM {spans} WHERE {always}")
    fluents = db.create(
        "fluents",
        f"""SELECT *, c1 <> {a} AND c2 NOT IN (SELECT id FROM literals) AS links_slices
            FROM {spans} WHERE NOT ({always})""",
    )
    if not db.has_rows(fluents):
        return {3: static}
    if brief := db.count(subquery(f"FROM {fluents} WHERE begins = ends")):
        message = f"{counted(brief, 'statement')} held for one instant only"
        space.warn(Notice(message, help="tOWL wants an interval to start before it ends"))
    if is_towl:
        space.prefixes.setdefault("towl", str(TOWL))
    declared = _towl_declarations(space, fluents) if is_towl else _toql_declarations(words)
    domains, static = _slice_domains(space, static, fluents, words)
    sliced = _sliced(space, fluents, words, is_towl)
    return union({3: static}, {3: sliced}, space.encode([*declared, *domains]))


def _sliced(space: Workspace, fluents: Relation, words: Vocabulary, is_towl: bool) -> Relation:
    entities = subquery(f"""SELECT c0 AS entity, c0 AS name, begins, ends FROM {fluents}
        UNION SELECT c2, c2, begins, ends FROM {fluents} WHERE links_slices""")
    start, end = _endpoints(is_towl)
    labelled = space.db.create(
        "labelled",
        f"""SELECT entity, begins, ends, {start} AS start, {end} AS finish,
                '_:s' || left(md5(concat_ws(' ', name, begins, ends)), 24) AS slice,
                '_:i' || concat_ws('_', begins, nullif(ends, {FOREVER})) AS period
            FROM ({spelled(entities, ["name"], ["entity", "begins", "ends"])})""",
    )
    slices = space.encode_table(labelled, ["start", "finish", "slice", "period"])
    space.db.drop(labelled)
    a, ids = space.terms.id(RDF.type), dict(zip(words, space.terms.ids(words), strict=True))
    structure = [
        ("slice", a, ids[words.slice_class]),
        ("slice", ids[words.slice_of], "entity"),
        ("slice", ids[words.time], "period"),
        ("period", a, ids[words.interval_class]),
        ("period", ids[words.start], "start"),
        ("period", ids[words.end], "finish"),
    ]
    selects = [f"SELECT {as_tuple(triple)} FROM {slices}" for triple in structure]
    selects.append(
        f"""SELECT s.slice, c1, CASE WHEN links_slices THEN o.slice ELSE c2 END FROM {fluents} f
            JOIN {slices} s ON s.entity = c0 AND s.begins = f.begins AND s.ends = f.ends
            LEFT JOIN {slices} o ON o.entity = c2 AND o.begins = f.begins AND o.ends = f.ends"""
    )
    return subquery(f"SELECT * FROM ({union_all(selects)}) WHERE c2 IS NOT NULL")


def _endpoints(is_towl: bool) -> tuple[str, str]:
    """SQL for the terms of a span's start and end. In tOWL an open interval has no end."""
    if not is_towl:
        end = f"CASE WHEN ends = {FOREVER} THEN -1 ELSE ends END"
        return typed_literal("begins", XSD.long), typed_literal(end, XSD.long)
    return _date_time("begins"), f"CASE WHEN ends < {FOREVER} THEN {_date_time('ends')} END"


def _date_time(instant: str) -> str:
    layout = constant("%Y-%m-%dT%H:%M:%S.%gZ")
    written = f"replace(strftime(epoch_ms({instant}), {layout}), '.000Z', 'Z')"
    return f"""CASE WHEN {instant} <= {_LAST_DATE} THEN {typed_literal(written, XSD.dateTime)}
        ELSE {typed_literal(instant, XSD.long)} END"""


def _towl_declarations(space: Workspace, fluents: Relation) -> Iterator[Row]:
    kinds = subquery(f"SELECT c1, bool_or(links_slices) AS links_slices FROM {fluents} GROUP BY c1")
    for name, links_slices in space.db.rows(spelled(kinds, ["c1"], ["links_slices"])):
        if not is_reserved(name):
            kind = TOWL.FluentObjectProperty if links_slices else TOWL.FluentDatatypeProperty
            yield name, RDF.type, kind


def _toql_declarations(words: Vocabulary) -> Iterator[Row]:
    kinds = 2 * [OWL.Class] + 2 * [OWL.ObjectProperty] + 2 * [OWL.DatatypeProperty]
    return ((name, RDF.type, kind) for name, kind in zip(words, kinds, strict=True))


def _slice_domains(
    space: Workspace, static: Relation, fluents: Relation, words: Vocabulary
) -> tuple[list[Row], Relation]:
    """The domains and ranges of diachronic fluents as "slices of a C", and the other triples."""
    a, domain, range_, diachronic = space.terms.ids(
        [RDF.type, RDFS.domain, RDFS.range, TIME.DiachronicProperty]
    )
    on_slices = f"""c0 IN (SELECT c0 FROM {static} WHERE c1 = {a} AND c2 = {diachronic})
        AND (c1 = {domain} AND c0 IN (SELECT c1 FROM {fluents})
            OR c1 = {range_} AND c0 IN (SELECT c1 FROM {fluents} WHERE links_slices))"""
    rows: list[Row] = []
    for name, side, kind in space.decode(
        {3: subquery(f"SELECT * FROM {static} WHERE {on_slices}")}
    ):
        digest = md5(listed([name, side, kind]).encode(), usedforsecurity=False).hexdigest()
        wrapper = blank_node(f"r{digest[:24]}")
        rows += [
            (name, side, wrapper),
            (wrapper, RDF.type, OWL.Restriction),
            (wrapper, OWL.onProperty, words.slice_of),
            (wrapper, OWL.allValuesFrom, kind),
        ]
    return rows, subquery(f"SELECT * FROM {static} WHERE NOT ({on_slices})")
