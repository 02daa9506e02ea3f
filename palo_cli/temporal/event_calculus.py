"""Which values of a fluent hold throughout a period (Maris, TOQL2, section 3.2).

A history has rows of a subject c0 and a value c1 that `begins` and `ends`. A value is `entered`
when it begins, and a further row stands for each time that it is entered again.
"""

from typing import NamedTuple

from palo_cli.engine.dictionary import Dictionary
from palo_cli.engine.sql import Relation, subquery


class Period(NamedTuple):
    """An instant is a period whose first and last times are equal."""

    first: int
    last: int


def covering(history: Relation, period: Period) -> Relation:
    """For a fluent that may have several values at once. Both ends of a span count."""
    return subquery(f"FROM {history} WHERE begins <= {period.first} AND {period.last} <= ends")


def started_and_lasting(history: Relation, period: Period) -> Relation:
    """A value of a functional fluent holds only after it is entered."""
    return subquery(f"FROM {history} WHERE entered < {period.first} AND {period.last} <= ends")


def unclipped(terms: Dictionary, history: Relation, period: Period) -> Relation:
    """The values that nothing clipped since they were last `entered`: HoldsBetween.

    Only the latest entry of each value matters, so one pass over each subject's values finds
    whether another one started, or the same one ended, in the meantime.
    """
    first, last = period
    latest_events = f"""
        SELECT c0, min(c1) AS c1, max(entered) AS latest,
            max(entered) FILTER (entered < {first} AND {last} <= ends) AS started,
            max(ends) FILTER (ends < {last}) AS terminated
        FROM {history} WHERE entered < {last} GROUP BY c0, {terms.value_of("c1")}"""
    newest_first = """OVER (PARTITION BY c0 ORDER BY latest DESC
        ROWS BETWEEN UNBOUNDED PRECEDING AND UNBOUNDED FOLLOWING)"""
    released = f"""CASE WHEN latest = max(latest) {newest_first}
        THEN nth_value(latest, 2) {newest_first} ELSE max(latest) {newest_first} END"""
    return subquery(f"""SELECT c0, c1, started AS entered FROM ({latest_events})
        QUALIFY started IS NOT NULL AND started = greatest(started, terminated, {released})""")


def simultaneous_starts(terms: Dictionary, history: Relation) -> Relation:
    """The rows of a functional fluent's history at whose instant another value starts too."""
    value, together = terms.value_of("c1"), "OVER (PARTITION BY c0, entered)"
    return subquery(f"FROM {history} QUALIFY min({value}) {together} <> max({value}) {together}")
