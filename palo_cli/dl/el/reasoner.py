"""The EL classifier's answers. What it derives is always right; a `no` needs the whole input."""

from collections.abc import Iterable
from dataclasses import replace

from palo_cli.dl.el.nominals import NominalSaturation
from palo_cli.dl.el.normal_form import BOTTOM, COMPOSITE_LOOP, TOP, NormalForm
from palo_cli.dl.justification import minimal_subset
from palo_cli.dl.reliance import Reliance
from palo_cli.dl.requests import (
    Hierarchy,
    Ignored,
    Request,
    Verdict,
    hierarchy_of,
)
from palo_cli.model.host import collector_paused
from palo_cli.model.terms import Term
from palo_cli.model.wording import counted
from palo_cli.owl.interval_labels import Labels
from palo_cli.owl.normal_form.axioms import Axiom, ClassAssertion, Ontology, expressions_of
from palo_cli.owl.normal_form.expressions import NOTHING, THING, HasSelf, OneOf, subexpressions


def outside(ontology: Ontology) -> Ignored:
    form = NormalForm(ontology.axioms)
    form.finish(ontology.labels, Request().semantics)
    return form.ignored


def classify(ontology: Ontology, request: Request) -> Hierarchy:
    return Classifier(ontology, request).hierarchy(request)


class Classifier:
    """Tells what it would ignore before it does the work."""

    def __init__(self, ontology: Ontology, request: Request):
        self._form = form = NormalForm(ontology.axioms)
        self._names = {form.concept(name): name for name in (THING, *ontology.classes)}
        form.finish(ontology.labels, request.semantics)
        self.ignored: Ignored = form.ignored

    def hierarchy(self, request: Request) -> Hierarchy:
        with collector_paused():  # Saturation keeps nearly all that it makes.
            saturation, names = NominalSaturation(self._form, request), self._names

        def named_subsumers(concept: int) -> set[Term]:
            if not saturation.is_consistent:
                return {NOTHING}
            with saturation.supposing(concept) as above:
                if BOTTOM in above:
                    return {NOTHING}
                return set(map(names.__getitem__, names.keys() & above))

        subsumers = {}
        for number, (concept, name) in enumerate(names.items()):
            request.report(f"the EL classifier, at class {number:,} of {len(names):,}")
            subsumers[name] = named_subsumers(concept)
        return hierarchy_of(subsumers, self.ignored)


def classes_of(
    ontology: Ontology, individuals: Iterable[Term], request: Request
) -> dict[Term, list[Term]]:
    """The named classes of each individual of a consistent ontology."""
    asked = {name: ClassAssertion(name, THING) for name in individuals}
    form = NormalForm([*ontology.axioms, *asked.values()])
    names = {form.concept(name): name for name in ontology.classes}
    form.finish(ontology.labels, request.semantics)
    subsumers = NominalSaturation(form, request).subsumers
    found = ((name, names.keys() & subsumers[form.concept(OneOf((name,)))]) for name in asked)
    return {name: sorted(map(names.__getitem__, concepts)) for name, concepts in found}


def consistent(ontology: Ontology, request: Request) -> Verdict:
    clash = _entails(ontology.axioms, None, ontology.labels, request)
    return clash if clash.answer is None else replace(clash, answer=not clash.answer)


def entails(ontology: Ontology, conclusion: Ontology, request: Request) -> Verdict:
    labels = {**ontology.labels, **conclusion.labels}
    return _entails(ontology.axioms, list(conclusion.axioms), labels, request)


def _entails(
    premises: Iterable[Axiom], goals: list[Axiom] | None, labels: Labels, request: Request
) -> Verdict:
    """Whether the goals follow; None stands for a contradiction."""
    form = NormalForm(premises)
    asked = [form.ask(goal) for goal in goals or ()]
    form.finish(labels, request.semantics)
    saturation = NominalSaturation(form, request)
    certain = [TOP, *form.individuals]
    reached = saturation.reached_from(certain) if request.explain else set()

    def holds(sub: int, sup: int) -> bool:
        with saturation.supposing(sub) as above:
            reached.update(saturation.reached_from([sub, *certain]) if request.explain else ())
            return sup in above or BOTTOM in above

    doubts = [
        blame or _undecided_loop(form, goal)
        for goal, (pairs, blame) in zip(goals or (), asked, strict=True)
        if pairs is None or not all(holds(*pair) for pair in pairs)
    ]
    if saturation.is_consistent and (goals is None or doubts):
        return _not_derived(form.ignored, doubts)
    if not request.explain:
        return Verdict(True)
    candidates = [
        axiom
        for axiom in premises
        if axiom not in form.triggers or not reached.isdisjoint(form.triggers[axiom])
    ]
    request.report(f"the EL classifier, for a minimal set among {len(candidates):,} axioms")
    quiet = replace(request, explain=False, report=Request().report)
    needed = minimal_subset(
        candidates,
        lambda some: _entails(some, goals, labels, quiet).answer is True,
        None if labels else Reliance(goals or (), is_consistent=saturation.is_consistent).among,
    )
    return Verdict(True, axioms=tuple(needed))


def _undecided_loop(form: NormalForm, goal: Axiom) -> str:
    loops = (part for part in subexpressions(expressions_of(goal)) if isinstance(part, HasSelf))
    return "" if all(form.is_loop_decided(loop.property) for loop in loops) else COMPOSITE_LOOP


def _not_derived(ignored: Ignored, doubts: list[str]) -> Verdict:
    if ignored:
        reason = f"{counted(len(ignored), 'axiom is', 'axioms are')} outside EL"
        return Verdict(None, reason, ignored=ignored)
    if doubts and all(doubts):
        return Verdict(None, f"the conclusion is outside EL ({doubts[0]})")
    return Verdict(False)
