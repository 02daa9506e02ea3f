"""Reads a large tuple file without parsing each tuple.

`tokenizer` turns the lines into numbers of tokens, and each distinct token is checked once: if
every one is a whole term, the split was right. A file that fails this is left to `tuple_reader`,
which reads it again and either loads it or says what is wrong.
"""

import os
import subprocess
import sys
from collections.abc import Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from importlib import import_module
from math import ceil
from pathlib import Path
from typing import Any

from palo_cli.engine.database import OutOfMemory, read_delimited
from palo_cli.engine.sql import Relation, as_tuple, constant
from palo_cli.engine.workspace import TupleSet, Workspace
from palo_cli.formats.reading.blank_nodes import free_label
from palo_cli.formats.sources import Source
from palo_cli.formats.tuples import tokenizer
from palo_cli.formats.tuples.reader import read_header
from palo_cli.model.errors import PaloError
from palo_cli.model.limits import LONGEST_TUPLE, SHORTEST_TUPLE
from palo_cli.model.prefixes import Prefixes
from palo_cli.model.term_syntax import CANONICAL_PATTERN, parse_term
from palo_cli.model.terms import XSD_STRING, Term, is_blank

# Below this size, Python reads a file faster than DuckDB plans the statements.
BULK_SIZE = 2**19
# A shorter stretch is not worth a process, and a longer one's tokens would take much memory.
SHORTEST_STRETCH = 2**23
_LONGEST_STRETCH = 2**27


def read_in_bulk(space: Workspace, source: Source) -> TupleSet | None:
    """Tables of the file's tuples, or None if it needs the careful reader."""
    if source.path.stat().st_size < BULK_SIZE:
        return None
    with source.path.open("rb") as file:
        start, declared = read_header(file)
    try:
        stems = _split(space, source.path, start)
        # Whatever can fail comes before the dictionary changes.
        lengths = {int(length) for stem in stems for length, _ in _tuples(stem)}
        if lengths and min(lengths) >= SHORTEST_TUPLE and max(lengths) <= LONGEST_TUPLE:
            ids = _token_ids(space, source, stems, {**source.given_prefixes, **declared})
            source.prefixes.update(declared)
            return _encoded(space, stems, ids, lengths)
    except OutOfMemory:
        # The careful reader would need more.
        raise
    except (tokenizer.Irregular, PaloError):
        pass
    return None


def _split(space: Workspace, path: Path, start: int) -> list[Path]:
    """Split the file in stretches, on all cores. Gives the stem of each stretch's files."""
    end, cores = path.stat().st_size, space.db.threads
    rounds = ceil(end / (cores * _LONGEST_STRETCH))
    step = max(SHORTEST_STRETCH, ceil(end / (cores * rounds)))
    jobs = [(path, at, at + step, space.db.scratch_file()) for at in range(start, end, step)]
    if len(jobs) == 1:
        tokenizer.split(*jobs[0])
    else:
        pool = ThreadPoolExecutor(cores)
        try:
            done = pool.map(_split_in_a_process, jobs)
            import_module("numpy")  # while there is nothing else to do
            list(done)
        finally:
            pool.shutdown(cancel_futures=True)
    return [stem for *_, stem in jobs]


def _split_in_a_process(job: Sequence[object]) -> None:
    # Unlike multiprocessing, this neither forks DuckDB's threads nor imports a caller's script.
    command = [sys.executable, "-S", "-P", "-m", tokenizer.__name__, *map(str, job)]
    environment = os.environ | {"PYTHONPATH": str(Path(__file__).parents[3])}
    code = subprocess.run(command, env=environment, stderr=subprocess.DEVNULL).returncode
    if code == tokenizer.OUT_OF_MEMORY:
        raise MemoryError
    if code:
        raise tokenizer.Irregular


def _tuples(stem: Path) -> Iterator[tuple[int, Iterator[Any]]]:
    """For each length of tuple in a stretch, its columns as arrays of token numbers."""
    import numpy as np

    numbers = np.fromfile(stem.with_suffix(".numbers"), np.intc)
    ends = np.flatnonzero(numbers == tokenizer.END_OF_TUPLE)
    lengths = np.diff(ends, prepend=-1) - 1
    for length in np.flatnonzero(np.bincount(lengths)).tolist():
        starts = ends[lengths == length] - length
        yield length, map(numbers.take, map(starts.__add__, range(length)))


def _token_ids(
    space: Workspace, source: Source, stems: Sequence[Path], prefixes: Prefixes
) -> Relation:
    """A table of each token's `stretch` and `number`, its `id`, and its `first_id` in column 0."""
    db = space.db
    looks_short = " OR ".join(
        f"contains(text, '<{scheme}:')"
        for scheme in ("urn", "file", "mailto")
        if scheme in prefixes
    )
    scans = (read_delimited(stem.with_suffix(".tokens"), {"text": "VARCHAR"}) for stem in stems)
    tokens = db.create("tokens", "SELECT 0 AS stretch, 0::BIGINT AS number, '' AS text LIMIT 0")
    for stretch, scan in enumerate(scans):
        db.append(tokens, f"SELECT {stretch}, row_number() OVER (), text FROM {scan}")
    odd = f"""SELECT DISTINCT text FROM {tokens}
        WHERE NOT regexp_full_match(text, {constant(CANONICAL_PATTERN)})
            OR ends_with(text, {constant("^^" + XSD_STRING)}) OR {looks_short or "FALSE"}
            OR text IN (SELECT text FROM terms WHERE starts_with(text, '_'))"""
    others = [text for (text,) in db.rows(odd)]
    _rename_blank_nodes(space, source, others, tokens)
    types = dict.fromkeys(("text", "term", "first"), "VARCHAR")
    rows = (_respelled(source, prefixes, token) for token in others)
    respelled = db.create_from_rows("respelled", types, rows)
    terms = f"""(SELECT stretch, number, coalesce(term, text) AS text, nullif(first, term) AS first
        FROM {tokens} LEFT JOIN {respelled} USING (text))"""
    firsts = f"SELECT first FROM {respelled} WHERE first <> term"
    space.terms.add(f"SELECT text FROM {terms} UNION ALL {firsts}")
    ids = db.create(
        "token_ids",
        f"""SELECT stretch, number, terms.id, coalesce(firsts.id, terms.id) AS first_id
            FROM {terms} JOIN terms USING (text)
            LEFT JOIN (FROM terms WHERE text IN ({firsts})) firsts ON firsts.text = first""",
    )
    db.drop(tokens, respelled)
    return ids


def _rename_blank_nodes(space: Workspace, source: Source, odd: Sequence[str], tokens: str) -> None:
    if blanks := sorted(token for token in odd if token and is_blank(Term(token))):
        earlier, own = (
            {text for (text,) in space.db.rows(f"SELECT text FROM {table} WHERE text ^@ '_'")}
            for table in ("terms", tokens)
        )
        taken = earlier | own
        source.renamed = {
            Term(label): free_label(Term(label), taken) for label in blanks if label in earlier
        }


def _respelled(source: Source, prefixes: Prefixes, token: str) -> tuple[str, Term, Term]:
    term = source.renamed.get(Term(token)) or parse_term(token, prefixes)
    is_word = token.isalpha() or len(token) == 1
    first = parse_term(token, prefixes, first_column=True) if is_word else term
    return token, term, first


def _encoded(space: Workspace, stems: Sequence[Path], ids: Relation, lengths: set[int]) -> TupleSet:
    import numpy as np

    db = space.db
    empty = {n: f"SELECT {as_tuple(['0::BIGINT'] * n)} LIMIT 0" for n in sorted(lengths)}
    tables = {length: db.create("bulk", select) for length, select in empty.items()}
    for stretch, stem in enumerate(stems):
        numbers, *found = db.arrays(
            f"SELECT * EXCLUDE stretch FROM {ids} WHERE stretch = {stretch}"
        )
        later, first = lookups = np.zeros((2, len(numbers) + 1), np.int64)
        lookups[:, numbers] = found
        for length, places in _tuples(stem):
            arrays = [(later if at else first)[place] for at, place in enumerate(places)]
            db.append_arrays(tables[length], arrays)
        for suffix in (".numbers", ".tokens"):
            stem.with_suffix(suffix).unlink()
    db.drop(ids)
    return tables
