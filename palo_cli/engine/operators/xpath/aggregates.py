"""SPARQL's aggregates. Each reads the rows in one program, and finishes in another."""

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import partial

from palo_cli.engine.operators.xpath import decimals, numbers
from palo_cli.engine.operators.xpath.comparison import sort_keys
from palo_cli.engine.operators.xpath.decimals import Exact, decimal_text
from palo_cli.engine.operators.xpath.numbers import DECIMAL, DOUBLE, FLOAT, INTEGER, without_trivial
from palo_cli.engine.operators.xpath.terms import as_string
from palo_cli.engine.operators.xpath.values import Kind, Program, Value, when
from palo_cli.engine.sql import listed, user_text
from palo_cli.model.vocabulary import XSD


@dataclass
class Groups:
    program: Program
    """Works on one row for each group, whose columns are the `summaries`."""
    order: list[str]
    """Columns that give the rows an order, where they have one."""
    summaries: dict[str, str] = field(default_factory=dict)

    def summary(self, call: str, rows: str) -> str:
        """The column for an SQL aggregate over the rows that meet a condition."""
        return self.summaries.setdefault(f"{call} FILTER ({rows})", f"s{len(self.summaries)}")


def count(groups: Groups, counted: str, rows: str) -> Value:
    return groups.program.typed(
        f"{groups.summary(f'count({counted})', rows)}::VARCHAR", XSD.integer
    )


def _extreme(name: str, groups: Groups, value: Value, rows: str, _separator: str) -> Value:
    keys = listed(f"k{place}: {key}" for place, key in enumerate([*sort_keys(value), value.text]))
    best = groups.summary(f"{name}({{{keys}}})", f"{rows} AND {value.text} IS NOT NULL")
    return groups.program.term(f"{best}.k3", value.kinds)


def _sample(groups: Groups, value: Value, rows: str, _separator: str) -> Value:
    return groups.program.term(groups.summary(f"min({value.text})", rows), value.kinds)


def _concatenated(groups: Groups, value: Value, rows: str, separator: str) -> Value:
    text = as_string(value.program, value).lexical
    call = f"string_agg({text}, {user_text(separator)} ORDER BY {listed([*groups.order, text])})"
    failed = groups.summary("count(*)", f"{rows} AND {text} IS NULL AND {value.text} IS NOT NULL")
    return groups.program.typed(
        when(f"{failed} = 0", f"coalesce({groups.summary(call, rows)}, '')")
    )


def _total(is_mean: bool, groups: Groups, value: Value, rows: str, _separator: str) -> Value:
    p, summary = groups.program, partial(groups.summary, rows=rows)
    rank, double, exact = numbers.number(value)
    size = summary("count(*)")
    scale = value.program.let(f"coalesce(max({exact.scale}) OVER (), 0)")
    digits = f"coalesce({summary(f'sum({exact.at_scale(scale)}::BIGNUM)')}::VARCHAR, '0')"
    places = p.let(f"coalesce({summary(f'max({scale})')}, 0)")
    total = Exact(decimals.without_negative_zero(p, digits), places)
    # Floats are added in a fixed order, since their sum depends on it.
    floats = groups.summary(f"sum({double} ORDER BY {double})", f"{rows} AND {rank} >= {FLOAT}")
    rough = f"({floats} + TRY_CAST({decimal_text(p, total)} AS DOUBLE))"
    widest = f"greatest({summary(f'max({rank})')}, {INTEGER})"
    if is_mean:
        total = decimals.divided(p, total, Exact(p.let(f"greatest({size}, 1)::VARCHAR"), "0"))
        rough, widest = (
            f"{rough} / {size}",
            f"if({size} = 0, {INTEGER}, greatest({widest}, {DECIMAL}))",
        )
    widest = when(f"{summary(f'count({rank})')} = {size}", widest)
    result = numbers.from_number(p, widest, rough, decimal_text(p, total))
    if not value.may_be(Kind.OTHER):
        return result
    measured = _measurements(groups, value, rows, size if is_mean else "1")
    return p.choice([(f"{result.text} IS NOT NULL", result), ("TRUE", measured)])


def _measurements(groups: Groups, value: Value, rows: str, divisor: str) -> Value:
    """The sum of measurements of one dimension, in the smallest of their units."""
    p, (dimension, factor, size) = groups.program, numbers.measurement(value)
    summary = partial(groups.summary, rows=f"{rows} AND {dimension} IS NOT NULL")
    unit = summary(f"min({{factor: {factor}, name: {value.datatype}}})")
    is_alike = f"""{summary("count(*)")} = {groups.summary("count(*)", rows)}
        AND {summary(f"min({dimension})")} = {summary(f"max({dimension})")}"""
    total = f"{summary(f'fsum({size} ORDER BY {size})')} / {divisor} / {unit}.factor"
    total = p.let(when(is_alike, without_trivial(total)))
    digits = decimal_text(p, numbers.shortest_digits(p, total, str(DOUBLE)))
    text = f"coalesce({digits}, {numbers.floating_text(p, total, str(DOUBLE))})"
    return p.literal(text, f"{unit}.name", Kind.OTHER)


AGGREGATES: dict[str, Callable[[Groups, Value, str, str], Value]] = {
    "SUM": partial(_total, False),
    "AVG": partial(_total, True),
    "MIN": partial(_extreme, "min"),
    "MAX": partial(_extreme, "max"),
    "SAMPLE": _sample,
    "GROUP_CONCAT": _concatenated,
}
"""Each is given the groups, its argument, the condition for a row to count, and a separator."""
