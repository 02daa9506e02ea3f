"""Quintuples, `polarity s p o time`: the form through which every encoding of time passes."""

from collections.abc import Collection, Iterable

from palo_cli.engine.plans import Pattern, Variable
from palo_cli.engine.spans import SPAN, coalesced
from palo_cli.engine.sql import as_tuple, id_list
from palo_cli.engine.workspace import TupleSet, Workspace, union
from palo_cli.formats.dataset import Dataset, unit_history
from palo_cli.formats.registry import STORE
from palo_cli.model.time import FOREVER, timestamp
from palo_cli.model.units import declared_units
from palo_cli.model.vocabulary import LOGIC
from palo_cli.temporal.codecs.catalogue import DECODERS, ENCODINGS
from palo_cli.temporal.codecs.decoding import Decoder
from palo_cli.temporal.instants import (
    A_POLARITY,
    POLARITY_IDS,
    dates_as_stamps,
    require,
    with_stamps,
)

TIME_IDS = "(SELECT id, whole AS instant FROM literals WHERE whole >= 0)"


def has_quintuples(space: Workspace, tuples: TupleSet) -> bool:
    return 5 in tuples and space.db.has_rows(f"(FROM {tuples[5]} WHERE c0 IN {POLARITY_IDS})")


def working_tuples(dataset: Dataset, keep: Collection[str] = ("fluents",)) -> TupleSet:
    """What the files state, with each encoding of time but those to `keep` read as quintuples.

    Time slices are ordinary OWL, with axioms of their own, so they are kept by default.
    Beside quintuples, a file that has only triples left is true from time 0.
    """
    space = dataset.space
    if all(source.format is STORE for source in dataset.sources):
        return dataset.stated
    decoders = [decoder for name, decoder in DECODERS.items() if name not in keep]
    timed, rest = decode(space, dataset.stated, decoders)
    if 3 not in rest or not (timed or has_quintuples(space, rest)):
        return union(timed, rest) if timed else rest
    longer = [f"SELECT DISTINCT source FROM {rest[length]}" for length in rest if length > 3]
    mixed = id_list(number for select in longer for (number,) in space.db.rows(select))
    plain = stamped(space, f"(SELECT * FROM {rest[3]} WHERE source NOT IN {mixed})", 0)
    beside = f"(SELECT * FROM {rest[3]} WHERE source IN {mixed})"
    return union(timed, {**rest, 3: beside}, {5: plain})


def keep_for(dataset: Dataset, patterns: Iterable[Pattern]) -> Collection[str]:
    """The encodings to leave as written for HFC's patterns, which match tuples of their length."""
    patterns = list(patterns)
    firsts = [pattern[0] for pattern in patterns if len(pattern) == 5]
    if not firsts:
        return ENCODINGS if patterns else ("fluents",)
    polarities = [not isinstance(first, Variable) and first in LOGIC for first in firsts]
    reads_quadruples = any(len(pattern) == 4 for pattern in patterns)
    kept = {
        "intervals": not all(polarities),
        "quadruples": reads_quadruples or not any(polarities) or _mixes_lengths(dataset),
    }
    return [name for name, is_kept in kept.items() if is_kept]


def _mixes_lengths(dataset: Dataset) -> bool:
    """Whether one file has tuples of four terms and of five."""
    if not dataset.stated.keys() >= {4, 5}:
        return False
    sources = " INTERSECT ".join(f"SELECT source FROM {dataset.stated[n]}" for n in (4, 5))
    return bool(dataset.space.db.rows(sources))


def decode(
    space: Workspace, tuples: TupleSet, decoders: Iterable[Decoder]
) -> tuple[TupleSet, TupleSet]:
    """The quintuples that the decoders find, and the tuples that they leave."""
    found: list[TupleSet] = []
    for decoder in decoders:
        if decoding := decoder(space, tuples):
            tuples = {n: rest for n, rest in decoding.rest.items() if space.db.has_rows(rest)}
            if decoding.quintuples:
                found.append({5: dates_as_stamps(space, decoding.quintuples)})
            if decoding.spans:
                found.append({5: quintuples_of(space, _entries(space, decoding.spans))})
    timed = union(*found)
    if timed:
        _learn_units(space, timed[5])
    return timed, tuples


def _learn_units(space: Workspace, quintuples: str) -> None:
    """Loading cannot see the units that are declared inside an encoding."""
    rows = unit_history(space, quintuples)
    space.units = {**space.units, **declared_units((row[1:4] for row in rows), rows)}


def _entries(space: Workspace, spans: str) -> str:
    """Events for spans that may overlap: `false` only where no other span carries on."""
    true, false = space.terms.ids([LOGIC.true, LOGIC.false])
    joined = coalesced(space, f"(SELECT {SPAN} FROM {spans})")
    return f"""(SELECT {true}::BIGINT AS polarity, c0, c1, c2, begins AS instant FROM {spans}
        UNION ALL SELECT {false}, c0, c1, c2, ends + 1 FROM {joined} WHERE ends < {FOREVER})"""


def stamped(space: Workspace, triples: str, time: int) -> str:
    """The triples as quintuples that are true at `time`."""
    true, stamp = space.terms.ids([LOGIC.true, timestamp(time)])
    parts = as_tuple([f"{true}::BIGINT", "c0", "c1", "c2", f"{stamp}::BIGINT"])
    return f"(SELECT {parts} FROM {triples})"


def events(space: Workspace, quintuples: str) -> str:
    """Quintuples as rows of `polarity`, the triple c0, c1, c2, and an integer `instant`."""
    require(space, quintuples, 5, 0, POLARITY_IDS, A_POLARITY)
    require(space, quintuples, 5, 4, TIME_IDS, "a time, which is a non-negative integer")
    return f"""(SELECT c0 AS polarity, c1 AS c0, c2 AS c1, c3 AS c2, instant
        FROM {quintuples} JOIN {TIME_IDS} ON id = c4)"""


def quintuples_of(space: Workspace, event_rows: str) -> str:
    """The inverse of `events`."""
    parts = as_tuple(["polarity", "c0", "c1", "c2", "instant"])
    return f"(SELECT {parts} FROM {with_stamps(space, event_rows, ['instant'])})"
