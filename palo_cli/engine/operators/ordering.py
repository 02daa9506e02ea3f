"""The order of terms in rules and QDL. Two terms can be compared if they are of one family.

Numbers, times and durations are compared as in SPARQL. This adds what only HFC can compare.
"""

from palo_cli.engine.literal_values import money_amount, unescaped
from palo_cli.engine.operators.calendar_values import by_fields, calendar_value
from palo_cli.engine.operators.operands import Operand
from palo_cli.engine.operators.readings import Reading
from palo_cli.engine.operators.xpath import decimals
from palo_cli.engine.operators.xpath.comparison import (
    Numeral,
    doubles_compared,
    duration_keys,
    durations_compared,
    numbers_compared,
)
from palo_cli.engine.operators.xpath.moments import SECONDS, Duration, duration
from palo_cli.engine.operators.xpath.numbers import number, without_trivial
from palo_cli.engine.operators.xpath.values import MOMENT_TYPES, STRING_TYPES, Inline
from palo_cli.engine.sql import all_of, constant, constants, subquery, user_text
from palo_cli.engine.workspace import Workspace
from palo_cli.model.terms import LANG_STRING, OPEN_END, XSD_STRING, Term, is_literal, split_literal
from palo_cli.model.vocabulary import DURATION_TYPES, INTEGER_TYPES, NUMBER_TYPES, XSD

_EXACT = constants([*INTEGER_TYPES, XSD.decimal])
_POINTS = constants([XSD["2DPoint"], XSD["3DPoint"]])
_DURATIONS = Reading("durations", f"datatype IN {constants(DURATION_TYPES)}", duration, width=2)
_OVERFLOWS = Reading(
    "overflows",
    f"number IS NULL AND datatype IN {constants(NUMBER_TYPES)}",
    lambda value: [number(value).double],
)


def compare(symbol: str, left: Operand, right: Operand) -> str:
    """SQL that compares by value; NULL for two families. An open end comes after everything."""
    x, y = _numeral(left), _numeral(right)
    are_numbers = all_of(f"{each.datatype} IN {constants(NUMBER_TYPES)}" for each in (x, y))
    has_doubles = f"{x.double} + {y.double} IS NOT NULL"
    roughly = doubles_compared(symbol, x.double, y.double)
    wholes = f"{left.literal('whole')} {symbol} {right.literal('whole')}"
    is_open = [is_open_end(each) for each in (left, right)]
    cases = f"""WHEN {are_numbers} AND {has_doubles}
            THEN coalesce({wholes}, {numbers_compared(symbol, x, y)}, {roughly})
        WHEN {is_open[0]} OR {is_open[1]} THEN {is_open[0]} {symbol} {is_open[1]}"""
    if _is_plain_number(left.constant) or _is_plain_number(right.constant):
        # This spares the database the planning of all other cases, in every round of a rule.
        return f"CASE {cases} END"
    if (one := duration_of(left)) and (other := duration_of(right)):
        cases += f""" WHEN {x.datatype} IN {constants(DURATION_TYPES)}
            THEN {durations_compared(symbol, one, other)}"""
    return f"""CASE {cases}
        WHEN {x.datatype} = {y.datatype} AND {has_doubles} THEN {roughly}
        WHEN {family(left)} = {family(right)} THEN coalesce(
            {doubles_compared(symbol, magnitude(left), magnitude(right))},
            {_sortable_text(left)} {symbol} {_sortable_text(right)}) END"""


def _numeral(operand: Operand) -> Numeral:
    """A constant is written out, so that the database can drop the cases that do not apply."""
    if operand.constant and _is_plain_number(operand.constant):
        text, datatype, _ = split_literal(operand.constant)
        return Numeral(constant(datatype), user_text(text), double(operand))
    return Numeral(operand.literal("datatype"), operand.literal("written"), double(operand))


def double(operand: Operand) -> str:
    """The operand's number, which is infinite if it does not fit."""
    near, far = operand.literal("number"), _OVERFLOWS.of(operand)
    return f"coalesce({near}, {far[0]}::DOUBLE)" if far else near


def duration_of(operand: Operand) -> Duration | None:
    read = _DURATIONS.of(operand)
    return Duration(f"{read[0]}::BIGINT", f"{read[1]}::{SECONDS}") if read else None


def _is_plain_number(term: Term | None) -> bool:
    return term is not None and is_literal(term) and split_literal(term).datatype in NUMBER_TYPES


def sort_keys(operand: Operand) -> list[str]:
    """Columns that put the terms of one family in order."""
    size, detail = literal_keys(operand)
    return [is_open_end(operand), size, _or_name(operand, detail)]


def literal_keys(operand: Operand) -> tuple[str, str]:
    """A number, and a text that orders the literals which have the same number or none."""
    size = magnitude(operand)
    detail = f"""CASE WHEN {double(operand)} IS NULL THEN {_sortable_literal(operand)}
        ELSE {_digits(operand)} END"""
    if length := duration_of(operand):
        whole, rest = duration_keys(length)
        return f"coalesce({size}, {whole})", f"coalesce({rest}, {detail})"
    return size, detail


def has_long_numbers(space: Workspace) -> bool:
    """Whether two integers or decimals may differ and yet round to one double."""
    long = f"SELECT 1 FROM literals WHERE datatype IN {_EXACT} AND length(written) > 15"
    return space.db.has_rows(subquery(long))


def _digits(operand: Operand) -> str:
    """Orders the numbers that round to one double."""
    if not has_long_numbers(operand.scope.space):
        return "''"
    p = Inline(operand.scope.space.units)
    digits = decimals.sortable(p, decimals.exact(p, operand.literal("written")))
    return f"CASE WHEN {operand.literal('datatype')} IN {_EXACT} THEN {digits} ELSE '' END"


def is_open_end(operand: Operand) -> str:
    return f"({operand.scope.space.terms.matches(operand.id, OPEN_END)})"


def family(operand: Operand) -> str:
    """A name for the terms that this one can be compared with; NULL if it is ill-formed."""
    datatype, dimension = operand.literal("datatype"), operand.unit("dimension")
    is_number = f"{double(operand)} IS NOT NULL"
    return f"""CASE
        WHEN {is_open_end(operand)} THEN '~ after every other name'
        WHEN {datatype} IS NULL THEN 'a name'
        WHEN {datatype} IN {constants(NUMBER_TYPES)} THEN CASE WHEN {is_number} THEN 'number' END
        WHEN {dimension} IS NOT NULL THEN CASE WHEN {is_number} THEN 'unit ' || {dimension} END
        WHEN {datatype} = '{XSD.monetary}' THEN 'with ' || right({operand.literal("written")}, 3)
        WHEN {datatype} = '{XSD.dateTimeStamp}' THEN '{XSD.dateTime}'
        WHEN {datatype} IN {constants([LANG_STRING, *STRING_TYPES])} THEN '{XSD_STRING}'
        WHEN {datatype} IN {constants(DURATION_TYPES)} THEN '{XSD.duration}'
        ELSE {datatype} END"""


def magnitude(operand: Operand) -> str:
    """The operand as a number, in the base unit if it has a unit."""
    written, amount = operand.literal("written"), double(operand)
    return f"""CASE
        WHEN {amount} IS NOT NULL
            THEN coalesce({without_trivial(f"{amount} * {operand.unit('factor')}")}, {amount})
        WHEN {operand.literal("datatype")} = '{XSD.monetary}' THEN {money_amount(written)} END"""


def _sortable_text(operand: Operand) -> str:
    return _or_name(operand, _sortable_literal(operand))


def _or_name(operand: Operand, of_literal: str) -> str:
    is_name = f"{operand.literal('datatype')} IS NULL"
    return f"CASE WHEN {is_name} THEN rtrim({operand.text}, '>') ELSE {of_literal} END"


def _sortable_literal(operand: Operand) -> str:
    datatype, written = operand.literal("datatype"), operand.literal("written")
    return f"""CASE
        WHEN {datatype} IN {constants(MOMENT_TYPES)} THEN {calendar_value(operand)}
        WHEN {datatype} = '{XSD.uDateTime}' THEN {by_fields(written)}
        WHEN {datatype} = '{XSD.boolean}' THEN {operand.literal("key")}
        WHEN {datatype} IN {_POINTS} THEN {_z_order(written)}
        ELSE {_by_code_unit(unescaped(written))} END"""


def _by_code_unit(text: str) -> str:
    """In UTF-16, the characters from U+E000 to U+FFFF come after those above U+FFFF."""
    last = constant("\U0010ffff\\0")
    return rf"regexp_replace({text}, '[\x{{E000}}-\x{{FFFF}}]', {last}, 'g')"


def _z_order(point: str) -> str:
    """The bits of the coordinates, interleaved. The last coordinate is the most significant."""
    coordinates = rf"list_reverse(regexp_extract_all({point}, '\d+'))"
    bits = f"[(TRY_CAST(c AS BIGINT) >> bit) & 1 FOR c IN {coordinates}]"
    return f"flatten([{bits} FOR bit IN range(31, -1, -1)])::VARCHAR"
