"""Derives what needs no search, and tells for which classes that is all there is.

A context stands for any element that has some concepts, its core. A successor's core is what its
edge demands and what the `only`s before it give, so one context serves everywhere, also with
inverse and functional properties (Kazakov's procedure for Horn-SHIQ). `horn_models` judges whether
the contexts make a model.
"""

from collections.abc import Iterable, Iterator
from itertools import chain, islice

from palo_cli.dl.tableau.concepts import (
    AND,
    AT_LEAST,
    AT_MOST,
    ATOM,
    BOTTOM,
    NOT_ATOM,
    ONLY,
    OR,
    TOP,
    Concept,
    Loop,
    Nominal,
)
from palo_cli.dl.tableau.contexts import Context, ContextValues, Core, Edge, Sole
from palo_cli.dl.tableau.knowledge import Knowledge
from palo_cli.dl.tableau.links import Link, Links
from palo_cli.dl.tableau.roles import Role


class Saturation:
    def __init__(self, knowledge: Knowledge):
        self.knowledge, self.values = knowledge, ContextValues(knowledge)
        self.beyond_trees: set[Concept] = set()
        """The concepts met that speak of individuals, loops or the order of values."""
        self.is_plain = not knowledge.chains.roles
        """Whether no choice, limit, value or the like was met, so that every context is a model."""
        self._has_qualified_limits = False
        self._forms = knowledge.concepts.forms
        self._contexts: dict[tuple[Core, bool], Context] = {}
        self._finished: dict[Concept, Context] = {}
        self._queue: list[Context] = []
        self._implied: dict[Concept, set[Concept]] = {}
        """What is known to follow from a concept; the label of its context, if it has one."""
        self._told: dict[Concept, list[Concept]] = {}
        self._active: set[Concept] = set()
        """The concepts met that are not done with once their parts are in a label."""
        self._demands: dict[Concept, tuple[Link, Core, int]] = {}
        """What the edge for a `some` starts with."""
        self._choices: dict[Concept, tuple[list[Concept], list[Concept]]] = {}
        self._links = Links(knowledge)

    def saturated(self, concepts: Iterable[Concept]) -> Context:
        context = self._context(frozenset(concepts), False)
        while self._queue:
            self.knowledge.tick()
            self._evaluate(self._queue.pop())
        if len(context.core) == 1 and not context.is_empty:
            self._finished[min(context.core)] = context
        return context

    def told(self, concept: Concept) -> list[Concept]:
        """What follows from a concept alone, in one step."""
        if concept not in self._told:
            self._told[concept] = self._meet(concept)
        return self._told[concept]

    def needs(self, concept: Concept) -> list[Concept]:
        """The concepts that are best saturated before it."""
        told, form = self.told(concept), self._forms[concept]
        return [*told, form.filler] if form.kind == AT_LEAST else told

    def _meet(self, concept: Concept) -> list[Concept]:
        form, knowledge = self._forms[concept], self.knowledge
        if concept ^ 1 in self._told:
            self._active.update((concept, concept ^ 1))
        if form.kind <= NOT_ATOM:
            is_special = form.kind == ATOM and isinstance(form.meaning, Nominal | Loop)
            if is_special or concept in knowledge.chains.atoms:
                self.beyond_trees.add(concept)
                self.is_plain = False
            return knowledge.terminology.unfolding.get(concept, [])
        if form.kind == ONLY:
            carried, implied = knowledge.universals.reach(concept)
            self._links.add_gifts(concept, carried)
            return implied
        if form.kind == AND:
            return list(form.members)
        self._active.add(concept)
        is_some = form.kind == AT_LEAST and form.role not in knowledge.roles.data
        self.is_plain &= is_some or concept == BOTTOM
        self._has_qualified_limits |= form.kind == AT_MOST and form.filler != TOP
        return list(knowledge.domain(form.role)) if form.kind == AT_LEAST else []

    def _closure(self, concept: Concept) -> set[Concept]:
        implied = self._implied
        if concept not in implied:
            found, pending = set[Concept](), [concept]
            while pending:
                if (each := pending.pop()) not in found:
                    if each in implied:
                        found |= implied[each]
                    elif each != TOP:
                        found.add(each)
                        pending += self.told(each)
            implied[concept] = found
        return implied[concept]

    def _context(self, core: Core, is_data: bool) -> Context:
        if TOP in core:
            core -= {TOP}
        context = self._contexts.get((core, is_data))
        if context is None:
            label = self._closure(*core) if len(core) == 1 and not is_data else set()
            for concept in core if is_data else (*core, *self.knowledge.terminology.everywhere):
                if concept not in label:
                    label |= self._closure(concept)
            context = self._contexts[core, is_data] = Context(core, label, set(label), is_data)
            if self.is_plain and len(core) == 1:
                self._inherit(context)
            self._queue.append(context)
        return context

    def _inherit(self, context: Context) -> None:
        """No choice has been met, so the members of what is told are all superclasses."""
        told = self.told(min(context.core))
        above = chain(told, *(self._forms[each].members for each in told))
        if parents := [self._finished[each] for each in above if each in self._finished]:
            context.start_from(max(parents, key=lambda parent: len(parent.label)))

    def _add(self, context: Context, concepts: Iterable[Concept]) -> None:
        label = context.label
        for concept in concepts:
            if concept not in label:
                gained = self._closure(concept) - label
                label |= gained
                context.news |= gained

    def _evaluate(self, context: Context) -> None:
        context.is_queued = False
        size, soles = len(context.label), context.soles
        is_changing = True
        while is_changing and not context.is_empty:
            while context.news and not context.is_empty:
                self._apply_news(context)
            if context.is_empty:
                break
            is_changing = bool(context.limits) and self._merge_edges(context)
            if not context.news:
                for edge in context.edges:
                    is_changing |= self._follow(context, edge)
            if context.clauses and not (context.news or is_changing):
                self._look_at_choices(context)
            is_changing |= bool(context.news)
        if context.is_data and self.values.of(context).few(0) == []:
            context.is_empty = True
        if context.is_empty:
            context.label.add(BOTTOM)
        elif context.limits:
            context.soles = self._soles(context)
        if len(context.label) > size or context.soles != soles or context.is_empty:
            context.version += 1
            for source in context.sources:
                if not (source.is_queued or source.is_empty):
                    source.is_queued = True
                    self._queue.append(source)

    def _apply_news(self, context: Context) -> None:
        news, context.news = context.news, set()
        label, forms, pairs = context.label, self._forms, self.knowledge.terminology.pairs
        demands = self._demands
        for concept in self._active & news:
            if concept ^ 1 in label or concept == BOTTOM:
                context.is_empty = True
            elif concept in demands:
                context.edges.append(Edge(*demands[concept]))
            elif (form := forms[concept]).kind == AT_LEAST:
                link = self._links.of(self.knowledge.roles.above(form.role))
                demand = link, frozenset({form.filler, *link.range} - {TOP}), form.number
                context.edges.append(Edge(*demand))
                self._add(context, link.domain)
                if self._closure(concept).issuperset(link.domain):
                    demands[concept] = demand
            elif form.kind == AT_MOST:
                context.limits.append(concept)
            elif form.kind == OR:
                context.clauses.append(concept)
        for first in pairs.keys() & news:
            partners = pairs[first]
            for second in partners.keys() & label:
                self._add(context, partners[second])
        for clause in self._open_clauses(context) if context.clauses else ():
            left = list(islice((at for at in forms[clause].members if at ^ 1 not in label), 2))
            if len(left) <= 1:
                self._add(context, left or [BOTTOM])

    def _look_at_choices(self, context: Context) -> None:
        """Adds what follows from every member of a clause that is still possible."""
        label = context.label
        for clause in self._open_clauses(context):
            common, members = self._choices.get(clause) or self._choice(clause)
            self._add(context, common)
            possible = (each for each in members if each ^ 1 not in label)
            left = (self._closure(at) for at in possible if not self.values.rules_out(context, at))
            shared = next(left, {BOTTOM}) - label
            while shared and (implied := next(left, None)) is not None:
                shared &= implied
            self._add(context, sorted(shared))

    def _choice(self, clause: Concept) -> tuple[list[Concept], list[Concept]]:
        """What all members imply by now, and the members, led by the few that rule out more."""
        first, *others = self._forms[clause].members
        common, leading, rest = self._closure(first), [first], list[Concept]()
        for member in others:
            (rest if common <= self._closure(member) else leading).append(member)
            common = common & self._closure(member)
        self._choices[clause] = sorted(common), leading + rest
        return self._choices[clause]

    def _open_clauses(self, context: Context) -> Iterator[Concept]:
        is_met = self.knowledge.concepts.has_member_in
        return (clause for clause in context.clauses if not is_met(clause, context.label))

    def _target(self, edge: Edge) -> Context:
        key = edge.core, edge.link.is_data
        return self._contexts.get(key) or self._context(*key)

    def _counted(self, context: Context, limit: Concept) -> list[Edge]:
        """The edges that surely count towards a limit of one."""
        _, _, role, filler, number, _ = self._forms[limit]
        edges = [edge for edge in context.edges if role in edge.link.roles] if number == 1 else []
        if filler == TOP:
            return edges
        return [edge for edge in edges if edge.target and filler in edge.target.label]

    def _merge_edges(self, context: Context) -> bool:
        merged = False
        for limit in context.limits:
            if edges := self._counted(context, limit):
                kept = edges[0]
                if any(edge.count > 1 for edge in edges):
                    self._add(context, [BOTTOM])
                for lost in edges[1:]:
                    context.edges.remove(lost)
                    kept.core |= lost.core
                    self._widen(context, kept, lost.link.roles)
                    merged = True
        return merged

    def _soles(self, context: Context) -> list[Sole]:
        return [
            Sole(form.role, form.filler, edge.link.inverses, edge.target.core)
            for limit in context.limits
            for form in [self._forms[limit]]
            for edge in self._counted(context, limit)
            if edge.target and not edge.link.is_data
        ]

    def _widen(self, context: Context, edge: Edge, roles: frozenset[Role]) -> None:
        edge.link, edge.givers = self._links.of(edge.link.roles | roles), -1
        edge.core = edge.core.union(edge.link.range)
        self._add(context, edge.link.domain)

    def _follow(self, context: Context, edge: Edge) -> bool:
        """Exchange concepts with the successor. Says whether the edges need another look."""
        link, target, is_changing = edge.link, edge.target, False
        givers = link.forward.keys() & context.label
        if len(givers) != edge.givers:
            edge.givers, edge.seen = len(givers), -1
            if givers:
                edge.core = edge.core.union(*map(link.forward.__getitem__, givers))
            target = edge.target = self._target(edge)
            target.sources[context] = None
        assert target
        if edge.seen != target.version:
            edge.seen, is_changing = target.version, self._has_qualified_limits
            if target.is_empty:
                self._add(context, [BOTTOM])
            size, gifts = target.gifts.get(id(link), (-1, []))
            if size != len(target.label):
                givers = link.backward.keys() & target.label
                gifts = [gift for giver in givers for gift in link.backward[giver]]
                target.gifts[id(link)] = len(target.label), gifts
            if not context.label.issuperset(gifts):
                self._add(context, gifts)
        for role, filler, roles, core in target.soles:
            if role in link.inverses and (filler == TOP or filler in context.label):
                self._add(context, core)
                if not roles <= edge.link.roles:
                    self._widen(context, edge, roles)
                    is_changing = True
        return is_changing
