"""Strongly connected components, by Tarjan's algorithm without recursion."""

from collections.abc import Callable, Hashable, Iterable, Iterator
from typing import TypeVar

Vertex = TypeVar("Vertex", bound=Hashable)


def strong_components(
    roots: Iterable[Vertex], successors: Callable[[Vertex], Iterable[Vertex]]
) -> Iterator[list[Vertex]]:
    """Each component comes after all those that it reaches."""
    lowest: dict[Vertex, int] = {}
    finished: set[Vertex] = set()
    unassigned: list[Vertex] = []
    path: list[tuple[Vertex, int, Iterator[Vertex]]] = []

    def enter(vertex: Vertex) -> None:
        lowest[vertex] = len(unassigned)
        path.append((vertex, len(unassigned), iter(successors(vertex))))
        unassigned.append(vertex)

    for root in roots:
        if root not in lowest:
            enter(root)
        while path:
            vertex, place, onward = path[-1]
            for other in onward:
                if other not in lowest:
                    enter(other)
                    break
                if other not in finished:
                    lowest[vertex] = min(lowest[vertex], lowest[other])
            else:
                path.pop()
                if lowest[vertex] == place:
                    finished.update(unassigned[place:])
                    yield unassigned[place:]
                    del unassigned[place:]
                else:
                    lowest[path[-1][0]] = min(lowest[path[-1][0]], lowest[vertex])
