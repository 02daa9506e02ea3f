"""Prefix declarations, and the short names they give to IRIs."""

import re
from bisect import bisect_left
from collections.abc import Collection, Mapping
from itertools import count

from palo_cli.model import vocabulary
from palo_cli.model.terms import Row, Term, address, flattened, is_literal, is_triple_term

Prefixes = Mapping[str, str]

BUILT_IN: Prefixes = {
    name: str(getattr(vocabulary, name.upper()))
    for name in (
        *("rdf", "rdfs", "owl", "xsd"),
        *("upp", "dial", "time", "logic", "dom", "sem", "goal", "pal"),
    )
} | {"": str(vocabulary.PAL)}

_MANY = 100
"""With so many namespaces or numbers, trying each in turn would take too long."""
_EXTENSIONS = ("owl", "rdf", "ttl", "com", "org", "net", "http", "https")
# Local names that Turtle, SPARQL and tuple files all read without escapes.
_PLAIN_LOCAL_NAME = re.compile(r"(?:(?!.*[\xaa-\xbf\u2000-\u2bff])\w(?:[\w.-]*[\w-])?)?")


def free_name(wanted: str, namespace: str, taken: Collection[str]) -> str:
    """A name for a prefix that is not taken: like `wanted`, or else like the namespace's end."""
    words = [w for w in re.findall("[a-z][a-z0-9]*", namespace.lower()) if not w.startswith("xml")]
    stem = wanted or next((word for word in reversed(words) if word not in _EXTENSIONS), "ns")
    return f"{stem}{free_number(stem, taken)}" if stem in taken else stem


def free_number(stem: str, taken: Collection[str]) -> int:
    """A number from 2 up that is not taken after the stem: the first, unless very many are."""

    def is_free(number: int) -> bool:
        return f"{stem}{number}" not in taken

    if number := next(filter(is_free, range(2, _MANY)), None):
        return number
    end = next(filter(is_free, (_MANY << doublings for doublings in count())))
    return bisect_left(range(end), True, lo=_MANY, key=is_free)


class Shortener:
    """Writes terms with prefixes, and remembers which prefixes it used."""

    def __init__(self, prefixes: Prefixes = BUILT_IN):
        # The longest namespace fits best; of two names for one, the later declared wins.
        unnamed_first = sorted(prefixes.items(), key=lambda item: item[0] != "")
        self._names = {namespace: name for name, namespace in unnamed_first}
        self._lengths = sorted(set(map(len, self._names)), reverse=True)
        starts = tuple(f"<{namespace}" for namespace in self._names)
        self._starts = starts if len(starts) < _MANY else tuple({each[:2] for each in starts})
        self._short: dict[Term, str] = {}
        self.used: dict[str, str] = {}

    def __call__(self, term: Term) -> str:
        if short := self._short.get(term):
            return short
        if term.startswith(self._starts):
            short = self._short[term] = self._shorten(term)
            return short
        if is_literal(term) and term.endswith(">"):
            text, _, datatype = term.rpartition("^^")
            return f"{text}^^{self(Term(datatype))}"
        if is_triple_term(term):
            *outer, inner = map(self, flattened([term]))
            opened = (f"<<( {outer[at]} {outer[at + 1]} " for at in range(0, len(outer), 2))
            return "".join(opened) + inner + " )>>" * (len(outer) // 2)
        return term

    def row(self, row: Row) -> str:
        return " ".join(map(self, row))

    def _shorten(self, term: Term) -> str:
        full = address(term)
        for length in self._lengths:
            prefix = self._names.get(namespace := full[:length])
            if prefix is not None and _PLAIN_LOCAL_NAME.fullmatch(full, len(namespace)):
                self.used[prefix] = namespace
                return f"{prefix}:{full[len(namespace) :]}"
        return term
