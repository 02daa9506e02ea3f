"""Classification by top and bottom search (Baader, Hollunder, Nebel, Profitlich and Franconi).

Classes are inserted one by one. The top search finds a new class's subsumers among those
inserted, and the bottom search those that it subsumes. Most tests are settled by a model that
is already known.
"""

from collections import defaultdict
from collections.abc import Callable, Iterable, Set
from functools import partial

from palo_cli.dl.tableau.concepts import TOP, Concept
from palo_cli.dl.tableau.models import Model, shows
from palo_cli.dl.tableau.prover import Prover
from palo_cli.model.terms import Term
from palo_cli.owl.normal_form.expressions import NOTHING


def complete(
    prover: Prover,
    subsumers: dict[Term, set[Term]],
    unsettled: Set[Term],
    report: Callable[[str], None],
) -> None:
    """Adds the subsumers that the unsettled classes lack, each as soon as it is proved."""
    names = {prover.knowledge.concept(name): name for name in subsumers}
    concepts = {name: concept for concept, name in names.items()}
    models: dict[Concept, Model] = {}
    for number, (concept, name) in enumerate(names.items()):
        report(f"the tableau, at the model of class {number:,} of {len(names):,}")
        if name not in unsettled and NOTHING not in subsumers[name]:
            models[concept] = Model({concepts[at]: 0 for at in subsumers[name] if at in concepts})
        elif name in unsettled and (model := prover.model_of([concept])):
            models[concept] = model
            subsumers[name].update(
                names[at] for at in names.keys() & model.label if model.proves(at)
            )
        else:
            subsumers[name].add(NOTHING)

    def subsumes(general: Concept, special: Concept, test: Callable[[], bool]) -> bool:
        known = subsumers[names[special]]
        name = names[general]
        if name not in known and names[special] in unsettled:
            is_inherited = any(name in subsumers.get(each, ()) for each in known)
            known.update([name] if is_inherited or test() else [])
        return name in known

    taxonomy = _Taxonomy(prover, models, subsumes)
    # General classes tend to have few subsumers, and the top search does best with them first.
    order = sorted(
        models, key=lambda at: (at != TOP, len(subsumers[names[at]]), len(models[at].label))
    )
    for number, concept in enumerate(order):
        report(f"the tableau, at the place of class {number:,} of {len(order):,}")
        prover.knowledge.tick()
        taxonomy.insert(concept, models[concept].label.keys() & models.keys())
    for concept, above in taxonomy.above.items():
        subsumers[names[concept]].update(map(names.__getitem__, above))


class _Taxonomy:
    def __init__(
        self,
        prover: Prover,
        models: dict[Concept, Model],
        subsumes: Callable[[Concept, Concept, Callable[[], bool]], bool],
    ):
        """`subsumes` answers from what is known, or else by the test that it is given."""
        self._ask = subsumes
        self.above: dict[Concept, set[Concept]] = {}
        """For each inserted class, those inserted that subsume it."""
        self._below: defaultdict[Concept, list[Concept]] = defaultdict(list)
        self._prover = prover
        self._models = {concept: [model] for concept, model in models.items()}
        self._is_primitive = prover.knowledge.terminology.is_primitive
        self._defined_under: defaultdict[Concept, list[Concept]] = defaultdict(list)
        """Each defined class, under a primitive class that it cannot subsume anything without."""
        self._labelled_with: defaultdict[Concept, list[Concept]] = defaultdict(list)

    def insert(self, new: Concept, in_label: set[Concept]) -> None:
        inserted = [each for each in in_label if each in self.above]
        defined = [each for key in inserted for each in self._defined_under.get(key, ())]
        above = self._top_search(new, inserted + defined)
        if self._is_primitive(new):
            candidates = self._labelled_with[new]
        else:
            candidates = min((self._below[each] for each in above), key=len, default=[])
            primitive = filter(self._is_primitive, sorted(above))
            key = max(primitive, key=lambda each: len(self.above[each]), default=TOP)
            self._defined_under[key].append(new)
        below = self._bottom_search(new, [c for c in candidates if above <= self.above[c]])
        self.above[new] = above | {new}
        for each in self.above[new]:
            self._below[each].append(new)
        for each in below:
            self.above[each].add(new)
            self._below[new].append(each)
        for each in in_label:
            self._labelled_with[each].append(new)

    def _top_search(self, new: Concept, candidates: Iterable[Concept]) -> set[Concept]:
        """A candidate is tested only if all that is strictly above it has passed."""
        found: set[Concept] = set()
        for each in sorted(set(candidates), key=lambda c: (len(self.above[c]), c)):
            if each not in found:
                missing = self.above[each] - found
                at_level = all(each in self.above[other] for other in missing)
                if at_level and self._subsumes(each, new):
                    found |= missing
        return found

    def _bottom_search(self, new: Concept, candidates: Iterable[Concept]) -> list[Concept]:
        """A candidate is tested only if nothing below it has failed."""
        found, failed = [], set()
        for each in sorted(candidates, key=lambda c: (-len(self.above[c]), c)):
            if each not in failed and self._subsumes(new, each):
                found.append(each)
            elif each not in failed:
                failed |= self.above[each]
        return found

    def _subsumes(self, general: Concept, special: Concept) -> bool:
        return self._ask(general, special, partial(self._test, general, special))

    def _test(self, general: Concept, special: Concept) -> bool:
        models, knowledge = self._models[special], self._prover.knowledge
        if any(shows(model, general ^ 1, knowledge) for model in models):
            return False
        counterexample = self._prover.model_of([special, general ^ 1])
        if counterexample:
            models[1:] = [counterexample, *models[1:2]]
        return counterexample is None
