"""Sums statements up in one pass, so that most checks need no query on a clean file."""

from collections.abc import Sequence
from typing import NamedTuple

from palo_cli.engine.sql import Relation, constant, subquery
from palo_cli.engine.workspace import spelled
from palo_cli.formats.dataset import Dataset
from palo_cli.formats.sources import Source
from palo_cli.model.terms import Term
from palo_cli.model.vocabulary import LOGIC, RDF


class Summary(NamedTuple):
    """The statements of one file that share a predicate and a kind of value, `false` ones aside."""

    source: Source
    predicate: Term
    kind: Term | None
    """The class, where the predicate is rdf:type."""
    datatype: Term | None
    """None where the values are no literals."""
    least: float | None
    most: float | None
    """The extremes of the values that are numbers."""


def summaries_of(
    dataset: Dataset, statements: Relation, is_timed: bool
) -> tuple[list[Summary], dict[Term, int]]:
    """The shapes, and the ids of their predicates and classes, which most queries need."""
    is_type = f"p = (SELECT id FROM terms WHERE text = {constant(RDF.type)})"
    denials = f"(SELECT id FROM terms WHERE text = {constant(LOGIC.false)})"
    groups = subquery(f"""
        SELECT source, p, CASE WHEN {is_type} AND datatype IS NULL THEN o END AS kind,
            datatype, min(number) AS least, max(number) AS most
        FROM {statements} LEFT JOIN literals ON id = o
        {f"WHERE coalesce(polarity NOT IN {denials}, TRUE)" if is_timed else ""}
        GROUP BY ALL""")
    kept = ["datatype", "least", "most", "source", "p AS p_id", "kind AS kind_id"]
    records = dataset.space.db.rows(f"{spelled(groups, ['p', 'kind'], kept)} ORDER BY ALL")
    ids = {record[0]: record[-2] for record in records}
    ids |= {record[1]: record[-1] for record in records if record[1]}
    return [Summary(dataset.sources[record[5]], *record[:5]) for record in records], ids


def with_summaries(
    dataset: Dataset, statements: Relation, summaries: Sequence[Summary]
) -> Relation:
    """The statements of some shapes, with the columns of `literals` for their values."""
    types = {"origin": "INTEGER", "predicate": "VARCHAR", "kind": "VARCHAR"}
    cells = [(str(e.source.number), e.predicate, e.kind or e.datatype or "-") for e in summaries]
    wanted = dataset.space.db.create_from_rows("shapes", types, cells)
    kind = f"CASE WHEN ps.text = {constant(RDF.type)} THEN os.text ELSE '-' END"
    return subquery(f"""SELECT st.*, literals.* FROM {statements} st
        JOIN terms ps ON ps.id = p JOIN terms os ON os.id = o LEFT JOIN literals ON literals.id = o
        SEMI JOIN {wanted}
            ON origin = source AND predicate = ps.text AND kind = coalesce(datatype, {kind})""")
