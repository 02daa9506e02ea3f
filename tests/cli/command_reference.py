"""Writes docs/commands.md. The command is at the top of that page."""

import re
from collections import defaultdict

import typer

from palo_cli.cli.app import build_app

INTRODUCTION = """\
# Commands

<!-- Generated: python -m tests.cli.command_reference > docs/commands.md -->

`palo COMMAND --help` prints the same text. Results go to standard output, and messages to standard
error.

| Exit code | Meaning |
|---|---|
| 0 | Done. |
| 1 | Something was found: a lint error, a difference, or whatever else the command says below. |
| 2 | The command line or an input is wrong, or a limit was reached. |

A `TIME` is an ISO 8601 date or date-time (UTC unless it has a zone), milliseconds since 1970, or
`now`.
"""


def commands(group, path="palo"):
    for name, command in group.commands.items():
        if hasattr(command, "commands"):
            yield from commands(command, f"{path} {name}")
        else:
            yield f"{path} {name}", command


def cell(text):
    return " ".join(text.split()).replace("|", r"\|")


def prose(text):
    """Help text as Markdown, in which options stand as code."""
    text = re.sub(r"(?<![\w-])--?[a-z][a-z-]*", r"`\g<0>`", text)
    return text.replace("<", "&lt;").replace("*", r"\*")


def row(parameter):
    meaning = prose(parameter.help or "")
    if parameter.param_type_name == "argument":
        return f"| `{parameter.metavar or parameter.name.upper()}` | {cell(meaning)} |"
    value = "" if parameter.is_flag else f" {parameter.metavar or parameter.name.upper()}"
    if value and parameter.show_default and parameter.default not in (None, "", [], ()):
        meaning += f" Default: `{parameter.default}`."
    spellings = ", ".join(parameter.opts + parameter.secondary_opts)
    return f"| `{cell(spellings + value)}` | {cell(meaning)} |"


def table(rows):
    return "\n".join(["| Argument or option | Meaning |", "|---|---|", *rows])


def link(heading):
    return f"[{heading}](#{heading.lower().replace(' ', '-')})"


def panels(command):
    """The rows of a command's arguments and options, by the box of --help that shows them."""
    rows = defaultdict(list)
    for parameter in command.params:
        if not parameter.hidden:
            rows[parameter.rich_help_panel].append(row(parameter))
    return rows


def common_panels(found):
    """The boxes that several commands have, with the rows that all of those share."""
    uses = defaultdict(list)
    for _, command in found:
        for panel, rows in panels(command).items():
            uses[panel].append(rows)
    return {
        panel: rows
        for panel, (first, *others) in uses.items()
        if panel and others
        if (rows := [line for line in first if all(line in other for other in others)])
    }


def section(name, command, common):
    description, _, example = command.help.partition("Example: ")
    boxes = panels(command)
    own = [
        line for panel, rows in boxes.items() for line in rows if line not in common.get(panel, ())
    ]
    shared = [link(f"{panel} options") for panel in boxes if panel in common]
    parts = [
        f"## {name}",
        prose(description.strip()),
        example and f"```sh\n{example.strip()}\n```",
        own and table(own),
        shared and f"See also: {', '.join(shared)}.",
    ]
    return "\n\n".join(filter(None, parts))


def page():
    found = list(commands(typer.main.get_command(build_app())))
    common = common_panels(found)
    contents = [
        f"| {link(name)} | {cell(prose(command.help.splitlines()[0]))} |" for name, command in found
    ]
    parts = [
        INTRODUCTION.rstrip(),
        "\n".join(["| Command | Does |", "|---|---|", *contents]),
        *(section(name, command, common) for name, command in found),
        *(f"## {panel} options\n\n{table(rows)}" for panel, rows in common.items()),
    ]
    return "\n\n".join(parts) + "\n"


if __name__ == "__main__":
    print(page(), end="")
