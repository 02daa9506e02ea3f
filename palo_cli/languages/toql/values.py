"""The values of terms as the engine orders them, in a form that TOQL can join on.

TOQL is more lenient than rules are. A date is its first instant, a number of an unknown datatype
is a plain number, and a literal with no known value is a text.
"""

from collections.abc import Collection

from palo_cli.engine.literal_values import unescaped
from palo_cli.engine.operators.operands import Operand, Scope
from palo_cli.engine.operators.ordering import (
    double,
    duration_of,
    family,
    has_long_numbers,
    literal_keys,
)
from palo_cli.engine.operators.xpath.values import MOMENT_TYPES
from palo_cli.engine.plans import Variable
from palo_cli.engine.sql import constants, listed
from palo_cli.engine.workspace import Workspace
from palo_cli.model.vocabulary import DURATION_TYPES, XSD

DATE_TYPES = (XSD.date, XSD.dateTime, XSD.dateTimeStamp)
ORDERED_TYPES = (*MOMENT_TYPES, *DURATION_TYPES, XSD.boolean, XSD.monetary)
"""Apart from numbers, the datatypes that are compared by value."""


def order_keys(x: Operand) -> list[str]:
    """Two columns that are equal for equal values. Both are NULL for texts and individuals."""
    size, detail = literal_keys(x)
    datatype, number = x.literal("datatype"), x.literal("number")
    # A float counts as the shortest decimal that rounds to it, so that it can equal 0.1.
    size = f"if({datatype} = '{XSD.float}', {number}::FLOAT::VARCHAR::DOUBLE, {size})"
    is_ordered = f"{double(x)} IS NOT NULL OR {datatype} IN {constants(ORDERED_TYPES)}"
    return [
        size,
        f"CASE WHEN {datatype} = '{XSD.monetary}' THEN '' WHEN {is_ordered} THEN {detail} END",
    ]


def details(space: Workspace, ids: str, fields: Collection[str]) -> str:
    """A select of the id and some fields, for each term that is among the `ids`.

    label     the text of a literal, or the local name of an individual
    kind      'text', 'thing', 'number', 'date' or another family: what can be compared
    size      with `detail`, the `order_keys`
    measured  the number of a measurement, in its own unit
    months    of a duration, as are `seconds`
    rank      the order within a kind, which is equal for equal values; NULL for NaN
    """
    term = Variable("term")
    scope = Scope(space, {}, {term: "id"})
    x = scope.operand(term)
    size, detail = order_keys(x)
    months, seconds = duration_of(x) or ("NULL::BIGINT", "NULL::BIGINT")
    read = f"""SELECT m.id, coalesce({size}, 0) AS size, {detail} AS detail,
            {months} AS months, {seconds} AS seconds, {_kind(x, size)} AS claimed,
            CASE WHEN {x.unit("factor")} IS NOT NULL THEN {double(x)} END AS measured,
            coalesce({unescaped(x.literal("written"))},
                regexp_extract(rtrim(m.text, '/#>'), '[^#/:]*$')) AS label
        FROM (FROM terms WHERE id IN ({ids})) m {scope.joins}"""
    kind = "if(detail IS NULL AND claimed <> 'thing', 'text', claimed)"
    read = f"SELECT *, {kind} AS kind FROM ({read})"
    if "rank" in fields:
        read = _ranked(space, read)
    return f"SELECT {listed(['id', *sorted(fields)])} FROM ({read})"


def _ranked(space: Workspace, read: str) -> str:
    detail = "detail"
    if has_long_numbers(space):
        # A double has no digits to tell it from the numbers that round to it.
        shortest = "arg_min(detail, (length(detail), detail)) FILTER (detail <> '')"
        read = f"SELECT *, {shortest} OVER (PARTITION BY kind, size) AS nearest FROM ({read})"
        detail = "if(detail = '', nearest, detail)"
    return f"""SELECT *, CASE WHEN kind <> 'NaN' THEN dense_rank() OVER (ORDER BY kind, size,
            if(kind IN ('text', 'thing'), label, {detail}),
            CASE kind WHEN 'thing' THEN id ELSE months END) END AS rank
        FROM ({read})"""


def _kind(x: Operand, size: str) -> str:
    datatype = x.literal("datatype")
    return f"""CASE WHEN {datatype} IS NULL THEN 'thing'
        WHEN isnan({double(x)}) THEN 'NaN'
        WHEN {double(x)} IS NOT NULL THEN coalesce('unit ' || {x.unit("dimension")}, 'number')
        WHEN {datatype} IN {constants(DATE_TYPES)} THEN 'date'
        WHEN {datatype} IN {constants([*DURATION_TYPES, XSD.monetary])}
            THEN if({size} IS NULL, 'text', {family(x)})
        WHEN {datatype} = '{XSD.boolean}' AND NOT starts_with({x.literal("key")}, '="') THEN 'text'
        ELSE {datatype} END"""
