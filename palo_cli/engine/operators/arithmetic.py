"""Functions on numbers, measurements and money."""

from collections.abc import Iterator, Sequence
from functools import partial, reduce

from palo_cli.engine.literal_values import money_amount, typed_literal
from palo_cli.engine.operators.operands import Operand, Scope
from palo_cli.engine.operators.value_types import (
    DOUBLE,
    FLOAT,
    INT,
    IRI,
    LONG,
    Operator,
    ValueType,
    floating_text,
    of_type,
    wrapped,
)
from palo_cli.engine.operators.xpath.numbers import without_trivial
from palo_cli.engine.sql import listed
from palo_cli.model.vocabulary import XSD

_BITS = {INT: 32, LONG: 64}

_MONEY = ValueType(
    "monetary",
    lambda x: of_type(x, [XSD.monetary], money_amount(x.literal("written"))),
    lambda sql: typed_literal(sql, XSD.monetary),
)
_MEASUREMENT = ValueType("measurement", lambda x: f"{x.literal('number')} * {x.unit('factor')}")


def _step(kind: ValueType, symbol: str, left: str, right: str) -> str:
    """One operation. Integers overflow and floats round, as they do in Java."""
    if kind is FLOAT:
        return f"({left} {symbol} {right})"
    return wrapped(f"({left})::HUGEINT {symbol} {right}", _BITS[kind])


def _fold(kind: ValueType, symbol: str, _scope: Scope, operands: Sequence[Operand]) -> str:
    return reduce(partial(_step, kind, symbol), map(kind.read, operands))


def _extreme(kind: ValueType, function: str, _scope: Scope, operands: Sequence[Operand]) -> str:
    return f"{function}({listed(map(kind.read, operands))})"


def _family(prefix: str, kind: ValueType) -> Iterator[Operator]:
    one, two, many = {"a": kind}, {"a": kind, "b": kind}, {"a...": kind}
    function = partial(Operator, gives=kind)
    yield function(f"{prefix}Sum", many, partial(_fold, kind, "+"), "the sum")
    yield function(f"{prefix}Product", many, partial(_fold, kind, "*"), "the product")
    yield function(f"{prefix}Difference", two, partial(_fold, kind, "-"), "a - b")
    yield function(f"{prefix}Increment", one, _step(kind, "+", "{0}", "1"), "a + 1")
    yield function(f"{prefix}Decrement", one, _step(kind, "-", "{0}", "1"), "a - 1")
    yield function(f"{prefix}Min", many, partial(_extreme, kind, "least"), "the least")
    yield function(f"{prefix}Max", many, partial(_extreme, kind, "greatest"), "the greatest")
    if kind is FLOAT:
        yield function("FQuotient", two, "{0} / {1}", "a / b; Infinity or NaN if b is zero")
        return
    quotient = _step(kind, "//", "{0}", "nullif({1}, 0)")
    summary = "a / b, cut toward zero"
    yield function(f"{prefix}Quotient", two, quotient, summary, error="this is a division by zero")
    yield function(f"{prefix}Min2", two, "least({0}, {1})", "the smaller")
    yield function(f"{prefix}Max2", two, "greatest({0}, {1})", "the larger")


def _neighbour(number: str, toward: str) -> str:
    return f"nextafter({number}, '{toward}'::DOUBLE)"


def _neighbouring_amount(toward: str, _scope: Scope, operands: Sequence[Operand]) -> str:
    (money,) = operands
    amount = floating_text(_neighbour(_MONEY.read(money), toward))
    return f"{amount} || right({money.literal('written')}, 3)"


def _convert(scope: Scope, operands: Sequence[Operand]) -> str:
    measurement, target = operands
    unit = scope.unit(target.text)
    amount = floating_text(without_trivial(f"{_MEASUREMENT.read(measurement)} / {unit}.factor"))
    return f"""CASE WHEN {measurement.literal("datatype")} = {target.text} THEN {measurement.text}
        WHEN {measurement.unit("dimension")} = {unit}.dimension
        THEN '"' || {amount} || '"^^' || {target.text} END"""


_DIRECTIONS = (("Increment", "Infinity", "above"), ("Decrement", "-Infinity", "below"))

ARITHMETIC = (
    *_family("I", INT),
    *_family("L", LONG),
    Operator(
        "LAbsoluteDifference",
        {"a": LONG, "b": LONG},
        wrapped("abs({0}::HUGEINT - {1})", 64),
        "the absolute value of a - b",
        gives=LONG,
    ),
    *_family("F", FLOAT),
    *(
        Operator(
            f"D{name}",
            {"a": DOUBLE},
            _neighbour("{0}", toward),
            f"the next double {side} a",
            DOUBLE,
        )
        for name, toward, side in _DIRECTIONS
    ),
    *(
        Operator(
            f"Monetary{name}",
            {"a": _MONEY},
            partial(_neighbouring_amount, toward),
            f"the next double {side} a, in the same currency",
            gives=_MONEY,
        )
        for name, toward, side in _DIRECTIONS
    ),
    Operator(
        "ConvertUnit",
        {"a": _MEASUREMENT, "unit": IRI},
        _convert,
        "a in that unit, to 15 digits",
        gives=_MEASUREMENT,
        error="it converts only to a declared unit of the same dimension",
    ),
)
