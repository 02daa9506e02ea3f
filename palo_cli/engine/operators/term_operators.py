"""Operators on terms as such, whatever their value."""

from collections.abc import Sequence

from palo_cli.engine.operators.operands import SPELLING, TERM, Operand, Scope
from palo_cli.engine.operators.signature import Operator
from palo_cli.engine.sql import listed


def _is_atom(_scope: Scope, operands: Sequence[Operand]) -> str:
    return f"{operands[0].literal('id')} IS NOT NULL"


def _blank_node(_scope: Scope, operands: Sequence[Operand]) -> str:
    values = listed(
        f"coalesce({each.literal('key')} || {each.literal('datatype')}, {each.text})"
        for each in operands
    )
    return f"'_:n' || left(md5(concat_ws(' ', {values})), 24)"


TERM_OPERATORS = (
    Operator("IsUri", (SPELLING,), "regexp_matches({0}, '^<[^<]')", "x is an IRI", can_fail=False),
    Operator("IsBlankNode", (SPELLING,), "{0} ^@ '_'", "x is a blank node", can_fail=False),
    Operator("IsAtom", (TERM,), _is_atom, "x is a literal", can_fail=False),
    Operator(
        "MakeBlankNode",
        (TERM,),
        _blank_node,
        "a blank node that depends only on the arguments",
        gives=SPELLING,
        repeats=True,
    ),
)
