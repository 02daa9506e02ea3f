"""Validates nodes against shapes, and shapes against the shapes that they name."""

from collections.abc import Callable, Iterator, Sequence
from functools import cached_property
from typing import TYPE_CHECKING

from palo_cli.engine.sql import Relation, StoredTable, subquery
from palo_cli.engine.workspace import spelled
from palo_cli.model.graphs import strong_components
from palo_cli.model.terms import Term, is_iri
from palo_cli.shapes.constraints import Focused
from palo_cli.shapes.data_graph import DataGraph, predicates_in
from palo_cli.shapes.model import Constraint, Result, Shape, Shapes

if TYPE_CHECKING:
    from palo_cli.shapes.prebinding import QueryRunner

_Batch = tuple[Shape, Constraint, Relation]


class Validator:
    def __init__(self, data: DataGraph, shapes: Shapes):
        self.data, self.time, self.shapes, self._db = data, data.time, shapes, data.space.db
        self._failed: dict[tuple[Shape, Relation], Relation] = {}
        self._assumed: dict[Shape, StoredTable] = {}
        """For the recursive shapes being worked out, the nodes known to fail so far."""

    @cached_property
    def queries(self) -> "QueryRunner":
        from palo_cli.shapes.prebinding import QueryRunner

        return QueryRunner(self.data, self.shapes.graph)

    @cached_property
    def _cycles(self) -> dict[Shape, list[Shape]]:
        return {shape: cycle for cycle in cycles_among(self.shapes.shapes) for shape in cycle}

    def focus_nodes(self, shape: Shape) -> Relation | None:
        """None if there are none."""
        parts = self.data.targeted(shape.targets)
        parts += [self.queries.targets(each.query) for each in shape.targets if each.query]
        if not parts:
            return None
        nodes = self.data.stored(self.time.distinct(self.time.united(parts), "focus"))
        return nodes if self._db.has_rows(nodes) else None

    def results(self, shape: Shape, wanted: Callable[[Constraint], bool]) -> Iterator[Result]:
        """Those of a shape's targets."""
        nodes = self.focus_nodes(shape)
        waiting, seen = [(shape, nodes)] if nodes else [], dict[Shape, Relation]()
        for each, nodes in waiting:
            if each in seen:
                nodes = self.data.stored(self.time.outside(nodes, seen[each], "focus"))
            if self._db.has_rows(nodes):
                seen[each] = self.data.stored(self.time.united([seen.get(each, nodes), nodes]))
                for batch in self._batches(each, nodes, wanted, (), waiting):
                    yield from self._fetched(*batch)

    def _batches(
        self,
        shape: Shape,
        nodes: Relation,
        wanted: Callable[[Constraint], bool],
        within: tuple[Shape, ...],
        waiting: list[tuple[Shape, Relation]],
    ) -> Iterator[_Batch]:
        """Violations, each with the `root` among these nodes that it comes from.

        A property shape that is nested in itself is left `waiting`.
        """
        focused, within = Focused(self.data, shape, nodes, self.failing), (*within, shape)
        for constraint in filter(focused.may_break, shape.constraints):
            if constraint.kind != "property":
                if wanted(constraint):
                    rows = self._violations(focused, constraint)
                    yield shape, constraint, subquery(f"SELECT focus AS root, * FROM {rows}")
            elif (inner := constraint.shapes[0]) in within:
                waiting.append((inner, focused.value_nodes))
            else:
                batches = self._batches(inner, focused.value_nodes, wanted, within, waiting)
                for source, broken, rows in batches:
                    if shape.path:
                        select = "a.focus AS root, b.focus, b.value, b.predicate, b.details"
                        rows = self.time.joined(focused.values, rows, "a.value = b.root", select)
                    yield source, broken, rows

    def _violations(self, focused: Focused, constraint: Constraint) -> Relation:
        if constraint.query:
            return self.queries.violations(focused.shape, constraint, focused.nodes, focused.values)
        return focused.violations(constraint)

    def _fetched(self, shape: Shape, constraint: Constraint, rows: Relation) -> Iterator[Result]:
        names = ["focus", "value", "predicate"]
        if self.time.span:
            rows = self.time.distinct(rows, *names, "details")
        if not self._db.has_rows(table := self.data.stored(rows)):
            return
        texts = spelled(table, names, keep=["details", *self.time.span])
        for focus, value, path, details, *span in self._db.rows(f"FROM ({texts}) ORDER BY ALL"):
            pairs = (each.partition(" ") for each in details.split("\t") if each)
            named = {name: Term(term) for name, _, term in pairs}
            path, when = path if path and is_iri(path) else None, (*span,) if span else None
            yield Result(shape, constraint, focus, value, path, named, when)

    def conforming(self, shape: Shape, nodes: Relation) -> Relation:
        return self.data.stored(self.time.outside(nodes, self.failing(shape, nodes), "focus"))

    def failing(self, shape: Shape, nodes: Relation) -> Relation:
        """A table of those of the nodes that do not conform to the shape."""
        if shape in self._assumed:
            return self.data.stored(self.time.among(nodes, self._assumed[shape], "focus"))
        if (shape, nodes) not in self._failed:
            work = self._failing_in_cycle if shape in self._cycles else self._failing
            failed = work(shape, nodes)
            self._failed[shape, nodes] = failed
        return self._failed[shape, nodes]

    def _failing(self, shape: Shape, nodes: Relation) -> Relation:
        focused = Focused(self.data, shape, nodes, self.failing)
        parts = [self.time.picked(nodes, "focus", "FALSE")]
        for constraint in filter(focused.may_break, shape.constraints):
            parts.append(self.time.picked(self._violations(focused, constraint), "focus"))
        return self.data.stored(self.time.distinct(self.time.united(parts), "focus"))

    def _failing_in_cycle(self, shape: Shape, nodes: Relation) -> Relation:
        """Every node conforms until a round shows otherwise, and then it stays failed."""
        cycle, time = self._cycles[shape], self.time
        involved = self.data.reachable(nodes, [each.path for each in cycle if each.path])
        for each in cycle:
            self._assumed[each] = self.data.stored(time.picked(involved, "focus", "FALSE"))
        # It is made on first use, and must outlast the rounds.
        _ = self.data.ancestors
        while sum(self._marks_more(each, involved) for each in cycle):
            pass
        failed = self.failing(shape, nodes)
        for each in cycle:
            del self._assumed[each]
        return failed

    def _marks_more(self, shape: Shape, nodes: Relation) -> bool:
        """One round for one recursive shape. A long chain takes many, so they leave no tables."""
        known, remembered = self._assumed[shape], dict(self._failed)
        with self._db.temporarily():
            new = self._failing(shape, self.data.stored(self.time.outside(nodes, known, "focus")))
            added = self._db.append(known, f"FROM {new}")
        self._failed = remembered
        return added > 0


def cycles_among(shapes: Sequence[Shape]) -> list[list[Shape]]:
    """The groups of shapes that refer to each other."""
    groups = strong_components(shapes, Shape.referred)
    return [each for each in groups if len(each) > 1 or each[0] in each[0].referred()]


def terms_of(shapes: Shapes) -> Iterator[Term]:
    """Those that validation looks up. Doing that for all at once is much the faster."""
    for shape in shapes.shapes:
        yield from (target.value for target in shape.targets)
        yield from predicates_in(shape.path) if shape.path else ()
        yield from (x for each in shape.constraints if not each.shapes for x in each.terms)
        yield from (x.term for rule in shape.rules for x in rule.parts if x.term)
