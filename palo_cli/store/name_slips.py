"""Recognises names that cannot be meant, and values put where no query will look for them."""

import shlex
from collections.abc import Collection, Iterator
from functools import cache

from palo_cli.engine.sql import Relation, columns, id_list, listed, subquery
from palo_cli.engine.workspace import spelled
from palo_cli.formats.dataset import Dataset
from palo_cli.formats.registry import STORE
from palo_cli.formats.sources import Role
from palo_cli.loading.bundled import bundled_triples
from palo_cli.model.errors import Notice
from palo_cli.model.prefixes import Shortener
from palo_cli.model.terms import Term, is_iri
from palo_cli.model.vocabulary import CLASS_KINDS, DOM, LOGIC, OWL, PAL, RDF, RDFS
from palo_cli.store.writing import Store

_MOST_COMPARED = 50
_MOST_WARNINGS = 5
_GENERATED = "[0-9]{10}[^/#]*$"
"""Nobody types a name that has a timestamp in it."""
_PROPERTY_KINDS = (RDF.Property, OWL.ObjectProperty, OWL.DatatypeProperty, OWL.AnnotationProperty)
_STANDARD = {
    "property": {RDF.type, RDFS.label, RDFS.comment, RDFS.subClassOf, OWL.sameAs},
    "class": {*CLASS_KINDS, *_PROPERTY_KINDS, OWL.TransitiveProperty, OWL.FunctionalProperty},
}


def name_slips(store: Store, quintuples: Relation, inputs: Dataset) -> Iterator[Notice]:
    """Warn of each name that nothing declares and that is nearly a known one of its kind.

    `inputs` holds the files that came with the change, whose imports may declare a name.
    """
    space, old = store.space, store.statements
    db, short = space.db, Shortener(space.prefixes)
    is_a = space.terms.id(RDF.type)
    describing = id_list(space.terms.ids([RDF.type, RDFS.subClassOf, RDFS.subPropertyOf]))
    declared = f"SELECT c1 FROM {quintuples} WHERE c2 IN {describing}"

    def typed(kinds: Collection[Term]) -> str:
        return f"SELECT c1 FROM {old} WHERE c2 = {is_a} AND c3 IN {id_list(space.terms.ids(kinds))}"

    uses = {
        "property": ("SELECT c2 FROM {}", typed(_PROPERTY_KINDS)),
        "class": (f"SELECT c3 FROM {{}} WHERE c2 = {is_a}", typed(CLASS_KINDS)),
        "individual": (f"SELECT unnest([c1, if(c2 = {is_a}, c1, c3)]) FROM {{}}", None),
    }
    for kind, (used, declarations) in uses.items():
        bundled = _bundled(kind)
        # A bare property or class stays doubtful, however often it has been entered.
        is_doubtful = (
            f"text ^@ '<{PAL}' AND id NOT IN ({declarations})" if declarations else "FALSE"
        )
        saved = f"SELECT id FROM {store.saved_terms} WHERE id IN ({used.format(quintuples)})"
        rows = db.rows(
            f"""SELECT text, id IN ({saved}) AS is_saved FROM terms
                WHERE id IN ({used.format(quintuples)} EXCEPT {declared}) AND text ^@ '<'
                    AND NOT regexp_matches(text, '^<<|{_GENERATED}')
                    AND (NOT is_saved OR {is_doubtful})
                ORDER BY regexp_matches(text, '[0-9][^/#]*$'), text LIMIT {20 * _MOST_COMPARED}"""
        )
        names = [row for row in rows if row[0] not in bundled][:_MOST_COMPARED]
        if not names:
            continue
        ids = " UNION ALL ".join(filter(None, [used.format(old), declarations]))
        meant = _nearly(
            store, names, f"SELECT text, 1 AS choice FROM terms WHERE id IN ({ids})", bundled
        )
        for dataset in (inputs, store.dataset) if meant else ():
            known = _in_context(dataset, list(meant), named_too=dataset is store.dataset)
            meant = {name: other for name, other in meant.items() if name not in known}
        for name, other in list(meant.items())[:_MOST_WARNINGS]:
            message = f"nothing declares the {kind} {short(name)}"
            yield Notice(message, help=f"did you mean {short(other)}?")


def values_beside_lab_values(store: Store, quintuples: Relation) -> Iterator[Notice]:
    """Warn of a measurement that is put on a child whose measurements are on lab values."""
    space = store.space
    true, has_lab_value = space.terms.ids([LOGIC.true, DOM.hasLabValue])
    both = (
        f"(SELECT {listed(columns(4))} FROM {store.statements} UNION ALL BY NAME FROM {quintuples})"
    )
    links = f"{both} WHERE c2 = {has_lab_value}"
    measured = [s for s, p, o in bundled_triples() if (p, o) == (RDFS.domain, DOM.LabValue)]
    values = Relation(
        f"{quintuples} WHERE c0 = {true} AND c2 IN {id_list(space.terms.ids(measured))}"
    )
    beside = subquery(f"FROM {values} AND c1 IN (SELECT c1 FROM {links})")
    if not (space.db.has_rows(values) and space.db.has_rows(beside)):
        return
    for row in space.db.rows(f"{spelled(beside, ['c1', 'c2', 'c3'])} ORDER BY ALL LIMIT 1"):
        child, measure, value = map(Shortener(space.prefixes), row)
        message = f"{measure} is put on {child} itself, where queries over dom:hasLabValue miss it"
        lines = shlex.join([f"{child} dom:hasLabValue _:new", f"_:new {measure} {value}"])
        command = f"printf '%s\\n' {lines} | palo store add {shlex.quote(store.name)} -"
        yield Notice(message, help=f"use `palo import`, or enter a lab value: {command}")


@cache
def _bundled(kind: str) -> frozenset[Term]:
    """The names of a kind that the standards and the bundled ontology define."""
    kinds = {"property": _PROPERTY_KINDS, "class": CLASS_KINDS}
    types = [(s, o) for s, p, o in bundled_triples() if p == RDF.type and is_iri(s)]
    if kind in kinds:
        return frozenset({s for s, o in types if o in kinds[kind]} | _STANDARD[kind])
    return frozenset({s for s, _ in types} - _bundled("property") - _bundled("class"))


def _nearly(
    store: Store, names: list[tuple[Term, bool]], stored: str, bundled: Collection[Term]
) -> dict[Term, Term]:
    """For each name, a known one that differs by a slip of the keys or by a missing prefix.

    Names with other digits are never alike, since `lv22` and `lv23` are both meant.
    """
    db = store.space.db
    types = {"text": "VARCHAR", "is_saved": "BOOLEAN"}
    new = db.create_from_rows("names", types, [(name, str(saved)) for name, saved in names])
    standard = db.create_from_rows("standard", {"text": "VARCHAR"}, zip(bundled))
    parts = """*, regexp_extract(text, '([^/#:<]*)>$', 1) AS own, lower(own) AS local,
        text[:-2 - length(own)] AS namespace, regexp_replace(own, '[^0-9]+', '', 'g') AS digits"""
    # Most of a large store's names are numbered, and this sets them aside cheaply.
    may_match = "" if any(_is_numbered(name) for name, _ in names) else "AND text[-2] > '9'"
    known = f"({stored} AND text ^@ '<' {may_match} UNION ALL SELECT text, 2 FROM {standard})"
    rows = db.rows(
        f"""SELECT a.text, first(b.text ORDER BY damerau_levenshtein(a.local, b.local),
                a.namespace <> b.namespace, b.choice, b.text)
            FROM (SELECT {parts} FROM {new}) a JOIN (SELECT {parts} FROM {known}) b USING (digits)
            WHERE a.text <> b.text AND a.namespace IN (b.namespace, '<{PAL}') AND CASE
                WHEN a.local = b.local THEN NOT a.is_saved OR a.namespace <> b.namespace
                WHEN a.is_saved OR length(a.local) - length(a.digits) < 3
                    OR abs(length(a.local) - length(b.local)) > 2 THEN FALSE
                ELSE damerau_levenshtein(a.local, b.local) <= if(length(a.local) < 10, 1, 2) END
            GROUP BY a.text ORDER BY a.text"""
    )
    db.drop(new, standard)
    return dict(rows)


def _is_numbered(name: Term) -> bool:
    return name[-2] <= "9"


def _in_context(dataset: Dataset, names: list[Term], *, named_too: bool) -> set[Term]:
    """Those of the names that occur in imports, or with `named_too` in any file but a store."""
    space = dataset.space
    files = [each for each in dataset.sources if each.format is not STORE]
    if not (files := [each for each in files if named_too or each.role is not Role.NAMED]):
        return set()
    ids = dict(zip(space.terms.ids(names), names, strict=True))
    return {
        ids[found]
        for length, table in dataset.stated_by(files).items()
        for (found,) in space.db.rows(
            f"""SELECT DISTINCT id FROM (SELECT unnest([{listed(columns(length))}]) AS id
                FROM {table}) WHERE id IN {id_list(ids)}"""
        )
    }
