import json
import re
from pathlib import Path

import pytest

from benchmarks.random_owl import random_ontology

SAMPLES = Path(__file__).parent / "samples"
OWL = "http://www.w3.org/2002/07/owl#"
CATALOG = '<catalog xmlns="urn:oasis:names:tc:entity:xmlns:xml:catalog">{}</catalog>'


def changes(palo, old, new):
    """The axioms that are lost, and those that are gained."""
    terms = json.loads(palo("diff", old, new, "--by", "axiom", "-f", "json", code=None).out)[
        "terms"
    ]
    return [[a["manchester"] for term in terms for a in term[key]] for key in ("removed", "added")]


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize("extension", ["ofn", "owx", "ttl", "omn", "obo"])
def test_random_ontologies_survive(palo, write, tmp_path, seed, extension):
    original = write("a.ofn", random_ontology(seed, declared=seed != 1))
    palo("convert", original, "-o", copy := tmp_path / f"b.{extension}")
    lost, gained = changes(palo, original, copy)
    if extension == "omn":
        lost = [each for each in lost if not any(w in each for w in (" HasKey ", " -> ", ":T Equ"))]
    assert lost == []
    assert extension in ("omn", "obo") or gained == []


def test_manchester_restates_what_the_owl_api_cannot_read(palo, write):
    text = """Prefix(:=<http://e/>) Ontology(SubClassOf(ObjectComplementOf(:A) :B)
        SubClassOf(ObjectHasSelf(:r) ObjectComplementOf(:A)) DifferentIndividuals(:i :j :k)
        FunctionalObjectProperty(ObjectInverseOf(:r)) HasKey(ObjectComplementOf(:A) (:r) ()))"""
    run = palo("convert", write("a.ofn", text), "-f", "omn")
    assert "Class: :B\n    SuperClassOf: not :A" in run.out
    assert "ObjectProperty: :r\n    Characteristics: InverseFunctional" in run.out
    assert "EquivalentClasses: :r Self, (:r Self) and (not :A)" in run.out
    assert run.out.index("DifferentIndividuals:") < run.out.index("Individual: :i")
    assert "wrote an equivalent for 2 axioms" in run.err
    assert re.search(r"Class: <urn:palo:keyed:\w+>\n +EquivalentTo: not :A\n +HasKey: :r", run.out)
    assert "a class was added for 1 axiom" in run.err


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("a.omn", "Ontology: <e:o> Import: <e:base> Class: <e:A> SubClassOf: <e:d> max 1"),
        (
            "a.ttl",
            f"""@prefix owl: <{OWL}> . <e:o> a owl:Ontology ; owl:imports <e:base> .
            <e:A> owl:equivalentClass [ owl:onProperty <e:d> ; owl:maxCardinality 1 ] .""",
        ),
    ],
)
def test_an_import_gives_a_name_its_kind(palo, write, name, text):
    write("catalog-v001.xml", CATALOG.format('<uri name="e:base" uri="base.ofn"/>'))
    write("base.ofn", "Ontology(<e:base> Declaration(DataProperty(<e:d>)) SubClassOf(<e:X> <e:Y>))")
    out = palo("convert", write(name, text), "-f", "ofn").out
    assert "DataMaxCardinality(1 <e:d>)" in out
    assert "e:X" not in out


@pytest.mark.parametrize(
    ("restriction", "expected"),
    [
        (
            "owl:minQualifiedCardinality 1 ; owl:onDataRange <e:T>",
            "DataMinCardinality(1 <e:p> <e:T>)",
        ),
        (
            "owl:minQualifiedCardinality 0 ; owl:someValuesFrom <e:B>",
            "ObjectSomeValuesFrom(<e:p> <e:B>)",
        ),
    ],
)
def test_restrictions_as_fibo_has_them(palo, write, restriction, expected):
    text = f"""@prefix owl: <{OWL}> .
        <e:A> owl:equivalentClass [ owl:onProperty <e:p> ; {restriction} ] ."""
    run = palo("convert", write("a.ttl", text), "-f", "ofn")
    assert expected in run.out
    assert ("1 statement that OWL has no axiom for" in run.err) == ("someValues" in restriction)


def test_an_earlier_version_is_not_taken_for_the_ontology(palo, write):
    text = f"<e:a> a <{OWL}Ontology> . <e:b> a <{OWL}Ontology> ; <{OWL}priorVersion> <e:a> ."
    assert "Ontology(<e:b>" in palo("convert", write("a.ttl", text), "-f", "ofn").out


TIDY = r"""format-version: 1.4
data-version: 2024-01-02
subsetdef: slim "A few"
synonymtypedef: brand "Brand name" NARROW
default-namespace: food
idspace: EX http://example.org/EX_
ontology: cafe

[Term]
id: EX:1
name: milk

[Term]
id: F:1
name: café \{au\} lait\!
alt_id: F:9
def: "Has \"milk\"" [PMID:1 "A paper" {seen="May"}, W:a\,b] {source="me"}
subset: slim
synonym: "latte" NARROW brand []
xref: W:2 "two"
is_a: F:2
intersection_of: F:2
intersection_of: has_part EX:1 ! has part milk
relationship: has_part EX:1 {cardinality="0", gci_filler="F:2", gci_relation="R:1"} ! has part milk
relationship: only_in F:2

[Typedef]
id: has_part
name: has part
xref: BFO:0000051
is_transitive: true
transitive_over: only_in

[Typedef]
id: only_in
is_class_level: true
"""


def test_tidy_obo_is_written_as_it_was(palo, write):
    run = palo("convert", write("a.obo", TIDY), "-f", "obo")
    assert (run.out, run.err) == (TIDY, "")


def test_obo_is_the_same_by_way_of_rdf(palo, write, tmp_path):
    palo("convert", write("a.obo", TIDY), "-o", tmp_path / "a.ttl")
    assert palo("convert", tmp_path / "a.ttl", "-f", "obo").out == TIDY


def test_a_label_with_a_language_is_a_name_and_is_kept(palo, write):
    text = """Ontology(Declaration(Class(<http://e/A>))
        AnnotationAssertion(rdfs:label <http://e/A> "Katze"@de)
        AnnotationAssertion(rdfs:label <http://e/A> "cat"@en))"""
    run = palo("convert", write("a.ofn", text), "-f", "obo")
    assert "id: http://e/A\nname: cat\n" in run.out
    assert '"Katze"@de' in run.out
    assert '"cat"@en' in run.out
    assert "obo keeps 1 axiom in owl-axioms" in run.err


def test_a_relation_is_below_those_that_it_intersects(palo, write):
    text = "[Typedef]\nid: R:1\nintersection_of: R:2\nunion_of: R:3\n"
    out = palo("convert", write("a.obo", text), "-f", "ofn").out
    assert "SubObjectPropertyOf(R:1 R:2)" in out
    assert "SubObjectPropertyOf(R:3 R:1)" in out


def test_obographs(palo, write, tmp_path):
    original, copy = write("a.obo", TIDY), tmp_path / "a.json"
    run = palo("convert", original, "-f", "obographs", "-o", copy)
    (graph,) = json.loads(copy.read_text())["graphs"]
    obo = "http://purl.obolibrary.org/obo/"
    node = next(each for each in graph["nodes"] if each["id"] == f"{obo}F_1")
    assert (node["lbl"], node["type"]) == ("café {au} lait!", "CLASS")
    assert node["meta"]["synonyms"] == [
        {"pred": "hasNarrowSynonym", "val": "latte", "synonymType": f"{obo}cafe#brand"}
    ]
    assert {"sub": f"{obo}F_1", "pred": "is_a", "obj": f"{obo}F_2"} in graph["edges"]
    assert "left out 3 axioms" in run.err
    assert "another detail of 2 axioms" in run.err
    assert list(map(len, changes(palo, original, copy))) == [5, 1]


def test_an_obographs_error_has_its_line(palo, write):
    text = '{"graphs": [{"nodes": [{"id": "A:1", "lbl": "{"},\n{"id": 2}]}]}'
    assert "a.json:2" in palo("convert", write("a.json", text), code=2).err


def test_a_catalog_supplies_remote_contexts(palo, write):
    entry = '<rewriteURI uriStartString="http://e/c/" rewritePrefix="./"/>'
    write("catalog-v001.xml", CATALOG.format(entry))
    write("one.jsonld", '{"@context": ["two.jsonld", {"@base": "http://no/", "p": "e:p"}]}')
    write("two.jsonld", '{"@context": {"q": "e:q"}}')
    write("loop.jsonld", '{"@context": "loop.jsonld"}')
    data = write(
        "a.jsonld", '{"@context": "http://e/c/one.jsonld", "@id": "a", "p": "1", "q": "2"}'
    )
    out = palo("convert", data, "--base", "http://e/", "-f", "ntriples").out
    assert out == '<http://e/a> <e:p> "1" .\n<http://e/a> <e:q> "2" .\n'
    looping = write("b.jsonld", '{"@context": "http://e/c/loop.jsonld"}')
    assert "includes itself" in palo("convert", looping, code=2).err


def test_dots_in_a_jsonld_base_are_resolved_and_written_ones_are_kept(palo, write):
    text = """{"@id": "#a", "@type": ["../T", "http://e/x/../U", "//f/../V"], "e:p": "//f/../V",
        "e:q": {"@type": "@json", "@value": {"@base": "http://e/./j"}}}"""
    run = palo("convert", write("a.jsonld", text), "--base", "http://e/x/y/../z", "-f", "ntriples")
    assert {line.split()[0] for line in run.lines} == {"<http://e/x/y/../z#a>"}
    assert {line.split()[2].partition("^^")[0] for line in run.lines} == {
        *("<http://e/T>", "<http://e/x/../U>", "<http://f/V>", '"//f/../V"'),
        r'"{\"@base\":\"http://e/./j\"}"',
    }


@pytest.mark.parametrize("name", ["a.ttl", "a.trig", "a.nq"])
def test_tuples_under_an_extension_of_rdf_get_a_warning(palo, write, name):
    line = '<http://e/a> <http://e/p> <http://e/b> "c" .'
    run = palo("convert", write(name, f"# note\n{line}\n"), "-f", "tuples")
    assert run.lines == [line]
    assert "found tuples" in run.err
    assert f"{name}:2" in run.err
    assert palo("convert", write("a.nt", line), "-f", "tuples").err == ""


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("a.ttl", '@prefix : <e:> . # "x"@a_b\n:a :p "kettle"@en-gb} , \'"y"@a_b\' .'),
        ("a.nt", '\n<e:a> <e:p> "kettle"@en-gb} .'),
        ("a.ofn", 'Ontology(\nAnnotationAssertion(<e:p> <e:a> "kettle"@en_gb))'),
        ("a.jsonld", '{"e:p":\n{"@value": "kettle", "@language": "en-gb}"}}'),
    ],
)
def test_a_malformed_language_tag_is_a_warning(palo, write, name, text):
    run = palo("convert", write(name, text), "-f", "ntriples")
    assert '"kettle"@en-gb .' in run.out
    assert f"{name}:2" in run.err
    assert "more like it" not in run.err
    palo("convert", write(name, text), "--strict", code=2)


@pytest.mark.parametrize("extension", ["ofn", "owx", "omn", "obo", "obographs", "ttl"])
def test_an_expression_just_within_the_limit_is_converted(palo, write, tmp_path, extension):
    deep = "ObjectComplementOf(" * 480 + "<http://e/B>" + ")" * 480
    original = write("a.ofn", f"Ontology(SubClassOf(<http://e/A> {deep}))")
    palo("convert", original, "-o", copy := tmp_path / f"b.{extension}")
    assert len(changes(palo, original, copy)[0]) == (extension == "obographs")


@pytest.mark.parametrize("opening", ["ObjectComplementOf(", "ObjectSomeValuesFrom(:r "])
def test_manchester_reads_the_deep_expressions_that_it_writes(palo, write, tmp_path, opening):
    axiom = f"SubClassOf(:A {opening * 900}:B{')' * 900})"
    source = write("a.ofn", f"Prefix(:=<http://e/>) Ontology({axiom})")
    palo("convert", source, "-o", tmp_path / "b.omn")
    palo("diff", source, tmp_path / "b.omn", "--by", "axiom")


def test_the_class_that_carries_a_key_is_no_change(palo, write, tmp_path):
    path = write("a.ofn", "Ontology(HasKey(ObjectUnionOf(<e:B> <e:A>) (<e:p>) ()))")
    palo("convert", path, "-o", copy := tmp_path / "a.omn")
    assert palo("diff", path, copy, "--by", "axiom").out == ""
    assert palo("diff", copy, path, "--by", "axiom").out == ""
