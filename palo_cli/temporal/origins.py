"""Finds statements in the files, whatever their encoding, and the lines that make them."""

from collections import defaultdict
from collections.abc import Iterable, Sequence

from palo_cli.engine.sql import Relation, columns, listed, subquery
from palo_cli.engine.workspace import spelled
from palo_cli.formats.dataset import Dataset
from palo_cli.formats.reading.positions import locate, with_text
from palo_cli.formats.registry import STORE
from palo_cli.formats.sources import Source
from palo_cli.model.errors import PaloError, Position, TupleError
from palo_cli.model.graphs import edges_of
from palo_cli.model.terms import Row, Term
from palo_cli.model.units import amount
from palo_cli.model.vocabulary import LOGIC
from palo_cli.temporal.decoding import decode
from palo_cli.temporal.quintuples import SIGNED_INSTANTS
from palo_cli.temporal.slices import slice_terms, vocabularies_in_use
from palo_cli.temporal.statements import all_statements, quintuple_statements

Origins = dict[Row, tuple[Source, Position]]


def statements_of(
    dataset: Dataset, sources: Iterable[Source] | None = None, keep: tuple[str, ...] = ()
) -> Relation:
    """The statements of all the files, or of some. The encodings to `keep` are not decoded."""
    chosen = dataset.sources if sources is None else list(sources)
    key = tuple(source.number for source in chosen), tuple(dataset.stated.values()), keep
    if key not in dataset.statements:
        files = [source for source in chosen if source.format is not STORE]
        stored = dataset.stated_by(set(chosen).difference(files)).get(5)
        parts = [quintuple_statements(stored)] if stored and files != chosen else []
        parts += [decode(dataset.space, dataset.stated_by(files), keep).statements] if files else []
        dataset.statements[key] = all_statements(parts)
    return dataset.statements[key]


def asserted_triples(
    dataset: Dataset,
    patterns: Iterable[tuple[Term, Term | None]],
    sources: Sequence[Source] | None = None,
) -> list[tuple[Source, Row]]:
    """The triples that are ever true with a given predicate and object (None for any)."""
    db, terms, patterns = dataset.space.db, dataset.space.terms, list(patterns)
    if not dataset.stated or not patterns:
        return []
    true = terms.ids([LOGIC.true, *(term for pattern in patterns for term in pattern if term)])[0]
    fits = " OR ".join(
        f"{terms.matches('p', predicate)} AND {terms.matches('o', value) if value else 'TRUE'}"
        for predicate, value in patterns
    )
    predicates = listed(terms.ids(predicate for predicate, _ in patterns))
    wanted = f"p IN ({predicates}) AND ({fits}) AND coalesce(polarity, {true}) = {true}"
    select = "SELECT DISTINCT s, p, o, source FROM {} WHERE " + wanted
    # Decoding time slices is costly, and needed only if something that is wanted stands on one.
    found = db.create("found", select.format(statements_of(dataset, sources, ("fluents",))))
    if 3 in dataset.stated and db.has_rows(found) and (used := vocabularies_in_use(dataset.space)):
        links = slice_terms(dataset.space, used).slice_of
        if db.has_rows(
            Relation(f"{found} SEMI JOIN {dataset.stated[3]} ON c0 = s AND c1 IN {links}")
        ):
            found = db.create("found", select.format(statements_of(dataset, sources)))
    # Looking up texts reads the whole dictionary, which in a store is large, even for no rows.
    texts = spelled(found, ["s", "p", "o"], keep=["source"])
    rows = db.rows(f"FROM ({texts}) ORDER BY source, s, p, o") if db.has_rows(found) else []
    db.drop(found)
    return [(dataset.sources[number], (s, p, o)) for s, p, o, number in rows]


def origins_of(dataset: Dataset, rows: Iterable[Row]) -> Origins:
    """Where the files state these tuples, or else enter these triples and `true` quintuples."""
    space, wanted = dataset.space, set(rows)
    written: dict[Row, tuple[int, Row]] = {}
    for length, table in space.encode(wanted).items():
        if stated := dataset.stated.get(length):
            names = columns(length)
            first = subquery(f"""SELECT {listed(names)}, min(source) AS source
                FROM {stated} SEMI JOIN {table} USING ({listed(names)}) GROUP BY ALL""")
            for *terms, number in space.db.rows(spelled(first, names, keep=["source"])):
                written[tuple(terms)] = number, tuple(terms)
    if encoded := {row for row in wanted - written.keys() if len(row) == 3 or row[0] == LOGIC.true}:
        written |= _entries(dataset, encoded)
    by_source: defaultdict[int, dict[Row, Row]] = defaultdict(dict)
    for row, (number, form) in written.items():
        by_source[number][row] = form
    origins: Origins = {}
    for number, forms in by_source.items():
        source = dataset.sources[number]
        lines = locate(source, forms.values())
        origins |= {
            row: (source, lines.get(form, Position(source.name))) for row, form in forms.items()
        }
    return origins


def entered_triple(row: Row) -> Row:
    return row[1:4] if len(row) == 5 and row[0] == LOGIC.true else row[:3]


def _entries(dataset: Dataset, rows: set[Row]) -> dict[Row, tuple[int, Row]]:
    """For each row, the source and the tuple that enter its triple: at its time, if one does."""
    space = dataset.space
    true, triples = space.terms.id(LOGIC.true), space.encode(map(entered_triple, rows))[3]
    entries = subquery(f"""SELECT *,
            coalesce(stated, list_filter([polarity, s, p, o, stamp], lambda x: x > 0)) AS ids
        FROM {statements_of(dataset)} SEMI JOIN {triples} ON s = c0 AND p = c1 AND o = c2
        LEFT JOIN {SIGNED_INSTANTS} ON id = stamp WHERE coalesce(polarity, {true}) = {true}""")
    records = space.db.rows(spelled(entries, ["s", "p", "o"], ["instant", "source", "ids"]))
    texts = space.terms.texts(id for record in records for id in record[-1])
    candidates = edges_of(
        (tuple(triple), (instant or 0, number, tuple(texts[id] for id in ids)))
        for *triple, instant, number, ids in records
    )
    chosen = {}
    for row in rows:
        time = amount(row[4]) if len(row) == 5 else None
        if found := candidates.get(entered_triple(row)):
            chosen[row] = min(found, key=lambda each: (each[0] != time, each))[1:]
    return chosen


def explain_place(dataset: Dataset, error: PaloError) -> None:
    """Give an error the position and the line of text that it lacks, where they can be found."""
    if isinstance(error, TupleError) and not error.position:
        error.position = position_of(dataset, error.row)
    error.position = with_text(dataset.sources, error.position)


def position_of(dataset: Dataset, row: Row) -> Position | None:
    return next((place for _, place in origins_of(dataset, [row]).values()), None)
