"""Checks on how timed statements follow one another."""

from collections.abc import Iterator

from palo_cli.engine.sql import subquery
from palo_cli.lint.facts.context import LintContext
from palo_cli.lint.facts.histories import (
    contradictions,
    invalidations,
    later_values,
    second_values,
    unentered,
)
from palo_cli.lint.facts.schema import AXIOM_PREDICATES, Statement
from palo_cli.lint.facts.vocabularies import DECLARING_KINDS
from palo_cli.lint.findings import Check, Level, Problem
from palo_cli.model.terms import local_name
from palo_cli.model.vocabulary import LOGIC, RDF, TIME
from palo_cli.temporal.slices import LOCAL_NAMES, vocabularies_in_use


def synchronic_changed(context: LintContext) -> Iterator[Problem]:
    """A statement with a synchronic property stays true once it is entered.

    It may not be invalidated and, if the property is functional, may not get another value.

    Bad:
        true  lisa dom:birthdate "2015-03-09"^^xsd:date "1"^^xsd:long
        false lisa dom:birthdate "2015-03-09"^^xsd:date "2"^^xsd:long
    Good:
        true  lisa dom:birthdate "2015-03-09"^^xsd:date "1"^^xsd:long
    """
    synchronic, short = context.schema.members_of(TIME.SynchronicProperty), context.short
    ended = invalidations(context, synchronic)
    changes = [(each.statement.triple, "is invalidated", each) for each in ended]
    second = [*(later_values(context, synchronic) if ended else ()), *context.once(second_values)]
    for triple, old, conflict in {each.conflict.statement: each for each in second}.values():
        if synchronic.keys() & {triple[1], conflict.statement.predicate}:
            changes.append((triple, f"changes from {short(old)} to {short(triple[2])}", conflict))
    for (subject, name, _), change, (statement, earlier, _) in changes:
        message = f"the synchronic {short(name)} of {short(subject)} {change}"
        hint = "remove the wrong entry, or make the property diachronic"
        yield Problem(statement, statement.predicate, message, hint, (earlier,))


def functional_conflict(context: LintContext) -> Iterator[Problem]:
    """A functional property may get a new value only once the old one is invalidated.

    `palo close` marks both values `error`. A value may also come through a subproperty or an
    inverse. Two values entered at one instant are inferred to be the same, as in OWL, and
    `logic/inconsistent` reports it if they cannot be. On TOQL's time slices this is a warning,
    since TOQL lets the later value end the earlier one.

    Bad:
        true  lisa dom:isLocatedAt home   "1"^^xsd:long
        true  lisa dom:isLocatedAt school "5"^^xsd:long
    Good:
        true  lisa dom:isLocatedAt home   "1"^^xsd:long
        false lisa dom:isLocatedAt home   "5"^^xsd:long
        true  lisa dom:isLocatedAt school "5"^^xsd:long
    """
    synchronic, short = context.schema.members_of(TIME.SynchronicProperty), context.short
    for (subject, name, new), old, (statement, earlier, instant) in context.once(second_values):
        if not synchronic.keys() & {name, statement.predicate}:
            message = (
                f"the functional {short(name)} of {short(subject)} "
                f"becomes {short(new)} while {short(old)} still holds"
            )
            hint = f"invalidate {short(old)} with a false statement at or before {instant}"
            is_mild = all(map(_is_on_slice, (statement, earlier))) and context.once(_follows_toql)
            level: Level | None = "warning" if is_mild else None
            yield Problem(statement, statement.predicate, message, hint, (earlier,), level=level)


def true_and_false(context: LintContext) -> Iterator[Problem]:
    """A statement cannot be entered and invalidated at one instant.

    Bad:
        true  lisa dom:isLocatedAt home "5"^^xsd:long
        false lisa dom:isLocatedAt home "5"^^xsd:long
    Good:
        true  lisa dom:isLocatedAt home "5"^^xsd:long
        false lisa dom:isLocatedAt home "6"^^xsd:long
    """
    for statement, entry, instant in contradictions(context):
        message = f"{context.short.row(statement.triple)} is both true and false at {instant}"
        hint = "remove one of the two, or give them different times"
        yield Problem(statement, statement.predicate, message, hint, (entry,))


def invalidated_before_entered(context: LintContext) -> Iterator[Problem]:
    """Only a statement that has been entered can be invalidated.

    Bad:
        false lisa dom:isLocatedAt home "3"^^xsd:long
        true  lisa dom:isLocatedAt home "5"^^xsd:long
    Good:
        true  lisa dom:isLocatedAt home "3"^^xsd:long
        false lisa dom:isLocatedAt home "5"^^xsd:long
    """
    for statement, _, instant in unentered(context):
        triple = context.short.row(statement.triple)
        message = f"{triple} is invalidated at {instant}, before it is entered"
        hint = "check the time and the spelling, or add the file that enters it"
        yield Problem(statement, statement.predicate, message, hint)


def schema_changed(context: LintContext) -> Iterator[Problem]:
    """Axioms and declarations hold for all time; only facts about individuals change.

    Bad:
        true ex:Toddler rdfs:subClassOf dom:Child "5544"^^xsd:long
    Good:
        true ex:Toddler rdfs:subClassOf dom:Child "0"^^xsd:long
    """
    if not context.is_timed:
        return
    kinds = context.among({*DECLARING_KINDS, TIME.SynchronicProperty, TIME.DiachronicProperty})
    is_schema = f"""p IN {context.among(AXIOM_PREDICATES)}
        OR p IN {context.among([RDF.type])} AND o IN {kinds}"""
    events, true = context.timeline(is_schema), context.space.terms.id(LOGIC.true)
    # A store enters the axioms of a batch at 0, whatever the time of the batch.
    is_late = f"instant > (SELECT min(instant) FROM {events})"
    is_late += "" if context.entry_time is None else " AND origin_stated IS NULL"
    changes = subquery(f"FROM {events} WHERE polarity <> {true} OR {is_late}")
    for polarity, statement in context.fetch_origins(changes, "polarity"):
        what = "starts later than the rest of the schema" if polarity == true else "is invalidated"
        hint = "give it the time 0" if polarity == true else "remove it from the ontology instead"
        message = f"the axiom {context.short.row(statement.triple)} {what}"
        yield Problem(statement, statement.subject, message, hint)


def _is_on_slice(statement: Statement) -> bool:
    return len(statement.stated) == 3 and bool(statement.stamp) and not statement.polarity


def _follows_toql(context: LintContext) -> bool:
    vocabularies = vocabularies_in_use(context.space)
    return any(local_name(each.slice_of) in LOCAL_NAMES["toql"] for each in vocabularies)


HISTORY_CHECKS = (
    Check("time/synchronic-changed", "error", synchronic_changed),
    Check("time/functional-conflict", "error", functional_conflict),
    Check("time/true-and-false", "error", true_and_false),
    Check("time/invalidated-before-entered", "warning", invalidated_before_entered),
    Check("time/schema-changed", "warning", schema_changed),
)
