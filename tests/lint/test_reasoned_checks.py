import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from palo_cli.lint.checks.logic import clashes
from palo_cli.lint.facts.clash_relevance import long_chains, needless_transitivity
from palo_cli.lint.facts.consistency_precheck import may_clash
from palo_cli.lint.facts.context import LintContext
from palo_cli.lint.run.settings import Settings
from palo_cli.loading.loader import LoadOptions, open_dataset
from palo_cli.rules.proofs.diagnosis import diagnose, run_owl_rl

APART = "ex:A owl:disjointWith ex:B ."
# Each clashes beside APART, through another of the steps that the screen must follow.
CLASHES = [
    "ex:x a ex:C, ex:B . ex:C owl:equivalentClass ex:A .",
    "ex:p rdfs:domain ex:A . ex:q rdfs:subPropertyOf ex:p . ex:x a ex:B ; ex:q ex:y .",
    "ex:p rdfs:range ex:A . ex:q owl:inverseOf ex:p . ex:x a ex:B ; ex:q ex:y .",
    "ex:p a owl:SymmetricProperty ; rdfs:range ex:A . ex:x a ex:B ; ex:p ex:y .",
    "ex:p a owl:FunctionalProperty . ex:x ex:p ex:y, ex:z . ex:y a ex:A . ex:z a ex:B .",
    "ex:p a owl:FunctionalProperty . ex:q owl:inverseOf ex:p . "
    "ex:y a ex:A ; ex:q ex:x . ex:z a ex:B ; ex:q ex:x .",
    "ex:p a owl:FunctionalProperty . ex:x ex:p 1, 2 .",
    "ex:p rdfs:range ex:A . ex:y a ex:B . ex:x a [ owl:onProperty ex:p ; owl:hasValue ex:y ] .",
    "[ owl:unionOf ( ex:C ex:D ) ] rdfs:subClassOf ex:A . ex:x a ex:D, ex:B .",
    "[ owl:intersectionOf ( ex:C ex:D ) ] rdfs:subClassOf ex:A . ex:x a ex:C, ex:D, ex:B .",
    "ex:p owl:propertyChainAxiom ( ex:q ex:r ) ; rdfs:range ex:A . "
    "ex:x ex:q ex:y . ex:y ex:r ex:z . ex:z a ex:B .",
    "ex:p rdfs:range ex:A . "
    "ex:C rdfs:subClassOf [ owl:onProperty ex:p ; owl:someValuesFrom ex:B ] .",
    "ex:is rdfs:subPropertyOf rdf:type . ex:x a ex:A ; ex:is ex:B .",
    "owl:Thing rdfs:subClassOf ex:A . ex:x a owl:Thing, ex:B .",
    "ex:C rdfs:subClassOf owl:Nothing .",
    "ex:A owl:oneOf ( ex:x ) . ex:x a ex:B .",
    "[] a owl:AllDisjointClasses ; owl:members ( ex:C ex:D ex:E ex:F ex:G ) . ex:x a ex:C, ex:G .",
    "[] a owl:AllDisjointClasses ; owl:members ( ex:C ex:D ex:E ) . ex:E rdfs:subClassOf ex:D .",
]


def screened(name):
    with open_dataset([name], LoadOptions(), print) as dataset:
        return may_clash(LintContext(dataset, Settings()))


def test_the_screen_lets_every_kind_of_clash_through(project):
    assert [each for each in CLASHES if not screened(*project(f"{APART} {each}"))] == []


@pytest.mark.parametrize(
    "text",
    [
        'rdfs:label a owl:FunctionalProperty . ex:A rdfs:label "a", "b" .',
        "rdfs:seeAlso a owl:IrreflexiveProperty . ex:A rdfs:seeAlso ex:A .",
        "rdfs:label owl:propertyDisjointWith rdfs:comment . ex:A rdfs:label 1 ; rdfs:comment 1 .",
        "ex:p a owl:IrreflexiveProperty ; owl:propertyChainAxiom ( rdfs:seeAlso rdfs:seeAlso ) . "
        "ex:A rdfs:seeAlso ex:B . ex:B rdfs:seeAlso ex:A .",
    ],
)
def test_built_in_properties_can_clash_without_any_individual(project, text):
    with open_dataset(project(text), LoadOptions(), print) as dataset:
        assert clashes(LintContext(dataset, Settings()))[0]


PATH = f"{APART} ex:p a owl:TransitiveProperty . ex:x ex:p ex:y . ex:y ex:p ex:z . ex:x a ex:B ."
SOME = "[ owl:onProperty ex:{} ; owl:someValuesFrom ex:C ] rdfs:subClassOf ex:A . ex:z a ex:C ."


@pytest.mark.parametrize(
    ("text", "is_needed"),
    [
        ("ex:p rdfs:domain ex:A .", False),
        (SOME.format("p") + " ex:p rdfs:range ex:C .", False),
        (SOME.format("p"), True),
        (SOME.format("q") + " ex:p rdfs:subPropertyOf ex:q .", True),
        ("ex:q a owl:IrreflexiveProperty ; owl:inverseOf ex:p . ex:z ex:p ex:x .", True),
        ("ex:q owl:propertyDisjointWith ex:p . ex:x ex:q ex:z .", True),
    ],
)
def test_transitivity_is_left_out_only_where_no_clash_needs_it(project, text, is_needed):
    with open_dataset(project(f"{PATH} {text}"), LoadOptions(), print) as dataset:
        context = LintContext(dataset, Settings())
        assert bool(needless_transitivity(context)) != is_needed
        assert clashes(context)[0]


@pytest.mark.parametrize(
    "text",
    [
        "ex:E rdfs:subClassOf ex:C0, ex:B . ex:C24 rdfs:subClassOf ex:A .",
        "ex:x a ex:C3, ex:B . ex:C24 rdfs:subClassOf ex:A .",
        "ex:C12 owl:disjointWith ex:C24 .",
        "ex:C24 rdfs:subClassOf ex:A, ex:B .",
        "ex:C24 rdfs:subClassOf ex:C0 . ex:x a ex:A, ex:B .",
    ],
)
def test_a_long_chain_is_skipped_and_still_in_the_proof(project, monkeypatch, text):
    chain = "\n".join(f"ex:C{n} rdfs:subClassOf ex:C{n + 1} ." for n in range(24))
    with open_dataset(project(f"{APART}\n{chain}\n{text}"), LoadOptions(), print) as dataset:
        in_full = clashes(LintContext(dataset, Settings()))
        monkeypatch.setattr("palo_cli.lint.facts.clash_relevance._LONG", 5)
        context = LintContext(dataset, Settings())
        assert long_chains(context)
        assert any(in_full)
        assert clashes(context) == in_full


def test_the_screen_clears_ordinary_data(project):
    (name,) = (
        project(f"""{APART} ex:p a owl:FunctionalProperty ; rdfs:domain ex:A ; rdfs:range ex:B .
        ex:C rdfs:subClassOf ex:A, [ owl:onProperty ex:q ; owl:someValuesFrom ex:B ] .
        [] a owl:AllDisjointClasses ; owl:members ( ex:C ex:D ex:E ) .
        ex:x a ex:C ; ex:p ex:y . ex:y a ex:B .""")
    )
    assert not screened(name)


CLASS = st.sampled_from(["ex:A", "ex:B", "ex:C", "ex:D"])
PROPERTY = st.sampled_from(["ex:p", "ex:q", "ex:r"])
NODE = st.sampled_from(["ex:x", "ex:y", "ex:z"])
EXPRESSION = st.one_of(
    CLASS,
    st.builds("[ owl:onProperty {} ; owl:someValuesFrom {} ]".format, PROPERTY, CLASS),
    st.builds("[ owl:onProperty {} ; owl:hasValue {} ]".format, PROPERTY, NODE),
    st.builds("[ owl:intersectionOf ( {} {} ) ]".format, CLASS, CLASS),
    st.builds("[ owl:unionOf ( {} {} ) ]".format, CLASS, CLASS),
)
STATEMENT = st.one_of(
    st.builds("{} rdfs:subClassOf {} .".format, EXPRESSION, EXPRESSION),
    st.builds("{} rdfs:{} {} .".format, PROPERTY, st.sampled_from(["domain", "range"]), CLASS),
    st.builds("{} rdfs:subPropertyOf {} .".format, PROPERTY, PROPERTY),
    st.builds("{} owl:inverseOf {} .".format, PROPERTY, PROPERTY),
    st.builds(
        "{} a owl:{}Property .".format, PROPERTY, st.sampled_from(["Functional", "Transitive"])
    ),
    st.builds("{} a {} .".format, NODE, CLASS),
    st.builds("{} {} {} .".format, NODE, PROPERTY, NODE),
)


@settings(max_examples=8)
@given(st.lists(STATEMENT, min_size=6, max_size=10))
def test_the_reasoner_finds_nothing_in_what_the_screen_clears(project, statements):
    with open_dataset(project(" ".join([APART, *statements])), LoadOptions(), print) as dataset:
        if not may_clash(LintContext(dataset, Settings())):
            found = diagnose(run_owl_rl(dataset.space, dataset.stated))
            assert (found.inconsistencies, found.unsatisfiable) == ([], [])


def test_a_clash_needs_both_sides_at_one_time(findings):
    (finding,) = findings("""
        true  a rdf:type upp:Abstract "1"^^long
        false a rdf:type upp:Abstract "2"^^long
        true  a rdf:type upp:Physical "2"^^long
        true  b rdf:type upp:Physical "7"^^long
        true  b rdf:type upp:Abstract "1"^^long
    """)
    assert (finding["check"], finding["line"]) == ("logic/inconsistent", 5)
    assert finding["message"].endswith(" at 7")
    texts = "\n".join(each["text"] for each in finding["notes"])
    assert "upp:Abstract DisjointWith upp:Physical  [bundled upper.ttl:" in texts
    proof = "\n".join(f"{note['file']}:{note['line']}" for note in finding["notes"])
    assert "data.tuples:6" in proof
    assert "bundled upper.ttl:" in proof


def test_the_tableau_finds_what_the_rules_cannot(findings):
    text = """ex:Pet rdfs:subClassOf [ owl:unionOf ( ex:Cat ex:Dog ) ] .
        ex:Fish owl:disjointWith ex:Cat, ex:Dog .
        ex:Koi a owl:Class ; rdfs:subClassOf ex:Fish, ex:Pet ."""
    assert findings(text, "--select=logic") == []
    (finding,) = findings(text, "--select=logic", "--reasoner=tableau")
    assert (finding["message"], finding["line"]) == ("ex:Koi can have no instance", 4)
    assert sorted(note["line"] for note in finding["notes"]) == [2, 3, 3, 4, 4]
