"""Tests that look beyond one match: for a tuple that must be absent, or at whole columns."""

from collections.abc import Sequence
from functools import partial

from palo_cli.engine.operators.operands import Operand, Scope
from palo_cli.engine.operators.value_types import INT, LONG, TERM, Operator
from palo_cli.engine.plans import WILDCARD
from palo_cli.engine.sql import all_of, columns
from palo_cli.model.vocabulary import LOGIC, OWL, RDFS


def _agree(scope: Scope, names: Sequence[str], operands: Sequence[Operand]) -> str:
    pairs = zip(names, operands, strict=True)
    return all_of(
        scope.space.terms.same([name], [x.id]) for name, x in pairs if x.constant != WILDCARD
    )


def _present(scope: Scope, *operands: Operand) -> str:
    length = len(operands)
    if length not in scope.tuples:
        return "FALSE"
    return f"""EXISTS (SELECT 1 FROM {scope.tuples[length]} known
        WHERE {_agree(scope, columns(length, "known"), operands)})"""


def _no_subclass(scope: Scope, operands: Sequence[Operand]) -> str:
    return f"NOT {_present(scope, operands[0], scope.operand(RDFS.subClassOf), operands[1])}"


def _is_not_subtype(scope: Scope, operands: Sequence[Operand]) -> str:
    c, d = operands
    above = _present(scope, d, scope.operand(RDFS.subClassOf), c)
    disjoint = _present(scope, c, scope.operand(OWL.disjointWith), d)
    return f"({above} AND {c.value} <> {d.value} OR {disjoint})"


def _not_invalidated(scope: Scope, statement: Sequence[Operand], when: str) -> str:
    length = len(statement) + 2
    if length not in scope.tuples:
        return "TRUE"
    polarity, *parts, time = columns(length, "denial")
    return f"""NOT EXISTS (
        SELECT 1 FROM literals stamp JOIN {scope.tuples[length]} denial ON stamp.id = {time}
        WHERE {scope.space.terms.matches(polarity, LOGIC.false)} AND stamp.whole {when}
            AND {_agree(scope, parts, statement)})"""


def _is_valid(scope: Scope, operands: Sequence[Operand]) -> str:
    return _not_invalidated(scope, operands[:-1], f"> {operands[-1].literal('whole')}")


def _valid_in_between(scope: Scope, operands: Sequence[Operand]) -> str:
    one, other = (time.literal("whole") for time in operands[-2:])
    between = f"BETWEEN least({one}, {other}) AND greatest({one}, {other})"
    return _not_invalidated(scope, operands[:-2], between)


_test = partial(Operator, reads_store=True)

ABSENCE_TESTS = (
    _test(
        "NoValue",
        {"x...": TERM},
        lambda scope, operands: f"NOT {_present(scope, *operands)}",
        "this tuple is absent; `*` matches any term",
    ),
    _test("NoSubClassOf", {"c": TERM, "d": TERM}, _no_subclass, "`c rdfs:subClassOf d` is absent"),
    _test(
        "IsNotSubtypeOf",
        {"c": TERM, "d": TERM},
        _is_not_subtype,
        "`d rdfs:subClassOf c` is present and c is not d, or `c owl:disjointWith d` is present",
    ),
    _test(
        "LIsValid",
        {"s": TERM, "p": TERM, "o...": TERM, "t": LONG},
        _is_valid,
        "the statement is not invalidated after t",
    ),
    _test(
        "LValidInBetween",
        {"s": TERM, "p": TERM, "o...": TERM, "t1": LONG, "t2": LONG},
        _valid_in_between,
        "no `logic:false s p o... u` has u between t1 and t2, both included, in either order",
    ),
)


def _other_cardinality(_scope: Scope, operands: Sequence[Operand]) -> str:
    s, p, o, _, n = operands
    # Two ranks count the distinct values, which not every SQL engine can do in a window.
    ranks = (
        f"dense_rank() OVER (PARTITION BY {s.value}, {p.value} ORDER BY {o.value} {way})"
        for way in ("ASC", "DESC")
    )
    return f"{' + '.join(ranks)} - 1 <> {INT.read(n)}"


RELATIONAL_TESTS = (
    Operator(
        "CardinalityNotEqual",
        {"s": TERM, "p": TERM, "o": TERM, "q": TERM, "n": INT},
        _other_cardinality,
        "the number of distinct o that s has for p is not n; q is the same property as p",
        tables=(3, 2),
    ),
    Operator(
        "PrintSize",
        {"x...": TERM},
        "TRUE",
        "always; it prints the number of rows of each table",
        tables=None,
        prints="sizes",
    ),
    Operator(
        "PrintContent",
        {"x...": TERM},
        "TRUE",
        "always; it prints each table",
        tables=None,
        prints="rows",
    ),
)
