"""Runs OWL 2 RL, and turns its clashes into faults with proofs."""

from collections.abc import Iterator, Sequence

from palo_cli.engine.workspace import TupleSet
from palo_cli.formats.sources import Role
from palo_cli.lint.evidence import Evidence
from palo_cli.lint.findings import Fault, Step
from palo_cli.lint.placing import places_of
from palo_cli.lint.schema import text_of
from palo_cli.lint.statements import Statement
from palo_cli.model.terms import Row
from palo_cli.model.time import FOREVER
from palo_cli.model.vocabulary import LOGIC, OWL, RDFS, TIME
from palo_cli.reasoning.diagnosis import INHERITED, Problem, diagnose
from palo_cli.reasoning.proof_text import proof_lines
from palo_cli.temporal.instants import INSTANTS
from palo_cli.temporal.quintuples import quintuples_of

_MOST_OF_A_RULE = 100
_TIME_CLASSES = {TIME.SynchronicProperty, OWL.disjointWith, TIME.DiachronicProperty}


def faults_by_rules(evidence: Evidence) -> tuple[list[Fault], list[Fault]]:
    """The inconsistencies, and the unsatisfiable classes."""
    found = diagnose(evidence.space, _tuples(evidence), _MOST_OF_A_RULE)
    contradictions = [each for each in found.inconsistencies if not _has_own_check(each)]
    return (
        list(_faults(evidence, contradictions, "remove or correct one statement of the proof")),
        list(_faults(evidence, found.unsatisfiable, "remove or weaken one axiom of the proof")),
    )


def _tuples(evidence: Evidence) -> TupleSet:
    """What the other checks see, less the statements whose polarity or time is faulty."""
    triple = "s AS c0, p AS c1, o AS c2"
    if not evidence.is_timed:
        return {3: f"(SELECT {triple} FROM {evidence.statements})"}
    true, false = evidence.space.terms.ids([LOGIC.true, LOGIC.false])
    events = f"""(
        SELECT coalesce(polarity, {true}) AS polarity, {triple}, coalesce(instant, 0) AS instant
        FROM {evidence.statements} LEFT JOIN {INSTANTS} ON id = stamp
        WHERE polarity IS NULL OR polarity IN ({true}, {false}) AND id IS NOT NULL
        UNION ALL SELECT {false}, {triple}, instant + 1
        FROM {evidence.statements} JOIN {INSTANTS} ON id = until WHERE instant < {FOREVER})"""
    return {5: quintuples_of(evidence.space, events)}


def _has_own_check(problem: Problem) -> bool:
    """These are literal/ill-formed, literal/wrong-datatype and time/both-classes."""
    leaves = [_triple(row) for row in problem.proof.inputs()]
    return (
        problem.rule == "dt-ill-typed"
        or (problem.rule == "dt-not-type" and any(row[1] == RDFS.range for row in leaves))
        or any(set(row) == _TIME_CLASSES for row in leaves)
    )


def _faults(evidence: Evidence, problems: Sequence[Problem], hint: str) -> Iterator[Fault]:
    leaves = {node.stated for each in problems for node in each.proof.nodes() if node.stated}
    by_triple = evidence.stating(map(_triple, leaves))
    stated = {
        row: _best(row, by_triple[_triple(row)]) for row in leaves if _triple(row) in by_triple
    }
    positions = places_of(stated.values())
    places = {row: (each.source, positions[each.source, each.row]) for row, each in stated.items()}

    for problem in problems:
        inputs = [row for row in problem.proof.inputs() if row in stated]
        # The likeliest culprit is what was last said about the term itself.
        inputs.sort(key=lambda row: (_time(row), places[row][1].line or 0), reverse=True)
        inputs.sort(key=lambda row: problem.term not in _triple(row)[::2])
        if not inputs:
            continue
        first, *others = (stated[row] for row in inputs)
        when = f" at {problem.instant}" if problem.instant else ""
        proof = tuple(map(Step, proof_lines(problem.proof, evidence.short, places)))
        advice = "start with the superclass" if problem.rule == INHERITED else hint
        yield Fault(first, problem.term, problem.message + when, advice, tuple(others), proof)


def _best(row: Row, candidates: list[Statement]) -> Statement:
    """Of the statements of a triple: the one at this time, and one in an import if it is there."""
    return min(
        candidates,
        key=lambda each: (
            text_of(each.stamp or '"0"') != str(_time(row)),
            each.source.role is Role.NAMED,
        ),
    )


def _triple(row: Row) -> Row:
    return row[1:4] if len(row) == 5 else row


def _time(row: Row) -> int:
    return int(text_of(row[4])) if len(row) == 5 else 0
