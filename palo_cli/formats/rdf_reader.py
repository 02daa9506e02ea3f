"""Reads the standard RDF syntaxes with pyoxigraph."""

import io
import re
from collections.abc import Iterator

import pyoxigraph

from palo_cli.formats.sources import Source
from palo_cli.model.errors import PaloError, Position
from palo_cli.model.terms import Row, Term

_GENERATED_LABEL = re.compile(r"_:[0-9a-f]{24,32}")
_PLACE = re.compile(r"^Parser error (at|between) line.*?: ")


class _LineFeeder(io.RawIOBase):
    """Gives a parser one line for each read, so that `line` is where the parser is."""

    def __init__(self, file: io.BufferedReader):
        self._file = file
        self._at_line_start = True
        self.line = 0

    def read(self, size: int = -1, /) -> bytes:
        data = self._file.readline(size)
        self.line += self._at_line_start and bool(data)
        self._at_line_start = data.endswith(b"\n")
        return data


def read_rdf(
    syntax: pyoxigraph.RdfFormat, source: Source, with_lines: bool
) -> Iterator[tuple[int, Row]]:
    anonymous: dict[Term, Term] = {}

    def term(node: object) -> Term:
        text = str(node)
        if text[0] == "_" and _GENERATED_LABEL.fullmatch(text):
            return anonymous.setdefault(text, f"_:a{source.number}x{len(anonymous)}")
        return text

    with source.path.open("rb") as file:
        feeder = _LineFeeder(file)
        stream = feeder if with_lines else file
        parser = pyoxigraph.parse(stream, syntax, base_iri=source.base)  # type: ignore[arg-type]
        try:
            for quad in parser:
                row = term(quad.subject), str(quad.predicate), term(quad.object)
                in_default = isinstance(quad.graph_name, pyoxigraph.DefaultGraph)
                yield feeder.line, row if in_default else (*row, term(quad.graph_name))
        except SyntaxError as fault:
            if not fault.lineno and not with_lines:
                list(read_rdf(syntax, source, True))
            position = Position(source.name, fault.lineno or feeder.line, fault.offset)
            reason = _PLACE.sub("", fault.msg)
            raise PaloError(f"expected {syntax.name}: {reason}", position) from None
        source.prefixes.update(parser.prefixes)
