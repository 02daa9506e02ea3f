import os
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from palo_cli.cli.inputs import Input
from palo_cli.cli.options import option
from palo_cli.cli.outputs import Output
from palo_cli.cli.shapes import Validation, wants_report, write_report
from palo_cli.cli.terminal import inform, warn
from palo_cli.model.errors import PaloError, unknown_choice
from palo_cli.model.wording import counted, printable

if TYPE_CHECKING:
    from palo_cli.lint.run.settings import Settings


_option = partial(option, panel="Checks")


@dataclass(frozen=True)
class Choices:
    select: Annotated[
        list[str] | None, _option("--select", "Run only these checks or groups, or all.", "CHECK")
    ] = None
    extend_select: Annotated[
        list[str] | None, _option("--extend-select", "Run these as well.", "CHECK")
    ] = None
    ignore: Annotated[list[str] | None, _option("--ignore", "Do not run these.", "CHECK")] = None
    fail_on: Annotated[
        str | None,
        _option(
            "--fail-on",
            "The lowest level that exits 1: error (default), warning, info or never.",
            "LEVEL",
        ),
    ] = None
    checks: Annotated[
        list[str] | None, _option("--checks", "Add the checks in a query file or a folder.", "PATH")
    ] = None
    context: Annotated[
        list[str] | None,
        _option("--context", "Use this file's statements, but report no findings in it.", "FILE"),
    ] = None
    interface: Annotated[
        str | None,
        _option("--interface", "The file that joins the modules of a federation.", "FILE"),
    ] = None
    reasoner: Annotated[
        str | None,
        _option("--reasoner", "owl-rl (default), or tableau to find more clashes.", "NAME"),
    ] = None
    owl_profile: Annotated[
        str | None,
        _option("--owl-profile", "Require this OWL 2 profile: dl, el, ql or rl.", "NAME"),
    ] = None
    baseline: Annotated[
        str | None, _option("--baseline", "Report only the findings that this file lacks.", "FILE")
    ] = None
    settings: Annotated[
        str | None, _option("--settings", "Use this file, not the nearest palo.toml.", "TOML")
    ] = None

    def on_top_of_file(self, paths: list[str]) -> "Settings":
        from palo_cli.lint.run.settings import (
            FAIL_ON,
            OWL_PROFILES,
            REASONERS,
            read_settings,
            settings_for,
        )

        named, profile = self.settings, self.owl_profile and self.owl_profile.lower()
        base = read_settings(Path(named), warn) if named else settings_for(paths, warn)
        for kind, word, words in (
            ("level", self.fail_on, FAIL_ON),
            ("reasoner", self.reasoner, REASONERS),
            ("profile", profile, OWL_PROFILES),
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
            owl_profile=profile or base.owl_profile,
            baseline=self.baseline or base.baseline,
        )


def _split(values: list[str] | None) -> tuple[str, ...]:
    return tuple(name for value in values or () for name in value.replace(",", " ").split())


if TYPE_CHECKING:
    from palo_cli.lint.run.linter import Run
    from palo_cli.lint.run.settings import Settings

_MOST_PASSES = 5


def command(
    choices: Choices,
    validation: Validation,
    reading: Input,
    writing: Output,
    paths: Annotated[
        list[str] | None,
        typer.Argument(metavar="[PATH...]", help="Files, folders or -. By default, this folder."),
    ] = None,
    fix: Annotated[bool, option("--fix", "Apply the safe fixes to the files.")] = False,
    diff: Annotated[bool, option("--diff", "Show the safe fixes as a patch.")] = False,
    update_baseline: Annotated[
        bool, option("--update-baseline", "Accept the present findings in the baseline.")
    ] = False,
    statistics: Annotated[bool, option("--statistics", "Count the findings by check.")] = False,
    explain: Annotated[
        str | None, option("--explain", "Describe a check or a group.", "CHECK")
    ] = None,
    list_checks: Annotated[bool, option("--list", "List the checks.")] = False,
) -> None:
    """Check ontologies and data.

    Reports as text, concise, json, github, sarif, junit, html or shacl.

    Example: palo lint examples/lisa.tuples
    """
    paths = paths or ["."]
    settings = validation.on_top_of(choices.on_top_of_file(paths), is_selected=bool(choices.select))
    if explain or list_checks:
        _describe(explain, settings, writing)
        return
    if wants_report(settings, writing):
        if fix or diff or update_baseline or statistics:
            raise PaloError("the SHACL report has no fixes, baseline or statistics")
        raise typer.Exit(int(write_report(paths, settings, reading.load_options(), writing)))
    from palo_cli.lint.reports.catalogue import REPORTS, STATISTICS
    from palo_cli.lint.run.linter import linting

    default = "junit" if (writing.output or "").lower().endswith(".xml") else "text"
    chosen, options = (
        writing.choose(STATISTICS if statistics else [*REPORTS, "shacl"], default),
        reading.load_options(),
    )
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
    elif _report(run, settings, chosen, writing, statistics):
        raise typer.Exit(1)


def _describe(pattern: str | None, settings: "Settings", writing: Output) -> None:
    from palo_cli.lint.reports.manual import explanation, overview, reference
    from palo_cli.lint.run.catalogue import checks_named, known_checks

    checks = checks_named(pattern or "all", known_checks(settings), settings)
    if not pattern:
        writing.write_text(overview(checks))
    elif writing.choose(("text", "markdown"), "text") == "markdown":
        writing.write_text(reference(checks))
    else:
        writing.write_text("\n".join(map(explanation, checks)))


def _show_fixes(run: "Run", writing: Output) -> int:
    from palo_cli.lint.run.fixes import rewrites

    changes = rewrites(run.dataset, run.findings)
    patch = "".join(each.diff() for each in changes)
    writing.write_text(
        "\n".join(map(printable, patch.split("\n"))) if writing.to_terminal else patch
    )
    inform(f"would fix {counted(sum(each.count for each in changes), 'finding')}")
    return 1 if changes else 0


def _apply_fixes(run: "Run") -> bool:
    from palo_cli.formats.writing.output import atomic_file
    from palo_cli.lint.run.fixes import rewrites

    changes = rewrites(run.dataset, run.findings)
    for each in changes:
        with atomic_file(each.file) as file:
            file.write(each.after.encode())
        inform(f"fixed {counted(each.count, 'finding')} in {each.file}")
    return bool(changes)


def _accept(run: "Run", settings: "Settings") -> None:
    from palo_cli.formats.writing.output import atomic_file
    from palo_cli.lint.run.baseline import updated_baseline

    if not settings.baseline:
        raise PaloError("there is no baseline to update", help="name one with --baseline FILE")
    names = [check.name for check in run.checks]
    text = updated_baseline(run.findings, settings.baseline, [*run.files, *settings.shapes], names)
    with atomic_file(settings.baseline) as file:
        file.write(text.encode())
    inform(f"accepted {counted(len(run.findings), 'finding')} in {settings.baseline}")


def _report(run: "Run", settings: "Settings", chosen: str, writing: Output, counts: bool) -> bool:
    """Whether the findings fail the run."""
    from palo_cli.lint.findings import fails
    from palo_cli.lint.reports.catalogue import REPORTS, STATISTICS
    from palo_cli.lint.reports.text import tally
    from palo_cli.lint.run.baseline import new_findings

    findings = new_findings(run.findings, settings.baseline) if settings.baseline else run.findings
    report = (STATISTICS if counts else REPORTS)[chosen]
    writing.write_text(report(replace(run, findings=findings), writing.in_colour))
    extras = {
        "in the baseline": len(run.findings) - len(findings),
        "fixable with --fix": sum(e.fixable for e in findings),
    }
    notes = "".join(f"; {count:,} {what}" for what, count in extras.items() if count)
    inform(f"{tally(findings)} in {counted(len(run.files), 'file')}{notes}")
    return fails(findings, settings.fail_on)
