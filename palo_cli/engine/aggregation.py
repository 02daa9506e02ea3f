"""Runs the aggregates of a query, group by group."""

from palo_cli.engine.diagnostics import refuse_failures
from palo_cli.engine.operators.catalogue import aggregate_for
from palo_cli.engine.operators.operands import Scope
from palo_cli.engine.plans import Call, Matches, Query
from palo_cli.engine.sql import all_of, listed
from palo_cli.engine.workspace import TupleSet, Workspace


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
    return Matches(f"(SELECT {listed(selected)} FROM {joined})", names, places)


def _grouped(space: Workspace, rows: str, keys: list[str]) -> tuple[str, str]:
    """The rows with the number of their group, and the groups. No keys make one group."""
    if not keys:
        return space.db.create("selection", f"SELECT *, 0 AS grp FROM {rows}"), "(SELECT 0 AS grp)"
    # Only the groups are numbered, since on a cluster one machine must do that.
    db, terms = space.db, space.terms
    number = f"dense_rank() OVER (ORDER BY {listed(map(terms.value_of, keys))})"
    groups = db.create("groups", f"SELECT {number} AS grp, * FROM ({terms.distinct(keys, rows)})")
    same = terms.same([f"r.{key}" for key in keys], [f"g.{key}" for key in keys])
    selection = db.create("selection", f"SELECT r.*, grp FROM {rows} r JOIN {groups} g ON {same}")
    return selection, groups


def _run(space: Workspace, tuples: TupleSet, selection: Matches, groups: str, call: Call) -> str:
    operator, scope = aggregate_for(call), Scope(space, tuples, selection.columns)
    operands = [scope.operand(argument) for argument in call.arguments]
    if operator.can_fail:
        checked = f"SELECT m.*, {operator.well_typed(operands)} AS fits FROM {selection.table} m"
        failures = f"SELECT * FROM ({checked} {scope.joins}) WHERE NOT fits"
        if space.db.has_rows(f"({failures})"):
            refuse_failures(scope, failures, operator, call, "the query")
    tables = (
        f"WITH selection AS (SELECT * FROM {selection.table}), groups AS (SELECT * FROM {groups})"
    )
    table = space.db.create("aggregated", f"{tables} {operator.formula(scope, operands)}")
    return space.encode_table(table, ["c0"]) if operator.gives else table
