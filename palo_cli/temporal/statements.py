"""Statements: the one shape into which every encoding of time is read.

A relation of statements has these columns. All but the first hold ids of terms.

source    the number of the file that makes the statement
s, p, o   the triple
polarity  NULL means true
stamp     the time, or the begin of an interval; NULL for a plain triple
until     the end of an interval; NULL for all other statements
stated    the tuple in the file, which has the statement's line; NULL if that tuple is just
          the polarity, the triple and the stamp
"""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass

from palo_cli.engine.sql import Relation, listed, subquery, union_all
from palo_cli.engine.workspace import TupleSet
from palo_cli.model.errors import Notice

ORIGIN = ("source", "s", "p", "o", "polarity", "stamp", "stated")
"""The columns that lead from a statement back to its line."""


@dataclass(frozen=True)
class Decoding:
    """What the reader of one encoding found."""

    statements: Relation | None
    """None if the encoding is used, but none of it can be read."""
    rest: TupleSet
    """The tuples that are no part of the encoding."""
    check: Callable[[], Iterable[Notice]] = tuple
    """Raises an error for a bad time or polarity, and yields warnings. Lint has its own checks."""
    implied: Relation | None = None
    """Triples that no file states, but that other encodings need in order to mean the same."""
    declarations: Relation | None = None
    """Triples that declare the encoding's own terms. Only lint wants them."""


def select_statements(
    rows: Relation,
    triple: Sequence[str] = ("c0", "c1", "c2"),
    *,
    polarity: str = "NULL",
    stamp: str = "NULL",
    until: str = "NULL",
    stated: Sequence[str] = (),
) -> Relation:
    """Statements from the columns of some rows, which also have a `source`."""
    names = "s", "p", "o", "polarity", "stamp", "until"
    parts = zip((*triple, polarity, stamp, until), names, strict=True)
    ids = listed(f"CAST({part} AS BIGINT) AS {name}" for part, name in parts)
    origin = f"[{listed(stated)}]" if stated else "NULL"
    return subquery(f"SELECT source, {ids}, CAST({origin} AS BIGINT[]) AS stated FROM {rows}")


def quintuple_statements(quintuples: Relation) -> Relation:
    return select_statements(quintuples, ("c1", "c2", "c3"), polarity="c0", stamp="c4")


def all_statements(relations: Iterable[Relation]) -> Relation:
    nothing = select_statements(subquery("SELECT 0 AS source LIMIT 0"), ("0", "0", "0"))
    return subquery(union_all(f"SELECT * FROM {each}" for each in (nothing, *relations)))
