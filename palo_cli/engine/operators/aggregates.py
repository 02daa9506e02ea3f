"""Aggregates. Each is a select from `selection` that gives `terms`, a list of spellings, and
`place`, which orders the rows."""

from collections.abc import Sequence

from palo_cli.engine.operators.operands import INT, LONG, TERM, Operand, Scope
from palo_cli.engine.operators.signature import Operator, look_up
from palo_cli.engine.plans import Call
from palo_cli.engine.sql import listed


def _count(_scope: Scope, _operands: Sequence[Operand]) -> str:
    return f"SELECT [{INT.write('count(*)')}] AS terms, 0 AS place FROM selection"


def _count_distinct(_scope: Scope, operands: Sequence[Operand]) -> str:
    number = INT.write(f"count(DISTINCT {operands[0].value})")
    return f"SELECT [{number}] AS terms, 0 AS place FROM selection"


def _latest_values(scope: Scope, operands: Sequence[Operand]) -> str:
    key, time = operands[0], LONG.read(operands[-1])
    texts = listed(operand.text for operand in operands)
    return f"""SELECT [{texts}] AS terms, 0 AS place FROM selection {scope.joins}
        QUALIFY {time} = max({time}) OVER (PARTITION BY {key.value})"""


AGGREGATES = (
    Operator("Count", (TERM,), _count, "the number of rows", repeats=True),
    Operator("CountDistinct", (TERM,), _count_distinct, "the number of distinct x", repeats=True),
    Operator(
        "LGetLatestValues",
        (TERM, LONG),
        _latest_values,
        "for each key, the rows with its greatest t",
        repeats=True,
    ),
)


def aggregate_for(call: Call) -> Operator:
    return look_up("aggregate", {aggregate.name: aggregate for aggregate in AGGREGATES}, call)
