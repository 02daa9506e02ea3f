"""Checks on the first and the last column of quintuples."""

from collections.abc import Iterator
from datetime import UTC, datetime
from typing import NamedTuple

from palo_cli.engine.workspace import spelled
from palo_cli.lint.evidence import Evidence
from palo_cli.lint.findings import Check, Fault
from palo_cli.lint.schema import text_of
from palo_cli.lint.statements import Statement
from palo_cli.model.errors import PaloError, did_you_mean
from palo_cli.model.terms import Term, is_iri, local_name
from palo_cli.model.time import parse_time, timestamp
from palo_cli.model.vocabulary import LOGIC, POLARITIES, RDF
from palo_cli.model.wording import counted
from palo_cli.temporal.instants import INSTANTS

# The years 1973 to 2286 in each unit. Smaller numbers are taken for counters, not dates.
_SECONDS = "whole BETWEEN 1e8 AND 1e10"
_MILLISECONDS = "whole BETWEEN 1e11 AND 1e13"


class _Tally(NamedTuple):
    """The statements of one file that share a polarity."""

    polarity: Term | None
    source: int
    faulty: int
    seconds: int
    milliseconds: int


def bad_polarity(evidence: Evidence) -> Iterator[Fault]:
    """A quintuple starts with a polarity of the logic ontology.

    Bad:
        true lisa rdf:type dom:Child "1"^^xsd:long
        ture henk rdf:type dom:Child "1"^^xsd:long
    Good:
        true lisa rdf:type dom:Child "1"^^xsd:long
        true henk rdf:type dom:Child "1"^^xsd:long
    """
    used = {each.polarity for each in evidence.once(_tallies) if each.polarity}
    if unusual := used - set(POLARITIES.values()):
        unusual -= _further_polarities(evidence)
    for statement in evidence.where(f"polarity IN {evidence.among(unusual)}") if unusual else ():
        word = statement.polarity or ""
        hint = did_you_mean(local_name(word) if is_iri(word) else text_of(word), POLARITIES)
        message = f"{evidence.short(word)} is not a polarity"
        yield Fault(statement, word, message, hint or f"use one of {', '.join(POLARITIES)}")


def bad_timestamp(evidence: Evidence) -> Iterator[Fault]:
    """A quintuple ends in milliseconds since 1970: an integer from 0 to 2^63 - 1.

    Bad:
        true lisa rdf:type dom:Child "2024-03-09"^^xsd:date
    Good:
        true lisa rdf:type dom:Child "1709942400000"^^xsd:long
    """
    if not any(each.polarity and each.faulty for each in evidence.once(_tallies)):
        return
    faulty = f"""(SELECT * FROM {evidence.statements} ANTI JOIN literals
        ON id = stamp AND whole >= 0 WHERE polarity IS NOT NULL)"""
    for statement in evidence.fetch(faulty):
        stamp = statement.stamp or ""
        meant = _meant_time(text_of(stamp))
        hint = f"write {evidence.short(meant)}" if meant else "give milliseconds since 1970"
        yield Fault(statement, stamp, f"{evidence.short(stamp)} is not a timestamp", hint)


def reversed_interval(evidence: Evidence) -> Iterator[Fault]:
    """In `s p o begin end`, the end is not before the begin. An end of `?` or -1 is open.

    Bad:
        lisa dom:isLocatedAt delft "7"^^xsd:long "3"^^xsd:long
    Good:
        lisa dom:isLocatedAt delft "3"^^xsd:long "7"^^xsd:long
    """
    if 5 not in evidence.dataset.stated or all(x.polarity for x in evidence.once(_tallies)):
        return
    reversed_ = f"""(SELECT t.* FROM {evidence.statements} t
        JOIN {INSTANTS} b ON b.id = stamp JOIN {INSTANTS} e ON e.id = until
        WHERE e.instant < b.instant)"""
    for statement in evidence.fetch(reversed_):
        message = "the interval ends before it begins"
        yield Fault(statement, statement.subject, message, "put the begin first, then the end")


def mixed_resolution(evidence: Evidence) -> Iterator[Fault]:
    """Timestamps in seconds among ones in milliseconds sort as if they were from 1970.

    Each file is reported once, at its earliest time in seconds.

    Bad:
        true lisa rdf:type dom:Child "1709942400000"^^xsd:long
        true henk rdf:type dom:Child "1709942400"^^xsd:long
    Good:
        true lisa rdf:type dom:Child "1709942400000"^^xsd:long
        true henk rdf:type dom:Child "1709942400000"^^xsd:long
    """
    tallies = evidence.once(_tallies)
    if not any(each.seconds for each in tallies) or not any(each.milliseconds for each in tallies):
        return
    proper = _earliest(evidence, _MILLISECONDS)[0]
    for statement in _earliest(evidence, _SECONDS):
        count = sum(each.seconds for each in tallies if each.source == statement.source.number)
        time = int(text_of(statement.stamp or ""))
        day = datetime.fromtimestamp(time, UTC).date()
        message = (
            f"the time {time} looks like seconds, while others are milliseconds "
            f"({counted(count, 'statement')} in this file)"
        )
        hint = f"if it means {day}, write {time * 1000}"
        yield Fault(statement, statement.stamp or "", message, hint, (proper,))


def _tallies(evidence: Evidence) -> list[_Tally]:
    if not evidence.is_timed:
        return []
    counts = f"""(SELECT polarity, source, count_if(coalesce(whole < 0, TRUE)) AS faulty,
            count(*) FILTER ({_SECONDS}) AS seconds,
            count(*) FILTER ({_MILLISECONDS}) AS milliseconds
        FROM {evidence.statements} LEFT JOIN literals ON id = stamp
        WHERE stamp IS NOT NULL GROUP BY ALL)"""
    select = spelled(counts, ["polarity"], keep=_Tally._fields[1:])
    return [_Tally(*record) for record in evidence.space.db.rows(select)]


def _further_polarities(evidence: Evidence) -> set[Term]:
    """The classes of the polarity lattice, and their individuals."""
    schema = evidence.schema
    classes = {name for name in schema.declared if LOGIC.DontKnow in schema.ancestors(name)}
    typings = evidence.where(
        f"p IN {evidence.among([RDF.type])} AND o IN {evidence.among(classes)}"
    )
    return {name for name in (*classes, *(each.subject for each in typings)) if name in LOGIC}


def _earliest(evidence: Evidence, condition: str) -> list[Statement]:
    """One statement of each file: at the earliest time that meets the condition."""
    statements = evidence.fetch(
        f"""(SELECT * FROM {evidence.statements} JOIN literals ON id = stamp WHERE {condition}
            QUALIFY whole = min(whole) OVER (PARTITION BY source))"""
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
