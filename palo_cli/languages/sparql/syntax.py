"""Cuts SPARQL into tokens and parses them. A syntax error says what was expected."""

import re
from collections.abc import Collection, Iterator
from functools import cache
from pathlib import Path

from lark import Lark, Token, UnexpectedToken

from palo_cli.formats.reading.grammars import Node, Text, tables_file
from palo_cli.languages.sparql.algebra import AGGREGATE_NAMES, BUILT_INS
from palo_cli.model.errors import PaloError, Position, did_you_mean

# These classes name what they leave out, since Python compiles those much faster.
_NEVER = r"\xd7\xf7\u037e\u2000-\u200b\u200e-\u203e\u2041-\u206f\u3000\ufffe\uffff"
_JOINERS = r"\xb7\u0300-\u036f\u203f\u2040"
_ASCII = r"\x00-\x2c/:-@\[-^`{-\xb6\xb8-\xbf"
_PART = rf"[^{_ASCII}{_NEVER}]"
_START = rf"(?![.\-{_JOINERS}])"
_ESCAPE = r"%[0-9A-Fa-f]{2}|\\[-_~.!$&'()*+,;=/?#@%]"
_LOCAL = rf"{_START}(?:{_PART}|:|{_ESCAPE})+(?<![^\\]\.)"
_NUMBER = r"(?:[0-9]+\.?[0-9]*|\.[0-9]+)[eE][+-]?[0-9]+|[0-9]*\.[0-9]+|[0-9]+"
_STRING = "|".join(
    rf"{q * 3}(?:{q}{{0,2}}(?:[^{q}\\]|\\.))*+{q * 3}|{q}(?:[^{q}\\\n\r]|\\.)*+{q}" for q in "'\""
)
_TOKEN = re.compile(
    rf"""(?P<SPACE>[ \t\r\n]+|\#[^\n]*)
    |(?P<IRI><(?:[^\x00-\x20<>"{{}}|^`\\]|\\[uU])*>)
    |(?P<VARIABLE>[?$]{_START}(?:(?![.-]){_PART})+)
    |(?P<STRING>{_STRING})
    |(?P<LANGUAGE>@[A-Za-z]+(?:-[A-Za-z0-9]+)*(?:--(?:ltr|rtl))?)
    |(?P<BLANK>_:{_START}{_PART}+(?<!\.))
    |(?P<PREFIXED>(?:(?![0-9_]){_START}{_PART}+(?<!\.))?:(?:{_LOCAL})?)
    |(?P<NUMBER>{_NUMBER})|(?P<SIGNED>[+-](?:{_NUMBER}))
    |(?P<WORD>[A-Za-z]\w*|<<\(|\)>>|<<|>>|\{{\||\|\}}|\^\^|\|\||&&|[!<>]=|.)""",
    re.VERBOSE | re.DOTALL,
)
_DESCRIPTIONS = {
    **dict.fromkeys(("IRI", "PREFIXED", "A"), "an IRI"),
    **dict.fromkeys(("STRING", "SIGNED", "BOOLEAN"), "a literal"),
    **dict.fromkeys(("FUNCTION", "AGGREGATE"), "a function"),
    "NUMBER": "a number",
    "BLANK": "a blank node",
    "VARIABLE": "a variable",
    "LANGUAGE": "a language tag",
    "$END": "the end",
}
_OTHER_COMMAND = {
    "query": (
        "INSERT DELETE LOAD CLEAR CREATE DROP COPY MOVE ADD WITH",
        "palo update runs updates",
    ),
    "update": ("SELECT ASK CONSTRUCT DESCRIBE", "palo query answers queries"),
}


def parse(text: Text, start: str) -> Node:
    """The tree of a `query` or an `update`."""
    parser = _parser().parse_interactive(start=start)
    for token in _tokens(text.content):
        try:
            tree = parser.feed_token(token)
        except UnexpectedToken:
            raise _syntax_error(text, start, token) from None
    return tree  # type: ignore[no-any-return]


def place_at(text: Text, offset: int) -> Position:
    before = text.content[:offset]
    return text.position(before.count("\n") + 1, offset - before.rfind("\n"))


@cache
def _parser() -> Lark:
    grammar = Path(__file__).with_name("sparql.lark").read_text("utf-8")
    return Lark(
        grammar,
        parser="lalr",
        lexer="basic",
        start=["query", "update"],
        maybe_placeholders=False,
        cache=tables_file("sparql"),
    )


@cache
def _terminals() -> dict[str, str]:
    """The terminal of each keyword and sign."""
    return {
        **{terminal.pattern.value: terminal.name for terminal in _parser().terminals},
        **dict.fromkeys(BUILT_INS, "FUNCTION"),
        **dict.fromkeys(AGGREGATE_NAMES, "AGGREGATE"),
        **dict.fromkeys(("TRUE", "FALSE"), "BOOLEAN"),
    }


def _tokens(content: str) -> Iterator[Token]:
    for match in _TOKEN.finditer(content):
        kind, word = str(match.lastgroup), match[0]
        if kind == "WORD":
            kind = "A" if word == "a" else _terminals().get(word.upper(), "UNKNOWN")
        if kind != "SPACE":
            yield Token(kind, word, match.start())
    yield Token("$END", "", len(content.rstrip()))


def _syntax_error(text: Text, start: str, found: Token) -> PaloError:
    """The parser has moved on by the time it fails, so a second one stops just before."""
    parser = _parser().parse_interactive(start=start)
    for token in _tokens(text.content):
        if (token.start_pos, token.type) == (found.start_pos, found.type):
            break
        parser.feed_token(token)
    accepted = parser.accepts()  # type: ignore[no-untyped-call]
    words = [word for word, name in _terminals().items() if name in accepted]
    hint = did_you_mean(found, words) if found.isalpha() else None
    others, command = _OTHER_COMMAND[start]
    hint = command if found.upper() in others.split() else hint
    hint = "the string is not closed on its line" if found in ("'", '"') else hint
    shown = "the end" if found.type == "$END" else f"'{found[:40]}'"
    message = f"expected {_alternatives(accepted)}, found {shown}"
    return PaloError(message, place_at(text, found.start_pos or 0), hint)


def _alternatives(terminals: Collection[str]) -> str:
    words = {name: word if word.isalpha() else f"'{word}'" for word, name in _terminals().items()}
    names = {_DESCRIPTIONS.get(name) or words[name] for name in terminals}
    *others, last = sorted(
        names, key=lambda name: (not name[0].islower(), not name.isupper(), name)
    )
    return f"{', '.join(others)} or {last}" if others else last
