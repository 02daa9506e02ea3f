"""The parts of a TOQL statement. Names stay tokens, so that errors can point at them."""

from dataclasses import dataclass, field

from lark import Token

from palo_cli.temporal.event_calculus import Period


@dataclass(frozen=True)
class At:
    period: Period
    token: Token = field(compare=False)


@dataclass(frozen=True)
class Path:
    """`Class`, `property`, `Class.property`, any of them with `.TIME`, or an individual."""

    names: tuple[Token, ...]
    at: At | None = None


@dataclass(frozen=True)
class Constant:
    token: Token
    text: str
    """What it spells, without quotes and escapes."""


Operand = Path | Constant


@dataclass(frozen=True)
class Presence:
    path: Path


@dataclass(frozen=True)
class Link:
    path: Path
    target: Token


@dataclass(frozen=True)
class Like:
    path: Path
    pieces: tuple[str, ...]
    """The texts between the wildcards."""
    ignore_case: bool
    negated: bool


@dataclass(frozen=True)
class Comparison:
    path: Path
    symbol: str
    other: Operand


@dataclass(frozen=True)
class Either:
    """Tests of one path, of which one must pass."""

    path: Path
    tests: tuple[Like | Comparison, ...]


@dataclass(frozen=True)
class Quantified:
    path: Path
    symbol: str
    of_all: bool
    query: "Query"
    token: Token


Test = Presence | Link | Like | Comparison


@dataclass(frozen=True)
class Allen:
    first: Test
    relation: str
    second: Test


@dataclass(frozen=True)
class Exists:
    query: "Query"


@dataclass(frozen=True)
class Not:
    condition: "Condition"


@dataclass(frozen=True)
class AllOf:
    """TRUE has no parts."""

    parts: tuple["Condition", ...] = ()


@dataclass(frozen=True)
class AnyOf:
    """FALSE has no parts."""

    parts: tuple["Condition", ...] = ()


Condition = Test | Either | Quantified | Allen | Exists | Not | AllOf | AnyOf


def as_conjunction(condition: Condition | None) -> AllOf:
    return condition if isinstance(condition, AllOf) else AllOf((condition,) if condition else ())


@dataclass(frozen=True)
class Source:
    name: Token
    alias: Token | None = None


@dataclass(frozen=True)
class Column:
    path: Path
    alias: Token | None = None


@dataclass(frozen=True)
class EveryColumn:
    owner: Token | None
    token: Token
    at: At | None


@dataclass(frozen=True)
class Select:
    columns: tuple[Column | EveryColumn, ...]
    sources: tuple[Source, ...]
    where: AllOf
    distinct: bool = False
    limit: int | None = None
    offset: int = 0


@dataclass(frozen=True)
class Combined:
    left: "Query"
    operator: str
    right: "Query"
    token: Token


Query = Select | Combined


@dataclass(frozen=True)
class Describe:
    name: Token


@dataclass(frozen=True)
class Insert:
    source: Source
    names: tuple[Token, ...]
    rows: tuple[tuple[Operand, ...], ...]
    at: At | None


@dataclass(frozen=True)
class Update:
    sources: tuple[Source, ...]
    assignments: tuple[tuple[Path, Operand], ...]
    at: At | None
    where: AllOf


@dataclass(frozen=True)
class Delete:
    paths: tuple[Path, ...]
    sources: tuple[Source, ...]
    at: At | None
    where: AllOf


Change = Insert | Update | Delete
Statement = Query | Describe | Change
