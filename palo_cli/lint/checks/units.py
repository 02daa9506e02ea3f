"""Checks on measurements."""

from collections.abc import Iterable, Iterator
from decimal import Decimal
from itertools import combinations, groupby

from palo_cli.lint.evidence import Evidence
from palo_cli.lint.findings import Check, Fault
from palo_cli.lint.measures import BOUNDS, Measure, measures_of, quantity
from palo_cli.lint.schema import text_of
from palo_cli.lint.shapes import Shape
from palo_cli.lint.statements import Statement
from palo_cli.model.labels import preferred_text
from palo_cli.model.terms import LANG_STRING, Term, local_name, split_literal
from palo_cli.model.units import Unit, agree, in_unit
from palo_cli.model.vocabulary import DOM, NUMBER_TYPES, RDFS, STANDARD_XSD_TYPES


def wrong_dimension(evidence: Evidence) -> Iterator[Fault]:
    """A value's unit must measure what its property measures.

    A property's units are those it lists with `dom:unit`, or else its range.

    Bad:
        ex:lv1 dom:height "28.2"^^xsd:kg .
    Good:
        ex:lv1 dom:height "133"^^xsd:cm .
    """
    measured = _measured(evidence)
    wrong = (s for s, m, unit in measured if m.units and unit and not m.has_dimension_of(unit))
    for statement in evidence.of_shapes(wrong):
        name, unit = statement.predicate, _unit(evidence, statement)
        message = (
            f"{evidence.short(name)} is not measured in {evidence.short(unit.datatype)}, "
            f"a unit of {_name(evidence, unit.dimension)}"
        )
        yield Fault(statement, name, message, f"use {_choices(evidence, name)}")


def missing(evidence: Evidence) -> Iterator[Fault]:
    """A value of a measured property needs a unit.

    Bad:
        ex:lv1 dom:bsl 5.5 .
    Good:
        ex:lv1 dom:bsl "5.5"^^xsd:mmol_L .
    """
    plain = {*STANDARD_XSD_TYPES, LANG_STRING}
    bare = (s for s, measure, _ in _measured(evidence) if measure.units and s.datatype in plain)
    for statement in evidence.of_shapes(bare):
        name = statement.predicate
        message = f"the {evidence.short(name)} {evidence.short(statement.value)} has no unit"
        yield Fault(statement, name, message, f"give it the datatype {_choices(evidence, name)}")


def unlisted(evidence: Evidence) -> Iterator[Fault]:
    """A value should be in a unit that its property lists, even if it could be converted.

    Bad:
        ex:lv1 dom:weight "28200"^^xsd:gm .
    Good:
        ex:lv1 dom:weight "28.2"^^xsd:kg .
    """
    measured, short = _measured(evidence), evidence.short
    odd = (
        s for s, m, unit in measured if unit and m.has_dimension_of(unit) and unit not in m.units
    )
    for statement in evidence.of_shapes(odd):
        name, unit = statement.predicate, _unit(evidence, statement)
        listed = evidence.once(measures_of)[name].units
        target = next(each for each in listed if each.dimension == unit.dimension)
        converted = in_unit(statement.value, target, evidence.space.units)
        message = (
            f"{short(name)} is measured in {_choices(evidence, name)}, not {short(unit.datatype)}"
        )
        hint = f"write {short(converted)}, or list the unit with dom:unit"
        yield Fault(statement, name, message, hint)


def implausible(evidence: Evidence) -> Iterator[Fault]:
    """A value must lie in its property's plausible range. Often the unit is the fault.

    The range comes from `dom:plausibleMinimum` and `dom:plausibleMaximum`, and includes them.

    Bad:
        ex:lv1 dom:bsl "165.6"^^xsd:mmol_L .
    Good:
        ex:lv1 dom:bsl "165.6"^^xsd:mg_dL .
    """
    for shape, measure, unit in _measured(evidence):
        low, high = measure.range_in(unit)
        if (
            shape.least is None
            or shape.most is None
            or not (unit or shape.datatype in NUMBER_TYPES)
        ):
            continue
        if float(low) <= shape.least and shape.most <= float(high):
            continue
        outside = f"number NOT BETWEEN '{float(low)}'::DOUBLE AND '{float(high)}'::DOUBLE"
        for statement in evidence.of_shapes([shape], outside):
            value = quantity(statement.value, evidence.space.units)
            if value and not low <= value[0] <= high:
                yield _outside(evidence, statement, measure, value[0], unit)


def disagreement(evidence: Evidence) -> Iterator[Fault]:
    """One measurement given in two units must agree, within the digits written.

    Bad:
        ex:lv1 dom:bsl "5.5"^^xsd:mmol_L, "165.6"^^xsd:mg_dL .
    Good:
        ex:lv1 dom:bsl "5.5"^^xsd:mmol_L, "100"^^xsd:mg_dL .
    """
    units, short = evidence.space.units, evidence.short
    shapes = (each for each in evidence.shapes if each.predicate not in BOUNDS)
    in_units = {(each.predicate, each.datatype) for each in shapes if each.datatype in units}
    mixed = {a[0] for a, b in combinations(sorted(in_units), 2) if a[0] == b[0]}
    if not mixed:
        return
    pairs = f"""(SELECT * FROM {evidence.statements} JOIN literals ON id = o
        WHERE p IN {evidence.among(mixed)} AND number IS NOT NULL AND {evidence.is_asserted}
        WINDOW w AS (PARTITION BY s, p, {evidence.space.terms.value_of("stamp")})
        QUALIFY min(datatype) OVER w <> max(datatype) OVER w)"""
    for _, group in groupby(sorted(evidence.fetch(pairs), key=_occasion), _occasion):
        for a, b in _disagreeing(evidence, group):
            message = (
                f"the {short(a.predicate)} of {short(a.subject)} is both "
                f"{short(a.value)} and {short(b.value)}"
            )
            converted = in_unit(b.value, _unit(evidence, a), units)
            hint = f"{short(b.value)} is {short(converted)}; correct one of the two"
            yield Fault(a, a.predicate, message, hint, (b,))


def _disagreeing(evidence: Evidence, group: Iterable[Statement]) -> Iterator[list[Statement]]:
    """Each value that none in an earlier unit agrees with, and one of those."""
    units = evidence.space.units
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
    evidence: Evidence, statement: Statement, measure: Measure, value: Decimal, unit: Unit | None
) -> Fault:
    low, high = measure.range_in(unit)
    others = [each for each in evidence.space.units.values() if measure.has_dimension_of(each)]
    ranges = ((each, measure.range_in(each)) for each in (*measure.units, *others))
    fitting = next((each for each, (least, most) in ranges if least <= value <= most), None)
    if low.is_finite() and high.is_finite():
        where = f"outside {float(low):g} to {float(high):g}"
    else:
        where = f"below {float(low):g}" if low.is_finite() else f"above {float(high):g}"
    noun = _name(evidence, statement.predicate)
    written = f"{split_literal(statement.value).text} {_symbol(evidence, unit)}".rstrip()
    message = f"{'an' if noun[0] in 'aeiou' else 'a'} {noun} of {written} is {where}"
    hint = (
        f"it is plausible in {evidence.short(fitting.datatype)}" if fitting else "check the value"
    )
    return Fault(statement, statement.predicate, message, hint)


def _measured(evidence: Evidence) -> Iterator[tuple[Shape, Measure, Unit | None]]:
    measures = evidence.once(measures_of)
    for shape in evidence.named_shapes:
        if shape.datatype and shape.predicate in measures:
            yield shape, measures[shape.predicate], evidence.space.units.get(shape.datatype)


def _unit(evidence: Evidence, statement: Statement) -> Unit:
    return evidence.space.units[split_literal(statement.value).datatype]


def _choices(evidence: Evidence, name: Term) -> str:
    units = evidence.once(measures_of)[name].units
    return " or ".join(evidence.short(each.datatype) for each in units)


def _name(evidence: Evidence, term: Term) -> str:
    return preferred_text(evidence.schema.values(term, RDFS.label)) or evidence.short(term)


def _symbol(evidence: Evidence, unit: Unit | None) -> str:
    if not unit:
        return ""
    code = preferred_text(evidence.schema.values(unit.datatype, DOM.ucumCode))
    return code if code and "[" not in code else local_name(unit.datatype)


UNIT_CHECKS = (
    Check("unit/wrong-dimension", "error", wrong_dimension),
    Check("unit/missing", "error", missing),
    Check("unit/unlisted", "warning", unlisted),
    Check("unit/implausible", "error", implausible),
    Check("unit/disagreement", "error", disagreement),
)
