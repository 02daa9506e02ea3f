"""Checks on 4D fluents, in tOWL's vocabulary or that of the TOQL thesis."""

from collections.abc import Iterator
from dataclasses import dataclass

from palo_cli.engine.sql import Relation, subquery
from palo_cli.lint.facts.context import LintContext
from palo_cli.lint.facts.schema import Statement
from palo_cli.lint.findings import Check, Problem
from palo_cli.model.graphs import edges_of
from palo_cli.model.vocabulary import FLUENT_KINDS, OWL, RDF
from palo_cli.model.wording import counted
from palo_cli.temporal.decoding import decode
from palo_cli.temporal.event_calculus import simultaneous_starts
from palo_cli.temporal.slices import (
    SliceTerms,
    read_intervals,
    read_slices,
    shared_periods,
    slice_terms,
    vocabularies_among,
    vocabularies_in_use,
)


@dataclass(frozen=True)
class _Slicing:
    words: SliceTerms
    triples: Relation
    """The asserted statements, with their triple also as c0, c1, c2."""
    periods: str
    slices: str


def malformed_slice(context: LintContext) -> Iterator[Problem]:
    """A time slice has exactly one entity and exactly one interval.

    In tOWL, slices that a fluent links have equal intervals, so only one of them need state it.

    Bad:
        ex:tern1 ex:tsTimeSliceOf ex:tern .
    Good:
        ex:tern1 ex:tsTimeSliceOf ex:tern ; ex:tsTimeInterval [ ex:startValue 1 ] .
    """
    if not (found := context.once(_slicing)):
        return
    words, a = found.words, context.id_of(RDF.type)
    structure = f"""(FROM {found.triples}
        WHERE p IN {words.slice_of} OR p IN {words.time} OR p = {a} AND o IN {words.slice_class})"""
    sharing = f"(SELECT slice FROM {shared_periods(context.space, found.triples, words)})"
    for role, predicates, rows in (
        ("entity", words.slice_of, structure),
        ("interval", words.time, f"(FROM {structure} WHERE s NOT IN {sharing})"),
    ):
        odd = subquery(f"""SELECT *, count(DISTINCT o) FILTER (p IN {predicates})
            OVER (PARTITION BY s) AS n
            FROM {rows} QUALIFY n <> 1""")
        by_slice = edges_of(((each.subject, n), each) for n, each in context.fetch_with(odd, "n"))
        for (name, number), (first, *others) in by_slice.items():
            has = counted(number, role, "entities" if role == "entity" else None)
            message = f"the time slice {context.short(name)} has {has if number else f'no {role}'}"
            yield Problem(first, name, message, f"give it exactly one {role}", tuple(others))


def improper_interval(context: LintContext) -> Iterator[Problem]:
    """An interval has one start and at most one end, and starts before it ends.

    Times are integers, dates or date-times. An end of -1, or none, is open.

    Bad:
        ex:tern1 ex:tsTimeSliceOf ex:tern ; ex:tsTimeInterval [ ex:startValue 7 ; ex:endValue 3 ] .
    Good:
        ex:tern1 ex:tsTimeSliceOf ex:tern ; ex:tsTimeInterval [ ex:startValue 3 ; ex:endValue 7 ] .
    """
    if not (found := context.once(_slicing)):
        return
    words, a = found.words, context.id_of(RDF.type)
    intervals = f"""SELECT o FROM {found.triples} WHERE p IN {words.time}
        UNION SELECT s FROM {found.triples} WHERE p = {a} AND o IN {words.interval_class}"""
    endpoints = f"""(FROM {found.triples}
        WHERE (p IN {words.start} OR p IN {words.end}) AND s IN ({intervals}))"""
    started = f"SELECT s FROM {endpoints} WHERE p IN {words.start}"
    problems = {
        "does not start before it ends": f"SELECT period FROM {found.periods} WHERE ends <= begins",
        "has several starts or ends, or one that is no time": (
            f"{started} EXCEPT SELECT period FROM {found.periods}"
        ),
    }
    for problem, names in problems.items():
        for first, *others in _by_subject(
            context, subquery(f"FROM {endpoints} WHERE s IN ({names})")
        ):
            message = f"the interval {context.short(first.subject)} {problem}"
            hint = "give it one start and a later end, or no end if it is open"
            yield Problem(first, first.subject, message, hint, tuple(others))


def undated_interval(context: LintContext) -> Iterator[Problem]:
    """The interval of a slice has no start, so queries and conversions cannot place the slice.

    That is fine for the tOWL reasoner, which can relate intervals without knowing their times.

    Bad:
        ex:tern1 ex:tsTimeSliceOf ex:tern ; ex:tsTimeInterval ex:spring .
    Good:
        ex:tern1 ex:tsTimeSliceOf ex:tern ; ex:tsTimeInterval ex:spring .
        ex:spring ex:startValue 3 .
    """
    if not (found := context.once(_slicing)):
        return
    started = f"SELECT s FROM {found.triples} WHERE p IN {found.words.start}"
    undated = subquery(
        f"FROM {found.triples} WHERE p IN {found.words.time} AND o NOT IN ({started})"
    )
    for name, (first, *_) in edges_of((x.value, x) for x in context.fetch(undated)).items():
        message = f"the interval {context.short(name)} has no start"
        yield Problem(first, name, message, "give it a start, if it is known")


def unequal_intervals(context: LintContext) -> Iterator[Problem]:
    """A fluent relates two slices only if their intervals are equal.

    If some properties are declared as tOWL fluents, the others may relate any slices.

    Bad:
        ex:tern1 ex:tsTimeSliceOf ex:tern ; ex:tsTimeInterval [ ex:startValue 1 ] .
        ex:ada1 ex:tsTimeSliceOf ex:ada ; ex:tsTimeInterval [ ex:startValue 2 ] .
        ex:tern1 ex:hasCrew ex:ada1 .
    Good:
        ex:tern1 ex:tsTimeSliceOf ex:tern ; ex:tsTimeInterval [ ex:startValue 2 ] .
        ex:ada1 ex:tsTimeSliceOf ex:ada ; ex:tsTimeInterval [ ex:startValue 2 ] .
        ex:tern1 ex:hasCrew ex:ada1 .
    """
    if not (found := context.once(_slicing)):
        return
    declared = {name for kind in FLUENT_KINDS for name in context.instances(kind)}
    built_in = [OWL.differentFrom, OWL.sameAs]
    is_fluent = f"IN {context.among(declared)}" if declared else f"NOT IN {context.among(built_in)}"
    unequal = subquery(f"""SELECT t.* FROM {found.triples} t
        JOIN {found.slices} a ON a.slice = s JOIN {found.slices} b ON b.slice = o
        WHERE p {is_fluent} AND (a.begins <> b.begins OR a.ends <> b.ends)""")
    for each in context.fetch(unequal):
        name, one, other = map(context.short, (each.predicate, each.subject, each.value))
        message = f"the fluent {name} relates {one} and {other}, whose intervals differ"
        yield Problem(each, each.predicate, message, "relate two slices of the same interval")


def conflicting_values(context: LintContext) -> Iterator[Problem]:
    """Two values of a functional fluent start at the same instant.

    A value that starts while an earlier one lasts is a `time/functional-conflict`.

    Bad:
        ex:fare a owl:FunctionalProperty .
        [] ex:tsTimeSliceOf ex:island ; ex:tsTimeInterval [ ex:startValue 1 ] ; ex:fare 9 .
        [] ex:tsTimeSliceOf ex:island ; ex:tsTimeInterval [ ex:startValue 1 ] ; ex:fare 12 .
    Good:
        ex:fare a owl:FunctionalProperty .
        [] ex:tsTimeSliceOf ex:island ; ex:fare 9 ;
            ex:tsTimeInterval [ ex:startValue 1 ; ex:endValue 4 ] .
        [] ex:tsTimeSliceOf ex:island ; ex:tsTimeInterval [ ex:startValue 5 ] ; ex:fare 12 .
    """
    if not (found := context.once(_slicing)):
        return
    functional = context.among(context.instances(OWL.FunctionalProperty))
    history = subquery(f"""
        SELECT t.* REPLACE ([a.entity, p] AS c0, coalesce(b.entity, o) AS c1), a.begins AS entered
        FROM {found.triples} t
        JOIN {found.slices} a ON a.slice = s LEFT JOIN {found.slices} b ON b.slice = o
        WHERE p IN {functional} AND p NOT IN {found.words.everything}""")
    conflicts = subquery(f"""SELECT *, dense_rank() OVER (ORDER BY c0, entered) AS conflict
        FROM {simultaneous_starts(context.space.terms, history)}""")
    for *others, last in edges_of(context.fetch_with(conflicts, "conflict")).values():
        values = " and ".join(dict.fromkeys(context.short(x.value) for x in [*others, last]))
        message = f"the functional {context.short(last.predicate)} gets {values} at one instant"
        hint = "remove the wrong value, or let the newer one start later"
        yield Problem(last, last.predicate, message, hint, tuple(others))


def _slicing(context: LintContext) -> _Slicing | None:
    """The slices as they are written, where the other checks see what they say."""
    space, used = context.space, {each.kind or each.predicate for each in context.summaries}
    if not (vocabularies := sorted({*vocabularies_among(used), *vocabularies_in_use(space)})):
        return None
    words = slice_terms(space, vocabularies)
    statements = decode(space, context.dataset.stated, keep=["fluents"]).statements
    triples = subquery(
        f"SELECT *, s AS c0, p AS c1, o AS c2 FROM {statements} WHERE {context.is_asserted}"
    )
    periods = read_intervals(space, triples, words)
    return _Slicing(words, triples, periods, read_slices(space, triples, words, periods))


def _by_subject(context: LintContext, rows: Relation) -> list[list[Statement]]:
    return list(edges_of((each.subject, each) for each in context.fetch(rows)).values())


FLUENT_CHECKS = (
    Check("fluent/malformed-slice", "error", malformed_slice),
    Check("fluent/improper-interval", "error", improper_interval),
    Check("fluent/undated-interval", "info", undated_interval),
    Check("fluent/unequal-intervals", "error", unequal_intervals),
    Check("fluent/conflicting-values", "error", conflicting_values),
)
