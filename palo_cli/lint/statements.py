"""Brings tuples of every length and encoding into one shape: the `statements` view.

Its columns are the number of the `source` and the ids `s`, `p`, `o`, `polarity` and `stamp`,
of which the last two may be NULL. An interval has its begin as `stamp` and its end as `until`.
Where those columns do not add up to the tuple in the file, `stated` lists that tuple's ids.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

from palo_cli.engine.sql import columns, constant, id_list, listed, union_all
from palo_cli.engine.workspace import Workspace, spelled
from palo_cli.formats.dataset import Dataset
from palo_cli.formats.sources import Role, Source
from palo_cli.model.terms import OPEN_END, Row, Term, is_literal, split_literal
from palo_cli.model.time import timestamp
from palo_cli.model.vocabulary import LOGIC, RDF
from palo_cli.temporal.instants import POLARITY_IDS

ID_COLUMNS = ("s", "p", "o", "polarity", "stamp")

_TRIPLE_TERMS = """(
    SELECT id AS term, split_part(text, ' ', 2) AS s, split_part(text, ' ', 3) AS p,
        text[length(s) + length(p) + 7 : -5] AS o
    FROM terms WHERE text ^@ '<<')"""


class Statement(NamedTuple):
    source: Source
    subject: Term
    predicate: Term
    value: Term
    polarity: Term | None = None
    stamp: Term | None = None
    stated: Row = ()

    @property
    def triple(self) -> Row:
        return self.subject, self.predicate, self.value

    @property
    def row(self) -> Row:
        """The tuple as its file has it."""
        parts = (self.polarity, *self.triple, self.stamp)
        return self.stated or tuple(part for part in parts if part)


@dataclass(frozen=True)
class Entry:
    """How the plain triples of the named files are about to enter a store."""

    polarity: Term
    time: int


def statements_of(dataset: Dataset, entry: Entry | None) -> str:
    selects = [f"{_select(('0', '0', '0'), source='0')} LIMIT 0"]
    for length, table in dataset.stated.items():
        if length == 3:
            selects += _triples(dataset, entry)
        else:
            selects += [
                f"{layout} FROM {table} WHERE source = {number}"
                for number, layout in _layouts(dataset, length)
            ]
    return f"({union_all(selects)})"


def with_nodes_decoded(space: Workspace, statements: str) -> str:
    """A table in which N-ary nodes, reifiers and timed graphs have become timed statements."""

    def having(predicate: Term) -> str:
        ids = f"(SELECT id FROM terms WHERE text = {constant(predicate)})"
        return f"(SELECT * FROM {statements} WHERE p IN {ids})"

    quoted, timing = (
        space.encode_table(_TRIPLE_TERMS, ["s", "p", "o"]),
        "node.polarity, node.stamp, NULL",
    )
    decoded = f"""
        WITH node AS (SELECT s AS id, a.o AS polarity, b.o AS stamp
            FROM {having(LOGIC.polarity)} a JOIN {having(LOGIC.ttime)} b USING (s))
        SELECT kept.* FROM {statements} kept ANTI JOIN node x ON x.id = kept.s
            ANTI JOIN node y ON y.id = kept.o ANTI JOIN node z ON z.id = kept.stamp
        UNION ALL SELECT v.source, link.s, link.p, v.o, {timing}, [v.s, v.p, v.o]
        FROM node JOIN {having(RDF.value)} v ON v.s = id JOIN {statements} link ON link.o = id
        UNION ALL SELECT v.source, a.o, b.o, v.o, {timing}, [v.s, v.p, v.o]
        FROM node JOIN {having(RDF.object)} v ON v.s = id
            JOIN {having(RDF.subject)} a ON a.s = id JOIN {having(RDF.predicate)} b ON b.s = id
        UNION ALL SELECT v.source, q.s, q.p, q.o, {timing}, [v.s, v.p, v.o]
        FROM node JOIN {having(RDF.reifies)} v ON v.s = id JOIN {quoted} q ON q.term = v.o
        UNION ALL SELECT q.source, q.s, q.p, q.o, {timing}, [q.s, q.p, q.o, q.stamp]
        FROM node JOIN {statements} q ON q.stamp = id"""
    return space.db.create("decoded", decoded)


def _triples(dataset: Dataset, entry: Entry | None) -> list[str]:
    table, triple = dataset.stated[3], ("c0", "c1", "c2")
    plain = f"{_select(triple)} FROM {table}"
    if not entry:
        return [plain]
    polarity, stamp = map(str, dataset.space.terms.ids([entry.polarity, timestamp(entry.time)]))
    named = id_list(each.number for each in dataset.sources if each.role is Role.NAMED)
    entered = _select(triple, polarity, stamp, stated=f"[{listed(triple)}]")
    return [
        f"{plain} WHERE source NOT IN {named}",
        f"{entered} FROM {table} WHERE source IN {named}",
    ]


def _layouts(dataset: Dataset, length: int) -> Iterator[tuple[int, str]]:
    """For each file, how to read its tuples of this length, judged by one of them."""
    names = columns(length)
    sample = f"""(SELECT source, bool_or(c0 IN {POLARITY_IDS}) AS has_polarity,
            {listed(f"first({name}) AS {name}" for name in names)}
        FROM {dataset.stated[length]} GROUP BY source)"""
    select = spelled(sample, names, keep=["source", "has_polarity"])
    for *row, number, has_polarity in dataset.space.db.rows(select):
        yield number, _layout(tuple(row), has_polarity)


def _layout(row: Row, has_polarity: bool) -> str:
    first, shifted = ("c0", "c1", "c2"), ("c1", "c2", "c3")
    whole = f"[{listed(columns(len(row)))}]"
    if len(row) == 5 and not has_polarity and _is_interval(row[3], row[4]):
        return _select(first, stamp="c3", until="c4", stated=whole)
    if len(row) == 5 and (has_polarity or (is_literal(row[4]) and not is_literal(row[0]))):
        return _select(shifted, "c0", "c4")
    if is_literal(row[0]) or (has_polarity and row[0] in LOGIC and len(row) > 5):
        return _select(shifted, stated=whole)
    return _select(first, stamp="c3") if len(row) == 4 else _select(first, stated=whole)


def _is_interval(begin: Term, end: Term) -> bool:
    if not is_literal(begin):
        return False
    return end == OPEN_END or (is_literal(end) and split_literal(begin)[1] == split_literal(end)[1])


def _select(
    triple: tuple[str, str, str],
    polarity: str = "NULL",
    stamp: str = "NULL",
    *,
    until: str = "NULL",
    stated: str = "NULL",
    source: str = "source",
) -> str:
    parts = zip((*triple, polarity, stamp, until), (*ID_COLUMNS, "until"), strict=True)
    ids = listed(f"{part}::BIGINT AS {name}" for part, name in parts)
    return f"SELECT {source} AS source, {ids}, {stated}::BIGINT[] AS stated"
