"""Turtle to N-Triples beside rdflib, at 100,000 and a million statements, and the way back."""

import subprocess
from pathlib import Path

from benchmarks.cohort import write_cohort
from benchmarks.harness import PALO, Measurement, measure, python, report


def run(scratch: Path) -> None:
    small = _to_ntriples(scratch, 1_000)
    large = _to_ntriples(scratch, 10_000)
    report("Ten times as many statements from Turtle to N-Triples", large, small)
    triples = scratch / "10000.nt"
    back = measure("palo", [PALO, "convert", triples, "-o", scratch / "back.ttl"], runs=1)
    copy = measure("copy baseline", python("peers.copy", triples, scratch / "copy.ttl"), runs=1)
    report("A million statements from N-Triples to sorted Turtle", back, copy)


def _to_ntriples(scratch: Path, children: int) -> Measurement:
    triples, turtle = (
        write_cohort(scratch / f"{children}.nt", children),
        scratch / f"{children}.ttl",
    )
    subprocess.run([PALO, "convert", triples, "-o", turtle], check=True)
    ours, theirs = scratch / f"palo-{children}.nt", scratch / f"rdflib-{children}.nt"
    own = measure(f"palo, {100 * children:,}", [PALO, "convert", turtle, "-o", ours])
    peer = measure("rdflib", python("peers.rdflib_copy", turtle, theirs), runs=1)
    if not _lines(ours) == _lines(theirs) == _lines(triples):
        raise RuntimeError("palo and rdflib wrote different triples")
    report(f"{100 * children:,} statements from Turtle to N-Triples", own, peer)
    return own


def _lines(path: Path) -> set[int]:
    with path.open("rb") as file:
        return {hash(line) for line in file if line.strip()}
