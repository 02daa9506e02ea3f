"""Answers queries: match, project, aggregate, expand equivalence classes, order and cut."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace

from palo_cli.engine.conditions import apply_conditions, refuse_failures
from palo_cli.engine.joins import Scan, join_patterns, variable_columns
from palo_cli.engine.operators.catalogue import aggregate_for
from palo_cli.engine.operators.operands import Scope
from palo_cli.engine.operators.ordering import family, sort_keys
from palo_cli.engine.pattern_statistics import count_patterns, shape
from palo_cli.engine.plans import (
    Argument,
    Binding,
    Body,
    Call,
    Matches,
    Pattern,
    Query,
    Rule,
    SortKey,
    constants,
)
from palo_cli.engine.sql import Relation, all_of, id_list, listed, subquery
from palo_cli.engine.workspace import TupleSet, Workspace, spelled
from palo_cli.model.tables import Table
from palo_cli.model.terms import Term


def find_matches(space: Workspace, tuples: TupleSet, body: Body) -> Matches:
    """Every match of a body, with repeats if `tuples` has them."""
    space.terms.ids(body.constants)
    names = variable_columns(body)
    statistics = count_patterns(space, tuples, body.patterns)
    if all(statistics[shape(pattern)] for pattern in body.patterns):
        scans = [
            Scan(tuples[len(pattern)], statistics[shape(pattern)]) for pattern in body.patterns
        ]
        joined = join_patterns(space.terms, body, scans, timed=False)
        select = apply_conditions(space, tuples, body, joined, "the query")
    else:
        select = f"SELECT {listed(f'0::BIGINT AS {n}' for n in ['found', *names.values()])} LIMIT 0"
    with space.db.joins_as_written():
        return Matches(space.db.create("matches", select), names)


def has_match(space: Workspace, tuples: TupleSet, body: Body) -> bool:
    matches = find_matches(space, tuples, with_representatives(space, Query(body, ())).body)
    return space.db.has_rows(matches.table)


def answer(space: Workspace, tuples: TupleSet, query: Query) -> Table:
    query = with_representatives(space, query)
    space.terms.ids(constants(binding.call.arguments for binding in query.aggregates))
    rows = _project(space, find_matches(space, tuples, query.body), query)
    if query.aggregates or query.groups:
        rows = aggregate(space, tuples, rows, query)
    if query.expands and space.equivalences:
        rows = _expand(rows, query, space.equivalences)
    select = _ordered_spellings(Scope(space, tuples, rows.columns), rows, query)
    return Table(tuple(variable.name for variable in query.columns), space.db.result(select))


def _project(space: Workspace, matches: Matches, query: Query) -> Matches:
    """One row for each distinct binding of the variables that count."""
    named = [variable for variable in matches.columns if variable not in query.anonymous]
    kept = {key: matches.columns[key] for key in (query.selected if query.distinct else named)}
    return Matches(subquery(space.terms.distinct(list(kept.values()), matches.table)), kept)


def _expand(rows: Matches, query: Query, classes: Relation) -> Matches:
    """A row for every combination of the members that the shown representatives stand for."""
    shown = [rows.columns[variable] for variable in query.columns]
    selected = [
        f"coalesce(e_{name}.member, m.{name}) AS {name}" if name in shown else f"m.{name}"
        for name in (*rows.columns.values(), *rows.places)
    ]
    joins = (
        f"LEFT JOIN {classes} e_{name} ON e_{name}.representative = m.{name}" for name in shown
    )
    return replace(
        rows, table=subquery(f"SELECT {listed(selected)} FROM {rows.table} m {' '.join(joins)}")
    )


def _ordered_spellings(scope: Scope, rows: Matches, query: Query) -> str:
    """The text of the columns settles every tie, so that the order is always the same."""
    texts = [scope.operand(variable).text for variable in query.columns]
    order = listed([*_requested_order(scope, query), *rows.places, *texts])
    limit = "" if query.limit is None else f"LIMIT {query.limit}"
    offset = f"OFFSET {query.offset}" if query.offset else ""
    source = f"{rows.table} m {scope.joins}"
    return f"SELECT {listed(texts)} FROM {source} ORDER BY {order} {limit} {offset}"


def _requested_order(scope: Scope, query: Query) -> Iterator[str]:
    for key in (*query.order, *map(SortKey, query.groups)):
        operand = scope.operand(key.variable)
        for column in (family(operand), *sort_keys(operand)):
            yield f"{column} {'DESC' if key.descending else 'ASC'}"


def with_representatives(space: Workspace, query: Query) -> Query:
    if not space.equivalences:
        return query
    arguments = constants(binding.call.arguments for binding in query.aggregates)
    renamed = _Renaming(space, query.body.constants + arguments)
    return replace(
        query, body=renamed.body(query.body), aggregates=renamed.bindings(query.aggregates)
    )


def rules_with_representatives(space: Workspace, rules: Sequence[Rule]) -> Sequence[Rule]:
    if not space.equivalences:
        return rules
    renamed = _Renaming(space, (term for rule in rules for term in rule.constants))
    return [
        replace(rule, body=renamed.body(rule.body), head=tuple(map(renamed.pattern, rule.head)))
        for rule in rules
    ]


def representatives(space: Workspace, terms: Iterable[Term]) -> dict[Term, Term]:
    """The name that stands for each of these terms under equivalence-class reduction."""
    if not space.equivalences:
        return {}
    ids = id_list(space.terms.ids(terms))
    pairs = subquery(f"SELECT * FROM {space.equivalences} WHERE member IN {ids}")
    return dict(space.db.rows(spelled(pairs, ["member", "representative"])))


class _Renaming:
    def __init__(self, space: Workspace, terms: Iterable[Term]):
        self._names = dict[Argument, Term](representatives(space, terms).items())

    def pattern(self, parts: Pattern) -> Pattern:
        return tuple(self._names.get(part, part) for part in parts)

    def call(self, old: Call) -> Call:
        return replace(old, arguments=self.pattern(old.arguments))

    def bindings(self, old: Iterable[Binding]) -> tuple[Binding, ...]:
        return tuple(replace(binding, call=self.call(binding.call)) for binding in old)

    def body(self, old: Body) -> Body:
        patterns, tests = tuple(map(self.pattern, old.patterns)), tuple(map(self.call, old.tests))
        return replace(old, patterns=patterns, tests=tests, computed=self.bindings(old.computed))


def aggregate(space: Workspace, tuples: TupleSet, rows: Matches, query: Query) -> Matches:
    """The groups' keys and the results of the calls, joined on the names that they share."""
    keys = {variable: rows.columns[variable] for variable in query.groups}
    selection, groups = _grouped(space, rows.table, list(keys.values()))
    results = {variable: f"groups.{name}" for variable, name in keys.items()}
    joined = f"{groups} groups"
    for number, binding in enumerate(query.aggregates):
        table = _run(space, tuples, Matches(selection, rows.columns), groups, binding.call)
        shared = [f"a{number}.grp = groups.grp"]
        for index, variable in enumerate(binding.variables):
            column = f"a{number}.c{index}"
            shared.append(space.terms.same([results.setdefault(variable, column)], [column]))
        joined += f" JOIN {table} a{number} ON {all_of(shared)}"
    names = {variable: f"r{number}" for number, variable in enumerate(results)}
    places = tuple(f"place{number}" for number in range(len(query.aggregates)))
    selected = [f"{results[variable]} AS {name}" for variable, name in names.items()]
    selected += [f"a{number}.place AS {place}" for number, place in enumerate(places)]
    return Matches(subquery(f"SELECT {listed(selected)} FROM {joined}"), names, places)


def _grouped(space: Workspace, rows: Relation, keys: list[str]) -> tuple[Relation, Relation]:
    """The rows with the number of their group, and the groups. No keys make one group."""
    if not keys:
        selection = space.db.create("selection", f"SELECT *, 0 AS grp FROM {rows}")
        return selection, subquery("SELECT 0 AS grp")
    # Only the groups are numbered, since on a cluster one machine must do that.
    db, terms = space.db, space.terms
    number = f"dense_rank() OVER (ORDER BY {listed(map(terms.value_of, keys))})"
    groups = db.create("groups", f"SELECT {number} AS grp, * FROM ({terms.distinct(keys, rows)})")
    same = terms.same([f"r.{key}" for key in keys], [f"g.{key}" for key in keys])
    selection = db.create("selection", f"SELECT r.*, grp FROM {rows} r JOIN {groups} g ON {same}")
    return selection, groups


def _run(space: Workspace, tuples: TupleSet, selection: Matches, groups: str, call: Call) -> str:
    operator, scope = aggregate_for(call), Scope(space, tuples, selection.columns, selection.table)
    operands = [scope.operand(argument) for argument in call.arguments]
    if operator.can_fail:
        checked = f"SELECT m.*, {operator.well_typed(operands)} AS fits FROM {selection.table} m"
        failures = f"SELECT * FROM ({checked} {scope.joins}) WHERE NOT fits"
        if space.db.has_rows(subquery(failures)):
            refuse_failures(scope, failures, operator, call, "the query")
    tables = (
        f"WITH selection AS (SELECT * FROM {selection.table}), groups AS (SELECT * FROM {groups})"
    )
    table = space.db.create("aggregated", f"{tables} {operator.formula(scope, operands)}")
    return space.encode_table(table, ["c0"]) if operator.gives else table
