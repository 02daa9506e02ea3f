"""Blocking: a node needs no successors of its own if an earlier node is just like it."""

from collections.abc import Callable, Hashable

from palo_cli.reasoning.tableau.expansion import Expansion
from palo_cli.reasoning.tableau.graph import Node


def likeness(graph: Expansion, node: Node) -> Hashable:
    """The label, and the restrictions towards which the parent counts.

    That is all that pairwise blocking needs to know of the parent and the edge.
    """
    parent = node.parent
    assert parent
    if parent.parent is None and graph.knowledge.concepts.nominals:
        # A copy might have this root both as its parent and through a nominal.
        return node
    by_parent = [
        concept
        for concept in (*node.demands, *node.limits)
        if parent in node.out.get(graph.forms[concept].role, ())
        and graph.forms[concept].filler in parent.label
    ]
    return frozenset(node.label), frozenset(by_parent)


def unblocked_nodes(graph: Expansion, order_type: Callable[[Node], Hashable]) -> list[Node]:
    """The nodes that are part of the model. A blocker also has its values in the same order."""
    found: dict[Node, None] = {}
    seen: set[Hashable] = set()
    for node in graph.nodes:
        if not node.alive or not node.attached or node.is_data:
            continue
        if node.parent is None:
            found[node] = None
        elif node.parent in found:
            key = likeness(graph, node), order_type(node)
            if key not in seen:
                seen.add(key)
                found[node] = None
    return list(found)
