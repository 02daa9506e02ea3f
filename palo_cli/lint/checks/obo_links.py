"""Checks on links between OBO terms whose target exists, but is likely the wrong one."""

import re
from collections.abc import Iterator

from palo_cli.formats.registry import OBO as OBO_FORMAT
from palo_cli.lint.facts.context import LintContext
from palo_cli.lint.facts.obo_references import obo_sources, referent
from palo_cli.lint.facts.schema import Schema, Statement, text_of
from palo_cli.lint.findings import Check, Problem
from palo_cli.model.terms import Term, is_iri, literal, local_name
from palo_cli.model.vocabulary import OBO, OWL, RDFS

_PART_OF = re.compile(r"(?<![^ _])part[ _]of$")
_COMMENTED = re.compile(r"\n(?:is_a:|relationship: \S+) (\w+:\w+) ! ([^\n]+)")


def wrong_target(context: LintContext) -> Iterator[Problem]:
    """A link seems to have a mistyped or wrongly pasted id.

    It reports a term that is part of itself, and an `is_a` or a `relationship` whose `!` comment
    names a different term than its id does.

    Bad:
        # zoo.obo
        [Term]
        id: ZOO:2
        relationship: BFO:0000050 ZOO:2
    Good:
        # zoo.obo
        [Term]
        id: ZOO:2
        relationship: BFO:0000050 ZOO:1
    """
    schema, sources = context.schema, context.once(obo_sources)
    for each in schema.having(OWL.someValuesFrom) if sources else ():
        name, node = each.value, each.subject
        is_loop = is_iri(name) and node in schema.parents.get(name, ()) and each.source in sources
        if is_loop and any(_is_part_of(schema, e) for e in schema.values(node, OWL.onProperty)):
            message = f"{context.short(name)} is part of itself"
            yield Problem(each, name, message, "name the whole that it is part of")
    yield from _against_comments(context)


def _is_part_of(schema: Schema, relation: Term) -> bool:
    above = set(filter(is_iri, schema.ancestors(relation)))
    labels = (text_of(label) for each in above for label in schema.values(each, RDFS.label))
    return OBO.BFO_0000050 in above or any(map(_PART_OF.search, (*labels, *map(local_name, above))))


def _against_comments(context: LintContext) -> Iterator[Problem]:
    """A comment that names no term may be a remark, or a name that has since been changed."""
    schema, named = context.schema, dict.fromkeys(e.source for e in context.named_summaries)
    for source in (each for each in named if each.format is OBO_FORMAT):
        text = source.path.read_text("utf-8")
        terms = {text_of(each.value): each.subject for each in schema.having(RDFS.label)}
        names = {name: label for label, name in terms.items()}
        for identifier, comment in dict.fromkeys(_COMMENTED.findall(text)):
            if not (meant := terms.get(comment)):
                continue
            target = referent(Statement(source, meant, RDFS.label, literal(identifier)))
            if target != meant and target in names and names[target] not in comment:
                line = text.count("\n", 0, text.index(f" {identifier} ! {comment}")) + 1
                statement = Statement(source, target, RDFS.label, literal(comment))
                message = f"the link leads to {context.short(target)}, not to {literal(comment)}"
                hint = f"write {context.short(meant)}, or correct the comment"
                yield Problem(statement, target, message, hint, line=line)


WRONG_TARGET = Check("obo/wrong-target", "warning", wrong_target)
