"""SPARQL on a file of 300,000 triples, loading included, beside rdflib and Oxigraph."""

from pathlib import Path

from benchmarks.cohort import EX, write_cohort
from benchmarks.harness import PALO, measure, python, report
from palo_cli.model.vocabulary import DIAL, DOM

_PROLOGUE = f"PREFIX ex: <{EX}> PREFIX dom: <{DOM}> PREFIX dial: <{DIAL}>\n"
_QUERIES = {
    "a join, counted by group": """SELECT ?doctor (COUNT(*) AS ?readings)
        { ?lab dom:bsl ?value ; ex:takenFrom ?child . ?child dom:isTreatedBy ?doctor }
        GROUP BY ?doctor""",
    "a path and a negation": """SELECT ?first ?later
        { ?later dial:follows+ ?first FILTER NOT EXISTS { ?first dial:follows ?any } }""",
}


def run(scratch: Path) -> None:
    data = write_cohort(scratch / "cohort.nt", 3_000)
    for number, (title, text) in enumerate(_QUERIES.items()):
        query, answer = scratch / f"{number}.rq", scratch / f"{number}.tsv"
        query.write_text(_PROLOGUE + text)
        own = measure("palo", [PALO, "query", query, data, "-o", answer])
        expected, peers = sorted(answer.read_text().splitlines()[1:]), []
        for name in ("oxigraph", "rdflib"):
            theirs = scratch / f"{number}.{name}"
            command = python("peers.sparql", name, query, data, theirs)
            peers.append(measure(name, command, runs=1 if name == "rdflib" else 3))
            if sorted(theirs.read_text().splitlines()) != expected:
                raise RuntimeError(f"{name} and palo give different rows for {title}")
        report(f"SPARQL on 300,000 triples: {title}", own, *peers)
