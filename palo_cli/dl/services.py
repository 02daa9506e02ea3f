"""Consistency, entailment and classification, by the cheapest reasoner that is complete.

`auto` asks the EL classifier, and the tableau only if that leaves the answer open.
"""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from importlib import import_module
from typing import cast

from palo_cli.dl.el import reasoner as el
from palo_cli.dl.long_chains import StatedHierarchy, has_long_transitive_path
from palo_cli.dl.requests import Deadline, Hierarchy, Ignored, OutOfTime, Reasoner, Request, Verdict
from palo_cli.model.errors import PaloError, unknown_choice
from palo_cli.owl.normal_form.axioms import InverseProperties, NotUnderstood, Ontology

REASONERS = ("auto", "el", "tableau")
SEMANTICS = ("worlds", "annotated")
_TITLES = {"el": "EL classifier", "tableau": "tableau"}
TABLEAU_SECONDS = 60.0
"""The tableau's timeout where the request has none. EL needs none: it takes polynomial time."""


def consistent(ontology: Ontology, request: Request) -> Verdict:
    ontology, set_aside = within_owl(ontology, request)
    verdict = _decide([ontology], request, lambda by, of, asked: by.consistent(of, asked))
    return verdict if verdict.answer is False else replace(verdict, set_aside=set_aside)


def entails(ontology: Ontology, conclusion: Ontology, request: Request) -> Verdict:
    ontology, set_aside = within_owl(ontology, request)
    both = [ontology, conclusion]
    if request.explain and len(conclusion.axioms) == 1 and not ontology.labels:
        _check(request, both)
        stated = StatedHierarchy(ontology)
        if stated.is_deep() and (path := stated.path_for(*conclusion.axioms)):
            return Verdict(True, axioms=path)
    verdict = _decide(both, request, lambda by, of, asked: by.entails(of, conclusion, asked))
    return verdict if verdict.answer else replace(verdict, set_aside=set_aside)


def classify(ontology: Ontology, request: Request) -> Hierarchy:
    ontology, set_aside = within_owl(ontology, request)
    if not ontology.labels and (stated := StatedHierarchy(ontology)).is_deep():
        hierarchy = stated.restored(_classify(stated.shortened(), request))
    else:
        hierarchy = _classify(ontology, request)
    return replace(hierarchy, set_aside=set_aside)


def within_owl(ontology: Ontology, request: Request) -> tuple[Ontology, Ignored]:
    """The ontology without the statements that have no meaning in OWL 2 DL, and those."""
    set_aside: Ignored = {a: a.reason for a in ontology.axioms if isinstance(a, NotUnderstood)}
    if request.strict or not set_aside:
        return ontology, {}
    kept = {axiom: row for axiom, row in ontology.axioms.items() if axiom not in set_aside}
    return replace(ontology, axioms=kept), set_aside


def with_time_limit(request: Request) -> Request:
    """For the tableau, which may take exponential time."""
    if request.deadline.seconds is None:
        return replace(request, deadline=Deadline(TABLEAU_SECONDS))
    return request


def _classify(ontology: Ontology, request: Request) -> Hierarchy:
    _check(request, [ontology])
    if request.reasoner == "tableau":
        hierarchy = _reasoner("tableau").classify(ontology, _starting("tableau", request))
        if hierarchy.is_cut_short:
            raise _too_late(hierarchy.unfinished.removesuffix(" in the tableau"))
        return hierarchy
    inverses: Ignored = {
        axiom: "" for axiom in ontology.axioms if isinstance(axiom, InverseProperties)
    }
    is_long = (
        request.reasoner == "auto" and not ontology.labels and has_long_transitive_path(ontology)
    )
    if not (is_long or _needs_tableau(request, [ontology], inverses)):
        classifier = el.Classifier(ontology, request)
        if not _needs_tableau(request, [ontology], classifier.ignored):
            try:
                return classifier.hierarchy(_starting("el", request))
            except OutOfTime as stop:
                raise _too_late(str(stop)) from None
    hierarchy = _reasoner("tableau").classify(ontology, _starting("tableau", request))
    if hierarchy.ignored or hierarchy.is_cut_short:
        # EL always ends, and also uses chains that are not regular.
        return hierarchy.joined(el.classify(ontology, replace(request, deadline=Deadline())))
    return hierarchy


def _too_late(reason: str) -> PaloError:
    return PaloError(f"{reason} before the hierarchy was known", help="raise --timeout")


def _decide(
    ontologies: list[Ontology],
    request: Request,
    ask: Callable[[Reasoner, Ontology, Request], Verdict],
) -> Verdict:
    _check(request, ontologies)
    names = ["tableau"] if request.reasoner == "tableau" else ["el", "tableau"]
    has_labels = any(ontology.labels for ontology in ontologies)
    if request.reasoner == "auto" and not has_labels and _has_long_chain(ontologies[0]):
        names.reverse()  # the tableau looks only at the classes that it is asked about
    verdict = Verdict(None)
    for name in names:
        try:
            verdict = ask(_reasoner(name), ontologies[0], _starting(name, request))
        except OutOfTime as stop:
            return replace(verdict, reason=f"{stop} in the {_TITLES[name]}")
        goals = dict.fromkeys((goal for each in ontologies[1:] for goal in each.axioms), "")
        if verdict.answer is not None or not _needs_tableau(
            request, ontologies, {**verdict.ignored, **goals}
        ):
            break
    if name == "el" and request.reasoner == "auto" and verdict.axioms and not has_labels:
        # What EL cannot spare, the tableau may.
        used = replace(ontologies[0], axioms=dict.fromkeys(verdict.axioms, ()))
        if any(map(el.outside, (used, *ontologies[1:]))):
            with suppress(OutOfTime):
                fewer = ask(_reasoner("tableau"), used, _starting("tableau", request))
                verdict = (
                    fewer if fewer.answer == verdict.answer and not fewer.is_cut_short else verdict
                )
    return verdict


def _has_long_chain(ontology: Ontology) -> bool:
    return StatedHierarchy(ontology).is_deep() or has_long_transitive_path(ontology)


def _needs_tableau(request: Request, ontologies: list[Ontology], undecided: Ignored) -> bool:
    has_labels = any(ontology.labels for ontology in ontologies)
    return bool(undecided) and request.reasoner != "el" and not has_labels


def _check(request: Request, ontologies: list[Ontology]) -> None:
    if request.reasoner not in REASONERS:
        raise unknown_choice("reasoner", request.reasoner, REASONERS)
    if request.semantics not in SEMANTICS:
        raise unknown_choice("semantics", request.semantics, SEMANTICS)
    if request.reasoner == "tableau" and any(ontology.labels for ontology in ontologies):
        raise PaloError("the tableau does not read intervals on names", help="use --reasoner el")


def _reasoner(name: str) -> Reasoner:
    return cast(Reasoner, import_module(f"palo_cli.dl.{name}.reasoner"))


def _starting(name: str, request: Request) -> Request:
    request = with_time_limit(request) if name == "tableau" else request
    limit = request.deadline.seconds
    until, report = f", until --timeout {limit:g}" if limit else "", request.report
    report(f"the {_TITLES[name]}{until}")
    return replace(request, report=lambda progress: report(progress + until))
