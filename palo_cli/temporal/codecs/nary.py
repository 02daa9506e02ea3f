"""The W3C N-ary encoding: `s p [ rdf:value o ; logic:polarity π ; logic:ttime t ]`."""

from palo_cli.engine.workspace import TupleSet, Workspace
from palo_cli.model.vocabulary import RDF
from palo_cli.temporal.codecs.decoding import Decoding
from palo_cli.temporal.codecs.statement_nodes import (
    Ties,
    decoded,
    described,
    timed_nodes,
    with_nodes,
)


def encode_nary(space: Workspace, quintuples: str) -> TupleSet:
    nodes = with_nodes(space, quintuples)
    return {
        3: f"""(SELECT c1 AS c0, c2 AS c1, node AS c2 FROM {nodes}
            UNION ALL {described(space, nodes, [(RDF.value, "c3")])})"""
    }


def decode_nary(space: Workspace, tuples: TupleSet) -> Decoding | None:
    times = timed_nodes(space, tuples, [RDF.value])
    if not times:
        return None
    triples, value = tuples[3], space.terms.id(RDF.value)
    statements = space.db.create(
        "statements",
        f"""SELECT v.c0 AS node, link.c0, link.c1, v.c2
            FROM {triples} v JOIN {triples} link ON link.c2 = v.c0
            WHERE v.c1 = {value} AND v.c0 IN (SELECT c0 FROM {times})""",
    )
    nodes = f"(SELECT node FROM {statements})"
    rest = f"""(SELECT * FROM {triples}
        WHERE c2 NOT IN {nodes} AND NOT (c1 = {value} AND c0 IN {nodes}))"""
    return decoded(space, times, Ties(statements, {**tuples, 3: rest}))
