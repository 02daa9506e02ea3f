"""Finds each name in a text. Comments and literals have none, but a literal's datatype is one."""

import re
from collections.abc import Collection, Iterator
from pathlib import PurePath

from palo_cli.editing.names.by_local_name import local_names_in
from palo_cli.editing.names.in_json import names_in_json
from palo_cli.editing.names.in_obo import names_in_obo
from palo_cli.editing.names.in_xml import names_in_xml
from palo_cli.editing.names.occurrences import Form, Occurrence
from palo_cli.formats.reading.names import resolve
from palo_cli.model.prefixes import Prefixes
from palo_cli.model.terms import SCHEME, Term, iri, unescape
from palo_cli.model.vocabulary import OWL, XSD

LANGUAGES = {".rq": "sparql", ".ru": "sparql", ".sparql": "sparql", ".rdl": "rdl", ".qdl": "qdl"}
LANGUAGES |= {".toql": "toql", ".rules": "dialogue", ".acts": "dialogue"}
"""The files that hold rules or queries, by extension."""
_LIKE_TURTLE = ("turtle", "trig", "ntriples", "nquads", "sparql")
_LIKE_TUPLES = ("tuples", "rdl", "qdl")
SYNTAXES = (
    *(*_LIKE_TURTLE, *_LIKE_TUPLES, "ofn", "omn", "elt"),
    *("rdfxml", "owx", "obo", "jsonld", "obographs", "toql", "dialogue"),
)

_QUOTED = r'"(?:[^"\\]|\\.)*+"'
_TURTLE_STRING = "|".join(
    rf"{q * 3}(?:[^{q}\\]|\\.|{q}(?!{q}{q}))*+{q * 3}|{q}(?:[^{q}\\\n]|\\.)*+{q}" for q in "\"'"
)
_LETTER = r"[\w\xb7\u0300-\u036f\u203f\u2040-]"
_ESCAPED = r"\\[^\s\w]|\\_|%[0-9A-Fa-f]{2}"


def _tokens(string: str, prefixed: str, word: str) -> re.Pattern[str]:
    return re.compile(
        rf"""(?P<comment>\#[^\n]*)|(?:{string})(?:@[\w-]+)?|<<\(?|\)?>>
        |(?P<iri><[^\x00-\x20<>"{{}}|^`]*>)|[?$]\w+|_:{_LETTER}(?:\.*{_LETTER})*
        |(?P<prefixed>{prefixed})|(?P<word>@?{word})|\^\^|\S""",
        re.VERBOSE | re.DOTALL,
    )


_PREFIX = rf"(?:[^\W\d_](?:\.*{_LETTER})*+)?:"
_OWL_NAME = r"[^\s()\[\]{},<>\"=^@\#?]"
_TUPLE_WORD = rf"{_LETTER}(?:[.%/+]*{_LETTER})*+"
_TURTLE_TOKENS = _tokens(_TURTLE_STRING, rf"{_PREFIX}(?:\.*(?:{_LETTER}|:|{_ESCAPED}))*+", r"\w+")
_TUPLE_TOKENS = _tokens(_QUOTED, rf"{_PREFIX}(?:[.%/+]*(?:{_LETTER}|:))*+", _TUPLE_WORD)
_OWL_TOKENS = _tokens(_QUOTED, rf"{_PREFIX}{_OWL_NAME}*+", rf"{_OWL_NAME}++")
_FRAME = re.compile(r"(?:Class|Individual|Datatype|(?:Object|Data|Annotation)Property):")


def language_of(name: str) -> str | None:
    return LANGUAGES.get(PurePath(name).suffix.lower())


def names_in(
    text: str, syntax: str, prefixes: Prefixes, base: str = "", known: Collection[Term] = ()
) -> Iterator[Occurrence]:
    """The names in a text of one of `SYNTAXES`, in order. The text need not be free of errors.

    `prefixes` are those that it may use without declaring them. A word without a prefix may be
    a keyword, so it counts only if it names a `known` term.
    """
    if syntax in ("rdfxml", "owx"):
        return names_in_xml(text, syntax, base)
    if syntax in ("jsonld", "obographs"):
        return names_in_json(text, syntax, base)
    if syntax in ("toql", "dialogue"):
        return local_names_in(text, syntax, prefixes, known)
    if syntax == "obo":
        return names_in_obo(text, base)
    return _Scanner(syntax, prefixes, base, known).scan(text)


class _Scanner:
    def __init__(self, syntax: str, prefixes: Prefixes, base: str, known: Collection[Term]):
        self._syntax, self._base, self._known = syntax, base, known
        self._prefixes, self._declared = dict(prefixes), dict[str, str]()
        self._is_shared = False
        """Whether an occurrence has `_declared` as its scope, which must then stay as it is."""
        self._before = ["", "", "", "."]
        """The last four tokens."""
        self._open: list[tuple[str, int]] = []
        """The constructors of the functional syntax that are open, with their arguments so far."""

    def scan(self, text: str) -> Iterator[Occurrence]:
        pattern = _TURTLE_TOKENS if self._syntax in _LIKE_TURTLE else _OWL_TOKENS
        pattern = _TUPLE_TOKENS if self._syntax in _LIKE_TUPLES else pattern
        last: Term | None = None
        for match in pattern.finditer(text):
            if match.lastgroup == "comment":
                continue
            if found := match.lastgroup and self._occurrence(match, last == OWL.annotatedSource):
                yield found
            last = found.term if found else None
            if self._syntax == "ofn":
                self._count(match)
            self._before = [*self._before[1:], match[0]]

    def _occurrence(self, match: re.Match[str], is_source: bool) -> Occurrence | None:
        token, before, prefixes = match[0], self._before, self._prefixes
        prefix, base = "", ""
        if match.lastgroup == "iri":
            try:
                written = unescape(token[1:-1])
            except ValueError:
                return None
            prefix, colon, local = written.partition(":")
            full, form = resolve(written, self._base), Form.BRACKETED
            if (declared := self._declaring()) is not None:
                prefixes[declared] = full
                if self._is_shared:
                    self._declared, self._is_shared = dict(self._declared), False
                self._declared[declared] = full
                return Occurrence(
                    match.start() + 1, match.end() - 1, iri(full), Form.NAMESPACE, declared
                )
            if before[-1].lower() in ("@base", "base"):
                self._base = full
                return None
            is_short = colon and prefix in prefixes and not local.startswith("//")
            if is_short and self._syntax in (*_LIKE_TUPLES, "sparql"):
                full, form = prefixes[prefix] + local, Form.SHORT_BRACKETED
            base = "" if SCHEME.match(written) else self._base
        elif match.lastgroup == "prefixed":
            prefix, _, local = token.partition(":")
            if re.match("https?://", token):
                return Occurrence(*match.span(), iri(token), Form.ADDRESS)
            if (
                prefix not in prefixes
                or _is_prefix_word(before[-1])
                or before[-2:] == ["Prefix", "("]
            ):
                return None
            if not local and self._syntax == "omn":
                return None
            full, form = prefixes[prefix] + re.sub(r"\\(.)", r"\1", local), Form.PREFIXED
        elif self._syntax in (*_LIKE_TURTLE, "ofn") or "" not in prefixes:
            return None
        else:
            prefix = "xsd" if before[-1] == "^^" else ""
            full, form = (str(XSD) if prefix else prefixes[""]) + token, Form.BARE
            if iri(full) not in self._known:
                return None
        is_subject = is_source or self._is_subject(match)
        self._is_shared = True
        return Occurrence(*match.span(), iri(full), form, prefix, self._declared, base, is_subject)

    def _declaring(self) -> str | None:
        """The prefix whose namespace comes next, if one does."""
        before = self._before
        if before[:2] == ["Prefix", "("] and before[3] == "=":
            return before[2].removesuffix(":")
        return before[3][:-1] if _is_prefix_word(before[2]) and before[3].endswith(":") else None

    def _is_subject(self, match: re.Match[str]) -> bool:
        before = self._before
        if self._syntax == "omn":
            return bool(_FRAME.fullmatch(before[-1]))
        if self._syntax == "ofn":
            kinds = [kind for kind, _ in self._open[1:]]
            if kinds[:1] == ["Declaration"]:
                return len(kinds) == 2 and kinds[1] != "Annotation"
            return len(kinds) == 1 and self._open[1][1] == kinds[0].endswith("Assertion")
        if self._syntax in (*_LIKE_TUPLES, "elt"):
            line = match.string[match.string.rfind("\n", 0, match.start()) + 1 : match.start()]
            return bool(re.fullmatch(r"\s*(?:\S*\b(?:true|false|error|dontknow)>?\s+)?", line))
        is_after_directive = before[1].lower() == "prefix" or before[2].lower() == "base"
        return before[-1] in (".", "{", "}") or is_after_directive

    def _count(self, match: re.Match[str]) -> None:
        if match[0] == "(":
            self._open.append((self._before[-1], 0))
            return
        is_argument = match.lastgroup in ("iri", "prefixed") or match[0][0] == "_"
        if match[0] == ")" and self._open:
            is_argument = self._open.pop()[0] != "Annotation"
        if is_argument and self._open:
            kind, count = self._open[-1]
            self._open[-1] = kind, count + 1


def _is_prefix_word(token: str) -> bool:
    return token.lower() in ("@prefix", "prefix", "prefix:")
