"""Every test, function and aggregate, by name."""

from __future__ import annotations

from collections.abc import Iterable
from functools import cache
from typing import TYPE_CHECKING

from palo_cli.engine.plans import WILDCARD, Body, Call
from palo_cli.model.errors import PaloError, did_you_mean
from palo_cli.model.wording import counted

if TYPE_CHECKING:
    from palo_cli.engine.operators.value_types import Operator

_USES = {"test": "@test or FILTER", "function": "@action or BIND", "aggregate": "AGGREGATE"}


def _by_name(*tables: Iterable[Operator]) -> dict[str, Operator]:
    return {operator.name: operator for table in tables for operator in table}


@cache
def catalogue() -> dict[str, dict[str, Operator]]:
    """By kind and name. Rounds in memory often need no operator, so none is imported sooner."""
    from palo_cli.engine.operators.absence import ABSENCE_TESTS, RELATIONAL_TESTS
    from palo_cli.engine.operators.aggregates import SUMMARIES
    from palo_cli.engine.operators.arithmetic import ARITHMETIC
    from palo_cli.engine.operators.comparisons import COMPARISONS
    from palo_cli.engine.operators.dates import DATE_FUNCTIONS
    from palo_cli.engine.operators.row_aggregates import ROW_AGGREGATES
    from palo_cli.engine.operators.term_operators import TERM_FUNCTIONS, TERM_TESTS

    return {
        "test": _by_name(COMPARISONS, TERM_TESTS, ABSENCE_TESTS, RELATIONAL_TESTS),
        "function": _by_name(ARITHMETIC, DATE_FUNCTIONS, TERM_FUNCTIONS),
        "aggregate": _by_name(SUMMARIES, ROW_AGGREGATES),
    }


def test_for(call: Call) -> Operator:
    return _look_up("test", call)


def function_for(call: Call) -> Operator:
    return _look_up("function", call)


def aggregate_for(call: Call) -> Operator:
    return _look_up("aggregate", call)


def result_count(call: Call) -> int:
    """How many columns an aggregate gives."""
    aggregate = aggregate_for(call)
    return 1 if aggregate.gives else aggregate.width or len(call.arguments)


def reads_store(body: Body) -> bool:
    """Whether a test depends on tuples other than those that the patterns match."""
    return any(test_for(call).reads_store for call in body.other_tests)


def usage(operator: Operator) -> str:
    """The operator's parameters, as they are written in a call."""
    names = list(operator.takes)
    if operator.tables is None:
        return "??table..."
    tables = [[names.pop(0) for _ in range(width)] for width in operator.tables]
    return " ".join([*(f"??({' '.join(table)})" for table in tables), *names])


def _named(kind: str, name: str) -> Operator | None:
    """HFC's `L…` names may be written without the L."""
    return (
        catalogue()[kind].get(name) or catalogue()[kind].get(f"L{name}") or _of_sparql(kind, name)
    )


def _of_sparql(kind: str, name: str) -> Operator | None:
    """These are imported only when one is asked for."""
    from palo_cli.engine.operators.xpath.for_rules import OPERATORS

    found = OPERATORS.get(name)
    return found if found and kind == ("function" if found.gives else "test") else None


def _look_up(kind: str, call: Call) -> Operator:
    if found := _named(kind, call.name):
        _check_arguments(found, call)
        return found
    hints = (
        f"{call.name} is one of the {other}s, which go after {_USES[other]}"
        for other in catalogue()
        if _named(other, call.name)
    )
    hint = next(hints, None) or did_you_mean(call.name, catalogue()[kind])
    raise PaloError(f"unknown {kind} {call.name}", call.position, hint)


def _check_arguments(operator: Operator, call: Call) -> None:
    given, least, most = len(call.arguments), operator.fewest_arguments, len(operator.takes)
    hint = f"write {call.name} {usage(operator)}".strip()
    if call.tables != operator.tables and not (call.tables and operator.tables is None):
        which = "no" if operator.tables == () else "other" if call.tables else "only"
        raise PaloError(f"{call.name} takes {which} relational arguments", call.position, hint)
    if given < least or (given > most and not operator.repeats):
        more = " or more" if operator.repeats else f" or {most}" if most > least else ""
        message = f"{call.name} takes {counted(least, 'argument')}{more}, not {given}"
        raise PaloError(message, call.position, hint)
    kinds = zip(operator.kinds(given), call.arguments, strict=True)
    if any(x == WILDCARD and not (operator.reads_store and k.takes_any_term) for k, x in kinds):
        raise PaloError(f"{call.name} takes no wildcard here", call.position, hint)
