"""What palo finds of an ontology's names, by each of its ways, in the form that HermiT's has."""

from collections.abc import Callable

from benchmarks.dl.suites import ProcessorDeadline, subsumers_in
from benchmarks.peers.hermit import Entailments
from palo_cli.dl import services
from palo_cli.dl.el import reasoner as el
from palo_cli.dl.requests import Hierarchy, Request
from palo_cli.dl.tableau.reasoner import questions_about
from palo_cli.dl.tableau.services import classes_of
from palo_cli.model.terms import is_iri
from palo_cli.owl.normal_form.axioms import Ontology, individuals_of
from palo_cli.owl.normal_form.expressions import NOTHING, THING

SECONDS = 20


def as_classify_finds(ontology: Ontology) -> Entailments:
    """By EL, saturation and modules."""
    hierarchy = services.classify(ontology, Request(deadline=ProcessorDeadline(SECONDS)))
    return _found_in(hierarchy, ontology, _types)


def by_el_alone(ontology: Ontology) -> Entailments:
    return _found_in(el.classify(ontology, Request()), ontology, _types_in_el)


def _found_in(
    hierarchy: Hierarchy, ontology: Ontology, types: Callable[[Ontology], set[tuple[str, str]]]
) -> Entailments:
    assert not (hierarchy.ignored or hierarchy.unfinished), hierarchy
    if THING in hierarchy.unsatisfiable:
        return "inconsistent"
    return types(ontology) | {
        (sub, sup)
        for sub, above in subsumers_in(hierarchy, ontology.classes).items()
        for sup in (*ontology.classes, NOTHING)
        if sup in above or NOTHING in above
    }


def by_search_alone(ontology: Ontology) -> Entailments:
    prover = questions_about(ontology, Request(deadline=ProcessorDeadline(SECONDS))).prover
    if not prover.is_consistent():
        return "inconsistent"
    concept = prover.knowledge.concept
    return _types(ontology) | {
        (sub, sup)
        for sub in ontology.classes
        for sup in (*ontology.classes, NOTHING)
        if not prover.model_of([concept(sub), concept(sup) ^ 1])
    }


def _types_in_el(ontology: Ontology) -> set[tuple[str, str]]:
    names = {name for axiom in ontology.axioms for name in individuals_of(axiom) if is_iri(name)}
    found = el.classes_of(ontology, names, Request())
    return {(name, each) for name in names for each in found[name]}


def _types(ontology: Ontology) -> set[tuple[str, str]]:
    questions = questions_about(ontology, Request(deadline=ProcessorDeadline(SECONDS)))
    names = {name for axiom in ontology.axioms for name in individuals_of(axiom) if is_iri(name)}
    return {(a, c) for a in sorted(names) for c in classes_of(questions, ontology.classes, a)}
