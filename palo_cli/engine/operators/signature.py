"""What an operator takes and gives."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass

from palo_cli.engine.operators.operands import Operand, Scope, ValueType
from palo_cli.engine.plans import Call
from palo_cli.model.errors import PaloError, did_you_mean
from palo_cli.model.wording import counted


@dataclass(frozen=True)
class Operator:
    """A test, or a function if it `gives` something. NULL means it cannot take its arguments."""

    name: str
    takes: tuple[ValueType, ...]
    sql: str | Callable[[Scope, Sequence[Operand]], str]
    """A template over the arguments' values, or a function that writes the SQL."""
    summary: str
    gives: ValueType | None = None
    repeats: bool = False
    """Whether the first argument may be repeated."""
    can_fail: bool = True

    def expression(self, scope: Scope, call: Call) -> str:
        operands = [scope.operand(argument) for argument in call.arguments]
        if callable(self.sql):
            sql = self.sql(scope, operands)
        else:
            kinds = self.takes[:1] * (len(operands) - len(self.takes)) + self.takes
            sql = self.sql.format(*(k.read(o) for k, o in zip(kinds, operands, strict=True)))
        if self.gives:
            return self.gives.write(sql)
        return f"NOT ({sql})" if call.negated else f"({sql})"


def look_up(kind: str, table: Mapping[str, Operator], call: Call) -> Operator:
    """The operator that a call names. HFC's `L…` names may be written without the L."""
    found = table.get(call.name) or table.get(f"L{call.name}")
    if not found:
        raise PaloError(
            f"unknown {kind} {call.name}", call.position, did_you_mean(call.name, table)
        )
    given, least = len(call.arguments), len(found.takes)
    if given < least or (given > least and not found.repeats):
        expected = counted(least, "argument") + (" or more" if found.repeats else "")
        raise PaloError(f"{call.name} takes {expected}, not {given}", call.position)
    return found
