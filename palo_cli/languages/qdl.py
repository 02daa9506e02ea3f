"""Compiles QDL, HFC's query language, to a plan."""

from functools import partial
from itertools import count
from pathlib import Path

from palo_cli.engine.operators.aggregates import aggregate_for
from palo_cli.engine.plans import Body, Query, Variable, variables
from palo_cli.engine.queries import answer
from palo_cli.formats.grammars import Text, parse, subtrees, tokens
from palo_cli.languages.answers import Answerer
from palo_cli.languages.clauses import Clauses
from palo_cli.model.errors import PaloError
from palo_cli.model.prefixes import Prefixes

_ANYTHING = Variable("_")


def compile_query(text: Text, prefixes: Prefixes) -> Query:
    tree, clauses = parse(Path(__file__).with_suffix(".lark"), text), Clauses(text, prefixes)
    selection, where = subtrees(tree, "selection", "patterns")
    written = clauses.patterns(where)
    named = [variable for variable in variables(written) if variable != _ANYTHING]
    numbers = count()
    patterns = tuple(
        tuple(Variable(f" {next(numbers)}") if part == _ANYTHING else part for part in pattern)
        for pattern in written
    )
    selected = variables([clauses.arguments(tokens(selection), named)]) or named
    if not selected:
        raise PaloError("expected a pattern with a variable to select", text.position(1))
    calls = [each for node in subtrees(tree, "aggregates") for each in subtrees(node, "binding")]
    aggregates = tuple(clauses.binding(call, selected) for call in calls)
    for binding in aggregates:
        aggregate_for(binding.call)
    return Query(
        Body(patterns, clauses.tests(subtrees(tree, "filter"), named)),
        tuple(selected),
        distinct=any(token.type == "DISTINCT" for token in tokens(tree)),
        aggregates=aggregates,
        anonymous=frozenset(variables(patterns)) - set(named),
    )


def prepare(text: Text, prefixes: Prefixes) -> Answerer:
    return partial(answer, query=compile_query(text, prefixes))
