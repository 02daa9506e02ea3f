"""Dates, times and durations. Seconds are exact to 18 places, and years have up to 9 digits."""

from functools import partial
from typing import NamedTuple

from palo_cli.engine.operators.xpath import decimals
from palo_cli.engine.operators.xpath.decimals import decimal_text, exact
from palo_cli.engine.operators.xpath.numbers import number, shortest_digits
from palo_cli.engine.operators.xpath.values import (
    MOMENT_TYPES,
    Function,
    Kind,
    Program,
    Value,
    first_of,
    when,
)
from palo_cli.engine.sql import constants, listed
from palo_cli.model.terms import Term
from palo_cli.model.vocabulary import DURATION_TYPES, XSD

SECONDS = "DECIMAL(38, 18)"
_ZONE = r"(Z|[+-](0\d|1[0-3]):[0-5]\d|[+-]14:00)$"
_FRACTION = r"(?:\.\d{1,18}0*)?"
# As elsewhere in the engine, a field may lack its leading zero, which HFC leaves out.
_DATE_TIME = rf"^(-?\d{{4,9}})-(\d\d?)-(\d\d?)T(\d\d?):([0-5]?\d):([0-5]?\d{_FRACTION})$"
_COUNT = r"(\d{1,14})"
_DURATION = (
    rf"^(-?P)(?:{_COUNT}Y)?(?:{_COUNT}M)?(?:{_COUNT}D)?"
    rf"(?:T(?:{_COUNT}H)?(?:{_COUNT}M)?(?:(\d{{1,18}}{_FRACTION})S)?)?$"
)
# The calendar repeats after 400 years, which brings every year within DuckDB's range.
_CYCLE_DAYS = 146_097
_START = "DATE '2000-01-01'"
# What stands before and after the text of each type, to make a dateTime of it.
_FILLERS = {
    XSD.date: ("", "T00:00:00"),
    XSD.time: ("1972-12-31T", ""),
    XSD.gYear: ("", "-01-01T00:00:00"),
    XSD.gYearMonth: ("", "-01T00:00:00"),
    XSD.gMonth: ("1972", "-01T00:00:00"),
    XSD.gMonthDay: ("1972", "T00:00:00"),
    XSD.gDay: ("1972-12", "T00:00:00"),
}


class Moment(NamedTuple):
    datatype: str
    """NULL for what is no well-formed date or time. A dateTimeStamp is a dateTime."""
    local: str
    """Seconds since the year 2000 began, on the clock of its own zone."""
    zone: str
    """As written, and empty if there is none."""
    offset: str
    instant: str
    """The seconds in UTC, which is also the zone of a moment that names none."""


class Duration(NamedTuple):
    months: str
    """NULL for what is no well-formed duration."""
    seconds: str


class Fields(NamedTuple):
    year: str
    month: str
    day: str
    hours: str
    minutes: str
    seconds: str


def _zone(value: Value) -> str:
    return value.program.let(f"regexp_extract({value.lexical_if(*MOMENT_TYPES)}, '{_ZONE}')")


def as_date_time(value: Value) -> str:
    """The text without its zone, and with the fields of a dateTime that its type lacks."""
    text = value.lexical_if(*MOMENT_TYPES)
    body = value.program.let(f"left({text}, length({text}) - length({_zone(value)}))")
    filled = " ".join(
        f"WHEN '{kind}' THEN '{before}' || {_without_dashes(kind, body)} || '{after}'"
        for kind, (before, after) in _FILLERS.items()
    )
    return f"CASE {value.datatype} {filled} ELSE {body} END"


def moment(value: Value) -> Moment:
    p, datatype, zone = value.program, value.datatype, _zone(value)
    year, month, day, hours, minutes, seconds = _groups(p, as_date_time(value), _DATE_TIME, 6)
    clock = p.let(
        f"TRY_CAST({hours} AS INT) * 3600 + TRY_CAST({minutes} AS INT) * 60 + {_seconds(seconds)}"
    )
    of_day = f"if({datatype} = '{XSD.time}' AND {clock} = 86400, 0, {clock})"
    days = _days(p, p.let(f"TRY_CAST({year} AS BIGINT)"), month, day)
    is_valid = f"{clock} <= 86400 AND ({datatype} <> '{XSD.dateTimeStamp}' OR {zone} <> '')"
    local = p.let(when(is_valid, f"({days} * 86400)::{SECONDS} + {of_day}"))
    offset = p.let(
        f"""if(length({zone}) = 6, if({zone}[1] = '-', -60, 60)
        * (TRY_CAST({zone}[2:3] AS INT) * 60 + TRY_CAST({zone}[5:6] AS INT)), 0)"""
    )
    family = f"if({datatype} = '{XSD.dateTimeStamp}', '{XSD.dateTime}', {datatype})"
    family = p.let(when(f"{local} IS NOT NULL", family))
    return Moment(family, local, zone, offset, p.let(f"{local} - {offset}"))


def _without_dashes(datatype: Term, body: str) -> str:
    dashes = {XSD.gMonth: "-", XSD.gMonthDay: "-", XSD.gDay: "--"}.get(datatype)
    return (
        when(f"starts_with({body}, '{dashes}')", f"{body}[{len(dashes) + 1}:]") if dashes else body
    )


def _groups(p: Program, text: str, pattern: str, count: int) -> list[str]:
    names = listed(f"'g{index}'" for index in range(count))
    found = p.let(f"regexp_extract({text}, '{pattern}', [{names}])")
    return [f"nullif({found}.g{index}, '')" for index in range(count)]


def _seconds(text: str) -> str:
    return f"TRY_CAST({text} AS {SECONDS})"


def _modulo(number: str, size: int) -> str:
    return f"(({number}) % {size} + {size}) % {size}"


def _days(p: Program, year: str, month: str, day: str) -> str:
    within = p.let(_modulo(year, 400))
    date = f"TRY_CAST((2000 + {within}) || '-' || {month} || '-' || {day} AS DATE)"
    return p.let(f"({year} - {within} - 2000) // 400 * {_CYCLE_DAYS} + ({date} - {_START})")


def fields(p: Program, local: str) -> Fields:
    whole = p.let(f"TRY_CAST(floor({local}) AS BIGINT)")
    clock = p.let(_modulo(whole, 86400))
    days = p.let(f"({whole} - {clock}) // 86400")
    within = p.let(_modulo(days, _CYCLE_DAYS))
    date = p.let(f"{_START} + {within}::INT")
    year = p.let(f"year({date}) + ({days} - {within}) // {_CYCLE_DAYS} * 400")
    seconds = decimal_text(p, exact(p, f"({local} - {whole} + {clock} % 60)::VARCHAR"))
    hours, minutes = f"({clock} // 3600)", f"({clock} // 60 % 60)"
    return Fields(year, f"month({date})", f"day({date})", hours, minutes, seconds)


def from_moment(p: Program, local: str, zone: str, datatype: str) -> Value:
    parts = fields(p, p.let(local))
    year = p.let(f"if({parts.year} < 0, '-', '') || printf('%04d', abs({parts.year}))")
    month, day, hours, minutes = (p.let(f"printf('%02d', {part})") for part in parts[1:5])
    seconds = f"if(length(split_part({parts.seconds}, '.', 1)) = 1, '0', '') || {parts.seconds}"
    date, time = f"{year} || '-' || {month} || '-' || {day}", f"{hours} || ':' || {minutes}"
    time = p.let(f"{time} || ':' || {seconds}")
    forms = {
        XSD.date: date,
        XSD.time: time,
        XSD.gYear: year,
        XSD.gYearMonth: f"{year} || '-' || {month}",
        XSD.gMonth: f"'--' || {month}",
        XSD.gMonthDay: f"'--' || {month} || '-' || {day}",
        XSD.gDay: f"'---' || {day}",
    }
    cases = " ".join(f"WHEN '{kind}' THEN {form}" for kind, form in forms.items())
    text = f"CASE {datatype} {cases} ELSE {date} || 'T' || {time} END"
    return p.literal(f"{text} || regexp_replace({zone}, '.00:00', 'Z')", datatype, Kind.MOMENT)


def duration(value: Value) -> Duration:
    p, datatype = value.program, value.datatype
    text = value.lexical_if(*DURATION_TYPES)
    start, *counts, seconds = _groups(p, text, _DURATION, 7)
    years, months, days, hours, minutes = (f"coalesce({each}::BIGINT, 0)" for each in counts)
    is_valid = f"""{start} IS NOT NULL AND right({text}, 1) NOT IN ('P', 'T') AND CASE {datatype}
        WHEN '{XSD.dayTimeDuration}' THEN coalesce({counts[0]}, {counts[1]}) IS NULL
        WHEN '{XSD.yearMonthDuration}' THEN NOT regexp_matches({text}, '[DT]') ELSE TRUE END"""
    sign = p.let(when(is_valid, f"if({start} = 'P', 1, -1)"))
    total = p.let(f"""(({days} * 24 + {hours}) * 60 + {minutes})::HUGEINT * 60""")
    total = p.let(f"{total}::{SECONDS} + coalesce({_seconds(seconds)}, 0)")
    signed = first_of([(f"{sign} = 1", total), (f"{sign} = -1", f"-{total}")])
    return Duration(p.let(f"{sign} * ({years} * 12 + {months})"), p.let(signed))


def from_duration(p: Program, months: str, seconds: str, datatype: str) -> Value:
    months, seconds = p.let(months), p.let(f"({seconds})::{SECONDS}")
    whole = p.let(f"TRY_CAST(floor(abs({seconds})) AS BIGINT)")
    rest = decimal_text(p, exact(p, f"(abs({seconds}) - {whole} + {whole} % 60)::VARCHAR"))

    def written(counts: dict[str, str]) -> str:
        parts = (
            f"coalesce(nullif(({n})::VARCHAR, '0') || '{unit}', '')" for unit, n in counts.items()
        )
        return p.let(" || ".join(parts))

    size = f"abs({months})"
    date = written({"Y": f"{size} // 12", "M": f"{size} % 12", "D": f"{whole} // 86400"})
    time = written({"H": f"{whole} // 3600 % 24", "M": f"{whole} // 60 % 60", "S": rest})
    text = f"""CASE WHEN {months} IS NULL OR {whole} IS NULL THEN NULL
        WHEN {date} || {time} = '' THEN if({datatype} = '{XSD.yearMonthDuration}', 'P0M', 'PT0S')
        WHEN sign({months}) * sign({seconds}) >= 0
        THEN if({months} < 0 OR {seconds} < 0, '-P', 'P') || {date} || rtrim('T' || {time}, 'T')
        END"""
    return p.literal(text, datatype, Kind.DURATION)


def moments_apart(left: Value, right: Value) -> Value:
    a, b = moment(left), moment(right)
    seconds = when(f"{a.datatype} = {b.datatype} AND {_is_point(a)}", f"{a.instant} - {b.instant}")
    return from_duration(left.program, "0", seconds, f"'{XSD.dayTimeDuration}'")


def _is_point(at: Moment) -> str:
    return f"{at.datatype} IN {constants([XSD.dateTime, XSD.date, XSD.time])}"


def shifted(sign: str, start: Value, by: Value) -> Value:
    """Months are added first, and a day that the new month lacks becomes its last."""
    p, at, (months, seconds) = start.program, moment(start), duration(by)
    year, month, day, *_ = fields(p, at.local)
    count = p.let(f"{year} * 12 + {month} - 1 {sign} {months}")
    count = p.let(when(f"abs({count}) < {12 * 10**9}", count))

    def first_day(count: str) -> str:
        within = p.let(_modulo(count, 12))
        return _days(p, p.let(f"({count} - {within}) // 12"), f"({within} + 1)", "1")

    target = f"least({first_day(count)} + {day}, {first_day(f'({count} + 1)')}) - 1"
    moved = f"({target} - {_days(p, year, month, day)}) * 86400"
    is_valid = f"{_is_point(at)} AND ({at.datatype} <> '{XSD.time}' OR {months} = 0)"
    local = when(is_valid, f"{at.local} + ({moved})::{SECONDS} {sign} {seconds}")
    return from_moment(p, local, at.zone, at.datatype)


def durations_added(sign: str, left: Value, right: Value) -> Value:
    a, b = duration(left), duration(right)
    datatype = f"if({left.datatype} = {right.datatype}, {left.datatype}, '{XSD.duration}')"
    months, seconds = (f"{x} {sign} {y}" for x, y in zip(a, b, strict=True))
    return from_duration(left.program, months, seconds, left.program.let(datatype))


def duration_scaled(symbol: str, length: Value, factor: Value) -> Value:
    p, (rank, double, precise) = length.program, number(factor)
    pairs = zip(precise, shortest_digits(p, double, rank), strict=True)
    by = decimals.Exact(*(p.let(f"coalesce({a}, {b})") for a, b in pairs))
    scale = decimals.multiplied if symbol == "*" else decimals.divided
    months, seconds = (scale(p, exact(p, f"{part}::VARCHAR"), by) for part in duration(length))
    whole = f"TRY_CAST({decimals.rounded(p, months, 'round')} AS INT)::BIGINT"
    return from_duration(p, whole, _seconds(decimal_text(p, seconds)), length.datatype)


def duration_ratio(left: Value, right: Value) -> Value:
    p, a, b = left.program, duration(left), duration(right)
    in_months, in_seconds = (f"{x} = 0 AND {y} = 0" for x, y in reversed([*zip(a, b, strict=True)]))
    x, y = (
        exact(p, first_of([(in_seconds, f"{seconds}::VARCHAR"), (in_months, f"{months}::VARCHAR")]))
        for months, seconds in (a, b)
    )
    return p.typed(decimal_text(p, decimals.divided(p, x, y)), XSD.decimal)


def _field(name: str, datatypes: tuple[Term, ...], p: Program, value: Value) -> Value:
    at = moment(value)
    has_it = f"{at.datatype} IN {constants([XSD.dateTime, *datatypes])}"
    text = when(has_it, f"{getattr(fields(p, at.local), name)}::VARCHAR")
    return p.typed(text, XSD.decimal if name == "seconds" else XSD.integer)


def _zone_as_duration(p: Program, value: Value) -> Value:
    at = moment(value)
    seconds = when(f"{at.datatype} IS NOT NULL AND {at.zone} <> ''", at.offset)
    return from_duration(p, "0", seconds, f"'{XSD.dayTimeDuration}'")


def _zone_as_text(p: Program, value: Value) -> Value:
    at = moment(value)
    return p.typed(when(f"{at.datatype} IS NOT NULL", at.zone))


_FIELDS = {
    "year": (XSD.date, XSD.gYear, XSD.gYearMonth),
    "month": (XSD.date, XSD.gYearMonth, XSD.gMonth, XSD.gMonthDay),
    "day": (XSD.date, XSD.gMonthDay, XSD.gDay),
    **dict.fromkeys(("hours", "minutes", "seconds"), (XSD.time,)),
}
MOMENT_FUNCTIONS = (
    *(
        Function(name.upper(), "t", partial(_field, name, types), f"the {name}, in t's own zone")
        for name, types in _FIELDS.items()
    ),
    Function("TIMEZONE", "t", _zone_as_duration, "the zone as a duration; an error if t has none"),
    Function("TZ", "t", _zone_as_text, "the zone as it is written"),
)
