"""Dates and times as text that sorts as time runs.

HFC allows fields that are out of range, such as a month of 00. These have no instant, but they
have a place among such texts.
"""

from palo_cli.engine.literal_values import CALENDAR_FIELDS, calendar_text
from palo_cli.engine.operators.operands import Operand
from palo_cli.engine.operators.readings import Reading
from palo_cli.engine.operators.xpath.moments import as_date_time, from_moment, moment
from palo_cli.engine.operators.xpath.values import MOMENT_TYPES, Value, when
from palo_cli.engine.sql import constants
from palo_cli.model.vocabulary import XSD

BEYOND_TIMESTAMPS = rf"""datatype IN {constants(MOMENT_TYPES)} AND (moment IS NULL
    OR year(moment) NOT BETWEEN 2 AND 9998 OR regexp_matches(written, '\.\d{{7}}'))"""
"""The literals that a TIMESTAMP does not hold exactly, or not with a day to spare."""


def calendar_value(operand: Operand) -> str:
    """NULL for what has no place in time."""
    timestamp, read = f"{operand.literal('moment')}::VARCHAR", _SORTABLE.of(operand)
    return f"coalesce({read[0]}, {timestamp})" if read else timestamp


def by_fields(written: str) -> str:
    """For a text without a zone, whatever its fields hold."""
    return when(f"regexp_full_match({written}, '{CALENDAR_FIELDS}')", calendar_text(written))


def _sortable(value: Value) -> list[str]:
    """As a TIMESTAMP prints, but for a year below 0 or above 9999."""
    p = value.program
    in_utc = from_moment(p, moment(value).instant, "''", f"'{XSD.dateTime}'").lexical
    has_no_zone = rf"regexp_full_match({value.lexical}, '{CALENDAR_FIELDS}|[\d:.]+')"
    as_written = when(has_no_zone, f"coalesce({as_date_time(value)}, {value.lexical})")
    text = p.let(calendar_text(p.let(f"coalesce({in_utc}, {as_written})")))
    year = p.let(rf"lpad(regexp_extract({text}, '\d+'), 20, '0')")
    rest = rf"regexp_replace({text}, '^-?\d+', '')"
    return [
        rf"""CASE WHEN regexp_matches({text}, '^-\d{{4}}')
            THEN '!' || translate({year}, '0123456789', '9876543210') || {rest}
        WHEN regexp_matches({text}, '^\d{{5}}') THEN '~' || {year} || {rest} ELSE {text} END"""
    ]


_SORTABLE = Reading("times", BEYOND_TIMESTAMPS, _sortable)
