"""Finds the lines of tuples by reading their file again, so that loading need not keep them."""

import re
from collections.abc import Collection, Iterable, Iterator
from dataclasses import replace
from functools import partial
from itertools import islice

from palo_cli.formats.reading.blank_nodes import renamed_row
from palo_cli.formats.registry import TUPLES
from palo_cli.formats.sources import Source
from palo_cli.formats.tuples.reader import read_tuples
from palo_cli.model.errors import Position, unreported
from palo_cli.model.limits import LONGEST_TERM
from palo_cli.model.terms import Row, address, is_iri

_MOST_CLUES = 500
_LAST_WORD = re.compile(r"[A-Za-z0-9_]+$")


def locate(source: Source, rows: Iterable[Row]) -> dict[Row, Position]:
    """Where a file first states each of these tuples."""
    wanted, lines = set(rows), {}
    if not source.format.has_lines or not wanted:
        return dict.fromkeys(wanted, Position(source.name))
    for line, row in _read_again(source, frozenset(wanted)):
        row = renamed_row(row, source.renamed) if source.renamed else row
        if row in wanted:
            wanted.remove(row)
            lines[row] = line
        if not wanted:
            break
    texts = line_texts(source, set(lines.values()))
    return {row: Position(source.name, line, text=texts.get(line)) for row, line in lines.items()}


def line_texts(source: Source, numbers: Collection[int]) -> dict[int, str]:
    texts: dict[int, str] = {}
    if not source.format.has_lines:
        return texts
    with source.path.open("rb") as file:
        lines, passed = iter(partial(file.readline, LONGEST_TERM), b""), 0
        for number in sorted(set(numbers)):
            if number > passed and (line := next(islice(lines, number - passed - 1, None), None)):
                texts[number], passed = line.decode(errors="replace").rstrip("\n"), number
    return texts


def with_text(sources: Iterable[Source], place: Position | None) -> Position | None:
    if place and place.line and place.text is None:
        for source in sources:
            if source.name == place.file:
                return replace(place, text=line_texts(source, {place.line}).get(place.line))
    return place


def numbered_rows(source: Source) -> Iterable[tuple[int, Row]]:
    """The tuples with their lines, and with blank nodes labelled as the reader gives them."""
    if source.numbered is None:
        read = source.format.read(_quiet(source), True)
        if not source.keeps_lines:
            return read
        source.numbered = list(read)
    return source.numbered


def _quiet(source: Source) -> Source:
    return replace(source, warn=unreported, prefixes={}, tolerated={})


def _read_again(source: Source, wanted: Collection[Row]) -> Iterator[tuple[int, Row]]:
    if (
        source.format is TUPLES
        and len(wanted) <= _MOST_CLUES
        and all(clues := set(map(_clue, wanted)))
    ):
        # Most lines of a big file can be skipped for lack of a word. The whole file is read
        # only if that misses a tuple, as when an escape or a prefix splits the word.
        pattern = re.compile("|".join(sorted(clues)))
        yield from read_tuples(_quiet(source), True, pattern.search)
    yield from numbered_rows(source)


def _clue(row: Row) -> str:
    """A word to search for in the lines: the end of the subject of this tuple."""
    subject = row[1] if len(row) == 5 else row[0]
    word = _LAST_WORD.search(address(subject)) if is_iri(subject) else None
    return word[0] if word else ""
