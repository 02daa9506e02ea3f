"""Runs a profile, which is written over triples, on quintuples.

For every t, snapshot(close(data), t) = close(snapshot(data, t)); see `functional` for the
one exception.
"""

from collections.abc import Sequence

from palo_cli.engine.fixpoint import Fixpoint
from palo_cli.engine.plans import Rule
from palo_cli.engine.spans import SPAN, coalesced
from palo_cli.engine.sql import columns
from palo_cli.engine.workspace import Workspace
from palo_cli.model.vocabulary import LOGIC
from palo_cli.reasoning.functional import for_simultaneous_values, functional_conflicts
from palo_cli.reasoning.noise import without_noise
from palo_cli.temporal.holding import events_of, spans_of
from palo_cli.temporal.quintuples import events, quintuples_of


def lifted_consequences(space: Workspace, quintuples: str, rules: Sequence[Rule]) -> str:
    """Quintuples that, added to the input, say what holds when in its closure."""
    true, false, error = space.terms.ids([LOGIC.true, LOGIC.false, LOGIC.error])
    entered = events(space, quintuples)
    spans = without_noise(space, _close_spans(space, spans_of(space, entered), rules))
    selects = [f"SELECT * FROM {events_of(space, spans)}"]
    # A `true` at the same instant keeps a statement holding, in spite of its `false`.
    selects.append(
        f"""SELECT unnest([{true}, {error}]), c0, c1, c2, instant FROM {entered} a
            SEMI JOIN {spans} b ON {space.terms.same(columns(3, "a"), columns(3, "b"))}
                AND instant BETWEEN begins AND ends
            WHERE polarity = {false}"""
    )
    if any(map(for_simultaneous_values, rules)):
        conflicts = functional_conflicts(space, spans)
        selects.append(
            f"SELECT {error}, c0, c1, unnest([earlier, later]), instant FROM {conflicts}"
        )
    new = space.db.create(
        "events",
        f"""SELECT * FROM ({" UNION ALL ".join(selects)}) a ANTI JOIN {entered} b
            ON a.polarity = b.polarity AND a.instant = b.instant
                AND {space.terms.same(columns(3, "a"), columns(3, "b"))}""",
    )
    return quintuples_of(space, new)


def _close_spans(space: Workspace, spans: str, rules: Sequence[Rule]) -> str:
    equating = [lifted for rule in rules if (lifted := for_simultaneous_values(rule))]
    others = [rule for rule in rules if not for_simultaneous_values(rule)]
    fixpoint = Fixpoint(space, {3: spans}, others, timed=True)
    while True:
        fixpoint.run()
        whole = coalesced(space, f"(SELECT {SPAN} FROM {fixpoint.tables[3]})")
        # When a value was entered shows only once its pieces are joined.
        equalities = Fixpoint(space, {3: whole}, equating, timed=True)
        equalities.run()
        if not fixpoint.add(equalities.derived):
            space.db.drop(fixpoint.tables[3], equalities.tables[3])
            return whole
