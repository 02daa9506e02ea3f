"""One input file, and the formats that files can have."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from enum import Enum
from pathlib import Path
from typing import BinaryIO

from palo_cli.engine.workspace import TupleSet, Workspace
from palo_cli.model.errors import Warn
from palo_cli.model.prefixes import Prefixes
from palo_cli.model.terms import Row, Term


class Role(Enum):
    NAMED = "named"
    IMPORTED = "imported"
    BUNDLED = "bundled"


@dataclass(eq=False)
class Source:
    name: str
    """The path as the user gave it, for messages."""
    path: Path
    """The text as UTF-8 with LF line ends: the file itself or a scratch copy."""
    base: str
    format: "Format"
    role: Role
    number: int
    """The value of the `source` column in the rows that this file states."""
    strict: bool
    warn: Warn
    given_prefixes: Prefixes
    prefixes: dict[str, str] = field(default_factory=dict)
    """What the file declares; its reader fills this in."""
    renamed: dict[Term, Term] = field(default_factory=dict)
    """New labels for the blank nodes whose own label an earlier file has taken."""
    ontologies: list[Term] = field(default_factory=list)
    imports: list[Term] = field(default_factory=list)


Reader = Callable[[Source, bool], Iterator[tuple[int, Row]]]
"""Yields each tuple with its line. The line may be 0 unless the flag asks for lines."""

Writer = Callable[[Workspace, TupleSet, BinaryIO], None]


@dataclass(frozen=True)
class Format:
    name: str
    extensions: tuple[str, ...]
    read: Reader
    write: Writer | None
    read_tables: Callable[[Workspace, Source], TupleSet | None] | None = None
    """A way to load the file inside the database. If it gives None, `read` is used."""
