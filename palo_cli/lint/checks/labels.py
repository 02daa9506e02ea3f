"""Checks on the labels and the definitions of terms."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator

from palo_cli.lint.facts.context import LintContext
from palo_cli.lint.facts.texts import (
    badly_spaced,
    has_words,
    language_of,
    several,
    shared,
    texts,
    words,
)
from palo_cli.lint.facts.thesaurus import Thesaurus
from palo_cli.lint.facts.vocabularies import DEFINITIONS, DESCRIPTIONS
from palo_cli.lint.findings import Check, Level, Problem
from palo_cli.model.graphs import edges_of, reachable
from palo_cli.model.terms import Term, is_literal
from palo_cli.model.vocabulary import LABELS, RDFS, SKOS


def missing_label(context: LintContext) -> Iterator[Problem]:
    """A class or property should have an `rdfs:label` or a `skos:prefLabel`.

    Where most terms of the file have none, the finding is an `info`.

    Bad:
        ex:Dog a owl:Class .
    Good:
        ex:Dog a owl:Class ; rdfs:label "dog"@en .
    """
    labelled = {
        each.subject
        for each in texts(context, *_with_subproperties(context, *LABELS))
        if words(each).strip()
    }
    for declarations in context.own_terms.values():
        bare = [each for each in declarations if each.subject not in labelled]
        level: Level | None = "info" if 2 * len(bare) > len(declarations) else None
        for each in bare:
            message = f"{context.short(each.subject)} has no label"
            yield Problem(each, each.subject, message, "add an rdfs:label", level=level)


def duplicate_label(context: LintContext) -> Iterator[Problem]:
    """Two classes, or two properties, of one namespace should not share a label.

    Deprecated terms and terms stated to be equivalent are exempt.

    Bad:
        ex:Bank a owl:Class ; rdfs:label "bank"@en .
        ex:Shore a owl:Class ; rdfs:label "bank"@en .
    Good:
        ex:Bank a owl:Class ; rdfs:label "bank"@en .
        ex:Bench a owl:Class ; rdfs:label "bank"@nl .
    """
    return shared(context, "label", LABELS)


def multiple_labels(context: LintContext) -> Iterator[Problem]:
    """A class or property should have one label in each language, or tools pick any.

    Bad:
        ex:Dog a owl:Class ; rdfs:label "dog"@en, "hound"@en .
    Good:
        ex:Dog a owl:Class ; rdfs:label "dog"@en, "hond"@nl ; skos:altLabel "hound"@en .
    """
    return several(context, "label", LABELS, "keep one, and make the others skos:altLabel")


def label_whitespace(context: LintContext) -> Iterator[Problem]:
    """A label has single spaces between its words, and none around them.

    Bad:
        ex:Dog rdfs:label "guide  dog " .
    Good:
        ex:Dog rdfs:label "guide dog" .
    """
    others = context.once(Thesaurus).having(SKOS.altLabel, SKOS.hiddenLabel)
    stated = (e for e in others if is_literal(e.value) and e.subject not in context.schema.declared)
    return badly_spaced(context, "label", LABELS, _single_spaced, stated)


def missing_translation(context: LintContext) -> Iterator[Problem]:
    """A labelled term should have a label in each language of its ontology.

    Those are the `languages` of the settings, or else the ones in which most of the file's
    labelled terms have a label. `en-GB` counts as `en`.

    Bad:
        ex:Cat a owl:Class ; rdfs:label "cat"@en, "kat"@nl .
        ex:Cow a owl:Class ; rdfs:label "cow"@en, "koe"@nl .
        ex:Dog a owl:Class ; rdfs:label "dog"@en .
    Good:
        ex:Cat a owl:Class ; rdfs:label "cat"@en, "kat"@nl .
        ex:Dog a owl:Class ; rdfs:label "dog"@en, "hond"@nl .
    """
    tags: defaultdict[Term, set[str]] = defaultdict(set)
    for each in texts(context, *LABELS):
        tags[each.subject] |= {language_of(each), language_of(each).partition("-")[0]}
    for declarations in context.own_terms.values():
        labelled = [each for each in declarations if each.subject in tags]
        counts = Counter(tag for each in labelled for tag in tags[each.subject] if tag.isalpha())
        usual = {tag for tag, count in counts.items() if 2 * count > len(labelled)}
        wanted = {tag.lower() for tag in context.settings.languages} or usual
        for each in labelled if len(wanted) > 1 or context.settings.languages else ():
            if lacking := sorted(wanted - tags[each.subject]):
                message = f"{context.short(each.subject)} has no label in {', '.join(lacking)}"
                yield Problem(each, each.subject, message, f"add a label tagged @{lacking[0]}")


def misused_label(context: LintContext) -> Iterator[Problem]:
    """A label names a term and a definition explains it; the two look swapped.

    Bad:
        ex:Dog a owl:Class ; rdfs:label "A wolf that has come to live with people." ;
            rdfs:comment "dog" .
    Good:
        ex:Dog a owl:Class ; rdfs:label "dog" ;
            rdfs:comment "A wolf that has come to live with people." .
    """
    schema = context.schema
    for label in texts(context, *LABELS):
        if words(label).endswith(".") and words(label).count(" ") > 3:
            others = schema.about(label.subject, *DEFINITIONS, *DESCRIPTIONS)
            shorter = [e for e in others if is_literal(e.value) and words(e).count(" ") < 3]
            if shorter and label.subject in schema.declared:
                message = f"the label of {context.short(label.subject)} reads like its definition"
                yield Problem(label, label.subject, message, "swap the two", (shorter[0],))


def not_text(context: LintContext) -> Iterator[Problem]:
    """A label is a text, not an IRI.

    Bad:
        ex:Dog rdfs:label ex:dog .
    Good:
        ex:Dog rdfs:label "dog" .
    """
    for each in context.schema.having(RDFS.label):
        if not is_literal(each.value):
            message = f"the label of {context.short(each.subject)} is {context.short(each.value)}"
            yield Problem(each, each.subject, message, "write a text in quotes")


def _with_subproperties(context: LintContext, *names: Term) -> set[Term]:
    below = edges_of((e.value, e.subject) for e in context.schema.having(RDFS.subPropertyOf))
    return reachable(below, names)


def _single_spaced(text: str) -> str:
    """A no-break space between words is meant, so it stays."""
    return re.sub(r"[ \t\n\r]+", " ", text.strip())


LABEL_CHECKS = (
    Check("label/missing", "warning", missing_label),
    Check("label/duplicate", "warning", duplicate_label),
    Check("label/multiple", "warning", multiple_labels),
    Check("label/whitespace", "warning", label_whitespace, fixes=True),
    Check("label/missing-translation", "info", missing_translation),
    Check("label/not-text", "warning", not_text),
    Check("label/misused", "info", misused_label),
)


def missing_definition(context: LintContext) -> Iterator[Problem]:
    """A class or property should say in words what it means.

    `skos:definition`, OBO's `IAO:0000115`, `rdfs:comment` and Dublin Core's `description` count,
    and so do their subproperties.

    Bad:
        ex:Dog a owl:Class .
    Good:
        ex:Dog a owl:Class ; skos:definition "A wolf that has come to live with people."@en .
    """
    explanations = texts(context, *_with_subproperties(context, *DEFINITIONS, *DESCRIPTIONS))
    defined = {each.subject for each in explanations if has_words(each)}
    for declarations in context.own_terms.values():
        for each in declarations:
            if each.subject not in defined:
                message = f"{context.short(each.subject)} has no definition"
                yield Problem(each, each.subject, message, "add a skos:definition")


def empty_definition(context: LintContext) -> Iterator[Problem]:
    """A definition that is given should not be empty.

    Bad:
        ex:Dog a owl:Class ; skos:definition "" .
    Good:
        ex:Dog a owl:Class ; skos:definition "A tame wolf." .
    """
    for each in texts(context, *DEFINITIONS):
        if not words(each).strip():
            message = f"the definition of {context.short(each.subject)} is empty"
            yield Problem(each, each.subject, message, "write it, or remove it")


def duplicate_definition(context: LintContext) -> Iterator[Problem]:
    """Two terms with one definition are either the same or not told apart.

    Bad:
        ex:Cat a owl:Class ; skos:definition "A pet."@en .
        ex:Dog a owl:Class ; skos:definition "A pet."@en .
    Good:
        ex:Cat a owl:Class ; skos:definition "A pet that purrs."@en .
        ex:Dog a owl:Class ; skos:definition "A pet that barks."@en .
    """
    return shared(context, "definition", DEFINITIONS)


def multiple_definitions(context: LintContext) -> Iterator[Problem]:
    """A class or property should have one definition in each language.

    Bad:
        ex:Dog a owl:Class ; skos:definition "A pet that barks."@en, "A tame wolf."@en .
    Good:
        ex:Dog a owl:Class ; skos:definition "A tame wolf."@en ; rdfs:comment "It barks."@en .
    """
    return several(context, "definition", DEFINITIONS, "keep one, and make the others comments")


def definition_whitespace(context: LintContext) -> Iterator[Problem]:
    """A definition neither starts nor ends with white space.

    Bad:
        ex:Dog skos:definition "A pet that barks. " .
    Good:
        ex:Dog skos:definition "A pet that barks." .
    """
    return badly_spaced(context, "definition", DEFINITIONS, str.strip)


def lowercase_definition(context: LintContext) -> Iterator[Problem]:
    """A definition starts with a capital letter.

    Bad:
        ex:Dog skos:definition "a pet that barks." .
    Good:
        ex:Dog skos:definition "A pet that barks." .
    """
    for each in texts(context, *DEFINITIONS):
        if words(each).partition(" ")[0].islower():
            message = f"the definition of {context.short(each.subject)} starts in lower case"
            yield Problem(each, each.subject, message, "start it with a capital")


DEFINITION_CHECKS = (
    Check("definition/missing", "info", missing_definition),
    Check("definition/empty", "warning", empty_definition),
    Check("definition/duplicate", "warning", duplicate_definition),
    Check("definition/multiple", "warning", multiple_definitions),
    Check("definition/whitespace", "warning", definition_whitespace, fixes=True),
    Check("definition/lowercase", "info", lowercase_definition, default=False),
)
