"""Tests that compare values."""

from collections.abc import Sequence
from functools import partial

from palo_cli.engine.operators.operands import Operand, Scope
from palo_cli.engine.operators.ordering import compare, magnitude
from palo_cli.engine.operators.value_types import (
    DATE_TIME,
    FLOAT,
    INT,
    LONG,
    TERM,
    VAGUE_DATE_TIME,
    Operator,
)
from palo_cli.engine.operators.xpath.comparison import doubles_compared

_INEQUALITIES = {"Less": "<", "LessEqual": "<=", "Greater": ">", "GreaterEqual": ">="}
_INCOMPARABLE = (
    "it compares plain numbers, units of one dimension, or well-formed values of one datatype; "
    "durations only if the length of a month does not matter"
)
_FLOATS_EQUAL = "({0} = {1} AND NOT isnan({0}) OR abs({0} / {1} - 1) <= 5.96e-6)"


def _by_value(symbol: str, _scope: Scope, operands: Sequence[Operand]) -> str:
    return compare(symbol, *operands)


def _agrees(_scope: Scope, operands: Sequence[Operand]) -> str:
    left, right = operands
    margin = " + ".join(f"{_last_digit(x)} * {x.unit('factor')} / 2" for x in operands)
    return f"""CASE WHEN {left.unit("dimension")} = {right.unit("dimension")}
            AND {left.literal("datatype")} <> {right.literal("datatype")}
        THEN abs({magnitude(left)} - {magnitude(right)}) < ({margin}) * (1 - 1e-9)
        ELSE {compare("=", left, right)} END"""


def _last_digit(operand: Operand) -> str:
    """What a step of one in the last digit written amounts to."""
    written = operand.literal("written")
    exponent = f"coalesce(TRY_CAST(regexp_extract({written}, '[eE](.*)', 1) AS DOUBLE), 0)"
    return rf"pow(10, {exponent} - length(regexp_extract({written}, '\.(\d*)', 1)))"


def _surely_earlier(_scope: Scope, operands: Sequence[Operand]) -> str:
    def field(operand: Operand, number: int) -> str:
        fields = f"regexp_split_to_array({operand.literal('written')}, '[-T:]')"
        return f"TRY_CAST({fields}[{number}] AS DOUBLE)"

    pairs = [[field(x, number) for x in operands] for number in range(1, 7)]
    steps = (f"WHEN coalesce({a} <> {b}, TRUE) THEN coalesce({a} < {b}, FALSE)" for a, b in pairs)
    return f"CASE {' '.join(steps)} ELSE FALSE END"


COMPARISONS = (
    *(
        Operator(
            name,
            {"a": TERM, "b": TERM},
            partial(_by_value, symbol),
            f"a {symbol} b, by value",
            error=_INCOMPARABLE,
        )
        for name, symbol in (_INEQUALITIES | {"Equal": "="}).items()
    ),
    Operator("Equals", {"a": TERM, "b": TERM}, "{0} = {1}", "a and b are the same term"),
    Operator(
        "Agrees",
        {"a": TERM, "b": TERM},
        _agrees,
        "a = b; in two units, to within the digits written",
        error=_INCOMPARABLE,
    ),
    *(
        Operator(prefix + name, {"a": kind, "b": kind}, f"{{0}} {symbol} {{1}}", f"a {symbol} b")
        for prefix, kind in (("I", INT), ("L", LONG))
        for name, symbol in (_INEQUALITIES | {"Equal": "=", "NotEqual": "!="}).items()
    ),
    *(
        Operator(
            prefix + name,
            {"a": kind, "b": kind},
            doubles_compared(symbol, "{0}", "{1}") if kind is FLOAT else f"{{0}} {symbol} {{1}}",
            f"a {symbol} b",
        )
        for prefix, kind in (("F", FLOAT), ("DT", DATE_TIME))
        for name, symbol in _INEQUALITIES.items()
    ),
    Operator(
        "FEqual", {"a": FLOAT, "b": FLOAT}, _FLOATS_EQUAL, "a = b, or a/b is within 5.96e-6 of 1"
    ),
    Operator("FNotEqual", {"a": FLOAT, "b": FLOAT}, f"NOT {_FLOATS_EQUAL}", "FEqual does not hold"),
    Operator(
        "UDTLess",
        {"a": VAGUE_DATE_TIME, "b": VAGUE_DATE_TIME},
        _surely_earlier,
        "a is less at the first field that differs, and no field up to it is unknown",
    ),
    *(
        Operator(
            f"{prefix}IntersectionNotEmpty",
            dict.fromkeys(("start1", "end1", "start2", "end2"), kind),
            "greatest({0}, {2}) <= least({1}, {3})",
            "the later start is not after the earlier end",
        )
        for prefix, kind in (("I", INT), ("L", LONG), ("DT", DATE_TIME))
    ),
)
