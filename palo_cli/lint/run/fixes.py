"""Applies safe fixes to the text of files.

A fix says which literal should stand in a statement. The text is changed in that one spot, and
read again: an edit is kept only if that statement, and nothing else, has changed as it should.
"""

import html
import os
import re
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cache, lru_cache
from itertools import accumulate
from pathlib import Path
from typing import NamedTuple

from palo_cli.editing.patches import unified_diff
from palo_cli.engine.dictionary import SPELLING
from palo_cli.engine.sql import id_list, subquery
from palo_cli.formats.dataset import Dataset
from palo_cli.formats.reading.blank_nodes import renamed_row
from palo_cli.formats.reading.positions import numbered_rows
from palo_cli.formats.sources import Role, Source
from palo_cli.lint.facts.context import LintContext
from palo_cli.lint.facts.schema import Statement
from palo_cli.lint.findings import Check, Finding, Problem
from palo_cli.lint.run.positions import editable_text, places_of
from palo_cli.model.errors import PaloError, unreported
from palo_cli.model.graphs import edges_of
from palo_cli.model.terms import XSD_STRING, Row, Term, is_blank, literal, local_name, split_literal

# A trial reads the file twice more, so in a longer text the fault need only be found.
_LONGEST_TRIED = 2**25


@dataclass(frozen=True)
class Rewrite:
    file: str
    before: str
    after: str
    count: int

    def diff(self) -> str:
        old, new = (re.findall(r"[^\n]*\n|[^\n]+", text) for text in (self.before, self.after))
        name = _name_in_patch(self.file)
        changes = unified_diff(old, new, name)
        return "".join(
            e if e.endswith("\n") else f"{e}\n\\ No newline at end of file\n" for e in changes
        )


def _name_in_patch(name: str) -> str:
    """A file's name as `patch` and `git apply` read it: in C's quotes, unless it is plain."""
    name = name.replace(os.sep, "/")
    if name.isprintable() and name == name.strip() and not re.search(r'["\\]', name):
        return f"{name}\t" if " " in name else name
    escaped = re.sub(rb'[^ -~]|["\\]', lambda byte: b"\\%03o" % ord(byte[0]), os.fsencode(name))
    return f'"{escaped.decode()}"'


class _Edit(NamedTuple):
    start: int
    end: int
    text: str
    old: Row
    new: Row
    line: int


def over_whole_histories(
    context: LintContext, problems: Sequence[tuple[Check, Problem]]
) -> list[tuple[Check, Problem]]:
    """Extend each fix to all entries of its triple, or drop it if it could change what holds."""
    fixes = {each.statement.triple: each.fixed for _, each in problems if each.fixed}
    terms, values = context.space.terms, [*(triple[2] for triple in fixes), *fixes.values()]
    value_of = {term: id % SPELLING for term, id in zip(values, terms.ids(values), strict=True)}
    near = subquery(f"""SELECT *, 2 * {terms.value_of("o")} + ({context.is_ending})::INT AS key
        FROM {context.statements} WHERE s IN {context.among(triple[0] for triple in fixes)}
            AND {terms.value_of("o")} IN {id_list(value_of.values())}""")
    entries = context.fetch_with(near, "key")
    histories = edges_of(((*each.triple[:2], key // 2), each) for key, each in entries)
    ending = {(*each.triple[:2], key // 2) for key, each in entries if key % 2}
    joining = edges_of(
        ((s, p, value_of[new]), (s, p, value_of[old])) for (s, p, old), new in fixes.items()
    )
    is_editable = cache(lambda source: source.role is Role.NAMED and editable_text(source.name))

    def extended(problem: Problem) -> Problem:
        if not problem.fixed:
            return problem
        s, p, old = problem.statement.triple
        history, target = histories[s, p, value_of[old]], (s, p, value_of[problem.fixed])
        joined = {*joining[target], *histories.keys() & {target}}
        if (len(joined) > 1 and joined & ending) or not all(is_editable(e.source) for e in history):
            return replace(problem, fixed=None)
        return replace(problem, history=tuple(history))

    return [(check, extended(problem)) for check, problem in problems]


def only_real_fixes(dataset: Dataset, findings: list[Finding]) -> list[Finding]:
    """The findings, of which only those stay fixable whose fix works when it is tried."""
    fixable = [each for each in findings if each.problem and each.fixable]
    failed = {id(each.problem) for each in fixable}
    tried = []
    for source, own in edges_of(
        (e.problem.statement.source, e) for e in fixable if e.problem
    ).items():
        if len(text := editable_text(source.name) or "") < _LONGEST_TRIED:
            tried += own
        else:
            starts = _line_starts(text)
            failed -= {id(each.problem) for each in own if _has_spot(each, text, starts)}
    failed -= set(map(id, _tried(dataset, tried)[1]))
    return [
        replace(each, problem=replace(each.problem, fixed=None, renamed=None))
        if each.problem and id(each.problem) in failed
        else each
        for each in findings
    ]


def rewrites(dataset: Dataset, findings: Sequence[Finding]) -> list[Rewrite]:
    """The new text of each file with fixable findings."""
    return _tried(dataset, findings)[0]


def _tried(dataset: Dataset, findings: Sequence[Finding]) -> tuple[list[Rewrite], list[Problem]]:
    """The new texts, and the problems that they mend."""
    problems = [each.problem for each in findings if each.problem]
    trial_of = cache(lambda source: _Trial(source, dataset.space.db.scratch_file()))
    changes, mended = _with_new_literals(trial_of, [each for each in problems if each.fixed])
    for problem in problems:
        if problem.renamed:
            source = problem.statement.source
            text = editable_text(source.name) or ""
            change = changes.get(source) or Rewrite(source.name, text, text, 0)
            if after := trial_of(source).renamed(change.after, *problem.renamed):
                changes[source] = replace(change, after=after, count=change.count + 1)
                mended.append(problem)
    return sorted(changes.values(), key=lambda each: each.file), mended


def _with_new_literals(
    trial_of: "Callable[[Source], _Trial]", problems: list[Problem]
) -> tuple[dict[Source, Rewrite], list[Problem]]:
    places = places_of(each for problem in problems for each in _statements(problem))
    while True:
        by_source = edges_of(
            (each.source, (each, problem.fixed))
            for problem in problems
            for each in _statements(problem)
        )
        changes, left, made = {}, {}, set()
        for source, fixes in by_source.items():
            text = editable_text(source.name) or ""
            starts = _line_starts(text)
            edits = {
                edit
                for each, fixed in fixes
                for edit in _edits(each, fixed, places[source, each.row].line, text, starts)
            }
            trial = trial_of(source)
            if sound := _apart(trial.sound(sorted(edits))):
                changes[source] = Rewrite(source.name, text, _edited(text, sound), len(sound))
            made |= {(source, edit.old) for edit in sound}
            left[source] = trial.rows_after(sound)
        complete = [
            problem
            for problem in problems
            if len(problem.history) < 2
            or not any(
                _anonymous(row) in left[e.source]
                for e in problem.history
                for row in (e.row, e.triple)
            )
        ]
        if len(complete) == len(problems):
            return changes, [
                e for e in problems if (e.statement.source, _anonymous(e.statement.row)) in made
            ]
        problems = complete


def _line_starts(text: str) -> list[int]:
    return [0, *accumulate(len(line) + 1 for line in text.split("\n" if "\n" in text else "\r"))]


def _has_spot(finding: Finding, text: str, starts: list[int]) -> bool:
    if not (problem := finding.problem) or problem.renamed:
        return bool(finding.position.line)
    return any(_edits(problem.statement, problem.fixed, finding.position.line, text, starts))


def _statements(problem: Problem) -> Sequence[Statement]:
    return problem.history or [problem.statement]


class _Trial:
    """Reads edited texts of one file, and compares their tuples with the file's."""

    def __init__(self, source: Source, scratch: Path):
        self._source = replace(source, path=scratch, warn=unreported, prefixes={})
        self._text = editable_text(source.name) or ""
        self._before = _counted(numbered_rows(source)) if self._text else Counter()
        self._rows = lru_cache(1)(self._read)

    def sound(self, edits: list[_Edit]) -> list[_Edit]:
        """The edits that do just what they should. Rivals for a spot or a tuple take turns."""
        found: list[_Edit] = []
        while edits:
            turn, spots, rows = list[_Edit](), set[int](), set[tuple[Row, int]]()
            for edit in edits:
                if edit.start not in spots and (edit.old, edit.line) not in rows:
                    turn.append(edit)
                    spots.add(edit.start)
                    rows.add((edit.old, edit.line))
            found += self._sifted(turn)
            tried, taken = set(turn), {edit.start for edit in found}
            edits = [each for each in edits if each not in tried and each.start not in taken]
        return sorted(found)

    def _sifted(self, edits: list[_Edit]) -> list[_Edit]:
        """One reading shows most of the edits that miss their tuple. Halving finds the rest."""
        if not edits or self._passes(edits):
            return edits
        if len(edits) == 1:
            return []
        if after := self._rows(_edited(self._text, _apart(edits))):
            hits = [each for each in edits if after[each.old] != self._before[each.old]]
            if len(hits) < len(edits) and _apart(edits) == edits:
                return self._sifted(hits)
        middle = len(edits) // 2
        return self._sifted(edits[:middle]) + self._sifted(edits[middle:])

    def renamed(self, text: str, written: str, meant: str) -> str | None:
        """The text with another namespace, if that changes the namespace's terms and no more."""
        pattern = re.compile(rf"{re.escape(written)}(?![#/])")
        after = pattern.sub(lambda _: meant, text)

        def moved(term: Term) -> Term:
            return Term(pattern.sub(lambda _: meant, term).removesuffix(f"^^{XSD_STRING}"))

        before = self._before if text == self._text else self._rows(text)
        expected = {tuple(map(moved, row)) if written in "".join(row) else row for row in before}
        return after if after != text and self._rows(after).keys() == expected else None

    def rows_after(self, edits: list[_Edit]) -> Counter[Row]:
        after = self._before.copy()
        after.update(edit.new for edit in edits)
        after.subtract(edit.old for edit in edits)
        for edit in edits:
            if not after[edit.old]:
                del after[edit.old]
        return after

    def _passes(self, edits: list[_Edit]) -> bool:
        if _apart(edits) != edits:
            return False
        after = self._rows(_edited(self._text, edits))
        return bool(after) and after.items() == self.rows_after(edits).items()

    def _read(self, text: str) -> Counter[Row]:
        clean = re.sub("\r+\n" if "\n" in text else "\r", "\n", text.removeprefix("\ufeff"))
        self._source.path.write_bytes(clean.encode())
        try:
            return _counted(self._source.format.read(self._source, False))
        except PaloError:
            return Counter()


def _edits(
    statement: Statement, fixed: Term | None, line: int | None, text: str, starts: list[int]
) -> Iterator[_Edit]:
    """Each spot near the statement's line at which the faulty text may be."""
    if not fixed or not line or line >= len(starts):
        return
    faulty, row = statement.value, _anonymous(statement.row)
    new_row = renamed_row(row, {faulty: fixed})
    reach = split_literal(faulty).text.count("\n") + 1
    start, end = starts[max(line - 1 - reach, 0)], starts[min(line + reach, len(starts) - 1)]
    for pattern, replacement in _spellings(faulty, fixed, "\r\n" in text[start:end]):
        for match in re.compile(pattern).finditer(text, start, end):
            if match.start() <= starts[line] and match.end() >= starts[line - 1]:
                yield _Edit(match.start(), match.end(), replacement, row, new_row, line)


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


def _counted(numbered: Iterable[tuple[int, Row]]) -> Counter[Row]:
    return Counter(_anonymous(row) if "_:" in "".join(row) else row for _, row in numbered)


def _anonymous(row: Row) -> Row:
    """A blank node's label may come from its content, which a fix changes."""
    return tuple(Term("_:" if is_blank(term) else term) for term in row)
