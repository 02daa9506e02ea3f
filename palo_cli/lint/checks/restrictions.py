"""Checks on axioms that cannot be meant, which the rules of OWL 2 RL do not see through."""

from collections.abc import Iterator
from itertools import product
from typing import NamedTuple

from palo_cli.lint.checks.logic import clashes
from palo_cli.lint.facts.axioms import Axioms
from palo_cli.lint.facts.context import LintContext
from palo_cli.lint.facts.schema import Schema, Statement, text_of
from palo_cli.lint.facts.vocabularies import is_built_in
from palo_cli.lint.findings import Check, Problem, Step
from palo_cli.model.graphs import edges_of, inverted, reachable
from palo_cli.model.terms import Term, is_iri
from palo_cli.model.vocabulary import OWL, RDF, RDFS

_FEW = 3
_EXACT = (OWL.cardinality, OWL.qualifiedCardinality)
_AT_LEAST = (*_EXACT, OWL.minCardinality, OWL.minQualifiedCardinality)
_AT_MOST = (*_EXACT, OWL.maxCardinality, OWL.maxQualifiedCardinality)


class _Bound(NamedTuple):
    number: int
    on: Term
    filler: Term | None
    statement: Statement


def impossible_cardinality(context: LintContext) -> Iterator[Problem]:
    """A class cannot need more values of a property than it allows.

    Restrictions on its superclasses count, and a functional property allows one value. With
    `reasoner = "tableau"` this is left to `logic/unsatisfiable`.

    Bad:
        ex:Bike rdfs:subClassOf
            [ a owl:Restriction ; owl:onProperty ex:wheel ; owl:cardinality 2 ] .
        ex:Trike rdfs:subClassOf ex:Bike,
            [ a owl:Restriction ; owl:onProperty ex:wheel ; owl:minCardinality 3 ] .
    Good:
        ex:Trike rdfs:subClassOf
            [ a owl:Restriction ; owl:onProperty ex:wheel ; owl:minCardinality 3 ] .
    """
    schema, short = context.current_schema, context.short
    if context.settings.reasoner == "tableau" or not schema.having(*_AT_LEAST, *_AT_MOST):
        return
    parts = (
        (e.subject, c.value)
        for e in schema.having(OWL.intersectionOf)
        for c in schema.cells(e.value)
    )
    above = edges_of((*((a, b) for a, own in schema.parents.items() for b in own), *parts))
    below, axioms = inverted(above), context.once(Axioms)
    reported = {each.term for each in context.once(clashes)[1]}
    for least, most in _crossing(schema):
        names = reachable(below, [least.statement.subject])
        if most.statement.predicate != RDF.type:
            names &= reachable(below, [most.statement.subject])
        # The highest class has the fewest above it.
        ranked = sorted((len(reachable(above, [e])), e) for e in names if is_iri(e))
        if ranked and reported.isdisjoint(reachable(above, [name := ranked[0][1]])):
            reported.add(name)
            stated = sorted(
                (least.statement, most.statement), key=lambda e: axioms.main(e).subject != name
            )
            mains = list(dict.fromkeys(map(axioms.main, stated)))
            is_own = mains[0].subject == name
            first = stated[0] if is_own else [*schema.about(name, RDFS.subClassOf), *stated][0]
            message = (
                f"{short(name)} needs {least.number} or more of {short(least.on)}, "
                f"but allows {most.number}"
            )
            proof = tuple(Step(axioms.text(each), each) for each in mains)
            yield Problem(first, name, message, "correct one of the two", tuple(stated), proof)


def _crossing(schema: Schema) -> Iterator[tuple[_Bound, _Bound]]:
    """Pairs of a lower and an upper bound that nothing can meet together."""
    upper = [*_bounds(schema, *_AT_MOST)]
    upper += [_Bound(1, each.subject, None, each) for each in schema.typed(OWL.FunctionalProperty)]
    lower = [*_bounds(schema, *_AT_LEAST)]
    if any(each.number == 0 for each in upper):
        lower += _bounds(schema, OWL.someValuesFrom)
    limits = edges_of((each.on, each) for each in upper)
    for on, needs in edges_of((each.on, each) for each in lower).items():
        own = [each for name in sorted(schema.ancestors(on)) for each in limits.get(name, ())]
        for least, most in product(needs, own):
            if least.number > most.number and (
                most.filler in (None, OWL.Thing, RDFS.Literal)
                or (least.filler and most.filler in schema.ancestors(least.filler))
            ):
                yield least, most


def _bounds(schema: Schema, *predicates: Term) -> Iterator[_Bound]:
    for each in schema.having(*predicates):
        number = "1" if each.predicate == OWL.someValuesFrom else text_of(each.value)
        fillers = schema.values(each.subject, OWL.onClass, OWL.onDataRange, OWL.someValuesFrom)
        for on in schema.values(each.subject, OWL.onProperty)[:1] if number.isdecimal() else ():
            yield _Bound(int(number[:18]), on, next(iter(fillers), None), each)


def universal_class(context: LintContext) -> Iterator[Problem]:
    """A named class above `owl:Thing` has everything as its instance, which is seldom meant.

    Bad:
        owl:Thing rdfs:subClassOf ex:Animal .
    Good:
        ex:Animal rdfs:subClassOf owl:Thing .
    """
    for each in context.current_schema.about(OWL.Thing, RDFS.subClassOf):
        if is_iri(each.value) and not is_built_in(each.value):
            message = f"everything is an instance of {context.short(each.value)}"
            hint = "turn the axiom round, or state owl:equivalentClass if that is meant"
            yield Problem(each, each.value, message, hint)


def self_reference(context: LintContext) -> Iterator[Problem]:
    """An ontology that imports itself, or a term equivalent to itself, is probably a typo.

    A file that has more than three such axioms, as a closure does, is left alone.

    Bad:
        ex:Dog owl:equivalentClass ex:Dog .
    Good:
        ex:Dog owl:equivalentClass ex:Hound .
    """
    links = context.current_schema.having(OWL.imports, OWL.equivalentClass, OWL.equivalentProperty)
    loops = edges_of((e.source, e) for e in links if e.subject == e.value and is_iri(e.value))
    for each in (each for own in loops.values() if len(own) <= _FEW for each in own):
        what = "imports" if each.predicate == OWL.imports else "is equivalent to"
        message = f"{context.short(each.subject)} {what} itself"
        yield Problem(each, each.subject, message, "name the other one, or remove this")


RESTRICTION_CHECKS = (
    Check("logic/self-reference", "warning", self_reference),
    Check("logic/impossible-cardinality", "warning", impossible_cardinality),
    Check("logic/universal-class", "warning", universal_class),
)
