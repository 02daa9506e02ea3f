"""A dataset: the files that were read, and the tuples that each one states."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from pathlib import Path

from palo_cli.engine.sql import columns, id_list, listed, union_all
from palo_cli.engine.workspace import TupleSet, Workspace, spelled
from palo_cli.formats.sources import Source
from palo_cli.model.errors import PaloError
from palo_cli.model.terms import OPEN_END, Row, Term
from palo_cli.model.time import timestamp
from palo_cli.model.units import UNIT_PROPERTIES
from palo_cli.model.vocabulary import LOGIC


@dataclass
class Dataset:
    space: Workspace
    sources: list[Source] = field(default_factory=list)
    stated: dict[int, str] = field(default_factory=dict)
    """A TupleSet whose rows also have the number of their `source`."""
    unresolved: list[tuple[Source, Term]] = field(default_factory=list)
    """The imports that nothing supplied, each with the file that asks for it."""
    unreadable: list[PaloError] = field(default_factory=list)
    """The error of each file that was skipped, if loading was told to keep going."""
    by_path: dict[Path, Source] = field(default_factory=dict)
    """Every file that was opened, readable or not."""
    in_memory: dict[Source, Sequence[Row]] = field(default_factory=dict)
    """The triples that are not in `stated`, if loading was told to leave them in Python."""
    unit_statements: list[Row] = field(default_factory=list)

    def add(self, tuples: TupleSet) -> None:
        """Take over tables, or parenthesised selects, that have a `source` column."""
        for length, table in tuples.items():
            names, earlier = listed([*columns(length), "source"]), self.stated.get(length)
            if not earlier:
                self.stated[length] = table
            elif earlier.startswith("(") or table.startswith("("):
                both = union_all(f"SELECT {names} FROM {each}" for each in (earlier, table))
                self.stated[length] = f"({both})"
            else:
                self.space.db.append(earlier, f"SELECT {names} FROM {table}")
                self.space.db.drop(table)

    def stated_by(self, sources: Iterable[Source]) -> TupleSet:
        numbers = id_list(source.number for source in sources)
        return {
            length: f"(SELECT * FROM {table} WHERE source IN {numbers})"
            for length, table in self.stated.items()
        }

    def statements(
        self, patterns: Iterable[tuple[Term, Term | None]], sources: Iterable[Source] | None = None
    ) -> list[tuple[Source, Row]]:
        """The triples with a given predicate and object (None for any), timed or not."""
        terms, patterns = self.space.terms, list(patterns)
        terms.ids(term for pattern in patterns for term in pattern if term)
        tables = self.stated if sources is None else self.stated_by(sources)
        if not tables or not patterns:
            return []
        fits = " OR ".join(
            f"{terms.matches('p', predicate)} AND {terms.matches('o', value) if value else 'TRUE'}"
            for predicate, value in patterns
        )
        predicates = listed(terms.ids(predicate for predicate, _ in patterns))
        triples = union_all(
            f"""SELECT c{at} AS s, c{at + 1} AS p, c{at + 2} AS o, source FROM {table}
                WHERE c{at + 1} IN ({predicates})"""
            for length, table in tables.items()
            for at in ((0, 1) if length == 5 else (0,))
        )
        db = self.space.db
        found = db.create("found", f"SELECT DISTINCT * FROM ({triples}) WHERE {fits}")
        # Spelling reads the whole dictionary, which in a store is large, even for no rows.
        texts = spelled(found, ["s", "p", "o"], keep=["source"])
        rows = db.rows(f"FROM ({texts}) ORDER BY source, s, p, o") if db.has_rows(found) else []
        db.drop(found)
        return [(self.sources[number], (s, p, o)) for s, p, o, number in rows]


def unit_history(space: Workspace, quintuples: str) -> list[Row]:
    """Quintuples that enter or invalidate the dimension or the factor of a unit.

    Of an interval, only whether it still lasts is kept.
    """
    properties = listed(space.terms.ids(UNIT_PROPERTIES))
    about_units = f"(FROM {quintuples} WHERE c1 IN ({properties}) OR c2 IN ({properties}))"
    return [
        (LOGIC.true if row[4] == OPEN_END else LOGIC.false, *row[:3], timestamp(0))
        if row[1] in UNIT_PROPERTIES
        else row
        for row in (space.decode({5: about_units}) if space.db.has_rows(about_units) else ())
    ]
