"""Checks on the conventions of OBO ontologies."""

import re
from collections.abc import Iterator
from difflib import get_close_matches

from palo_cli.lint.facts.context import LintContext
from palo_cli.lint.facts.schema import Statement
from palo_cli.lint.facts.texts import groups, language_of, texts, words
from palo_cli.lint.facts.vocabularies import DECLARING_KINDS
from palo_cli.lint.findings import Check, Problem
from palo_cli.model.graphs import edges_of
from palo_cli.model.terms import Term, address, is_iri, literal
from palo_cli.model.vocabulary import OBO, OBO_IN_OWL, OWL, RDFS

_EXACT = OBO_IN_OWL.hasExactSynonym
_SYNONYMS = (_EXACT, *(OBO_IN_OWL[f"has{each}Synonym"] for each in ("Broad", "Narrow", "Related")))
_CURIE = re.compile(r"(?!(PMID|DOI|ISBN|ORCID):\1:)[A-Za-z_][\w.-]*:\S+", re.IGNORECASE)
_MISSPELT_BASE = re.compile(
    r"https?://purl\.obolibrary\.org/(?!obo/)|https://purl\.obolibrary\.org/"
)
_PARENTS = {
    OBO_IN_OWL.inSubset: ("subset", "subsetdef", OBO_IN_OWL.SubsetProperty),
    OBO_IN_OWL.hasSynonymType: ("synonym type", "synonymtypedef", OBO_IN_OWL.SynonymTypeProperty),
}


def shared_synonym(context: LintContext) -> Iterator[Problem]:
    """An exact synonym of two terms cannot mean exactly each of them.

    Bad:
        ex:Bank a owl:Class ; oboInOwl:hasExactSynonym "bank" .
        ex:Shore a owl:Class ; oboInOwl:hasExactSynonym "bank" .
    Good:
        ex:Bank a owl:Class ; oboInOwl:hasExactSynonym "bank" .
        ex:Shore a owl:Class ; oboInOwl:hasRelatedSynonym "bank" .
    """
    short = context.short
    for first, *others in groups(_current(context, _EXACT), lambda e: (words(e), language_of(e))):
        for each in others:
            if each.subject != first.subject:
                message = (
                    f"{short(each.subject)} shares the exact synonym {literal(words(each))} "
                    f"with {short(first.subject)}"
                )
                yield Problem(each, each.subject, message, "make it a related synonym", (first,))


def redundant_synonym(context: LintContext) -> Iterator[Problem]:
    """A synonym should not repeat the term's label, or have two scopes, such as exact and broad.

    Bad:
        ex:Dog a owl:Class ; rdfs:label "dog" ; oboInOwl:hasExactSynonym "dog" .
    Good:
        ex:Dog a owl:Class ; rdfs:label "dog" ; oboInOwl:hasExactSynonym "hound" .
    """
    names = _current(context, RDFS.label, *_SYNONYMS) if context.uses_namespace(OBO_IN_OWL) else ()
    for first, *others in groups(names, lambda e: (e.subject, words(e), language_of(e))):
        for each in others:
            if each.predicate not in (first.predicate, RDFS.label):
                what = (
                    "its label" if first.predicate == RDFS.label else "a synonym of another scope"
                )
                synonym = f"the synonym {literal(words(each))} of {context.short(each.subject)}"
                message = f"{synonym} repeats {what}"
                yield Problem(each, each.subject, message, "remove it", (first,))


def bad_xref(context: LintContext) -> Iterator[Problem]:
    """A cross-reference is a prefix, a colon and an identifier, without spaces.

    Bad:
        ex:Dog a owl:Class ; oboInOwl:hasDbXref "NCBITaxon 9615" .
    Good:
        ex:Dog a owl:Class ; oboInOwl:hasDbXref "NCBITaxon:9615" .
    """
    schema = context.schema
    annotated = {each.subject: each.value for each in reversed(schema.having(OWL.annotatedSource))}
    for each in texts(context, OBO_IN_OWL.hasDbXref):
        term = annotated.get(each.subject, each.subject)
        if not _CURIE.fullmatch(words(each)) and term not in schema.deprecated:
            message = (
                f"the cross-reference {literal(words(each))} of {context.short(term)} is malformed"
            )
            yield Problem(each, term, message, "write it as PREFIX:identifier")


def undeclared_tag(context: LintContext) -> Iterator[Problem]:
    """A subset or a synonym type must be declared, or the OBO form of the ontology is invalid.

    Bad:
        ex:Dog a owl:Class ; oboInOwl:inSubset ex:pets .
    Good:
        ex:Dog a owl:Class ; oboInOwl:inSubset ex:pets .
        ex:pets rdfs:subPropertyOf oboInOwl:SubsetProperty .
    """
    incomplete = context.lacking_imports
    for each in context.schema.having(*_PARENTS):
        noun, clause, parent = _PARENTS[each.predicate]
        tag = each.value
        if (
            is_iri(tag)
            and each.source not in incomplete
            and parent not in context.schema.ancestors(tag)
        ):
            hint = f"add a {clause}, or make it a subproperty of {context.short(parent)}"
            yield Problem(each, tag, f"the {noun} {context.short(tag)} is not declared", hint)


def bad_iri(context: LintContext) -> Iterator[Problem]:
    """An OBO term's IRI starts with `http://purl.obolibrary.org/obo/` and has no colon after it.

    Bad:
        <https://purl.obolibrary.org/obo/GO_0005634> a owl:Class .
    Good:
        <http://purl.obolibrary.org/obo/GO_0005634> a owl:Class .
    """
    places = {each.term: each.statement for each in reversed(context.mentions)}
    places |= {each.subject: each for each in context.schema.declarations(*DECLARING_KINDS)}
    for name, each in places.items():
        has_colon = name in OBO and re.fullmatch(r"\w+:\d+", address(name).removeprefix(str(OBO)))
        if has_colon or _MISSPELT_BASE.match(address(name)):
            yield Problem(
                each, name, f"{name} is not an OBO identifier", f"write {OBO}PREFIX_number"
            )


def odd_namespace(context: LintContext) -> Iterator[Problem]:
    """A `namespace` that is spelt almost like a more common one is likely a typo.

    Bad:
        ex:Cat a owl:Class ; oboInOwl:hasOBONamespace "zoo_animals" .
        ex:Cow a owl:Class ; oboInOwl:hasOBONamespace "zoo_animals" .
        ex:Dog a owl:Class ; oboInOwl:hasOBONamespace "zoo_animasl" .
    Good:
        ex:Cat a owl:Class ; oboInOwl:hasOBONamespace "zoo_animals" .
        ex:Dog a owl:Class ; oboInOwl:hasOBONamespace "zoo_animals" .
    """
    uses = edges_of((words(each), each) for each in texts(context, OBO_IN_OWL.hasOBONamespace))
    for name, (first, *others) in uses.items():
        commoner = [each for each in uses if len(uses[each]) > len(uses[name])]
        if len(others) < 2 and (near := get_close_matches(name, commoner, n=1, cutoff=0.9)):
            message = f"{context.short(first.subject)} is in the rare namespace {literal(name)}"
            yield Problem(first, first.subject, message, f"did you mean {near[0]}?", tuple(others))


def obsolete_label(context: LintContext) -> Iterator[Problem]:
    """The label of a deprecated term starts with "obsolete", so that no one picks it.

    Bad:
        ex:Kid a owl:Class ; rdfs:label "kid" ; owl:deprecated true .
    Good:
        ex:Kid a owl:Class ; rdfs:label "obsolete kid" ; owl:deprecated true .
    """
    for each in texts(context, RDFS.label):
        name = each.subject
        if name in context.schema.deprecated and not words(each).lower().startswith("obsolete"):
            message = f"{context.short(name)} is deprecated, but not labelled obsolete"
            yield Problem(each, name, message, 'start the label with "obsolete"')


def _current(context: LintContext, *predicates: Term) -> list[Statement]:
    return [e for e in texts(context, *predicates) if e.subject not in context.schema.deprecated]


OBO_CHECKS = (
    Check("obo/shared-synonym", "info", shared_synonym),
    Check("obo/redundant-synonym", "info", redundant_synonym),
    Check("obo/bad-xref", "warning", bad_xref),
    Check("obo/undeclared-tag", "warning", undeclared_tag),
    Check("obo/bad-iri", "warning", bad_iri),
    Check("obo/odd-namespace", "warning", odd_namespace),
    Check("obo/obsolete-label", "info", obsolete_label, default=False),
)
