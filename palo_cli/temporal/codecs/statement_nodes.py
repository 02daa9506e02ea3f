"""The encodings that give each statement a node, with its `logic:polarity` and `logic:ttime`.

They differ only in how a node is tied to its triple. The fourth, `nary`, has its own module.

graphs   the node names a graph that holds the triple
reified  the node is an `rdf:Statement`
star     the node `rdf:reifies` a triple term
"""

from collections.abc import Iterator, Sequence

from palo_cli.engine.spans import same_triple
from palo_cli.engine.sql import Relation, columns, constant, constants, id_list, listed, subquery
from palo_cli.engine.workspace import TupleSet, Workspace, spelled
from palo_cli.formats.reading.files_read import note_loss
from palo_cli.model.errors import Notice, TupleError
from palo_cli.model.prefixes import Shortener
from palo_cli.model.terms import Term
from palo_cli.model.vocabulary import LOGIC, RDF, XSD
from palo_cli.model.wording import counted
from palo_cli.temporal.quintuples import A_POLARITY, AN_INSTANT, INSTANTS, POLARITY_IDS, require
from palo_cli.temporal.statements import Decoding

MARKS = (LOGIC.polarity, LOGIC.ttime)
_TTIME = f"SELECT id FROM terms WHERE text = {constant(LOGIC.ttime)}"
_PARTS = (RDF.subject, RDF.predicate, RDF.object)


def with_nodes(space: Workspace, quintuples: Relation) -> Relation:
    """A table of the distinct quintuples, each with a blank `node` of its own."""
    names, texts = columns(5), [f"text{index}" for index in range(5)]
    doubled = listed([*names, *(f"{a} AS {b}" for a, b in zip(names, texts, strict=True))])
    distinct = subquery(f"SELECT DISTINCT {doubled} FROM {quintuples}")
    # A label made from the content stays the same when other statements change.
    labelled = space.db.create(
        "labelled",
        f"""SELECT {listed(names)}, '_:n' || left(md5(concat_ws(' ', {listed(texts)})), 24) AS node
            FROM ({spelled(distinct, texts, names)})""",
    )
    nodes = space.encode_table(labelled, ["node"])
    space.db.drop(labelled)
    return nodes


def described(space: Workspace, nodes: Relation, parts: Sequence[tuple[Term, str]] = ()) -> str:
    """A select of triples about each `node`: its marks, and the columns named in `parts`."""
    values = [*parts, (LOGIC.polarity, "c0"), (LOGIC.ttime, "c4")]
    ids = space.terms.ids(predicate for predicate, _ in values)
    return " UNION ALL ".join(
        f"SELECT node AS c0, {predicate}::BIGINT AS c1, {column} AS c2 FROM {nodes}"
        for predicate, (_, column) in zip(ids, values, strict=True)
    )


def has_timed_nodes(space: Workspace, tuples: TupleSet) -> bool:
    """Whether any triple gives a time. If not, none of these encodings is in use."""
    if 3 not in tuples or not (ttime := space.db.value(_TTIME)):
        return False
    return space.db.has_rows(subquery(f"SELECT 1 FROM {tuples[3]} WHERE c1 = {ttime}"))


def timed_nodes(space: Workspace, tuples: TupleSet, needs: Sequence[Term]) -> Relation | None:
    """A table of the triples that give a node its time, if the input has the terms in `needs`."""
    wanted = [LOGIC.ttime, *needs]
    known = subquery(f"SELECT 1 FROM terms WHERE text IN {constants(wanted)}")
    if 3 not in tuples or space.db.count(known) < len(wanted):
        return None
    times = space.db.create(
        "times",
        f"""SELECT DISTINCT c0, c1, c2 FROM {tuples[3]}
            WHERE c1 = ({_TTIME})
                AND c2 IN (SELECT id FROM literals)""",
    )
    return times if space.db.has_rows(times) else None


def files_that_share_nodes(space: Workspace, tuples: TupleSet) -> list[int]:
    """The files that give a time to a node which another file describes in another way."""
    ttime, *ties = space.terms.ids([LOGIC.ttime, LOGIC.polarity, *_PARTS, RDF.value, RDF.reifies])
    shared = f"""SELECT c0 FROM {tuples[3]} WHERE c1 = {ttime}
        GROUP BY c0 HAVING min(source) < max(source)"""
    said = f"""SELECT DISTINCT c0, c1, c2, source FROM {tuples[3]}
        WHERE c1 IN {id_list([ttime, *ties])} AND c0 IN ({shared})"""
    differing = """SELECT a.c0 FROM said a
        JOIN (SELECT c0, count(DISTINCT source) AS files FROM said GROUP BY c0) b ON a.c0 = b.c0
        GROUP BY a.c0, c1, c2, files HAVING count(*) < files"""
    files = f"WITH said AS ({said}) SELECT DISTINCT source FROM said WHERE c0 IN ({differing})"
    return sorted(number for (number,) in space.db.rows(files))


def decoded(space: Workspace, times: Relation, tied: Relation, rest: TupleSet) -> Decoding | None:
    """The statements that timed nodes stand for. A node without a polarity is `true`.

    `tied` has each `node` with its triple c0, c1, c2, its `source` and the tuple `stated`.
    `rest` has the tuples without those that tie a node to its triple.
    """
    db, triples = space.db, rest[3]
    if not db.has_rows(tied):
        return None
    polarity, ttime, true = space.terms.ids([*MARKS, LOGIC.true])
    is_node = f"c0 IN (SELECT node FROM {tied})"
    times = subquery(f"SELECT * FROM {times} WHERE {is_node}")
    polarities = db.create(
        "polarities",
        f"SELECT DISTINCT c0, c1, c2 FROM {triples} WHERE c1 = {polarity} AND {is_node}",
    )
    statements = db.create(
        "decoded",
        f"""SELECT source, n.c0 AS s, n.c1 AS p, n.c2 AS o, coalesce(m.c2, {true}) AS polarity,
                t.c2 AS stamp, CAST(NULL AS BIGINT) AS until, stated
            FROM {tied} n JOIN {times} t ON t.c0 = node LEFT JOIN {polarities} m ON m.c0 = node""",
    )
    others = db.create(
        "rest", f"SELECT * FROM {triples} WHERE NOT (c1 IN ({polarity}, {ttime}) AND {is_node})"
    )

    def check() -> Iterator[Notice]:
        require(space, times, 3, 2, INSTANTS, AN_INSTANT)
        require(space, polarities, 3, 2, POLARITY_IDS, A_POLARITY)
        _refuse_unpaired(space, times, polarities)
        if stray := db.count(subquery(f"SELECT DISTINCT c0, c1, c2 FROM {others} WHERE {is_node}")):
            what = f"{counted(stray, 'annotation')} of timed statements cannot go into quintuples"
            yield Notice(what, help="each stays as a triple about its statement's old node")

    return Decoding(statements, {**rest, 3: others}, check)


def without_assertions(space: Workspace, triples: Relation, tied: Relation) -> Relation:
    """A triple that a file states beside a `true` node for it holds when the node says."""
    polarity, true = space.terms.ids([LOGIC.polarity, LOGIC.true])
    others = f"SELECT c0 FROM {triples} WHERE c1 = {polarity} AND c2 <> {true}"
    return subquery(f"""SELECT a.* FROM {triples} a
        ANTI JOIN (SELECT * FROM {tied} WHERE node NOT IN ({others})) b
            ON {same_triple(space)} AND a.source = b.source""")


def _refuse_unpaired(space: Workspace, times: Relation, polarities: Relation) -> None:
    several = f"SELECT c0 FROM {polarities} GROUP BY c0 HAVING count(*) > 1"
    doubtful = subquery(f"""SELECT * FROM {times} WHERE c0 IN ({several})
        QUALIFY count(*) OVER (PARTITION BY c0) > 1""")
    for row in space.decode({3: doubtful}):
        raise TupleError(
            f"{Shortener(space.prefixes)(row[0])} has several polarities and several times",
            row,
            help="give each polarity and time a node of its own",
        )


def encode_graphs(space: Workspace, quintuples: Relation) -> TupleSet:
    polarity = f"url_encode(text[{len(str(LOGIC)) + 2}:-2])"
    other_type = f"CASE WHEN datatype <> {constant(XSD.long)} THEN left(md5(datatype), 8) END"
    named = space.db.create(
        "named",
        f"""SELECT c0, c4,
                '<' || concat_ws(':', 'urn:palo', {polarity}, written, {other_type}) || '>' AS node
            FROM (SELECT DISTINCT c0, c4 FROM {quintuples})
            JOIN terms ON terms.id = c0 JOIN literals ON literals.id = c4""",
    )
    graphs = space.encode_table(named, ["node"])
    space.db.drop(named)
    return {
        3: subquery(described(space, graphs)),
        4: subquery(f"""SELECT c1 AS c0, c2 AS c1, c3 AS c2, node AS c3
            FROM {quintuples} JOIN {graphs} USING (c0, c4)"""),
    }


def decode_graphs(space: Workspace, tuples: TupleSet) -> Decoding | None:
    times = timed_nodes(space, tuples, []) if 4 in tuples else None
    if not times:
        return None
    is_timed = f"c3 IN (SELECT c0 FROM {times})"
    statements = subquery(f"""SELECT c3 AS node, c0, c1, c2, source, [c0, c1, c2, c3] AS stated
        FROM {tuples[4]} WHERE {is_timed}""")
    others = subquery(f"SELECT * FROM {tuples[4]} WHERE NOT {is_timed}")
    return decoded(space, times, statements, {**tuples, 4: others})


def encode_reified(space: Workspace, quintuples: Relation) -> TupleSet:
    kind = f"{space.terms.id(RDF.Statement)}::BIGINT"
    parts = [(RDF.type, kind), *zip(_PARTS, ("c1", "c2", "c3"), strict=True)]
    return {3: subquery(described(space, with_nodes(space, quintuples), parts))}


def decode_reified(space: Workspace, tuples: TupleSet) -> Decoding | None:
    times = timed_nodes(space, tuples, _PARTS)
    if not times:
        return None
    triples = tuples[3]
    subject, predicate, value, a, statement = space.terms.ids([*_PARTS, RDF.type, RDF.Statement])
    statements = space.db.create(
        "statements",
        f"""SELECT s.c0 AS node, s.c2 AS c0, p.c2 AS c1, v.c2,
                v.source, [v.c0, v.c1, v.c2] AS stated
            FROM {triples} s JOIN {triples} p ON p.c0 = s.c0 JOIN {triples} v ON v.c0 = s.c0
            WHERE s.c1 = {subject} AND p.c1 = {predicate} AND v.c1 = {value}
                AND s.c0 IN (SELECT c0 FROM {times})""",
    )
    untied = subquery(f"""SELECT * FROM {triples} WHERE NOT (c0 IN (SELECT node FROM {statements})
        AND (c1 IN ({subject}, {predicate}, {value}) OR c1 = {a} AND c2 = {statement}))""")
    rest = without_assertions(space, untied, statements)
    return decoded(space, times, statements, {**tuples, 3: rest})


_IS_RDF = "c1[1] <> '\"' AND NOT starts_with(c1, '<<') AND c2[1] = '<' AND c2[2] <> '<'"


def encode_star(space: Workspace, quintuples: Relation) -> TupleSet:
    nodes = with_nodes(space, quintuples)
    quoted = space.db.create(
        "quoted",
        f"""SELECT node, c0, c4, concat_ws(' ', '<<(', c1, c2, c3, ')>>') AS triple
            FROM ({spelled(nodes, ["c1", "c2", "c3"], ["node", "c0", "c4"])}) WHERE {_IS_RDF}""",
    )
    if unfit := space.db.count(nodes) - space.db.count(quoted):
        message = f"star left out {counted(unfit, 'statement')} that no triple term can hold"
        note_loss()
        space.warn(Notice(message, help="a subject cannot be a literal; a predicate is an IRI"))
    reifiers = space.encode_table(quoted, ["triple"])
    space.db.drop(nodes, quoted)
    return {3: subquery(described(space, reifiers, [(RDF.reifies, "triple")]))}


def decode_star(space: Workspace, tuples: TupleSet) -> Decoding | None:
    times = timed_nodes(space, tuples, [RDF.reifies])
    if not times:
        return None
    triples, reifies = tuples[3], space.terms.id(RDF.reifies)
    # A subject and a predicate hold no space, so the object is all that follows them.
    texts = space.db.create(
        "unquoted",
        f"""SELECT node, split_part(inside, ' ', 1) AS c0, split_part(inside, ' ', 2) AS c1,
                regexp_replace(inside, '^[^ ]+ [^ ]+ ', '') AS c2, source, stated
            FROM (SELECT c0 AS node, text[5:-5] AS inside, source, [c0, c1, c2] AS stated
                FROM {triples} JOIN terms ON id = c2
                WHERE c1 = {reifies} AND c0 IN (SELECT c0 FROM {times}) AND text ^@ '<<(')""",
    )
    statements = space.encode_table(texts, columns(3))
    space.db.drop(texts)
    untied = subquery(f"""SELECT * FROM {triples}
        WHERE NOT (c1 = {reifies} AND c0 IN (SELECT node FROM {statements}))""")
    rest = without_assertions(space, untied, statements)
    return decoded(space, times, statements, {**tuples, 3: rest})
