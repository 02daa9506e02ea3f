import sys
from collections import Counter
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from palo_cli.cli.inputs import Input
from palo_cli.cli.options import option
from palo_cli.cli.terminal import inform, report_error, warn
from palo_cli.model.errors import PaloError, Position
from palo_cli.model.wording import counted, printable

if TYPE_CHECKING:
    from palo_cli.editing.formatting.formatter import Formatter
    from palo_cli.loading.folders import Wanted


def command(
    paths: Annotated[
        list[str] | None,
        typer.Argument(metavar="[PATH...]", help="Files, folders or -. By default, this folder."),
    ] = None,
    check: Annotated[bool, option("--check", "Only exit 1 if a file would change.")] = False,
    diff: Annotated[bool, option("--diff", "As --check, and show the changes.")] = False,
    sort: Annotated[bool, option("--sorted", "Sort subjects, predicates and objects.")] = False,
    input_format: Annotated[
        str | None, option("--input-format", "Read the files as this format.", "FORMAT")
    ] = None,
    prefix: Annotated[
        list[str] | None, option("--prefix", "Add a prefix for tuple files.", "NAME=IRI")
    ] = None,
    settings_file: Annotated[
        str | None, option("--settings", "Use this file, not the nearest palo.toml.", "TOML")
    ] = None,
) -> None:
    """Format Turtle, TriG and tuple files in place. Comments are kept.

    Example: palo fmt examples/garden.ttl
    """
    from palo_cli.editing.formatting.formatter import Formatter
    from palo_cli.formats.registry import format_named
    from palo_cli.lint.run.settings import read_settings, settings_for
    from palo_cli.loading.folders import is_namespace_file, named_files
    from palo_cli.loading.hfc_files import read_namespaces

    paths = paths or ["."]
    settings = (
        read_settings(Path(settings_file), warn) if settings_file else settings_for(paths, warn)
    )
    prefixes = dict(Input(prefix=prefix).load_options().prefixes) if prefix else {}
    for name in filter(is_namespace_file, paths):
        prefixes = read_namespaces(name, warn) | prefixes
    formatter = Formatter(
        sort or settings.sorted, format_named(input_format) if input_format else None
    )
    outcomes = Counter[str]()
    for file in {Path(each.name).resolve(): each for each in named_files(paths, warn)}.values():
        if file.name == "-" or not settings.matches(file.name, settings.exclude):
            own = replace(formatter, prefixes={**file.prefixes, **prefixes})
            try:
                outcomes[_format(file, own, check or diff, diff)] += 1
            except PaloError as error:
                report_error(error)
                outcomes["with errors"] += 1
    if paths != ["-"]:
        kinds = ("formatted", "would be formatted", "already formatted", "with errors")
        parts = [f"{counted(outcomes[kind], 'file')} {kind}" for kind in kinds if outcomes[kind]]
        inform(", ".join(parts) or "no file to format")
    raise typer.Exit(2 if outcomes["with errors"] else int(bool(outcomes["would be formatted"])))


def _format(file: "Wanted", formatter: "Formatter", is_trial: bool, shows_patch: bool) -> str:
    """Gives the outcome, in the words of the summary."""
    from palo_cli.formats.writing.output import atomic_file

    name = file.name
    if (before := _text(file, formatter)) is None:
        return "skipped"
    after = formatter.formatted(name, before)
    if name == "-" and not is_trial:
        _print(after)
    if after == before:
        return "already formatted"
    if shows_patch:
        from palo_cli.lint.run.fixes import Rewrite

        _print(Rewrite(name, before, after, 1).diff())
    elif is_trial:
        inform(f"would format {name}")
    elif name != "-":
        with atomic_file(name) as output:
            output.write(after.encode())
    return "would be formatted" if is_trial else "formatted"


def _text(file: "Wanted", formatter: "Formatter") -> str | None:
    """None for a file of another format that only happens to lie in a folder."""
    from palo_cli.editing.formatting.formatter import LAYOUTS
    from palo_cli.formats.registry import format_by_extension

    name, claimed = file.name, format_by_extension(file.name)
    if file.in_folder and name.lower().endswith((".gz", ".palo", ".parquet")):
        return None
    if name != "-" and Path(name).is_dir():  # the parts of a table that Spark wrote
        return None
    try:
        text = (sys.stdin.buffer.read() if name == "-" else Path(name).read_bytes()).decode()
    except OSError as error:
        reason = (error.strerror or str(error)).lower()
        raise PaloError(f"cannot read the file: {reason}", Position(name)) from None
    except UnicodeDecodeError as error:
        if file.in_folder and claimed and claimed.name not in LAYOUTS:
            return None
        position = Position(name, error.object.count(b"\n", 0, error.start) + 1)
        raise PaloError("expected uncompressed text in UTF-8", position) from None
    return None if file.in_folder and formatter.format_of(name, text).name not in LAYOUTS else text


def _print(text: str) -> None:
    if sys.stdout.isatty():
        text = "\n".join(map(printable, text.replace("\r\n", "\n").split("\n")))
    sys.stdout.buffer.write(text.encode())
    sys.stdout.buffer.flush()
