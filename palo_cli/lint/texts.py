"""What the checks on labels, definitions and synonyms have in common."""

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Iterator

from palo_cli.formats.sources import Role
from palo_cli.lint.evidence import Evidence
from palo_cli.lint.findings import Fault
from palo_cli.lint.ownership import namespace_of
from palo_cli.lint.schema import text_of
from palo_cli.lint.statements import Statement
from palo_cli.lint.vocabularies import ALL_CLASS_KINDS
from palo_cli.model.terms import Term, is_iri, is_literal, literal, split_literal
from palo_cli.model.vocabulary import OWL


def texts(evidence: Evidence, *predicates: Term) -> list[Statement]:
    return [each for each in evidence.schema.having(*predicates) if is_literal(each.value)]


def words(statement: Statement) -> str:
    return text_of(statement.value)


def has_words(statement: Statement) -> bool:
    """A text such as "." only holds a place."""
    return any(map(str.isalnum, words(statement)))


def badly_spaced(
    evidence: Evidence, noun: str, predicates: Iterable[Term], tidied: Callable[[str], str]
) -> Iterator[Fault]:
    # Changing such a text alone would cut it off from the annotations on it.
    annotated = {each.value for each in evidence.schema.having(OWL.annotatedTarget)}
    for each in texts(evidence, *predicates):
        text, datatype, language = split_literal(each.value)
        if (tidy := tidied(text)) != text and tidy and is_iri(each.subject):
            fixed = None if each.value in annotated else literal(tidy, datatype, language)
            place = "starts" if text[0].isspace() else "ends"
            what = f"{place} with white space" if text != text.strip() else "is unevenly spaced"
            message = f"the {noun} of {evidence.short(each.subject)} {what}"
            hint = f"write {literal(tidy)}" if len(tidy) < 60 else "remove the extra white space"
            yield Fault(each, each.subject, message, hint, fixed=fixed)


def groups(
    statements: Iterable[Statement], key: Callable[[Statement], Hashable]
) -> Iterator[list[Statement]]:
    """The groups of two or more statements with one key, those of imports first."""
    by_key: defaultdict[Hashable, list[Statement]] = defaultdict(list)
    for each in sorted(statements, key=lambda each: each.source.role is Role.NAMED):
        by_key[key(each)].append(each)
    return (group for group in by_key.values() if len(group) > 1)


def shared(evidence: Evidence, noun: str, predicates: Iterable[Term]) -> Iterator[Fault]:
    schema, short = evidence.schema, evidence.short
    classes, current = (
        schema.instances(*ALL_CLASS_KINDS),
        schema.declared - schema.deprecated.keys(),
    )

    def key(each: Statement) -> Hashable:
        return namespace_of(each.subject), each.subject in classes, words(each), language_of(each)

    candidates = (
        e for e in texts(evidence, *predicates) if e.subject in current and is_iri(e.subject)
    )
    for first, *others in groups((each for each in candidates if has_words(each)), key):
        seen = {first.subject}
        for each in others:
            a, b = first.subject, each.subject
            if b not in seen and not (a in schema.ancestors(b) and b in schema.ancestors(a)):
                message = f"{short(b)} has the same {noun} as {short(a)}"
                yield Fault(each, b, message, "tell them apart, or merge the terms", (first,))
            seen.add(b)


def several(
    evidence: Evidence, noun: str, predicates: Iterable[Term], hint: str
) -> Iterator[Fault]:
    declared = (e for e in texts(evidence, *predicates) if e.subject in evidence.schema.declared)
    for group in groups(declared, lambda e: (e.source, e.subject, e.predicate, language_of(e))):
        *others, last = {words(each): each for each in group}.values()
        if others:
            language = f" in {tag}" if (tag := language_of(last)) else ""
            message = f"{evidence.short(last.subject)} has {len(others) + 1} {noun}s{language}"
            yield Fault(last, last.subject, message, hint, tuple(others))


def language_of(statement: Statement) -> str:
    suffix = statement.value.rpartition('"')[2]
    return suffix[1:].lower() if suffix.startswith("@") else ""
