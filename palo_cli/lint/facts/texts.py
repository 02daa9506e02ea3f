"""What the checks on labels, definitions and synonyms have in common."""

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Iterator

from palo_cli.formats.sources import Role
from palo_cli.lint.facts.context import LintContext
from palo_cli.lint.facts.ownership import namespace_of
from palo_cli.lint.facts.schema import Statement, text_of
from palo_cli.lint.facts.vocabularies import ALL_CLASS_KINDS
from palo_cli.lint.findings import Problem
from palo_cli.model.terms import Term, is_iri, is_literal, literal, split_literal
from palo_cli.model.vocabulary import OWL


def texts(context: LintContext, *predicates: Term) -> list[Statement]:
    return [each for each in context.schema.having(*predicates) if is_literal(each.value)]


def words(statement: Statement) -> str:
    return text_of(statement.value)


def has_words(statement: Statement) -> bool:
    """Whether a text has a letter or a digit. One such as "." is only a placeholder."""
    return any(map(str.isalnum, words(statement)))


def badly_spaced(
    context: LintContext,
    noun: str,
    predicates: Iterable[Term],
    tidied: Callable[[str], str],
    more: Iterable[Statement] = (),
) -> Iterator[Problem]:
    # Changing such a text alone would cut it off from the annotations on it.
    annotated = {each.value for each in context.schema.having(OWL.annotatedTarget)}
    for each in (*texts(context, *predicates), *more):
        text, datatype, language = split_literal(each.value)
        if (tidy := tidied(text)) != text and tidy and is_iri(each.subject):
            fixed = None if each.value in annotated else literal(tidy, datatype, language)
            place = "starts" if text[0].isspace() else "ends"
            what = f"{place} with white space" if text != text.strip() else "is unevenly spaced"
            message = f"the {noun} of {context.short(each.subject)} {what}"
            hint = f"write {literal(tidy)}" if len(tidy) < 60 else "remove the extra white space"
            yield Problem(each, each.subject, message, hint, fixed=fixed)


def groups(
    statements: Iterable[Statement], key: Callable[[Statement], Hashable]
) -> Iterator[list[Statement]]:
    """The groups of two or more statements with one key, those of imports first."""
    by_key: defaultdict[Hashable, list[Statement]] = defaultdict(list)
    for each in sorted(statements, key=lambda each: each.source.role is Role.NAMED):
        by_key[key(each)].append(each)
    return (group for group in by_key.values() if len(group) > 1)


def shared(context: LintContext, noun: str, predicates: Iterable[Term]) -> Iterator[Problem]:
    schema, short = context.schema, context.short
    classes, current = (
        schema.instances(*ALL_CLASS_KINDS),
        schema.declared - schema.deprecated.keys(),
    )

    def key(each: Statement) -> Hashable:
        return namespace_of(each.subject), each.subject in classes, words(each), language_of(each)

    candidates = (
        e for e in texts(context, *predicates) if e.subject in current and is_iri(e.subject)
    )
    for first, *others in groups((each for each in candidates if has_words(each)), key):
        seen = {first.subject}
        for each in others:
            a, b = first.subject, each.subject
            if b not in seen and not (a in schema.ancestors(b) and b in schema.ancestors(a)):
                message = f"{short(b)} has the same {noun} as {short(a)}"
                yield Problem(each, b, message, "tell them apart, or merge the terms", (first,))
            seen.add(b)


def several(
    context: LintContext, noun: str, predicates: Iterable[Term], hint: str
) -> Iterator[Problem]:
    declared = (e for e in texts(context, *predicates) if e.subject in context.schema.declared)
    for group in groups(declared, lambda e: (e.source, e.subject, e.predicate, language_of(e))):
        *others, last = {words(each): each for each in group}.values()
        if others:
            language = f" in {tag}" if (tag := language_of(last)) else ""
            message = f"{context.short(last.subject)} has {len(others) + 1} {noun}s{language}"
            yield Problem(last, last.subject, message, hint, tuple(others))


def language_of(statement: Statement) -> str:
    suffix = statement.value.rpartition('"')[2]
    return suffix[1:].lower() if suffix.startswith("@") else ""
