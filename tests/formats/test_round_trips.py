from pathlib import Path

import pytest
import rdflib
from hypothesis import given
from hypothesis import strategies as st
from rdflib.compare import isomorphic

from palo_cli.engine.workspace import Workspace
from palo_cli.model.terms import literal, triple_term
from palo_cli.model.vocabulary import RDF, XSD
from tests.formats.graphs import PREFIXES, read, rows_of, shape, source_of, written

SAMPLE = Path(__file__).parent / "samples/small.ttl"
RDF_FORMATS = ["turtle", "ntriples", "nquads", "trig", "rdfxml", "jsonld"]

IRIS = st.sampled_from(["<http://e/a>", "<http://e/é.x>", "<urn:dom:b>", "<dom:c>", RDF.nil])
BLANKS = st.sampled_from(["_:a", "_:1", "_:_1", "_:b.c", "_:d"])
TEXTS = st.text(st.sampled_from("a \"'\\\n\r\t<&>#@_:.é\x85\u2028😀"), max_size=6)
LITERALS = st.one_of(
    st.builds(literal, TEXTS, st.sampled_from([XSD.string, XSD.int, RDF.XMLLiteral])),
    st.builds(literal, TEXTS, language=st.sampled_from(["en", "en-GB", "en-gb", "AR--rtl"])),
    st.builds(literal, st.sampled_from(["0", "01", "+1", "-0", "true"]), st.just(XSD.integer)),
)
PREDICATES = st.sampled_from(["<http://e/p>", RDF.first, RDF.rest, RDF.type])
TRIPLES = st.tuples(IRIS | BLANKS, PREDICATES, IRIS | BLANKS | BLANKS | LITERALS)


def terms_of(rows):
    return {term for row in rows for term in row if "_:" not in term[:5]}


@pytest.fixture(scope="module")
def space():
    workspace = Workspace(warn=pytest.fail)
    yield workspace
    workspace.close()


def assert_survives(space, write, rows, format_name):
    space.declared_prefixes = {}
    text = written(space, rows, format_name)
    source = source_of(write("trip", text), format_name, strict=True)
    again = rows_of(source)
    assert (shape(again), terms_of(again)) == (shape(rows), terms_of(rows))
    space.declared_prefixes = source.prefixes
    assert written(space, again, format_name) == text


@given(st.sets(TRIPLES, min_size=1, max_size=14), st.sampled_from(["turtle", "rdfxml", "jsonld"]))
def test_any_graph_survives_and_is_written_the_same_again(space, write, rows, format_name):
    assert_survives(space, write, rows, format_name)


@pytest.mark.parametrize("format_name", ["trig", "nquads", "jsonld", "tuples", "parquet"])
def test_named_graphs_survive(space, write, turtle, format_name):
    rows = turtle(':a :p _:x . :g { _:x :p "a b" , [ :p _:g ] } _:g { :a :p ( 1 ) }')
    assert_survives(space, write, rows, format_name)


@pytest.mark.parametrize("format_name", ["turtle", "ntriples", "rdfxml", "tuples", "parquet"])
def test_triple_terms_survive(space, write, turtle, format_name):
    rows = turtle(':a :p [ :q 1 ] {| :r <<( _:x :p <<( :b :q "a b"@en-GB )>> )>> |} . _:x :p 2 .')
    assert any(triple_term("<http://e/b>", "<http://e/q>", '"a b"@en-GB') in r[2] for r in rows)
    assert_survives(space, write, rows, format_name)


@pytest.mark.parametrize("format_name", ["turtle", "rdfxml", "jsonld"])
def test_long_chains_and_lists_survive(space, write, turtle, format_name):
    rows = turtle(f":a :p {'[ :p ' * 1200} 1 {']' * 1200} , ( {'1 ' * 1200} ) .")
    assert len(read(write("long", written(space, rows, format_name)), format_name)) == len(rows)


@pytest.mark.parametrize(
    ("ours", "theirs"), [("turtle",) * 2, ("rdfxml", "xml"), ("jsonld", "json-ld")]
)
@pytest.mark.filterwarnings("ignore")
def test_rdflib_reads_the_same_graph_and_prefixes(palo, ours, theirs):
    text = palo("convert", SAMPLE, "-f", ours).out
    graph = rdflib.Graph().parse(data=text, format=theirs)
    assert isomorphic(graph, rdflib.Graph().parse(SAMPLE))
    assert "unused" in dict(graph.namespaces())


@pytest.mark.parametrize("name", ["pizza.owl", "time.jsonld", "prov-o.ttl"])
def test_public_ontologies_survive_every_format(space, write, public, name):
    rows = read(public / name)
    for format_name in RDF_FORMATS:
        assert_survives(space, write, rows, format_name)


def test_the_layout_of_turtle(palo):
    assert palo("convert", SAMPLE).out == (
        "@prefix : <http://e/> .\n"
        "@prefix unused: <http://unused.example/> .\n"
        "@prefix xsd: <http://www.w3.org/2001/XMLSchema#> .\n\n"
        ':café :amount "02.50"^^xsd:decimal ,\n        7 ,\n        "x"^^xsd:int ;\n'
        "    :knows _:shared ,\n        [ :knows _:shared ] ;\n"
        '    :name "Zoë €"@en-GB ,\n        "a # b" ;\n'
        '    :note """two\nlines""" ;\n'
        "    :order ( :b :a [ :c true ] ) .\n"
    )


def test_a_prefix_that_two_files_claim_is_kept_for_both(palo, write):
    files = [write(f"{n}.ttl", f"@prefix x: <http://{n}.example/> . x:a x:b x:c .") for n in "ab"]
    out = palo("convert", *files).out
    assert "@prefix x: <http://a.example/> .\n@prefix x2: <http://b.example/> ." in out


@pytest.mark.parametrize(
    ("text", "format_name", "said"),
    [
        (":g { :a :p 1, 2 } :h { :a :p 1 }", "turtle", "2 graph names of 3 statements were left"),
        (":a :p <<( :a :p 1 )>>, 1 .", "jsonld", "1 statement with a triple term was left out"),
        (r':a :p "\u0001", "\\u0001" ; <http://e/1> 2 .', "rdfxml", "2 statements that RDF/XML"),
    ],
)
def test_what_a_format_cannot_carry_is_counted(palo, write, text, format_name, said):
    run = palo("convert", write("a.trig", PREFIXES + text), "-f", format_name)
    assert said in run.err
    assert read(write("kept", run.out), format_name)


def test_tuples_that_are_no_rdf(palo, write):
    run = palo("convert", write("a.tuples", 'a b c\n"x" b c\n'), "-f", "ntriples")
    assert (len(run.lines), run.err.count("1 statement that RDF does not allow")) == (1, 1)
    longer = write("b.tuples", "a b c\na b c d e f\n")
    assert "cannot carry 1 longer tuple" in palo("convert", longer, "-f", "trig", code=2).err
