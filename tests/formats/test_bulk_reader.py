import pytest
from hypothesis import given, settings
from hypothesis.strategies import lists, sampled_from

from palo_cli.engine.database import OutOfMemory
from palo_cli.formats.tuples import bulk_reader
from palo_cli.loading import reading

LINES = """<http://e/a> <http://e/b> "two words" .
<http://e/a> <http://e/b> "x"^^<http://www.w3.org/2001/XMLSchema#string> .
# a comment .

  <dom:a>\t<dom:b>   "tab\there # no comment"@en-GB . # a comment
true a dom:b true "5"^^long
_:x <http://e/b#c> "caf\\u00e9 \\"q\\"" .
a b c "1"^^long ?
<http://e/a> <http://e/b> <http://e/c>.
"""


@pytest.fixture
def bulk_only(monkeypatch):
    def switch():
        monkeypatch.setattr(bulk_reader, "BULK_SIZE", 0)
        monkeypatch.setattr(reading, "_read_in_python", None)

    return switch


def test_agrees_with_the_careful_reader(palo, write, bulk_only):
    files = write("it's [1]*.tuples", LINES), write("other.tuples", "_:x b _:y .\n")
    careful = palo("convert", *files).lines
    bulk_only()
    assert palo("convert", *files).lines == careful
    assert len(careful) == 8


@pytest.mark.parametrize(
    "line",
    [
        "a b c . d e f .",
        ". _:a b c .",
        "_:a b c . .",
        "a b .",
        'a b "c .',
        "a nope:b c .",
        "a b c# .",
    ],
)
def test_odd_lines_get_the_careful_readers_answer(palo, write, monkeypatch, line):
    file = write("odd.tuples", f"a b c .\n{line}\n")
    careful = palo("convert", file, code=None)
    monkeypatch.setattr(bulk_reader, "BULK_SIZE", 0)
    assert palo("convert", file, code=None) == careful


def test_tokens_with_one_hash_stay_apart(palo, write, bulk_only):
    student = "<http://www.Department{}.University0.edu/UndergraduateStudent{}> <urn:p> _:b .\n"
    lines = student.format(12, 106) + student.format(14, 108)
    bulk_only()
    assert palo("convert", write("a.nt", lines), "-f", "ntriples").out == lines


def test_stretches_in_processes_of_their_own_lose_no_line(palo, write, bulk_only, monkeypatch):
    tidy = "".join(f'<urn:s{n}> <urn:p> "a \\\\\\" {n % 7} . #" .\n' for n in range(4000))
    file = write("a.tuples", f"@prefix dom: <urn:dom#> .\n{tidy}{LINES}{tidy}a b last")
    careful = palo("convert", file).out
    bulk_only()
    monkeypatch.setattr(bulk_reader, "SHORTEST_STRETCH", 0)
    monkeypatch.setattr(bulk_reader, "_LONGEST_STRETCH", 2**16)
    assert palo("convert", file).out == careful


PIECES = ["<urn:a>", "b", "_:c", '"', '"d e"', "\\", "^^long", "@en", "#", ".", "?", "\t", "\n"]


@settings(max_examples=30)
@given(
    lines=lists(lists(sampled_from(PIECES + PIECES[:5] * 3 + [" "] * 25), max_size=5), max_size=2)
)
def test_any_line_gets_the_careful_readers_answer(palo, write, monkeypatch, lines):
    text = "".join(f"<urn:a> b {''.join(line)} .\n" for line in [["b"], *lines])
    answers = []
    for size in (2**20, 0):
        monkeypatch.setattr(bulk_reader, "BULK_SIZE", size)
        answers.append(palo("convert", write("a.tuples", text), "-f", "tuples", code=None))
    assert answers[0] == answers[1]


def test_running_out_of_memory_is_reported_and_not_tried_again(palo, write, bulk_only, monkeypatch):
    def exhausted(*_):
        raise OutOfMemory

    bulk_only()
    monkeypatch.setattr(bulk_reader, "_token_ids", exhausted)
    assert "the memory limit was reached" in palo("convert", write("a.tuples", LINES), code=2).err
