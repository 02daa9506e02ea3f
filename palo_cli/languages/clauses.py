"""Patterns, conditions and bindings, which RDL and QDL spell alike."""

from collections.abc import Collection, Iterable
from dataclasses import dataclass

from lark import Token

from palo_cli.engine.operators.catalogue import test_for
from palo_cli.engine.plans import Argument, Binding, Call, Pattern, Variable, variables
from palo_cli.formats.grammars import Node, Text, subtrees, tokens
from palo_cli.model.errors import PaloError, did_you_mean
from palo_cli.model.prefixes import Prefixes

_INFIX = {
    "==": "Equals",
    "!=": "Equals",
    "=": "Equal",
    "<": "Less",
    "<=": "LessEqual",
    ">": "Greater",
    ">=": "GreaterEqual",
}


@dataclass(frozen=True)
class Clauses:
    text: Text
    prefixes: Prefixes

    def patterns(self, node: Node) -> tuple[Pattern, ...]:
        return tuple(
            tuple(self.argument(token, index == 0) for index, token in enumerate(tokens(pattern)))
            for pattern in subtrees(node, "pattern")
        )

    def tests(self, nodes: Iterable[Node], bound: Collection[Variable]) -> tuple[Call, ...]:
        conditions = (each for node in nodes for each in subtrees(node, "call", "comparison"))
        return tuple(self._test(condition, bound) for condition in conditions)

    def binding(self, node: Node, bound: Collection[Variable]) -> Binding:
        parts = tokens(node)
        split = next(index for index, token in enumerate(parts) if token.type == "TERM")
        results = tuple(Variable(token[1:]) for token in parts[:split])
        for token, variable in zip(parts, results, strict=False):
            if variable in bound:
                message = f"expected a new variable, but {variable} already has a value"
                raise PaloError(message, self.text.place(token))
        arguments = self.arguments(parts[split + 1 :], bound)
        return Binding(
            results, Call(str(parts[split]), arguments, False, self.text.place(parts[split]))
        )

    def argument(self, token: Token, first_column: bool = False) -> Argument:
        if token.type == "VARIABLE":
            return Variable(token[1:])
        return self.text.term(token, self.prefixes, first_column=first_column)

    def arguments(
        self, parts: Iterable[Token], bound: Collection[Variable]
    ) -> tuple[Argument, ...]:
        """Terms, and variables that must be among those `bound`."""
        arguments = []
        for token in parts:
            arguments.append(self.argument(token))
            for variable in variables([(arguments[-1],)]):
                if variable not in bound:
                    hint = did_you_mean(str(variable), map(str, bound))
                    message = f"expected a variable that has a value here, found {variable}"
                    raise PaloError(message, self.text.place(token), hint)
        return tuple(arguments)

    def _test(self, node: Node, bound: Collection[Variable]) -> Call:
        parts = [token for token in tokens(node) if token.type != "NOT"]
        negated = len(parts) < len(tokens(node))
        operator = parts.pop(1 if node.data == "comparison" else 0)
        call = Call(
            _INFIX.get(operator, str(operator)),
            self.arguments(parts, bound),
            negated != (operator == "!="),
            self.text.place(operator),
        )
        test_for(call)
        return call
