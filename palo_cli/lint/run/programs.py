"""Lints files of rules and queries, which are no ontologies and have no statements."""

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import partial
from importlib import import_module
from pathlib import Path

from palo_cli.engine.plans import Pattern, constants
from palo_cli.formats.reading.grammars import Text
from palo_cli.formats.reading.text import read_text
from palo_cli.formats.sources import Role
from palo_cli.languages.answering import language_of, prepare_query
from palo_cli.languages.answers import PreparedQuery
from palo_cli.languages.rdl import compile_rules
from palo_cli.languages.sparql.algebra import Triple, parts
from palo_cli.languages.sparql.matching import constants_in
from palo_cli.languages.sparql.syntax import place_at
from palo_cli.languages.sparql.updates import Modify, Update, parse_update
from palo_cli.lint.checks.syntax import INVALID, UNKNOWN_TERM
from palo_cli.lint.facts.context import LintContext
from palo_cli.lint.facts.ownership import namespace_of
from palo_cli.lint.facts.vocabularies import WELL_KNOWN, is_well_known
from palo_cli.lint.findings import Check, Finding
from palo_cli.loading.bundled import bundled_triples
from palo_cli.model.errors import Notice, PaloError, Position, did_you_mean
from palo_cli.model.graphs import edges_of
from palo_cli.model.terms import Term, is_iri, local_name
from palo_cli.model.vocabulary import PAL, RDF

Sought = list[tuple[Term, Position]]


def program_findings(context: LintContext, names: Sequence[str]) -> Iterator[Finding]:
    sought: Sought = []
    derived: set[Term] = set()
    later: list[tuple[Text, Callable[[], Iterable[Notice]]]] = []
    for name in names:
        text, suffix = Text(name, read_text(name, context.space.warn)), Path(name).suffix.lower()
        try:
            if suffix == ".rdl":
                for rule in compile_rules(text, context.space.prefixes):
                    derived.update(constants(rule.head))
                    sought += _placed(text, rule.body.patterns, rule.position)
            elif suffix in (".rules", ".acts"):
                later.append((text, partial(_of_dialogue, context, text)))
            elif suffix == ".ru":
                used, described = _of_update(parse_update(text, context.space.prefixes))
                sought += used
                derived |= described
            else:
                query = prepare_query(text, context.space.prefixes)
                sought += [*query.names()] or _placed(text, query.patterns, None)
                if language_of(text) == "toql":
                    later.append((text, partial(_of_toql, context, query)))
        except PaloError as error:
            yield _finding(INVALID, error, name)
    yield from _unknown(context, [each for each in sought if each[0] not in derived])
    # These add their names to the dictionary, in which the others are looked up.
    for text, notices in later:
        try:
            yield from (_finding(UNKNOWN_TERM, each, text.name) for each in notices())
        except PaloError as error:
            is_name = error.message.startswith("unknown")
            yield _finding(UNKNOWN_TERM if is_name else INVALID, error, text.name)


def _of_update(update: Update) -> tuple[Sought, set[Term]]:
    """The names in an update's triples, and the subjects that it inserts, which may be new."""
    changes = [each for each in update.operations if isinstance(each, Modify)]
    matched = [part for each in changes for part in parts(each.pattern) if isinstance(part, Triple)]
    written = (row[:3] for each in changes for row in (*each.deleted, *each.inserted))
    used = {*constants_in(matched), *(term for row in written for term in row)}
    firsts = {each.iri: each.start for each in reversed(update.mentions) if each.iri in used}
    subjects = (row[0] for each in changes for row in each.inserted)
    return (
        [(term, place_at(update.text, start)) for term, start in firsts.items()],
        {each for each in subjects if isinstance(each, str)},
    )


def _of_dialogue(context: LintContext, text: Text) -> Iterable[Notice]:
    # Named as text, like a reader, since dialogues are a higher layer.
    found: list[Notice] = import_module("palo_cli.care.dialogue.checking").check(
        text, context.dataset
    )
    return found


def _of_toql(context: LintContext, query: PreparedQuery) -> Iterator[Notice]:
    """TOQL's names get their meaning from the data, so the query is run if there is any."""
    if any(each.role is not Role.BUNDLED for each in context.dataset.sources):
        try:
            query(context.space, query.tuples_of(context.dataset))
        except PaloError as error:
            yield Notice(error.message, error.position, error.help)


def _placed(text: Text, patterns: Iterable[Pattern], start: Position | None) -> Sought:
    """The names in some patterns, each with the first line from `start` on that has it."""
    first = (start and start.line) or 1
    lines = list(enumerate(text.content.split("\n"), start=1))[first - 1 :]

    def place(term: Term) -> Position:
        word = re.compile(rf"(?<![\w?]){re.escape(local_name(term))}(?!\w)")
        found = (
            at for at, line in lines if word.search(line) and not line.lstrip().startswith("#")
        )
        return text.position(next(found, first))

    return [(term, place(term)) for term in dict.fromkeys(constants(patterns)) if is_iri(term)]


def _unknown(context: LintContext, sought: Sought) -> Iterator[Finding]:
    """Only a namespace that has an ontology can lack a term."""
    short, schema = context.short, context.schema
    defined = {term for term in schema.declared if context.ownership.owners(term)}
    defined |= {row[0] for row in bundled_triples() if row[1] == RDF.type and is_iri(row[0])}
    spaces = edges_of((namespace_of(e), e) for e in sorted(defined.union(*WELL_KNOWN.values())))
    context.among(term for term, _ in sought)
    for term, place in {
        (term, place.file): (term, place) for term, place in reversed(sought)
    }.values():
        own = spaces.get(namespace_of(term), [])
        if not own or term in own or is_well_known(term) or context.id_of(term) >= 0:
            continue
        near = did_you_mean(local_name(term), map(local_name, own))
        # Bare words are mostly individuals, which need not be in the files.
        if term not in PAL and not context.incomplete.intersection(context.ownership.owners(term)):
            message, hint = f"{short(term)} is not defined", near or "check the name"
            yield Finding(UNKNOWN_TERM.name, UNKNOWN_TERM.level, message, place, term, hint)


def _finding(check: Check, what: PaloError | Notice, name: str) -> Finding:
    hint = what.help or (
        "the file was not checked any further" if check is INVALID else "check the name"
    )
    return Finding(
        check.name, check.level, what.message, what.position or Position(name), None, hint
    )
