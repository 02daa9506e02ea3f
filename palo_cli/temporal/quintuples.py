"""Quintuples, `polarity s p o time`, and SQL for the terms that are polarities and times."""

from collections.abc import Sequence

from palo_cli.engine.literal_values import typed_literal
from palo_cli.engine.sql import Relation, as_tuple, constant, listed, subquery
from palo_cli.engine.workspace import TupleSet, Workspace, union
from palo_cli.model.errors import TupleError
from palo_cli.model.prefixes import Shortener
from palo_cli.model.terms import OPEN_END
from palo_cli.model.time import FOREVER, timestamp
from palo_cli.model.vocabulary import LOGIC, XSD

POLARITY_IDS = subquery(f"SELECT id FROM terms WHERE starts_with(text, {constant(f'<{LOGIC}')})")

SIGNED_INSTANTS = """(SELECT id, coalesce(whole, epoch_ms(moment)) AS instant FROM literals
    WHERE whole IS NOT NULL OR moment IS NOT NULL)"""
"""Integers, dates and date-times, each with its `instant` in milliseconds."""

INSTANTS = subquery(f"SELECT * FROM {SIGNED_INSTANTS} WHERE instant >= 0")

TIME_IDS = subquery("SELECT id, whole AS instant FROM literals WHERE whole >= 0")
"""The times of quintuples, which cannot be dates."""

INTERVAL_ENDS = f"""(SELECT * FROM {SIGNED_INSTANTS} WHERE instant <> -1
    UNION ALL SELECT id, {FOREVER} FROM literals WHERE whole = -1
    UNION ALL SELECT id, {FOREVER} FROM terms WHERE text = {constant(OPEN_END)})"""
"""An end of `?` or -1 is open."""

_STAMPS = f"""(SELECT whole AS instant, id AS stamp FROM literals
    WHERE datatype = {constant(XSD.long)} AND written = whole::VARCHAR)"""

A_POLARITY = "a polarity such as logic:true"
AN_INSTANT = "a time, which is a non-negative integer or a date from 1970 on"


def require(
    space: Workspace, rows: Relation, length: int, column: int, ids: Relation, expected: str
) -> None:
    """Refuse the first of some tuples whose term in `column` is not among `ids`."""
    faulty = subquery(f"SELECT * FROM {rows} ANTI JOIN {ids} ON id = c{column}")
    if space.db.has_rows(faulty):
        row = next(space.decode({length: faulty}))
        found = Shortener(space.prefixes)(row[column])
        raise TupleError(f"expected {expected}, found {found}", row)


def with_stamps(space: Workspace, rows: Relation, instant_columns: Sequence[str]) -> Relation:
    """Rows in which the named columns hold the ids of xsd:long terms in place of integers."""
    missing = space.db.create(
        "missing",
        f"""SELECT {typed_literal("instant", XSD.long)} AS text
            FROM (SELECT DISTINCT unnest([{listed(instant_columns)}]) AS instant FROM {rows})
            ANTI JOIN {_STAMPS} USING (instant) WHERE instant IS NOT NULL""",
    )
    if space.db.has_rows(missing):
        space.terms.add(f"FROM {missing}")
    space.db.drop(missing)
    replaced = listed(f"t_{name}.stamp AS {name}" for name in instant_columns)
    joins = " ".join(
        f"LEFT JOIN {_STAMPS} t_{name} ON t_{name}.instant = timed.{name}"
        for name in instant_columns
    )
    return subquery(f"SELECT timed.* REPLACE ({replaced}) FROM {rows} timed {joins}")


def dates_as_stamps(space: Workspace, quintuples: Relation) -> Relation:
    """Quintuples whose dates have become milliseconds. Integers keep their spelling."""
    dates = "(SELECT id, epoch_ms(moment) AS instant FROM literals WHERE moment IS NOT NULL)"
    dated = subquery(
        f"SELECT c0, c1, c2, c3, instant AS c4 FROM {quintuples} JOIN {dates} ON id = c4"
    )
    if not space.db.has_rows(dated):
        return quintuples
    return subquery(f"""SELECT c0, c1, c2, c3, c4 FROM {quintuples} ANTI JOIN {dates} ON id = c4
        UNION ALL SELECT * FROM {with_stamps(space, dated, ["c4"])}""")


def has_quintuples(space: Workspace, tuples: TupleSet) -> bool:
    return 5 in tuples and space.db.has_rows(
        subquery(f"FROM {tuples[5]} WHERE c0 IN {POLARITY_IDS}")
    )


def stamped(space: Workspace, triples: Relation, time: int) -> Relation:
    """The triples as quintuples that are true at `time`."""
    true, stamp = space.terms.ids([LOGIC.true, timestamp(time)])
    parts = as_tuple([f"{true}::BIGINT", "c0", "c1", "c2", f"{stamp}::BIGINT"])
    return subquery(f"SELECT {parts} FROM {triples}")


def events(space: Workspace, quintuples: Relation) -> Relation:
    """Quintuples as rows of `polarity`, the triple c0, c1, c2, and an integer `instant`."""
    require(space, quintuples, 5, 0, POLARITY_IDS, A_POLARITY)
    require(space, quintuples, 5, 4, TIME_IDS, "a time, which is a non-negative integer")
    return subquery(f"""SELECT c0 AS polarity, c1 AS c0, c2 AS c1, c3 AS c2, instant
        FROM {quintuples} JOIN {TIME_IDS} ON id = c4""")


def quintuples_of(space: Workspace, event_rows: Relation) -> Relation:
    """The inverse of `events`."""
    parts = as_tuple(["polarity", "c0", "c1", "c2", "instant"])
    return subquery(f"SELECT {parts} FROM {with_stamps(space, event_rows, ['instant'])}")


def with_triples_stamped(space: Workspace, tuples: TupleSet) -> TupleSet:
    """The tuples, with each plain triple as a quintuple that is true at 0."""
    plain = {5: stamped(space, tuples[3], 0)} if 3 in tuples else {}
    return union({length: tuples[length] for length in tuples.keys() - {3}}, plain)
