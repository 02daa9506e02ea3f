"""The values of literals, by https://www.w3.org/TR/owl2-syntax/#Datatype_Maps.

A value lies on a scale: the numbers, the floats, the instants, a dimension of units and so on.
Different scales share no value. Floats are held as their rank, so that they can be counted.
"""

import math
import re
import struct
from base64 import b64decode
from contextlib import suppress
from datetime import datetime, timedelta
from fractions import Fraction
from typing import NamedTuple
from xml.etree import ElementTree

from palo_cli.model.lexical_forms import FORMS
from palo_cli.model.terms import LANG_STRING, Term, split_literal
from palo_cli.model.time import milliseconds
from palo_cli.model.units import Units
from palo_cli.model.vocabulary import OWL, RDF, XSD
from palo_cli.model.xsd import (
    DECIMAL_PATTERN,
    INTEGER_LIMITS,
    INTEGER_PATTERN,
    NAME_PART,
    NAME_START,
    NC_NAME_PATTERN,
    RATIONAL_PATTERN,
    STRING_PATTERNS,
    fitting,
)

Amount = int | Fraction

NUMBER, INSTANT, DAY = OWL.real, XSD.dateTime, XSD.date
MILLISECONDS = "<milliseconds since 1970>"
"""The datatype of an instant that was given as a number. No file can spell it."""
NO_ZONE = "local"
ZONES = (NO_ZONE, *map(str, range(-14 * 60, 14 * 60 + 1)))
"""In minutes. An instant that was given as a number has an empty zone, which stands for all."""
FLOATS = {XSD.float: ("f", "I"), XSD.double: ("d", "Q")}
NOT_A_NUMBER = {XSD.float: "float NaN", XSD.double: "double NaN"}
_PARTS_OF_DATES = (XSD.gYear, XSD.gYearMonth, XSD.gMonth, XSD.gMonthDay, XSD.gDay)
TEXT_SCALES = (
    *(XSD.string, LANG_STRING, XSD.anyURI, XSD.hexBinary, XSD.base64Binary, RDF.XMLLiteral),
    *_PARTS_OF_DATES,
)
STRING_FORMS = STRING_PATTERNS | {
    XSD.NCName: NC_NAME_PATTERN,
    XSD.Name: f"[:{NAME_START}][:{NAME_PART}]*",
    XSD.NMTOKEN: f"[:{NAME_PART}]+",
}
OTHER_SCALES = "any other"
"""Stands for the values of all the datatypes that the tableau does not know."""

_SCIENTIFIC = DECIMAL_PATTERN + r"([eE][+-]?[0-9]{1,4})?"
_DATE, _ZONE = r"([0-9]{4}-[0-9]{2}-[0-9]{2})", r"(Z|[+-][0-9]{2}:[0-9]{2})"
_CLOCK = r"T([0-9]{2}):([0-5][0-9]):([0-5][0-9](?:\.[0-9]+)?)"
_TRUTH = {"true": 1, "1": 1, "false": 0, "0": 0}


class Value(NamedTuple):
    scale: str
    amount: Amount = 0
    text: str = ""
    """What tells the values of an unordered scale apart, or the time zones of one instant."""


def value_of(term: Term, units: Units) -> Value | None:
    """None if the datatype is not known. Raises ValueError if the text does not fit it."""
    text, datatype, language = split_literal(term)
    if datatype == RDF.PlainLiteral:
        text, _, language = fitting(r"(?s).*@[^@]*", text).rpartition("@")
    if language:
        return Value(LANG_STRING, text=f"{text}@{language.lower()}")
    if datatype in (XSD.string, RDF.PlainLiteral, *STRING_FORMS):
        return Value(XSD.string, text=fitting(STRING_FORMS.get(datatype, "(?s).*"), text))
    if datatype == RDF.XMLLiteral:
        return Value(datatype, text=_canonical_xml(text))
    text = text.strip(" \t\n\r")
    if datatype in units:
        unit = units[datatype]
        return Value(unit.dimension, Fraction(fitting(_SCIENTIFIC, text)) * Fraction(unit.factor))
    if datatype in FLOATS:
        return _float(text, datatype)
    if datatype in (XSD.dateTime, XSD.dateTimeStamp, XSD.date):
        return _moment(text, datatype)
    if datatype in _PARTS_OF_DATES:
        fitting(FORMS[datatype].pattern, text)
        return Value(datatype, text=re.sub("[+-]00:00$", "Z", text))
    if datatype == MILLISECONDS:
        return Value(INSTANT, Fraction(text))
    if datatype == XSD.boolean:
        return Value(datatype, _TRUTH[fitting("true|false|0|1", text)])
    if datatype == XSD.hexBinary:
        return Value(datatype, text=fitting("([0-9A-F]{2})*", text.upper()))
    if datatype == XSD.base64Binary:
        return Value(datatype, text=b64decode("".join(text.split()), validate=True).hex())
    return Value(datatype, text=text) if datatype == XSD.anyURI else _number(text, datatype)


def float_rank(number: float, scale: str) -> int:
    """The place among the floats in order, where 0.0 is 0 and -0.0 is -1."""
    real, whole = FLOATS[Term(scale)]
    try:
        rank: int = struct.unpack(f"<{whole}", struct.pack(f"<{real}", abs(number)))[0]
    except OverflowError:
        return float_rank(math.copysign(math.inf, number), scale)
    return -1 - rank if math.copysign(1, number) < 0 else rank


def rational(scale: str, amount: Amount) -> Amount | None:
    """Where comparisons place an amount. A float is its shortest decimal; infinity has none."""
    if scale not in FLOATS:
        return amount
    real, whole = FLOATS[Term(scale)]
    rank = int(amount if amount >= 0 else -1 - amount)
    number = struct.unpack(f"<{real}", struct.pack(f"<{whole}", rank))[0]
    if math.isinf(number):
        return None
    spellings = (f"{number:.{digits}g}" for digits in range(1, 18))
    shortest = next(each for each in spellings if float_rank(float(each), scale) == rank)
    return Fraction(shortest) * (1 if amount >= 0 else -1)


def _canonical_xml(text: str) -> str:
    try:
        return ElementTree.canonicalize(f"<x>{text}</x>", with_comments=True)
    except ElementTree.ParseError:
        raise ValueError(text) from None


def _number(text: str, datatype: Term) -> Value | None:
    if datatype == XSD.decimal:
        return Value(NUMBER, Fraction(fitting(DECIMAL_PATTERN, text)))
    if datatype == OWL.rational:
        return Value(NUMBER, Fraction(fitting(RATIONAL_PATTERN, text)))
    if datatype not in INTEGER_LIMITS:
        return None
    number, (least, most) = int(fitting(INTEGER_PATTERN, text)), INTEGER_LIMITS[datatype]
    if not least <= number <= most:
        raise ValueError(text)
    return Value(NUMBER, number)


def _float(text: str, scale: Term) -> Value:
    if text == "NaN":
        return Value(NOT_A_NUMBER[scale])
    return Value(scale, float_rank(float(fitting(f"{_SCIENTIFIC}|[+-]?INF", text)), scale))


def _moment(text: str, datatype: Term) -> Value:
    """Milliseconds since 1970, in UTC unless there is a zone.

    One instant in two zones is two values, though neither is less than the other.
    """
    clock = "()()()" if datatype == XSD.date else _CLOCK
    if parts := re.fullmatch(f"{_DATE}{clock}{_ZONE}?", text):
        day, hours, minutes, seconds, zone = parts.groups("")
        elapsed = (int(hours or 0) * 60 + int(minutes or 0)) * 60 + Fraction(seconds or 0)
        if elapsed <= 24 * 60 * 60 and (zone or datatype != XSD.dateTimeStamp):
            with suppress(OverflowError):
                midnight = datetime.fromisoformat(f"{day}T00:00{zone}")
                amount, offset = milliseconds(midnight) + elapsed * 1000, midnight.utcoffset()
                if datatype == XSD.date:
                    return Value(DAY, amount)
                minutes = NO_ZONE if offset is None else str(offset // timedelta(minutes=1))
                return Value(INSTANT, amount, minutes)
    raise ValueError(text)
