"""Quintuples, `polarity s p o time`: the form through which every encoding of time passes."""

from palo_cli.engine.literal_values import typed_literal
from palo_cli.engine.sql import as_tuple, constant
from palo_cli.engine.workspace import TupleSet, Workspace, union
from palo_cli.formats.dataset import Dataset
from palo_cli.model.errors import TupleError
from palo_cli.model.prefixes import Shortener
from palo_cli.model.time import timestamp
from palo_cli.model.vocabulary import LOGIC, XSD

POLARITY_IDS = f"(SELECT id FROM terms WHERE starts_with(text, {constant(f'<{LOGIC}')}))"
TIME_IDS = "(SELECT id, whole AS instant FROM literals WHERE whole >= 0)"


def has_quintuples(space: Workspace, tuples: TupleSet) -> bool:
    return 5 in tuples and bool(
        space.db.rows(f"SELECT 1 FROM {tuples[5]} WHERE c0 IN {POLARITY_IDS} LIMIT 1")
    )


def working_tuples(dataset: Dataset) -> TupleSet:
    """What the files state. Beside quintuples, a file of triples only is true from time 0."""
    space, stated = dataset.space, dataset.stated
    if 3 not in stated or not has_quintuples(space, stated):
        return stated
    longer = " UNION ".join(
        f"SELECT DISTINCT source FROM {table}" for length, table in stated.items() if length > 3
    )
    mixed = {number for (number,) in space.db.rows(longer)}
    plain = dataset.stated_by(source for source in dataset.sources if source.number not in mixed)
    others = dataset.stated_by(dataset.sources[number] for number in mixed)
    return union(others, {5: stamped(space, plain[3], 0)})


def stamped(space: Workspace, triples: str, time: int) -> str:
    """The triples as quintuples that are true at `time`."""
    true, stamp = space.terms.ids([LOGIC.true, timestamp(time)])
    parts = as_tuple([f"{true}::BIGINT", "c0", "c1", "c2", f"{stamp}::BIGINT"])
    return f"(SELECT {parts} FROM {triples})"


def events(space: Workspace, quintuples: str) -> str:
    """Quintuples as rows of `polarity`, the triple c0, c1, c2, and an integer `instant`."""
    for column, ids, expected in (
        (0, POLARITY_IDS, "a polarity such as logic:true"),
        (4, TIME_IDS, "a time, which is a non-negative integer"),
    ):
        faulty = f"(SELECT * FROM {quintuples} ANTI JOIN {ids} ON id = c{column})"
        if space.db.count(faulty):
            row = next(space.decode({5: faulty}))
            raise TupleError(f"expected {expected}, found {Shortener()(row[column])}", row)
    return f"""(SELECT c0 AS polarity, c1 AS c0, c2 AS c1, c3 AS c2, instant
        FROM {quintuples} JOIN {TIME_IDS} ON id = c4)"""


def quintuples_of(space: Workspace, event_rows: str) -> str:
    """The inverse of `events`."""
    stamps = space.db.create(
        "stamps",
        f"""SELECT instant, {typed_literal("instant", XSD.long)} AS stamp
            FROM (SELECT DISTINCT instant FROM {event_rows})""",
    )
    ids = space.encode_table(stamps, ["stamp"])
    space.db.drop(stamps)
    parts = as_tuple(["polarity", "c0", "c1", "c2", "stamp"])
    return f"(SELECT {parts} FROM {event_rows} JOIN {ids} USING (instant))"
