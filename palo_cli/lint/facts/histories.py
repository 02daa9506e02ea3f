"""Finds the entries in a history that go against an earlier entry."""

from collections.abc import Collection
from typing import NamedTuple

from palo_cli.engine.spans import same_triple
from palo_cli.engine.sql import Relation, listed, subquery
from palo_cli.engine.workspace import spelled
from palo_cli.lint.facts.consistency_precheck import functional_feeds, may_clash
from palo_cli.lint.facts.context import LintContext
from palo_cli.lint.facts.schema import Statement, links_of
from palo_cli.model.graphs import reachable
from palo_cli.model.terms import Row, Term
from palo_cli.model.time import FOREVER
from palo_cli.model.vocabulary import LOGIC, OWL, RDF
from palo_cli.temporal.holding import spans_of


class Conflict(NamedTuple):
    statement: Statement
    earlier: Statement
    instant: int


class SecondValue(NamedTuple):
    """A new value of a functional property. The statements may use a subproperty or an inverse."""

    triple: Row
    old: Term
    conflict: Conflict


def contradictions(context: LintContext) -> list[Conflict]:
    """Each `false` at the instant of a `true`."""
    return _endings(context, "JOIN {entries} b ON {same} AND a.instant = b.instant", "b.n")


def unentered(context: LintContext) -> list[Conflict]:
    """Each `false` before any `true`."""
    return _endings(context, "ANTI JOIN {entries} b ON {same} AND b.instant <= a.instant", "a.n")


def invalidations(context: LintContext, properties: Collection[Term]) -> list[Conflict]:
    """Each ending of a statement with one of these properties, and the entry that began it."""
    if not _has_endings(context):
        return []
    space = context.space
    events = subquery(
        f"FROM {context.once(_ending_series)} WHERE c1 IN {context.among(properties)}"
    )
    joins = f"""JOIN {spans_of(space, events)} c
            ON {same_triple(space, "c")} AND a.instant - 1 = c.ends
        JOIN {{entries}} b ON {{same}} AND b.instant = c.begins"""
    return _endings(context, joins, "b.n")


def second_values(context: LintContext) -> list[SecondValue]:
    """The conflicts that `palo close` reports, by the same rule on the same closure."""
    if not context.is_timed or not context.schema.typed(OWL.FunctionalProperty):
        return []
    if not context.once(may_clash):
        return []
    from palo_cli.lint.facts.rule_proofs import owl_rl_run

    run = context.once(owl_rl_run)
    return _traced(context, run.lifted.conflicts) if run.lifted and run.lifted.conflicts else []


def later_values(context: LintContext, properties: Collection[Term]) -> list[SecondValue]:
    """The second values that these properties would have if no value ever ended."""
    from palo_cli.rules.functional import functional_conflicts, functional_series

    space, schema = context.space, context.schema
    declared = schema.instances(OWL.FunctionalProperty)
    functional = [name for name in properties if declared & schema.ancestors(name)]
    aliases = links_of((), both_ways=schema.having(OWL.sameAs))
    axioms = [(name, RDF.type, OWL.FunctionalProperty) for name in functional]
    if not axioms:
        return []
    entries = context.timeline(f"p IN {context.among(functional)} AND {context.is_asserted}")
    spans = subquery(f"""SELECT c0, c1, c2, min(instant) AS begins, {FOREVER} AS ends FROM {entries}
            WHERE polarity = {space.terms.id(LOGIC.true)} GROUP BY ALL
        UNION ALL SELECT *, 0, {FOREVER} FROM {space.encode(axioms)[3]}""")
    found = _traced(context, functional_conflicts(space, functional_series(space, spans), spans))
    return [each for each in found if each.old not in reachable(aliases, [each.triple[2]])]


def _has_endings(context: LintContext) -> bool:
    return context.is_timed and context.space.db.has_rows(context.once(_ending_series))


def _ending_series(context: LintContext) -> Relation:
    """The numbered events of each subject and property that has a `false` or an interval."""
    ending = f"FROM {context.statements} WHERE {context.is_ending}"
    events = context.timeline(f"(s, p) IN (SELECT (s, p) {ending})")
    return subquery(f"SELECT *, rowid AS n FROM {events}")


def _endings(context: LintContext, joins: str, earlier: str) -> list[Conflict]:
    """The `false` events `a` that pass some joins with the `true` events `b`."""
    if not _has_endings(context):
        return []
    space, events = context.space, context.once(_ending_series)
    is_entry = f"polarity = {space.terms.id(LOGIC.true)}"
    joined = joins.format(entries=f"(FROM {events} WHERE {is_entry})", same=same_triple(space))
    first = f"arg_min({earlier}, {earlier.replace('.n', '.origin_source')})"
    pairs = space.db.create(
        "pairs",
        f"""SELECT a.n AS later, {first} AS earlier, a.instant AS time
            FROM (FROM {events} WHERE NOT {is_entry}) a {joined} GROUP BY ALL""",
    )
    if not (found := space.db.rows(f"FROM {pairs}")):
        return []
    involved = subquery(f"FROM {events} WHERE n IN (SELECT unnest([later, earlier]) FROM {pairs})")
    stated = dict(context.fetch_origins(involved, "n"))
    return [Conflict(stated[later], stated[earlier], time) for later, earlier, time in found]


def _traced(context: LintContext, conflicts: Relation) -> list[SecondValue]:
    """The rows of `functional_conflicts`, each with the statements that give its two values."""
    from palo_cli.lint.facts.rule_proofs import latest_premise

    space, numbered = context.space, subquery(f"SELECT *, rowid AS n FROM {conflicts}")
    texts = spelled(numbered, ["c0", "c1", "earlier", "later"], keep=["instant", "n"])
    rows = space.db.rows(f"{texts} ORDER BY ALL")
    if not rows:
        return []
    feeds = functional_feeds(context)
    context.among(term for feed in feeds for term in feed[1:])
    ids = (f"({way == 'in'}, {context.id_of(p)}, {context.id_of(fed)})" for way, p, fed in feeds)
    events = context.timeline(f"p IN {context.among(feed[1] for feed in feeds)}")
    beginnings = f"""(FROM {events} a
        SEMI JOIN {spans_of(space, events)} b ON {same_triple(space)} AND instant = begins)"""
    entries = f"""(SELECT *, CASE WHEN is_inverse THEN c2 ELSE c0 END AS owner,
            CASE WHEN is_inverse THEN c0 ELSE c2 END AS value
        FROM {beginnings}
        JOIN (VALUES {listed(["(FALSE, -1, -1)", *ids])}) feeds(is_inverse, c1, fed) USING (c1)
        WHERE polarity = {space.terms.id(LOGIC.true)})"""
    values = f"SELECT *, unnest([earlier, later]) AS value, unnest([0, 1]) AS side FROM {numbered}"
    latest = subquery(f"""SELECT b.*, 2 * n + side AS place FROM ({values}) a JOIN {entries} b
            ON owner = a.c0 AND fed = a.c1 AND {space.terms.same(["a.value"], ["b.value"])}
                AND b.instant <= a.instant
        QUALIFY rank() OVER (PARTITION BY place ORDER BY b.instant DESC) = 1""")
    stated = dict(reversed(context.fetch_origins(latest, "place")))
    found: dict[Conflict, SecondValue] = {}
    for x, p, old, new, instant, n in rows:
        earlier, later = (
            stated.get(2 * n + side) or latest_premise(context, (x, p, value), instant)
            for side, value in enumerate((old, new))
        )
        conflict = Conflict(later, earlier, instant)
        # One pair of statements can clash under several names. The stated name says it best.
        if conflict not in found or later.triple[:2] == (x, p):
            found[conflict] = SecondValue((x, p, new), old, conflict)
    return list(found.values())
