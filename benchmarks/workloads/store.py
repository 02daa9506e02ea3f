"""A `set` and a query for one child's latest values, on a small store and on a large one."""

import subprocess
from pathlib import Path

from benchmarks.cohort import EX, write_cohort
from benchmarks.harness import PALO, Command, Measurement, measure, report

_CHILD = EX.child7
_LATEST = f"""
    SELECT ?property ?value ?t
    WHERE true ?lab {EX.takenFrom} {_CHILD} ?t & true ?lab ?property ?value ?t
    AGGREGATE ?measurement ?result ?time = GetLatestValues ?property ?value ?t"""
_SIZES = {"a million statements": 10_000, "a thousand statements": 10}
_RUNS = 5


def run(scratch: Path) -> None:
    stores = {name: _filled(scratch, children) for name, children in _SIZES.items()}
    queries = {name: [PALO, "query", _LATEST, store] for name, store in stores.items()}
    large, small = map(_output, queries.values())
    if large != small or large.count(b"\n") != 5:
        raise RuntimeError("the two stores disagree about the child's latest values")
    report("store set", *(_moves(name, store) for name, store in stores.items()))
    report("One child's latest values", *(measure(*each, runs=_RUNS) for each in queries.items()))


def _filled(scratch: Path, children: int) -> Path:
    store = scratch / f"{children}.palo"
    cohort = write_cohort(scratch / f"{children}.tuples", children, timed=True)
    _output([PALO, "store", "add", store, cohort, "--force"])
    return store


def _moves(name: str, store: Path) -> Measurement:
    """Each run sets another value, so each invalidates one statement and enters one."""
    set_place = [PALO, "store", "set", store, _CHILD, "dom:isLocatedAt"]
    runs = (measure(name, [*set_place, EX[f"place{run}"]], runs=1) for run in range(_RUNS))
    return min(runs, key=lambda run: run.seconds)


def _output(command: Command) -> bytes:
    return subprocess.run(list(map(str, command)), check=True, capture_output=True).stdout
