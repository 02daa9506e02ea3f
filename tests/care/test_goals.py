import json

import pytest

from tests.spelling import short

HENK = 'true henk rdf:type dom:Child "1"^^xsd:long\n'


def progress(run):
    return {each["goal"].rpartition("#")[2]: each["progress"] for each in json.loads(run.out)}


@pytest.fixture
def goals(palo):
    return lambda *given, code=0: palo("goals", "henk", *given, "-f", "json", code=code)


@pytest.fixture
def db(palo, write, tmp_path):
    palo("store", "add", tmp_path / "db.palo", write("henk.tuples", HENK), "--force")
    return tmp_path / "db.palo"


def injection(whole, location, pen=0):
    parts = {"InsulinLocation": location, "AnswerI1": location, "PreparePen": pen}
    return {"InsulinInjection": whole, **parts}


@pytest.mark.parametrize(
    ("at", "expected"),
    [(1999, {}), (2000, injection(0, 0)), (3000, injection(0.1, 0.2)), (4000, injection(0.5, 1))],
)
def test_henks_story(goals, examples, at, expected):
    assert progress(goals(examples / "henk.tuples", "--at", at)) == {"InsulinIntake": 1, **expected}


def test_henks_story_on_a_store(palo, goals, db):
    assert progress(goals(db, "--select-goal", "InsulinInjection", "--time", 2)) == injection(0, 0)
    goals(db, "--record", "goal:AnswerI1=20%", "--time", 3)
    assert progress(goals(db, "--record", "AnswerI1=1", "--time", 4)) == injection(0.5, 1)
    assert progress(goals(db, "--at", 3)) == injection(0.1, 0.2)
    stored = [line for line in short(palo("convert", db).out) if "hasProgress" in line]
    assert [line for line in stored if line.endswith(" 4")] == [
        'false answerI1_henk goal:hasProgress "0.2"^^xsd:float 4',
        'false insulinInjection_henk goal:hasProgress "0.1"^^xsd:float 4',
        'false insulinLocation_henk goal:hasProgress "0.2"^^xsd:float 4',
        'true answerI1_henk goal:hasProgress "1.0"^^xsd:float 4',
        'true insulinInjection_henk goal:hasProgress "0.5"^^xsd:float 4',
        'true insulinLocation_henk goal:hasProgress "1.0"^^xsd:float 4',
    ]
    assert sum(line.endswith('"0.0"^^xsd:float 2') for line in stored) == 4


def test_selecting_keeps_the_progress_of_prerequisites(goals, db):
    goals(db, "--record", "PreparePen=1")
    assert progress(goals(db, "--select-goal", "InsulinInjection")) == injection(0.5, 0, pen=1)
    assert "nothing changed" in goals(db, "--select-goal", "InsulinInjection").err


def test_changes_that_are_refused(goals, db, examples):
    goals(db, "--record", "AnswerI1=0.2", "--time", 5)
    before = db.read_bytes()
    for flags, message in [
        (["--record", "InsulinLocation=1"], "record the progress of goal:AnswerI1"),
        (["--record", "AnswerI1=20"], "from 0 to 1"),
        (["--record", "AnswerI1=1", "--time", 5], "was recorded at 5"),
        (["--select-goal", "InsulinInjetcion"], "did you mean InsulinInjection?"),
    ]:
        assert message in goals(db, *flags, code=2).err
    assert db.read_bytes() == before
    assert (
        "need a store" in goals(examples / "henk.tuples", "--select-goal", "PreparePen", code=2).err
    )


def test_the_papers_statements_have_no_types(goals, write):
    paper = """henk dom:hasTreatment henks_treatment
        henks_treatment dom:hasGoal insulinInjection_henk
        answerI1_henk goal:hasProgress "1.0"^^xsd:float"""
    assert progress(goals(write("paper.tuples", paper))) == injection(0.5, 1)


def test_own_goals_and_inferred_types(goals, write):
    data = """Swim goal:requiresAsClass Float
        Breathe goal:neededForAsClass Swim
        Kick goal:neededForAsClass Swim
        Float rdfs:subClassOf goal:SkillGoal
        henk goal:hasActiveGoal g1
        henk goal:hasActiveGoal g2
        g1 rdf:type Swim
        g2 rdf:type Float
        g2 rdf:type goal:Goal
        g2 goal:hasProgress 1.0"""
    found = progress(goals(write("swim.tuples", data)))
    assert found == {"Swim": 0.333333, "Float": 1, "Breathe": 0, "Kick": 0}


@pytest.mark.parametrize(
    ("lang", "label"),
    [("en", "Inject insulin"), ("nl", "Insuline spuiten"), ("it", "Iniettare l'insulina")],
)
def test_the_tree(palo, examples, lang, label):
    lines = palo("goals", "henk", examples / "henk.tuples", "--lang", lang, "-f", "table").lines
    assert lines[0].startswith(label)
    assert lines[0].endswith("█████░░░░░  50%")
    assert [line[:4] for line in lines[1:4]] == ["├── ", "│   ", "└── "]


def test_a_cycle_is_reported_with_its_line(goals, examples, write):
    cycle = write("cycle.tuples", "goal:AnswerI1 goal:requiresAsClass goal:InsulinInjection\n")
    run = goals(examples / "henk.tuples", cycle, code=2)
    assert "goal:InsulinLocation requires goal:AnswerI1" in run.err
    assert "cycle.tuples:1" in run.err
    elsewhere = write("self.tuples", "Swim goal:requiresAsClass Swim\n")
    assert "pal:Swim requires pal:Swim" in goals(examples / "henk.tuples", elsewhere).err


def test_a_progress_out_of_range_is_refused_by_line(goals, write):
    data = write("a.tuples", HENK + 'true answerI1_henk goal:hasProgress 50 "2"^^xsd:long\n')
    assert "a.tuples:2" in goals(data, code=2).err
