"""Small pieces of text shown to people."""

import re

from palo_cli.model.errors import Position

_CONTROL = re.compile(
    "[\x00-\x08\x0a-\x1f\x7f-\x9f\u2028\u2029\u202a-\u202e\u2066-\u2069\ufffe\uffff]"
)
_WIDEST_EXCERPT = 200


def counted(number: int, noun: str, plural: str | None = None) -> str:
    return f"{number:,} {noun if number == 1 else plural or noun + 's'}"


def printable(text: str) -> str:
    """Spell out control characters, so that users' text cannot drive the terminal."""
    return _CONTROL.sub(lambda match: f"\\u{ord(match[0]):04X}", text)


def source_excerpt(position: Position | None, help: str | None) -> list[str]:
    """The lines under a message's headline: the place, its text, a caret and the help."""
    number = str(position.line) if position and position.line else ""
    gutter = " " * (len(number) + 1)
    lines = [f"{gutter}--> {position}"] if position else []
    if position and position.text is not None:
        fault = (position.column or 1) - 1
        start = max(0, fault - _WIDEST_EXCERPT // 2) if len(position.text) > _WIDEST_EXCERPT else 0
        text = position.text.replace("\t", " ")
        cut = "…" if len(text) > start + _WIDEST_EXCERPT else ""
        lines.append(f" {number} | {text[start : start + _WIDEST_EXCERPT]}{cut}")
        if position.column:
            lines.append(f"{gutter} | {' ' * len(printable(text[start:fault]))}^")
    if help:
        lines.append(f"{gutter} = help: {help}")
    return [printable(line) for line in lines]
