"""Applies the tests and computed columns of a body, and reports values that they cannot take."""

from __future__ import annotations

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

from palo_cli.engine.joins import variable_columns
from palo_cli.engine.memory_joins import TooLarge
from palo_cli.engine.operators.catalogue import function_for, test_for
from palo_cli.engine.operators.operands import Scope
from palo_cli.engine.plans import WILDCARD, Argument, Body, Call, variables
from palo_cli.engine.sql import all_of, listed, subquery
from palo_cli.engine.workspace import TupleSet, Workspace
from palo_cli.model.errors import Notice, PaloError
from palo_cli.model.prefixes import Shortener
from palo_cli.model.wording import counted

if TYPE_CHECKING:
    from palo_cli.engine.operators.value_types import Operator

_LONGEST_IN_MEMORY = 10_000


@dataclass(frozen=True)
class Evaluation:
    """A select of the matches that no test rejects."""

    select: str
    results: Mapping[str, Call]
    """The columns that it adds, each NULL where its call has no answer. Computed ones are text."""


def evaluation(
    scope: Scope, tests: Sequence[Call], computed: Mapping[str, Call], matches: str
) -> Evaluation:
    if not computed and not any(test_for(call).can_fail for call in tests):
        passing = all_of(_truth(scope, call) for call in tests)
        return Evaluation(f"SELECT m.* FROM ({matches}) m {scope.joins} WHERE {passing}", {})
    verdicts = {
        f"{'whole' if call.tables else 'row'}_test{n}": call for n, call in enumerate(tests)
    }
    added = [f"{_truth(scope, call)} AS {name}" for name, call in verdicts.items()]
    for name, call in computed.items():
        added.append(f"{_expression(scope, function_for(call), call)} AS {name}")
    evaluated = f"SELECT m.*, {listed(added)} FROM ({matches}) m {scope.joins}"
    passing = all_of(f"{name} IS NOT FALSE" for name in verdicts)
    return Evaluation(f"SELECT * FROM ({evaluated}) WHERE {passing}", {**verdicts, **computed})


def apply_conditions(
    space: Workspace, tuples: TupleSet, body: Body, matches: str, owner: str
) -> str:
    """A select of the matches that pass, with their computed columns.

    A test that cannot take its arguments is an error only in a row that no other test rejects,
    so `IsAtom ?x` can guard a comparison. `owner` names the rule or query in that error.
    Relational tests see the rows that pass the others.
    """
    if not body.calls:
        return matches
    names = variable_columns(body)
    tests = body.tests
    if body.is_relational:
        ordinary = replace(body, tests=tuple(x for x in tests if not x.tables), computed=())
        matches = apply_conditions(space, tuples, ordinary, matches, owner)
        tests = tuple(call for call in tests if call.tables)
    for call in tests:
        if test_for(call).prints:
            print_arguments(Scope(space, tuples, names), matches, call, owner)
    computed = {names[binding.variables[0]]: binding.call for binding in body.computed}
    rows = None
    operators = [*map(test_for, tests), *map(function_for, computed.values())]
    if any(operator.reads_rows for operator in operators):
        with space.db.joins_as_written():
            rows = space.db.create("untested", matches)
        matches = f"SELECT * FROM {rows}"
    evaluated = evaluation(Scope(space, tuples, names, rows), tests, computed, matches)
    if not evaluated.results:
        return evaluated.select
    with space.db.joins_as_written():
        table = space.db.create("tested", evaluated.select)
    for name, call in evaluated.results.items():
        if space.db.has_rows(subquery(f"FROM {table} WHERE {name} IS NULL")):
            operator = function_for(call) if name in computed else test_for(call)
            failures = f"SELECT * FROM {table} WHERE {name} IS NULL"
            refuse_failures(Scope(space, tuples, names), failures, operator, call, owner)
    if not computed:
        return f"SELECT * FROM {table}"
    encoded = space.encode_table(table, list(computed))
    space.db.drop(table)
    return f"SELECT * FROM {encoded}"


def passing_rows(
    space: Workspace, body: Body, matches: Collection[tuple[int, ...]], name: str
) -> list[tuple[int, ...]]:
    """As `apply_conditions` for a rule's matches in memory. The computed ids come first.

    A match begins with the ids of the variables of the patterns, and may go on with anything.
    """
    names, count = variable_columns(body), len(variables(body.patterns))
    rows, computed = list(matches), {names[x.variables[0]]: x.call for x in body.computed}
    values = zip([*names.values()][:count], zip(*rows, strict=True), strict=False)
    given = (f"unnest(CAST('{list(ids)}' AS BIGINT[])) AS {column}" for column, ids in values)
    select = f"SELECT {listed([f'unnest(range({len(rows)})) AS place', *given])}"
    with space.db.temporarily():
        scope = Scope(space, {}, names, subquery(select))
        evaluated = evaluation(scope, body.tests, computed, select)
        wanted = listed(dict.fromkeys(["place", *computed, *evaluated.results]))
        found = space.db.rows(f"SELECT {wanted} FROM ({evaluated.select})")
    if any(None in row for row in found):
        # This reports the first match for which a call has no answer.
        apply_conditions(space, {}, body, select, f"rule {name}")
    results = [row[1 : 1 + len(computed)] for row in found]
    texts = [text for row in results for text in row]
    if any(len(text) > _LONGEST_IN_MEMORY for text in texts):
        raise TooLarge
    space.terms.ids(texts)
    return [
        (*map(space.terms.id, result), *rows[row[0]])
        for row, result in zip(found, results, strict=True)
    ]


def _expression(scope: Scope, operator: Operator, call: Call) -> str:
    try:
        return operator.expression(scope, [scope.operand(x) for x in call.arguments])
    except PaloError as error:
        error.position = error.position or call.position
        raise


def _truth(scope: Scope, call: Call) -> str:
    sql = _expression(scope, test_for(call), call)
    sql = f"NOT ({sql})" if call.negated else f"({sql})"
    return f"coalesce({sql}, FALSE)" if call.lenient else sql


def refuse_failures(scope: Scope, rows: str, operator: Operator, call: Call, owner: str) -> None:
    """Report the first of some rows for which a call has no answer."""
    operands = [scope.operand(argument) for argument in call.arguments]
    select = listed([*_spellings(scope, call.arguments), operator.well_typed(operands)])
    *values, well_typed = scope.space.db.rows(
        f"SELECT {select} FROM ({rows}) m {scope.joins} ORDER BY ALL LIMIT 1"
    )[0]
    shown = Shortener(scope.space.prefixes).row(tuple(values))
    hint = operator.error if well_typed and operator.error else f"it takes: {_types(operator)}"
    raise PaloError(f"in {owner}, {call.name} cannot take {shown}", call.position, hint)


def print_arguments(scope: Scope, matches: str, call: Call, owner: str) -> None:
    """Pass on what one of the Print tests has to show."""
    space, start = scope.space, 0
    for width in call.tables or (len(call.arguments),):
        texts = listed(_spellings(scope, call.arguments[start : start + width])) or "'()'"
        rows = space.db.rows(
            f"SELECT DISTINCT {texts} FROM ({matches}) m {scope.joins} ORDER BY ALL"
        )
        if test_for(call).prints == "sizes":
            lines = [counted(len(rows), "row")]
        else:
            lines = list(map(Shortener(space.prefixes).row, rows))
        for line in lines:
            space.warn(Notice(f"in {owner}, {call.name} sees {line}"))
        start += width


def _spellings(scope: Scope, arguments: Sequence[Argument]) -> list[str]:
    return [f"'{WILDCARD}'" if x == WILDCARD else scope.operand(x).text for x in arguments]


def _types(operator: Operator) -> str:
    return listed(kind.name + "..." * ("..." in name) for name, kind in operator.takes.items())
