"""Proves a statement by a path of stated ones, without the closure.

A chain of n steps has n²/2 consequences, of which a proof needs none.
"""

from itertools import pairwise

from palo_cli.engine.plans import Rule, Variable
from palo_cli.engine.sql import subquery
from palo_cli.engine.transitive_rules import legs_of
from palo_cli.formats.dataset import Dataset
from palo_cli.model.graphs import edges_of, shortest_path
from palo_cli.model.terms import Row, Term
from palo_cli.rules.profiles.catalogue import PROFILES, shown_name
from palo_cli.rules.proofs.tree import Proof
from palo_cli.rules.rule_files import load_profile, own_rules
from palo_cli.rules.settings import Reasoning
from palo_cli.temporal.decoding import decode

# With fewer statements of the predicate, the closure is quick, and may have a shorter proof.
_MANY_LINKS = 200


def proof_by_path(dataset: Dataset, reasoning: Reasoning, row: Row) -> Proof | None:
    """None unless a built-in profile makes the predicate transitive, and plain triples link up."""
    space, tuples = dataset.space, dataset.stated
    renames = reasoning.eq_reduction or space.configuration.eq_reduction
    is_plain = reasoning.profile in PROFILES and tuples.keys() == {3} and not renames
    if not is_plain or own_rules(space, reasoning) or len(row) != 3 or row[0] == row[2]:
        return None
    start, predicate, end = row
    links = subquery(f"SELECT * FROM {tuples[3]} WHERE c1 = {space.terms.id(predicate)}")
    if space.db.count(links) < _MANY_LINKS or decode(space, tuples).decodings:
        return None
    for rule in load_profile(space, reasoning).rules:
        conditions = _conditions(rule, predicate)
        if conditions is None or space.count(space.difference(space.encode(conditions), tuples)):
            continue
        onward = edges_of((s, o) for s, _, o in space.decode({3: links}))
        steps = [(s, predicate, o) for s, o in pairwise(shortest_path(onward, start, end))]
        if len(steps) < 2:
            return Proof(row, stated=row) if steps else None
        premises = tuple(Proof(each, stated=each) for each in [*conditions, *steps])
        return Proof(row, shown_name(rule), premises)
    return None


def _conditions(rule: Rule, predicate: Term) -> list[Row] | None:
    """The triples that must hold for a rule to make this predicate transitive, if it can."""
    own = rule.head[0][1]
    if not (legs := legs_of(rule)) or not (own == predicate or isinstance(own, Variable)):
        return None
    return [
        tuple(predicate if isinstance(part, Variable) else part for part in pattern)
        for index, pattern in enumerate(rule.body.patterns)
        if index not in (legs.first, legs.second)
    ]
