"""Turns the problems that checks yield into findings, by looking up their lines."""

import re
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace
from functools import cache, partial
from pathlib import Path

from palo_cli.formats.reading.positions import line_texts, locate
from palo_cli.formats.reading.unsaved import unsaved_text
from palo_cli.formats.sources import Role, Source
from palo_cli.lint.facts.context import LintContext
from palo_cli.lint.facts.schema import Statement
from palo_cli.lint.findings import Check, Finding, Note, Problem
from palo_cli.lint.run.wording import Wording
from palo_cli.model.errors import Position
from palo_cli.model.graphs import edges_of
from palo_cli.model.prefixes import Prefixes
from palo_cli.model.terms import Row

_MOST_RELATED = 8

Places = dict[tuple[Source, Row], Position]


def in_named_file(problem: Problem) -> Problem | None:
    """Move a problem to a statement of a named file. None if no named file takes part."""
    if problem.statement.source.role is Role.NAMED:
        return problem
    for each in problem.related:
        if each.source.role is Role.NAMED:
            others = tuple(
                other for other in (problem.statement, *problem.related) if other != each
            )
            return replace(problem, statement=each, related=others, fixed=None)
    return None


def placed(problems: Sequence[tuple[Check, Problem]], context: LintContext) -> Iterator[Finding]:
    places = places_of(each for _, problem in problems for each in _shown(problem))
    prefixes, worded = context.space.prefixes, Wording(context)
    lines = _lines(problem for _, problem in problems)
    is_editable = cache(lambda source: editable_text(source.name) is not None)
    in_own_prefixes = cache(partial(_respeller, prefixes))

    def place(statement: Statement) -> Position:
        return places[statement.source, statement.row]

    for check, problem in problems:
        source = problem.statement.source
        if (problem.fixed or problem.renamed) and not is_editable(source):
            problem = replace(problem, fixed=None, renamed=None)
        own, related = in_own_prefixes(source), _related(problem)
        notes = [
            Note(
                own(worded(step.text)),
                step.statement and place(step.statement),
                is_premise=step.is_premise,
            )
            for step in problem.proof
        ]
        notes += [Note(own(worded.of_statement(e)), place(e)) for e in related[:_MOST_RELATED]]
        if len(related) > _MOST_RELATED:
            notes.append(Note(f"and {len(related) - _MOST_RELATED:,} more"))
        notes += [Note(own(worded(text)), is_remark=True) for text in problem.remarks]
        notes += [
            Note(own(worded(step.text)), step.statement and place(step.statement), is_remark=True)
            for step in problem.cited
        ]
        position = lines[source, problem.line] if problem.line else place(problem.statement)
        level, message, hint = problem.level or check.level, problem.message, problem.help
        yield Finding(
            check.name,
            level,
            own(worded(message)),
            position,
            problem.term,
            own(worded(hint)),
            tuple(notes),
            problem,
        )


def _lines(problems: Iterable[Problem]) -> dict[tuple[Source, int], Position]:
    wanted = edges_of((each.statement.source, each.line) for each in problems if each.line)
    return {
        (source, line): Position(source.name, line, text=texts.get(line))
        for source, lines in wanted.items()
        for texts in [line_texts(source, lines)]
        for line in lines
    }


def editable_text(name: str) -> str | None:
    """None for standard input, a compressed file or another encoding."""
    if (unsaved := unsaved_text(name)) is not None:
        return unsaved
    try:
        return Path(name).read_bytes().decode() if Path(name).is_file() else None
    except UnicodeError:
        return None


def _respeller(prefixes: Prefixes, source: Source) -> Callable[[str], str]:
    """A function that rewrites a message with the prefixes of the finding's own file."""
    own = {iri: name for name, iri in source.prefixes.items() if prefixes.get(name) != iri}
    renamed = {name: own[iri] for name, iri in prefixes.items() if iri in own and name}
    if not renamed:
        return str
    pattern = re.compile(rf"(?<![^\s(^])({'|'.join(map(re.escape, renamed))})(?=:\w)")
    return partial(pattern.sub, lambda match: renamed[match[1]])


def _related(problem: Problem) -> list[Statement]:
    return [] if problem.proof else [each for each in problem.related if each != problem.statement]


def _shown(problem: Problem) -> list[Statement]:
    proved = [step.statement for step in (*problem.proof, *problem.cited) if step.statement]
    return [*[problem.statement] * (not problem.line), *_related(problem)[:_MOST_RELATED], *proved]


def places_of(statements: Iterable[Statement]) -> Places:
    rows: defaultdict[Source, set[Row]] = defaultdict(set)
    for each in statements:
        rows[each.source].add(each.row)
    places: Places = {}
    for source, wanted in rows.items():
        found = locate(source, wanted)
        for row in wanted:
            place = found.get(row) or Position(source.name)
            # Where palo is installed is no business of a report, which must not vary with it.
            if source.role is Role.BUNDLED:
                place = replace(place, file=f"bundled {Path(source.name).name}")
            places[source, row] = place
    return places
