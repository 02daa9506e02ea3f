"""Finds a minimal set of axioms that rules something out."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from functools import cached_property

from palo_cli.dl.justification import minimal_subset
from palo_cli.dl.reliance import Reliance
from palo_cli.dl.requests import Request
from palo_cli.dl.tableau.built_in import TOP_AXIOMS
from palo_cli.dl.tableau.facts import ASSERTIONS
from palo_cli.dl.tableau.goals import Ordered
from palo_cli.dl.tableau.knowledge import MOST_PAIRED
from palo_cli.dl.tableau.questions import Questions
from palo_cli.dl.tableau.time_axioms import names_in
from palo_cli.model.terms import Term, is_iri
from palo_cli.model.vocabulary import RDFS
from palo_cli.owl.normal_form import axioms as ax
from palo_cli.owl.normal_form.axioms import Axiom
from palo_cli.owl.normal_form.expressions import THING
from palo_cli.owl.normal_form.inclusions import class_inclusions, property_inclusions

_BATCHES = 256
_FEW_ASSERTIONS = 16

Case = Sequence[Axiom | Ordered]


class Explainer:
    """`built_in` axioms are used freely, so that no stated axiom is there to stand in for one."""

    def __init__(self, stated: Sequence[Axiom], built_in: Sequence[Axiom], request: Request):
        self._stated = stated
        self._built_in = built_in
        self._request = request

    def ruling_out(self, cases: Sequence[Case], goals: Sequence[Axiom] = ()) -> tuple[Axiom, ...]:
        """The axioms must allow none of the cases, which are the ways for the goals to fail.

        The empty case stands for any model, and needs no goals.
        """

        def suffices(axioms: list[Axiom]) -> bool:
            questions = Questions(axioms, self._request)
            return not any(map(questions.allows, cases))

        def with_built_in(axioms: list[Axiom]) -> bool:
            return suffices([*self._built_in, *axioms])

        assertions: list[Axiom] = [each for each in self._stated if isinstance(each, ASSERTIONS)]
        if cases == [()]:
            assertions = self._clashing_assertions(assertions)
        asked = [part for case in cases for part in case if not isinstance(part, Ordered)]
        candidates = _first_that(
            with_built_in,
            lambda: self._reachable(asked),
            lambda: [*self._reachable([*asked, *assertions]), *assertions],
        ) or [*self._schema, *assertions]
        reliance = Reliance(goals, is_consistent=cases != [()], fixed=self._built_in)
        stated = minimal_subset(candidates, with_built_in, reliance.among)
        built_in = minimal_subset(self._built_in, lambda some: suffices([*some, *stated]))
        return *stated, *(axiom for axiom in built_in if axiom not in TOP_AXIOMS)

    @cached_property
    def _schema(self) -> list[Axiom]:
        return [axiom for axiom in self._stated if not isinstance(axiom, ASSERTIONS)]

    def _clashing_assertions(self, assertions: list[Axiom]) -> list[Axiom]:
        """One search tells which batches of assertions clash, which beats halving a large ABox."""
        if len(assertions) <= _FEW_ASSERTIONS:
            return assertions
        questions = Questions([*self._built_in, *self._stated], self._request)
        while True:
            size = -(-len(assertions) // _BATCHES) or 1
            batches = [assertions[at : at + size] for at in range(0, len(assertions), size)]
            places = questions.prover.clashing_batches(list(map(questions.prepare, batches)))
            assertions = [axiom for place in places for axiom in batches[place]]
            if size == 1 or len(places) == len(batches):
                return assertions

    def _reachable(self, start: Iterable[Axiom]) -> list[Axiom]:
        """A guess at the schema that matters: what applies once certain names are in play."""
        found: dict[Axiom, None] = {}
        names: set[Term] = set()
        pending = [THING, *(name for each in (*start, *self._built_in) for name in names_in(each))]
        while pending:
            name = pending.pop()
            if name not in names:
                names.add(name)
                for needed, axiom in self._triggers[name]:
                    if axiom not in found and needed <= names:
                        found[axiom] = None
                        pending += names_in(axiom)
        return list(found)

    @cached_property
    def _triggers(self) -> defaultdict[Term, list[tuple[set[Term], Axiom]]]:
        triggers = defaultdict(list)
        for axiom in self._schema:
            for condition in _conditions(axiom):
                needed = set(filter(is_iri, names_in(condition))) - {RDFS.Literal} or {THING}
                for name in needed:
                    triggers[name].append((needed, axiom))
        return triggers


def _conditions(axiom: Axiom) -> list[object]:
    if isinstance(axiom, ax.Range | ax.Characteristic):
        return [axiom.property]
    if isinstance(axiom, ax.DisjointClasses | ax.DisjointUnion) and axiom.members[MOST_PAIRED:]:
        return list(ax.expressions_of(axiom))
    return [sub for sub, _ in (*class_inclusions(axiom), *property_inclusions(axiom))] or [THING]


def _first_that(
    suffices: Callable[[list[Axiom]], bool], *guesses: Callable[[], list[Axiom]]
) -> list[Axiom] | None:
    return next(filter(suffices, (guess() for guess in guesses)), None)
