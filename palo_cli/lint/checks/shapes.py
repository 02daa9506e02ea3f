"""SHACL's constraints as checks. They find something only if the settings name shapes."""

import re
from collections.abc import Iterable
from functools import partial

from palo_cli.lint.facts.context import LintContext
from palo_cli.lint.findings import Check, Problem

_SECOND = "1 ; ex:q"
# The rule, and an example: a constraint on ex:p, then values that break it and values that do not.
_KINDS = {
    "class": (
        "Each value must be an instance of the `sh:class`.",
        "sh:class ex:C",
        "ex:b",
        "[ a ex:C ]",
    ),
    "datatype": (
        "Each value must be a well-formed literal of the `sh:datatype`.",
        *("sh:datatype xsd:integer", '"7"', "7"),
    ),
    "nodeKind": ("Each value must be of the `sh:nodeKind`.", "sh:nodeKind sh:IRI", "7", "ex:b"),
    "minCount": ("A node needs at least `sh:minCount` values.", "sh:minCount 2", "1", "1, 2"),
    "maxCount": ("A node may have at most `sh:maxCount` values.", "sh:maxCount 1", "1, 2", "1"),
    "minExclusive": ("Each value must be above `sh:minExclusive`.", "sh:minExclusive 1", "1", "2"),
    "minInclusive": ("No value may be below `sh:minInclusive`.", "sh:minInclusive 1", "0", "1"),
    "maxExclusive": ("Each value must be below `sh:maxExclusive`.", "sh:maxExclusive 1", "1", "0"),
    "maxInclusive": ("No value may be above `sh:maxInclusive`.", "sh:maxInclusive 1", "2", "1"),
    "minLength": ("No text may be shorter than `sh:minLength`.", "sh:minLength 2", '"a"', '"ab"'),
    "maxLength": ("No text may be longer than `sh:maxLength`.", "sh:maxLength 1", '"ab"', '"a"'),
    "pattern": ("Each value must match the `sh:pattern`.", 'sh:pattern "^a"', '"ba"', '"ab"'),
    "languageIn": (
        "Each value must be in a language of `sh:languageIn`.",
        *('sh:languageIn ("en")', '"Hund"@de', '"dog"@en-GB'),
    ),
    "uniqueLang": (
        "Under `sh:uniqueLang`, no two values may share a language.",
        *("sh:uniqueLang true", '"dog"@en, "hound"@en', '"dog"@en, "Hund"@de'),
    ),
    "equals": (
        "The values must be those of the property in `sh:equals`.",
        *("sh:equals ex:q", f"{_SECOND} 2", f"{_SECOND} 1"),
    ),
    "disjoint": (
        "No value may also be a value of the property in `sh:disjoint`.",
        *("sh:disjoint ex:q", f"{_SECOND} 1", f"{_SECOND} 2"),
    ),
    "lessThan": (
        "Each value must be below those of the property in `sh:lessThan`.",
        *("sh:lessThan ex:q", f"{_SECOND} 1", f"{_SECOND} 2"),
    ),
    "lessThanOrEquals": (
        "No value may be above any value of the property in `sh:lessThanOrEquals`.",
        *("sh:lessThanOrEquals ex:q", f"{_SECOND} 0", f"{_SECOND} 1"),
    ),
    "not": ("No value may conform to the shape in `sh:not`.", "sh:not [ sh:in (1) ]", "1", "2"),
    "and": (
        "Each value must conform to all the shapes of `sh:and`.",
        *("sh:and ([ sh:in (1 2) ] [ sh:in (2 3) ])", "1", "2"),
    ),
    "or": (
        "Each value must conform to a shape of `sh:or`.",
        *("sh:or ([ sh:in (1) ] [ sh:in (2) ])", "3", "2"),
    ),
    "xone": (
        "Each value must conform to exactly one shape of `sh:xone`.",
        *("sh:xone ([ sh:in (1 2) ] [ sh:in (2 3) ])", "2", "1"),
    ),
    "node": (
        "Each value must conform to the shape in `sh:node`.",
        "sh:node [ sh:in (1) ]",
        "2",
        "1",
    ),
    "qualifiedMinCount": (
        "At least `sh:qualifiedMinCount` values must conform to the value shape.",
        *("sh:qualifiedValueShape [ sh:in (1 2) ] ; sh:qualifiedMinCount 1", "3", "2, 3"),
    ),
    "qualifiedMaxCount": (
        "At most `sh:qualifiedMaxCount` values may conform to the value shape.",
        *("sh:qualifiedValueShape [ sh:in (1 2) ] ; sh:qualifiedMaxCount 1", "1, 2", "2, 3"),
    ),
    "closed": (
        "Under `sh:closed`, a node may have only the properties that its shape lists.",
        *("sh:closed true ; sh:ignoredProperties (ex:q)", "[ ex:r 1 ]", "[ ex:q 1 ]"),
    ),
    "hasValue": ("The `sh:hasValue` must be among the values.", "sh:hasValue 1", "2", "1, 2"),
    "in": ("Each value must be in the list of `sh:in`.", "sh:in (1 2)", "3", "2"),
    "sparql": (
        "The query of an `sh:sparql` constraint must find nothing.",
        *('sh:sparql [ sh:select "SELECT $this { $this $PATH $this }" ]', "ex:a", "ex:b"),
    ),
    "custom": (
        "Each value must pass the validator of a constraint component of your own.",
        "ex:unlike 1 .\nex:Unlike a sh:ConstraintComponent ; sh:parameter [ sh:path ex:unlike ] ;\n"
        '  sh:validator [ sh:ask "ASK { FILTER($value != $unlike) }" ]',
        *("1", "2"),
    ),
}
# The rule, a bad constraint and a good one.
_FAULTS = {
    "illFormed": (
        "Shapes must follow SHACL's syntax, since a constraint that does not is left out.",
        *('sh:minCount "1"', "sh:minCount 1"),
    ),
    "unknownTerm": (
        "A term in SHACL's namespace must be one that SHACL defines.",
        *("sh:mincount 1", "sh:minCount 1"),
    ),
}


def _problems(kind: str, context: LintContext) -> Iterable[Problem]:
    if not context.settings.shapes:
        return ()
    from palo_cli.lint.facts.shape_results import shape_problems

    return context.once(shape_problems).get(kind, ())


def _example(constraint: str, values: str) -> str:
    text = f"""ex:S sh:targetNode ex:a ; sh:path ex:p ; {constraint} .\nex:a ex:p {values} ."""
    return "".join(f"    {line}\n" for line in text.splitlines())


def _check(kind: str, rule: str, bad: str, good: str) -> Check:
    run = partial(_problems, kind)
    run.__doc__ = f"{rule}\n\nIt needs `--shapes`.\n\nBad:\n{bad}Good:\n{good}"
    name = re.sub("[A-Z]", r"-\g<0>", kind).lower()
    return Check(f"shape/{name}", "error", run)


SHAPE_CHECKS = (
    *(
        _check(kind, rule, _example(constraint, bad), _example(constraint, good))
        for kind, (rule, constraint, bad, good) in _KINDS.items()
    ),
    *(
        _check(kind, rule, _example(bad, "1"), _example(good, "1"))
        for kind, (rule, bad, good) in _FAULTS.items()
    ),
)
