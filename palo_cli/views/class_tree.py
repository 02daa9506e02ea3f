"""Lays a class hierarchy out as a tree, though it may have several parents and cycles."""

from collections import defaultdict
from collections.abc import Callable, Collection, Iterable, Iterator
from dataclasses import dataclass

from palo_cli.model.graphs import connected_components, newly_reached
from palo_cli.model.terms import Term

Links = Iterable[tuple[Term, Term]]

DEEPEST_INDENT = 40
"""A class further down is indented no more, and is drawn with the number of its level."""
_MOST_REPEATED_NAMES = 10


@dataclass(frozen=True)
class Branch:
    names: tuple[Term, ...]
    """A class and the classes that are stated to be equivalent to it."""
    depth: int
    is_last: bool
    is_repeat: bool
    """The class was drawn earlier, under another parent, with everything below it."""
    cut: int
    """How many subclasses the depth limit hides."""


class ClassTree:
    def __init__(
        self,
        classes: Collection[Term],
        subclasses: Links,
        equivalents: Links,
        sort_key: Callable[[Term], str],
    ):
        self._sort_key = sort_key
        self._groups = _groups(classes, equivalents, sort_key)
        self._children: defaultdict[Term, set[Term]] = defaultdict(set)
        for child, parent in subclasses:
            if self._head(child) != self._head(parent):
                self._children[self._head(parent)].add(self._head(child))

    def branches(self, root: Term | None = None, depth: int | None = None) -> Iterator[Branch]:
        """The tree from top to bottom: all of it, or the part under `root`."""
        drawn: set[Term] = set()
        for top in [self._head(root)] if root else self._tops():
            pending = [(top, 0, True)]
            while pending:
                head, level, is_last = pending.pop()
                is_repeat, is_cut = head in drawn, level == depth
                cut = len(self._children[head]) if is_cut and not is_repeat else 0
                names = self._groups[head]
                if is_repeat and len(names) > _MOST_REPEATED_NAMES:
                    names = names[:1]
                yield Branch(names, level, is_last, is_repeat, cut)
                if not is_repeat and not is_cut:
                    drawn.add(head)
                    children = self._sorted(self._children[head])
                    pending += [(each, level + 1, each == children[-1]) for each in children[::-1]]

    def _tops(self) -> Iterator[Term]:
        """The classes without a parent, and then one of each cycle that those do not lead to."""
        heads = self._sorted({group[0] for group in self._groups.values()})
        has_parent = set().union(*self._children.values())
        reached: set[Term] = set()
        for head in sorted(heads, key=lambda head: (head in has_parent, not self._children[head])):
            if newly_reached(self._children, head, reached):
                yield head

    def _head(self, term: Term) -> Term:
        return self._groups[term][0]

    def _sorted(self, terms: Iterable[Term]) -> list[Term]:
        return sorted(terms, key=self._sort_key)


def _groups(
    classes: Collection[Term], equivalents: Links, sort_key: Callable[[Term], str]
) -> dict[Term, tuple[Term, ...]]:
    groups: dict[Term, tuple[Term, ...]] = {term: (term,) for term in classes}
    for members in connected_components(equivalents):
        groups |= dict.fromkeys(members, tuple(sorted(members, key=sort_key)))
    return groups
