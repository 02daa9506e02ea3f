"""Loads a dataset on Spark.

The executors read the files that can be cut into pieces. Other documents, such as an ontology
in Turtle, are read on the driver by the usual loader, which also follows the imports.
"""

from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack, closing, contextmanager
from dataclasses import replace
from pathlib import Path
from tempfile import TemporaryDirectory

from palo_cli.engine.database import Database
from palo_cli.engine.dictionary import Dictionary
from palo_cli.engine.sql import (
    Relation,
    as_tuple,
    columns,
    constant,
    id_list,
    listed,
    subquery,
    union_all,
)
from palo_cli.engine.workspace import Workspace, spelled
from palo_cli.formats.dataset import Dataset
from palo_cli.loading.loader import LoadOptions, open_dataset
from palo_cli.model.errors import PaloError, Warn
from palo_cli.spark.database import SparkDatabase
from palo_cli.spark.dictionary import SparkDictionary
from palo_cli.spark.distributed_files import DistributedFiles
from palo_cli.spark.session import start_session
from palo_cli.temporal.origins import explain_place


class SparkWorkspace(Workspace):
    db: SparkDatabase

    def __init__(self, db: SparkDatabase, like: Workspace):
        """`like` has read the ontologies, and so knows the prefixes, units and configuration."""
        self.db = db
        super().__init__(like.warn)
        self.prefixes, self.declared_prefixes = like.prefixes, like.declared_prefixes
        self.units, self.configuration = like.units, like.configuration

    def _open(self, memory_limit: str | None) -> tuple[Database, Dictionary]:
        return self.db, SparkDictionary(self.db)

    def evaluated(
        self, rows: Relation, select: Callable[[Relation], str], groups: Sequence[str] | None = None
    ) -> Relation:
        return self.db.evaluated(rows, select, groups)

    def recursive(self, first: str, step: Callable[[Relation], str]) -> Relation:
        """Each round takes a step from the rows that the last one found."""
        db = self.db
        reached = latest = db.create("reached", f"SELECT DISTINCT * FROM ({first})")
        while db.has_rows(latest):
            latest = db.create("latest", f"({step(latest)}) EXCEPT (SELECT * FROM {reached})")
            db.append(reached, f"SELECT * FROM {latest}")
        return reached


@contextmanager
def open_on_spark(
    names: Sequence[str], options: LoadOptions, warn: Warn, master: str, scratch: str | None
) -> Iterator[Dataset]:
    """`scratch` is a folder that the driver and all executors see under the same path."""
    with ExitStack() as stack:
        folder = Path(stack.enter_context(TemporaryDirectory(prefix="palo-", dir=scratch)))
        spark = stack.enter_context(start_session(master, folder, options.memory_limit))
        db = stack.enter_context(closing(SparkDatabase(spark, folder.absolute())))
        spread = DistributedFiles(db, options.input_format)
        local = stack.enter_context(
            open_dataset(names, replace(options, divert=spread.divert), warn)
        )
        space = SparkWorkspace(db, like=local.space)
        dataset = replace(local, space=space, stated=_encoded(space, local, spread))
        try:
            yield dataset
        except PaloError as error:
            explain_place(dataset, error)
            raise


def _encoded(
    space: SparkWorkspace, local: Dataset, spread: DistributedFiles
) -> dict[int, Relation]:
    db = space.db
    tables = [*spread.tables, *_sent_from_driver(db, local, spread)]
    texts = subquery(union_all(f"SELECT source, tuple FROM {table}" for table in tables))
    tokens = db.create("tokens", f"SELECT DISTINCT source, unnest(tuple) AS text FROM {texts}")
    labels = _labels_apart(db, tokens, [source.number for source in spread.sources])
    space.terms.add(f"SELECT text FROM {tokens} UNION ALL SELECT label FROM {labels}")
    lengths = db.spark.sql(f"SELECT DISTINCT size(tuple) FROM {texts}").collect()
    stated = {length: _with_ids(db, texts, labels, length) for (length,) in sorted(lengths)}
    db.drop(tokens, labels, *tables)
    return stated


def _with_ids(db: SparkDatabase, texts: Relation, labels: Relation, length: int) -> Relation:
    """A table of the tuples of one length. This SQL is in Spark's own dialect."""
    joins = []
    for at in range(length):
        text = f"tuple[{at}]"
        if db.count(labels):
            same = f"l{at}.text = {text} AND l{at}.source = r.source"
            joins.append(f"LEFT JOIN {labels} l{at} ON {same}")
            text = f"coalesce(l{at}.label, {text})"
        joins.append(f"JOIN terms t{at} ON t{at}.text = {text}")
    ids = as_tuple(f"t{at}.id" for at in range(length))
    select = f"SELECT {ids}, r.source FROM {texts} r {' '.join(joins)} WHERE size(tuple) = {length}"
    return db.keep("stated", db.spark.sql(select))


def _sent_from_driver(db: SparkDatabase, local: Dataset, spread: DistributedFiles) -> Iterator[str]:
    own = local.stated_by(source for source in local.sources if source not in spread.sources)
    selects = [
        f"""SELECT source::INTEGER AS source, [{listed(columns(length))}] AS tuple
            FROM ({spelled(table, columns(length), keep=["source"])})"""
        for length, table in own.items()
    ]
    db.declare("sent", "source INT, tuple ARRAY<STRING>")
    if selects:
        with db.new_file("sent") as path:
            local.space.db.execute(f"COPY ({union_all(selects)}) TO {constant(str(path))}")
    yield "sent"


def _labels_apart(db: SparkDatabase, tokens: Relation, spread: Sequence[int]) -> Relation:
    """A table of a new `label` for each blank node whose `text` an earlier `source` has too.

    The driver's files come first, as their nodes are apart already.
    """
    blanks = f"(FROM {tokens} WHERE starts_with(text, '_'))"
    order = f"source IN {id_list(spread)}, source"
    ranked = f"SELECT *, rank() OVER (PARTITION BY text ORDER BY {order}) AS nth FROM {blanks}"
    joint = "_"
    while True:
        label = f"text || '{joint}' || nth AS label"
        labels = db.create("labels", f"SELECT source, text, {label} FROM ({ranked}) WHERE nth > 1")
        taken = Relation(f"{labels} l SEMI JOIN {blanks} b ON b.text = l.label")
        if not db.count(labels) or not db.has_rows(taken):
            return labels
        joint += "_"
