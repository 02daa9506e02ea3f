"""Reads and writes tuples as Parquet: a column of N-Triples text for each place in a tuple."""

import json
import re
import shutil
from collections.abc import Iterator
from contextlib import closing
from typing import BinaryIO

import duckdb

from palo_cli.engine.sql import Relation, all_of, columns, constant, listed, subquery, union_all
from palo_cli.engine.workspace import TupleSet, Workspace, spelled
from palo_cli.formats.reading.blank_nodes import (
    blank_nodes_in,
    free_label,
    labels_in_use,
    renamed_row,
)
from palo_cli.formats.reading.detection import parts_of
from palo_cli.formats.sources import Source
from palo_cli.formats.tuples.reader import parse_tuple
from palo_cli.model.errors import PaloError
from palo_cli.model.limits import LONGEST_TUPLE, SHORTEST_TUPLE
from palo_cli.model.term_syntax import CANONICAL_PATTERN, parse_term
from palo_cli.model.terms import XSD_STRING, Row, Term

PREFIXES_KEY = "palo.prefixes"


def write_parquet(space: Workspace, tuples: TupleSet, file: BinaryIO) -> None:
    width = max(tuples, default=SHORTEST_TUPLE)
    selects = [f"SELECT {listed(f'NULL::VARCHAR AS {name}' for name in columns(width))} LIMIT 0"]
    for length, table in tuples.items():
        distinct = subquery(f"SELECT DISTINCT {listed(columns(length))} FROM {table}")
        padding = ", NULL" * (width - length)
        selects.append(f"SELECT *{padding} FROM ({spelled(distinct, columns(length))})")
    # The prefixes are the user's text, and COPY takes no parameter here, so they go as hex.
    prefixes = json.dumps(space.declared_prefixes, sort_keys=True).encode().hex()
    metadata = f"KV_METADATA {{'{PREFIXES_KEY}': unhex('{prefixes}')}}"
    path = space.db.scratch_file()
    space.db.execute(
        f"""COPY (FROM ({union_all(selects)}) ORDER BY ALL) TO {constant(str(path))}
        (FORMAT parquet, COMPRESSION zstd, {metadata})"""
    )
    with path.open("rb") as written:
        shutil.copyfileobj(written, file)
    path.unlink()


def read_tables(space: Workspace, source: Source) -> TupleSet:
    try:
        return _read_tables(space, source)
    except (PaloError, duckdb.Error) as error:
        reason = str(error).splitlines()[0]
        hint = error.help if isinstance(error, PaloError) else None
        message = reason if reason.startswith("expected") else f"expected Parquet: {reason}"
        raise source.error(message, None, hint) from None


def read_rows(source: Source, _with_lines: bool) -> Iterator[tuple[int, Row]]:
    with closing(Workspace(source.warn)) as space:
        yield from ((0, row) for row in space.decode(read_tables(space, source)))


def _read_tables(space: Workspace, source: Source) -> TupleSet:
    db = space.db
    parts = parts_of(source.path) or [source.path]
    paths = [re.sub(r"[*?\[]", r"[\g<0>]", str(part.absolute())) for part in parts]
    scan = "read_parquet(?, hive_partitioning = false, union_by_name = true)"
    types = [kind for _, kind, *_ in db.rows(f"DESCRIBE FROM {scan}", [paths])]
    if set(types) != {"VARCHAR"} or not SHORTEST_TUPLE <= len(types) <= LONGEST_TUPLE:
        expected = f"{SHORTEST_TUPLE} to {LONGEST_TUPLE} columns of strings"
        raise PaloError(f"expected {expected}, found {listed(types).lower()}")
    _read_prefixes(space, source, paths[0])
    names = columns(len(types))
    texts = db.create("texts", f"FROM {scan} AS given({listed(names)})", [paths])
    ids = _term_ids(
        space, source, subquery(f"SELECT DISTINCT unnest([{listed(names)}]) AS token FROM {texts}")
    )
    tables = {}
    for length in range(SHORTEST_TUPLE, len(names) + 1):
        shape = all_of(f"c{at} IS {'NOT ' * (at < length)}NULL" for at in range(len(names)))
        if db.has_rows(rows := subquery(f"FROM {texts} WHERE {shape}")):
            picked = listed(f"t{at}.id AS c{at}" for at in range(length))
            joins = " ".join(f"JOIN {ids} t{at} ON t{at}.token = r.c{at}" for at in range(length))
            tables[length] = db.create("parquet", f"SELECT {picked} FROM {rows} r {joins}")
    if gaps := db.count(texts) - sum(map(db.count, tables.values())):
        raise PaloError(f"expected nulls only after the terms of a tuple, but {gaps:,} rows differ")
    db.drop(texts, ids)
    return tables


def _read_prefixes(space: Workspace, source: Source, path: str) -> None:
    select = f"SELECT value FROM parquet_kv_metadata(?) WHERE key = '{PREFIXES_KEY}'"
    try:
        for name, namespace in json.loads(space.db.value(select, [path]) or "{}").items():
            source.declare(name, namespace)
    except (ValueError, AttributeError, TypeError):
        raise PaloError(f"expected a JSON object of prefixes as {PREFIXES_KEY}") from None


def _term_ids(space: Workspace, source: Source, tokens: Relation) -> str:
    """A table of the `id` of each `token`. Only unusual tokens pass through Python."""
    db = space.db
    is_plain = f"""regexp_full_match(token, {constant(CANONICAL_PATTERN)})
        AND NOT ends_with(token, {constant("^^" + XSD_STRING)}) AND NOT token ^@ '_'"""
    checked = db.create(
        "tokens",
        f"""SELECT row_number() OVER () AS number, token, {is_plain} AS is_plain
            FROM {tokens} WHERE token IS NOT NULL""",
    )
    others = db.rows(f"SELECT number, token FROM {checked} WHERE NOT is_plain ORDER BY token")
    terms = [_term(token, source) for _, token in others]
    own, taken = blank_nodes_in(terms), labels_in_use(space)
    clashing, taken = sorted(own & taken), own | taken
    source.renamed = {label: free_label(label, taken) for label in clashing}
    numbers = (str(number) for number, _ in others)
    rows = zip(numbers, renamed_row(tuple(terms), source.renamed), strict=True)
    respelled = db.create_from_rows("respelled", {"number": "BIGINT", "text": "VARCHAR"}, rows)
    texts = f"""(SELECT token, coalesce(text, token) AS text
        FROM {checked} LEFT JOIN {respelled} USING (number))"""
    space.terms.add(f"SELECT text FROM {texts}")
    ids = db.create("token_ids", f"SELECT token, id FROM {texts} JOIN terms USING (text)")
    db.drop(checked, respelled)
    return ids


def _term(token: str, source: Source) -> Term:
    row = parse_tuple(token, lambda part, _first: parse_term(part, source.given_prefixes), 1)
    if len(row) != 1 or "\n" in token:
        raise PaloError(f"expected one term in each cell, found '{token[:80]}'")
    return row[0]
