"""A store that is open for writing, and the transactions that change it."""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from itertools import chain

import duckdb

from palo_cli.engine.dictionary import NUMBERING
from palo_cli.engine.sql import Relation, StoredTable, as_tuple, columns, listed, subquery
from palo_cli.engine.workspace import Workspace
from palo_cli.formats.dataset import Dataset
from palo_cli.lint.findings import Finding
from palo_cli.model.errors import Notice, PaloError, Position
from palo_cli.model.prefixes import BUILT_IN, Prefixes
from palo_cli.model.terms import Row
from palo_cli.model.time import parse_time
from palo_cli.model.vocabulary import LOGIC, XSD
from palo_cli.model.wording import counted
from palo_cli.store.creation import cause
from palo_cli.store.reader import renumbered
from palo_cli.store.verification import QUINTUPLE, plain_columns
from palo_cli.temporal.quintuples import events, quintuples_of


@dataclass(frozen=True)
class Change:
    """What a transaction did. `number` is None if nothing changed."""

    number: int | None = None
    entered: int = 0
    invalidated: int = 0
    repeated: int = 0
    removed: int = 0
    errors: Sequence[Finding] = ()
    """The lint errors that the change brings in."""
    is_refused: bool = False
    slips: Sequence[Notice] = ()
    """Warnings of times and names in the change that cannot be meant."""

    def __str__(self) -> str:
        counts = {"entered": self.entered, "invalidated": self.invalidated, "removed": self.removed}
        done = [f"{counted(size, 'statement')} {verb}" for verb, size in counts.items() if size]
        summary = f"transaction {self.number}: {', '.join(done)}" if done else "nothing changed"
        return summary + (f" ({self.repeated:,} already in the store)" if self.repeated else "")


class Store:
    def __init__(self, name: str, dataset: Dataset, alias: str):
        self.name, self.dataset, self.space = name, dataset, dataset.space
        self._alias = alias
        self._in_place = self.space.terms.base == alias
        self._table = (
            StoredTable(f"{alias}.statements") if self._in_place else renumbered(self.space, alias)
        )
        self.statements = subquery(
            f"SELECT {as_tuple(QUINTUPLE)}, time, transaction FROM {self._table}"
        )
        """Quintuples c0 to c4, each with its `time` as a number and its `transaction`."""
        self.saved_terms = (
            f"{alias}.terms"
            if self._in_place
            else f"(FROM terms SEMI JOIN {alias}.terms USING (text))"
        )
        """The terms that the file holds, with the ids of the workspace."""
        [(self.last_number, committed)] = self.space.db.rows(
            f"""SELECT coalesce(max(number), 0), coalesce(max(committed), 0)
                FROM {alias}.transactions"""
        )
        self.now: int = max(parse_time("now"), committed + 1)
        """The clock, but later than every earlier transaction even if the clock was set back."""

    def table_of(self, rows: Iterable[Row]) -> Relation:
        """A table of ids for a few quintuples, in a time that hardly grows with the store."""
        ids = iter(map(str, self.space.terms.ids(chain.from_iterable(rows))))
        types = dict.fromkeys(columns(5), "BIGINT")
        return self.space.db.create_from_rows("rows", types, zip(*[ids] * 5, strict=True))

    def commit(self, quintuples: Relation, action: str, prefixes: Prefixes | None = None) -> Change:
        """Add the new quintuples as one transaction. Only `changes`, which lints, calls this."""
        space, db = self.space, self.space.db
        false = space.terms.id(LOGIC.false)
        batch = _with_times(space, quintuples)
        same = space.terms.same(columns(5, "a"), columns(5, "b"))
        new = db.create("new", f"SELECT * FROM {batch} a ANTI JOIN {self.statements} b ON {same}")
        size, invalidated = db.count(new), db.count(subquery(f"FROM {new} WHERE c0 = {false}"))
        repeated = db.count(batch) - size
        if not size:
            return Change(repeated=repeated)
        with self._transaction(action) as number:
            self._save_terms(new)
            self._save_prefixes(prefixes or {})
            rows = f"SELECT *, {number} FROM {new} ORDER BY c2, c1, time"
            db.append(StoredTable(f"{self._alias}.statements"), rows)
        self._after_entering(new, number)
        return Change(number, size - invalidated, invalidated, repeated)

    def delete(self, quintuples: Relation, action: str) -> Change:
        """Take out a table of the store's own statements, and the terms that only they used."""
        db, alias = self.space.db, self._alias
        removed = db.count(quintuples)
        same = " AND ".join(f"gone.c{at} = {name}" for at, name in enumerate(QUINTUPLE))
        deletion = f"USING {quintuples} gone WHERE {same}"
        used = f"SELECT unnest([{listed(QUINTUPLE)}]) FROM {alias}.statements"
        with self._transaction(action, removed) as number:
            db.execute(f"DELETE FROM {alias}.statements {deletion}")
            for table in ("terms", "literals"):
                db.execute(f"DELETE FROM {alias}.{table} WHERE id NOT IN ({used})")
        return Change(number, removed=removed)

    @contextmanager
    def _transaction(self, action: str, removed: int = 0) -> Iterator[int]:
        db, number = self.space.db, self.last_number + 1
        try:
            db.execute("BEGIN")
            if not self._in_place:
                self._save_numbering()
            yield number
            record = [number, self.now, action, removed]
            db.execute(f"INSERT INTO {self._alias}.transactions VALUES (?, ?, ?, ?)", record)
            db.execute("COMMIT")
        except (PaloError, duckdb.TransactionException, duckdb.FatalException) as error:
            with suppress(PaloError, duckdb.Error):
                db.execute("ROLLBACK")
            message = f"cannot write the store: {cause(error)}"
            raise PaloError(message, Position(self.name), "the store is as it was") from None
        self.last_number, self.now = number, self.now + 1

    def _save_numbering(self) -> None:
        """Write the store again with the ids that this version of palo gives."""
        alias = self._alias
        used = f"(SELECT unnest([{listed(QUINTUPLE)}]) FROM {self._table})"
        if "literals" not in map(str.lower, plain_columns(self.space.db, alias)):
            self.space.db.execute(f"DROP VIEW IF EXISTS {alias}.literals")
        self.space.db.execute(
            f"""DELETE FROM {alias}.statements; INSERT INTO {alias}.statements FROM {self._table};
            DELETE FROM {alias}.terms; INSERT INTO {alias}.terms FROM terms WHERE id IN {used};
            CREATE OR REPLACE TABLE {alias}.literals AS FROM literals WHERE id IN {used};
            UPDATE {alias}.palo SET numbering = '{NUMBERING}'"""
        )

    def _save_terms(self, quintuples: Relation) -> None:
        for table, added in self._added_tables():
            self.space.db.append(
                StoredTable(f"{self._alias}.{table}"),
                f"""FROM {added} SEMI JOIN {_ids(quintuples)} USING (id)
                    ANTI JOIN {self._alias}.{table} USING (id) ORDER BY id""",
            )

    def _save_prefixes(self, prefixes: Prefixes) -> None:
        """A name keeps its first meaning, so that queries go on meaning what they did."""
        db, table = self.space.db, f"{self._alias}.prefixes"
        taken = {name for (name,) in db.rows(f"SELECT name FROM {table}")}
        taken |= BUILT_IN.keys() if self.last_number else set()
        for name, iri in sorted(prefixes.items()):
            if name not in taken and BUILT_IN.get(name) != iri:
                db.execute(f"INSERT INTO {table} VALUES (?, ?)", [name, iri])

    def _after_entering(self, new: Relation, number: int) -> None:
        """Keep the workspace in step with the file, with each term and statement once."""
        if self._in_place:
            for _, added in self._added_tables():
                self.space.db.execute(f"DELETE FROM {added} WHERE id IN {_ids(new)}")
        else:
            self.space.db.append(self._table, f"SELECT *, {number} FROM {new}")

    def _added_tables(self) -> list[tuple[str, str]]:
        terms = self.space.terms
        return [("terms", terms.added_terms), ("literals", terms.added_literals)]


def _with_times(space: Workspace, quintuples: Relation) -> Relation:
    """A table of the distinct quintuples, each stamped with an xsd:long and with its `time`."""
    db, stamps = space.db, f"(FROM literals WHERE datatype = '{XSD.long}' AND whole >= 0)"
    checked = events(space, quintuples)
    if db.has_rows(subquery(f"FROM {quintuples} ANTI JOIN {stamps} ON id = c4")):
        quintuples = quintuples_of(space, checked)
    names = listed(columns(5))
    select = f"SELECT DISTINCT {names}, whole AS time FROM {quintuples} JOIN {stamps} ON id = c4"
    return db.create("batch", select)


def _ids(quintuples: Relation) -> Relation:
    return subquery(f"SELECT unnest([{listed(columns(5))}]) AS id FROM {quintuples}")
