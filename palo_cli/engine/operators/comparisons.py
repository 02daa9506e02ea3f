"""Tests that compare two terms."""

from collections.abc import Sequence
from functools import partial

from palo_cli.engine.literal_values import unescaped
from palo_cli.engine.operators.operands import INT, LONG, TERM, Operand, Scope
from palo_cli.engine.operators.signature import Operator
from palo_cli.engine.sql import constants
from palo_cli.model.vocabulary import NUMBER_TYPES

_ORDERINGS = {"Less": "<", "LessEqual": "<=", "Greater": ">", "GreaterEqual": ">=", "Equal": "="}


def _compare(symbol: str, _scope: Scope, operands: Sequence[Operand]) -> str:
    left, right = operands

    def by(column: str) -> str:
        return f"{left.literal(column)} {symbol} {right.literal(column)}"

    texts = [unescaped(operand.literal("written")) for operand in operands]
    types = [operand.literal("datatype") for operand in operands]
    plain_numbers = " AND ".join(f"{kind} IN {constants(NUMBER_TYPES)}" for kind in types)
    return f"""CASE WHEN {plain_numbers} THEN coalesce({by("whole")}, {by("number")})
        WHEN {types[0]} = {types[1]}
        THEN coalesce({by("number")}, {by("moment")}, {texts[0]} {symbol} {texts[1]}) END"""


COMPARISONS = (
    Operator("Equals", (TERM, TERM), "{0} = {1}", "a and b are the same term", can_fail=False),
    *(
        Operator(name, (TERM, TERM), partial(_compare, symbol), f"a {symbol} b, by value")
        for name, symbol in _ORDERINGS.items()
    ),
    *(
        Operator(prefix + name, (kind, kind), f"{{0}} {symbol} {{1}}", f"a {symbol} b")
        for prefix, kind in (("I", INT), ("L", LONG))
        for name, symbol in (_ORDERINGS | {"NotEqual": "<>"}).items()
    ),
)
