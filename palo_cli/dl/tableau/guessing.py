"""Builds models by saturation and guesses, which is far cheaper than a search for each class.

It proves nothing. A guess that fails leaves its class to the tableau.
"""

from collections.abc import Mapping, Set
from itertools import islice

from palo_cli.dl.tableau.concepts import AT_MOST, Concept
from palo_cli.dl.tableau.contexts import Context, Edge
from palo_cli.dl.tableau.knowledge import Knowledge
from palo_cli.dl.tableau.saturation import Saturation

_MOST_WEIGHED = 32
"""Of a wider union, only this many members are compared for a guess."""


class Guessing(Saturation):
    def __init__(self, knowledge: Knowledge, labels: Mapping[Concept, Set[Concept]], turn: int):
        """`labels` are those of the nominals in a known model. Each turn makes other guesses."""
        super().__init__(knowledge)
        self._turn = turn
        self._individuals = {at: self._individual(label) for at, label in labels.items()}
        self.is_plain = False

    def _individual(self, label: Set[Concept]) -> Context:
        for concept in label:
            self.told(concept)
        limits = [concept for concept in label if self._forms[concept].kind == AT_MOST]
        return Context(frozenset(), set(label), set(), False, limits=limits, is_individual=True)

    def _target(self, edge: Edge) -> Context:
        named = self._individuals.keys() & edge.core
        return self._individuals[min(named)] if named else super()._target(edge)

    def _context(self, core: frozenset[Concept], is_data: bool) -> Context:
        """A guess holds of one context, and not of all that have its concept."""
        is_new = (core, is_data) not in self._contexts
        context = super()._context(core, is_data)
        if is_new and len(core) == 1:
            context.label = set(context.label)
        return context

    def _look_at_choices(self, context: Context) -> None:
        """Makes the first open choice between classes."""
        super()._look_at_choices(context)
        label, is_primitive = context.label, self.knowledge.terminology.is_primitive
        for clause in self._open_clauses(context):
            members = self._forms[clause].members
            if len(members) > _MOST_WEIGHED:
                possible = (each for each in members if each ^ 1 not in label)
                members = tuple(islice(possible, _MOST_WEIGHED))
            if members and not context.news and all(map(is_primitive, members)):
                gains = {each: self._closure(each) - label for each in members}
                fitting = [m for m in members if label.isdisjoint(at ^ 1 for at in gains[m])]
                by_size = sorted(fitting or members, key=lambda each: len(gains[each]))
                self._add(context, [by_size[self._turn % len(by_size)]])
