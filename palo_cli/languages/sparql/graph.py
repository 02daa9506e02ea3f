"""The tuples of a workspace as an rdflib graph, with property paths."""

from collections.abc import Iterator
from typing import Any

from rdflib.graph import Graph
from rdflib.paths import MulPath, Path
from rdflib.term import Identifier, Variable

from palo_cli.languages.sparql.matching import Matcher, Patterns, Solution

_SUBJECT, _PREDICATE, _OBJECT, _GRAPH = (Variable(f" {letter}") for letter in "spog")


class EngineGraph(Graph):
    """The default graph, which is the triples; or a named one, which is quadruples `s p o name`."""

    def __init__(self, matcher: Matcher, visible: list[Identifier], name: Identifier | None = None):
        super().__init__(bind_namespaces="none")
        self.matcher = matcher
        self.visible = visible
        """The names of the graphs that GRAPH may look into."""
        self.name = name

    def named(self, name: Identifier) -> "EngineGraph":
        return EngineGraph(self.matcher, self.visible, name)

    def solutions(self, patterns: Patterns, given: Solution) -> Iterator[Solution]:
        if self.name is None:
            yield from self.matcher.solutions(patterns, given)
            return
        inside = tuple((*pattern, _GRAPH) for pattern in patterns)
        for solution in self.matcher.solutions(inside, {**given, _GRAPH: self.name}):
            yield {name: node for name, node in solution.items() if name != _GRAPH}

    def triples(self, triple: Any) -> Iterator[Any]:  # type: ignore[override]
        subject, predicate, value = triple
        if isinstance(predicate, Path):
            yield from ((s, predicate, o) for s, o in self._ends(predicate, subject, value))
            return
        given: Solution = {
            key: end for key, end in ((_SUBJECT, subject), (_OBJECT, value)) if end is not None
        }
        pattern = (_SUBJECT, _PREDICATE if predicate is None else predicate, _OBJECT)
        for found in self.solutions((pattern,), given):
            yield found[_SUBJECT], found.get(_PREDICATE, predicate), found[_OBJECT]

    def _ends(self, path: Any, start: Any, end: Any) -> Iterator[tuple[Any, Any]]:
        if not isinstance(path, MulPath):
            yield from path.eval(self, start, end)
        elif start is not None:
            yield from (
                (start, x) for x in self._reached(path, start, 2) if end is None or x == end
            )
        elif end is not None:
            yield from ((x, end) for x in self._reached(path, end, 0))
        else:
            steps = self.triples((None, None if path.zero else path.path, None))
            for node in dict.fromkeys(node for s, _, o in steps for node in (s, o)):
                yield from self._ends(path, node, None)

    def _reached(self, path: MulPath, origin: Any, side: int) -> Iterator[Any]:
        """Breadth first, since rdflib's own search recurses and so fails on a long chain."""
        seen, waiting = set(), [origin]
        if path.zero:
            seen.add(origin)
            yield origin
        for node in waiting:
            for step in self.triples((node, path.path, None) if side else (None, path.path, node)):
                if step[side] not in seen:
                    seen.add(step[side])
                    yield step[side]
                    if path.more:
                        waiting.append(step[side])
