"""Lets a query or a rule name any member of an equivalence class, though tuples hold just one."""

from collections.abc import Iterable, Sequence
from dataclasses import replace

from palo_cli.engine.plans import Argument, Binding, Body, Call, Pattern, Query, Rule, constants
from palo_cli.engine.sql import id_list
from palo_cli.engine.workspace import Workspace, spelled
from palo_cli.model.terms import Term


def with_representatives(space: Workspace, query: Query) -> Query:
    if not space.equivalences:
        return query
    arguments = constants(binding.call.arguments for binding in query.aggregates)
    renamed = _Renaming(space, query.body.constants + arguments)
    return replace(
        query, body=renamed.body(query.body), aggregates=renamed.bindings(query.aggregates)
    )


def rules_with_representatives(space: Workspace, rules: Sequence[Rule]) -> Sequence[Rule]:
    if not space.equivalences:
        return rules
    renamed = _Renaming(space, (term for rule in rules for term in rule.constants))
    return [
        replace(rule, body=renamed.body(rule.body), head=tuple(map(renamed.pattern, rule.head)))
        for rule in rules
    ]


class _Renaming:
    def __init__(self, space: Workspace, terms: Iterable[Term]):
        ids = id_list(space.terms.ids(terms))
        pairs = f"(SELECT * FROM {space.equivalences} WHERE member IN {ids})"
        rows = space.db.rows(spelled(pairs, ["member", "representative"]))
        self._names: dict[Argument, Term] = dict(rows)

    def pattern(self, parts: Pattern) -> Pattern:
        return tuple(self._names.get(part, part) for part in parts)

    def call(self, old: Call) -> Call:
        return replace(old, arguments=self.pattern(old.arguments))

    def bindings(self, old: Iterable[Binding]) -> tuple[Binding, ...]:
        return tuple(replace(binding, call=self.call(binding.call)) for binding in old)

    def body(self, old: Body) -> Body:
        patterns, tests = tuple(map(self.pattern, old.patterns)), tuple(map(self.call, old.tests))
        return replace(old, patterns=patterns, tests=tests, computed=self.bindings(old.computed))
