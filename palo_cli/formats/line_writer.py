"""Writes one tuple a line, shortest first and then in the order of their text."""

from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from typing import TYPE_CHECKING, BinaryIO

from palo_cli.engine.database import Database
from palo_cli.engine.sql import as_tuple
from palo_cli.engine.workspace import TupleSet, Workspace

if TYPE_CHECKING:
    from numpy import object_
    from numpy.typing import NDArray

# Below this many rows, sorting their text takes less time than importing NumPy.
FEW_ROWS = 20_000
_SLICE = 122_880  # one row group of DuckDB
_BLOCK = 4_096  # rows whose text stays in the processor's cache


def write_lines(space: Workspace, tuples: TupleSet, file: BinaryIO) -> None:
    db = space.db
    if all(db.count(f"(FROM {table} LIMIT {FEW_ROWS})") < FEW_ROWS for table in tuples.values()):
        file.write("".join(" ".join(row) + " .\n" for row in space.decode(tuples)).encode())
        return
    # Only ranks are sorted, since whole lines would take five times the memory of the result.
    ranked = db.create(
        "ranked",
        "SELECT id, text, (row_number() OVER (ORDER BY text))::UINTEGER AS rank FROM terms",
    )
    with ThreadPoolExecutor(1) as background:
        spellings = background.submit(_spellings, db, ranked)
        for length in sorted(tuples):
            ranks = as_tuple(f"t{index}.rank" for index in range(length))
            joins = " ".join(f"JOIN {ranked} t{i} ON t{i}.id = source.c{i}" for i in range(length))
            with db.joins_as_written():
                select = f"SELECT {ranks} FROM {tuples[length]} source {joins} ORDER BY ALL"
                ordered = db.create("ordered", select)
            written = background.submit(file.flush)
            for blocks in _lines(db, ordered, spellings.result()):
                written.result()
                written = background.submit(file.writelines, blocks)
            written.result()
            db.drop(ordered)
    db.drop(ranked)


def _spellings(db: Database, ranked: str) -> "NDArray[object_]":
    """Each term's text and a space, by rank. Rank 0 is the end of a line."""
    import numpy as np

    texts = db.stream(f"SELECT encode(text || ' ') FROM {ranked} ORDER BY rank")
    return np.array([b".\n", *(text for (text,) in texts)], dtype=object)


def _lines(db: Database, ordered: str, spellings: "NDArray[object_]") -> Iterator[list[bytes]]:
    """The text of a sorted table of ranks, slice by slice and without repeated rows."""
    import numpy as np

    for start in range(0, db.count(ordered), _SLICE):
        # Each slice takes in the row before it, to tell whether its own first row repeats.
        within = f"rowid >= {start - 1} AND rowid < {start + _SLICE}"
        ranks = db.arrays(f"SELECT *, 0::UINTEGER FROM {ordered} WHERE {within}")
        differs = np.logical_or.reduce([column[1:] != column[:-1] for column in ranks])
        rows = np.column_stack(ranks)[np.concatenate(([start == 0], differs))]
        blocks = (rows[at : at + _BLOCK].ravel() for at in range(0, len(rows), _BLOCK))
        yield [b"".join(spellings[block].tolist()) for block in blocks]
