"""DuckDB inside each executor, so that a literal or an operator means the same on both engines."""

from collections.abc import Iterator, Sequence
from functools import cache

import duckdb
import pyarrow as pa

from palo_cli.engine.database import SETTINGS
from palo_cli.engine.literal_values import literal_values
from palo_cli.engine.sql import Relation


def evaluate(select: str, arguments: Sequence[pa.Array]) -> pa.Array:
    """The one column of a select over `batch`, whose columns x0, x1… are the arguments."""
    names = [f"x{index}" for index in range(len(arguments))]
    return _run(select, pa.table(arguments, names=names)).column(0).combine_chunks()


def read_literals(batches: Iterator[pa.RecordBatch]) -> Iterator[pa.RecordBatch]:
    """The values of the literals in a column `text`."""
    for batch in batches:
        yield from _run(
            literal_values(Relation("batch")), pa.Table.from_batches([batch])
        ).to_batches()


def evaluate_rows(
    select: str, all_at_once: bool, batches: Iterator[pa.RecordBatch]
) -> Iterator[pa.RecordBatch]:
    """A select over `batch`, which is each batch in turn or else the whole partition."""
    for group in [list(batches)] if all_at_once else ([batch] for batch in batches):
        if group:
            yield from _run(select, pa.Table.from_batches(group)).to_batches()


def _run(select: str, batch: pa.Table) -> pa.Table:
    connection = _connection()
    connection.register("batch", batch)
    return connection.execute(select).to_arrow_table()


@cache
def _connection() -> duckdb.DuckDBPyConnection:
    # Spark gives each task one core.
    return duckdb.connect(config=SETTINGS | {"threads": 1})
