"""Classes of things that pairs link."""

from collections import defaultdict
from collections.abc import Iterable


def partition(pairs: Iterable[tuple[int, int]]) -> list[list[int]]:
    """The connected components of a graph."""
    neighbours: defaultdict[int, list[int]] = defaultdict(list)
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
