"""Aggregates that make one value of many rows.

The SQL of every aggregate reads the table `selection`, in which `grp` numbers a row's group, and
`groups`, which lists those numbers. It is a select of `grp`, the results c0, c1 and so on, and
the `place` of the row in its group. The results are spellings if the aggregate `gives` a type,
and otherwise ids.
"""

from collections.abc import Sequence
from functools import partial

from palo_cli.engine.literal_values import typed_literal
from palo_cli.engine.operators.operands import Operand, Scope
from palo_cli.engine.operators.ordering import double, family
from palo_cli.engine.operators.value_types import (
    DOUBLE,
    FLOAT,
    INT,
    LONG,
    TERM,
    Operator,
    ValueType,
    floating_text,
    wrapped,
)
from palo_cli.engine.operators.xpath.aggregates import AGGREGATES, Groups
from palo_cli.engine.operators.xpath.numbers import without_trivial
from palo_cli.engine.operators.xpath.values import Program, Value
from palo_cli.engine.sql import Relation, constants, listed, subquery
from palo_cli.model.errors import PaloError
from palo_cli.model.vocabulary import NUMBER_TYPES, XSD
from palo_cli.model.xsd import DECIMAL_PATTERN


def in_first_family(x: Operand) -> str:
    """True in every row of a group only if all its values can be compared with each other."""
    return f"{family(x)} = min({family(x)}) OVER (PARTITION BY m.grp)"


def _alike_numbers(x: Operand) -> str:
    return f"CASE WHEN {in_first_family(x)} THEN {double(x)} END"


_AMOUNT = ValueType("plain numbers, or measurements of one dimension", _alike_numbers)


def _count(counted: str) -> str:
    return f"""SELECT groups.grp, {INT.write(f"count({counted})")} AS c0, 0 AS place
        FROM groups LEFT JOIN selection m ON m.grp = groups.grp GROUP BY groups.grp"""


def _total(number: str) -> str:
    """Rounding depends on the order of the terms, so that order is fixed."""
    return f"sum({number} ORDER BY {number})"


def _typed(kind: ValueType, mean: bool, scope: Scope, operands: Sequence[Operand]) -> str:
    number = kind.read(operands[0])
    if kind is LONG:
        result = f"sum({number}) // count(*)" if mean else wrapped(f"sum({number})", 64)
    else:
        result = f"{_total(number)} / count(*)" if mean else _total(number)
    if kind is FLOAT:
        result = f"coalesce(TRY_CAST({result} AS FLOAT), sign({result}) * 'Infinity'::FLOAT)"
    return f"""SELECT m.grp, {kind.write(result)} AS c0, 0 AS place
        FROM selection m {scope.joins} GROUP BY m.grp"""


def _of_any_type(mean: bool, scope: Scope, operands: Sequence[Operand]) -> str:
    """SPARQL's SUM or AVG, with floats taken as doubles. Longs give what LSum and LMean do."""
    (x,) = operands
    datatype, whole, number = x.literal("datatype"), x.literal("whole"), double(x)
    written = x.literal("written")
    # As in `Less`, a number need not fit its type: "5.5"^^xsd:int is a decimal.
    text = f"""CASE WHEN {whole} IS NOT NULL THEN {typed_literal(written, XSD.integer)}
        WHEN {datatype} NOT IN {constants(NUMBER_TYPES)} THEN {x.text}
        WHEN {datatype} IN ('{XSD.float}', '{XSD.double}')
            OR NOT regexp_full_match({written}, '{DECIMAL_PATTERN}') THEN {DOUBLE.write(number)}
        WHEN {datatype} = '{XSD.decimal}' OR contains({written}, '.')
            THEN {typed_literal(written, XSD.decimal)}
        ELSE {typed_literal(written, XSD.integer)} END"""
    long = f"CASE WHEN {datatype} = '{XSD.long}' THEN {whole} END AS as_long"
    given = subquery(f"SELECT m.grp, {text} AS text, {long} FROM {scope.rows} m {scope.joins}")
    each, groups = Program(scope.space.units), Groups(Program(scope.space.units), [])
    total = AGGREGATES["AVG" if mean else "SUM"](groups, each.term("text"), "TRUE", "")
    size, longs, of_longs = (
        groups.summary(call, "TRUE") for call in ("count(*)", "count(as_long)", "sum(as_long)")
    )
    result = f"""CASE WHEN {longs} = {size}
        THEN {LONG.write(f"{of_longs} // {size}" if mean else wrapped(of_longs, 64))}
        ELSE {_as_hfc_writes(total, is_exact=not mean)} END"""

    def select(rows: Relation) -> str:
        summaries = listed(f"{sql} AS {name}" for sql, name in groups.summaries.items())
        grouped = f"SELECT grp, {summaries} FROM {each.around(rows, groups.summaries)} GROUP BY grp"
        source = groups.program.around(subquery(grouped), [result])
        return f"SELECT grp, {result} AS c0, 0 AS place FROM {source}"

    table = scope.space.evaluated(given, select, ["grp"])
    if scope.space.db.has_rows(subquery(f"SELECT 1 FROM {table} WHERE c0 IS NULL")):
        raise PaloError(f"in the query, {'Mean' if mean else 'Sum'} meets an ill-formed number")
    return f"SELECT * FROM {table}"


def _as_hfc_writes(total: Value, *, is_exact: bool) -> str:
    """What is not kept exact is a double or a measurement, of 15 digits."""
    amount = floating_text(without_trivial(f"TRY_CAST({total.lexical} AS DOUBLE)"))
    exact = f"{total.datatype} IN {constants([XSD.integer, XSD.decimal])}"
    rounded = f"""'"' || {amount} || '"^^' || if({exact}, '{XSD.double}', {total.datatype})"""
    return f"if({exact}, {total.text}, {rounded})" if is_exact else rounded


SUMMARIES = (
    Operator("Count", {"x...": TERM}, lambda *_: _count("m.grp"), "the number of rows", INT),
    Operator(
        "CountDistinct",
        {"x...": TERM},
        lambda _, xs: _count(f"DISTINCT CASE WHEN m.grp IS NOT NULL THEN {xs[0].value} END"),
        "the number of distinct terms in the first column",
        INT,
    ),
    *(
        Operator(prefix + name, {"x": kind}, partial(_typed, kind, name == "Mean"), summary, kind)
        for prefix, kind in (("L", LONG), ("F", FLOAT), ("D", DOUBLE))
        for name, summary in (
            ("Sum", "the sum"),
            ("Mean", "the mean, cut toward zero" if kind is LONG else "the mean"),
        )
    ),
    Operator(
        "Sum", {"x": _AMOUNT}, partial(_of_any_type, False), "the sum; LSum for longs", _AMOUNT
    ),
    Operator(
        "Mean", {"x": _AMOUNT}, partial(_of_any_type, True), "the mean; LMean for longs", _AMOUNT
    ),
)
