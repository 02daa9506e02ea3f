"""Finds the inconsistencies in a closure."""

import re
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass

from palo_cli.engine.conditions import apply_conditions
from palo_cli.engine.joins import Scan, join_patterns, variable_columns
from palo_cli.engine.plans import Body, Rule, Variable
from palo_cli.engine.sql import constants, listed
from palo_cli.engine.workspace import spelled
from palo_cli.model.prefixes import Shortener
from palo_cli.model.terms import LANG_STRING, Row, Term, is_literal, split_literal
from palo_cli.model.vocabulary import OWL, RDF, RDFS, XSD
from palo_cli.reasoning.profiles.auxiliary import span_columns
from palo_cli.reasoning.profiles.catalogue import shown_name
from palo_cli.reasoning.profiles.datatypes import DATATYPES, ILL_TYPED, differ, holds, value_of
from palo_cli.reasoning.profiles.saturation import Saturation
from palo_cli.reasoning.profiles.twins import Twins, linked_pairs, twins_of

_X, _P, _Y1, _Y2 = map(Variable, ("x", "p", "y1", "y2"))
_ONE_VALUE = "?x may have only one value of ?p, but has ?y1 and ?y2"
_TWO_NAMES = Twins(
    Rule("eq-trans", Body(((_X, OWL.sameAs, _Y1), (_X, OWL.sameAs, _Y2))), ()),
    Body(((_X, OWL.sameAs, _Y1),)),
    _Y1,
)

_Match = tuple[dict[Variable, Term], int]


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


def find_violations(closure: Saturation) -> list[Violation]:
    """One for each rule and set of terms, in a fixed order."""
    if not closure.profile.is_built_in:
        return []
    found = [each for rule in closure.profile.constraints for each in _broken(closure, rule)]
    return [*found, *_ill_typed(closure), *_outside_datatypes(closure), *_two_values(closure)]


def _broken(closure: Saturation, rule: Rule) -> Iterable[Violation]:
    space, fixpoint = closure.space, closure.fixpoint
    twins = twins_of(rule)
    scans = fixpoint.scans((twins.half if twins else rule.body).patterns)
    if not scans:
        return ()
    if twins:
        table = linked_pairs(space, twins, scans, fixpoint.timed)
    else:
        joined = join_patterns(space.terms, rule.body, scans, fixpoint.timed)
        select = apply_conditions(space, {}, rule.body, joined, rule.name)
        with space.db.joins_as_written():
            table = space.db.create(
                "broken",
                f"""SELECT {listed(variable_columns(rule.body).values())},
                    {span_columns(fixpoint.timed)} FROM ({select})""",
            )
    template = split_literal(str(rule.head[0][2])).text
    return _worded(closure, shown_name(rule), template, rule.body, _matches(closure, rule, table))


def _matches(closure: Saturation, rule: Rule, table: str | None) -> Iterator[_Match]:
    if table and closure.space.db.count(table):
        names = variable_columns(rule.body)
        texts = spelled(table, list(names.values()), keep=["begins"])
        for *terms, begins in closure.space.db.stream(f"{texts} ORDER BY begins, {_all(names)}"):
            yield dict(zip(names, terms, strict=True)), begins


def _all(names: Mapping[Variable, str]) -> str:
    return listed(range(1, len(names) + 1))


def _worded(
    closure: Saturation, name: str, template: str, body: Body, matches: Iterable[_Match]
) -> Iterator[Violation]:
    """Matches that differ only in the order of their terms, or in equal terms, count once."""
    short, classes = Shortener(closure.space.prefixes), closure.classes
    ids = {text: id for id, text in classes.texts.items()}
    pieces = re.split(r"\?(\w+)", template)
    named = list(map(Variable, pieces[1::2]))
    seen = set()
    for match, begins in matches:
        terms = [match[variable] for variable in named]
        key = frozenset(classes.representative(ids[t], begins) if t in ids else t for t in terms)
        if key not in seen:
            seen.add(key)
            pieces[1::2] = map(short, terms)
            premises = tuple(
                tuple(match[part] if isinstance(part, Variable) else part for part in pattern)
                for pattern in body.patterns
            )
            instant = begins if closure.fixpoint.timed else None
            yield Violation(name, "".join(pieces), terms[0], instant, premises)


def _selected(closure: Saturation, body: Body, selected: str, condition: str) -> Iterator[_Match]:
    """Matches of a single pattern, whose variables are the `selected` columns."""
    table = closure.space.db.create(
        "suspects",
        f"""SELECT {selected}, {span_columns(closure.fixpoint.timed)}
            FROM {closure.table} WHERE {condition}""",
    )
    return _matches(closure, Rule("", body, ()), table)


def _ill_typed(closure: Saturation) -> Iterable[Violation]:
    space = closure.space
    judged = [each for each in DATATYPES if each not in (XSD.string, XSD.date, LANG_STRING)]
    doubtful = space.db.rows(
        f"""SELECT id, text FROM terms WHERE id IN (
            SELECT id FROM literals WHERE datatype IN {constants(judged)}
            AND (whole IS NULL OR datatype NOT IN {constants([XSD.long, XSD.integer])}))"""
    )
    if not (faulty := [(str(id),) for id, text in doubtful if value_of(text) == ILL_TYPED]):
        return ()
    table = space.db.create_from_rows("ill_typed", {"id": "BIGINT"}, faulty)
    body = Body(((_X, _P, _Y1),))
    condition = f"origin = 0 AND c2 IN (SELECT id FROM {table})"
    matches = _selected(closure, body, "c0 AS v0, c1 AS v1, c2 AS v2", condition)
    template = "?y1, the ?p of ?x, is no value of its datatype"
    return _worded(closure, "dt-ill-typed", template, body, matches)


def _outside_datatypes(closure: Saturation) -> Iterable[Violation]:
    terms = closure.space.terms
    narrow = terms.ids(each for each in DATATYPES if each != RDFS.Literal)
    # Most literals are of the very datatype that is asked for, and need no closer look.
    condition = f"""c1 = {terms.id(RDF.type)} AND c2 IN ({listed(narrow)}) AND EXISTS (
        SELECT 1 FROM literals l JOIN terms t ON t.text = l.datatype
        WHERE l.id = c0 AND t.id = c2) IS FALSE AND c0 IN (SELECT id FROM literals)"""
    body = Body(((_X, RDF.type, _Y1),))
    outside = (
        (match, begins)
        for match, begins in _selected(closure, body, "c0 AS v0, c2 AS v1", condition)
        if (value := value_of(match[_X])) and value != ILL_TYPED and not holds(match[_Y1], value)
    )
    return _worded(closure, "dt-not-type", "?x must be in ?y1, but is not", body, outside)


def _two_values(closure: Saturation) -> Iterator[Violation]:
    """dt-diff: literals that something makes the same, though their values differ."""
    space = closure.space
    sources = [(rule, pairs, _ONE_VALUE) for rule, pairs in closure.pairs.items()]
    if any(map(is_literal, closure.classes.texts.values())):
        is_value = "IN (SELECT id FROM literals)"
        scan = Scan(closure.table, 1, f"c2 {is_value} AND c0 NOT {is_value}")
        if pairs := linked_pairs(space, _TWO_NAMES, [scan], closure.fixpoint.timed):
            sources.append((_TWO_NAMES.rule, pairs, "?x is the same as both ?y1 and ?y2"))
    for rule, pairs, template in sources:
        names = variable_columns(rule.body)
        if _Y1 in names:
            both = " AND ".join(f"{names[y]} IN (SELECT id FROM literals)" for y in (_Y1, _Y2))
            clashing = (
                (match, begins)
                for match, begins in _matches(closure, rule, f"(FROM {pairs} WHERE {both})")
                if differ(match[_Y1], match[_Y2], space.units.__contains__)
            )
            yield from _worded(closure, "dt-diff", template, rule.body, clashing)
