"""The PAL paper's rule for functional properties over time.

A value entered while another still holds is an error, not a second name for the same thing.
Only values entered at the same time are equated, as OWL would have it.
"""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from itertools import groupby

from palo_cli.engine.database import Record
from palo_cli.engine.plans import Rule
from palo_cli.engine.spans import SPAN
from palo_cli.engine.workspace import Workspace
from palo_cli.model.vocabulary import OWL, RDF


def for_simultaneous_values(rule: Rule) -> Rule | None:
    """If the rule equates a functional property's values: the same, for those entered at once."""
    patterns = rule.body.patterns
    declared = [
        pattern[0] for pattern in patterns if pattern[1:] == (RDF.type, OWL.FunctionalProperty)
    ]
    uses = tuple(index for index, pattern in enumerate(patterns) if pattern[1] in declared)
    if len(uses) != 2 or not any(pattern[1] == OWL.sameAs for pattern in rule.head):
        return None
    return replace(rule, body=replace(rule.body, simultaneous=uses))


def functional_conflicts(space: Workspace, spans: str) -> str:
    """A table of the values that clash, from coalesced spans.

    Columns: subject c0, property c1, the `earlier` and the `later` value, and the `instant`.
    Each value is compared with the latest one that still holds, so a series costs linear time.
    """
    db, terms = space.db, space.terms
    type_id, functional, same_as = terms.ids([RDF.type, OWL.FunctionalProperty, OWL.sameAs])
    values = db.create(
        "series",
        f"""SELECT v.c0, v.c1, v.c2, v.begins, least(v.ends, f.ends) AS ends,
                greatest(v.begins, f.begins) AS instant
            FROM {spans} v JOIN {spans} f
                ON f.c0 = v.c1 AND f.c1 = {type_id} AND f.c2 = {functional}
            WHERE greatest(v.begins, f.begins) <= least(v.ends, f.ends)
            QUALIFY count(*) OVER (PARTITION BY v.c0, v.c1) > 1""",
    )
    rows = db.stream(f"SELECT {SPAN}, instant FROM {values} ORDER BY c0, c1, begins, c2")
    types = dict.fromkeys(("c0", "c1", "earlier", "later", "instant"), "BIGINT")
    pairs = db.create_from_rows("pairs", types, _clashes(rows))
    conflicts = db.create(
        "conflicts",
        f"""SELECT * FROM {pairs} pair ANTI JOIN {spans} same
            ON same.c1 = {same_as} AND same.c0 = earlier AND same.c2 = later
                AND instant BETWEEN same.begins AND same.ends""",
    )
    db.drop(values, pairs)
    return conflicts


def _clashes(rows: Iterable[Record]) -> Iterator[list[str]]:
    """Keep a stack of the values that hold; its top is the latest."""
    for (subject, predicate), series in groupby(rows, key=lambda row: row[:2]):
        holding: list[tuple[int, int]] = []
        for _, entered in groupby(series, key=lambda row: row[3]):
            new = [(value, ends, instant) for _, _, value, _, ends, instant in entered]
            for value, _, instant in new:
                while holding and holding[-1][1] < instant:
                    holding.pop()
                if holding:
                    yield list(map(str, (subject, predicate, holding[-1][0], value, instant)))
            holding += [(value, ends) for value, ends, _ in new]
