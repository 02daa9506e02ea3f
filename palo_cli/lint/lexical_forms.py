"""The lexical spaces of the XSD 1.1 datatypes: https://www.w3.org/TR/xmlschema11-2/

RDF takes a literal's text as it stands, so there is no trimming of white space.
"""

import re
from calendar import isleap
from decimal import Decimal
from typing import NamedTuple

from palo_cli.model.terms import Term
from palo_cli.model.vocabulary import OWL, XSD


class Form(NamedTuple):
    pattern: str
    expected: str
    least: float = float("-inf")
    most: float = float("inf")


_DECIMAL = r"[+-]?([0-9]+(\.[0-9]*)?|\.[0-9]+)"
_SCIENTIFIC = rf"{_DECIMAL}([eE][+-]?[0-9]+)?"
_YEAR = r"(?P<year>-?([1-9][0-9]{3,}|0[0-9]{3}))"
_MONTH = r"(?P<month>0[1-9]|1[0-2])"
_DAY = r"(?P<day>0[1-9]|[12][0-9]|3[01])"
_DATE = f"{_YEAR}-{_MONTH}-{_DAY}"
_TIME = r"(([01][0-9]|2[0-3]):[0-5][0-9]:[0-5][0-9](\.[0-9]+)?|24:00:00(\.0+)?)"
_ZONE = r"(Z|[+-]((0[0-9]|1[0-3]):[0-5][0-9]|14:00))"
_MONTHS = r"([0-9]+Y)?([0-9]+M)?"
_SECONDS = r"([0-9]+D)?(T(?=.)([0-9]+H)?([0-9]+M)?(([0-9]+(\.[0-9]*)?|\.[0-9]+)S)?)?"
_LETTER = (
    "A-Z_a-z\xc0-\xd6\xd8-\xf6\xf8-\u02ff\u0370-\u037d\u037f-\u1fff\u200c\u200d\u2070-\u218f"
    "\u2c00-\u2fef\u3001-\ud7ff\uf900-\ufdcf\ufdf0-\ufffd\U00010000-\U000effff"
)
_NAME_PART = f"{_LETTER}.0-9\xb7\u0300-\u036f\u203f\u2040-"
_LOCAL_NAME = f"[{_LETTER}][{_NAME_PART}]*"
_BASE64 = "[A-Za-z0-9+/] ?"
_NO_TEXT = "\x00\ufffe\uffff"


def _integers(least: float, most: float) -> Form:
    ends = (f"from {least}" * (least > float("-inf")), f"up to {most}" * (most < float("inf")))
    return Form("[+-]?[0-9]+", " ".join(filter(None, ("an integer", *ends))), least, most)


_INFINITY = float("inf")
_FLOAT = Form(f"{_SCIENTIFIC}|[+-]?INF|NaN", "a number such as 1.5, 2E-3, INF or NaN")
_NC_NAME = Form(_LOCAL_NAME, "an XML name without a colon")
_NC_NAMES = Form(f"{_LOCAL_NAME}( {_LOCAL_NAME})*", "XML names with one space between them")
_QUALIFIED = Form(f"({_LOCAL_NAME}:)?{_LOCAL_NAME}", "a name such as ex:thing")

MEASUREMENT = Form(_SCIENTIFIC, "a number such as 5.5")
FORMS: dict[Term, Form] = {
    XSD.integer: _integers(-_INFINITY, _INFINITY),
    XSD.nonNegativeInteger: _integers(0, _INFINITY),
    XSD.positiveInteger: _integers(1, _INFINITY),
    XSD.nonPositiveInteger: _integers(-_INFINITY, 0),
    XSD.negativeInteger: _integers(-_INFINITY, -1),
    XSD.long: _integers(-(2**63), 2**63 - 1),
    XSD.int: _integers(-(2**31), 2**31 - 1),
    XSD.short: _integers(-(2**15), 2**15 - 1),
    XSD.byte: _integers(-128, 127),
    XSD.unsignedLong: _integers(0, 2**64 - 1),
    XSD.unsignedInt: _integers(0, 2**32 - 1),
    XSD.unsignedShort: _integers(0, 2**16 - 1),
    XSD.unsignedByte: _integers(0, 255),
    XSD.decimal: Form(_DECIMAL, "a number such as 1.5, without an exponent"),
    XSD.float: _FLOAT,
    XSD.double: _FLOAT,
    OWL.rational: Form("[+-]?[0-9]+/0*[1-9][0-9]*", "a fraction such as 1/3"),
    XSD.boolean: Form("true|false|1|0", "true, false, 1 or 0"),
    XSD.date: Form(f"{_DATE}{_ZONE}?", "a day of the calendar, such as 2024-03-09"),
    XSD.time: Form(f"{_TIME}{_ZONE}?", "a time of day such as 07:05:00"),
    XSD.dateTime: Form(f"{_DATE}T{_TIME}{_ZONE}?", "a day and a time such as 2024-03-09T07:05:00"),
    XSD.dateTimeStamp: Form(
        f"{_DATE}T{_TIME}{_ZONE}", "a day, time and zone: 2024-03-09T07:05:00Z"
    ),
    XSD.gYear: Form(f"{_YEAR}{_ZONE}?", "a year such as 2024"),
    XSD.gYearMonth: Form(f"{_YEAR}-{_MONTH}{_ZONE}?", "a month such as 2024-03"),
    XSD.gMonth: Form(f"--{_MONTH}{_ZONE}?", "a month such as --03"),
    XSD.gMonthDay: Form(f"--{_MONTH}-{_DAY}{_ZONE}?", "a day of the year such as --03-09"),
    XSD.gDay: Form(f"---{_DAY}{_ZONE}?", "a day of the month such as ---09"),
    XSD.duration: Form(f"-?P(?=.){_MONTHS}{_SECONDS}", "a duration such as P1Y2M3DT4H"),
    XSD.yearMonthDuration: Form(f"-?P(?=.){_MONTHS}", "a duration such as P1Y2M"),
    XSD.dayTimeDuration: Form(f"-?P(?=.){_SECONDS}", "a duration such as P3DT4H"),
    XSD.hexBinary: Form("([0-9A-Fa-f]{2})*", "pairs of hexadecimal digits"),
    XSD.base64Binary: Form(
        f"(({_BASE64}){{4}})*(({_BASE64}){{2}}[AEIMQUYcgkosw048] ?=|{_BASE64}[AQgw] ?= ?=)?(?<! )",
        "Base64, padded with =",
    ),
    XSD.string: Form(f"[^{_NO_TEXT}]*", "text without U+0000, U+FFFE and U+FFFF"),
    XSD.anyURI: Form(f"[^{_NO_TEXT}]*", "text without U+0000, U+FFFE and U+FFFF"),
    XSD.normalizedString: Form(f"[^\t\n\r{_NO_TEXT}]*", "text without tabs and line breaks"),
    XSD.token: Form(
        f"([^ \t\n\r{_NO_TEXT}]+( [^ \t\n\r{_NO_TEXT}]+)*)?", "words with one space between them"
    ),
    XSD.language: Form("[A-Za-z]{1,8}(-[A-Za-z0-9]{1,8})*", "a language tag such as en-GB"),
    XSD.Name: Form(f"[:{_LETTER}][:{_NAME_PART}]*", "an XML name"),
    XSD.NMTOKEN: Form(f"[:{_NAME_PART}]+", "an XML name token"),
    XSD.NMTOKENS: Form(f"[:{_NAME_PART}]+( [:{_NAME_PART}]+)*", "XML name tokens"),
    **dict.fromkeys((XSD.NCName, XSD.ID, XSD.IDREF, XSD.ENTITY), _NC_NAME),
    **dict.fromkeys((XSD.IDREFS, XSD.ENTITIES), _NC_NAMES),
    **dict.fromkeys((XSD.QName, XSD.NOTATION), _QUALIFIED),
}

_DAYS = (31, 29, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31)


def fits(text: str, form: Form) -> bool:
    if not (match := re.fullmatch(form.pattern, text)):
        return False
    if (form.least, form.most) != (-_INFINITY, _INFINITY):
        return form.least <= Decimal(text) <= form.most
    parts = match.groupdict()
    if "month" not in parts or "day" not in parts:
        return True
    month, day = int(parts["month"]), int(parts["day"])
    # The last four digits decide on leap years.
    is_leap = "year" not in parts or isleap(int(parts["year"][-4:]))
    return day <= _DAYS[month - 1] and (is_leap or (month, day) != (2, 29))


def repaired(text: str, datatype: Term, form: Form) -> str | None:
    """A well-formed spelling, where the text can mean only one thing."""
    text = text.strip()
    if datatype == XSD.boolean:
        text = text.lower()
    elif datatype in (XSD.date, XSD.dateTime, XSD.dateTimeStamp):
        text = re.sub(
            r"^(\d{4})-(\d\d?)-(\d\d?)\b", lambda m: f"{m[1]}-{m[2]:0>2}-{m[3]:0>2}", text
        )
        text = re.sub(r"^(\d{4}-\d\d-\d\d) (?=\d\d:)", r"\1T", text)
    return text if fits(text, form) else None
