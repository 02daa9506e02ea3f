"""The arguments of operators, as SQL over the dictionary's value columns."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass

from palo_cli.engine.literal_values import typed_literal, unescaped
from palo_cli.engine.plans import Argument, Variable
from palo_cli.engine.sql import constant
from palo_cli.engine.workspace import TupleSet, Workspace
from palo_cli.model.terms import XSD_STRING, Term
from palo_cli.model.vocabulary import XSD


class Scope:
    """Turns arguments into operands, and collects the joins that those turn out to need."""

    def __init__(self, space: Workspace, tuples: TupleSet, columns: Mapping[Variable, str]):
        self.space = space
        self.tuples = tuples
        self._columns = columns
        self._aliases: dict[tuple[str, str], str] = {}

    def operand(self, argument: Argument) -> "Operand":
        if isinstance(argument, Variable):
            return Operand(self, self._columns[argument])
        return Operand(self, f"{self.space.terms.id(argument)}::BIGINT")

    def lookup(self, table: str, id_sql: str) -> str:
        """The alias under which a table's row for this id is joined."""
        return self._aliases.setdefault((table, id_sql), f"d{len(self._aliases)}")

    @property
    def joins(self) -> str:
        return " ".join(
            f"LEFT JOIN {table} {alias} ON {alias}.id = {id_sql}"
            for (table, id_sql), alias in self._aliases.items()
        )


@dataclass(frozen=True)
class Operand:
    scope: Scope
    id: str

    @property
    def value(self) -> str:
        return self.scope.space.terms.value_of(self.id)

    @property
    def text(self) -> str:
        return f"{self.scope.lookup('terms', self.id)}.text"

    def literal(self, column: str) -> str:
        """A column of the `literals` table; NULL if the operand is no literal."""
        return f"{self.scope.lookup('literals', self.id)}.{column}"


@dataclass(frozen=True)
class ValueType:
    """A kind of argument or result."""

    name: str
    read: Callable[[Operand], str]
    """SQL for the operand's value; NULL if the operand is of another kind."""
    write: Callable[[str], str] = str
    """SQL for the spelling of a value as a term."""


def _exactly(datatype: Term, column: str) -> Callable[[Operand], str]:
    return lambda operand: (
        f"CASE WHEN {operand.literal('datatype')} = {constant(datatype)} "
        f"THEN {operand.literal(column)} END"
    )


TERM = ValueType("term", lambda operand: operand.value)
SPELLING = ValueType("term", lambda operand: operand.text)
INT = ValueType("int", _exactly(XSD.int, "whole"), lambda sql: typed_literal(sql, XSD.int))
LONG = ValueType("long", _exactly(XSD.long, "whole"), lambda sql: typed_literal(sql, XSD.long))
STRING = ValueType("string", lambda operand: unescaped(_exactly(XSD_STRING, "written")(operand)))
