"""Reads Turtle, TriG, N-Triples and N-Quads with pyoxigraph.

It parses a whole file and writes it as N-Quads without a call into Python. That text spells
terms as palo does, so it only has to be split.
"""

import re
from collections.abc import Iterator, Mapping
from io import BytesIO
from pathlib import Path
from typing import IO, Any, cast

from pyoxigraph import RdfFormat, parse, serialize

from palo_cli.engine.database import read_delimited
from palo_cli.engine.sql import columns, subquery
from palo_cli.engine.workspace import TupleSet, Workspace
from palo_cli.formats.reading.blank_nodes import (
    anonymous_nodes,
    keep_apart,
    labels_in_use,
    written_label,
)
from palo_cli.formats.reading.names import checked_language
from palo_cli.formats.sources import Source
from palo_cli.formats.tuples import bulk_reader
from palo_cli.formats.turtle.scanning import LineFeeder, check_nesting, hide_tag_case
from palo_cli.model.errors import PaloError, Position
from palo_cli.model.host import collector_paused
from palo_cli.model.limits import has_overlong_line, too_long
from palo_cli.model.prefixes import BUILT_IN
from palo_cli.model.terms import Row, Term

# pyoxigraph gives an anonymous node a random label of up to 32 hexadecimal digits.
RANDOM_LABEL = re.compile(r"_:[0-9a-f]{24,32}")
_BLOCK = 2**16


class QuadLines:
    def __init__(self, tags: Mapping[str, str], has_anonymous: bool):
        self._tags = tags
        """The language tags as written, by the tags that stood in for them."""
        self._has_anonymous = has_anonymous
        self._anonymous = anonymous_nodes()
        self._labels: dict[Term, Term] = {}

    def row(self, line: str) -> Row:
        """The tuple of a line that has lost its final dot."""
        subject, predicate, value = line.split(" ", 2)
        graph: Row = ()
        if value[-1] != '"' and " " in value:
            before, _, last = value.rpartition(" ")
            if '"' not in last and last != ")>>":
                value, graph = before, (self._node(Term(last)),)
        if subject[0] == "_":
            subject = self._node(Term(subject))
        if value[0] == "_" or value[1] == "<" or self._tags:
            value = self._object(Term(value))
        return cast(Row, (subject, predicate, value, *graph))

    def copy_plain(self, quads: IO[bytes], file: IO[bytes]) -> list[Row]:
        """Copy the lines that are right as they are, and give the tuples of the others."""
        held = []
        while block := quads.read(_BLOCK) + quads.readline():
            if not self._needs_work(block):
                file.write(block)
                continue
            for line in BytesIO(block):
                if self._needs_work(line):
                    held.append(self.row(line[:-3].decode()))
                else:
                    file.write(line)
        return held

    def _needs_work(self, text: bytes) -> bool:
        return b"_:" in text or (bool(self._tags) and b'"@x-' in text)

    def _node(self, term: Term) -> Term:
        if term[0] != "_" or not self._has_anonymous:
            return term
        if term not in self._labels:
            is_random = RANDOM_LABEL.fullmatch(term)
            self._labels[term] = next(self._anonymous) if is_random else written_label(term[2:])
        return self._labels[term]

    def _object(self, term: Term) -> Term:
        opened = []
        while term.startswith("<<"):
            _, subject, predicate, term = map(Term, term[:-4].split(" ", 3))
            opened.append(f"<<( {self._node(subject)} {predicate} ")
        if term[0] == '"':
            text, _, suffix = term.rpartition('"')
            tag, dashes, direction = suffix.partition("--")
            term = Term(f'{text}"{self._tags.get(tag, tag)}{dashes}{direction}')
        return Term("".join(opened) + self._node(term) + " )>>" * len(opened))


def split_in_database(space: Workspace, path: Path) -> TupleSet:
    """Tables of the triples and the quads in a file of such lines."""
    db = space.db
    # No line holds U+0001, since the writer escapes control characters.
    scan = read_delimited(path, {"line": "VARCHAR"}, "\x01")
    texts = db.create(
        "texts",
        f"""SELECT c0, c1, c2, CASE WHEN contains(c2, ' ') AND NOT ends_with(c2, '"')
                THEN nullif(regexp_extract(c2, ' (<[^ "]*>|_[^ "]*)$', 1), '') END AS c3
            FROM (SELECT words[1] AS c0, words[2] AS c1, CASE WHEN len(words) = 4 THEN words[3]
                      ELSE line[length(words[1]) + length(words[2]) + 3:-3] END AS c2
                  FROM (SELECT line, string_split(line, ' ') AS words FROM {scan}))""",
    )
    selects = {
        3: subquery(f"SELECT c0, c1, c2 FROM {texts} WHERE c3 IS NULL"),
        4: subquery(
            f"SELECT c0, c1, left(c2, -length(c3) - 1) AS c2, c3 FROM {texts} WHERE c3 NOT NULL"
        ),
    }
    tables = {
        length: space.encode_table(select, columns(length))
        for length, select in selects.items()
        if db.has_rows(select)
    }
    db.drop(texts)
    return tables


_PLACE = re.compile(r"^Parser error (at|between) line.*?: ")
_UNDECLARED = re.compile(r"The prefix (\S*): has not been declared")
_WITH_GRAPHS = {RdfFormat.TURTLE: RdfFormat.TRIG, RdfFormat.N_TRIPLES: RdfFormat.N_QUADS}
_IRI = rb'<[A-Za-z][A-Za-z0-9+.-]*:[^\x00-\x20<>"{}|^`\\]*>'
_LITERAL = rb'"(?:[^"\\]++|\\.)*+"(?:@[a-z]+(?:--?[a-z0-9]+)*|\^\^%b)?' % _IRI
_SPELLABLE_LINE = re.compile(rb"(?:(?:%b|%b|_:\S+|<<\(|\)>>) ){3,}\.\n" % (_IRI, _LITERAL))
_MAY_BE_ODD_TAG = re.compile(rb"""@(?<=["']@)[A-Za-z0-9-]*+[_}*/!?=+\x80-\xff]""")
_TAGGED = re.compile(
    rb'''(?:"""(?:[^"\\]++|\\.|"(?!""))*+"""|"(?:[^"\\\n]++|\\.)*+"'''
    rb"""|'''(?:[^'\\]++|\\.|'(?!''))*+'''|'(?:[^'\\\n]++|\\.)*+')"""
    rb"""(?:@(?P<tag>[^\s.,;<>"'#()\[\]{|~]+))?|<[^<>\s]*>|#[^\n]*|\\.|\{""",
    re.DOTALL,
)
_SMALL_FAULTS = re.compile(r"IRI|language|subtag|percent|host|port", re.IGNORECASE)


def read_rdf(syntax: RdfFormat, source: Source, with_lines: bool) -> Iterator[tuple[int, Row]]:
    text, lines = _prepared(syntax, source)
    if with_lines:
        feeder = LineFeeder(text)
        stream: Any = feeder
        for quad in parse(
            stream, _WITH_GRAPHS.get(syntax, syntax), base_iri=source.base, lenient=True
        ):
            row = lines.row(str(quad))
            yield feeder.line_of(row[2]), row
        return
    with BytesIO() as quads:
        _write_quads(syntax, source, text, quads)
        yield from ((0, lines.row(line)) for line in quads.getvalue().decode().split(" .\n")[:-1])


def read_rdf_in_bulk(syntax: RdfFormat, space: Workspace, source: Source) -> TupleSet | None:
    """Split a large file in the database. Only lines with blank nodes pass through Python."""
    if source.path.stat().st_size < bulk_reader.BULK_SIZE:
        return None
    text, lines = _prepared(syntax, source)
    raw, finished = space.db.scratch_file(), space.db.scratch_file()
    with raw.open("w+b") as quads:
        _write_quads(syntax, source, text, quads)
    del text
    if has_overlong_line(raw):
        return None
    with raw.open("rb") as quads, finished.open("wb") as file, collector_paused():
        held = keep_apart(source, lines.copy_plain(quads, file), labels_in_use(space))
        file.writelines(f"{' '.join(row)} .\n".encode() for row in held)
    raw.unlink()
    tables = split_in_database(space, finished)
    finished.unlink()
    return tables


def _prepared(syntax: RdfFormat, source: Source) -> tuple[bytes, QuadLines]:
    text = source.path.read_bytes()
    if text.endswith(b"\\.."):
        text += b"\n"  # At the very end of a file, pyoxigraph drops the escaped dot of a name.
    check_nesting(text, source.name)
    if not source.strict:
        text = _with_mended_tags(text, source)
    text, tags = hide_tag_case(text)
    return text, QuadLines(tags, has_anonymous=syntax in (RdfFormat.TURTLE, RdfFormat.TRIG))


def _with_mended_tags(text: bytes, source: Source) -> bytes:
    """A quick search comes first, since nearly every file has only well-formed tags."""
    if not _MAY_BE_ODD_TAG.search(text):
        return text

    line, passed = 1, 0

    def mend(match: re.Match[bytes]) -> bytes:
        nonlocal line, passed
        if not (tag := match["tag"]) or not _MAY_BE_ODD_TAG.match(b'"@' + tag, 1):
            return match[0]
        # In TriG, a brace may end the graph right after a tag.
        if tag.endswith(b"}") and has_graphs:
            return match[0]
        line, passed = line + text.count(b"\n", passed, match.end()), match.end()
        return match[0].removesuffix(tag) + checked_language(tag.decode(), source, line).encode()

    has_graphs = any(match[0] == b"{" for match in _TAGGED.finditer(text))
    return _TAGGED.sub(mend, text)


def _write_quads(syntax: RdfFormat, source: Source, text: bytes, quads: IO[bytes]) -> None:
    """Parse by the letter of the format and, failing that, allow graphs and then faulty IRIs."""

    def attempt(chosen: RdfFormat, lenient: bool = False) -> SyntaxError | None:
        quads.seek(0)
        quads.truncate()
        parser = parse(text, chosen, base_iri=source.base, lenient=lenient)
        try:
            serialize(parser, quads, RdfFormat.N_QUADS)
        except SyntaxError as error:
            return error
        except MemoryError:
            raise too_long(Position(source.name, _longest_line(text))) from None
        for prefix, namespace in sorted(parser.prefixes.items()):
            source.declare(prefix, namespace)
        return None

    if not (error := attempt(syntax)):
        return
    if source.strict:
        raise _positioned(error, syntax, source)
    wider = _WITH_GRAPHS.get(syntax, syntax)
    if wider != syntax:
        if not (later := attempt(wider)):
            return
        error = later if (later.lineno or 0) > (error.lineno or 0) else error
    reason = _PLACE.sub("", error.msg)
    if not _SMALL_FAULTS.search(reason) or attempt(wider, lenient=True) or not _is_spellable(quads):
        raise _positioned(error, syntax, source)
    source.tolerate(
        "valid IRIs and language tags", f"a fault ({reason})", "they were kept", error.lineno
    )


def _is_spellable(quads: IO[bytes]) -> bool:
    quads.seek(0)
    return all(map(_SPELLABLE_LINE.fullmatch, quads))


def _longest_line(text: bytes) -> int:
    lengths = [len(line) for line in BytesIO(text)]
    return lengths.index(max(lengths)) + 1


def _positioned(error: SyntaxError, syntax: RdfFormat, source: Source) -> PaloError:
    reason, hint = _PLACE.sub("", error.msg), None
    if (undeclared := _UNDECLARED.match(reason)) and syntax in (RdfFormat.TURTLE, RdfFormat.TRIG):
        namespace = (undeclared[1] and BUILT_IN.get(undeclared[1])) or "…"
        hint = f"declare it above: @prefix {undeclared[1]}: <{namespace}> ."
    position = Position(source.name, error.lineno or 1, error.offset)
    if reason == "Unexpected end":
        # The parser is past the last line by now, where there is nothing to show.
        *before, last = source.path.read_text("utf-8").rstrip().split("\n")
        position = Position(source.name, len(before) + 1, len(last) + 1)
        hint = "the last statement is unfinished; it may lack only its final dot"
    return PaloError(f"expected {syntax.name}: {reason}", position, hint)
