"""The public functions and types, which `palo_cli` hands out."""

from palo_cli.api.functions import close, convert, load, merge, query, run_lint
from palo_cli.api.results import Closure, Finding, PaloWarning, Statements
from palo_cli.model.errors import PaloError
from palo_cli.model.tables import Table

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
