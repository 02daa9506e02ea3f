"""The strings that pass tests of their length and form."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from palo_cli.dl.tableau.values import STRING_FORMS
from palo_cli.model.vocabulary import XSD

_SAME_IN_PYTHON = re.compile(
    r"(?:[^\\\[]|\\[^A-Za-z0-9]|\\[nrtdD]|\[(?:[^\\\[\]]|\\[^A-Za-z0-9]|\\[nrtdD])+\])*"
)
_OUTSIDE_BRACKETS = re.compile(r"\\.|\[(?:[^\\\]]|\\.)+\]|[$^.]")
_NESTED = [
    STRING_FORMS[XSD[name]]
    for name in ("normalizedString", "token", "NMTOKEN", "Name", "NCName", "language")
]
"""Each of these forms includes those after it."""
_LONG_ENOUGH = 8
"""From this length on, a string has more variants than any cardinality could ask for."""


class Length(NamedTuple):
    """The value is a string of at least so many characters."""

    least: int


class Matching(NamedTuple):
    """The value is a string of this form."""

    pattern: str
    is_built_in: bool = True
    """If so, it treats all letters alike."""


Signed = Sequence[tuple[Length | Matching, bool]]
"""Each test comes with whether it must be passed or failed."""


def python_pattern(pattern: str) -> str | None:
    """An XML Schema pattern for `re`, unless it has a class that differs there, such as `\\w`."""
    if not _SAME_IN_PYTHON.fullmatch(pattern) or re.search(
        r"\(\?|[*+?}][?+]|--|&&|~~|\|\|", pattern
    ):
        return None
    respelled = {"$": r"\$", "^": r"\^", ".": r"[^\n\r]"}
    translated = _OUTSIDE_BRACKETS.sub(lambda part: respelled.get(part[0], part[0]), pattern)
    try:
        re.compile(translated)
    except re.error:
        return None
    return translated


def passes(text: str, test: Length | Matching) -> bool:
    if isinstance(test, Length):
        return len(text) >= test.least
    return bool(re.fullmatch(test.pattern, text))


def passing(tests: Signed) -> list[str] | bool:
    """All the strings that pass; or True if there are plenty, and False if that is not known."""
    least = max((t.least for t, passed in tests if isinstance(t, Length) and passed), default=0)
    beyond = [t.least for t, passed in tests if isinstance(t, Length) and not passed]
    most = min(beyond, default=max(least, _LONG_ENOUGH) + 1) - 1
    if most <= 0 or most < least:
        return [""] * all(passes("", test) == passed for test, passed in tests)
    forms = [(test, passed) for test, passed in tests if isinstance(test, Matching)]
    if not forms:
        return True
    ranks = [(_NESTED.index(t.pattern), passed) for t, passed in forms if t.pattern in _NESTED]
    if any(inner >= outer for inner, passed in ranks if passed for outer, fit in ranks if not fit):
        return []
    length = max(least, _LONG_ENOUGH)
    if length > min(most, 10_000) or not all(test.is_built_in for test, _ in forms):
        return False
    samples = (f"{start:a<{length}}" for start in ("", "a.", "a:", "1", "a b", " ", "\n"))
    return any(all(passes(text, test) == passed for test, passed in forms) for text in samples)
