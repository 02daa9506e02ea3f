"""Checks, and what they find."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Literal

from palo_cli.lint.evidence import Evidence, Statement
from palo_cli.model.errors import Position
from palo_cli.model.terms import Term

Level = Literal["error", "warning", "info"]
LEVELS: tuple[Level, ...] = ("error", "warning", "info")


@dataclass(frozen=True)
class Fault:
    """What a check yields. The linter adds the check's name and finds the line."""

    statement: Statement
    term: Term
    message: str
    help: str


@dataclass(frozen=True)
class Check:
    name: str
    level: Level
    run: Callable[[Evidence], Iterable[Fault]]
    """Its docstring shows the bad form and the good one."""


@dataclass(frozen=True)
class Finding:
    check: str
    level: Level
    message: str
    position: Position
    term: Term | None
    help: str
