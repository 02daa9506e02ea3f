"""Blocking: a node needs no work of its own if a copy of a finished node can take its place.

The copy must have all of the node's label, and get along with the node's parent (Horrocks and
Sattler's optimised blocking). Pairwise blocking, which needs no finished node, bounds the depth.
"""

from collections import defaultdict
from collections.abc import Callable, Hashable

from palo_cli.dl.tableau.concepts import Concept, Form
from palo_cli.dl.tableau.expansion import Expansion
from palo_cli.dl.tableau.graph import Node

OrderType = Callable[[Node], Hashable]
"""How the values of a node are ordered. A blocker must have them in the same order."""


class Blockers:
    """Finished nodes, by the concepts that they had when they were added."""

    def __init__(self, graph: Expansion, order_type: OrderType = lambda _node: None):
        self._graph = graph
        self._order_type = order_type
        self._added: set[Node] = set()
        self._having: defaultdict[Concept, dict[int, Node]] = defaultdict(dict)

    def add(self, node: Node) -> None:
        if _is_blockable(self._graph, node):
            self._added.add(node)
            for concept in node.label:
                self._having[concept][node.number] = node

    def blocks(self, node: Node) -> bool:
        graph, label = self._graph, node.label.keys()
        if not self._added or not _is_blockable(graph, node):
            return False
        last, sizes = node.last_block or (node, ())
        if last in self._added and self._is_usable(last, node):
            if sizes == _sizes(last, node):
                return True
            if label <= last.label.keys() and _fits_parent(graph, last, node):
                graph.change(node, "last_block", (last, _sizes(last, node)))
                return True
        for other in min(map(self._having.__getitem__, label), key=len).values():
            is_like = label <= other.label.keys() and self._is_usable(other, node)
            if is_like and _fits_parent(graph, other, node):
                graph.change(node, "last_block", (other, _sizes(other, node)))
                return True
        return False

    def _is_usable(self, blocker: Node, node: Node) -> bool:
        return (
            blocker is not node
            and self._graph.has(blocker)
            and _is_blockable(self._graph, blocker)
            and self._order_type(blocker) == self._order_type(node)
        )


def _sizes(blocker: Node, node: Node) -> tuple[int, ...]:
    """Of all whose growth could end the block. Nothing shrinks without undoing the record too."""
    assert blocker.parent
    arcs = sum(map(len, node.out.values())) + sum(map(len, blocker.out.values()))
    return len(node.label), len(blocker.label), len(blocker.parent.label), arcs


def likeness(graph: Expansion, node: Node) -> Hashable:
    """The label, and the restrictions towards which the parent counts.

    That is all that pairwise blocking needs to know of the parent and the edge.
    """
    if not _is_blockable(graph, node):
        return node
    restrictions = (*node.demands, *node.limits)
    by_parent = (each for each in restrictions if _parent_counts(node, graph.forms[each]))
    return frozenset(node.label), frozenset(by_parent)


def unblocked_nodes(graph: Expansion, order_type: OrderType) -> list[Node]:
    """The nodes that are part of the model."""
    found: dict[Node, None] = {}
    blockers, seen = Blockers(graph, order_type), set[Hashable]()
    for node in graph.nodes:
        if not node.alive or not node.attached or node.is_data:
            continue
        if node.parent is None:
            found[node] = None
        elif node.parent in found and not blockers.blocks(node):
            key = (likeness(graph, node), order_type(node)) if node.is_started else node
            if key not in seen:
                seen.add(key)
                found[node] = None
                if node.is_finished:
                    blockers.add(node)
    return list(found)


def _is_blockable(graph: Expansion, node: Node) -> bool:
    """Below a shared root, a copy might have it both as its parent and through a nominal."""
    parent, shared = node.parent, graph.knowledge.concepts.shared
    return bool(parent and (parent.parent or parent.label.keys().isdisjoint(shared)))


def _fits_parent(graph: Expansion, blocker: Node, node: Node) -> bool:
    parent = node.parent
    assert parent
    upward = {role for role, arcs in node.out.items() if parent in arcs}
    for role in upward & blocker.universals.keys():
        if any(c not in parent.label for carried, _ in blocker.universals[role] for c in carried):
            return False
    for form in map(graph.forms.__getitem__, blocker.limits):
        if form.role in upward and form.filler ^ 1 not in parent.label:
            others = (
                each for each, _ in blocker.neighbours(form.role) if each is not blocker.parent
            )
            if sum(form.filler ^ 1 not in each.label for each in others) >= form.number:
                return False
    demands = map(graph.forms.__getitem__, blocker.demands)
    return all(_parent_counts(node, form) for form in demands if _parent_counts(blocker, form))


def _parent_counts(node: Node, restriction: Form) -> bool:
    parent = node.parent
    assert parent
    return parent in node.out.get(restriction.role, ()) and restriction.filler in parent.label
