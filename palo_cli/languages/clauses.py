"""Patterns, conditions and bindings, which RDL and QDL spell alike."""

from collections.abc import Collection, Iterable
from dataclasses import dataclass
from pathlib import Path

from lark import Token

from palo_cli.engine.operators.catalogue import catalogue, function_for, test_for
from palo_cli.engine.plans import WILDCARD, Argument, Binding, Call, Pattern, Variable
from palo_cli.formats.reading.grammars import Node, Text, parse, subtrees, tokens
from palo_cli.model.errors import PaloError, did_you_mean
from palo_cli.model.prefixes import Prefixes

_INFIX = {
    "==": "Equals",
    "!=": "Equals",
    "≠": "Equals",
    "≤": "LessEqual",
    "≥": "GreaterEqual",
    "=": "Equal",
    "<": "Less",
    "<=": "LessEqual",
    ">": "Greater",
    ">=": "GreaterEqual",
}


def parse_with_clauses(language: str, text: Text) -> Node:
    folder = Path(__file__).parent
    return parse(folder / f"{language}.lark", text, shared=folder / "clauses.lark")


def parts_of(node: Node, section: str, *kinds: str) -> list[Node]:
    """The subtrees in a section that may be absent."""
    return [each for found in subtrees(node, section) for each in subtrees(found, *kinds)]


@dataclass(frozen=True)
class Clauses:
    text: Text
    prefixes: Prefixes

    def refusal(self, token: Token, message: str, help: str | None = None) -> PaloError:
        return PaloError(message, self.text.place(token), help)

    def pattern(self, parts: list[Token]) -> Pattern:
        if parts[0] in catalogue()["test"]:
            hint = "tests go after @test in a rule, and after FILTER in a query"
            raise self.refusal(parts[0], f"expected a pattern, found the test {parts[0]}", hint)
        return tuple(self.argument(token, index == 0) for index, token in enumerate(parts))

    def tests(self, node: Node, section: str, bound: Collection[Variable]) -> tuple[Call, ...]:
        conditions = parts_of(node, section, "call", "comparison")
        return tuple(self._test(condition, bound) for condition in conditions)

    def actions(self, node: Node, bound: Collection[Variable]) -> tuple[Binding, ...]:
        bindings: dict[Variable, Binding] = {}
        for action in parts_of(node, "actions", "binding"):
            binding = self.binding(action, bound)
            function_for(binding.call)
            new, *others = binding.variables
            if others:
                raise self.refusal(tokens(action)[1], f"{binding.call.name} gives only one value")
            if bindings.setdefault(new, binding) is not binding:
                raise self._not_new(tokens(action)[0])
        return tuple(bindings.values())

    def binding(self, node: Node, bound: Collection[Variable]) -> Binding:
        parts = tokens(node)
        split = next(index for index, token in enumerate(parts) if token.type == "TERM")
        results = tuple(Variable(token[1:]) for token in parts[:split])
        for index, variable in enumerate(results):
            if variable in bound or variable in results[:index]:
                raise self._not_new(parts[index])
        name, arguments = parts[split], self.arguments(parts[split + 1 :], bound)
        return Binding(results, Call(str(name), arguments, False, self.text.place(name)))

    def argument(self, token: Token, first_column: bool = False) -> Argument:
        if token.type == "VARIABLE":
            return Variable(token[1:])
        if token.type == "WILDCARD":
            return WILDCARD
        return self.text.term(token, self.prefixes, first_column=first_column)

    def arguments(
        self, parts: Iterable[Token], bound: Collection[Variable]
    ) -> tuple[Argument, ...]:
        """Terms, and variables that must be among those `bound`."""
        return tuple(
            self.variable(token, bound) if token.type == "VARIABLE" else self.argument(token)
            for token in parts
        )

    def variable(self, token: Token, bound: Collection[Variable]) -> Variable:
        variable = Variable(token.lstrip("?"))
        if variable not in bound:
            choices = " ".join(map(str, bound))
            hint = did_you_mean(str(variable), map(str, bound)) or f"choose from {choices}"
            message = f"expected a variable that has a value here, found {variable}"
            raise self.refusal(token, message, hint if bound else None)
        return variable

    def _not_new(self, token: Token) -> PaloError:
        return self.refusal(token, f"expected a new variable, but {token} already has a value")

    def _test(self, node: Node, bound: Collection[Variable]) -> Call:
        parts = [token for token in tokens(node) if token.type != "NOT"]
        negated = len(parts) < len(tokens(node))
        operator = parts.pop(1 if node.data == "comparison" else 0)
        tables = [tokens(table) for table in subtrees(node, "table")]
        if tables and parts:
            raise self.refusal(parts[0], "expected all arguments to be relational, or none")
        arguments = self.arguments(parts, bound)
        if operator == "NoValue" and parts:
            arguments = (self.argument(parts[0], first_column=True), *arguments[1:])
        call = Call(
            _INFIX.get(operator, str(operator)),
            arguments + tuple(self.variable(name, bound) for table in tables for name in table),
            negated != (operator in ("!=", "≠")),
            self.text.place(operator),
            tuple(map(len, tables)),
        )
        test_for(call)
        return call
