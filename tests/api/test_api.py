import gc
import os
import re
import shutil
from datetime import UTC, datetime
from pathlib import Path

import pytest
import rdflib
from rdflib.compare import isomorphic

import palo_cli

EX = rdflib.Namespace("http://example.org/")
TURTLE = """@prefix ex: <http://example.org/> .
@prefix owl: <http://www.w3.org/2002/07/owl#> .
@prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> .
ex:Cat rdfs:subClassOf ex:Pet ; owl:disjointWith ex:Dog .
ex:tom a ex:Cat ; ex:owner [ ex:name "Ann\\n"@en-GB ] .
"""


@pytest.fixture
def graph():
    return rdflib.Graph().parse(data=TURTLE)


def test_the_manuals_example_runs_and_its_page_has_every_name(examples, tmp_path, monkeypatch):
    page = (examples.parent / "docs" / "python.md").read_text()
    shutil.copytree(examples, tmp_path / "examples")
    monkeypatch.chdir(tmp_path)
    exec(re.search(r"```python\n(.*?)```", page, re.S)[1], {})
    assert "upper.owl#Agent" in Path("closed.tuples").read_text()
    assert sorted(re.findall(r"^\| `(\w+)", page, re.M)) == palo_cli.__all__


def test_a_graph_comes_back_whole_with_its_prefixes(graph):
    back = palo_cli.load(graph).to_rdflib()
    assert isomorphic(back, graph)
    assert ("ex", rdflib.URIRef(EX)) in set(back.namespaces())


def test_literals_reach_rdflib_as_written(write):
    graph = palo_cli.load(write("a.tuples", 'a p "02.50"^^xsd:decimal')).to_rdflib()
    assert [str(value) for value in graph.objects()] == ["02.50"]


def test_named_graphs_and_empty_graphs():
    dataset = rdflib.Dataset()
    dataset.add((EX.a, EX.p, EX.b))
    dataset.add((EX.a, EX.p, EX.c, EX.g))
    assert list(map(len, palo_cli.load(dataset))) == [3, 4]
    assert list(palo_cli.load(rdflib.Graph())) == []


def test_results_are_inputs_and_equal_the_command_lines(palo, examples):
    lisa = examples / "lisa.tuples"
    nary = palo_cli.convert(palo_cli.load(lisa), to="nary")
    assert nary.text("ntriples") == palo("convert", lisa, "--to", "nary", "-f", "ntriples").out
    assert palo_cli.merge().text() == palo("merge").out


def test_close_says_what_follows_and_what_clashes(graph):
    closed = palo_cli.close(graph, only_inferred=True)
    assert (EX.tom, rdflib.RDF.type, EX.Pet) in closed.to_rdflib()
    assert closed.inconsistencies == ()
    graph.add((EX.tom, rdflib.RDF.type, EX.Dog))
    assert [each[:6] for each in palo_cli.close(graph).inconsistencies] == ["cax-dw"]


def test_the_three_kinds_of_answer(graph):
    table = palo_cli.query("SELECT ?x WHERE ?x rdf:type ex:Pet", graph, profile="rdfs")
    assert (table.columns, list(table)) == (("x",), [("<http://example.org/tom>",)])
    assert palo_cli.query("ASK { ex:tom a ex:Pet }", graph) is False
    assert len(palo_cli.query("CONSTRUCT { ?x a ex:Owned } { ?x ex:owner [] }", graph)) == 1


def test_a_time_may_be_a_datetime(write):
    data = write("a.tuples", 'true a p b "86400000"^^xsd:long')
    days = (datetime(1970, 1, day, tzinfo=UTC) for day in (1, 2))
    assert [len(palo_cli.convert(data, at=day)) for day in days] == [0, 1]


def test_lint_gives_lines(write):
    data = write("a.tuples", '\nlv1 dom:bsl "165.6"^^xsd:mmol_L')
    (finding,) = palo_cli.run_lint(data, select="unit")
    assert (finding.check, finding.file, finding.line) == ("unit/implausible", str(data), 2)


def test_errors_are_raised_and_warnings_issued(write):
    with pytest.raises(palo_cli.PaloError) as fault:
        palo_cli.load(write("a.ttl", "<a> <b> <c> .\n<a> <b> ."))
    assert fault.value.position.line == 2
    with pytest.warns(palo_cli.PaloWarning, match="import"):
        palo_cli.load(write("b.tuples", "a owl:imports <http://example.org/absent>"))
    with pytest.raises(TypeError, match="found list"):
        palo_cli.load(["a.ttl"])


def test_statements_leave_no_file_behind(graph):
    path = Path(os.fspath(palo_cli.load(graph)))
    gc.collect()
    assert not path.parent.exists()
