"""Answers queries."""

from collections.abc import Mapping
from dataclasses import dataclass

from palo_cli.engine.census import shape, take_census
from palo_cli.engine.conditions import apply_conditions, refuse_failures
from palo_cli.engine.joins import Scan, join_patterns, variable_columns
from palo_cli.engine.operators.aggregates import aggregate_for
from palo_cli.engine.operators.operands import Scope
from palo_cli.engine.plans import Binding, Body, Query, Variable, constants
from palo_cli.engine.sql import listed
from palo_cli.engine.workspace import TupleSet, Workspace, spelled
from palo_cli.model.tables import Table


@dataclass(frozen=True)
class Matches:
    """A table of ids, and the column of each variable in it."""

    table: str
    columns: Mapping[Variable, str]


def find_matches(space: Workspace, tuples: TupleSet, body: Body) -> Matches:
    """Every match of a body, with repeats if `tuples` has them."""
    space.terms.ids(body.constants)
    names = variable_columns(body)
    census = take_census(space, tuples, body.patterns)
    if all(census[shape(pattern)] for pattern in body.patterns):
        scans = [Scan(tuples[len(pattern)], census[shape(pattern)]) for pattern in body.patterns]
        joined = join_patterns(space.terms, body, scans, timed=False)
        select = apply_conditions(space, tuples, body, joined, "the query")
    else:
        select = f"SELECT {listed(f'0::BIGINT AS {n}' for n in ['found', *names.values()])} LIMIT 0"
    with space.db.joins_as_written():
        return Matches(space.db.create("matches", select), names)


def answer(space: Workspace, tuples: TupleSet, query: Query) -> Table:
    space.terms.ids(constants(binding.call.arguments for binding in query.aggregates))
    matches = find_matches(space, tuples, query.body)
    selected = {variable: matches.columns[variable] for variable in query.selected}
    named = {key: name for key, name in matches.columns.items() if key not in query.anonymous}
    counted = list((selected if query.distinct else named).values())
    rows = f"({space.terms.distinct(counted, matches.table)})"
    if query.aggregates:
        return _aggregate(space, tuples, Matches(rows, selected), query.aggregates)
    texts = spelled(rows, list(selected.values()))
    header = tuple(variable.name for variable in selected)
    return Table(header, space.db.rows(f"{texts} ORDER BY ALL"))


def _aggregate(
    space: Workspace, tuples: TupleSet, rows: Matches, bindings: tuple[Binding, ...]
) -> Table:
    """Run each call, and join their results on the names that they share."""
    results: dict[Variable, str] = {}
    joined = ""
    for number, binding in enumerate(bindings):
        table = _run_aggregate(space, tuples, rows, binding)
        shared = ["TRUE"]
        for index, variable in enumerate(binding.variables, start=1):
            column = f"a{number}.terms[{index}]"
            shared.append(f"{results.setdefault(variable, column)} = {column}")
        source = f"{table} a{number}"
        joined = f"{joined} JOIN {source} ON {' AND '.join(shared)}" if joined else source
    places = [f"a{number}.place" for number in range(len(bindings))]
    texts = listed(results.values())
    return Table(
        tuple(variable.name for variable in results),
        space.db.rows(f"SELECT {texts} FROM {joined} ORDER BY {listed(places)}, {texts}"),
    )


def _run_aggregate(space: Workspace, tuples: TupleSet, rows: Matches, binding: Binding) -> str:
    call, aggregate = binding.call, aggregate_for(binding.call)
    scope = Scope(space, tuples, rows.columns)
    last = aggregate.takes[-1].read(scope.operand(call.arguments[-1]))
    failures = f"(SELECT m.* FROM {rows.table} m {scope.joins} WHERE {last} IS NULL)"
    refuse_failures(space, failures, rows.columns, call, "the query")
    select = aggregate.expression(Scope(space, tuples, rows.columns), call)
    return space.db.create("aggregated", f"WITH selection AS {rows.table} {select}")
