"""The EL classifier alone decides OWL 2 EL: nominals, Self, data properties and keys."""

import os
from collections import Counter

import pytest

from benchmarks.dl import suites
from benchmarks.dl.entailments import by_el_alone, by_search_alone
from benchmarks.dl.krss import ontology_of
from benchmarks.dl.random_el import RandomEl
from benchmarks.peers.hermit import hermit
from palo_cli.dl import services
from palo_cli.dl.el import reasoner as el
from palo_cli.dl.requests import Request

SEEDS = int(os.environ.get("PALO_EL_SEEDS", "1000"))


@pytest.mark.owlapi
def test_subsumptions_and_types_are_those_of_hermit(tmp_path):
    compared = 0
    with hermit(tmp_path) as ask:
        for seed in range(SEEDS):
            ontology = RandomEl(seed).ontology()
            if (expected := ask(ontology)) is not None:
                assert by_el_alone(ontology) == expected, seed
                compared += 1
    print(f"{compared} ontologies agree")
    assert compared > 0.9 * SEEDS


def test_subsumptions_and_types_are_those_of_the_tableau():
    for seed in range(60):
        ontology = RandomEl(seed).ontology()
        assert by_el_alone(ontology) == by_search_alone(ontology), seed


def test_every_kind_of_conclusion_is_decided_and_explained():
    answers = Counter()
    for seed in range(40):
        maker = RandomEl(seed)
        ontology = maker.ontology()
        for goal in (ontology_of([maker.question()]) for _ in range(5)):
            verdict = el.entails(ontology, goal, Request(explain=True))
            expected = services.entails(ontology, goal, Request("tableau")).answer
            assert verdict.answer is not None
            assert expected in (verdict.answer, None), (seed, goal.axioms)
            answers[verdict.answer] += 1
            for spared in (None, *verdict.axioms) if verdict.answer else ():
                kept = ontology_of([each for each in verdict.axioms if each != spared])
                assert el.entails(kept, goal, Request()).answer == (spared is None), seed
    assert min(answers[True], answers[False]) > 30


@pytest.mark.conformance
def test_the_w3c_cases_for_the_profile(shared, tmp_path):
    cases = suites.owl2_cases(shared / "data", tmp_path, profile="EL")
    found = {case.name: suites.outcome(case.read(), 60, "el") for case in cases}
    assert found == dict.fromkeys(found, "right")
    assert len(found) > 50


_PREFIXES = "@prefix elt: <urn:palo:elt#> .\n" + "".join(
    f":r{start}{end} a owl:ObjectProperty; elt:name :r; elt:start {start}; elt:end {end} .\n"
    for start, end in ((0, 1), (2, 3), (0, 3))
)


@pytest.mark.parametrize(
    ("first", "second", "asked", "answer"),
    [
        ("hasValue :a", "hasValue :a", "value a", "true"),
        ("hasValue :a", "hasValue :b", "some Thing", "false"),
        ("hasValue :a", "someValuesFrom :OnlyA", "value a", "true"),
        ("hasSelf true", "hasSelf true", "Self", "true"),
        ("hasSelf true", "someValuesFrom :A", "some Thing", "false"),
    ],
)
def test_intervals_join_between_the_same_two_individuals(palo, write, first, second, asked, answer):
    path = write(
        "joined.ttl",
        f"""@prefix : <http://example.org/> . @prefix owl: <http://www.w3.org/2002/07/owl#> .
        @prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> . {_PREFIXES}
        :OnlyA rdfs:subClassOf [ owl:oneOf (:a) ] .
        :A rdfs:subClassOf [ owl:onProperty :r01; owl:{first} ],
            [ owl:onProperty :r23; owl:{second} ] .""",
    )
    assert palo("entails", f"A SubClassOf r03 {asked}", path).out == f"{answer}\n"
    annotated = palo("entails", f"A SubClassOf r03 {asked}", path, "--semantics", "annotated")
    assert annotated.out == "false\n"
