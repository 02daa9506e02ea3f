"""Opens a store's DuckDB file: waits for its turn, and refuses what it cannot trust."""

import os
import sys
import time
from collections.abc import Iterator
from contextlib import ExitStack, closing, contextmanager
from pathlib import Path
from threading import get_ident
from typing import BinaryIO

from palo_cli.engine.database import Database
from palo_cli.engine.sql import Relation, constant
from palo_cli.formats.writing.output import is_write_protected
from palo_cli.model.errors import Notice, PaloError, Position, Warn
from palo_cli.store.verification import (
    check_rows,
    check_tables,
    damage_named,
    damaged,
    journal_of,
    read_every_block,
)

# With small row groups, a run of small transactions rewrites little and the file stays compact.
_WRITABLE = "READ_WRITE, ROW_GROUP_SIZE 16384"
# What DuckDB says of a file that another program holds: on Unix, and on Windows.
_BUSY = ("Could not set lock", "File is already open in", "being used by another process")
# Only Linux keeps `flock` apart from DuckDB's lock. On Windows, any open handle keeps DuckDB out.
_HAS_SECOND_LOCK = sys.platform == "linux"
_QUICKLY_VERIFIED_BYTES = 2**22
_PAUSE = 0.05
_QUIET_SECONDS = 5
_LONGEST_BLIND_WAIT = 600
_open_here: list[tuple[int, Path, bool]] = []
"""The thread, the file and whether it is writable, so that a thread never waits for itself."""


class StoreVanished(PaloError):
    """The file was deleted while this process waited for it."""


def attach(
    db: Database, name: str, warn: Warn, *, writable: bool = False, copy: Path | None = None
) -> str:
    """The store's name in `db`. It stays locked until `db` closes: shared, unless `writable`.

    `copy` is where the file `name` lies unpacked.
    """
    path = (copy or Path(name)).resolve()
    if known := db.alias_of(path):
        return known
    alias = f"store_{db.count(Relation('duckdb_databases()'))}"
    waiting = _pauses(name, warn)
    db.resources.enter_context(_turn(name, path, writable, waiting))
    with damage_named(name):
        if journal_of(path).exists():
            _try_journal(name, path, waiting)
        _attach(db, path, alias, _WRITABLE if writable else "READ_ONLY", waiting)
        tables = check_tables(db, name, alias, path)
        is_small = path.stat().st_size <= _QUICKLY_VERIFIED_BYTES
        if writable or is_small:
            read_every_block(db, alias, tables)
        if is_small:
            check_rows(db, name, alias)
    return alias


def verify(name: str, warn: Warn) -> None:
    """Check all of a store, whatever its size."""
    with closing(Database()) as db:
        alias = attach(db, name, warn)
        with damage_named(name):
            read_every_block(db, alias, check_tables(db, name, alias, Path(name)))
            check_rows(db, name, alias)


def _try_journal(name: str, path: Path, waiting: Iterator[None]) -> None:
    """Replay the journal where it can reach no other file, and before a writer merges it in."""
    with closing(Database()) as db:
        db.confine_to([f"{path}{end}" for end in ("", ".wal", ".wal.checkpoint", ".wal.recovery")])
        _attach(db, path, "trial", "READ_ONLY", waiting)
        read_every_block(db, "trial", check_tables(db, name, "trial", path))


def _pauses(name: str, warn: Warn) -> Iterator[None]:
    """Each step sleeps for a moment. A long wait is announced once."""
    for _ in range(int(_QUIET_SECONDS / _PAUSE)):
        time.sleep(_PAUSE)
        yield
    warn(Notice("waiting for another program to finish with the store", Position(name)))
    while True:
        time.sleep(_PAUSE)
        yield


@contextmanager
def _turn(name: str, path: Path, writable: bool, waiting: Iterator[None]) -> Iterator[None]:
    """A lock beside DuckDB's own, which a process loses when it closes any handle to the file."""
    here = (get_ident(), path)
    if (*here, True) in _open_here or (writable and (*here, False) in _open_here):
        raise PaloError("a store cannot be both the input and the target", Position(name))
    with ExitStack() as stack:
        file = stack.enter_context(_opened(name, path, writable, waiting))
        while not _lock(file.fileno(), writable):
            next(waiting)
        if os.fstat(file.fileno()).st_nlink == 0:
            raise StoreVanished("the store was deleted meanwhile", Position(name))
        if file.read(12)[8:] != b"DUCK":
            if path.suffix != ".palo":
                raise PaloError("expected a store, found another kind of file", Position(name))
            raise damaged(name, "it does not begin as a store does")
        if not _HAS_SECOND_LOCK:
            file.close()
        _open_here.append((*here, writable))
        stack.callback(_open_here.remove, (*here, writable))
        yield


def _opened(name: str, path: Path, writable: bool, waiting: Iterator[None]) -> BinaryIO:
    if writable and is_write_protected(path):
        raise PaloError("cannot change the store: it is write-protected", Position(name))
    # Windows refuses a file that a writer holds as it does a forbidden one, so the wait has an end.
    for _ in range(int(_LONGEST_BLIND_WAIT / _PAUSE)):
        try:
            return path.open("r+b") if writable else path.open("rb")
        except OSError as error:
            reason = (error.strerror or str(error)).lower()
            if not (sys.platform == "win32" and isinstance(error, PermissionError)):
                break
        next(waiting)
    raise PaloError(f"cannot open the store: {reason}", Position(name))


def _lock(descriptor: int, exclusive: bool) -> bool:
    if _HAS_SECOND_LOCK:
        import fcntl

        try:
            fcntl.flock(descriptor, fcntl.LOCK_NB | (fcntl.LOCK_EX if exclusive else fcntl.LOCK_SH))
        except BlockingIOError:
            return False
    return True


def _attach(db: Database, path: Path, alias: str, mode: str, waiting: Iterator[None]) -> None:
    while True:
        try:
            return db.execute(f"ATTACH {constant(str(path))} AS {alias} (TYPE DUCKDB, {mode})")
        except PaloError as error:
            if not any(words in error.message for words in _BUSY):
                raise
        next(waiting)
