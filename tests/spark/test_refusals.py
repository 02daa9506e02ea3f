"""These come before Spark starts, so they need neither it nor Java."""

import pytest


@pytest.fixture
def refusal(palo, examples):
    def run(*arguments):
        return palo(*arguments, examples / "lisa.tuples", "--engine", "spark", code=2).err

    return run


@pytest.mark.parametrize(
    ("arguments", "named"),
    [
        (["query", "CONSTRUCT WHERE { ?s ?p ?o }", "-f", "turtle"], "write turtle"),
        (["query", "ASK { SERVICE <urn:x:y> { } }"], "SERVICE"),
        (["query", "SELECT Child FROM Child"], "TOQL"),
        (["query", "SELECT ?c WHERE ?x rdf:type ?c\nAGGREGATE ?d = RemoveSupers ?c"], "query:2"),
        (["query", "SELECT * WHERE ?s ?p ?o", "-o", "rows.json"], "tsv"),
        (["close", "-f", "turtle"], "write turtle"),
        (["close", "-f", "parquet"], "print Parquet"),
        (["close", "-o", "closed.nt.gz"], "gzip"),
        (["close", "--master", "yarn"], "--scratch"),
    ],
)
def test_what_spark_cannot_do_is_named(refusal, arguments, named):
    message = refusal(*arguments)
    assert message.startswith("error: --engine spark cannot")
    assert named in message


def test_only_a_folder_of_parts_is_replaced(refusal, write):
    notes = write("out/notes.txt", "mine")
    for target in (notes, notes.parent):
        assert "cannot replace" in refusal("close", "-o", target, "-f", "tuples")
    assert notes.read_text() == "mine"


def test_a_master_needs_the_engine(palo, examples):
    assert "--engine spark" in palo("close", examples / "lisa.tuples", "--master=local", code=2).err
