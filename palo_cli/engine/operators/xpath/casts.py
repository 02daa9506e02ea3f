"""Casts, such as xsd:integer(?x): https://www.w3.org/TR/xpath-functions-31/#casting"""

from collections.abc import Callable
from functools import partial

from palo_cli.engine.operators.xpath import decimals, moments, numbers
from palo_cli.engine.operators.xpath.comparison import truth
from palo_cli.engine.operators.xpath.decimals import decimal_text
from palo_cli.engine.operators.xpath.numbers import DECIMAL, DOUBLE, FLOAT, number
from palo_cli.engine.operators.xpath.values import (
    MOMENT_TYPES,
    Function,
    Kind,
    Program,
    Value,
    kind_of,
    when,
)
from palo_cli.model.terms import Term
from palo_cli.model.vocabulary import DURATION_TYPES, INTEGER_TYPES, STANDARD_XSD_TYPES, XSD
from palo_cli.model.xsd import NAME_PART, NAME_START, NC_NAME_PATTERN, STRING_PATTERNS

_PATTERNS = STRING_PATTERNS | {
    XSD.hexBinary: "([0-9A-Fa-f]{2})*",
    XSD.base64Binary: "([A-Za-z0-9+/] ?)*(= ?){0,2}",
    XSD.Name: f"[:{NAME_START}][:{NAME_PART}]*",
    XSD.NMTOKEN: f"[:{NAME_PART}]+",
    **dict.fromkeys((XSD.NCName, XSD.ID, XSD.IDREF, XSD.ENTITY), NC_NAME_PATTERN),
}
_SHORT_FIELD = r"(^|[-T:])\d($|[-+T:.Z])"


def _read_as(datatype: Term, value: Value) -> Value:
    """A string as a literal of the datatype, well-formed or not. Other values stay as they are."""
    p = value.program
    if not value.may_be(Kind.STRING):
        return value
    trimmed = f"trim({value.plain}, ' ' || chr(9) || chr(10) || chr(13))"
    return p.choice([(f"{value.plain} IS NOT NULL", p.typed(trimmed, datatype)), ("TRUE", value)])


def _as_number(datatype: Term, value: Value) -> numbers.Number:
    p, value = value.program, _read_as(datatype, value)
    if value.may_be(Kind.BOOLEAN):
        digit = p.typed(f"{value.boolean}::INT::VARCHAR", XSD.integer)
        value = p.choice([(f"{value.boolean} IS NOT NULL", digit), ("TRUE", value)])
    if value.may_be(Kind.OTHER):
        amount = p.typed(value.lexical, XSD.decimal)
        is_measurement = f"{numbers.measurement(value).dimension} IS NOT NULL"
        value = p.choice([(is_measurement, amount), ("TRUE", value)])
    return number(value)


def _integer(datatype: Term, p: Program, value: Value) -> Value:
    rank, double, exact = _as_number(datatype, value)
    whole = when(
        f"{rank} >= {FLOAT} AND isfinite({double})", f"printf('%.0f', trunc({double}) + 0)"
    )
    result = p.typed(f"coalesce({decimals.rounded(p, exact, 'trunc')}, {whole})", datatype)
    return p.choice([(f"{number(result).rank} IS NOT NULL", result)])


def _decimal(datatype: Term, p: Program, value: Value) -> Value:
    rank, double, exact = _as_number(datatype, value)
    texts = (decimal_text(p, each) for each in (exact, numbers.shortest_digits(p, double, rank)))
    return p.typed(f"coalesce({', '.join(texts)})", datatype)


def _floating(datatype: Term, p: Program, value: Value) -> Value:
    rank = FLOAT if datatype == XSD.float else DOUBLE
    return numbers.from_number(p, str(rank), _as_number(datatype, value).double, "NULL")


def _boolean(datatype: Term, p: Program, value: Value) -> Value:
    of_number = when(f"{number(value).rank} IS NOT NULL", truth(value))
    return p.boolean(f"coalesce({_read_as(datatype, value).boolean}, {of_number})")


def _moment(datatype: Term, p: Program, value: Value) -> Value:
    at = moments.moment(_read_as(datatype, value))
    sources = [datatype, XSD.dateTime, *([XSD.date] * (datatype != XSD.time))]
    is_valid = " OR ".join(f"{at.datatype} = '{source}'" for source in sources)
    is_valid = f"({is_valid}) AND NOT regexp_matches(coalesce({value.plain}, ''), '{_SHORT_FIELD}')"
    is_valid += f" AND {at.zone} <> ''" * (datatype == XSD.dateTimeStamp)
    return moments.from_moment(p, when(is_valid, at.local), at.zone, f"'{datatype}'")


def _duration(datatype: Term, p: Program, value: Value) -> Value:
    months, seconds = moments.duration(_read_as(datatype, value))
    months = f"0 * {months}" if datatype == XSD.dayTimeDuration else months
    seconds = "0" if datatype == XSD.yearMonthDuration else seconds
    return moments.from_duration(p, months, seconds, f"'{datatype}'")


def _text(datatype: Term, p: Program, value: Value) -> Value:
    """Numbers, booleans, times and durations are written in their canonical form."""
    rank, double, exact = number(value)
    floating = numbers.floating_text(p, p.let(when(f"{rank} > {DECIMAL}", double)), rank)
    forms = [decimal_text(p, exact), floating] * value.may_be(Kind.NUMBER)
    if value.may_be(Kind.MOMENT):
        at = moments.moment(value)
        forms.append(moments.from_moment(p, at.local, at.zone, at.datatype).lexical)
    if value.may_be(Kind.DURATION):
        forms.append(moments.from_duration(p, *moments.duration(value), value.datatype).lexical)
    forms += [f"{value.boolean}::VARCHAR", value.lexical, value.address]
    text = f"coalesce({', '.join(forms)})"
    if datatype != XSD.string:
        text = rf"regexp_replace({text}, '[\t\n\r]', ' ', 'g')"
    if datatype not in (XSD.string, XSD.normalizedString):
        text = f"trim(regexp_replace({text}, ' +', ' ', 'g'))"
    text = p.let(text)
    if pattern := _PATTERNS.get(datatype):
        text = when(f"regexp_full_match({text}, '{pattern}')", text)
    return p.literal(text, f"'{datatype}'", kind_of(datatype))


_CASTS: dict[Term, Callable[[Term, Program, Value], Value]] = {
    **dict.fromkeys(STANDARD_XSD_TYPES, _text),
    **dict.fromkeys(INTEGER_TYPES, _integer),
    **dict.fromkeys(MOMENT_TYPES, _moment),
    **dict.fromkeys(DURATION_TYPES, _duration),
    XSD.decimal: _decimal,
    XSD.float: _floating,
    XSD.double: _floating,
    XSD.boolean: _boolean,
}
CASTS = tuple(
    Function(datatype, "x", partial(cast, datatype), "x in this datatype")
    for datatype, cast in _CASTS.items()
)
