"""The W3C N-ary encoding: `s p [ rdf:value o ; logic:polarity π ; logic:ttime t ]`.

The output is meant for OWL tools, so an axiom that is true from 0 on stays a plain triple. But
where a property's values have become nodes, its range, say, would be false. Such an axiom is set
aside in an annotation, as in `:age nary:range xsd:int`. Reading turns it back.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from palo_cli.engine.spans import same_triple
from palo_cli.engine.sql import Relation, columns, constant, id_list, listed, subquery
from palo_cli.engine.workspace import TupleSet, Workspace, spelled, union
from palo_cli.model.graphs import edges_of, reachable
from palo_cli.model.terms import Row, Term, is_blank, local_name
from palo_cli.model.time import timestamp
from palo_cli.model.vocabulary import (
    BETWEEN_PROPERTIES,
    BUILT_IN_ANNOTATIONS,
    LOGIC,
    OBJECT_CHARACTERISTICS,
    OWL,
    RDF,
    RDFS,
    Namespace,
    is_reserved,
)
from palo_cli.temporal.codecs.statement_nodes import (
    MARKS,
    decoded,
    described,
    encode_reified,
    timed_nodes,
    with_nodes,
)
from palo_cli.temporal.schema import schema_subjects
from palo_cli.temporal.statements import Decoding, all_statements, select_statements

NARY = Namespace("urn:palo:nary#")

_AXIOM_PREDICATES = (
    *(RDF.type, RDFS.subClassOf, RDFS.subPropertyOf, RDFS.domain, RDFS.range, OWL.members),
    *(OWL.equivalentClass, OWL.disjointWith, OWL.disjointUnionOf, OWL.hasKey),
    *(OWL.equivalentProperty, OWL.propertyDisjointWith, OWL.propertyChainAxiom),
)
_EXPRESSION_PREDICATES = (
    *(OWL.onProperty, OWL.inverseOf, OWL.someValuesFrom, OWL.allValuesFrom, OWL.onClass),
    *(OWL.unionOf, OWL.intersectionOf, OWL.complementOf, RDF.first, RDF.rest),
)
_SET_ASIDE = {each: NARY[local_name(each)] for each in _AXIOM_PREDICATES + _EXPRESSION_PREDICATES}
_FALSE_OF_NODES = {OWL.DatatypeProperty, OWL.FunctionalProperty, *OBJECT_CHARACTERISTICS}
_IN_NARY = f"(SELECT id FROM terms WHERE starts_with(text, {constant(f'<{NARY}')}))"


def encode_nary(space: Workspace, quintuples: Relation) -> TupleSet:
    """The ontology stays plain, and statements with OWL's own properties are reified."""
    ontology, types, timed = _split_ontology(space, quintuples)
    of_owl, reified = f"c2 IN {_ids_with_owl_meaning(space, timed)}", union()
    if space.db.has_rows(axioms := subquery(f"SELECT * FROM {timed} WHERE {of_owl}")):
        reified = encode_reified(space, axioms)
        timed = subquery(f"SELECT * FROM {timed} WHERE NOT {of_owl}")
    nodes = with_nodes(space, space.db.create("timed", f"SELECT * FROM {timed}"))
    wrapped = subquery(f"""SELECT c1 AS c0, c2 AS c1, node AS c2 FROM {nodes}
        UNION ALL {described(space, nodes, [(RDF.value, "c3")])}""")
    return union({3: wrapped}, types, reified, _with_axioms_set_aside(space, ontology, nodes))


def decode_nary(space: Workspace, tuples: TupleSet) -> Decoding | None:
    times = timed_nodes(space, tuples, [RDF.value])
    if not times:
        return None
    triples, value = tuples[3], space.terms.id(RDF.value)
    statements = space.db.create(
        "statements",
        f"""SELECT v.c0 AS node, link.c0, link.c1, v.c2, v.source, [v.c0, v.c1, v.c2] AS stated
            FROM {triples} v JOIN {triples} link ON link.c2 = v.c0
            WHERE v.c1 = {value} AND v.c0 IN (SELECT c0 FROM {times})""",
    )
    nodes = f"(SELECT node FROM {statements})"
    rest = subquery(f"""SELECT * FROM {triples}
        WHERE c2 NOT IN {nodes} AND NOT (c1 = {value} AND c0 IN {nodes})""")
    found = decoded(space, times, statements, {**tuples, 3: rest})
    return found and _with_axioms_restored(space, found)


def _split_ontology(space: Workspace, quintuples: Relation) -> tuple[list[Row], TupleSet, Relation]:
    """The schema and the types whose only entry is `true` at 0, and the other quintuples."""
    true, zero, *marks = space.terms.ids([LOGIC.true, timestamp(0), *MARKS])
    is_initial = f"c0 = {true} AND c4 = {zero} AND c2 NOT IN ({listed(marks)})"
    is_initial += f" AND c1 NOT IN {_IN_NARY} AND c2 NOT IN {_IN_NARY}"
    triples = f"SELECT c1 AS c0, c2 AS c1, c3 AS c2 FROM {quintuples} WHERE"
    lasting = space.db.create(
        "lasting",
        f"""SELECT * FROM ({triples} {is_initial}) a
            ANTI JOIN ({triples} NOT ({is_initial})) b ON {same_triple(space)}""",
    )
    if not space.db.has_rows(lasting):
        return [], {}, quintuples
    is_schema = f"c0 IN (FROM {schema_subjects(space, lasting)})"
    plain = subquery(
        f"SELECT * FROM {lasting} WHERE {is_schema} OR c1 = {space.terms.id(RDF.type)}"
    )
    timed = subquery(f"""SELECT a.* FROM {quintuples} a
        ANTI JOIN {plain} b ON a.c1 = b.c0 AND a.c2 = b.c1 AND a.c3 = b.c2""")
    is_expression = "c2 IN (SELECT id FROM terms WHERE starts_with(text, '_'))"
    schema = subquery(f"SELECT * FROM {plain} WHERE {is_schema} OR {is_expression}")
    types = subquery(f"SELECT * FROM {plain} WHERE NOT ({is_schema} OR {is_expression})")
    return list(space.decode({3: schema})), {3: types}, timed


def _ids_with_owl_meaning(space: Workspace, quintuples: Relation) -> str:
    """The predicates in use that cannot link to a node: `a owl:sameAs [ … ]` would equate it."""
    used = space.db.rows(
        spelled(subquery(f"SELECT DISTINCT c2, c2 AS id FROM {quintuples}"), ["c2"], ["id"])
    )
    harmless = RDF.type, *BUILT_IN_ANNOTATIONS
    return id_list(
        id for term, id in used if (term in OWL or term in _SET_ASIDE) and term not in harmless
    )


def _with_axioms_set_aside(space: Workspace, ontology: Sequence[Row], nodes: Relation) -> TupleSet:
    """The ontology, as it is true beside these nodes. A data property becomes an object one."""
    used = space.db.rows(spelled(subquery(f"SELECT DISTINCT c2 FROM {nodes}"), ["c2"]))
    aside = set(_false_of_nodes(ontology, {name for (name,) in used}))
    restated = {(s, p, OWL.ObjectProperty) for s, p, o in aside if _declares_data(p, o)}
    aside |= restated.intersection(ontology)
    if aside:
        space.prefixes.setdefault("nary", str(NARY))
    kept = [(s, _SET_ASIDE[p] if (s, p, o) in aside else p, o) for s, p, o in ontology]
    declared = {(_SET_ASIDE[p], RDF.type, OWL.AnnotationProperty) for _, p, _ in aside}
    return space.encode([*kept, *restated, *declared])


def _with_axioms_restored(space: Workspace, found: Decoding) -> Decoding:
    """The inverse of `_with_axioms_set_aside`."""
    triples = found.rest[3]
    if not space.db.has_rows(subquery(f"SELECT 1 FROM {triples} WHERE c1 IN {_IN_NARY}")):
        return found
    ids = space.encode((aside, RDF.type, meant) for meant, aside in _SET_ASIDE.items())[3]
    a, data, object_ = space.terms.ids([RDF.type, OWL.DatatypeProperty, OWL.ObjectProperty])
    aside = subquery(f"SELECT t.*, m.c2 AS meant FROM {triples} t JOIN {ids} m ON m.c0 = t.c1")
    restated = f"SELECT c0 FROM {aside} WHERE meant = {a} AND c2 = {data}"
    rest = subquery(f"""SELECT * FROM {triples}
        WHERE c0 NOT IN (SELECT c0 FROM {ids}) AND c1 NOT IN (SELECT c0 FROM {ids})
            AND NOT (c1 = {a} AND c2 = {object_} AND c0 IN ({restated}))""")
    restored = select_statements(aside, ("c0", "meant", "c2"), stated=columns(3))
    statements = all_statements(filter(None, [found.statements, restored]))
    return replace(found, statements=statements, rest={**found.rest, 3: rest})


def _declares_data(predicate: Term, value: Term) -> bool:
    return (predicate, value) == (RDF.type, OWL.DatatypeProperty)


def _false_of_nodes(ontology: Sequence[Row], wrapped: set[Term]) -> Iterator[Row]:
    """The axioms about the values of the wrapped properties, and of those above or below them."""
    links = [(s, o) for s, p, o in ontology if p in BETWEEN_PROPERTIES]
    links = [link for link in links if not any(map(is_reserved, link))]
    properties = reachable(edges_of([*links, *((o, s) for s, o in links)]), wrapped)
    inside = edges_of((o, s) for s, p, o in ontology if is_blank(s) and p in _EXPRESSION_PREDICATES)
    affected = reachable(inside, properties)
    for row in ontology:
        s, p, o = row
        if p not in _SET_ASIDE or (s not in affected and o not in affected):
            continue
        if p in _EXPRESSION_PREDICATES:
            is_false = not is_blank(s)
        elif p == RDF.type and o not in affected:
            is_false = o in _FALSE_OF_NODES
        elif p == RDFS.domain and s in properties:
            is_false = o in affected
        else:
            is_false = not (p in BETWEEN_PROPERTIES and {s, o} <= properties)
        if is_false:
            yield row
