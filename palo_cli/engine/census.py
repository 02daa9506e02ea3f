"""How many tuples fit the constants of each pattern.

The counts prune rules that cannot fire and set the order of joins.
"""

from collections import Counter, defaultdict
from collections.abc import Iterable

from palo_cli.engine.plans import Pattern, Variable
from palo_cli.engine.sql import listed, union_all
from palo_cli.engine.workspace import TupleSet, Workspace
from palo_cli.model.terms import Term, is_literal

Shape = tuple[Term | None, ...]
Census = Counter[Shape]


def shape(pattern: Pattern) -> Shape:
    """A pattern's IRIs. Literals are left out, as they match in several spellings."""
    return tuple(
        None if isinstance(part, Variable) or is_literal(part) else part for part in pattern
    )


def take_census(space: Workspace, tuples: TupleSet, patterns: Iterable[Pattern]) -> Census:
    by_layout: defaultdict[tuple[int, tuple[int, ...]], set[Shape]] = defaultdict(set)
    for each in set(map(shape, patterns)):
        if len(each) in tuples:
            fixed = tuple(index for index, term in enumerate(each) if term)
            by_layout[len(each), fixed].add(each)
    selects = []
    shapes: dict[tuple[int, ...], Shape] = {}
    for number, ((length, fixed), group) in enumerate(by_layout.items()):
        keys = {each: space.terms.ids(filter(None, each)) for each in group}
        shapes |= {(number, *ids): each for each, ids in keys.items()}
        selects.append(_counts(number, tuples[length], fixed, list(keys.values())))
    counts = space.db.rows(union_all(selects)) if selects else []
    return Counter({shapes[tuple(key)]: size for key, size in counts if tuple(key) in shapes})


def _counts(number: int, table: str, fixed: tuple[int, ...], keys: list[list[int]]) -> str:
    names = [f"c{index}" for index in fixed]
    if not names:
        return f"SELECT [{number}], count(*) FROM {table}"
    wanted = " AND ".join(
        f"{name} IN ({listed(sorted(set(ids)))})"
        for name, ids in zip(names, zip(*keys, strict=True), strict=True)
    )
    return f"""SELECT [{listed([number, *names])}], count(*) FROM {table}
        WHERE {wanted} GROUP BY {listed(names)}"""
