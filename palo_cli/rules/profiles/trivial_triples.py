"""Leaves out derived triples that are not legal RDF or that say nothing."""

from collections.abc import Collection

from palo_cli.engine.sql import Relation, all_of, constant, listed, subquery, union_all
from palo_cli.engine.workspace import Workspace
from palo_cli.model.terms import Row
from palo_cli.model.vocabulary import OWL
from palo_cli.rules.profiles.auxiliary import AUX

_IS_AUXILIARY = f"starts_with(text, {constant(f'<{AUX}')})"
_NO_SUBJECT = """starts_with(text, '"') OR starts_with(text, '<<')"""


def without_trivial(
    space: Workspace, triples: Relation, keep: Collection[str], axioms: Collection[Row] = ()
) -> Relation:
    """The triples without the auxiliary ones, and without the trivial kinds not in `keep`."""
    is_legal = "generalized" not in keep
    odd = space.db.create(
        "odd",
        f"""SELECT id, starts_with(text, '_') AS is_blank, {_IS_AUXILIARY} AS is_auxiliary
            FROM terms WHERE {_IS_AUXILIARY} OR {_NO_SUBJECT} OR starts_with(text, '_')""",
    )
    barred = "TRUE" if is_legal else "is_auxiliary"
    joins = [
        f"ANTI JOIN (SELECT id FROM {odd} WHERE {barred} AND NOT is_blank) s ON s.id = c0",
        f"ANTI JOIN (SELECT id FROM {odd} WHERE {barred}) p ON p.id = c1",
    ]
    conditions = []
    if "reflexive" not in keep:
        conditions.append(f"c1 <> {space.terms.id(OWL.sameAs)} OR c0 <> c2")
    if axioms and "axioms" not in keep:
        values = listed(f"({listed(space.terms.ids(axiom))})" for axiom in axioms)
        joins.append(f"ANTI JOIN (VALUES {values}) axiom(c0, c1, c2) USING (c0, c1, c2)")
    return subquery(f"SELECT * FROM {triples} {' '.join(joins)} WHERE {all_of(conditions)}")


def reflexive_equalities(space: Workspace, triples: Relation, span: Collection[str]) -> str:
    """eq-ref: a select of `x owl:sameAs x` for each term of a triple, wherever that holds."""
    same_as = f"CAST({space.terms.id(OWL.sameAs)} AS BIGINT)"
    selects = [
        f"SELECT {listed([f'{term} AS c0', f'{same_as} AS c1', f'{term} AS c2', *span])} "
        f"FROM {triples}"
        for term in ("c0", "c1", "c2", same_as)
    ]
    return f"SELECT DISTINCT * FROM ({union_all(selects)})"
