"""The PAL ontologies and a million statements about children, closed under `horst`."""

from pathlib import Path

from benchmarks.cohort import write_cohort
from benchmarks.harness import PALO, SHARED, measure, python, report


def run(scratch: Path) -> None:
    ontologies = sorted(SHARED.glob("data/palo/*.nt")) or ["--pal"]
    close = [PALO, "close", *ontologies, "--profile", "horst"]
    triples = write_cohort(scratch / "cohort.nt", 10_000)
    plain = measure("palo", [*close, triples, "-o", scratch / "closed.nt"])
    copy = measure("copy baseline", python("peers.copy", triples, scratch / "copy.nt"))
    report("A million triples under horst", plain, copy)
