"""Reads files, runs the chosen checks on them, and gives the findings that are not silenced."""

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, replace
from functools import cache
from pathlib import Path
from typing import cast

from palo_cli.engine.sql import constant, union_all
from palo_cli.formats.dataset import Dataset
from palo_cli.formats.reading.unsaved import unsaved_text
from palo_cli.formats.sources import Role, Source
from palo_cli.lint.checks.syntax import INVALID, TOLERATED
from palo_cli.lint.facts.context import LintContext
from palo_cli.lint.findings import LEVELS, Check, Finding, Level, Problem
from palo_cli.lint.run.catalogue import chosen_checks, closeness, configured_level
from palo_cli.lint.run.files import chosen_files, context_files
from palo_cli.lint.run.positions import in_named_file, placed
from palo_cli.lint.run.separators import with_likely_cause
from palo_cli.lint.run.settings import Settings
from palo_cli.lint.run.suppression import suppressions_in
from palo_cli.loading.bundled import MODULES
from palo_cli.loading.imports import missing_modules
from palo_cli.loading.loader import LoadOptions, load, open_dataset
from palo_cli.model.errors import Notice, PaloError, Position, Warn, unreported
from palo_cli.model.terms import Term, address
from palo_cli.model.vocabulary import PAL, RDF
from palo_cli.temporal.origins import statements_of

_PROGRAMS = (".rdl", ".qdl", ".rq", ".sparql", ".ru", ".toql", ".rules", ".acts")
_ABSENCES = re.compile(r"^(label|definition|ontology|skos)/missing|^term/undeclared|^skos/orphan")
_OF_WRONG_TERMS = ("term/malformed-iri", "logic/mixed-kinds")
# The readers tolerate what these checks report, and would say it a second time.
_ALSO_TOLERATED = ("obo/lone-tag", "term/bad-deprecation")
_DEFAULTS, _PLAIN_LOADING = Settings(), LoadOptions()


@dataclass(frozen=True)
class Run:
    dataset: Dataset
    files: list[str]
    checks: list[Check]
    findings: list[Finding]
    context: LintContext


def lint(
    names: Sequence[str],
    settings: Settings = _DEFAULTS,
    options: LoadOptions = _PLAIN_LOADING,
    warn: Warn = unreported,
) -> list[Finding]:
    """The findings in files and folders, in the order of their lines."""
    with linting(names, settings, options, warn) as run:
        return run.findings


@contextmanager
def linting(
    names: Sequence[str],
    settings: Settings,
    options: LoadOptions,
    warn: Warn,
    only: Callable[[Check], bool] = lambda _check: True,
) -> Iterator[Run]:
    """Lint, and keep the files as they were read at hand, as fixing needs them."""
    checks, notices = [*filter(only, chosen_checks(settings))], list[Notice]()
    programs = [
        e
        for e in names
        if Path(e).suffix.lower() in _PROGRAMS and not options.input_format
        if Path(e).is_file() or unsaved_text(e) is not None
    ]
    files, names, prefixes = chosen_files([e for e in names if e not in programs], settings, warn)
    programs = [name for name in programs if not settings.matches(name, settings.exclude)]
    beside = context_files(settings, files, warn)
    options = replace(
        options, keep_going=True, keeps_lines=True, prefixes={**prefixes, **options.prefixes}
    )
    # The loader wants something to read, even if every file is excluded.
    loading = replace(options, pal=options.pal or not files)
    with open_dataset([*names, *beside], loading, notices.append) as dataset:
        for source in dataset.sources:
            source.role = Role.IMPORTED if source.name in beside else source.role
        findings = list(_of_reading(dataset, notices, warn))
        dataset.space.warn = warn
        context = _context(dataset, settings, options)
        findings += _of_checks(context, checks, programs)
        chosen = {check.name for check in checks}
        told = {_line(each) for each in findings if each.check in _ALSO_TOLERATED}
        findings = [e for e in findings if e.check != TOLERATED.name or _line(e) not in told]
        kept = _settled(dataset, (each for each in findings if each.check in chosen), settings)
        if any(each.fixable for each in kept):
            from palo_cli.lint.run.fixes import only_real_fixes

            kept = only_real_fixes(dataset, kept)
        yield Run(dataset, [*files, *programs], checks, kept, context)


def lint_dataset(
    dataset: Dataset,
    settings: Settings = _DEFAULTS,
    options: LoadOptions = _PLAIN_LOADING,
    entry_time: int | None = None,
) -> list[Finding]:
    """The findings in which a named file takes part. The dataset may gain bundled modules."""
    # The dataset may be a part of a store, in which shapes would miss values that the whole has.
    settings = replace(settings, shapes=())
    findings = _of_checks(_context(dataset, settings, options, entry_time), chosen_checks(settings))
    return _settled(dataset, findings, settings)


def _of_reading(dataset: Dataset, notices: list[Notice], warn: Warn) -> Iterator[Finding]:
    """An unreadable import counts too, since it leaves the named files unchecked in part."""
    for problem in dataset.unreadable:
        if not problem.position:
            raise problem
        hint = "the file was not checked any further"
        yield with_likely_cause(_of_text(INVALID, problem, problem.position, hint))
    roles = {source.name: source.role for source in dataset.sources}
    for notice in notices:
        if not notice.position or notice.position.file not in roles:
            warn(notice)
        elif roles[notice.position.file] is Role.NAMED:
            yield _of_text(TOLERATED, notice, notice.position, "other tools may refuse the file")


def _of_text(check: Check, what: PaloError | Notice, position: Position, hint: str) -> Finding:
    text = what.message
    # A parser may quote a whole paragraph.
    message = text if len(text) < 240 else f"{text[:120]}…{text[-100:]}"
    return Finding(check.name, check.level, message, position, None, what.help or hint)


def _context(
    dataset: Dataset, settings: Settings, options: LoadOptions, entry_time: int | None = None
) -> LintContext:
    context = LintContext(dataset, settings, entry_time, add_implied_modules(dataset, options))
    context.options = options
    return context


def _of_checks(
    context: LintContext, checks: list[Check], programs: Sequence[str] = ()
) -> Iterator[Finding]:
    problems = [
        (check, moved)
        for check in checks
        for problem in check.run(context)
        if (moved := in_named_file(problem))
    ]
    if context.is_timed and any(problem.fixed for _, problem in problems):
        from palo_cli.lint.run.fixes import over_whole_histories

        problems = over_whole_histories(context, problems)
    if programs:
        from palo_cli.lint.run.programs import program_findings  # the languages are slow to import

        yield from program_findings(context, programs)
    yield from placed(_without_consequences(problems), context)


def _without_consequences(problems: list[tuple[Check, Problem]]) -> list[tuple[Check, Problem]]:
    """With a standard namespace misspelt, a file seems to lack all that is said in it.

    Nor does a term need a declaration if it is malformed, or out of place.
    """
    faulty = {each.term for check, each in problems if check.name in _OF_WRONG_TERMS}
    misspelt = {each.statement.source for _, each in problems if each.renamed}
    return [
        (check, problem)
        for check, problem in problems
        if problem.statement.source not in misspelt or not _ABSENCES.search(check.name)
        if check.name != "term/undeclared" or problem.term not in faulty
    ]


def _settled(dataset: Dataset, findings: Iterable[Finding], settings: Settings) -> list[Finding]:
    """Drop the suppressed findings, apply the configured levels, and sort."""
    paths = {source.name: source.path for source in dataset.sources}
    comments = cache(lambda file: suppressions_in(paths.get(file, Path(file))))

    @cache
    def level(file: str, check: str) -> str | None:
        ignores = settings.per_file_ignores.items()
        names = (
            name for glob, names in ignores if settings.matches(file, [glob]) for name in names
        )
        return "off" if closeness(check, names) > 0 else configured_level(check, settings)

    kept = [
        replace(each, level=cast(Level, own)) if own else each
        for each in dict.fromkeys(findings)
        if (own := level(each.position.file, each.check)) != "off"
        if not comments(each.position.file).silence(each)
    ]
    return sorted(kept, key=_order)


def _line(finding: Finding) -> tuple[str, int | None]:
    return finding.position.file, finding.position.line


def _order(finding: Finding) -> tuple[str, int, int, str, str]:
    place = finding.position
    return place.file, place.line or 0, LEVELS.index(finding.level), finding.check, finding.message


def add_implied_modules(dataset: Dataset, options: LoadOptions) -> list[Source]:
    """All eight, unless the files bring modules of their own, which the rest might not fit."""
    paths = {wanted.name for wanted in missing_modules(dataset)}
    absent = [module for module, path in MODULES.items() if str(path) in paths]
    # The interface defines nothing: its namespace is that of bare words.
    terms = _terms_in(dataset, [module for module in absent if module != _module(PAL.any)])
    lacking = {_module(term) for term, is_typed in terms.items() if not is_typed}
    if not lacking:
        return []
    own = (source for source in dataset.sources if source.role is not Role.BUNDLED)
    has_own = any(MODULES.keys() & source.ontologies for source in own)
    has_own |= bool({_module(term) for term in terms} - lacking)
    names = [str(MODULES[module]) for module in absent if module in lacking or not has_own]
    before = len(dataset.sources)
    load(
        dataset,
        names,
        LoadOptions(prefixes=options.prefixes, keep_going=True, follow_imports=False),
    )
    for source in dataset.sources[before:]:
        source.role = Role.BUNDLED
    return dataset.sources[before:]


def _module(term: Term) -> Term:
    return Term(f"{term.partition('#')[0]}>")


def _terms_in(dataset: Dataset, modules: list[Term]) -> dict[Term, bool]:
    """The terms of these modules that occur, each with whether a file gives it a type."""
    if not modules or not dataset.stated:
        return {}
    is_theirs = " OR ".join(f"text ^@ {constant(f'<{address(each)}#')}" for each in modules)
    is_type = f"(SELECT id FROM terms WHERE text = {constant(RDF.type)})"
    uses = union_all(
        f"""SELECT DISTINCT {name} AS id, {name == "s"} AND p = {is_type} AS is_typed
            FROM {statements_of(dataset)} WHERE {name} IN (SELECT id FROM theirs)"""
        for name in ("s", "p", "o", "polarity")
    )
    select = f"""WITH theirs AS MATERIALIZED (SELECT * FROM terms WHERE {is_theirs})
        SELECT text, coalesce(bool_or(is_typed), FALSE) FROM ({uses}) JOIN theirs USING (id)"""
    return dict(dataset.space.db.rows(f"{select} GROUP BY text"))
