"""Values that the dictionary's columns lack, read by the code that SPARQL uses.

The dictionary has ordinary numbers and date-times ready, which keeps rules fast. Any other value,
such as a duration or a year before 1, is read once, into a table that is joined by id.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from weakref import WeakKeyDictionary

from palo_cli.engine.operators.operands import Operand
from palo_cli.engine.operators.xpath.values import Program, Value
from palo_cli.engine.sql import StoredTable, as_tuple, columns, listed, subquery
from palo_cli.engine.workspace import Workspace


@dataclass(frozen=True)
class Reading:
    name: str
    which: str
    """A condition on the columns of `literals`."""
    write: Callable[[Value], Sequence[str]]
    width: int = 1

    def of(self, operand: Operand) -> list[str] | None:
        """Columns of text, which are NULL for other literals. None if there are only others.

        The answer depends on the terms known so far, so add any new ones first.
        """
        if not (table := self._table(operand.scope.space)):
            return None
        return columns(self.width, operand.scope.lookup(table, operand.id))

    def _table(self, space: Workspace) -> StoredTable | None:
        progress = _PROGRESS.setdefault(space, {})
        seen, table = progress.get(self.name, (0, None))
        if seen != space.terms.size:
            # A later term has a greater id, but so has an earlier second spelling.
            new = f"SELECT id FROM literals WHERE id > {seen} AND ({self.which})"
            new = f"SELECT id FROM ({new}) ANTI JOIN {table} USING (id)" if table else new
            if space.db.has_rows(subquery(new)):
                table = table or self._declared(space)
                self._read(space, new, table)
            progress[self.name] = space.terms.size, table
        return table

    def _declared(self, space: Workspace) -> StoredTable:
        texts = (f"{name} VARCHAR" for name in columns(self.width))
        space.db.declare(table := StoredTable(f"read_{self.name}"), listed(["id BIGINT", *texts]))
        return table

    def _read(self, space: Workspace, ids: str, table: StoredTable) -> None:
        p = Program(space.units)
        results = [f"({sql})::VARCHAR" for sql in self.write(p.term("text"))]
        found = space.evaluated(
            subquery(f"SELECT id, text FROM terms SEMI JOIN ({ids}) USING (id)"),
            lambda rows: f"SELECT id, {as_tuple(results)} FROM {p.around(rows, results)}",
        )
        space.db.append(table, f"SELECT * FROM {found}")


_PROGRESS = WeakKeyDictionary[Workspace, dict[str, tuple[int, StoredTable | None]]]()
"""For each reading, the size of the dictionary when it was last brought up to date."""
