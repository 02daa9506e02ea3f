"""A dataset: the files that were read, and the tuples that each one states."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from pathlib import Path

from palo_cli.engine.sql import Relation, StoredTable, columns, id_list, listed, subquery, union_all
from palo_cli.engine.workspace import TupleSet, Workspace
from palo_cli.formats.sources import Source
from palo_cli.model.errors import PaloError
from palo_cli.model.terms import Row, Term


@dataclass
class Dataset:
    space: Workspace
    sources: list[Source] = field(default_factory=list)
    stated: dict[int, Relation] = field(default_factory=dict)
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
    statements: dict[object, Relation] = field(default_factory=dict)
    """What `temporal` has decoded of `stated` so far."""

    def add(self, tuples: TupleSet) -> None:
        """Take over tables, or parenthesised selects, that have a `source` column."""
        for length, table in tuples.items():
            names, earlier = listed([*columns(length), "source"]), self.stated.get(length)
            if not earlier:
                self.stated[length] = table
            elif not (isinstance(earlier, StoredTable) and isinstance(table, StoredTable)):
                both = union_all(f"SELECT {names} FROM {each}" for each in (earlier, table))
                self.stated[length] = subquery(both)
            else:
                self.space.db.append(earlier, f"SELECT {names} FROM {table}")
                self.space.db.drop(table)

    def stated_by(self, sources: Iterable[Source]) -> TupleSet:
        numbers = id_list(source.number for source in sources)
        return {
            length: subquery(f"SELECT * FROM {table} WHERE source IN {numbers}")
            for length, table in self.stated.items()
        }
