import os
from dataclasses import dataclass, replace
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from palo_cli.cli.inputs import Input
from palo_cli.cli.outputs import Output
from palo_cli.cli.terminal import inform, warn
from palo_cli.model.errors import PaloError, unknown_choice
from palo_cli.model.wording import counted, printable

if TYPE_CHECKING:
    from palo_cli.lint.findings import Finding
    from palo_cli.lint.linter import Run
    from palo_cli.lint.settings import Settings

_FORMATS = ("text", "concise", "json", "github", "sarif", "junit", "html")
_MOST_PASSES = 5


def _choice(name: str, metavar: str, help: str) -> Any:
    return typer.Option(name, metavar=metavar, help=help, rich_help_panel="Checks")


@dataclass(frozen=True)
class Choices:
    select: Annotated[
        list[str] | None, _choice("--select", "CHECK", "Run only these checks or groups, or all.")
    ] = None
    extend_select: Annotated[
        list[str] | None, _choice("--extend-select", "CHECK", "Run these as well.")
    ] = None
    ignore: Annotated[list[str] | None, _choice("--ignore", "CHECK", "Do not run these.")] = None
    fail_on: Annotated[
        str | None,
        _choice("--fail-on", "LEVEL", "Exit 1 from error (default), warning or info; or never."),
    ] = None
    checks: Annotated[
        list[str] | None, _choice("--checks", "PATH", "Add the checks in a query file or a folder.")
    ] = None
    context: Annotated[
        list[str] | None,
        _choice("--context", "FILE", "Read this like an import: used, not reported."),
    ] = None
    interface: Annotated[
        str | None,
        _choice("--interface", "FILE", "The file that joins the modules of a federation."),
    ] = None
    reasoner: Annotated[
        str | None,
        _choice("--reasoner", "NAME", "owl-rl (default), or tableau to find more clashes."),
    ] = None
    baseline: Annotated[
        str | None, _choice("--baseline", "FILE", "Report only the findings that this file lacks.")
    ] = None
    settings: Annotated[
        str | None, _choice("--settings", "TOML", "Use this file, not the nearest palo.toml.")
    ] = None

    def on_top_of_file(self, paths: list[str]) -> "Settings":
        from palo_cli.lint.settings import FAIL_ON, REASONERS, read_settings, settings_for

        base = read_settings(Path(self.settings)) if self.settings else settings_for(paths)
        for kind, word, words in (
            ("level", self.fail_on, FAIL_ON),
            ("reasoner", self.reasoner, REASONERS),
        ):
            if word is not None and word not in words:
                raise unknown_choice(kind, word, words)
        is_file = self.interface and Path(self.interface).is_file()
        selected = _split(self.select)
        return replace(
            base,
            select=selected or base.select,
            extend_select=(*(() if selected else base.extend_select), *_split(self.extend_select)),
            ignore=(*(e for e in base.ignore if e not in selected), *_split(self.ignore)),
            fail_on=self.fail_on or base.fail_on,
            checks=(*base.checks, *(self.checks or ())),
            context=(*base.context, *(self.context or ())),
            interface=os.path.relpath(self.interface or "", base.folder)
            if is_file
            else self.interface or base.interface,
            reasoner=self.reasoner or base.reasoner,
            baseline=self.baseline or base.baseline,
        )


def command(
    choices: Choices,
    reading: Input,
    writing: Output,
    paths: Annotated[
        list[str] | None,
        typer.Argument(metavar="[PATH...]", help="Files, folders or -. By default, this folder."),
    ] = None,
    fix: Annotated[bool, typer.Option("--fix", help="Apply the safe fixes to the files.")] = False,
    diff: Annotated[bool, typer.Option("--diff", help="Show the safe fixes as a patch.")] = False,
    update_baseline: Annotated[
        bool, typer.Option("--update-baseline", help="Accept the present findings in the baseline.")
    ] = False,
    explain: Annotated[
        str | None, typer.Option("--explain", metavar="CHECK", help="Describe a check or a group.")
    ] = None,
    list_checks: Annotated[bool, typer.Option("--list", help="List the checks.")] = False,
) -> None:
    """Check ontologies and data.

    Reports as text, concise, json, github, sarif, junit or html.

    Example: palo lint examples/lisa.tuples
    """
    paths = paths or ["."]
    settings = choices.on_top_of_file(paths)
    if explain or list_checks:
        _describe(explain, settings, writing)
        return
    from palo_cli.lint.linter import linting

    default = "junit" if (writing.output or "").lower().endswith(".xml") else "text"
    chosen, options = writing.choose(_FORMATS, default), reading.load_options()
    if fix and "-" in paths and not diff:
        raise PaloError("standard input cannot be fixed in place", help="name the file")
    for is_last in [False] * (_MOST_PASSES if fix else 0) + [True]:
        with linting(paths, settings, options, warn) as run:
            if diff:
                raise typer.Exit(_show_fixes(run, writing))
            if is_last or not _apply_fixes(run):
                break
    if update_baseline:
        _accept(run, settings)
    elif _report(run, settings, chosen, writing):
        raise typer.Exit(1)


def _split(values: list[str] | None) -> tuple[str, ...]:
    return tuple(name for value in values or () for name in value.replace(",", " ").split())


def _describe(pattern: str | None, settings: "Settings", writing: Output) -> None:
    from palo_cli.lint.catalogue import checks_named, known_checks
    from palo_cli.lint.manual import explanation, overview, reference

    checks = checks_named(pattern or "all", known_checks(settings), settings)
    if not pattern:
        writing.write_text(overview(checks))
    elif writing.choose(("text", "markdown"), "text") == "markdown":
        writing.write_text(reference(checks))
    else:
        writing.write_text("\n".join(map(explanation, checks)))


def _show_fixes(run: "Run", writing: Output) -> int:
    from palo_cli.lint.fixing import rewrites

    changes = list(rewrites(run.dataset, run.findings))
    patch = "".join(each.diff() for each in changes)
    writing.write_text(
        "\n".join(map(printable, patch.split("\n"))) if writing.to_terminal else patch
    )
    inform(f"would fix {counted(sum(each.count for each in changes), 'finding')}")
    return 1 if changes else 0


def _apply_fixes(run: "Run") -> bool:
    from palo_cli.formats.output import atomic_file
    from palo_cli.lint.fixing import rewrites

    changes = list(rewrites(run.dataset, run.findings))
    for each in changes:
        with atomic_file(each.file) as file:
            file.write(each.after.encode())
        inform(f"fixed {counted(each.count, 'finding')} in {each.file}")
    return bool(changes)


def _accept(run: "Run", settings: "Settings") -> None:
    from palo_cli.formats.output import atomic_file
    from palo_cli.lint.baseline import updated_baseline

    if not settings.baseline:
        raise PaloError("there is no baseline to update", help="name one with --baseline FILE")
    names = [check.name for check in run.checks]
    text = updated_baseline(run.findings, settings.baseline, run.files, names)
    with atomic_file(settings.baseline) as file:
        file.write(text.encode())
    inform(f"accepted {counted(len(run.findings), 'finding')} in {settings.baseline}")


def _report(run: "Run", settings: "Settings", chosen: str, writing: Output) -> bool:
    """Whether the findings fail the run."""
    from palo_cli.lint.baseline import new_findings
    from palo_cli.lint.findings import fails
    from palo_cli.lint.reports.text import tally

    findings = new_findings(run.findings, settings.baseline) if settings.baseline else run.findings
    colour = writing.to_terminal and not os.environ.get("NO_COLOR")
    writing.write_text(_drawn(findings, run, chosen, colour))
    extras = {
        "in the baseline": len(run.findings) - len(findings),
        "fixable with --fix": sum(e.fixable for e in findings),
    }
    notes = "".join(f"; {count:,} {what}" for what, count in extras.items() if count)
    inform(f"{tally(findings)} in {counted(len(run.files), 'file')}{notes}")
    return fails(findings, settings.fail_on)


def _drawn(findings: "list[Finding]", run: "Run", chosen: str, colour: bool) -> str:
    from palo_cli.lint.reports import html, machine, sarif, text

    return {
        "text": lambda: text.as_text(findings, colour),
        "concise": lambda: text.as_concise(findings, colour),
        "json": lambda: machine.as_json(findings),
        "github": lambda: machine.as_github(findings),
        "junit": lambda: machine.as_junit(findings, run.files),
        "sarif": lambda: sarif.as_sarif(findings, run.checks),
        "html": lambda: html.as_html(findings, run.checks, run.files),
    }[chosen]()
