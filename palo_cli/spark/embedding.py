"""Finds the expressions that Spark would not evaluate as DuckDB does.

Joins, groups, windows and the logic on ids mean the same in both. Functions on text, floats and
dates do not, so an expression that has one becomes a call of DuckDB on the executors.
"""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass

from sqlglot import exp

from palo_cli.engine.sql import listed

_CONNECTIVES = (exp.And, exp.Or, exp.Not, exp.Paren)
_ALIKE = (
    *_CONNECTIVES,
    *(exp.Identifier, exp.Literal, exp.Boolean, exp.Null, exp.DataType, exp.Star),
    *(exp.EQ, exp.NEQ, exp.LT, exp.LTE, exp.GT, exp.GTE, exp.NullSafeEQ, exp.NullSafeNEQ),
    *(exp.In, exp.Between, exp.Is, exp.Add, exp.Sub, exp.Mul, exp.Neg, exp.BitwiseAnd),
    *(exp.Case, exp.If, exp.Coalesce, exp.Nullif, exp.Greatest, exp.Least),
    *(exp.DPipe, exp.StartsWith, exp.Explode, exp.Array, exp.Tuple, exp.Struct),
)
_WIDENINGS = (exp.DataType.Type.BIGINT, exp.DataType.Type.INT128)
WIDEST_INTEGER = "DECIMAL(38, 0)"
_SPARK_TYPES = {"HUGEINT": WIDEST_INTEGER, "VARCHAR": "STRING", '"NULL"': "BIGINT"}


@dataclass(frozen=True)
class Embedded:
    """A select for `embedded.evaluate`, and Spark's name for the type of its result."""

    select: str
    gives: str


def foreign_expressions(tree: exp.Expr) -> Iterator[exp.Expr]:
    """The largest such expressions, each before those within its arguments."""
    pending = list(tree.iter_expressions())
    while pending:
        node = pending.pop()
        is_scalar = isinstance(node, exp.Condition) and not _is_argument(node)
        if is_scalar and not _is_split(node) and _is_foreign(node):
            yield node
            pending += arguments_of(node)
        else:
            pending += node.iter_expressions()


def arguments_of(node: exp.Expr) -> list[exp.Expr]:
    return list(filter(_is_argument, node.walk(prune=_is_argument)))


def embed(node: exp.Expr, types: Sequence[str], register: Callable[[Embedded], str]) -> None:
    """Put a call in the node's place. `types` are DuckDB's, for the node and its arguments."""
    gives, *taken = types
    places: dict[exp.Expr, int] = {}
    given, typed = [], ["1"]
    for argument, kind in zip(arguments_of(node), taken, strict=True):
        if argument not in places:
            typed.append(f"x{len(places)}::{kind} AS x{len(places)}")
            places[argument] = len(places)
            given.append(_without_overflow(argument.copy(), kind))
        argument.replace(exp.column(f"x{places[argument]}"))
    result = _SPARK_TYPES.get(gives, gives)
    select = f"SELECT ({node.sql('duckdb')})::{result} FROM (SELECT {listed(typed)} FROM batch)"
    name = register(Embedded(select, result))
    node.replace(exp.Anonymous(this=name, expressions=given or [exp.true()]))


def _is_split(node: exp.Expr) -> bool:
    """A join must keep its equality, or else Spark would try every pair of rows."""
    is_joining = isinstance(node, exp.EQ) and isinstance(
        node.find_ancestor(exp.Join, exp.Select), exp.Join
    )
    return is_joining or isinstance(node, _CONNECTIVES)


def _is_argument(node: exp.Expr) -> bool:
    """Whether Spark must work this out, as it reads a column, other rows or another table."""
    if isinstance(node, exp.Column):
        return not _is_bound(node)
    has_query = isinstance(node, exp.In) and "query" in node.args
    is_windowed = isinstance(node.parent, exp.Window) and node.arg_key == "this"
    reads_rows = isinstance(node, exp.AggFunc | exp.Window | exp.Filter | exp.Exists | exp.Query)
    return has_query or is_windowed or reads_rows


def _is_bound(column: exp.Column) -> bool:
    """Whether a name is the variable of a list comprehension."""
    scope = None if column.table else column.find_ancestor(exp.Comprehension)
    while scope and scope.expression.name != column.name:
        scope = scope.find_ancestor(exp.Comprehension)
    return scope is not None


def _is_foreign(node: exp.Expr) -> bool:
    return not all(_is_argument(each) or _is_alike(each) for each in node.walk(prune=_is_argument))


def _is_alike(node: exp.Expr) -> bool:
    if type(node) is exp.Cast:
        return isinstance(node.this, exp.Literal | exp.Null) or node.to.this in _WIDENINGS
    return isinstance(node, _ALIKE)


def _without_overflow(argument: exp.Expr, kind: str) -> exp.Expr:
    if isinstance(argument, exp.Sum) and kind == "HUGEINT":
        return exp.Sum(this=exp.cast(argument.this, WIDEST_INTEGER))
    return argument
