"""Tests that take whole columns of the matches, written `??x` or `??(x y)`."""

from collections.abc import Sequence

from palo_cli.engine.operators.operands import Operand, Scope
from palo_cli.engine.operators.signature import Operator
from palo_cli.engine.operators.value_types import INT, TERM


def _other_cardinality(_scope: Scope, operands: Sequence[Operand]) -> str:
    s, p, o, _, n = operands
    # Two ranks count the distinct values, which not every SQL engine can do in a window.
    ranks = (
        f"dense_rank() OVER (PARTITION BY {s.value}, {p.value} ORDER BY {o.value} {way})"
        for way in ("ASC", "DESC")
    )
    return f"{' + '.join(ranks)} - 1 <> {INT.read(n)}"


RELATIONAL_TESTS = (
    Operator(
        "CardinalityNotEqual",
        {"s": TERM, "p": TERM, "o": TERM, "q": TERM, "n": INT},
        _other_cardinality,
        "the number of distinct o that s has for p is not n; q names the property again",
        tables=(3, 2),
    ),
    Operator(
        "PrintSize",
        {"x...": TERM},
        "TRUE",
        "always; it prints the number of rows of each table",
        tables=None,
        prints="sizes",
    ),
    Operator(
        "PrintContent",
        {"x...": TERM},
        "TRUE",
        "always; it prints each table",
        tables=None,
        prints="rows",
    ),
)
