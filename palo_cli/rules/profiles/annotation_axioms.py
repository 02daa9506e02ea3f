"""Keeps the domains and ranges of annotation properties from the rules.

In OWL 2 DL they have no logical force: https://www.w3.org/TR/owl2-syntax/#Annotation_Axioms
"""

from palo_cli.engine.spans import SPAN, uncovered
from palo_cli.engine.sql import Relation, subquery
from palo_cli.engine.workspace import Workspace
from palo_cli.model.vocabulary import OWL, RDF, RDFS

_TERMS = (
    RDF.type,
    RDFS.domain,
    RDFS.range,
    OWL.AnnotationProperty,
    OWL.ObjectProperty,
    OWL.DatatypeProperty,
)


def logical_part(space: Workspace, rows: Relation, *, timed: bool) -> Relation:
    """The triples, or their spans, less the domains and ranges of mere annotation properties."""
    type_, domain, range_, annotation, object_, data = space.terms.ids(_TERMS)
    is_end = f"c1 IN ({domain}, {range_})"
    notes = subquery(f"SELECT * FROM {rows} WHERE c1 = {type_} AND c2 = {annotation}")
    logical = subquery(f"SELECT * FROM {rows} WHERE c1 = {type_} AND c2 IN ({object_}, {data})")
    ends = subquery(f"SELECT * FROM {rows} WHERE {is_end} AND c0 IN (SELECT c0 FROM {notes})")
    if not space.db.has_rows(ends):
        return rows
    if not timed:
        names = f"SELECT c0 FROM {notes} EXCEPT SELECT c0 FROM {logical}"
        return space.db.create("logical", f"FROM {rows} WHERE NOT ({is_end} AND c0 IN ({names}))")

    def during(declarations: Relation) -> Relation:
        pairs = f"{ends} a JOIN {declarations} b USING (c0)"
        return subquery(f"SELECT a.c0, a.c1, a.c2, b.begins, b.ends FROM {pairs}")

    idle = uncovered(space, during(notes), during(logical))
    others = f"SELECT {SPAN} FROM {rows} WHERE NOT ({is_end} AND c0 IN (SELECT c0 FROM {notes}))"
    return space.db.create("logical", f"{others} UNION ALL FROM {uncovered(space, ends, idle)}")
