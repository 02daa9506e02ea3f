"""ROBOT's own examples give the same axioms and cells."""

import json
import re
import shlex
import tarfile

import pytest

from palo_cli.model.vocabulary import OBO
from tests.conftest import ROOT

ARCHIVE = ROOT.parent / "shared/data/robot/examples.tar.gz"
SAME_AXIOMS = {
    "uberon_module.owl": "extract filtered.owl --method star --terms uberon_module.txt",
    "annotated_module.owl": "extract annotated.owl --method bot --term UBERON:0000916",
    "mitochondrion-full.owl": "extract imports-nucleus.owl --catalog catalog.xml --term GO:0005739",
    "uberon_mireot.owl": "extract uberon_fragment.owl --method mireot --upper UBERON:0000465 "
    "--term UBERON:0001017 --term UBERON:0002369",
    "template-base.owl": "extract template.owl --method own --namespace http://example.com "
    "--term IAO:0000117 --term IAO:0000119",
    "template.owl": "template template.csv --prefix ex=http://example.com/",
    "part_of_uberon.owl": "template part_of_template.csv --context edit.owl --with-context",
    "full-rename.owl": "rename test.owl --mapping full-rename.tsv --prefix fb=http://foo.bar/",
    "repaired.owl": "rename need-of-repair.owl --obsolete",
    "reasoned.owl": "classify ribosome.owl --with-input",
    "relaxed.owl": "classify ribosome.owl --relax --no-inferred",
    "reduced.owl": "classify ribosome.owl --reduce --no-inferred",
}


@pytest.fixture(scope="module")
def examples(tmp_path_factory):
    if not ARCHIVE.exists():
        pytest.skip("needs ROBOT's examples")
    with tarfile.open(ARCHIVE) as archive:
        archive.extractall(folder := tmp_path_factory.mktemp("robot"), filter="data")
    return folder / "examples"


@pytest.fixture(autouse=True)
def among_the_examples(examples, monkeypatch):
    monkeypatch.chdir(examples)


@pytest.mark.parametrize("expected", SAME_AXIOMS)
def test_same_axioms(result, axioms, expected):
    assert result(*shlex.split(SAME_AXIOMS[expected])) == axioms(expected)


def test_a_namespace_is_also_renamed_in_the_values_of_annotations(result, axioms):
    theirs = axioms("partial-rename.owl")
    ours = result("rename", "test.owl", "--mapping", "partial-rename.tsv")
    value = re.compile(rf"^(AnnotationAssertion\(.* <){OBO}(\w+>\))$")
    assert ours == {value.sub(r"\1http://foo.bar/\2", each) for each in theirs}
    assert len(ours - theirs) == 14


@pytest.mark.parametrize(
    ("expected", "columns"),
    [("nucleus-ids.csv", "ID|SubClass Of [ID]"), ("nucleus.csv", "LABEL|SubClass Of|part of")],
)
def test_same_cells(palo, examples, expected, columns):
    found = palo("export", "nucleus_part_of.owl", "--columns", columns, "--named-only", "-f", "csv")
    assert found.lines == [
        columns.replace("|", ","),
        *(examples / expected).read_text().splitlines()[1:],
    ]


def test_same_differences(palo):
    found = palo("diff", "edit.owl", "release.owl", "--by", "axiom", code=1)
    signs = [line[0] for line in found.lines if line[:2] in ("+ ", "- ")]
    assert sorted(signs) == ["+", "+", "+", "-"]


def test_same_counts_and_profiles(palo, examples):
    theirs = dict(e.split("\t")[:2] for e in (examples / "metrics.tsv").read_text().splitlines())
    ours = json.loads(palo("show", "uberon_fragment.owl", "--stats", "-f", "json").out)
    counts = {
        "axiom_count": ours["axioms"]["all"],
        "logical_axiom_count": ours["axioms"]["logical"],
        "abox_axiom_count": ours["axioms"]["about individuals"],
        "class_count": ours["terms"]["classes"],
        "obj_property_count": ours["terms"]["object properties"],
        "annotation_property_count": ours["terms"]["annotation properties"],
    }
    assert counts == {name: int(theirs[name]) for name in counts}
    assert ours["profiles"] == [
        e for e in ("dl", "el", "ql", "rl") if theirs[f"owl2_{e}"] == "true"
    ]
    assert "Profiles: DL, EL" in palo("show", "merged.owl", "--stats").out


def clauses(text):
    """Each clause of OBO with the id of its frame, and without its comment."""
    found = set()
    for frame in text.split("\n\n"):
        name = "".join(re.findall(r"^id: (\S+)", frame, re.MULTILINE))
        found |= {(name, line.split(" ! ")[0].strip()) for line in frame.splitlines() if line}
    return found


@pytest.mark.parametrize(
    ("source", "expected", "only_ours", "only_theirs"),
    [
        ("annotated.owl", "annotated.obo", ['#label "Label"'], ["name: Label"]),
        ("cl_module.ofn", "cl_module-strict.obo", ['#comment "The marker set'], []),
    ],
)
def test_same_obo_clauses(palo, examples, source, expected, only_ours, only_theirs):
    text = palo("convert", source, "-f", "obo").out
    for pattern, short in (
        (r"subset: http\S+#", "subset: "),
        (r"property_value: \S+#seeAlso", "property_value: seeAlso"),
        (r"property_value: http://xmlns.com/foaf/0.1/", "property_value: foaf:"),
        (r"format-version: 1.4", "format-version: 1.2"),
    ):
        text = re.sub(pattern, short, text)
    ours, theirs = clauses(text), clauses((examples / expected).read_text())
    # ROBOT makes an xref of each IRI, and cuts some of them at an underscore.
    for name, line in sorted(ours):
        if address := re.fullmatch(r"property_value: \S+#hasDbXref (http\S+)", line):
            forms = (address[1], address[1].rpartition("/")[2].replace("_", ":"))
            same = {(name, f"xref: {each}") for each in forms} & theirs
            assert same, line
            ours = ours - {(name, line)} | same
    for extra, parts in ((ours - theirs, only_ours), (theirs - ours, only_theirs)):
        lines = sorted(e for _, e in extra if not e.startswith(("owl-axioms:", "idspace:")))
        assert len(lines) == len(parts), lines
        assert all(part in line for part, line in zip(parts, lines, strict=True))


def unordered(value):
    """JSON with its lists sorted, and with each comment as text in `comments`."""
    if isinstance(value, list):
        return sorted(map(unordered, value), key=lambda each: json.dumps(each, sort_keys=True))
    if not isinstance(value, dict):
        return value
    notes = value.get("basicPropertyValues", [])
    comments = [each for each in notes if each["pred"].endswith("#comment")]
    value = value | {
        "comments": value.get("comments", []) + [each["val"] for each in comments],
        "basicPropertyValues": [each for each in notes if each not in comments],
    }
    return {key: unordered(each) for key, each in value.items() if each not in ([], {})}


def test_same_obo_graph(palo, examples):
    (ours,) = json.loads(palo("convert", "ro-base.owl", "-f", "obographs").out)["graphs"]
    (theirs,) = json.loads((examples / "ro-base.json").read_text())["graphs"]
    annotating = {e["id"] for e in ours["nodes"] if e.get("propertyType") == "ANNOTATION"}
    ours["edges"] = [each for each in ours["edges"] if each["sub"] not in annotating]
    ends = ours["domainRangeAxioms"]
    ours["domainRangeAxioms"] = [each for each in ends if each["predicateId"] not in annotating]
    ours, theirs = unordered(ours), unordered(theirs)
    assert ours.keys() == theirs.keys()
    for key, section in theirs.items():
        assert ours[key] == section, key
