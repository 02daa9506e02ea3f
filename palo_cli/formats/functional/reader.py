"""Reads the functional syntax: https://www.w3.org/TR/owl2-syntax/"""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from palo_cli.formats.owl_syntax.documents import check_place, checked
from palo_cli.formats.owl_syntax.tokens import END, QUOTED, Tokens, token_pattern
from palo_cli.formats.sources import Source
from palo_cli.model.errors import PaloError, Position
from palo_cli.model.limits import DEEPEST_EXPRESSION, too_deep
from palo_cli.model.terms import Term
from palo_cli.owl.structure import Argument, OwlObject

_TOKEN = token_pattern(rf'{QUOTED}|<[^<>\n]*>|\^\^|@?[^\s()<>"=^@#]+')


def read_functional(source: Source) -> Iterator[OwlObject]:
    return _document(Tokens(source, _TOKEN))


def embedded_axioms(pieces: Sequence[tuple[int, str]], source: Source) -> Iterator[OwlObject]:
    """The objects of a document that stands in another, as in OBO. Each piece has its line."""
    text = "\n".join(piece for _, piece in pieces)
    lines = [line for line, piece in pieces for _ in range(piece.count("\n") + 1)]
    inner = replace(source, prefixes={}, tolerated={})
    try:
        axioms = list(_document(Tokens(inner, _TOKEN, text)))
    except PaloError as error:
        raise source.error(error.message, _outer(error.position, lines), error.help) from None
    for kind, (notice, count) in inner.tolerated.items():
        moved = replace(notice, position=Position(source.name, _outer(notice.position, lines)))
        first, earlier = source.tolerated.get(kind, (moved, 0))
        source.tolerated[kind] = first, earlier + count
    return (_moved(axiom, lines[axiom.line - 1]) for axiom in axioms)


def _outer(position: Position | None, lines: Sequence[int]) -> int:
    return lines[position.line - 1 if position and position.line else 0]


def _moved(expression: OwlObject, line: int) -> OwlObject:
    arguments = [_moved(a, line) if isinstance(a, OwlObject) else a for a in expression.arguments]
    annotations = [_moved(each, line) for each in expression.annotations]
    return OwlObject(expression.kind, tuple(arguments), tuple(annotations), line)


def _document(tokens: Tokens) -> Iterator[OwlObject]:
    while tokens.accept("Prefix"):
        tokens.expect("(")
        if not tokens.next.endswith(":"):
            raise tokens.unexpected("a prefix and a colon")
        prefix = tokens.take()[:-1]
        tokens.expect("=")
        tokens.names.declare(prefix, tokens.full_iri())
        tokens.expect(")")
    line = tokens.line
    tokens.expect("Ontology")
    tokens.expect("(")
    names: list[Argument] = []
    while len(names) < 2 and _is_name(tokens.next):
        names.append(tokens.name("an IRI"))
    yield checked("Ontology", names, tokens.source, line)
    while not tokens.accept(")"):
        line = tokens.line
        axiom = _argument(tokens, 0)
        check_place("axiom", axiom, "", tokens.source, line)
        if isinstance(axiom, OwlObject):
            yield axiom
    tokens.expect(END)


def _is_name(token: str) -> bool:
    return token.startswith("<") or ":" in token


def _argument(tokens: Tokens, depth: int) -> Argument:
    word, line = tokens.next, tokens.line
    if tokens.at_string():
        return tokens.literal()
    if _is_name(word):
        return tokens.name("an IRI")
    if word.isascii() and word.isdigit():
        return Term(tokens.take())
    if not word.isalpha() or word == "Ontology":
        raise tokens.unexpected("an argument or ')'" if depth else "an axiom or ')'")
    tokens.take()
    if tokens.next != "(":
        raise tokens.unexpected(f"'(' after {word}", f"a name has a prefix, as in :{word}")
    parts = _arguments(tokens, word, depth + 1)
    if word == "DatatypeRestriction":
        pairs = (parts[at : at + 2] for at in range(1, len(parts), 2))
        parts[1:] = [checked("FacetRestriction", pair, tokens.source, line) for pair in pairs]
    return checked(word, parts, tokens.source, line)


def _arguments(tokens: Tokens, kind: str, depth: int) -> list[Argument]:
    if depth > DEEPEST_EXPRESSION:
        raise too_deep(DEEPEST_EXPRESSION, tokens.position())
    tokens.expect("(")
    parts: list[Argument] = []
    groups = ["ObjectKeys", "DataKeys"] if kind == "HasKey" else []
    while not tokens.accept(")"):
        if groups and tokens.next == "(":
            group, line = groups.pop(0), tokens.line
            parts.append(checked(group, _arguments(tokens, group, depth + 1), tokens.source, line))
        else:
            parts.append(_argument(tokens, depth))
    return parts
