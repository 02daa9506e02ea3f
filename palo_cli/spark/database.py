"""The engine's database on Spark: each table is a folder of Parquet files.

Writing a table out cuts its lineage, survives the loss of an executor, and gives Spark the
true sizes by which it chooses its joins.
"""

import re
import shutil
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from functools import cached_property, partial
from itertools import count
from pathlib import Path
from typing import Any

import pyarrow as pa
import pyarrow.parquet as parquet
from py4j.protocol import Py4JError
from pyspark.errors import PySparkException
from pyspark.sql import DataFrame, SparkSession
from pyspark.sql.functions import expr
from pyspark.sql.pandas.functions import arrow_udf
from pyspark.sql.types import StructType

from palo_cli.engine.database import Database, Record
from palo_cli.engine.sql import Relation, StoredTable, listed
from palo_cli.model.errors import PaloError
from palo_cli.spark.dialect import Mirror, for_spark
from palo_cli.spark.embedded import evaluate, evaluate_rows
from palo_cli.spark.embedding import Embedded

_TASK_BYTES = 2**27
_ARROW_TYPES = {"string": pa.string(), "long": pa.int64(), "integer": pa.int32()}


class SparkDatabase(Database):
    is_local = False

    def __init__(self, spark: SparkSession, folder: Path):
        self._numbers = count()
        self.spark = spark
        self._folder = folder
        self._schemas: dict[str, StructType] = {}
        self._input_bytes = 0
        self.size_for(0)
        self._mirror = Mirror()
        self._functions: dict[Embedded, str] = {}

    def close(self) -> None:
        self._mirror.close()

    def size_for(self, text_bytes: int) -> int:
        """Fit the number of tasks to more input, and give it. Spark can only lower it itself."""
        self._input_bytes += text_bytes
        tasks = max(self.spark.sparkContext.defaultParallelism, self._input_bytes // _TASK_BYTES)
        self.spark.conf.set("spark.sql.shuffle.partitions", tasks)
        # On little input, compiling each stage to Java takes longer than it saves.
        self.spark.conf.set("spark.sql.codegen.wholeStage", self._input_bytes > _TASK_BYTES)
        return tasks

    def frame(self, sql: str, parameters: Sequence[object] = (), ordered: bool = True) -> DataFrame:
        translated = for_spark(sql, self._mirror, self._function, ordered)
        with spark_errors():
            return self.spark.sql(translated, list(parameters))

    def rows(self, sql: str, parameters: Sequence[object] = ()) -> list[Record]:
        with spark_errors():
            return list(map(tuple, self.frame(sql, parameters).collect()))

    def result(self, sql: str) -> "DistributedRows":
        return DistributedRows(self.frame(sql))

    def stream(self, sql: str, parameters: Sequence[object] = ()) -> Iterator[Record]:
        with spark_errors():
            yield from map(tuple, self.frame(sql, parameters).toLocalIterator())

    def declare(self, table: str, typed_columns: str) -> None:
        self._add_table(
            table, self.spark.createDataFrame([], typed_columns.replace("VARCHAR", "STRING")).schema
        )

    def create(self, stem: str, select: str, parameters: Sequence[object] = ()) -> StoredTable:
        return self.keep(stem, self.frame(select, parameters, ordered=False))

    def keep(self, stem: str, frame: DataFrame) -> StoredTable:
        """Store a data frame in a new table, and give that table's name."""
        table = StoredTable(f"{stem}_{next(self._numbers)}")
        self._add_table(table, frame.schema)
        self._write(table, frame)
        return table

    def evaluated(
        self, rows: Relation, select: Callable[[Relation], str], groups: Sequence[str] | None
    ) -> Relation:
        """DuckDB runs the select on the executors, which have all rows of a group together."""
        given = self.create("given", f"SELECT * FROM {rows}")
        frame = self.files_of(given)
        kinds = [(name, kind) for name, kind, *_ in self._mirror.rows(f"DESCRIBE {select(given)}")]
        schema = listed(f"{name} {kind.replace('VARCHAR', 'STRING')}" for name, kind in kinds)
        if groups is not None:
            frame = frame.repartition(*map(expr, groups)) if groups else frame.repartition(1)
        run = partial(evaluate_rows, select(Relation("batch")), groups is not None)
        table = self.keep("evaluated", frame.mapInArrow(run, schema))
        self.drop(given)
        return table

    def create_from_rows(
        self, stem: str, types: Mapping[str, str], rows: Iterable[Iterable[str]]
    ) -> StoredTable:
        table = StoredTable(f"{stem}_{next(self._numbers)}")
        self.declare(table, listed(f"{name} {kind}" for name, kind in types.items()))
        self.append_rows(table, rows)
        return table

    def append(self, table: StoredTable, select: str, parameters: Sequence[object] = ()) -> int:
        return self._write(table, self.frame(select, parameters, ordered=False))

    def append_rows(self, table: str, rows: Iterable[Iterable[str | None]]) -> None:
        """Add rows that the driver has, which takes no job."""
        if texts := list(zip(*rows, strict=True)):
            arrays = {
                field.name: pa.array([text or None for text in column], pa.string()).cast(
                    _ARROW_TYPES[field.dataType.typeName()]
                )
                for field, column in zip(self._schemas[table], texts, strict=True)
            }
            with self.new_file(table) as path:
                parquet.write_table(pa.table(arrays), path)

    @contextmanager
    def new_file(self, table: str) -> Iterator[Path]:
        """Where the driver may write more rows of a table, as Parquet."""
        yield self._free_path(table)
        self._refresh(table)

    def count(self, table: Relation) -> int:
        if table in self._schemas:
            return sum(self.file_sizes(table).values())
        return super().count(table)

    def has_rows(self, table: Relation) -> bool:
        return bool(self.count(table)) if table in self._schemas else super().has_rows(table)

    def files_of(self, table: str) -> DataFrame:
        literal_path = re.sub(r"[\\*?\[\]{}]", r"\\\g<0>", str(self._folder / table))
        return self.spark.read.schema(self._schemas[table]).parquet(f"file:{literal_path}")

    def file_sizes(self, table: str) -> dict[str, int]:
        """The number of rows in each of a table's files, by name."""
        files = sorted((self._folder / table).iterdir())
        return {path.name: parquet.read_metadata(path).num_rows for path in files}

    def column_names(self, table: str) -> list[str]:
        return self._schemas[table].names

    def drop(self, *tables: str) -> None:
        for table in tables:
            del self._schemas[table]
            self._mirror.drop(table)
            self.spark.catalog.dropTempView(table)
            shutil.rmtree(self._folder / table)

    @contextmanager
    def joins_as_written(self) -> Iterator[None]:
        """Spark keeps the order of joins anyway."""
        yield

    def _add_table(self, table: str, schema: StructType) -> None:
        (self._folder / table).mkdir()
        self._schemas[table] = schema.toNullable()
        self._mirror.reflect(table, schema)
        self._refresh(table)

    def _write(self, table: str, frame: DataFrame) -> int:
        schema, draft = self._schemas[table], self._folder / f"draft_{next(self._numbers)}"
        with spark_errors():
            frame.toDF(*schema.names).to(schema).write.parquet(f"file:{draft}")
        added = 0
        for part in sorted(draft.glob("part-*")):
            if size := parquet.read_metadata(part).num_rows:
                part.rename(self._free_path(table))
                added += size
        shutil.rmtree(draft)
        self._refresh(table)
        return added

    def _free_path(self, table: str) -> Path:
        return self._folder / table / f"{next(self._numbers)}.parquet"

    def _refresh(self, table: str) -> None:
        """A view lists its files once, when it is made."""
        self.files_of(table).createOrReplaceTempView(table)

    def _function(self, embedded: Embedded) -> str:
        def call(*arguments: pa.Array) -> pa.Array:
            return evaluate(embedded.select, arguments)

        if embedded not in self._functions:
            name = self._functions[embedded] = f"duckdb_{len(self._functions)}"
            # The stubs want the kind of function named, which pyspark itself warns against.
            function = arrow_udf(call, embedded.gives)  # type: ignore[call-overload]
            self.spark.udf.register(name, function)
        return self._functions[embedded]


class DistributedRows(Sequence[Record]):
    """Rows that stay on the executors unless they are asked for."""

    def __init__(self, frame: DataFrame):
        self.frame = frame

    @cached_property
    def _collected(self) -> list[Record]:
        with spark_errors():
            return list(map(tuple, self.frame.collect()))

    def __bool__(self) -> bool:
        with spark_errors():
            return not self.frame.isEmpty()

    def __len__(self) -> int:
        return len(self._collected)

    def __getitem__(self, index: Any) -> Any:
        return self._collected[index]


@contextmanager
def spark_errors() -> Iterator[None]:
    try:
        yield
    except (PySparkException, Py4JError) as error:
        lines = [line.strip(": ") for line in str(error).strip().splitlines()]
        reason = next((line for line in reversed(lines) if "Error: " in line), lines[0])
        raise PaloError(f"Spark failed: {reason[:300]}") from error
