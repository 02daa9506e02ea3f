"""SHACL rules, applied in their order and in rounds until nothing new follows."""

from dataclasses import replace
from itertools import count

from palo_cli.engine.dictionary import TERMS
from palo_cli.engine.sql import Relation, subquery
from palo_cli.engine.workspace import TupleSet, Workspace, union
from palo_cli.languages.sparql.algebra import Call, Query, is_hidden, parts, variables_in
from palo_cli.model.errors import PaloError
from palo_cli.model.graphs import edges_of, strong_components
from palo_cli.model.host import deep_recursion
from palo_cli.rules.closure import Closure, close
from palo_cli.rules.settings import MAX_TERMS, Reasoning
from palo_cli.shapes.data_graph import DataGraph
from palo_cli.shapes.model import NodeExpression, Rule, Shape, Shapes
from palo_cli.shapes.validator import Validator
from palo_cli.temporal.holding import events_of
from palo_cli.temporal.quintuples import quintuples_of

_TRIPLE = ("c0", "c1", "c2")
_MOST_ROUNDS = 200
_MOST_BRANCHES = 50
_INVENTING = ("BNODE", "UUID", "STRUUID", "RAND", "NOW")
_LEGAL = """c1 IN (SELECT id FROM terms WHERE text ^@ '<' AND NOT text ^@ '<<')
    AND c0 NOT IN (SELECT id FROM terms WHERE text ^@ '"' OR text ^@ '<<')"""


def close_with_rules(
    space: Workspace,
    tuples: TupleSet,
    shapes: Shapes,
    reasoning: Reasoning,
) -> Closure:
    """The profile and the shapes' rules take turns, until neither adds anything."""
    runner, derived = _Runner(space, shapes, reasoning), dict[int, Relation]()
    while True:
        closure = close(space, union(tuples, derived) if derived else tuples, reasoning)
        with deep_recursion():
            new = runner.derived(closure.tuples)
        if not new:
            stated = space.difference(closure.stated, derived)
            return replace(closure, stated=stated, inferred=union(closure.inferred, derived))
        derived = dict(union(derived, new))


class _Runner:
    def __init__(self, space: Workspace, shapes: Shapes, reasoning: Reasoning):
        self._space, self._shapes, self._reasoning = space, shapes, reasoning
        rules = ((x.order, (shape, x)) for shape in shapes.shapes for x in shape.rules)
        self._stages = [edges_of(stage) for _, stage in sorted(edges_of(rules).items())]
        """Rules of one order, by their shapes. They all see the same triples."""
        self._fired: dict[Rule, Relation] = {}
        self._rounds = count(1)
        self._terms_before = space.db.count(TERMS)

    def derived(self, tuples: TupleSet) -> TupleSet:
        """What the rules add, as quintuples if the tuples have times."""
        space = self._space
        data = DataGraph.over_time(space, tuples) or DataGraph.at(space, tuples, None)
        if data.time.span:
            self._refuse_queries()
        time, added, done = data.time, list[Relation](), -1
        edges = data.stored(time.picked(data.edges, "c0, c1, c2"))
        while done < len(added):
            done = len(added)
            for stage in self._stages:
                with space.db.temporarily() as kept:
                    validator = Validator(DataGraph(space, edges, time), self._shapes)
                    new = self._applied(validator, stage)
                    kept += filter(None, (new, *self._fired.values()))
                if new:
                    added.append(new)
                    space.db.append(edges, f"FROM {new}")
            if done < len(added):
                self._check_limits()
        if not added:
            return {}
        whole = data.stored(time.distinct(time.united(added), *_TRIPLE))
        return {5: quintuples_of(space, events_of(space, whole))} if time.span else {3: whole}

    def _refuse_queries(self) -> None:
        for shape in self._shapes.shapes:
            for rule in shape.rules if shape.targets else ():
                is_asking = rule.query or any(each.query for each in shape.targets)
                used = [*rule.conditions, *_filters(rule.parts)]
                groups = strong_components(used, Shape.referred)
                constraints = (x for group in groups for each in group for x in each.constraints)
                if any(each.query for each in constraints) or is_asking:
                    raise PaloError(
                        "a rule that depends on SPARQL cannot run on timed data",
                        self._shapes.graph.position(rule.triple),
                        "close one moment of it, from palo convert --to triples --at TIME",
                    )

    def _check_limits(self) -> None:
        rounds = self._reasoning.max_rounds or _MOST_ROUNDS
        terms = self._reasoning.max_terms or max(MAX_TERMS, 10 * self._terms_before)
        if next(self._rounds) > rounds:
            message = f"the shapes' rules still add triples after {rounds:,} rounds"
            raise PaloError(message, help="if they do end, raise --max-rounds")
        if self._space.db.count(TERMS) - self._terms_before > terms:
            message = f"the shapes' rules have made more than {terms:,} new terms"
            raise PaloError(message, help="if they do end, raise --max-terms")

    def _applied(self, validator: Validator, stage: dict[Shape, list[Rule]]) -> Relation | None:
        """A table of the new triples, if there are any."""
        data, time, made = validator.data, validator.time, list[Relation]()
        for shape, rules in stage.items():
            if targets := validator.focus_nodes(shape):
                for rule in rules:
                    made.append(self._triples(validator, shape, rule, targets))
                    if len(made) > _MOST_BRANCHES:
                        made = [data.stored(time.united(made))]
        if not made:
            return None
        new = time.outside(time.distinct(time.united(made), *_TRIPLE), data.edges, *_TRIPLE)
        new = data.stored(subquery(f"FROM {new} WHERE {_LEGAL}"))
        return new if self._space.db.has_rows(new) else None

    def _triples(self, validator: Validator, shape: Shape, rule: Rule, nodes: Relation) -> Relation:
        data, time = validator.data, validator.time
        for condition in rule.conditions:
            nodes = validator.conforming(condition, nodes)
        if not rule.query:
            rows, select = nodes, "a.focus"
            for name, part in zip(_TRIPLE, rule.parts, strict=True):
                if part.kind in ("this", "constant"):
                    value = data.id(part.term) if part.term else "focus"
                    rows = subquery(f"SELECT *, {value} AS {name} FROM {rows}")
                else:
                    values = _evaluated(validator, part, nodes)
                    rows = time.joined(
                        rows, values, "a.focus = b.focus", f"{select}, b.value {name}"
                    )
                select += f", a.{name}"
            return time.picked(rows, "c0, c1, c2")
        if rule in self._fired:
            nodes = time.outside(nodes, self._fired[rule], "focus")
        triples, fired = validator.queries.constructed(rule.query, shape, nodes)
        if _invents(rule.query):
            self._fired[rule] = data.stored(time.united([self._fired.get(rule, fired), fired]))
        return triples


def _filters(expressions: tuple[NodeExpression, ...]) -> list[Shape]:
    inner = [shape for each in expressions for shape in _filters(each.operands)]
    return [each.shape for each in expressions if each.shape] + inner


def _invents(query: Query) -> bool:
    """Whether it gives other triples each time, so that it may run only once for a node."""
    calls = (each.name for each in parts(query.select) if isinstance(each, Call))
    return any(map(is_hidden, variables_in(query.template))) or any(x in _INVENTING for x in calls)


def _evaluated(validator: Validator, expression: NodeExpression, nodes: Relation) -> Relation:
    """The values that a node expression gives each focus node."""
    data, time = validator.data, validator.time
    if not expression.operands:
        value = data.id(expression.term) if expression.term else "focus"
        return time.picked(nodes, f"focus, {value} AS value")
    first: Relation
    first, *others = (data.stored(_evaluated(validator, x, nodes)) for x in expression.operands)
    if expression.path:
        return data.followed(first, expression.path)
    if expression.shape:
        fit = validator.conforming(expression.shape, data.ends(first))
        return time.among(first, time.picked(fit, "focus AS value"), "value")
    if expression.kind == "union":
        return time.united([first, *others])
    for other in others:
        first = time.among(first, other, "focus", "value")
    return first
