"""Evaluates expressions on solutions, in SQL."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from functools import cached_property, reduce
from operator import or_

from palo_cli.engine.operators.xpath import regex
from palo_cli.engine.operators.xpath.comparison import is_listable, sort_keys, truth
from palo_cli.engine.operators.xpath.functions import FUNCTIONS
from palo_cli.engine.operators.xpath.values import Kind, Program, Value, kind_of
from palo_cli.engine.plans import Variable
from palo_cli.engine.solutions import Solutions, column, selection, text_column
from palo_cli.engine.sql import Relation, all_of, listed, subquery
from palo_cli.languages.sparql.algebra import (
    Call,
    Exists,
    Expression,
    Pattern,
    is_hidden,
    parts,
    variables_in,
)
from palo_cli.languages.sparql.matching import Matcher
from palo_cli.model.errors import Notice, PaloError
from palo_cli.model.terms import XSD_STRING, Term, is_iri, is_literal, literal, split_literal

Tester = Callable[[Solutions, Pattern], tuple[Solutions, Variable]]
"""Adds a variable that is bound where the pattern has a match."""

_NEVER_BOUND = Variable(" error")
# DuckDB plans long SQL slowly, so a large expression is worked out in stages.
_LARGEST_STAGE = 12
_MOST_OPERANDS = 8


class Evaluator:
    def __init__(self, matcher: Matcher):
        self.combiner, self.space, self.fresh = matcher.combiner, matcher.space, matcher.fresh
        self._kinds: dict[Variable, Kind] = {}
        self._computed = Kind.NAME | Kind.STRING
        self._warned: set[str] = set()

    def filtered(
        self, rows: Solutions, conditions: Sequence[Expression], exists: Tester
    ) -> Solutions:
        original, rest = rows.variables, []
        for condition in conditions:
            rows, condition = self.prepared(rows, condition, exists)
            if test := self._on_ids(rows, condition):
                rows = rows.where(test)
            else:
                rest.append(condition)
        if not rest:
            return rows.keeping(original)
        program = Program(self.space.units)
        test = all_of(truth(self.value(program, each)) for each in rest)
        # Under a WHERE, DuckDB would copy each step into the condition for each of its uses.
        kept = {"kept": f"unnest(CASE WHEN {test} THEN [1] END)"}
        table = self._run(rows, variables_in(tuple(rest)), program, kept)
        return replace(rows, relation=table, most=None).keeping(original)

    def extended(
        self, rows: Solutions, name: Variable, expression: Expression, exists: Tester
    ) -> Solutions:
        before = rows.variables
        rows, expression = self.prepared(rows, expression, exists)
        kept = [*before, *(each for each in rows.variables if each.name.startswith(" row")), name]
        return self._extended(rows, name, expression).keeping(kept)

    def _extended(self, rows: Solutions, name: Variable, expression: Expression) -> Solutions:
        if isinstance(expression, Variable) and expression in rows.variables:
            return rows.copying(expression, name)
        program = Program(self.space.units)
        value = self.value(program, expression)
        self.note(name, value.kinds)
        table = self._run(rows, variables_in(expression), program, {column(name): value.text})
        return Solutions(
            table, (*rows.variables, name), rows.optional | {name}, rows.texts | {name}
        )

    def with_sort_keys(
        self, rows: Solutions, expressions: Sequence[Expression], exists: Tester
    ) -> tuple[Solutions, list[list[Variable]]]:
        """The rows with further columns, and for each expression those that put it in order."""
        program, outputs, keys = Program(self.space.units), {}, []
        used: list[Variable] = []
        for each in expressions:
            rows, each = self.prepared(rows, each, exists)
            used += variables_in(each)
            own = {self.fresh(): sql for sql in sort_keys(self.value(program, each))}
            outputs.update(own)
            keys.append(list(own))
        table = self._run(rows, used, program, {column(x): sql for x, sql in outputs.items()})
        return replace(rows, relation=table, variables=(*rows.variables, *outputs)), keys

    def _run(
        self,
        rows: Solutions,
        used: Sequence[Variable],
        program: Program,
        outputs: Mapping[str, str],
    ) -> Relation:
        select = listed(
            [selection(rows.variables), *(f"{sql} AS {x}" for x, sql in outputs.items())]
        )
        return self.space.evaluated(
            self.combiner.spelled(rows, used),
            lambda source: f"SELECT {select} FROM {program.around(source, outputs.values())}",
        )

    def value(self, program: Program, expression: Expression) -> Value:
        """SQL for a `prepared` expression, over the text columns of its variables."""
        match expression:
            case Variable():
                return program.term(text_column(expression), self._kinds_of(expression))
            case Call("BOUND", (Variable() as variable,)):
                return program.boolean(f"{text_column(variable)} IS NOT NULL")
            case Call(name, arguments):
                return FUNCTIONS[name].write(program, *(self.value(program, x) for x in arguments))
        assert isinstance(expression, str)
        return program.constant(expression)

    def note(self, name: Variable, kinds: Kind) -> None:
        """Record what a computed variable may be."""
        self._computed |= kinds
        if is_hidden(name):
            self._kinds[name] = kinds

    def _kinds_of(self, variable: Variable) -> Kind:
        """Where there is no duration, say, a sum needs no SQL for one."""
        known = map(kind_of, self.space.terms.datatypes())
        return self._kinds.get(variable) or reduce(or_, known, self._computed)

    def _on_ids(self, rows: Solutions, condition: Expression) -> str | None:
        """SQL for a condition that needs no look into the dictionary."""
        match condition:
            case Call("BOUND", (Variable() as variable,)):
                return f"{column(variable)} IS NOT NULL" if variable in rows.variables else "FALSE"
            case Call("!", (operand,)) if test := self._on_ids(rows, operand):
                return f"NOT ({test})"
            case Call("=" | "!=" | "IN" | "SAMETERM" as name, (Variable() as variable, *others)):
                names = [each for each in others if isinstance(each, str) and is_iri(each)]
                if others and names == others and variable in {*rows.variables} - rows.texts:
                    ids = listed(self.space.terms.ids(names))
                    return f"{column(variable)} {'NOT ' * (name == '!=')}IN ({ids})"
        return None

    def prepared(
        self, rows: Solutions, expression: Expression, exists: Tester
    ) -> tuple[Solutions, Expression]:
        """The parts that need more than one row, or more than SQL, become variables of the rows."""
        if isinstance(expression, Exists):
            rows, found = exists(rows, expression.pattern)
            rows = rows.extended(
                flag := self.fresh(),
                f"CASE WHEN {column(found)} IS NOT NULL THEN '' END",
                is_text=True,
            )
            return replace(rows, optional=rows.optional | {flag}), Call("BOUND", (flag,))
        if not isinstance(expression, Call):
            return rows, expression
        before, arguments = rows.variables, []
        expression = _regrouped(expression)
        for each in expression.arguments:
            rows, each = self.prepared(rows, each, exists)
            if _size(each) > _LARGEST_STAGE:
                rows, each = self._extended(rows, stage := self.fresh(), each), stage
            arguments.append(each)
        call = replace(expression, arguments=tuple(arguments))
        used = {*before, *variables_in(call)}
        rows = rows.keeping(x for x in rows.variables if x in used or x.name.startswith(" row"))
        if call.name == "BNODE":
            of_row = next((x for x in rows.variables if x.name.startswith(" row")), None)
            if not (arguments and of_row):
                rows = self.with_new_nodes(rows, of_row := self.fresh("row" if arguments else "v"))
            return rows, replace(call, arguments=(*arguments, of_row)) if arguments else of_row
        if call.name in ("REGEX", "REPLACE"):
            rows, written = self._with_patterns(rows, call)
            return rows, replace(call, arguments=(arguments[0], *written))
        if call.name not in FUNCTIONS and call.name != "BOUND":
            raise PaloError(f"unknown function {call.name}", call.position)
        return rows, call

    def _pattern(self, call: Call, texts: list[str]) -> list[str] | None:
        try:
            return regex.arguments_for_re2(texts, replaces=call.name == "REPLACE")
        except PaloError as error:
            error.position = call.position
            raise
        except ValueError as error:
            if (message := f"{call.name} has no value: {error}") not in self._warned:
                self._warned.add(message)
                self.space.warn(Notice(message, call.position))
            return None

    def _with_patterns(self, rows: Solutions, call: Call) -> tuple[Solutions, list[Expression]]:
        """The pattern and any replacement for RE2. Only the distinct ones leave the database."""
        arguments, width = call.arguments[1:], 1 + (call.name == "REPLACE")

        def results(terms: Sequence[Term | None]) -> list[Term] | None:
            parts = [split_literal(each) for each in terms if each and is_literal(each)]
            texts = [each.text for each in parts if each.datatype == XSD_STRING]
            made = self._pattern(call, texts) if len(texts) == len(terms) else None
            return list(map(literal, made)) if made else None

        if len(constants := [x for x in arguments if isinstance(x, str)]) == len(arguments):
            made = results(constants)
            return rows, [*made] if made else [_NEVER_BOUND] * width
        inputs, outputs = ([self.fresh() for _ in range(size)] for size in (len(arguments), width))
        for name, argument in zip(inputs, arguments, strict=True):
            rows = self._extended(rows, name, argument)
        db, names = self.space.db, list(map(text_column, inputs))
        spelled = self.combiner.spelled(rows, inputs)
        given = db.rows(f"SELECT DISTINCT {listed(names)} FROM {spelled} ORDER BY {listed(names)}")
        types = dict.fromkeys([*names, *map(column, outputs)], "VARCHAR")
        table = db.create_from_rows("mapped", types, [(*x, *y) for x in given if (y := results(x))])
        select = f"{selection(rows.variables, 'a')}, {selection(outputs, 'b')}"
        relation = subquery(
            f"SELECT {select} FROM {spelled} a LEFT JOIN {table} b USING ({listed(names)})"
        )
        variables, added = (*rows.variables, *outputs), frozenset(outputs)
        return Solutions(relation, variables, rows.optional | added, rows.texts | added), [*outputs]

    def with_new_nodes(self, rows: Solutions, name: Variable) -> Solutions:
        """With a blank node for each row. Its label is the same in each run, and not the data's."""
        rows = self.combiner.numbered(rows, number := self.fresh(), self._last_label + 1)
        self._last_label += rows.most or 0
        self.note(name, Kind.NAME)
        return rows.extended(name, f"'_:q' || {column(number)}", is_text=True).without([number])

    def new_node(self) -> Term:
        self._last_label += 1
        return Term(f"_:q{self._last_label}")

    @cached_property
    def _last_label(self) -> int:
        number = r"TRY_CAST(regexp_extract(text, '^_:q(\d{1,17})(_|$)', 1) AS BIGINT)"
        labels = "terms WHERE starts_with(text, '_:q')"
        return int(self.space.db.value(f"SELECT max({number}) FROM {labels}") or 0)


def _size(expression: Expression) -> int:
    calls = (each for each in parts(expression) if isinstance(each, Call))
    return sum(4 if each.name in "+-*/" else 1 + (each.name in ("=", "IN")) for each in calls)


def _regrouped(call: Call) -> Call:
    """The same call in a form that needs less SQL, if it has many operands."""
    name, operands = call.name, call.arguments
    if name == "||":
        tests = [x.arguments for x in operands if isinstance(x, Call) and x.name == "="]
        if len(tests) == len(operands) and len({left for left, _ in tests}) == 1:
            name, operands = "IN", (tests[0][0], *(right for _, right in tests))
    if name == "IN" and sum(not is_listable(x) for x in operands[1:]) > _MOST_OPERANDS:
        name, operands = "||", tuple(Call("IN", (operands[0], x)) for x in operands[1:])
    if name in ("||", "&&", "COALESCE", "CONCAT"):
        while len(operands) > _MOST_OPERANDS:
            starts = range(0, len(operands), _MOST_OPERANDS)
            operands = tuple(Call(name, operands[at : at + _MOST_OPERANDS]) for at in starts)
    return replace(call, name=name, arguments=operands)
