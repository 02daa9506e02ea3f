"""SQL that reads the value of a literal from its spelling.

Columns of the `literals` table:

    datatype   the datatype, as a term
    written    the text between the quotes, still escaped
    language   the language tag, if any
    number     a DOUBLE, if the text is a number and the datatype is not text
    whole      a BIGINT, for integer types
    moment     a TIMESTAMP in UTC, for dates and date-times
    key        equal for two spellings of one value of the datatype
"""

from palo_cli.engine.sql import Relation, constant, constants, user_text
from palo_cli.model.terms import LANG_STRING, XSD_STRING
from palo_cli.model.vocabulary import (
    CALENDAR_TYPES,
    HFC_TYPES,
    INTEGER_TYPES,
    NUMBER_TYPES,
    STANDARD_XSD_TYPES,
    XSD,
)

COLUMNS = "datatype, written, language, number, whole, moment, key"
ZONE = r"(Z|[+-]\d\d:\d\d)"
CALENDAR_FIELDS = r"[\d?-]+(T[\d?:.]*)?"

_DECIMAL = r"[+-]?(\d+\.?\d*|\.\d+)"
DOUBLE_PATTERN = rf"{_DECIMAL}([eE][+-]?\d+)?|[+-]?(INF|Infinity)|NaN"
_MOMENT = rf"\d{{4}}-\d\d?-\d\d?(T\d\d?:\d\d?:\d\d?(\.\d+)?)?{ZONE}?"
_NO_NUMBERS = [kind for kind in STANDARD_XSD_TYPES + HFC_TYPES if kind not in NUMBER_TYPES]


def literal_values(table: Relation, only: str | None = None) -> str:
    """A select of `text` and COLUMNS, for a table whose `text` column holds literals.

    If they have `only` one datatype, the database can leave out what is for the others.
    """
    datatype = user_text(only) if only else "datatype"
    keyed = f"SELECT *, {_key(datatype)} AS key FROM ({_values(table, datatype)})"
    return f"SELECT text, {COLUMNS} FROM ({keyed})"


def unescaped(written: str) -> str:
    """The text that an escaped spelling stands for. Canonical escapes are JSON's too."""
    return f"""CASE WHEN contains({written}, '\\')
        THEN json_extract_string('"' || {written} || '"', '$') ELSE {written} END"""


def typed_literal(written: str, datatype: str) -> str:
    """SQL for the spelling of a literal, from SQL for its escaped text."""
    suffix = "" if datatype == XSD_STRING else f"^^{datatype}"
    return f"""('"' || ({written}) || {constant('"' + suffix)})"""


def calendar_text(written: str) -> str:
    """A date or time in the form that a TIMESTAMP prints in, whatever its fields hold."""
    padded = rf"regexp_replace(replace({written}, 'T', ' '), '([-: ])(\d)\b', '\10\2', 'g')"
    return rf"regexp_replace({padded}, '(\.\d*[1-9])0+$|\.0*$', '\1')"


def money_amount(written: str) -> str:
    """The number in a text such as 3.5EUR."""
    return f"TRY_CAST(regexp_extract({written}, '^(.*)[A-Za-z]{{3}}$', 1) AS DOUBLE)"


def _values(table: Relation, datatype: str) -> str:
    parts = f"""
        SELECT text, suffix, left(text, -length(suffix) - 1)[2:] AS written
        FROM (SELECT text, split_part(text, '"', -1) AS suffix FROM {table})"""
    typed = f"""
        SELECT text, written, CASE WHEN suffix[1] = '@' THEN suffix[2:] END AS language,
            CASE suffix[1] WHEN '^' THEN suffix[3:] WHEN '@' THEN {constant(LANG_STRING)}
                ELSE {constant(XSD_STRING)} END AS datatype
        FROM ({parts})"""
    return f"""
        SELECT *,
            CASE WHEN {datatype} IN {constants([*_NO_NUMBERS, LANG_STRING])} THEN NULL
                 WHEN NOT regexp_full_match(written, '{DOUBLE_PATTERN}') THEN NULL
                 WHEN {datatype} = '{XSD.float}' THEN TRY_CAST(written AS FLOAT)::DOUBLE
                 ELSE TRY_CAST(written AS DOUBLE) END AS number,
            CASE WHEN {datatype} IN {constants(INTEGER_TYPES)}
                 AND regexp_full_match(written, '[+-]?\\d+')
                 THEN TRY_CAST(written AS BIGINT) END AS whole,
            CASE WHEN {datatype} IN {constants([XSD.date, XSD.dateTime, XSD.dateTimeStamp])}
                 AND regexp_full_match(written, '{_MOMENT}') AND NOT starts_with(written, '0000')
                 THEN {_UTC_MOMENT} END AS moment
        FROM ({typed})"""


_UTC_MOMENT = rf"""
    TRY_CAST(regexp_replace(written, '{ZONE}$', '') AS TIMESTAMP) - to_minutes(
        CASE WHEN regexp_matches(written, '[+-]\d\d:\d\d$')
        THEN TRY_CAST(written[-6:-6] || '1' AS INTEGER) * (
            60 * TRY_CAST(written[-5:-4] AS INTEGER) + TRY_CAST(written[-2:] AS INTEGER))
        ELSE 0 END)"""

# Decimals are compared as text, since a DOUBLE would merge long ones.
_PLAIN_DECIMAL = r"""
    CASE WHEN NOT regexp_matches(written, '[1-9]') THEN '0'
    ELSE regexp_replace(regexp_replace(written, '^(?:\+|(-))?0*', '\1'),
                        '(\.\d*[1-9])0+$|\.0*$', '\1') END"""


def _key(datatype: str) -> str:
    """The `=` keeps a value's key apart from any ill-formed text.

    A datatype that is new in the XSD namespace is a unit; in another namespace its digits might
    be a code, as in "007".
    """
    return rf"""
    CASE WHEN language IS NOT NULL THEN written || '@' || lower(language)
         WHEN whole IS NOT NULL THEN '="' || whole
         WHEN {datatype} = '{XSD.decimal}' AND regexp_full_match(written, '{_DECIMAL}')
             THEN '="' || {_PLAIN_DECIMAL}
         WHEN number IS NOT NULL AND starts_with({datatype}, '<{XSD}')
             AND {datatype} NOT IN {constants([*INTEGER_TYPES, XSD.decimal])} THEN '="' || number
         WHEN moment IS NOT NULL AND NOT regexp_matches(written, '\.\d{{7}}')
             THEN '="' || moment || regexp_matches(written, '{ZONE}$')
         WHEN {datatype} = '{XSD.boolean}' AND lower(written) IN ('true', '1') THEN '="true'
         WHEN {datatype} = '{XSD.boolean}' AND lower(written) IN ('false', '0') THEN '="false'
         WHEN {datatype} IN {constants(CALENDAR_TYPES)}
             AND regexp_full_match(written, '{CALENDAR_FIELDS}')
             THEN '="' || {calendar_text("written")}
         WHEN {datatype} = '{XSD.monetary}'
             THEN coalesce('="' || {money_amount("written")} || right(written, 3), written)
         WHEN {datatype} IN {constants([XSD["2DPoint"], XSD["3DPoint"]])}
             THEN regexp_replace(written, '[() ]|\b0+(\d)', '\1', 'g')
         ELSE written END"""
