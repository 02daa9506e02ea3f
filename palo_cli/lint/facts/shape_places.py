"""Finds the statement in the data that a result of SHACL validation is most about."""

from collections.abc import Iterator, Sequence

from palo_cli.engine import paths
from palo_cli.engine.sql import subquery
from palo_cli.formats.sources import Role
from palo_cli.lint.facts.context import LintContext
from palo_cli.lint.facts.schema import Statement
from palo_cli.model.graphs import edges_of
from palo_cli.model.terms import Row, Term, is_literal, split_literal
from palo_cli.model.time import FOREVER
from palo_cli.model.vocabulary import LOGIC, RDF
from palo_cli.shapes.model import Result, Shapes
from palo_cli.shapes.vocabulary import SH


def stated(shapes: Shapes, triple: Row) -> Statement:
    source, row = shapes.graph.origins[triple]
    return Statement(source, row[0], row[1], row[2], stated=row)


class Places:
    def __init__(self, context: LintContext, shapes: Shapes, results: Sequence[Result]):
        self._context, self._shapes = context, shapes
        self._about = self._statements("s", {each.focus for each in results})
        self._naming = self._statements(
            "o", {x.focus for x in results if x.focus not in self._about or _first_steps(x)[1]}
        )
        self._by_value = {
            focus: edges_of((each.value, each) for each in statements)
            for focus, statements in self._about.items()
        }

    def _statements(self, column: str, terms: set[Term]) -> dict[Term, list[Statement]]:
        if not terms:
            return {}
        context = self._context
        found = context.fetch(
            subquery(f"FROM {context.statements} WHERE {column} IN {context.among(terms)}")
        )
        return edges_of((x.subject if column == "s" else x.value, x) for x in found)

    def _candidates(self, result: Result) -> Iterator[Sequence[Statement]]:
        """The best first."""
        focus, constraint, (forward, backward) = (
            result.focus,
            result.constraint,
            _first_steps(result),
        )
        about, naming = self._about.get(focus, []), self._naming.get(focus, [])
        links = [each for each in naming if each.predicate in backward] if backward else []
        if result.value:
            valued = self._by_value.get(focus, {}).get(result.value, [])
            yield [each for each in links if each.subject == result.value]
            yield [each for each in valued if each.predicate in forward]
            if constraint.kind == "equals":
                yield [each for each in valued if each.predicate == constraint.value]
            elif constraint.query:
                yield valued
        if result.span or not _is_lack(result):
            yield [*links, *(each for each in about if each.predicate in forward)][::-1]
        yield [each for each in about if each.predicate == RDF.type]
        targets = {(each.kind, each.value) for each in result.shape.targets}
        yield [each for each in about if (SH.targetSubjectsOf, each.predicate) in targets]
        yield about
        yield [each for each in naming if (SH.targetObjectsOf, each.predicate) in targets]
        yield naming

    def _in_force(self, group: Sequence[Statement], result: Result) -> Sequence[Statement]:
        """Those that say what held at the time of the result, the latest first."""
        at = result.span[0] if result.span else self._context.settings.at
        past = [each for each in group if _instant(each) <= (FOREVER if at is None else at)]
        past.sort(key=_instant, reverse=True)
        ended = {x.triple: _instant(x) for x in reversed(past) if x.polarity == LOGIC.false}
        holding = [each for each in past if _instant(each) > ended.get(each.triple, -1)]
        # The end of a triple may be what starts a violation.
        ending = [
            x for x in past if result.span and x.polarity == LOGIC.false and _instant(x) == at
        ]
        is_added = holding and _instant(holding[0]) == at and not _is_lack(result)
        return holding if is_added else [*ending, *holding]

    def statement(self, result: Result) -> Statement:
        first = spare = None
        for group in self._candidates(result):
            spare = spare or next(iter(group), None)
            timely = self._in_force(group, result) if self._context.is_timed else group
            first = first or next(iter(timely), None)
            if named := next((each for each in timely if each.source.role is Role.NAMED), None):
                return named
            if timely and result.value and result.value != result.focus:
                break  # The value is another file's.
        if found := first or spare:
            return found
        targeting = (x for x in self._shapes.graph.having(SH.targetNode) if x[2] == result.focus)
        statement = stated(self._shapes, next(targeting, result.constraint.triple))
        is_named = statement.source.role is Role.NAMED
        return statement if is_named else next(iter(self._context.any_statement()), statement)


def _is_lack(result: Result) -> bool:
    return result.constraint.kind.endswith(("inCount", "hasValue"))


def _instant(statement: Statement) -> int:
    text = split_literal(stamp).text if (stamp := statement.stamp) and is_literal(stamp) else ""
    return int(text) if text.isdecimal() else 0


def _first_steps(result: Result) -> tuple[set[Term], set[Term]]:
    """The properties by which the path can leave the focus node: forwards, and backwards."""
    forward, backward = set[Term](), set[Term]()
    waiting = [result.predicate or result.shape.path]
    for path in waiting:
        match path:
            case str():
                forward.add(path)
            case paths.Inverse(str() as predicate):
                backward.add(predicate)
            case paths.Inverse(inner):
                waiting.append(paths.reversed_path(inner))
            case paths.Repeated(inner):
                waiting.append(inner)
            case paths.Alternatives(choices):
                waiting += choices
            case paths.Chain((step, *rest)):
                waiting.append(step)
                waiting += [paths.Chain(tuple(rest))] * paths.may_be_empty(step)
    return forward, backward
