"""Reads HFC's namespace files (`.ns`), and applies what its configuration asks of tuple files."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace

from palo_cli.engine.sql import Relation, as_tuple, columns, subquery
from palo_cli.engine.workspace import TupleSet, Workspace
from palo_cli.formats.reading.files_read import note_loss
from palo_cli.formats.reading.text import read_text
from palo_cli.formats.sources import Format, Source
from palo_cli.model.errors import PaloError, Position, Warn
from palo_cli.model.terms import Row, is_iri, is_literal

_DECLARATION = re.compile(r'([\w.-]+)\s+([A-Za-z][\w+.-]*:[^\s<>"{}|^`\\]*)(?:\s+#.*)?')


def read_namespaces(name: str, warn: Warn) -> dict[str, str]:
    prefixes: dict[str, str] = {}
    is_listing = True
    for number, line in enumerate(map(str.strip, read_text(name, warn).split("\n")), start=1):
        if line.startswith("&"):
            is_listing = line.startswith("&short2long")
        elif is_listing and line and not line.startswith("#"):
            if not (declared := _DECLARATION.fullmatch(line)):
                position = Position(name, number, text=line)
                raise PaloError("expected a prefix and its namespace IRI", position)
            prefixes.setdefault(declared[1], declared[2])
    return prefixes


@dataclass(frozen=True)
class TupleRules:
    stamps: Row
    """The columns to add to each tuple."""
    lengths: range
    positions: tuple[int, int, int] | None
    """Where the triple sits, if it is to be legal RDF."""
    stops_on_error: bool
    encoding: str | None

    def applied_to(self, plain: Format) -> Format:
        def read(source: Source, _with_lines: bool) -> Iterator[tuple[int, Row]]:
            for line, row in plain.read(source, True):
                if not (error := self._fault(row := row + self.stamps)):
                    yield line, row
                elif self.stops_on_error:
                    hint = "with exitOnError: false, such tuples are skipped"
                    raise source.error(f"expected {error[0]}, found {error[1]}", line, hint)
                else:
                    note_loss()
                    source.tolerate(*error, "the tuple was skipped", line)

        def read_tables(space: Workspace, source: Source) -> TupleSet | None:
            tables = plain.read_tables and plain.read_tables(space, source)
            return self._checked_tables(space, tables) if tables else None

        return replace(plain, read=read, read_tables=read_tables)

    def _fault(self, row: Row) -> tuple[str, str] | None:
        if len(row) not in self.lengths:
            expected = f"{self.lengths[0]} to {self.lengths[-1]} terms (minArgs, maxArgs)"
            return expected, str(len(row))
        if self.positions and max(self.positions[:2]) < len(row):
            subject, predicate = (row[index] for index in self.positions[:2])
            if is_literal(subject):
                return "no literal as the subject (rdfCheck)", subject
            if not is_iri(predicate):
                return "an IRI as the predicate (rdfCheck)", predicate
        return None

    def _checked_tables(self, space: Workspace, tables: TupleSet) -> TupleSet | None:
        """The tables with their stamps, or None if some tuple needs a message."""
        stamps = [f"{id}::BIGINT" for id in space.terms.ids(self.stamps)]
        stamped = {}
        for length, table in tables.items():
            names = [*columns(length), *stamps]
            if len(names) not in self.lengths:
                return None
            if self.positions and max(self.positions[:2]) < len(names):
                subject, predicate = (names[index] for index in self.positions[:2])
                faulty = Relation(f"""{table} WHERE {subject} IN (SELECT id FROM literals)
                    OR {predicate} IN (SELECT id FROM terms WHERE NOT text ^@ '<')""")
                if space.db.has_rows(faulty):
                    return None
            stamped[len(names)] = subquery(f"SELECT {as_tuple(names)} FROM {table}")
        return stamped
