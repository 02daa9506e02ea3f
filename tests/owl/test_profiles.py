"""The profile checker, against the tags of the W3C's cases and against the OWL API."""

import re

import pytest

from benchmarks.owl_profiles import Ontology, owl_api_violations, w3c_cases
from palo_cli.owl.profiles.membership import PROFILES, profiles_met

# docs/lint.md gives these reasons too.
TAGS_TOO_FEW = (
    "rdfbased-sem-.*|.*consistent-integer-filler|functionality-clash|WebOnt-I4.6-004"
    "|WebOnt-(InverseFunctionalProperty-001|SymmetricProperty-003)"
    "|New-Feature-IrreflexiveProperty-001"
)
TAGS_TOO_MANY = {
    "bnode2somevaluesfrom": "EL has no anonymous individuals",
    "WebOnt-(Nothing-001|description-logic-104|I5.26-00[12])": "nor has QL",
    "New-Feature-ObjectPropertyChain-(001|BJP-003)": "the conclusion declares nothing",
    "New-Feature-Rational-00[23]": "a list does not end in rdf:nil",
    "New-Feature-ReflexiveProperty-001": "RL has no reflexive properties",
    "Plus and Minus Zero are Distinct": "EL has no xsd:float",
}
API_DIFFERS = {
    "New-Feature-TopObjectProperty-001": "it lets owl:topObjectProperty into RL",
    "New-Feature-Rational-00[23]": "it reads a list that does not end in rdf:nil",
    "rdfbased-sem-.*": "it makes up declarations",
    "WebOnt-I5.26-010": "it takes a stray restriction for an annotation",
    "WebOnt-I5.8-008": "it lacks some integer types in RL",
}
REAL = """Brick.n3 cco.ttl oeo-social.omn physh.ttl pizza.ofn pizza.owl prov-o.ttl qudt-schema.ttl
    roberts-family.owx time.ttl classified/koala.owl classified/wine.xml classified/galen.owl
    classified/miniTambis.owl fbdv-2016/fbdv.owl ies4/ies4.ttl lubm1/univ-bench.owl
    pato/pato-base.owl"""


@pytest.mark.parametrize(
    ("axioms", "expected"),
    [
        (":A rdfs:subClassOf :B .", "dl el ql rl"),
        (":A rdfs:subClassOf :Undeclared .", ""),
        (":A rdfs:subClassOf [ owl:onProperty :p ; owl:someValuesFrom :B ] .", "dl el ql"),
        ("[ owl:onProperty :p ; owl:someValuesFrom :B ] rdfs:subClassOf :A .", "dl el rl"),
        (":A rdfs:subClassOf [ owl:onProperty :p ; owl:maxCardinality 1 ] .", "dl rl"),
        (":A rdfs:subClassOf [ owl:onProperty :p ; owl:maxCardinality 2 ] .", "dl"),
        (":p owl:propertyChainAxiom ( :q :q ) ; rdfs:range :A .", "dl rl"),
        (":p owl:propertyChainAxiom ( :q :p :q ) .", ""),
        (":p rdfs:subPropertyOf owl:topObjectProperty .", "dl el ql"),
        (":d a owl:DatatypeProperty ; rdfs:range xsd:double .", "dl rl"),
    ],
)
def test_profiles_met(turtle, axioms, expected):
    kinds = ":A a owl:Class . :B a owl:Class . :p a owl:ObjectProperty . :q a owl:ObjectProperty ."
    assert profiles_met(turtle(kinds + axioms)) == expected.split()


@pytest.fixture(scope="module")
def verdicts(shared, tmp_path_factory):
    cases = w3c_cases(shared / "data", tmp_path_factory.mktemp("w3c"))
    return [(c, [set(profiles_met(each.triples())) for each in c.ontologies]) for c in cases]


@pytest.mark.owlapi
def test_the_tags_of_the_w3c_cases(verdicts):
    assert len(verdicts) == 355
    for case, own in verdicts:
        met = set.intersection(*own)
        assert met <= case.tags or re.fullmatch(TAGS_TOO_FEW, case.name), case.name
        assert met >= case.tags or re.fullmatch("|".join(TAGS_TOO_MANY), case.name), case.name


@pytest.mark.owlapi
def test_the_owl_api_agrees(verdicts, public, tmp_path):
    judged = [
        (c.name, *pair) for c, own in verdicts for pair in zip(c.ontologies, own, strict=True)
    ]
    for name in REAL.split():
        judged.append((name, each := Ontology(public / name), set(profiles_met(each.triples()))))
    answers = owl_api_violations([each for _, each, _ in judged], tmp_path)
    differing = set()
    for (name, _, own), theirs in zip(judged, answers, strict=True):
        # The mapping from RDF lets a list of operands have one member.
        is_comparable = theirs and "Insufficient" not in theirs["dl"]
        if is_comparable and own != {each for each in PROFILES if not theirs[each]}:
            differing.add(name)
    assert [name for name in differing if not re.fullmatch("|".join(API_DIFFERS), name)] == []
