"""Tells which saturated contexts unravel into a model, so that nothing more follows for them."""

from palo_cli.dl.tableau.concepts import NOT_ATOM, TOP, Concept, Form
from palo_cli.dl.tableau.contexts import Context, Edge
from palo_cli.dl.tableau.datatypes import Opaque
from palo_cli.dl.tableau.saturation import Saturation
from palo_cli.model.graphs import strong_components


class HornModels:
    def __init__(self, saturation: Saturation):
        self._saturation, self._knowledge = saturation, saturation.knowledge
        self._forms = self._knowledge.concepts.forms
        self._is_primitive = self._knowledge.terminology.is_primitive
        self._judged: dict[Context, bool] = {}
        self._not_primitive: dict[Concept, list[Concept]] = {}
        """The members of each clause that may hold without being in a label."""

    def is_model(self, root: Context) -> bool:
        """Whether nothing that takes a search is in a saturated context, or in one below it."""
        if self._saturation.is_plain:
            return True
        judged = self._judged

        def unjudged(context: Context) -> list[Context]:
            return [e.target for e in context.edges if e.target and e.target not in judged]

        for group in strong_components([root] * (root not in judged), unjudged):
            below = (edge.target for context in group for edge in context.edges if edge.target)
            holds = all(judged.get(each, True) for each in below)
            judged |= dict.fromkeys(group, holds and all(map(self._is_satisfied, group)))
        return judged[root]

    def _is_satisfied(self, context: Context) -> bool:
        self._knowledge.tick()
        if context.is_individual:
            return True
        if context.is_data and self._saturation.values.of(context).doubt:
            return False
        limits = map(self._forms.__getitem__, context.limits)
        return (
            self._saturation.beyond_trees.isdisjoint(context.label)
            and all(self._holds_one(context, each) for each in context.clauses)
            and all(self._most_counted(context, limit) <= limit.number for limit in limits)
            and all(self._is_sound(context, edge) for edge in context.edges)
        )

    def _holds_one(self, context: Context, clause: Concept) -> bool:
        if clause not in self._not_primitive:
            members = self._forms[clause].members
            self._not_primitive[clause] = [at for at in members if not self._is_primitive(at)]
        return self._knowledge.concepts.has_member_in(clause, context.label) or any(
            self._truth(context, member) for member in self._not_primitive[clause]
        )

    def _truth(self, context: Context, concept: Concept) -> bool | None:
        if concept == TOP or concept in context.label:
            return True
        if concept ^ 1 in context.label or self._is_primitive(concept):
            return False
        if context.is_data and self._saturation.values.is_surely(context, concept):
            return True
        values = None if context.is_individual else self._saturation.values.under(context, concept)
        if values is not None:
            allowed = self._forms[concept].filler
            return all(self._can_be_taken(value, allowed) for value in values) or None
        return True if self._is_primitive(concept ^ 1) else None

    def _can_be_taken(self, value: Context, data_range: Concept) -> bool:
        """Whether the value is in the range, or is outside an unknown datatype at no cost."""
        form, values = self._forms[data_range], self._saturation.values
        if form.kind == NOT_ATOM and isinstance(form.meaning, Opaque):
            return data_range ^ 1 not in value.label and not values.of(value, data_range).doubt
        return values.is_surely(value, data_range)

    def _most_counted(self, context: Context, limit: Form) -> int:
        return sum(
            edge.count
            for edge in context.edges
            if limit.role in edge.link.roles and edge.target
            if self._truth(edge.target, limit.filler) is not False
        )

    def _leaves_unchanged(self, context: Context, edge: Edge, individual: Context) -> bool:
        """Whether any number of such edges can lead to an individual of the known model."""
        to_any = (each for each in context.edges if each.target and each.target.is_individual)
        roles = set().union(*(each.link.roles for each in to_any))
        disjoint = self._knowledge.roles.disjoint
        return (
            edge.count == 1
            and edge.core - {TOP} <= individual.label
            and all(self._forms[at].role not in edge.link.inverses for at in individual.limits)
            and all(roles.isdisjoint(disjoint.get(role, ())) for role in roles)
        )

    def _is_sound(self, context: Context, edge: Edge) -> bool:
        link, target, knowledge = edge.link, edge.target, self._knowledge
        assert target
        if not knowledge.chains.roles.isdisjoint(link.roles):
            return False
        if link.is_data:
            if edge.count > 1:
                values = self._saturation.values.of(target)
                if values.opaque or values.few(edge.count - 1) is not None:
                    return False
            return link.roles.isdisjoint(knowledge.roles.disjoint)
        if target.is_individual:
            return self._leaves_unchanged(context, edge, target)
        for limit in map(self._forms.__getitem__, target.limits):
            if limit.role in link.inverses and self._truth(context, limit.filler) is not False:
                is_merged = (limit.filler == TOP or limit.filler in context.label) and any(
                    (sole.role, sole.filler) == (limit.role, limit.filler) for sole in target.soles
                )
                if self._most_counted(target, limit) + (not is_merged) > limit.number:
                    return False
        return True
