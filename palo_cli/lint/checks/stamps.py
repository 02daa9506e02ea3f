"""Checks on the first and the last column of quintuples."""

from collections.abc import Iterator
from datetime import UTC, datetime
from typing import NamedTuple

from palo_cli.engine.sql import subquery
from palo_cli.engine.workspace import spelled
from palo_cli.lint.facts.context import LintContext
from palo_cli.lint.facts.schema import Statement, text_of
from palo_cli.lint.findings import Check, Problem
from palo_cli.model.errors import PaloError, did_you_mean
from palo_cli.model.terms import Term, is_iri, local_name
from palo_cli.model.time import parse_time, timestamp
from palo_cli.model.vocabulary import LOGIC, POLARITIES, RDF
from palo_cli.model.wording import counted
from palo_cli.temporal.quintuples import INSTANTS

# The years 1973 to 2286 in each unit. Smaller numbers are taken for counters, not dates.
_SECONDS = "whole BETWEEN 1e8 AND 1e10"
_MILLISECONDS = "whole BETWEEN 1e11 AND 1e13"
# A date is a time in every encoding but quintuples.
_IS_BAD = "coalesce(whole, CASE WHEN stated IS NOT NULL THEN epoch_ms(moment) END, -1) < 0"


class _Tally(NamedTuple):
    """The statements of one file that share a polarity."""

    polarity: Term | None
    source: int
    faulty: int
    seconds: int
    milliseconds: int


def bad_polarity(context: LintContext) -> Iterator[Problem]:
    """A quintuple starts with a polarity, such as `true`, `false` or `error`.

    Bad:
        true lisa rdf:type dom:Child "1"^^xsd:long
        ture henk rdf:type dom:Child "1"^^xsd:long
    Good:
        true lisa rdf:type dom:Child "1"^^xsd:long
        true henk rdf:type dom:Child "1"^^xsd:long
    """
    used = {each.polarity for each in context.once(_tallies) if each.polarity}
    if unusual := used - set(POLARITIES.values()):
        unusual -= _further_polarities(context)
    for statement in context.where(f"polarity IN {context.among(unusual)}") if unusual else ():
        word = statement.polarity or LOGIC.true
        hint = did_you_mean(local_name(word) if is_iri(word) else text_of(word), POLARITIES)
        message = f"{context.short(word)} is not a polarity"
        yield Problem(statement, word, message, hint or f"use one of {', '.join(POLARITIES)}")


def bad_timestamp(context: LintContext) -> Iterator[Problem]:
    """A quintuple ends in milliseconds since 1970: an integer from 0 to 2^63 - 1.

    Bad:
        true lisa rdf:type dom:Child "2024-03-09"^^xsd:date
    Good:
        true lisa rdf:type dom:Child "1709942400000"^^xsd:long
    """
    if not any(each.polarity and each.faulty for each in context.once(_tallies)):
        return
    faulty = subquery(f"""SELECT * FROM {context.statements} LEFT JOIN literals ON id = stamp
        WHERE polarity IS NOT NULL AND {_IS_BAD}""")
    for statement in context.fetch(faulty):
        stamp = statement.stamp or timestamp(0)
        meant = _meant_time(text_of(stamp))
        hint = f"write {context.short(meant)}" if meant else "give milliseconds since 1970"
        yield Problem(statement, stamp, f"{context.short(stamp)} is not a timestamp", hint)


def reversed_interval(context: LintContext) -> Iterator[Problem]:
    """In `s p o begin end`, the end is not before the begin. An end of `?` or -1 is open.

    Bad:
        lisa dom:isLocatedAt delft "7"^^xsd:long "3"^^xsd:long
    Good:
        lisa dom:isLocatedAt delft "3"^^xsd:long "7"^^xsd:long
    """
    if not context.has_intervals:
        return
    reversed_ = subquery(f"""SELECT t.* FROM {context.statements} t
        JOIN {INSTANTS} b ON b.id = stamp JOIN {INSTANTS} e ON e.id = until
        WHERE e.instant < b.instant""")
    for statement in context.fetch(reversed_):
        message = "the interval ends before it begins"
        yield Problem(statement, statement.subject, message, "put the begin first, then the end")


def mixed_resolution(context: LintContext) -> Iterator[Problem]:
    """Timestamps in seconds among ones in milliseconds sort as if they were from 1970.

    Each file is reported once, at its earliest time in seconds.

    Bad:
        true lisa rdf:type dom:Child "1709942400000"^^xsd:long
        true henk rdf:type dom:Child "1709942400"^^xsd:long
    Good:
        true lisa rdf:type dom:Child "1709942400000"^^xsd:long
        true henk rdf:type dom:Child "1709942400000"^^xsd:long
    """
    tallies = context.once(_tallies)
    if not any(each.seconds for each in tallies) or not any(each.milliseconds for each in tallies):
        return
    proper = _earliest(context, _MILLISECONDS)[0]
    for statement in _earliest(context, _SECONDS):
        count = sum(each.seconds for each in tallies if each.source == statement.source.number)
        time = int(text_of(statement.stamp or timestamp(0)))
        day = datetime.fromtimestamp(time, UTC).date()
        message = (
            f"the time {time} looks like seconds, while others are milliseconds "
            f"({counted(count, 'statement')} in this file)"
        )
        hint = f"if it means {day}, write {time * 1000}"
        yield Problem(statement, statement.stamp or timestamp(0), message, hint, (proper,))


def _tallies(context: LintContext) -> list[_Tally]:
    if not context.is_timed:
        return []
    counts = subquery(f"""SELECT polarity, source, count_if({_IS_BAD}) AS faulty,
            count(*) FILTER ({_SECONDS}) AS seconds,
            count(*) FILTER ({_MILLISECONDS}) AS milliseconds
        FROM {context.statements} LEFT JOIN literals ON id = stamp
        WHERE stamp IS NOT NULL GROUP BY ALL""")
    select = spelled(counts, ["polarity"], keep=_Tally._fields[1:])
    return [_Tally(*record) for record in context.space.db.rows(select)]


def _further_polarities(context: LintContext) -> set[Term]:
    """The classes of the polarity lattice, and their individuals."""
    schema = context.schema
    classes = schema.declared & schema.descendants(LOGIC.DontKnow)
    typings = context.where(f"p IN {context.among([RDF.type])} AND o IN {context.among(classes)}")
    return {name for name in (*classes, *(each.subject for each in typings)) if name in LOGIC}


def _earliest(context: LintContext, condition: str) -> list[Statement]:
    """One statement of each file: at the earliest time that meets the condition."""
    statements = context.fetch(
        subquery(f"""SELECT * FROM {context.statements} JOIN literals ON id = stamp
            WHERE {condition}
            QUALIFY whole = min(whole) OVER (PARTITION BY source)""")
    )
    return list({each.source: each for each in reversed(statements)}.values())


def _meant_time(text: str) -> Term | None:
    try:
        return None if text.lower() == "now" else timestamp(parse_time(text))
    except PaloError:
        return None


STAMP_CHECKS = (
    Check("time/bad-polarity", "error", bad_polarity),
    Check("time/bad-timestamp", "error", bad_timestamp),
    Check("time/reversed-interval", "error", reversed_interval),
    Check("time/mixed-resolution", "warning", mixed_resolution),
)
