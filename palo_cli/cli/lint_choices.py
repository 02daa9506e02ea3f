"""The options that say what to lint for, on top of a project's settings."""

import os
from dataclasses import dataclass, replace
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from palo_cli.model.errors import unknown_choice

if TYPE_CHECKING:
    from palo_cli.lint.settings import Settings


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


def _split(values: list[str] | None) -> tuple[str, ...]:
    return tuple(name for value in values or () for name in value.replace(",", " ").split())
