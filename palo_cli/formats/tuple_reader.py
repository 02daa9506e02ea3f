"""Reads tuple files, in HFC's spelling and the PAL paper's. N-Triples is a subset."""

import re
from collections.abc import Iterator
from functools import lru_cache

from palo_cli.formats.sources import Source
from palo_cli.model.errors import PaloError, Position
from palo_cli.model.term_syntax import PREFIX_LINE, TERM_PATTERN, parse_term
from palo_cli.model.terms import Row, Term

SHORTEST_TUPLE = 3
LONGEST_TUPLE = 64
TOKEN_PATTERN = rf"{TERM_PATTERN}|#.*|[.?]|[^ \t]+"

_TOKEN = re.compile(TOKEN_PATTERN)


def read_tuples(source: Source, _with_lines: bool) -> Iterator[tuple[int, Row]]:
    prefixes = dict(source.given_prefixes)

    @lru_cache(maxsize=2**16)
    def term(token: str, first_column: bool) -> Term:
        return parse_term(token, prefixes, first_column=first_column)

    with source.path.open(encoding="utf-8", newline="\n") as file:
        for number, line in enumerate(file, start=1):
            line = line.rstrip("\n")
            if line.lstrip().startswith("@") and (declared := PREFIX_LINE.fullmatch(line)):
                prefixes[declared[1]] = source.prefixes[declared[1]] = declared[2][1:-1]
                term.cache_clear()
                continue
            tokens = _tokens(line)
            row: list[Term] = []
            try:
                for token in tokens:
                    _check_separation(token, line)
                    row.append(term(token[0], not row))
                _check_length(row)
            except PaloError as fault:
                column = tokens[len(row)].start() if len(row) < len(tokens) else tokens[-1].end()
                fault.position = Position(source.name, number, column + 1, line)
                raise
            if row:
                yield number, tuple(row)


def _tokens(line: str) -> list[re.Match[str]]:
    tokens = list(_TOKEN.finditer(line))
    if tokens and tokens[-1][0].startswith("#"):
        tokens.pop()
    if len(tokens) > 1 and tokens[-1][0] == ".":
        tokens.pop()
    return tokens


def _check_separation(token: re.Match[str], line: str) -> None:
    """Refuse what would otherwise be read as more terms than the user meant."""
    if token[0] == ".":
        raise PaloError("expected a term, found a dot", help="write one tuple on each line")
    before = line[token.start() - 1] if token.start() else " "
    if before not in " \t" and token[0][0] != "<" and not (before == ">" and token[0][0] in '"_'):
        raise PaloError(f"expected a space or the end of the tuple, found {token[0]}")


def _check_length(row: list[Term]) -> None:
    if row and not SHORTEST_TUPLE <= len(row) <= LONGEST_TUPLE:
        expected = f"{SHORTEST_TUPLE} to {LONGEST_TUPLE} terms"
        raise PaloError(f"expected a tuple of {expected}, found {len(row)}")
