"""Checks that classes, properties, individuals and datatypes each stand where they belong."""

from collections import Counter
from collections.abc import Iterator
from itertools import combinations

from palo_cli.formats.sources import Role
from palo_cli.lint.facts.context import LintContext
from palo_cli.lint.facts.schema import Kind, Statement
from palo_cli.lint.facts.vocabularies import (
    ALL_CLASS_KINDS,
    ALL_PROPERTY_KINDS,
    is_built_in,
    is_well_known,
)
from palo_cli.lint.findings import Check, Level, Problem
from palo_cli.model.graphs import edges_of
from palo_cli.model.terms import Term, is_iri, local_name
from palo_cli.model.vocabulary import OWL, RDF, RDFS, XSD

_PROPERTIES = {
    OWL.ObjectProperty: "an object property",
    OWL.DatatypeProperty: "a datatype property",
    OWL.AnnotationProperty: "an annotation property",
}
_FOR_CLASSES = {
    OWL.hasValue: OWL.someValuesFrom,
    OWL.sameAs: OWL.equivalentClass,
    OWL.differentFrom: OWL.disjointWith,
    OWL.oneOf: OWL.unionOf,
    RDF.type: RDFS.subClassOf,
}
# What a file does more often than this, it does on purpose.
_FEW = 3
_ODD_NAMES = (RDF.langString, RDF.dirLangString, RDF.nil, OWL.real, OWL.rational)
_CLASSES = {OWL.Class: "a class", RDFS.Datatype: "a datatype"}


def class_as_individual(context: LintContext) -> Iterator[Problem]:
    """A class where an individual belongs is legal, but says nothing about its instances.

    It reports `owl:hasValue`, `owl:sameAs`, `owl:differentFrom`, `owl:oneOf` and `rdf:type` that
    seem to stand for their counterparts for classes, such as `rdfs:subClassOf`, and an object
    property between two classes. A class that is declared as an individual too is left alone, and
    so is a file that does this throughout.

    Bad:
        ex:Dog a owl:Class, ex:Pet .
        ex:Pet a owl:Class .
    Good:
        ex:Dog a owl:Class ; rdfs:subClassOf ex:Pet .
        ex:Pet a owl:Class .
    """
    schema, short = context.current_schema, context.short
    classes = set(filter(is_iri, schema.instances(OWL.Class))) - schema.instances(
        OWL.NamedIndividual
    )
    kinds = schema.instances(OWL.Class, OWL.NamedIndividual, OWL.Restriction)
    links = schema.instances(OWL.ObjectProperty) - schema.instances(OWL.AnnotationProperty)
    uses = [(e, e.value) for e in schema.having(OWL.hasValue) if e.value in classes]
    uses += [
        (e, e.subject)
        for e in schema.having(OWL.sameAs, OWL.differentFrom)
        if {e.subject, e.value} <= classes and e.subject != e.value
    ]
    uses += [
        (each, each.subject)
        for each in schema.having(RDF.type)
        if each.subject in classes and each.value in kinds and not is_built_in(each.value)
    ]
    for each in schema.having(OWL.oneOf):
        uses += [(each, cell.value) for cell in schema.cells(each.value) if cell.value in classes][
            :1
        ]
    between = [
        (each, each.subject)
        for each in schema.having(*sorted(links))
        if each.subject in classes and each.value in classes and not is_built_in(each.predicate)
    ]
    per_file = Counter(each.source for each, _ in between)
    uses += [(each, name) for each, name in between if per_file[each.source] <= _FEW]
    counts = Counter((each.source, each.predicate) for each, _ in uses)
    for each, name in uses:
        is_metaclass = each.predicate == RDF.type and schema.ancestors(each.value) & {
            *ALL_CLASS_KINDS
        }
        if counts[each.source, each.predicate] <= _FEW and not is_metaclass:
            message = (
                f"the class {short(name)} stands as an individual, with {short(each.predicate)}"
            )
            other = _FOR_CLASSES.get(each.predicate)
            meant = short(other) if other else "a restriction with owl:someValuesFrom"
            yield Problem(each, name, message, f"did you mean {meant}?")


def mixed_kinds(context: LintContext) -> Iterator[Problem]:
    """A term is one kind of thing: a class, a datatype, or one kind of property.

    A class may also be an individual. An object property that is also a datatype property, and a
    use that contradicts a term's declaration, are errors. Other mixtures have a clear meaning, and
    get a warning.

    Bad:
        ex:age a owl:ObjectProperty, owl:DatatypeProperty .
    Good:
        ex:age a owl:DatatypeProperty .
    """
    schema, short = context.schema, context.short
    nouns, hint = _PROPERTIES | _CLASSES, "keep one kind, or give the other a name of its own"
    declared = {kind: {each.subject: each for each in schema.declarations(kind)} for kind in nouns}
    for a, b in combinations(nouns, 2):
        if context.settings.owl_profile and (a in _CLASSES) == (b in _CLASSES):
            continue  # owl/outside-profile has these
        is_clear = (a, b) != (OWL.ObjectProperty, OWL.DatatypeProperty)
        for name in sorted(declared[a].keys() & declared[b].keys()):
            if declared[b][name].source.role is Role.BUNDLED and is_well_known(name):
                continue  # How palo's own modules use Dublin Core and SKOS binds nobody else.
            message = f"{short(name)} is both {nouns[a]} and {nouns[b]}"
            level: Level | None = "warning" if is_clear else None
            yield Problem(declared[b][name], name, message, hint, (declared[a][name],), level=level)
    yield from _against_declaration(context)
    yield from _against_vocabulary(context)
    yield from _misplaced_individuals_and_datatypes(context)


def _against_declaration(context: LintContext) -> Iterator[Problem]:
    schema = context.schema
    classes, properties = schema.instances(*ALL_CLASS_KINDS), schema.instances(*ALL_PROPERTY_KINDS)
    only: dict[Kind, set[Term]] = {"class": properties - classes, "property": classes - properties}
    uses = {(each.term, each.kind) for each in context.mentions}
    uses |= {
        (s.kind, "class") if s.kind else (s.predicate, "property") for s in context.named_summaries
    }
    misused = {term for term, kind in uses if term in only[kind] and not is_built_in(term)}
    found = edges_of(
        ((each.term, each.kind), each.statement)
        for each in context.uses_of(misused)
        if each.term in only[each.kind] and not _is_end_of_annotation(context, each.statement)
    )
    for (term, kind), statements in found.items():
        other = "property" if kind == "class" else "class"
        message = f"the {other} {context.short(term)} is used as a {kind}"
        if (
            kind == "class"
            and schema.about(term, RDFS.subClassOf)
            and any(e.predicate == RDF.type for e in statements)
        ):
            # With a superclass and instances it is meant as a class, and was declared wrongly.
            first, *others = sorted(statements, key=lambda each: each.subject != term)
            yield Problem(
                first, term, message, "declare it as a class", tuple(others), level="warning"
            )
        else:
            yield from (Problem(each, term, message, f"use a {kind} here") for each in statements)


def _is_end_of_annotation(context: LintContext, statement: Statement) -> bool:
    """The domain or range of an annotation property may be any IRI."""
    is_end = statement.predicate in (RDFS.domain, RDFS.range)
    return is_end and OWL.AnnotationProperty in context.schema.values(statement.subject, RDF.type)


def _against_vocabulary(context: LintContext) -> Iterator[Problem]:
    """In the well-known vocabularies, just the names of classes start with a capital."""
    names = {e for e in context.vocabulary - context.schema.declared if is_well_known(e)}
    kinds = {e: "class" if local_name(e)[0].isupper() else "property" for e in names}
    kinds = {
        name: kind for name, kind in kinds.items() if name not in _ODD_NAMES and name not in XSD
    }
    uses = {(each.term, each.kind) for each in context.mentions}
    uses |= {
        (s.kind or s.predicate, "class" if s.kind else "property") for s in context.named_summaries
    }
    misused = {term for term, kind in uses if kinds.get(term, kind) != kind}
    for term, kind, each in context.uses_of(misused):
        if kind != kinds[term] and not _is_end_of_annotation(context, each):
            message = f"the {kinds[term]} {context.short(term)} is used as a {kind}"
            yield Problem(each, term, message, f"use a {kind} here", level="warning")


def _misplaced_individuals_and_datatypes(context: LintContext) -> Iterator[Problem]:
    schema, short = context.schema, context.short
    # One that is declared as an individual is left to owl/wrong-kind.
    loose = {e.term for e in context.mentions if not is_built_in(e.term)} - schema.declared
    loose -= schema.instances(OWL.NamedIndividual)
    listed = schema.having(OWL.oneOf, OWL.distinctMembers)
    certain = {cell.value for each in listed for cell in schema.cells(each.value)}
    certain |= {each.value for each in schema.having(OWL.hasValue)}
    certain = (
        (certain & context.vocabulary) - schema.declared - schema.instances(OWL.NamedIndividual)
    )
    loose |= {each for each in certain if not is_built_in(each)}
    is_typing = f"p IN {context.among([RDF.type])} AND s IN {context.among(loose)}"
    classes = schema.declared.union(*schema.parents.values()) - {OWL.Thing} if loose else set()
    metaclasses = schema.descendants(*filter(is_built_in, classes))
    individuals = {
        each.subject
        for each in (context.where(is_typing) if loose else ())
        if each.value == OWL.Thing or each.value in schema.declared
        if each.value not in metaclasses
    }
    uses = [e for e in context.mentions if e.term in individuals and e.term not in certain]
    uses += context.uses_of(individuals & certain)
    for (term, kind), (first, *others) in edges_of((e[:2], e.statement) for e in uses).items():
        # With axioms of its own it is meant to be both, unless axioms take it for an individual.
        is_both = kind == "property" or schema.about(term, RDFS.subClassOf, OWL.equivalentClass)
        if not is_both or (term in certain and len(others) < _FEW):
            message = f"the individual {short(term)} is used as a {kind}"
            hint = f"use a {kind}, or owl:hasValue or owl:oneOf for individuals"
            yield Problem(first, term, message, hint, tuple(others), level="warning")
    others_than = schema.instances(OWL.Class, *_PROPERTIES) - schema.instances(RDFS.Datatype)
    for summary in context.named_summaries:
        if (name := summary.datatype) and name in others_than and not is_built_in(name):
            first, *others = context.of_summaries([summary])
            message = f"{short(name)} is no datatype, but a literal has it as one"
            hint = "use a datatype, such as xsd:string"
            yield Problem(first, name, message, hint, tuple(others), level="warning")


KIND_CHECKS = (
    Check("logic/class-as-individual", "warning", class_as_individual),
    Check("logic/mixed-kinds", "error", mixed_kinds),
)
