"""The results of queries: how they are combined, ordered and cut."""

from dataclasses import dataclass, replace

from palo_cli.engine.dictionary import Dictionary
from palo_cli.engine.operators.operands import Scope
from palo_cli.engine.plans import Variable
from palo_cli.engine.sql import Relation, all_of, columns, listed, subquery
from palo_cli.engine.workspace import Workspace
from palo_cli.languages.toql.values import order_keys


@dataclass(frozen=True)
class Result:
    sql: str
    """A select of ids c0, c1 and so on, in which NULL is no value."""
    names: tuple[str, ...]
    origins: tuple[tuple[str, ...], ...]
    """For each column, selects of all the ids that it can hold."""


def distinct(terms: Dictionary, result: Result) -> Result:
    return replace(result, sql=terms.distinct(columns(len(result.names)), subquery(result.sql)))


def combined(terms: Dictionary, left: Result, operator: str, right: Result) -> Result:
    if operator.startswith("UNION"):
        origins = tuple(a + b for a, b in zip(left.origins, right.origins, strict=True))
        both = Result(f"({left.sql}) UNION ALL ({right.sql})", left.names, origins)
        return both if operator == "UNION ALL" else distinct(terms, both)
    same = all_of(
        f"{terms.value_of(f'a.{name}')} IS NOT DISTINCT FROM {terms.value_of(f'b.{name}')}"
        for name in columns(len(left.names))
    )
    test = "NOT EXISTS" if operator == "MINUS" else "EXISTS"
    kept = f"FROM ({left.sql}) a WHERE {test} (FROM ({right.sql}) b WHERE {same})"
    return distinct(terms, replace(left, sql=kept))


def cut(space: Workspace, result: Result, limit: int | None, offset: int) -> Result:
    if limit is None and not offset:
        return result
    ordered = in_order(space, subquery(result.sql), len(result.names), "m.c{0}")
    return replace(
        result, sql=f"{ordered} LIMIT {'ALL' if limit is None else limit} OFFSET {offset}"
    )


def in_order(space: Workspace, table: Relation, width: int, selected: str = "t{0}.text") -> str:
    """A select in the order of the columns: by value, and otherwise by lexical form."""
    names = {Variable(name): name for name in columns(width)}
    scope = Scope(space, {}, names)
    order = listed(
        key
        for at, variable in enumerate(names)
        for key in (*order_keys(scope.operand(variable)), f"t{at}.text")
    )
    texts = " ".join(f"LEFT JOIN terms t{at} ON t{at}.id = m.c{at}" for at in range(width))
    outputs = listed(f"{selected.format(at)} AS c{at}" for at in range(width))
    return f"SELECT {outputs} FROM {table} m {texts} {scope.joins} ORDER BY {order}"
