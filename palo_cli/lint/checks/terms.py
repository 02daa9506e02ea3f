"""Checks that the terms in use are defined, and where they should be."""

from collections.abc import Iterator

from palo_cli.lint.facts.context import LintContext
from palo_cli.lint.facts.federation import federation_of
from palo_cli.lint.facts.measures import known_datatypes
from palo_cli.lint.facts.obo_references import obo_sources, only_mentioned, referent
from palo_cli.lint.facts.ownership import namespace_of
from palo_cli.lint.facts.suggestions import in_mistyped_namespace, likely_meant, near_miss
from palo_cli.lint.facts.vocabularies import (
    DECLARING_KINDS,
    DEFINITIONS,
    OWL_PROPERTY_KINDS,
    REPLACED_BY,
    WELL_KNOWN,
    is_built_in,
    is_well_known,
)
from palo_cli.lint.findings import Check, Problem
from palo_cli.model.graphs import edges_of
from palo_cli.model.terms import Term, is_iri, local_name
from palo_cli.model.vocabulary import LABELS, OBO_IN_OWL, OWL, RDF, RDFS, XSD


def undefined(context: LintContext) -> Iterator[Problem]:
    """A class or property must be defined by the ontology whose namespace it is in.

    It applies to the namespaces of the files read, and to RDF, RDFS, OWL, XSD, SKOS and Dublin
    Core. An individual, or a term in a file without an ontology header, is reported only if it is
    one letter away from a defined name. In the ontology that owns the namespace, an undefined name
    that resembles no defined one gets only a warning. So does an OBO id that is used but never
    described.

    Bad:
        ex:lisa a dom:Chlid .
    Good:
        ex:lisa a dom:Child .
    """
    unknown = context.once(undefined_terms)
    federation = context.once(federation_of)
    for term, kind, statement in context.uses_of(unknown):
        if not federation.is_interface_use(statement.source, term):
            message = f"the {kind} {context.short(term)} is not defined"
            # In its own ontology, and like no other name, it may only lack a declaration.
            is_mild = (
                statement.source in context.ownership.owners(term) and "?" not in unknown[term]
            )
            # A namespace that only looks like another, or a missing import, may yet define it.
            is_mild |= not (context.ownership.owners(term) or _is_standard(term))
            is_mild |= bool(context.incomplete.intersection(context.ownership.owners(term)))
            yield Problem(
                statement, term, message, unknown[term], level="warning" if is_mild else None
            )
    yield from _misspelt_values(context)
    yield from _references_to_nothing(context)
    yield from _misspelt_in_own_ontology(context)


def undeclared(context: LintContext) -> Iterator[Problem]:
    """A class or property in an axiom should be declared, or tools must guess its kind.

    Bad:
        <http://example.org/> a owl:Ontology .
        ex:Dog rdfs:subClassOf owl:Thing .
    Good:
        <http://example.org/> a owl:Ontology .
        ex:Dog a owl:Class ; rdfs:subClassOf owl:Thing .
    """
    incomplete = context.lacking_imports
    unknown, seen = context.once(undefined_terms), set()
    for term, kind, statement in context.mentions:
        source = statement.source
        if not source.ontologies or source in incomplete or (source, term) in seen:
            continue
        seen.add((source, term))
        is_known = context.schema.about(term, RDF.type) or is_well_known(term) or term in XSD
        if not is_known and term not in unknown:
            message = f"{context.short(term)} is used as a {kind}, but not declared"
            yield Problem(statement, term, message, "declare it, or import the ontology that does")


def reserved(context: LintContext) -> Iterator[Problem]:
    """The RDF, RDFS and OWL namespaces take no new terms, and their own may not be redefined.

    It also reports a subclass of `owl:Class` or the like that has no instance, unless its name ends
    in `Class`, `Property`, `Type` or `Kind`.

    Bad:
        owl:differsFrom a owl:ObjectProperty .
    Good:
        ex:differsFrom a owl:ObjectProperty .
    """
    schema, short = context.schema, context.short
    for statement in schema.declarations(*DECLARING_KINDS):
        name = statement.subject
        if is_built_in(name) and name not in XSD and not is_well_known(name):
            message = f"{short(name)} is a new term in a reserved namespace"
            yield Problem(statement, name, message, "move it to a namespace of your own")
    for statement in schema.declarations(*OWL_PROPERTY_KINDS):
        name = statement.subject
        is_top = name in OWL and local_name(name).startswith(("top", "bottom"))
        if is_built_in(name) and is_well_known(name) and not is_top:
            message = f"the built-in {short(name)} is redefined as an {short(statement.value)}"
            yield Problem(statement, name, message, "remove the declaration; OWL 2 DL forbids it")
    in_use = {each.kind for each in context.summaries}
    for statement in schema.having(RDFS.subClassOf):
        name, _, parent = statement.triple
        # A class of classes or of properties is meant if it has instances, or is named like one.
        is_kind = parent in (OWL.Class, OWL.NamedIndividual, OWL.Restriction, *OWL_PROPERTY_KINDS)
        is_kind &= not local_name(name).endswith(("Class", "Property", "Type", "Kind"))
        if is_kind and not any(name in schema.ancestors(each) for each in in_use if each):
            message = f"{short(name)} is a subclass of the built-in {short(parent)}"
            yield Problem(statement, name, message, "did you mean rdf:type, or owl:Thing?")


def hijacked(context: LintContext) -> Iterator[Problem]:
    """A new term belongs in the namespace of the ontology that defines it.

    Bad:
        <http://example.org/> a owl:Ontology .
        skos:motto a owl:AnnotationProperty .
    Good:
        <http://example.org/> a owl:Ontology .
        ex:motto a owl:AnnotationProperty .
    """
    schema = context.schema
    for statement in schema.declarations(*DECLARING_KINDS):
        name, source = statement.subject, statement.source
        if not source.ontologies or is_built_in(name) or is_well_known(name):
            continue
        owners = [each for each in context.ownership.owners(name) if each.ontologies]
        is_foreign = owners or namespace_of(name) in WELL_KNOWN
        if is_foreign and not any(each.source in owners for each in schema.about(name)):
            message = f"{context.short(name)} is in the namespace of an ontology that lacks it"
            yield Problem(
                statement, name, message, "check the name, or use a namespace of your own"
            )


def undefined_terms(context: LintContext) -> dict[Term, str]:
    """The undefined classes and properties that named files use, each with a suggested fix."""
    found = {}
    for term in sorted(context.vocabulary - context.schema.declared - known_datatypes(context)):
        owners = context.ownership.owners(term)
        about = context.schema.about(term)
        if is_well_known(term):
            continue
        if any(each.predicate == RDF.type or each.source in owners for each in about):
            continue
        is_complete = not context.incomplete.intersection(owners)
        if is_complete and (_is_standard(term) or any(each.ontologies for each in owners)):
            meant = likely_meant(context, term)
            advice = "check the name" if _is_standard(term) else "check the name, or declare it"
            found[term] = f"did you mean {context.short(meant)}?" if meant else advice
        elif meant := (near_miss if owners else in_mistyped_namespace)(context, term):
            found[term] = f"did you mean {context.short(meant)}?"
    return _less_typed(context, found)


def _is_standard(term: Term) -> bool:
    return term in XSD or namespace_of(term) in WELL_KNOWN


def _less_typed(context: LintContext, found: dict[Term, str]) -> dict[Term, str]:
    """An instance of a class of classes is defined too, though the schema does not hold it."""
    if not found:
        return found
    typings = context.where(f"p IN {context.among([RDF.type])} AND s IN {context.among(found)}")
    typed = {each.subject for each in typings}
    return {term: hint for term, hint in found.items() if term not in typed}


def _misspelt_values(context: LintContext) -> Iterator[Problem]:
    """Objects in another file's namespace of which nothing is said."""
    ownership = context.ownership
    linking = {
        s.source for s in context.named_summaries if not s.datatype and not is_built_in(s.predicate)
    }
    spaces = [f"<{each}" for each in ownership.foreign_to(linking)]
    predicates = {s.predicate for s in context.named_summaries if not is_built_in(s.predicate)}
    if not spaces:
        return
    dangling = f"""SELECT text FROM terms SEMI JOIN (SELECT unnest(?) AS start) ON text ^@ start
        WHERE id IN (SELECT o FROM {context.statements} WHERE p IN {context.among(predicates)})
        AND id NOT IN (SELECT s FROM {context.statements})"""
    terms = {text for (text,) in context.space.db.rows(dangling, [spaces])} - context.vocabulary
    meant = {term: near for term in terms if (near := near_miss(context, term))}
    for statement in context.where(f"o IN {context.among(meant)}") if meant else ():
        term = statement.value
        if statement.source not in ownership.owners(term):
            hint = f"did you mean {context.short(meant[term])}?"
            yield Problem(statement, term, f"{context.short(term)} is not defined", hint)


def _misspelt_in_own_ontology(context: LintContext) -> Iterator[Problem]:
    """Values in restrictions of which nothing is said, and labels of what is nearly a term."""
    schema = context.schema
    values = [(each.value, each) for each in schema.having(OWL.hasValue)]
    values += [(e.value, e) for own in schema.having(OWL.oneOf) for e in schema.cells(own.value)]
    described = [
        (each.subject, each) for each in schema.having(*LABELS, *DEFINITIONS, RDFS.comment)
    ]
    doubtful = [
        (term, each)
        for term, each in (*values, *described)
        if term not in schema.declared and not schema.about(term, RDF.type)
        if each.source.ontologies and each.source in context.ownership.owners(term)
        if term not in context.vocabulary and each.source not in context.lacking_imports
    ]
    if not doubtful:
        return
    names = context.among(term for term, _ in doubtful)
    typed = {e.subject for e in context.where(f"s IN {names} AND p IN {context.among([RDF.type])}")}
    individuals = {term for term, _ in values if is_iri(term)}
    # Only where most individuals have a type is one without it the odd one out.
    untyped = {term for term, _ in doubtful} - typed
    are_typed = 2 * len(individuals & untyped) < len(individuals)
    for term, (first, *others) in edges_of(e for e in doubtful if e[0] not in typed).items():
        near = near_miss(context, term)
        if near or (are_typed and term in individuals):
            hint = f"did you mean {context.short(near)}?" if near else "check the name, or type it"
            message = f"{context.short(term)} is not defined"
            yield Problem(first, term, message, hint, tuple(others), level="warning")


def _in_mistyped_id_spaces(context: LintContext) -> set[Term]:
    schema, sources = context.schema, context.once(obo_sources)
    return {
        term
        for term, _, statement in context.mentions
        if statement.source in sources and term in schema.declared and len(schema.about(term)) == 1
        if not context.ownership.owners(term) and in_mistyped_namespace(context, term)
    }


def _references_to_nothing(context: LintContext) -> Iterator[Problem]:
    schema, sources = context.schema, context.once(obo_sources)
    if not sources:
        return
    mentioned = context.once(only_mentioned) | _in_mistyped_id_spaces(context)
    uses = [(each.term, each.statement) for each in context.mentions if each.term in mentioned]
    for each in schema.having(*REPLACED_BY, OBO_IN_OWL.consider):
        term = referent(each)
        is_unknown = term in mentioned or not schema.about(term)
        if is_unknown and each.source in sources and each.source in context.ownership.owners(term):
            uses.append((term, each))
    for term, statements in edges_of(uses).items():
        first, *others = dict.fromkeys(statements)
        if not context.incomplete.intersection([first.source, *context.ownership.owners(term)]):
            near = near_miss(context, term) or in_mistyped_namespace(context, term)
            hint = (
                f"did you mean {context.short(near)}?" if near else "check the id, or add the term"
            )
            message = f"{context.short(term)} is not defined"
            yield Problem(first, term, message, hint, tuple(others), level="warning")


TERM_CHECKS = (
    Check("term/undefined", "error", undefined),
    Check("term/undeclared", "info", undeclared),
    Check("term/reserved", "warning", reserved),
    Check("term/hijacked", "info", hijacked),
)
