"""Writes one tuple a line, in the order of their text, without passing them through Python."""

import shutil
from typing import BinaryIO

from palo_cli.engine.sql import as_tuple, constant
from palo_cli.engine.workspace import TupleSet, Workspace

# Rows in one scratch file, few enough for it to stay in the page cache.
_SLICE = 500_000


def write_lines(space: Workspace, tuples: TupleSet, file: BinaryIO) -> None:
    db = space.db
    # An ENUM sorts as an integer and prints as its text, so no long row is ever sorted.
    db.execute("CREATE TYPE spelling AS ENUM (SELECT text FROM terms ORDER BY text)")
    spellings = db.create("spellings", "SELECT id, text::spelling AS text FROM terms")
    for length in sorted(tuples):
        cells = as_tuple(f"t{index}.text" for index in range(length))
        joins = " ".join(f"JOIN {spellings} t{i} ON t{i}.id = source.c{i}" for i in range(length))
        with db.joins_as_written():
            select = f"SELECT DISTINCT {cells} FROM {tuples[length]} source {joins} ORDER BY ALL"
            ordered = db.create("ordered", select)
        _copy(space, ordered, file)
        db.drop(ordered)
    db.drop(spellings)
    db.execute("DROP TYPE spelling")


def _copy(space: Workspace, table: str, file: BinaryIO) -> None:
    part = space.db.scratch_file()
    for start in range(0, space.db.count(table), _SLICE):
        space.db.execute(
            f"""COPY (SELECT *, '.' FROM {table}
                    WHERE rowid >= {start} AND rowid < {start + _SLICE})
                TO {constant(str(part))}
                (FORMAT csv, HEADER false, DELIMITER ' ', QUOTE '', ESCAPE '')"""
        )
        with part.open("rb") as written:
            shutil.copyfileobj(written, file, 2**20)
        part.unlink()
