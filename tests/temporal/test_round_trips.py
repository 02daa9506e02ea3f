"""Seeded histories go through each encoding and a file format, and come back."""

from random import Random

import pytest

from palo_cli.model.terms import literal, split_literal
from palo_cli.model.time import FOREVER, timestamp
from palo_cli.model.vocabulary import LOGIC, OWL, PAL, RDF, RDFS, XSD
from tests.spelling import rows

POLARITIES = [*4 * [LOGIC.true], *3 * [LOGIC.false], LOGIC.error, LOGIC.dontknow, LOGIC.likely]
# The encodings' own terms are among the data, where they must stay data.
SUBJECTS = [PAL.a, PAL.b, LOGIC.true, "_:x"]
PREDICATES = [PAL.p, PAL.q, RDF.type, RDF.value, RDF.subject, RDFS.domain, RDFS.range]
MARKS = [LOGIC.ttime, LOGIC.polarity, RDF.reifies, RDF.predicate, RDF.object]
OBJECTS = [
    *(PAL.a, PAL.b, "_:x", RDF.Statement, OWL.Thing, LOGIC.false, timestamp(3)),
    *(literal('a "b" )>> c\n'), literal("é", language="fr"), literal("02.50", XSD.decimal)),
]
TIMES = [0, 0, 1, 2, 3, 4, 7, 1_700_000_000_123, FOREVER - 1]


def history(seed, predicates, stamps):
    """Some triples get many entries, so that they end and start again."""
    random = Random(seed)
    triples = [tuple(map(random.choice, (SUBJECTS, predicates, OBJECTS))) for _ in range(200)]
    return {
        (random.choice(POLARITIES), *random.choice(triples), random.choice(stamps))
        for _ in range(800)
    }


def holding(quintuples, instant):
    latest = {}
    for polarity, *triple, stamp in quintuples:
        entry = int(split_literal(stamp).text), polarity == LOGIC.true
        if polarity in (LOGIC.true, LOGIC.false) and entry[0] <= instant:
            latest[tuple(triple)] = max(entry, latest.get(tuple(triple), entry))
    return {triple for triple, (_, is_true) in latest.items() if is_true}


@pytest.fixture
def through(palo, write, tmp_path):
    """Converts quintuples step by step. Each step is an encoding and further arguments."""

    def run(quintuples, *steps):
        path = write("start.tuples", "".join(" ".join(row) + "\n" for row in sorted(quintuples)))
        for number, (encoding, *options) in enumerate(steps):
            target = tmp_path / f"step{number}"
            palo("convert", path, "--to", encoding, "-f", "tuples", *options, "-o", target)
            path = target
        return rows(path.read_text("utf-8"))

    return run


@pytest.mark.parametrize(
    ("encoding", "syntax"),
    [("nary", "ntriples"), ("reified", "ntriples"), ("graphs", "nquads"), ("star", "ntriples")],
)
def test_any_quintuples_survive_exactly(through, encoding, syntax):
    stamps = [*map(timestamp, TIMES), literal("007", XSD.long), literal("7", XSD.int)]
    quintuples = history(encoding, PREDICATES + MARKS, stamps)
    assert through(quintuples, [encoding, "-f", syntax], ["quintuples"]) == quintuples


@pytest.mark.parametrize("step", [["intervals"], ["fluents"], ["fluents", "--vocabulary", "toql"]])
def test_what_holds_when_survives(through, step):
    quintuples = history(step[-1], PREDICATES, list(map(timestamp, TIMES)))
    back = through(quintuples, step, ["quintuples"])
    for instant in {max(0, time + step) for time in TIMES for step in (-1, 0, 1)}:
        assert holding(back, instant) == holding(quintuples, instant)


def test_each_encoding_converts_into_the_next(through):
    quintuples = history(3, PREDICATES, list(map(timestamp, TIMES)))
    names = ["star", "graphs", "reified", "nary", "fluents", "intervals"]
    steps = [*([name] for name in names), ["triples", "--at", "3"]]
    assert through(quintuples, *steps) == holding(quintuples, 3)


def test_quadruples_keep_what_is_true(through):
    quintuples = history(4, PREDICATES, list(map(timestamp, TIMES)))
    back = through(quintuples, ["quadruples"], ["quintuples"])
    assert back == {row for row in quintuples if row[0] == LOGIC.true}


def test_the_domain_of_a_diachronic_property_moves_to_its_slices_and_back(through):
    quintuples = rows(
        """true p rdf:type time:DiachronicProperty "0"^^long\ntrue p rdfs:domain A "0"^^long
        true q rdfs:domain A "0"^^long\ntrue a p b "5"^^long\ntrue a q b "5"^^long"""
    )
    sliced = through(quintuples, ["fluents"])
    assert [row[2] for row in sliced if row[1] == OWL.allValuesFrom] == [PAL.A]
    assert through(quintuples, ["fluents"], ["quintuples"]) == quintuples
