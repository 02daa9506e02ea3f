"""Spark gives what DuckDB gives, with two executors in processes of their own."""

import gzip
import subprocess
import sys
from contextlib import nullcontext
from pathlib import Path

import pytest

pytestmark = [pytest.mark.spark, pytest.mark.filterwarnings("ignore:.*pandas")]
MASTER = "local-cluster[2,1,1024]"

SCHEMA = """@prefix : <http://www.dfki.de/lt/onto/pal/pal.owl#> .
@prefix owl: <http://www.w3.org/2002/07/owl#> .
@prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> .
:mother a owl:FunctionalProperty ; rdfs:subPropertyOf :ancestor ; rdfs:range :Woman .
:ancestor a owl:TransitiveProperty .
:Adult owl:unionOf (:Woman :Man) .
_:b :note "from the schema" .
"""
TRIPLES = """@prefix ex: <http://example.org/> .
# A comment, tabs, a missing dot, spaces in strings and two spellings of one value.
lisa mother ann .
lisa\tmother\tex:anna
ann mother _:b .
lisa ex:says "it's \\"fine\\" # é\\n"@en .
lisa dom:weight "28.50"^^xsd:kg .
lisa dom:weight "28.5"^^xsd:kg .
"""
QUINTUPLES = """true lisa mother ann "5"^^xsd:long
true ann mother eve "7"^^xsd:long
false lisa mother ann "9"^^xsd:long
true ann mother zoe "12"^^xsd:long
true lisa mother ann "15"^^xsd:long
"""


@pytest.fixture(scope="module")
def log(tmp_path_factory):
    return tmp_path_factory.mktemp("spark") / "spark.log"


@pytest.fixture(scope="module")
def cluster(log):
    from palo_cli.spark.session import start_session

    with start_session(MASTER, log.parent, None) as spark:
        yield spark


@pytest.fixture
def on_spark(cluster, palo, monkeypatch):
    """Runs a command on the one cluster, and cuts even small files into several pieces."""
    from palo_cli.spark import input_splits as pieces
    from palo_cli.spark import loading

    monkeypatch.setattr(loading, "start_session", lambda *_: nullcontext(cluster.newSession()))
    monkeypatch.setattr(pieces, "PIECE_SIZE", 61)
    return lambda *arguments, **options: palo(*arguments, "--engine", "spark", **options)


def joined(folder):
    return "".join(part.read_text() for part in sorted(folder.iterdir()))


def test_the_command_starts_and_stops_its_own_cluster(palo, examples, tmp_path):
    arguments = ["query", examples / "latest.qdl", examples / "lisa.tuples"]
    on_cluster = ["--engine", "spark", "--master", MASTER, "--scratch", tmp_path]
    command = [Path(sys.executable).with_name("palo"), *arguments, *on_cluster]
    done = subprocess.run(command, capture_output=True, text=True)
    assert (done.returncode, done.stderr, done.stdout) == (0, "", palo(*arguments).out)
    assert list(tmp_path.iterdir()) == []


@pytest.mark.parametrize(
    ("data", "profile"), [(TRIPLES, "owl-rl"), (QUINTUPLES, "horst")], ids=["triples", "quintuples"]
)
def test_closures_are_equal(on_spark, palo, write, tmp_path, log, data, profile):
    logged = len(log.read_text())
    files = write("schema.ttl", SCHEMA), write("data [1].tuples", data)
    expected = palo("close", *files, "--profile", profile, "-f", "tuples")
    result = on_spark("close", *files, "--profile", profile, "-o", tmp_path / "parts")
    assert "pal.owl#ancestor" in expected.out
    assert result.err == expected.err
    assert "turned to cross join" not in log.read_text()[logged:]
    palo("diff", write("expected.tuples", expected.out), tmp_path / "parts")


@pytest.mark.parametrize("encoding", ["reified", "star", "graphs"])
def test_an_import_inside_an_encoding_is_followed(on_spark, palo, write, tmp_path, encoding):
    stated = """true clinic rdf:type owl:Ontology 0
        true clinic owl:imports <http://www.dfki.de/lt/onto/pal/domain.owl> 0
        true lisa rdf:type dom:Child 5"""
    data = tmp_path / "data.nq"
    palo("convert", write("stated.tuples", stated), "--to", encoding, "-o", data)
    query = "SELECT ?c ?t WHERE logic:true dom:Child rdfs:subClassOf ?c ?t"
    expected = palo("query", query, data)
    assert len(expected.lines) > 1
    assert on_spark("query", query, data).out == expected.out


def test_parts_hold_the_same_lines_in_the_same_order(on_spark, palo, write, tmp_path):
    data = write("data.tuples.gz", gzip.compress((TRIPLES + QUINTUPLES).encode()))
    write("parts/part-00099.tuples", "an earlier result .")
    on_spark("close", data, "--profile", "none", "-o", tmp_path / "parts")
    assert joined(tmp_path / "parts") == palo("close", data, "--profile", "none").out


def test_parquet_passes_between_the_engines(on_spark, palo, write, tmp_path):
    data, given = write("data.tuples", TRIPLES + QUINTUPLES), tmp_path / "given.parquet"
    palo("convert", data, "-o", given)
    on_spark("close", given, "--profile", "none", "-o", tmp_path / "parts.parquet")
    palo("diff", data, tmp_path / "parts.parquet")


def test_rules_and_aggregates_compute_the_same(on_spark, palo, write, tmp_path):
    readings = (f'lv{n} of child{n % 2} "{n + 2}.1"^^xsd:mmol_L\n' for n in range(9))
    data = write("data.tuples", "".join(readings))
    rules = write(
        "high.rdl",
        """?lv of ?child ?value
        ->
        ?child high ?mg
        @test
        ?value > "90"^^xsd:mg_dL
        @action
        ?mg = ConvertUnit ?value xsd:mg_dL""",
    )
    query = "SELECT ?child ?mg WHERE ?child high ?mg GROUP BY ?child AGGREGATE ?mean = Mean ?mg"
    expected = palo("query", query, data, "--rules", rules)
    on_spark("query", query, data, "--rules", rules, "-o", tmp_path / "rows")
    assert len(expected.lines) == 3
    assert joined(tmp_path / "rows") == expected.out


@pytest.mark.parametrize(
    "query",
    [
        'SELECT ?o ?n WHERE ?s says ?o FILTER REGEX ?o "^a" BIND ?n = STRLEN ?o',
        "SELECT ?s ?a WHERE ?s from ?a & ?s to ?b FILTER Less ?a ?b ORDER BY ?a",
    ],
    ids=["functions", "values"],
)
def test_qdl_has_the_functions_and_values_of_sparql(on_spark, palo, write, query):
    data = write(
        "data.tuples",
        """a says "abc"
        b says "bc"
        a from "-0044-03-15"^^xsd:date
        a to "-0043-01-01"^^xsd:date
        b from "P1M"^^xsd:duration
        b to "P40D"^^xsd:duration
        c from 0.10000000000000000000001
        c to 0.1
        """,
    )
    expected = palo("query", query, data)
    assert len(expected.lines) > 1
    assert on_spark("query", query, data).out == expected.out


def test_the_later_declaration_of_a_prefix_counts(on_spark, write):
    data = write("a.tuples", "@prefix e: <urn:old#> .\n@prefix e: <urn:new#> .\ne:a e:b e:c .\n")
    assert (
        on_spark("close", data, "--profile=none").out == "<urn:new#a> <urn:new#b> <urn:new#c> .\n"
    )


def test_a_bad_line_is_named(on_spark, write):
    data = write("data.tuples", TRIPLES + "lisa ex:says nope:word .\n")
    message = on_spark("close", data, code=2).err
    assert "the prefix 'nope:' is not declared" in message
    assert "data.tuples:9:14" in message


@pytest.mark.parametrize(
    "query",
    [
        """SELECT ?x ?y (STRLEN(STR(?y)) * 2 AS ?n) { ?x :mother+ ?y
            FILTER NOT EXISTS { ?y :mother [] } FILTER(!REGEX(STR(?x), "z$")) }
            ORDER BY DESC(?y)""",
        """SELECT ?x (COUNT(DISTINCT ?m) AS ?n) (AVG(?w) AS ?mean) { ?x :mother ?m
            OPTIONAL { ?x dom:weight ?w } VALUES ?m { UNDEF } } GROUP BY ?x LIMIT 5""",
        """CONSTRUCT { ?x :r [ :s ?y ; :t ?e ] } { :lisa :mother* ?x
            OPTIONAL { ?x :mother ?y FILTER(?y != :ann) } MINUS { GRAPH ?g { ?x :p ?y } }
            BIND(EXISTS { ?x dom:weight ?w FILTER(BOUND(?y)) } AS ?e) }""",
        "DESCRIBE :ann ?x { SELECT DISTINCT ?x { ?x :mother ?m } ORDER BY ?m OFFSET 1 }",
    ],
    ids=["path", "groups", "construct", "describe"],
)
def test_sparql(on_spark, palo, write, query):
    data = write("data.tuples", TRIPLES)
    arguments = ["query", query, data, "-f", "tsv" if query.startswith("SELECT") else "ntriples"]
    assert on_spark(*arguments).out == palo(*arguments).out
