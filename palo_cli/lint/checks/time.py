"""Checks on the time classification of properties, and on data that goes against it."""

from collections.abc import Iterator

from palo_cli.engine.sql import listed
from palo_cli.lint.evidence import Evidence
from palo_cli.lint.findings import Check, Fault
from palo_cli.model.terms import is_iri
from palo_cli.model.vocabulary import LOGIC, OWL, RDF, TIME
from palo_cli.temporal.quintuples import TIME_IDS


def unclassified_property(evidence: Evidence) -> Iterator[Fault]:
    """A property must say whether its values can change.

    Bad:
        ex:mood a owl:ObjectProperty .
    Good:
        ex:mood a owl:ObjectProperty, time:DiachronicProperty .
    """
    classified = evidence.instances(TIME.SynchronicProperty)
    classified |= evidence.instances(TIME.DiachronicProperty)
    for kind in (OWL.ObjectProperty, OWL.DatatypeProperty) if classified else ():
        for declaration in evidence.find(RDF.type, kind):
            name = declaration.subject
            if is_iri(name) and name not in classified:
                message = f"{evidence.short(name)} is neither synchronic nor diachronic"
                hint = "give it the type time:SynchronicProperty or time:DiachronicProperty"
                yield Fault(declaration, name, message, hint)


def both_classes(evidence: Evidence) -> Iterator[Fault]:
    """A property cannot be both constant and changing.

    Bad:
        ex:mood a time:SynchronicProperty, time:DiachronicProperty .
    Good:
        ex:mood a time:DiachronicProperty .
    """
    synchronic = evidence.instances(TIME.SynchronicProperty)
    for statement in evidence.find(RDF.type, TIME.DiachronicProperty):
        if statement.subject in synchronic:
            message = f"{evidence.short(statement.subject)} is both synchronic and diachronic"
            yield Fault(statement, statement.subject, message, "remove one of the two types")


def synchronic_changed(evidence: Evidence) -> Iterator[Fault]:
    """A statement with a synchronic property stays true once it is entered.

    Bad:
        true  lisa dom:birthdate "2015-03-09"^^xsd:date "1"^^xsd:long
        false lisa dom:birthdate "2015-03-09"^^xsd:date "2"^^xsd:long
    Good:
        true  lisa dom:birthdate "2015-03-09"^^xsd:date "1"^^xsd:long
    """
    terms = evidence.space.terms
    synchronic = evidence.instances(TIME.SynchronicProperty)
    functional = synchronic & evidence.instances(OWL.FunctionalProperty)
    true, false = terms.ids([LOGIC.true, LOGIC.false])
    changes = f"""(
        SELECT * FROM {evidence.statements} JOIN {TIME_IDS} ON id = stamp
        WHERE p IN ({listed([-1, *terms.ids(synchronic)])}) AND polarity IN ({true}, {false})
        QUALIFY polarity = {false} OR p IN ({listed([-1, *terms.ids(functional)])})
            AND min(instant) OVER (PARTITION BY s, p, {terms.value_of("o")})
                > min(instant) OVER (PARTITION BY s, p))"""
    for change in evidence.fetch(changes):
        what = "is invalidated" if change.polarity == LOGIC.false else "gets a second value"
        name, subject = evidence.short(change.predicate), evidence.short(change.subject)
        hint = "remove the wrong entry, or make the property diachronic"
        yield Fault(change, change.predicate, f"the synchronic {name} of {subject} {what}", hint)


TIME_CHECKS = (
    Check("time/unclassified-property", "error", unclassified_property),
    Check("time/both-classes", "error", both_classes),
    Check("time/synchronic-changed", "error", synchronic_changed),
)
