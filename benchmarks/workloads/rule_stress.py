"""Shapes that take a naive forward chainer quadratic or cubic time.

Each is run at two sizes. Time should grow no faster than the lines read and written.
"""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from pathlib import Path

from benchmarks.harness import PALO, measure

_COUNTER = "?x count ?n\n->\n?x count ?next\n@test\nILess ?n {}\n@action\n?next = IIncrement ?n\n"
_MARCH = "?x rdf:type Reached\n?x next ?y\n->\n?y rdf:type Reached\n"
_FUNCTIONAL = "weight rdf:type owl:FunctionalProperty"


@dataclass(frozen=True)
class Shape:
    title: str
    size: int
    lines: Callable[[int], Iterable[str]]
    closed: Callable[[int], int]
    """The number of lines that the closure must have."""
    rules: Callable[[int], str] | None = None


def _steps(predicate: str, count: int) -> list[str]:
    return [f"n{i} {predicate} n{i + 1}" for i in range(count)]


SHAPES = (
    Shape(
        "A transitive chain",
        2_000,
        lambda n: ["next rdf:type owl:TransitiveProperty", *_steps("next", n)],
        lambda n: 1 + n * (n + 1) // 2,
    ),
    Shape(
        "A class of equal individuals",
        1_000,
        lambda n: [*_steps("owl:sameAs", n - 1), "n0 likes judo", "judo likes n1"],
        lambda n: n * (n - 1) + 2 * n,
    ),
    Shape(
        "Values of one functional property, entered at once",
        100_000,
        lambda n: [_FUNCTIONAL, *(f"lisa weight {i}" for i in range(n))],
        lambda n: 1 + n,
    ),
    Shape(
        "Values of one functional property, entered one after another",
        100_000,
        lambda n: [f"true {_FUNCTIONAL} 0", *(f"true lisa weight w{i} {i + 1}" for i in range(n))],
        lambda n: 1 + n + 2 * (n - 1),
    ),
    Shape(
        "A rule that takes one step a round",
        1_000,
        lambda n: ["n0 rdf:type Reached", *_steps("next", n)],
        lambda n: 1 + 2 * n,
        lambda _: _MARCH,
    ),
    Shape(
        "A rule that counts up",
        1_000,
        lambda _: ['clock count "0"^^xsd:int'],
        lambda n: 1 + n,
        lambda n: _COUNTER.format(f'"{n}"^^xsd:int'),
    ),
)


def close_arguments(shape: Shape, size: int, scratch: Path) -> list[object]:
    data, rules = scratch / "data.tuples", scratch / "rules.rdl"
    data.write_text("".join(f"{line}\n" for line in shape.lines(size)), "utf-8")
    if not shape.rules:
        return ["close", data, "-f", "tuples"]
    rules.write_text(shape.rules(size), "utf-8")
    return ["close", data, "-f", "tuples", "--rules", rules]


def run(scratch: Path) -> None:
    output = scratch / "closed.tuples"
    for shape in SHAPES:
        print(f"\n{shape.title}")
        for size in (shape.size // 2, shape.size):
            command = [PALO, *close_arguments(shape, size, scratch), "-o", output]
            taken = measure("palo", command, runs=1)
            with output.open("rb") as file:
                lines = sum(1 for _ in file)
            output.unlink()
            if lines != shape.closed(size):
                raise RuntimeError(f"expected {shape.closed(size)} lines, found {lines}")
            print(
                f"  n = {size:<8,}{lines:11,} lines{taken.seconds:8.2f} s{taken.megabytes:7.0f} MB"
            )
