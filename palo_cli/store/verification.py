"""Checks an attached store, which is untrusted input.

A DuckDB file can hold SQL: views, macros, computed columns, defaults, constraints, indexes and
triggers. palo touches only its own tables, and only once they are known to have none of these.
"""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import duckdb

from palo_cli.engine.database import DamagedStore, Database
from palo_cli.engine.sql import subquery
from palo_cli.model.errors import PaloError, Position

FORMAT_VERSION = 1
QUINTUPLE = ("polarity", "subject", "predicate", "object", "stamp")
"""The columns of `statements` that hold ids of terms."""

_COLUMNS = {
    "palo": "format_version INTEGER, numbering VARCHAR",
    "terms": "id BIGINT, text VARCHAR",
    "statements": ", ".join(f"{name} BIGINT" for name in (*QUINTUPLE, "time", "transaction")),
    "transactions": "number BIGINT, committed BIGINT, action VARCHAR, removed BIGINT",
    "prefixes": "name VARCHAR, iri VARCHAR",
}
_PLAIN_COLUMNS = re.compile(r"\w+ \w+(?:, \w+ \w+)*")
_HEADER_BYTES = 3 * 4096
_IRI = r'[^\x00-\x20<>"]*'
_TERM = rf'<{_IRI}>|_:[^\x00-\x20<>"]+|"(?:[^"\\\t\n\r]|\\.)*"(?:@[^\x00-\x20"]+|\^\^<{_IRI}>)?'
_TRIPLE_TERM = r"<<\( [^\t\n\r]+ \)>>"


def journal_of(path: Path) -> Path:
    return path.with_name(f"{path.name}.wal")


@contextmanager
def damage_named(name: str) -> Iterator[None]:
    """Whatever goes wrong while a store is opened and checked is the fault of its files."""
    try:
        yield
    except DamagedStore as error:
        raise damaged(name, error.reason) from None
    except (PaloError, duckdb.Error, UnicodeError) as error:
        if getattr(error, "position", None):
            raise
        reason = str(error).partition("\n")[0]
        if re.search(r"\bWAL\b", reason) and (journal := _journal_beside(name)):
            hint = f"if the store was restored from a backup, move {journal} to another folder"
            message = "the journal is damaged, or belongs to another copy of the store"
            raise PaloError(message, Position(journal), hint) from None
        if "version number" in reason or "storage version" in reason.lower():
            raise _too_new(name, "by a newer DuckDB") from None
        raise damaged(name, reason) from None


def damaged(name: str, reason: str) -> DamagedStore:
    error = DamagedStore(reason, Position(name))
    if journal := _journal_beside(name):
        error.help = f"{error.help}, and move {journal} to another folder"
    return error


def check_tables(db: Database, name: str, alias: str, path: Path) -> list[str]:
    """The names of the store's tables, which have the right columns and hold no SQL."""
    found = plain_columns(db, alias)
    if "palo" not in found:
        raise PaloError("expected a palo store, found another DuckDB database", Position(name))
    if not found["palo"].startswith("format_version "):
        raise damaged(name, "it has no format version")
    versions = db.rows(f"SELECT format_version FROM {alias}.palo LIMIT 2")
    if len(versions) != 1 or not isinstance(version := versions[0][0], int) or version < 1:
        raise damaged(name, "it has no format version")
    if version > FORMAT_VERSION:
        raise _too_new(name, f"in format {version}, and this palo knows format {FORMAT_VERSION}")
    for table, columns in _COLUMNS.items():
        if table not in found:
            raise damaged(name, f"the table {table} is missing")
        if found[table] != columns:
            raise damaged(name, f"the table {table} is not as palo made it")
    tables = [*_COLUMNS, *["literals"] * bool(found.get("literals"))]
    for kind in ("indexes", "triggers"):
        listing = f"SELECT lower(table_name) FROM duckdb_{kind}() WHERE database_name = '{alias}'"
        for table in sorted({table for (table,) in db.rows(listing)}.intersection(tables)):
            raise damaged(name, f"the table {table} has {kind}, which palo does not run")
    size = db.value(
        f"""SELECT block_size * used_blocks FROM pragma_database_size()
            WHERE database_name = '{alias}'"""
    )
    if path.stat().st_size < _HEADER_BYTES + size:
        raise damaged(name, "it is cut short")
    return tables


def plain_columns(db: Database, alias: str) -> dict[str, str]:
    """Each table's columns with their types, or "" if its definition has anything more."""
    # Unlike a list of columns, this one does not make DuckDB look into views.
    listing = f"""SELECT table_name, sql FROM duckdb_tables()
        WHERE database_name = '{alias}' AND schema_name = 'main'"""
    found = {}
    for table, sql in db.rows(listing):
        columns = re.sub(r'"(\w+)"| NOT NULL', r"\1", sql.partition("(")[2].removesuffix(");"))
        found[table] = columns if _PLAIN_COLUMNS.fullmatch(columns) else ""
    return found


def read_every_block(db: Database, alias: str, tables: list[str]) -> None:
    """DuckDB verifies a block's checksum when it reads the block."""
    for table in tables:
        db.execute(f"SELECT any_value(COLUMNS(*)) FROM {alias}.{table} WHERE rowid & 63 = 0")


def sound_prefixes(db: Database, alias: str) -> list[tuple[str, str]]:
    """The prefixes that can be written. JSON-LD and OWL/XML files may have brought others."""
    return db.rows(
        rf"""SELECT name, iri FROM {alias}.prefixes WHERE regexp_full_match(iri, '{_IRI}')
            AND regexp_full_match(name, '[^\x00-\x20<>":#]*') ORDER BY name"""
    )


def check_rows(db: Database, name: str, alias: str) -> None:
    """Check the tables that grow with the store."""
    used = f"SELECT unnest([{', '.join(QUINTUPLE)}]) AS id FROM {alias}.statements"
    faults = {
        "a term is malformed": f"""FROM {alias}.terms WHERE
            (id >= 0 AND regexp_full_match(text, '{_TERM}|{_TRIPLE_TERM}|\\?')) IS NOT TRUE""",
        "a term is there twice": f"""SELECT 1 FROM {alias}.terms
            HAVING count(*) > least(count(DISTINCT id), count(DISTINCT text))""",
        "a statement's term is missing": f"FROM ({used}) ANTI JOIN {alias}.terms USING (id)",
        "a statement has no time": f"FROM {alias}.statements WHERE (time >= 0) IS NOT TRUE",
        "a transaction is malformed": f"""FROM {alias}.transactions WHERE (
            number BETWEEN 1 AND {2**62} AND committed BETWEEN 0 AND {2**62}
            AND removed BETWEEN 0 AND {2**62} AND action IS NOT NULL) IS NOT TRUE""",
    }
    for reason, select in faults.items():
        if db.has_rows(subquery(select)):
            raise damaged(name, reason)


def _journal_beside(name: str) -> str | None:
    path = Path(name)
    journal = journal_of(path.resolve() if path.is_symlink() else path)
    return str(journal) if journal.exists() else None


def _too_new(name: str, how: str) -> PaloError:
    return PaloError(f"the store was written {how}", Position(name), "upgrade palo to read it")
