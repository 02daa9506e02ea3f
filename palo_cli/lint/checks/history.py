"""Checks on how timed statements follow one another."""

from collections.abc import Iterator

from palo_cli.lint.evidence import Evidence
from palo_cli.lint.findings import Check, Fault
from palo_cli.lint.mentions import AXIOM_PREDICATES
from palo_cli.lint.schema import links_of
from palo_cli.lint.timelines import Kind, Turn, turns_of
from palo_cli.lint.vocabularies import DECLARING_KINDS
from palo_cli.model.graphs import reachable
from palo_cli.model.units import agree
from palo_cli.model.vocabulary import LOGIC, OWL, RDF, TIME
from palo_cli.temporal.instants import INSTANTS


def synchronic_changed(evidence: Evidence) -> Iterator[Fault]:
    """A statement with a synchronic property stays true once it is entered.

    It may not be invalidated and, if the property is functional, may not get another value.

    Bad:
        true  lisa dom:birthdate "2015-03-09"^^xsd:date "1"^^xsd:long
        false lisa dom:birthdate "2015-03-09"^^xsd:date "2"^^xsd:long
    Good:
        true  lisa dom:birthdate "2015-03-09"^^xsd:date "1"^^xsd:long
    """
    synchronic, short = evidence.schema.members_of(TIME.SynchronicProperty), evidence.short
    second_values = _second_values(evidence, "overlapping", "succeeding")
    for kind, statement, earlier, _ in (*_turns(evidence, "invalidated"), *second_values):
        if statement.predicate in synchronic:
            change = f"changes from {short(earlier.value)} to {short(statement.value)}"
            message = (
                f"the synchronic {short(statement.predicate)} of {short(statement.subject)} "
                f"{'is invalidated' if kind == 'invalidated' else change}"
            )
            hint = "remove the wrong entry, or make the property diachronic"
            yield Fault(statement, statement.predicate, message, hint, (earlier,))


def functional_conflict(evidence: Evidence) -> Iterator[Fault]:
    """A functional property may get a new value only once the old one is invalidated.

    `palo close` marks both values `error`. Values entered at one instant follow OWL instead,
    which `logic/inconsistent` checks.

    Bad:
        true  lisa dom:isLocatedAt home   "1"^^xsd:long
        true  lisa dom:isLocatedAt school "5"^^xsd:long
    Good:
        true  lisa dom:isLocatedAt home   "1"^^xsd:long
        false lisa dom:isLocatedAt home   "5"^^xsd:long
        true  lisa dom:isLocatedAt school "5"^^xsd:long
    """
    synchronic, short = evidence.schema.members_of(TIME.SynchronicProperty), evidence.short
    for _, statement, earlier, instant in _second_values(evidence, "overlapping"):
        if statement.predicate not in synchronic:
            message = (
                f"the functional {short(statement.predicate)} of {short(statement.subject)} "
                f"becomes {short(statement.value)} while {short(earlier.value)} still holds"
            )
            hint = (
                f"invalidate {short(earlier.value)} with a false statement at or before {instant}"
            )
            yield Fault(statement, statement.predicate, message, hint, (earlier,))


def true_and_false(evidence: Evidence) -> Iterator[Fault]:
    """A statement cannot be entered and invalidated at one instant.

    Bad:
        true  lisa dom:isLocatedAt home "5"^^xsd:long
        false lisa dom:isLocatedAt home "5"^^xsd:long
    Good:
        true  lisa dom:isLocatedAt home "5"^^xsd:long
        false lisa dom:isLocatedAt home "6"^^xsd:long
    """
    for _, statement, entry, instant in _turns(evidence, "contradicted"):
        message = f"{evidence.short.row(statement.triple)} is both true and false at {instant}"
        hint = "remove one of the two, or give them different times"
        yield Fault(statement, statement.predicate, message, hint, (entry,))


def invalidated_before_entered(evidence: Evidence) -> Iterator[Fault]:
    """Only a statement that has been entered can be invalidated.

    Bad:
        false lisa dom:isLocatedAt home "3"^^xsd:long
        true  lisa dom:isLocatedAt home "5"^^xsd:long
    Good:
        true  lisa dom:isLocatedAt home "3"^^xsd:long
        false lisa dom:isLocatedAt home "5"^^xsd:long
    """
    for _, statement, _, instant in _turns(evidence, "unentered"):
        triple = evidence.short.row(statement.triple)
        message = f"{triple} is invalidated at {instant}, before it is entered"
        hint = "check the time and the spelling, or add the file that enters it"
        yield Fault(statement, statement.predicate, message, hint)


def schema_changed(evidence: Evidence) -> Iterator[Fault]:
    """Axioms and declarations hold for all time; only facts about individuals change.

    Bad:
        true ex:Toddler rdfs:subClassOf dom:Child "5544"^^xsd:long
    Good:
        true ex:Toddler rdfs:subClassOf dom:Child "0"^^xsd:long
    """
    if not evidence.is_timed:
        return
    kinds = evidence.among({*DECLARING_KINDS, TIME.SynchronicProperty, TIME.DiachronicProperty})
    is_schema = f"""p IN {evidence.among(AXIOM_PREDICATES)}
        OR p IN {evidence.among([RDF.type])} AND o IN {kinds}"""
    timed = f"{evidence.statements} LEFT JOIN {INSTANTS} ON id = stamp"
    # A store enters the axioms of a batch at 0, whatever the time of the batch.
    is_late = f"{'stated IS NULL' if evidence.entry else 'TRUE'} AND instant > origin"
    changes = f"""(SELECT * FROM (
            SELECT *, min(coalesce(instant, 0)) OVER () AS origin FROM {timed} WHERE {is_schema})
        WHERE {evidence.is_denied} OR {evidence.is_asserted} AND {is_late})"""
    for statement in evidence.fetch(changes):
        is_denied = statement.polarity == LOGIC.false
        what = "is invalidated" if is_denied else "starts later than the rest of the schema"
        hint = "remove it from the ontology instead" if is_denied else "give it the time 0"
        message = f"the axiom {evidence.short.row(statement.triple)} {what}"
        yield Fault(statement, statement.subject, message, hint)


def _turns(evidence: Evidence, *kinds: Kind) -> list[Turn]:
    return [turn for turn in evidence.once(turns_of) if turn.kind in kinds]


def _second_values(evidence: Evidence, *kinds: Kind) -> Iterator[Turn]:
    """New values of functional properties, less those that restate the earlier one."""
    aliases = links_of((), both_ways=evidence.schema.having(OWL.sameAs))
    for turn in _turns(evidence, *kinds):
        new, old = turn.statement.value, turn.earlier.value
        is_same = old in reachable(aliases, [new]) or agree(new, old, evidence.space.units)
        if not is_same:
            yield turn


HISTORY_CHECKS = (
    Check("time/synchronic-changed", "error", synchronic_changed),
    Check("time/functional-conflict", "error", functional_conflict),
    Check("time/true-and-false", "error", true_and_false),
    Check("time/invalidated-before-entered", "warning", invalidated_before_entered),
    Check("time/schema-changed", "warning", schema_changed),
)
