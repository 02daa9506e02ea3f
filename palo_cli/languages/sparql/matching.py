"""Matches basic graph patterns, with their paths and triple terms."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import count

from palo_cli.engine import paths
from palo_cli.engine.plans import Variable
from palo_cli.engine.solutions import UNIT, Combiner, Solutions, column
from palo_cli.engine.sql import Relation, all_of, listed, subquery
from palo_cli.languages.sparql.algebra import Place, Triple, parts
from palo_cli.languages.sparql.dataset import Graphs
from palo_cli.model.terms import Term

_Slot = Variable | Term
_SMALL_PATTERN = 1000


@dataclass(frozen=True)
class Context:
    """What holds for a pattern from outside it."""

    given: Solutions = UNIT
    """Variables that have their values beforehand. The pattern is matched for each row."""
    keys: tuple[Variable, ...] = ()
    """Those of the given variables that tell its rows apart. Every solution keeps them."""
    graph: Variable | None = None
    """The given variable that names the active graph, unless that is the default graph."""


@dataclass(frozen=True)
class _Scan:
    relation: Relation
    slots: dict[str, _Slot]
    """What each column must match."""

    @property
    def variables(self) -> dict[Variable, str]:
        return {x: name for name, x in reversed(self.slots.items()) if isinstance(x, Variable)}


@dataclass(frozen=True)
class _Walk:
    start: _Slot
    path: paths.Path
    end: _Slot


class Matcher:
    def __init__(self, combiner: Combiner, graphs: Graphs):
        self.combiner, self.graphs, self.space = combiner, graphs, combiner.space
        self._numbers = count()
        self._distinct_counts: dict[Relation, int] = {}

    def fresh(self, stem: str = "v") -> Variable:
        return Variable(f" {stem}{next(self._numbers)}")

    def match(self, triples: Sequence[Triple], rows: Solutions, context: Context) -> Solutions:
        """The rows, joined with the matches. Small patterns go first, and then connected ones."""
        self.space.terms.ids(constants_in(triples))
        steps = [step for triple in triples for step in self._steps(triple, context.graph)]
        waiting = self._scanned([step for step in steps if isinstance(step, _Scan)])
        walks = [step for step in steps if isinstance(step, _Walk)]
        while waiting or walks:
            bound = set(rows.variables) - rows.optional - {context.graph}
            near = [each for each in waiting if bound.intersection(each.variables)]
            anchored = [x for x in walks if any(_is_known(end, bound) for end in (x.start, x.end))]
            anchored.sort(key=lambda each: bound.isdisjoint((each.start, each.end)))
            if waiting and (near or not anchored):
                waiting.remove(found := self._narrowest(near, rows) if near else waiting[0])
            else:
                walks.remove(walk := (anchored or walks)[0])
                rows = rows if rows is UNIT else self.combiner.settled(rows)
                found = self._walked(walk, rows, bound, context)
            rows = self.combiner.join(rows, found)
        return rows

    def _narrowest(self, patterns: Sequence[Solutions], rows: Solutions) -> Solutions:
        """The pattern that makes the fewest rows of each, if a poor choice could make many."""

        def fan_out(pattern: Solutions) -> float:
            shared = pattern.keeping(each for each in pattern.variables if each in rows.variables)
            if shared is pattern:
                return 0
            if shared.relation not in self._distinct_counts:
                distinct = self.combiner.distinct(shared).relation
                self._distinct_counts[shared.relation] = self.space.db.count(distinct)
            return (pattern.most or 0) / max(self._distinct_counts[shared.relation], 1)

        size = patterns[0].most or 0
        is_small = size < _SMALL_PATTERN or (rows.most or 0) * size < _SMALL_PATTERN**2
        return patterns[0] if is_small or len(patterns) == 1 else min(patterns, key=fan_out)

    def _steps(self, triple: Triple, graph: Variable | None) -> Iterator[_Scan | _Walk]:
        inner: list[_Scan] = []
        start, end = self._slot(triple.subject, inner), self._slot(triple.object, inner)
        yield from inner
        match triple.predicate:
            case paths.Inverse(path):
                yield from self._steps(Triple(end, path, start), graph)
            case paths.Chain(links):
                nodes = [start, *(self.fresh() for _ in links[1:]), end]
                for before, link, after in zip(nodes, links, nodes[1:], strict=False):
                    yield from self._steps(Triple(before, link, after), graph)
            case Variable() | str() as predicate:
                slots = {"c0": start, "c1": predicate, "c2": end} | ({"c3": graph} if graph else {})
                yield _Scan(self.graphs.named if graph else self.graphs.default, slots)
            case path:
                yield _Walk(start, path, end)

    def _slot(self, place: Place, scans: list[_Scan]) -> _Slot:
        if not isinstance(place, Triple):
            return place
        assert isinstance(place.predicate, Variable | str)
        inside = (self.fresh(), place.subject, place.predicate, place.object)
        slots = {f"c{at}": self._slot(each, scans) for at, each in enumerate(inside)}
        scans.append(_Scan(self._triple_terms, slots))
        return slots["c0"]

    @cached_property
    def _triple_terms(self) -> Relation:
        """Each triple term as c0, with its parts. Those may be further triple terms."""
        from palo_cli.engine.operators.xpath.terms import triple_part

        quoted = subquery("SELECT id, text FROM terms WHERE starts_with(text, '<<')")
        texts = listed(f"{triple_part('text', at)} AS c{at}" for at in (1, 2, 3))
        while True:
            split = self.space.db.create("split", f"SELECT id AS c0, {texts} FROM {quoted}")
            table = self.space.encode_table(split, ["c1", "c2", "c3"])
            if self.space.db.count(table) == self.space.db.count(quoted):
                return table

    def _scanned(self, scans: Sequence[_Scan]) -> list[Solutions]:
        """The matches of each pattern by itself, the fewest first."""
        sizes: dict[int, int | None] = {0: None}
        for relation in dict.fromkeys(scan.relation for scan in scans if len(scans) > 1):
            tests = {at: self._test(x) for at, x in enumerate(scans) if x.relation == relation}
            counts = listed(f"count(CASE WHEN {test} THEN 1 END)" for test in tests.values())
            [counted] = self.space.db.rows(f"SELECT {counts} FROM {relation}")
            sizes.update(zip(tests, counted, strict=True))
        found = [replace(self._rows(x, is_set=True), most=sizes[at]) for at, x in enumerate(scans)]
        return sorted(found, key=lambda each: each.most or 0)

    def _test(self, scan: _Scan) -> str:
        firsts, key = scan.variables, self.combiner.key
        return all_of(
            f"{key(name)} = {key(firsts[x])}"
            if isinstance(x, Variable)
            else self.combiner.matches(name, x)
            for name, x in scan.slots.items()
            if not isinstance(x, Variable) or firsts[x] != name
        )

    def _rows(self, scan: _Scan, *, is_set: bool) -> Solutions:
        picked = listed(f"{name} AS {column(x)}" for x, name in scan.variables.items())
        relation = subquery(
            f"SELECT {picked or '1 AS one'} FROM {scan.relation} WHERE {self._test(scan)}"
        )
        rows = Solutions(relation, tuple(scan.variables))
        return self.combiner.distinct(rows) if is_set else rows

    def _walked(
        self, walk: _Walk, rows: Solutions, bound: set[Variable], context: Context
    ) -> Solutions:
        """The search starts from a constant, or from the values that one end already has."""
        start, path, end, graph = walk.start, walk.path, walk.end, context.graph
        if isinstance(start, Variable) and (
            isinstance(end, str) or (end in bound and start not in bound)
        ):
            start, path, end = end, paths.reversed_path(path), start
        source, name = (self.graphs.named, "c3") if graph else (self.graphs.default, "0")
        finder = paths.PathFinder(
            self.combiner, subquery(f"SELECT c0, c1, c2, {name} AS graph FROM {source}")
        )
        nodes = None
        if isinstance(start, str):
            nodes = f"(SELECT {self.space.terms.id(start)}::BIGINT AS node)"
        elif start in bound:
            values = self.combiner.distinct(rows.keeping([start]))
            nodes = f"(SELECT {column(start)} AS node FROM {values.relation})"
        each_graph = f" CROSS JOIN {self.graphs.names}" if graph else ""
        starts = nodes and f"(SELECT node, {name} AS graph FROM {nodes}{each_graph})"
        # A path of no steps links any term to itself, but a variable ranges over the graph's nodes.
        is_free = all(
            isinstance(x, Variable) and x not in context.given.variables for x in (start, end)
        )
        if starts and is_free and paths.may_be_empty(path):
            key = self.combiner.key
            same = f"{key('a.node')} = {key('b.node')} AND a.graph = b.graph"
            starts = f"(SELECT a.* FROM {starts} a SEMI JOIN {finder.nodes} b ON {same})"
        table = self.space.db.create("starts", f"SELECT * FROM {starts}") if starts else None
        slots = {"start": start, "reached": end} | ({"graph": graph} if graph else {})
        return self._rows(_Scan(finder.pairs(path, table), slots), is_set=False)


def constants_in(triples: Sequence[Triple]) -> list[Term]:
    return [Term(x) for x in parts(tuple(triples)) if isinstance(x, str) and x[0] in '<"']


def _is_known(slot: _Slot, bound: set[Variable]) -> bool:
    return isinstance(slot, str) or slot in bound
