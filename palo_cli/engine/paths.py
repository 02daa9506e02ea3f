"""Property paths, and the pairs of nodes that they link.

Edges have the columns c0, c1, c2 and `graph`. Pairs have `start`, `reached` and `graph`.
"""

from dataclasses import dataclass

from palo_cli.engine.solutions import Combiner
from palo_cli.engine.sql import Relation, id_list, subquery, union_all
from palo_cli.model.terms import Term

PAIR = ("start", "reached", "graph")


@dataclass(frozen=True)
class Inverse:
    path: "Path"


@dataclass(frozen=True)
class Chain:
    steps: tuple["Path", ...]


@dataclass(frozen=True)
class Alternatives:
    paths: tuple["Path", ...]


@dataclass(frozen=True)
class Repeated:
    path: "Path"
    times: str
    """`?`, `*` or `+`."""


@dataclass(frozen=True)
class OtherThan:
    """One step by any property but these."""

    properties: tuple[Term, ...]


Path = Term | Inverse | Chain | Alternatives | Repeated | OtherThan


def reversed_path(path: Path) -> Path:
    match path:
        case Inverse(inner):
            return inner
        case Chain(steps):
            return Chain(tuple(map(reversed_path, reversed(steps))))
        case Alternatives(paths):
            return Alternatives(tuple(map(reversed_path, paths)))
        case Repeated(inner, times):
            return Repeated(reversed_path(inner), times)
    return Inverse(path)


def may_be_empty(path: Path) -> bool:
    """Whether a path can link a node to itself without a step."""
    match path:
        case Inverse(inner):
            return may_be_empty(inner)
        case Chain(steps):
            return all(map(may_be_empty, steps))
        case Alternatives(paths):
            return any(map(may_be_empty, paths))
        case Repeated(inner, times):
            return times != "+" or may_be_empty(inner)
    return False


class PathFinder:
    def __init__(self, combiner: Combiner, edges: Relation):
        self._combiner, self._edges, self._space = combiner, edges, combiner.space

    @property
    def nodes(self) -> Relation:
        """Every subject and object, as `node`, with its `graph`."""
        ends = (f"SELECT {end} AS node, graph FROM {self._edges}" for end in ("c0", "c2"))
        return self._combiner.distinct_rows(["node", "graph"], subquery(union_all(ends)))

    def pairs(self, path: Path, starts: Relation | None = None) -> Relation:
        """The pairs that the path links, each as often as SPARQL counts it.

        `starts` has distinct rows of `node` and `graph`, to which the search then keeps.
        """
        match path:
            case Inverse(str() | OtherThan() as step):
                return self._step(step, starts, "c2", "c0")
            case Inverse(inner):
                return self.pairs(reversed_path(inner), starts)
            case Alternatives(paths):
                return subquery(union_all(f"SELECT * FROM {self.pairs(x, starts)}" for x in paths))
            case Chain(steps):
                found = self.pairs(steps[0], starts)
                for each in steps[1:]:
                    found = self._space.db.create("pairs", f"SELECT * FROM {found}")
                    ends = subquery(f"SELECT reached AS node, graph FROM {found}")
                    ends = self._combiner.distinct_rows(["node", "graph"], ends)
                    found = subquery(self._followed(found, self.pairs(each, ends)))
                return found
            case Repeated():
                return self._repeated(path, starts)
        return self._step(path, starts, "c0", "c2")

    def _step(
        self, step: Term | OtherThan, starts: Relation | None, start: str, end: str
    ) -> Relation:
        terms = self._space.terms
        if isinstance(step, OtherThan):
            test = f"c1 NOT IN {id_list(terms.ids(step.properties))}"
        else:
            test = f"c1 = {terms.id(step)}"
        edges = subquery(f"SELECT * FROM {self._edges} WHERE {test}")
        if starts:
            edges = subquery(
                f"SELECT a.* FROM {edges} a SEMI JOIN {starts} b ON {self._meet(start, 'node')}"
            )
        edges = self._combiner.distinct_rows(["c0", "c1", "c2", "graph"], edges)
        return subquery(f"SELECT {start} AS start, {end} AS reached, graph FROM {edges}")

    def _repeated(self, path: Repeated, starts: Relation | None) -> Relation:
        selects = []
        if path.times != "+" or (starts and may_be_empty(path.path)):
            selects.append(
                f"SELECT node AS start, node AS reached, graph FROM {starts or self.nodes}"
            )
        if path.times == "?":
            selects.append(f"SELECT * FROM {self.pairs(path.path, starts)}")
        else:
            steps = self._space.db.create(
                "steps", f"SELECT DISTINCT * FROM {self.pairs(path.path)}"
            )
            first = f"SELECT a.* FROM {steps} a"
            first += f" SEMI JOIN {starts} b ON {self._meet('start', 'node')}" if starts else ""
            reached = self._space.recursive(first, lambda found: self._followed(found, steps))
            if not selects and not self._space.terms.has_respellings:
                return reached
            selects.append(f"SELECT * FROM {reached}")
        return self._combiner.distinct_rows(PAIR, subquery(union_all(selects)))

    def _followed(self, pairs: Relation, steps: Relation) -> str:
        return f"""SELECT a.start, b.reached, a.graph FROM {pairs} a
            JOIN {steps} b ON {self._meet("reached", "start")}"""

    def _meet(self, left: str, right: str) -> str:
        key = self._combiner.key
        return f"{key(f'a.{left}')} = {key(f'b.{right}')} AND a.graph = b.graph"
