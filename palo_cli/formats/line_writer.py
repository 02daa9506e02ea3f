"""Writes one tuple a line, in the order of their text, without passing them through Python."""

import shutil
from typing import BinaryIO

from palo_cli.engine.sql import as_tuple, columns, constant, listed
from palo_cli.engine.workspace import TupleSet, Workspace

# Sorting whole lines takes five times the memory of the result, so it is done in slices.
_SLICE = 250_000


def write_lines(space: Workspace, tuples: TupleSet, file: BinaryIO) -> None:
    db = space.db
    ranked = db.create(
        "ranked",
        "SELECT id, (row_number() OVER (ORDER BY text))::UINTEGER AS rank, text FROM terms",
    )
    step = max(_SLICE, db.count(ranked) // 4)
    part = db.scratch_file()
    for length in sorted(tuples):
        names = columns(length)
        ranks = as_tuple(f"r{index}.rank" for index in range(length))
        with db.joins_as_written():
            ordered = db.create(
                "ordered",
                f"""SELECT DISTINCT {ranks} FROM {tuples[length]} source
                    {_lookups(ranked, "id", length)} ORDER BY ALL""",
            )
        texts = listed(f"r{index}.text" for index in range(length))
        for start in range(0, db.count(ordered), step):
            db.execute(
                f"""COPY (SELECT {texts}, '.'
                    FROM (SELECT * FROM {ordered} LIMIT {step} OFFSET {start}) source
                    {_lookups(ranked, "rank", length)} ORDER BY {listed(names)})
                TO {constant(str(part))}
                (FORMAT csv, HEADER false, DELIMITER ' ', QUOTE '', ESCAPE '')"""
            )
            with part.open("rb") as written:
                shutil.copyfileobj(written, file, 2**20)
            part.unlink()
        db.drop(ordered)
    db.drop(ranked)


def _lookups(ranked: str, key: str, length: int) -> str:
    return " ".join(f"JOIN {ranked} r{i} ON r{i}.{key} = source.c{i}" for i in range(length))
