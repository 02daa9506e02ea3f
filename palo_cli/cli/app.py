"""The `palo` command."""

import os
import sys
from importlib import import_module
from typing import Annotated

import typer

from palo_cli.cli.options import with_option_groups
from palo_cli.cli.terminal import report_error
from palo_cli.model.errors import PaloError
from palo_cli.version import __version__

# Each is a module in `commands` with a function `command`, or a group `app`. They import
# what is heavy inside that function, so that --help stays quick.
COMMANDS = {
    "Files": ("merge", "convert", "diff", "show"),
    "Checks": ("lint",),
    "Rules and queries": ("query", "close", "explain"),
    "Description logics": (
        *("classify", "consistent", "entails"),
        *("types", "holds", "relate", "temporalize"),
    ),
    "Care": ("store", "import_", "history", "goals", "dialogue"),
}

app = typer.Typer(no_args_is_help=True, pretty_exceptions_enable=False)


def _print_version(asked: bool) -> None:
    if asked:
        print(f"palo {__version__}")
        raise typer.Exit


@app.callback(context_settings={"help_option_names": ["-h", "--help"]})
def _palo(
    version: Annotated[
        bool,
        typer.Option("--version", callback=_print_version, is_eager=True, help="Show the version."),
    ] = False,
) -> None:
    """Merge, convert, lint, query and reason over ontologies whose data changes over time."""


for _panel, _names in COMMANDS.items():
    for _name in _names:
        if not os.path.exists(f"{os.path.dirname(__file__)}/commands/{_name}.py"):  # noqa: PTH110, PTH120
            continue
        _module = import_module(f"palo_cli.cli.commands.{_name}")
        if hasattr(_module, "app"):
            app.add_typer(_module.app, name=_name, rich_help_panel=_panel)
        else:
            app.command(_name.rstrip("_"), rich_help_panel=_panel)(
                with_option_groups(_module.command)
            )


def main() -> None:
    try:
        app(prog_name="palo")
    except PaloError as fault:
        report_error(fault)
        sys.exit(2)
    except OSError as fault:
        report_error(PaloError(f"{fault.filename or 'output'}: {fault.strerror or fault}"))
        sys.exit(2)
    except Exception as fault:
        if os.environ.get("PALO_DEBUG"):
            raise
        message = f"palo failed with {type(fault).__name__}: {str(fault)[:300]}"
        report_error(PaloError(message, help="this is a bug; PALO_DEBUG=1 shows the traceback"))
        sys.exit(2)
