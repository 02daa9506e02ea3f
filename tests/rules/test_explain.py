import json

import pytest

from palo_cli.rules.proofs.diagnosis import diagnose, run_owl_rl
from tests.spelling import rows

PREFIX = "@prefix : <http://example.org/> .\n@prefix owl: <http://www.w3.org/2002/07/owl#> .\n"


@pytest.fixture
def explain(palo, write, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def run(statement, text, *options, name="d.tuples", code=0):
        write(name, text.replace("; ", "\n") + "\n")
        result = palo("explain", statement, name, *options, code=code)
        return (result.out or result.err).replace("pal:", "").splitlines()

    return run


def test_a_path_is_shown_as_its_steps(explain):
    steps = "; ".join(f"n{i} p n{i + 1}" for i in range(5))
    lines = explain("n0 p n5", f"p rdf:type owl:TransitiveProperty; {steps}")
    assert lines == [
        "n0 p n5  [prp-trp]",
        "├─ p rdf:type owl:TransitiveProperty  [d.tuples:1]",
        *(f"├─ n{i} p n{i + 1}  [d.tuples:{i + 2}]" for i in range(4)),
        "└─ n4 p n5  [d.tuples:6]",
    ]


def test_lists_are_shown_whole_and_helpers_not_at_all(explain):
    text = (
        PREFIX
        + ":uncle owl:propertyChainAxiom (:parent :brother) .\n:a :parent :b .\n:b :brother :c ."
    )
    lines = explain(":a :uncle :c", text, name="d.ttl")
    assert lines[0] == ":a :uncle :c  [prp-spo2]"
    assert lines[1] == "├─ :uncle owl:propertyChainAxiom (:parent :brother)  [d.ttl:3]"
    assert sorted(line[3:] for line in lines[2:]) == [
        ":a :parent :b  [d.ttl:4]",
        ":b :brother :c  [d.ttl:5]",
    ]


def test_equal_names_are_linked_by_their_statements(explain):
    text = "a likes judo; b owl:sameAs a; b owl:sameAs c"
    assert explain("c likes judo", text) == [
        "c likes judo  [eq-rep-s]",
        "├─ a likes judo  [d.tuples:1]",
        "├─ b owl:sameAs a  [d.tuples:2]",
        "└─ b owl:sameAs c  [d.tuples:3]",
    ]


def test_a_timed_proof_cites_the_entry_in_force(explain):
    text = "true p rdfs:domain C 0; true x p y 1; false x p y 3; true x p y 7"
    assert explain("x a C", text)[::3] == ["at 7:", "└─ x p y  [d.tuples:4]"]
    assert explain("x a C", text, "--at", 2)[::3] == ["at 2:", "└─ x p y  [d.tuples:2]"]
    assert explain("x a C", text, "--at", 5, code=1) == [
        "x rdf:type C does not follow at that time"
    ]


def test_intervals_are_cited_by_their_line(explain):
    text = 'p rdfs:domain C "0"^^long ?; x p y "1"^^long "2"^^long; x p y "7"^^long ?'
    assert explain("x a C", text)[-1] == "└─ x p y  [d.tuples:3]"


def test_a_proof_passes_between_rules_and_the_profile(explain, write):
    write("r.rdl", "$pets\ntrue ?x rdf:type Animal ?t\n->\ntrue ?x rdf:type Pet ?t\n")
    text = """true Cat rdfs:subClassOf Animal 0; true Pet rdfs:subClassOf Dear 0
        true tom rdf:type Cat 5"""
    lines = explain("tom a Dear", text, "--rules", "r.rdl")
    reasons = [line.rpartition("[")[2][:-1] for line in lines[1:]]
    assert reasons == ["cax-sco", "d.tuples:2", "pets", "cax-sco", "d.tuples:1", "d.tuples:3"]


def test_an_inconsistency_as_json(explain):
    text = "C owl:disjointWith D; p rdfs:range D; y rdf:type C; x p y"
    [found] = json.loads("\n".join(explain("inconsistent", text, "-f", "json")))
    assert found["message"] == "y is in the disjoint classes C and D"
    assert [(step["rule"], step["line"], step["premises"]) for step in found["steps"]] == [
        ("cax-dw", None, [1, 2, 3]),
        (None, 1, []),
        (None, 3, []),
        ("prp-rng", None, [4, 5]),
        (None, 2, []),
        (None, 4, []),
    ]


def test_a_later_functional_value(explain):
    text = "true home rdf:type owl:FunctionalProperty 0; true x home a 1; true x home b 5"
    assert explain("inconsistent", text)[:2] == [
        "at 5, x has b for home while a still holds:",
        "false  [functional]",
    ]


def test_nothing_to_explain(explain):
    assert explain("inconsistent", "a p b", code=1) == ["the rules find no inconsistency"]
    assert explain("a p b", "a p b") == ["a p b  [d.tuples:1]"]
    assert "three terms" in explain("a p", "a p b", code=2)[0]


def test_a_subsumption_beyond_the_rules_goes_to_the_el_classifier(explain):
    text = """A rdfs:subClassOf _:r; _:r owl:someValuesFrom B; _:r owl:onProperty p
        _:r rdf:type owl:Restriction; p rdf:type owl:ObjectProperty; p rdfs:domain C"""
    assert explain("A rdfs:subClassOf C", text)[0].endswith("follows from")


def test_diagnosis_finds_unsatisfiable_classes_with_their_causes(space):
    axioms = """Meat owl:disjointWith Plant\nOdd rdfs:subClassOf Meat\nOdd rdfs:subClassOf Plant
        Odder rdfs:subClassOf Odd\nDish rdfs:subClassOf _:r\n_:r owl:someValuesFrom Odd
        _:r owl:onProperty has\nSteak rdfs:subClassOf Meat\nx rdf:type Odd"""
    found = diagnose(run_owl_rl(space, space.encode(rows(axioms))))
    assert [each.rule for each in found.inconsistencies] == ["cax-dw"]
    assert [(each.rule, each.message) for each in found.unsatisfiable] == [
        ("unsat-filler", "pal:Dish can have no instance"),
        ("unsat-disjoint", "pal:Odd can have no instance"),
        ("unsat-inherited", "pal:Odder can have no instance, as it is a subclass of pal:Odd"),
    ]
    assert set(found.unsatisfiable[1].proof.inputs()) == rows("\n".join(axioms.splitlines()[:3]))


def test_premises_are_whole_axioms_with_labels(explain):
    text = """@prefix : <http://example.org/> . @prefix owl: <http://www.w3.org/2002/07/owl#> .
    @prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> . :C0001 rdfs:label "grass" .
    [ a owl:Restriction ;owl:onProperty :eats ;owl:someValuesFrom :C0001 ] rdfs:subClassOf :Cow .
    :a :eats :b . :b a :C0001 ."""
    lines = explain(":a a :Cow", text, name="d.ttl")
    assert lines[0] == ":a rdf:type :Cow  [cax-sco]"
    assert {line.lstrip("├└│─ ") for line in lines[1:]} == {
        ":eats some :C0001 'grass' SubClassOf :Cow  [d.ttl:3]",
        ":a Type :eats some :C0001 'grass'  [cls-svf1]",
        ":a :eats :b  [d.ttl:4]",
        ":b rdf:type :C0001 'grass'  [d.ttl:4]",
    }


@pytest.mark.parametrize("profile", ["rdfs", "horst", "owl-rl"])
@pytest.mark.parametrize("predicate", ["rdfs:subClassOf", "rdfs:subPropertyOf", "p", "q"])
def test_a_stated_path_needs_no_closure(explain, monkeypatch, profile, predicate):
    steps = "; ".join(f"n{i} {predicate} n{(i + 1) % 7}" for i in range(7))
    question = f"n1 {predicate} n5", f"p rdf:type owl:TransitiveProperty; {steps}"
    follows = predicate != "q" and (profile, predicate) != ("rdfs", "p")
    by_closure = explain(*question, "--profile", profile, code=0 if follows else 1)
    monkeypatch.setattr("palo_cli.rules.proofs.stated_paths._MANY_LINKS", 0)
    if follows:
        monkeypatch.setattr("palo_cli.cli.commands.explain.closure_of", None)
    assert explain(*question, "--profile", profile, code=0 if follows else 1) == by_closure
