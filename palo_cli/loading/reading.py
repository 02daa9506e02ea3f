"""Runs the readers of opened files, and puts their tuples in the dataset."""

from collections import defaultdict
from collections.abc import Callable, Sequence
from contextlib import AbstractContextManager
from dataclasses import replace
from itertools import chain
from operator import itemgetter

from palo_cli.engine.sql import StoredTable, columns, listed, subquery
from palo_cli.formats.dataset import Dataset
from palo_cli.formats.reading.blank_nodes import keep_apart, keep_apart_cheaply, labels_in_use
from palo_cli.formats.reading.positions import locate, with_text
from palo_cli.formats.registry import STORE
from palo_cli.formats.sources import Source
from palo_cli.loading.imports import HEADER_PATTERNS, note_header
from palo_cli.model.errors import Position
from palo_cli.model.graphs import edges_of
from palo_cli.model.host import collector_paused
from palo_cli.model.limits import LONGEST_TERM, too_long
from palo_cli.model.terms import Row, Term
from palo_cli.model.units import UNIT_PROPERTIES
from palo_cli.model.vocabulary import LOGIC
from palo_cli.temporal.origins import asserted_triples

Guard = Callable[[], AbstractContextManager[None]]
"""Decides whether a file's error ends the run."""

NEEDED_FOR_LOADING = (*HEADER_PATTERNS, *((predicate, None) for predicate in UNIT_PROPERTIES))
"""The predicates and objects of the statements about imports and units."""


def read_sources(
    dataset: Dataset, sources: Sequence[Source], guard: Guard, in_memory: bool
) -> None:
    careful: list[Source] = []
    # A store comes first, because it lends its dictionary only to an empty workspace.
    for source in sorted(sources, key=lambda source: source.format is not STORE):
        with guard():
            if not _read_tables(dataset, source):
                careful.append(source)
    notable: dict[Source, list[Row]] = {}
    if careful:
        with collector_paused():
            notable = _read_in_python(dataset, careful, guard, in_memory)
    if others := [source for source in sources if source not in notable]:
        notable |= edges_of(asserted_triples(dataset, NEEDED_FOR_LOADING, others))
    for source in sources:
        rows = notable.get(source, [])
        note_header(source, (row for row in rows if row[1] not in UNIT_PROPERTIES))
        dataset.unit_statements += sorted(row for row in rows if row[1] in UNIT_PROPERTIES)
        _report_tolerated(source)


def _read_tables(dataset: Dataset, source: Source) -> bool:
    read = source.format.read_tables
    if not read or (tables := read(dataset.space, source)) is None:
        return False
    for length, table in tables.items():
        if not isinstance(table, StoredTable):
            table = subquery(
                f"SELECT {listed(columns(length))}, {source.number} AS source FROM {table}"
            )
        else:
            column = f"source INTEGER DEFAULT {source.number}"
            dataset.space.db.execute(f"ALTER TABLE {table} ADD COLUMN {column}")
        dataset.add({length: table})
    return True


def _read_in_python(
    dataset: Dataset, sources: Sequence[Source], guard: Guard, in_memory: bool
) -> dict[Source, list[Row]]:
    """Load all these files in one go. Gives what loading needs of each file of plain triples."""
    space, notable = dataset.space, {}
    taken = labels_in_use(space)
    by_length: defaultdict[int, list[Row]] = defaultdict(list)
    for source in sources:
        with guard():
            rows = _rows_of(source)
            _check_size(source, rows)
            is_plain = _are_plain_triples(rows)
            if in_memory and is_plain:
                dataset.in_memory[source] = keep_apart_cheaply(source, rows)
                notable[source] = _notable(dataset.in_memory[source])
                continue
            number, labelled = str(source.number), keep_apart(source, rows, taken)
            for row in labelled:
                by_length[len(row)].append((*row, Term(number)))
            if is_plain:
                notable[source] = _notable(labelled)
    for length, group in by_length.items():
        types = dict.fromkeys(columns(length), "VARCHAR") | {"source": "INTEGER"}
        texts = space.db.create_from_rows("texts", types, group)
        dataset.add({length: space.encode_table(texts, columns(length))})
        space.db.drop(texts)
    return notable


def _rows_of(source: Source) -> list[Row]:
    # Turtle and its kin, which can be read as tables, are slower to read with their lines.
    with_lines = source.keeps_lines and not source.format.read_tables
    read = source.format.read(source, with_lines)
    if with_lines:
        source.numbered = list(read)
    return [row for _, row in source.numbered or read]


def _are_plain_triples(rows: Sequence[Row]) -> bool:
    return set(map(len, rows)) <= {3} and LOGIC.ttime not in map(itemgetter(1), rows)


def _check_size(source: Source, rows: Sequence[Row]) -> None:
    longest = max(map(len, chain.from_iterable(rows)), default=0)
    # A character is at most four bytes.
    if 4 * longest * max(map(len, rows), default=0) > LONGEST_TERM:
        for row in rows:
            if sum(len(term.encode()) for term in row) > LONGEST_TERM:
                place = locate(source, [row]).get(row, Position(source.name))
                raise too_long(place)


def _notable(triples: Sequence[Row]) -> list[Row]:
    wanted = dict(NEEDED_FOR_LOADING)
    return [row for row in triples if row[1] in wanted and wanted[row[1]] in (None, row[2])]


def _report_tolerated(source: Source) -> None:
    for notice, count in source.tolerated.values():
        others = f" (and {count - 1:,} more like it)" if count > 1 else ""
        position = with_text([source], notice.position)
        source.warn(replace(notice, message=notice.message + others, position=position))
