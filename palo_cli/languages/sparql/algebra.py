"""The SPARQL algebra, as in section 18 of the specification.

A variable whose name begins with a space is palo's own: it stands for a blank node, an aggregate
or some other value that no query can name.
"""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, fields, is_dataclass, replace
from typing import Any

from palo_cli.engine.paths import Path
from palo_cli.engine.plans import Variable
from palo_cli.model.errors import Position
from palo_cli.model.terms import Term

AGGREGATE_NAMES = ("COUNT", "SUM", "AVG", "MIN", "MAX", "SAMPLE", "GROUP_CONCAT")
BUILT_INS = (
    *("BOUND", "IF", "COALESCE", "SAMETERM", "STR", "LANG", "LANGDIR", "LANGMATCHES", "DATATYPE"),
    *("ISIRI", "ISURI", "ISBLANK", "ISLITERAL", "ISNUMERIC", "ISTRIPLE", "HASLANG", "HASLANGDIR"),
    *("IRI", "URI", "BNODE", "STRDT", "STRLANG", "STRLANGDIR", "UUID", "STRUUID"),
    *("STRLEN", "SUBSTR", "UCASE", "LCASE", "STRSTARTS", "STRENDS", "CONTAINS", "STRBEFORE"),
    *("STRAFTER", "ENCODE_FOR_URI", "CONCAT", "REGEX", "REPLACE", "ABS", "ROUND", "CEIL", "FLOOR"),
    *("RAND", "NOW", "YEAR", "MONTH", "DAY", "HOURS", "MINUTES", "SECONDS", "TIMEZONE", "TZ"),
    *("MD5", "SHA1", "SHA256", "SHA384", "SHA512", "TRIPLE", "SUBJECT", "PREDICATE", "OBJECT"),
)


@dataclass(frozen=True)
class Triple:
    """A triple pattern. As a subject or an object, it is a triple term with variables in it."""

    subject: "Place"
    predicate: Variable | Path
    object: "Place"


Place = Variable | Term | Triple


@dataclass(frozen=True)
class Call:
    name: str
    """A name in the engine's table of functions, or BOUND."""
    arguments: tuple["Expression", ...]
    position: Position | None = field(default=None, compare=False)


@dataclass(frozen=True)
class Exists:
    pattern: "Pattern"


Expression = Variable | Term | Call | Exists


@dataclass(frozen=True)
class Aggregate:
    name: str
    argument: Expression | None
    """None for `*`."""
    is_distinct: bool = False
    separator: str = " "


@dataclass(frozen=True)
class Basic:
    triples: tuple[Triple, ...] = ()


@dataclass(frozen=True)
class Join:
    left: "Pattern"
    right: "Pattern"


@dataclass(frozen=True)
class LeftJoin:
    left: "Pattern"
    right: "Pattern"
    conditions: tuple[Expression, ...] = ()


@dataclass(frozen=True)
class Minus:
    left: "Pattern"
    right: "Pattern"


@dataclass(frozen=True)
class Union:
    patterns: tuple["Pattern", ...]


@dataclass(frozen=True)
class Filter:
    pattern: "Pattern"
    conditions: tuple[Expression, ...]


@dataclass(frozen=True)
class Extend:
    pattern: "Pattern"
    variable: Variable
    expression: Expression


@dataclass(frozen=True)
class Values:
    variables: tuple[Variable, ...]
    rows: tuple[tuple[Term | None, ...], ...]


@dataclass(frozen=True)
class Graph:
    name: Variable | Term
    pattern: "Pattern"


@dataclass(frozen=True)
class Group:
    pattern: "Pattern"
    keys: tuple[Variable, ...]
    aggregates: tuple[tuple[Variable, Aggregate], ...]


@dataclass(frozen=True)
class Select:
    """Ordering, projection, DISTINCT and a slice, in that order."""

    pattern: "Pattern"
    variables: tuple[Variable, ...]
    order: tuple[tuple[Expression, bool], ...] = ()
    """Each key, and whether it descends."""
    is_distinct: bool = False
    offset: int = 0
    limit: int | None = None


Pattern = (
    Basic | Join | LeftJoin | Minus | Union | Filter | Extend | Values | Graph | Group | Select
)


@dataclass(frozen=True)
class Mention:
    """An IRI in the text, written in full or with a prefix."""

    iri: Term
    start: int
    end: int


@dataclass(frozen=True)
class Sources:
    """What FROM and FROM NAMED choose, each with its place in the text."""

    default: Mapping[Term, Position]
    named: Mapping[Term, Position]


@dataclass(frozen=True)
class Query:
    form: str
    """select, ask, construct or describe."""
    select: Select
    sources: Sources | None = None
    template: tuple[Triple, ...] = ()
    described: tuple[Variable | Term, ...] = ()
    mentions: tuple[Mention, ...] = ()


def is_hidden(variable: Variable) -> bool:
    return variable.name.startswith(" ")


def parts(node: object) -> Iterator[object]:
    """A piece of algebra and all that is within it, in the order of the text."""
    waiting = [node]
    while waiting:
        yield (node := waiting.pop())
        if isinstance(node, tuple):
            waiting += reversed(node)
        elif is_dataclass(node) and not isinstance(node, Variable | Position):
            waiting += [getattr(node, each.name) for each in reversed(fields(node))]


def renamed(node: Any, names: Mapping[Term, Term]) -> Any:
    """A piece of algebra with other terms in the place of some."""
    if isinstance(node, str):
        return names.get(Term(node), node)
    if isinstance(node, tuple):
        return tuple(renamed(each, names) for each in node)
    if isinstance(node, Call):
        return replace(node, arguments=renamed(node.arguments, names))
    if is_dataclass(node) and not isinstance(node, Variable | Position | type):
        inner = {each.name: renamed(getattr(node, each.name), names) for each in fields(node)}
        return replace(node, **inner)
    return node


def variables_in(node: object) -> list[Variable]:
    return list(dict.fromkeys(each for each in parts(node) if isinstance(each, Variable)))


def in_scope(pattern: Pattern) -> list[Variable]:
    """The variables that a pattern can bind, in the order of the text."""
    found: list[Variable]
    match pattern:
        case Basic():
            found = variables_in(pattern)
        case Join(left, right) | LeftJoin(left, right):
            found = in_scope(left) + in_scope(right)
        case Minus(inner, _) | Filter(inner, _):
            found = in_scope(inner)
        case Union(patterns):
            found = [each for inner in patterns for each in in_scope(inner)]
        case Extend(inner, variable):
            found = [*in_scope(inner), variable]
        case Graph(name, inner):
            found = variables_in(name) + in_scope(inner)
        case Values(variables) | Select(_, variables) | Group(_, variables):
            found = list(variables)
    return [each for each in dict.fromkeys(found) if not is_hidden(each)]
