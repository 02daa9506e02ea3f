"""Encodings as people write them, what is reported as lost, and what is refused."""

import pytest

from tests.spelling import short

TURTLE = """@prefix : <http://www.dfki.de/lt/onto/pal/pal.owl#> .
@prefix logic: <http://www.dfki.de/lt/onto/common/logic.owl#> .
@prefix rdf: <http://www.w3.org/1999/02/22-rdf-syntax-ns#> .
@prefix xsd: <http://www.w3.org/2001/XMLSchema#> .
"""
AT_5 = 'logic:ttime "5"^^xsd:long'
HISTORY = """true a p b "1"^^long\ntrue a p b "2"^^long\nfalse a p b "4"^^long
true a p c "4"^^long\nerror a p c "4"^^long\n"""

WRITTEN = {
    "quadruples.tuples": 'a p b "1970-01-01T00:00:00.005Z"^^dateTime',
    "intervals.tuples": 'a p b "5"^^long ?',
    "nary.ttl": f":a :p [ rdf:value :b ; {AT_5} ] .",
    "reified.ttl": f":a :p :b . :n rdf:subject :a ; rdf:predicate :p ; rdf:object :b ; {AT_5} .",
    "star.ttl": f":a :p :b {{| logic:polarity logic:true ; {AT_5} |}} .",
    "graphs.trig": f":g {{ :a :p :b }} :g {AT_5} .",
    "fluents.ttl": "[ :tsTimeSliceOf :a ; :tsTimeInterval [ :startValue 5 ] ; :p :b ] .",
}


@pytest.fixture
def file(write):
    return lambda name, text: write(name, text if name.endswith("tuples") else TURTLE + text)


@pytest.mark.parametrize("name", WRITTEN)
def test_a_query_for_quintuples_detects_the_encoding(palo, file, name):
    run = palo("query", "SELECT ?s ?p ?o ?t WHERE true ?s ?p ?o ?t", file(name, WRITTEN[name]))
    assert (short("\n".join(run.lines[1:])), run.err) == (["a p b 5"], "")


def test_without_a_target_only_the_format_changes(palo, file):
    run = palo("convert", file("nary.ttl", WRITTEN["nary.ttl"]), "-f", "ntriples")
    assert len(run.lines) == 3


def test_each_file_has_its_own_encoding(palo, file):
    files = [
        file("one.tuples", 'false a q b "9"^^long'),
        file("two.tuples", "a r b 1 10\na r b 3 5"),
        file("three.ttl", WRITTEN["nary.ttl"] + ":a :s :b ."),
    ]
    assert short(palo("convert", *files, "--to", "quintuples").out) == [
        *("false a q b 9", "false a r b 11", "true a p b 5"),
        *("true a r b 1", "true a r b 3", "true a s b 0"),
    ]


def test_the_schema_is_stamped_with_0(palo, write):
    text = """A rdfs:subClassOf _:r\n_:r owl:oneOf _:l\n_:l rdf:first x\nA rdfs:label "A"
        x rdf:type A\nx rdf:type owl:NamedIndividual"""
    stamped = short(palo("convert", write("a.tuples", text), "--time", "7").out)
    assert [row for row in stamped if not row.endswith(" 0")] == [
        *("true x rdf:type A 7", "true x rdf:type owl:NamedIndividual 7"),
    ]


@pytest.mark.parametrize(
    ("options", "kept", "lost"),
    [
        ("--to triples", ["a p c"], "the times of 1 statement, 1 statement not holding"),
        ("--at 3 --from quintuples", ["a p b"], "at that time, 1 error statement"),
        ("--to quadruples", ["a p b 1", "a p b 2", "a p c 4"], "1 error statement, 1 false"),
        ("--to intervals", ["a p b 1 3", "a p c 4 ?"], "1 error statement, 1 entry with no"),
    ],
)
def test_what_is_left_out_is_reported(palo, write, options, kept, lost):
    run = palo("convert", write("a.tuples", HISTORY), *options.split(), "-f", "tuples")
    assert short(run.out) == kept
    assert lost in run.err


def test_graph_names_and_annotations_are_reported(palo, file):
    text = f":g {{ :a :q :b }} :a :p [ rdf:value :b ; {AT_5} ; :by :c ] ."
    run = palo("convert", file("a.trig", text), "--to", "quintuples")
    assert "1 annotation" in run.err
    assert "names of 1 graph" in run.err
    assert {"true a p b 5", "true a q b 0"} < set(short(run.out))


@pytest.mark.parametrize(
    ("name", "text", "line", "message"),
    [
        ("a.tuples", "true a p 1 2\ntru a p 2 3", 2, "expected a polarity"),
        ("a.tuples", 'a p b 1 2\na p b 1 "soon"', 2, "expected ? or a time"),
        ("a.tuples", "a p b 1 2\na p b 5 3", 2, "ends before it begins"),
        ("a.tuples", "a p b 1\na p b -4", 2, "expected a time"),
        ("a.tuples", "a p b\na p b c d e", 2, "found 6 terms"),
        ("a.ttl", ':a :p [ rdf:value :b ; logic:ttime "soon" ] .', 5, "expected a time"),
        ("a.ttl", ":a :p [ rdf:value 1 ; logic:ttime 1 ; logic:polarity :no ] .", 5, "a polarity"),
        (
            "a.ttl",
            ":a :p [ rdf:value 1 ; logic:ttime 1, 2 ; logic:polarity logic:true, logic:false ] .",
            5,
            "several polarities and several times",
        ),
        ("a.ttl", "[ :tsTimeSliceOf :a ; :tsTimeInterval [ :startValue -9 ] ; :p 1 ] .", 5, "1970"),
    ],
)
def test_faults_are_placed(palo, file, name, text, line, message):
    error = palo("convert", file(name, text), "--to", "nary", code=2).err
    assert message in error
    assert f"{name}:{line}" in error


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ("--to n-ary", "did you mean nary?"),
        ("--to nary --at 3", "snapshot as triples"),
        ("--to nary --vocabulary toql", "goes with --to fluents"),
        ("--to graphs -f turtle", "turtle cannot hold named graphs"),
        ("--from star", "no statement of the input uses it"),
        ("--unit mmol_l", "did you mean mmol_L?"),
        ("--unit cm --unit m", "the same dimension"),
    ],
)
def test_bad_options(palo, examples, options, message):
    assert message in palo("convert", examples / "lisa.tuples", *options.split(), code=2).err


def test_units_are_rewritten_to_the_precision_written(palo, write):
    text = """a p "100"^^mg_dL\na p "165.6"^^mg_dL\na p "09.0"^^mmol_L\na p "Low"^^mg_dL
        a q "5"^^kg\na r "1.3"^^m\nn rdf:reifies <<( a p "18"^^mg_dL )>>"""
    run = palo("convert", write("a.tuples", text), "--unit", "mmol/L", "--unit", "xsd:cm")
    for kept in ("5.56", "9.2", "09.0", "1"):
        assert f'"{kept}"^^xsd:mmol_L' in run.out
    assert '"5"^^xsd:kg' in run.out
    assert '"130"^^xsd:cm' in run.out
    assert 'no number to convert in 1 value, such as "Low"^^xsd:mg_dL' in run.err


def test_a_unit_may_be_declared_inside_an_encoding(palo, write):
    text = 'a p "2"^^pal:t\nt dom:dimension dom:Mass\nt dom:factor 1000'
    reified = palo("convert", write("a.tuples", text), "--to", "reified").out
    run = palo("convert", "-", "--to", "triples", "--unit", "kg", stdin=reified)
    assert '"2000"^^xsd:kg' in run.out
