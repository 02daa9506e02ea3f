"""The completion graph, with a trail by which every change is undone.

Each fact carries a `Why`: a bit for each assumption and decision that it rests on.
"""

from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING, Any, NamedTuple, TypeVar

from palo_cli.dl.requests import OutOfTime
from palo_cli.dl.tableau.concepts import TOP, Concept
from palo_cli.dl.tableau.roles import Role

if TYPE_CHECKING:
    from palo_cli.dl.tableau.models import Model

Why = int
Item = TypeVar("Item")

MOST_NODES = 1_000_000


class Clash(Exception):
    def __init__(self, why: Why):
        self.why = why


class TooLarge(OutOfTime):
    """Memory would run out before the time does."""


class Node:
    """An individual or a value. A root has no parent, and is never blocked or pruned."""

    __slots__ = (
        *("number", "parent", "is_data", "alive", "attached", "is_started"),
        *("merged", "model", "slot", "last_block"),
        *("label", "out", "groups", "children", "generated"),
        *("universals", "limits", "clauses", "demands", "next_clause", "next_demand"),
    )

    def __init__(self, number: int, parent: "Node | None", is_data: bool, why: Why):
        self.number = number
        self.parent = parent
        self.is_data = is_data
        self.alive = True
        self.attached = is_data
        """If not, the node only collects its label, and a search of its own expands that."""
        self.is_started = False
        """If not, nothing is decided about the node, since it may be blocked as it is."""
        self.merged: tuple[Node, Why] | None = None
        self.model: Model | None = None
        self.slot = -1
        self.last_block: tuple[Node, tuple[int, ...]] | None = None
        """The node that was last found to block it, and how large the two were then."""
        self.label: dict[Concept, Why] = {TOP: why}
        self.out: dict[Role, dict[Node, Why]] = {}
        self.groups: dict[int, Why] = {}
        """Nodes with a group in common are different."""
        self.children: list[Node] = []
        self.generated: dict[Concept, None] = {}
        self.universals: dict[Role, list[tuple[list[Concept], Why]]] = {}
        """What the neighbours by each role are given."""
        self.limits: list[Concept] = []
        self.clauses: list[Concept] = []
        self.demands: list[Concept] = []
        self.next_clause = 0
        self.next_demand = 0

    @property
    def is_finished(self) -> bool:
        return self.is_started and self.next_demand == len(self.demands)

    def neighbours(self, role: Role) -> list[tuple["Node", Why]]:
        arcs = self.out.get(role)
        return [arc for arc in arcs.items() if arc[0].alive] if arcs else []

    def differs(self, other: "Node") -> Why | None:
        for group, why in self.groups.items():
            if group in other.groups:
                return why | other.groups[group]
        return None

    def is_foreign(self, neighbour: "Node") -> bool:
        """Whether this is a root that the neighbour reached by a nominal, from another tree."""
        return self.parent is None and neighbour.parent not in (None, self)


class Mark(NamedTuple):
    trail: int
    agenda: int
    head: int


class Graph:
    def __init__(self) -> None:
        self.nodes: list[Node] = []
        self.fresh: list[tuple[Node, Concept]] = []
        """The concepts whose deterministic consequences are still to be drawn."""
        self.agenda: list[Node] = []
        """From `head` on, the nodes that may have a choice to make or a successor to get."""
        self.head = 0
        self.reordered: list[Node] = []
        """A log of the nodes where the order of values may have got a new constraint."""
        self.trail: list[Callable[[], object]] = []
        self._groups = 0

    def has(self, node: Node) -> bool:
        """False for a node that was pruned, or undone."""
        return node.alive and node.number < len(self.nodes) and self.nodes[node.number] is node

    def mark(self) -> Mark:
        return Mark(len(self.trail), len(self.agenda), self.head)

    def undo(self, mark: Mark) -> None:
        trail = self.trail
        for undo in reversed(trail[mark.trail :]):
            undo()
        del trail[mark.trail :], self.agenda[mark.agenda :]
        self.head = mark.head
        self.fresh.clear()

    def push(self, items: list[Item], item: Item) -> None:
        items.append(item)
        self.trail.append(items.pop)

    def put(self, table: dict[Any, Item], new_key: object, item: Item) -> None:
        table[new_key] = item
        self.trail.append(table.popitem)

    def change(self, node: Node, name: str, value: object) -> None:
        self.trail.append(partial(setattr, node, name, getattr(node, name)))
        setattr(node, name, value)

    def new_node(self, parent: Node | None, why: Why, *, is_data: bool = False) -> Node:
        if len(self.nodes) == MOST_NODES:
            raise TooLarge(f"a model would need more than {MOST_NODES:,} nodes")
        node = Node(len(self.nodes), parent, is_data, why)
        self.push(self.nodes, node)
        if parent:
            self.push(parent.children, node)
        return node

    def add(self, node: Node, concept: Concept, why: Why) -> None:
        label = node.label
        if concept in label:
            return
        if concept ^ 1 in label:
            raise Clash(why | label[concept ^ 1])
        label[concept] = why
        self.trail.append(label.popitem)
        if node.attached:
            self.fresh.append((node, concept))
        elif node.parent:
            self.wake(node.parent)

    def wake(self, node: Node) -> None:
        agenda = self.agenda
        if not (self.head <= node.slot < len(agenda) and agenda[node.slot] is node):
            node.slot = len(agenda)
            agenda.append(node)

    def separate(self, nodes: list[Node], why: Why) -> None:
        self._groups += 1
        for node in nodes:
            self.join(node, self._groups, why)

    def join(self, node: Node, group: int, why: Why) -> None:
        if group in node.groups:
            raise Clash(why | node.groups[group])
        self.put(node.groups, group, why)
        if node.is_data:
            self.push(self.reordered, node)
            self.wake(node)

    def prune(self, top: Node) -> None:
        pending = [top]
        while pending:
            node = pending.pop()
            self.change(node, "alive", False)
            pending += [child for child in node.children if child.alive and child.parent is node]


def survivor(node: Node) -> tuple[Node, Why]:
    """The node that a root has been merged into, or the root itself."""
    why = 0
    while node.merged:
        node, step = node.merged
        why |= step
    return node, why
