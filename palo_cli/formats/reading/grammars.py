"""Runs the `.lark` grammars, and turns their errors into messages with a position."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cache
from pathlib import Path

from lark import Lark, Token, Tree, UnexpectedInput, UnexpectedToken
from lark.lexer import PatternStr

from palo_cli.model.caches import cache_file
from palo_cli.model.errors import PaloError, Position
from palo_cli.model.prefixes import Prefixes
from palo_cli.model.term_syntax import TERM_PATTERN, parse_term
from palo_cli.model.terms import Term

Node = Tree[Token]

QUOTED_OR_COMMENT = r"""<[^\s<>"]*>|"(?:[^"\\\n]|\\.)*"|'(?:[^'\\\n]|\\.)*'|#[^\n]*"""
"""The stretches of a query in which a word is no keyword."""

_DESCRIPTIONS = {
    "TERM": "a term",
    "VARIABLE": "a variable",
    "COLUMN": "a variable",
    "DIRECTED_VARIABLE": "a variable",
    "NUMBER": "a whole number",
    "PREFIX_NAME": "a prefix such as ex:",
    "NAME": "a $name",
    "INFIX": "a comparison",
    "WORD": "a name",
    "PREFIXED_WORD": "a name",
    "QUOTED": "a quoted text",
    "AMOUNT": "a number",
    "MEASUREMENT": "a number",
    "DATE": "a date",
    "ALLEN": "an Allen operator",
    "_NL": "the end of the line",
    "_ARROW": "'->'",
    "$END": "the end",
}


@dataclass(frozen=True)
class Text:
    """Source text in one of the languages, or a part of it that begins at `first_line`."""

    name: str
    content: str
    first_line: int = 1

    def position(self, line: int, column: int | None = None) -> Position:
        text = self.content.split("\n")[line - 1]
        return Position(self.name, self.first_line + line - 1, column, text)

    def place(self, token: Token) -> Position:
        return self.position(token.line or 1, token.column)

    def term(self, token: Token, prefixes: Prefixes, *, first_column: bool = False) -> Term:
        try:
            return parse_term(str(token), prefixes, first_column=first_column)
        except PaloError as error:
            error.position = self.place(token)
            raise


def parse(grammar: Path, text: Text, shared: Path | None = None) -> Node:
    """Parse with a `.lark` file. It may use the terminal TERM, and what `shared` defines."""
    parser = _parser(grammar, shared)
    try:
        return parser.parse(text.content)
    except UnexpectedInput as error:
        raise _syntax_error(parser, text, error) from None


def tokens(node: Node) -> list[Token]:
    return [child for child in node.children if isinstance(child, Token)]


def subtrees(node: Node, *kinds: str) -> list[Node]:
    return [child for child in node.children if isinstance(child, Tree) and child.data in kinds]


@cache
def _parser(grammar: Path, shared: Path | None) -> Lark:
    pattern = TERM_PATTERN.replace("/", r"\/")
    rules = "".join(file.read_text("utf-8") for file in (grammar, shared) if file)
    rules += f"\nTERM: /{pattern}/\n"
    return Lark(rules, parser="lalr", cache=tables_file(grammar.stem), propagate_positions=True)


def tables_file(language: str) -> str | bool:
    """Where lark keeps a grammar's tables, or False."""
    return str(file) if (file := cache_file(f"{language}.lalr")) else False


def _syntax_error(parser: Lark, text: Text, error: UnexpectedInput) -> PaloError:
    position = text.position(max(error.line, 1), max(error.column, 1))
    if isinstance(error, UnexpectedToken):
        expected, kind = error.accepts or error.expected, error.token.type
        found = _DESCRIPTIONS[kind] if kind in ("_NL", "$END") else f"'{error.token}'"
        if kind == "$END":
            lines = text.content.rstrip().split("\n")
            position = text.position(len(lines), len(lines[-1]) + 1)
    else:
        expected = getattr(error, "allowed", set())
        found = f"'{text.content[error.pos_in_stream or 0 :].split()[0]}'"
    return PaloError(f"expected {_alternatives(parser, expected)}, found {found}", position)


def _alternatives(parser: Lark, terminals: Iterable[str]) -> str:
    def describe(name: str) -> str:
        if name in _DESCRIPTIONS:
            return _DESCRIPTIONS[name]
        pattern = parser.get_terminal(name).pattern
        return (
            f"'{pattern.value}'"
            if isinstance(pattern, PatternStr)
            else name.replace("_", " ").strip()
        )

    *others, last = sorted({describe(name) for name in terminals}) or ["the end"]
    return f"{', '.join(others)} or {last}" if others else last
