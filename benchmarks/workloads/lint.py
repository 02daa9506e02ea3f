"""Lint on the bundled ontology, and on a million quintuples."""

import subprocess
from pathlib import Path

from benchmarks.cohort import write_cohort
from benchmarks.harness import PALO, ROOT, measure, python, report


def run(scratch: Path) -> None:
    modules = sorted(ROOT.glob("ontologies/*/*.ttl"))
    own = measure("palo", [PALO, "lint", *modules], runs=10)
    parse = measure("rdflib parse", python("peers.rdflib_parse", *modules), runs=10)
    report("Linting the bundled ontology", own, parse)

    quintuples = write_cohort(scratch / "cohort.tuples", 10_000, timed=True)
    triples = write_cohort(scratch / "cohort.nt", 10_000)
    copy = measure("copy baseline", python("peers.copy", triples, scratch / "copy.nt"))
    _expect_findings(quintuples, 0)
    report("Linting a million quintuples", measure("palo", [PALO, "lint", quintuples]), copy)

    with quintuples.open("a", encoding="utf-8") as file:
        file.write('true lastLab dom:bsl "165.6"^^xsd:mmol_L "1800000000000"^^xsd:long .\n')
    _expect_findings(quintuples, 1)
    faulty = measure("palo", [PALO, "lint", quintuples])
    report("The same, with a fault in the last line", faulty, copy)


def _expect_findings(path: Path, count: int) -> None:
    command = [str(PALO), "lint", str(path), "-f", "concise"]
    lines = subprocess.run(command, capture_output=True, text=True).stdout.splitlines()
    if len(lines) != count:
        raise RuntimeError(f"expected {count} findings, found {lines[:3]}")
