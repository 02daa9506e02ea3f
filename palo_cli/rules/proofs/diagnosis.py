"""Explains a statement, the inconsistencies or the unsatisfiable classes, each with its proof."""

import re
from collections import Counter
from collections.abc import Container, Iterable, Iterator
from dataclasses import dataclass, replace

from palo_cli.engine.fixpoint import Observer
from palo_cli.engine.sql import columns, subquery
from palo_cli.engine.workspace import TupleSet, Workspace, spelled
from palo_cli.model.errors import PaloError
from palo_cli.model.prefixes import Prefixes, Shortener
from palo_cli.model.term_syntax import TERM_PATTERN, parse_term
from palo_cli.model.terms import Row, Term, is_iri
from palo_cli.model.time import readable_time
from palo_cli.model.vocabulary import LOGIC, OWL, RDF, RDFS
from palo_cli.rules.closure import Closure
from palo_cli.rules.profile_run import ProfileRun, apply_profile
from palo_cli.rules.profiles.auxiliary import AUX, span_columns
from palo_cli.rules.profiles.catalogue import built_in_profile
from palo_cli.rules.profiles.saturation import Saturation
from palo_cli.rules.profiles.violations import Violation, find_violations
from palo_cli.rules.proofs.prover import Prover
from palo_cli.rules.proofs.tree import Proof


@dataclass(frozen=True)
class Explanation:
    proof: Proof
    instant: int | None = None
    message: str | None = None
    """For an inconsistency, what is wrong."""

    @property
    def heading(self) -> list[str]:
        when = None if self.instant is None else f"at {readable_time(self.instant)}"
        parts = [part for part in (when, self.message) if part]
        return [", ".join(parts) + ":"] if parts else []


def parse_statement(text: str, prefixes: Prefixes) -> Row:
    tokens = re.findall(rf"{TERM_PATTERN}|\S+", text)
    tokens = tokens[:-1] if tokens[-1:] == ["."] else tokens
    if len(tokens) < 3:
        hint = 'put it in quotes, as in "lisa rdf:type dom:Child", or ask about: inconsistent'
        raise PaloError(f"expected a statement of three terms or more, found '{text}'", help=hint)
    row = [parse_term(token, prefixes, first_column=not at) for at, token in enumerate(tokens)]
    predicate = 2 if len(row) == 5 and row[0] in LOGIC else 1
    if tokens[predicate] == "a":
        row[predicate] = RDF.type
    return tuple(row)


def of_statement(closure: Closure, row: Row, at: int | None) -> Explanation | None:
    """On timed data a triple is explained `at` a time, or else from when it last came to hold."""
    prover = Prover(closure)
    if closure.is_timed and len(row) == 3:
        at = _last_beginning(closure, row) if at is None else at
        if at is not None and (proof := prover.prove(row, at)):
            return Explanation(proof, at)
    if proof := prover.prove(row):
        return Explanation(proof)
    if closure.is_timed and len(row) == 5 and row[0] in (LOGIC.false, LOGIC.error):
        hint = "ask about the triple with --at, or about: inconsistent"
        raise PaloError("palo explains why a statement holds, not why it ends", help=hint)
    return None


def of_inconsistencies(
    closure: Closure, at: int | None, limit: int
) -> tuple[list[Explanation], int]:
    """The first few that have arisen by a time, and the number of all those."""
    found = [each for each in closure.inconsistencies if at is None or (each.instant or 0) <= at]
    found.sort(key=lambda each: each.is_mild)
    prover = Prover(closure)
    shown = [Explanation(prover.refute(each), each.instant, each.message) for each in found[:limit]]
    return shown, len(found)


def _last_beginning(closure: Closure, triple: Row) -> int | None:
    space, run = closure.space, closure.runs[-1]
    same = space.terms.same(columns(3), list(map(str, space.terms.ids(triple))))
    tables = [run.saturation.stated, *([run.lifted.spans] if run.lifted else [])]
    spans = [
        span
        for table in tables
        for span in space.db.rows(f"SELECT begins, ends FROM {table} WHERE {same}")
    ]
    since = None
    for begins, ends in sorted(spans, reverse=True):
        if since is None or ends + 1 == since:
            since = begins
    return since


INHERITED = "unsat-inherited"
RESTATED = {
    OWL.equivalentClass: "scm-eqc2",
    OWL.equivalentProperty: "scm-eqp2",
    RDFS.domain: "scm-dom1",
}
"""Predicates, each with a rule that only says with it what other triples say already."""


@dataclass(frozen=True)
class Clash:
    rule: str
    message: str
    term: Term
    instant: int | None
    proof: Proof


@dataclass(frozen=True)
class Diagnosis:
    inconsistencies: list[Clash]
    unsatisfiable: list[Clash]


def run_owl_rl(space: Workspace, tuples: TupleSet, *, every_rule: bool = True) -> ProfileRun:
    """The closure of triples or quintuples, with the rules that find unsatisfiable classes.

    Not `every_rule` is needed for a clash, unless the input speaks of a `RESTATED` predicate.
    """
    profile = built_in_profile("owl-rl", "unsatisfiable")
    needless = () if every_rule else RESTATED.values()
    rules = tuple(rule for rule in profile.rules if rule.name not in needless)
    run = apply_profile(space, tuples, replace(profile, rules=rules), (), Observer())
    assert run
    return run


def prover_of(run: ProfileRun) -> Prover:
    return Prover(Closure(run.saturation.space, {}, run.inferred, [run]))


def diagnose(run: ProfileRun, limit: int = 50, classes: Container[Term] | None = None) -> Diagnosis:
    """At most `limit` problems for each rule, since each proof takes several queries.

    If `classes` are given, no other class is reported as unsatisfiable.
    """
    prover = prover_of(run)
    empty = (e for e in _empty_classes(run.saturation) if classes is None or e.term in classes)
    grave = (each for each in find_violations(run.saturation) if not each.is_mild)
    inconsistencies = [
        Clash(each.rule, each.message, each.term, each.instant, prover.refute(each))
        for each in _first_of_each_rule(grave, limit)
    ]
    unsatisfiable = [
        Clash(rule, each.message, each.term, each.instant, proof)
        for each in _first_of_each_rule(empty, limit)
        for proof in prover.refute(each).premises
        for rule in [each.rule if each.rule == INHERITED else proof.rule or each.rule]
    ]
    return Diagnosis(inconsistencies, unsatisfiable)


def _first_of_each_rule(violations: Iterable[Violation], limit: int) -> Iterator[Violation]:
    taken: Counter[str] = Counter()
    for violation in violations:
        taken[violation.rule] += 1
        if taken[violation.rule] <= limit:
            yield violation


def emptiness(closure: Saturation) -> tuple[dict[Term, int], dict[Term, Term]]:
    """Since when each unsatisfiable class is so, and a superclass from which it inherits that."""
    space, timed = closure.space, closure.fixpoint.timed
    empty, under = space.terms.ids([AUX.empty, RDFS.subClassOf])
    found = subquery(f"SELECT c0, {span_columns(timed)} FROM {closure.table} WHERE c1 = {empty}")
    rows = space.db.rows(f"{spelled(found, ['c0'], keep=['begins'])} ORDER BY 1, 2 DESC")
    since = {term: begins for term, begins in rows if is_iri(term) and term != OWL.Nothing}
    among = f"IN (SELECT c0 FROM {found})"
    links = subquery(
        f"SELECT * FROM {closure.table} WHERE c1 = {under} AND c0 {among} AND c2 {among}"
    )
    pairs = set(space.db.rows(spelled(links, ["c0", "c2"]))) if since else set()
    above = {a: b for a, b in sorted(pairs, reverse=True) if b in since and (b, a) not in pairs}
    return since, above


def _empty_classes(closure: Saturation) -> Iterator[Violation]:
    timed, short = closure.fixpoint.timed, Shortener(closure.space.prefixes)
    since, above = emptiness(closure)
    for term, begins in since.items():
        cause = f", as it is a subclass of {short(above[term])}" if term in above else ""
        yield Violation(
            INHERITED if cause else "unsat",
            f"{short(term)} can have no instance{cause}",
            term,
            begins if timed else None,
            ((term, AUX.empty, OWL.Nothing),),
        )
