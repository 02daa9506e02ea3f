"""The contexts that saturation works on, the edges between them, and their data values."""

from dataclasses import dataclass, field
from typing import NamedTuple

from palo_cli.dl.tableau.concepts import AND, NOT_ATOM, ONLY, OR, Concept
from palo_cli.dl.tableau.domains import Domain
from palo_cli.dl.tableau.knowledge import Knowledge
from palo_cli.dl.tableau.links import Link
from palo_cli.dl.tableau.roles import Role

Core = frozenset[Concept]


@dataclass(slots=True, eq=False)
class Edge:
    link: Link
    core: Core
    count: int
    target: "Context | None" = None
    givers: int = -1
    """How many `only`s have given to the core, or -1 if the edge has changed since."""
    seen: int = -1
    """The version of the target that was last looked at."""


class Sole(NamedTuple):
    """A successor that is the only such neighbour. A predecessor that counts too must be it."""

    role: Role
    filler: Concept
    roles: frozenset[Role]
    core: Core


@dataclass(slots=True, eq=False)
class Context:
    core: Core
    label: set[Concept]
    news: set[Concept]
    is_data: bool
    is_empty: bool = False
    is_queued: bool = True
    version: int = 0
    edges: list[Edge] = field(default_factory=list)
    limits: list[Concept] = field(default_factory=list)
    clauses: list[Concept] = field(default_factory=list)
    soles: list[Sole] = field(default_factory=list)
    sources: "dict[Context, None]" = field(default_factory=dict)
    gifts: dict[int, tuple[int, list[Concept]]] = field(default_factory=dict)
    """By the `id` of a link: the size of the label, and what that label gives back along it."""
    is_individual: bool = False
    """If so, its label is that of a named individual in a known model, and never changes."""

    def start_from(self, finished: "Context") -> None:
        """Takes over the work on a superclass that has no limit and no clause."""
        self.label |= finished.label
        self.news -= finished.label
        self.edges = [
            Edge(each.link, each.core, each.count, each.target, each.givers, each.seen)
            for each in finished.edges
        ]


class ContextValues:
    """What is known of the values that data contexts stand for."""

    def __init__(self, knowledge: Knowledge):
        self._knowledge, self._forms = knowledge, knowledge.concepts.forms
        self._surely: dict[tuple[Context, Concept], bool] = {}

    def of(self, value: Context, *more: Concept) -> Domain:
        tests = (each for each in (*value.label, *more) if self._forms[each].kind <= NOT_ATOM)
        return self._knowledge.values_passing(frozenset(tests))

    def is_surely(self, value: Context, data_range: Concept) -> bool:
        """Whether the value is plainly in the range."""
        if (value, data_range) not in self._surely:
            form = self._forms[data_range]
            if form.kind in (AND, OR):
                parts = (self.is_surely(value, member) for member in form.members)
                holds = all(parts) if form.kind == AND else any(parts)
            else:
                holds = data_range in value.label or self.of(value, data_range ^ 1).few(0) == []
            self._surely[value, data_range] = holds
        return self._surely[value, data_range]

    def under(self, context: Context, concept: Concept) -> list[Context] | None:
        """The values that an `only` on a data property speaks of. None for any other concept."""
        form = self._forms[concept]
        if form.kind != ONLY or form.role not in self._knowledge.roles.data:
            return None
        return [e.target for e in context.edges if e.target and form.role in e.link.roles]

    def rules_out(self, context: Context, concept: Concept) -> bool:
        outside = self._forms[concept].filler ^ 1
        return any(self.is_surely(value, outside) for value in self.under(context, concept) or ())
