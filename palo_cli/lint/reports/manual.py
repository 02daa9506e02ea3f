"""The documentation of checks, which comes from their docstrings."""

import re
from collections.abc import Iterable
from inspect import cleandoc
from textwrap import dedent, indent
from typing import NamedTuple

from palo_cli.lint.findings import Check
from palo_cli.model.graphs import edges_of

_INTRODUCTION = """# Checks

`palo lint --explain NAME` prints one of these entries, and [lint.md](lint.md) shows how to choose
checks and levels. In the examples, `ex:` is `http://example.org/`, prefix declarations are left
out, and a line such as `# pets.ttl` begins another file. S9, S14 and the like are integrity
conditions of the SKOS Reference. This page is the output of `palo lint --explain all -f
markdown`.
"""


class Entry(NamedTuple):
    summary: str
    details: str
    examples: dict[str, str]
    """By heading: `Bad` and `Good`."""


def entry_of(check: Check) -> Entry:
    prose, *parts = re.split(r"^(Bad|Good|Query):\n", cleandoc(check.run.__doc__ or ""), flags=re.M)
    summary, _, details = prose.strip().partition("\n\n")
    texts = (dedent(part).strip("\n") + "\n" for part in parts[1::2])
    return Entry(summary.replace("\n", " "), details, dict(zip(parts[::2], texts, strict=True)))


def traits(check: Check) -> str:
    return ", ".join(
        [check.level, *["off by default"] * (not check.default), *["fixable"] * check.fixes]
    )


def overview(checks: Iterable[Check]) -> str:
    rows = [(each.name, traits(each), entry_of(each).summary.replace("`", "")) for each in checks]
    name_width, traits_width = (max(len(row[index]) for row in rows) for index in (0, 1))
    return "".join(f"{a:{name_width}}  {b:{traits_width}}  {c}\n" for a, b, c in rows)


def explanation(check: Check) -> str:
    """For the terminal."""
    summary, details, examples = entry_of(check)
    blocks = [f"{heading}:\n{indent(text, '    ')}".rstrip() for heading, text in examples.items()]
    return (
        "\n\n".join(filter(None, (f"{check.name} ({traits(check)})", summary, details, *blocks)))
        + "\n"
    )


def reference(checks: Iterable[Check]) -> str:
    """In Markdown: a table of the checks, and then the entry of each."""
    checks = list(checks)
    rows = [
        f"| [`{each.name}`](#{each.name.replace('/', '')}) "
        f"| {traits(each)} | {entry_of(each).summary} |"
        for each in checks
    ]
    blocks = [
        _INTRODUCTION.rstrip(),
        "\n".join(["| Check | Level | Rule |", "|---|---|---|", *rows]),
    ]
    for group, members in edges_of((each.name.partition("/")[0], each) for each in checks).items():
        blocks += [f"## {group}", *map(_section, members)]
    return "\n\n".join(blocks) + "\n"


def _language(example: str) -> str:
    return "text" if re.search(r"^# \S+\.(?!ttl$)\w+$", example, re.M) else "turtle"


def _section(check: Check) -> str:
    summary, details, examples = entry_of(check)
    blocks = [
        f"{heading}:\n\n```{_language(text)}\n{text}```" for heading, text in examples.items()
    ]
    return "\n\n".join(
        filter(None, (f"### {check.name}", f"{summary} ({traits(check)})", details, *blocks))
    )
