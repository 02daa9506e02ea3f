"""A seeded, synthetic cohort of children, with 100 triples for each."""

from collections.abc import Iterator
from pathlib import Path
from random import Random

from benchmarks.harness import PALO, SHARED, Command
from palo_cli.model.terms import Row, literal
from palo_cli.model.time import timestamp
from palo_cli.model.vocabulary import DIAL, DOM, LOGIC, RDF, XSD, Namespace

EX = Namespace("http://example.org/cohort#")

_DAY = 24 * 60 * 60 * 1000
_ACTS = (DIAL.Inform, DIAL.Request, DIAL.Confirm, DIAL.YNQuestion, DIAL.AcceptOffer, DIAL.Praise)
_MEASURES = (
    (DOM.bsl, XSD.mmol_L, 3, 15, 1),
    (DOM.weight, XSD.kg, 20, 60, 1),
    (DOM.height, XSD.cm, 110, 175, 0),
)


def ontologies() -> list[object]:
    """The 2016 files, or else the option for the bundled ones."""
    return [*sorted(SHARED.glob("data/palo/*.nt"))] or ["--pal"]


def closing(cohort: Path, output: Path) -> Command:
    return [PALO, "close", *ontologies(), cohort, "--profile", "horst", "-o", output]


def write_cohort(path: Path, children: int, *, timed: bool = False) -> Path:
    """N-Triples, or if `timed`, quintuples in which each child also moves home twice."""
    random = Random(1)
    with path.open("w", encoding="utf-8") as file:
        for number in range(children):
            time = 1_700_000_000_000 + random.randrange(365 * _DAY)
            for polarity, triples in _sessions(number, random, homes=3 if timed else 1):
                time += random.randrange(1, 20 * _DAY)
                for triple in triples:
                    row = (polarity, *triple, timestamp(time)) if timed else triple
                    file.write(" ".join(row) + " .\n")
    return path


def _sessions(number: int, random: Random, homes: int) -> Iterator[tuple[str, list[Row]]]:
    """Groups of triples that are entered, or invalidated, at one time."""
    child = EX[f"child{number}"]
    born = f"{random.randint(2008, 2018)}-{random.randint(1, 12):02}-{random.randint(1, 28):02}"
    about = {
        RDF.type: DOM.Child,
        DOM.forename: literal(f"Child {number}"),
        DOM.birthdate: literal(born, XSD.date),
        DOM.hasMother: EX[f"mother{number}"],
        DOM.isTreatedBy: EX[f"doctor{number // 50}"],
    }
    yield LOGIC.true, [(child, *fact) for fact in about.items()]
    for turn in range(8):
        act = EX[f"act{number}_{turn}"]
        earlier = [(act, DIAL.follows, EX[f"act{number}_{turn - 1}"])] if turn % 4 else []
        yield (
            LOGIC.true,
            [(act, RDF.type, random.choice(_ACTS)), (act, DIAL.sender, child), *earlier],
        )
    for visit in range(18):
        lab = EX[f"lab{number}_{visit}"]
        values = [
            (lab, measure, literal(f"{random.uniform(low, high):.{digits}f}", unit))
            for measure, unit, low, high, digits in _MEASURES
        ]
        yield LOGIC.true, [(lab, EX.takenFrom, child), *values]
    for home in range(homes):
        lives: list[Row] = [(child, DOM.isLocatedAt, EX[f"home{number}_{home}"])]
        yield LOGIC.true, lives
        if home < homes - 1:
            yield LOGIC.false, lives
