"""palo from Python. The names in `__all__` are its whole public interface."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from palo_cli.api import (
        Closure,
        Finding,
        PaloError,
        PaloWarning,
        Statements,
        Table,
        close,
        convert,
        load,
        merge,
        query,
        run_lint,
    )

__all__ = [
    "Closure",
    "Finding",
    "PaloError",
    "PaloWarning",
    "Statements",
    "Table",
    "close",
    "convert",
    "load",
    "merge",
    "query",
    "run_lint",
]


def __getattr__(name: str) -> Any:
    # The command line imports this package too, and `palo --help` must not load the engine.
    if name not in __all__:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module("palo_cli.api"), name)


def __dir__() -> list[str]:
    return __all__
