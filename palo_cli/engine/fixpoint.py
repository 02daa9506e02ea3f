"""Semi-naive evaluation of rules, in rounds.

A round matches every rule against the tuples known when it began, and only in ways that use
a tuple from the round before. On spans, a head holds where all of its body holds.
"""

from collections import defaultdict
from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from contextlib import ExitStack, suppress
from dataclasses import dataclass, field, replace
from math import prod

from palo_cli.engine.conditions import apply_conditions
from palo_cli.engine.delta_rules import FEW_TUPLES, delta_scans, scans_in, watched_columns
from palo_cli.engine.joins import Scan, join_patterns, variable_columns
from palo_cli.engine.memory_joins import TooLarge
from palo_cli.engine.memory_rounds import MemoryRounds, NumberedRule
from palo_cli.engine.operators.catalogue import reads_store, test_for
from palo_cli.engine.pattern_statistics import shape
from palo_cli.engine.plans import Pattern, Rule, Variable
from palo_cli.engine.seminaive_store import UNRECORDED, SeminaiveStore
from palo_cli.engine.sql import as_tuple, columns, listed, subquery, union_all
from palo_cli.engine.transitive_rules import PATH, join_paths, legs_of
from palo_cli.engine.workspace import TupleSet, Workspace
from palo_cli.model.host import collector_paused

_MOST_IN_MEMORY = 200_000
# With more tuples, the first rounds mostly outgrow memory, and the copying is lost.
_IN_MEMORY_AT_ONCE = 10_000
# Bringing this many tuples into Python takes about as long as a round in SQL.
_TUPLES_PER_ROUND = 3_000
_ROUNDS_BETWEEN_TRIES = 4
_MANY_ROUNDS = 20


class Observer:
    """Follows a run. A subclass may end it by raising an error."""

    def before_round(self, fixpoint: "Fixpoint") -> None:
        pass

    def after_round(self, fixpoint: "Fixpoint") -> None:
        pass

    def before_actions(self, rule: Rule, matches: str, most: int) -> None:
        """Called with a select of the matches, at `most` so many, that a rule will compute on."""


@dataclass(frozen=True)
class RuleHints:
    """What a caller knows about its rules that the engine cannot see."""

    idle: Sequence[Rule] = ()
    """Rules that the caller matches itself. They get an origin and a place in the statistics."""
    skips: Mapping[tuple[str, int], Collection[str]] = field(default_factory=dict)
    """For a rule's name and a pattern's index: the rules whose results add nothing there."""


class Fixpoint:
    def __init__(
        self,
        space: Workspace,
        tuples: TupleSet,
        rules: Sequence[Rule],
        *,
        timed: bool = False,
        hints: RuleHints | None = None,
        observer: Observer | None = None,
    ):
        self.space = space
        self.timed = timed
        self._rules = rules
        self._hints = hints or RuleHints()
        self._observer = observer or Observer()
        # A test for absence can tell in which round a tuple came, so then rounds stay as in HFC.
        may_reorder = not any(reads_store(rule.body) for rule in rules)
        self._legs = {rule: legs for rule in rules if may_reorder and (legs := legs_of(rule))}
        # Of two origins for a tuple the greater is kept, so it should be one that saves work.
        skipped = {name for names in self._hints.skips.values() for name in names}
        numbered = sorted([*rules, *self._hints.idle], key=lambda rule: rule.name in skipped)
        self._origins = {rule: number for number, rule in enumerate(numbered, UNRECORDED + 1)}
        self._rounds_in_sql = self._next_try = 0
        named = [term for rule in self._hints.idle for term in rule.body.constants]
        space.terms.ids([*named, *(term for rule in rules for term in rule.constants)])
        patterns = {pattern for rule in numbered for pattern in rule.body.patterns}
        watched = {column for rule in numbered for column in watched_columns(rule.body.patterns)}
        self.known = SeminaiveStore(space, tuples, patterns, watched, timed)

    @property
    def derived(self) -> TupleSet:
        """What the rules have derived so far, less any spans that had to be cut or joined."""
        return self.known.where(f"origin > {UNRECORDED} AND round <= {self.known.round}")

    def run(self, until_round: int | None = None) -> None:
        """Apply the rules until nothing new follows."""
        ordinary = [rule for rule in self._rules if not rule.body.is_relational]
        counting = [rule for rule in self._rules if rule.body.is_relational]
        while self._goes_on(until_round):
            self._advance(ordinary, until_round)
            if counting and not self.known.latest_size:
                # A count is right only once all else is known, and over all the matches.
                whole = {rule: self.scans(rule.body.patterns) for rule in counting}
                self._apply({rule: [scans] for rule, scans in whole.items() if scans})

    def run_ahead(self, is_first: Callable[[Rule], bool]) -> None:
        """Take some of the rules to their fixpoint, and then give the others their first round."""
        rules = list(filter(is_first, self._rules))
        while self.known.latest_size:
            self._advance(rules)
        self.known.start_over()
        self._round_of([rule for rule in self._rules if not is_first(rule)])

    def run_last(self, rules: Sequence[Rule]) -> None:
        """Take idle rules, whose results no other rule needs, to their fixpoint."""
        self.known.start_over()
        self._rounds_in_sql = self._next_try = 0
        while self.known.latest_size:
            self._advance(rules)

    def add(self, tuples: TupleSet, rule: Rule | None = None) -> int:
        """Take in the tuples that are not known yet, for the next `run`, and count them."""
        origin = self._origins[rule] if rule else UNRECORDED
        marked = {
            length: subquery(f"""SELECT {listed(columns(length) + self.known.span)},
                {origin} AS origin
                FROM {table}""")
            for length, table in tuples.items()
        }
        return self.known.extend_round(marked)

    def scans(self, patterns: Sequence[Pattern]) -> list[Scan] | None:
        """Scans of all that is known, for patterns of the rules. None if they cannot match."""
        return scans_in(patterns, self.known.tables, [self.known.parts[-1]] * len(patterns))

    def origin_of(self, rule: Rule) -> int:
        return self._origins[rule]

    def rules_with(self, origin: int) -> list[Rule]:
        """The rules that may have derived a tuple with this origin."""
        if origin >= PATH:
            return list(self._legs)
        return [rule for rule, own in self._origins.items() if origin in (own, UNRECORDED)]

    def _goes_on(self, until_round: int | None) -> bool:
        is_early = until_round is None or self.known.round < until_round
        return is_early and self.known.latest_size > 0

    def _advance(self, rules: Sequence[Rule], until_round: int | None = None) -> None:
        """Run one round in SQL, or else as many in memory as stay small."""
        if self._fits_in_memory(rules):
            self._rounds_in_memory(rules, until_round)
            if not self._goes_on(until_round):
                return
            self._next_try = 2 * self._rounds_in_sql + _ROUNDS_BETWEEN_TRIES
        self._rounds_in_sql += 1
        self._round_of(rules)

    def _rounds_in_memory(self, rules: Sequence[Rule], until_round: int | None) -> None:
        memory = MemoryRounds(self.space, self.known, list(map(self._numbered, rules)))
        many = self.known.round + _MANY_ROUNDS
        with suppress(TooLarge), collector_paused(), ExitStack() as tuning:
            while self._goes_on(until_round) and memory.size <= _MOST_IN_MEMORY:
                if self.known.round == many and self.space.terms.size < FEW_TUPLES:
                    tuning.enter_context(self.space.db.for_tiny_tables())
                self._observer.before_round(self)
                memory.next_round()
                self._observer.after_round(self)
        self.known.write_back()

    def _fits_in_memory(self, rules: Sequence[Rule]) -> bool:
        """The more rounds SQL has needed, the more tuples it pays to bring into Python."""
        if not self.space.db.is_local or self._rounds_in_sql < self._next_try:
            return False
        tests = [test_for(call) for rule in rules for call in rule.body.other_tests]
        if any(test.reads_store or test.prints for test in tests):
            return False
        size = self.known.size
        if not self.timed:
            shapes = {shape(pattern) for rule in rules for pattern in rule.body.patterns}
            size = min(size, sum(self.known.statistics[each] for each in shapes))
        earned = _TUPLES_PER_ROUND * self._rounds_in_sql
        return size < min(max(_IN_MEMORY_AT_ONCE, earned), _MOST_IN_MEMORY)

    def _numbered(self, rule: Rule) -> NumberedRule:
        indexes = range(len(rule.body.patterns))
        skipped = {index: found for index in indexes if (found := self._skipped(rule, index))}
        return NumberedRule(rule, self._origins[rule], self._legs.get(rule), skipped)

    def _round_of(self, rules: Sequence[Rule]) -> None:
        tables, parts = self.known.tables, self.known.parts
        self._apply({rule: list(delta_scans(rule.body, tables, *parts)) for rule in rules})

    def _apply(self, ways: Mapping[Rule, Sequence[Sequence[Scan]]]) -> None:
        self._observer.before_round(self)
        heads: defaultdict[int, list[str]] = defaultdict(list)
        for rule, scans in ways.items():
            for length, select in self._heads(rule, scans) if scans else ():
                heads[length].append(select)
        self.known.next_round({n: subquery(union_all(selects)) for n, selects in heads.items()})
        self._observer.after_round(self)

    def _heads(self, rule: Rule, ways: Sequence[Sequence[Scan]]) -> Iterator[tuple[int, str]]:
        matches = union_all(self._join(rule, scans) for scans in ways)
        if rule.body.computed:
            most = sum(prod(scan.size for scan in scans) for scans in ways)
            self._observer.before_actions(rule, matches, most)
        owner = f"rule {rule.name}"
        matches = apply_conditions(self.space, self.known.tables, rule.body, matches, owner)
        names = variable_columns(rule.body)
        origin = "origin" if rule in self._legs else f"{self._origins[rule]} AS origin"
        for pattern in rule.head:
            head = as_tuple(
                names[part]
                if isinstance(part, Variable)
                else f"{self.space.terms.id(part)}::BIGINT"
                for part in pattern
            )
            selected = listed([head, *self.known.span, origin])
            yield len(pattern), f"SELECT {selected} FROM ({matches})"

    def _join(self, rule: Rule, scans: Sequence[Scan]) -> str:
        if rule in self._legs:
            return join_paths(self.space.terms, rule, self._legs[rule], scans, self.timed)
        narrowed = [self._skipping(rule, index, scan) for index, scan in enumerate(scans)]
        return join_patterns(self.space.terms, rule.body, narrowed, self.timed)

    def _skipping(self, rule: Rule, index: int, scan: Scan) -> Scan:
        others = [f"origin <> {origin}" for origin in self._skipped(rule, index)]
        return replace(scan, condition=" AND ".join([scan.condition, *others]))

    def _skipped(self, rule: Rule, index: int) -> list[int]:
        names = self._hints.skips.get((rule.name, index))
        return [own for each, own in self._origins.items() if each.name in names] if names else []
