"""Functions on dates and times, and the clock."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import datetime
from functools import partial

from palo_cli.engine.literal_values import ZONE
from palo_cli.engine.operators.calendar_values import BEYOND_TIMESTAMPS
from palo_cli.engine.operators.operands import Operand, Scope
from palo_cli.engine.operators.readings import Reading
from palo_cli.engine.operators.value_types import (
    DATE,
    DATE_TIME,
    IRI,
    LONG,
    VAGUE_DATE_TIME,
    Operator,
)
from palo_cli.engine.operators.xpath.moments import shifted
from palo_cli.engine.operators.xpath.values import Value
from palo_cli.model.terms import literal
from palo_cli.model.time import parse_time
from palo_cli.model.vocabulary import XSD

_DIRECTIONS = (("Increment", "+", "later"), ("Decrement", "-", "earlier"))
_OFF_THE_CALENDAR = "the calendar has no such day or time"


def now() -> int:
    """The one reading of the clock that operators use, in milliseconds since 1970."""
    return parse_time("now")


def _shifted(operand: Operand, change: str, form: str) -> str:
    """The text of a date or time after a change, in its own zone."""
    written = operand.literal("written")
    local = f"TRY_CAST(regexp_replace({written}, '{ZONE}$', '') AS TIMESTAMP)"
    text = rf"regexp_replace(strftime({local} {change}, '{form}'), '(\.\d+?)0+$', '\1')"
    return f"{text} || regexp_extract({written}, '{ZONE}$')"


def _stepped(name: str, sign: str, step: str, operand: Operand, ordinary: str) -> str:
    """What a TIMESTAMP cannot hold is shifted as SPARQL does it."""

    def write(value: Value) -> list[str]:
        by = value.program.constant(literal(step, XSD.duration))
        return [shifted(sign, value, by).lexical]

    way = "next" if sign == "+" else "previous"
    read = Reading(f"{way}_{name}", BEYOND_TIMESTAMPS, write).of(operand)
    return f"coalesce({read[0]}, {ordinary})" if read else ordinary


def _next_day(sign: str, _scope: Scope, operands: Sequence[Operand]) -> str:
    ordinary = _shifted(operands[0], f"{sign} INTERVAL 1 DAY", "%Y-%m-%d")
    return _stepped("days", sign, "P1D", operands[0], ordinary)


def _next_second(sign: str, _scope: Scope, operands: Sequence[Operand]) -> str:
    ordinary = _shifted(operands[0], f"{sign} INTERVAL 1 SECOND", "%Y-%m-%dT%H:%M:%S.%f")
    return _stepped("seconds", sign, "PT1S", operands[0], ordinary)


def _next_vague_second(sign: str, scope: Scope, operands: Sequence[Operand]) -> str:
    """Where a field is unknown, only a step within the minute has a sure result."""
    written = operands[0].literal("written")
    seconds = f"(TRY_CAST(split_part({written}, ':', 3) AS DECIMAL(9, 6)) {sign} 1)"
    digits = rf"regexp_replace(lpad({seconds}::VARCHAR, 9, '0'), '(\.\d+?)0+$', '\1')"
    return rf"""CASE WHEN regexp_matches({written}, '^[\d-]+T\d+:\d+:\d')
        THEN {_next_second(sign, scope, operands)}
        WHEN {seconds} >= 0 AND {seconds} < 60
        THEN regexp_extract({written}, '.*:') || {digits} END"""


def _choose(symbol: str, _scope: Scope, operands: Sequence[Operand]) -> str:
    one, other = operands
    return f"""CASE WHEN {DATE_TIME.read(one)} {symbol} {DATE_TIME.read(other)}
        THEN {one.text} ELSE {other.text} END"""


def _local_time(_scope: Scope, _operands: Sequence[Operand]) -> str:
    return f"'{datetime.fromtimestamp(now() / 1000).isoformat(timespec='milliseconds')}'"


def _unique_name(_scope: Scope, operands: Sequence[Operand]) -> str:
    return f"rtrim({operands[0].text}, '>') || '_{now()}>'"


DATE_FUNCTIONS = (
    *(
        Operator(
            name,
            {"a": DATE_TIME, "b": DATE_TIME},
            partial(_choose, symbol),
            summary,
            gives=replace(DATE_TIME, write=str),
        )
        for name, symbol, summary in (
            ("DTMin2", "<=", "the earlier"),
            ("DTMax2", ">=", "the later"),
        )
    ),
    *(
        Operator(prefix + name, {"a": kind}, partial(step, sign), f"one {unit} {way}", kind, error)
        for prefix, kind, step, unit, error in (
            ("DT", DATE_TIME, _next_second, "second", _OFF_THE_CALENDAR),
            ("Da", DATE, _next_day, "day", _OFF_THE_CALENDAR),
            ("UDT", VAGUE_DATE_TIME, _next_vague_second, "second", "a field it needs is unknown"),
        )
        for name, sign, way in _DIRECTIONS
    ),
    Operator("GetLongTime", {}, lambda *_: str(now()), "now, in milliseconds since 1970", LONG),
    Operator("GetDateTime", {}, _local_time, "now, in local time", DATE_TIME),
    Operator(
        "CreateUniqueName",
        {"x": IRI},
        _unique_name,
        "x with `_` and the current time in milliseconds appended",
        IRI,
    ),
)
