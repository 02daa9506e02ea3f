"""Finds the inconsistencies in a closure."""

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass

from palo_cli.engine.conditions import apply_conditions
from palo_cli.engine.joins import Scan, join_patterns, variable_columns
from palo_cli.engine.plans import Body, Pattern, Rule, Variable
from palo_cli.engine.seminaive_store import STATED
from palo_cli.engine.sql import Relation, constant, constants, listed, subquery
from palo_cli.engine.workspace import spelled
from palo_cli.model.prefixes import Shortener
from palo_cli.model.terms import LANG_STRING, Row, Term, is_literal, split_literal
from palo_cli.model.vocabulary import OWL, RDF, RDFS, XSD
from palo_cli.rules.profiles.auxiliary import span_columns
from palo_cli.rules.profiles.catalogue import shown_name
from palo_cli.rules.profiles.datatypes import DATATYPES, ILL_TYPED, differ, holds, value_of
from palo_cli.rules.profiles.saturation import Saturation
from palo_cli.rules.profiles.self_join_rules import SelfJoin, as_self_join, linked_pairs

_X, _P, _Y1, _Y2 = map(Variable, ("x", "p", "y1", "y2"))
_NAMES: tuple[Pattern, ...] = ((_X, OWL.sameAs, _Y1), (_X, OWL.sameAs, _Y2))
_TWO_NAMES = SelfJoin(Rule("eq-trans", Body(_NAMES), ()), Body(_NAMES[:1]), _Y1)

_Match = dict[str, Term]


@dataclass(frozen=True)
class Violation:
    rule: str
    message: str
    term: Term
    """What it is about."""
    instant: int | None
    """On timed data, when it first holds."""
    premises: tuple[Row, ...]
    """Triples of the closure that cannot all hold."""

    @property
    def is_mild(self) -> bool:
        """A language tag where xsd:string is asked for: inconsistent, but common and harmless."""
        return (
            self.rule == "dt-not-type"
            and self.premises[0][2] == XSD.string
            and bool(split_literal(self.term).language)
        )


@dataclass(frozen=True)
class _Suspects:
    """Matches of a body that are violations, if they pass a last test."""

    rule: str
    template: str
    """The message, with the body's variables. The first is what it is about."""
    body: Body
    table: Relation
    depth: str = "0"
    """SQL that is least for the matches that are nearest to the input."""
    is_violation: Callable[[_Match], bool] = bool


def find_violations(closure: Saturation) -> list[Violation]:
    """In a fixed order. Matches that differ only in their order or in equal terms count once."""
    if not closure.profile.is_built_in:
        return []
    found: dict[object, Violation] = {}
    for search in (_by_constraints, _ill_typed, _outside_datatypes, _two_values):
        for suspects in search(closure):
            if closure.space.db.has_rows(suspects.table):
                _word(closure, suspects, found)
    return list(found.values())


def _word(closure: Saturation, suspects: _Suspects, found: dict[object, Violation]) -> None:
    short, classes = Shortener(closure.space.prefixes), closure.classes
    ids = {text: id for id, text in classes.texts.items()}
    pieces = re.split(r"(\?\w+)", suspects.template)
    named = pieces[1::2]
    patterns = [list(map(str, pattern)) for pattern in suspects.body.patterns]
    for match, begins in _matches(closure, suspects):
        terms = [match[name] for name in named]
        equals = (classes.representative(ids[t], begins) if t in ids else t for t in terms)
        key = suspects.rule, frozenset(equals)
        if key not in found and suspects.is_violation(match):
            pieces[1::2] = map(short, terms)
            premises = tuple(tuple(match.get(p) or Term(p) for p in each) for each in patterns)
            instant = begins if closure.fixpoint.timed else None
            found[key] = Violation(suspects.rule, "".join(pieces), terms[0], instant, premises)


def _matches(closure: Saturation, suspects: _Suspects) -> Iterator[tuple[_Match, int]]:
    names = {str(each): name for each, name in variable_columns(suspects.body).items()}
    ranked = subquery(f"SELECT *, {suspects.depth} AS nearness FROM {suspects.table}")
    texts = spelled(ranked, list(names.values()), keep=["begins", "nearness"])
    order = listed(["begins", "nearness", *names.values()])
    for *terms, begins, _ in closure.space.db.stream(f"SELECT * FROM ({texts}) ORDER BY {order}"):
        yield dict(zip(names, terms, strict=True)), begins


def _by_constraints(closure: Saturation) -> Iterator[_Suspects]:
    space, timed = closure.space, closure.fixpoint.timed
    for rule in closure.profile.constraints:
        self_join, body = as_self_join(rule), rule.body
        if not (scans := closure.fixpoint.scans((self_join.half if self_join else body).patterns)):
            continue
        name, template = shown_name(rule), split_literal(Term(str(rule.head[0][2]))).text
        if self_join:
            if pairs := linked_pairs(space, self_join, scans, timed):
                yield _Suspects(name, template, body, pairs)
            continue
        depth = " + ".join(f"p{index}.round" for index in range(len(scans)))
        joined = join_patterns(space.terms, body, scans, timed, [f"{depth} AS depth"])
        select = f"""SELECT {listed(variable_columns(body).values())}, depth, {span_columns(timed)}
            FROM ({apply_conditions(space, {}, body, joined, rule.name)})"""
        with space.db.joins_as_written():
            table = space.db.create("broken", select)
        yield _Suspects(name, template, body, table, "depth")


def _ill_typed(closure: Saturation) -> Iterator[_Suspects]:
    db = closure.space.db
    judged = [each for each in DATATYPES if each not in (XSD.string, XSD.date, LANG_STRING)]
    doubtful = db.rows(
        f"""SELECT id, text FROM terms WHERE id IN (
            SELECT id FROM literals WHERE datatype IN {constants(judged)}
            AND (whole IS NULL OR datatype NOT IN {constants([XSD.long, XSD.integer])}))"""
    )
    if faulty := [(str(id),) for id, text in doubtful if value_of(text) == ILL_TYPED]:
        ids = db.create_from_rows("ill_typed", {"id": "BIGINT"}, faulty)
        uses = subquery(f"""SELECT c0 AS v0, c1 AS v1, c2 AS v2,
            {span_columns(closure.fixpoint.timed)}
            FROM {closure.table} SEMI JOIN {ids} ON id = c2 WHERE origin = {STATED}""")
        template = "?y1, the ?p of ?x, is no value of its datatype"
        yield _Suspects("dt-ill-typed", template, Body(((_X, _P, _Y1),)), uses)


def _outside_datatypes(closure: Saturation) -> Iterator[_Suspects]:
    def is_outside(match: _Match) -> bool:
        value = value_of(match["?x"])
        return value is not None and value != ILL_TYPED and not holds(match["?y1"], value)

    db, terms = closure.space.db, closure.space.terms
    narrow = [each for each in DATATYPES if each != RDFS.Literal]
    names = listed(f"({terms.id(each)}, {constant(each)})" for each in narrow)
    # Most literals are of the very datatype that is asked for, and need no closer look.
    table = db.create(
        "typed",
        f"""SELECT c0 AS v0, c2 AS v1, {span_columns(closure.fixpoint.timed)} FROM {closure.table}
            JOIN (VALUES {names}) asked(class, name) ON class = c2
            JOIN literals ON id = c0
            WHERE c1 = {terms.id(RDF.type)} AND datatype <> name""",
    )
    body, template = Body(((_X, RDF.type, _Y1),)), "?x must be in ?y1, but is not"
    yield _Suspects("dt-not-type", template, body, table, is_violation=is_outside)


def _two_values(closure: Saturation) -> Iterator[_Suspects]:
    """dt-diff: literals that something makes the same, though their values differ."""

    def clash(match: _Match) -> bool:
        return differ(match["?y1"], match["?y2"], space.units.__contains__)

    space, is_value = closure.space, "IN (SELECT id FROM literals)"
    one_value = "?x may have only one value of ?p, but has ?y1 and ?y2"
    sources = [(rule.body, pairs, one_value) for rule, pairs in closure.pairs.items()]
    if any(map(is_literal, closure.classes.texts.values())):
        scan = Scan(closure.table, 1, f"c2 {is_value} AND c0 NOT {is_value}")
        if pairs := linked_pairs(space, _TWO_NAMES, [scan], closure.fixpoint.timed):
            sources.append((_TWO_NAMES.rule.body, pairs, "?x is the same as both ?y1 and ?y2"))
    for body, pairs, template in sources:
        if _Y1 in (names := variable_columns(body)):
            both = f"{names[_Y1]} {is_value} AND {names[_Y2]} {is_value}"
            table = subquery(f"SELECT * FROM {pairs} WHERE {both}")
            yield _Suspects("dt-diff", template, body, table, is_violation=clash)
