"""Turns files into quintuples for a store.

The files are read into a workspace of their own before the store is locked, so that a slow
or faulty input holds nobody up, and a pipe can lead from a store back into it.
"""

import hashlib

from palo_cli.engine.sql import Relation, StoredTable, as_tuple, columns, constant, listed, subquery
from palo_cli.engine.workspace import TupleSet, Workspace, union
from palo_cli.formats.dataset import Dataset
from palo_cli.formats.sources import Source
from palo_cli.model.errors import TupleError
from palo_cli.model.prefixes import Prefixes
from palo_cli.model.vocabulary import LOGIC
from palo_cli.store.writing import Store
from palo_cli.temporal.decoding import decode
from palo_cli.temporal.quintuples import events, stamped
from palo_cli.temporal.schema import stamp_triples

_STORED_LABEL = "_:s[0-9a-f]{16}_.*"


class Batch:
    """What some sources of a dataset state: plain triples, and quintuples with their own time."""

    def __init__(self, dataset: Dataset, sources: list[Source]):
        self.dataset, self.space, self.sources = dataset, dataset.space, sources
        decoded = decode(self.space, dataset.stated_by(sources))
        tuples = union(decoded.quintuples(), decoded.others)
        for length in tuples.keys() - {3, 5}:
            for row in self.space.decode({length: subquery(f"FROM {tuples[length]} LIMIT 1")}):
                message = f"expected a triple or a timed statement, found {length} terms"
                raise TupleError(message, row)
        if 5 in tuples:
            events(self.space, tuples[5])  # a faulty polarity or time has a line only here
        self.tuples: TupleSet = {length: tuples[length] for length in tuples.keys() & {3, 5}}

    @property
    def prefixes(self) -> Prefixes:
        return {name: iri for each in self.sources[::-1] for name, iri in each.prefixes.items()}

    def moved_to(self, target: Workspace) -> TupleSet:
        """The tuples in another workspace, with the labels that blank nodes have in a store."""
        labels = self._stored_labels()
        return {
            length: transfer(self.space, table, length, target, labels)
            for length, table in self.tuples.items()
        }

    def _stored_labels(self) -> Relation:
        """A label gets the checksum of its file, so that two files never share a node."""
        db = self.space.db
        blanks = db.create(
            "blanks",
            f"FROM terms WHERE text ^@ '_:' AND NOT regexp_full_match(text, '{_STORED_LABEL}')",
        )
        labels = db.create("labels", f"FROM {blanks} LIMIT 0")
        for source in self.sources if db.has_rows(blanks) else ():
            with source.path.open("rb") as file:
                checksum = hashlib.file_digest(file, "sha256").hexdigest()[:16]
            used = " UNION ".join(
                f"SELECT unnest([{listed(columns(length))}]) FROM {table}"
                for length, table in self.dataset.stated_by([source]).items()
            )
            relabelled = f"SELECT id, '_:s{checksum}_' || text[3:] FROM {blanks}"
            db.append(labels, f"{relabelled} WHERE id IN ({used})")
        return labels


def timed(store: Store, tuples: TupleSet, time: int) -> Relation:
    """Quintuples of a batch's tuples. Plain triples get `time`, or 0 if they are schema."""
    space, parts = store.space, [tuples.get(5, _nothing(5))]
    if 3 in tuples:
        # An axiom that was invalidated would not hold again if it were only entered at 0.
        false = space.terms.id(LOGIC.false)
        same = space.terms.same(columns(3, "a"), columns(4, "b")[1:])
        again = subquery(
            f"FROM {tuples[3]} a SEMI JOIN {store.statements} b ON b.c0 = {false} AND {same}"
        )
        parts += [stamp_triples(space, tuples[3], time), stamped(space, again, time)]
    return union(*({5: part} for part in parts))[5]


def triples_of(tuples: TupleSet) -> Relation:
    """A batch's triples, and the triples within its quintuples."""
    within = subquery(f"SELECT {as_tuple(columns(4)[1:])} FROM {tuples.get(5, _nothing(5))}")
    return union(tuples, {3: within})[3]


def _nothing(length: int) -> Relation:
    return subquery(f"SELECT {as_tuple(['0::BIGINT'] * length)} LIMIT 0")


def transfer(
    space: Workspace,
    table: Relation,
    length: int,
    target: Workspace,
    respelled: Relation | None = None,
) -> Relation:
    """Copy tuples to another workspace. `respelled` gives some ids another text."""
    names = columns(length)
    rows = space.db.create("moving", f"SELECT {listed(names)} FROM {table}")
    texts = f"FROM terms WHERE id IN (SELECT unnest([{listed(names)}]) FROM {rows})"
    if respelled:
        texts = f"""SELECT id, coalesce(new.text, old.text) AS text
            FROM ({texts}) old LEFT JOIN {respelled} new USING (id)"""
    moved_rows, moved_terms = (_move(space, each, target) for each in (f"FROM {rows}", texts))
    ids = target.encode_table(moved_terms, ["text"])
    joins = " ".join(f"JOIN {ids} t_{name} ON t_{name}.id = {name}" for name in names)
    selected = as_tuple(f"t_{name}.text" for name in names)
    arrived = target.db.create("arrived", f"SELECT {selected} FROM {moved_rows} {joins}")
    space.db.drop(rows)
    target.db.drop(moved_rows, moved_terms, ids)
    return arrived


def _move(space: Workspace, select: str, target: Workspace) -> StoredTable:
    path = target.db.scratch_file(".parquet")
    space.db.execute(f"COPY ({select}) TO {constant(str(path))} (FORMAT parquet)")
    table = target.db.create("moved", f"FROM read_parquet({constant(str(path))})")
    path.unlink()
    return table
