"""Reads a large tuple file inside DuckDB, so that no tuple passes through Python.

Lines are split at spaces, and each distinct piece is checked once: if every piece is a whole
term, the split was right. A file that fails this is left to `tuple_reader`, which reads it
again and either loads it or says what is wrong.
"""

from collections.abc import Sequence

from palo_cli.engine.database import read_delimited
from palo_cli.engine.sql import as_tuple, constant
from palo_cli.engine.workspace import TupleSet, Workspace
from palo_cli.formats.blank_nodes import free_label
from palo_cli.formats.limits import LONGEST_TUPLE, SHORTEST_TUPLE
from palo_cli.formats.sources import Source
from palo_cli.model.errors import PaloError
from palo_cli.model.prefixes import Prefixes
from palo_cli.model.term_syntax import CANONICAL_PATTERN, PREFIX_LINE, TERM_PATTERN, parse_term
from palo_cli.model.terms import XSD_STRING, Row, is_blank

# Below this size, Python reads a file faster than DuckDB plans the statements.
BULK_SIZE = 2**19

# The scan splits at U+0001, so no line that gets this far holds one, and it can stand in for
# the spaces inside strings.
_HIDDEN_SPACE = "\x01"
_TOKEN = rf"{TERM_PATTERN}|\?|#.*"
_WELL_FORMED = rf"[ \t]*(?:(?:{TERM_PATTERN}|\?)(?:[ \t]+|\.?$))*(?:\.[ \t]*)?(?:#.*)?"
_TIDIED = rf"""
    CASE WHEN regexp_full_match(line, {constant(_WELL_FORMED)}) THEN array_to_string([
        replace(replace(token, ' ', chr(1)), chr(9), '\t')
        FOR token IN regexp_extract_all(line, {constant(_TOKEN)}) IF NOT starts_with(token, '#')
    ] || ['.'], ' ') ELSE '! .' END"""
_LOOKS_TIDY = """ends_with(line, ' .') AND line[1] NOT IN ('#', '.') AND NOT contains(line, ' . ')
    AND NOT contains(split_part(line, '"', 2), ' ') AND NOT contains(line, chr(9))"""
_IS_TIDY = rf"""{_LOOKS_TIDY} AND regexp_full_match(line, '(?:(?:[^ "#]|"[^" \\]*")[^ "]* )+\.')"""


def read_in_bulk(space: Workspace, source: Source) -> TupleSet | None:
    """Tables of the file's tuples, or None if it needs the careful reader."""
    if source.path.stat().st_size < BULK_SIZE:
        return None
    header_lines, declared = _header(source)
    scan = read_delimited(source.path.absolute(), {"line": "VARCHAR"}, _HIDDEN_SPACE, header_lines)
    # The quick test suits files that programs wrote; the exact one costs a third more time.
    for is_tidy in (_LOOKS_TIDY, _IS_TIDY):
        lines = f"""(
            SELECT string_split(CASE WHEN {is_tidy} THEN line ELSE {_TIDIED} END, ' ') AS tokens
            FROM {scan} WHERE line IS NOT NULL)"""
        try:
            tables = _load(space, source, lines, {**source.given_prefixes, **declared})
        except PaloError:
            continue
        source.prefixes.update(declared)
        return tables
    return None


def _header(source: Source) -> tuple[int, dict[str, str]]:
    """The number of lines before the first tuple, and the prefixes that they declare."""
    count, declared = 0, {}
    with source.path.open(encoding="utf-8", newline="\n") as file:
        for line in map(str.strip, file):
            if line.startswith("@") and (prefix := PREFIX_LINE.fullmatch(line)):
                declared[prefix[1]] = prefix[2][1:-1]
            elif line and not line.startswith("#"):
                break
            count += 1
    return count, declared


def _load(space: Workspace, source: Source, lines: str, prefixes: Prefixes) -> TupleSet:
    db = space.db
    seen = db.create(
        "seen", f"SELECT DISTINCT unnest(tokens) AS token, len(tokens) - 1 AS size FROM {lines}"
    )
    lengths = [size for (size,) in db.rows(f"SELECT DISTINCT size FROM {seen} WHERE size > 0")]
    if not lengths or min(lengths) < SHORTEST_TUPLE or max(lengths) > LONGEST_TUPLE:
        raise PaloError("a tuple is too short or too long")
    distinct = "DISTINCT" if len(lengths) > 1 else ""
    tokens = f"(SELECT {distinct} token FROM {seen} WHERE token <> '.')"
    key = _join_key(space, tokens)
    ids = _token_ids(space, source, tokens, key, prefixes)
    db.drop(seen)
    with db.joins_as_written():
        tables = {
            length: db.create("bulk", _encoded(lines, ids, key, length)) for length in lengths
        }
    db.drop(ids)
    return tables


def _join_key(space: Workspace, tokens: str) -> str:
    """The function of a token to join on: its hash, which is faster, or else none.

    IRIs that differ in two digits, as LUBM's do, can have one hash.
    """
    is_exact = space.db.value(f"SELECT count(*) = count(DISTINCT hash(token)) FROM {tokens}")
    return "hash" if is_exact else ""


def _token_ids(space: Workspace, source: Source, tokens: str, key: str, prefixes: Prefixes) -> str:
    """A table of each token's `key`, its `id`, and its `first_id` for the first column."""
    db = space.db
    text = "replace(token, chr(1), ' ')"
    looks_short = " OR ".join(
        f"contains(token, '<{scheme}:')"
        for scheme in ("urn", "file", "mailto")
        if scheme in prefixes
    )
    checked = db.create(
        "tokens",
        f"""SELECT {key}(token) AS key, {text} AS text,
                regexp_full_match({text}, {constant(CANONICAL_PATTERN)})
                AND NOT ends_with(token, {constant("^^" + XSD_STRING)})
                AND NOT ({looks_short or "FALSE"})
                AND token NOT IN (SELECT text FROM terms WHERE starts_with(text, '_')) AS canonical
            FROM {tokens}""",
    )
    others = db.rows(f"SELECT key, text FROM {checked} WHERE NOT canonical")
    _rename_blank_nodes(space, source, [token for _, token in others], checked)
    types = {"key": "UBIGINT" if key else "VARCHAR", "text": "VARCHAR", "first": "VARCHAR"}
    rows = (_respelled(source, prefixes, *other) for other in others)
    respelled = db.create_from_rows("respelled", types, rows)
    texts = f"""(SELECT key, text FROM {checked} WHERE canonical
        UNION ALL SELECT key, text FROM {respelled})"""
    firsts = f"(SELECT key, first AS text FROM {respelled} WHERE first <> text)"
    space.terms.add(f"SELECT text FROM {texts} UNION ALL SELECT text FROM {firsts}")
    ids = db.create(
        "token_ids",
        f"""SELECT key, terms.id, coalesce(firsts.id, terms.id) AS first_id
            FROM {texts} JOIN terms USING (text)
            LEFT JOIN (SELECT key, id FROM {firsts} JOIN terms USING (text)) firsts
            USING (key)""",
    )
    db.drop(checked, respelled)
    return ids


def _rename_blank_nodes(space: Workspace, source: Source, odd: Sequence[str], tokens: str) -> None:
    if blanks := sorted(token for token in odd if token and is_blank(token)):
        earlier, own = (
            {text for (text,) in space.db.rows(f"SELECT text FROM {table} WHERE text ^@ '_'")}
            for table in ("terms", tokens)
        )
        taken = earlier | own
        source.renamed = {label: free_label(label, taken) for label in blanks if label in earlier}


def _respelled(source: Source, prefixes: Prefixes, key: object, token: str) -> Row:
    term = source.renamed.get(token) or parse_term(token, prefixes)
    first = parse_term(token, prefixes, first_column=True) if token.isalpha() else term
    return str(key), term, first


def _encoded(lines: str, ids: str, key: str, length: int) -> str:
    places = range(length)
    picked = as_tuple(f"t{index}.{'id' if index else 'first_id'}" for index in places)
    cells = as_tuple(f"{key}(tokens[{index + 1}])" for index in places)
    joins = " ".join(f"JOIN {ids} t{i} ON t{i}.key = cells.c{i}" for i in places)
    return f"""SELECT {picked}
        FROM (SELECT {cells} FROM {lines} WHERE len(tokens) = {length + 1}) cells {joins}"""
