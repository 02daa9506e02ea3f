"""Closes tuples under a profile and the user's rules."""

from collections.abc import Sequence

from palo_cli.engine.fixpoint import Fixpoint
from palo_cli.engine.plans import Rule
from palo_cli.engine.workspace import TupleSet, Workspace, union
from palo_cli.reasoning.lifting import lifted_consequences
from palo_cli.reasoning.noise import without_noise
from palo_cli.temporal.quintuples import has_quintuples, stamped


def infer(
    space: Workspace, tuples: TupleSet, profile: Sequence[Rule], rules: Sequence[Rule]
) -> TupleSet:
    """What follows from `tuples` and is not among them."""
    if profile and has_quintuples(space, tuples):
        return _infer_over_time(space, tuples, profile, rules)
    if not profile and not rules:
        return {}
    derived = dict(_derive(space, tuples, [*profile, *rules]))
    if profile and 3 in derived:
        derived[3] = without_noise(space, derived[3])
    return derived


def _derive(space: Workspace, tuples: TupleSet, rules: Sequence[Rule]) -> TupleSet:
    fixpoint = Fixpoint(space, tuples, rules)
    fixpoint.run()
    return fixpoint.derived


def _infer_over_time(
    space: Workspace, tuples: TupleSet, profile: Sequence[Rule], rules: Sequence[Rule]
) -> TupleSet:
    """The profile and the rules take turns. What the rules derive counts as entered."""
    by_rules: TupleSet = {}
    while True:
        entered = union(tuples, by_rules)
        always = {5: stamped(space, entered[3], 0)} if 3 in entered else {}
        lifted = {5: lifted_consequences(space, union(entered, always)[5], profile)}
        derived = _derive(space, union(entered, lifted), rules) if rules else {}
        if not space.count(derived):
            return union(by_rules, lifted)
        by_rules = union(by_rules, derived)
