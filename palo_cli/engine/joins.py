"""SQL that joins patterns, to be run under `Database.joins_as_written`."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from math import prod
from typing import NamedTuple

from palo_cli.engine.dictionary import Dictionary
from palo_cli.engine.plans import Body, Pattern, Variable, variables
from palo_cli.engine.sql import Relation, all_of, listed, subquery

# Guesses at how many of a pattern's tuples share a term, where none were counted.
_PER_SUBJECT = 2
_PER_OTHER_TERM = 8


class Estimate(NamedTuple):
    """About how many tuples fit a pattern, and how many distinct values some variables have."""

    size: int
    spread: Mapping[Variable, int] = {}


@dataclass(frozen=True)
class Scan:
    """Where one pattern looks for tuples, and about how many it will find."""

    table: Relation
    size: int
    condition: str = "TRUE"
    spread: Mapping[Variable, int] = field(default_factory=dict)
    """The number of distinct values of some of its variables."""


def variable_columns(body: Body) -> dict[Variable, str]:
    """The column that holds each variable in the matches of a body."""
    computed = [binding.variables for binding in body.computed]
    names = variables([*body.patterns, *computed])
    return {variable: f"v{number}" for number, variable in enumerate(names)}


def join_patterns(
    terms: Dictionary, body: Body, scans: Sequence[Scan], timed: bool, also: Sequence[str] = ()
) -> str:
    """A select of the matches. If `timed`, each has the span on which all its parts hold.

    `also` are further columns, in which the tuple of the first pattern is `p0`, and so on.
    """
    places = _places(body.patterns)
    names = variable_columns(body)
    # A variable takes its spelling from the first pattern, whatever the order of joins.
    selected = [f"{next(iter(at.values()))} AS {names[name]}" for name, at in places.items()]
    selected += also
    conditions = []
    if timed:
        begins = f"greatest({listed(f'p{index}.begins' for index in range(len(scans)))})"
        ends = f"least({listed(f'p{index}.ends' for index in range(len(scans)))})"
        selected += [f"{begins} AS begins", f"{ends} AS ends"]
        conditions.append(f"{begins} <= {ends}")
    joined = _join_tree(terms, body.patterns, scans, places)
    return f"SELECT {listed(selected) or 'TRUE AS found'} FROM {joined} WHERE {all_of(conditions)}"


def _places(patterns: Sequence[Pattern]) -> dict[Variable, dict[int, str]]:
    """For each variable, its column in each pattern that uses it."""
    places: dict[Variable, dict[int, str]] = {}
    for index, pattern in enumerate(patterns):
        for variable in variables([pattern]):
            places.setdefault(variable, {})[index] = f"p{index}.c{pattern.index(variable)}"
    return places


def _join_tree(
    terms: Dictionary,
    patterns: Sequence[Pattern],
    scans: Sequence[Scan],
    places: dict[Variable, dict[int, str]],
) -> str:
    first, *others = join_order(patterns, [Estimate(x.size, x.spread) for x in scans])
    tree, size, done = (
        _scan(terms, patterns[first], scans[first], first),
        scans[first].size,
        [first],
    )
    for index in others:
        shared = [at for at in places.values() if index in at and at.keys() & done]
        earlier = [next(at[other] for other in done if other in at) for at in shared]
        same = terms.same(earlier, [at[index] for at in shared])
        scan = _scan(terms, patterns[index], scans[index], index)
        probe, build = (scan, tree) if size <= scans[index].size else (tree, scan)
        tree, size = subquery(f"{probe} JOIN {build} ON {same}"), max(size, scans[index].size // 2)
        done.append(index)
    return tree


def join_order(patterns: Sequence[Pattern], scans: Sequence[Estimate]) -> list[int]:
    """Start small, then always take the connected pattern that should add the fewest rows."""
    used = [set(variables([pattern])) for pattern in patterns]
    bound: set[Variable] = set()

    def cost(index: int) -> tuple[bool, float, int]:
        free, scan = used[index] - bound, scans[index]
        rows = _rows_per_match(patterns[index], scan, bound) if free else 0
        return bool(free) and free == used[index], rows, scan.size

    order: list[int] = []
    waiting = list(range(len(patterns)))
    while waiting:
        order.append(min(waiting, key=cost))
        waiting.remove(order[-1])
        bound |= used[order[-1]]
    return order


def _rows_per_match(pattern: Pattern, scan: Estimate, bound: set[Variable]) -> float:
    def spread(variable: Variable) -> float:
        guess = scan.size / (_PER_SUBJECT if pattern[0] == variable else _PER_OTHER_TERM)
        return max(1, scan.spread.get(variable, guess))

    return scan.size / prod(spread(each) for each in variables([pattern]) if each in bound)


def _scan(terms: Dictionary, pattern: Pattern, scan: Scan, index: int) -> Relation:
    conditions = [scan.condition]
    for column, part in enumerate(pattern):
        if not isinstance(part, Variable):
            conditions.append(terms.matches(f"c{column}", part))
        elif pattern.index(part) < column:
            conditions.append(terms.same([f"c{column}"], [f"c{pattern.index(part)}"]))
    return Relation(f"(SELECT * FROM {scan.table} WHERE {all_of(conditions)}) p{index}")
