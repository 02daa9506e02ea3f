"""Checks on measurements."""

from collections import defaultdict
from collections.abc import Iterator
from decimal import Decimal

from palo_cli.engine.sql import constants, listed
from palo_cli.lint.evidence import Evidence, Statement
from palo_cli.lint.findings import Check, Fault
from palo_cli.model.errors import did_you_mean
from palo_cli.model.terms import Term, is_literal, local_name, split_literal
from palo_cli.model.units import Unit, amount
from palo_cli.model.vocabulary import DOM, HFC_TYPES, RDFS, STANDARD_XSD_TYPES, XSD


def unknown(evidence: Evidence) -> Iterator[Fault]:
    """A datatype in the XSD namespace must be a standard one or a declared unit.

    Bad:
        lv1 dom:bsl "5.5"^^xsd:mmol.L
    Good:
        lv1 dom:bsl "5.5"^^xsd:mmol_L
    """
    known = {*STANDARD_XSD_TYPES, *HFC_TYPES, *evidence.space.units}
    known |= evidence.instances(RDFS.Datatype)
    in_xsd = [kind for kind in known if kind in XSD]
    odd = f"starts_with(datatype, '<{XSD}') AND datatype NOT IN {constants(STANDARD_XSD_TYPES)}"
    for statement in _with_literals(evidence, f"{odd} AND NOT list_contains(?, datatype)", in_xsd):
        datatype = split_literal(statement.value).datatype
        hint = did_you_mean(evidence.short(datatype), map(evidence.short, known))
        hint = hint or "declare it with dom:dimension and dom:factor"
        yield Fault(statement, datatype, f"unknown unit {evidence.short(datatype)}", hint)


def wrong_dimension(evidence: Evidence) -> Iterator[Fault]:
    """A value's unit must measure what its property measures.

    Bad:
        lv1 dom:height "28.2"^^xsd:kg
    Good:
        lv1 dom:height "133"^^xsd:cm
    """
    for name, allowed in _listed_units(evidence).items():
        dimensions = {unit.dimension for unit in allowed}
        wrong = [key for key, u in evidence.space.units.items() if u.dimension not in dimensions]
        for statement in _with_literals(evidence, "list_contains(?, datatype)", wrong, name):
            unit = evidence.short(split_literal(statement.value).datatype)
            hint = f"use {' or '.join(evidence.short(each.datatype) for each in allowed)}"
            yield Fault(statement, name, f"{evidence.short(name)} is not measured in {unit}", hint)


def implausible(evidence: Evidence) -> Iterator[Fault]:
    """A value must lie in its property's plausible range. Often the unit is the fault.

    Bad:
        lv1 dom:bsl "165.6"^^xsd:mmol_L
    Good:
        lv1 dom:bsl "165.6"^^xsd:mg_dL
    """
    units = evidence.space.units
    lowest, highest = (
        _bounds(evidence, DOM.plausibleMinimum),
        _bounds(evidence, DOM.plausibleMaximum),
    )
    for name in lowest.keys() & highest.keys():
        (low, low_unit), (high, high_unit) = lowest[name], highest[name]
        ranges = {
            key: (low_unit.convert(low, unit), high_unit.convert(high, unit))
            for key, unit in units.items()
            if unit.dimension == low_unit.dimension
        }
        for datatype, (least, most) in ranges.items():
            outside = f"list_contains(?, datatype) AND number NOT BETWEEN {least:e} AND {most:e}"
            for statement in _with_literals(evidence, outside, [datatype], name):
                value = amount(statement.value)
                fits = [
                    key for key, (a, b) in ranges.items() if value is not None and a <= value <= b
                ]
                hint = (
                    f"it is plausible in {evidence.short(fits[0])}" if fits else "check the value"
                )
                message = (
                    f"a {evidence.short(name)} of {value} {local_name(datatype)} "
                    f"is outside {float(least):g} to {float(most):g}"
                )
                yield Fault(statement, name, message, hint)


def _with_literals(
    evidence: Evidence, condition: str, datatypes: list[Term], predicate: Term | None = None
) -> Iterator[Statement]:
    ids = evidence.space.db.rows(f"SELECT id FROM literals WHERE {condition}", [datatypes])
    fits = evidence.space.terms.matches("p", predicate) if predicate else "TRUE"
    if ids:
        values = listed(id for (id,) in ids)
        yield from evidence.fetch(
            f"(SELECT * FROM {evidence.statements} WHERE {fits} AND o IN ({values}))"
        )


def _listed_units(evidence: Evidence) -> dict[Term, list[Unit]]:
    allowed = defaultdict(list)
    for statement in evidence.find(DOM.unit):
        if statement.value in evidence.space.units:
            allowed[statement.subject].append(evidence.space.units[statement.value])
    return allowed


def _bounds(evidence: Evidence, predicate: Term) -> dict[Term, tuple[Decimal, Unit]]:
    return {
        statement.subject: (value, unit)
        for statement in evidence.find(predicate)
        if is_literal(statement.value)
        and (value := amount(statement.value)) is not None
        and (unit := evidence.space.units.get(split_literal(statement.value).datatype))
    }


UNIT_CHECKS = (
    Check("unit/unknown", "error", unknown),
    Check("unit/wrong-dimension", "error", wrong_dimension),
    Check("unit/implausible", "error", implausible),
)
