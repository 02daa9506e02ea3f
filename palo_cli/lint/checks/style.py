"""Matters of taste in naming and modelling. All of these checks are off by default."""

import re
from collections import Counter
from collections.abc import Iterator

from palo_cli.lint.facts.context import LintContext
from palo_cli.lint.facts.ownership import namespace_of
from palo_cli.lint.facts.schema import links_of
from palo_cli.lint.facts.texts import groups
from palo_cli.lint.facts.vocabularies import ALL_CLASS_KINDS, OWL_PROPERTY_KINDS
from palo_cli.lint.findings import Check, Problem
from palo_cli.model.graphs import reachable
from palo_cli.model.terms import is_blank, is_iri, local_name
from palo_cli.model.vocabulary import OWL

_CONVENTIONS = {
    "camel case": "[a-z][A-Z]",
    "underscores": "[A-Za-z]_[A-Za-z]",
    "hyphens": "[A-Za-z]-[A-Za-z]",
}
_DISJOINTNESS = (OWL.disjointWith, OWL.disjointUnionOf, OWL.complementOf)


def missing_superclass(context: LintContext) -> Iterator[Problem]:
    """A class should have a superclass or a logical definition, unless it has subclasses.

    Bad:
        ex:Dog a owl:Class .
    Good:
        ex:Dog a owl:Class ; rdfs:subClassOf ex:Pet .
    """
    parents = context.schema.parents
    placed = {*parents, *(parent for above in parents.values() for parent in above)}
    for each in context.own_declarations(*ALL_CLASS_KINDS):
        if each.subject not in placed:
            message = f"{context.short(each.subject)} has no superclass"
            yield Problem(each, each.subject, message, "place it with rdfs:subClassOf")


def unconnected(context: LintContext) -> Iterator[Problem]:
    """A class or property that no axiom or statement uses may be left over.

    Bad:
        ex:Dog a owl:Class .
    Good:
        ex:Dog a owl:Class .
        ex:rex a ex:Dog .
    """
    for each in context.own_declarations(*ALL_CLASS_KINDS, *OWL_PROPERTY_KINDS):
        if each.subject not in context.vocabulary:
            message = f"nothing uses {context.short(each.subject)}"
            yield Problem(each, each.subject, message, "relate it to other terms, or remove it")


def no_disjointness(context: LintContext) -> Iterator[Problem]:
    """Without any disjoint classes, a reasoner can find few mistakes.

    Bad:
        ex:Cat a owl:Class . ex:Dog a owl:Class .
    Good:
        ex:Cat a owl:Class . ex:Dog a owl:Class ; owl:disjointWith ex:Cat .
    """
    schema, classes = context.schema, context.own_declarations(*ALL_CLASS_KINDS)
    if len(classes) > 1 and not schema.having(*_DISJOINTNESS) + schema.typed(
        OWL.AllDisjointClasses
    ):
        hint = "say with owl:disjointWith which siblings exclude each other"
        yield Problem(classes[0], classes[0].subject, "no two classes are disjoint", hint)


def equivalent_pair(context: LintContext) -> Iterator[Problem]:
    """Two equivalent classes of one namespace are one class with two labels.

    Bad:
        ex:Car owl:equivalentClass ex:Automobile .
    Good:
        ex:Car rdfs:label "car"@en ; skos:altLabel "automobile"@en .
    """
    for each in context.schema.having(OWL.equivalentClass):
        a, b = each.subject, each.value
        if a != b and is_iri(a) and is_iri(b) and namespace_of(a) == namespace_of(b):
            message = f"{context.short(a)} and {context.short(b)} are two names for one class"
            yield Problem(each, a, message, "keep one, and give it both labels")


def multiple_equivalents(context: LintContext) -> Iterator[Problem]:
    """A class should have one logical definition, since two make their expressions equivalent.

    Bad:
        ex:Puppy owl:equivalentClass [ owl:intersectionOf ( ex:Dog ex:Young ) ],
            [ owl:intersectionOf ( ex:Dog ex:Small ) ] .
    Good:
        ex:Puppy owl:equivalentClass [ owl:intersectionOf ( ex:Dog ex:Young ) ] .
    """
    axioms = (each for each in context.schema.having(OWL.equivalentClass) if is_iri(each.subject))
    for *others, last in groups(axioms, lambda e: (e.source, e.subject, is_blank(e.value))):
        message = f"{context.short(last.subject)} has {len(others) + 1} equivalence axioms"
        yield Problem(
            last, last.subject, message, "weaken all but one to rdfs:subClassOf", tuple(others)
        )


def no_genus(context: LintContext) -> Iterator[Problem]:
    """A logical definition should name a broader class, not be a bare restriction.

    Bad:
        ex:Owner owl:equivalentClass [ owl:onProperty ex:owns ; owl:someValuesFrom ex:Dog ] .
    Good:
        ex:Owner owl:equivalentClass [ owl:intersectionOf (
            ex:Person [ owl:onProperty ex:owns ; owl:someValuesFrom ex:Dog ] ) ] .
    """
    for each in context.schema.having(OWL.equivalentClass):
        if is_iri(each.subject) and context.schema.about(each.value, OWL.onProperty):
            message = f"the logical definition of {context.short(each.subject)} has no genus"
            yield Problem(
                each, each.subject, message, "intersect the restriction with a named class"
            )


def recursive_definition(context: LintContext) -> Iterator[Problem]:
    """A logical definition should not use the class that it defines.

    Bad:
        ex:Dog owl:equivalentClass [ owl:onProperty ex:parent ; owl:someValuesFrom ex:Dog ] .
    Good:
        ex:Dog rdfs:subClassOf [ owl:onProperty ex:parent ; owl:someValuesFrom ex:Dog ] .
    """
    parts = links_of(each for each in context.schema.statements if is_blank(each.subject))
    for each in context.schema.having(OWL.equivalentClass):
        if (
            is_iri(each.subject)
            and is_blank(each.value)
            and each.subject in reachable(parts, [each.value])
        ):
            message = f"{context.short(each.subject)} is defined in terms of itself"
            yield Problem(each, each.subject, message, "make the axiom an rdfs:subClassOf")


def near_namesakes(context: LintContext) -> Iterator[Problem]:
    """Two classes or properties whose names differ only in case or separators are likely one.

    Bad:
        ex:GuideDog a owl:Class . ex:guide_dog a owl:Class .
    Good:
        ex:GuideDog a owl:Class ; skos:altLabel "guide dog"@en .
    """
    schema, short = context.schema, context.short
    for kinds in (ALL_CLASS_KINDS, OWL_PROPERTY_KINDS):
        declared = schema.declarations(*kinds)
        for first, *others in groups(
            declared, lambda e: re.sub("[-_]", "", local_name(e.subject)).lower()
        ):
            for each in others:
                a, b = first.subject, each.subject
                if a not in schema.ancestors(b) and b not in schema.ancestors(a):
                    message = f"{short(b)} is named like {short(a)}, but not related to it"
                    yield Problem(
                        each, b, message, "merge them, or state how they relate", (first,)
                    )


def vague_class(context: LintContext) -> Iterator[Problem]:
    """A class named "A and B", "A or B", "other" or "miscellaneous" is no single concept.

    Bad:
        ex:CatsAndDogs a owl:Class .
    Good:
        ex:Pet a owl:Class .
    """
    for each in context.own_declarations(*ALL_CLASS_KINDS):
        parts = [
            part.lower()
            for part in re.findall("[A-Z]+(?![a-z])|[A-Za-z][a-z]*", local_name(each.subject))
        ]
        if found := ({"and", "or"} & {*parts[1:-1]}) | (
            {"other", "misc", "miscellaneous"} & {*parts}
        ):
            message = f'the "{min(found)}" in {context.short(each.subject)} lumps concepts together'
            yield Problem(each, each.subject, message, "make a class for each concept")


def mixed_naming(context: LintContext) -> Iterator[Problem]:
    """The names of one file should join their words in one way.

    Bad:
        ex:GuideDog a owl:Class . ex:SheepDog a owl:Class . ex:Lap_dog a owl:Class .
    Good:
        ex:GuideDog a owl:Class . ex:SheepDog a owl:Class . ex:LapDog a owl:Class .
    """
    for declarations in context.own_terms.values():
        ways = {
            each: [
                way
                for way, sign in _CONVENTIONS.items()
                if re.search(sign, local_name(each.subject))
            ]
            for each in declarations
        }
        for usual, _ in Counter(way for found in ways.values() for way in found).most_common(1):
            for each, found in ways.items():
                if odd := [way for way in found if way != usual]:
                    message = f"{context.short(each.subject)} uses {odd[0]}, unlike most names here"
                    yield Problem(each, each.subject, message, f"use {usual}")


STYLE_CHECKS = (
    Check("style/missing-superclass", "info", missing_superclass, default=False),
    Check("style/unconnected", "info", unconnected, default=False),
    Check("style/no-disjointness", "info", no_disjointness, default=False),
    Check("style/equivalent-pair", "info", equivalent_pair, default=False),
    Check("style/multiple-equivalents", "info", multiple_equivalents, default=False),
    Check("style/no-genus", "info", no_genus, default=False),
    Check("style/recursive-definition", "info", recursive_definition, default=False),
    Check("style/near-namesakes", "info", near_namesakes, default=False),
    Check("style/vague-class", "info", vague_class, default=False),
    Check("style/mixed-naming", "info", mixed_naming, default=False),
)
