"""Reads the statements and the log of a `.palo` store. docs/store.md describes the format."""

from contextlib import closing
from dataclasses import dataclass

from palo_cli.engine.database import Database
from palo_cli.engine.dictionary import NUMBERING
from palo_cli.engine.sql import StoredTable, as_tuple, subquery
from palo_cli.engine.workspace import TupleSet, Workspace
from palo_cli.formats.sources import Source
from palo_cli.model.errors import Warn
from palo_cli.model.vocabulary import LOGIC
from palo_cli.store.locking import attach
from palo_cli.store.verification import QUINTUPLE, plain_columns, sound_prefixes


def read_tables(space: Workspace, source: Source) -> TupleSet:
    """The statements in place, if the workspace can take over the store's ids, or else a copy."""
    db = space.db
    alias = attach(db, source.name, source.warn, copy=source.path)
    source.prefixes.update(sound_prefixes(db, alias))
    statements = f"{alias}.statements"
    if space.terms.is_empty and _has_our_numbering(db, alias):
        space.terms.build_on(alias)
    if space.terms.base != alias:
        statements = renumbered(space, alias)
    return {5: subquery(f"SELECT {as_tuple(QUINTUPLE)} FROM {statements}")}


def _has_our_numbering(db: Database, alias: str) -> bool:
    """If the table `literals` is missing or altered, it is left alone and made again."""
    if db.value(f"SELECT numbering FROM {alias}.palo") != NUMBERING:
        return False
    return plain_columns(db, alias).get("literals") == plain_columns(db, "memory")["literals"]


def renumbered(space: Workspace, alias: str) -> StoredTable:
    """A copy of a store's table `statements`, with the ids of the workspace."""
    space.terms.add(f"SELECT text FROM {alias}.terms")
    ids = f"SELECT old.id AS old, new.id FROM {alias}.terms old JOIN terms new USING (text)"
    table = space.db.create("ids", ids)
    replaced = ", ".join(f"t_{name}.id AS {name}" for name in QUINTUPLE)
    joins = " ".join(f"JOIN {table} t_{name} ON t_{name}.old = {name}" for name in QUINTUPLE)
    copy = space.db.create(
        "statements", f"SELECT s.* REPLACE ({replaced}) FROM {alias}.statements s {joins}"
    )
    space.db.drop(table)
    return copy


@dataclass(frozen=True)
class Transaction:
    """`entered` to `last` describe those of its statements that are still in the store."""

    transaction: int
    action: str
    entered: int
    invalidated: int
    removed: int
    first: int | None
    last: int | None
    committed: int


def transactions(name: str, warn: Warn) -> list[Transaction]:
    """In order. One whose statements have all been removed is left out."""
    with closing(Database()) as db:
        alias = attach(db, name, warn)
        false = db.value(f"SELECT id FROM {alias}.terms WHERE text = '{LOGIC.false}'") or -1
        rows = db.rows(
            f"""SELECT number, action, count(time) FILTER (polarity <> {false}),
                    count(time) FILTER (polarity = {false}), removed,
                    min(time), max(time), committed
                FROM {alias}.transactions LEFT JOIN {alias}.statements ON transaction = number
                GROUP BY ALL HAVING count(time) + removed > 0 ORDER BY number"""
        )
    return [Transaction(*row) for row in rows]
