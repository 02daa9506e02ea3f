"""Holds the facts derived so far, by round.

On timed data, the intervals of one triple never overlap.
Each row also has the `round` that added it and its `origin`: STATED, UNRECORDED, or the number
of the rule that derived it.
"""

from collections.abc import Collection, Mapping, Sequence

from palo_cli.engine.database import Record
from palo_cli.engine.delta_rules import Part
from palo_cli.engine.pattern_statistics import Column, PatternStatistics, count_patterns, fitting
from palo_cli.engine.plans import Pattern
from palo_cli.engine.spans import earliest, new_spans
from palo_cli.engine.sql import Relation, StoredTable, columns, listed, subquery
from palo_cli.engine.workspace import TupleSet, Workspace

STATED = 0
UNRECORDED = 1

_ByLength = dict[int, list[Record]]


class SeminaiveStore:
    def __init__(
        self,
        space: Workspace,
        tuples: TupleSet,
        patterns: Collection[Pattern],
        watched: Collection[Column],
        timed: bool,
    ):
        self.tables: dict[int, StoredTable] = {}
        self.round = 0
        self.span = ["begins", "ends"] if timed else []
        self.statistics = PatternStatistics()
        self._space = space
        self._patterns = patterns
        self._watched = watched
        self._new_since = 0
        self._old = PatternStatistics()
        self._new = PatternStatistics()
        self._unwritten: list[Mapping[int, Sequence[Record]]] = []
        """For each of the latest rounds, if they ran in memory: what it derived."""
        self.size = self.latest_size = sum(
            self._store(length, f"SELECT *, {STATED} AS origin FROM ({select})")
            for length, table in tuples.items()
            for select in [f"SELECT {listed(columns(length) + self.span)} FROM {table}"]
        )
        self._count_latest()

    @property
    def parts(self) -> tuple[Part, Part, Part]:
        """The tuples from before this round, those of this round, and all."""
        return (
            Part(self._old, f"round < {self._new_since}"),
            Part(self._new, f"round >= {self._new_since}"),
            Part(self.statistics),
        )

    def where(self, condition: str) -> TupleSet:
        return {
            length: subquery(f"SELECT * FROM {table} WHERE {condition}")
            for length, table in self.tables.items()
        }

    def next_round(self, tuples: TupleSet) -> None:
        """Begin a round with the new ones among `tuples`, which may read the present round."""
        candidates = {length: self._gather(length, table) for length, table in tuples.items()}
        self._new_since = self.round = self.round + 1
        self.latest_size = 0
        self._old.update(self._new)
        self._store_candidates(candidates)

    def facts_for(self, patterns: Collection[Pattern]) -> tuple[_ByLength, _ByLength]:
        """The old and the new tuples that may fit the patterns, as `memory_joins` holds them."""
        old, new = {}, {}
        for length, table in self.tables.items():
            values = map(self._space.terms.value_of, columns(length))
            select = listed([*values, *columns(length), "origin", *self.span])
            own = [each for each in patterns if len(each) == length]
            fits = "TRUE" if self.span else fitting(self._space, own)
            old[length], new[length] = (
                self._space.db.rows(
                    f"SELECT {select} FROM {table} WHERE {fits} AND {part.condition}"
                )
                for part in self.parts[:2]
            )
        return old, new

    def next_round_in_memory(self, rows: Mapping[int, Sequence[Record]]) -> None:
        """Begin a round with rows of ids, origin and span, which wait for `write_back`."""
        self._unwritten.append(rows)
        self._new_since = self.round = self.round + 1
        self.latest_size = sum(map(len, rows.values()))
        self.size += self.latest_size

    def write_back(self) -> None:
        """Bring the tables and the statistics up to date after rounds in memory."""
        rounds, self._unwritten = self._unwritten, []
        if not rounds:
            return
        db, first = self._space.db, self.round + 1 - len(rounds)
        for length in {length for rows in rounds for length in rows if rows[length]}:
            names = [*columns(length), "origin", *self.span, "round"]
            rows = [
                map(str, (*row, number))
                for number, derived in enumerate(rounds, first)
                for row in derived.get(length, ())
            ]
            table = db.create_from_rows("derived", dict.fromkeys(names, "BIGINT"), rows)
            numbers = ["CAST(origin AS INTEGER) AS origin", "CAST(round AS INTEGER) AS round"]
            select = f"SELECT {listed([*columns(length), *self.span, *numbers])} FROM {table} a"
            if length in self.tables and not self.span:
                # Tuples that fit no pattern were not in memory, and may have been derived again.
                select += self._unless_known(length)
            self.size += self._append(length, select) - len(rows)
            db.drop(table)
        if self.latest_size:
            self.latest_size = sum(map(db.count, self.where(f"round = {self.round}").values()))
        self._old.update(self._new)
        self._old.update(self._counted(f"round >= {first} AND round < {self.round}"))
        self._count_latest()

    def latest_origins(self) -> set[int]:
        self.write_back()
        latest = self.where(f"round = {self.round}").values()
        selects = (f"SELECT DISTINCT origin FROM {table}" for table in latest)
        return {origin for select in selects for (origin,) in self._space.db.rows(select)}

    def start_over(self) -> None:
        """Let every tuple count as new, for rules that have not seen any."""
        self._new_since, self.latest_size = 0, self.size
        self._old, self._new = PatternStatistics(), self.statistics

    def extend_round(self, tuples: TupleSet) -> int:
        """Add the new ones among `tuples` to the present round, and count them."""
        return self._store_candidates({n: self._gather(n, table) for n, table in tuples.items()})

    def _gather(self, length: int, source: Relation) -> Relation:
        terms = self._space.terms
        if self.span:
            select = earliest(self._space, source)
        else:
            names = columns(length)
            firsts = (
                [f"min({name}) AS {name}" for name in names] if terms.has_respellings else names
            )
            select = f"""SELECT {listed(firsts)}, max(origin) AS origin FROM {source}
                GROUP BY {listed(map(terms.value_of, names))}"""
        with self._space.db.joins_as_written():
            return self._space.db.create("candidates", select)

    def _store_candidates(self, candidates: TupleSet) -> int:
        added = sum(self._store_new(length, table) for length, table in candidates.items())
        self.size += added
        self.latest_size += added
        if added:
            self._count_latest()
        elif not self.latest_size:
            self._new = PatternStatistics()
        return added

    def _store_new(self, length: int, candidates: Relation) -> int:
        select, scratch = f"SELECT * FROM {candidates} a", list[StoredTable]()
        if self.span:
            pieces, scratch = new_spans(self._space, candidates, self.tables[length])
            select = f"""SELECT c0, c1, c2, begins, ends, coalesce(origin, {UNRECORDED}) AS origin
                FROM ({pieces})"""
        elif length in self.tables:
            select += self._unless_known(length)
        added = self._store(length, select)
        self._space.db.drop(candidates, *scratch)
        return added

    def _unless_known(self, length: int) -> str:
        """A join that keeps those of the rows `a` that are not stored in any lexical form."""
        same = self._space.terms.same(columns(length, "a"), columns(length, "b"))
        return f" ANTI JOIN {self.tables[length]} b ON {same}"

    def _store(self, length: int, select: str) -> int:
        return self._append(length, f"SELECT *, {self.round} AS round FROM ({select})")

    def _append(self, length: int, select: str) -> int:
        # In predicate order, DuckDB skips the blocks that a pattern cannot match.
        predicate = "c2" if length == 5 else f"c{min(1, length - 1)}"
        rows = f"{select} ORDER BY {predicate}"
        if length in self.tables:
            return self._space.db.append(self.tables[length], rows)
        self.tables[length] = self._space.db.create("known", rows)
        return self._space.db.count(self.tables[length])

    def _counted(self, condition: str) -> PatternStatistics:
        return count_patterns(self._space, self.where(condition), self._patterns, self._watched)

    def _count_latest(self) -> None:
        latest = f"round >= {self._new_since}"
        self._new = self._counted(latest) if self.latest_size else PatternStatistics()
        self.statistics = PatternStatistics()
        self.statistics.update(self._old)
        self.statistics.update(self._new)
