"""Splits a rule into the semi-naive variants that each read new facts. This module runs no SQL."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cache

from palo_cli.engine.joins import Scan
from palo_cli.engine.pattern_statistics import Column, PatternStatistics, shape
from palo_cli.engine.plans import Body, Pattern, Variable
from palo_cli.engine.sql import Relation, listed

# Below this many tuples, planning a join costs more than matching the old tuples again.
FEW_TUPLES = 20_000
_MOST_LISTED = 4


@dataclass(frozen=True)
class Part:
    """Some of the known tuples: their statistics, and the condition that picks them."""

    statistics: PatternStatistics
    condition: str = "TRUE"


def watched_columns(patterns: Sequence[Pattern]) -> set[Column]:
    """The columns of triple patterns that hold a variable which stands for a predicate."""
    return {
        (shape(patterns[number]), index)
        for places in _predicate_places(tuple(patterns)).values()
        for number, index in places
    }


def delta_scans(
    body: Body, tables: Mapping[int, Relation], old: Part, new: Part, known: Part
) -> Iterator[list[Scan]]:
    """Ways to match that between them find each match which uses a new tuple."""
    count = len(body.patterns)
    ways = [
        scans
        for first, pattern in enumerate(body.patterns)
        if new.statistics[shape(pattern)]
        for parts in [[old] * first + [new] + [known] * (count - first - 1)]
        if (scans := scans_in(body.patterns, tables, parts))
    ]
    if len(ways) > 1 and _is_pure(body):
        whole = scans_in(body.patterns, tables, [known] * count)
        if whole and sum(scan.size for scan in whole) < FEW_TUPLES:
            ways = [whole]
    yield from ways


def _is_pure(body: Body) -> bool:
    """Whether a match gives the same result in whichever round it is found."""
    return all(call.compares_ids for call in body.calls)


def scans_in(
    patterns: Sequence[Pattern], tables: Mapping[int, Relation], parts: Sequence[Part]
) -> list[Scan] | None:
    """A scan of its part for each pattern, or None if the statistics rule out a match."""
    sizes = [part.statistics[shape(pattern)] for pattern, part in zip(patterns, parts, strict=True)]
    if not all(sizes):
        return None
    conditions = [part.condition for part in parts]

    def tally(number: int, index: int) -> Counter[int] | None:
        return parts[number].statistics.tallies.get((shape(patterns[number]), index))

    for places in _predicate_places(tuple(patterns)).values():
        tallies = {place: tally(*place) or Counter() for place in places}
        possible = set.intersection(*map(set, tallies.values()))
        if not possible:
            return None
        for (number, index), counts in tallies.items():
            sizes[number] = min(sizes[number], sum(counts[id] for id in possible))
            if index == 1 and len(possible) <= _MOST_LISTED:
                conditions[number] += f" AND c1 IN ({listed(sorted(possible))})"
    return [
        Scan(
            tables[len(pattern)],
            sizes[number],
            conditions[number],
            {
                part: min(len(values), sizes[number])
                for index, part in enumerate(pattern)
                if isinstance(part, Variable) and (values := tally(number, index))
            },
        )
        for number, pattern in enumerate(patterns)
    ]


@cache
def _predicate_places(patterns: tuple[Pattern, ...]) -> dict[Variable, list[tuple[int, int]]]:
    """For each variable that is a triple's predicate: the triple patterns and columns it is in."""
    triples = {number: pattern for number, pattern in enumerate(patterns) if len(pattern) == 3}
    return {
        variable: [
            (number, pattern.index(variable))
            for number, pattern in triples.items()
            if variable in pattern
        ]
        for _, variable, _ in triples.values()
        if isinstance(variable, Variable)
    }
