"""The tableau's answers. A clash is always right; a model counts only if nothing was left out."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace

from palo_cli.dl.requests import (
    Hierarchy,
    Ignored,
    OutOfTime,
    Request,
    Verdict,
    hierarchy_of,
    transitively_closed,
)
from palo_cli.dl.tableau.built_in import TOP_AXIOMS, built_in_axioms
from palo_cli.dl.tableau.classifier import complete
from palo_cli.dl.tableau.coverage import Coverage
from palo_cli.dl.tableau.explanation import Case, Explainer
from palo_cli.dl.tableau.facts import ASSERTIONS, SOMEONE
from palo_cli.dl.tableau.goals import Ordered, counterexamples
from palo_cli.dl.tableau.knowledge import RULES, feature_axioms
from palo_cli.dl.tableau.questions import Questions, without_roundings
from palo_cli.dl.tableau.relevance import relevant
from palo_cli.model.host import collector_paused
from palo_cli.model.terms import Term
from palo_cli.model.wording import counted
from palo_cli.owl.normal_form import axioms as ax
from palo_cli.owl.normal_form.axioms import Axiom, Ontology
from palo_cli.owl.normal_form.expressions import NOTHING, THING
from palo_cli.owl.normal_form.locality import entities_of


@dataclass(frozen=True)
class Unsatisfiable:
    classes: Mapping[Term, tuple[Axiom, ...]]
    """Each with a minimal set of clashing axioms, or none if the time ran out for that."""
    reason: str = ""
    """Why there may be more."""


def outside(ontology: Ontology) -> Ignored:
    return Coverage(list(ontology.axioms), ontology.signature).outside(ontology.axioms)


def consistent(ontology: Ontology, request: Request) -> Verdict:
    stated = relevant(without_roundings(ontology.axioms, request.units), ())
    built_in = built_in_axioms(stated)
    questions = Questions([*built_in, *stated], request)
    if questions.is_consistent():
        return unless_in_doubt(True, ontology, questions)
    return _explained(Verdict(False), Explainer(stated, built_in, request), [()], request)


def entails(ontology: Ontology, conclusion: Ontology, request: Request) -> Verdict:
    goals = list(conclusion.axioms)
    stated = relevant(without_roundings(ontology.axioms, request.units), goals)
    built_in = built_in_axioms([*stated, *goals])
    known = {*built_in, *ontology.axioms, *feature_axioms(stated)}
    assumed = [axiom for axiom in feature_axioms(goals) if axiom not in known]
    questions = Questions([*built_in, *assumed, *stated], request)
    open_goals = [goal for goal in goals if goal not in known]
    verdict = _follows(open_goals, ontology, questions)
    if verdict.answer and assumed:
        plain = Questions([*built_in, *stated], request)
        if not _follows(assumed, ontology, plain).answer:
            reason = "it follows only if the properties in its feature chains are functional"
            return Verdict(None, f"{reason}; declare them so")
    if not verdict.answer:
        return verdict
    explainer = Explainer(stated, [*built_in, *assumed], request)
    if not questions.is_consistent():
        verdict = replace(verdict, reason="the ontology is inconsistent, so everything follows")
        return _explained(verdict, explainer, [()], request)
    cases = [case for case in counterexamples(open_goals) if not isinstance(case, str)]
    verdict = _explained(verdict, explainer, cases, request, open_goals)
    repeated = (g for g in goals if g in known and request.explain and not _is_valid(g, request))
    return replace(verdict, axioms=tuple(dict.fromkeys((*repeated, *verdict.axioms))))


def classify(ontology: Ontology, request: Request) -> Hierarchy:
    """It never raises OutOfTime: what was proved by then is the result."""
    subsumers = {name: {name, THING} for name in (THING, *ontology.classes)}
    try:
        doubt = _find_subsumers(
            without_roundings(ontology.axioms, request.units), subsumers, request
        )
        unfinished, is_cut_short = doubt and _undecided(doubt), False
    except OutOfTime as stop:
        unfinished, is_cut_short = f"{stop} in the tableau", True
        subsumers = transitively_closed(subsumers)
    if NOTHING in subsumers[THING]:
        return hierarchy_of({name: {NOTHING} for name in subsumers}, {})
    hierarchy = hierarchy_of(subsumers, outside(ontology))
    return replace(hierarchy, unfinished=unfinished, is_cut_short=is_cut_short)


def _find_subsumers(stated: list[Axiom], subsumers: dict[Term, set[Term]], request: Request) -> str:
    """Saturates, and searches only the module of the classes that remain. Returns the doubt."""
    whole = _questions(stated, request)
    with collector_paused():  # Saturation keeps all that it makes.
        unsettled = whole.horn.classify(subsumers)
    doubt = ""
    if whole.has_individuals and NOTHING not in subsumers[THING]:
        request.report("the tableau, on the individuals")
        world = _questions(relevant(stated, ()), request)
        subsumers[THING].update([] if world.is_consistent() else [NOTHING])
        doubt = world.doubt
    if unsettled and NOTHING not in subsumers[THING]:
        with collector_paused():
            unsettled = whole.horn.still_unsettled(subsumers, unsettled)
    if NOTHING in subsumers[THING] or not unsettled:
        return doubt
    if not whole.horn.knowledge.concepts.nominals:
        # Without nominals, what holds of individuals says nothing of classes.
        schema = [each for each in stated if not isinstance(each, ASSERTIONS + RULES)]
        stated = [*schema, *feature_axioms(stated), *built_in_axioms(stated)]
    module = relevant(stated, [ax.SubClassOf(name, THING) for name in unsettled], set(subsumers))
    names = {THING, *unsettled}.union(*map(entities_of, module))
    rest = _questions(module, request)
    complete(
        rest.prover,
        {n: s for n, s in subsumers.items() if n in names},
        set(unsettled),
        request.report,
    )
    return doubt or rest.doubt


def _questions(stated: Sequence[Axiom], request: Request) -> Questions:
    return Questions([*built_in_axioms(stated), *stated], request)


def unsatisfiable_classes(ontology: Ontology, request: Request) -> Unsatisfiable:
    """If the ontology is inconsistent, that is Thing alone. It never raises OutOfTime."""
    hierarchy = classify(ontology, request)
    found = [THING] if THING in hierarchy.unsatisfiable else hierarchy.unsatisfiable
    classes: dict[Term, tuple[Axiom, ...]] = dict.fromkeys(found, ())
    stated = without_roundings(ontology.axioms, request.units)
    explainer = Explainer(stated, built_in_axioms(stated), request)
    with suppress(OutOfTime):
        for name in found:
            case = () if name == THING else [ax.ClassAssertion(SOMEONE, name)]
            goals = [ax.SubClassOf(name, NOTHING)] if case else []
            classes[name] = explainer.ruling_out([case], goals)
    return Unsatisfiable(classes, hierarchy.unfinished or _outside_reason(hierarchy.ignored))


def questions_about(ontology: Ontology, request: Request) -> Questions:
    return _questions(without_roundings(ontology.axioms, request.units), request)


def unless_in_doubt(answer: bool, ontology: Ontology, questions: Questions) -> Verdict:
    """An answer that rests on a model."""
    used = [axiom for axiom in questions.axioms if axiom in ontology.axioms]
    if ignored := Coverage(used, ontology.signature).outside(used):
        return Verdict(None, _outside_reason(ignored), ignored=ignored)
    return Verdict(None, _undecided(questions.doubt)) if questions.doubt else Verdict(answer)


def _follows(goals: Sequence[Axiom], ontology: Ontology, questions: Questions) -> Verdict:
    cases = list(counterexamples(goals))
    for case in cases:
        if not isinstance(case, str):
            questions.prepare(case)
    if not questions.is_consistent():
        return Verdict(True)
    coverage, blame = Coverage(questions.axioms, ontology.signature), ""
    for case in cases:
        if isinstance(case, str):
            blame = case
        elif questions.allows(case):
            missed = coverage.outside(part for part in case if not isinstance(part, Ordered))
            if not missed:
                return unless_in_doubt(False, ontology, questions)
            blame = next(iter(missed.values()))
    if blame:
        return Verdict(None, f"the conclusion is outside the tableau ({blame})")
    return Verdict(True)


def _is_valid(goal: Axiom, request: Request) -> bool:
    """Whether it holds in every ontology."""
    questions = Questions([each for each in built_in_axioms([goal]) if each in TOP_AXIOMS], request)
    return not any(isinstance(c, str) or questions.allows(c) for c in counterexamples([goal]))


def _explained(
    verdict: Verdict,
    explainer: Explainer,
    cases: Sequence[Case],
    request: Request,
    goals: Sequence[Axiom] = (),
) -> Verdict:
    if not request.explain:
        return verdict
    try:
        return replace(verdict, axioms=explainer.ruling_out(cases, goals))
    except OutOfTime as stop:
        reason = f"{stop} before a minimal set of axioms was found"
        return replace(verdict, reason=reason, is_cut_short=True)


def _outside_reason(ignored: Ignored) -> str:
    number = counted(len(ignored), "axiom is", "axioms are")
    constructs = ", ".join(sorted(set(ignored.values())))
    return f"{number} outside the tableau ({constructs})" if ignored else ""


def _undecided(doubt: str) -> str:
    return f"the tableau does not decide {doubt}"
