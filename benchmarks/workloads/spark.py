"""Spark against DuckDB on this one machine, at two sizes."""

from importlib.util import find_spec
from pathlib import Path

from benchmarks.cohort import closing, write_cohort
from benchmarks.harness import Skipped, digest, measure, report


def run(scratch: Path) -> None:
    if not find_spec("pyspark"):
        raise Skipped("the extra [spark] is not installed")
    for children in (100, 10_000):
        cohort = write_cohort(scratch / "cohort.nt", children)
        file, parts = scratch / f"{children}.nt", scratch / f"{children}-parts.nt"
        duckdb = measure("DuckDB", closing(cohort, file))
        on_spark = [*closing(cohort, parts), "--engine=spark", "--memory-limit=4GB"]
        spark = measure("Spark", on_spark, runs=1, cap_gb=20)
        if digest([file]) != digest(sorted(parts.iterdir())):
            raise RuntimeError("Spark and DuckDB differ")
        report(f"{100 * children:,} triples under horst", spark, duckdb)
