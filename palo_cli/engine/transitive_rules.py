"""Transitive rules, in time near the size of their result.

Joining every path with every path finds a path of n steps n times. It is enough to put one
step in front of a path; also putting 2, 4, 8… steps in front of one that is no longer keeps the
number of rounds logarithmic. A path's length is kept in its `origin`, on top of PATH.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import permutations

from palo_cli.engine.delta_rules import FEW_TUPLES
from palo_cli.engine.dictionary import Dictionary
from palo_cli.engine.joins import Scan, join_patterns
from palo_cli.engine.plans import Rule, Variable, variables

PATH = 2**30
_LONGEST = 2**29
# A hub joins very many short paths to each other, so large relations take those step by step.
_LEAST_STRIDE = 8


@dataclass(frozen=True)
class Legs:
    """The indexes of the patterns `?x p ?y` and `?y p ?z` of a rule that derives `?x p ?z`."""

    first: int
    second: int


def legs_of(rule: Rule) -> Legs | None:
    """None unless the rule makes a predicate transitive."""
    patterns = rule.body.patterns
    if rule.body.calls or len(rule.head) != 1 or len(rule.head[0]) != 3:
        return None
    x, predicate, z = rule.head[0]
    for first, second in permutations(range(len(patterns)), 2):
        y = patterns[first][-1]
        others = [each for at, each in enumerate(patterns) if at not in (first, second)]
        nodes = {node for node in (x, y, z) if isinstance(node, Variable)}
        if (
            (patterns[first], patterns[second]) == ((x, predicate, y), (y, predicate, z))
            and len(nodes) == 3
            and nodes.isdisjoint([predicate, *variables(others)])
        ):
            return Legs(first, second)
    return None


def join_paths(
    terms: Dictionary, rule: Rule, legs: Legs, scans: Sequence[Scan], timed: bool
) -> str:
    """A select of the matches that are needed, each with its `origin`."""
    front = scans[legs.first]
    least = 1 if max(front.size, scans[legs.second].size) < FEW_TUPLES else _LEAST_STRIDE
    stride = f"origin >= {PATH + least} AND ((origin - {PATH}) & (origin - {PATH + 1})) = 0"
    narrowed = list(scans)
    narrowed[legs.first] = replace(
        front, condition=f"{front.condition} AND (origin < {PATH} OR {stride})"
    )
    lengths = [
        f"greatest(1, p{index}.origin - {PATH}) AS {name}"
        for name, index in (("front", legs.first), ("back", legs.second))
    ]
    return f"""SELECT *, {PATH} + least(front + back, {_LONGEST}) AS origin
        FROM ({join_patterns(terms, rule.body, narrowed, timed, lengths)})
        WHERE front = 1 OR back <= front"""


def is_stride(origin: int) -> bool:
    """Whether a fact in memory may go in front of a path, as in `join_paths`."""
    return origin < PATH or (origin - PATH).bit_count() == 1


def path_origin(front: int, back: int) -> int | None:
    """The origin of the path that two facts in memory make, or None if it is not needed."""
    first, second = max(1, front - PATH), max(1, back - PATH)
    return PATH + min(first + second, _LONGEST) if first == 1 or second <= first else None
