"""The search for a minimal set of axioms, with any reasoner."""

from bisect import bisect_left
from collections.abc import Callable, Hashable, Sequence, Set
from typing import TypeVar

from palo_cli.model.graphs import Edges, reachable, strong_components

Item = TypeVar("Item", bound=Hashable)
_LONG = 8
"""Fewer items than this are found as quickly by halving alone."""


def minimal_subset(
    items: Sequence[Item],
    suffices: Callable[[list[Item]], bool],
    reliance: Callable[[list[Item], Set[Item]], Edges[Item]] | None = None,
) -> list[Item]:
    """A subset that suffices and has nothing to spare, preferring early items (QuickXplain).

    All the items together must suffice, and so must every superset of a set that does.
    `reliance` saves questions and changes no result. Given items that suffice, and some that they
    cannot spare, it maps an item to those without which it is of no use.
    """
    certain: set[Item] = set()
    found, next_look = 0, _LONG

    def needed(kept: list[Item], grown: bool, candidates: list[Item]) -> list[Item]:
        nonlocal found, next_look
        if certain.issuperset(candidates):
            return candidates
        if grown and certain.isdisjoint(candidates) and suffices(kept):
            return []
        if len(candidates) == 1:
            certain.update(candidates)
            found += 1
            if reliance and found == next_look:
                next_look *= 2
                left = kept + candidates
                _follow_chains(left, suffices, reliance(left, certain), certain, found)
            return candidates
        early, late = candidates[: len(candidates) // 2], candidates[len(candidates) // 2 :]
        of_late = needed(kept + early, True, late)
        return needed(kept + of_late, bool(of_late), early) + of_late

    return needed([], True, list(items))


def _follow_chains(
    items: list[Item],
    suffices: Callable[[list[Item]], bool],
    relies_on: Edges[Item],
    certain: set[Item],
    most_chains: int,
) -> None:
    """Adds to `certain`. What a needed item relies on is needed, so a chain can be bisected."""

    def is_needed(group: list[Item]) -> bool:
        return not suffices([each for each in items if each != group[0]])

    certain |= reachable(relies_on, certain)
    settled = set(certain)
    for _ in range(most_chains):
        chain = _longest_chain(relies_on, settled)
        if sum(map(len, chain)) < _LONG:
            return
        if is_needed(chain[0]):
            certain |= reachable(relies_on, chain[0])
        elif is_needed(chain[-1]):
            certain |= reachable(relies_on, chain[bisect_left(chain, True, key=is_needed)])
        settled.update(certain, *chain)


def _longest_chain(relies_on: Edges[Item], without: Set[Item]) -> list[list[Item]]:
    """Groups of items that rely on each other. Each group relies on the next."""

    def onward(item: Item) -> list[Item]:
        return [each for each in relies_on.get(item, ()) if each not in without]

    length: dict[Item, int] = {}
    steps: dict[Item, tuple[list[Item], Item | None]] = {}
    for group in strong_components([each for each in relies_on if each not in without], onward):
        later = (each for item in group for each in onward(item) if each in length)
        following = max(later, key=length.__getitem__, default=None)
        length |= dict.fromkeys(group, len(group) + (0 if following is None else length[following]))
        steps |= dict.fromkeys(group, (group, following))
    chain, at = [], max(length, key=length.__getitem__, default=None)
    while at is not None:
        group, at = steps[at]
        chain.append(group)
    return chain
