"""The worked examples of the PAL paper, end to end."""

import pytest

from tests.spelling import rows, short

LATEST = """
dom:height "133"^^xsd:cm "5544"^^xsd:long
dom:weight "28.6"^^xsd:kg "5577"^^xsd:long
dom:bsl "165.6"^^xsd:mg_dL "5577"^^xsd:long
"""


@pytest.mark.parametrize("origin", ["own", "shared"])
def test_latest_values(palo, request, examples, origin):
    folder = examples if origin == "own" else request.getfixturevalue("shared") / "examples"
    header, *table = palo("query", folder / "latest.qdl", folder / "lisa.tuples").lines
    assert header == "?measurement\t?result\t?time"
    assert rows("\n".join(table)) == rows(LATEST)


def test_both_rules(palo, write, shared):
    data = write(
        "data.tuples",
        """true goal:contributesTo rdfs:subPropertyOf upp:leadsTo "0"^^long
        true quiz goal:contributesTo insulin "7"^^long
        true home rdf:type owl:FunctionalProperty "0"^^long
        true lisa home delft "1"^^long
        true lisa home milan "5"^^long
        true henk home delft "1"^^long
        false henk home delft "3"^^long
        true henk home milan "5"^^long""",
    )
    rules = shared / "examples" / "paper.rdl"
    run = palo("close", data, "--profile", "none", "--rules", rules, "--only-inferred")
    assert short(run.out) == [
        "error lisa home delft 5",
        "error lisa home milan 5",
        "true quiz upp:leadsTo insulin 7",
    ]


def test_lisa_is_an_actor_in_every_module(palo, examples):
    files = examples / "types.qdl", examples / "lisa.tuples"
    classes = short(palo("query", *files, "--pal", "--profile", "horst").out)
    assert {"upp:Agent", "dial:Agent", "sem:Actor"} <= set(classes)


def test_lisa_and_the_bundled_ontology_lint_clean(palo, examples):
    assert (
        palo("lint", examples / "lisa.tuples", examples.parent / "ontologies/pal/pal.ttl").out == ""
    )


@pytest.mark.parametrize(
    ("command", "code", "shown"),
    [
        (["merge"], 0, "dom:Child"),
        (["convert", "--to", "quintuples"], 0, "logic.owl#true> <http"),
        (["lint"], 1, "time/unclassified-property"),
        (
            ["query", "SELECT ?c WHERE dom:Child rdfs:subClassOf ?c", "--profile", "horst"],
            0,
            "#Agent>",
        ),
        (["close", "--profile", "horst"], 0, "upp:Entity"),
    ],
)
def test_commands_run_on_the_2016_ontologies(palo, shared, command, code, shown):
    assert shown in palo(*command, *sorted(shared.glob("data/palo/*.nt")), code=code).out
