"""Checks on measurements."""

from collections.abc import Iterable, Iterator
from decimal import Decimal
from itertools import combinations, groupby

from palo_cli.engine.sql import subquery
from palo_cli.lint.facts.context import LintContext
from palo_cli.lint.facts.measures import BOUNDS, Measure, measures_of, quantity
from palo_cli.lint.facts.schema import Statement, text_of
from palo_cli.lint.facts.summaries import Summary
from palo_cli.lint.findings import Check, Problem
from palo_cli.model.terms import LANG_STRING, Term, local_name, preferred_text, split_literal
from palo_cli.model.units import Unit, agree, in_unit
from palo_cli.model.vocabulary import DOM, NUMBER_TYPES, RDFS, STANDARD_XSD_TYPES


def wrong_dimension(context: LintContext) -> Iterator[Problem]:
    """A value's unit must measure what its property measures.

    A property's units are those it lists with `dom:unit`, or else its range.

    Bad:
        ex:lv1 dom:height "28.2"^^xsd:kg .
    Good:
        ex:lv1 dom:height "133"^^xsd:cm .
    """
    measured = _measured(context)
    wrong = (s for s, m, unit in measured if m.units and unit and not m.has_dimension_of(unit))
    for statement in context.of_summaries(wrong):
        name, unit = statement.predicate, _unit(context, statement)
        message = (
            f"{context.short(name)} is not measured in {context.short(unit.datatype)}, "
            f"a unit of {_name(context, unit.dimension)}"
        )
        yield Problem(statement, name, message, f"use {_choices(context, name)}")


def missing(context: LintContext) -> Iterator[Problem]:
    """A value of a measured property needs a unit.

    Bad:
        ex:lv1 dom:bsl 5.5 .
    Good:
        ex:lv1 dom:bsl "5.5"^^xsd:mmol_L .
    """
    plain = {*STANDARD_XSD_TYPES, LANG_STRING}
    bare = (s for s, measure, _ in _measured(context) if measure.units and s.datatype in plain)
    for statement in context.of_summaries(bare):
        name = statement.predicate
        message = f"the {context.short(name)} {context.short(statement.value)} has no unit"
        yield Problem(statement, name, message, f"give it the datatype {_choices(context, name)}")


def unlisted(context: LintContext) -> Iterator[Problem]:
    """A value should be in a unit that its property lists, even if it could be converted.

    Bad:
        ex:lv1 dom:weight "28200"^^xsd:gm .
    Good:
        ex:lv1 dom:weight "28.2"^^xsd:kg .
    """
    measured, short = _measured(context), context.short
    odd = (
        s for s, m, unit in measured if unit and m.has_dimension_of(unit) and unit not in m.units
    )
    for statement in context.of_summaries(odd):
        name, unit = statement.predicate, _unit(context, statement)
        listed = context.once(measures_of)[name].units
        target = next(each for each in listed if each.dimension == unit.dimension)
        converted = in_unit(statement.value, target, context.space.units)
        message = (
            f"{short(name)} is measured in {_choices(context, name)}, not {short(unit.datatype)}"
        )
        hint = f"write {short(converted)}, or list the unit with dom:unit"
        yield Problem(statement, name, message, hint)


def implausible(context: LintContext) -> Iterator[Problem]:
    """A value must lie in its property's plausible range. Often the unit is the problem.

    The range comes from `dom:plausibleMinimum` and `dom:plausibleMaximum`, and includes them.

    Bad:
        ex:lv1 dom:bsl "165.6"^^xsd:mmol_L .
    Good:
        ex:lv1 dom:bsl "165.6"^^xsd:mg_dL .
    """
    for summary, measure, unit in _measured(context):
        low, high = measure.range_in(unit)
        if (
            summary.least is None
            or summary.most is None
            or not (unit or summary.datatype in NUMBER_TYPES)
        ):
            continue
        if float(low) <= summary.least and summary.most <= float(high):
            continue
        outside = f"number NOT BETWEEN '{float(low)}'::DOUBLE AND '{float(high)}'::DOUBLE"
        for statement in context.of_summaries([summary], outside):
            value = quantity(statement.value, context.space.units)
            if value and not low <= value[0] <= high:
                yield _outside(context, statement, measure, value[0], unit)


def disagreement(context: LintContext) -> Iterator[Problem]:
    """One measurement given in two units must agree, within the digits written.

    Bad:
        ex:lv1 dom:bsl "5.5"^^xsd:mmol_L, "165.6"^^xsd:mg_dL .
    Good:
        ex:lv1 dom:bsl "5.5"^^xsd:mmol_L, "100"^^xsd:mg_dL .
    """
    units, short = context.space.units, context.short
    summaries = (each for each in context.summaries if each.predicate not in BOUNDS)
    in_units = {(each.predicate, each.datatype) for each in summaries if each.datatype in units}
    mixed = {a[0] for a, b in combinations(sorted(in_units), 2) if a[0] == b[0]}
    if not mixed:
        return
    pairs = subquery(f"""SELECT * FROM {context.statements} JOIN literals ON id = o
        WHERE p IN {context.among(mixed)} AND number IS NOT NULL AND {context.is_asserted}
        WINDOW w AS (PARTITION BY s, p, {context.space.terms.value_of("stamp")})
        QUALIFY min(datatype) OVER w <> max(datatype) OVER w""")
    for _, group in groupby(sorted(context.fetch(pairs), key=_occasion), _occasion):
        for a, b in _disagreeing(context, group):
            message = (
                f"the {short(a.predicate)} of {short(a.subject)} is both "
                f"{short(a.value)} and {short(b.value)}"
            )
            converted = in_unit(b.value, _unit(context, a), units)
            hint = f"{short(b.value)} is {short(converted)}; correct one of the two"
            yield Problem(a, a.predicate, message, hint, (b,))


def _disagreeing(context: LintContext, group: Iterable[Statement]) -> Iterator[list[Statement]]:
    """Each value that none in an earlier unit agrees with, and one of those."""
    units = context.space.units
    values = [(each, q[1]) for each in group if (q := quantity(each.value, units)) and q[1]]
    for statement, unit in values:
        others = [
            other
            for other, its in values
            if its.dimension == unit.dimension and its.datatype > unit.datatype
        ]
        if others and not any(agree(statement.value, other.value, units) for other in others):
            yield [statement, others[0]]


def _occasion(statement: Statement) -> tuple[str, str, str]:
    return statement.subject, statement.predicate, text_of(statement.stamp or "?")


def _outside(
    context: LintContext, statement: Statement, measure: Measure, value: Decimal, unit: Unit | None
) -> Problem:
    low, high = measure.range_in(unit)
    others = [each for each in context.space.units.values() if measure.has_dimension_of(each)]
    # 330 kg is a slipped point sooner than pounds, so a unit of much the same size is no hint.
    apart = (
        e for e in (*measure.units, *others) if not unit or not 0.2 < e.factor / unit.factor < 5
    )
    ranges = ((each, measure.range_in(each)) for each in apart)
    fitting = next((each for each, (least, most) in ranges if least <= value <= most), None)
    if low.is_finite() and high.is_finite():
        where = f"outside {float(low):g} to {float(high):g}"
    else:
        where = f"below {float(low):g}" if low.is_finite() else f"above {float(high):g}"
    noun = _name(context, statement.predicate)
    written = f"{split_literal(statement.value).text} {_symbol(context, unit)}".rstrip()
    message = f"{'an' if noun[0] in 'aeiou' else 'a'} {noun} of {written} is {where}"
    hint = f"it is plausible in {context.short(fitting.datatype)}" if fitting else "check the value"
    return Problem(statement, statement.predicate, message, hint)


def _measured(context: LintContext) -> Iterator[tuple[Summary, Measure, Unit | None]]:
    measures = context.once(measures_of)
    for summary in context.named_summaries:
        if summary.datatype and summary.predicate in measures:
            yield summary, measures[summary.predicate], context.space.units.get(summary.datatype)


def _unit(context: LintContext, statement: Statement) -> Unit:
    return context.space.units[split_literal(statement.value).datatype]


def _choices(context: LintContext, name: Term) -> str:
    units = context.once(measures_of)[name].units
    return " or ".join(context.short(each.datatype) for each in units)


def _name(context: LintContext, term: Term) -> str:
    return preferred_text(context.schema.values(term, RDFS.label)) or context.short(term)


def _symbol(context: LintContext, unit: Unit | None) -> str:
    if not unit:
        return ""
    code = preferred_text(context.schema.values(unit.datatype, DOM.ucumCode))
    return code if code and "[" not in code else local_name(unit.datatype)


UNIT_CHECKS = (
    Check("unit/wrong-dimension", "error", wrong_dimension),
    Check("unit/missing", "error", missing),
    Check("unit/unlisted", "warning", unlisted),
    Check("unit/implausible", "error", implausible),
    Check("unit/disagreement", "error", disagreement),
)
