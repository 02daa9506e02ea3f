"""Applies the tests and computed columns of a body to its matches."""

from collections.abc import Mapping

from palo_cli.engine.joins import variable_columns
from palo_cli.engine.operators.catalogue import function_for, test_for
from palo_cli.engine.operators.operands import Scope
from palo_cli.engine.plans import Body, Call, Variable
from palo_cli.engine.sql import all_of, listed
from palo_cli.engine.workspace import TupleSet, Workspace
from palo_cli.model.errors import PaloError
from palo_cli.model.prefixes import Shortener


def apply_conditions(
    space: Workspace, tuples: TupleSet, body: Body, matches: str, owner: str
) -> str:
    """A select of the matches that pass, with their computed columns.

    A test that cannot take its arguments is an error only in a row that no other test rejects,
    so `IsAtom ?x` can guard a comparison. `owner` names the rule or query in that error.
    """
    if not body.calls:
        return matches
    names = variable_columns(body)
    scope = Scope(space, tuples, names)
    tests = [test_for(call).expression(scope, call) for call in body.tests]
    if not body.computed and not any(test_for(call).can_fail for call in body.tests):
        return f"SELECT m.* FROM ({matches}) m {scope.joins} WHERE {all_of(tests)}"

    results = {f"test{number}": sql for number, sql in enumerate(tests)}
    computed = [names[binding.variables[0]] for binding in body.computed]
    for name, binding in zip(computed, body.computed, strict=True):
        results[name] = function_for(binding.call).expression(scope, binding.call)
    evaluated = f"""SELECT m.*, {listed(f"{sql} AS {name}" for name, sql in results.items())}
        FROM ({matches}) m {scope.joins}"""
    passing = all_of(f"test{number} IS NOT FALSE" for number in range(len(tests)))
    with space.db.joins_as_written():
        table = space.db.create("tested", f"SELECT * FROM ({evaluated}) WHERE {passing}")
    for name, call in zip(results, body.calls, strict=True):
        refuse_failures(space, f"(SELECT * FROM {table} WHERE {name} IS NULL)", names, call, owner)
    return f"SELECT * FROM {space.encode_table(table, computed) if computed else table}"


def refuse_failures(
    space: Workspace, failures: str, names: Mapping[Variable, str], call: Call, owner: str
) -> None:
    """Report the first of the rows that a call could not take, if there is one."""
    scope = Scope(space, {}, names)
    texts = listed(scope.operand(argument).text for argument in call.arguments) or "''"
    for row in space.db.rows(f"SELECT {texts} FROM {failures} {scope.joins} ORDER BY ALL LIMIT 1"):
        values = Shortener(space.prefixes).row(row)
        raise PaloError(f"in {owner}, {call.name} cannot take {values}", call.position)
