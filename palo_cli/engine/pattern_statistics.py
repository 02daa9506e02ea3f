"""How many tuples fit the constants of each pattern.

The counts prune rules that cannot fire and set the order of joins.
"""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass, field

from palo_cli.engine.database import Record
from palo_cli.engine.memory_joins import picker
from palo_cli.engine.plans import Pattern, Variable
from palo_cli.engine.sql import Relation, all_of, listed
from palo_cli.engine.workspace import TupleSet, Workspace
from palo_cli.model.terms import Term, is_literal

Shape = tuple[Term | None, ...]
Column = tuple[Shape, int]
_Ids = tuple[int | None, ...]


@dataclass
class PatternStatistics:
    sizes: Counter[Shape] = field(default_factory=Counter)
    tallies: defaultdict[Column, Counter[int]] = field(default_factory=lambda: defaultdict(Counter))
    """For each watched column, how many of its shape's tuples have each id there."""

    def __getitem__(self, each: Shape) -> int:
        return self.sizes[each]

    def update(self, other: "PatternStatistics") -> None:
        self.sizes.update(other.sizes)
        for column, tally in other.tallies.items():
            self.tallies[column].update(tally)


def shape(pattern: Pattern) -> Shape:
    """A pattern's IRIs. Literals are left out, as they match in several spellings."""
    return tuple(
        None if isinstance(part, Variable) or is_literal(part) else part for part in pattern
    )


def fitting(space: Workspace, patterns: Iterable[Pattern]) -> str:
    """SQL that is true of the tuples that have the IRIs of any of these patterns."""
    keys = [_key(space, each) for each in dict.fromkeys(map(shape, patterns))]
    if not all(map(any, keys)):
        return "TRUE"
    return f"({' OR '.join(map(_fits, keys)) or 'FALSE'})"


def _key(space: Workspace, each: Shape) -> _Ids:
    return tuple(space.terms.id(term) if term else None for term in each)


def count_patterns(
    space: Workspace,
    tuples: TupleSet,
    patterns: Iterable[Pattern],
    watched: Collection[Column] = (),
) -> PatternStatistics:
    """One scan of each table. The `watched` columns should have few distinct terms."""
    shapes = {each for each in map(shape, patterns) if len(each) in tuples}
    space.terms.ids(term for each in shapes for term in each if term)
    statistics = PatternStatistics()
    for length, table in tuples.items():
        keys = {each: _key(space, each) for each in shapes if len(each) == length}
        if keys:
            own = [column for column in watched if column[0] in keys]
            _count(statistics, space.db.rows(_outline(table, length, keys, own)), keys, own)
    return statistics


def _outline(
    table: Relation, length: int, keys: Mapping[Shape, _Ids], watched: list[Column]
) -> str:
    """Counts of the tuples, with NULL for each term that no pattern cares about."""
    kept, filters = [], []
    for index in range(length):
        ids = sorted({id for key in keys.values() if (id := key[index]) is not None})
        reasons = [f"c{index} IN ({listed(ids)})"] if ids else []
        if all(key[index] is not None for key in keys.values()):
            filters += reasons
        reasons += sorted(_fits(keys[each]) for each, at in watched if at == index)
        condition = "TRUE" if "TRUE" in reasons else " OR ".join(reasons) or "FALSE"
        kept.append(f"CASE WHEN {condition} THEN c{index} END")
    return f"""SELECT {listed(kept)}, count(*) FROM {table} WHERE {all_of(filters)}
        GROUP BY {listed(range(1, length + 1))}"""


def _fits(key: _Ids) -> str:
    return all_of(f"c{index} = {id}" for index, id in enumerate(key) if id is not None)


def _count(
    statistics: PatternStatistics,
    outline: list[Record],
    keys: Mapping[Shape, _Ids],
    watched: list[Column],
) -> None:
    by_layout: defaultdict[tuple[int, ...], dict[object, Shape]] = defaultdict(dict)
    for each, key in keys.items():
        fixed = tuple(index for index, id in enumerate(key) if id is not None)
        by_layout[fixed][picker(fixed)(key)] = each
    fitting: defaultdict[Shape, list[Record]] = defaultdict(list)
    for fixed, shapes in by_layout.items():
        for row, found in zip(outline, map(shapes.get, map(picker(fixed), outline)), strict=True):
            if found:
                fitting[found].append(row)
    statistics.sizes.update({each: sum(row[-1] for row in rows) for each, rows in fitting.items()})
    for each, index in watched:
        tally = statistics.tallies[each, index]
        for row in fitting[each]:
            tally[row[index]] += row[-1]
