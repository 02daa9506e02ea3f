"""Applies safe fixes to the text of files.

A fix says which literal should stand in a statement. The text is changed in that one spot, and
read again: an edit is kept only if that statement, and nothing else, has changed as it should.
"""

import difflib
import html
import re
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import accumulate, groupby
from pathlib import Path
from typing import NamedTuple

from palo_cli.formats.dataset import Dataset
from palo_cli.formats.sources import Source
from palo_cli.lint.findings import Finding
from palo_cli.lint.placing import editable_text
from palo_cli.model.errors import PaloError
from palo_cli.model.terms import Row, Term, is_blank, literal, local_name, split_literal


@dataclass(frozen=True)
class Rewrite:
    file: str
    before: str
    after: str
    count: int

    def diff(self) -> str:
        old, new = (re.findall(r"[^\n]*\n|[^\n]+", text) for text in (self.before, self.after))
        changes = difflib.unified_diff(old, new, self.file, self.file)
        return "".join(
            e if e.endswith("\n") else f"{e}\n\\ No newline at end of file\n" for e in changes
        )


class _Edit(NamedTuple):
    start: int
    end: int
    text: str
    old: Row
    new: Row


def rewrites(dataset: Dataset, findings: Sequence[Finding]) -> Iterator[Rewrite]:
    """For each plain UTF-8 file with fixable findings. The findings are in order of file."""
    sources = {source.name: source for source in dataset.sources}
    for name, group in groupby((e for e in findings if e.fixable), lambda e: e.position.file):
        if (text := editable_text(name)) is None:
            continue
        starts = [0, *accumulate(len(line) + 1 for line in text.split("\n"))]
        edits = sorted({edit for finding in group for edit in _edits(finding, text, starts)})
        trial = _Trial(sources[name], text, dataset.space.db.scratch_file())
        if sound := _apart(trial.sound(edits)):
            yield Rewrite(name, text, _edited(text, sound), len(sound))


class _Trial:
    def __init__(self, source: Source, text: str, scratch: Path):
        self._source = replace(source, path=scratch, warn=lambda _notice: None, prefixes={})
        self._text = text
        self._before = self._rows(text)

    def sound(self, edits: list[_Edit]) -> list[_Edit]:
        """The edits that do just what they should, found by halving."""
        if not edits or self._passes(edits):
            return edits
        if len(edits) == 1:
            return []
        middle = len(edits) // 2
        return self.sound(edits[:middle]) + self.sound(edits[middle:])

    def _passes(self, edits: list[_Edit]) -> bool:
        if _apart(edits) != edits:
            return False
        old, new = Counter(edit.old for edit in edits), Counter(edit.new for edit in edits)
        after = self._rows(_edited(self._text, edits))
        return bool(after) and after + old == self._before + new

    def _rows(self, text: str) -> Counter[Row]:
        self._source.path.write_bytes(text.removeprefix("\ufeff").replace("\r\n", "\n").encode())
        try:
            return Counter(
                _anonymous(row) for _, row in self._source.format.read(self._source, False)
            )
        except PaloError:
            return Counter()


def _edits(finding: Finding, text: str, starts: list[int]) -> Iterator[_Edit]:
    """Each spot near the finding's line at which the faulty text may be."""
    fault, line = finding.fault, finding.position.line
    if not fault or not fault.fixed or not line:
        return
    faulty, row = fault.statement.value, _anonymous(fault.statement.row)
    new_row = tuple(fault.fixed if term == faulty else term for term in row)
    reach = split_literal(faulty).text.count("\n") + 1
    start, end = starts[max(line - 1 - reach, 0)], starts[min(line + reach, len(starts) - 1)]
    for pattern, replacement in _spellings(faulty, fault.fixed, "\r\n" in text[start:end]):
        for match in re.compile(pattern).finditer(text, start, end):
            if match.start() <= starts[line] and match.end() >= starts[line - 1]:
                yield _Edit(match.start(), match.end(), replacement, row, new_row)


def _spellings(faulty: Term, fixed: Term, has_crlf: bool) -> Iterator[tuple[str, str]]:
    old, new = split_literal(faulty), split_literal(fixed)
    if old.datatype != new.datatype:
        yield (
            rf"(?<=[:#;^]){re.escape(local_name(old.datatype))}(?![\w-])",
            local_name(new.datatype),
        )
        return
    ways: list[Callable[[str], str]] = [
        lambda text: text.replace("\n", "\r\n") if has_crlf else text,
        lambda text: literal(text)[1:-1],
        lambda text: html.escape(text, quote=False),
        lambda text: html.escape(text).replace("&#x27;", "&apos;"),
    ]
    for before, after in {way(old.text): way(new.text) for way in reversed(ways)}.items():
        yield rf"""(?:(?<=["'>])|(?<=name: )){re.escape(before)}(?=["'<\r\n])""", after


def _apart(edits: list[_Edit]) -> list[_Edit]:
    """Of edits that overlap, the first."""
    apart: list[_Edit] = []
    for edit in edits:
        if not apart or apart[-1].end <= edit.start:
            apart.append(edit)
    return apart


def _edited(text: str, edits: list[_Edit]) -> str:
    ends = [0, *(edit.end for edit in edits)]
    pieces = (text[end : edit.start] + edit.text for end, edit in zip(ends, edits, strict=False))
    return "".join(pieces) + text[ends[-1] :]


def _anonymous(row: Row) -> Row:
    """A blank node's label may come from its content, which a fix changes."""
    return tuple("_:" if is_blank(term) else term for term in row)
