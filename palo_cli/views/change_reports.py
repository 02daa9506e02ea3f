"""Writes changes by subject: for the terminal, for a pull request, or as JSON."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from rich.text import Text

from palo_cli.formats.turtle.writer import turtle_blocks
from palo_cli.model.prefixes import Shortener
from palo_cli.model.terms import Row, Term, flattened, is_blank
from palo_cli.model.vocabulary import LOGIC, OWL
from palo_cli.model.wording import counted, printable
from palo_cli.views.changes import Changes

_SIGN_STYLES = {"-": "red", "+": "green"}


@dataclass(frozen=True)
class Section:
    heading: str
    lines: Sequence[str]
    """Each begins with its sign."""


def summary(changes: Changes) -> str:
    if not changes.removed and not changes.added:
        return "no differences"
    return f"{counted(len(changes.removed), 'statement')} removed, {len(changes.added):,} added"


def as_lines(changes: Changes) -> Iterator[Text]:
    for index, section in enumerate(_sections(changes)):
        if index:
            yield Text()
        yield Text.assemble((section.heading, "bold"))
        yield from (Text.assemble((line, _SIGN_STYLES[line[0]])) for line in section.lines)


def as_markdown(changes: Changes) -> str:
    """Users' text stands only inside code, where it makes no markup, mention or link."""
    parts = [f"**{summary(changes).capitalize()}**"]
    for section in _sections(changes):
        body = "\n".join(section.lines)
        tick, fence = _fence(section.heading, 1), _fence(body, 3)
        parts += [f"#### {tick} {section.heading} {tick}", f"{fence}diff\n{body}\n{fence}"]
    return "\n\n".join(parts) + "\n"


def _fence(text: str, shortest: int) -> str:
    return "`" * max([shortest, *(len(run) + 1 for run in re.findall("`+", text))])


def _sections(changes: Changes) -> Iterator[Section]:
    short = Shortener(changes.prefixes)
    # Sorting by predicate before sign puts a new value right under the old one.
    by_subject: defaultdict[Term, list[tuple[Term, bool, str]]] = defaultdict(list)
    for is_added, rows in enumerate((changes.removed, changes.added)):
        for group in _linked_by_blank_nodes(rows):
            subject, predicate = _topic(group)
            by_subject[subject].append((predicate, bool(is_added), _spelled(group, short)))
    for subject in sorted(by_subject, key=lambda term: (not term, short(term) if term else "")):
        label = f" “{changes.labels[subject]}”" if subject in changes.labels else ""
        lines = [
            printable(f"{'+' if is_added else '-'} {line}")
            for _, is_added, text in sorted(by_subject[subject])
            for line in text.split("\n")
        ]
        yield Section(printable(short(subject) + label) if subject else "(anonymous)", lines)


def _linked_by_blank_nodes(rows: Sequence[Row]) -> Iterator[list[Row]]:
    rows_of: defaultdict[Term, list[Row]] = defaultdict(list)
    for row in rows:
        for node in _blank_nodes(row):
            rows_of[node].append(row)
    seen: set[Row] = set()
    for first in rows:
        group, pending = [], [first]
        while pending:
            if (row := pending.pop()) not in seen:
                seen.add(row)
                group.append(row)
                pending += [each for node in _blank_nodes(row) for each in rows_of.pop(node, ())]
        if group:
            yield sorted(group)


def _blank_nodes(row: Row) -> list[Term]:
    return list(filter(is_blank, flattened(row)))


def _topic(group: Sequence[Row]) -> tuple[Term, Term]:
    """The named subject that some statements are about, if any, and its predicate."""
    triples = [row[1:4] if len(row) == 5 and row[0] in LOGIC else row for row in group]
    named = [(row[0], "".join(row[1:2])) for row in triples if not is_blank(row[0])]
    annotated = [(row[2], row[1]) for row in triples if row[1:-1] == (OWL.annotatedSource,)]
    return next((pair for pair in named + annotated if not is_blank(pair[0])), ("", ""))


def _spelled(group: Sequence[Row], short: Shortener) -> str:
    if len(group) > 1 and all(len(row) == 3 for row in group):
        return "\n".join(turtle_blocks(group, short))
    return "\n".join(f"{short.row(row)} ." for row in group)
