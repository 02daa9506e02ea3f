"""Bad input gives a place and what was expected, exits 2, and leaves the output alone."""

import pytest

GOOD = "a b c\n"


@pytest.fixture
def refused(palo, write):
    def run(*arguments):
        output = write("out.tuples", "precious")
        message = palo(*arguments, "-o", output, code=2).err
        assert output.read_text() == "precious"
        assert not list(output.parent.glob(".palo*"))
        assert "expected" in message
        return message

    return run


@pytest.mark.parametrize("command", ["merge", "convert", "close"])
def test_missing_file(refused, tmp_path, command):
    assert "absent.ttl" in refused(command, tmp_path / "absent.ttl")


@pytest.mark.parametrize(
    ("name", "text", "line"),
    [
        ("empty.ttl", "", 1),
        ("short.tuples", "a b c\na b\n", 2),
        ("unclosed.tuples", 'a b c\n\na b "c\n', 3),
        ("joined.tuples", "a b c . d e f .\n", 1),
        ("escape.tuples", 'a b c\na b "\\q"\n', 2),
        ("broken.ttl", "@prefix e: <http://e/> .\ne:a e:b .\n", 2),
    ],
)
def test_malformed_file(refused, write, name, text, line):
    assert f"{name}:{line}" in refused("convert", write(name, text))


@pytest.mark.parametrize(
    ("rules", "line"),
    [
        ("$r\n?a ?b ?c\n?c ?b ?a\n", 3),
        ("# note\n\n$r\n?a ?b ?c\n->\n?c ?b ?a\n@test\n?a != ?z\n", 8),
        ("", 1),
    ],
)
def test_bad_rule(refused, write, rules, line):
    message = refused("close", write("d.tuples", GOOD), "--rules", write("bad.rdl", rules))
    assert f"bad.rdl:{line}" in message


@pytest.mark.parametrize(
    ("query", "line"), [("SELECT ?x\nWHERE ?x ?y ?z &", 2), ("SELECT ?nope\nWHERE ?x ?y ?z", 1)]
)
def test_bad_query(refused, write, query, line):
    assert f"bad.qdl:{line}" in refused("query", write("bad.qdl", query), write("d.tuples", GOOD))


def test_bad_timestamp_is_traced_to_its_line(refused, write):
    data = write("d.tuples", 'true a b c "1"^^long\ntrue a b d "soon"\n')
    assert "d.tuples:2" in refused("convert", data, "--to", "triples")


def test_an_unfinished_last_statement_is_shown(palo, write):
    file = write("a.ttl", "@prefix : <urn:x> .\n:a :b :c ; :d :e\n\n")
    assert "a.ttl:2:17\n 2 | :a :b :c ; :d :e\n" in palo("convert", file, code=2).err
