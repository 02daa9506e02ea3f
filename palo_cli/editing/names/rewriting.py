"""Writes other names in the places of old ones, and leaves the rest of a text as it is."""

import re
from collections import ChainMap
from collections.abc import Callable, Iterable, Iterator, Mapping
from typing import Any, cast
from xml.sax.saxutils import escape

from palo_cli.editing.names import by_local_name
from palo_cli.editing.names.in_obo import HOME
from palo_cli.editing.names.occurrences import Form, Occurrence
from palo_cli.formats.obo.identifiers import expanded
from palo_cli.model.errors import PaloError
from palo_cli.model.prefixes import Prefixes, Shortener, free_name
from palo_cli.model.terms import Term, address, iri, local_name
from palo_cli.model.xsd import NC_NAME_PATTERN

Edit = tuple[int, int, str]
"""The text that takes the place of a slice."""

_ROOT = re.compile(
    r"""<!--.*?-->|<[^\s<>!?/]+(?:\s+[^\s=<>]+\s*=\s*(?:"[^"]*"|'[^']*'))*+()\s*/?>""", re.DOTALL
)
_QUOTES = {'"': "&quot;", "'": "&apos;"}
_PLAIN_WORD = re.compile(r"[^\W\d](?:[\w-]*\w)?")


def renaming_edits(
    text: str,
    names: Iterable[Occurrence],
    new_term: Callable[[Occurrence], Term],
    new_namespace: Callable[[str], str] = lambda namespace: namespace,
    prefixes: Prefixes | None = None,
) -> list[Edit]:
    """The edits that give each name its new term, in the form that it had where that can be.

    A renamed namespace changes in its declaration, so the names under it stay as they are written.
    `prefixes` are those that the text may use without declaring them.
    """
    return _Speller(text, new_namespace, prefixes or {}).edits(list(names), new_term)


def applied(text: str, edits: Iterable[Edit]) -> str:
    pieces, at = [], 0
    for start, end, new in sorted(edits):
        pieces += [text[at:start], new]
        at = end
    return "".join([*pieces, text[at:]])


def obo_identifier(term: Term, scope: Mapping[str, str]) -> str:
    """The shortest identifier that OBO reads as this term."""
    full, home = address(term), scope.get(HOME, "")
    candidates = [f"{key}:{full[len(ns) :]}" for key, ns in scope.items() if full.startswith(ns)]
    last = full.rpartition("/")[2]
    candidates += [full.removeprefix(home), ":".join(last.rsplit("_", 1)), last.replace("#_", ":")]
    fitting = (e for e in candidates if e and " " not in e and expanded(e, home, scope) == full)
    return min(fitting, key=len, default=full)


class _RenamedScope(Mapping[str, str]):
    """Renames a namespace only when it is wanted, since most names need just their own."""

    def __init__(self, scope: Mapping[str, str], new_namespace: Callable[[str], str]):
        self._scope, self._new_namespace = scope, new_namespace

    def __getitem__(self, prefix: str) -> str:
        return self._new_namespace(self._scope[prefix])

    def __iter__(self) -> Iterator[str]:
        return iter(self._scope)

    def __len__(self) -> int:
        return len(self._scope)


class _Speller:
    def __init__(self, text: str, new_namespace: Callable[[str], str], prefixes: Prefixes):
        self._text, self._new_namespace, self._given = text, new_namespace, dict(prefixes)
        self._added: dict[str, str] = {}
        """The namespaces that the root element of XML must declare, with their prefixes."""

    def edits(self, names: list[Occurrence], new_term: Callable[[Occurrence], Term]) -> list[Edit]:
        edits: list[Edit] = []
        for name in names:
            if name.form is Form.NAMESPACE:
                if (namespace := self._new_namespace(address(name.term))) != address(name.term):
                    is_xml = (
                        self._text[name.start - 1] != "<"
                        and self._text.lstrip("\ufeff \r\n")[:1] == "<"
                    )
                    edits.append(
                        (name.start, name.end, escape(namespace, _QUOTES) if is_xml else namespace)
                    )
            elif (term := new_term(name)) != self._reads_as(name):
                edits.append((name.start, name.end, self._spelled(name, term)))
        if self._added:
            at = next(match.start(1) for match in _ROOT.finditer(self._text) if match[1] == "")
            pairs = (f' xmlns:{key}="{escape(ns, _QUOTES)}"' for ns, key in self._added.items())
            edits.append((at, at, "".join(pairs)))
        return edits

    def _reads_as(self, name: Occurrence) -> Term:
        """What the unchanged text would name, once the declarations have changed."""
        old = name.scope.get(name.prefix)
        if old is None or name.form in (Form.BRACKETED, Form.OBO_ID):
            return name.term
        return iri(self._new_namespace(old) + address(name.term)[len(old) :])

    def _spelled(self, name: Occurrence, term: Term) -> str:
        full, written = address(term), self._text[name.start : name.end]
        scope = _RenamedScope(name.scope, self._new_namespace)
        stem = name.base.partition("#")[0] + "#"
        relative = full[len(stem) - 1 :] if name.base and full.startswith(stem) else full
        match name.form:
            case Form.BRACKETED:
                return f"<{relative}>"
            case Form.XML_ADDRESS:
                if name.prefix and full.startswith(scope[name.prefix]):
                    return name.prefix + escape(full[len(scope[name.prefix]) :], _QUOTES)
                return escape(relative, _QUOTES)
            case Form.XML_ID:
                key = f"{name.prefix}:" * bool(name.prefix)
                if re.fullmatch(f"#{NC_NAME_PATTERN}", relative):
                    return f'{key}ID="{relative[1:]}"'
                return f'{key}about="{escape(full, _QUOTES)}"'
            case Form.XML_NAME:
                return self._qualified(full, name.prefix, scope)
            case Form.XML_ABBREVIATED:
                if (short := _prefixed(term, name.prefix, scope)) == term:
                    written = re.sub("[Aa]bbreviatedIRI", "IRI", written)
                value = escape(full if short == term else short, _QUOTES)
                return re.sub(
                    r"""(?<=["'>])[^<>]*(?=["']$|</)""", lambda _: value, written, count=1
                )
            case Form.JSON_NAME:
                if name.prefix == "@vocab" and _PLAIN_WORD.fullmatch(
                    word := full.removeprefix(scope["@vocab"])
                ):
                    return word
                usable = {k: v for k, v in scope.items() if k[:1] != "@" and v[-1:] in "/#"}
                return _prefixed(term, name.prefix, usable).strip("<>")
            case Form.OBO_ID:
                return obo_identifier(term, name.scope)
            case Form.LOCAL:
                word = local_name(term)
                return word if word.isidentifier() and not by_local_name.is_keyword(word) else term
            case Form.ADDRESS:
                return full
        short = _prefixed(term, name.prefix, ChainMap(cast(Any, scope), self._given))
        if name.form is Form.BARE and short.startswith(f"{name.prefix}:"):
            word = short.partition(":")[2]
            is_keyword = word.lower() in _KEYWORDS or not _PLAIN_WORD.fullmatch(word)
            return short if is_keyword else word
        if name.form is Form.SHORT_BRACKETED and short != term:
            return term if short[0] == ":" else f"<{short}>"
        return short

    def _qualified(self, full: str, prefix: str, scope: Mapping[str, str]) -> str:
        """The name of an element or attribute. Only an element can do without a prefix."""
        for key in (prefix, *filter(None, scope)):
            local = full[len(scope[key]) :]
            if full.startswith(scope[key]) and re.fullmatch(NC_NAME_PATTERN, local):
                return f"{key}:{local}" if key else local
        if not (end := re.search(rf"{NC_NAME_PATTERN}\Z", full)):
            hint = "let the IRI end in a name that starts with a letter"
            raise PaloError(f"RDF/XML cannot have <{full}> as the name of an element", help=hint)
        if (namespace := full[: end.start()]) not in self._added:
            taken = {*re.findall(r"xmlns:([^\s=]+)", self._text), *self._added.values()}
            self._added[namespace] = free_name("", namespace, taken)
        return f"{self._added[namespace]}:{end[0]}"


_KEYWORDS = frozenset(
    (
        *("true", "false", "error", "dontknow", "and", "or", "not", "some", "only", "value"),
        *("min", "max", "exactly", "that", "inverse", "self", "thing", "nothing", "o"),
        *("integer", "decimal", "float", "string", "select", "where", "filter", "aggregate"),
    )
)


def _prefixed(term: Term, prefix: str, scope: Prefixes) -> str:
    """With the prefix that the old name had, or else with another, or else in full."""
    own = Shortener({prefix: scope[prefix]} if prefix in scope else {})(term)
    short = own if own != term else Shortener(scope)(term)
    return term if short.endswith(":") else short
