"""Checks on what the axioms imply. A reasoner runs only if the precheck sees a risk."""

from collections import Counter
from collections.abc import Iterator
from itertools import combinations

from palo_cli.formats.sources import Role
from palo_cli.lint.facts.consistency_precheck import may_clash
from palo_cli.lint.facts.context import LintContext
from palo_cli.lint.facts.cycles import cycles, spelled_out
from palo_cli.lint.facts.root_causes import Needs, needs_among, roots_of, under_roots
from palo_cli.lint.facts.schema import Kind
from palo_cli.lint.facts.vocabularies import (
    ALL_CLASS_KINDS,
    ALL_PROPERTY_KINDS,
    is_built_in,
    is_well_known,
)
from palo_cli.lint.findings import Check, Level, Problem
from palo_cli.model.graphs import edges_of
from palo_cli.model.terms import Term, is_iri
from palo_cli.model.vocabulary import OWL, RDF, RDFS


def inconsistent(context: LintContext) -> Iterator[Problem]:
    """The files must not contradict each other or themselves, at any time.

    The finding shows a proof by the rules of OWL 2 RL. With `reasoner = "tableau"`, what those
    rules miss is shown as a smallest set of clashing axioms. Each rule yields 100 findings at most.

    Bad:
        ex:Cat owl:disjointWith ex:Dog .
        ex:barksAt rdfs:domain ex:Dog .
        ex:tom a ex:Cat ; ex:barksAt ex:rex .
    Good:
        ex:Cat owl:disjointWith ex:Dog .
        ex:barksAt rdfs:domain ex:Dog .
        ex:rex ex:barksAt ex:tom .
    """
    return iter(context.once(_clashes)[0])


def unsatisfiable(context: LintContext) -> Iterator[Problem]:
    """A class must be able to have an instance.

    The finding shows a proof by the rules of OWL 2 RL, which cannot follow existential
    restrictions or unions. `reasoner = "tableau"` can, and takes up to a minute. A class that is
    empty only because another one is, is listed under that one.

    Bad:
        ex:Cat owl:disjointWith ex:Dog .
        ex:Kitten rdfs:subClassOf ex:Cat, ex:Dog .
    Good:
        ex:Cat owl:disjointWith ex:Dog .
        ex:Kitten rdfs:subClassOf ex:Cat .
    """
    return iter(context.once(_clashes)[1])


def _clashes(context: LintContext) -> tuple[list[Problem], list[Problem]]:
    contradictions: list[Problem] = []
    empty: list[Problem] = []
    needs: Needs = {}
    if context.once(may_clash):
        from palo_cli.lint.facts.rule_proofs import problems_by_rules

        contradictions, empty, needs = problems_by_rules(context)
    if context.settings.reasoner == "tableau" and not contradictions:
        from palo_cli.lint.facts.tableau_proofs import problems_by_tableau

        contradictions, more, _ = context.once(problems_by_tableau)
        names = {*needs, *(problem.term for problem in more)}
        told = needs_among(context.current_schema, names)
        needs = {name: [*needs.get(name, ()), *told[name]] for name in sorted(names)}
        proved = {problem.term: problem for problem in (*more, *empty)}
        empty = [proved[name] for name in roots_of(needs) if name in proved]
    return contradictions, under_roots(context, empty, needs)


CLASH_CHECKS = (
    Check("logic/inconsistent", "error", inconsistent),
    Check("logic/unsatisfiable", "error", unsatisfiable),
)


_PROPERTIES = {
    OWL.ObjectProperty: "an object property",
    OWL.DatatypeProperty: "a datatype property",
    OWL.AnnotationProperty: "an annotation property",
}
_FOR_CLASSES = {
    OWL.hasValue: OWL.someValuesFrom,
    OWL.sameAs: OWL.equivalentClass,
    RDF.type: RDFS.subClassOf,
}
# What a file does more often than this, it does on purpose.
_FEW = 3
_CLASSES = {OWL.Class: "a class", RDFS.Datatype: "a datatype"}


def subclass_cycle(context: LintContext) -> Iterator[Problem]:
    """Classes in a cycle of subclass axioms are all equivalent, which is seldom meant.

    Bad:
        ex:Dog rdfs:subClassOf ex:Pet .
        ex:Pet rdfs:subClassOf ex:Dog .
    Good:
        ex:Dog rdfs:subClassOf ex:Pet .
    """
    return _cycles(context, "class", RDFS.subClassOf, OWL.equivalentClass)


def subproperty_cycle(context: LintContext) -> Iterator[Problem]:
    """Properties in a cycle of subproperty axioms are all equivalent, which is seldom meant.

    Bad:
        ex:hasPart rdfs:subPropertyOf ex:contains .
        ex:contains rdfs:subPropertyOf ex:hasPart .
    Good:
        ex:hasPart rdfs:subPropertyOf ex:contains .
    """
    return _cycles(context, "property", RDFS.subPropertyOf, OWL.equivalentProperty)


def _cycles(context: LintContext, noun: str, under: Term, same: Term) -> Iterator[Problem]:
    schema = context.current_schema
    # A closure spells an equivalence out as two axioms, and puts each term under itself.
    meant = {frozenset(each.triple[::2]) for each in schema.having(same)}
    stated = [each for each in schema.having(under) if is_iri(each.subject) and is_iri(each.value)]
    loops = Counter(each.source for each in stated if each.subject == each.value)
    links = [
        (each.subject, each.value, each)
        for each in stated
        if not meant or frozenset(each.triple[::2]) not in meant
        if each.subject != each.value
        or (loops[each.source] <= _FEW and not is_built_in(each.subject))
    ]
    for names, (first, *others) in cycles(links):
        message = f"sub{noun} cycle: {spelled_out([*map(context.short, names)], ' < ')}"
        hint = f"remove one axiom, or state {context.short(same)} if that is meant"
        yield Problem(
            first, names[0], message, hint if others else "name its real parent", tuple(others)
        )


def class_as_individual(context: LintContext) -> Iterator[Problem]:
    """A class where an individual belongs is legal, but says nothing about its instances.

    It reports `owl:hasValue`, `owl:sameAs` and `rdf:type` that seem to stand for
    `owl:someValuesFrom`, `owl:equivalentClass` and `rdfs:subClassOf`. A class that is declared as
    an individual too is left alone, and so is a file that does this throughout.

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
    kinds = schema.instances(OWL.Class, OWL.NamedIndividual)
    uses = [(e, e.value) for e in schema.having(OWL.hasValue) if e.value in classes]
    uses += [
        (e, e.subject)
        for e in schema.having(OWL.sameAs)
        if {e.subject, e.value} <= classes and e.subject != e.value
    ]
    uses += [
        (each, each.subject)
        for each in schema.having(RDF.type)
        if each.subject in classes and each.value in kinds and not is_built_in(each.value)
    ]
    counts = Counter((each.source, each.predicate) for each, _ in uses)
    for each, name in uses:
        is_metaclass = each.predicate == RDF.type and schema.ancestors(each.value) & {
            *ALL_CLASS_KINDS
        }
        if counts[each.source, each.predicate] <= _FEW and not is_metaclass:
            message = (
                f"the class {short(name)} stands as an individual, with {short(each.predicate)}"
            )
            yield Problem(
                each, name, message, f"did you mean {short(_FOR_CLASSES[each.predicate])}?"
            )


def mixed_kinds(context: LintContext) -> Iterator[Problem]:
    """A term is one kind of thing: a class, a datatype, or one kind of property.

    A class may also be an individual. An object property that is also a datatype property, and a
    use against a term's declaration, are errors. Other mixtures have a clear meaning, and get a
    warning.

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


def _against_declaration(context: LintContext) -> Iterator[Problem]:
    schema = context.schema
    classes, properties = schema.instances(*ALL_CLASS_KINDS), schema.instances(*ALL_PROPERTY_KINDS)
    only: dict[Kind, set[Term]] = {"class": properties - classes, "property": classes - properties}
    uses = {(each.term, each.kind) for each in context.mentions}
    uses |= {
        (s.kind, "class") if s.kind else (s.predicate, "property") for s in context.named_summaries
    }
    misused = {term for term, kind in uses if term in only[kind] and not is_built_in(term)}
    notes = schema.instances(OWL.AnnotationProperty)
    found = edges_of(
        ((each.term, each.kind), each.statement)
        for each in context.uses_of(misused)
        # The domain or range of an annotation property may be any IRI.
        if each.term in only[each.kind]
        and not (
            each.statement.subject in notes
            and each.statement.predicate in (RDFS.domain, RDFS.range)
        )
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


LOGIC_CHECKS = (
    Check("logic/subclass-cycle", "warning", subclass_cycle),
    Check("logic/subproperty-cycle", "warning", subproperty_cycle),
    Check("logic/class-as-individual", "warning", class_as_individual),
    Check("logic/mixed-kinds", "error", mixed_kinds),
)
