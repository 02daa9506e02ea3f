"""Reachability, paths and components in directed graphs, without recursion."""

from collections import defaultdict, deque
from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping
from functools import reduce
from operator import or_
from typing import Any, TypeVar

Node = TypeVar("Node", bound=Hashable)
End = TypeVar("End")
Marks = TypeVar("Marks", bound=int | frozenset[Any])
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


def gathered(edges: Edges[Node], own: Mapping[Node, Marks]) -> dict[Node, Marks]:
    """For each node that leads to some of `own`, the union of their sets or bits, in one pass."""
    found: dict[Node, Marks] = {}
    leading = reachable(inverted(edges), own)
    for group in strong_components(leading, lambda n: leading.intersection(edges.get(n, ()))):
        parts = [own[node] for node in group if node in own]
        parts += [found[end] for node in group for end in edges.get(node, ()) if end in found]
        found |= dict.fromkeys(group, reduce(or_, parts))
    return found


def newly_reached(edges: Edges[Node], start: Node, seen: set[Node]) -> list[Node]:
    """`start` and what it leads to, except through `seen`, to which they are added."""
    found, waiting = [], [start]
    while waiting:
        if (node := waiting.pop()) not in seen:
            seen.add(node)
            found.append(node)
            waiting += edges.get(node, ())
    return found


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


def connected_components(pairs: Iterable[tuple[Node, Node]]) -> list[list[Node]]:
    """The groups of nodes that pairs link, in either direction."""
    neighbours: defaultdict[Node, list[Node]] = defaultdict(list)
    for one, other in pairs:
        neighbours[one].append(other)
        neighbours[other].append(one)
    components = []
    seen = set()
    for start in neighbours:
        if start not in seen:
            seen.add(start)
            component = [start]
            for node in component:
                unseen = set(neighbours[node]) - seen
                seen |= unseen
                component += unseen
            components.append(component)
    return components


def strong_components(
    roots: Iterable[Node], successors: Callable[[Node], Iterable[Node]]
) -> Iterator[list[Node]]:
    """By Tarjan's algorithm. Each component comes after all those that it reaches."""
    lowest: dict[Node, int] = {}
    finished: set[Node] = set()
    unassigned: list[Node] = []
    path: list[tuple[Node, int, Iterator[Node]]] = []

    def enter(node: Node) -> None:
        lowest[node] = len(unassigned)
        path.append((node, len(unassigned), iter(successors(node))))
        unassigned.append(node)

    for root in roots:
        if root not in lowest:
            enter(root)
        while path:
            node, place, onward = path[-1]
            for other in onward:
                if other not in lowest:
                    enter(other)
                    break
                if other not in finished:
                    lowest[node] = min(lowest[node], lowest[other])
            else:
                path.pop()
                if lowest[node] == place:
                    finished.update(unassigned[place:])
                    yield unassigned[place:]
                    del unassigned[place:]
                else:
                    lowest[path[-1][0]] = min(lowest[path[-1][0]], lowest[node])
