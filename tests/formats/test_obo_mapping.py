"""The parts of OBO 1.4 that real files seldom use. test_owl_api.py reads the same sample."""

from pathlib import Path

import pytest

EVERY_TAG = Path(__file__).parent / "samples/every_tag.obo"


@pytest.fixture
def axioms(palo):
    return lambda path, *options: set(palo("convert", path, "-f", "ofn", *options).lines)


def test_macros_are_expanded_on_request(axioms):
    added = axioms(EVERY_TAG, "--expand-macros") - axioms(EVERY_TAG)
    assert {each for each in added if not each.startswith(("Prefix", "Declaration"))} == {
        "EquivalentClasses(F:1 EQ:1)",
        "SubClassOf(F:1 UP:1)",
        "SubClassOf(DOWN:1 F:1)",
        "SubClassOf(F:1 ObjectSomeValuesFrom(cafe:near REL:1))",
        # F:1 has a definition already, so its xref GD:1 gives it none.
        "EquivalentClasses(F:2 ObjectIntersectionOf(GD:2 ObjectSomeValuesFrom(BFO:0000050 F:9)))",
        "EquivalentClasses(RG:1 ObjectIntersectionOf(F:1 ObjectSomeValuesFrom(BFO:0000050 F:8)))",
        "SubObjectPropertyOf(ObjectPropertyChain(cafe:beside_part BFO:0000050) cafe:beside_part)",
        "SubObjectPropertyOf(ObjectPropertyChain(BFO:0000050 cafe:part_of_near) cafe:part_of_near)",
        *(
            f"EquivalentClasses(ObjectSomeValuesFrom(cafe:near {c}) ObjectSomeValuesFrom(R:1 {c}))"
            for c in ("F:5", "F:6", "REL:1", "ObjectComplementOf(F:4)")
        ),
    }


HEADER = "format-version: 1.4\nontology: t\n"
MACROS = """ontology: t
[Term]\nid: A:1\nrelationship: r A:2\nrelationship: never A:3
[Term]\nid: A:2\nname: the cell
[Typedef]\nid: part_of\nxref: BFO:0000050
[Typedef]\nid: r\nexpand_expression_to: "{}" []
[Typedef]\nid: unused\nexpand_expression_to: "that (" []
[Typedef]\nid: never\nis_metadata_tag: true
expand_assertion_to: "Class: ?X DisjointWith: RO_7 some ?Y" []
"""


@pytest.mark.parametrize(
    "template",
    [
        "BFO_0000050 some (A_2 that r only ?Y)",
        "part_of some ('the cell' and r only ?Y)",
        "BFO:0000050 some (<http://purl.obolibrary.org/obo/A_2> and (r only ?Y))",
    ],
)
def test_templates_of_relations_are_expanded_once(axioms, write, template):
    path = write("a.obo", MACROS.format(template))
    added = axioms(path, "--expand-macros", "--strict") - axioms(path)
    assert {each for each in added if not each.startswith(("Prefix", "Declaration"))} == {
        "DisjointClasses(A:1 ObjectSomeValuesFrom(RO:7 A:3))",
        "EquivalentClasses(ObjectSomeValuesFrom(t:r A:2) ObjectSomeValuesFrom(BFO:0000050"
        " ObjectIntersectionOf(A:2 ObjectAllValuesFrom(t:r A:2))))",
    }


@pytest.mark.parametrize("template", ["r some (that ?Y)", "nothing some ?Y", "r some ?X", ""])
def test_a_faulty_template_is_a_warning_at_its_line(palo, write, template):
    run = palo("convert", write("a.obo", MACROS.format(template)), "--expand-macros", "-f", "ofn")
    assert "a.obo:14" in run.err
    assert "EquivalentClasses" not in run.out


@pytest.mark.parametrize(
    ("xrefs", "name"),
    [("BFO:1 RO:1", "RO:1"), ("X:1 BFO:1", "BFO:1"), ("bare X:1", "t:bare"), ("s", "X:2")],
)
def test_the_xref_that_names_a_relation(palo, axioms, write, tmp_path, xrefs, name):
    lines = "".join(f"xref: {each}\n" for each in xrefs.split())
    typedefs = f"[Typedef]\nid: r\n{lines}[Typedef]\nid: s\nxref: X:2\n"
    path = write("a.obo", f"{HEADER}[Term]\nid: A:1\nrelationship: r A:2\n{typedefs}")
    assert f"SubClassOf(A:1 ObjectSomeValuesFrom({name} A:2))" in axioms(path)
    palo("convert", path, "-o", tmp_path / "b.obo")
    palo("diff", path, tmp_path / "b.obo", "--by", "axiom")


def test_qualifiers_of_header_definitions_stay_on_their_lines(palo, write):
    lines = (
        'subsetdef: slim "Few" {comment="a"}\nsynonymtypedef: abbr "Short" EXACT {comment="b"}\n'
    )
    text = f"format-version: 1.4\n{lines}ontology: t\n\n[Term]\nid: A:1\n"
    run = palo("convert", write("a.obo", text), "-f", "obo")
    assert (run.out, run.err) == (text, "")


def test_xrefs_to_ro_and_bfo_are_equivalent_without_a_macro(axioms, write):
    path = write("a.obo", "[Term]\nid: A:1\nxref: BFO:2\n\n[Typedef]\nid: R:1\nxref: RO:2\n")
    expected = {"EquivalentClasses(A:1 BFO:2)", "EquivalentObjectProperties(R:1 RO:2)"}
    assert expected <= axioms(path, "--expand-macros") - axioms(path)


@pytest.mark.parametrize("macro", ["relationship: A", "genus-differentia: A r", "same: A"])
def test_a_faulty_macro_matters_only_when_it_is_expanded(palo, write, macro):
    path = write("a.obo", f"format-version: 1.4\ntreat-xrefs-as-{macro}\n")
    palo("convert", path)
    assert "a.obo:2" in palo("convert", path, "--expand-macros", code=2).err


def test_macros_need_an_obo_file(palo, write):
    run = palo("convert", write("a.ofn", "Ontology()"), "--expand-macros", code=2)
    assert "needs an OBO file" in run.err


@pytest.mark.parametrize("between", ["obo", "ttl"])
def test_definitions_of_relations_keep_their_tags(palo, tmp_path, between):
    palo("convert", EVERY_TAG, "-o", copy := tmp_path / f"a.{between}")
    typedefs = palo("convert", copy, "-f", "obo").out.partition("[Typedef]")[2]
    assert "id: beside_part\nequivalent_to_chain: near part_of" in typedefs
    assert "id: both\nintersection_of: near ! near\nintersection_of: part_of\n\n" in typedefs
    assert "id: either\nunion_of: near ! near\nunion_of: part_of\n\n" in typedefs
    assert "is_a: either" not in typedefs


def test_a_parent_that_is_also_an_operand_is_kept(palo, write):
    frame = "id: R:1\nis_a: R:2\nintersection_of: R:2\nintersection_of: R:3\n"
    assert frame in palo("convert", write("a.obo", f"[Typedef]\n{frame}"), "-f", "obo").out


def test_frames_with_one_identifier_are_one_frame(axioms, write):
    text = """default-namespace: all\n[Term]\nid: A:1\nnamespace: own\nintersection_of: A:2
        [Term]\nid: A:1\nintersection_of: A:2\nintersection_of: A:3"""
    found = axioms(write("a.obo", text))
    assert {each for each in found if each.startswith("Equivalent")} == {
        "EquivalentClasses(A:1 ObjectIntersectionOf(A:2 A:3))"
    }
    assert 'AnnotationAssertion(oboInOwl:hasOBONamespace A:1 "all")' not in found


def test_an_xref_without_a_prefix_names_a_relation_too(axioms, palo, write):
    frame = "[Typedef]\nid: in\nxref: RO_1\n"
    path = write("a.obo", f"ontology: o\n\n{frame}")
    assert "Declaration(ObjectProperty(o:RO_1))" in axioms(path)
    assert palo("convert", path, "-f", "obo").out.endswith(f"ontology: o\n\n{frame}")


@pytest.mark.parametrize(
    "clause", ["intersection_of: A:2", "is_obsolete: yes", 'is_a: A:2 {gci_relation="r"}']
)
def test_a_clause_that_may_not_mean_what_it_seems_to_is_a_warning(palo, write, clause):
    path = write("a.obo", f"[Term]\nid: A:1\n{clause}\n")
    assert "a.obo:3" in palo("convert", path).err
    palo("convert", path, "--strict", code=2)


def test_owl_axioms_may_be_bare_and_span_clauses(axioms, palo, write):
    text = """format-version: 1.4\nowl-axioms: DisjointClasses(:A_1\nremark: between
        owl-axioms: :A_2) SubClassOf(:A_1 owl:Thing)\n"""
    expected = {"DisjointClasses(obo:A_1 obo:A_2)", "SubClassOf(obo:A_1 owl:Thing)"}
    assert expected <= axioms(write("a.obo", text))
    faulty = write("b.obo", text.replace("owl:Thing", "no:Thing"))
    assert "b.obo:4" in palo("convert", faulty, code=2).err


def test_a_version_may_be_an_iri(axioms, palo, write):
    header = "data-version: http://e/1\nontology: http://e/o\n"
    path = write("a.obo", f"{header}\n[Term]\nid: A:1\n")
    assert "Ontology(<http://e/o> <http://e/1>" in axioms(path)
    assert header in palo("convert", path, "-f", "obo").out


def test_a_subset_keeps_its_qualifiers(axioms):
    note = 'Annotation(oboInOwl:source "menu")'
    assert f"SubAnnotationPropertyOf({note} cafe:slim oboInOwl:SubsetProperty)" in axioms(EVERY_TAG)
