"""A dataset: the files that were read, and the tuples that each one states."""

from collections.abc import Iterable
from dataclasses import dataclass, field

from palo_cli.engine.sql import columns, listed, union_all
from palo_cli.engine.workspace import TupleSet, Workspace, spelled
from palo_cli.formats.sources import Source
from palo_cli.model.terms import Row, Term


@dataclass
class Dataset:
    space: Workspace
    sources: list[Source] = field(default_factory=list)
    stated: dict[int, str] = field(default_factory=dict)
    """A TupleSet whose rows also have the number of their `source`."""
    unresolved: list[tuple[Source, Term]] = field(default_factory=list)
    """The imports that nothing supplied, each with the file that asks for it."""

    def add(self, tuples: TupleSet) -> None:
        """Take over tables that have a `source` column."""
        for length, table in tuples.items():
            if length in self.stated:
                names = listed([*columns(length), "source"])
                self.space.db.append(self.stated[length], f"SELECT {names} FROM {table}")
                self.space.db.drop(table)
            else:
                self.stated[length] = table

    def stated_by(self, sources: Iterable[Source]) -> TupleSet:
        numbers = listed([-1, *(source.number for source in sources)])
        return {
            length: f"(SELECT * FROM {table} WHERE source IN ({numbers}))"
            for length, table in self.stated.items()
        }

    def statements(self, patterns: Iterable[tuple[Term, Term | None]]) -> list[tuple[Source, Row]]:
        """The triples with a given predicate and object (None for any), timed or not."""
        terms, patterns = self.space.terms, list(patterns)
        terms.ids(term for pattern in patterns for term in pattern if term)
        selects = [
            f"""SELECT c{at} AS s, c{at + 1} AS p, c{at + 2} AS o, source FROM {table}
                WHERE {terms.matches(f"c{at + 1}", predicate)}
                AND {terms.matches(f"c{at + 2}", value) if value else "TRUE"}"""
            for length, table in self.stated.items()
            for at in ((0, 1) if length == 5 else (0,))
            for predicate, value in patterns
        ]
        if not selects:
            return []
        found = spelled(f"({union_all(selects)})", ["s", "p", "o"], keep=["source"])
        rows = self.space.db.rows(f"SELECT DISTINCT * FROM ({found}) ORDER BY source, s, p, o")
        return [(self.sources[number], (s, p, o)) for s, p, o, number in rows]
