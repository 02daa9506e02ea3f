"""Closes triples, or spans of triples, under a profile.

The rules run to their fixpoint. Then come the steps that rules would do badly: walking lists,
pairing the matches of self-joins and choosing representatives. If those add anything, the rules
go on.
"""

from collections.abc import Collection, Iterable
from dataclasses import replace

from palo_cli.engine.fixpoint import Fixpoint, Observer, RuleHints
from palo_cli.engine.pattern_statistics import shape
from palo_cli.engine.plans import Rule, Variable
from palo_cli.engine.seminaive_store import STATED
from palo_cli.engine.spans import same_triple, uncovered
from palo_cli.engine.sql import Relation, listed, subquery, union_all
from palo_cli.engine.workspace import Workspace
from palo_cli.model.terms import Row, Term
from palo_cli.model.vocabulary import OWL, RDF
from palo_cli.rules.functional import functional_series
from palo_cli.rules.profiles import equality
from palo_cli.rules.profiles.auxiliary import (
    ALWAYS,
    AUX,
    LIST_PREDICATES,
    Fact,
    add_facts,
    list_facts,
)
from palo_cli.rules.profiles.catalogue import Profile
from palo_cli.rules.profiles.datatypes import DATATYPES
from palo_cli.rules.profiles.equality import spelled_out
from palo_cli.rules.profiles.literal_facts import (
    CLASS_PREDICATES,
    OWL_RL_AXIOMS,
    literal_facts,
    rdfs_axioms,
)
from palo_cli.rules.profiles.self_join_rules import (
    SelfJoin,
    as_self_join,
    equalities_of,
    linked_pairs,
)
from palo_cli.rules.profiles.trivial_triples import reflexive_equalities, without_trivial

_ANY_TRIPLE = shape((Variable("s"), Variable("p"), Variable("o")))
_MUCH_DATA = 50_000
# The search for empty classes has more rules on the schema, which every round would plan again.
_MUCH_FOR_EMPTY_CLASSES = 3_000


class Saturation:
    def __init__(
        self,
        space: Workspace,
        triples: Relation,
        profile: Profile,
        *,
        timed: bool,
        keep: Collection[str] = (),
        observer: Observer | None = None,
    ):
        self.space = space
        self.profile = profile
        self.classes = equality.Classes({}, {})
        self.pairs: dict[Rule, Relation] = {}
        """The latest `linked_pairs` of each rule that makes two terms the same."""
        self.series: Relation | None = None
        """On spans, the `functional_series` if the profile has the rule and the data needs it."""
        self.keep = keep
        self._sizes: dict[object, object] = {}
        special = profile.rules if profile.is_built_in else ()
        self._self_joins = [self_join for rule in special if (self_join := as_self_join(rule))]
        self._copying = [rule for rule in special if rule.name in equality.COPYING_RULES]
        self.axioms = self._choose_axioms()
        self._named = [term for rule in profile.rules for term in rule.constants]
        self._named += [term for rule in profile.constraints for term in rule.body.constants]
        # Each look-up of new terms costs several statements, so all are asked for at once.
        others = [OWL.sameAs, *DATATYPES, *LIST_PREDICATES, *CLASS_PREDICATES]
        space.terms.ids([*self._named, *others, *(term for row in self.axioms for term in row)])
        self._last = [rule for rule in special if rule.head[0][1] == AUX.empty]
        idle = [*(self_join.rule for self_join in self._self_joins), *self._last]
        self.fixpoint = Fixpoint(
            space,
            {3: triples},
            [rule for rule in profile.rules if rule not in idle],
            timed=timed,
            hints=RuleHints([*idle, *profile.constraints], profile.skips),
            observer=observer,
        )
        self._run()

    @property
    def table(self) -> Relation:
        return self.fixpoint.known.tables[3]

    @property
    def stated(self) -> Relation:
        return self.fixpoint.known.where(f"origin = {STATED}")[3]

    @property
    def has_equality(self) -> bool:
        return bool(self._copying)

    def equalities(self) -> Relation:
        return equality.equalities(self.fixpoint, list(map(self.fixpoint.origin_of, self._copying)))

    def has(self, predicates: Iterable[Term]) -> int:
        """The number of known triples with these predicates."""
        tally = self.fixpoint.known.statistics.tallies[_ANY_TRIPLE, 1]
        return sum(tally[id] for id in self.space.terms.ids(predicates))

    def _choose_axioms(self) -> Collection[Row]:
        if self.profile.name == "owl-rl":
            return OWL_RL_AXIOMS
        is_wanted = self.profile.is_built_in and "axioms" in self.keep
        return rdfs_axioms(self.space) if is_wanted else ()

    def _run(self) -> None:
        space, is_owl = self.space, self.profile.name == "owl-rl"
        facts = [(s, p, o, *ALWAYS) for s, p, o in map(space.terms.ids, self.axioms)]
        every_type = self.profile.is_built_in and "generalized" in self.keep
        if is_owl or every_type:
            facts += literal_facts(space, self.table, every_type)
        add_facts(self.fixpoint, [*facts, *self._list_facts(), *self._copy_facts()])
        much = min(_MUCH_DATA, _MUCH_FOR_EMPTY_CLASSES) if self._last else _MUCH_DATA
        if self.profile.is_built_in and self.fixpoint.known.size > much:
            # With the hierarchies complete, each fact moves up them in one round.
            self.fixpoint.run_ahead(_is_on_schema)
        while True:
            self.fixpoint.run()
            self._equate_pairs()
            add_facts(self.fixpoint, [*self._list_facts(), *self._copy_facts()])
            if not self.fixpoint.known.latest_size:
                break
        if self._last:
            self.fixpoint.run_last(self._last)

    def _list_facts(self) -> Iterable[Fact]:
        links = self.has(LIST_PREDICATES) if self.profile.name == "owl-rl" else 0
        return list_facts(self.fixpoint) if self._changed("lists", links) else ()

    def _changed(self, step: object, sizes: object) -> bool:
        """Whether a step has more to look at than last time."""
        is_new = bool(sizes) and self._sizes.get(step) != sizes
        self._sizes[step] = sizes
        return is_new

    def _copy_facts(self) -> Iterable[Fact]:
        predicates = self.fixpoint.known.statistics.tallies[_ANY_TRIPLE, 1].keys()
        links = self.has([OWL.sameAs])
        if not (self._copying and links and self._changed("equality", (links, len(predicates)))):
            return ()
        self.classes = equality.find_classes(self.space, self.equalities())
        named = {*predicates, *self.space.terms.ids(self._named)}
        return equality.copy_facts(self.space, self.classes, named)

    def _equate_pairs(self) -> None:
        # All are matched before any is added, so that a proof's premises are of earlier rounds.
        found = {self_join.rule: self._pair_up(self_join) for self_join in self._self_joins}
        for rule, pairs in found.items():
            if pairs:
                self.pairs[rule] = pairs
                self.fixpoint.add({3: equalities_of(self.space, rule, pairs)}, rule)

    def _pair_up(self, self_join: SelfJoin) -> Relation | None:
        scans = self.fixpoint.scans(self_join.half.patterns)
        if not scans or not self._changed(self_join, [scan.size for scan in scans]):
            return None
        if self.fixpoint.timed and _is_functional(self_join.rule):
            self.series = functional_series(self.space, self.table)
            narrowed = [scans[0], replace(scans[1], table=self.series)]
            return linked_pairs(self.space, self_join, narrowed, timed=True, together=1)
        return linked_pairs(self.space, self_join, scans, self.fixpoint.timed)


def _is_on_schema(rule: Rule) -> bool:
    return not any(
        isinstance(p, Variable)
        or p in (OWL.sameAs, AUX.inAllFrom)
        or (p == RDF.type and isinstance(o, Variable))
        for _, p, o in rule.body.patterns
    )


def _is_functional(rule: Rule) -> bool:
    return rule.body.patterns[0][1:] == (RDF.type, OWL.FunctionalProperty)


# Each reader plans a select anew, which below this many tuples costs more than a copy.
_WORTH_COPYING = 300_000


def consequences(closure: Saturation) -> Relation:
    """What follows and is not stated. On spans, those of one triple do not overlap."""
    space, known = closure.space, closure.fixpoint.known
    names = listed(["c0, c1, c2", *known.span])
    rows, doubtful = _without_helpers(closure), []
    if closure.classes.periods:
        rows, expanded = spelled_out(space, closure.classes, rows, closure.fixpoint.timed)
        doubtful.append(f"SELECT {names} FROM {expanded}")
    new = [f"SELECT {names} FROM {rows} WHERE origin > {STATED}"]
    if "reflexive" in closure.keep and closure.has_equality:
        shown = without_trivial(
            space, closure.table, ["generalized", *closure.keep], closure.axioms
        )
        doubtful += [reflexive_equalities(space, shown, known.span), new.pop()]
    if doubtful:
        new.append(f"SELECT {names} FROM {_unstated(closure, subquery(union_all(doubtful)))}")
    result = without_trivial(space, subquery(union_all(new)), closure.keep, closure.axioms)
    if doubtful or closure.fixpoint.timed or known.size >= _WORTH_COPYING:
        return result
    return space.db.create("inferred", f"SELECT * FROM {result}")


def _without_helpers(closure: Saturation) -> Relation:
    """Chains use list cells as predicates, and copying need not be spelled out."""
    table, terms, conditions = closure.table, closure.space.terms, ["TRUE"]
    if closure.has([AUX.cell]):
        conditions.append(f"c1 NOT IN (SELECT c2 FROM {table} WHERE c1 = {terms.id(AUX.cell)})")
    if closure.classes.periods:
        conditions.append(f"c1 <> {terms.id(AUX.copiesTo)}")
    return subquery(f"SELECT * FROM {table} WHERE {' AND '.join(conditions)}")


def _unstated(closure: Saturation, rows: Relation) -> Relation:
    if closure.fixpoint.timed:
        return uncovered(closure.space, rows, closure.stated)
    # Left as a select, since a query may never look at the pairs of a large class.
    return subquery(
        f"SELECT * FROM {rows} a ANTI JOIN {closure.stated} b ON {same_triple(closure.space)}"
    )
