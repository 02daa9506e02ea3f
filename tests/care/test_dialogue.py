import json

import pytest

from palo_cli.model.vocabulary import DIAL, RDFS
from tests.spelling import short

ACCEPTING = """
if (lastDA <= @Confirm(Top) && myLastDA <= @Request(Top))
  lastDA.dialogueAct = AcceptRequest;
"""


@pytest.fixture
def talk(palo, write):
    return lambda rules, acts, *more, code=0: palo(
        "dialogue", write("a.rules", rules), *more, stdin=acts, code=code
    )


def assigned(run):
    return dict(line.strip().split(" = ", 1) for line in run.lines if line.startswith("  "))


@pytest.mark.parametrize(
    ("mine", "theirs", "expected"),
    [
        ("Request", "Confirm(Playing, theme=quiz)", "@AcceptRequest(Playing, theme=quiz)"),
        ("Request", "Disconfirm(Top)", "@RejectRequest(Top)"),
        ("Request", "Answer(Top)", None),
        ("YNQuestion", "Confirm(Top)", None),
    ],
)
def test_the_papers_rule(talk, shared, mine, theirs, expected):
    rules = (shared / "examples" / "paper.rules").read_text()
    run = talk(rules, f"myLastDA = @{mine}(Playing)\n@{theirs}\n")
    assert assigned(run).get("lastDA") == expected


def test_conditions(talk, write):
    cases = {
        "@Confirm(Playing) <= @Inform(Top)": True,
        "@Inform(Top) <= @Confirm(Top)": False,
        "@Inform(Top) <= @Inform(Playing)": False,
        "@Inform(Quizzing) < @Inform(Playing)": True,
        "@Inform(Eating) <= @Inform(Playing)": False,
        "@Inform(Top, theme=a, value=1) < @Inform(Top, value=1.0)": True,
        "@Inform(Top, theme=a) <= @Inform(Top, theme=b)": False,
        "@Inform(Top) <= @Inform(Top, theme=a)": False,
        "@Inform(Top) <= @Inform(Top, theme=myLastDA)": False,
        "@RejectRequest(Top) <= @DeclineRequest(Top)": True,
        "@RejectRequest(Top) < @DeclineRequest(Top)": False,
        "@RejectRequest(Top) == @DeclineRequest()": True,
        "@Answer(Top) > @Confirm(Top)": True,
        "Confirm < dial:Answer": True,
        "lastDA <= @Inform(Top)": False,
        "!lastDA && (false || 1 + 2 * 3 == 7)": True,
        "true || 1 / 0": True,
        "0.0": False,
        '"a\\"} #" != "b" && @Inform(Top, value="a\\"} #") < @Inform(Top, value="a")': False,
        '"5"^^xsd:mmol_L == "90"^^xsd:mg_dL': True,
    }
    rules = "".join(f"x{number} = !!({case});\n" for number, case in enumerate(cases))
    ontology = write("frames.tuples", "Quizzing rdfs:subClassOf sem:Playing\n")
    found = assigned(talk(rules, "", ontology))
    assert {case: found[f"x{at}"] == "true" for at, case in enumerate(cases)} == cases


def test_rules_run_in_order_until_nothing_changes(talk):
    rules = """last: if (n == 2) emit @Inform(Top, value=n);
        first: // a comment
        if (n == null) n = 0; else if (n < 2) if (false) n = 9; else n = n + 1;"""
    assert talk(rules, "").lines == [
        "  n = 0  // first",
        "  n = 1  // first",
        "  n = 2  // first",
        "> @Inform(Top, value=2)  // last",
    ]


def test_an_act_is_emitted_once_in_each_turn(talk):
    run = talk(
        "if (lastDA <= @Thanking(Top)) emitDA(@AcceptThanking(Top));", "@Thanking(Top)\n" * 2
    )
    assert run.lines == ["< @Thanking(Top)", "> @AcceptThanking(Top)"] * 2


def test_chains_read_and_write_the_data(talk, examples):
    rules = """if (lastDA.sender.hasLabValue.bsl > "9"^^xsd:mmol_L) {
        tall = user.hasLabValue.height;  user.isLocatedAt = clinic;  before = lastDA;
        if (!copy) { copy = lastDA; copy.theme = sugar; } }"""
    run = talk(rules, "@Inform(Measuring)", examples / "lisa.tuples", "--user", "lisa")
    assert assigned(run) == {
        "tall": '"133"^^xsd:cm',
        "lisa.isLocatedAt": "clinic",
        "before": "@Inform(Measuring)",
        "copy": "@Inform(Measuring, theme=sugar)",
    }


def test_variables_are_time_series_in_the_store(palo, talk, tmp_path):
    db = tmp_path / "talk.palo"
    talk(ACCEPTING, "myLastDA = @Request(Playing)\n", db, "--time", 10)
    resumed = talk(ACCEPTING, "@Confirm(Playing, theme=quiz)\n", db, "--time", 20, "--trace")
    stored = short(palo("convert", db).out)
    assert [line for line in stored if "time:assign" in line] == [
        "false lastDA time:assign act20 21",
        "true lastDA time:assign act20 20",
        "true lastDA time:assign act21 21",
        "true myLastDA time:assign act10 10",
    ]
    assert "true act21 rdf:type dial:AcceptRequest 21" in stored
    assert "true act21 dial:follows act10 21" in stored
    assert "true act21_frame sem:theme quiz 21" in stored
    palo("lint", db)
    assert "last recorded at 21" in talk(ACCEPTING, "", db, "--time", 21, code=2).err
    asked = {tuple(line.split(maxsplit=1)) for line in resumed.err.splitlines()}
    on_record = sorted(each for each in asked if "urn:palo" not in each[1])
    assert {answer for answer, _ in on_record} == {"true", "false"}
    for answer, query in (on_record[0], on_record[-1]):
        assert palo("query", query, db, "--pal").out.strip() == answer


def test_the_quiz(palo, examples):
    run = palo("dialogue", examples / "quiz.rules", examples / "quiz.acts", "-f", "jsonl")
    said = [step["value"] for step in map(json.loads, run.lines) if step["event"] == "emitted"]
    assert [act.partition("(")[0] for act in said] == [
        *("@ReturnGreeting", "@Request", "@WHQuestion", "@Praise"),
        *("@WHQuestion", "@Correction", "@Inform"),
    ]
    assert "1 of 2" in said[-1]
    declined = palo("dialogue", examples / "quiz.rules", stdin="@Greeting()\n@Disconfirm()\n")
    assert declined.lines[-1].startswith("> @InitialGoodbye")


@pytest.mark.parametrize(
    ("rules", "acts", "place", "message"),
    [
        ("if (lastDA <= @Confrim(Top)) x = 1;", "", "a.rules:1:16", "did you mean Confirm?"),
        ("\nif (lastDa) x = 1;", "", "a.rules:2:5", "did you mean lastDA?"),
        ("x = 1", "", "a.rules:1:6", "';'"),
        ("if (!n) n = 1;\nn = n + 1;", "", "a.rules:2:1", "after 100 rounds"),
        ("n = n + 1;", "", "a.rules:1:1", "cannot work out null + 1"),
        pytest.param("if (true) " * 7000 + "x = 1;", "", "a.rules", "too deeply", id="nesting"),
        ("emit 3;", "", "a.rules:1:1", "expected an act to emit"),
        ("if (lastDA < 3) x = 1;", "@Inform(Top)", "a.rules:1:1", "cannot compare"),
        ("if (lastDA) lastDA.dialogueAct = Playing;", "@Inform()", "a.rules:1:13", "unknown dia"),
        ("", "@Inform(Top)\nhello\n", "-:2", "expected"),
    ],
)
def test_faults_have_a_place(talk, rules, acts, place, message):
    run = talk(rules, acts, code=2)
    assert place in run.err
    assert message in run.err


def test_a_faulty_script_records_nothing(talk, write, tmp_path):
    acts = write("talk.txt", "// a greeting\n@Greeting(Top)\n@Greting(Top)\n")
    assert "talk.txt:3" in talk(ACCEPTING, "", acts, tmp_path / "talk.palo", code=2).err
    assert not (tmp_path / "talk.palo").exists()


@pytest.mark.parametrize(
    ("act", "kind"), [("InitialGreeting", "Salutation"), ("ReturnGoodbye", "Valediction")]
)
def test_the_names_that_later_pal_files_use(palo, write, act, kind):
    question = write("q.ttl", f"<{DIAL}{act}> <{RDFS}subClassOf> <{DIAL}{kind}> .")
    assert (
        palo(
            "entails", question, write("any.ttl", "<urn:a> <urn:b> <urn:c> ."), "--pal"
        ).out.strip()
        == "true"
    )
