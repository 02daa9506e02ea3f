"""Blocks: the scopes of a statement, each of which compiles to the body of one plan.

A SELECT is a block, and so is each alternative of an OR and each operand of a NOT. A property
that is first mentioned in such an inner block needs only to have some value that fits.
"""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import count

from palo_cli.engine.joins import Scan, join_patterns, variable_columns
from palo_cli.engine.plans import Body, Pattern, Variable
from palo_cli.engine.sql import Relation, all_of, id_list, listed, union_all
from palo_cli.languages.toql.knowledge import Knowledge
from palo_cli.languages.toql.names import is_qualified
from palo_cli.languages.toql.syntax import Source
from palo_cli.languages.toql.values import details
from palo_cli.model.terms import Term, local_name
from palo_cli.temporal.event_calculus import Period


class Compilation:
    def __init__(self, knowledge: Knowledge):
        self.knowledge = knowledge
        self.space, self.names = knowledge.space, knowledge.names
        self._numbers = count()
        self._parameters: list[object] = []
        self._compared: dict[str, None] = {}
        self._awaited: list[tuple[int, Term, str]] = []
        """The parameters that will hold a detail of a constant."""
        self.fields = {"kind"}
        """The columns of the `details` that are in use."""

    def alias(self) -> str:
        return f"t{next(self._numbers)}_"

    def parameter(self, value: object) -> str:
        self._parameters.append(value)
        return f"${len(self._parameters)}"

    def compare(self, id_selects: Iterable[str]) -> None:
        """Have these terms among the `details`."""
        self._compared.update(dict.fromkeys(id_selects))

    def detail_of(self, constant: Term, field: str) -> str:
        """A parameter for a column of the `details` of a constant. It is NULL for a mere text."""
        self.fields.add(field)
        self._awaited.append((len(self._parameters), constant, field))
        return self.parameter(None)

    def run(self, select: str) -> Relation:
        """A table of the result."""
        if self._compared:
            select = f"WITH details AS NOT MATERIALIZED (FROM {self._details()}) FROM ({select})"
        return self.space.db.create("answer", select, self._parameters)

    def _details(self) -> Relation:
        """Make the table, and fill in the parameters that wait for it."""
        space, fields = self.space, sorted(self.fields)
        ids = space.terms.ids(constant for _, constant, _ in self._awaited)
        compared = union_all([*self._compared, f"SELECT unnest({ids}::BIGINT[])"])
        table = space.db.create("details", details(space, compared, fields))
        if ids:
            wanted = f"id IN {id_list(ids)} AND kind <> 'text'"
            rows = space.db.rows(f"SELECT id, {listed(fields)} FROM {table} WHERE {wanted}")
            found = {id: dict(zip(fields, row, strict=True)) for id, *row in rows}
            for id, (place, _, field) in zip(ids, self._awaited, strict=True):
                self._parameters[place] = found.get(id, {}).get(field)
        return table


@dataclass(frozen=True)
class Value:
    """A column of ids in the matches of a block."""

    block: "Block"
    sql: str
    origins: tuple[str, ...]
    """Selects of all the ids that it can hold."""
    variable: Variable | None = None

    def detail(self, field: str) -> str:
        """SQL for a column of `values.details`."""
        self.block.compilation.fields.add(field)
        return f"{self.block.details(self)}.{field}"


@dataclass(eq=False)
class Member:
    """A class in FROM. It joins the block's matches when it is first used."""

    block: "Block"
    alias: str
    kind: Term
    used_as: Value | None = None

    @property
    def value(self) -> Value:
        if not self.used_as:
            [self.used_as] = self.block.join(self.block.knowledge.members(self.kind), [None])
        return self.used_as


@dataclass(frozen=True)
class Use:
    """One value of a member's property, with the span on which it holds."""

    member: Member
    property: Term
    period: Period | None
    value: Value
    begins: Value
    ends: Value
    is_shared: bool
    """Whether other conditions on the same property and period speak of this same value."""
    is_selected: bool = False


class Block:
    def __init__(self, compilation: Compilation, parent: "Block | None" = None):
        self.compilation, self.parent = compilation, parent
        self.knowledge, self.names = compilation.knowledge, compilation.names
        self.members: dict[str, Member] = {}
        self.uses: list[Use] = []
        self.conditions: list[str] = []
        self._alias = compilation.alias()
        self._patterns: list[Pattern] = []
        self._scans: list[Scan] = []
        self._lookups: dict[tuple[str, str, str], str] = {}

    def inner(self) -> "Block":
        return Block(self.compilation, self)

    def outwards(self) -> Iterator["Block"]:
        block: Block | None = self
        while block:
            yield block
            block = block.parent

    def declare(self, sources: Iterable[Source]) -> None:
        for source in sources:
            kind, token = self.names.the_class(source.name), source.alias or source.name
            alias = local_name(kind) if is_qualified(token) else str(token)
            if alias in self.members:
                hint = f"give one of them another name, as in {source.name} AS Other"
                raise self.names.error(token, f"{alias} is in FROM twice", hint)
            self.members[alias] = Member(self, alias, kind)

    def join(self, table: Relation, known: Sequence[Value | None]) -> list[Value]:
        """Match a table's rows whose columns have the known values, and give all the columns."""
        pattern = tuple(
            value.variable
            if value and value.variable and value.block is self
            else Variable(f"{len(self._patterns)}_{index}")
            for index, value in enumerate(known)
        )
        self._patterns.append(pattern)
        self._scans.append(Scan(table, self.compilation.space.db.count(table)))
        names = variable_columns(Body(tuple(self._patterns)))
        values = [
            Value(self, f"{self._alias}.{names[each]}", (f"SELECT c{index} FROM {table}",), each)
            for index, each in enumerate(pattern)
        ]
        self.conditions += [
            f"{value.sql} = {outer.sql}"
            for value, outer in zip(values, known, strict=True)
            if outer and value.sql != outer.sql
        ]
        return values

    def optional(self, table: Relation, key: Value) -> Value:
        """The column c1 of a table's rows whose c0 is the key, or NULL if there are none."""
        alias = self._lookup(table, "c0", key)
        return Value(self, f"{alias}.c1", (f"SELECT c1 FROM {table}",))

    def details(self, value: Value) -> str:
        self.compilation.compare(value.origins)
        return self._lookup("details", "id", value)

    def select(self, columns: Sequence[str]) -> str:
        """A select from the matches. Call it last, since inner blocks add to outer ones."""
        source = "(SELECT 1)"
        if self._patterns:
            body, terms = Body(tuple(self._patterns)), self.compilation.space.terms
            source = f"({join_patterns(terms, body, self._scans, timed=False)})"
        joins = " ".join(
            f"LEFT JOIN {table} {alias} ON {alias}.{column} = {key}"
            for (table, column, key), alias in self._lookups.items()
        )
        unused = (member.kind for member in self.members.values() if not member.used_as)
        inhabited = [f"EXISTS (FROM {self.knowledge.members(kind)})" for kind in unused]
        where = all_of([*self.conditions, *inhabited])
        return f"SELECT {listed(columns)} FROM {source} {self._alias} {joins} WHERE {where}"

    def holds(self) -> str:
        """SQL that tests whether an inner block has a match. It is never NULL."""
        if self._patterns:
            return f"EXISTS ({self.select(['1'])})"
        return f"coalesce({all_of(self.conditions)}, FALSE)"

    def _lookup(self, table: str, column: str, key: Value) -> str:
        return self._lookups.setdefault((table, column, key.sql), self.compilation.alias())
