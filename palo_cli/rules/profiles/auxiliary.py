"""Statements that help the built-in rules and are never shown, such as the cells of lists."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping

from palo_cli.engine.fixpoint import Fixpoint
from palo_cli.engine.spans import SPAN
from palo_cli.engine.sql import listed
from palo_cli.model.time import FOREVER, Span
from palo_cli.model.vocabulary import OWL, RDF, Namespace

AUX = Namespace("urn:palo:auxiliary:")

Fact = tuple[int, int, int, int, int]
"""The ids of a triple, and the span on which it holds."""

ALWAYS: Span = (0, FOREVER)


def span_columns(timed: bool) -> str:
    """SQL for a row's span. Without time, everything holds always."""
    return "begins, ends" if timed else f"CAST(0 AS BIGINT) AS begins, {FOREVER} AS ends"


def known_facts(fixpoint: Fixpoint, condition: str) -> list[Fact]:
    return fixpoint.space.db.rows(
        f"""SELECT c0, c1, c2, {span_columns(fixpoint.timed)}
            FROM {fixpoint.known.tables[3]} WHERE {condition}"""
    )


def add_facts(fixpoint: Fixpoint, facts: Iterable[Fact]) -> None:
    if rows := [map(str, fact) for fact in facts]:
        db = fixpoint.space.db
        table = db.create_from_rows("facts", dict.fromkeys(SPAN.split(", "), "BIGINT"), rows)
        fixpoint.add({3: table})
        db.drop(table)


def overlap(one: Span, other: Span) -> Span | None:
    begins, ends = max(one[0], other[0]), min(one[1], other[1])
    return (begins, ends) if begins <= ends else None


LIST_PREDICATES = (
    RDF.rest,
    *(OWL.intersectionOf, OWL.unionOf, OWL.oneOf, OWL.members, OWL.distinctMembers),
    *(OWL.propertyChainAxiom, OWL.hasKey),
)

_Links = Mapping[int, list[tuple[int, Span]]]


def list_facts(fixpoint: Fixpoint) -> Iterator[Fact]:
    """`list aux:cell cell` and `list aux:last cell`, for the lists that end in rdf:nil."""
    terms = fixpoint.space.terms
    rest, nil, has_cell, has_last = terms.ids([RDF.rest, RDF.nil, AUX.cell, AUX.last])
    onward: _Links = defaultdict(list)
    back: _Links = defaultdict(list)
    heads = set()
    wanted = f"c1 IN ({listed(terms.ids(LIST_PREDICATES))})"
    for subject, predicate, value, begins, ends in known_facts(fixpoint, wanted):
        if predicate == rest:
            onward[subject].append((value, (begins, ends)))
            back[value].append((subject, (begins, ends)))
        else:
            heads.add(value)
    ending: _Links = defaultdict(list)
    for cell, span in _reach(nil, back):
        ending[cell].append((nil, span))
    for head in heads - {nil}:
        for cell, reached in _reach(head, onward):
            for predicate, links in ((has_cell, ending), (has_last, onward)):
                for target, linked in links[cell]:
                    if target == nil != cell and (both := overlap(reached, linked)):
                        yield head, predicate, cell, *both


def _reach(start: int, links: _Links) -> set[tuple[int, Span]]:
    """The nodes that links lead to, each with a span on which they all hold."""
    seen = {(start, ALWAYS)}
    waiting = list(seen)
    while waiting:
        node, span = waiting.pop()
        for following, linked in links[node]:
            if (both := overlap(span, linked)) and (following, both) not in seen:
                seen.add((following, both))
                waiting.append((following, both))
    return seen
