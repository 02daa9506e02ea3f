"""Reads JSON-LD with pyoxigraph. A context is in the file or in a catalog, and never fetched."""

import re
from collections import deque
from collections.abc import Callable, Iterator
from dataclasses import replace
from typing import Any

import pyoxigraph

from palo_cli.formats.jsonld.contexts import with_contexts
from palo_cli.formats.jsonld.dot_segments import DotSegments
from palo_cli.formats.jsonld.places import (
    Places,
    first_faulty_line,
    line_of_word,
    nodes_of,
    well_formed,
)
from palo_cli.formats.reading.blank_nodes import anonymous_nodes, written_label
from palo_cli.formats.reading.files_read import note_loss
from palo_cli.formats.reading.names import checked_iri, checked_language, is_absolute
from palo_cli.formats.sources import Source
from palo_cli.formats.turtle.reader import RANDOM_LABEL
from palo_cli.model.errors import Notice, PaloError, Position
from palo_cli.model.host import deep_recursion
from palo_cli.model.limits import LONGEST_TERM, too_long
from palo_cli.model.terms import Row, Term, literal
from palo_cli.model.wording import counted

_MAY_BE_REMOTE = re.compile(r'"@(?:context|import)"\s*:\s*["\[]')


def read_jsonld(source: Source, with_lines: bool) -> Iterator[tuple[int, Row]]:
    with deep_recursion():
        yield from _statements(source, with_lines)


def _statements(source: Source, with_lines: bool) -> Iterator[tuple[int, Row]]:
    text = source.path.read_bytes().decode()
    document = well_formed(text, source.name)
    if not isinstance(document, dict | list):
        raise source.error("expected JSON-LD, which is an object or an array", 1)
    whole = with_contexts(text, source) if _needs_contexts(text, source) else text
    dots = DotSegments(whole, source.base)
    places, terms = Places(text) if with_lines else None, _Terms(source, text, dots)
    try:
        quads, prefixes = _quads(dots.text, text, replace(source, base=dots.base), terms)
    except SyntaxError as error:
        raise _explained(dots.restored(error.msg), text, source) from None
    except MemoryError:
        raise too_long(Position(source.name)) from None
    for subject, predicate, value, graph in quads:
        named = () if isinstance(graph, pyoxigraph.DefaultGraph) else (graph,)
        row = tuple(map(terms.of, (subject, predicate, value, *named)))
        yield places.line_of(row) if places else 0, row
    for prefix, namespace in sorted(prefixes.items()):
        source.declare(prefix, dots.restored(namespace))
    match document:
        case {"@context": {"@vocab": str(namespace)}}:
            source.declare("", namespace)


def _needs_contexts(text: str, source: Source) -> bool:
    """Only the parser can tell a context's address from the same key in a JSON literal."""
    if _MAY_BE_REMOTE.search(text):
        try:
            deque(_parse(text, source, lenient=True), maxlen=0)
        except (SyntaxError, MemoryError):
            return True
    return False


def _quads(
    whole: str, text: str, source: Source, terms: "_Terms"
) -> tuple[list[Any], dict[str, str]]:
    """The standard drops some statements in silence. A lenient parse shows which, for a warning."""
    parser = _parse(whole, source, lenient=True)
    loose = list(parser)
    names = {
        each.value for quad in loose for each in quad if isinstance(each, pyoxigraph.NamedNode)
    }
    has_relative = not all(map(is_absolute, names))
    if not (has_relative or source.strict):
        return loose, parser.prefixes
    if source.strict:
        # JSON-LD allows any key, and ignores one that gives no IRI. It forbids other invalid IRIs.
        values = (each for quad in loose for each in (quad.subject, quad.object, quad.graph_name))
        for node in (each for each in values if isinstance(each, pyoxigraph.NamedNode)):
            if is_absolute(node.value):
                terms.of(node)
    exact = list(_parse(whole, source, lenient=False))
    for quad in loose:
        if isinstance(quad.object, pyoxigraph.Literal) and quad.object.language:
            terms.note_language(quad.object.language)
    if lost := len(loose) - len(exact):
        keys = [quad.predicate.value for quad in loose if not is_absolute(quad.predicate.value)]
        word = keys[0] if keys else min(filter(_is_ill_formed, names), default="")
        message = (
            f"no context maps the key '{word}' to an IRI; such keys leave"
            if keys
            else f"'{word}' is no full and valid IRI; such names leave"
        )
        position = Position(source.name, line_of_word(word, text))
        note_loss()
        source.warn(Notice(f"{message} out {counted(lost, 'statement')}", position))
    return exact, parser.prefixes


def _is_ill_formed(address: str) -> bool:
    try:
        pyoxigraph.NamedNode(address)
    except ValueError:
        return True
    return False


def _parse(text: str, source: Source, lenient: bool) -> pyoxigraph.QuadParser:
    syntax = pyoxigraph.RdfFormat.JSON_LD
    return pyoxigraph.parse(text, syntax, base_iri=source.base, lenient=lenient)


class _Terms:
    def __init__(self, source: Source, text: str, dots: DotSegments):
        self._source, self._text, self._dots = source, text, dots
        self._anonymous = anonymous_nodes()
        self._known: dict[Any, Term] = {}
        self._tags: dict[str, str] = {}
        self._has_warned = False

    def note_language(self, tag: str) -> None:
        """Remember how a tag was written, since only lenient parsing keeps its case."""
        self._tags.setdefault(tag.lower(), self._checked(checked_language, tag))

    def of(self, node: Any) -> Term:
        if isinstance(node, pyoxigraph.Literal):
            return self._literal(node)
        if node not in self._known:
            self._known[node] = self._node(node)
        return self._known[node]

    def _node(self, node: Any) -> Term:
        if isinstance(node, pyoxigraph.BlankNode):
            is_random = RANDOM_LABEL.fullmatch(f"_:{node.value}")
            return next(self._anonymous) if is_random else written_label(node.value)
        return Term(self._checked(checked_iri, self._dots.mended(node.value)))

    def _literal(self, node: pyoxigraph.Literal) -> Term:
        if not node.language:
            return literal(self._dots.restored(node.value), self.of(node.datatype))
        tag = self._tags.get(node.language) or self._checked(checked_language, node.language)
        if node.direction and self._source.strict:
            if not self._has_warned:
                message = "JSON-LD 1.1 keeps no @direction in RDF, so --strict leaves it out"
                note_loss()
                self._source.warn(Notice(message, self._position_of("@direction")))
            self._has_warned = True
            return literal(node.value, language=tag)
        return literal(node.value, language=f"{tag}--{node.direction}" if node.direction else tag)

    def _checked(self, check: Callable[[str, Source, int | None], str], word: str) -> str:
        """Finding a line takes a pass over the text, so it is done only for an error."""
        tolerated = self._source.tolerated
        known = len(tolerated)
        try:
            checked = check(word, self._source, None)
        except PaloError as error:
            error.position = self._position_of(word)
            raise
        if len(tolerated) > known:
            kind, (notice, count) = tolerated.popitem()
            tolerated[kind] = replace(notice, position=self._position_of(word)), count
        return checked

    def _position_of(self, word: str) -> Position:
        return Position(self._source.name, line_of_word(word, self._text))


def _explained(reason: str, text: str, source: Source) -> PaloError:
    for node in nodes_of(text):
        for _, value, line in node.values:
            if len(value) > LONGEST_TERM:
                return too_long(Position(source.name, line))
    return source.error(f"expected JSON-LD: {reason}", _line_of_refusal(reason, text, source))


def _line_of_refusal(reason: str, text: str, source: Source) -> int:
    def is_refused(part: str) -> bool:
        try:
            deque(_parse(part, source, lenient=not source.strict), maxlen=0)
        except SyntaxError as error:
            return error.msg == reason
        return False

    return first_faulty_line(text, is_refused)
