"""Looks into rdflib's parse trees and algebra."""

from collections.abc import Iterator
from typing import Any

from rdflib.plugins.sparql import operators
from rdflib.plugins.sparql.parserutils import CompValue
from rdflib.term import Variable


def parts(tree: Any) -> list[CompValue]:
    """Every node of a tree, outermost first."""
    return [node for node in walk(tree) if isinstance(node, CompValue)]


def walk(node: Any) -> Iterator[Any]:
    yield node
    if isinstance(node, CompValue):
        # The translated pattern of an EXISTS is an attribute, which hides the item.
        for key, value in node.items():
            yield from walk(vars(node).get(key, value) if key == "graph" else value)
    elif isinstance(node, list | tuple):
        for child in node:
            yield from walk(child)


def group_key(condition: Any) -> Variable | None:
    """The variable that a condition of GROUP BY keeps, as in `?x`, `(?x)` or `(… AS ?x)`."""
    if isinstance(condition, CompValue) and condition.name == "GroupAs":
        condition = condition.var or operators.simplify(condition.expr)
    return condition if isinstance(condition, Variable) else None


def bindable(part: Any) -> Iterator[Any]:
    """The variables that a part of the algebra may bind, among other things."""
    if not isinstance(part, CompValue) or part.name == "AggregateJoin":
        return
    if part.name == "Project":
        yield from part.PV
        return
    yield from (part.var, part.term, *(node for triple in part.triples or () for node in triple))
    yield from (name for row in part.res or () for name in row)
    for inner in (part.p, part.p1, None if part.name == "Minus" else part.p2):
        yield from bindable(inner)
