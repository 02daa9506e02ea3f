"""Checks on property axioms that are legal, but seldom mean what was intended."""

from collections.abc import Iterator

from palo_cli.lint.facts.context import LintContext
from palo_cli.lint.facts.schema import Schema
from palo_cli.lint.facts.texts import groups
from palo_cli.lint.facts.vocabularies import OWL_PROPERTY_KINDS
from palo_cli.lint.findings import Check, Problem
from palo_cli.model.graphs import edges_of
from palo_cli.model.lexical_forms import FORMS
from palo_cli.model.terms import Term, is_iri, local_name
from palo_cli.model.vocabulary import OWL, RDF, RDFS

_ENDS = {RDFS.domain: "domain", RDFS.range: "range"}
_TOP = {OWL.Thing, RDFS.Resource, RDFS.Literal}


def multiple_domains(context: LintContext) -> Iterator[Problem]:
    """Several domains, or several ranges, mean all of them at once, not any of them.

    They are not reported if one is a subclass of all the others.

    Bad:
        ex:name rdfs:domain ex:Person, ex:Ship .
    Good:
        ex:name rdfs:domain [ owl:unionOf ( ex:Person ex:Ship ) ] .
    """
    schema, short = context.schema, context.short
    notes = schema.instances(OWL.AnnotationProperty) - schema.instances(*OWL_PROPERTY_KINDS)
    ends = (each for each in schema.having(*_ENDS) if each.subject not in notes)
    named = (each for each in ends if is_iri(each.value) and each.value not in _TOP)
    for *others, last in groups(named, lambda each: (each.subject, each.predicate)):
        classes = {each.value for each in (*others, last)}
        # Of the standard datatypes, literal/disjoint-ranges knows which overlap.
        if classes <= FORMS.keys():
            continue
        if not any(classes <= schema.ancestors(each) for each in classes):
            message = (
                f"the {_ENDS[last.predicate]} of {short(last.subject)} is whatever is "
                f"{' and '.join(map(short, sorted(classes)))} at once"
            )
            yield Problem(
                last, last.subject, message, "for any of them, use owl:unionOf", tuple(others)
            )


def mismatched_ends(context: LintContext) -> Iterator[Problem]:
    """Inverse, equivalent, symmetric and transitive properties need domains and ranges that fit.

    It reports domains or ranges that should match, where neither class is a subclass of the other.

    Bad:
        ex:owns rdfs:domain ex:Person ; rdfs:range ex:Dog .
        ex:ownedBy owl:inverseOf ex:owns ; rdfs:domain ex:Person ; rdfs:range ex:Dog .
    Good:
        ex:owns rdfs:domain ex:Person ; rdfs:range ex:Dog .
        ex:ownedBy owl:inverseOf ex:owns ; rdfs:domain ex:Dog ; rdfs:range ex:Person .
    """
    schema, short = context.schema, context.short
    crossed = [(RDFS.domain, RDFS.range), (RDFS.range, RDFS.domain)]
    ties = [(each, each.value, crossed) for each in schema.having(OWL.inverseOf)]
    ties += [
        (e, e.value, [(end, end) for end in _ENDS]) for e in schema.having(OWL.equivalentProperty)
    ]
    ties += [
        (e, e.subject, crossed) for e in schema.typed(OWL.SymmetricProperty, OWL.TransitiveProperty)
    ]
    for axiom, other, pairs in ties:
        for own_end, other_end in pairs:
            if apart := _unrelated(schema, (axiom.subject, own_end), (other, other_end)):
                message = (
                    f"the {_ENDS[own_end]} {short(apart[0])} of {short(axiom.subject)} does not "
                    f"fit the {_ENDS[other_end]} {short(apart[1])} of {short(other)}"
                )
                hint = "correct the domain or the range, or drop the axiom"
                yield Problem(axiom, axiom.subject, message, hint)
                break


def needless_inverse(context: LintContext) -> Iterator[Problem]:
    """A property that is its own inverse is symmetric, and a symmetric one needs no inverse.

    Bad:
        ex:knows owl:inverseOf ex:knows .
    Good:
        ex:knows a owl:SymmetricProperty .
    """
    symmetric, short = context.schema.instances(OWL.SymmetricProperty), context.short
    for each in context.schema.having(OWL.inverseOf):
        name = each.subject
        if name == each.value:
            hint = "state only that it is an owl:SymmetricProperty"
            yield Problem(each, name, f"{short(name)} is its own inverse", hint)
        elif is_iri(name) and symmetric & {name, each.value}:
            message = f"{short(name)} and its inverse {short(each.value)} are one, by symmetry"
            yield Problem(each, name, message, "keep one property, or drop the symmetry")


def several_inverses(context: LintContext) -> Iterator[Problem]:
    """Two inverses of one property are equivalent, which is seldom meant unless it is stated.

    Bad:
        ex:hasChild owl:inverseOf ex:hasMother, ex:hasFather .
    Good:
        ex:hasChild owl:inverseOf ex:hasParent .
    """
    schema, short = context.current_schema, context.short
    named = [e for e in schema.having(OWL.inverseOf) if is_iri(e.subject) and is_iri(e.value)]
    ends = [(e.subject, (e.value, e)) for e in named] + [(e.value, (e.subject, e)) for e in named]
    for name, pairs in edges_of(ends).items():
        inverses = dict(reversed(pairs))
        (a, first), *others = inverses.items()
        for b, other in others:
            if not (a in schema.ancestors(b) and b in schema.ancestors(a)):
                message = f"{short(name)} has both {short(a)} and {short(b)} as its inverse"
                hint = "keep one, or state that the two are equivalent"
                yield Problem(first, name, message, hint, (other,))
                break


def short_chain(context: LintContext) -> Iterator[Problem]:
    """A property chain has at least two links.

    Bad:
        ex:hasRelative owl:propertyChainAxiom ( ex:hasParent ) .
    Good:
        ex:hasParent rdfs:subPropertyOf ex:hasRelative .
    """
    for each in context.schema.having(OWL.propertyChainAxiom):
        links = len(list(context.schema.cells(each.value)))
        # What is no list at all is left to owl/malformed-list.
        if links == 1 or each.value == RDF.nil:
            message = f"the chain of {context.short(each.subject)} has fewer than two properties"
            yield Problem(each, each.subject, message, "use rdfs:subPropertyOf")


def reinvented_is(context: LintContext) -> Iterator[Problem]:
    """A property named "is" should be `rdf:type`, `rdfs:subClassOf` or `owl:sameAs`.

    Bad:
        ex:isA a owl:ObjectProperty .
    Good:
        ex:Dog rdfs:subClassOf ex:Pet .
    """
    for each in context.schema.declarations(OWL.ObjectProperty):
        if local_name(each.subject).lower() in ("is", "isa", "is_a", "is-a"):
            message = f"{context.short(each.subject)} repeats a built-in property"
            yield Problem(
                each, each.subject, message, "use rdf:type, rdfs:subClassOf or owl:sameAs"
            )


def missing_ends(context: LintContext) -> Iterator[Problem]:
    """A property should have a domain and a range, its own or inherited.

    Bad:
        ex:owns a owl:ObjectProperty .
    Good:
        ex:owns a owl:ObjectProperty ; rdfs:domain ex:Person ; rdfs:range ex:Dog .
    """
    schema = context.schema
    inverses = {e.value: e.subject for e in schema.having(OWL.inverseOf)}
    inverses |= {name: other for other, name in inverses.items()}
    for each in context.own_declarations(*OWL_PROPERTY_KINDS):
        name = each.subject
        lacking = [
            noun
            for (end, noun), opposite in zip(_ENDS.items(), reversed(_ENDS), strict=True)
            if not schema.inherited(name, end)
            and not schema.inherited(inverses.get(name, Term("")), opposite)
        ]
        if lacking:
            message = f"{context.short(name)} has no {' and no '.join(lacking)}"
            yield Problem(each, name, message, f"add an rdfs:{lacking[0]}")


def missing_inverse(context: LintContext) -> Iterator[Problem]:
    """An object property should be symmetric or have a named inverse.

    Bad:
        ex:owns a owl:ObjectProperty .
    Good:
        ex:owns a owl:ObjectProperty ; owl:inverseOf ex:ownedBy .
    """
    paired = {name for e in context.schema.having(OWL.inverseOf) for name in (e.subject, e.value)}
    paired |= context.schema.instances(OWL.SymmetricProperty)
    for each in context.own_declarations(OWL.ObjectProperty):
        if each.subject not in paired:
            message = f"{context.short(each.subject)} has no inverse"
            yield Problem(each, each.subject, message, "name one with owl:inverseOf")


def _unrelated(schema: Schema, *ends: tuple[Term, Term]) -> tuple[Term, Term] | None:
    """The one named class at each of two ends, if neither lies under the other."""
    first, second = ([e for e in schema.values(*end) if e not in _TOP] for end in ends)
    if len(first) != 1 or len(second) != 1 or not (is_iri(first[0]) and is_iri(second[0])):
        return None
    a, b = first[0], second[0]
    return None if a in schema.ancestors(b) or b in schema.ancestors(a) else (a, b)


PROPERTY_CHECKS = (
    Check("property/multiple-domains", "info", multiple_domains),
    Check("property/mismatched-ends", "info", mismatched_ends),
    Check("property/needless-inverse", "info", needless_inverse),
    Check("property/several-inverses", "warning", several_inverses),
    Check("property/short-chain", "warning", short_chain),
    Check("property/reinvented-is", "info", reinvented_is),
    Check("property/missing-ends", "info", missing_ends, default=False),
    Check("property/missing-inverse", "info", missing_inverse, default=False),
)
