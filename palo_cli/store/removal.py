"""Takes statements out of a store for good, after saving them to a tuple file."""

import hashlib
import os
import shutil
from itertools import count
from pathlib import Path
from typing import BinaryIO

from palo_cli.engine.sql import Relation, columns, subquery
from palo_cli.engine.workspace import TupleSet
from palo_cli.formats.tuples.writer import write_lines
from palo_cli.formats.writing.output import atomic_file
from palo_cli.model.errors import Notice, PaloError, Position
from palo_cli.model.prefixes import Shortener
from palo_cli.model.wording import counted
from palo_cli.store.creation import sync_folder
from palo_cli.store.writing import Change, Store

_SEAL = "# Taken out of a store; `palo store add` restores it. SHA-256 of the rest: {}\n"


def later_than(store: Store, time: int) -> Relation:
    return subquery(f"FROM {store.statements} WHERE time > {time}")


def entered_by(store: Store, transaction: int) -> Relation:
    if not 1 <= transaction <= store.last_number:
        hint = "`palo store log` lists them"
        raise PaloError(f"there is no transaction {transaction}", Position(store.name), hint)
    return subquery(f"FROM {store.statements} WHERE transaction = {transaction}")


def matching(store: Store, tuples: TupleSet) -> list[str]:
    """The statements that are these quintuples, or that enter or invalidate these triples."""
    space, found = store.space, []
    for length, table in tuples.items():
        parts = columns(5, "a") if length == 5 else columns(4, "a")[1:]
        same = space.terms.same(parts, columns(length, "b"))
        found.append(f"(FROM {store.statements} a SEMI JOIN {table} b ON {same})")
        absent = {length: subquery(f"FROM {table} b ANTI JOIN {store.statements} a ON {same}")}
        if size := space.count(absent):
            first = Shortener(space.prefixes).row(next(space.decode(absent)))
            space.warn(Notice(f"the store lacks {counted(size, 'statement')}: {first}"))
    return found


def remove(store: Store, parts: list[str], action: str, saved: str | None) -> tuple[Change, str]:
    """Remove statements, and give the name of the file from which `add` restores them."""
    db = store.space.db
    gone = db.create("gone", " UNION ".join([f"(FROM {store.statements} LIMIT 0)", *parts]))
    saved = saved or _free_name(store, action)
    if not db.has_rows(gone):
        return Change(), saved
    path = Path(saved)
    if os.path.lexists(path):
        raise PaloError("the file exists, and may hold an earlier rollback", Position(saved))
    with db.scratch_file(".tuples").open("w+b") as lines, atomic_file(saved) as file:
        write_lines(store.space, {5: gone}, lines)
        lines.seek(0)
        file.write(_seal(lines))
        lines.seek(0)
        shutil.copyfileobj(lines, file)
    # The statements are as private as the store, and must be on disk before they leave it.
    path.chmod(Path(store.name).stat().st_mode & 0o666)
    with path.open("r+b") as file:
        os.fsync(file.fileno())
    sync_folder(path.parent)
    return store.delete(gone, action), saved


def is_as_saved(path: Path) -> bool:
    """Whether `remove` wrote this file, and nobody has edited it since."""
    with path.open("rb") as file:
        first = file.readline(2 * len(_SEAL))
        return first.startswith(_SEAL.partition("{")[0].encode()) and first == _seal(file)


def _seal(file: BinaryIO) -> bytes:
    digest = hashlib.sha256()
    while block := file.read(2**20):
        digest.update(block)
    return _SEAL.format(digest.hexdigest()).encode()


def _free_name(store: Store, action: str) -> str:
    stem = f"{store.name.removesuffix('.palo')}.{action}-{store.last_number + 1}"
    names = (f"{stem}{f'-{copy}' if copy > 1 else ''}.tuples" for copy in count(1))
    return next(name for name in names if not os.path.lexists(name))
