"""The W3C N-ary encoding: `s p [ rdf:value o ; logic:polarity π ; logic:ttime t ]`."""

from palo_cli.engine.sql import columns, listed
from palo_cli.engine.workspace import TupleSet, Workspace, spelled, union
from palo_cli.model.vocabulary import LOGIC, RDF

_PARTS = (RDF.value, LOGIC.polarity, LOGIC.ttime)


def encode_nary(space: Workspace, quintuples: str) -> TupleSet:
    value, polarity, ttime = space.terms.ids(_PARTS)
    names = columns(5)
    texts = [f"text{index}" for index in range(5)]
    doubled = listed([*names, *(f"{a} AS {b}" for a, b in zip(names, texts, strict=True))])
    # A label made from the content stays the same when other statements change.
    labelled = space.db.create(
        "labelled",
        f"""SELECT {listed(names)}, '_:n' || left(md5(concat_ws(' ', {listed(texts)})), 24) AS node
            FROM ({spelled(f"(SELECT DISTINCT {doubled} FROM {quintuples})", texts, names)})""",
    )
    nodes = space.encode_table(labelled, ["node"])
    space.db.drop(labelled)
    return {
        3: f"""(SELECT c1 AS c0, c2 AS c1, node AS c2 FROM {nodes}
            UNION ALL SELECT node, {value}, c3 FROM {nodes}
            UNION ALL SELECT node, {polarity}, c0 FROM {nodes}
            UNION ALL SELECT node, {ttime}, c4 FROM {nodes})"""
    }


def decode_nary(space: Workspace, tuples: TupleSet) -> TupleSet:
    """Turn N-ary nodes into quintuples, and leave all else as it is."""
    if 3 not in tuples:
        return tuples
    value, polarity, ttime = space.terms.ids(_PARTS)
    triples = tuples[3]
    found = space.db.create(
        "nary",
        f"""SELECT p.c2 AS c0, link.c0 AS c1, link.c1 AS c2, v.c2 AS c3, t.c2 AS c4, t.c0 AS node
            FROM {triples} t JOIN {triples} p ON p.c0 = t.c0 JOIN {triples} v ON v.c0 = t.c0
            JOIN {triples} link ON link.c2 = t.c0
            WHERE t.c1 = {ttime} AND p.c1 = {polarity} AND v.c1 = {value}""",
    )
    if not space.db.count(found):
        return tuples
    rest = f"""(SELECT c0, c1, c2 FROM {triples} WHERE c2 NOT IN (SELECT node FROM {found})
        AND NOT (c1 IN ({value}, {polarity}, {ttime}) AND c0 IN (SELECT node FROM {found})))"""
    return union({**tuples, 3: rest}, {5: found})
