"""One step of a proof: from a statement of a closure to what it follows from, as ids."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass

from palo_cli.engine.fixpoint import Fixpoint
from palo_cli.engine.seminaive_store import STATED, UNRECORDED
from palo_cli.engine.sql import columns, listed, subquery
from palo_cli.engine.transitive_rules import PATH
from palo_cli.model.terms import Term
from palo_cli.model.vocabulary import LOGIC, OWL, RDF, RDFS
from palo_cli.rules.closure import Closure
from palo_cli.rules.profile_run import ProfileRun
from palo_cli.rules.profiles.auxiliary import AUX
from palo_cli.rules.profiles.catalogue import shown_name
from palo_cli.rules.proofs.derivations import Entry, Ids, derivation, entries, find_entry
from palo_cli.rules.proofs.tree import LIST
from palo_cli.temporal.quintuples import TIME_IDS


@dataclass(frozen=True)
class Goal:
    entry: Entry
    run: int | None = None
    """The number of the profile run that it is in; None among the user's rules."""
    instant: int | None = None


@dataclass(frozen=True)
class Step:
    ids: Ids
    rule: str | None = None
    premises: Sequence[Goal] = ()
    stated: Ids | None = None
    is_shown: bool = True
    """If not, its premises take its place."""
    is_path: bool = False


_SHOWN_AS = {AUX.sameValue: OWL.sameAs, AUX.empty: RDFS.subClassOf}
_HELPERS = (AUX.inAllFrom, AUX.underAllFrom, AUX.key, AUX.apart)
_SPECIAL = (AUX.cell, AUX.last, AUX.copiesTo, AUX.keyFrom, AUX["is"], *_SHOWN_AS, *_HELPERS)
# An entry with this origin is in no table: it is what a representative's triple stands for.
_SPELLED_OUT = -1


class Steps:
    def __init__(self, closure: Closure):
        self._closure = closure
        self._terms, self._db = closure.space.terms, closure.space.db
        self._special = dict(zip(self._terms.ids(_SPECIAL), _SPECIAL, strict=True))

    def goal_for(self, ids: Ids, instant: int | None = None) -> Goal | None:
        """Where a tuple comes from, or a triple that holds at an instant. None if it does not."""
        if instant is None and (goal := self._entered(ids)):
            return goal
        for number, run in enumerate(self._closure.runs):
            triple, at = (ids, instant) if instant is not None else self._as_triple(run, ids)
            if triple and (goal := self.goal_in(number, triple, at)):
                return goal
        return None

    def goal_in(self, run: int, triple: Ids, instant: int | None) -> Goal | None:
        saturation = self._closure.runs[run].saturation
        entry = find_entry(saturation.fixpoint, triple, instant)
        is_stated = entry and entry.origin == STATED
        s, o = (saturation.classes.representative(id, instant or 0) for id in triple[::2])
        if not is_stated and s == o and triple[0] != triple[2] and self._is(triple[1], OWL.sameAs):
            entry = Entry(triple, _SPELLED_OUT, saturation.fixpoint.known.round)
        elif not entry and (s, o) != triple[::2]:
            standing_for = find_entry(saturation.fixpoint, (s, triple[1], o), instant)
            entry = standing_for and Entry(triple, _SPELLED_OUT, saturation.fixpoint.known.round)
        return Goal(entry, run, instant) if entry else None

    def step(self, goal: Goal) -> Step:
        ids = goal.entry.ids
        if goal.run is None:
            return self._by_rules(goal.entry)
        run = self._closure.runs[goal.run]
        if goal.entry.origin == STATED:
            return self._stated(run, ids, goal.instant)
        if goal.entry.origin == _SPELLED_OUT:
            return self._by_equality(goal, goal.run)
        special = self._special.get(ids[1])
        if special in (AUX.cell, AUX.last):
            return self._list(goal, run.saturation.fixpoint)
        if special == AUX.copiesTo:
            return Step(ids, None, self._equalities(goal, goal.run, *ids[::2]), is_shown=False)
        if special in (AUX.keyFrom, AUX["is"]):
            return Step(ids, is_shown=False)
        shown = (
            (ids[0], self._terms.id(_SHOWN_AS[special]), ids[2]) if special in _SHOWN_AS else ids
        )
        found = derivation(run.saturation.fixpoint, goal.entry, goal.instant)
        if not found:
            is_typing = self._db.has_rows(subquery(f"SELECT 1 FROM literals WHERE id = {ids[0]}"))
            return Step(shown, "dt-eq" if special else "dt-type2" if is_typing else "axiom")
        rule, premises = found
        is_helper = special in _HELPERS or rule.name.startswith("prp-spo2/")
        return Step(
            shown,
            shown_name(rule) if run.saturation.profile.is_built_in else rule.name,
            [Goal(premise, goal.run, goal.instant) for premise in premises],
            is_shown=not is_helper,
            is_path=goal.entry.origin >= PATH,
        )

    def _is(self, id: int, term: Term) -> bool:
        return id == self._terms.id(term)

    def _entered(self, ids: Ids) -> Goal | None:
        """A tuple of the input, or one that the user's rules derive."""
        if table := self._closure.stated.get(len(ids)):
            names = columns(len(ids))
            same = self._terms.same(names, list(map(str, ids)))
            for row in self._db.rows(f"SELECT {listed(names)} FROM {table} WHERE {same} LIMIT 1"):
                return Goal(Entry(row, STATED, 0))
        entry = self._closure.by_rules and find_entry(self._closure.by_rules, ids, None)
        return Goal(entry) if entry and entry.origin > UNRECORDED else None

    def _as_triple(self, run: ProfileRun, ids: Ids) -> tuple[Ids | None, int | None]:
        """The triple that a tuple in the run's layout asserts, and from when."""
        if run.encoding == "triples":
            return ids if len(ids) == 3 else None, None
        start = int(run.encoding == "quintuples")
        if len(ids) < 4 + start or (start and not self._is(ids[0], LOGIC.true)):
            return None, None
        instant = self._db.value(f"SELECT instant FROM {TIME_IDS} WHERE id = {ids[start + 3]}")
        return None if instant is None else ids[start : start + 3], instant

    def _by_rules(self, entry: Entry) -> Step:
        fixpoint = self._closure.by_rules
        if fixpoint and entry.origin > UNRECORDED and (found := derivation(fixpoint, entry, None)):
            premises = [Goal(premise) for premise in found[1]]
            return Step(entry.ids, found[0].name, premises, is_path=entry.origin >= PATH)
        source = self.goal_for(entry.ids) if self._closure.runs else Goal(entry)
        if not source:
            return Step(entry.ids, "snapshot")
        if source.run is not None:
            return Step(entry.ids, None, [source], is_shown=False)
        return Step(entry.ids, stated=source.entry.ids)

    def _stated(self, run: ProfileRun, triple: Ids, instant: int | None) -> Step:
        """What a profile run began with: the input, or a result of the user's rules."""
        forms = [triple]
        if run.quintuples:
            [quintuple] = self._db.rows(
                f"""SELECT c0, c1, c2, c3, c4 FROM {run.quintuples} JOIN {TIME_IDS} ON id = c4
                    WHERE c0 = {self._terms.id(LOGIC.true)} AND instant <= {instant}
                        AND {self._terms.same(columns(4)[1:], list(map(str, triple)))}
                    ORDER BY instant DESC LIMIT 1"""
            )
            forms = [quintuple, quintuple[1:], triple]
        for form in forms if self._closure.by_rules else ():
            if (goal := self._entered(form)) and goal.entry.origin != STATED:
                return Step(triple, None, [goal], is_shown=False)
        return Step(triple, stated=forms[0])

    def _list(self, goal: Goal, fixpoint: Fixpoint) -> Step:
        head = goal.entry.ids[0]
        first, rest, cell = self._terms.ids([RDF.first, RDF.rest, AUX.cell])
        cells = f"SELECT c2 FROM {fixpoint.known.tables[3]} WHERE c0 = {head} AND c1 = {cell}"
        links: dict[Ids, Entry] = {}
        for each in entries(
            fixpoint, 3, f"c1 IN ({first}, {rest}) AND c0 IN ({cells})", goal.instant
        ):
            links.setdefault(each.ids[:2], each)
        premises = []
        while (head, first) in links and (head, rest) in links:
            premises += [links.pop((head, first)), links.pop((head, rest))]
            head = premises[-1].ids[2]
        goals = [Goal(premise, goal.run, goal.instant) for premise in premises]
        return Step(goal.entry.ids[:1], LIST, goals)

    def _by_equality(self, goal: Goal, run: int) -> Step:
        saturation, ids = self._closure.runs[run].saturation, goal.entry.ids
        s, o = (saturation.classes.representative(id, goal.instant or 0) for id in ids[::2])
        if s == o and ids[0] != ids[2] and self._is(ids[1], OWL.sameAs):
            path = self._equalities(goal, run, ids[0], ids[2])
            is_direct = [each.entry.ids for each in path] == [ids]
            return Step(ids, "eq-trans" if path[1:] else "eq-sym", path, is_shown=not is_direct)
        entry = find_entry(saturation.fixpoint, (s, ids[1], o), goal.instant)
        premises = [Goal(entry, run, goal.instant)] if entry else []
        premises += self._equalities(goal, run, s, ids[0]) + self._equalities(goal, run, o, ids[2])
        return Step(ids, "eq-rep-s" if s != ids[0] else "eq-rep-o", premises)

    def _equalities(self, goal: Goal, run: int, start: int, end: int) -> list[Goal]:
        """A shortest path of owl:sameAs triples, either way round, that were known by then."""
        rows = self._db.rows(
            f"""SELECT c0, c2, origin, round FROM {self._closure.runs[run].saturation.equalities()}
                WHERE round <= {goal.entry.round} AND {goal.instant or 0} BETWEEN begins AND ends
                ORDER BY round, one, other"""
        )
        links = defaultdict(list)
        for one, other, origin, round_ in rows:
            entry = Entry((one, self._terms.id(OWL.sameAs), other), origin, round_)
            links[one].append((other, entry))
            links[other].append((one, entry))
        toward_end: dict[int, tuple[int, Entry]] = {}
        reached = [end]
        for node in reached:
            for other, entry in links[node]:
                if other != end and other not in toward_end:
                    toward_end[other] = node, entry
                    reached.append(other)
        path = []
        while start in toward_end:
            start, entry = toward_end[start]
            path.append(Goal(entry, run, goal.instant))
        return path
