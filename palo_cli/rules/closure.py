"""Closes tuples under a profile and the user's rules."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property, partial

from palo_cli.engine.fixpoint import Fixpoint
from palo_cli.engine.plans import Rule
from palo_cli.engine.workspace import TupleSet, Workspace, union
from palo_cli.formats.dataset import Dataset
from palo_cli.languages.answers import PreparedQuery
from palo_cli.model.errors import Notice, PaloError
from palo_cli.model.vocabulary import OWL
from palo_cli.model.wording import counted
from palo_cli.rules.eq_reduction import EQUIVALENCES, merge_classes, merge_lasting_classes, reduced
from palo_cli.rules.limits import Limits, Progress
from palo_cli.rules.profile_run import ProfileRun, apply_profile
from palo_cli.rules.profiles.catalogue import Profile
from palo_cli.rules.profiles.violations import Violation
from palo_cli.rules.rule_files import load_profile, own_rules
from palo_cli.rules.settings import Reasoning
from palo_cli.temporal.decoding import decode
from palo_cli.temporal.quintuples import has_quintuples
from palo_cli.temporal.rewriting import rewritten
from palo_cli.temporal.slices import vocabularies_in_use
from palo_cli.temporal.views import keep_for, working_tuples


@dataclass(frozen=True)
class Closure:
    space: Workspace
    stated: TupleSet
    inferred: TupleSet
    """What follows from `stated` and is not among them."""
    runs: Sequence[ProfileRun] = ()
    """The profile runs again each time that the rules have added something."""
    by_rules: Fixpoint | None = None
    reported: Sequence[Violation] = field(default=(), repr=False)
    """What another engine found."""

    @property
    def tuples(self) -> TupleSet:
        return union(self.stated, self.inferred, *(run.restated for run in self.runs[-1:]))

    @property
    def written(self) -> TupleSet:
        """As `tuples`, but a plain triple that is there with a time as well is left out."""
        is_restated = self.runs and self.runs[-1].restated and not self.by_rules
        return {n: table for n, table in self.tuples.items() if n != 3 or not is_restated}

    @property
    def is_timed(self) -> bool:
        return bool(self.runs and self.runs[-1].lifted)

    @property
    def overruled(self) -> int:
        """How often the input invalidates a statement that holds all the same."""
        lifted = self.runs[-1].lifted if self.runs else None
        return self.space.db.count(lifted.overruled) if lifted else 0

    @cached_property
    def inconsistencies(self) -> Sequence[Violation]:
        """They are looked for only when asked for."""
        return self.runs[-1].violations() if self.runs else self.reported


def close(
    space: Workspace, tuples: TupleSet, reasoning: Reasoning, progress: Progress | None = None
) -> Closure:
    profile, rules = load_profile(space, reasoning), own_rules(space, reasoning)
    reduces = reasoning.eq_reduction or space.configuration.eq_reduction
    if reasoning.engine == "owlrl":
        if rules or reduces:
            raise PaloError("--engine owlrl takes neither --rules nor --eq-reduction")
        from palo_cli.rules.owlrl_engine import close_by_owlrl

        inferred, reported = close_by_owlrl(space, tuples, profile.name, reasoning.keep)
        return Closure(space, tuples, inferred, reported=reported)
    limits = Limits(space, reasoning, progress)
    if not reduces:
        return _take_turns(space, tuples, profile, rules, reasoning, limits)
    if profile.is_built_in and profile.rules and not rules:
        return _close_and_rename(space, tuples, profile, reasoning, limits)
    from palo_cli.engine.queries import rules_with_representatives

    merge_classes(space, tuples, profile)
    entered, rename = tuples, partial(reduced, space, as_hfc=bool(rules))
    while True:
        current = rules_with_representatives(space, rules)
        closure = _take_turns(space, rename(entered), profile, current, reasoning, limits)
        entered = union(closure.stated, closure.inferred)
        if not merge_classes(space, entered, profile):
            stated = rename(tuples)
            return replace(closure, stated=stated, inferred=space.difference(entered, stated))


def tuples_to_close(dataset: Dataset, reasoning: Reasoning, *, unslice: bool = False) -> TupleSet:
    """The input, with times left in the layout that the rules match or that all files share.

    With `unslice`, what is said of a time slice is read as holding of its entity for that time.
    """
    space = dataset.space
    if unslice and vocabularies_in_use(space):
        return working_tuples(dataset, unslice=True)
    if patterns := [each for rule in own_rules(space, reasoning) for each in rule.body.patterns]:
        if reasoning.profile == "none" or any(len(pattern) > 3 for pattern in patterns):
            return working_tuples(dataset, keep_for(dataset, patterns), unslice=True)
    elif reasoning.profile == "none":
        return rewritten(dataset)
    if len(dataset.stated.keys() & {4, 5}) == 1 and not has_quintuples(space, dataset.stated):
        decoded = decode(space, dataset.stated)
        if list(decoded.found) in (["quadruples"], ["intervals"]) and decoded.rest.keys() <= {3}:
            return dataset.stated
    return working_tuples(dataset)


def _close_and_rename(
    space: Workspace, tuples: TupleSet, profile: Profile, reasoning: Reasoning, limits: Limits
) -> Closure:
    """Equivalence-class reduction that changes no answer: the profile decides what is equal."""
    if profile.name != "rdfs":
        # Equal individuals share all their statements, so renaming them first only saves work.
        merge_lasting_classes(space, tuples, [OWL.sameAs])
    closure = _take_turns(space, reduced(space, tuples), profile, (), reasoning, limits)
    merge_lasting_classes(space, closure.tuples, EQUIVALENCES)
    stated, whole = reduced(space, closure.stated), reduced(space, closure.written)
    kept = space.difference(stated, space.difference(stated, whole))
    kept = {length: table for length, table in kept.items() if length in whole}
    runs = [replace(run, restated={}) for run in closure.runs]
    return Closure(space, kept, space.difference(whole, kept), runs)


def _take_turns(
    space: Workspace,
    tuples: TupleSet,
    profile: Profile,
    rules: Sequence[Rule],
    reasoning: Reasoning,
    limits: Limits,
) -> Closure:
    """Run the profile and the rules to their fixpoints in turn, until neither adds anything."""
    runs: list[ProfileRun] = []
    fixpoint: Fixpoint | None = None
    by_rules: TupleSet = {}
    while True:
        entered = union(tuples, by_rules) if by_rules else tuples
        run = apply_profile(space, entered, profile, reasoning.keep, limits)
        runs += [run] if run else []
        by_profile = run.inferred if run else {}
        if rules and not fixpoint:
            seen = union(tuples, by_profile, run.restated if run else {})
            fixpoint = Fixpoint(space, seen, rules, observer=limits)
        elif fixpoint:
            fixpoint.add(by_profile)
        if not fixpoint or not _derives_more(fixpoint):
            return Closure(space, tuples, union(by_rules, by_profile), runs, fixpoint)
        by_rules = fixpoint.derived


def _derives_more(fixpoint: Fixpoint) -> bool:
    known, iterations = fixpoint.known, fixpoint.space.configuration.iterations
    size = known.size
    fixpoint.run(until_round=iterations)
    if iterations is not None and known.latest_size and known.size > size:
        message = f"the rules were stopped after {counted(iterations, 'round')}"
        fixpoint.space.warn(Notice(message, help="the configuration's `iterations` says so"))
    return known.size > size


def tuples_to_query(
    dataset: Dataset, query: PreparedQuery, reasoning: Reasoning, progress: Progress | None = None
) -> TupleSet:
    """The closure of the input, with times in the layout that the query and the rules match."""
    space = dataset.space
    patterns = [each for rule in own_rules(space, reasoning) for each in rule.body.patterns]
    return close(space, query.tuples_of(dataset, patterns), reasoning, progress).tuples
