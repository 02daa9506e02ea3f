"""Runs OWL 2 RL, and turns its clashes into problems with proofs."""

from collections.abc import Iterable, Iterator, Sequence

from palo_cli.engine.sql import Relation, subquery
from palo_cli.formats.sources import Role
from palo_cli.lint.facts.axioms import Axioms, is_part
from palo_cli.lint.facts.clash_relevance import long_chains, needless_transitivity
from palo_cli.lint.facts.context import LintContext
from palo_cli.lint.facts.root_causes import Needs, needs_among, roots_of
from palo_cli.lint.facts.schema import Statement, text_of
from palo_cli.lint.findings import Problem, Step
from palo_cli.lint.run.positions import places_of
from palo_cli.model.terms import Row, Term
from palo_cli.model.vocabulary import OWL, RDFS, TIME
from palo_cli.rules.profile_run import ProfileRun
from palo_cli.rules.profiles.auxiliary import AUX
from palo_cli.rules.proofs.diagnosis import (
    RESTATED,
    Clash,
    diagnose,
    emptiness,
    prover_of,
    run_owl_rl,
)
from palo_cli.temporal.origins import entered_triple
from palo_cli.temporal.quintuples import INSTANTS, quintuples_of

_MOST_OF_A_RULE = 100
_TIME_CLASSES = {TIME.SynchronicProperty, OWL.disjointWith, TIME.DiachronicProperty}


def problems_by_rules(context: LintContext) -> tuple[list[Problem], list[Problem], Needs]:
    """The inconsistencies, the unsatisfiable classes that are roots, and what the others need."""
    run = context.once(owl_rl_run)
    empty, above = emptiness(run.saturation)
    for (_, _, top), links in context.once(long_chains).items():
        empty |= {each.subject: empty[top] for each in links if top in empty}
    needs = needs_among(context.current_schema, empty)
    under_nothing = context.schema.descendants(OWL.Nothing) if above else set()
    for name in empty.keys() & above.keys():
        # What lies under owl:Nothing lies under every class.
        if name not in under_nothing:
            needs[name].append(above[name])
    found = diagnose(run, _MOST_OF_A_RULE, set(roots_of(needs)))
    for clash in found.unsatisfiable:
        rows = (node.statement for node in clash.proof.nodes())
        needs[clash.term] += [
            row[0] for row in rows if row[1:2] == (AUX.empty,) and row[0] in empty
        ]
    roots = set(roots_of(needs))
    contradictions = [each for each in found.inconsistencies if not _has_own_check(each)]
    classes = [each for each in found.unsatisfiable if each.term in roots]
    return (
        list(_problems(context, contradictions, "remove or correct one statement of the proof")),
        list(_problems(context, classes, "remove or weaken one axiom of the proof")),
        needs,
    )


def owl_rl_run(context: LintContext) -> ProfileRun:
    """The closure of the statements, less those with a bad polarity or time."""
    space = context.space
    tuples = {3: _with_equal_expressions_as_one(context)}
    if context.is_timed:
        events = context.timeline(f"stamp IS NULL OR stamp IN (SELECT id FROM {INSTANTS})")
        tuples = {5: quintuples_of(space, events)} if space.db.has_rows(events) else {}
    restated = context.among(RESTATED)
    is_about = f"FROM {context.statements} WHERE s IN {restated} OR o IN {restated}"
    return run_owl_rl(space, tuples, every_rule=space.db.has_rows(subquery(is_about)))


def _copies(context: LintContext) -> dict[Term, Term]:
    return {} if context.is_timed else context.once(Axioms).representatives


def _relevant(context: LintContext) -> Relation:
    """The triples, less needless transitivity, and with one axiom for each long chain."""
    needless, kind = map(context.among, (needless_transitivity(context), [OWL.TransitiveProperty]))
    select = f"SELECT s, p, o FROM {context.statements} WHERE NOT (s IN {needless} AND o IN {kind})"
    if chains := context.once(long_chains):
        passed = context.among(each.subject for links in chains.values() for each in links)
        select += f""" AND NOT (s IN {passed} AND p IN {context.among([RDFS.subClassOf])})
            UNION ALL FROM {context.space.encode(list(chains))[3]}"""
    return subquery(select)


def _with_equal_expressions_as_one(context: LintContext) -> Relation:
    """The rules would find each two copies of a restriction equivalent, in cubic time."""
    statements = _relevant(context)
    if not (copies := _copies(context)):
        return subquery(f"SELECT s AS c0, p AS c1, o AS c2 FROM {statements}")
    context.among((*copies, *copies.values()))
    pairs = ([str(context.id_of(each)) for each in pair] for pair in copies.items())
    same = context.space.db.create_from_rows("same", {"copy": "BIGINT", "first": "BIGINT"}, pairs)
    return subquery(f"""SELECT DISTINCT coalesce(a.first, s) AS c0, p AS c1,
        coalesce(b.first, o) AS c2
        FROM {statements}
            LEFT JOIN {same} a ON a.copy = s LEFT JOIN {same} b ON b.copy = o""")


def _stating(context: LintContext, triples: set[Row]) -> dict[Row, list[Statement]]:
    """The statements of these triples, or else of the same with a copy of an expression."""
    found, copies = context.stating(triples), _copies(context)
    nodes = {term for row in triples - found.keys() for term in row[::2]}
    if ids := [copy for copy, first in copies.items() if first in nodes]:
        for each in context.where(f"s IN {context.among(ids)} OR o IN {context.among(ids)}"):
            found.setdefault(tuple(copies.get(e, e) for e in each.triple), []).append(each)
    return found


def latest_premise(context: LintContext, triple: Row, instant: int) -> Statement:
    """Of the statements from which a triple follows at a time, the latest about its value."""
    proof = prover_of(context.once(owl_rl_run)).prove(triple, instant)
    inputs = sorted(proof.inputs() if proof else (), key=lambda row: (triple[2] in row, _time(row)))
    stating = context.stating(map(entered_triple, inputs))
    stated = [
        _best(row, stating[entered_triple(row)]) for row in inputs if entered_triple(row) in stating
    ]
    return (stated or context.any_statement())[-1]


def _has_own_check(clash: Clash) -> bool:
    """These are literal/ill-formed, literal/wrong-datatype and time/both-classes."""
    leaves = [entered_triple(row) for row in clash.proof.inputs()]
    return (
        clash.rule == "dt-ill-typed"
        or (clash.rule == "dt-not-type" and any(row[1] == RDFS.range for row in leaves))
        or any(set(row) == _TIME_CLASSES for row in leaves)
    )


def _problems(context: LintContext, clashes: Sequence[Clash], hint: str) -> Iterator[Problem]:
    chains = context.once(long_chains)

    def spelled_out(rows: Iterable[Row]) -> Iterator[Row]:
        for row in rows:
            yield from (each.triple for each in chains[row]) if row in chains else [row]

    leaves = set(spelled_out(e.stated for each in clashes for e in each.proof.nodes() if e.stated))
    by_triple = _stating(context, set(map(entered_triple, leaves)))
    stated = {
        row: _best(row, by_triple[entered_triple(row)])
        for row in leaves
        if entered_triple(row) in by_triple
    }
    positions = places_of(stated.values())
    lines = {row: positions[each.source, each.row].line or 0 for row, each in stated.items()}
    axioms = context.once(Axioms)

    for clash in clashes:
        inputs = [row for row in spelled_out(clash.proof.inputs()) if row in stated]
        # The likeliest culprit is what was last said about the term itself.
        inputs.sort(key=lambda row: (_time(row), lines[row]), reverse=True)
        inputs.sort(key=lambda row: clash.term not in entered_triple(row)[::2])
        if not inputs:
            continue
        statements = [stated[row] for row in inputs]
        # A part may be that of a copy in another axiom, so parts are a last resort.
        mains = [each for each in statements if not is_part(each)] or statements[:1]
        first, *others = whole = list(dict.fromkeys(map(axioms.main, mains)))
        proof = tuple(Step(axioms.text(each), each, is_premise=True) for each in whole)
        # In a long axiom, owl:Nothing is the part to look at.
        first = next((e for e in axioms.spelling(first) if e.value == OWL.Nothing), first)
        when = f" at {clash.instant}" if clash.instant else ""
        yield Problem(first, clash.term, clash.message + when, hint, tuple(others), proof)


def _best(row: Row, candidates: list[Statement]) -> Statement:
    """Of the statements of a triple: the one at this time, and one in an import if it is there."""
    return min(
        candidates,
        key=lambda each: (
            text_of(each.stamp or '"0"') != str(_time(row)),
            each.source.role is Role.NAMED,
        ),
    )


def _time(row: Row) -> int:
    return int(text_of(row[4])) if len(row) == 5 else 0
