"""An AT query on a functional fluent, beside loading the slices, and at two sizes."""

from pathlib import Path
from random import Random

from benchmarks.harness import PALO, Measurement, measure, report
from palo_cli.model.terms import literal
from palo_cli.model.vocabulary import OWL, RDF, XSD, Namespace

EX = Namespace("http://example.org/prices#")

_PRODUCTS = 100
_ASKED = 5_000
_QUERY = f"SELECT Product, price AT({_ASKED}) FROM Product"
# It loads the same file, and has next to nothing else to do.
_LOAD_ONLY = "SELECT ?p WHERE ?p rdf:type owl:FunctionalProperty"


def run(scratch: Path) -> None:
    small, slices = _ask(scratch, 100_000)
    loading = measure("loading alone", [PALO, "query", _LOAD_ONLY, slices])
    report("AT over 100,000 time slices", small, loading)
    large, _ = _ask(scratch, 1_000_000, runs=2)
    report("AT over ten times as many", large, small)


def _ask(scratch: Path, size: int, runs: int = 3) -> tuple[Measurement, Path]:
    slices, table = scratch / f"{size}.nt", scratch / f"{size}.tsv"
    expected = write_slices(slices, size)
    measured = measure(f"palo, {size:,}", [PALO, "query", _QUERY, slices, "-o", table], runs)
    if set(table.read_text().splitlines()[1:]) != expected:
        raise RuntimeError("palo gave other prices than those that were set last")
    return measured, slices


def write_slices(path: Path, size: int) -> set[str]:
    """Long series of prices that overlap and often never end. Gives the rows of the answer."""
    random, latest = Random(1), {}
    with path.open("w", encoding="utf-8") as file:
        file.write(f"{EX.price} {RDF.type} {OWL.FunctionalProperty} .\n")
        for number in range(size):
            product, step = EX[f"product{number % _PRODUCTS}"], number // _PRODUCTS
            start = 10 * step + random.randrange(10)
            end = random.choice([-1, start + 25])
            price = literal(f"{step}.{random.randrange(100):02}", XSD.decimal)
            part, interval = EX[f"slice{number}"], EX[f"interval{number}"]
            triples = [
                (part, RDF.type, EX.TimeSlice),
                (part, EX.tsTimeSliceOf, product),
                (part, EX.tsTimeInterval, interval),
                (part, EX.price, price),
                (interval, EX.startValue, literal(str(start), XSD.int)),
                (interval, EX.endValue, literal(str(end), XSD.int)),
                *([] if step else [(product, RDF.type, EX.Product)]),
            ]
            file.writelines(" ".join(triple) + " .\n" for triple in triples)
            if start < _ASKED:
                latest[product] = price
    return {f"{product}\t{price}" for product, price in latest.items()}
