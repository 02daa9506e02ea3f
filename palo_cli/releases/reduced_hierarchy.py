"""The direct links among some terms of a hierarchy, found without listing all their ancestors."""

from collections.abc import Collection, Iterable, Mapping, Sequence

from palo_cli.model.graphs import strong_components
from palo_cli.model.terms import Term


class ReducedHierarchy:
    """The terms of a cycle are equivalent, and form one group."""

    def __init__(self, links: Mapping[Term, Iterable[Term]], kept: Collection[Term]):
        self._group_of: dict[Term, int] = {}
        self._kept: list[list[Term]] = []
        self._nearest: list[Sequence[int]] = []
        for number, members in enumerate(strong_components(kept, lambda n: links.get(n, ()))):
            self._group_of |= dict.fromkeys(members, number)
            self._kept.append([name for name in members if name in kept])
            parents = {self._group_of[up] for name in members for up in links.get(name, ())}
            ways = [[up] if self._kept[up] else self._nearest[up] for up in parents - {number}]
            self._nearest.append(ways[0] if len(ways) == 1 else self._lowest(set().union(*ways)))

    def equivalents(self, name: Term) -> Sequence[Term]:
        """The kept terms of its group, with itself."""
        return self._kept[self._group_of[name]]

    def parents(self, name: Term) -> set[Term]:
        """The kept terms strictly above it that have no other kept term in between."""
        return {each for up in self._nearest[self._group_of[name]] for each in self._kept[up]}

    def _lowest(self, groups: set[int]) -> list[int]:
        """A group has a greater number than all above it, so the search can end early."""
        highest, waiting, above = min(groups, default=0), list(groups), set[int]()
        while waiting:
            for up in self._nearest[waiting.pop()]:
                if up >= highest and up not in above:
                    above.add(up)
                    waiting.append(up)
        return list(groups - above)
