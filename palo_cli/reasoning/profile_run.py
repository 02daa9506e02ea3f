"""Applies a profile to tuples of any layout, and gives what follows in the same layout."""

from collections.abc import Collection
from dataclasses import dataclass, field

from palo_cli.engine.fixpoint import Watch
from palo_cli.engine.spans import joined_up
from palo_cli.engine.sql import as_tuple, columns, listed
from palo_cli.engine.workspace import TupleSet, Workspace, union
from palo_cli.model.time import FOREVER
from palo_cli.reasoning.lifting import Lifted, functional_violations, lift
from palo_cli.reasoning.profiles.catalogue import Profile
from palo_cli.reasoning.profiles.consequences import consequences
from palo_cli.reasoning.profiles.saturation import Saturation
from palo_cli.reasoning.profiles.violations import Violation, find_violations
from palo_cli.reasoning.rule_files import refuse_unliftable
from palo_cli.temporal.codecs.catalogue import DECODERS
from palo_cli.temporal.codecs.columns import encode_intervals, encode_quadruples
from palo_cli.temporal.holding import spans_of
from palo_cli.temporal.quintuples import decode, events, has_quintuples, stamped

_NO_TRIPLES = f"(SELECT {as_tuple(['CAST(0 AS BIGINT)'] * 3)} LIMIT 0)"


@dataclass(frozen=True)
class ProfileRun:
    saturation: Saturation
    inferred: TupleSet
    encoding: str = "triples"
    quintuples: str | None = None
    """On timed data, the input in this form."""
    lifted: Lifted | None = None
    restated: TupleSet = field(default_factory=dict)
    """Beside quadruples or intervals, the input's plain triples in that layout."""

    def violations(self) -> list[Violation]:
        found = find_violations(self.saturation)
        if self.lifted and self.lifted.conflicts:
            found += functional_violations(self.saturation.space, self.lifted.conflicts)
        return found


def apply_profile(
    space: Workspace, tuples: TupleSet, profile: Profile, keep: Collection[str], watch: Watch
) -> ProfileRun | None:
    """None if it has no rules, or the tuples are in no layout that says what a triple is."""
    if not profile.rules:
        return None
    encoding, timed = timed_statements(space, tuples)
    triples = plain_triples(tuples)
    if not timed:
        if not triples and tuples:
            return None
        closure = Saturation(
            space, triples or _NO_TRIPLES, profile, timed=False, keep=keep, watch=watch
        )
        return ProfileRun(closure, {3: consequences(closure)})
    refuse_unliftable(profile)
    always = {5: stamped(space, triples, 0)} if triples else {}
    quintuples = union({5: timed}, always)[5]
    entered = events(space, quintuples)
    spans = spans_of(space, entered)
    closure = Saturation(space, spans, profile, timed=True, keep=keep, watch=watch)
    space.db.drop(spans)
    lifted = lift(closure, entered)
    restated: TupleSet = {}
    if encoding == "quintuples":
        inferred: TupleSet = {5: lifted.quintuples(space)}
    elif encoding == "quadruples":
        inferred = encode_quadruples(space, lifted.quintuples(space))
        restated = encode_quadruples(space, always[5]) if always else {}
    else:
        inferred = encode_intervals(space, joined_up(space, lifted.spans))
        if triples:
            lasting = f"(SELECT c0, c1, c2, 0 AS begins, {FOREVER} AS ends FROM {triples})"
            restated = encode_intervals(space, lasting)
    return ProfileRun(closure, inferred, encoding, quintuples, lifted, restated)


def timed_statements(space: Workspace, tuples: TupleSet) -> tuple[str, str | None]:
    """The encoding that the tuples use, and their timed statements as quintuples."""
    if has_quintuples(space, tuples):
        return "quintuples", tuples[5]
    as_one_file = {
        length: f"(SELECT {listed(columns(length))}, 0 AS source FROM {table})"
        for length, table in tuples.items()
        if length in (4, 5)
    }
    for encoding in ("intervals", "quadruples"):
        if found := decode(space, as_one_file, [DECODERS[encoding]])[0]:
            return encoding, found[5]
    return "triples", None


def plain_triples(tuples: TupleSet) -> str | None:
    """The triples, with those of named graphs."""
    if 4 not in tuples:
        return tuples.get(3)
    named = f"(SELECT * FROM {tuples[4]} WHERE c3 NOT IN (SELECT id FROM literals))"
    return union({3: named}, {3: tuples[3]} if 3 in tuples else {})[3]
