"""Checks on the labels and notations of SKOS concepts: https://www.w3.org/TR/skos-reference/"""

from collections.abc import Iterator

from palo_cli.lint.facts.context import LintContext
from palo_cli.lint.facts.ownership import namespace_of
from palo_cli.lint.facts.schema import Statement
from palo_cli.lint.facts.texts import groups, language_of, words
from palo_cli.lint.facts.thesaurus import LEXICAL, SKOS_XL, Thesaurus
from palo_cli.lint.findings import Check, Problem
from palo_cli.model.graphs import edges_of
from palo_cli.model.terms import Term, is_iri, is_literal, literal
from palo_cli.model.vocabulary import RDFS, SKOS


def missing_label(context: LintContext) -> Iterator[Problem]:
    """A concept should have a preferred label, and no label should be empty.

    Bad:
        ex:cat a skos:Concept ; skos:altLabel "puss"@en .
    Good:
        ex:cat a skos:Concept ; skos:prefLabel "cat"@en .
    """
    thesaurus, schema, short = context.once(Thesaurus), context.schema, context.short
    for each in thesaurus.typed(SKOS.Concept):
        name = each.subject
        is_labelled = thesaurus.about(name, SKOS.prefLabel, SKOS_XL.prefLabel) or schema.about(
            name, RDFS.label
        )
        is_exempt = name in schema.deprecated or name in schema.declared or not is_iri(name)
        # A bare type may only declare a concept of another thesaurus, or of a missing import.
        is_bare = len(thesaurus.about(name)) == 1 and each.source in context.incomplete
        if not (is_labelled or is_exempt or is_bare):
            yield Problem(
                each, name, f"{short(name)} has no preferred label", "add a skos:prefLabel"
            )
    for each in _labels(context, *LEXICAL):
        if not words(each).strip():
            message = f"a {short(each.predicate)} of {short(each.subject)} is empty"
            yield Problem(each, each.subject, message, "fill it in, or remove it")


def multiple_labels(context: LintContext) -> Iterator[Problem]:
    """A concept has one preferred label in each language (condition S14).

    Bad:
        ex:cat a skos:Concept ; skos:prefLabel "cat"@en, "feline"@en .
    Good:
        ex:cat a skos:Concept ; skos:prefLabel "cat"@en ; skos:altLabel "feline"@en .
    """
    for group in groups(_labels(context, SKOS.prefLabel), lambda e: (e.subject, language_of(e))):
        *others, last = {words(each): each for each in group}.values()
        if others:
            language = f" in {tag}" if (tag := language_of(last)) else ""
            message = (
                f"{context.short(last.subject)} has {len(others) + 1} preferred labels{language}"
            )
            hint = "keep one, and make the others skos:altLabel"
            yield Problem(last, last.subject, message, hint, tuple(others))


def overlapping_labels(context: LintContext) -> Iterator[Problem]:
    """A concept's preferred, alternative and hidden labels must all differ (S13).

    Bad:
        ex:dog a skos:Concept ; skos:prefLabel "dog"@en ; skos:altLabel "dog"@en .
    Good:
        ex:dog a skos:Concept ; skos:prefLabel "dog"@en ; skos:altLabel "hound"@en .
    """
    short = context.short
    for first, *others in groups(_labels(context, *LEXICAL), lambda e: (e.subject, e.value)):
        for each in (each for each in others if each.predicate != first.predicate):
            both = f"{short(first.predicate)} and {short(each.predicate)}"
            message = f"{short(each.subject)} has {literal(words(each))} as both {both}"
            yield Problem(each, each.subject, message, "remove one", (first,))


def shared_label(context: LintContext) -> Iterator[Problem]:
    """Two concepts of one scheme should not have the same preferred label.

    Bad:
        ex:bank a skos:Concept ; skos:prefLabel "bank"@en .
        ex:shore a skos:Concept ; skos:prefLabel "bank"@en .
    Good:
        ex:bank a skos:Concept ; skos:prefLabel "bank (finance)"@en .
        ex:shore a skos:Concept ; skos:prefLabel "bank (river)"@en .
    """
    return _shared(context, SKOS.prefLabel, "preferred label", "add a word that tells them apart")


def shared_notation(context: LintContext) -> Iterator[Problem]:
    """A notation is a code for one concept of its scheme.

    Bad:
        ex:cat a skos:Concept ; skos:notation "599.75" .
        ex:dog a skos:Concept ; skos:notation "599.75" .
    Good:
        ex:cat a skos:Concept ; skos:notation "599.75" .
        ex:dog a skos:Concept ; skos:notation "599.77" .
    """
    return _shared(context, SKOS.notation, "notation", "give each a code of its own")


def missing_language(context: LintContext) -> Iterator[Problem]:
    """Where nearly all preferred and alternative labels have a language, the rest should too.

    Bad:
        ex:cat a skos:Concept ; skos:prefLabel "cat"@en, "kat"@nl, "chat"@fr, "gato"@es, "Katze" .
    Good:
        ex:cat a skos:Concept ; skos:prefLabel "cat"@en, "kat"@nl, "Katze"@de .
    """
    stated = _labels(context, SKOS.prefLabel, SKOS.altLabel)
    by_file = edges_of((each.source, each) for each in stated)
    for labels in by_file.values():
        bare = [each for each in labels if not language_of(each)]
        for each in bare if 5 * len(bare) <= len(labels) else ():
            message = (
                f"the label {literal(words(each))} of {context.short(each.subject)} has no language"
            )
            yield Problem(each, each.subject, message, "add a tag such as @en")


def _labels(context: LintContext, *predicates: Term) -> list[Statement]:
    """Those of classes and properties are left to the group `label`."""
    stated, declared = context.once(Thesaurus).having(*predicates), context.schema.declared
    return [each for each in stated if is_literal(each.value) and each.subject not in declared]


def _shared(context: LintContext, predicate: Term, noun: str, hint: str) -> Iterator[Problem]:
    thesaurus, short = context.once(Thesaurus), context.short
    current = thesaurus.concepts.keys() - context.schema.deprecated.keys()
    stated = (each for each in _labels(context, predicate) if each.subject in current)
    for group in groups(stated, lambda each: each.value):
        firsts: dict[str, Statement] = {}
        for each in group:
            schemes = sorted(map(str, thesaurus.schemes(each.subject))) or [
                namespace_of(each.subject)
            ]
            rivals = [firsts.setdefault(scheme, each) for scheme in schemes]
            if first := next((one for one in rivals if one.subject != each.subject), None):
                message = f"{short(each.subject)} has the same {noun} as {short(first.subject)}"
                yield Problem(each, each.subject, message, hint, (first,))


SKOS_LABEL_CHECKS = (
    Check("skos/missing-label", "warning", missing_label),
    Check("skos/multiple-labels", "warning", multiple_labels),
    Check("skos/overlapping-labels", "warning", overlapping_labels),
    Check("skos/shared-label", "info", shared_label),
    Check("skos/shared-notation", "warning", shared_notation),
    Check("skos/missing-language", "info", missing_language),
)
