"""Checks that modules stay independent, and that the interface joins them soundly."""

from collections.abc import Iterator
from itertools import pairwise
from pathlib import Path

from palo_cli.formats.sources import Role, Source
from palo_cli.lint.checks.terms import undefined_terms
from palo_cli.lint.facts.context import LintContext
from palo_cli.lint.facts.cycles import knots
from palo_cli.lint.facts.federation import federation_of
from palo_cli.lint.facts.schema import Statement, links_of
from palo_cli.lint.facts.vocabularies import ALL_CLASS_KINDS
from palo_cli.lint.findings import Check, Level, Problem
from palo_cli.model.graphs import edges_of, reachable, shortest_path
from palo_cli.model.term_syntax import parse_term
from palo_cli.model.terms import Term, iri, is_iri
from palo_cli.model.vocabulary import OWL, RDF, RDFS, SEM
from palo_cli.model.wording import counted

_JOINS = (RDFS.subClassOf, OWL.equivalentClass)


def foreign_term(context: LintContext) -> Iterator[Problem]:
    """A module knows no other module; whatever joins two belongs in the interface.

    The modules listed as `shared-modules`, and PAL's time module, are exempt.

    Bad:
        # palo.toml
        interface = "all.ttl"
        # all.ttl
        <urn:all> a owl:Ontology .
        # pets.ttl
        <urn:pets> a owl:Ontology .
        <urn:pets#Dog> a owl:Class ; rdfs:subClassOf <urn:life#Animal> .
        # life.ttl
        <urn:life> a owl:Ontology .
        <urn:life#Animal> a owl:Class .
    Good:
        # palo.toml
        interface = "all.ttl"
        # all.ttl
        <urn:all> a owl:Ontology .
        <urn:pets#Dog> rdfs:subClassOf <urn:life#Animal> .
        # pets.ttl
        <urn:pets> a owl:Ontology .
        <urn:pets#Dog> a owl:Class .
        # life.ttl
        <urn:life> a owl:Ontology .
        <urn:life#Animal> a owl:Class .
    """
    federation, owners = context.once(federation_of), context.ownership.owners
    if not federation.modules:
        return

    def is_foreign(term: Term, source: Source) -> bool:
        if source not in federation.modules or source in owners(term):
            return False
        return federation.module_of(term) not in (None, *federation.shared)

    in_data = (
        (summary.kind or summary.predicate, summary.source) for summary in context.named_summaries
    )
    in_axioms = ((each.term, each.statement.source) for each in context.mentions)
    foreign = {pair for pair in {*in_data, *in_axioms} if is_foreign(*pair)}
    for term, _, statement in context.uses_of(term for term, _ in foreign):
        if (term, statement.source) in foreign and (module := federation.module_of(term)):
            message = f"{context.short(term)} belongs to another module, {Path(module.name).name}"
            yield Problem(statement, term, message, "move this statement to the interface")
    apart = {
        name: each
        for each in federation.modules
        if each not in federation.shared
        for name in each.ontologies
    }
    for statement in context.schema.having(OWL.imports):
        if statement.source in federation.modules and apart.get(statement.value) not in (
            None,
            statement.source,
        ):
            message = f"the module imports another module, {statement.value}"
            yield Problem(statement, statement.value, message, "leave the import to the interface")


def dangling_axiom(context: LintContext) -> Iterator[Problem]:
    """An interface axiom joins nothing if no module defines one of its terms.

    Bad:
        # palo.toml
        interface = "all.ttl"
        # all.ttl
        <urn:pets#Dgo> rdfs:subClassOf owl:Thing .
        # pets.ttl
        <urn:pets#Dog> a owl:Class .
    Good:
        # palo.toml
        interface = "all.ttl"
        # all.ttl
        <urn:pets#Dog> rdfs:subClassOf owl:Thing .
        # pets.ttl
        <urn:pets#Dog> a owl:Class .
    """
    federation, schema = context.once(federation_of), context.schema
    if not federation.interface:
        return
    hints = context.once(undefined_terms)
    is_complete = federation.interface not in context.incomplete
    for term, _, statement in context.mentions:
        if not federation.is_interface_use(statement.source, term):
            continue
        is_own = federation.module_of(term) is None and term in schema.declared
        is_defined = is_own or any(
            each.source is not federation.interface for each in schema.about(term)
        )
        if not is_defined and (is_complete or term in hints):
            hint = hints.get(term, "check the name, or define it in a module")
            yield Problem(statement, term, f"no module defines {context.short(term)}", hint)


def unconnected_docking_class(context: LintContext) -> Iterator[Problem]:
    """A docking class is a placeholder, which the interface should tie to another module.

    Docking classes have the type `sem:DockingClass` or are listed as `docking-classes`. In a module
    that marks none, a class that is only ever a range is taken for one, as an `info`.

    Bad:
        # palo.toml
        interface = "all.ttl"
        docking-classes = ["urn:pets#Owner"]
        # all.ttl
        <urn:all> a owl:Ontology .
        # pets.ttl
        <urn:pets#Owner> a owl:Class .
    Good:
        # palo.toml
        interface = "all.ttl"
        docking-classes = ["urn:pets#Owner"]
        # all.ttl
        <urn:pets#Owner> owl:equivalentClass <urn:life#Person> .
        # pets.ttl
        <urn:pets#Owner> a owl:Class .
        # life.ttl
        <urn:life#Person> a owl:Class .
    """
    federation, schema = context.once(federation_of), context.schema
    if not federation.interface:
        return
    joined = {
        term
        for each in schema.statements
        if each.source is federation.interface and each.predicate in (*_JOINS, RDF.first)
        for term in (each.subject, each.value)
    }
    marked = schema.instances(SEM.DockingClass) | set(_listed_docking_classes(context))
    declarations = [
        e for e in schema.declarations(*ALL_CLASS_KINDS) if e.source in federation.modules
    ]
    marking = {each.source for each in declarations if each.subject in marked}
    likely = _only_ranges(context)
    header = tuple(e for e in schema.typed(OWL.Ontology) if e.source is federation.interface)
    for each in declarations:
        name = each.subject
        is_docking = name in marked or (each.source not in marking and name in likely)
        if is_docking and name not in joined and federation.module_of(name) is each.source:
            noun = "the docking class" if name in marked else "the empty range class"
            message = f"no interface axiom connects {noun} {context.short(name)}"
            hint = "make it equivalent to, or a sub- or superclass of, a class of another module"
            level: Level | None = None if name in marked else "info"
            yield Problem(each, name, message, hint, header[:1], level=level)


def collapsed_classes(context: LintContext) -> Iterator[Problem]:
    """The interface must not make two classes equivalent that their module keeps apart.

    It follows subclass and equivalence axioms between named classes.

    Bad:
        # palo.toml
        interface = "all.ttl"
        # all.ttl
        <urn:life#Animal> owl:equivalentClass <urn:pets#Dog>, <urn:pets#Cat> .
        # pets.ttl
        <urn:pets#Dog> a owl:Class . <urn:pets#Cat> a owl:Class .
        # life.ttl
        <urn:life#Animal> a owl:Class .
    Good:
        # palo.toml
        interface = "all.ttl"
        # all.ttl
        <urn:pets#Dog> rdfs:subClassOf <urn:life#Animal> .
        # pets.ttl
        <urn:pets#Dog> a owl:Class . <urn:pets#Cat> a owl:Class .
        # life.ttl
        <urn:life#Animal> a owl:Class .
    """
    federation, short = context.once(federation_of), context.short
    axioms = [each for each in context.schema.having(*_JOINS) if is_iri(each.value)]
    merged = _superclasses(axioms) if federation.interface else {}
    for knot in knots(merged):
        for module in federation.modules:
            first, *others = sorted(n for n in knot if federation.module_of(n) is module) or [
                Term("")
            ]
            own = (
                _superclasses([each for each in axioms if each.source is module]) if others else {}
            )
            for other in others:
                if other in reachable(own, [first]) and first in reachable(own, [other]):
                    continue
                trip = [
                    *shortest_path(merged, first, other),
                    *shortest_path(merged, other, first)[1:],
                ]
                cause, *rest = _causes(trip, axioms, module)
                message = (
                    f"the merge makes {short(first)} and {short(other)} of "
                    f"{Path(module.name).name} equivalent"
                )
                hint = "weaken an equivalence in the interface to a subclass axiom"
                yield Problem(cause, first, message, hint, tuple(rest))


def unresolved_import(context: LintContext) -> Iterator[Problem]:
    """An import must be among the inputs, in a catalog, or bundled: palo fetches nothing.

    Each missing import is reported once. Until it is supplied, terms that it might define are
    not reported as undefined.

    Bad:
        <urn:pets> a owl:Ontology ; owl:imports <urn:life> .
    Good:
        # pets.ttl
        <urn:pets> a owl:Ontology ; owl:imports <urn:life> .
        # life.ttl
        <urn:life> a owl:Ontology .
    """
    unresolved = set(context.dataset.unresolved)
    stated = (e for e in context.schema.having(OWL.imports) if (e.source, e.value) in unresolved)
    for name, statements in edges_of((each.value, each) for each in stated).items():
        first, *others = sorted(
            statements, key=lambda e: (e.source.role is not Role.NAMED, e.source.name)
        )
        hint = "add its file with --context, or map it in a catalog-v001.xml"
        remarks = (f"it is missing for {counted(len(others), 'more file')}",) if others else ()
        yield Problem(first, name, f"nothing supplies the import {name}", hint, remarks=remarks)


def _superclasses(axioms: list[Statement]) -> dict[Term, list[Term]]:
    equivalences = [each for each in axioms if each.predicate == OWL.equivalentClass]
    return links_of([each for each in axioms if each.predicate == RDFS.subClassOf], equivalences)


def _causes(trip: list[Term], axioms: list[Statement], module: Source) -> list[Statement]:
    """An axiom for each step, those outside the module first."""
    by_step = {(e.value, e.subject): e for e in axioms if e.predicate == OWL.equivalentClass}
    by_step |= {(each.subject, each.value): each for each in axioms}
    steps = dict.fromkeys(by_step[step] for step in pairwise(trip))
    return sorted(steps, key=lambda each: each.source is module)


def _listed_docking_classes(context: LintContext) -> Iterator[Term]:
    prefixes = context.space.prefixes
    for name in context.settings.docking_classes:
        is_short = name[:1] == "<" or name.partition(":")[0] in prefixes
        yield parse_term(name, prefixes) if is_short else iri(name)


def _only_ranges(context: LintContext) -> set[Term]:
    """The classes that are some property's range, and that no other axiom or individual uses."""
    ranges = {each.term for each in context.mentions if each.statement.predicate == RDFS.range}
    axioms = (each for each in context.mentions if each.statement.predicate != RDFS.range)
    return ranges - {each.term for each in axioms} - {summary.kind for summary in context.summaries}


FEDERATION_CHECKS = (
    Check("federation/foreign-term", "warning", foreign_term),
    Check("federation/dangling-axiom", "error", dangling_axiom),
    Check("federation/unconnected-docking-class", "warning", unconnected_docking_class),
    Check("federation/collapsed-classes", "error", collapsed_classes),
    Check("federation/unresolved-import", "warning", unresolved_import),
)
