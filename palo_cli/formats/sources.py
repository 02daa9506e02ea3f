"""One input file, and the formats that files can have."""

from collections.abc import Callable, Collection, Iterator
from dataclasses import dataclass, field
from enum import Enum
from pathlib import Path
from typing import TYPE_CHECKING, BinaryIO

from palo_cli.engine.workspace import TupleSet, Workspace
from palo_cli.model.errors import Notice, PaloError, Position, Warn
from palo_cli.model.prefixes import Prefixes
from palo_cli.model.terms import Row, Term, is_full_address

if TYPE_CHECKING:
    from palo_cli.owl.rdf.documents import Document
    from palo_cli.owl.structure import OwlObject


class Role(Enum):
    NAMED = "named"
    IMPORTED = "imported"
    BUNDLED = "bundled"


class OwlReading(Enum):
    """What the readers of OWL's syntaxes and of OBO make of axioms."""

    TRIPLES = "their triples"
    DECLARED = "their triples, and declarations that keep the kinds which keywords gave to names"
    OBJECTS = "`Source.objects`, and triples only of the ontology's name and imports"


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
    annotations: bool = True
    """Whether the reader must keep definitions, synonyms and the like."""
    owl: OwlReading = OwlReading.TRIPLES
    expands_macros: bool = False
    objects: "list[OwlObject] | None" = None
    keeps_lines: bool = False
    """Whether to hold its tuples in `numbered`, so that it need not be read again and again."""
    numbered: list[tuple[int, Row]] | None = None
    imported_kinds: Collection[tuple[str, Term]] = ()
    """The entities of its imports, which the Manchester syntax may need to be read rightly."""
    find_context: Callable[[str], Path | None] = lambda _address: None
    """Gives the local file that a catalog has for the address of a JSON-LD context."""
    prefixes: dict[str, str] = field(default_factory=dict)
    """What the file declares; its reader fills this in."""
    renamed: dict[Term, Term] = field(default_factory=dict)
    """The labels of anonymous nodes, and of those whose own label an earlier file has taken."""
    ontologies: list[Term] = field(default_factory=list)
    """The ontologies that the file is, without those that it only mentions to import them."""
    imports: list[Term] = field(default_factory=list)
    aliases: list[Term] = field(default_factory=list)
    """Further IRIs by which it can be imported: its versions, and its names in catalogs."""
    tolerated: dict[str, tuple[Notice, int]] = field(default_factory=dict)
    """For each kind of small error, the first one and how many there are."""

    def declare(self, prefix: str, namespace: str) -> None:
        if prefix not in self.prefixes and is_full_address(namespace):
            self.prefixes[prefix] = namespace

    def error(self, message: str, line: int | None, help: str | None = None) -> PaloError:
        return PaloError(message, Position(self.name, line), help)

    def tolerate(self, expected: str, found: str, outcome: str, line: int | None) -> None:
        """Warn of something that the format forbids, but whose meaning is clear."""
        message = f"expected {expected}, found {found}"
        if self.strict:
            raise self.error(message, line, help="without --strict, this is only a warning")
        first = Notice(f"{message}; {outcome}", Position(self.name, line))
        first, count = self.tolerated.get(expected, (first, 0))
        self.tolerated[expected] = first, count + 1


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
    holds_graphs: bool = False
    has_lines: bool = True
    write_document: "Callable[[Workspace, Document, BinaryIO], None] | None" = None
    """The writer of a format that holds axioms, and not triples."""
