"""Semi-naive evaluation of rules, in rounds.

A round matches every rule against the tuples known when it began, and only in ways that use
a tuple from the round before. On spans, a head holds where all of its body holds.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence

from palo_cli.engine.census import Census, shape, take_census
from palo_cli.engine.conditions import apply_conditions
from palo_cli.engine.joins import Scan, join_patterns, variable_columns
from palo_cli.engine.plans import Pattern, Rule, Variable, constants
from palo_cli.engine.spans import uncovered
from palo_cli.engine.sql import as_tuple, columns, listed, union_all
from palo_cli.engine.workspace import TupleSet, Workspace


class Fixpoint:
    """The tuples known so far. Each table has a `round` column, which is 0 for the input."""

    def __init__(
        self, space: Workspace, tuples: TupleSet, rules: Sequence[Rule], *, timed: bool = False
    ):
        self.space = space
        self.tables: dict[int, str] = {}
        self._rules = rules
        self._timed = timed
        self._extra = ["begins", "ends"] if timed else []
        self._round = 0
        self._patterns = {pattern for rule in rules for pattern in rule.body.patterns}
        self._old: Census = Census()
        space.terms.ids(
            term for rule in rules for term in rule.body.constants + constants(rule.head)
        )
        for length, table in tuples.items():
            names = listed(columns(length) + self._extra)
            self._store(length, f"SELECT DISTINCT {names} FROM {table}")
        self._new = take_census(space, self.tables, self._patterns)

    @property
    def derived(self) -> TupleSet:
        return self._where("round > 0")

    def run(self) -> None:
        """Apply the rules until nothing new follows."""
        while self._new.total():
            heads: defaultdict[int, list[str]] = defaultdict(list)
            for rule in self._rules:
                for length, select in self._consequences(rule):
                    heads[length].append(select)
            self.add({length: f"({union_all(selects)})" for length, selects in heads.items()})

    def add(self, tuples: TupleSet) -> int:
        """Begin a new round with those of `tuples` that are not known yet, and count them."""
        candidates = {length: self._gather(length, table) for length, table in tuples.items()}
        self._round += 1
        added = sum(self._store_new(length, table) for length, table in candidates.items())
        self._old += self._new
        latest = self._where(f"round = {self._round}") if added else {}
        self._new = take_census(self.space, latest, self._patterns)
        return added

    def _where(self, condition: str) -> TupleSet:
        return {
            length: f"(SELECT * FROM {table} WHERE {condition})"
            for length, table in self.tables.items()
        }

    def _consequences(self, rule: Rule) -> Iterator[tuple[int, str]]:
        joins = [
            join_patterns(self.space.terms, rule.body, scans, self._timed)
            for scans in self._variants(rule.body.patterns)
        ]
        if not joins:
            return
        owner = f"rule {rule.name}"
        matches = apply_conditions(self.space, self.tables, rule.body, union_all(joins), owner)
        names = variable_columns(rule.body)
        for pattern in rule.head:
            head = as_tuple(
                names[part]
                if isinstance(part, Variable)
                else f"{self.space.terms.id(part)}::BIGINT"
                for part in pattern
            )
            yield len(pattern), f"SELECT {listed([head, *self._extra])} FROM ({matches})"

    def _variants(self, patterns: Sequence[Pattern]) -> Iterator[list[Scan]]:
        """One way to match for each pattern that could be the first to use a new tuple."""
        sizes = [(self._old[shape(pattern)], self._new[shape(pattern)]) for pattern in patterns]
        for first_new in range(len(patterns)):
            parts = [(old, f"round < {self._round}") for old, _ in sizes[:first_new]]
            parts.append((sizes[first_new][1], f"round = {self._round}"))
            parts += [(old + new, "TRUE") for old, new in sizes[first_new + 1 :]]
            if all(size for size, _ in parts):
                yield [
                    Scan(self.tables[len(pattern)], size, condition)
                    for pattern, (size, condition) in zip(patterns, parts, strict=True)
                ]

    def _gather(self, length: int, source: str) -> str:
        if self._timed:
            select = f"SELECT c0, c1, c2, min(begins) AS begins, ends FROM {source} GROUP BY ALL"
        else:
            select = self.space.terms.distinct(columns(length), source)
        with self.space.db.joins_as_written():
            return self.space.db.create("candidates", select)

    def _store_new(self, length: int, candidates: str) -> int:
        spent = [candidates]
        if self._timed:
            spent.append(uncovered(self.space, candidates, self.tables[length]))
        select = f"SELECT * FROM {spent[-1]} a"
        if length in self.tables and not self._timed:
            same = self.space.terms.same(columns(length, "a"), columns(length, "b"))
            select += f" ANTI JOIN {self.tables[length]} b ON {same}"
        added = self._store(length, select)
        self.space.db.drop(*spent)
        return added

    def _store(self, length: int, select: str) -> int:
        # In predicate order, DuckDB skips the blocks that a pattern cannot match.
        predicate = "c2" if length == 5 else f"c{min(1, length - 1)}"
        rows = f"SELECT *, {self._round} AS round FROM ({select}) ORDER BY {predicate}"
        if length in self.tables:
            return self.space.db.append(self.tables[length], rows)
        self.tables[length] = self.space.db.create("known", rows)
        return self.space.db.count(self.tables[length])
