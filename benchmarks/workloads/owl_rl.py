"""Closures under `owl-rl`, file to file, beside owlrl and reasonable. owlrl takes minutes."""

from pathlib import Path

from benchmarks.harness import PALO, measure, python, report, run_once, shared
from benchmarks.owl_rl_data import (
    read_triples,
    unlisted_differences,
    unpack_lubm,
    write_universities,
)
from palo_cli.model.terms import Row, is_iri
from palo_cli.model.vocabulary import OWL, RDF


def run(scratch: Path) -> None:
    def as_one_file(name: str, *inputs: object) -> Path:
        run_once([PALO, "merge", *inputs, "-o", scratch / f"{name}.nt"])
        return scratch / f"{name}.nt"

    _compare("The bundled ontology", as_one_file("bundled"), "owlrl")
    building = (shared(f"data/ontologies/{name}.n3.gz") for name in ("Brick", "soda_hall"))
    _compare("Brick with Soda Hall", as_one_file("brick", *building), "reasonable")
    folder = unpack_lubm(shared("data/ontologies/lubm1.tar.gz"), scratch)
    lubm = as_one_file("lubm", *sorted(folder.glob("*.owl")))
    _compare("LUBM, one university", lubm, "reasonable", "owlrl")
    ten = write_universities(lubm, 10, scratch / "lubm10.nt")
    _compare("LUBM, ten universities", ten, "reasonable")


def _compare(title: str, source: Path, *peers: str) -> None:
    closed = source.with_suffix(".palo.nt")
    own = measure("palo", [PALO, "close", source, "-o", closed])
    outputs = {peer: source.with_suffix(f".{peer}.nt") for peer in peers}
    timings = [
        measure(peer, python(f"peers.{peer}_closure", source, output), runs=1)
        for peer, output in outputs.items()
    ]
    ours = read_triples(closed)
    for peer, output in outputs.items():
        check = unlisted_differences if peer == "owlrl" else _missing_facts
        if differences := check(ours, read_triples(output)):
            raise RuntimeError(f"palo and {peer} differ, as in {sorted(differences)[:3]}")
    report(f"{title} under owl-rl", own, *timings)


def _missing_facts(own: set[Row], by_reasonable: set[Row]) -> set[Row]:
    """reasonable has only some of the rules, relabels blank nodes, and types all as owl:Thing."""
    return {
        row
        for row in by_reasonable - own
        if all(map(is_iri, row)) and row[1:] != (RDF.type, OWL.Thing) and row[0] not in OWL
    }
