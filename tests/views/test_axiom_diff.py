import json

import pytest

OLD = """ontology: t
[Term]\nid: T:1\nname: organ
[Term]\nid: T:2\nname: limb\nis_a: T:1
[Term]\nid: T:3\nname: wing\nis_a: T:1
[Term]\nid: T:4\nname: feeler
[Term]\nid: T:5\nname: hump\nis_a: T:1
[Term]\nid: T:6\nname: tail
[Term]\nid: T:7\nname: claw
"""
NEW = """ontology: t
[Term]\nid: T:1\nname: organ
[Term]\nid: T:2\nname: limb\nis_a: T:1
[Term]\nid: T:3\nname: wing\nis_a: T:2
[Term]\nid: T:4\nname: <b>antenna`
[Term]\nid: T:5\nname: obsolete hump\nis_obsolete: true
[Term]\nid: T:8\nname: claw
[Term]\nid: T:9\nname: leg\nrelationship: near T:3
"""


@pytest.fixture
def diff(palo, write):
    files = write("old.obo", OLD), write("new.obo", NEW)
    return lambda *options: palo("diff", *files, "--by", "axiom", *options, code=1)


def test_terms_are_told_apart(diff):
    run = diff()
    assert [line for line in run.out.splitlines() if line.startswith("T:")] == [
        "T:9 “leg”: added",
        "T:6 “tail”: removed",
        "T:4 “<b>antenna`”: renamed from “feeler”",
        "T:8 “claw”: renamed from T:7",
        "T:5 “obsolete hump”: obsoleted",
        "T:3 “wing”: moved from 'organ' to 'limb'",
    ]
    assert "+ 'leg' SubClassOf t:near some 'wing'" in run.out
    assert "1 removed, 2 renamed, 1 obsoleted, 1 moved" in run.err


def test_json_with_inferences(diff):
    report, t = (
        json.loads(diff("--inferred", "-f", "json").out),
        "http://purl.obolibrary.org/obo/T_",
    )
    assert report["inferred"] == {"lost": [[f"{t}5", f"{t}1"]], "gained": [[f"{t}3", f"{t}2"]]}
    moved = report["terms"][-1]
    assert (moved["changes"], moved["new_parents"]) == (["moved"], [f"{t}2"])
    assert moved["added"][0]["functional"] == f"SubClassOf(<{t}3> <{t}2>)"


def test_labels_stay_text(diff):
    page = diff("-f", "html").out
    assert "<b>" not in page
    assert "&lt;b&gt;antenna" in page
    assert "### Renamed\n\n#### `` T:4 “<b>antenna`”" in diff("-f", "markdown").out


def test_a_class_that_becomes_unsatisfiable_has_one_line(palo, write):
    text = "Prefix(:=<e:>) Ontology(SubClassOf(:A :B) SubClassOf(:A :C) {})"
    files = write("a.ofn", text.format("")), write("b.ofn", text.format("DisjointClasses(:B :C)"))
    out = palo("diff", *files, "--inferred", code=1).out
    assert out.endswith("(inferred subsumptions)\n+ :A SubClassOf owl:Nothing\n")


def test_a_change_of_version_is_a_change(palo, write):
    files = write("a.ofn", "Ontology(<e:o> <e:1>)"), write("b.ofn", "Ontology(<e:o> <e:2>)")
    assert "+ Ontology: <e:o> <e:2>" in palo("diff", *files, "--by", "axiom", code=1).out


@pytest.mark.parametrize(
    ("name", "extension"),
    [("pato/pato-base.obo", "obo"), *(("cco.ttl.gz", each) for each in ("ofn", "owx", "omn"))],
)
def test_real_ontologies_survive(palo, public, tmp_path, name, extension):
    original = public / name if (public / name).exists() else public / name.removesuffix(".gz")
    palo("convert", original, "-o", copy := tmp_path / f"copy.{extension}")
    assert palo("diff", original, copy, "--by", "axiom").err.endswith("no differences\n")


def test_labels_of_many_anonymous_members_are_no_change(palo, write):
    def version(letter, known):
        members = " ".join(f"_:{letter}{number}" for number in range(50))
        text = f"Ontology(DifferentIndividuals({members}) ClassAssertion(<e:A> _:{letter}{known}))"
        return write(f"{letter}.ofn", text)

    assert palo("diff", version("a", 3), version("b", 40), "--by", "axiom").out == ""
