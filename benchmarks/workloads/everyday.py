"""Small closures, loading and single rounds of rules, beside sparq and beside `convert`."""

import json
from pathlib import Path

from benchmarks.cohort import write_cohort
from benchmarks.harness import PALO, measure_in_turns, python, report, run_once, shared
from benchmarks.owl_rl_data import unpack_lubm
from benchmarks.workloads.rule_stress import SHAPES, close_arguments

_ROUNDS = 1_000


def run(scratch: Path) -> None:
    _bundled(scratch)
    _rounds(scratch)
    triples = write_cohort(scratch / "cohort.nt", 10_000)
    loading = {
        "palo": [PALO, "query", "ASK { ?s ?p ?o }", triples],
        "sparq": python("peers.sparq_closure", triples),
    }
    report("Loading a million triples", *measure_in_turns(loading))
    _lubm(scratch)


def _bundled(scratch: Path) -> None:
    run_once([PALO, "merge", "-o", merged := scratch / "bundled.nt"])
    commands = {
        "palo close": [PALO, "close", "--pal", "-o", scratch / "closed.nt"],
        "palo convert": [PALO, "convert", "--pal", "-o", scratch / "converted.nt"],
        "sparq": python("peers.sparq_closure", merged, scratch / "closed.json"),
    }
    report("The bundled ontology under owl-rl", *measure_in_turns(commands, runs=10))


def _lubm(scratch: Path) -> None:
    folder = unpack_lubm(shared("data/ontologies/lubm1.tar.gz"), scratch)
    run_once([PALO, "merge", *sorted(folder.glob("*.owl")), "-o", lubm := scratch / "lubm.nt"])
    ours, theirs = scratch / "lubm.closed.nt", scratch / "lubm.json"
    commands = {
        "palo close": [PALO, "close", lubm, "-o", ours],
        "sparq": python("peers.sparq_closure", lubm, theirs),
        "palo convert": [PALO, "convert", lubm, "-o", scratch / "lubm.converted.nt"],
    }
    timings = measure_in_turns(commands, runs=10)
    # The two engines differ in what they say of the schema, so only LUBM's own facts are compared.
    rows = json.loads(theirs.read_text("utf-8"))["results"]["bindings"]
    by_sparq = {tuple(row[name]["value"] for name in "spo") for row in rows}
    lines = ours.read_text("utf-8").splitlines()
    by_palo = {tuple(term[1:-1] for term in line[:-2].split(" ", 2)) for line in lines}
    if differing := set(filter(_is_fact, by_sparq ^ by_palo)):
        raise RuntimeError(f"palo and sparq differ, as in {sorted(differing)[:3]}")
    report("LUBM, one university, under owl-rl", *timings)


def _is_fact(row: tuple[str, ...]) -> bool:
    return row[0].startswith("http://www.Department") and "univ-bench" in row[1] + row[2]


def _rounds(scratch: Path) -> None:
    print("\nOne round of a rule on tiny data")
    for shape in (each for each in SHAPES if each.rules):
        commands = {}
        for rounds in (1, 1 + _ROUNDS):
            (folder := scratch / str(rounds)).mkdir(exist_ok=True)
            commands[str(rounds)] = [PALO, *close_arguments(shape, rounds, folder)]
        few, many = measure_in_turns(commands, runs=3)
        print(f"  {shape.title:<40}{(many.seconds - few.seconds) / _ROUNDS * 1000:8.2f} ms")
