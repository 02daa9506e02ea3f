"""Quintuples to the N-ary encoding, beside rdflib on the same triples, and at two sizes."""

from pathlib import Path

from benchmarks.cohort import write_cohort
from benchmarks.harness import PALO, Measurement, measure, python, report


def run(scratch: Path) -> None:
    small, triples = _to_nary(scratch, 1_000)
    copy = scratch / "copy.nt"
    peer = measure("rdflib", python("peers.rdflib_copy", triples, copy), runs=1)
    if _lines(copy) != _lines(triples):
        raise RuntimeError("rdflib read another number of triples than palo wrote")
    report("100,000 quintuples to N-ary; rdflib reads and writes the same triples", small, peer)
    large, _ = _to_nary(scratch, 10_000)
    report("Ten times as many quintuples to N-ary", large, small)


def _to_nary(scratch: Path, children: int) -> tuple[Measurement, Path]:
    quintuples = write_cohort(scratch / f"{children}.tuples", children, timed=True)
    triples = scratch / f"{children}.nt"
    command = [PALO, "convert", quintuples, "--to", "nary", "-o", triples]
    measured = measure(f"palo, {_lines(quintuples):,}", command)
    if _lines(triples) != 4 * _lines(quintuples):
        raise RuntimeError("palo did not write four triples for each quintuple")
    return measured, triples


def _lines(path: Path) -> int:
    with path.open("rb") as file:
        return sum(1 for line in file if line.strip())
