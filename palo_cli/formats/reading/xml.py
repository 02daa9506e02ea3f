"""Parses XML with expat: internal entities are expanded within limits, external ones never."""

import re
from collections.abc import Callable, Iterator
from functools import lru_cache
from xml.parsers import expat

from palo_cli.formats.sources import Source
from palo_cli.model.errors import PaloError, Position
from palo_cli.model.limits import ENTITY_GROWTH, FREE_GROWTH, LONGEST_TERM, limit_reached, too_long

XML = "http://www.w3.org/XML/1998/namespace"
SEPARATOR = "\x1f"
"""Stands between the namespace, the local name and the prefix in the names that expat reports."""

_CHUNK = 2**20
_REFERENCE = re.compile(r"&([^#&;\s][^&;\s]*);")
_DEEPEST_ENTITY = 100
_PREDEFINED = ("lt", "gt", "amp", "quot", "apos")


def new_parser() -> expat.XMLParserType:
    # Sources are UTF-8 by now, whatever their declaration says.
    parser = expat.ParserCreate("utf-8", SEPARATOR)
    parser.buffer_text = True
    return parser


@lru_cache(maxsize=4096)
def split_name(name: str) -> tuple[str, str, str]:
    """The namespace, local name and prefix of a name from expat. Absent parts are empty."""
    parts = name.split(SEPARATOR)
    return ("", name, "") if len(parts) == 1 else (parts[0], parts[1], "".join(parts[2:]))


def feed(
    parser: expat.XMLParserType, source: Source, shortened: Callable[[bytes], bytes] = bytes
) -> Iterator[None]:
    """Run the parser's handlers over a file, pausing after each chunk.

    The parser sees each chunk as `shortened` gives it, which must keep its line ends.
    """
    entities = _Entities(parser, source)
    try:
        with source.path.open("rb") as file:
            # Blank lines before the declaration are a common slip, and mean nothing.
            start = file.read(_CHUNK)
            if not source.strict and (late := re.match(rb"(\s+)(<\?xml\s[^>]*>)", start)):
                start = late[2] + late[1] + start[late.end() :]
            chunk, fed = start, 0
            while chunk:
                chunk = shortened(chunk)
                fed += len(chunk)
                parser.Parse(chunk, False)
                # expat holds back a tag until it ends, and scans it again with each chunk.
                if fed - parser.CurrentByteIndex > LONGEST_TERM:
                    raise too_long(Position(source.name, parser.CurrentLineNumber))
                yield
                chunk = file.read(_CHUNK)
            parser.Parse(b"", True)
            yield
    except expat.ExpatError as error:
        reason = expat.ErrorString(error.code)
        if "amplification" in reason:
            raise entities.too_large() from None
        position = Position(source.name, error.lineno, error.offset + 1)
        raise PaloError(f"expected well-formed XML: {reason}", position) from None


class _Entities:
    """Measures what the declared entities would expand to, before any is used."""

    def __init__(self, parser: expat.XMLParserType, source: Source):
        self._parser = parser
        self._source = source
        self._values: dict[str, str] = {}
        self._sizes = dict.fromkeys(_PREDEFINED, 1)
        self._budget = max(FREE_GROWTH, ENTITY_GROWTH * source.path.stat().st_size)
        self._has_unread_part = False
        parser.EntityDeclHandler = self._declare
        parser.EndDoctypeDeclHandler = self._measure_uses
        parser.NotStandaloneHandler = self._note_unread_part
        parser.ExternalEntityRefHandler = self._refuse_external

    def too_large(self) -> PaloError:
        limit = f"{FREE_GROWTH >> 20} MiB, or {ENTITY_GROWTH} times the file's size"
        return limit_reached("entity expansion", limit, self._here())

    def _here(self) -> Position:
        return Position(self._source.name, self._parser.CurrentLineNumber)

    def _declare(self, name: str, is_parameter: bool, value: str | None, *_: str | None) -> None:
        if not is_parameter:
            self._values.setdefault(name, value or "")

    def _note_unread_part(self) -> int:
        self._has_unread_part = True
        return True

    def _refuse_external(self, _context: str, _base: object, address: object, _id: object) -> int:
        raise PaloError(
            f"expected no external entity, found one that stands for {address}",
            self._here(),
            help="palo reads no file or address that a document names; paste the text in",
        )

    def _measure_uses(self) -> None:
        total = 0
        for number, name in self._uses():
            total += self._size(name, 0)
            if total > self._budget:
                error = self.too_large()
                error.position = Position(self._source.name, number)
                raise error
            # Where part of the DTD is unread, expat drops unknown entities without a word.
            if self._has_unread_part and name not in self._values and name not in _PREDEFINED:
                raise self._source.error(
                    f"expected an entity that this file declares, found &{name};",
                    number,
                    help="palo reads no external DTD; paste the declaration in",
                )

    def _uses(self) -> Iterator[tuple[int, str]]:
        first = self._parser.CurrentLineNumber
        with self._source.path.open(encoding="utf-8", newline="\n") as file:
            for number, line in enumerate(file, start=1):
                if number >= first and "&" in line:
                    yield from ((number, name) for name in _REFERENCE.findall(line))

    def _size(self, name: str, depth: int) -> int:
        if name not in self._sizes:
            if depth > _DEEPEST_ENTITY:
                limit = f"{_DEEPEST_ENTITY} entities inside each other"
                raise limit_reached("entity expansion", limit, self._here())
            value = self._values.get(name, "")
            inner = (self._size(each, depth + 1) for each in _REFERENCE.findall(value))
            self._sizes[name] = len(value) + sum(inner)
        return self._sizes[name]
