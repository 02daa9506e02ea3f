"""Looks at the text of Turtle and its kin for what pyoxigraph's parser does not keep or check."""

import io
import re
from collections.abc import Iterator
from itertools import accumulate

from palo_cli.formats.reading.blank_nodes import is_anonymous
from palo_cli.model.errors import Position
from palo_cli.model.limits import DEEPEST_EXPRESSION, DEEPEST_NODE, too_deep
from palo_cli.model.terms import Term

STRING = (
    rb'"""(?:[^"\\]++|\\.|"(?!""))*+"""|"(?:[^"\\\n]++|\\.)*+"'
    rb"|'''(?:[^'\\]++|\\.|'(?!''))*+'''|'(?:[^'\\\n]++|\\.)*+'"
)
_IRI = rb'<[^<>"\s]*+>'
_COMMENT = rb"#[^\n\r]*+"
# Whatever could hide a quote or a bracket: IRIs, comments, and escapes in local names.
_OPAQUE = rb"<<|%b|%b|\\." % (_IRI, _COMMENT)

_MAY_HAVE_CAPITAL = re.compile(rb"@[a-z0-9-]*+[A-Z]")
_TAGGED = re.compile(
    rb"((?:%b)(?:\s++|%b)*+)(@[A-Za-z]{2,8}(?:-[A-Za-z0-9]{1,8})*+(?!\w))?|%b"
    % (STRING, _COMMENT, _OPAQUE)
)
_BRACKET = re.compile(rb"(<<|\{\||\|\}|>>|[][()])|%b|%b" % (STRING, _OPAQUE))
_NO_BRACKETS = bytes(set(range(256)) - set(b"[]()"))
_STEPS = dict.fromkeys(b"[(", 1) | dict.fromkeys(b"])", -1)
_PIECE = re.compile(
    rb"(?:(?P<open>[\[(])|(?P<close>[\])](?!>))"
    rb"|(?P<aside>[;,.}]|\|\}|\^\^\s*+(?:%b|[^\s;,\])]*)|@[\w-]++|%b)"
    rb"|(?:%b|<<\(?|%b|\\.|[^\s\"'<#\[\]()\\]++|[ \t]++(?![;,.]))++|.)\s*+"
    % (_IRI, _COMMENT, STRING, _IRI),
    re.DOTALL,
)


def hide_tag_case(text: bytes) -> tuple[bytes, dict[str, str]]:
    """Swap each language tag that has a capital for a private one, since the parser lowers them.

    Also gives the tags as written, by those that stand in for them.
    """
    if not _MAY_HAVE_CAPITAL.search(text):
        return text, {}
    stand_ins: dict[bytes, bytes] = {}
    stem = b"@x-0"
    while stem in text:
        stem += b"-0"

    def swap(match: re.Match[bytes]) -> bytes:
        if not match[2] or match[2].islower():
            return match[0]
        return match[1] + stand_ins.setdefault(match[2], stem + b"%d" % len(stand_ins))

    return _TAGGED.sub(swap, text), {new.decode(): old.decode() for old, new in stand_ins.items()}


def check_nesting(text: bytes, name: str) -> None:
    steps = map(_STEPS.__getitem__, text.translate(None, _NO_BRACKETS))
    may_be_deep = any(map(DEEPEST_NODE.__lt__, accumulate(steps)))
    annotations = text.count(b"{|") if b"{" in text else 0  # One byte is found much faster.
    if not may_be_deep and text.count(b"<<") + annotations <= DEEPEST_EXPRESSION:
        return
    depths = dict.fromkeys((DEEPEST_NODE, DEEPEST_EXPRESSION), 0)
    for match in _BRACKET.finditer(text):
        if bracket := match[1]:
            limit = DEEPEST_NODE if len(bracket) == 1 else DEEPEST_EXPRESSION
            depths[limit] += 1 if bracket in (b"[", b"(", b"<<", b"{|") else -1
            if depths[limit] > limit:
                raise too_deep(limit, Position(name, text.count(b"\n", 0, match.start()) + 1))


class LineFeeder(io.RawIOBase):
    """Gives a parser the text in small pieces, so as to know where each statement's object is."""

    def __init__(self, text: bytes):
        self._pieces = self._split(text)
        self._rest = memoryview(b"")
        self._line = 1
        self._opened_at: int | None = None
        """Where the bracket began that the last piece closed, if it did."""

    def line_of(self, value: Term) -> int:
        """The line of the statement that the parser has just given."""
        return self._opened_at if self._opened_at and is_anonymous(value) else self._line

    def read(self, size: int = -1, /) -> bytes:
        piece = self._rest or memoryview(next(self._pieces, b""))
        self._rest = piece[size:]
        return bytes(piece[:size])

    def _split(self, text: bytes) -> Iterator[bytes]:
        line, last = 1, b""
        open_lines: list[int] = []
        for match in _PIECE.finditer(text):
            kind, piece = match.lastgroup, match[0]
            if kind == "close":
                self._opened_at, last = open_lines.pop() if open_lines else None, b""
            elif kind != "aside" and not piece.isspace():
                # The parser gives the statement that holds a list along with its first item.
                self._opened_at = open_lines[-1] if last == b"(" and open_lines else None
                self._line, last = line, piece.rstrip()
                if kind == "open":
                    open_lines.append(line)
            yield piece
            line += piece.count(b"\n")
