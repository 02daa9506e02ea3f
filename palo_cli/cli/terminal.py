"""Messages on standard error."""

import os
import sys

import typer

from palo_cli.model.errors import Notice, PaloError
from palo_cli.model.wording import printable, source_excerpt


def report_error(fault: PaloError) -> None:
    _report("error", "red", fault)


def warn(notice: Notice) -> None:
    _report("warning", "yellow", notice)


def inform(message: str) -> None:
    print(printable(message), file=sys.stderr)


def _report(level: str, colour: str, what: PaloError | Notice) -> None:
    if sys.stderr.isatty() and not os.environ.get("NO_COLOR"):
        level = typer.style(level, fg=colour, bold=True)
    headline = f"{level}: {printable(what.message)}"
    print(headline, *source_excerpt(what.position, what.help), sep="\n", file=sys.stderr)
