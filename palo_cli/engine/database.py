"""A private DuckDB database with a scratch folder of its own."""

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import ExitStack, contextmanager
from itertools import count
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import duckdb

from palo_cli.engine.sql import Relation, StoredTable, columns, constant, listed
from palo_cli.model.errors import PaloError, Position

Record = tuple[Any, ...]

LONGEST_LINE = 2**24
_BATCH = 10_000
# The rest of a memory limit is left to Python, and to what DuckDB does not count.
_SHARE_OF_MEMORY = 0.6
SETTINGS: dict[str, Any] = {
    "autoinstall_known_extensions": False,
    "autoload_known_extensions": False,
    "python_enable_replacements": False,
    "enable_external_file_cache": False,
}


class DamagedStore(PaloError):
    def __init__(self, reason: str, position: Position | None = None):
        hint = "palo has not changed it; restore it from a backup"
        super().__init__(f"the store is damaged: {reason}", position, hint)
        self.reason = reason


class OutOfMemory(PaloError):
    def __init__(self) -> None:
        super().__init__("the memory limit was reached", help="raise --memory-limit")


class Database:
    is_local = True
    """Whether a statement is cheap, and its rows are on this machine."""
    _is_for_tiny_tables = False
    _recent: list[str] | None = None
    """The tables made within `temporarily`."""

    def __init__(self, memory_limit: str | None = None):
        self._scratch = TemporaryDirectory(prefix="palo-")
        self._numbers = count()
        self._prepared: dict[str, str] = {}
        self.resources = ExitStack()
        """What must outlast the connection, such as the lock on an attached file."""
        spill = str(Path(self._scratch.name, "spill"))
        self._connection = duckdb.connect(config=SETTINGS | {"temp_directory": spill})
        self.execute("SET enable_progress_bar = false")
        if memory_limit:
            self._limit_memory(memory_limit)

    @property
    def threads(self) -> int:
        """DuckDB counts the cores that a container allows, which Python does not."""
        return int(self.value("SELECT current_setting('threads')"))

    def close(self) -> None:
        self._connection.close()
        self.resources.close()
        self._scratch.cleanup()

    def execute(self, sql: str, parameters: Sequence[object] = ()) -> None:
        self.rows(sql, parameters)

    def rows(self, sql: str, parameters: Sequence[object] = ()) -> list[Record]:
        with _plain_errors():
            return self._connection.execute(sql, parameters).fetchall()

    def prepared(self, sql: str, *arguments: str) -> list[Record]:
        """As `rows`, for SQL that is planned only once. $1, $2 and so on take SQL constants."""
        if sql not in self._prepared:
            name = f"prepared_{len(self._prepared)}"
            afterwards = "; PRAGMA disable_optimizer" * self._is_for_tiny_tables
            self.execute(f"PRAGMA enable_optimizer; PREPARE {name} AS {sql}{afterwards}")
            self._prepared[sql] = name
        return self.rows(f"EXECUTE {self._prepared[sql]}({listed(arguments)})")

    def result(self, sql: str) -> Sequence[Record]:
        """Rows that are only to be written out, which a cluster need not bring together."""
        return self.rows(sql)

    def value(self, sql: str, parameters: Sequence[object] = ()) -> Any:
        """The first column of the first row, or None if there is no row."""
        rows = self.rows(sql, parameters)
        return rows[0][0] if rows else None

    def arrays(self, sql: str) -> list[Any]:
        """The columns of a result, as NumPy arrays."""
        with _plain_errors():
            return list(self._connection.execute(sql).fetchnumpy().values())

    def stream(self, sql: str, parameters: Sequence[object] = ()) -> Iterator[Record]:
        """Rows in batches, on a connection of their own so that other work can go on."""
        with _plain_errors(), self._connection.cursor() as cursor:
            cursor.execute("SET enable_progress_bar = false")
            cursor.execute(sql, parameters)
            while batch := cursor.fetchmany(_BATCH):
                yield from batch

    def declare(self, table: str, typed_columns: str) -> None:
        """Make an empty table under a fixed name."""
        self.execute(f"CREATE TABLE {table} ({typed_columns})")

    def create(self, stem: str, select: str, parameters: Sequence[object] = ()) -> StoredTable:
        """Store the result of `select` in a new table, and give that table's name."""
        table = StoredTable(f"{stem}_{next(self._numbers)}")
        self.execute(f"CREATE TABLE {table} AS {select}", parameters)
        if self._recent is not None:
            self._recent.append(table)
        return table

    @contextmanager
    def temporarily(self) -> Iterator[list[Relation]]:
        """Drop the tables made meanwhile, apart from those that are put in the list."""
        outer, made, kept = self._recent, list[str](), list[Relation]()
        self._recent = made
        try:
            yield kept
        finally:
            self._recent = outer
        if outer is not None:
            outer += (table for table in made if table in kept)
        if unwanted := [table for table in made if table not in kept]:
            self.execute("; ".join(f"DROP TABLE IF EXISTS {table}" for table in unwanted))

    def create_from_rows(
        self, stem: str, types: Mapping[str, str], rows: Iterable[Iterable[str]]
    ) -> StoredTable:
        """A new table from Python values that hold no tab or line break, as terms do not."""
        path = self.scratch_file()
        with path.open("w", encoding="utf-8", newline="\n") as file:
            file.writelines("\t".join(row) + "\n" for row in rows)
        table = self.create(stem, f"SELECT * FROM {read_delimited(path, types)}")
        path.unlink()
        return table

    def append(self, table: StoredTable, select: str, parameters: Sequence[object] = ()) -> int:
        """Add the result of `select` to a table, and give the number of rows added."""
        return int(self.value(f"INSERT INTO {table} {select}", parameters))

    def append_arrays(self, table: StoredTable, arrays: Sequence[Any]) -> None:
        """Add rows from a NumPy array for each column."""
        self._connection.register("arrays", dict(zip(columns(len(arrays)), arrays, strict=True)))
        self.append(table, "FROM arrays")
        self._connection.unregister("arrays")

    def count(self, table: Relation) -> int:
        return int(self.value(f"SELECT count(*) FROM {table}"))

    def has_rows(self, table: Relation) -> bool:
        return bool(self.rows(f"SELECT 1 FROM {table} LIMIT 1"))

    def drop(self, *tables: str) -> None:
        self.execute("; ".join(f"DROP TABLE {table}" for table in tables))

    def alias_of(self, path: Path) -> str | None:
        """The name under which a file is attached, if it is."""
        files = self.rows("SELECT path, database_name FROM duckdb_databases() WHERE path <> ''")
        return next((alias for file, alias in files if Path(file) == path.resolve()), None)

    def confine_to(self, paths: Sequence[str]) -> None:
        """From now on, let SQL reach no files but these."""
        self.execute(f"SET allowed_paths = [{listed(map(constant, paths))}]")
        self.execute("SET enable_external_access = false")

    def scratch_file(self, suffix: str = "") -> Path:
        return Path(self._scratch.name, f"{next(self._numbers)}{suffix}")

    @contextmanager
    def joins_as_written(self) -> Iterator[None]:
        """Keep the order of joins, and build each hash table from the right-hand side.

        DuckDB cannot estimate the size of a text file or of one predicate's tuples.
        """
        self.execute("SET disabled_optimizers = 'join_order,build_side_probe_side'")
        try:
            yield
        finally:
            self.execute("RESET disabled_optimizers")

    @contextmanager
    def for_tiny_tables(self) -> Iterator[None]:
        """Neither optimise nor share out the work, since both take longer than doing it."""
        self.execute("PRAGMA disable_optimizer; SET threads = 1")
        # A statement that was prepared before a table was made is planned anew on every run.
        self._prepared, self._is_for_tiny_tables = {}, True
        try:
            yield
        finally:
            self._is_for_tiny_tables = False
            self.execute("PRAGMA enable_optimizer; RESET threads")

    def _limit_memory(self, limit: str) -> None:
        self.execute(f"SET memory_limit = '{int(size_in_bytes(limit) * _SHARE_OF_MEMORY)}B'")


def size_in_bytes(size: str) -> int:
    found = re.fullmatch(r"(\d+(?:\.\d+)?) ?([KMGT])(I?)B", size.upper())
    if not found:
        raise PaloError(f"expected a memory limit such as 500MB or 2GB, found '{size}'")
    number, multiple, is_binary = found.groups()
    return int(float(number) * (1024 if is_binary else 1000) ** ("KMGT".index(multiple) + 1))


def read_delimited(path: Path, types: Mapping[str, str], delimiter: str = "\t") -> Relation:
    """SQL that scans a file which has no quotes or escapes."""
    typed = listed(f"{name}: '{kind}'" for name, kind in types.items())
    literal_path = re.sub(r"[*?\[]", r"[\g<0>]", str(path))
    return Relation(f"""read_csv({constant(literal_path)}, columns = {{{typed}}},
        delim = '{delimiter}', quote = '', escape = '', header = false,
        auto_detect = false, compression = 'none',
        hive_partitioning = false, max_line_size = {LONGEST_LINE}, buffer_size = {LONGEST_LINE})""")


@contextmanager
def _plain_errors() -> Iterator[None]:
    try:
        yield
    except duckdb.OutOfMemoryException:
        raise OutOfMemory from None
    except (duckdb.IOException, duckdb.InvalidInputException) as error:
        # On Windows, a later line says that the file is in use.
        first, *later = str(error).partition(": ")[2].split("\n")
        reason = " ".join([first.strip(), *(x.strip() for x in later if "already open" in x)])
        if reason.startswith("Could not read enough bytes"):
            raise DamagedStore("it is cut short") from None
        raise PaloError(reason) from None
    except (duckdb.InterruptException, RuntimeError) as error:
        if "interrupted" in str(error).lower():
            raise KeyboardInterrupt from None
        raise
    except duckdb.Error as error:
        if "Corrupt database file" in str(error):
            raise DamagedStore("a block fails its checksum") from None
        raise
