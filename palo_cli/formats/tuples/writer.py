"""Writes one tuple a line, shortest first and then in the order of their text."""

from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from typing import TYPE_CHECKING, BinaryIO

from palo_cli.engine.database import Database
from palo_cli.engine.sql import Relation, listed, subquery
from palo_cli.engine.workspace import TupleSet, Workspace

if TYPE_CHECKING:
    from numpy import object_
    from numpy.typing import NDArray

# Below this many rows, sorting their text takes less time than importing NumPy.
FEW_ROWS = 20_000
_SLICE = 122_880  # one row group of DuckDB
_BLOCK = 4_096  # rows whose text stays in the processor's cache


@dataclass(frozen=True)
class _Packing:
    """Several ranks share one 63-bit word, which sorts faster than they would one by one."""

    length: int
    bits: int

    @property
    def words(self) -> list[dict[int, int]]:
        """For each word: its places in the tuple, and how far each is shifted."""
        step = 63 // self.bits
        groups = (range(self.length)[at : at + step] for at in range(0, self.length, step))
        return [{place: (group[-1] - place) * self.bits for place in group} for group in groups]


def write_lines(space: Workspace, tuples: TupleSet, file: BinaryIO) -> None:
    db = space.db
    if all(
        db.count(subquery(f"FROM {table} LIMIT {FEW_ROWS}")) < FEW_ROWS for table in tuples.values()
    ):
        file.write("".join(" ".join(row) + " .\n" for row in space.decode(tuples)).encode())
        return
    # Only ranks are sorted, since whole lines would take five times the memory of the result.
    select = "SELECT id, text, row_number() OVER (ORDER BY text) AS rank FROM terms"
    ranked = db.create("ranked", select)
    size = db.count(ranked)
    with ThreadPoolExecutor(1) as background:
        spellings = background.submit(_spellings, db, ranked, size)
        for length in sorted(tuples):
            packing = _Packing(length, size.bit_length())
            ordered = _ordered(db, tuples[length], ranked, packing)
            written = background.submit(file.flush)
            for blocks in _lines(db, ordered, packing, spellings.result()):
                written.result()
                written = background.submit(file.writelines, blocks)
            written.result()
            db.drop(ordered)
    db.drop(ranked)


def _ordered(db: Database, table: Relation, ranked: str, packing: _Packing) -> Relation:
    words = listed(
        " + ".join(f"t{place}.rank * {1 << shift}" for place, shift in word.items())
        for word in packing.words
    )
    joins = " ".join(f"JOIN {ranked} t{i} ON t{i}.id = source.c{i}" for i in range(packing.length))
    with db.joins_as_written():
        packed = db.create("packed", f"SELECT {words} FROM {table} source {joins}")
    # In one statement, the joins and the sort would together pass a memory limit.
    ordered = db.create("ordered", f"FROM {packed} ORDER BY ALL")
    db.drop(packed)
    return ordered


def _spellings(db: Database, ranked: str, size: int) -> "NDArray[object_]":
    """Each term's text and a space, by rank. Rank 0 is the end of a line."""
    import numpy as np

    spellings = np.array([b".\n"], object).repeat(size + 1)
    # Terms hold no line break, so one string can bring many to Python.
    texts = "encode(string_agg(text || ' ', chr(10) ORDER BY rank))"
    for start in range(1, len(spellings), _SLICE):
        within = f"rank >= {start} AND rank < {start + _SLICE}"
        [(joined,)] = db.stream(f"SELECT {texts} FROM {ranked} WHERE {within}")
        spellings[start : start + _SLICE] = np.array(joined.split(b"\n"), object)
    return spellings


def _lines(
    db: Database, ordered: Relation, packing: _Packing, spellings: "NDArray[object_]"
) -> Iterator[list[bytes]]:
    """The text of a sorted table of ranks, slice by slice and without repeated rows."""
    import numpy as np

    for start in range(0, db.count(ordered), _SLICE):
        # Each slice takes in the row before it, to tell whether its own first row repeats.
        within = f"rowid >= {start - 1} AND rowid < {start + _SLICE}"
        words = db.arrays(f"SELECT * FROM {ordered} WHERE {within}")
        differs = np.logical_or.reduce([word[1:] != word[:-1] for word in words])
        is_new = np.concatenate(([start == 0], differs))
        rows = np.zeros((np.count_nonzero(is_new), packing.length + 1), np.intp)
        for word, shifts in zip(words, packing.words, strict=True):
            for place, shift in shifts.items():
                rows[:, place] = word[is_new] >> shift & (1 << packing.bits) - 1
        blocks = (rows[at : at + _BLOCK].ravel() for at in range(0, len(rows), _BLOCK))
        yield [b"".join(spellings.take(block).tolist()) for block in blocks]
