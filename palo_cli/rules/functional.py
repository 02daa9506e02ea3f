"""The PAL paper's rule for functional properties over time.

A value entered while another still holds is an error, not a second name for the same thing.
Only values entered at the same time are equated, as OWL would have it.
"""

from collections.abc import Iterable, Iterator
from itertools import groupby

from palo_cli.engine.database import Record
from palo_cli.engine.spans import SPAN, joined_up
from palo_cli.engine.sql import Relation, id_list, subquery
from palo_cli.engine.workspace import Workspace, spelled
from palo_cli.model.terms import Term, split_literal
from palo_cli.model.units import Units, agree, amount
from palo_cli.model.vocabulary import NUMBER_TYPES, OWL, RDF


def functional_series(space: Workspace, spans: Relation) -> Relation:
    """The spans of each subject and functional property that has more than one.

    The given spans of one triple must not overlap. Those that touch are joined.
    """
    db = space.db
    functional = [id for (id,) in db.rows(f"SELECT DISTINCT c0 FROM {_declared(space, spans)}")]
    uses = f"(SELECT {SPAN} FROM {spans} WHERE c1 IN {id_list(functional)})"
    crowded = f"SELECT c0, c1 FROM {uses} GROUP BY c0, c1 HAVING count(*) > 1"
    with db.joins_as_written():
        series = db.create("series", f"SELECT * FROM {uses} SEMI JOIN ({crowded}) USING (c0, c1)")
    return joined_up(space, series)


def _declared(space: Workspace, spans: Relation) -> Relation:
    is_a, functional = space.terms.ids([RDF.type, OWL.FunctionalProperty])
    return subquery(f"SELECT {SPAN} FROM {spans} WHERE c1 = {is_a} AND c2 = {functional}")


def functional_conflicts(space: Workspace, series: Relation, spans: Relation) -> Relation:
    """A table of the values that clash, from the `functional_series` of some spans.

    Columns: subject c0, property c1, the `earlier` and the `later` value, and the `instant`.
    Each value is compared with the latest one that still holds, so a series costs linear time.
    """
    db = space.db
    declared = joined_up(space, db.create("declared", f"SELECT * FROM {_declared(space, spans)}"))
    rows = db.stream(
        f"""SELECT v.c0, v.c1, v.c2, v.begins, least(v.ends, f.ends), greatest(v.begins, f.begins)
            FROM {series} v
            JOIN {declared} f ON f.c0 = v.c1 AND f.begins <= v.ends AND v.begins <= f.ends
            JOIN terms ON id = v.c2
            ORDER BY v.c0, v.c1, f.begins, v.begins, text"""
    )
    types = dict.fromkeys(("c0", "c1", "earlier", "later", "instant"), "BIGINT")
    pairs = db.create_from_rows("pairs", types, _clashes(rows))
    if not db.has_rows(pairs):
        return pairs
    same_as = f"(SELECT * FROM {spans} WHERE c1 = {space.terms.id(OWL.sameAs)})"
    return db.create(
        "conflicts",
        f"""SELECT * FROM {pairs} pair
            ANTI JOIN {_agreeing(space, pairs)} USING (earlier, later)
            ANTI JOIN {same_as} same
            ON same.c0 = earlier AND same.c2 = later
                AND instant BETWEEN same.begins AND same.ends
            WHERE NOT ({space.terms.same(["earlier"], ["later"])})""",
    )


def _agreeing(space: Workspace, pairs: Relation) -> Relation:
    """The pairs of values that are one number in two datatypes, or one measurement in two units."""
    mixed = subquery(f"""SELECT DISTINCT earlier, later, earlier AS one, later AS other FROM {pairs}
        JOIN literals a ON a.id = earlier JOIN literals b ON b.id = later
        WHERE a.datatype <> b.datatype""")
    rows = space.db.rows(spelled(mixed, ["one", "other"], keep=["earlier", "later"]))
    kept = (list(map(str, ids)) for one, other, *ids in rows if _are_one(one, other, space.units))
    return space.db.create_from_rows("agreeing", {"earlier": "BIGINT", "later": "BIGINT"}, kept)


def _are_one(one: Term, other: Term, units: Units) -> bool:
    if all(split_literal(each).datatype in NUMBER_TYPES for each in (one, other)):
        return amount(one) is not None and amount(one) == amount(other)
    return agree(one, other, units)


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
