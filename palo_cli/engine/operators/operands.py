"""The arguments of operators, as SQL over the dictionary's value columns."""

from collections.abc import Mapping
from dataclasses import dataclass

from palo_cli.engine.plans import WILDCARD, Argument, Variable
from palo_cli.engine.sql import Relation, listed
from palo_cli.engine.workspace import TupleSet, Workspace
from palo_cli.model.terms import Term


class Scope:
    """Turns arguments into operands, and collects the joins that those turn out to need.

    The rows that `columns` come from must have the alias `m`. `rows` gives them to the operators
    that work something out beforehand.
    """

    def __init__(
        self,
        space: Workspace,
        tuples: TupleSet,
        columns: Mapping[Variable, str],
        rows: Relation | None = None,
    ):
        self.rows = rows
        self.space = space
        self.tuples = tuples
        self._columns = columns
        self._aliases: dict[tuple[str, tuple[tuple[str, str], ...]], str] = {}

    def operand(self, argument: Argument) -> "Operand":
        if isinstance(argument, Variable):
            return Operand(self, f"m.{self._columns[argument]}")
        if argument == WILDCARD:
            return Operand(self, "NULL::BIGINT", argument)
        return Operand(self, f"{self.space.terms.id(argument)}::BIGINT", argument)

    def lookup(self, table: str, wanted: str, key: str = "id") -> str:
        """The alias under which the table's row with the `wanted` key is joined."""
        return self.join(table, {key: wanted})

    def join(self, table: str, wanted: Mapping[str, str]) -> str:
        """As `lookup`, for a key of several columns."""
        return self._aliases.setdefault((table, tuple(wanted.items())), f"d{len(self._aliases)}")

    def unit(self, datatype: str) -> str:
        """The alias of a datatype's `dimension` and `factor`, which are NULL if it is no unit."""
        units = self.space.units
        ids = self.space.terms.ids([*units, *(unit.dimension for unit in units.values())])
        factors = (f"'{float(unit.factor)}'::DOUBLE" for unit in units.values())
        rows = [f"({listed(row)})" for row in zip(ids, ids[len(units) :], factors, strict=False)]
        table = f"""(SELECT text AS datatype, dimension, factor FROM terms JOIN (
            VALUES {listed(["(0, 0, 0::DOUBLE)", *rows])}) AS unit (id, dimension, factor)
            ON terms.id = unit.id)"""
        return self.lookup(table, datatype, "datatype")

    @property
    def joins(self) -> str:
        # Every id has a term, and an inner join lets the database skip the terms not asked for.
        return " ".join(
            f"{'INNER' if table == 'terms' else 'LEFT'} JOIN {table} {alias} "
            f"ON {' AND '.join(f'{alias}.{key} = {wanted}' for key, wanted in keys)}"
            for (table, keys), alias in self._aliases.items()
        )


@dataclass(frozen=True)
class Operand:
    scope: Scope
    id: str
    constant: Term | None = None

    @property
    def value(self) -> str:
        return self.scope.space.terms.value_of(self.id)

    @property
    def text(self) -> str:
        return f"{self.scope.lookup('terms', self.id)}.text"

    def literal(self, column: str) -> str:
        """A column of the `literals` table; NULL if the operand is no literal."""
        return f"{self.scope.lookup('literals', self.id)}.{column}"

    def unit(self, column: str) -> str:
        """The `dimension` or `factor` of the operand's unit; NULL if it has none."""
        return f"{self.scope.unit(self.literal('datatype'))}.{column}"
