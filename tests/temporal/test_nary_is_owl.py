"""N-ary output keeps the ontology usable, and reads back as exactly its input."""

import owlrl
import pytest
import rdflib
from rdflib import OWL, RDF

from palo_cli.model.vocabulary import LOGIC, PAL
from tests.formats.graphs import PREFIXES
from tests.spelling import rows

SCHEMA = f"""{PREFIXES} @prefix : <{PAL}> .
:age a owl:DatatypeProperty, owl:FunctionalProperty ; rdfs:range xsd:integer ; rdfs:domain :Child .
:years owl:equivalentProperty :age ; a owl:FunctionalProperty .
:knows a owl:TransitiveProperty, owl:SymmetricProperty ; owl:inverseOf :knownBy .
:meets owl:propertyChainAxiom (:knows :knows) .
:Child a owl:Class ; rdfs:label "child" ; rdfs:subClassOf
    [ owl:onProperty :age ; owl:maxCardinality 1 ],
    [ owl:onProperty :knows ; owl:allValuesFrom :Child ] .
:unused a owl:FunctionalProperty .
"""
DATA = """true lisa age 7 1\nfalse lisa age 7 5\ntrue lisa age 8 5\ntrue lisa knows bob 2
true lisa owl:sameAs liz 3\nfalse lisa owl:sameAs liz 4\ntrue Kid rdfs:subClassOf Child 6"""


def test_a_reasoner_says_nothing_of_the_nodes_and_nothing_is_lost(palo, write, tmp_path):
    files = write("schema.ttl", SCHEMA), write("data.tuples", DATA)
    palo("convert", *files, "--to", "nary", "-o", out := tmp_path / "out.nt")
    graph = rdflib.Graph().parse(out)
    nodes = set(graph.subjects(RDF.value)) | set(graph.subjects(RDF.object))
    stated = set(graph)
    assert len(nodes) == 7
    assert len(list(graph.subjects(RDF.type, OWL.FunctionalProperty))) == 1
    owlrl.DeductiveClosure(owlrl.OWLRL_Semantics).expand(graph)
    derived = [row for row in set(graph) - stated if row[0] in nodes and row[0] != row[2]]
    assert [row for row in derived if row[2] != OWL.Thing] == []
    before, after = (palo("convert", *each, "--to", "quintuples").out for each in (files, [out]))
    assert rows(after) == rows(before)


TYPES = """true lisa rdf:type pal:Person "0"^^xsd:long
true lisa rdf:type Child 2\nfalse lisa rdf:type Child 9
true lisa age 7 1"""
HISTORY = "SELECT ?p ?v ?t { ?s a pal:Person ; ?p [ rdf:value ?v ; logic:ttime ?t ] } ORDER BY ?t"


def test_only_a_type_that_always_holds_stays_plain(palo, write, tmp_path):
    data = write("data.tuples", TYPES)
    palo("convert", data, "--to", "nary", "-o", out := tmp_path / "out.nt")
    graph = rdflib.Graph().parse(out)
    classes = [graph.value(each, RDF.value) or [each] for each in graph.objects(None, RDF.type)]
    child, person = rdflib.URIRef(f"{PAL}Child"), rdflib.URIRef(f"{PAL}Person")
    assert sorted(classes, key=str) == [[person], child, child]
    before = palo("convert", data).out
    assert rows(palo("convert", out, "--from", "nary").out) == rows(before)
    for options in ([], ["--profile", "horst"]):
        answers = [palo("query", HISTORY, each, *options).lines for each in (data, out)]
        assert answers[0] == answers[1]
        assert len(answers[0]) == 4


@pytest.mark.parametrize(
    "node",
    [
        ":n a rdf:Statement ; rdf:subject {s} ; rdf:predicate :p ; rdf:object {o} .",
        "{s} :p :n . :n rdf:value {o} .",
        ":n rdf:reifies <<( {s} :p {o} )>> .",
        ":n {{ {s} :p {o} }}",
    ],
)
def test_files_that_give_one_name_to_different_nodes_are_read_apart(palo, write, tmp_path, node):
    header = f"{PREFIXES} @prefix : <{PAL}> . @prefix logic: <{LOGIC}> ."
    files = [
        write(f"{time}.trig", f"{header} {node.format(s=s, o=o)} :n logic:ttime {time} .")
        for s, o, time in [(":a", ":x", 1), (":b", ":y", 9)]
    ]
    meant = palo(
        "convert", write("meant.tuples", "true a p x 1\ntrue b p y 9"), "--to", "intervals"
    )
    palo("merge", *files, "-o", merged := tmp_path / "merged.trig")
    for each in (files, [merged]):
        found = palo("convert", *each, "--to", "intervals", "-f", "tuples")
        assert rows(found.out) == rows(meant.out)


def test_a_query_for_the_time_of_a_type_need_not_name_its_value(palo, write, tmp_path):
    data = write("data.tuples", TYPES)
    palo("convert", data, "--to", "nary", "-o", out := tmp_path / "out.ttl")
    query = "SELECT ?s ?t { ?s a [ logic:ttime ?t ] } ORDER BY ?t"
    answers = [palo("query", query, each).lines for each in (data, out)]
    assert answers[0] == answers[1]
    assert len(answers[0]) == 3


def test_a_query_keeps_apart_the_nodes_that_two_files_give_one_name(palo, write):
    header = f"{PREFIXES} @prefix : <{PAL}> . @prefix logic: <{LOGIC}> ."
    files = [
        write(f"{t}.ttl", f"{header} {s} :p :n . :n rdf:value {o} ; logic:ttime {t} .")
        for s, o, t in [(":a", ":x", 1), (":b", ":y", 9)]
    ]
    query = "SELECT ?s ?v ?t { ?s :p [ rdf:value ?v ; logic:ttime ?t ] } ORDER BY ?t"
    meant = write("meant.tuples", "true a p x 1\ntrue b p y 9")
    assert palo("query", query, *files).lines == palo("query", query, meant).lines
