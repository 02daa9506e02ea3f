"""What `classify` can add: the hierarchy of the properties, and the individuals' types."""

from collections.abc import Iterator
from dataclasses import replace

from palo_cli.dl.el import reasoner as el
from palo_cli.dl.requests import Hierarchy, OutOfTime, Request, hierarchy_of, transitively_closed
from palo_cli.dl.services import classify, with_time_limit, within_owl
from palo_cli.model.errors import PaloError
from palo_cli.model.graphs import edges_of, reachable
from palo_cli.model.terms import Row, Term, is_iri
from palo_cli.model.vocabulary import OWL, RDF, RDFS, is_reserved
from palo_cli.owl.interval_labels import label_triples
from palo_cli.owl.normal_form import axioms as ax
from palo_cli.owl.normal_form import expressions as ex
from palo_cli.owl.normal_form.axioms import Ontology, roles_of
from palo_cli.owl.normal_form.expressions import NOTHING, THING
from palo_cli.owl.normal_form.inclusions import property_inclusions

_MARKED = Term("_:any class")
_PREDICATES = {RDFS.subClassOf: RDFS.subPropertyOf, OWL.equivalentClass: OWL.equivalentProperty}

_Found = tuple[list[Row], str]
"""Triples, and why there may be more."""


def inferred_triples(
    ontology: Ontology, hierarchy: Hierarchy, request: Request, *, types: bool, properties: bool
) -> tuple[list[Row], list[str]]:
    """What is written besides the class hierarchy, and the reasons why more may follow."""
    found = [_property_triples(ontology, request)] if properties else []
    found += [_type_triples(ontology, hierarchy, request)] if types else []
    labels = {name: ontology.labels[name] for name in ontology.classes if name in ontology.labels}
    rows = [*label_triples(labels), *(row for triples, _ in found for row in triples)]
    return rows, sorted({hierarchy.unfinished, *(reason for _, reason in found)} - {""})


def _property_triples(ontology: Ontology, request: Request) -> _Found:
    """r is below s just if `r some A` is below `s some A`, for an A that nothing mentions."""
    used = {role for axiom in ontology.axioms for role in roles_of(axiom)}
    names = {each if isinstance(each, str) else each.name for each in used if not _is_data(each)}
    stand_ins = {Term(f"_:some {name}"): name for name in sorted(names) if not is_reserved(name)}
    axioms = dict(ontology.axioms)
    axioms |= {ax.EquivalentClasses((a, ex.Some(r, _MARKED))): () for a, r in stand_ins.items()}
    asked = replace(ontology, axioms=axioms, classes=tuple(stand_ins))
    hierarchy = classify(asked, request)
    stand_ins[NOTHING] = OWL.bottomObjectProperty
    rows: list[Row] = [
        (stand_ins[sub], _PREDICATES[predicate], stand_ins[sup])
        for sub, predicate, sup in hierarchy.triples()
        if sub in stand_ins and sup in stand_ins
    ]
    return [*rows, *_data_property_triples(ontology)], hierarchy.unfinished


def _type_triples(ontology: Ontology, hierarchy: Hierarchy, request: Request) -> _Found:
    """The most specific named classes of each named individual."""
    from palo_cli.dl.tableau.reasoner import questions_about
    from palo_cli.dl.tableau.services import classes_of

    if ontology.labels:
        raise PaloError("--types does not read intervals on names", help="ask with palo entails")
    ontology, request = within_owl(ontology, request)[0], with_time_limit(request)
    names = sorted(ontology.individuals())
    names = list(filter(is_iri, names)) if THING not in hierarchy.unsatisfiable else []
    questions, rows = questions_about(ontology, request), list[Row]()
    is_el = request.reasoner != "tableau" and not el.outside(ontology)
    try:
        by_el = el.classes_of(ontology, names, request) if is_el else {}
        for number, name in enumerate(names):
            request.report(f"the types, at individual {number:,} of {len(names):,}")
            types = by_el[name] if is_el else classes_of(questions, ontology.classes, name)
            parents = (parent for each in types for parent in hierarchy.parents.get(each, ()))
            direct = set(types) - reachable(hierarchy.parents, parents)
            rows += [(name, RDF.type, each) for each in sorted(direct) or [THING]]
    except OutOfTime as stop:
        return rows, f"{stop} in the {'EL classifier' if is_el else 'tableau'}"
    return rows, questions.doubt and f"the tableau does not decide {questions.doubt}"


def _data_property_triples(ontology: Ontology) -> Iterator[Row]:
    """What follows from the axioms between data properties."""
    links = edges_of(
        (sub.name, sup.name)
        for axiom in ontology.axioms
        for (sub, *_), sup in property_inclusions(axiom)
        if isinstance(sub, ex.DataProperty) and isinstance(sup, ex.DataProperty)
    )
    names = {THING, *links}.union(*links.values())
    closed = transitively_closed({name: {THING, *links.get(name, ())} for name in names})
    for sub, predicate, sup in hierarchy_of(closed, {}).triples():
        if sup != THING:
            yield sub, _PREDICATES[predicate], sup


def _is_data(role: ex.Property) -> bool:
    return isinstance(role, ex.DataProperty)
