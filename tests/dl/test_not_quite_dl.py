"""Values at the edge of OWL 2 DL, and repairs, whose answers are the OWL API's with HermiT."""

import pytest

from palo_cli.dl.ontology import read_ontology
from palo_cli.loading.loader import LoadOptions, open_dataset
from palo_cli.owl.normal_form.expressions import Cardinality

_HEAD = """@prefix : <http://example.org/> . @prefix owl: <http://www.w3.org/2002/07/owl#> .
@prefix rdf: <http://www.w3.org/1999/02/22-rdf-syntax-ns#> .
@prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> .
@prefix xsd: <http://www.w3.org/2001/XMLSchema#> .
"""
_BOTH = ":r a owl:ObjectProperty, owl:DatatypeProperty"
_SOME_B = ":C owl:equivalentClass [ owl:onProperty :r; owl:someValuesFrom :B ] ."
_ONE = ":p a owl:DatatypeProperty, owl:FunctionalProperty ."
_UTC, _PARIS = (f'"2020-01-01T{at}"^^xsd:dateTime' for at in ("11:00:00Z", "12:00:00+01:00"))
_INSTANT = f"""[ owl:onDatatype xsd:dateTime;
    owl:withRestrictions ([ xsd:minInclusive {_UTC} ] [ xsd:maxInclusive {_UTC} ]) ]"""
_LOCAL = '"2020-01-0{}:00:00"^^xsd:dateTime'
_SINCE = f"[ owl:onDatatype xsd:dateTime; owl:withRestrictions ([ xsd:minInclusive {_UTC} ]) ]"
_TOP = ":a a [ owl:onProperty owl:topDataProperty; {} ] ."


@pytest.mark.parametrize(
    ("text", "axiom"),
    [
        (":r a rdf:Property; rdfs:range :B . :B a rdfs:Class . :a :r :b .", "b Type B"),
        (f"{_BOTH}; rdfs:domain :A . :a :r :b .", "a Type A"),
        (f'{_BOTH}; rdfs:domain :A . :a :r "x" .', "a Type A"),
        (f"{_BOTH} . {_SOME_B} :a :r :b . :b a :B .", "a Type C"),
        (
            f"""{_BOTH} . :a :r "x" .
            :C owl:equivalentClass [ owl:onProperty :r; owl:someValuesFrom xsd:string ] .""",
            "a Type C",
        ),
        (":A a owl:Class, rdfs:Datatype; rdfs:subClassOf :B . :a a :A .", "a Type B"),
        (
            ":p a owl:DatatypeProperty, owl:InverseFunctionalProperty . :a :p 1 . :b :p 1 .",
            "a SameAs b",
        ),
        (":A owl:equivalentClass [ owl:unionOf (:B) ] .", "A SubClassOf B"),
        (
            _SOME_B + ":a a [ owl:onProperty :r; owl:minCardinality 2; owl:onClass :B ] .",
            "a Type C",
        ),
    ],
)
def test_a_repaired_file_entails(palo, write, text, axiom):
    run = palo("entails", axiom, write("o.ttl", _HEAD + text))
    assert (run.out, run.err) == ("true\n", "")


def test_a_constructor_that_is_declared_an_annotation_property_is_still_read(write):
    text = """owl:minCardinality a owl:AnnotationProperty .
        :A rdfs:subClassOf [ owl:onProperty :r; owl:minCardinality 2 ] ."""
    with open_dataset([str(write("o.ttl", _HEAD + text))], LoadOptions(), print) as dataset:
        (axiom,) = read_ontology(dataset).axioms
    assert isinstance(axiom.sup, Cardinality)


@pytest.mark.parametrize(("value", "is_warned"), [("1", True), (":b", False)])
def test_a_pun_whose_data_an_axiom_might_limit_is_named(palo, write, value, is_warned):
    text = f"{_BOTH} . :a :r {value} .\n:a a [ owl:onProperty :r; owl:maxCardinality 1 ] ."
    run = palo("consistent", write("o.ttl", _HEAD + text))
    assert run.out == "true\n"
    assert ("applied only to objects" in run.err and "o.ttl:6" in run.err) == is_warned


def test_strict_repairs_no_pun(palo, write):
    path = write("o.ttl", f"{_HEAD}{_BOTH}; rdfs:domain :A . :a :r :b .")
    assert palo("consistent", path, "--strict").out == "unknown\n"


@pytest.mark.parametrize("reasoner", ["auto", "tableau"])
@pytest.mark.parametrize(
    ("text", "answer"),
    [
        (":p rdfs:range [ a owl:DataRange; owl:oneOf (1 2) ] . :a :p 3 .", "false"),
        (f"{_ONE} :a :p {_UTC}, {_PARIS} .", "false"),
        (f"{_ONE} :a :p {_UTC}, {_UTC.replace('Z', '+00:00')} .", "true"),
        (f"{_ONE} :a :p 1, 1.0 .", "true"),
        (
            f"owl:Thing owl:hasKey (:p) . :a :p {_UTC}; owl:differentFrom :b . :b :p {_PARIS} .",
            "true",
        ),
        (f":p rdfs:range {_INSTANT} . :a :p {_PARIS} .", "true"),
        (f":p rdfs:range {_INSTANT} . :a a [ owl:onProperty :p; owl:minCardinality 3 ] .", "true"),
        (':p rdfs:range xsd:dateTimeStamp . :a :p "2020-01-01T11:00:00"^^xsd:dateTime .', "false"),
        (f":p rdfs:range {_SINCE} . :a :p {_LOCAL.format('2T01')} .", "false"),
        (f":p rdfs:range {_SINCE} . :a :p {_LOCAL.format('2T02')} .", "true"),
        (_TOP.format(f"owl:qualifiedCardinality 1681; owl:onDataRange {_INSTANT}"), "true"),
        (':p rdfs:range xsd:duration . :a :p "x" .', "unknown"),
        (':p rdfs:range xsd:duration . :a :p "P1D"^^xsd:duration .', "true"),
        (f"{_BOTH}, owl:FunctionalProperty . :a :r 1, 2 .", "false"),
        (':p rdfs:range xsd:gMonth . :a :p "--01" .', "false"),
        (':p rdfs:range xsd:gMonth . :a :p "--01"^^xsd:gMonth .', "true"),
        (':Code a rdfs:Datatype . :p rdfs:range :Code . :a :p "x" .', "true"),
        (
            """:Code a rdfs:Datatype . :p rdfs:range :Code . :a :p "x"; :q "x" .
            :q rdfs:range [ owl:datatypeComplementOf :Code ] .""",
            "unknown",
        ),
        (_TOP.format("owl:allValuesFrom xsd:integer"), "false"),
        (_TOP.format("owl:allValuesFrom rdfs:Literal"), "true"),
        (_TOP.format("owl:hasValue 5"), "true"),
        (_TOP.format("owl:qualifiedCardinality 2; owl:onDataRange xsd:boolean"), "true"),
        (_TOP.format("owl:minQualifiedCardinality 3; owl:onDataRange xsd:boolean"), "false"),
        ("owl:topDataProperty rdfs:domain :A . :a a [ owl:complementOf :A ] .", "false"),
        ("owl:topDataProperty rdfs:range xsd:string .", "false"),
        ("owl:topDataProperty a owl:FunctionalProperty .", "false"),
    ],
)
def test_values(palo, write, text, answer, reasoner):
    path = write("o.ttl", _HEAD + text)
    assert palo("consistent", path, "--reasoner", reasoner).out == f"{answer}\n"


def test_classes_around_a_nominal_need_no_search(monkeypatch, palo, write):
    """Everything is part of one individual, as in EMMO."""
    monkeypatch.delattr("palo_cli.dl.tableau.prover.Prover.model_of")
    text = """:Part rdfs:subClassOf [ owl:onProperty [ owl:inverseOf :has ]; owl:hasValue :all ] .
        :has a owl:TransitiveProperty . :A rdfs:subClassOf :Part, [ owl:unionOf (:B :C) ] .
        :B rdfs:subClassOf :D . :C rdfs:subClassOf :D ."""
    lines = palo("classify", write("o.ttl", _HEAD + text), "-f", "ntriples").out.splitlines()
    above = {line.split()[2] for line in lines if line.startswith("<http://example.org/A>")}
    assert above == {"<http://example.org/D>", "<http://example.org/Part>"}


def test_an_individual_that_is_only_declared_has_types(palo, write):
    path = write("o.ttl", _HEAD + ":a a owl:NamedIndividual . owl:Thing rdfs:subClassOf :All .")
    assert "All" in palo("types", "a", path).out
    assert ":a a :All" in palo("classify", path, "--types", "-f", "turtle").out
