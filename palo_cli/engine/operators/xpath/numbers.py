"""Numbers with XPath's type promotion, and measurements."""

from functools import partial
from math import inf
from typing import NamedTuple

from palo_cli.engine.literal_values import DOUBLE_PATTERN
from palo_cli.engine.operators.xpath import decimals
from palo_cli.engine.operators.xpath.decimals import Exact, decimal_text, exact
from palo_cli.engine.operators.xpath.values import Function, Kind, Program, Value, first_of, when
from palo_cli.engine.sql import constants, listed, user_text
from palo_cli.model.vocabulary import INTEGER_TYPES, XSD
from palo_cli.model.xsd import DECIMAL_PATTERN, INTEGER_LIMITS, INTEGER_PATTERN

INTEGER, DECIMAL, FLOAT, DOUBLE = 1, 2, 3, 4
_TYPES = f"['{XSD.integer}', '{XSD.decimal}', '{XSD.float}', '{XSD.double}']"


class Number(NamedTuple):
    rank: str
    """INTEGER to DOUBLE; NULL for what is no well-formed number."""
    double: str
    exact: Exact
    """NULL for a float or a double."""


class Measurement(NamedTuple):
    dimension: str
    """NULL for what is no well-formed measurement."""
    factor: str
    size: str
    """In the dimension's base unit."""


def number(value: Value) -> Number:
    p, text, datatype = value.program, value.lexical, value.datatype
    rank = p.let(
        f"""CASE WHEN {datatype} IN {constants(INTEGER_TYPES)} THEN
            CASE WHEN regexp_full_match({text}, '{INTEGER_PATTERN}') THEN
            CASE WHEN {_is_in_range(value)} THEN {INTEGER} END END
        WHEN {datatype} = '{XSD.decimal}' THEN
            CASE WHEN regexp_full_match({text}, '{DECIMAL_PATTERN}') THEN {DECIMAL} END
        WHEN {datatype} IN ('{XSD.float}', '{XSD.double}') THEN
            CASE WHEN regexp_full_match({text}, '{DOUBLE_PATTERN}')
            THEN if({datatype} = '{XSD.float}', {FLOAT}, {DOUBLE}) END END"""
    )
    double = first_of(
        [
            (f"{rank} = {FLOAT}", f"{narrowed(text, 'FLOAT')}::DOUBLE"),
            (f"{rank} IS NOT NULL", narrowed(text, "DOUBLE")),
        ]
    )
    return Number(rank, p.let(double), exact(p, when(f"{rank} <= {DECIMAL}", text)))


def _is_in_range(value: Value) -> str:
    text = value.lexical
    beyond = f"if(starts_with({text}, '-'), -1, 1) * {10**30}"
    whole = value.program.let(
        when(
            f"{value.datatype} IN {constants(x for x in INTEGER_TYPES if x != XSD.integer)}",
            f"coalesce(TRY_CAST({text} AS HUGEINT), {beyond})",
        )
    )
    cases = (
        f"WHEN '{datatype}' THEN "
        + " AND ".join([f"{whole} >= {low}"] * (low > -inf) + [f"{whole} <= {high}"] * (high < inf))
        for datatype, (low, high) in INTEGER_LIMITS.items()
        if datatype != XSD.integer
    )
    return f"({whole} IS NULL OR CASE {value.datatype} {' '.join(cases)} END)"


def narrowed(number: str, storage: str) -> str:
    """A well-formed number as a FLOAT or a DOUBLE, which is infinite if it does not fit."""
    infinite = f"(rtrim(left({number}::VARCHAR, 1), '0123456789.') || 'inf')::{storage}"
    return f"coalesce(TRY_CAST({number} AS {storage}), {infinite})"


def as_float(double: str) -> str:
    """A DOUBLE as a FLOAT, which is infinite if it does not fit."""
    return f"coalesce(TRY_CAST({double} AS FLOAT), {double} * 'Infinity'::FLOAT)"


def promoted(number: Number, rank: str) -> str:
    """The number as a DOUBLE, by way of a float if that is the type of the operation."""
    return f"if({rank} = {FLOAT}, {as_float(number.double)}::DOUBLE, {number.double})"


def common_rank(p: Program, a: Number, b: Number) -> str:
    return p.let(when(f"{a.rank} + {b.rank} IS NOT NULL", f"greatest({a.rank}, {b.rank})"))


def without_trivial(number: str) -> str:
    """Rounded to 15 digits, so that 141 times 0.01 is 1.41 again."""
    return f"printf('%.15g', {number})::DOUBLE"


def measurement(value: Value) -> Measurement:
    p = value.program
    units = list(p.units.values())
    names = listed(user_text(unit.datatype) for unit in units)
    is_number = f"regexp_full_match({value.lexical}, '{DOUBLE_PATTERN}')"
    found = p.let(f"list_position([{names}]::VARCHAR[], {value.datatype})")
    place = p.let(when(f"{found} IS NOT NULL", when(is_number, found)))
    dimension = p.let(f"[{listed(user_text(u.dimension) for u in units)}]::VARCHAR[]")
    factors = p.let(f"[{listed(user_text(str(u.factor)) for u in units)}]::DOUBLE[]")
    factor = p.let(f"{factors}[{place}]")
    size = without_trivial(f"TRY_CAST({value.lexical} AS DOUBLE) * {factor}")
    return Measurement(
        p.let(f"{dimension}[{place}]"), factor, p.let(when(f"{place} IS NOT NULL", size))
    )


def shortest_digits(p: Program, double: str, rank: str) -> Exact:
    """The shortest decimal that identifies a finite float or double."""
    text = f"if({rank} = {FLOAT}, TRY_CAST({double} AS FLOAT)::VARCHAR, {double}::VARCHAR)"
    text = p.let(when(f"isfinite({double})", text))
    digits, places = exact(p, f"split_part({text}, 'e', 1)")
    scale = p.let(f"{places} - coalesce(TRY_CAST(split_part({text}, 'e', 2) AS BIGINT), 0)")
    return Exact(p.let(Exact(digits, scale).at_scale("0")), p.let(f"greatest({scale}, 0)"))


def floating_text(p: Program, double: str, rank: str) -> str:
    """As XPath writes a float or a double: with an exponent only if it is large or small."""
    short = shortest_digits(p, double, rank)
    size = p.let(f"ltrim({short.digits}, '-')")
    scientific = f"""if({double} < 0, '-', '') || {size}[1] || '.'
        || coalesce(nullif(rtrim({size}[2:], '0'), ''), '0')
        || 'E' || (length({size}) - {short.scale} - 1)"""
    return p.let(
        f"""CASE WHEN isnan({double}) THEN 'NaN'
        WHEN isinf({double}) THEN if({double} < 0, '-INF', 'INF')
        WHEN {double} = 0 THEN if(signbit({double}), '-0', '0')
        WHEN abs({double}) >= 1e-6 AND abs({double}) < 1e6 THEN {decimal_text(p, short)}
        ELSE {scientific} END"""
    )


def from_number(p: Program, rank: str, double: str, exact_text: str) -> Value:
    """The literal of a result, which is exact or floating as its rank says."""
    rank, double = p.let(rank), p.let(double)
    fitted = p.let(when(f"{rank} >= {FLOAT}", promoted(Number(rank, double, Exact("", "")), rank)))
    text = f"if({rank} <= {DECIMAL}, {exact_text}, {floating_text(p, fitted, rank)})"
    return p.literal(text, f"{_TYPES}[{rank}]", Kind.NUMBER)


def calculated(symbol: str, left: Value, right: Value) -> Value:
    p, a, b = left.program, number(left), number(right)
    rank = common_rank(p, a, b)
    double = f"{promoted(a, rank)} {symbol} {promoted(b, rank)}"
    if symbol == "/":
        result = decimals.divided(p, a.exact, b.exact)
        rank = f"if({rank} = {INTEGER}, {DECIMAL}, {rank})"
    elif symbol == "*":
        result = decimals.multiplied(p, a.exact, b.exact)
    else:
        result = decimals.added(p, a.exact, b.exact, symbol)
    return from_number(p, rank, double, decimal_text(p, result))


def _with_sign(way: str, p: Program, value: Value) -> Value:
    rank, double, (digits, scale) = number(value)
    size = f"ltrim({digits}, '-')"
    negated = f"if(starts_with({digits}, '-') OR {digits} = '0', {size}, '-' || {size})"
    changed = p.let({"-": negated, "+": digits, "abs": size}[way])
    return from_number(p, rank, f"{way}({double})", decimal_text(p, Exact(changed, scale)))


def nearest(double: str) -> str:
    """Halves go upward, and what rounds to zero keeps its sign."""
    return f"if({double} - floor({double}) >= 0.5, ceil({double}), floor({double}))"


def _rounded(way: str, p: Program, value: Value) -> Value:
    rank, double, precise = number(value)
    whole = nearest(double) if way == "round" else f"{way}({double})"
    return from_number(p, rank, whole, decimals.rounded(p, precise, way))


def _random(p: Program) -> Value:
    return from_number(p, str(DOUBLE), p.let("random()", is_random=True), "NULL")


NUMBER_FUNCTIONS = (
    Function("unary -", "a", partial(_with_sign, "-"), "a with the other sign"),
    Function("unary +", "a", partial(_with_sign, "+"), "a, if it is a number"),
    Function("ABS", "a", partial(_with_sign, "abs"), "the absolute value of a"),
    Function("CEIL", "a", partial(_rounded, "ceil"), "a, rounded up"),
    Function("FLOOR", "a", partial(_rounded, "floor"), "a, rounded down"),
    Function("ROUND", "a", partial(_rounded, "round"), "the nearest whole number; halves go up"),
    Function("RAND", "", _random, "a random double from 0 up to 1"),
)
