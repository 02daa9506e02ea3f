"""Checks on OBO's tags, and on what it asks of obsolete terms."""

import re
from collections.abc import Iterator
from dataclasses import replace
from difflib import get_close_matches

from palo_cli.formats.obo.frames import Clause, Frame, read_frames
from palo_cli.formats.obo.identifiers import expanded
from palo_cli.formats.reading.positions import line_texts
from palo_cli.formats.registry import OBO as OBO_FORMAT
from palo_cli.formats.sources import Source
from palo_cli.lint.facts.context import LintContext
from palo_cli.lint.facts.obo_references import obo_sources, referent
from palo_cli.lint.facts.schema import Statement, text_of
from palo_cli.lint.facts.texts import groups
from palo_cli.lint.facts.vocabularies import REPLACED_BY
from palo_cli.lint.findings import Check, Problem
from palo_cli.model.errors import did_you_mean
from palo_cli.model.graphs import edges_of
from palo_cli.model.terms import iri, literal, local_name
from palo_cli.model.vocabulary import OBO, OBO_IN_OWL, OWL, RDFS
from palo_cli.model.wording import counted

_COMMON = """id name namespace alt_id def comment subset synonym xref property_value relationship
    is_anonymous is_obsolete replaced_by consider created_by creation_date builtin xref_analog
    exact_synonym narrow_synonym broad_synonym related_synonym"""
_LOGICAL = "is_a intersection_of union_of equivalent_to disjoint_from"
_FLAGS = """is_anti_symmetric is_cyclic is_reflexive is_symmetric is_asymmetric is_transitive
    is_functional is_inverse_functional is_metadata_tag is_class_level"""
_TAGS = {
    "": """format-version data-version date saved-by auto-generated-by import subsetdef
        synonymtypedef default-namespace namespace-id-rule idspace remark ontology owl-axioms
        property_value id-mapping default-relationship-id-prefix typeref version
        treat-xrefs-as-equivalent treat-xrefs-as-genus-differentia treat-xrefs-as-is_a
        treat-xrefs-as-reverse-genus-differentia treat-xrefs-as-relationship
        treat-xrefs-as-has-subclass logical-definition-view-relation""",
    "Term": f"{_COMMON} {_LOGICAL}",
    "Typedef": f"""{_COMMON} {_LOGICAL} {_FLAGS} domain range inverse_of transitive_over
        holds_over_chain equivalent_to_chain disjoint_over expand_assertion_to
        expand_expression_to""",
    "Instance": f"{_COMMON} instance_of",
}
_DATE = r"\d\d?:\d\d?:\d{4}\s+\d\d?:\d\d"
_OPERANDS = ("intersection_of", "union_of")
_BOOLEANS = (*_FLAGS.split(), "is_anonymous", "builtin")
# A second name or def is left to label/multiple and definition/multiple.
_SINGLE = (
    *(*_BOOLEANS, "comment", "is_obsolete", "domain", "range", "created_by", "creation_date"),
    *("format-version", "data-version", "default-namespace", "ontology", "date"),
)
_PROPERTIES = """hasExactSynonym hasBroadSynonym hasNarrowSynonym hasRelatedSynonym hasSynonymType
    hasDbXref hasAlternativeId hasOBONamespace hasOBOFormatVersion inSubset consider created_by
    creation_date"""
_AXIOMS = (
    *(RDFS.subClassOf, OWL.equivalentClass, OWL.disjointWith, RDFS.subPropertyOf, OWL.inverseOf),
    *(RDFS.domain, RDFS.range, OWL.propertyChainAxiom),
)
_HOMES_OF_OBSOLETE = (
    *(OWL.Thing, OWL.topObjectProperty, OBO_IN_OWL.ObsoleteClass, OBO_IN_OWL.ObsoleteProperty),
)


def unknown_tag(context: LintContext) -> Iterator[Problem]:
    """A tag should be one that OBO has for its kind of frame, or it is only an annotation.

    In other syntaxes it reports a property that is spelt almost like one of `oboInOwl`.

    Bad:
        ex:Dog oboInOwl:hasExactSynonyms "hound" .
    Good:
        ex:Dog oboInOwl:hasExactSynonym "hound" .
    """
    known = {kind: set(names.split()) for kind, names in _TAGS.items()}
    for source, frame in context.once(_frames):
        for clause in frame.clauses:
            tag, place = clause.tag, f"a [{frame.kind}]" if frame.kind else "the header"
            if tag not in known[frame.kind]:
                is_misplaced = any(tag in tags for tags in known.values())
                message = (
                    f"the tag {tag} does not belong in {place}"
                    if is_misplaced
                    else f"unknown tag {tag}"
                )
                near = not is_misplaced and did_you_mean(tag, known[frame.kind])
                hint = near or "check the line that opens the frame, or use property_value"
                yield _at(source, frame, clause, message, hint)
            elif tag in _BOOLEANS and clause.words not in (["true"], ["false"]):
                message = f"the tag {tag} takes true or false"
                yield _at(source, frame, clause, message, "write it in lower case")
            elif tag == "date" and not re.fullmatch(_DATE, " ".join(clause.words).strip()):
                message = "the date is not in the form that OBO takes"
                yield _at(source, frame, clause, message, "write dd:MM:yyyy HH:mm")
    for summary in context.named_summaries:
        name = local_name(summary.predicate)
        if summary.predicate in OBO_IN_OWL and summary.source.format is not OBO_FORMAT:
            meant = get_close_matches(name, _PROPERTIES.split(), n=1, cutoff=0.9)
            for each in context.of_summaries([summary]) if meant and meant != [name] else ():
                message = f"unknown property {context.short(each.predicate)}"
                yield Problem(each, each.predicate, message, f"did you mean {meant[0]}?")


def lone_tag(context: LintContext) -> Iterator[Problem]:
    """`intersection_of` and `union_of` come at least twice, or they state a plain equivalence.

    In other syntaxes, `owl/malformed-list` reports a list with one member.

    Bad:
        # zoo.obo
        [Term]
        id: ZOO:2
        intersection_of: ZOO:1
    Good:
        # zoo.obo
        [Term]
        id: ZOO:2
        intersection_of: ZOO:1
        intersection_of: eats ZOO:3
    """
    for source, frame in context.once(_frames):
        for tag in _OPERANDS:
            if len(own := [each for each in frame.clauses if each.tag == tag]) == 1:
                message = f"{_name(frame)} has only one {tag}"
                yield _at(source, frame, own[0], message, "add another, or write is_a")


def missing_brackets(context: LintContext) -> Iterator[Problem]:
    """A `def` or a `synonym` has a list of references, even an empty one, or other tools stop.

    Bad:
        # zoo.obo
        [Term]
        id: ZOO:1
        def: "A large cat."
    Good:
        # zoo.obo
        [Term]
        id: ZOO:1
        def: "A large cat." []
    """
    doubtful = edges_of(
        (source, (frame, clause))
        for source, frame in context.once(_frames)
        for clause in frame.clauses
        if clause.tag in ("def", "synonym") and not clause.xrefs
    )
    for source, clauses in doubtful.items():
        texts = line_texts(source, {clause.line for _, clause in clauses})
        for frame, clause in clauses:
            if not re.search(r"\[\s*\]", texts.get(clause.line, "[]")):
                message = f"the {clause.tag} of {_name(frame)} has no list of references"
                yield _at(source, frame, clause, message, "add []")


def repeated_tag(context: LintContext) -> Iterator[Problem]:
    """A frame has a tag such as `namespace` or `comment` only once, and no two frames share an id.

    Tools that write OBO refuse the ontology otherwise.

    Bad:
        ex:Dog a owl:Class ; oboInOwl:hasOBONamespace "animals", "pets" .
    Good:
        ex:Dog a owl:Class ; oboInOwl:hasOBONamespace "animals" .
    """
    lines: dict[tuple[Source, str, str], int] = {}
    for source, frame in context.once(_frames):
        seen = set[object]()
        for clause in frame.clauses:
            if clause.tag in seen and clause.tag in _SINGLE:
                message = f"{_name(frame)} has a second {clause.tag}"
                yield _at(source, frame, clause, message, "keep one")
            elif clause.tag in _OPERANDS and (clause.tag, *clause.words) in seen:
                message = f"{_name(frame)} has the same {clause.tag} twice"
                yield _at(source, frame, clause, message, "correct or remove one")
            seen |= {clause.tag, (clause.tag, *clause.words)}
            key = source, frame.kind, _name(frame)
            if clause.tag == "id" and lines.setdefault(key, clause.line) != clause.line:
                message = f"the id {_name(frame)} is taken by the frame on line {lines[key]}"
                yield _at(source, frame, clause, message, "give it a new id, or join the frames")
    for first, *rest in groups(
        context.schema.having(OBO_IN_OWL.hasAlternativeId), lambda e: e.value
    ):
        if others := [each for each in rest if each.subject != first.subject]:
            message = (
                f"the alt_id {text_of(first.value)} belongs to {context.short(first.subject)} too"
            )
            yield Problem(others[-1], others[-1].subject, message, "keep it on one term", (first,))
    for group in groups(
        context.schema.having(OBO_IN_OWL.hasOBONamespace), lambda e: (e.source, e.subject)
    ):
        *others, last = {each.value: each for each in group}.values()
        if others:
            message = f"{context.short(last.subject)} has a second namespace"
            yield Problem(last, last.subject, message, "keep one", tuple(others))


def obsolete_axiom(context: LintContext) -> Iterator[Problem]:
    """In an OBO ontology, an obsolete term has no logical axioms.

    Bad:
        ex:Dodo a owl:Class ; oboInOwl:id "ZOO:5" ; owl:deprecated true ; rdfs:subClassOf ex:Bird .
    Good:
        ex:Dodo a owl:Class ; oboInOwl:id "ZOO:5" ; owl:deprecated true .
    """
    schema, sources = context.schema, context.once(obo_sources)
    for name, mark in schema.deprecated.items():
        axioms = [e for e in schema.about(name, *_AXIOMS) if e.value not in _HOMES_OF_OBSOLETE]
        if axioms and mark.source in sources:
            amount = counted(len(axioms), "logical axiom")
            message = f"{context.short(name)} is obsolete, but has {amount}"
            yield Problem(mark, name, message, "remove them, or keep the term", tuple(axioms))


def obsolete_replacement(context: LintContext) -> Iterator[Problem]:
    """The term that replaces an obsolete one should be current.

    Bad:
        ex:Kid a owl:Class ; owl:deprecated true ; dcterms:isReplacedBy ex:Minor .
        ex:Minor a owl:Class ; owl:deprecated true ; dcterms:isReplacedBy ex:Child .
    Good:
        ex:Kid a owl:Class ; owl:deprecated true ; dcterms:isReplacedBy ex:Child .
        ex:Minor a owl:Class ; owl:deprecated true ; dcterms:isReplacedBy ex:Child .
    """
    schema, short = context.schema, context.short
    for each in schema.having(*REPLACED_BY):
        if (successor := referent(each)) in schema.deprecated:
            # An alternative id of an obsolete term has no better place to go.
            if schema.about(each.subject, OBO.IAO_0000231) and not schema.about(
                each.subject, RDFS.label
            ):
                continue
            later = [short(referent(e)) for e in schema.about(successor, *REPLACED_BY)]
            message = (
                f"{short(each.subject)} is replaced by {short(successor)}, which is obsolete too"
            )
            hint = f"name {later[0]} instead" if later else "name a current term, or none"
            yield Problem(each, each.subject, message, hint, (schema.deprecated[successor],))


def _frames(context: LintContext) -> list[tuple[Source, Frame]]:
    return [
        (source, frame)
        for source in context.dataset.sources
        if source.format is OBO_FORMAT and source in {s.source for s in context.named_summaries}
        for frame in read_frames(replace(source, annotations=True))
        if frame.kind in _TAGS
    ]


def _name(frame: Frame) -> str:
    return next((e.words[0] for e in frame.clauses if e.tag == "id" and e.words), "the header")


def _at(source: Source, frame: Frame, clause: Clause, message: str, hint: str) -> Problem:
    term = iri(expanded(_name(frame), "")) if frame.kind else OBO_IN_OWL[clause.tag]
    statement = Statement(source, term, OBO_IN_OWL[clause.tag], literal(" ".join(clause.words)))
    return Problem(statement, term, message, hint, line=clause.line)


FRAME_CHECKS = (
    Check("obo/unknown-tag", "warning", unknown_tag),
    Check("obo/lone-tag", "warning", lone_tag),
    Check("obo/missing-brackets", "warning", missing_brackets),
    Check("obo/repeated-tag", "warning", repeated_tag),
    Check("obo/obsolete-axiom", "warning", obsolete_axiom),
    Check("obo/obsolete-replacement", "warning", obsolete_replacement),
)
