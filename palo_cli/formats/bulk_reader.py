"""Reads a large tuple file inside DuckDB, so that no tuple passes through Python.

Each distinct token is checked once. Whatever looks odd is left to `tuple_reader`, which
reads the file again and either loads it or says what is wrong.
"""

from palo_cli.engine.database import read_delimited
from palo_cli.engine.sql import as_tuple, constant
from palo_cli.engine.workspace import TupleSet, Workspace
from palo_cli.formats.blank_nodes import free_label
from palo_cli.formats.sources import Source
from palo_cli.formats.tuple_reader import LONGEST_TUPLE, SHORTEST_TUPLE
from palo_cli.model.errors import PaloError
from palo_cli.model.term_syntax import CANONICAL_PATTERN, TERM_PATTERN, parse_term
from palo_cli.model.terms import XSD_STRING, Row, is_blank

# Below this size, Python reads a file faster than DuckDB plans the statements.
BULK_SIZE = 2**19

_TERMS_THEN_END = rf"[ \t]*(?:(?:{TERM_PATTERN}|\?)(?:[ \t]+|\.?$))*(?:\.[ \t]*)?(?:#.*)?"
_TOKEN = rf"{TERM_PATTERN}|\?|#.*"

# Splitting at spaces is three times faster than the pattern, and right for most lines.
_TOKENS = rf"""
    CASE WHEN ends_with(line, ' .') AND len(quoted) <= 5 AND line[1] NOT IN (' ', '#')
        AND NOT (contains(concat(quoted[2], quoted[4]), ' ') OR contains(line, '\')
                 OR contains(line, chr(9)) OR contains(line, '  ') OR contains(line, ' #'))
    THEN string_split(line, ' ')
    WHEN regexp_full_match(line, {constant(_TERMS_THEN_END)})
    THEN list_filter(regexp_extract_all(line, {constant(_TOKEN)}), lambda t: t[1] <> '#') || ['.']
    ELSE ['!', '.'] END"""


def read_in_bulk(space: Workspace, source: Source) -> TupleSet | None:
    """Tables of the file's tuples, or None if it needs the careful reader."""
    if source.path.stat().st_size < BULK_SIZE:
        return None
    lines = read_delimited(source.path.absolute(), {"line": "VARCHAR"}, delimiter="\x01")
    split = f"""(SELECT {_TOKENS} AS tokens FROM (
        SELECT line, string_split(line, '"') AS quoted FROM {lines} WHERE line IS NOT NULL))"""
    try:
        seen = space.db.create(
            "seen", f"SELECT DISTINCT unnest(tokens) AS token, len(tokens) - 1 AS size FROM {split}"
        )
        lengths = [n for (n,) in space.db.rows(f"SELECT DISTINCT size FROM {seen} WHERE size > 0")]
        if not lengths or min(lengths) < SHORTEST_TUPLE or max(lengths) > LONGEST_TUPLE:
            return None
        ids = _token_ids(space, source, f"(SELECT DISTINCT token FROM {seen} WHERE token <> '.')")
    except PaloError:
        return None
    with space.db.joins_as_written():
        tables = {n: space.db.create("bulk", _encoded(split, ids, n)) for n in lengths}
    space.db.drop(seen, ids)
    for length, table in tables.items():
        ids_known = " AND ".join(f"c{index} IS NOT NULL" for index in range(length))
        if space.db.count(f"{table} WHERE NOT ({ids_known})"):
            return None
    return tables


def _token_ids(space: Workspace, source: Source, tokens: str) -> str:
    """A table of each token's id, in the first column and in any other."""
    db = space.db
    canonical = f"""regexp_full_match(token, {constant(CANONICAL_PATTERN)})
        AND NOT ends_with(token, {constant("^^" + XSD_STRING)})
        AND token NOT IN (SELECT text FROM terms WHERE starts_with(text, '_'))"""
    sorted_out = db.create("tokens", f"SELECT token, {canonical} AS canonical FROM {tokens}")
    others = [token for (token,) in db.rows(f"SELECT token FROM {sorted_out} WHERE NOT canonical")]
    types = {"token": "VARCHAR", "first": "VARCHAR", "text": "VARCHAR"}
    respelled = db.create_from_rows("respelled", types, _respell(space, source, others, sorted_out))
    texts = f"""(SELECT token, token AS text FROM {sorted_out} WHERE canonical
        UNION ALL SELECT replace(token, chr(1), chr(9)), text FROM {respelled})"""
    space.terms.add(f"SELECT text FROM {texts} UNION ALL SELECT first FROM {respelled}")
    ids = db.create(
        "token_ids",
        f"""SELECT token, terms.id, coalesce(firsts.id, terms.id) AS first_id
            FROM {texts} JOIN terms USING (text) LEFT JOIN (
                SELECT token, id FROM {respelled} r JOIN terms ON terms.text = r.first
                WHERE r.first <> r.text
            ) firsts USING (token)""",
    )
    db.drop(sorted_out, respelled)
    return ids


def _respell(space: Workspace, source: Source, tokens: list[str], in_file: str) -> list[Row]:
    if blanks := sorted(filter(is_blank, tokens)):
        earlier = {text for (text,) in space.db.rows("SELECT text FROM terms WHERE text ^@ '_'")}
        own = {text for (text,) in space.db.rows(f"SELECT token FROM {in_file} WHERE token ^@ '_'")}
        taken = earlier | own
        source.renamed = {label: free_label(label, taken) for label in blanks if label in earlier}
    rows: list[Row] = []
    for token in tokens:
        term = source.renamed.get(token) or parse_term(token, source.given_prefixes)
        first = (
            parse_term(token, source.given_prefixes, first_column=True) if token.isalpha() else term
        )
        # A string may hold a raw tab, which the scratch file cannot; no line here holds U+0001.
        rows.append((token.replace("\t", "\x01"), first, term))
    return rows


def _encoded(split: str, ids: str, length: int) -> str:
    places = range(length)
    picked = as_tuple(f"t{index}.{'id' if index else 'first_id'}" for index in places)
    cells = as_tuple(f"tokens[{index + 1}]" for index in places)
    joins = " ".join(f"LEFT JOIN {ids} t{i} ON t{i}.token = cells.c{i}" for i in places)
    return f"""SELECT {picked}
        FROM (SELECT {cells} FROM {split} WHERE len(tokens) = {length + 1}) cells {joins}"""
