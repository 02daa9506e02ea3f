"""Ten times the cohort, with all memory and with little."""

import filecmp
from pathlib import Path

from benchmarks.cohort import closing, write_cohort
from benchmarks.harness import measure, report


def run(scratch: Path) -> None:
    small = write_cohort(scratch / "small.nt", 10_000)
    large = write_cohort(scratch / "large.nt", 100_000)
    free, limited = scratch / "free.nt", scratch / "limited.nt"
    one = measure("a million", closing(small, scratch / "closed.nt"))
    ten = measure("ten million", closing(large, free), runs=2)
    spilling = measure("with a limit of 1GB", [*closing(large, limited), "--memory-limit=1GB"], 1)
    if not filecmp.cmp(free, limited, shallow=False):
        raise RuntimeError("the memory limit changed the result")
    report("Ten million triples under horst", ten, one, spilling)
