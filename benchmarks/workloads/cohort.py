"""The PAL ontologies and a million statements about children, closed under `horst`."""

from pathlib import Path

from benchmarks.cohort import closing, ontologies, write_cohort
from benchmarks.harness import PALO, measure, measure_in_turns, python, report, run_once
from benchmarks.logic_programs import write_horst
from palo_cli.model.vocabulary import OWL


def run(scratch: Path) -> None:
    program, schema = write_horst(scratch / "horst.lp"), scratch / "schema.nt"
    run_once([PALO, "merge", *ontologies(), "-o", schema])
    _check_agreement(program, schema, scratch)

    triples = write_cohort(scratch / "cohort.nt", 10_000)
    quintuples = write_cohort(scratch / "cohort.tuples", 10_000, timed=True)
    plain, copy, timed = measure_in_turns(
        {
            "palo": closing(triples, scratch / "closed.nt"),
            "copy baseline": python("peers.copy", triples, scratch / "copy.nt"),
            "palo, quintuples": closing(quintuples, scratch / "closed.tuples"),
        }
    )
    clingo = python("peers.clingo_rules", program, "-", schema, triples)
    report("A million triples under horst", plain, copy, measure("clingo, no output", clingo, 1))
    report("The same as quintuples", timed, plain)


def _check_agreement(program: Path, schema: Path, scratch: Path) -> None:
    """On a smaller cohort, so that clingo is not timed on passing its result to Python."""
    sample = write_cohort(scratch / "sample.nt", 300)
    own, peers = scratch / "own.nt", scratch / "clingo.nt"
    run_once([PALO, "close", schema, sample, "--profile", "horst", "-o", own])
    run_once(python("peers.clingo_rules", program, peers, schema, sample))
    ours, theirs = (set(filter(_says_something, _rows(path))) for path in (own, peers))
    if ours != theirs:
        raise RuntimeError(f"palo and clingo differ, as in {sorted(ours ^ theirs)[:3]}")


def _rows(path: Path) -> list[tuple[str, ...]]:
    return [tuple(line[:-2].split(" ", 2)) for line in path.read_text("utf-8").splitlines()]


def _says_something(row: tuple[str, ...]) -> bool:
    subject, predicate, value = row
    return subject[0] != '"' and (predicate, subject) != (OWL.sameAs, value)
