"""Finds statements that no clash depends on, so that the rules can be spared them."""

from palo_cli.lint.facts.consistency_precheck import bends_built_ins
from palo_cli.lint.facts.context import LintContext
from palo_cli.lint.facts.schema import Schema, Statement, links_of
from palo_cli.model.graphs import inverted, reachable
from palo_cli.model.terms import Term, is_literal
from palo_cli.model.vocabulary import OWL, RDF, RDFS

_LINKS = (RDFS.subPropertyOf, OWL.equivalentProperty, OWL.inverseOf)
_KINDS = (OWL.ObjectProperty, RDF.Property, OWL.SymmetricProperty, OWL.TransitiveProperty)
_ASIDE = (RDFS.domain, RDFS.range, RDFS.isDefinedBy, RDFS.seeAlso)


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
