"""Compiles RDL, HFC's rule language, to plans."""

from collections.abc import Iterator
from pathlib import Path

from palo_cli.engine.operators.catalogue import function_for
from palo_cli.engine.plans import Binding, Body, Call, Pattern, Rule, variables
from palo_cli.formats.grammars import Text, parse, subtrees, tokens
from palo_cli.languages.clauses import Clauses
from palo_cli.model.errors import PaloError, Position
from palo_cli.model.prefixes import Prefixes
from palo_cli.model.term_syntax import PREFIX_LINE
from palo_cli.model.terms import literal


def compile_rules(text: Text, prefixes: Prefixes) -> list[Rule]:
    prefixes = dict(prefixes)
    blocks = list(_blocks(text, prefixes))
    if not blocks:
        raise PaloError("expected a rule, but the file has none", Position(text.name, 1))
    return [rule for block in blocks if (rule := _compile(Clauses(block, prefixes)))]


def _blocks(text: Text, prefixes: dict[str, str]) -> Iterator[Text]:
    """The text of each rule. A blank line ends a rule and a `$name` begins one."""
    block: list[str] = []
    for number, line in enumerate([*text.content.split("\n"), ""], start=1):
        declared = PREFIX_LINE.fullmatch(line)
        start = "" if declared else line.lstrip()[:1]
        if block and start in ("", "$"):
            yield Text(text.name, "\n".join([*block, ""]), number - len(block))
            block = []
        if declared:
            prefixes[declared[1]] = declared[2][1:-1]
        elif start and (block or start != "#"):
            block.append(line)


def _compile(clauses: Clauses) -> Rule | None:
    text = clauses.text
    tree = parse(Path(__file__).with_suffix(".lark"), text)
    name = f"{Path(text.name).name}:{text.first_line}"
    for token in tokens(tree):
        if token.type == "NAME":
            name = token[1:]
        elif not token.lstrip("+-").isdecimal():
            raise PaloError(f"expected an integer priority, found {token}", text.place(token))
        elif int(token) <= 0:
            return None
    patterns, head = map(clauses.patterns, subtrees(tree, "body", "head"))
    bound = variables(patterns)
    actions = [each for node in subtrees(tree, "actions") for each in subtrees(node, "binding")]
    computed = [clauses.binding(action, bound) for action in actions]
    for binding in computed:
        function_for(binding.call)
    computed += _new_nodes(name, patterns, computed, head)
    tests = clauses.tests(subtrees(tree, "tests"), bound)
    return Rule(name, Body(patterns, tests, tuple(computed)), head, text.position(1))


def _new_nodes(
    name: str, patterns: tuple[Pattern, ...], computed: list[Binding], head: tuple[Pattern, ...]
) -> list[Binding]:
    """A variable that only the head uses is a blank node for each binding of the others."""
    bound = variables(patterns)
    used = variables([*head, *(binding.call.arguments for binding in computed)])
    known = bound + variables(binding.variables for binding in computed)
    frontier = tuple(variable for variable in used if variable in bound)
    return [
        Binding((variable,), Call("MakeBlankNode", (literal(f"{name} {variable}"), *frontier)))
        for variable in variables(head)
        if variable not in known
    ]
