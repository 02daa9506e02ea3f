"""Rounds of rules over facts that are held in Python.

A round in SQL takes milliseconds however little it finds, so few facts are matched here instead.
The rounds derive the same facts with the same origins. Tests and actions still run in SQL.
"""

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import compress
from operator import itemgetter, not_

from palo_cli.engine.conditions import passing_rows
from palo_cli.engine.dictionary import SPELLING
from palo_cli.engine.joins import Estimate, join_order
from palo_cli.engine.memory_joins import Budget, Facts, Ids, JoinPlan, OriginTest, picker
from palo_cli.engine.plans import Argument, Pattern, Rule, Variable, variables
from palo_cli.engine.seminaive_store import UNRECORDED, SeminaiveStore
from palo_cli.engine.transitive_rules import Legs, is_stride, path_origin
from palo_cli.engine.workspace import Workspace
from palo_cli.model.time import uncovered_spans

# With more matches than this, a round is quicker in SQL.
MOST_MATCHES = 100_000

_Heads = defaultdict[int, set[Ids]]
"""By length: the ids of a derived tuple, its origin and any span."""


@dataclass(frozen=True)
class NumberedRule:
    rule: Rule
    origin: int
    legs: Legs | None
    skipped: Mapping[int, Collection[int]]
    """For the index of a pattern: the origins of the facts that add nothing there."""


class MemoryRounds:
    def __init__(self, space: Workspace, store: SeminaiveStore, rules: Sequence[NumberedRule]):
        self._store, self._terms = store, space.terms
        self._rules = [_Matcher(space, rule, bool(store.span)) for rule in rules]
        patterns = [pattern for each in rules for pattern in each.rule.body.patterns]
        old, new = store.facts_for(patterns)
        self._known = Facts(old)
        self._known.add(new)
        self._new = Facts(new) if any(old.values()) else self._known
        self.size = sum(map(len, [*old.values(), *new.values()]))

    def next_round(self) -> None:
        """Raises TooLarge, and then has derived nothing."""
        heads, budget = _Heads(set), Budget(MOST_MATCHES)
        for rule in self._rules:
            rule.derive(self._known, self._new, budget, heads)
        unknown = self._new_spans if self._store.span else self._new_tuples
        new = {length: list(unknown(length, rows)) for length, rows in heads.items()}
        self._known.add(new)
        self._new = Facts(new)
        self.size += sum(map(len, new.values()))
        self._store.next_round_in_memory({n: [x[n:] for x in facts] for n, facts in new.items()})
        if not any(size for rule in self._rules for size in rule.sizes(self._new)):
            # Only the tables can tell whether tuples that fit no pattern are new.
            self._store.write_back()

    def _new_tuples(self, length: int, heads: Iterable[Ids]) -> Iterable[Ids]:
        if not self._terms.has_respellings:
            # Of the heads with the same ids, the one with the greatest origin is sorted last.
            merged = {head[:length]: head for head in sorted(heads, key=itemgetter(length))}
        else:
            merged = {key: _merged(length, same) for key, same in _by_value(length, heads).items()}
        known = self._known.index(length, tuple(range(length)))
        return [values + head for values, head in merged.items() if values not in known]

    def _new_spans(self, length: int, heads: Iterable[Ids]) -> Iterator[Ids]:
        """A span that had to be joined to another, or cut at its end, has no origin."""
        known = self._known.index(length, tuple(range(length)))
        for values, same in _by_value(length, heads).items():
            covered = [(fact[-2], fact[-1]) for fact in known.get(values, ())]
            if not (spans := uncovered_spans([(x[-2], x[-1]) for x in same], covered)):
                continue
            earliest = {x[-1]: x for x in sorted(same, key=lambda x: (-x[-2], x[-3]))}
            for begins, ends in spans:
                ids = _merged(length, [x for x in same if x[-2] <= begins <= x[-1]])[:length]
                whole = earliest.get(ends)
                origin = whole[-3] if whole and whole[-2] <= begins else UNRECORDED
                yield *values, *ids, origin, begins, ends


def _by_value(length: int, heads: Iterable[Ids]) -> dict[Ids, list[Ids]]:
    grouped = defaultdict(list)
    for head in heads:
        ids = head[:length]
        grouped[ids if max(ids) < SPELLING else tuple(id % SPELLING for id in ids)].append(head)
    return grouped


def _merged(length: int, same: Sequence[Ids]) -> Ids:
    """The first lexical forms and the greatest origin of heads that have the same values."""
    if len(same) == 1:
        return same[0][: length + 1]
    *ids, origins = list(zip(*same, strict=True))[: length + 1]
    return *map(min, ids), max(origins)


def _without_known(plan: JoinPlan, rows: list[Ids], head: Pattern, known: Facts) -> list[Ids]:
    """Most matches only repeat what is known. Other lexical forms are caught later."""
    ids = picker([plan.ids[part] for part in head])
    index = known.index(len(head), tuple(range(len(head))))
    return list(compress(rows, map(not_, map(index.__contains__, map(ids, rows)))))


def _other_than(origins: Collection[int]) -> OriginTest:
    return lambda origin: origin not in origins


class _Matcher:
    """One rule, with the plans that it has needed so far."""

    def __init__(self, space: Workspace, numbered: NumberedRule, timed: bool):
        self._space, self._timed = space, timed
        self._rule, self._origin, self._legs = numbered.rule, numbered.origin, numbered.legs
        self._tests: dict[int, OriginTest] = {
            index: _other_than(origins) for index, origins in numbered.skipped.items()
        }
        if self._legs:
            self._tests = {self._legs.first: is_stride}
        self._lookups = []
        for pattern in self._rule.body.patterns:
            fixed = {at: part for at, part in enumerate(pattern) if not isinstance(part, Variable)}
            values = tuple(space.terms.id(term) % SPELLING for term in fixed.values())
            self._lookups.append((len(pattern), tuple(fixed), values))
        self._in_sql = replace(self._rule.body, tests=self._rule.body.other_tests)
        self._plans: dict[tuple[int, int], JoinPlan] = {}

    def derive(self, known: Facts, new: Facts, budget: Budget, heads: _Heads) -> None:
        sizes = self.sizes(known)
        if not all(sizes):
            return
        body, waiting = self._in_sql, set[Ids]()
        names: list[Argument] = [*variables(body.patterns)] if body.calls else []
        for first, size in enumerate(self.sizes(new)):
            if not size:
                continue
            sources = [new if number == first else known for number in range(len(sizes))]
            plan = self._plan(first, [*sizes[:first], size, *sizes[first + 1 :]], sources)
            rows = plan.matches(sources, self._tests, budget)
            if body.calls:
                waiting.update(self._results(plan, rows, names))
            for pattern in () if body.calls else self._rule.head:
                unknown = rows if self._timed else _without_known(plan, rows, pattern, known)
                heads[len(pattern)].update(self._results(plan, unknown, pattern))
            if size == sizes[first]:
                # All the facts of this pattern are new, so every match has been found.
                break
        if waiting:
            self._derive_passing(names, waiting, heads)

    def sizes(self, facts: Facts) -> list[int]:
        """How many of the facts have the constants of each pattern."""
        return [len(facts.index(n, columns).get(key, ())) for n, columns, key in self._lookups]

    def _plan(self, first: int, sizes: Sequence[int], sources: Sequence[Facts]) -> JoinPlan:
        key = first, sizes.index(min(sizes))
        if key not in self._plans:
            patterns, estimates = self._rule.body.patterns, []
            for pattern, facts, lookup, size in zip(
                patterns, sources, self._lookups, sizes, strict=True
            ):
                # With two patterns there is little to choose, so the values are not counted.
                names = variables([pattern]) if len(patterns) > 2 else []
                spread = {name: facts.spread(*lookup, pattern.index(name)) for name in names}
                estimates.append(Estimate(size, spread))
            order = join_order(patterns, estimates)
            self._plans[key] = JoinPlan(self._space.terms, self._rule, order, self._timed)
        return self._plans[key]

    def _results(self, plan: JoinPlan, rows: list[Ids], parts: Sequence[Argument]) -> Iterator[Ids]:
        """For each match that counts: the ids of these parts, an origin and any span."""
        if self._legs:
            front, back = plan.origins[self._legs.first], plan.origins[self._legs.second]
            rows = [(*x, origin) for x in rows if (origin := path_origin(x[front], x[back]))]
        else:
            tail = (self._origin,)
            rows = [row + tail for row in rows]
        if self._timed:
            begins, ends = (picker([at + offset for at in plan.origins]) for offset in (1, 2))
            timed = ((*row, max(begins(row)), min(ends(row))) for row in rows)
            rows = [row for row in timed if row[-2] <= row[-1]]
        return self._picked(rows, [plan.ids[part] for part in parts])

    def _picked(self, rows: Iterable[Ids], places: Sequence[int]) -> Iterator[Ids]:
        return map(picker([*places, *((-3, -2, -1) if self._timed else (-1,))]), rows)

    def _derive_passing(self, names: list[Argument], rows: set[Ids], heads: _Heads) -> None:
        body, terms = self._in_sql, self._space.terms
        named = list(dict.fromkeys(self._rule.constants))
        places = [*named, *(each.variables[0] for each in body.computed), *names]
        ids = tuple(terms.ids(named))
        passing = [ids + row for row in passing_rows(self._space, body, rows, self._rule.name)]
        for pattern in self._rule.head:
            heads[len(pattern)].update(self._picked(passing, list(map(places.index, pattern))))
