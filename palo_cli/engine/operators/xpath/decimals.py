"""Exact arithmetic on decimals of any length.

DuckDB adds and compares long integers as BIGNUM. It would multiply and divide them as doubles,
so beyond 38 digits those two are done here as on paper.
"""

from typing import NamedTuple

from palo_cli.engine.operators.xpath.values import Program

QUOTIENT_DIGITS = 18
_CHUNK = 18


class Exact(NamedTuple):
    """SQL for the number `digits` / 10 ** `scale`."""

    digits: str
    """The text of an integer, without leading zeros."""
    scale: str

    def at_scale(self, scale: str) -> str:
        """The digits for a scale that is no smaller."""
        zeros = f"repeat('0', {scale} - {self.scale})"
        return f"(CASE WHEN {self.digits} = '0' THEN '0' ELSE {self.digits} || {zeros} END)"


def exact(p: Program, lexical: str) -> Exact:
    """From the well-formed text of a decimal."""
    lexical = p.let(lexical)
    size = f"ltrim(replace({lexical}, '.', ''), '+-0')"
    digits = _signed(p, size, f"starts_with({lexical}, '-')")
    return Exact(digits, p.let(f"length(split_part({lexical}, '.', 2))"))


def decimal_text(p: Program, number: Exact) -> str:
    """The canonical form, which has no point if the number is whole."""
    size, scale = p.let(f"ltrim({number.digits}, '-')"), number.scale
    padded = p.let(f"repeat('0', {scale} + 1 - length({size})) || {size}")
    whole = f"left({padded}, length({padded}) - {scale})"
    fraction = f"rtrim('.' || rtrim(right({padded}, {scale}), '0'), '.')"
    return p.let(f"if(starts_with({number.digits}, '-'), '-', '') || {whole} || {fraction}")


def aligned(p: Program, a: Exact, b: Exact) -> tuple[str, str, str]:
    """Both numbers as BIGNUM at one scale, and that scale."""
    scale = p.let(f"greatest({a.scale}, {b.scale})")
    return f"{a.at_scale(scale)}::BIGNUM", f"{b.at_scale(scale)}::BIGNUM", scale


def compared(symbol: str, a: str, b: str) -> str:
    """For the texts of two decimals. It is NULL for any other text."""

    def scaled(own: str, other: str) -> str:
        digits = f"replace({own}, '.', '') || repeat('0', length(split_part({other}, '.', 2)))"
        return f"TRY_CAST(regexp_replace({digits}, '^-0+$', '0') AS BIGNUM)"

    return f"{scaled(a, b)} {symbol} {scaled(b, a)}"


def added(p: Program, a: Exact, b: Exact, sign: str) -> Exact:
    left, right, scale = aligned(p, a, b)
    return Exact(without_negative_zero(p, f"({left} {sign} {right})::VARCHAR"), scale)


def without_negative_zero(p: Program, digits: str) -> str:
    digits = p.let(digits)
    return p.let(f"if({digits} = '-0', '0', {digits})")


def multiplied(p: Program, a: Exact, b: Exact) -> Exact:
    x, y, is_negative = _sizes(p, a, b)

    def chunk(number: str, end: str) -> str:
        return f"right(left({number}, length({number}) - {end}), {_CHUNK})::HUGEINT"

    part = f"(({chunk(x, 'i')} * {chunk(y, 'j')})::VARCHAR || repeat('0', i + j))::BIGNUM"
    row = f"list_transform(range(0, length({y}), {_CHUNK}), lambda j: {part})"
    parts = f"flatten(list_transform(range(0, length({x}), {_CHUNK}), lambda i: {row}))"
    size = f"""CASE WHEN length({x}) + length({y}) <= 38
        THEN ({x}::HUGEINT * {y}::HUGEINT)::VARCHAR
        WHEN {x} || {y} IS NOT NULL THEN list_sum({parts})::VARCHAR END"""
    return Exact(_signed(p, f"ltrim({size}, '0')", is_negative), p.let(f"{a.scale} + {b.scale}"))


def divided(p: Program, a: Exact, b: Exact) -> Exact:
    """A quotient that does not end is cut off, after at least 18 decimal places."""
    x, y, is_negative = _sizes(p, a, b)
    smallness = f"length({y}) - {b.scale} - length({x}) + {a.scale} - 1"
    scale = p.let(f"greatest({QUOTIENT_DIGITS} + greatest(0, {smallness}), {a.scale})")
    x = p.let(f"{x} || repeat('0', {scale} + {b.scale} - {a.scale})")
    # The state is the quotient so far and the remainder, with a space between.
    rest = "(split_part(state, ' ', 2) || digit)::BIGNUM"
    multiples = p.let(
        f"""CASE WHEN greatest(length({x}), length({y})) > 38 THEN list_transform(range(10),
        lambda n: coalesce(list_sum(list_transform(range(n), lambda i: {y}::BIGNUM))::VARCHAR, '0'))
        END"""
    )
    fits = f"len(list_filter({multiples}, lambda m: m::BIGNUM <= {rest}))"
    step = f"""split_part(state, ' ', 1) || ({fits} - 1) || ' '
        || ltrim(({rest} - {multiples}[{fits}]::BIGNUM)::VARCHAR, '-')"""
    long = f"list_reduce(string_split({x}, ''), lambda state, digit: {step}, ' ')"
    size = f"""CASE WHEN {y} = '0' OR {x} || {y} IS NULL THEN NULL
        WHEN {multiples} IS NULL THEN ({x}::HUGEINT // {y}::HUGEINT)::VARCHAR
        ELSE split_part({long}, ' ', 1) END"""
    return Exact(_signed(p, f"ltrim({size}, '0')", is_negative), scale)


def rounded(p: Program, number: Exact, way: str) -> str:
    """The text of an integer. `way` is floor, ceil, trunc or round, which takes halves upward."""
    text = decimal_text(p, number)
    whole, fraction = exact(p, f"split_part({text}, '.', 1)"), f"split_part({text}, '.', 2)"
    down, up = {
        "floor": (f"{fraction} <> ''", "FALSE"),
        "ceil": ("FALSE", f"{fraction} <> ''"),
        "round": (f"{fraction} > '5'", f"{fraction} >= '5'"),
        "trunc": ("FALSE", "FALSE"),
    }[way]
    step = f"if(starts_with({text}, '-'), if({down}, '-1', '0'), if({up}, '1', '0'))"
    return added(p, whole, Exact(p.let(step), "0"), "+").digits


def sortable(p: Program, number: Exact) -> str:
    """Text whose order is that of the numbers."""
    size = p.let(f"ltrim({number.digits}, '-')")
    key = p.let(f"(5000000000 + length({size}) - {number.scale})::VARCHAR || rtrim({size}, '0')")
    return p.let(
        f"""CASE WHEN {size} = '0' THEN '0' WHEN starts_with({number.digits}, '-')
        THEN '-' || translate({key}, '0123456789', '9876543210') || '~' ELSE {key} END"""
    )


def _sizes(p: Program, a: Exact, b: Exact) -> tuple[str, str, str]:
    is_negative = f"starts_with({a.digits}, '-') <> starts_with({b.digits}, '-')"
    return p.let(f"ltrim({a.digits}, '-')"), p.let(f"ltrim({b.digits}, '-')"), is_negative


def _signed(p: Program, size: str, is_negative: str) -> str:
    size = p.let(size)
    return p.let(
        f"CASE WHEN {size} = '' THEN '0' WHEN {is_negative} THEN '-' || {size} ELSE {size} END"
    )
