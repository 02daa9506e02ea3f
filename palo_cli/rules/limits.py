"""Ends rules that would never stop, and reports progress.

Rules over a fixed set of terms always stop. So the default limits hold only while rules make
new terms, by an action or by a variable that only their head has.
"""

from collections.abc import Callable, Sequence

from palo_cli.engine.fixpoint import Fixpoint, Observer
from palo_cli.engine.plans import Rule
from palo_cli.engine.seminaive_store import UNRECORDED
from palo_cli.engine.sql import subquery
from palo_cli.engine.workspace import Workspace
from palo_cli.model.errors import PaloError
from palo_cli.model.limits import LONGEST_TERM
from palo_cli.model.wording import counted
from palo_cli.rules.settings import MAX_ROUNDS, MAX_TERMS, Reasoning

Progress = Callable[[str], None]

_TERMS_PER_INPUT_TUPLE = 10
# New terms that pair up can square their number in a round, so matches are counted beforehand.
_MATCHES_PER_TERM = 20


class Limits(Observer):
    """Counts the rounds and the new terms of all the fixpoints of one closure."""

    def __init__(self, space: Workspace, reasoning: Reasoning, progress: Progress | None):
        self._space = space
        self._max_rounds = reasoning.max_rounds
        self._max_terms = reasoning.max_terms or 0
        self._progress = progress
        self._rounds = 0
        self._new_terms = 0
        self._terms_before = 0
        self._has_computed_in_sql = False

    def before_round(self, fixpoint: Fixpoint) -> None:
        self._terms_before, self._has_computed_in_sql = self._space.terms.size, False
        self._max_terms = self._max_terms or max(
            MAX_TERMS, _TERMS_PER_INPUT_TUPLE * fixpoint.known.size
        )
        if self._progress:
            self._progress(f"round {self._rounds + 1:,}, {counted(fixpoint.known.size, 'tuple')}")

    def before_actions(self, rule: Rule, matches: str, most: int) -> None:
        self._has_computed_in_sql = True
        db, allowed = self._space.db, _MATCHES_PER_TERM * self._max_terms
        if self._new_terms and most > allowed:
            with db.joins_as_written():
                if db.count(subquery(f"SELECT 1 FROM ({matches}) LIMIT {allowed + 1}")) > allowed:
                    raise self._too_many_terms([rule])

    def after_round(self, fixpoint: Fixpoint) -> None:
        self._rounds += 1
        made = self._space.terms.size - self._terms_before
        self._new_terms += made
        if not fixpoint.known.latest_size:
            return
        if self._new_terms > self._max_terms:
            raise self._too_many_terms(_busy_rules(fixpoint))
        if made and self._has_computed_in_sql and self._has_overlong_term():
            reached = f"made a term of more than {LONGEST_TERM:,} bytes"
            raise _refusal(_busy_rules(fixpoint), reached)
        limit = self._max_rounds or (MAX_ROUNDS if made else None)
        if limit and self._rounds > limit:
            reached = f"still derived new tuples after {counted(limit, 'round')}"
            raise _refusal(_busy_rules(fixpoint), reached, "--max-rounds")

    def _has_overlong_term(self) -> bool:
        new = f"FROM {self._space.terms.added_terms} WHERE id > {self._terms_before}"
        return self._space.db.has_rows(subquery(f"{new} AND strlen(text) > {LONGEST_TERM}"))

    def _too_many_terms(self, rules: Sequence[Rule]) -> PaloError:
        reached = f"would make more than {counted(self._max_terms, 'new term')}"
        return _refusal(rules, reached, "--max-terms")


def _busy_rules(fixpoint: Fixpoint) -> list[Rule]:
    """The rules that derived something in the last round; of them, any that make terms."""
    origins = fixpoint.known.latest_origins()
    recorded = sorted(origins - {UNRECORDED} or origins)
    rules = list(dict.fromkeys(rule for each in recorded for rule in fixpoint.rules_with(each)))
    return [rule for rule in rules if rule.body.computed] or rules


def _refusal(rules: Sequence[Rule], reached: str, flag: str = "") -> PaloError:
    names = ", ".join(rule.name for rule in rules)
    return PaloError(
        f"a limit was reached: the {'rule' if len(rules) == 1 else 'rules'} {names} {reached}",
        rules[0].position,
        "add a test that ends it" + (flag and f", or raise {flag}"),
    )
