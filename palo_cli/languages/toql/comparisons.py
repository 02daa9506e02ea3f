"""SQL that compares a value with another, with a constant, or with the results of a query."""

import re
from collections.abc import Callable, Sequence
from datetime import datetime
from decimal import Decimal
from functools import partial

from lark import Token

from palo_cli.engine.operators.xpath.comparison import doubles_compared, durations_compared
from palo_cli.engine.operators.xpath.moments import SECONDS, Duration
from palo_cli.engine.sql import listed
from palo_cli.languages.toql.blocks import Compilation, Value
from palo_cli.languages.toql.parsing import instant_of
from palo_cli.languages.toql.syntax import Constant
from palo_cli.languages.toql.values import DATE_TYPES, ORDERED_TYPES
from palo_cli.model.terms import Term, literal, split_literal
from palo_cli.model.units import amount
from palo_cli.model.vocabulary import DURATION_TYPES, XSD

_Details = Callable[[str], str]
"""Gives SQL for a column of `values.details`."""


def with_value(value: Value, symbol: str, other: Value) -> str:
    return _by_rank(value, symbol, other.detail)


def with_constant(value: Value, symbol: str, constant: Constant) -> str:
    """A quoted text is also read as a number, a date and so on, to suit the value that it meets."""
    if symbol == "<>":
        return f"NOT coalesce({with_constant(value, '=', constant)}, FALSE)"
    compilation, kind, text = value.block.compilation, constant.token.type, constant.text
    if kind == "TRUTH":
        spellings = "('true', '1')" if text.lower() == "true" else "('false', '0')"
        return f"({value.detail('label')} IN {spellings}) {symbol} TRUE"
    if kind == "MEASUREMENT":
        text, datatype, _ = split_literal(term := compilation.names.term(constant.token))
        if datatype in compilation.space.units and amount(term) is not None:
            return _with_term(value, symbol, term)
    number, is_date = amount(literal(text)), instant_of(text) is not None
    tests, readings = [], _readings(compilation, text)
    if number is not None:
        _warn_of_mixed_units(value, constant.token)
        tests.append(_with_number(value, symbol, number))
    elif is_date:
        readings = [literal(datetime.fromisoformat(text).isoformat(), XSD.dateTime)]
    if kind in ("AMOUNT", "DATE") and (tests or is_date):
        readings = readings if is_date else []
    else:
        tests.append(_with_text(value, symbol, text, readings))
    tests += [_with_term(value, symbol, each) for each in readings]
    return " OR ".join(f"({test})" for test in tests)


def like(value: Value, pieces: Sequence[str], ignore_case: bool) -> str:
    """A pattern without wildcards that is a number matches that number in any spelling."""
    pattern = "%".join(re.sub(r"[%_\\]", r"\\\g<0>", piece) for piece in pieces)
    operator, parameter = "ILIKE" if ignore_case else "LIKE", value.block.compilation.parameter
    test = f"{value.detail('label')} {operator} {parameter(pattern)} ESCAPE '\\'"
    number = amount(literal(pieces[0])) if len(pieces) == 1 else None
    return test if number is None else f"{test} OR {_with_number(value, '=', number)}"


def with_results(value: Value, symbol: str, of_all: bool, results: str) -> str:
    """ANY or ALL, for a select of ids c0 that are among the details."""
    alias = value.block.compilation.alias()
    ranked = f"(SELECT details.* FROM ({results}) JOIN details ON id = c0)"
    if symbol == ("<>" if of_all else "="):
        found = f"EXISTS (FROM {ranked} {alias} WHERE {alias}.rank = {value.detail('rank')})"
        return f"NOT {found}" if of_all else found
    # The least and the greatest of each kind decide, so the work is linear.
    value.block.compilation.fields.update(("months", "seconds"))
    extremes = f"""(SELECT kind, months, unnest([min(rank), max(rank)]) AS rank,
            unnest([min(seconds), max(seconds)]) AS seconds
        FROM {ranked} GROUP BY kind, months) {alias}"""
    passes = _by_rank(value, symbol, lambda field: f"{alias}.{field}")
    if of_all:
        return f"NOT EXISTS (FROM {extremes} WHERE ({passes}) IS NOT TRUE)"
    return f"EXISTS (FROM {extremes} WHERE {passes})"


def _by_rank(value: Value, symbol: str, other: _Details) -> str:
    """Values of different kinds are unequal, and neither is the smaller."""
    own = value.detail
    ranks = f"{own('rank')} {symbol} {other('rank')}"
    if symbol == "=":
        return ranks
    if symbol == "<>":
        return f"coalesce({ranks}, 'NaN' IN ({own('kind')}, {other('kind')}))"
    return _in_one_kind(value, symbol, other, ranks)


def _in_one_kind(value: Value, symbol: str, other: _Details, by_order: str) -> str:
    test = f"{value.detail('kind')} = {other('kind')} AND {by_order}"
    if set(DURATION_TYPES).isdisjoint(value.block.compilation.space.terms.datatypes()):
        return test
    # The order gives a month its mean length, and that must not be what decides.
    x, y = (
        Duration(f"{each('months')}::BIGINT", f"{each('seconds')}::{SECONDS}")
        for each in (value.detail, other)
    )
    return f"{test} AND ({x.months} IS NULL OR {durations_compared(symbol, x, y)})"


def _readings(compilation: Compilation, text: str) -> list[Term]:
    """The text in each datatype of the data that has an order of its own."""
    if not re.match(r"-*P?T?\.?\d|true$|false$", text):
        return []
    in_use = set(compilation.space.terms.datatypes())
    if not re.match(r"-?\d{4,}-\d+-\d", text):
        in_use -= {*DATE_TYPES}
    return [literal(text, datatype) for datatype in ORDERED_TYPES if datatype in in_use]


def _with_term(value: Value, symbol: str, term: Term) -> str:
    """This needs no ranks, which take a sort. A double has an empty `detail`."""
    own, other = value.detail, partial(value.block.compilation.detail_of, term)
    sizes, texts = (own("size"), other("size")), (own("detail"), other("detail"))
    by_order = f"""CASE WHEN {" = ".join(sizes)} AND '' NOT IN ({listed(texts)})
        THEN {symbol.join(texts)} ELSE {symbol.join(sizes)} END"""
    return _in_one_kind(value, symbol, other, by_order)


def _with_number(value: Value, symbol: str, number: Decimal) -> str:
    """A measurement is taken in its own unit."""
    plain = _with_term(value, symbol, literal(f"{number:f}", XSD.decimal))
    rounded = value.block.compilation.parameter(float(number))
    return f"{plain} OR {doubles_compared(symbol, value.detail('measured'), rounded)}"


def _with_text(value: Value, symbol: str, text: str, readings: Sequence[Term]) -> str:
    """Numbers and dates are never compared as text, and other values only as a last resort."""
    compilation, kind = value.block.compilation, value.detail("kind")
    tests = [
        f"{value.detail('label')} {symbol} {compilation.parameter(text)}",
        f"{kind} NOT IN ('number', 'NaN', 'date') AND {value.detail('measured')} IS NULL",
        *(f"{kind} IS DISTINCT FROM {compilation.detail_of(each, 'kind')}" for each in readings),
    ]
    return " AND ".join(tests)


def _warn_of_mixed_units(value: Value, token: Token) -> None:
    knowledge, names = value.block.knowledge, value.block.names
    datatypes = {each for ids in value.origins for each in knowledge.datatypes(ids)}
    if len(units := sorted(map(names.short, datatypes & knowledge.space.units.keys()))) > 1:
        message = f"{token} has no unit, but the values are in {' and '.join(units)}"
        names.warn(token, message, f'write "{token}"^^{units[0]} to have them converted')
