"""The tokens, names and literals that the syntaxes of OWL share."""

import re

from palo_cli.formats.reading.blank_nodes import lasting_label, written_label
from palo_cli.formats.reading.names import checked_iri, checked_language, resolve
from palo_cli.formats.sources import Source
from palo_cli.model.errors import PaloError, Position, did_you_mean
from palo_cli.model.limits import LONGEST_TERM, too_long
from palo_cli.model.prefixes import BUILT_IN, Shortener
from palo_cli.model.terms import XSD_STRING, Term, literal, split_literal
from palo_cli.model.vocabulary import RDF

QUOTED = r'"[^"\\]*+(?:\\.[^"\\]*+)*+"'
STANDARD_PREFIXES = {name: BUILT_IN[name] for name in ("rdf", "rdfs", "owl", "xsd")}

_ESCAPE = re.compile(r"\\(.)", re.DOTALL)


class Names:
    def __init__(self, source: Source):
        self._source = source
        self.base = source.base
        self._prefixes = dict(STANDARD_PREFIXES)
        self._known: dict[str, Term] = {}

    def declare(self, prefix: str, namespace: str) -> None:
        self._prefixes[prefix] = resolve(namespace, self.base)
        self._source.declare(prefix, self._prefixes[prefix])
        self._known.clear()

    def rebase(self, base: str) -> None:
        self.base = base
        self._known.clear()

    def default_to(self, namespace: str) -> None:
        """Give names without a prefix a namespace, unless the file has."""
        self._prefixes.setdefault("", namespace)

    def term(self, token: str, line: int) -> Term:
        """The term for `<IRI>`, `prefix:name` or `_:label`."""
        if token not in self._known:
            self._known[token] = self._expanded(token, line)
        return self._known[token]

    def literal(self, text: str, datatype: Term | None, language: str | None, line: int) -> Term:
        if datatype == RDF.PlainLiteral and not language and "@" in text:
            text, _, language = text.rpartition("@")
        if language:
            return literal(text, language=checked_language(language, self._source, line))
        return literal(text, XSD_STRING if datatype in (None, RDF.PlainLiteral) else datatype)

    def unquoted(self, token: str, line: int) -> str:
        def unescape(match: re.Match[str]) -> str:
            if match[1] in '"\\':
                return match[1]
            expected = r"\" or \\ as an escape"
            self._source.tolerate(expected, match[0], "the backslash was kept", line)
            return match[0]

        return _ESCAPE.sub(unescape, token[1:-1]) if "\\" in token else token[1:-1]

    def _expanded(self, token: str, line: int) -> Term:
        if token.startswith("<"):
            return checked_iri(resolve(token[1:-1], self.base), self._source, line)
        prefix, local = token.split(":", 1) if ":" in token else ("", token)
        if prefix == "_":
            return written_label(local)
        if prefix not in self._prefixes:
            message = f"expected a declared prefix, found '{prefix}:' in {token}"
            raise self._source.error(message, line, help=did_you_mean(prefix, self._prefixes))
        return checked_iri(self._prefixes[prefix] + _ESCAPE.sub(r"\1", local), self._source, line)


def spelled_term(term: Term, shorten: Shortener) -> str:
    """A term in the functional or the Manchester syntax, which have only two escapes."""
    if term[0] == "_":
        return lasting_label(term)
    if term[0] != '"':
        # A bare prefix would look like a keyword.
        return term if (short := shorten(term))[-1] == ":" else short
    if term[-1] != ">" and "\\" not in term:
        return term
    text, datatype, language = split_literal(term)
    quoted = '"' + text.replace("\\", "\\\\").replace('"', '\\"') + '"'
    if language:
        return f"{quoted}@{language}"
    return quoted if datatype == XSD_STRING else f"{quoted}^^{spelled_term(datatype, shorten)}"


END = ""
_GAP = r"(?:\s+|#[^\n]*)*+"


def token_pattern(alternatives: str) -> re.Pattern[str]:
    return re.compile(rf"{_GAP}({alternatives}|.|\Z)", re.DOTALL)


class Tokens:
    def __init__(self, source: Source, pattern: re.Pattern[str], text: str | None = None):
        self.source = source
        self.names = Names(source)
        self.text = source.path.read_bytes().decode() if text is None else text
        self._matches = pattern.finditer(self.text)
        self._start = 0
        self.next = END
        self.line = 1
        """The line of the next token."""
        self.take()

    def take(self) -> str:
        taken, match = self.next, next(self._matches, None)
        self.next = match[1] if match else END
        # The end is reported at the last token, where the user can see it.
        if match and self.next:
            self.line += self.text.count("\n", self._start, match.start(1))
            self._start = match.start(1)
            if len(self.next) > LONGEST_TERM:
                raise too_long(self.position())
        return taken

    def accept(self, token: str) -> bool:
        if found := self.next == token:
            self.take()
        return found

    def expect(self, token: str) -> None:
        if not self.accept(token):
            raise self.unexpected(f"'{token}'" if token else "the end of the file")

    def full_iri(self) -> str:
        if not self.next.startswith("<") or not self.next.endswith(">"):
            raise self.unexpected("an IRI in angle brackets")
        return self.take()[1:-1]

    def name(self, expected: str) -> Term:
        first, line = self.next[:1], self.line
        is_full = first == "<" and self.next.endswith(">")
        if not (is_full or first.isalnum() or first in ("_", ":")):
            raise self.unexpected(expected)
        return self.names.term(self.take(), line)

    def at_string(self) -> bool:
        return self.next.startswith('"') and len(self.next) > 1

    def literal(self) -> Term:
        line = self.line
        text = self.names.unquoted(self.take(), line)
        if self.accept("^^"):
            datatype = self.name("a datatype")
            if datatype.startswith("_"):
                raise self.source.error(f"expected a datatype, found {datatype}", line)
            return self.names.literal(text, datatype, None, line)
        is_tagged = self.next.startswith("@") and len(self.next) > 1
        return self.names.literal(text, None, self.take()[1:] if is_tagged else None, line)

    def position(self) -> Position:
        column = self._start - self.text.rfind("\n", 0, self._start)
        return Position(self.source.name, self.line, column)

    def unexpected(self, expected: str, help: str | None = None) -> PaloError:
        names = {END: "the end of the file", '"': "a string that is never closed"}
        found = names.get(self.next, f"'{self.next[:60]}'")
        return PaloError(f"expected {expected}, found {found}", self.position(), help)
