"""The steps of evaluation that palo takes over from rdflib.

Triple patterns go to the engine. rdflib's joins take quadratic time, drop repeated rows and
have no fixed order; its sorting and grouping stop at the first value they cannot take.
"""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from functools import partial
from typing import Any

from rdflib.paths import Path
from rdflib.plugins.sparql import CUSTOM_EVALS
from rdflib.plugins.sparql.evaluate import evalBGP, evalPart
from rdflib.plugins.sparql.evalutils import _eval
from rdflib.plugins.sparql.parserutils import CompValue
from rdflib.plugins.sparql.sparql import Bindings, FrozenBindings, QueryContext
from rdflib.term import Identifier, Literal, Variable

from palo_cli.languages.sparql.expressions import holds
from palo_cli.languages.sparql.graph import EngineGraph
from palo_cli.languages.sparql.matching import Solution, SolutionIndex, unknowns
from palo_cli.languages.sparql.shortcuts import plain_counts
from palo_cli.languages.sparql.values import match_key, sort_key, total

Rows = Iterable[FrozenBindings]


def solutions(graph: EngineGraph, prologue: Any, part: CompValue) -> Rows:
    context = QueryContext(graph, initBindings={})
    context.prologue = prologue
    return _rows(context, part)


def _rows(context: QueryContext, part: CompValue) -> Rows:
    return evalPart(context, part)  # type: ignore[no-any-return]


def _bound(context: QueryContext) -> dict[Any, Any]:
    return dict(context.bindings.items())


def _basic(context: Any, part: CompValue) -> Rows:
    given = _bound(context)
    if any(isinstance(predicate, Path) for _, predicate, _ in part.triples):
        return evalBGP(context, _connected_order(part.triples, set(given)))
    found = context.graph.solutions(tuple(part.triples), given)
    return (FrozenBindings(context, {**solution, **given}) for solution in found)


def _connected_order(triples: list[Any], known: set[Any]) -> list[Any]:
    """Always go on with the pattern that has the fewest open ends, and at best a known variable."""
    waiting, ordered = list(triples), []

    def openness(triple: Any) -> tuple[bool, int]:
        ends = unknowns(((triple[0], triple[2]),))
        return bool(known) and known.isdisjoint(ends), len(set(ends) - known)

    while waiting:
        ordered.append(waiting.pop(min(range(len(waiting)), key=lambda i: openness(waiting[i]))))
        known.update(unknowns((ordered[-1],)))
    return ordered


def _partners(context: QueryContext, part: CompValue) -> Callable[[FrozenBindings], Rows]:
    """How to extend a row by the solutions of a part. Only patterns may see the row's values."""
    if part.name == "BGP":
        return lambda row: _basic(context.thaw(row), part)
    index = SolutionIndex(_rows(context, part))
    return lambda row: (FrozenBindings(context, {**x, **row}) for x in index.compatible(row))


def _join(context: QueryContext, part: CompValue) -> Rows:
    first, second = part.p1, part.p2
    if first.name == "BGP" and second.name == "ToMultiSet":
        first, second = second, first
    partners = _partners(context, second)
    return (joined for row in _rows(context, first) for joined in partners(row))


def _optional(context: QueryContext, part: CompValue) -> Rows:
    partners = _partners(context, part.p2)
    for row in _rows(context, part.p1):
        yield from [joined for joined in partners(row) if holds(part.expr, joined)] or [row]


def _filter(context: QueryContext, part: CompValue) -> Rows:
    return (row for row in _rows(context, part.p) if holds(part.expr, row))


def _distinct(context: QueryContext, part: CompValue) -> Rows:
    seen = set()
    for row in _rows(context, part.p):
        key = frozenset((name, match_key(node)) for name, node in row.items())
        if key not in seen:
            seen.add(key)
            yield row


def _minus(context: QueryContext, part: CompValue) -> Rows:
    index = SolutionIndex(_rows(context, part.p2))
    return (row for row in _rows(context, part.p1) if not index.compatible(row, overlapping=True))


def _nested(context: QueryContext, part: CompValue) -> Rows:
    """VALUES, or a subquery, whose variables are its own."""
    if isinstance(part.p, list):  # VALUES without rows
        return []
    if part.p.name == "values":
        raise NotImplementedError
    given = _bound(context)
    inside = context.clone()
    inside.bindings = Bindings()
    found = SolutionIndex(_rows(inside, part.p)).compatible(given)
    return (FrozenBindings(context, {**solution, **given}) for solution in found)


def _in_graph(context: Any, part: CompValue) -> Rows:
    wanted = context[part.term]
    for name in context.graph.visible:
        if wanted is None or wanted == name:
            for row in _rows(context.pushGraph(context.graph.named(name)), part.p):
                if wanted is not None:
                    yield FrozenBindings(context, row)
                elif row.get(part.term, name) == name:
                    yield FrozenBindings(context, {**row, part.term: name})


def _value(expression: Any, row: FrozenBindings) -> Identifier | None:
    value = _eval(expression, row, False)
    return value if isinstance(value, Identifier) else None


def _order(context: Any, part: CompValue) -> Rows:
    rows, units = list(_rows(context, part.p)), context.graph.matcher.space.units
    for condition in reversed(part.expr):
        key = partial(
            lambda expression, row: sort_key(_value(expression, row), units), condition.expr
        )
        rows.sort(key=key, reverse=condition.order == "DESC")
    return rows


def _group(context: Any, part: CompValue) -> Rows:
    is_outermost = context.graph.name is None and not _bound(context)
    counts = plain_counts(context.graph.matcher, part) if is_outermost else None
    results = _results_by_group(context, part) if counts is None else counts
    return (FrozenBindings(context, row) for row in results)


def _results_by_group(context: QueryContext, part: CompValue) -> Iterator[Solution]:
    keys = part.p.expr or []
    groups: defaultdict[tuple[Any, ...], list[FrozenBindings]] = defaultdict(list)
    if not keys:
        groups[()] = []
    for row in _rows(context, part.p):
        groups[tuple(match_key(_value(key, row)) for key in keys)].append(row)
    for rows in groups.values():
        results = {key: _value(key, rows[0]) for key in keys if isinstance(key, Variable)}
        results |= {call.res: _aggregate(context, call, rows) for call in part.A}
        yield {name: node for name, node in results.items() if node is not None}


def _aggregate(context: Any, call: CompValue, rows: list[FrozenBindings]) -> Identifier | None:
    if call.vars == "*":
        named = (frozenset(x for x in row.items() if isinstance(x[0], Variable)) for row in rows)
        return Literal(len(set(named) if call.distinct else rows))
    values = [value for row in rows if (value := _value(call.vars, row)) is not None]
    units = context.graph.matcher.space.units
    if call.name in ("Aggregate_Min", "Aggregate_Max"):
        extreme = min if call.name == "Aggregate_Min" else max
        return extreme(values, key=lambda value: sort_key(value, units), default=None)
    values = list({match_key(x): x for x in values}.values()) if call.distinct else values
    if call.name in ("Aggregate_Sum", "Aggregate_Avg"):
        return total(values, units, mean=call.name == "Aggregate_Avg")
    if call.name == "Aggregate_GroupConcat":
        return Literal((" " if call.separator is None else str(call.separator)).join(values))
    return Literal(len(values)) if call.name == "Aggregate_Count" else next(iter(values), None)


_STEPS: dict[str, Callable[[Any, CompValue], Rows]] = {
    "BGP": _basic,
    "Join": _join,
    "LeftJoin": _optional,
    "Filter": _filter,
    "Distinct": _distinct,
    "Minus": _minus,
    "ToMultiSet": _nested,
    "Graph": _in_graph,
    "OrderBy": _order,
    "AggregateJoin": _group,
}


def _step(context: QueryContext, part: CompValue) -> Rows:
    """rdflib offers every step of every query to this, and does those that it declines."""
    if not isinstance(context.graph, EngineGraph) or part.name not in _STEPS:
        raise NotImplementedError
    return _STEPS[part.name](context, part)


CUSTOM_EVALS["palo"] = _step
