"""Checks on an ontology's header."""

from collections.abc import Iterator

from palo_cli.lint.facts.context import LintContext
from palo_cli.lint.facts.texts import badly_spaced
from palo_cli.lint.facts.vocabularies import DC, DCTERMS, DECLARING_KINDS, DEFINITIONS, DESCRIPTIONS
from palo_cli.lint.findings import Check, Problem
from palo_cli.lint.run.positions import places_of
from palo_cli.model.terms import Term, address, iri, is_iri
from palo_cli.model.vocabulary import LABELS, OWL

_LICENCES = (
    *(DCTERMS.license, DCTERMS.rights, DC.rights, iri("http://creativecommons.org/ns#license")),
    *(iri("http://schema.org/license"), iri("https://schema.org/license")),
)


def missing_header(context: LintContext) -> Iterator[Problem]:
    """A file that declares terms should name its ontology, so that others can import it.

    Bad:
        ex:Dog a owl:Class .
    Good:
        <http://example.org/> a owl:Ontology .
        ex:Dog a owl:Class .
    """
    for source, declarations in context.own_terms.items():
        if not source.ontologies:
            message = "the file declares terms, but no ontology"
            hint = "add an IRI with the type owl:Ontology"
            yield Problem(declarations[0], declarations[0].subject, message, hint)


def several_headers(context: LintContext) -> Iterator[Problem]:
    """A file is one ontology. Of two headers, OWL tools pick either and may drop the other.

    An ontology that the file only refers to, such as an import or an earlier version, is no header.
    It also reports `owl:versionIRI` on a class or a property, since that belongs in the header.

    Bad:
        <urn:pets> a owl:Ontology .
        <urn:cats> a owl:Ontology .
    Good:
        <urn:pets> a owl:Ontology .
    """
    for each in context.schema.having(OWL.versionIRI):
        if each.subject in context.schema.declared - context.schema.instances(OWL.Ontology):
            message = f"{context.short(each.subject)} has a version IRI, but is no ontology"
            yield Problem(
                each, each.subject, message, "move it to the header, or use owl:versionInfo"
            )
    for source in context.dataset.sources:
        if len(set(source.ontologies)) < 2 or source.format.holds_graphs:
            continue
        linking = context.where(
            f"source = {source.number} AND o IN {context.among(source.ontologies)}"
        )
        # Terms point at their own ontology with rdfs:isDefinedBy, so only a header's links count.
        cited = {
            e.value for e in linking if e.subject in source.ontologies and e.subject != e.value
        }
        headers = {
            each.subject: each
            for each in context.schema.typed(OWL.Ontology)
            if each.source is source and each.subject in set(source.ontologies) - cited
        }
        if len(headers) > 1:
            places = places_of(headers.values())
            first, second, *others = sorted(
                headers.values(), key=lambda each: places[each.source, each.row].line or 0
            )
            message = f"the file has {len(headers)} ontology headers"
            hint = "keep one, and import the others"
            yield Problem(second, second.subject, message, hint, (first, *others))


def missing_title(context: LintContext) -> Iterator[Problem]:
    """An ontology should have a Dublin Core `title` or a label.

    Bad:
        <urn:pets> a owl:Ontology .
    Good:
        <urn:pets> a owl:Ontology ; dcterms:title "Pets"@en .
    """
    return _lacking(context, "title", DCTERMS.title, DC.title, *LABELS)


def missing_description(context: LintContext) -> Iterator[Problem]:
    """An ontology should have a Dublin Core `description` or `abstract`, or a comment.

    Bad:
        <urn:pets> a owl:Ontology .
    Good:
        <urn:pets> a owl:Ontology ; dcterms:description "Animals that live with people."@en .
    """
    return _lacking(context, "description", DCTERMS.abstract, *DESCRIPTIONS, *DEFINITIONS)


def missing_license(context: LintContext) -> Iterator[Problem]:
    """An ontology that is published should say on which terms it may be used.

    Bad:
        <urn:pets> a owl:Ontology .
    Good:
        <urn:pets> a owl:Ontology ; dcterms:license <https://creativecommons.org/licenses/by/4.0/> .
    """
    return _lacking(context, "license", *_LICENCES)


def missing_base(context: LintContext) -> Iterator[Problem]:
    """Without a base, relative IRIs change their meaning when the file is moved.

    Bad:
        <#Dog> a owl:Class .
    Good:
        @base <http://example.org/pets> .
        <#Dog> a owl:Class .
    """
    reported = set()
    for each in context.schema.declarations(*DECLARING_KINDS):
        folder = each.source.base.rpartition("/")[0]
        if each.source not in reported and address(each.subject).startswith(f"{folder}/"):
            reported.add(each.source)
            message = "the IRIs of this file's terms depend on where the file lies"
            yield Problem(each, each.subject, message, "declare a base with @base or xml:base")


def file_extension(context: LintContext) -> Iterator[Problem]:
    """An ontology's IRI names the ontology, not one of its formats.

    Bad:
        <http://example.org/pets.ttl> a owl:Ontology .
    Good:
        <http://example.org/pets> a owl:Ontology .
    """
    for each in context.schema.declarations(OWL.Ontology):
        name, extensions = each.subject, (".owl", ".rdf", ".rdfxml", ".ttl", ".n3")
        if name in each.source.ontologies and address(name).rstrip("#").endswith(extensions):
            yield Problem(each, name, f"{name} ends in a file extension", "leave the extension out")


def annotation_whitespace(context: LintContext) -> Iterator[Problem]:
    """No annotation starts or ends with white space.

    Labels and definitions have checks of their own.

    Bad:
        ex:Dog a owl:Class ; rdfs:comment " It barks." .
    Good:
        ex:Dog a owl:Class ; rdfs:comment "It barks." .
    """
    schema = context.schema
    predicates = {*DESCRIPTIONS, *schema.instances(OWL.AnnotationProperty)} - {
        *LABELS,
        *DEFINITIONS,
    }
    return badly_spaced(context, "annotation", sorted(predicates), str.strip)


def _lacking(context: LintContext, noun: str, *predicates: Term) -> Iterator[Problem]:
    """Of a file's headers one is its own; others may describe what it imports or cites."""
    schema = context.schema
    headers = (e for e in schema.typed(OWL.Ontology) if e.subject in e.source.ontologies)
    for source, header in {each.source: each for each in headers}.items():
        if not any(schema.about(name, *predicates) for name in source.ontologies):
            name = f" {header.subject}" if is_iri(header.subject) else ""
            message = f"the ontology{name} has no {noun}"
            yield Problem(header, header.subject, message, f"add a dcterms:{noun}")


METADATA_CHECKS = (
    Check("ontology/missing-header", "info", missing_header),
    Check("ontology/several-headers", "warning", several_headers),
    Check("ontology/missing-title", "info", missing_title),
    Check("ontology/missing-description", "info", missing_description),
    Check("ontology/missing-license", "info", missing_license, default=False),
    Check("ontology/missing-base", "warning", missing_base),
    Check("ontology/file-extension", "info", file_extension, default=False),
    Check(
        "ontology/annotation-whitespace", "info", annotation_whitespace, default=False, fixes=True
    ),
)
