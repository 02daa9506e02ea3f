"""Shows without a reasoner, where it can, that OWL 2 RL will find no clash.

Most ontologies are hierarchies with domains, ranges, existentials and disjoint classes. There,
what a node can be follows from its roles alone: its stated classes, and the properties that leave
or enter it. The precheck works that out for all times at once, so it errs only towards "maybe", as
it does for any construct beyond those.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from functools import reduce
from operator import or_

from palo_cli.engine.sql import listed, subquery
from palo_cli.lint.facts.context import LintContext
from palo_cli.lint.facts.schema import Schema
from palo_cli.lint.facts.vocabularies import is_built_in, is_well_known
from palo_cli.model.graphs import edges_of, gathered, inverted, reachable
from palo_cli.model.terms import Term, is_literal
from palo_cli.model.vocabulary import OWL, RDF, RDFS, REIFYING, XSD
from palo_cli.temporal.holding import spans_of

Role = tuple[str, Term]
"""`is` a class, or has a property going `out` or coming `in`."""
Implications = dict[Role, list[Role]]
Masks = Mapping[Role, int]

_BITS = 63
_HIERARCHY = (
    *(RDFS.subClassOf, OWL.equivalentClass, OWL.disjointWith, RDFS.domain, RDFS.range),
    *(RDFS.subPropertyOf, OWL.equivalentProperty, OWL.inverseOf, OWL.onProperty),
)
_UNDERSTOOD = {
    *_HIERARCHY,
    *(OWL.hasValue, OWL.someValuesFrom, OWL.unionOf, OWL.intersectionOf, OWL.propertyChainAxiom),
    *(OWL.AllDisjointClasses, OWL.members),
    *(OWL.imports, OWL.versionInfo, OWL.versionIRI),
    *(OWL.priorVersion, OWL.backwardCompatibleWith, OWL.incompatibleWith, OWL.deprecated),
    *(*REIFYING, OWL.Axiom, OWL.Annotation),
    *(OWL.Class, OWL.DataRange, OWL.Restriction, OWL.Ontology, OWL.NamedIndividual, OWL.Thing),
    *(OWL.ObjectProperty, OWL.DatatypeProperty, OWL.AnnotationProperty, OWL.OntologyProperty),
    *(OWL.SymmetricProperty, OWL.TransitiveProperty, OWL.FunctionalProperty),
}
_NEGATIVE = {
    *(OWL.disjointWith, OWL.AllDisjointClasses, OWL.disjointUnionOf, OWL.complementOf),
    *(OWL.propertyDisjointWith, OWL.AllDisjointProperties, OWL.differentFrom, OWL.AllDifferent),
    *(OWL.IrreflexiveProperty, OWL.AsymmetricProperty, OWL.sourceIndividual, OWL.Nothing),
    *(OWL.maxCardinality, OWL.maxQualifiedCardinality, OWL.cardinality, OWL.qualifiedCardinality),
    *(OWL.FunctionalProperty, OWL.sameAs, OWL.allValuesFrom),
}
_EMPTYING = {
    *(OWL.disjointWith, OWL.AllDisjointClasses, OWL.disjointUnionOf, OWL.complementOf),
    *(OWL.Nothing, OWL.maxCardinality),
}
"""Without one of these, the rules find no class unsatisfiable."""
_NAMING_INDIVIDUALS = {
    *(OWL.oneOf, OWL.sameAs, OWL.differentFrom, OWL.AllDifferent, OWL.sourceIndividual),
    *(OWL.Thing, OWL.NamedIndividual, OWL.topObjectProperty, OWL.topDataProperty),
}
_CHARACTERISTICS = (
    *(OWL.FunctionalProperty, OWL.InverseFunctionalProperty, OWL.IrreflexiveProperty),
    *(OWL.SymmetricProperty, OWL.AsymmetricProperty, OWL.TransitiveProperty),
)
_DATATYPES = (RDFS.Literal, RDF.langString, RDF.PlainLiteral, RDF.HTML, RDF.XMLLiteral)
_NOTES = (RDFS.label, RDFS.comment, RDFS.seeAlso, OWL.topObjectProperty, OWL.topDataProperty)
_HARMLESS_CLASSES = (OWL.Thing, OWL.Class, RDFS.Class, RDFS.Resource, RDF.Property)


def may_clash(context: LintContext) -> bool:
    """False only if the files have no clash, datatypes aside, and no functional conflict."""
    schema = context.schema
    used = {summary.kind or summary.predicate for summary in context.summaries}
    used |= {each.value for each in schema.statements if each.value in _NEGATIVE}
    if not used & _NEGATIVE:
        return False
    is_only_schema = all(map(is_built_in, used)) and used.isdisjoint(_NAMING_INDIVIDUALS)
    if is_only_schema and used.isdisjoint(_EMPTYING) and not context.once(bends_built_ins):
        return False
    if all(is_literal(each) for _, members in _lists(schema, OWL.oneOf) for each in members):
        used.discard(OWL.oneOf)
    if any(term in OWL and is_well_known(term) for term in used - _UNDERSTOOD):
        return True
    if context.once(bends_built_ins):
        return True
    return _may_have_two_values(context) or _may_be_in_disjoint(context, edges_of(_steps(schema)))


def bends_built_ins(context: LintContext) -> bool:
    """Whether an axiom changes what RDF's and OWL's own terms imply, or can derive axioms."""
    schema = context.schema
    if any(map(_matters_to_rules, schema.instances(*_CHARACTERISTICS))):
        return True
    rests = {each.triple for each in schema.having(RDF.rest)}
    if len({cell for cell, _, _ in rests}) < len(rests):
        return True
    for each in schema.having(*_HIERARCHY, OWL.hasValue, OWL.propertyDisjointWith, OWL.hasKey):
        if _matters_to_rules(each.subject):
            return True
        if each.predicate == RDFS.range and each.value not in OWL:
            continue
        is_one_way = each.predicate in (RDFS.subClassOf, RDFS.domain, RDFS.range)
        is_harmless = is_one_way and each.value in _HARMLESS_CLASSES
        is_note = each.predicate == RDFS.subPropertyOf and each.value in _NOTES
        if _matters_to_rules(each.value) and not is_harmless and not is_note:
            return True
    members = {each.value for each in schema.having(RDF.first)}
    chained = {each.subject for each in schema.having(OWL.propertyChainAxiom)}
    return any(
        is_built_in(each) and each not in XSD and each not in _DATATYPES
        for each in members | chained
    )


def _matters_to_rules(term: Term) -> bool:
    """A new name in the RDF, RDFS or OWL namespace means nothing to the rules."""
    return term in XSD or (is_built_in(term) and is_well_known(term))


def _steps(schema: Schema) -> Iterator[tuple[Role, Role]]:
    for name, parents in schema.parents.items():
        yield from (((way, name), (way, p)) for p in parents for way in ("is", "out", "in"))
    for way, end in (("out", RDFS.domain), ("in", RDFS.range)):
        yield from (((way, each.subject), ("is", each.value)) for each in schema.having(end))
    mirrored = [(each.subject, each.value) for each in schema.having(OWL.inverseOf)]
    mirrored += [(name, name) for name in schema.instances(OWL.SymmetricProperty)]
    for a, b in (*mirrored, *((b, a) for a, b in mirrored)):
        yield ("out", a), ("in", b)
        yield ("in", a), ("out", b)
    for each in schema.having(OWL.onProperty):
        yield ("is", each.subject), ("out", each.value)
        yield ("out", each.value), ("is", each.subject)
    for name, members in _lists(schema, OWL.unionOf):
        yield from ((("is", each), ("is", name)) for each in members)
    for name, members in _lists(schema, OWL.intersectionOf):
        yield from ((("is", name), ("is", each)) for each in members)
    for name, links in _lists(schema, OWL.propertyChainAxiom):
        yield from ((("out", each), ("out", name)) for each in links[:1])
        yield from ((("in", each), ("in", name)) for each in links[-1:])


def _lists(schema: Schema, predicate: Term) -> Iterator[tuple[Term, list[Term]]]:
    for each in schema.having(predicate):
        yield each.subject, [cell.value for cell in schema.cells(each.value)]


def functional_feeds(context: LintContext) -> list[tuple[str, Term, Term]]:
    """Each way, `out` or `in`, by which a property gives values to a functional property."""
    backwards = inverted(edges_of(_steps(context.schema)))
    return [
        (way, name, functional)
        for functional in context.schema.instances(OWL.FunctionalProperty)
        for way, name in reachable(backwards, [("out", functional)])
        if way != "is"
    ]


def _may_have_two_values(context: LintContext) -> bool:
    """Whether a subject may have two values of a functional property at one time."""
    schema, space = context.schema, context.space
    used = {summary.predicate for summary in context.summaries}
    indirect = schema.instances(OWL.TransitiveProperty)
    indirect |= {each.subject for each in schema.having(OWL.propertyChainAxiom)}
    indirect |= {each.value for each in schema.having(OWL.onProperty)}
    feeds = functional_feeds(context)
    if any(name in indirect or (way == "in" and name in used) for way, name, _ in feeds):
        return True
    if not (direct := [feed[1:] for feed in feeds if feed[1] in used]):
        return False
    context.among(name for pair in direct for name in pair)
    pairs = listed(f"({listed(map(context.id_of, pair))})" for pair in direct)
    fed, value = f"(VALUES {pairs}) feeds(p, fed)", space.terms.value_of("o")
    crowded = space.db.create(
        "crowded",
        f"""SELECT s, list(DISTINCT p) AS ps FROM {context.statements} JOIN {fed} USING (p)
            GROUP BY s, fed HAVING min({value}) <> max({value})""",
    )
    if not space.db.has_rows(crowded):
        return False
    events = context.timeline(
        f"(s, p) IN (SELECT (s, p) FROM (SELECT s, unnest(ps) AS p FROM {crowded}))"
    )
    return space.db.has_rows(
        subquery(f"""SELECT 1 FROM {spans_of(space, events)} JOIN {fed} ON p = c1
            QUALIFY begins <= lag(ends) OVER (PARTITION BY c0, fed ORDER BY begins)""")
    )


def _may_be_in_disjoint(context: LintContext, implications: Implications) -> bool:
    """Each disjointness axiom has a bit on the left and one on the right; a clash sets both."""
    sides = defaultdict[Role, int](int), defaultdict[Role, int](int)
    for number, halves in enumerate(_disjoint_halves(context.schema)):
        for side, names in zip(sides, halves, strict=True):
            for name in names:
                side["is", name] |= 1 << number
    left, right = (defaultdict(int, gathered(implications, side)) for side in sides)
    if _some_class_clashes(context.schema, left, right):
        return True
    masks = {role: (_folded(left[role]), _folded(right[role])) for role in {*left, *right}}
    return _some_node_clashes(context, masks)


def _disjoint_halves(schema: Schema) -> Iterator[list[list[Term]]]:
    """A list is halved once for each binary digit of its places, which parts any two members."""
    yield from ([[each.subject], [each.value]] for each in schema.having(OWL.disjointWith))
    for _, members in _lists(schema, OWL.members):
        for digit in range((len(members) - 1).bit_length()):
            yield [[e for at, e in enumerate(members) if at >> digit & 1 == bit] for bit in (0, 1)]


def _some_class_clashes(schema: Schema, left: Masks, right: Masks) -> bool:
    def joined(side: Masks, roles: Iterable[Role]) -> int:
        return reduce(or_, (side.get(role, 0) for role in roles), 0)

    probes = [[role] for role in left if role[0] == "is"]
    for each in schema.having(OWL.someValuesFrom):
        entering = (("in", name) for name in schema.values(each.subject, OWL.onProperty))
        probes.append([("is", each.value), *entering])
    if any(joined(left, roles) & joined(right, roles) for roles in probes):
        return True
    # To be in all the parts is to be in their intersection, which must then add no bit.
    return any(
        side.get(("is", name), 0) & ~joined(side, (("is", each) for each in members))
        for name, members in _lists(schema, OWL.intersectionOf)
        for side in (left, right)
    )


def _some_node_clashes(context: LintContext, masks: dict[Role, tuple[int, int]]) -> bool:
    schema = context.schema
    roles = [("is", each.kind) for each in context.summaries if each.kind]
    roles += [(way, each.predicate) for each in context.summaries for way in ("out", "in")]
    restrictions = (each for each in schema.having(OWL.onProperty) if ("in", each.value) in masks)
    fixed = [
        (v, ("in", e.value)) for e in restrictions for v in schema.values(e.subject, OWL.hasValue)
    ]
    present = [role for role in dict.fromkeys(roles) if role in masks]
    every = [masks[role] for role in (*present, *(role for _, role in fixed))]
    if not reduce(or_, (a for a, _ in every), 0) & reduce(or_, (b for _, b in every), 0):
        return False
    context.among(value for value, _ in fixed)

    def table(pairs: Iterable[tuple[Term, Role]]) -> str:
        rows = (f"({context.id_of(term)}, {listed(masks[role])})" for term, role in pairs)
        return f"(VALUES {listed(['(-1, 0::BIGINT, 0::BIGINT)', *rows])}) masks(id, a, b)"

    def of_way(way: str) -> str:
        return table((role[1], role) for role in present if role[0] == way)

    stated = f"(SELECT * FROM {context.statements} WHERE {context.is_asserted})"
    nodes = f"""
        SELECT s AS node, a, b FROM {stated} JOIN {of_way("out")} ON id = p
        UNION ALL SELECT o, a, b FROM {stated} JOIN {of_way("in")} ON id = p
        UNION ALL SELECT s, a, b FROM {stated} JOIN {of_way("is")} ON id = o
            WHERE p IN {context.among([RDF.type])}
        UNION ALL SELECT * FROM {table(fixed)}"""
    clashing = subquery(
        f"SELECT node FROM ({nodes}) GROUP BY node HAVING bit_or(a) & bit_or(b) <> 0"
    )
    return context.space.db.has_rows(clashing)


def _folded(mask: int) -> int:
    """Axioms that share a bit can only make the precheck say "maybe" more often."""
    while (words := -(-mask.bit_length() // _BITS)) > 1:
        half = words // 2 * _BITS
        mask = mask >> half | mask & (1 << half) - 1
    return mask
