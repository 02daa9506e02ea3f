"""Finds statements that no clash depends on, so that the rules can be spared them."""

from collections.abc import Iterator

from palo_cli.lint.facts.consistency_precheck import bends_built_ins
from palo_cli.lint.facts.context import LintContext
from palo_cli.lint.facts.schema import Schema, Statement, links_of
from palo_cli.model.graphs import edges_of, inverted, reachable
from palo_cli.model.terms import Row, Term, is_iri, is_literal
from palo_cli.model.vocabulary import OWL, RDF, RDFS

_LONG = 50
_LINKS = (RDFS.subPropertyOf, OWL.equivalentProperty, OWL.inverseOf)
_KINDS = (OWL.ObjectProperty, RDF.Property, OWL.SymmetricProperty, OWL.TransitiveProperty)
_ASIDE = (RDFS.domain, RDFS.range, RDFS.isDefinedBy, RDFS.seeAlso)


def long_chains(context: LintContext) -> dict[Row, list[Statement]]:
    """Long runs of subclass axioms, each by one axiom that can stand in for it.

    Nothing else is said of the classes on the way, but the rules would relate each two of them.
    """
    if context.is_timed or context.once(bends_built_ins):
        return {}
    links = {each.triple: each for each in context.schema.having(RDFS.subClassOf)}
    up, down = (edges_of((row[end], each) for row, each in links.items()) for end in (0, 2))
    passing = {e: up[e][0] for e in up if is_iri(e) and len(up[e]) == 1 >= len(down.get(e, ()))}
    if not (names := [each.subject for run in _runs(passing) for each in run]):
        return {}
    among = context.among(names)
    for each in context.where(f"s IN {among} OR o IN {among}"):
        is_declaration = each.predicate == RDF.type and each.value in (OWL.Class, RDFS.Class)
        if not (each.predicate == RDFS.subClassOf or is_declaration or is_literal(each.value)):
            passing.pop(each.subject, None)
            passing.pop(each.value, None)
    return {(run[0].subject, RDFS.subClassOf, run[-1].subject): run[:-1] for run in _runs(passing)}


def _runs(links: dict[Term, Statement]) -> Iterator[list[Statement]]:
    left, targets = dict(links), {each.value for each in links.values()}
    for name in sorted(links, key=targets.__contains__):
        run = []
        while link := left.pop(name, None):
            run.append(link)
            name = link.value
        if len(run) > _LONG:
            yield run


def needless_transitivity(context: LintContext) -> set[Term]:
    """The transitive properties of which only the two ends matter, and not which pairs they link.

    Transitivity adds many pairs, but no subject and no object.
    """
    schema = context.schema
    transitive = schema.instances(OWL.TransitiveProperty)
    if not transitive or context.is_timed or context.once(bends_built_ins):
        return set()
    above = links_of(schema.having(_LINKS[0]), both_ways=schema.having(*_LINKS[1:]))
    fed = context.among(reachable(above, transitive))
    telling = (e for e in context.where(f"s IN {fed} OR o IN {fed}") if _sees_pairs(schema, e))
    watched = {term for each in telling for term in each.triple[::2]}
    needed = reachable(inverted(above), watched)
    return transitive - needed


def _sees_pairs(schema: Schema, statement: Statement) -> bool:
    """Whether a statement about a property may make it matter what is linked to what."""
    subject, predicate, value = statement.triple
    if predicate == RDF.type:
        return value not in _KINDS
    if predicate == OWL.onProperty:
        ranges = (OWL.Thing, *schema.values(value, RDFS.range))
        return not all(
            each.predicate in (RDF.type, OWL.onProperty, RDFS.subClassOf, OWL.equivalentClass)
            or (each.predicate == OWL.someValuesFrom and each.value in ranges)
            for each in schema.about(subject)
        )
    return predicate not in (*_LINKS, *_ASIDE) and not is_literal(value)
