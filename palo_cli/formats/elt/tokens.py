"""The words of one line of an `.elt` file."""

import re
from collections.abc import Collection
from dataclasses import replace

from palo_cli.model.errors import PaloError, Position, did_you_mean
from palo_cli.model.term_syntax import TOKEN_PATTERN

_QUOTED_LABEL = r"'(?:[^'\\]|\\.)++'"
_TOKEN = re.compile(rf"#.*|\[[^\[\]]*\]|{_QUOTED_LABEL}|{TOKEN_PATTERN}|\S")
_OUTSIDE_EL = ("or", "not", "only", "min", "max", "exactly", "value", "inverse", "Self")
END = ""


class Tokens:
    def __init__(self, position: Position):
        self._position = position
        text = position.text or ""
        found = [match for match in _TOKEN.finditer(text) if match[0][0] != "#"]
        self._words = [*(match[0] for match in found), END]
        self._starts = [*(match.start() for match in found), found[-1].end() if found else 0]
        self._at = 0

    @property
    def next(self) -> str:
        return self._words[self._at]

    def take(self) -> str:
        self._at += 1
        return self._words[self._at - 1]

    def skip(self, *keywords: str) -> str:
        """Take the next word if it is one of these, with or without Manchester's colon."""
        word = self.next if self.next in keywords else self.next.removesuffix(":")
        if word and word in keywords:
            self._at += 1
            return word
        return ""

    def place(self) -> Position:
        return replace(self._position, column=self._starts[self._at] + 1)

    def unexpected(self, expected: str, keywords: Collection[str] = ()) -> PaloError:
        found = f"'{self.next}'" if self.next else "the end of the line"
        hint = did_you_mean(self.next, keywords)
        if self.next in _OUTSIDE_EL:
            hint = f"'{self.next}' is outside EL; write such axioms in an OWL syntax"
        elif self.next == "[":
            hint = "an interval looks like [1,4]"
        return PaloError(f"expected {expected}, found {found}", self.place(), hint)
