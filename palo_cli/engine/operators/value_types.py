"""The kinds of value that operators take and give."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass

from palo_cli.engine.literal_values import CALENDAR_FIELDS, calendar_text, typed_literal
from palo_cli.engine.operators.operands import Operand
from palo_cli.engine.sql import constants
from palo_cli.model.terms import LANG_STRING, XSD_STRING, Term
from palo_cli.model.vocabulary import XSD

# HFC reads the last four as int. It has no xsd:integer, which is what a bare 5 spells here.
_INTS = (
    *(XSD.int, XSD.integer),
    *(XSD.nonNegativeInteger, XSD.positiveInteger, XSD.nonPositiveInteger, XSD.negativeInteger),
)


@dataclass(frozen=True)
class ValueType:
    name: str
    read: Callable[[Operand], str]
    """SQL for the operand's value; NULL if the operand is of another kind."""
    write: Callable[[str], str] = str
    """SQL for the spelling of a value as a term."""
    takes_any_term: bool = False


def of_type(operand: Operand, datatypes: Iterable[Term], value: str) -> str:
    return f"CASE WHEN {operand.literal('datatype')} IN {constants(datatypes)} THEN {value} END"


def floating_text(number: str) -> str:
    """The shortest digits that identify a float or a double, with HFC's word for infinity."""
    text = f"replace(replace(({number})::VARCHAR, 'e+', 'e'), 'e', 'E')"
    return f"replace(replace(replace({text}, '-nan', 'nan'), 'nan', 'NaN'), 'inf', 'Infinity')"


def wrapped(number: str, bits: int) -> str:
    """An integer brought into the range of `bits` as Java's arithmetic does, by overflowing."""
    half, size = 2 ** (bits - 1), 2**bits
    return f"((({number}) + {half}) % {size} + {size}) % {size} - {half}"


def _whole(name: str, datatypes: tuple[Term, ...], storage: str) -> ValueType:
    return ValueType(
        name,
        lambda x: of_type(x, datatypes, f"TRY_CAST({x.literal('whole')} AS {storage})"),
        lambda sql: typed_literal(sql, XSD[name]),
    )


def _floating(name: str) -> ValueType:
    return ValueType(
        name,
        lambda x: of_type(x, [XSD[name]], f"{x.literal('number')}::{name.upper()}"),
        lambda sql: typed_literal(floating_text(f"({sql})::{name.upper()}"), XSD[name]),
    )


def calendar_value(operand: Operand) -> str:
    """Text that sorts as time runs. HFC allows fields out of range, so a TIMESTAMP won't do."""
    written = operand.literal("written")
    return f"""coalesce({operand.literal("moment")}::VARCHAR, CASE
        WHEN regexp_full_match({written}, '{CALENDAR_FIELDS}') THEN {calendar_text(written)} END)"""


def _calendar(name: str, *others: Term) -> ValueType:
    return ValueType(
        name,
        lambda x: of_type(x, [XSD[name], *others], calendar_value(x)),
        lambda sql: typed_literal(sql, XSD[name]),
    )


TERM = ValueType("term", lambda x: x.value, takes_any_term=True)
SPELLING = ValueType("term", lambda x: x.text, takes_any_term=True)
IRI = ValueType("IRI", lambda x: f"CASE WHEN regexp_matches({x.text}, '^<[^<]') THEN {x.text} END")
INT = _whole("int", _INTS, "INTEGER")
LONG = _whole("long", (XSD.long, XSD.integer), "BIGINT")
FLOAT = _floating("float")
DOUBLE = _floating("double")
DATE = _calendar("date")
DATE_TIME = _calendar("dateTime", XSD.dateTimeStamp)
VAGUE_DATE_TIME = _calendar("uDateTime")
STRING = ValueType(
    "string",
    lambda x: of_type(x, [XSD_STRING, LANG_STRING], x.literal("written")),
    lambda sql: typed_literal(sql, XSD_STRING),
)
"""Its values are still escaped."""
