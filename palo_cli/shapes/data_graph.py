"""The data graph: its paths, the instances of its classes, and the targets of shapes.

A relation of nodes has the column `focus`. One of values has `focus` and `value`.
"""

from collections.abc import Iterable, Sequence
from functools import cached_property

from palo_cli.engine import paths
from palo_cli.engine.sql import Relation, StoredTable, id_list, subquery
from palo_cli.engine.workspace import TupleSet, Workspace
from palo_cli.model.terms import Term, is_literal
from palo_cli.model.vocabulary import RDF, RDFS
from palo_cli.shapes.model import Target
from palo_cli.shapes.relations import AtOneMoment, OverTime
from palo_cli.shapes.vocabulary import SH
from palo_cli.temporal.holding import spans_of
from palo_cli.temporal.quintuples import events, has_quintuples, with_triples_stamped
from palo_cli.temporal.views import state_at


class DataGraph:
    def __init__(self, space: Workspace, edges: Relation, time: AtOneMoment):
        self.space, self.time = space, time
        if (value := space.terms.term_of("c2")) != "c2":
            edges = subquery(f"SELECT * REPLACE ({value} AS c2) FROM {edges}")
        self.edges = self.stored(edges)
        """Triples as c0, c1 and c2. Rows may repeat."""

    @classmethod
    def at(cls, space: Workspace, tuples: TupleSet, at: int | None) -> "DataGraph":
        """What holds at a time, in the default graph and in all named ones."""
        state = state_at(space, tuples, at)
        return cls(space, _triples([state[n] for n in (3, 4) if n in state]), AtOneMoment())

    @classmethod
    def over_time(cls, space: Workspace, tuples: TupleSet) -> "DataGraph | None":
        """None if the tuples have no times."""
        if not has_quintuples(space, tuples):
            return None
        time, quintuples = OverTime(), with_triples_stamped(space, tuples)[5]
        spans = spans_of(space, events(space, quintuples))
        if 4 in tuples:
            spans = time.united([spans, time.always(_triples([tuples[4], _triples([])]))])
        return cls(space, spans, time)

    def stored(self, rows: Relation) -> StoredTable:
        if isinstance(rows, StoredTable):
            return rows
        return self.space.db.create("shaped", f"FROM {rows}")

    def id(self, term: Term) -> str:
        """SQL for the id that the term has in the edges."""
        number = f"{self.space.terms.id(term)}::BIGINT"
        return self.space.terms.term_of(number) if is_literal(term) else number

    def nodes(self, terms: Iterable[Term]) -> Relation:
        ids = f"(SELECT unnest([{id_list(self.space.terms.ids(terms))[1:-1]}])::BIGINT AS id)"
        focus = self.space.terms.term_of("id")
        return self.time.always(subquery(f"SELECT {focus} AS focus FROM {ids} WHERE id >= 0"))

    def links(self, predicate: Term, start: str = "c0", end: str = "c2") -> Relation:
        select = f"{start} AS focus, {end} AS value"
        return self.time.picked(self.edges, select, f"c1 = {self.id(predicate)}")

    def themselves(self, nodes: Relation) -> Relation:
        return self.time.picked(nodes, "focus, focus AS value")

    def ends(self, values: Relation) -> Relation:
        """A table of the values as distinct nodes."""
        return self.stored(self.time.distinct(self.time.picked(values, "value AS focus"), "focus"))

    def values(self, path: paths.Path, nodes: Relation) -> Relation:
        """A table of the distinct values that a path gives the nodes."""
        found = self.followed(self.themselves(nodes), path)
        return self.stored(self.time.distinct(found, "focus", "value"))

    def followed(self, values: Relation, path: paths.Path) -> Relation:
        """Each focus node with what a path leads to from its values. Rows may repeat."""
        time = self.time
        match path:
            case str():
                return self._chained(values, self.links(path))
            case paths.Inverse(str() as predicate):
                return self._chained(values, self.links(predicate, "c2", "c0"))
            case paths.Inverse(inner):
                return self.followed(values, paths.reversed_path(inner))
            case paths.Chain(steps):
                for step in steps:
                    values = self.followed(values, step)
                    values = self.stored(time.distinct(values, "focus", "value"))
                return values
            case paths.Alternatives(choices):
                values = self.stored(values)
                return time.united(self.followed(values, each) for each in choices)
        assert isinstance(path, paths.Repeated)
        values = self.stored(values)
        if path.times == "?":
            return time.united([values, self.followed(values, path.path)])
        links = self._all_links(path.path)
        is_kept = path.times == "*" or paths.may_be_empty(path.path)
        first = values if is_kept else self._chained(values, links)
        return self.space.recursive(f"FROM {first}", lambda x: f"FROM {self._chained(x, links)}")

    def reachable(self, nodes: Relation, by: Sequence[paths.Path]) -> Relation:
        """A table of the nodes, and all that any mix of the paths leads to from them."""
        start = self.time.picked(nodes, "0::BIGINT AS focus, focus AS value")
        anyhow = paths.Repeated(paths.Alternatives(tuple(by)), "*")
        return self.ends(self.followed(start, anyhow) if by else start)

    def _chained(self, values: Relation, links: Relation) -> Relation:
        return self.time.joined(values, links, "a.value = b.focus", "a.focus, b.value")

    def _all_links(self, path: paths.Path) -> Relation:
        if isinstance(path, str):
            return self.stored(self.links(path))
        used = id_list(self.space.terms.ids(predicates_in(path)))
        ends = subquery(
            f"SELECT DISTINCT unnest([c0, c2]) AS focus FROM {self.edges} WHERE c1 IN {used}"
        )
        return self.values(path, self.time.always(ends))

    @cached_property
    def ancestors(self) -> Relation:
        """Each class that has an instance, with itself and its superclasses as values."""
        used = subquery(f"SELECT DISTINCT value AS focus FROM {self.links(RDF.type)}")
        return self.values(paths.Repeated(RDFS.subClassOf, "*"), self.time.always(used))

    def instances(self, kind: Term) -> Relation:
        below = subquery(f"FROM {self.ancestors} WHERE value = {self.id(kind)}")
        return self.time.joined(self.links(RDF.type), below, "a.value = b.focus", "a.focus")

    @cached_property
    def _classes(self) -> set[int]:
        return {x for (x,) in self.space.db.rows(f"SELECT DISTINCT value FROM {self.ancestors}")}

    @cached_property
    def _predicates(self) -> set[int]:
        return {x for (x,) in self.space.db.rows(f"SELECT DISTINCT c1 FROM {self.edges}")}

    def uses(self, predicate: Term) -> bool:
        return self.space.terms.id(predicate) in self._predicates

    def targeted(self, targets: Sequence[Target]) -> list[Relation]:
        """The nodes of the core targets, without a look at those that can have none."""
        named = [each.value for each in targets if each.kind == SH.targetNode]
        found = [self.nodes(named)] if named else []
        for kind, value, *_ in targets:
            if kind == SH.targetClass and self.space.terms.id(value) in self._classes:
                found.append(self.instances(value))
            elif kind in (SH.targetSubjectsOf, SH.targetObjectsOf) and self.uses(value):
                end = "focus" if kind == SH.targetSubjectsOf else "value AS focus"
                found.append(self.time.picked(self.links(value), end))
        return found


def predicates_in(path: paths.Path) -> list[Term]:
    match path:
        case paths.Inverse(inner) | paths.Repeated(inner):
            return predicates_in(inner)
        case paths.Chain(parts) | paths.Alternatives(parts):
            return [each for part in parts for each in predicates_in(part)]
    assert isinstance(path, str)
    return [path]


def _triples(tables: Sequence[Relation]) -> Relation:
    if len(tables) == 1 and isinstance(tables[0], StoredTable):
        return tables[0]
    none = subquery("SELECT 0::BIGINT AS c0, 0::BIGINT AS c1, 0::BIGINT AS c2 WHERE FALSE")
    return AtOneMoment().united(
        subquery(f"SELECT c0, c1, c2 FROM {each}") for each in tables or [none]
    )
