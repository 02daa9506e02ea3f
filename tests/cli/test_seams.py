"""A command gives the same answer however its input is packed, and says where output cannot go."""

import json
import sys
import tarfile

import pytest

HISTORY = """
true <urn:clinic> rdf:type owl:Ontology "0"^^long
true <urn:clinic> owl:imports <http://www.dfki.de/lt/onto/pal/pal.owl> "0"^^long
true Teen rdfs:subClassOf dom:Child "0"^^long
true ann rdf:type Teen "10"^^long
true bob rdf:type Teen "10"^^long
false bob rdf:type Teen "18"^^long
"""


@pytest.fixture(params=["nary", "reified", "star"])
def encoded(request, palo, write, tmp_path):
    path = tmp_path / "encoded.ttl"
    palo("convert", write("history.tuples", HISTORY), "--to", request.param, "-o", path)
    return path


def test_imports_inside_an_encoding_are_followed(palo, encoded):
    assert palo("query", "ASK { dom:Child a owl:Class }", encoded).out == "true\n"


def test_reasoners_see_the_latest_state_of_an_encoding(palo, encoded):
    assert palo("entails", "ann Type upp:Agent", encoded, "--reasoner", "el").out == "true\n"
    assert palo("entails", "bob Type Teen", encoded, "--reasoner", "el").out != "true\n"


def test_the_class_tree_is_that_of_the_latest_state(palo, encoded, write):
    assert "pal:Teen" in palo("show", encoded, "--root", "dom:Child").out
    invalidation = write("later.tuples", 'false Teen rdfs:subClassOf dom:Child "5"^^long')
    assert "pal:Teen" not in palo("show", encoded, invalidation, "--root", "dom:Child").out


def test_a_proof_leads_to_the_lines_of_an_encoding(palo, encoded):
    run = palo("explain", "ann a dom:Child", encoded, "--profile", "rdfs", "-f", "json")
    lines = encoded.read_text().splitlines()
    leaves = [step for step in json.loads(run.out)[0]["steps"] if not step["premises"]]
    assert len(leaves) == 2
    for step in leaves:
        assert step["statement"][2].split("#")[-1][:-1] in lines[step["line"] - 1]


def test_the_axioms_behind_an_answer_have_their_lines(palo, encoded):
    for path in (encoded, encoded.with_name("history.tuples")):
        run = palo("entails", "Teen SubClassOf dom:Child", path, "--why", "-f", "json")
        [axiom] = json.loads(run.out)["axioms"]
        assert "dom:Child" in path.read_text().splitlines()[axiom["line"] - 1]


@pytest.mark.parametrize("name", ["axiom.ttl", "axiom.ofn", "axiom.elt"])
def test_reasoners_drop_an_axiom_that_another_file_invalidates(palo, write, tmp_path, name):
    palo("convert", "-", "-o", tmp_path / name, stdin="A rdfs:subClassOf B")
    invalidation = write("later.tuples", 'false A rdfs:subClassOf B "5"^^long')
    assert palo("entails", "A SubClassOf B", tmp_path / name).out == "true\n"
    assert palo("entails", "A SubClassOf B", tmp_path / name, invalidation).out == "false\n"


@pytest.mark.parametrize("name", ["overlap.elt", "spermatid.elt", "buyout.towl"])
def test_logics_are_recognised_on_standard_input(palo, examples, name):
    path = examples / name
    rewritten = palo("convert", path, "-f", path.suffix[1:]).out
    assert palo("diff", path, "-", stdin=path.read_bytes()).out == ""
    assert palo("convert", "-", "-f", path.suffix[1:], stdin=rewritten).out == rewritten


def test_a_store_is_recognised_on_standard_input(palo, examples, tmp_path):
    palo("store", "add", tmp_path / "a.palo", examples / "lisa.tuples", "--force")
    store = (tmp_path / "a.palo").read_bytes()
    assert palo("diff", examples / "lisa.tuples", "-", stdin=store).out == ""


def test_standard_input_is_read_once(palo):
    assert "only once" in palo("diff", "-", "-", stdin="a b c", code=2).err


@pytest.mark.parametrize(
    ("query", "name"),
    [("SELECT * { ?s ?p ?o }", "a.ttl"), ("CONSTRUCT WHERE { ?s ?p ?o }", "a.csv")],
)
def test_an_extension_that_cannot_hold_the_result_is_refused(palo, tmp_path, query, name):
    run = palo("query", query, "-", "-o", tmp_path / name, stdin="a b c", code=2)
    assert f"cannot be written as {name[1:]}" in run.err
    assert not (tmp_path / name).exists()


@pytest.mark.parametrize(
    "arguments",
    [
        ("query", "SELECT ?o { ?s ?p ?o }", "-", "-f", "csv"),
        ("query", "SELECT ?o { ?s ?p ?o }", "-", "-f", "json"),
        ("convert", "-", "-f", "ofn"),
    ],
)
def test_data_cannot_drive_a_terminal(palo, monkeypatch, arguments):
    monkeypatch.setattr(sys.stdout, "isatty", lambda: True)
    shown = palo(*arguments, stdin=r'a rdfs:label "\u001B[2J\u009B2J"').out
    assert r"\u001B[2J\u009B2J" in shown


def test_slices_of_one_instant_are_reported(palo):
    run = palo("convert", "-", "--to", "fluents", stdin='a p b "5"^^long "5"^^long')
    assert "1 statement holds for a single instant" in run.err


def test_set_names_the_lint_errors_that_it_brings_in(palo, examples, tmp_path):
    db = tmp_path / "a.palo"
    palo("store", "add", db, examples / "lisa.tuples", "--force")
    run = palo("store", "set", db, "lv33", "dom:weight", '"2860"^^xsd:kg')
    assert "[unit/implausible]" in run.err
    assert f"palo store remove {db} --transaction 2" in run.err
    run = palo("store", "set", db, "lv22", "dom:height", '"133"^^xsd:cm')
    assert run.err == "transaction 3: 1 statement entered\n"


def test_a_tar_archive_is_named_as_such(palo, examples, tmp_path):
    with tarfile.open(tmp_path / "all.tar.gz", "w:gz") as archive:
        archive.add(examples / "family.ttl")
    assert "unpack it first" in palo("convert", tmp_path / "all.tar.gz", code=2).err


def test_a_change_cannot_be_made_to_a_snapshot(palo, examples, tmp_path):
    palo("store", "add", tmp_path / "a.palo", examples / "lisa.tuples", "--force")
    run = palo("query", "DELETE FROM Child", tmp_path / "a.palo", "--at", "5550", code=2)
    assert "--at does not go with DELETE" in run.err


@pytest.mark.parametrize(
    "arguments",
    [
        ("query", 'ASK { ?s ?p "\udcff" }'),
        ("history", "\udcff"),
        ("convert", "--prefix", "a=urn:\udcff"),
    ],
)
def test_an_argument_that_is_not_utf8_is_refused(palo, arguments):
    assert "expected an argument in UTF-8" in palo(*arguments, "-", stdin="a b c", code=2).err


def test_sparql_counts_the_tuples_that_it_cannot_see(palo):
    run = palo("query", "ASK { ?s ?p ?o }", "-", stdin='ture a p b "5"^^long')
    assert "SPARQL does not see 1 tuple" in run.err


def test_explain_agrees_with_entails_outside_el(palo):
    cases = """Prefix: : <urn:> Class: A SubClassOf: B or C
        Class: B SubClassOf: D Class: C SubClassOf: D Class: D"""
    assert "A SubClassOf B or C" in palo("explain", "A SubClassOf D", "-", stdin=cases).out
    assert "does not follow" in palo("explain", "A SubClassOf B", "-", stdin=cases, code=1).err
