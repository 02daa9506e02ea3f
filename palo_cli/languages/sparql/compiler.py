"""Compiles the algebra to relations.

A pattern is matched within a `Context`, whose rows give some variables their values beforehand.
That one mechanism serves pre-binding, EXISTS and GRAPH.
"""

from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property, partial
from typing import TYPE_CHECKING

from palo_cli.engine.plans import Variable
from palo_cli.engine.solutions import UNIT, Combiner, Solutions, column, selection, text_column
from palo_cli.engine.sql import listed, subquery
from palo_cli.engine.workspace import Workspace
from palo_cli.languages.sparql import algebra
from palo_cli.languages.sparql.algebra import Basic, Call, Exists, Expression, Pattern, Select
from palo_cli.languages.sparql.dataset import Graphs
from palo_cli.languages.sparql.matching import Context, Matcher, constants_in

if TYPE_CHECKING:
    from palo_cli.languages.sparql.expressions import Evaluator


class Compiler:
    def __init__(self, space: Workspace, graphs: Graphs, *, by_value: bool = True):
        self.space, self.combiner = space, Combiner(space, by_value=by_value)
        self._matcher = Matcher(self.combiner, graphs)
        self.fresh = self._matcher.fresh

    @cached_property
    def evaluator(self) -> "Evaluator":
        """A query without expressions is spared the import."""
        from palo_cli.languages.sparql.expressions import Evaluator

        return Evaluator(self._matcher)

    def solutions(self, pattern: Pattern, given: Solutions | None = None) -> Solutions:
        """The solutions of a pattern. With `given`, for each of its rows as pre-bound variables.

        `combiner.with_ids` turns any columns of text into ids.
        """
        triples = [each for each in algebra.parts(pattern) if isinstance(each, algebra.Triple)]
        self.space.terms.ids(constants_in(triples))
        context = self._for_each(given, None) if given else Context()
        return self._match(pattern, context).without(context.keys)

    def extended(self, rows: Solutions, name: Variable, expression: Expression) -> Solutions:
        return self._extend(rows, name, expression, Context())

    def _for_each(self, rows: Solutions, graph: Variable | None) -> Context:
        rows, key = self.combiner.distinct(rows), self.fresh()
        order = listed(map(column, rows.variables)) or "1"
        numbered = rows.extended(key, f"row_number() OVER (ORDER BY {order})::BIGINT")
        return Context(self.combiner.stored(numbered), (key, graph) if graph else (key,), graph)

    def _match(self, pattern: Pattern, context: Context) -> Solutions:
        combiner, given = self.combiner, context.given
        match pattern:
            case Basic(triples):
                return self._matcher.match(triples, given, context)
            case algebra.Join(left, right):
                rows = self._operand(left, context)
                if isinstance(right, Basic):
                    return self._matcher.match(right.triples, rows, context)
                return combiner.join(rows, self._beside(right, context))
            case algebra.LeftJoin():
                return self._left_join(pattern, context)
            case algebra.Minus(left, right):
                rows = self._match(left, context)
                return combiner.minus(rows, self._beside(right, context), given.variables)
            case algebra.Union(patterns):
                return combiner.union([self._operand(each, context) for each in patterns])
            case algebra.Filter(inner, conditions):
                return self._filter(self._match(inner, context), conditions, context)
            case algebra.Extend(inner, name, expression):
                return self._extend(self._match(inner, context), name, expression, context)
            case algebra.Values(variables, table):
                return combiner.join(given, combiner.table(variables, table))
            case algebra.Graph():
                return self._in_graph(pattern, context)
            case algebra.Group(inner):
                from palo_cli.languages.sparql.grouping import grouped

                rows, exists = self._match(inner, context), partial(self._tested, context)
                return combiner.join(given, grouped(self.evaluator, rows, pattern, context, exists))
        # A subquery has its own variables, apart from those that it selects.
        own = replace(context, given=given.keeping([*context.keys, *pattern.variables]))
        return combiner.join(given, self._select(pattern, own))

    def _operand(self, pattern: Pattern, context: Context) -> Solutions:
        """Without what BNODE has noted for each row, since a join makes other rows."""
        rows = self._match(pattern, context)
        return rows.without([each for each in rows.variables if each.name.startswith(" row")])

    def _beside(self, pattern: Pattern, context: Context) -> Solutions:
        """To be joined with rows that have the context, which plain triples can then skip."""
        if _is_plain(pattern) and isinstance(pattern, Basic) and pattern.triples:
            return self._matcher.match(pattern.triples, UNIT, context)
        return self._operand(pattern, context)

    def _left_join(self, pattern: algebra.LeftJoin, context: Context) -> Solutions:
        combiner, left = self.combiner, self._operand(pattern.left, context)
        right = self._beside(pattern.right, context)
        if not pattern.conditions:
            return combiner.join(left, right, keep_left=True)
        kept, copies = combiner.with_copies(left := combiner.stored(left))
        matched = self._filter(combiner.join(kept, right), pattern.conditions, context)
        return combiner.with_unmatched(left, matched, copies)

    def _in_graph(self, pattern: algebra.Graph, context: Context) -> Solutions:
        combiner, active = self.combiner, self.fresh()
        names = Solutions(
            subquery(f"SELECT c3 AS {column(active)} FROM {self._matcher.graphs.names}"), (active,)
        )
        if isinstance(pattern.name, str):
            names = names.where(combiner.matches(column(active), pattern.name))
        given = combiner.stored(combiner.join(context.given, names))
        rows = self._match(pattern.pattern, Context(given, (*context.keys, active), active))
        if isinstance(pattern.name, Variable):
            rows = combiner.join(rows, names.copying(active, pattern.name))
        return rows.without([active])

    def _extend(
        self, rows: Solutions, name: Variable, expression: Expression, context: Context
    ) -> Solutions:
        exists = partial(self._tested, context)
        if name not in rows.variables:
            if isinstance(expression, Variable) and expression in rows.variables:
                return rows.copying(expression, name)
            return self.evaluator.extended(rows, name, expression, exists)
        # The variable is pre-bound, so the new value must agree with it.
        rows = self.evaluator.extended(rows, value := self.fresh(), expression, exists)
        rows = self.combiner.stored(self.combiner.with_ids(rows, [name, value]))
        old, new = column(name), column(value)
        agreeing = rows.where(
            f"coalesce({self.combiner.key(old)} = {self.combiner.key(new)}, TRUE)"
        )
        merged = agreeing.extended(both := self.fresh(), f"coalesce({old}, {new})")
        renamed = merged.without([name, value]).copying(both, name).without([both])
        return replace(renamed, optional=renamed.optional | {name})

    def _filter(
        self, rows: Solutions, conditions: Sequence[Expression], context: Context
    ) -> Solutions:
        rest, waiting = [], list(conditions)
        for condition in waiting:
            match condition:
                case Call("&&", operands):
                    waiting += operands
                case Exists(pattern) | Call("!", (Exists(pattern),)):
                    rows, matches = self._matches_for(rows, pattern, context)
                    rows = self.combiner.semi_join(
                        rows, matches, is_negated=isinstance(condition, Call)
                    )
                case _:
                    rest.append(condition)
        return self.evaluator.filtered(rows, rest, partial(self._tested, context)) if rest else rows

    def _matches_for(
        self, rows: Solutions, pattern: Pattern, context: Context
    ) -> tuple[Solutions, Solutions]:
        """The rows, and those values of their variables for which the pattern has a match."""
        used = [x for x in algebra.variables_in(pattern) if x in rows.variables]
        used += [context.graph] if context.graph else []
        rows = self.combiner.stored(self.combiner.with_ids(rows, used))
        is_direct = isinstance(pattern, Basic) and pattern.triples and _is_plain(pattern)
        if is_direct and rows.optional.isdisjoint(used):
            return rows, self._beside(pattern, context).keeping(used)
        inner = self._for_each(rows.keeping(used), context.graph)
        found = self._match(pattern, inner).keeping(inner.keys)
        return rows, self.combiner.semi_join(inner.given, found).keeping(used)

    def _tested(
        self, context: Context, rows: Solutions, pattern: Pattern
    ) -> tuple[Solutions, Variable]:
        rows, matches = self._matches_for(rows, pattern, context)
        matches, flag = self.combiner.stored(matches), self.fresh()
        found = self.combiner.semi_join(rows, matches).extended(flag, "1::BIGINT")
        return self.combiner.union(
            [found, self.combiner.semi_join(rows, matches, is_negated=True)]
        ), flag

    def _select(self, select: Select, context: Context) -> Solutions:
        """Solutions that have an order carry their place in it, as a variable ` rank…`."""
        rows = self._match(select.pattern, context)
        kept = [x for x in dict.fromkeys([*context.keys, *select.variables]) if x in rows.variables]
        ranks = [each for each in rows.variables if each.name.startswith(" rank")]
        is_sliced = select.offset > 0 or select.limit is not None
        if not select.order and not ranks:
            rows = rows.keeping(kept)
            rows = self.combiner.distinct(rows) if select.is_distinct else rows
            return (
                self._sliced(self._ranked(rows, kept, [], context), select) if is_sliced else rows
            )
        order = []
        if select.order:
            keys = [key for key, _ in select.order]
            rows, columns = self.evaluator.with_sort_keys(
                rows, keys, partial(self._tested, context)
            )
            for names, (_, is_descending) in zip(columns, select.order, strict=True):
                order += [column(each) + " DESC" * is_descending for each in names]
        rows = self._ranked(rows, kept, [*order, *map(column, ranks)], context)
        if select.is_distinct:
            rows = self.combiner.with_ids(rows, kept)
            firsts = listed(f"min({column(each)}) AS {column(each)}" for each in rows.variables)
            alike = listed(self.combiner.key(column(each)) for each in kept)
            by = f"GROUP BY {alike}" if kept else "HAVING count(*) > 0"
            relation = subquery(f"SELECT {firsts} FROM {rows.relation} {by}")
            rows = self._ranked(
                replace(rows, relation=relation), kept, [column(rows.variables[-1])], context
            )
        return self._sliced(rows, select) if is_sliced else rows

    def _ranked(
        self, rows: Solutions, kept: list[Variable], order: list[str], context: Context
    ) -> Solutions:
        """Ties are broken by the text of the terms, so that each run gives the same rows."""
        shown = [each for each in kept if each not in context.keys]
        within = f"PARTITION BY {selection(context.keys)}" * bool(context.keys)
        window = f"{within} ORDER BY {listed([*order, *map(text_column, shown)]) or '1'}"
        spelled, rank = (
            replace(rows, relation=self.combiner.spelled(rows, shown)),
            self.fresh("rank"),
        )
        return spelled.extended(rank, f"row_number() OVER ({window})::BIGINT").keeping(
            [*kept, rank]
        )

    def _sliced(self, rows: Solutions, select: Select) -> Solutions:
        rank = column(rows.variables[-1])
        if select.limit is not None:
            rows = rows.where(f"{rank} <= {select.offset + select.limit}")
        return rows.where(f"{rank} > {select.offset}")


def _is_plain(pattern: Pattern) -> bool:
    """Whether it has no path that gains from knowing where to start, or depends on that."""
    triples = (each for each in algebra.parts(pattern) if isinstance(each, algebra.Triple))
    return all(isinstance(each.predicate, Variable | str) for each in triples)
