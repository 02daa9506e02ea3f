"""Hash joins in Python, for so few facts that planning SQL would take longer than matching them.

A fact is one flat tuple: the values of its terms, their ids, its origin and, on timed data,
its span. A match is a rule's constants followed by one fact for each pattern.
"""

from collections import defaultdict, deque
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import repeat
from operator import itemgetter

from palo_cli.engine.database import Record
from palo_cli.engine.dictionary import SPELLING, Dictionary
from palo_cli.engine.plans import Argument, Pattern, Rule, Variable

Ids = tuple[int, ...]
Picker = Callable[[Record], Record]
OriginTest = Callable[[int], bool]


class TooLarge(Exception):
    """The round is better left to SQL."""


@dataclass
class Budget:
    matches: int

    def spend(self, matches: int) -> None:
        self.matches -= matches
        if self.matches < 0:
            raise TooLarge


def picker(places: Sequence[int]) -> Picker:
    """A function that gives the tuple of what stands in these places."""
    if len(places) > 1:
        return itemgetter(*places)
    return itemgetter(slice(places[0], places[0] + 1) if places else slice(0))


class Facts:
    """Facts by length, with an index for each set of columns that has been asked for."""

    def __init__(self, by_length: Mapping[int, Iterable[Ids]]):
        self._facts = defaultdict[int, list[Ids]](list)
        self._indexes: dict[tuple[int, Ids], tuple[int, defaultdict[Ids, list[Ids]]]] = {}
        self._spreads: dict[object, int] = {}
        self.add(by_length)

    def add(self, by_length: Mapping[int, Iterable[Ids]]) -> None:
        for length, facts in by_length.items():
            self._facts[length] += facts

    def index(self, length: int, columns: Ids) -> Mapping[Ids, list[Ids]]:
        facts = self._facts[length]
        done, index = self._indexes.get((length, columns)) or (0, defaultdict(list))
        if done < len(facts):
            later = facts[done:]
            # This appends each fact to the list of its key, in half the time of a loop.
            deque(map(list.append, map(index.__getitem__, map(picker(columns), later)), later), 0)
            self._indexes[length, columns] = len(facts), index
        return index

    def spread(self, length: int, columns: Ids, key: Ids, column: int) -> int:
        """About how many distinct values a column has in the facts with this key."""
        facts = self.index(length, columns)[key]
        counted = length, columns, key, column, len(facts).bit_length()
        if counted not in self._spreads:
            self._spreads[counted] = len(set(map(itemgetter(column), facts)))
        return self._spreads[counted]


@dataclass(frozen=True)
class _Step:
    """Adds the facts that fit one pattern to each match so far."""

    pattern: int
    columns: Ids
    key: Picker
    repeats: Sequence[tuple[int, int]]
    """The pairs of columns in which the pattern has one new variable."""
    comparisons: Sequence[tuple[int, int, bool]] = ()
    """The tests that can be made from here on: two places, and whether they must be equal."""


class JoinPlan:
    """The patterns of a rule in one order, and where a match then has each of their parts."""

    def __init__(self, terms: Dictionary, rule: Rule, order: Sequence[int], timed: bool):
        self._patterns = rule.body.patterns
        named = list(dict.fromkeys(rule.constants))
        ids = terms.ids(named)
        self._constants = (*(id % SPELLING for id in ids), *ids)
        values: dict[Argument, int] = {term: at for at, term in enumerate(named)}
        self.ids = {term: len(named) + at for term, at in values.items()}
        """For each constant and each variable of the patterns, the place of its id."""
        self.origins = [0] * len(order)
        """For each pattern, the place of its fact's origin."""
        self._steps, start = [], len(self._constants)
        waiting = [call for call in rule.body.tests if call.compares_ids]
        for number in order:
            pattern = self._patterns[number]
            step = _step(number, pattern, values)
            values = {part: start + pattern.index(part) for part in pattern} | values
            ready = [call for call in waiting if values.keys() >= set(call.arguments)]
            waiting = [call for call in waiting if call not in ready]
            tests = [(values[x.arguments[0]], values[x.arguments[1]], not x.negated) for x in ready]
            self._steps.append(replace(step, comparisons=tests))
            self.origins[number] = start + 2 * len(pattern)
            start = self.origins[number] + (3 if timed else 1)
        # A variable takes its lexical form from the first pattern, whatever the order of joins.
        for pattern, origin in zip(self._patterns, self.origins, strict=True):
            for column, part in enumerate(pattern):
                self.ids.setdefault(part, origin - len(pattern) + column)

    def matches(
        self, sources: Sequence[Facts], tests: Mapping[int, OriginTest], budget: Budget
    ) -> list[Ids]:
        """Each pattern is matched in its own source, by the facts that pass its test."""
        rows = [self._constants]
        for step in self._steps:
            length = len(self._patterns[step.pattern])
            index = sources[step.pattern].index(length, step.columns)
            groups = list(map(index.get, map(step.key, rows), repeat(())))
            budget.spend(sum(map(len, groups)))
            rows = [row + fact for row, group in zip(rows, groups, strict=True) for fact in group]
            origin = self.origins[step.pattern]
            start = origin - 2 * length
            for one, other in step.repeats:
                rows = [row for row in rows if row[start + one] == row[start + other]]
            for one, other, equal in step.comparisons:
                rows = [row for row in rows if (row[one] == row[other]) is equal]
            if passes := tests.get(step.pattern):
                rows = [row for row in rows if passes(row[origin])]
            if not rows:
                break
        return rows


def _step(number: int, pattern: Pattern, bound: Mapping[Argument, int]) -> _Step:
    columns = tuple(at for at, part in enumerate(pattern) if part in bound)
    repeats = [
        (pattern.index(part), at)
        for at, part in enumerate(pattern)
        if isinstance(part, Variable) and part not in bound and pattern.index(part) < at
    ]
    return _Step(number, columns, picker([bound[pattern[at]] for at in columns]), repeats)
