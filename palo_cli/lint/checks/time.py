"""Checks on the classification of properties as synchronic or diachronic."""

from collections.abc import Iterator

from palo_cli.lint.facts.context import LintContext
from palo_cli.lint.facts.vocabularies import OWL_PROPERTY_KINDS, is_well_known
from palo_cli.lint.findings import Check, Problem
from palo_cli.model.vocabulary import OWL, RDFS, TIME, TIME_CLASSES

_RELATIONS = {
    RDFS.subPropertyOf: "superproperty",
    OWL.inverseOf: "inverse",
    OWL.equivalentProperty: "equivalent",
}


def unclassified_property(context: LintContext) -> Iterator[Problem]:
    """An object or datatype property must say whether its values can change.

    The check is on only where the input or its imports use the bundled time ontology.

    Bad:
        ex:born a owl:DatatypeProperty, time:SynchronicProperty .
        ex:mood a owl:ObjectProperty .
    Good:
        ex:born a owl:DatatypeProperty, time:SynchronicProperty .
        ex:mood a owl:ObjectProperty, time:DiachronicProperty .
    """
    if not _uses_time_vocabulary(context):
        return
    classified = {name for kind in TIME_CLASSES for name in context.schema.members_of(kind)}
    for declaration in context.schema.declarations(*OWL_PROPERTY_KINDS):
        name = declaration.subject
        if name not in classified and not is_well_known(name):
            message = f"{context.short(name)} is neither synchronic nor diachronic"
            hint = "give it the type time:SynchronicProperty or time:DiachronicProperty"
            yield Problem(declaration, name, message, hint)


def both_classes(context: LintContext) -> Iterator[Problem]:
    """A property cannot be both constant and changing.

    Bad:
        ex:mood a time:SynchronicProperty, time:DiachronicProperty .
    Good:
        ex:mood a time:DiachronicProperty .
    """
    schema = context.current_schema
    synchronic = schema.members_of(TIME.SynchronicProperty)
    for name, statement in schema.members_of(TIME.DiachronicProperty).items():
        if name in synchronic:
            message = f"{context.short(name)} is both synchronic and diachronic"
            hint = "remove one of the two types"
            yield Problem(statement, name, message, hint, (synchronic[name],))


def class_mismatch(context: LintContext) -> Iterator[Problem]:
    """A diachronic property cannot have a synchronic inverse, equivalent or superproperty.

    A synchronic property under a diachronic one is only an `info`, since it can be right: one's
    mother stays, while one's relatives change.

    Bad:
        ex:livesIn a time:DiachronicProperty .
        ex:isHomeOf a time:SynchronicProperty ; owl:inverseOf ex:livesIn .
    Good:
        ex:livesIn a time:DiachronicProperty .
        ex:isHomeOf a time:DiachronicProperty ; owl:inverseOf ex:livesIn .
    """
    schema = context.current_schema
    constant, changing = (schema.members_of(kind) for kind in TIME_CLASSES)
    classes = {name: ("synchronic", constant[name]) for name in constant.keys() - changing}
    classes |= {name: ("diachronic", changing[name]) for name in changing.keys() - constant}
    short = context.short
    for axiom in schema.having(*_RELATIONS):
        if axiom.subject not in classes or axiom.value not in classes:
            continue
        (own, own_typing), (other, other_typing) = classes[axiom.subject], classes[axiom.value]
        if own != other:
            is_mild = (own, axiom.predicate) == ("synchronic", RDFS.subPropertyOf)
            message = (
                f"{short(axiom.subject)} is {own}, but its {_RELATIONS[axiom.predicate]} "
                f"{short(axiom.value)} is {other}"
            )
            hint = "make both diachronic if either can change"
            yield Problem(
                axiom,
                axiom.subject,
                message,
                hint,
                (own_typing, other_typing),
                level="info" if is_mild else None,
            )


def _uses_time_vocabulary(context: LintContext) -> bool:
    in_data = (each.source for each in context.summaries if (each.kind or each.predicate) in TIME)
    header = TIME[""].replace("#>", ">")
    sources = context.dataset.sources
    headers = (each for each in sources if header in (*each.ontologies, *each.imports))
    return bool({*in_data, *headers} - context.implied)


TIME_CHECKS = (
    Check("time/unclassified-property", "error", unclassified_property),
    Check("time/both-classes", "error", both_classes),
    Check("time/class-mismatch", "warning", class_mismatch),
)
