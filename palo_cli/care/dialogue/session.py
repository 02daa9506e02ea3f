"""Runs dialogue rules turn by turn, on lines from files or as they are typed."""

import re
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Literal

from palo_cli.care.dialogue.acts import (
    Act,
    Assignment,
    Chain,
    Emission,
    Rule,
    Statement,
    Value,
    Variable,
)
from palo_cli.care.dialogue.compiler import compile_line, compile_rules
from palo_cli.care.dialogue.evaluation import Evaluator
from palo_cli.care.dialogue.memory import Memory
from palo_cli.care.dialogue.names import Names
from palo_cli.care.dialogue.subsumption import Subsumption
from palo_cli.care.facts import Facts
from palo_cli.formats.reading.grammars import Text
from palo_cli.formats.reading.text import read_text
from palo_cli.formats.registry import format_by_extension, is_store
from palo_cli.model.errors import PaloError, Position, did_you_mean, unreported
from palo_cli.model.terms import Term, is_literal
from palo_cli.model.vocabulary import DIAL, RDF

HEARD, SAID = "lastDA", "myLastDA"
_USER = "user"

Event = Literal["heard", "emitted", "assigned"]


@dataclass(frozen=True)
class Step:
    time: int
    event: Event
    target: str
    value: str
    rule: str | None

    def __str__(self) -> str:
        start = {"heard": "<", "emitted": ">", "assigned": f"  {self.target} ="}[self.event]
        return f"{start} {self.value}" + (f"  // {self.rule}" if self.rule else "")


class Session:
    """It keeps what it needs of `facts`, so a store need not stay open during a dialogue."""

    def __init__(
        self,
        facts: Facts,
        rules: Text,
        user: Term | None,
        max_rounds: int,
        trace: Callable[[str], None] | None = None,
    ):
        self._user, self._max_rounds, self._warn = user, max_rounds, facts.space.warn
        self._names, self.memory = Names(facts), Memory(facts, user)
        if user:
            self._names.classes[_USER] = user
        known = {HEARD, SAID, *self.memory.variables}
        self._program = compile_rules(rules, self._names, known, self._warn)
        self.memory.variables |= self._program.variables
        self.memory.recall(facts, self._program.properties)
        subsumption = Subsumption(self._names.hierarchy, facts.space.units, facts.short, trace)
        self._evaluator = Evaluator(self.memory, self._names, subsumption, facts.space.units)
        self._steps: list[Step] = []
        self._emitted: list[Act] = []
        self._before: dict[tuple[Term, Term], Value] = {}
        """What the present round has changed, with the values from before it."""
        self._last_change: Position | None = None

    def begin(self) -> list[Step]:
        """Let the rules open a dialogue that has not begun."""
        self._steps = []
        if not self._previous():
            self._settle()
        return self._steps

    def hear(self, line: Text) -> list[Step]:
        """Take an act of the user's and run the rules, or carry out an assignment."""
        self._steps = []
        parsed = compile_line(line, self._names, self.memory.variables, self._warn)
        if isinstance(parsed, Assignment):
            self._run([parsed], None)
        elif parsed:
            self._utter("heard", self._evaluator.value(parsed), None)
            self._settle()
        return self._steps

    def _settle(self) -> None:
        self._emitted = []
        for _ in range(self._max_rounds):
            self._before, said = {}, len(self._emitted)
            self._run(self._program.statements, None)
            same = (self._meaning(key) == old for key, old in self._before.items())
            if said == len(self._emitted) and all(same):
                return
        message = f"the rules still change something after {self._max_rounds:,} rounds"
        hint = "let a rule make its own condition false, or raise --max-rounds"
        raise PaloError(message, self._last_change, hint)

    def _run(self, statements: Iterable[Statement], label: str | None) -> None:
        for statement in statements:
            try:
                self._execute(statement, label)
            except PaloError as error:
                error.position = error.position or statement.position
                raise
            except RecursionError:
                raise PaloError("the rules are nested too deeply", statement.position) from None

    def _execute(self, statement: Statement, label: str | None) -> None:
        evaluator, done = self._evaluator, len(self._steps)
        match statement:
            case Rule():
                branch = (
                    statement.then if evaluator.holds(statement.condition) else statement.otherwise
                )
                return self._run(branch, statement.label or label)
            case Emission():
                self._emit(evaluator.value(statement.act), label)
            case Assignment():
                self._assign(statement.target, evaluator.value(statement.value), label)
        if len(self._steps) > done:
            self._last_change = statement.position
        return None

    def _emit(self, value: Value, label: str | None) -> None:
        """An act is emitted once in a turn, however often its rule applies."""
        act = self.memory.act(value)
        if not act:
            raise PaloError(f"expected an act to emit, found {self._names.spell(value)}")
        if act not in self._emitted:
            self._emitted.append(act)
            self._utter("emitted", act, label)

    def _utter(self, event: Event, act: Value, label: str | None) -> None:
        name, part = (HEARD, DIAL.sender) if event == "heard" else (SAID, DIAL.addressee)
        given = {part: self._user, DIAL.follows: self._previous()}
        if isinstance(act, Act):
            act = replace(act, envelope={role: each for role, each in given.items() if each})
        self._put(event, self.memory.variable(name), name, act, label)

    def _assign(self, target: Chain, value: Value, label: str | None) -> None:
        """Acts never change: setting a part of one assigns a changed copy to what holds it."""
        if target.properties:
            holder, part = Chain(target.start, target.properties[:-1]), target.properties[-1]
            subject = self._evaluator.follow(holder)
            if act := self.memory.act(subject):
                return self._assign(holder, self._changed(act, part, value), label)
            if not subject or is_literal(subject):
                raise PaloError(f"cannot set a property of {self._names.spell(subject)}")
            key, name = (subject, part), ".".join(map(self._names.spell, (subject, part)))
        elif isinstance(target.start, Variable):
            key, name = self.memory.variable(target.start.name), target.start.name
            self.memory.variables.add(name)
            if name in (HEARD, SAID) and value and not self.memory.act(value):
                raise PaloError(f"expected an act for {name}, found {self._names.spell(value)}")
        else:
            raise PaloError("an act that no variable holds cannot be changed")
        if self._meaning(key) != self.memory.meaning(value):
            self._put("assigned", key, name, value, label)
        return None

    def _changed(self, act: Act, part: Term, value: Value) -> Act:
        term, spelling = self._evaluator.term(value), self._names.spell(value)
        types = self._names.act_types
        if part == RDF.type and term not in types.values():
            raise PaloError(
                f"unknown dialogue act '{spelling}'", help=did_you_mean(spelling, types)
            )
        if part == DIAL.frame and term and is_literal(term):
            raise PaloError(f"expected a frame, found {spelling}")
        return act.with_part(part, term)

    def _put(
        self, event: Event, key: tuple[Term, Term], name: str, value: Value, label: str | None
    ) -> None:
        self._before.setdefault(key, self._meaning(key))
        self.memory.put(*key, value)
        spelling = self._names.spell(self._meaning(key))
        self._steps.append(Step(self.memory.clock - 1, event, name, spelling, label))

    def _meaning(self, key: tuple[Term, Term]) -> Value:
        return self.memory.meaning(self.memory.latest(*key))

    def _previous(self) -> Term | None:
        """The later of the two last acts."""
        held = (self.memory.values(*self.memory.variable(name)) for name in (HEARD, SAID))
        acts = [
            (time, node) for each in held for node, time in each.items() if self.memory.act(node)
        ]
        return max(acts)[1] if acts else None


_OPENS_WITH_AN_ACT = re.compile(r"(?:\s|(?://|#).*\n)*+(?:@(?!prefix\b|base\b)\S+?\s*\(|\w+\s*=)")


def is_script(name: str) -> bool:
    """Whether a file holds acts, rather than data for the rules to look at."""
    if name == "-" or name.endswith(".acts"):
        return True
    if not Path(name).is_file() or is_store(name) or format_by_extension(name):
        return False
    return bool(_OPENS_WITH_AN_ACT.match(read_text(name, unreported)))


def script_lines(name: str, text: str) -> Iterator[Text]:
    return (Text(name, line, number) for number, line in enumerate(text.split("\n"), start=1))


def typed_lines(lines: Iterable[bytes]) -> Iterator[Text]:
    """Each line as soon as it is complete, so that the answer can come before the next."""
    for number, line in enumerate(lines, start=1):
        try:
            yield Text("-", line.decode("utf-8-sig").rstrip("\r\n"), number)
        except UnicodeDecodeError:
            raise PaloError("expected UTF-8 text", Position("-", number)) from None
