import json
from collections import Counter

import pytest

from palo_cli.model.time import parse_time
from tests.spelling import short

ONTOLOGY = """@prefix ex: <http://example.org/> . @prefix owl: <http://www.w3.org/2002/07/owl#> .
ex:Pet a owl:Class .  ex:rex ex:owner [ ex:name "Ann" ] ."""


def test_a_store_is_read_like_the_file(palo, lisa, db, contents, examples):
    assert contents() == lisa
    query = ["query", examples / "latest.qdl"]
    assert palo(*query, db).out == palo(*query, examples / "lisa.tuples").out


def test_two_stores_and_a_file_are_read_together(palo, lisa, db, write, tmp_path):
    other = tmp_path / "it's [2]*?.palo"
    palo("store", "add", other, write("b.tuples", "henk p 02.50"), "--time", 7, "--force")
    both = palo("convert", write("c.tuples", 'true x p 2.5 "8"^^xsd:long'), other, db)
    extra = ['true henk p "02.50"^^xsd:decimal 7', 'true x p "2.5"^^xsd:decimal 8']
    assert short(both.out) == sorted(lisa + extra)


def test_what_is_there_is_not_entered_again(store, lisa, contents):
    again = store("add", text='true lv22 dom:bsl "9.00"^^xsd:mmol_L "5544"^^xsd:int')
    assert again.err == "nothing changed (1 already in the store)\n"
    assert contents() == lisa


def test_triples_get_the_time_and_schema_gets_zero(palo, store, db, write, contents):
    pets = write("pets.ttl", ONTOLOGY)
    store("add", pets, write("a.tuples", 'true a p b "3"^^xsd:long'), "--time", 9, "--force")
    assert sorted(line[-1] for line in contents()) == ["0", "3", "9", "9"]
    assert "Ann" in palo("query", "SELECT ?n WHERE true ?x ex:name ?n ?t", db).out
    start = parse_time("now")
    store("add", "--force", text="c p d")
    [stamp] = [line.split()[-1] for line in contents() if line.startswith("true c ")]
    assert start <= int(stamp) <= parse_time("now")


def test_an_invalidated_axiom_can_be_entered_again(store, contents):
    axiom = "A rdfs:subClassOf B"
    store("add", "--time", 1, "--force", text=axiom)
    store("retract", "--time", 2, text=axiom)
    store("add", "--time", 3, "--force", text=axiom)
    assert contents() == [f"false {axiom} 2", f"true {axiom} 0", f"true {axiom} 3"]


def test_other_encodings_keep_their_times(palo, store, contents, examples, write):
    nary = palo("convert", examples / "lisa.tuples", "--to", "nary", "-f", "ntriples").out
    store("add", write("lisa.nt", nary + "<urn:a> <urn:b> <urn:c> .\n"), "--time", 9, "--force")
    assert Counter(line.split()[-1] for line in contents()) == {"5544": 5, "5577": 3, "9": 1}


def test_blank_nodes_stay_with_their_file(store, contents):
    for text in ("_:b p one", "_:b p two", "_:b p one"):
        store("add", "--time", 1, "--force", text=text)
    assert len({line.split()[1] for line in contents()}) == len(contents()) == 2
    store("retract", "--time", 2, text="_:b p two")
    assert len({line.split()[1] for line in contents() if " two " in line}) == 1
    assert len(contents()) == 3


def test_set_invalidates_the_old_value(store, contents):
    store("add", "--time", 10, "--force", text="lisa dom:isLocatedAt home")
    store("set", "lisa", "dom:isLocatedAt", "school", "--time", 30)
    assert "same time" in store("set", "lisa", "dom:isLocatedAt", "zoo", "--time", 30, code=2).err
    assert "ends there" in store("set", "lisa", "dom:isLocatedAt", "bus", "--time", 20).err
    assert [line.replace("lisa dom:isLocatedAt ", "") for line in contents()] == [
        *("false bus 30", "false home 20", "false home 30"),
        *("true bus 20", "true home 10", "true school 30"),
    ]


def test_set_takes_a_negative_number_but_no_open_end(store, lisa, contents):
    store("set", "lisa", "balance", "-5", "--time", 1)
    assert 'true lisa balance "-5"^^xsd:integer 1' in contents()
    assert "found pal:lisa pal:balance ?" in store("set", "lisa", "balance", "?", code=2).err


def test_retract_invalidates_only_what_holds(store, lisa, contents):
    wrong = 'lv22 dom:height "133.0"^^xsd:cm\nlisa rdf:type dom:Doctor'
    assert "same time" in store("retract", "--time", 5544, text=wrong, code=2).err
    assert "1 statement that did not hold" in store("retract", "--time", 6000, text=wrong).err
    assert contents() == ['false lv22 dom:height "133"^^xsd:cm 6000', *lisa]


def test_rollback_saves_what_add_restores(store, lisa, contents, tmp_path):
    store("add", "--time", 6000, "--force", text='_:note dom:remark "a\\tb"@en')
    store("set", "lv22", "dom:height", '"134"^^xsd:cm', "--time", 7000)
    whole = contents()
    assert "6 statements removed" in store("rollback", "--to", 5544).err
    assert contents() == [line for line in lisa if line.endswith("5544")]
    saved = tmp_path / "clinic.rollback-4.tuples"
    assert "exists" in store("rollback", "--to", 0, "-o", saved, code=2).err
    store("add", saved, "--force")
    assert contents() == whole
    log = json.loads(store("log", "-f", "json").out)
    assert [tuple(each.values())[:-1] for each in log] == [
        (1, "add", 5, 0, 0, 5544, 5544),
        (4, "rollback", 0, 0, 6, None, None),
        (5, "add", 5, 1, 0, 5577, 7000),
    ]


def test_wrong_entries_are_removed_singly(store, lisa, contents, tmp_path):
    store("set", "lv22", "dom:height", '"1330"^^xsd:cm', "--time", 7000)
    store("remove", "--transaction", 2)
    assert contents() == lisa
    wrong = 'true lv33 dom:weight "28.6"^^xsd:kg "5577"^^xsd:long\nlisa rdf:type dom:Child\na b c'
    assert "the store lacks 1 statement" in store("remove", text=wrong).err
    saved = short((tmp_path / "clinic.remove-4.tuples").read_text().partition("\n")[2])
    assert len(saved) == 2
    assert sorted(contents() + saved) == lisa


def test_a_batch_with_lint_errors_is_refused_unless_forced(store, db, write, contents):
    wrong = write("wrong.tuples", 'lisa rdf:type dom:Child\nlv dom:bsl "165.6"^^xsd:mmol_L\n')
    assert "wrong.tuples:2" in store("add", wrong, code=1).err
    assert not db.exists()
    store("add", wrong, "--force")
    store("add", text='lv dom:weight "28"^^xsd:kg')
    assert len(contents()) == 3


@pytest.mark.parametrize(
    ("stored", "batch"),
    [
        ('lisa dom:birthdate "2015-03-09"^^xsd:date', 'lisa dom:birthdate "2016-03-09"^^xsd:date'),
        ("A owl:disjointWith B\nC rdfs:subClassOf B\nx rdf:type A", "x rdf:type C"),
        ("x rdf:type A\nx rdf:type B", "A owl:disjointWith B"),
    ],
)
def test_a_conflict_with_the_store_refuses_the_batch(store, db, stored, batch):
    store("add", "--time", 1, "--force", text=stored)
    before = db.read_bytes()
    assert "nothing was entered" in store("add", "--time", 2, text=batch, code=1).err
    assert db.read_bytes() == before


def test_importing_twice_adds_nothing(palo, store, examples):
    imported = palo("import", examples / "glucose.csv", "--subject", "lisa").out
    assert "statements entered" in store("add", text=imported).err
    assert store("add", text=imported).err.startswith("nothing changed")


@pytest.mark.parametrize(
    ("text", "message"),
    [("a b c\na b c d e f", "found 6 terms"), ("a b c\ntrue a b c d", "expected a time")],
)
def test_a_faulty_batch_enters_nothing(store, db, write, text, message):
    run = store("add", write("bad.tuples", text), "--force", code=2)
    assert message in run.err
    assert "bad.tuples:2" in run.err
    assert not db.exists()
