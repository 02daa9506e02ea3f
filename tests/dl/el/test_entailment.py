import pytest

from palo_cli.dl.el.reasoner import classify, consistent, entails, outside
from palo_cli.dl.requests import Request
from palo_cli.model.terms import local_name
from tests.dl.el.texts import elt, turtle

OVERLAP = "C[1,7] SubClassOf A[1,4] and A[3,6]; A[2,5] SubClassOf D[1,7]"
PATH = "A SubClassOf r some B; B SubClassOf s some C; C SubClassOf t some D"
HUGE = 2**63 - 1


@pytest.mark.parametrize(
    ("premises", "conclusion", "answer"),
    [
        (f"{PATH}; r o s o t SubPropertyOf u", "A SubClassOf u some D", True),
        (f"{PATH}; r o s o t SubPropertyOf u", "A SubClassOf u some C", False),
        (f"{PATH}; r SubPropertyOf s; Transitive: s", "A SubClassOf s some C", True),
        (f"{PATH}; r o s SubPropertyOf u; u Domain E", "A SubClassOf E", True),
        (f"{PATH}; s Range E", "A SubClassOf r some s some (C and E)", True),
        (f"{PATH}; s Range E", "C SubClassOf E", False),
        (f"{PATH}; r o s SubPropertyOf u; u Range E", "A SubClassOf u some E", True),
        (f"{PATH}; r o s SubPropertyOf u; u Range E", "A SubClassOf r some s some E", None),
        (f"{PATH}; D DisjointWith E; t Range E", "A SubClassOf Nothing", True),
        ("DisjointClasses: A, B, C, D, E", "B DisjointWith E", True),
        ("DisjointClasses: A, B, C, D, E", "B SubClassOf Nothing", False),
        ("DisjointClasses: A, B, A", "A SubClassOf Nothing", True),
        ("r SubPropertyOf s; s Range A; A SubClassOf B", "r Range B", True),
        ("r SubPropertyOf s; r Range A", "s Range A", False),
        ("r o s SubPropertyOf r; r SubPropertyOf s", "Transitive: r", True),
        ("r SubPropertyOf s", "s SubPropertyOf r", False),
        ("r Domain Nothing", "r SubPropertyOf s", True),
        ("a Fact r b; b Fact r c; Transitive: r", "a Fact r c", True),
        ("a Fact r b; r Range B", "b Type B", True),
        ("a Fact r b; b Type B; r some B SubClassOf A", "a Type A", True),
        ("a Fact r b", "b Fact r a", False),
        ("a Type Nothing", "A SubClassOf B", True),
    ],
)
def test_plain_el(premises, conclusion, answer):
    assert entails(elt(premises), elt(conclusion), Request()).answer is answer


@pytest.mark.parametrize(
    ("premises", "conclusion", "worlds", "annotated"),
    [
        (OVERLAP, "C[1,7] SubClassOf D[1,7]", True, False),
        (OVERLAP, "C[0,9] SubClassOf A[2,3]", True, True),
        (OVERLAP, "C[1,6] SubClassOf D[1,7]", False, False),
        (
            "C SubClassOf A[0,0] and A[1,2] and A[3,3] and A[4,9]",
            "C SubClassOf A[0,9]",
            True,
            False,
        ),
        ("C SubClassOf A[0,3] and A[5,9]", "C SubClassOf A[0,9]", False, False),
        (f"C SubClassOf A[0,7] and A[8,{HUGE}]", f"C SubClassOf A[1,{HUGE}]", True, False),
        (f"C SubClassOf A[0,{HUGE}]", "C SubClassOf A", False, False),
        ("C SubClassOf A", "C SubClassOf A[3,4]", True, True),
        ("C SubClassOf r[0,9] some A", "C SubClassOf r[3,4] some A", True, True),
        (
            "C SubClassOf r[0,1] some A and r[2,3] some A",
            "C SubClassOf r[0,3] some A",
            False,
            False,
        ),
        ("s SubPropertyOf r[0,1]; s SubPropertyOf r[2,3]", "s SubPropertyOf r[0,3]", True, False),
        ("Transitive: r[0,1]; Transitive: r[2,3]", "Transitive: r[0,3]", True, False),
        ("a Fact r[0,1] b; a Fact r[2,3] b", "a Fact r[0,3] b", True, False),
        ("a Fact r[0,1] b; a Fact r[2,3] c", "a Type r[0,3] some Thing", False, False),
        ("a Fact r[0,1] b; a Fact r[2,3] b; r[1,2] Range B", "b Type B", True, False),
        (
            "r o s o t SubPropertyOf u[0,1]; s o t SubPropertyOf v; r o v SubPropertyOf u[2,3]",
            "r o s o t SubPropertyOf u[0,3]",
            None,
            False,
        ),
    ],
)
def test_intervals(premises, conclusion, worlds, annotated):
    for semantics, answer in (("worlds", worlds), ("annotated", annotated)):
        assert (
            entails(elt(premises), elt(conclusion), Request(semantics=semantics)).answer is answer
        )


@pytest.mark.parametrize(
    ("axiom", "construct"),
    [
        (":A rdfs:subClassOf [ owl:unionOf (:B :C) ]", "or"),
        ("[ owl:unionOf (:B :C) ] rdfs:subClassOf :A", None),
        (":A rdfs:subClassOf [ owl:complementOf :B ]", None),
        (":A owl:equivalentClass [ owl:complementOf :B ]", "not"),
        (":A rdfs:subClassOf [ owl:onProperty :r; owl:allValuesFrom :B ]", "only"),
        (":A rdfs:subClassOf [ owl:onProperty :r; owl:minCardinality 1 ]", None),
        (":A rdfs:subClassOf [ owl:onProperty :r; owl:maxCardinality 1 ]", "max"),
        (":A rdfs:subClassOf [ owl:onProperty :r; owl:hasValue :a ]", None),
        (":A rdfs:subClassOf [ owl:onProperty :p; owl:hasValue 1 ]", None),
        (":r rdfs:subPropertyOf [ owl:inverseOf :s ]", "inverse"),
        (":r rdfs:subPropertyOf owl:bottomObjectProperty", None),
        (":A rdfs:subClassOf [ owl:oneOf (:a :b) ]", "or"),
        (":p rdfs:range xsd:boolean", "the datatype boolean"),
        (":r a owl:FunctionalProperty", "FunctionalProperty"),
        (":r owl:inverseOf :s", "InverseProperties"),
        (":A rdfs:subClassOf [ owl:onProperty :r ]", "not OWL 2"),
    ],
)
def test_what_is_outside_el_is_named(axiom, construct):
    ontology = turtle(f"{axiom} .")
    assert list(outside(ontology).values()) == ([construct] if construct else [])
    assert consistent(ontology, Request()).answer is (None if construct else True)


def test_the_el_part_of_an_axiom_is_still_used():
    ontology = turtle(":A rdfs:subClassOf [ owl:intersectionOf (:B [ owl:unionOf (:C :D) ]) ] .")
    assert entails(ontology, elt("A SubClassOf B"), Request()).answer is True
    assert entails(ontology, elt("A SubClassOf C"), Request()).answer is None


def test_a_conclusion_outside_el_is_never_denied():
    premises, conclusion = elt("A DisjointWith B"), ":A rdfs:subClassOf [ owl:complementOf :B ] ."
    assert entails(premises, turtle(conclusion), Request()).answer is None
    assert entails(elt("a Type A"), turtle("[] a :A ."), Request()).answer is None


def test_the_same_individual_cannot_be_different():
    same = ":a owl:sameAs :b . :b owl:sameAs :c . :a owl:differentFrom"
    assert consistent(turtle(f"{same} :c ."), Request()).answer is False
    assert consistent(turtle(f"{same} :d ."), Request()).answer is True


def test_the_hierarchy_is_direct():
    hierarchy = classify(
        elt(
            "A SubClassOf B; B SubClassOf C; A SubClassOf C; D EquivalentTo B;"
            "Thing SubClassOf T; U SubClassOf r some Nothing"
        ),
        Request(),
    )
    parents = {local_name(k): {*map(local_name, v)} for k, v in hierarchy.parents.items()}
    assert parents == {"A": {"B", "D"}, "B": {"C"}, "D": {"C"}, "C": {"T", "Thing"}, "T": set()}
    assert [*map(local_name, hierarchy.unsatisfiable)] == ["U"]


def test_deep_nesting_does_not_overflow_the_stack():
    deep = "(r some " * 3000 + "B" + ")" * 3000
    ontology = elt(f"A SubClassOf {deep}; {deep} SubClassOf C")
    assert entails(ontology, elt("A SubClassOf C"), Request()).answer is True
