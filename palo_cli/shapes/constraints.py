"""What breaks each of the core constraints, for all the focus nodes of a shape at once.

Violations are rows of `focus`, `value`, `predicate` and `details`. The details are for the message:
names and terms, with a space within each pair and a tab between pairs.
"""

from collections.abc import Callable
from functools import cached_property

from palo_cli.engine.sql import Relation, id_list, subquery
from palo_cli.shapes.data_graph import DataGraph
from palo_cli.shapes.model import Constraint, Shape
from palo_cli.shapes.term_tests import TERM_TESTS, failing_terms, unordered_pairs

Failing = Callable[[Shape, Relation], Relation]
"""Gives those of some nodes that do not conform to a shape."""

_NOTHING = "NULL::BIGINT"
_WITHOUT_VALUES = ("minCount", "qualifiedMinCount", "hasValue", "equals")
"""The constraints that a node with no values can break."""


class Focused:
    """A shape with a table of its focus nodes."""

    def __init__(self, data: DataGraph, shape: Shape, nodes: Relation, failing: Failing):
        self.data, self.time, self.shape, self.nodes = data, data.time, shape, nodes
        self._failing = failing

    @cached_property
    def values(self) -> Relation:
        path = self.shape.path
        return self.data.values(path, self.nodes) if path else self.data.themselves(self.nodes)

    @cached_property
    def value_nodes(self) -> Relation:
        return self.data.ends(self.values) if self.shape.path else self.nodes

    @cached_property
    def _has_values(self) -> bool:
        if isinstance(path := self.shape.path, str) and not self.data.uses(path):
            return False
        return not path or self.data.space.db.has_rows(self.values)

    def may_break(self, constraint: Constraint) -> bool:
        if constraint.kind.endswith("inCount") and not constraint.number:
            return False
        return constraint.kind in _WITHOUT_VALUES or bool(constraint.query) or self._has_values

    def violations(self, constraint: Constraint) -> Relation:
        data, time, values = self.data, self.time, self.values
        match constraint.kind:
            case "minCount" | "maxCount":
                return self._miscounted(constraint, values)
            case "qualifiedMinCount" | "qualifiedMaxCount":
                own, *siblings = constraint.shapes
                values = time.outside(values, self._unfit(own), "value")
                for sibling in siblings:
                    values = time.among(data.stored(values), self._unfit(sibling), "value")
                return self._miscounted(constraint, values)
            case "hasValue":
                having = time.picked(values, "focus", f"value = {data.id(constraint.value)}")
                return self._rows(time.outside(self.nodes, having, "focus"), value=_NOTHING)
            case "uniqueLang":
                return self._shared_languages()
            case "lessThan" | "lessThanOrEquals":
                return self._unordered(constraint)
            case "closed":
                allowed = id_list(data.space.terms.ids(constraint.terms))
                edges = subquery(f"FROM {data.edges} WHERE c1 NOT IN {allowed}")
                rows = time.joined(values, edges, "a.value = b.c0", "a.focus, b.c1, b.c2")
                return self._rows(time.distinct(rows, "focus", "c1", "c2"), "c2", "c1")
        return self._rows(self._bad_values(constraint))

    def _rows(
        self, rows: Relation, value: str = "value", predicate: str = _NOTHING, details: str = "''"
    ) -> Relation:
        select = f"focus, {value} AS value, {predicate} AS predicate, {details} AS details"
        return self.time.picked(rows, select)

    def _unfit(self, shape: Shape) -> Relation:
        """The values that do not conform to a shape."""
        return self.time.picked(self._failing(shape, self.value_nodes), "focus AS value")

    def _bad_values(self, constraint: Constraint) -> Relation:
        data, time, values, kind = self.data, self.time, self.values, constraint.kind
        if kind in TERM_TESTS:
            failed = failing_terms(data.space, constraint, values)
            return subquery(f"FROM {values} SEMI JOIN {failed} USING (value)")
        if kind in ("class", "in"):
            fit = data.nodes(constraint.terms) if kind == "in" else data.instances(constraint.value)
            return time.outside(values, time.picked(fit, "focus AS value"), "value")
        if kind == "disjoint":
            return time.among(values, data.links(constraint.value), "focus", "value")
        if kind == "equals":
            others = data.values(constraint.value, self.nodes)
            sides = ((values, others), (others, values))
            return time.united(time.outside(a, b, "focus", "value") for a, b in sides)
        unfit = list(map(self._unfit, constraint.shapes))
        if kind == "not":
            return time.outside(values, unfit[0], "value")
        if kind in ("node", "property"):
            return time.among(values, unfit[0], "value")
        everyone = time.picked(self.value_nodes, "focus AS value")
        failures = time.united([*unfit, subquery(f"FROM {everyone} LIMIT 0")])
        test = {"and": "> 0", "or": f"= {len(unfit)}", "xone": f"<> {len(unfit) - 1}"}[kind]
        bad = time.picked(time.counted(everyone, failures, "value"), "value", f"size {test}")
        return time.among(values, bad, "value")

    def _miscounted(self, constraint: Constraint, values: Relation) -> Relation:
        symbol = "<" if constraint.kind.endswith("inCount") else ">"
        sizes = self.time.counted(self.nodes, values, "focus")
        wrong = subquery(f"FROM {sizes} WHERE size {symbol} {constraint.number}")
        if self.time.span:
            # One violation lasts while the count changes.
            return self._rows(self.time.distinct(wrong, "focus"), _NOTHING)
        return self._rows(wrong, _NOTHING, details="""'count "' || size || '"'""")

    def _shared_languages(self) -> Relation:
        time = self.time
        tagged = Relation(f"{self.values} JOIN literals ON id = value")
        tags = self.data.stored(
            time.picked(tagged, "focus, lower(language) AS tag", "language <> ''")
        )
        sizes = time.counted(time.distinct(tags, "focus", "tag"), tags, "focus", "tag")
        shared = time.distinct(subquery(f"FROM {sizes} WHERE size > 1"), "focus", "tag")
        return self._rows(shared, _NOTHING, details="""'language "' || tag || '"'""")

    def _unordered(self, constraint: Constraint) -> Relation:
        others = self.data.values(constraint.value, self.nodes)
        select = "a.focus, a.value, b.value AS other"
        pairs = self.data.stored(self.time.joined(self.values, others, "a.focus = b.focus", select))
        bad = unordered_pairs(
            self.data.space, pairs, "<" if constraint.kind == "lessThan" else "<="
        )
        rows = Relation(f"{pairs} JOIN {bad} USING (value, other)")
        return self._rows(rows, details="'other ' || other_text")
