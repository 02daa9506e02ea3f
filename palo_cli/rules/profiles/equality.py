"""owl:sameAs by representatives.

Each member of a class of equal terms copies its statements to one of them, and the rules work
on that one. Only the output is spelled out for every member. On spans, the classes and their
representatives change over time.
"""

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator
from dataclasses import dataclass
from itertools import pairwise

from palo_cli.engine.fixpoint import Fixpoint
from palo_cli.engine.sql import Relation, listed, subquery
from palo_cli.engine.workspace import Workspace
from palo_cli.model.graphs import connected_components
from palo_cli.model.terms import Term, is_iri, is_literal
from palo_cli.model.time import FOREVER, Span
from palo_cli.model.vocabulary import OWL
from palo_cli.rules.profiles.auxiliary import AUX, Fact, span_columns

COPYING_RULES = ("eq-rep-s", "eq-rep-o")

_Link = tuple[int, int, Span]


@dataclass(frozen=True)
class Classes:
    periods: dict[int, list[tuple[int, Span]]]
    """For each term that ever equals another: its representative, from 0 to FOREVER."""
    texts: dict[int, Term]

    def representative(self, member: int, instant: int) -> int:
        periods = self.periods.get(member, ())
        return next((one for one, (begins, ends) in periods if begins <= instant <= ends), member)


def equalities(fixpoint: Fixpoint, copying: Collection[int]) -> Relation:
    """The known owl:sameAs triples that join classes, leaving out those with a `copying` origin.

    Two literals are never merged: either they are one value already, or they clash.
    """
    return subquery(f"""SELECT c0, c2, {span_columns(fixpoint.timed)}, origin, round,
            a.text AS one, b.text AS other
        FROM {fixpoint.known.tables[3]} JOIN terms a ON a.id = c0 JOIN terms b ON b.id = c2
        WHERE c1 = {fixpoint.space.terms.id(OWL.sameAs)} AND c0 <> c2
            AND origin NOT IN ({listed(copying)})
            AND NOT (starts_with(a.text, '"') AND starts_with(b.text, '"'))""")


def find_classes(space: Workspace, links: Relation) -> Classes:
    """The classes that a table of `equalities` makes."""
    texts: dict[int, Term] = {}
    found: list[_Link] = []
    for one, other, begins, ends, _, _, *spellings in space.db.stream(f"SELECT * FROM {links}"):
        texts[one], texts[other] = spellings
        found.append((one, other, (begins, ends)))
    components = connected_components((one, other) for one, other, _ in found)
    number_of = {member: at for at, members in enumerate(components) for member in members}
    grouped: defaultdict[int, list[_Link]] = defaultdict(list)
    for link in found:
        grouped[number_of[link[0]]].append(link)
    classes = Classes({member: [] for member in texts}, texts)
    for number, members in enumerate(components):
        _follow(classes, members, grouped[number])
    return classes


def _follow(classes: Classes, members: list[int], links: list[_Link]) -> None:
    """Fill in the periods of terms that are linked at some time."""
    changes = {0, FOREVER + 1, *(t for *_, (begins, ends) in links for t in (begins, ends + 1))}
    order = {
        member: (not is_iri(classes.texts[member]), classes.texts[member]) for member in members
    }
    for begins, after in pairwise(sorted(changes)):
        chosen: dict[int, int] = {}
        for equal in connected_components(
            (a, b) for a, b, span in links if span[0] <= begins <= span[1]
        ):
            chosen |= dict.fromkeys(equal, min(equal, key=order.__getitem__))
        for member in members:
            periods, representative = classes.periods[member], chosen.get(member, member)
            continues = periods and periods[-1][0] == representative
            since = periods.pop()[1][0] if continues else begins
            periods.append((representative, (since, after - 1)))


def copy_facts(space: Workspace, classes: Classes, named: Collection[int]) -> Iterator[Fact]:
    """`member aux:copiesTo representative`.

    A representative cannot stand in for a predicate, a literal or a term that a rule names. In
    a class with one of those, it copies everything back to each member.
    """
    copies_to = space.terms.id(AUX.copiesTo)
    shared = {
        representative
        for member, periods in classes.periods.items()
        if member in named or is_literal(classes.texts[member])
        for representative, _ in periods
    }
    for member, representative, span in _memberships(classes):
        if member != representative:
            yield member, copies_to, representative, *span
            if representative in shared:
                yield representative, copies_to, member, *span


def spelled_out(
    space: Workspace, classes: Classes, triples: Relation, timed: bool
) -> tuple[Relation, Relation]:
    """The triples that name no member of a class, and the others for every member."""
    table = space.db.create_from_rows(
        "classes",
        dict.fromkeys(("member", "representative", "since", "until"), "BIGINT"),
        (map(str, (member, one, *span)) for member, one, span in _memberships(classes)),
    )
    members = f"(SELECT member FROM {table})"
    touched = f"c0 IN {members} OR c2 IN {members}"
    rows = subquery(f"SELECT c0, c1, c2, {span_columns(timed)} FROM {triples} WHERE {touched}")
    for column in ("c0", "c2"):
        replaced = listed(
            f"coalesce(member, {name}) AS {name}" if name == column else name
            for name in ("c0", "c1", "c2")
        )
        rows = subquery(f"""SELECT {replaced},
                greatest(begins, since) AS begins, least(ends, until) AS ends
            FROM {rows} LEFT JOIN {table} ON representative = {column}
            WHERE (since <= ends AND begins <= until) OR {column} NOT IN {members}""")
    return subquery(f"SELECT * FROM {triples} WHERE NOT ({touched})"), rows


def _memberships(classes: Classes) -> Iterable[_Link]:
    return (
        (member, representative, span)
        for member, periods in classes.periods.items()
        for representative, span in periods
    )
