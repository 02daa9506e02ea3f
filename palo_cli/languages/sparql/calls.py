"""Reads the operators, function calls and aggregates of a syntax tree."""

from abc import ABC, abstractmethod
from datetime import UTC, datetime

from lark import Token, Tree

from palo_cli.engine.plans import Variable
from palo_cli.formats.reading.grammars import Node, Text, subtrees, tokens
from palo_cli.languages.sparql import algebra
from palo_cli.languages.sparql.algebra import (
    Aggregate,
    Call,
    Expression,
    Pattern,
    Triple,
    is_hidden,
    variables_in,
)
from palo_cli.languages.sparql.triples import Branch, TripleReader
from palo_cli.model.prefixes import Prefixes
from palo_cli.model.terms import iri, literal
from palo_cli.model.vocabulary import XSD
from palo_cli.model.wording import counted

_SYNONYMS = {"URI": "IRI", "ISURI": "ISIRI"}
_NOT_IN_THE_TABLE = {"BOUND": 1, "NOW": 0}


def inner(node: Node, *kinds: str) -> list[Branch]:
    """The children of the subtrees of these kinds."""
    return [child for each in subtrees(node, *kinds) for child in each.children]


class ExpressionReader(TripleReader, ABC):
    def __init__(self, text: Text, prefixes: Prefixes):
        super().__init__(text, prefixes)
        now = datetime.now(UTC).isoformat(timespec="milliseconds").replace("+00:00", "Z")
        self._now = literal(now, XSD.dateTime)
        self._aggregates: dict[Aggregate, Variable] | None = None
        """None where no aggregate may stand."""

    @abstractmethod
    def group(self, node: Node) -> Pattern:
        """The pattern of an EXISTS."""

    def expression(self, branch: Branch) -> Expression:
        if isinstance(branch, Token) or branch.data in ("string", "triple_term"):
            if any(map(is_hidden, variables_in(place := self.node(branch)))):
                raise self.error("a blank node cannot stand in an expression", branch)
            return as_expression(place)
        first, *rest = branch.children
        match branch.data:
            case "any" | "all":
                name = "||" if branch.data == "any" else "&&"
                return Call(name, tuple(map(self.expression, branch.children)))
            case "comparison":
                operands = tuple(map(self.expression, [first, *rest[1:]]))
                symbol = _word(rest[0])
                return (
                    Call("!", (Call("IN", operands),))
                    if symbol == "NOT"
                    else Call(symbol, operands)
                )
            case "sum" | "product" | "signed":
                result, following = self.expression(first), iter(rest)
                for each in following:
                    is_signed = isinstance(each, Tree) and each.data == "signed"
                    symbol, operand = ("+", each) if is_signed else (_word(each), next(following))
                    result = Call(symbol, (result, self.expression(operand)))
                return result
            case "unary":
                symbol = _word(first)
                return Call(
                    symbol if symbol == "!" else f"unary {symbol}", (self.expression(rest[0]),)
                )
            case "aggregate":
                return self._aggregate(branch)
            case "call":
                return self._call(branch)
        exists = algebra.Exists(self.group(subtrees(branch, "group")[0]))
        return exists if branch.data == "exists" else Call("!", (exists,))

    def _call(self, node: Node) -> Expression:
        from palo_cli.engine.operators.xpath.functions import FUNCTIONS

        first, *rest = node.children
        assert isinstance(first, Token)
        name = (
            _SYNONYMS.get(first.upper(), first.upper())
            if first.type == "FUNCTION"
            else self.name(first)
        )
        if subtrees(node, "distinct"):
            raise self.error(f"{first} is no aggregate, and so takes no DISTINCT", first)
        arguments, function = tuple(map(self.expression, rest)), FUNCTIONS.get(name)
        if not function and name not in _NOT_IN_THE_TABLE:
            return Call(name, arguments, self.place(first))
        if not (function.accepts(len(rest)) if function else len(rest) == _NOT_IN_THE_TABLE[name]):
            takes = function.takes.split() if function else ["x"] * _NOT_IN_THE_TABLE[name]
            message = f"{first} does not take {counted(len(rest), 'argument')}"
            raise self.error(message, first, f"write {first}({', '.join(takes)})")
        if name == "BOUND" and (not isinstance(arguments[0], Variable) or is_hidden(arguments[0])):
            raise self.error("expected a variable in BOUND", first)
        arguments += (iri(self.base),) * (name == "IRI")
        return self._now if name == "NOW" else Call(name, arguments, self.place(first))

    def _aggregate(self, node: Node) -> Variable:
        name, found = _word(node), self._aggregates
        if found is None:
            raise self.error("an aggregate may stand only in SELECT, HAVING or ORDER BY", node)
        is_distinct, separators = bool(subtrees(node, "distinct")), inner(node, "separator")
        if (is_star := bool(subtrees(node, "star"))) and name != "COUNT":
            raise self.error(f"expected an expression in {name}, found '*'", node)
        if separators and name != "GROUP_CONCAT":
            raise self.error(f"{name} takes no SEPARATOR", node)
        self._aggregates = None
        argument = None if is_star else self.expression(node.children[1 + is_distinct])
        self._aggregates = found
        texts = [self.string(each) for each in separators if isinstance(each, Token)]
        return found.setdefault(Aggregate(name, argument, is_distinct, *texts), self.fresh())


def as_expression(place: algebra.Place) -> Expression:
    if not isinstance(place, Triple):
        return place
    assert isinstance(place.predicate, Variable | str)
    return Call("TRIPLE", tuple(map(as_expression, (place.subject, place.predicate, place.object))))


def _word(branch: Branch) -> str:
    assert isinstance(branch, Tree)
    return tokens(branch)[0].upper()
