"""Equality, order and truth of values."""

import re
from functools import partial
from typing import NamedTuple

from palo_cli.engine.operators.xpath import decimals
from palo_cli.engine.operators.xpath.moments import Duration, duration, moment
from palo_cli.engine.operators.xpath.numbers import DOUBLE, FLOAT, as_float, measurement, number
from palo_cli.engine.operators.xpath.values import Function, Kind, Program, Value, when
from palo_cli.engine.sql import constants, listed, user_text
from palo_cli.model.terms import LANG_STRING, Term, split_literal
from palo_cli.model.vocabulary import NUMBER_TYPES, XSD

_LISTABLE = re.compile(
    rf'<[^<].*|".*"|"(0|-?[1-9][0-9]{{0,29}})"\^\^{XSD.integer}'
    rf'|"-?(0|[1-9][0-9]{{0,29}})\.[0-9]{{0,29}}[1-9]"\^\^{XSD.decimal}'
)
_MEAN_MONTH = 2_629_746


class Numeral(NamedTuple):
    """SQL for what it takes to compare a number."""

    datatype: str
    text: str
    double: str


def compared(symbol: str, a: Value, b: Value) -> str:
    """SQL for `=`, `<` or `<=` on two values of one family. It is NULL for any others."""
    p, kinds = a.program, a.kinds & b.kinds
    tests = ["NULL::BOOLEAN"]
    if Kind.NUMBER in kinds:
        tests.append(_numbers(symbol, a, b))
    if Kind.STRING in kinds:
        tests.append(f"{a.plain} {symbol} {b.plain}")
    if Kind.TAGGED in kinds:
        alike = f"lower({a.language}) = lower({b.language})"
        tests.append(when(alike, f"{a.string} {symbol} {b.string}"))
    if Kind.BOOLEAN in kinds:
        tests.append(f"{a.boolean} {symbol} {b.boolean}")
    if Kind.MOMENT in kinds:
        tests.append(_moments(symbol, a, b))
    if Kind.DURATION in kinds:
        tests.append(durations_compared(symbol, duration(a), duration(b)))
    if Kind.OTHER in kinds:
        tests.append(_measurements(symbol, a, b))
    return p.let(f"coalesce({', '.join(tests)})")


def doubles_compared(symbol: str, left: str, right: str) -> str:
    """SQL puts NaN above all numbers, but it is neither less nor greater than any."""
    greater = right if symbol.startswith("<") else left
    return f"({left} {symbol} {right} AND {greater} <> 'NaN'::FLOAT)"


def numbers_compared(symbol: str, x: Numeral, y: Numeral) -> str:
    """For two well-formed numbers. Beside a float, an integer or a decimal is a float."""
    floats = (as_float(each.double) for each in (x, y))
    types, roughly = f"({x.datatype}, {y.datatype})", doubles_compared(symbol, x.double, y.double)
    # Rounding keeps the order, so the digits matter only where the doubles are equal.
    return f"""CASE WHEN '{XSD.double}' IN {types} THEN {roughly}
        WHEN '{XSD.float}' IN {types} THEN {doubles_compared(symbol, *floats)}
        WHEN {x.double} = {y.double} THEN {decimals.compared(symbol, x.text, y.text)}
        ELSE {roughly} END"""


def _numbers(symbol: str, a: Value, b: Value) -> str:
    x, y = (Numeral(each.datatype, each.lexical, number(each).double) for each in (a, b))
    return when(f"{x.double} + {y.double} IS NOT NULL", numbers_compared(symbol, x, y))


def _measurements(symbol: str, a: Value, b: Value) -> str:
    """Only a conversion needs rounding."""
    x, y = measurement(a), measurement(b)
    amounts = (f"TRY_CAST({each.lexical} AS DOUBLE)" for each in (a, b))
    in_one_unit = doubles_compared(symbol, *amounts)
    converted = doubles_compared(symbol, x.size, y.size)
    verdict = f"if({a.datatype} = {b.datatype}, {in_one_unit}, {converted})"
    return when(f"{x.dimension} = {y.dimension}", verdict)


def _moments(symbol: str, a: Value, b: Value) -> str:
    x, y = moment(a), moment(b)
    alike = f"{x.datatype} = {y.datatype}"
    if symbol == "=":
        # Whether a day without a zone is that day in UTC is left open, as in XSD.
        alike += f""" AND ({x.datatype} = '{XSD.dateTime}' OR {x.instant} <> {y.instant}
            OR ({x.zone} = '') = ({y.zone} = ''))"""
    return when(alike, f"{x.instant} {symbol} {y.instant}")


def durations_compared(symbol: str, x: Duration, y: Duration) -> str:
    """Months have no fixed length, so a comparison that depends on it is an error."""
    if symbol == "=":
        return f"({x.months} = {y.months} AND {x.seconds} = {y.seconds})"
    months, seconds = f"({x.months} - {y.months})", f"({y.seconds} - {x.seconds})"
    short, long = (
        f"({months} // 12 * {year} + {months} % 12 * {month})::HUGEINT * 86400 {symbol} {seconds}"
        for year, month in ((365, 28), (366, 31))
    )
    return when(f"({short}) = ({long})", short)


def duration_keys(length: Duration) -> tuple[str, str]:
    """Whole seconds and the rest, by which even durations that cannot be compared are sorted."""
    whole, rest = _split(length.seconds)
    return f"{length.months}::DOUBLE * {_MEAN_MONTH} + {whole}", rest


def _split(seconds: str) -> tuple[str, str]:
    return f"floor({seconds})::DOUBLE", f"({seconds} - floor({seconds}))::VARCHAR"


def family(value: Value) -> str:
    """A name for the literals that this one is ordered among; NULL if its value is unknown."""
    cases = {
        Kind.NUMBER: when(f"{number(value).rank} IS NOT NULL", "'number'"),
        Kind.STRING: when(f"{value.plain} IS NOT NULL", "'string'"),
        Kind.TAGGED: when(f"{value.language} <> ''", f"'string@' || lower({value.language})"),
        Kind.BOOLEAN: when(f"{value.boolean} IS NOT NULL", "'boolean'"),
        Kind.MOMENT: moment(value).datatype,
        Kind.DURATION: when(f"{duration(value).months} IS NOT NULL", "'duration'"),
        Kind.OTHER: measurement(value).dimension,
    }
    return _possible(value, cases, "VARCHAR")


def _possible(value: Value, cases: dict[Kind, str], storage: str) -> str:
    options = [sql for kind, sql in cases.items() if value.may_be(kind)]
    return value.program.let(f"coalesce({', '.join([*options, f'NULL::{storage}'])})")


def equal(a: Value, b: Value) -> str:
    """Two literals whose values are not both known may or may not be equal, which is an error."""
    if Kind.NAME in (a.kinds, b.kinds):
        return a.program.let(f"{a.text} = {b.text}")
    differ = f"""{a.datatype} IS NULL OR {b.datatype} IS NULL
        OR '{LANG_STRING}' IN ({a.datatype}, {b.datatype}) OR {family(a)} <> {family(b)}"""
    as_terms = f"CASE WHEN {a.text} = {b.text} THEN TRUE WHEN {differ} THEN {a.text} = {b.text} END"
    return a.program.let(f"coalesce({compared('=', a, b)}, {as_terms})")


def truth(value: Value) -> str:
    """SPARQL's effective boolean value."""
    if value.truth:
        return value.truth
    _, double, (digits, _) = number(value)
    is_true = f"coalesce({digits} <> '0', {double} <> 0 AND NOT isnan({double}), FALSE)"
    cases = {
        Kind.BOOLEAN: when(f"{value.datatype} = '{XSD.boolean}'", f"{value.boolean} IS TRUE"),
        Kind.STRING | Kind.TAGGED: f"{value.string} <> ''",
        Kind.NUMBER: when(f"{value.datatype} IN {constants(NUMBER_TYPES)}", is_true),
    }
    return _possible(value, cases, "BOOLEAN")


def sort_keys(value: Value) -> list[str]:
    """Columns for ORDER BY: unbound, blank nodes, IRIs, literals by family, triple terms."""
    p, text = value.program, value.text
    group = f"""CASE WHEN {text} IS NULL THEN '0' WHEN starts_with({text}, '_') THEN '1'
        WHEN starts_with({text}, '<<') THEN '5' WHEN {value.datatype} IS NULL THEN '2'
        ELSE coalesce('3' || {family(value)}, '4' || {value.datatype}) END"""
    amount = number(value)
    instant, length = _split(moment(value).instant), duration_keys(duration(value))
    sizes = {
        Kind.NUMBER: amount.double,
        Kind.BOOLEAN: f"{value.boolean}::DOUBLE",
        Kind.MOMENT: instant[0],
        Kind.DURATION: length[0],
        Kind.OTHER: measurement(value).size,
    }
    size = _possible(value, sizes, "DOUBLE")
    details = {
        Kind.NUMBER: decimals.sortable(p, amount.exact),
        Kind.MOMENT: instant[1],
        Kind.DURATION: length[1],
    }
    by_text = f"if({size} IS NULL, coalesce({value.lexical}, {value.address}, {text}, ''), '')"
    detail = f"coalesce({_possible(value, details, 'VARCHAR')}, {by_text})"
    return [p.let(group), p.let(f"coalesce({size}, 0)"), p.let(detail)]


def _ordered(symbol: str, p: Program, a: Value, b: Value) -> Value:
    operands = (b, a) if ">" in symbol else (a, b)
    return p.boolean(compared(symbol.replace(">", "<"), *operands))


def _among(p: Program, value: Value, *others: Value) -> Value:
    """A long list of IRIs, strings or exact numbers takes one look-up for each kind."""
    lists: dict[Kind, list[Value]] = {}
    tests = []
    for other in others:
        if len(others) > 2 and is_listable(other.constant):
            lists.setdefault(other.kinds, []).append(other)
        else:
            tests.append(equal(value, other))
    for kind, members in lists.items():
        # The first member also stands for the others in whether the comparison is an error.
        terms = [each.constant for each in members if each.constant]
        tests += [equal(value, members[0]), f"coalesce({_is_listed(value, kind, terms)}, FALSE)"]
    return p.boolean(" OR ".join(tests) or "FALSE")


def is_listable(term: object) -> bool:
    return isinstance(term, str) and bool(_LISTABLE.fullmatch(term))


def _is_listed(value: Value, kind: Kind, terms: list[Term]) -> str:
    if kind is Kind.NAME:
        return f"{value.text} IN ({listed(map(user_text, terms))})"
    texts = [split_literal(term).text for term in terms]
    if kind is Kind.STRING:
        return f"{value.plain} IN ({listed(map(user_text, texts))})"
    rank, double, exact = number(value)
    members = f"[{listed(map(user_text, texts))}]"
    return f"""CASE {rank} WHEN {DOUBLE} THEN list_contains({members}::DOUBLE[], {double} + 0)
        WHEN {FLOAT} THEN list_contains({members}::FLOAT[]::DOUBLE[], {double} + 0)
        ELSE list_contains({members}, {decimals.decimal_text(value.program, exact)}) END"""


def _connected(word: str, p: Program, *values: Value) -> Value:
    return p.boolean(f" {word} ".join(map(truth, values)))


def _if(p: Program, condition: Value, then: Value, otherwise: Value) -> Value:
    return p.choice([(truth(condition), then), (f"NOT {truth(condition)}", otherwise)])


def _coalesce(p: Program, *values: Value) -> Value:
    return p.choice([(f"{value.text} IS NOT NULL", value) for value in values])


LOGIC_FUNCTIONS = (
    Function("=", "a b", lambda p, a, b: p.boolean(equal(a, b)), "a and b have one value"),
    Function("!=", "a b", lambda p, a, b: p.boolean(f"NOT {equal(a, b)}"), "their values differ"),
    *(
        Function(symbol, "a b", partial(_ordered, symbol), f"a {symbol} b, by value")
        for symbol in ("<", "<=", ">", ">=")
    ),
    Function("IN", "a b...", _among, "a equals some b"),
    Function("!", "a", lambda p, a: p.boolean(f"NOT {truth(a)}"), "a is false"),
    Function("&&", "a...", partial(_connected, "AND"), "all are true; one false hides an error"),
    Function("||", "a...", partial(_connected, "OR"), "one is true, which hides an error"),
    Function("IF", "test a b", _if, "a if the test is true, else b"),
    Function("COALESCE", "a...", _coalesce, "the first that is no error"),
)
