"""Reachability and paths in directed graphs, without recursion."""

from collections import deque
from collections.abc import Hashable, Iterable, Mapping
from typing import TypeVar

Node = TypeVar("Node", bound=Hashable)
End = TypeVar("End")
Edges = Mapping[Node, Iterable[Node]]


def edges_of(pairs: Iterable[tuple[Node, End]]) -> dict[Node, list[End]]:
    edges: dict[Node, list[End]] = {}
    for start, end in pairs:
        edges.setdefault(start, []).append(end)
    return edges


def inverted(edges: Edges[Node]) -> dict[Node, list[Node]]:
    return edges_of((end, start) for start, ends in edges.items() for end in ends)


def reachable(edges: Edges[Node], starts: Iterable[Node]) -> set[Node]:
    """The starts, and whatever a path leads to from them."""
    seen = set(starts)
    waiting = list(seen)
    while waiting:
        for node in edges.get(waiting.pop(), ()):
            if node not in seen:
                seen.add(node)
                waiting.append(node)
    return seen


def shortest_path(edges: Edges[Node], start: Node, goal: Node) -> list[Node]:
    """The nodes of a path of at least one edge, both ends included; none if there is no path."""
    before: dict[Node, Node] = {}
    waiting = deque([start])
    while waiting and goal not in before:
        current = waiting.popleft()
        for node in edges.get(current, ()):
            if node not in before:
                before[node] = current
                waiting.append(node)
    if goal not in before:
        return []
    path = [goal, before[goal]]
    while path[-1] != start:
        path.append(before[path[-1]])
    return path[::-1]
