"""Tells what is said about classes, properties and ontologies from what is said about things."""

from palo_cli.engine.sql import Relation, listed, subquery
from palo_cli.engine.workspace import Workspace, union
from palo_cli.model.vocabulary import OWL, RDF, RDFS, TIME
from palo_cli.temporal.quintuples import stamped

_PROPERTY_KINDS = (
    *("Object", "Datatype", "Annotation", "Ontology", "Deprecated", "Functional"),
    *("InverseFunctional", "Transitive", "Symmetric", "Asymmetric", "Reflexive", "Irreflexive"),
)
_SCHEMA_CLASSES = (
    *(RDF.Property, RDFS.Class, RDFS.Datatype, TIME.SynchronicProperty, TIME.DiachronicProperty),
    *(OWL.Class, OWL.DeprecatedClass, OWL.Restriction, OWL.DataRange, OWL.Ontology, OWL.Axiom),
    *(OWL.AllDisjointClasses, OWL.AllDisjointProperties),
    *(OWL[f"{kind}Property"] for kind in _PROPERTY_KINDS),
)
_SCHEMA_PROPERTIES = (
    *(RDFS.subClassOf, RDFS.subPropertyOf, RDFS.domain, RDFS.range),
    *(OWL.equivalentClass, OWL.disjointWith, OWL.disjointUnionOf, OWL.hasKey, OWL.imports),
    *(OWL.equivalentProperty, OWL.propertyDisjointWith, OWL.inverseOf, OWL.propertyChainAxiom),
    *(OWL.onProperty, OWL.unionOf, OWL.intersectionOf, OWL.complementOf, OWL.oneOf),
)


def stamp_triples(space: Workspace, triples: Relation, time: int) -> Relation:
    """The triples as quintuples that are true at `time`, or at 0 if they are schema."""
    if not time:
        return stamped(space, triples, 0)
    is_schema = f"c0 IN (FROM {schema_subjects(space, triples)})"
    schema = stamped(space, subquery(f"SELECT * FROM {triples} WHERE {is_schema}"), 0)
    facts = stamped(space, subquery(f"SELECT * FROM {triples} WHERE NOT {is_schema}"), time)
    return union({5: schema}, {5: facts})[5]


def schema_subjects(space: Workspace, triples: Relation) -> Relation:
    """A table of classes, properties and ontologies, with the blank nodes that hang from them."""
    a = space.terms.ids([RDF.type, *_SCHEMA_CLASSES, *_SCHEMA_PROPERTIES])[0]
    classes, properties = (
        listed(space.terms.ids(terms)) for terms in (_SCHEMA_CLASSES, _SCHEMA_PROPERTIES)
    )
    return space.db.create(
        "schema",
        f"""WITH RECURSIVE to_blank AS MATERIALIZED (
                SELECT c0, c2 FROM {triples}
                WHERE c2 IN (SELECT id FROM terms WHERE starts_with(text, '_'))),
            reached(subject) AS (
                SELECT c0 FROM {triples}
                WHERE c1 = {a} AND c2 IN ({classes}) OR c1 IN ({properties})
                UNION SELECT c2 FROM to_blank JOIN reached ON c0 = subject)
            SELECT subject FROM reached""",
    )
