"""Translates XPath's regular expressions for RE2, which matches in linear time.

https://www.w3.org/TR/xpath-functions-31/#regex-syntax
"""

import re
import sys
import unicodedata
from collections.abc import Iterable, Sequence
from contextlib import closing
from functools import cache
from itertools import groupby
from typing import NamedTuple

from palo_cli.engine.database import Database
from palo_cli.model.errors import PaloError
from palo_cli.model.xsd import NAME_PART, NAME_START

_MOST_REPEATS = 1000
_MOST_GROUPS = 9
# Roughly, in RE2's instructions.
_CATEGORY_SIZE, _SURELY_FITS = 2000, 100_000
_CATEGORY = re.compile("L[ultmo]?|M[nce]?|N[dlo]?|P[cdseifo]?|Z[slp]?|S[mcko]?|C[cfon]?")
_QUANTIFIER = re.compile(r"(?:[?*+]|\{([0-9]+)(?:,([0-9]*))?\})\??")
_ESCAPED = {"n": "\n", "r": "\r", "t": "\t"} | {each: each for each in "\\|.?*+(){}-[]^$"}
_BLOCKS = {
    "BasicLatin": (0, 0x7F),
    "Latin-1Supplement": (0x80, 0xFF),
    "LatinExtended-A": (0x100, 0x17F),
    "LatinExtended-B": (0x180, 0x24F),
    "CombiningDiacriticalMarks": (0x300, 0x36F),
    "Greek": (0x370, 0x3FF),
    "GreekandCoptic": (0x370, 0x3FF),
    "Cyrillic": (0x400, 0x4FF),
    "Hebrew": (0x590, 0x5FF),
    "Arabic": (0x600, 0x6FF),
    "Devanagari": (0x900, 0x97F),
    "Thai": (0xE00, 0xE7F),
    "GeneralPunctuation": (0x2000, 0x206F),
    "Hiragana": (0x3040, 0x309F),
    "Katakana": (0x30A0, 0x30FF),
    "CJKUnifiedIdeographs": (0x4E00, 0x9FFF),
    "HangulSyllables": (0xAC00, 0xD7AF),
}

_Part = str | tuple[int, int]
"""Some characters: a Unicode category, or a range of code points."""


class Pattern(NamedTuple):
    for_re2: str
    groups: int


def arguments_for_re2(texts: Sequence[str], *, replaces: bool) -> list[str]:
    """The pattern, and the replacement if there is one, from those and any flags."""
    pattern, *rest = texts
    by = [rest.pop(0)] if replaces else []
    found = translated(pattern, *rest)
    return [found.for_re2, *(replacement_for(text, found, *rest) for text in by)]


def translated(pattern: str, flags: str = "") -> Pattern:
    """Raises ValueError if the pattern is invalid, and PaloError if RE2 cannot run it."""
    if unknown := set(flags) - set("smixq"):
        raise ValueError(f"there is no flag '{min(unknown)}'")
    start = "(?i)" * ("i" in flags)
    if "q" in flags:
        return Pattern(_fitting(start + "".join(map(_character, map(ord, pattern))), 1), 0)
    reader = _Reader(pattern, flags)
    text = start + "(?m)" * ("m" in flags) + reader.expression()
    return Pattern(_fitting(text, reader.most_copies), reader.groups)


def _fitting(pattern: str, copies: int) -> str:
    """Only RE2 knows what fits its memory, so it is asked about any pattern that may not."""
    if (len(pattern) + _CATEGORY_SIZE * pattern.lower().count(r"\p")) * copies > _SURELY_FITS:
        with closing(Database()) as db:
            try:
                db.execute("SELECT regexp_matches('', ?)", [pattern])
            except PaloError:
                hint = "write + or * for large counts, above all of \\w, \\d and \\p"
                raise PaloError("the regular expression is too large", help=hint) from None
    return pattern


def replacement_for(text: str, pattern: Pattern, flags: str = "") -> str:
    """XPath's replacement text, as RE2 takes it."""
    if "q" in flags:
        return text.replace("\\", "\\\\")

    def piece(match: re.Match[str]) -> str:
        if match[1]:
            return match[1].replace("\\", "\\\\")
        if not (digits := match[2]):
            raise ValueError(f"a {match[0]} in the replacement needs a backslash before it")
        end = len(digits)
        while int(digits[:end]) > max(pattern.groups, _MOST_GROUPS):
            end -= 1
        if (group := int(digits[:end])) > _MOST_GROUPS:
            raise _refused(f"a reference to a group after ${_MOST_GROUPS}", "use (?:…) for others")
        return f"\\{group}" * (group <= pattern.groups) + digits[end:]

    return re.sub(r"\\([\\$])|\$([0-9]+)|[\\$]", piece, text)


def _refused(what: str, hint: str) -> PaloError:
    return PaloError(f"{what} is not supported in a regular expression", help=hint)


class _Reader:
    def __init__(self, pattern: str, flags: str):
        if "x" in flags:
            kept = r"(\\\S|\[(?:\\.|[^\]\\])*\])|[ \t\n\r]"
            pattern = re.sub(kept, lambda match: match[1] or "", pattern, flags=re.DOTALL)
        self._text, self._at, self.groups, self.most_copies = pattern, 0, 0, 1
        self._dot = "(?s:.)" if "s" in flags else r"[^\n\r]"

    def expression(self) -> str:
        pieces, depth, can_repeat = [], 0, False
        # RE2 writes counts out, so nested ones multiply: in the last atom, and in each open group.
        copies, most = 1, [1]
        while self._at < len(self._text):
            if quantifier := _QUANTIFIER.match(self._text, self._at):
                if not can_repeat:
                    raise ValueError(f"there is nothing before {quantifier[0]} to repeat")
                pieces.append(_checked(quantifier))
                copies *= max([1, *map(int, filter(None, quantifier.groups()))])
                if copies > _MOST_REPEATS:
                    what = f"nesting counts whose product is above {_MOST_REPEATS}"
                    raise _refused(what, "write + or * for one of them")
                most[-1] = max(most[-1], copies)
                self._at, can_repeat = quantifier.end(), False
                continue
            character = self._next()
            depth += (character == "(") - (character == ")")
            if depth < 0 or character in "]{}":
                raise ValueError(f"a {character} needs a backslash before it")
            pieces.append(self._atom(character))
            can_repeat = character not in "(|"
            copies = most.pop() if character == ")" else 1
            most[-1] = max(most[-1], copies)
            most += [1] * (character == "(")
        if depth:
            raise ValueError("a ( is not closed")
        self.most_copies = most[0]
        return "".join(pieces)

    def _atom(self, character: str) -> str:
        if character == "(":
            if self._take("?:"):
                return "(?:"
            if self._text.startswith(("?=", "?!", "?<=", "?<!"), self._at):
                raise _refused("look-around", "XPath has none; combine two tests with &&")
            self.groups += 1
        if character in "()|^$":
            return character
        if character == "[":
            return _class(*self._class())
        if character == "\\":
            return _class(self._escape(), False)
        return self._dot if character == "." else _character(ord(character))

    def _class(self) -> tuple[list[_Part], bool]:
        is_negated = self._take("^")
        parts: list[_Part] = []
        while not (parts and self._take("]")):
            if parts and self._take("-["):
                kept = _members(parts, is_negated) - _members(*self._class())
                if not self._take("]"):
                    raise ValueError("a subtraction must end its class")
                return _ranges(kept), False
            first = self._class_member()
            if self._text[self._at + 1 : self._at + 2] not in "[]" and self._take("-"):
                low, high = _single(first), _single(self._class_member())
                if low > high:
                    raise ValueError("a range of characters runs backwards")
                first = [(low, high)]
            parts += first
        return parts, is_negated

    def _class_member(self) -> list[_Part]:
        character = self._next()
        if character in "[]":
            raise ValueError(f"a {character} in a class needs a backslash before it")
        return self._escape() if character == "\\" else [(ord(character), ord(character))]

    def _escape(self) -> list[_Part]:
        letter = self._next()
        if letter in _ESCAPED:
            return [(ord(_ESCAPED[letter]), ord(_ESCAPED[letter]))]
        if letter in "123456789":
            raise _refused("a back-reference", "it cannot be matched in linear time")
        if letter in "wW":
            return [rf"\p{{{name}}}" for name in ("LMNS" if letter == "w" else "PZC")]
        if letter in "dD":
            return [r"\p{Nd}" if letter == "d" else r"\P{Nd}"]
        if letter in "pP" and (name := re.compile(r"\{([\w-]+)\}").match(self._text, self._at)):
            self._at = name.end()
            return _property(name[1], is_negated=letter == "P")
        sets = {"s": " \t\n\r", "i": f":{NAME_START}", "c": f":{NAME_PART}"}
        if letter.lower() not in sets:
            raise ValueError(f"XPath has no escape \\{letter}")
        found = re.findall("(.)(?:-(.))?", sets[letter.lower()], re.DOTALL)
        parts: list[_Part] = [(ord(low), ord(high or low)) for low, high in found]
        return _ranges(_members(parts, True)) if letter.isupper() else parts

    def _next(self) -> str:
        if self._at == len(self._text):
            raise ValueError("the pattern ends too soon")
        self._at += 1
        return self._text[self._at - 1]

    def _take(self, text: str) -> bool:
        is_there = self._text.startswith(text, self._at)
        self._at += len(text) * is_there
        return is_there


def _checked(quantifier: re.Match[str]) -> str:
    counts = [int(count) for count in quantifier.groups() if count]
    if counts != sorted(counts):
        raise ValueError(f"the counts in {quantifier[0]} run backwards")
    if counts and counts[-1] > _MOST_REPEATS:
        raise _refused(f"a count above {_MOST_REPEATS}", "test STRLEN instead")
    return re.sub("[0-9]+", lambda count: str(int(count[0])), quantifier[0])


def _property(name: str, *, is_negated: bool) -> list[_Part]:
    if name == "Cn":
        return _ranges(_members([r"\p{Cn}"], is_negated))
    if _CATEGORY.fullmatch(name):
        return [rf"\{'P' if is_negated else 'p'}{{{name}}}"]
    if not name.startswith("Is"):
        raise ValueError(f"Unicode has no category {name}")
    if name[2:] not in _BLOCKS:
        raise _refused(f"the block {name}", "write its characters as a range")
    return _ranges(_members([_BLOCKS[name[2:]]], is_negated))


def _single(parts: list[_Part]) -> int:
    match parts:
        case [(int(low), int(high))] if low == high:
            return low
    raise ValueError("a range needs one character at each end")


def _members(parts: Iterable[_Part], is_negated: bool) -> set[int]:
    codes: set[int] = set()
    for part in parts:
        if isinstance(part, str):
            for name, members in _categories().items():
                if name.startswith(part[3:-1]) == (part[1] == "p"):
                    codes.update(members)
        else:
            codes.update(range(part[0], part[1] + 1))
    return set(range(sys.maxunicode + 1)) - codes if is_negated else codes


@cache
def _categories() -> dict[str, list[int]]:
    codes: dict[str, list[int]] = {}
    for code in range(sys.maxunicode + 1):
        codes.setdefault(unicodedata.category(chr(code)), []).append(code)
    return codes


def _ranges(codes: set[int]) -> list[_Part]:
    runs = groupby(enumerate(sorted(codes)), key=lambda pair: pair[1] - pair[0])
    return [(run[0][1], run[-1][1]) for _, pairs in runs for run in [list(pairs)]]


def _class(parts: list[_Part], is_negated: bool) -> str:
    if not parts:
        return _class([(0, sys.maxunicode)], not is_negated)
    inside = (x if isinstance(x, str) else "-".join(map(_character, x)) for x in parts)
    return f"[{'^' * is_negated}{''.join(inside)}]"


def _character(code: int) -> str:
    return chr(code) if code < 128 and chr(code).isalnum() else rf"\x{{{code:X}}}"
