"""Makes the text of findings readable: labels beside codes, and no blank nodes."""

import re
from functools import cached_property

from palo_cli.lint.facts.axioms import Axioms
from palo_cli.lint.facts.context import LintContext
from palo_cli.lint.facts.schema import Statement
from palo_cli.model.graphs import edges_of
from palo_cli.model.terms import Term, is_blank, is_literal
from palo_cli.model.vocabulary import LABELS
from palo_cli.rules.proofs.wording import CODE, with_label

_TOKEN = re.compile(r'"(?:[^"\\]|\\.)*"|<[^\s<>]+>|[\w.-]*:[\w-]+(?:\.[\w-]+)*')


class Wording:
    def __init__(self, context: LintContext):
        self._context = context

    def __call__(self, text: str) -> str:
        """A code gets its label where it first stands."""
        seen = set()

        def readable(match: re.Match[str]) -> str:
            token = match[0]
            if token.startswith("_:"):
                return self._labelled(self._context.once(Axioms).node_text(Term(token)))
            if token in seen:
                return token
            seen.add(token)
            return self._labelled(token)

        return _TOKEN.sub(readable, text)

    def of_statement(self, statement: Statement) -> str:
        """As its file has it, or else as the whole axiom that it is a part of."""
        if any(map(is_blank, statement.triple)) and not statement.stamp:
            return self(self._context.once(Axioms).text(statement))
        return self(self._context.short.row(statement.row))

    def _labelled(self, text: str) -> str:
        def labelled(match: re.Match[str]) -> str:
            labels = self._labels.get(match[0]) if CODE.search(match[0]) else None
            return with_label(match[0], labels) if labels else match[0]

        return _TOKEN.sub(labelled, text)

    @cached_property
    def _labels(self) -> dict[str, list[Term]]:
        short, stated = self._context.short, self._context.schema.having(*LABELS)
        coded = (e for e in stated if is_literal(e.value) and CODE.search(e.subject))
        return edges_of((short(each.subject), each.value) for each in coded)
