"""SPARQL's functions and casts as operators of rules and of QDL."""

from collections.abc import Sequence
from functools import partial

from palo_cli.engine.operators.operands import Operand, Scope
from palo_cli.engine.operators.value_types import SPELLING, Operator
from palo_cli.engine.operators.xpath import regex
from palo_cli.engine.operators.xpath.comparison import truth
from palo_cli.engine.operators.xpath.functions import FUNCTIONS
from palo_cli.engine.operators.xpath.values import Function, Program, Value
from palo_cli.engine.sql import listed, subquery
from palo_cli.model.errors import PaloError
from palo_cli.model.terms import Term, is_literal, literal, local_name, split_literal

_WORDS = {"+": "PLUS", "-": "MINUS", "*": "TIMES", "/": "DIVIDE"}
_TESTS = (
    *("STRSTARTS", "STRENDS", "CONTAINS", "LANGMATCHES", "REGEX", "SAMETERM", "IN"),
    *("ISIRI", "ISBLANK", "ISLITERAL", "ISNUMERIC", "ISTRIPLE", "HASLANG", "HASLANGDIR"),
)
# A rule with one of these would never come to an end, or has no base to resolve against.
_LEFT_OUT = ("BNODE", "RAND", "UUID", "STRUUID", "IRI")
_NO_VALUE = "SPARQL gives it no value for these arguments"


def _formula(function: Function, scope: Scope, operands: Sequence[Operand]) -> str:
    """The function is worked out beforehand, once for each distinct list of arguments."""
    p = Program(scope.space.units)
    values = [
        p.constant(each.constant) if each.constant else p.term(f"t{place}")
        for place, each in enumerate(operands)
    ]
    if function.name in ("REGEX", "REPLACE"):
        values[1:] = map(p.constant, _translated(function.name, values[1:]))
    value = function.write(p, *values)
    result = truth(value) if function.name in _TESTS else value.text
    keys = {f"k{place}": x.id for place, x in enumerate(operands)}
    ids = listed(f"{sql} AS {key}" for key, sql in keys.items())
    distinct = subquery(f"SELECT DISTINCT {ids} FROM {scope.rows} m")
    texts = (f"{key}_term.text AS t{place}" for place, key in enumerate(keys))
    joins = " ".join(f"JOIN terms {key}_term ON {key}_term.id = {key}" for key in keys)
    table = scope.space.evaluated(
        subquery(f"SELECT {listed([*keys, *texts])} FROM {distinct} {joins}"),
        lambda rows: f"SELECT {listed(keys)}, {result} AS result FROM {p.around(rows, [result])}",
    )
    return f"{scope.join(table, keys)}.result"


def _translated(name: str, values: Sequence[Value]) -> list[Term]:
    texts = [
        split_literal(x.constant).text for x in values if x.constant and is_literal(x.constant)
    ]
    if len(texts) < len(values):
        raise PaloError(f"outside SPARQL, {name} takes only strings after its first argument")
    try:
        return list(map(literal, regex.arguments_for_re2(texts, replaces=name == "REPLACE")))
    except ValueError as error:
        raise PaloError(f"{name} has no value: {error}") from None


def _operator(function: Function) -> Operator:
    name = function.name
    name = f"xsd:{local_name(Term(name))}" if name.startswith("<h") else _WORDS.get(name, name)
    takes = dict.fromkeys(function.takes.split(), SPELLING)
    gives = None if name in _TESTS else SPELLING
    formula = partial(_formula, function)
    return Operator(name, takes, formula, function.summary, gives, _NO_VALUE, reads_rows=True)


OPERATORS = {
    operator.name: operator
    for operator in map(_operator, FUNCTIONS.values())
    if operator.name.replace(":", "_").isidentifier() and operator.name not in _LEFT_OUT
}
