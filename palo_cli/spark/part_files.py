"""Writes results from the executors, as a folder of parts.

In the order of their names, the parts hold the same lines as the file that DuckDB writes.
"""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import BinaryIO

from pyspark.sql import DataFrame, functions

from palo_cli.engine.sql import columns, listed, subquery, union_all
from palo_cli.engine.workspace import TupleSet, Workspace, spelled
from palo_cli.formats.registry import N_QUADS, N_TRIPLES, PARQUET
from palo_cli.formats.sources import Format
from palo_cli.formats.writing.rdf_subset import as_graph, as_graphs
from palo_cli.formats.writing.tables import as_tsv
from palo_cli.model.errors import PaloError
from palo_cli.model.tables import Table
from palo_cli.spark.database import DistributedRows, SparkDatabase, spark_errors


def write_tuple_parts(space: Workspace, tuples: TupleSet, chosen: Format, folder: str) -> None:
    assert isinstance(space.db, SparkDatabase)
    tuples = _fit_for(chosen, space, tuples)
    width = max(tuples, default=3)
    selects = [f"SELECT {listed(f'NULL::VARCHAR AS {name}' for name in columns(width))}, 0 AS size"]
    for length, table in tuples.items():
        distinct = subquery(f"SELECT DISTINCT {listed(columns(length))} FROM {table}")
        padding = ", NULL" * (width - length)
        selects.append(f"SELECT *{padding}, {length} FROM ({spelled(distinct, columns(length))})")
    # Sorting samples its input before it reads it, so the joins would otherwise run twice.
    texts = space.db.create("texts", f"FROM ({union_all(selects)}) WHERE size > 0")
    rows = space.db.spark.table(texts).orderBy("size", *columns(width)).drop("size")
    with _parts_in(folder, chosen.extensions[0]) as draft:
        if chosen is PARQUET:
            rows.write.parquet(f"file:{draft}", compression="zstd")
        else:
            _write_lines(rows, " ", ["."], draft)


def print_tuples(space: Workspace, tuples: TupleSet, chosen: Format, file: BinaryIO) -> None:
    rows = space.decode(_fit_for(chosen, space, tuples))
    file.writelines(f"{' '.join(row)} .\n".encode() for row in rows)


def write_table_parts(table: Table, folder: str) -> None:
    """The first part is the header line."""
    if not isinstance(table.rows, DistributedRows):
        raise PaloError("an answer without columns cannot be written as parts", help="leave out -o")
    with _parts_in(folder, ".tsv") as draft:
        _write_lines(
            table.rows.frame.toDF(*columns(len(table.columns))).fillna(""), "\t", [], draft
        )
        (draft / "part-0").write_text(as_tsv(Table(table.columns, [])), encoding="utf-8")


def _fit_for(chosen: Format, space: Workspace, tuples: TupleSet) -> TupleSet:
    if chosen in (N_TRIPLES, N_QUADS):
        return (as_graph if chosen is N_TRIPLES else as_graphs)(space, tuples, chosen.name)
    return tuples


def _write_lines(rows: DataFrame, separator: str, ending: Sequence[str], draft: Path) -> None:
    line = functions.concat_ws(separator, *rows.columns, *map(functions.lit, ending))
    rows.select(line).write.text(f"file:{draft}")


@contextmanager
def _parts_in(name: str, extension: str) -> Iterator[Path]:
    """A place for Spark to write to. Its parts then replace the named folder, under plain names."""
    target = Path(name).resolve()
    with TemporaryDirectory(prefix=".palo-", dir=target.parent) as work:
        draft, ready = Path(work, "draft"), Path(work, "ready")
        with spark_errors():
            yield draft
        ready.mkdir()
        parts = sorted(draft.glob("part-*"), key=lambda at: (int(at.name.split("-")[1]), at.name))
        digits = max(5, len(str(len(parts))))
        for number, part in enumerate(parts):
            part.rename(ready / f"part-{number:0{digits}}{extension}")
        if target.exists():
            target.rename(Path(work, "replaced"))
        ready.rename(target)
