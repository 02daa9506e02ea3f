"""Answers questions about classes by saturation, where that is enough."""

from collections.abc import Sequence, Set

from palo_cli.dl.requests import Request
from palo_cli.dl.tableau.concepts import BOTTOM, TOP, Concept
from palo_cli.dl.tableau.facts import ASSERTIONS
from palo_cli.dl.tableau.guessing import Guessing
from palo_cli.dl.tableau.horn_models import HornModels
from palo_cli.dl.tableau.knowledge import Knowledge, feature_axioms
from palo_cli.dl.tableau.prover import Prover
from palo_cli.dl.tableau.saturation import Saturation
from palo_cli.model.graphs import strong_components
from palo_cli.model.terms import Term
from palo_cli.owl.normal_form.axioms import Axiom
from palo_cli.owl.normal_form.expressions import NOTHING, THING, Expression

_MOST_TURNS = 3
_ASSERTIONS_PER_CLASS = 10
"""With more, a second model of the individuals costs more than it can save."""


class HornProver:
    """It reads only the schema. So its models count only if the whole ontology is consistent."""

    def __init__(self, axioms: Sequence[Axiom], request: Request):
        assertions = [axiom for axiom in axioms if isinstance(axiom, ASSERTIONS)]
        schema: list[Axiom] = [axiom for axiom in axioms if not isinstance(axiom, ASSERTIONS)]
        schema += feature_axioms(assertions)
        self.knowledge = Knowledge(schema, request.units, request.deadline.check, horn=True)
        self._assertions, self._report = assertions, request.report
        self._conditions: dict[Concept, Concept | None] = {}
        self._start()

    def prepare(self, sup: Expression) -> Concept | None:
        """The atom that shows the class in a label. A new one makes saturation start again."""
        concept, terminology = self.knowledge.concept(sup), self.knowledge.terminology
        if concept == BOTTOM or terminology.is_primitive(concept):
            return concept
        if concept not in self._conditions:
            self._conditions[concept] = terminology.trigger_of(concept)
            self.knowledge.universals.extend_domains()
            self._start()
        return self._conditions[concept]

    def allows(self, sub: Expression, sup: Expression) -> bool | None:
        """Whether something can be in the first class and not in the second. None is unknown."""
        atom, concept = self.prepare(sup), self.knowledge.concept
        denied = concept(sup) ^ 1 if atom is None else TOP
        context = self._saturation.saturated([concept(sub), denied])
        if context.is_empty or atom in context.label:
            return False
        return True if self._models.is_model(context) else None

    def classify(self, subsumers: dict[Term, set[Term]]) -> list[Term]:
        """Adds to the subsumers of each class, and returns the classes that may have more."""
        saturation = self._saturation
        names = {self.knowledge.concept(name): name for name in subsumers}
        # Finishing superclasses and fillers first lets the others take over their work.
        order = (each for group in strong_components(names, saturation.needs) for each in group)
        unsettled = []
        for number, concept in enumerate([each for each in order if each in names]):
            self._report(f"saturation, at class {number:,} of {len(names):,}")
            context, name = saturation.saturated([concept]), names[concept]
            if context.is_empty:
                subsumers[name].add(NOTHING)
            else:
                subsumers[name].update(
                    map(names.__getitem__, names.keys() & context.label), [THING]
                )
                unsettled += [] if self._models.is_model(context) else [name]
        return unsettled

    def still_unsettled(self, subsumers: dict[Term, set[Term]], names: list[Term]) -> list[Term]:
        """A class is settled if each class not known to be above it is missing in some model."""
        knowledge, labels = self.knowledge, self._labels_of_nominals(len(names))
        if labels is None:
            return names
        classes = {knowledge.concept(name): name for name in subsumers}
        possible: dict[Term, set[Term]] = {}
        for turn in range(_MOST_TURNS):
            saturation, left = Guessing(knowledge, labels, turn), []
            models = HornModels(saturation)
            for number, name in enumerate(names):
                self._report(f"guessing models, at class {number:,} of {len(names):,}")
                context = saturation.saturated([knowledge.concept(name)])
                if not context.is_empty and models.is_model(context):
                    more = {classes[at] for at in classes.keys() & context.label} - subsumers[name]
                    possible[name] = more & possible.get(name, more)
                left += [name] if possible.get(name, True) else []
            names = left
            if possible.keys().isdisjoint(names):
                break
        return names

    def _labels_of_nominals(self, classes: int) -> dict[Concept, Set[Concept]] | None:
        """In some model of the whole ontology. None if that is in doubt, or not worth finding."""
        knowledge, labels = self.knowledge, dict[Concept, Set[Concept]]()
        if not knowledge.concepts.nominals:
            return labels
        if classes * _ASSERTIONS_PER_CLASS < len(self._assertions):
            return None
        knowledge.facts = [fact for each in self._assertions for fact in knowledge.facts_of(each)]
        prover = Prover(knowledge)
        for individual in list(knowledge.concepts.nominals):
            model = prover.model_with([], individual)
            if not model or prover.doubt:
                return None
            labels[knowledge.concepts.nominal(individual)] = model.label.keys()
        return labels

    def _start(self) -> None:
        self._saturation = Saturation(self.knowledge)
        self._models = HornModels(self._saturation)
