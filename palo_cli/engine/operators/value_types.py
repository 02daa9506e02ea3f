"""What an operator takes and gives, and the kinds of value for that."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from typing import Literal

from palo_cli.engine.literal_values import typed_literal
from palo_cli.engine.operators.calendar_values import by_fields, calendar_value
from palo_cli.engine.operators.operands import Operand, Scope
from palo_cli.engine.sql import all_of, constants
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
VAGUE_DATE_TIME = ValueType(
    "uDateTime",
    lambda x: of_type(x, [XSD.uDateTime], by_fields(x.literal("written"))),
    lambda sql: typed_literal(sql, XSD.uDateTime),
)
STRING = ValueType(
    "string",
    lambda x: of_type(x, [XSD_STRING, LANG_STRING], x.literal("written")),
    lambda sql: typed_literal(sql, XSD_STRING),
)
"""Its values are still escaped."""


Parameters = dict[str, ValueType]
"""By name. One of them may be repeated, `x...`, or optional, `[x]`, or both, `[x...]`."""

Formula = str | Callable[[Scope, Sequence[Operand]], str]
"""A template over the arguments' values, or a function that writes the SQL."""


@dataclass(frozen=True)
class Operator:
    name: str
    takes: Parameters
    sql: Formula
    """It gives NULL where the operator has no answer, and never raises an error."""
    summary: str
    gives: ValueType | None = None
    """None for a test."""
    error: str | None = None
    """Why arguments of the right types may have no answer."""
    tables: tuple[int, ...] | None = ()
    """The widths of the relational arguments; None for any."""
    width: int | None = None
    """How many columns an aggregate gives, if that is not one for each argument."""
    reads_store: bool = False
    reads_rows: bool = False
    """Whether its SQL needs `Scope.rows`."""
    prints: Literal["rows", "sizes"] | None = None

    @property
    def repeats(self) -> bool:
        return any("..." in name for name in self.takes)

    @property
    def fewest_arguments(self) -> int:
        return sum("[" not in name for name in self.takes)

    @property
    def can_fail(self) -> bool:
        return bool(self.error) or not all(kind.takes_any_term for kind in self.takes.values())

    def kinds(self, count: int) -> list[ValueType]:
        """The type of each of `count` arguments."""
        extra = count - len(self.takes)
        return [
            kind
            for name, kind in self.takes.items()
            for _ in range(1 if name.isidentifier() else 1 + extra)
        ]

    def well_typed(self, operands: Sequence[Operand]) -> str:
        typed = zip(self.kinds(len(operands)), operands, strict=True)
        return all_of(f"{kind.read(x)} IS NOT NULL" for kind, x in typed if not kind.takes_any_term)

    def formula(self, scope: Scope, operands: Sequence[Operand]) -> str:
        if callable(self.sql):
            return self.sql(scope, operands)
        typed = zip(self.kinds(len(operands)), operands, strict=True)
        return self.sql.format(*(f"({kind.read(x)})" for kind, x in typed))

    def expression(self, scope: Scope, operands: Sequence[Operand]) -> str:
        """SQL for the truth of a test, or for the spelling of a function's result."""
        sql = self.formula(scope, operands)
        sql = self.gives.write(sql) if self.gives else sql
        return f"CASE WHEN {self.well_typed(operands)} THEN {sql} END" if self.can_fail else sql
