"""Lets a query name any member of an equivalence class, though the tuples hold just one."""

from collections.abc import Iterable
from dataclasses import replace

from palo_cli.engine.plans import Argument, Binding, Call, Pattern, Query, constants
from palo_cli.engine.sql import listed
from palo_cli.engine.workspace import Workspace, spelled
from palo_cli.model.terms import Term


def with_representatives(space: Workspace, query: Query) -> Query:
    if not space.equivalences:
        return query
    body = query.body
    given = body.constants + constants(binding.call.arguments for binding in query.aggregates)
    names: dict[Argument, Term] = dict(representatives(space, given).items())

    def pattern(parts: Pattern) -> Pattern:
        return tuple(names.get(part, part) for part in parts)

    def call(old: Call) -> Call:
        return replace(old, arguments=pattern(old.arguments))

    def bindings(old: Iterable[Binding]) -> tuple[Binding, ...]:
        return tuple(replace(binding, call=call(binding.call)) for binding in old)

    patterns, tests = tuple(map(pattern, body.patterns)), tuple(map(call, body.tests))
    body = replace(body, patterns=patterns, tests=tests, computed=bindings(body.computed))
    return replace(query, body=body, aggregates=bindings(query.aggregates))


def representatives(space: Workspace, terms: Iterable[Term]) -> dict[Term, Term]:
    """The representative of each of the terms that is in a class."""
    ids = listed([0, *space.terms.ids(terms)])
    pairs = f"(SELECT * FROM {space.equivalences} WHERE member IN ({ids}))"
    return dict(space.db.rows(spelled(pairs, ["member", "representative"])))
