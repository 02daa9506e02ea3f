from collections.abc import Callable, Iterable
from functools import partial
from typing import TYPE_CHECKING, Annotated

import typer

from palo_cli.cli.inputs import Input
from palo_cli.cli.options import Lang, option
from palo_cli.cli.outputs import Output
from palo_cli.cli.reasoners import Timeout
from palo_cli.cli.terminal import inform, warn
from palo_cli.model.errors import PaloError, unknown_choice

if TYPE_CHECKING:
    from palo_cli.views.diff_reports import Section

_UNITS = ("statement", "axiom")


def command(
    old: Annotated[str, typer.Argument(metavar="OLD", help="The earlier file or folder.")],
    new: Annotated[str, typer.Argument(metavar="NEW", help="The later one.")],
    reading: Input,
    writing: Output,
    lang: Lang = "en",
    by: Annotated[
        str | None, option("--by", "Compare by statement (default) or by axiom.", "UNIT")
    ] = None,
    inferred: Annotated[
        bool,
        option(
            "--inferred",
            "Compare by axiom, and list the inferred subclass relations gained or lost.",
        ),
    ] = False,
    reasoner: Annotated[
        str, option("--reasoner", "For --inferred: auto, el or tableau.", "NAME")
    ] = "auto",
    timeout: Timeout = None,
) -> None:
    """List what was removed and added, as text, markdown, json or html; exit 1 if the files differ.

    Formats, order and the labels of blank nodes make no difference. Follows no imports.

    Example: palo diff examples/clinic-1.ttl examples/clinic-2.ttl --by axiom
    """
    from palo_cli.model.host import deep_recursion

    if by is not None and by not in _UNITS:
        raise unknown_choice("unit of comparison", by, _UNITS)
    if inferred and (by == "statement" or "-" in (old, new)):
        raise PaloError(
            "--inferred goes with --by axiom, and with files in place of standard input"
        )
    if timeout is not None and not timeout > 0:
        raise PaloError(f"expected a --timeout above 0, found {timeout:g}")
    chosen = writing.choose(["text", "markdown", "json", "html"], "text")
    options, report = reading.load_options(), partial(_report, writing, chosen, f"{old} → {new}")
    if by == "axiom" or inferred:
        from palo_cli.views import axiom_changes, axiom_reports

        changed = axiom_changes.compare_axioms(old, new, options, lang, warn)
        if inferred:
            from palo_cli.dl.requests import Deadline, Request
            from palo_cli.views.inferred_changes import with_inferences

            request = Request(reasoner, Deadline(timeout))
            changed = with_inferences(changed, old, new, options, request, warn)
        with deep_recursion():
            as_json = partial(axiom_reports.as_json, changed)
            report(axiom_reports.summary(changed), axiom_reports.sections(changed), as_json)
        raise typer.Exit(int(bool(changed)))
    from palo_cli.views.changes import compare, sections, summary

    found = compare(old, new, options, lang, warn)
    report(
        summary(found), sections(found), lambda: {"removed": found.removed, "added": found.added}
    )
    if found.removed or found.added:
        raise typer.Exit(1)


def _report(
    writing: Output,
    chosen: str,
    title: str,
    summary: str,
    sections: Iterable["Section"],
    as_json: Callable[[], object],
) -> None:
    from palo_cli.views.diff_reports import as_html, as_lines, as_markdown

    if chosen == "text":
        writing.write_lines(as_lines(sections))
    elif chosen == "json":
        writing.write_json(as_json())
    elif chosen == "html":
        writing.write_text(as_html(title, summary, sections))
    else:
        writing.write_text(as_markdown(summary, sections))
    inform(summary)
