"""One cause gives one finding, which a person can read and a baseline can keep."""

import json
import random
from pathlib import Path

import pytest

from palo_cli.lint.findings import Finding
from palo_cli.lint.reports.machine import as_sarif
from palo_cli.lint.run.catalogue import CHECKS
from palo_cli.model.errors import Position

EMPTY = """ex:B owl:disjointWith ex:C .
    ex:Root rdfs:subClassOf ex:B .
    ex:Root rdfs:subClassOf ex:C .
    ex:Child rdfs:subClassOf ex:Root .
    ex:Whole rdfs:subClassOf [ owl:onProperty ex:has ; owl:someValuesFrom ex:Child ] .
    ex:Same owl:equivalentClass ex:Root ."""


@pytest.mark.parametrize("reasoner", ["owl-rl", "tableau"])
def test_classes_that_inherit_emptiness_are_listed_under_their_root(findings, reasoner):
    (found,) = findings(EMPTY, "--select", "logic", "--reasoner", reasoner)
    assert found["term"] == "http://example.org/Root"
    assert found["notes"][-1]["text"] == "the same follows for ex:Child, ex:Same, ex:Whole"


def test_a_class_under_nothing_is_a_root_of_its_own(found):
    text = f"{EMPTY}\nex:None rdfs:subClassOf owl:Nothing . ex:Root a owl:Class ."
    assert [line for line, _ in found("logic", text)] == [4, 8]


def test_a_root_in_an_import_is_reported_where_it_is_inherited(findings):
    text = f"# a.ttl\nex:Mine rdfs:subClassOf ex:Child .\n# b.ttl\n{EMPTY}"
    (found,) = findings(text, "--select", "logic", "--context", "b.ttl", only=["a.ttl"])
    assert (found["file"], found["line"]) == ("a.ttl", 2)


def test_a_proof_has_whole_axioms_and_labels_though_the_restriction_has_copies(findings):
    some = "rdfs:subClassOf [ owl:onProperty ex:R_0001 ; owl:someValuesFrom ex:B ]"
    copies = "\n".join(f"ex:A{at} {some} ." for at in range(300))
    text = f"""ex:R_0001 rdfs:label "eats" ; rdfs:domain ex:C . ex:B owl:disjointWith ex:C .
        ex:Z {some}, ex:B .\n{copies}"""
    (found,) = findings(text, "--select", "logic")
    assert {(each["text"].partition("  [")[0], each["line"]) for each in found["notes"]} == {
        ("ex:Z SubClassOf ex:R_0001 'eats' some ex:B", 3),
        ("ex:Z SubClassOf ex:B", 3),
        ("ex:R_0001 'eats' Domain ex:C", 2),
        ("ex:B DisjointWith ex:C", 2),
    }


def test_a_missing_import_is_reported_once_and_without_its_consequences(found):
    text = """# a.ttl
        ex:a a owl:Ontology ; owl:imports <urn:gone> .
        # b.ttl
        ex:b a owl:Ontology ; owl:imports <urn:gone> .
        # c.ttl
        ex:c a owl:Ontology ; owl:imports ex:a .
        <urn:c#A> a owl:Class ; rdfs:subClassOf <urn:gone#B> ."""
    assert found("federation,term", text) == [(2, "nothing supplies the import <urn:gone>")]


def test_the_setting_namespaces_says_what_is_ones_own(found):
    text = """<urn:a> a owl:Ontology . <urn:a#A> a owl:Class . ex:B a owl:Class ."""
    assert found("label", text) == [(2, "<urn:a#A> has no label")]
    for name in ("ex:", "http://example.org/"):
        settings = f'{text}\n# palo.toml\nnamespaces = ["{name}"]'
        assert found("label", settings) == [(2, "ex:B has no label")]


def test_a_baseline_survives_any_order_of_lines(palo, project):
    lines = [*EMPTY.splitlines(), "ex:i a ex:X .", "ex:i a ex:Y .", "ex:X owl:disjointWith ex:Y ."]
    lines += ["ex:K rdfs:subClassOf ex:L .", "ex:L rdfs:subClassOf ex:K ."]
    flags = ("--select", "logic", "--baseline", "known.json")
    palo("lint", *project("\n".join(lines)), *flags, "--update-baseline")
    for seed in range(3):
        random.Random(seed).shuffle(lines)
        assert "3 in the baseline" in palo("lint", *project("\n".join(lines)), *flags).err


@pytest.mark.parametrize(
    "written",
    [
        "https://www.w3.org/2000/01/rdf-schema#",
        "http://www.w3.org/2000/01/rdf-schema/",
        "http://www.w3.org/2000/01/rdf-schema",
        "http://www.w3.org/2001/01/rdf-schema#",
    ],
)
def test_a_near_namespace_is_one_finding_and_is_fixed(palo, findings, written):
    text = f"@prefix r: <{written}> .\nex:A a owl:Class ; r:label 'a' .\nex:A r:comment 'b' ."
    (found,) = findings(text, "--select", "term,label")
    assert (found["check"], found["level"], found["fixable"]) == (
        "term/near-namespace",
        "error",
        True,
    )
    assert found["line"] == 2
    assert "no findings" in palo("lint", "data.ttl", "--select", "term,label", "--fix").err
    assert Path("data.ttl").read_text().count("<http://www.w3.org/2000/01/rdf-schema#>") == 2


def test_statistics_count_by_check(palo, project):
    names = project('ex:A a owl:Class . ex:B a owl:Class . ex:C a owl:Class ; rdfs:label " c" .')
    flags = ("--select", "label", "--statistics")
    assert palo("lint", *names, *flags).lines == [
        "1  warning[label/whitespace]  (1 fixable)",
        "2  info[label/missing]",
    ]
    assert json.loads(palo("lint", *names, *flags, "-f", "json").out)[1]["count"] == 2


def test_sarif_keeps_the_gravest_findings_within_githubs_limit():
    def finding(level):
        return Finding("label/missing", level, "m", Position("f", 1), None, "h")

    (run,) = json.loads(as_sarif([finding("info")] * 25_000 + [finding("error")], CHECKS))["runs"]
    assert (len(run["results"]), run["results"][0]["level"]) == (25_000, "error")
    assert run["invocations"][0]["toolExecutionNotifications"]
    assert all(
        0 < len(e["fullDescription"]["text"]) <= 1024 for e in run["tool"]["driver"]["rules"]
    )


def test_an_update_is_checked_for_terms_that_the_ontology_lacks(found):
    text = """# change.ru
        INSERT DATA { dom:Toddler rdfs:subClassOf dom:Chlid . :mia a dom:Toddler } ;
        DELETE { ?x dom:wieght ?kg } INSERT { GRAPH dom:log { ?x dom:weight ?kg } }
        WHERE { ?x dom:hieght ?kg }"""
    assert found("query", text) == [
        (1, "dom:Chlid is not defined"),
        (2, "dom:wieght is not defined"),
        (3, "dom:hieght is not defined"),
    ]


def test_the_bundled_annotation_properties_bind_nobody_else(found):
    assert found("logic", "dcterms:title a owl:DatatypeProperty .", "--pal") == []
