"""Tests that look for a tuple which must not be there."""

from collections.abc import Sequence

from palo_cli.engine.operators.operands import LONG, TERM, Operand, Scope
from palo_cli.engine.operators.signature import Operator
from palo_cli.engine.sql import columns
from palo_cli.model.vocabulary import LOGIC


def _not_invalidated(scope: Scope, statement: Sequence[Operand], when: str) -> str:
    length = len(statement) + 2
    if length not in scope.tuples:
        return "TRUE"
    polarity, *parts, time = columns(length, "denial")
    return f"""NOT EXISTS (
        SELECT 1 FROM literals stamp JOIN {scope.tuples[length]} denial ON stamp.id = {time}
        WHERE {scope.space.terms.matches(polarity, LOGIC.false)} AND stamp.whole {when}
            AND {scope.space.terms.same(parts, [operand.id for operand in statement])})"""


def _is_valid(scope: Scope, operands: Sequence[Operand]) -> str:
    time = LONG.read(operands[-1])
    valid = _not_invalidated(scope, operands[:-1], f"> {time}")
    return f"CASE WHEN {time} IS NOT NULL THEN {valid} END"


def _valid_in_between(scope: Scope, operands: Sequence[Operand]) -> str:
    one, other = map(LONG.read, operands[-2:])
    between = f"BETWEEN least({one}, {other}) AND greatest({one}, {other})"
    valid = _not_invalidated(scope, operands[:-2], between)
    return f"CASE WHEN {one} IS NOT NULL AND {other} IS NOT NULL THEN {valid} END"


ABSENCE_TESTS = (
    Operator(
        "LIsValid",
        (TERM, TERM, TERM, LONG),
        _is_valid,
        "the statement is not invalidated after t",
        repeats=True,
    ),
    Operator(
        "LValidInBetween",
        (TERM, TERM, TERM, LONG, LONG),
        _valid_in_between,
        "the statement is not invalidated from t1 to t2",
        repeats=True,
    ),
)
