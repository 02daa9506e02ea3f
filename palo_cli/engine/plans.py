"""Plans: what rules and queries of every language compile to."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field

from palo_cli.engine.sql import Relation
from palo_cli.model.errors import Position
from palo_cli.model.terms import Term


@dataclass(frozen=True)
class Variable:
    name: str

    def __str__(self) -> str:
        return f"?{self.name}"


Argument = Variable | Term
Pattern = tuple[Argument, ...]

WILDCARD = Term("*")
"""Stands for any term in a test that looks for a tuple."""


@dataclass(frozen=True)
class Call:
    """A use of an operator or an aggregate."""

    name: str
    arguments: tuple[Argument, ...]
    negated: bool = False
    position: Position | None = field(default=None, compare=False)
    tables: tuple[int, ...] = ()
    """For relational arguments: how many of the arguments are the columns of each table."""
    lenient: bool = False
    """Whether a test is false, and no error, where it cannot take its arguments."""

    @property
    def compares_ids(self) -> bool:
        """Whether it is `a = b` or `a != b` on terms as such, which any join can test."""
        is_plain = len(self.arguments) == 2 and WILDCARD not in self.arguments and not self.tables
        return self.name == "Equals" and is_plain


@dataclass(frozen=True)
class Binding:
    """Variables that take the results of a call."""

    variables: tuple[Variable, ...]
    call: Call


@dataclass(frozen=True)
class Body:
    """Patterns to join, tests that the matches must pass, and columns computed from them."""

    patterns: tuple[Pattern, ...]
    tests: tuple[Call, ...] = ()
    computed: tuple[Binding, ...] = ()

    @property
    def calls(self) -> tuple[Call, ...]:
        return self.tests + tuple(binding.call for binding in self.computed)

    @property
    def other_tests(self) -> tuple[Call, ...]:
        """The tests that need an operator, since they do more than compare ids."""
        return tuple(call for call in self.tests if not call.compares_ids)

    @property
    def is_relational(self) -> bool:
        """Whether a test looks at all the matches together, so that it must be given them all."""
        return any(call.tables for call in self.tests)

    @property
    def constants(self) -> list[Term]:
        return constants([*self.patterns, *(call.arguments for call in self.calls)])


@dataclass(frozen=True)
class Rule:
    name: str
    body: Body
    head: tuple[Pattern, ...]
    position: Position | None = field(default=None, compare=False)

    @property
    def constants(self) -> list[Term]:
        return self.body.constants + constants(self.head)


@dataclass(frozen=True)
class SortKey:
    variable: Variable
    descending: bool = False


@dataclass(frozen=True)
class Query:
    body: Body
    selected: tuple[Variable, ...]
    distinct: bool = False
    aggregates: tuple[Binding, ...] = ()
    anonymous: frozenset[Variable] = frozenset()
    """Matches that differ only in these variables count once."""
    groups: tuple[Variable, ...] = ()
    order: tuple[SortKey, ...] = ()
    limit: int | None = None
    offset: int = 0
    expands: bool = False
    """Whether each representative of an equivalence class is replaced by all the members."""

    @property
    def columns(self) -> tuple[Variable, ...]:
        """The variables of the answer."""
        results = variables([self.groups, *(binding.variables for binding in self.aggregates)])
        return tuple(results) or self.selected


@dataclass(frozen=True)
class Matches:
    """A table of ids, and the column of each variable in it."""

    table: Relation
    columns: Mapping[Variable, str]
    places: tuple[str, ...] = ()
    """Further columns, of numbers, that say how aggregates have ordered the rows."""


def variables(patterns: Iterable[Pattern]) -> list[Variable]:
    """The variables, each once, in order of first use."""
    return list(dict.fromkeys(part for part in _parts(patterns) if isinstance(part, Variable)))


def constants(patterns: Iterable[Pattern]) -> list[Term]:
    return [
        part for part in _parts(patterns) if not isinstance(part, Variable) and part != WILDCARD
    ]


def _parts(patterns: Iterable[Pattern]) -> Iterator[Argument]:
    return (part for pattern in patterns for part in pattern)
