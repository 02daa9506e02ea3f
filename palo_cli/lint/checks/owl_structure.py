"""Checks that the triples in OWL's vocabulary spell expressions and axioms."""

from collections.abc import Iterator

from palo_cli.lint.facts.axioms import Axioms
from palo_cli.lint.facts.context import LintContext
from palo_cli.lint.facts.malformations import flaws_of
from palo_cli.lint.facts.schema import Statement
from palo_cli.lint.facts.vocabularies import TAKE_RESOURCES, is_built_in, is_well_known
from palo_cli.lint.findings import Check, Level, Problem
from palo_cli.model.terms import Row, Term, is_blank, is_iri, is_literal
from palo_cli.model.vocabulary import OWL, RDF, REIFYING
from palo_cli.owl.rdf.tables import CONSTRUCTORS
from palo_cli.rules.proofs.wording import PARTS


def malformed_expression(context: LintContext) -> Iterator[Problem]:
    """A restriction or another expression must have each of its parts, and each only once.

    Other tools drop such an axiom, or read it as something else, often without a word. A
    restriction that only lacks its type gets an `info`.

    Bad:
        ex:Lion rdfs:subClassOf [ a owl:Restriction ; owl:someValuesFrom ex:Zebra ] .
    Good:
        ex:Lion rdfs:subClassOf
            [ a owl:Restriction ; owl:onProperty ex:eats ; owl:someValuesFrom ex:Zebra ] .
    """
    yield from _flaws(context, "expression")
    schema, known = context.current_schema, {e.statement.subject for e in context.once(flaws_of)}
    for each in schema.having(OWL.onProperty):
        is_typed = OWL.Restriction in schema.values(each.subject, RDF.type)
        if is_blank(each.subject) and each.subject not in known and not is_typed:
            term, where = _owner(context, each)
            message = f"{where}a restriction lacks the type owl:Restriction"
            yield Problem(each, term, message, "add it, as strict tools need it", level="info")


def malformed_list(context: LintContext) -> Iterator[Problem]:
    """Where OWL takes a list, there must be one, with a proper end and fitting members.

    A list that is too short, or has a member twice, gets a warning only.

    Bad:
        ex:Pet owl:equivalentClass [ a owl:Class ; owl:unionOf ex:Cat ] .
    Good:
        ex:Pet owl:equivalentClass [ a owl:Class ; owl:unionOf ( ex:Cat ex:Dog ) ] .
    """
    return _flaws(context, "list")


def bad_facet(context: LintContext) -> Iterator[Problem]:
    """A facet, such as a minimum or a length, must suit the datatype that it restricts.

    Bad:
        ex:age rdfs:range [ a rdfs:Datatype ; owl:onDatatype xsd:integer ;
            owl:withRestrictions ( [ xsd:maxLength 150 ] ) ] .
    Good:
        ex:age rdfs:range [ a rdfs:Datatype ; owl:onDatatype xsd:integer ;
            owl:withRestrictions ( [ xsd:maxInclusive 150 ] ) ] .
    """
    return _flaws(context, "facet")


def malformed_axiom(context: LintContext) -> Iterator[Problem]:
    """Each triple in OWL's vocabulary must be part of an axiom.

    A missing part is an error. What only OWL 2 DL cannot express, and an expression that no
    axiom uses, get a warning.

    Bad:
        [] a owl:AllDisjointClasses ; rdfs:member ex:Cat, ex:Dog .
    Good:
        [] a owl:AllDisjointClasses ; owl:members ( ex:Cat ex:Dog ) .
    """
    yield from _flaws(context, "axiom")
    axioms = context.once(Axioms)
    known = {flaw.statement.subject for flaw in context.once(flaws_of)}
    for row, reason in axioms.read.items():
        if isinstance(reason, str) and (reason or _misuses_annotation(axioms, row)):
            parts = list(axioms.spelling(axioms.statements[row]))
            if not any(each.subject in known or _has_own_check(each) for each in parts):
                yield _unread(context, parts, reason or "it is about an annotation property")
    yield from _unused(context, known)


def broken_annotation(context: LintContext) -> Iterator[Problem]:
    """An `owl:Axiom` node must name the subject, predicate and object of a stated triple.

    A node whose triple is not stated gets a warning. This often happens when the triple is edited
    and its annotation is not. The OWL API then reads both the old triple and the new one.

    Bad:
        ex:Dog rdfs:label "dog" .
        [] a owl:Axiom ; owl:annotatedSource ex:Dog ; owl:annotatedProperty rdfs:label ;
            owl:annotatedTarget "hound" ; rdfs:comment "From the vet." .
    Good:
        ex:Dog rdfs:label "dog" .
        [] a owl:Axiom ; owl:annotatedSource ex:Dog ; owl:annotatedProperty rdfs:label ;
            owl:annotatedTarget "dog" ; rdfs:comment "From the vet." .
    """
    schema, short = context.current_schema, context.short
    starts = {e.subject: e for e in (*schema.having(*REIFYING), *schema.typed(OWL.Axiom))}
    annotated: dict[Row, Statement] = {}
    for node, start in starts.items():
        parts = [schema.values(node, key) for key in REIFYING]
        odd = [(key, len(own)) for key, own in zip(REIFYING, parts, strict=True) if len(own) != 1]
        if not odd:
            annotated[tuple(own[0] for own in parts)] = schema.about(node, OWL.annotatedTarget)[0]
        elif not any(map(_has_own_check, schema.about(node))):
            key, count = odd[0]
            place = [start, *schema.about(node, key)][-1]
            message = f"the annotation of an axiom needs one {short(key)}, but has {count}"
            term = next(filter(is_iri, parts[0]), OWL.Axiom)
            yield Problem(place, term, message, "give its source, property and target once each")
    for row in _unstated(context, list(annotated)):
        shown = " ".join(map(context.once(Axioms).node_text, row))
        message = f"an annotation is on an axiom that is not stated: {shown[:160]}"
        hint = "make it repeat the axiom exactly, or remove it"
        yield Problem(
            _odd_part(context, annotated[row], row), row[0], message, hint, level=_mild(context)
        )


def _odd_part(context: LintContext, target: Statement, row: Row) -> Statement:
    """The part of an annotation's triple that differs from a stated one: by default, its target."""
    schema, (subject, predicate, value) = context.current_schema, row
    if any(each.value == value for each in schema.about(subject)):
        return schema.about(target.subject, OWL.annotatedProperty)[0]
    if not schema.about(subject, predicate) and not schema.about(subject, RDF.type):
        return schema.about(target.subject, OWL.annotatedSource)[0]
    return target


def _unstated(context: LintContext, rows: list[Row]) -> list[Row]:
    schema = context.schema
    stated = {each.triple for each in schema.statements} if rows else set()
    absent = [row for row in rows if row not in stated]
    if any(is_blank(term) for row in absent for term in row):
        # The annotation may point at a copy of an expression.
        same = context.once(Axioms).representatives
        stated = {(same.get(s, s), p, same.get(o, o)) for s, p, o in stated}
        absent = [row for row in absent if tuple(same.get(e, e) for e in row) not in stated]
    in_data = context.stating(absent)
    return [row for row in absent if row not in in_data]


def _flaws(context: LintContext, kind: str) -> Iterator[Problem]:
    for flaw in context.once(flaws_of):
        if flaw.kind == kind:
            term, where = _owner(context, flaw.statement)
            level = _mild(context) if flaw.is_mild else None
            # The mapping from RDF gives a short list a meaning, and ignores what no axiom uses.
            if level and (kind == "list" or context.once(Axioms).is_loose(flaw.statement.subject)):
                level = "warning"
            yield Problem(flaw.statement, term, where + flaw.message, flaw.hint, level=level)


def _owner(context: LintContext, statement: Statement) -> tuple[Term, str]:
    """The term in whose axiom a statement stands, and words that say so."""
    name = context.once(Axioms).main(statement).subject
    return (name, f"in {context.short(name)}, ") if is_iri(name) else (statement.predicate, "")


def _mild(context: LintContext) -> Level:
    return "error" if context.settings.owl_profile else "warning"


def _has_own_check(statement: Statement) -> bool:
    """These are term/undefined, literal/misplaced and property/short-chain."""
    _, predicate, value = statement.triple
    names = (predicate, value) if predicate == RDF.type else (predicate,)
    return (
        any(is_built_in(each) and not is_well_known(each) for each in names)
        or (predicate in TAKE_RESOURCES and is_literal(value))
        or (predicate, value) == (OWL.propertyChainAxiom, RDF.nil)
    )


def _misuses_annotation(axioms: Axioms, row: Row) -> bool:
    return row[1] != RDF.type and is_iri(row[0]) and axioms.graph.family(row[0]) == "Annotation"


def _unread(context: LintContext, parts: list[Statement], reason: str) -> Problem:
    axioms, short, (main, *_) = context.once(Axioms), context.short, parts
    term, where = _owner(context, main)
    for each in parts:
        on = axioms.graph.values(each.subject, OWL.onProperty)
        if on and each.predicate in (OWL.hasValue, OWL.onClass, OWL.onDataRange):
            is_data = axioms.graph.family(on[0]) == "Data"
            if is_data != (each.predicate == OWL.onDataRange or is_literal(each.value)):
                noun = "datatype" if is_data else "object"
                given = f"{short(each.predicate)} {axioms.node_text(each.value)}"
                message = f"{where}{given} does not go with the {noun} property {short(on[0])}"
                hint = "use a value or a property of the other kind"
                return Problem(each, term, message, hint, level=_mild(context))
    message = f"{' '.join(map(axioms.node_text, main.triple))} is no axiom of OWL 2: {reason}"
    return Problem(main, term, message, "other tools may drop it", level=_mild(context))


def _unused(context: LintContext, known: set[Term]) -> Iterator[Problem]:
    """Expressions that nothing points at, and that nothing is said of."""
    schema = context.current_schema
    held = {each.value for each in schema.statements if is_blank(each.value)} | known
    loose = {
        each.subject: each
        for each in schema.having(*sorted(CONSTRUCTORS))
        if is_blank(each.subject) and each.subject not in held
        if all(e.predicate in PARTS or e.predicate == RDF.type for e in schema.about(each.subject))
    }
    in_data = {e.value for e in context.where(f"o IN {context.among(loose)}")} if loose else set()
    for node, each in loose.items():
        if node not in in_data:
            message = f"no axiom uses the expression {context.once(Axioms).node_text(node)}"
            hint = "attach it to a class, or remove it"
            yield Problem(each, each.predicate, message, hint, level="warning")


STRUCTURE_CHECKS = (
    Check("owl/malformed-expression", "error", malformed_expression),
    Check("owl/malformed-list", "error", malformed_list),
    Check("owl/malformed-axiom", "error", malformed_axiom),
    Check("owl/bad-facet", "error", bad_facet),
    Check("owl/broken-annotation", "error", broken_annotation),
)
