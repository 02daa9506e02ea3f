"""Looks behind the nodes of the nary, reified and star encodings, for a few statements.

Loading needs this for imports, and proofs for lines. `temporal` decodes whole files.
"""

from collections.abc import Collection, Iterable
from typing import NamedTuple

from palo_cli.engine.sql import constant
from palo_cli.engine.workspace import spelled
from palo_cli.formats.dataset import Dataset
from palo_cli.formats.sources import Source
from palo_cli.model.terms import Row, Term
from palo_cli.model.vocabulary import LOGIC, RDF


class NodeStatement(NamedTuple):
    source: Source
    triple: Row
    stamp: Term
    written: Row
    """The file's triple that gives the node its value."""


def has_timed_nodes(dataset: Dataset, sources: Iterable[Source]) -> bool:
    triples = dataset.stated_by(sources).get(3)
    return bool(triples and dataset.space.db.has_rows(_having(triples, LOGIC.ttime)))


def node_statements(
    dataset: Dataset, patterns: Collection[tuple[Term, Term | None]], sources: Collection[Source]
) -> list[NodeStatement]:
    """What nodes enter as true with a given predicate and object (None for any), earliest first."""
    if not patterns or not sources or not has_timed_nodes(dataset, sources):
        return []
    db, types = dataset.space.db, {"predicate": "VARCHAR", "value": "VARCHAR"}
    wanted = db.create_from_rows("wanted", types, [(p, o or "any") for p, o in patterns])
    found = db.rows(
        f"""SELECT DISTINCT source, s, p, o, stamp, node, tie, tied
            FROM ({_statements(dataset.stated_by(sources)[3])})
            JOIN {wanted} ON predicate = p AND value IN (o, 'any')
            ORDER BY length(stamp), stamp, source, s, p, o, node"""
    )
    db.drop(wanted)
    return [
        NodeStatement(dataset.sources[number], (s, p, o), stamp, tuple(written))
        for number, s, p, o, stamp, *written in found
    ]


def _statements(triples: str) -> str:
    """Texts of the triple s, p, o and its `stamp`, and of the triple `node`, `tie`, `tied`."""
    times, polarities = _having(triples, LOGIC.ttime), _having(triples, LOGIC.polarity)
    nodes = f"""(SELECT c0, c2 AS stamp FROM {times}
        WHERE c0 NOT IN (SELECT c0 FROM {polarities} WHERE c2 NOT IN {_id(LOGIC.true)}))"""

    def tied_by(predicate: Term) -> str:
        return f"""(SELECT c0 AS node, c1 AS tie, c2 AS tied, stamp, source
            FROM {_having(triples, predicate)} JOIN {nodes} USING (c0))"""

    of_parts = f"""(
        SELECT v.*, c0 AS s, c1 AS p, tied AS o
        FROM {tied_by(RDF.value)} v JOIN {triples} ON c2 = node
        UNION ALL SELECT v.*, a.c2, b.c2, tied FROM {tied_by(RDF.object)} v
        JOIN {_having(triples, RDF.subject)} a ON a.c0 = node
        JOIN {_having(triples, RDF.predicate)} b ON b.c0 = node)"""
    shared = ["node", "tie", "tied", "stamp"]
    return f"""{spelled(of_parts, [*shared, "s", "p", "o"], ["source"])}
        UNION ALL BY NAME
        SELECT *, split_part(tied, ' ', 2) AS s, split_part(tied, ' ', 3) AS p,
            tied[length(s) + length(p) + 7 : -5] AS o
        FROM ({spelled(tied_by(RDF.reifies), shared, ["source"])}) WHERE tied ^@ '<<('"""


def _having(triples: str, predicate: Term) -> str:
    return f"(SELECT * FROM {triples} WHERE c1 IN {_id(predicate)})"


def _id(term: Term) -> str:
    return f"(SELECT id FROM terms WHERE text = {constant(term)})"
