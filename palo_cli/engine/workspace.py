"""The workspace: one database with its dictionary, and sets of tuples inside it."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass

from palo_cli.engine.database import Database
from palo_cli.engine.dictionary import Dictionary
from palo_cli.engine.sql import Relation, columns, listed, subquery, union_all
from palo_cli.model.errors import Warn
from palo_cli.model.prefixes import BUILT_IN
from palo_cli.model.terms import Row
from palo_cli.model.units import Units


@dataclass(frozen=True)
class Configuration:
    rule_files: tuple[str, ...] = ()
    """Empty if `computeClosure` is off."""
    eq_reduction: bool = False
    iterations: int | None = None
    triple_positions: tuple[int, int, int] | None = None
    """Where subject, predicate and object sit in a tuple, if the file says so."""
    tuple_lengths: range | None = None
    """`minArgs` to `maxArgs`, which also bound patterns."""
    stops_on_error: bool = True


TupleSet = Mapping[int, Relation]
"""For each tuple length, a relation with id columns c0, c1 and so on.

It may have further columns and repeated rows. Nothing changes a set once it is handed on.
"""


class Workspace:
    def __init__(self, warn: Warn, memory_limit: str | None = None):
        self.db, self.terms = self._open(memory_limit)
        self.warn = warn
        self.prefixes = dict(BUILT_IN)
        # What the inputs declare, which writers keep even if it is unused.
        self.declared_prefixes: dict[str, str] = {}
        self.units: Units = {}
        self.configuration = Configuration()
        # Under HFC's equivalence-class reduction: a table of ids `member` and `representative`
        # with a row for every member of a class, the representative included.
        self.equivalences: Relation | None = None

    def _open(self, memory_limit: str | None) -> tuple[Database, Dictionary]:
        db = Database(memory_limit)
        return db, Dictionary(db)

    def close(self) -> None:
        self.db.close()

    def encode(self, rows: Iterable[Row]) -> TupleSet:
        """Bring tuples from Python into the workspace."""
        by_length: defaultdict[int, list[Row]] = defaultdict(list)
        for row in rows:
            by_length[len(row)].append(row)
        tuples = {}
        for length, group in by_length.items():
            names = columns(length)
            texts = self.db.create_from_rows("texts", dict.fromkeys(names, "VARCHAR"), group)
            tuples[length] = self.encode_table(texts, names)
            self.db.drop(texts)
        return tuples

    def encode_table(self, table: Relation, text_columns: Sequence[str]) -> Relation:
        """A copy of a table in which the named columns hold ids in place of spellings."""
        self.terms.add(f"SELECT unnest([{listed(text_columns)}]) AS text FROM {table}")
        ids = listed(f"t_{name}.id AS {name}" for name in text_columns)
        joins = " ".join(
            f"LEFT JOIN terms t_{name} ON t_{name}.text = source.{name}" for name in text_columns
        )
        return self.db.create(
            "encoded", f"SELECT source.* REPLACE ({ids}) FROM {table} source {joins}"
        )

    def evaluated(
        self, rows: Relation, select: Callable[[Relation], str], groups: Sequence[str] | None = None
    ) -> Relation:
        """A table of what a select makes of some rows. The select may read no other table.

        It treats each row by itself, or else each group of rows that agree in `groups`.
        """
        return self.db.create("evaluated", select(rows))

    def recursive(self, first: str, step: Callable[[Relation], str]) -> Relation:
        """A table of the distinct rows of `first`, and of all that repeated steps make of them."""
        further = step(Relation("reached"))
        select = f"WITH RECURSIVE reached AS (({first}) UNION ({further})) FROM reached"
        return self.db.create("reached", select)

    def decode(self, tuples: TupleSet) -> Iterator[Row]:
        """The distinct tuples, shortest first and then in the order of their text."""
        for length in sorted(tuples):
            names = columns(length)
            distinct = subquery(f"SELECT DISTINCT {listed(names)} FROM {tuples[length]}")
            yield from self.db.stream(f"{spelled(distinct, names)} ORDER BY ALL")

    def count(self, tuples: TupleSet) -> int:
        return sum(
            self.db.count(subquery(f"SELECT DISTINCT {listed(columns(length))} FROM {table}"))
            for length, table in tuples.items()
        )

    def difference(self, tuples: TupleSet, others: TupleSet) -> TupleSet:
        """The tuples that are not among `others` in any spelling."""
        remaining = dict(tuples)
        for length in tuples.keys() & others.keys():
            same = self.terms.same(columns(length, "a"), columns(length, "b"))
            remaining[length] = self.db.create(
                "difference",
                f"SELECT * FROM {tuples[length]} a ANTI JOIN {others[length]} b ON {same}",
            )
        return remaining


def union(*sets: TupleSet) -> TupleSet:
    tables: defaultdict[int, list[str]] = defaultdict(list)
    for tuples in sets:
        for length, table in tuples.items():
            tables[length].append(f"SELECT {listed(columns(length))} FROM {table}")
    return {length: subquery(union_all(selects)) for length, selects in tables.items()}


def spelled(table: Relation, id_columns: Sequence[str], keep: Sequence[str] = ()) -> str:
    """A select that turns id columns into the text of their terms, followed by `keep`."""
    texts = [f"t_{name}.text AS {name}" for name in id_columns]
    joins = " ".join(
        f"LEFT JOIN terms t_{name} ON t_{name}.id = source.{name}" for name in id_columns
    )
    kept = [f"source.{name}" for name in keep]
    return f"SELECT {listed(texts + kept)} FROM {table} source {joins}"
