"""Checks on terms that are no longer to be used."""

from collections.abc import Iterator

from palo_cli.lint.facts.context import LintContext
from palo_cli.lint.facts.schema import Statement, text_of
from palo_cli.lint.facts.vocabularies import REPLACED_BY
from palo_cli.lint.findings import Check, Problem
from palo_cli.model.terms import Term, is_blank, is_literal, split_literal
from palo_cli.model.vocabulary import OBO, OBO_IN_OWL, OWL, RDFS, XSD

_EQUIVALENCES = (OWL.equivalentClass, OWL.equivalentProperty)


def deprecated(context: LintContext) -> Iterator[Problem]:
    """A deprecated term should not be used in data, or in the axioms of a term that is current.

    A deprecated term may keep axioms of its own, and may be tied to its successor by an
    equivalence.

    Bad:
        ex:Kid a owl:Class ; owl:deprecated true .
        ex:lisa a ex:Kid .
    Good:
        ex:Kid a owl:Class ; owl:deprecated true .
        ex:lisa a ex:Child .
    """
    schema, short = context.schema, context.short
    if not schema.deprecated:
        return
    uses = [(term, statement) for term, _, statement in context.uses_of(schema.deprecated)]
    links = schema.instances(OWL.ObjectProperty) - set(REPLACED_BY)
    as_value = f"p IN {context.among(links)} AND o IN {context.among(schema.deprecated)}"
    uses += [(each.value, each) for each in context.where(as_value)]
    inner = (each for each in schema.statements if each.predicate != OWL.annotatedTarget)
    holders = {each.value: each.subject for each in inner if is_blank(each.value)}
    for term, statement in dict.fromkeys(uses):
        is_bridge = statement.predicate in _EQUIVALENCES
        if not is_bridge and _holder(statement, holders) not in schema.deprecated:
            successors = [
                text_of(each) if is_literal(each) else short(each)
                for each in schema.values(term, *REPLACED_BY)
            ]
            hint = f"use {' or '.join(successors)}" if successors else "use a current term"
            yield Problem(statement, term, f"{short(term)} is deprecated", hint)


def bad_deprecation(context: LintContext) -> Iterator[Problem]:
    """Tools take a term for deprecated only if `owl:deprecated` has a boolean value.

    Bad:
        ex:Kid owl:deprecated "true" .
    Good:
        ex:Kid owl:deprecated true .
    """
    for statement in context.schema.having(OWL.deprecated):
        name, value = statement.subject, statement.value
        if not is_literal(value) or split_literal(value).datatype != XSD.boolean:
            message = f"{context.short(name)} is marked with {context.short(value)}, not a boolean"
            yield Problem(statement, name, message, 'write "true"^^xsd:boolean')


def not_deprecated(context: LintContext) -> Iterator[Problem]:
    """A term that has a replacement, or an OBO term labelled as obsolete, should be deprecated.

    Bad:
        ex:Kid a owl:Class ; dcterms:isReplacedBy ex:Child .
    Good:
        ex:Kid a owl:Class ; dcterms:isReplacedBy ex:Child ; owl:deprecated true .
    """
    schema = context.schema
    labels = [each for each in schema.having(RDFS.label) if each.subject in OBO]
    signs = [each for each in labels if text_of(each.value).lower().startswith("obsolete ")]
    for statement in (*signs, *schema.having(*REPLACED_BY, OBO_IN_OWL.consider)):
        name = statement.subject
        if name in schema.declared and name not in schema.deprecated:
            sign = "is labelled obsolete" if statement.predicate == RDFS.label else "is replaced"
            message = f"{context.short(name)} {sign}, but not deprecated"
            yield Problem(statement, name, message, "add owl:deprecated true")


def _holder(statement: Statement, holders: dict[Term, Term]) -> Term:
    """The term in whose axiom a statement stands, however deep."""
    node, seen = statement.subject, set()
    while node in holders and node not in seen:
        seen.add(node)
        node = holders[node]
    return node


DEPRECATION_CHECKS = (
    Check("term/deprecated", "warning", deprecated),
    Check("term/bad-deprecation", "warning", bad_deprecation),
    Check("term/not-deprecated", "warning", not_deprecated),
)
