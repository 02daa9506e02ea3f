from collections import Counter

import pytest
from rdflib import DCTERMS, OWL, RDF, RDFS, SKOS

from tests.ontologies.modules import (
    BASE,
    BORROWED,
    NAMESPACES,
    PROPERTY_KINDS,
    SEM,
    SEVEN,
    TIME,
    TIME_CLASSES,
    declared,
    mentioned,
    merged,
    module,
    ontology,
    term,
    terms,
)


@pytest.mark.parametrize(
    ("name", "classes", "properties"),
    [("upper", 16, 20), ("dit", 60, 5), ("domain", 60, 50), ("sem", 24, 5), ("goal", 40, 4)],
)
def test_modules_are_big_enough(name, classes, properties):
    assert len(declared(module(name), OWL.Class)) >= classes
    assert len(declared(module(name), *PROPERTY_KINDS)) >= properties


@pytest.mark.parametrize("name", NAMESPACES)
def test_header(name):
    assert declared(module(name), OWL.Ontology) == {ontology(name)}
    assert set(module(name).predicates(ontology(name))) >= {
        *(RDFS.label, RDFS.comment, OWL.versionInfo),
        *(DCTERMS.title, DCTERMS.description, DCTERMS.source),
    }


@pytest.mark.parametrize("name", SEVEN)
def test_every_term_has_one_english_label_and_definition(name):
    for each in terms(name):
        for annotation in (RDFS.label, SKOS.definition):
            languages = [text.language for text in module(name).objects(each, annotation)]
            assert languages.count("en") == 1, (each, annotation)


@pytest.mark.parametrize("annotation", [RDFS.label, SKOS.definition])
def test_no_text_is_used_twice(annotation):
    texts = Counter((text.lower(), text.language) for text in merged().objects(None, annotation))
    assert [text for text, count in texts.items() if count > 1] == []


def test_every_term_in_use_is_declared():
    used = {each for each in mentioned(merged()) if each.startswith(BASE)}
    assert used - set(merged().subjects(RDF.type)) == set()


@pytest.mark.parametrize("name", SEVEN)
def test_the_seven_are_independent(name):
    graph = module(name)
    foreign = {
        each
        for each in mentioned(graph)
        if each.startswith(BASE) and not each.startswith(ontology(name))
    }
    assert foreign <= TIME_CLASSES
    assert (None, OWL.imports, None) not in graph


def test_pal_has_only_imports_and_interface_axioms():
    graph = module("pal")
    assert set(graph.objects(None, OWL.imports)) == set(map(ontology, SEVEN))
    for subject, _, value in graph:
        if subject not in (ontology("pal"), *BORROWED):
            assert subject.split("#")[0] != value.split("#")[0]
            assert subject.startswith(BASE)
            assert value.startswith(BASE)


def test_docking_classes_are_connected():
    docking = declared(module("sem"), SEM.DockingClass)
    assert SEM.Actor in docking
    assert docking <= mentioned(module("pal"))


def time_classes(prop):
    return TIME_CLASSES & set(merged().objects(prop, RDF.type))


def test_every_property_is_synchronic_or_diachronic():
    assert [p for p in declared(merged(), *PROPERTY_KINDS) if len(time_classes(p)) != 1] == []


@pytest.mark.parametrize("link", [RDFS.subPropertyOf, OWL.inverseOf, OWL.equivalentProperty])
def test_related_properties_share_their_time_class(link):
    for a, b in merged().subject_objects(link):
        assert time_classes(a) == time_classes(b), (a, b)


@pytest.mark.parametrize(
    "name",
    ["dom:hasLabValue", "dom:weight", "dom:bsl", "dom:hasGoal", "goal:hasProgress", "time:assign"],
)
def test_series_can_grow_without_invalidation(name):
    assert time_classes(term(name)) == {TIME.DiachronicProperty}
    assert term(name) not in declared(merged(), OWL.FunctionalProperty)
