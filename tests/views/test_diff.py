import json

import pytest

HEAD = "@prefix ex: <http://example.org/> .\n"
NESTED = 'ex:a ex:p [ ex:q (1 2 [ ex:r "x" ]) ], _:n . _:n ex:p _:m . _:m ex:p _:n .'


@pytest.fixture
def diff(palo, write):
    def compare(old, new, *options, code=1):
        files = write("old.ttl", HEAD + old), write("new.ttl", HEAD + new)
        return palo("diff", *files, *options, code=code)

    return compare


@pytest.mark.parametrize("name", ["b.nt", "b.rdf", "b.jsonld", "b.tuples", "b.ttl.gz"])
def test_the_format_and_blank_node_labels_make_no_difference(palo, write, tmp_path, name):
    palo("convert", write("a.ttl", HEAD + NESTED.replace("_:n", "_:z")), "-o", tmp_path / name)
    result = palo("diff", write("c.ttl", HEAD + NESTED), tmp_path / name)
    assert (result.out, result.err) == ("", "no differences\n")


@pytest.mark.parametrize("encoding", ["nary", "fluents"])
def test_the_encoding_of_time_makes_no_difference(palo, examples, tmp_path, encoding):
    palo("convert", examples / "lisa.tuples", "--to", encoding, "-o", tmp_path / "other.ttl")
    assert palo("diff", examples / "lisa.tuples", tmp_path / "other.ttl").out == ""


def test_a_new_value_stands_under_the_old_one(diff):
    result = diff('ex:a ex:p "1" ; ex:q "2" ; ex:r "3" .', 'ex:a ex:p "4" ; ex:q "5" ; ex:r "3" .')
    assert result.lines == [
        "ex:a",
        '- ex:a ex:p "1" .',
        '+ ex:a ex:p "4" .',
        '- ex:a ex:q "2" .',
        '+ ex:a ex:q "5" .',
    ]
    assert result.err == "2 statements removed, 2 added\n"


def test_an_edit_inside_a_blank_node_shows_that_node_alone(diff):
    result = diff("ex:a ex:p [ ex:q 1 ], [ ex:q 2 ] .", "ex:a ex:p [ ex:q 3 ], [ ex:q 2 ] .")
    assert result.lines == ["ex:a", "- ex:a ex:p [ ex:q 1 ] .", "+ ex:a ex:p [ ex:q 3 ] ."]


def test_one_label_on_different_nodes_hides_nothing(diff):
    old, new = "ex:a ex:p _:x . ex:b ex:p _:x .", "ex:a ex:p _:x . ex:b ex:p _:y ."
    assert diff(old, new).err == "2 statements removed, 2 added\n"


def test_another_spelling_of_a_value_is_a_change(diff):
    changed = json.loads(diff("ex:a ex:p 2.5 .", "ex:a ex:p 2.50 .", "-f", "json").out)
    assert [changed[side][0][2][:6] for side in ("removed", "added")] == ['"2.5"^', '"2.50"']


def test_relative_iris_do_not_depend_on_the_name_of_the_copy(diff):
    assert diff("<#a> ex:p <> .", "<#a> ex:p <> .", code=0).out == ""


def test_users_text_cannot_leave_the_code_in_markdown(diff):
    new = 'ex:a <http://www.w3.org/2000/01/rdf-schema#label> "`` ``` <b>@all\\n# x" .'
    lines = diff("ex:b ex:p ex:c .", new, "-f", "markdown").lines
    assert lines[2] == "#### ```` ex:a “`` ``` <b>@all\\u000A# x” ````"
    assert (lines[4], lines[5][0], lines[6]) == ("````diff", "+", "````")


@pytest.mark.parametrize("broken", ["old", "new"])
def test_a_syntax_error_names_its_version(diff, broken):
    texts = ["ex:a ex:p ." if side == broken else "ex:a ex:p 1 ." for side in ("old", "new")]
    assert f"{broken}.ttl:2" in diff(*texts, code=2).err
