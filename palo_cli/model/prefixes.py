"""Prefix declarations, and the short names they give to IRIs."""

import re
from collections.abc import Mapping

from palo_cli.model import vocabulary
from palo_cli.model.terms import Row, Term, address, is_iri, is_literal

Prefixes = Mapping[str, str]

BUILT_IN: Prefixes = {
    name: str(getattr(vocabulary, name.upper()))
    for name in (
        *("rdf", "rdfs", "owl", "xsd"),
        *("upp", "dial", "time", "logic", "dom", "sem", "goal", "pal"),
    )
} | {"": str(vocabulary.PAL)}

# Local names that Turtle, SPARQL and tuple files all read without escapes.
_PLAIN_LOCAL_NAME = re.compile(r"(?:\w(?:[\w.-]*[\w-])?)?", re.ASCII)


class Shortener:
    """Writes terms with prefixes, and remembers which prefixes it used."""

    def __init__(self, prefixes: Prefixes = BUILT_IN):
        # The longest namespace fits best; of two names for one, the later declared wins.
        latest_first = list(prefixes.items())[::-1]
        self._prefixes = sorted(latest_first, key=lambda item: (-len(item[1]), item[0] == ""))
        self._short: dict[Term, str] = {}
        self.used: dict[str, str] = {}

    def __call__(self, term: Term) -> str:
        if is_literal(term) and term.endswith(">"):
            text, _, datatype = term.rpartition("^^")
            return f"{text}^^{self(datatype)}"
        if not is_iri(term):
            return term
        if term not in self._short:
            self._short[term] = self._shorten(term)
        return self._short[term]

    def row(self, row: Row) -> str:
        return " ".join(map(self, row))

    def _shorten(self, term: Term) -> str:
        full = address(term)
        for prefix, namespace in self._prefixes:
            if full.startswith(namespace) and _PLAIN_LOCAL_NAME.fullmatch(full, len(namespace)):
                self.used[prefix] = namespace
                return f"{prefix}:{full[len(namespace) :]}"
        return term
