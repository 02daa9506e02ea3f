"""The built-in axioms of tOWL's intervals, time slices and fluents (table II of the paper)."""

from collections.abc import Iterable, Iterator

from palo_cli.dl.tableau.datatypes import literal_test
from palo_cli.dl.tableau.values import (
    DAY,
    FLOATS,
    INSTANT,
    MILLISECONDS,
    NUMBER,
    Amount,
    Value,
    rational,
)
from palo_cli.model.allen import ALLEN
from palo_cli.model.terms import Term, is_literal, literal
from palo_cli.model.vocabulary import OWL, TOWL, XSD
from palo_cli.model.xsd import INTEGER_LIMITS
from palo_cli.owl.normal_form import axioms as ax
from palo_cli.owl.normal_form import expressions as ex
from palo_cli.owl.normal_form.axioms import Axiom
from palo_cli.owl.normal_form.expressions import DataProperty, Expression

ENDPOINTS = START, END = DataProperty(TOWL.start), DataProperty(TOWL.end)
RELATIONS = {TOWL[name]: name for name in ALLEN} | {TOWL.equal: "equals"}
"""The properties that state one of Allen's relations between two intervals."""

_STATIC = ex.Not(ex.Or((TOWL.TimeSlice, TOWL.Interval)))
_NUMBER_TYPES = (*INTEGER_LIMITS, XSD.decimal, OWL.rational, OWL.real, *FLOATS, DAY)

TABLE_II: tuple[Axiom, ...] = (
    ax.SubClassOf(TOWL.Interval, ex.Comparison("some", (TOWL.start,), "<", (TOWL.end,))),
    ax.SubClassOf(TOWL.TimeSlice, ex.Some(TOWL.time, TOWL.Interval)),
    ax.SubClassOf(TOWL.TimeSlice, ex.Some(TOWL.timeSliceOf, _STATIC)),
    *(
        axiom
        for name, domain, values in (
            (TOWL.time, TOWL.TimeSlice, TOWL.Interval),
            (TOWL.timeSliceOf, TOWL.TimeSlice, _STATIC),
            (START, TOWL.Interval, ex.Datatype(XSD.dateTime, ())),
            (END, TOWL.Interval, ex.Datatype(XSD.dateTime, ())),
        )
        for axiom in (
            ax.Domain(name, domain),
            ax.Range(name, values),
            ax.Characteristic(name, OWL.FunctionalProperty),
        )
    ),
)


def time_axioms(mentioned: Iterable[Term]) -> list[Axiom]:
    """None, unless some of the names are tOWL's."""
    names = {name for name in mentioned if name in TOWL}
    if not names:
        return []
    relations = [name for name in RELATIONS if name in names]
    ends = (kind(name, TOWL.Interval) for name in relations for kind in (ax.Domain, ax.Range))
    return [*TABLE_II, *ends]


def names_in(construct: object) -> Iterator[Term]:
    """The terms in an axiom or a part of one. An Allen relation counts as speaking of `start`."""
    pending = [construct]
    seen = set()
    while pending:
        part = pending.pop()
        if isinstance(part, str):
            yield TOWL.start if part in ALLEN else Term(part)
        elif isinstance(part, tuple):
            pending += part
        elif isinstance(part, ex.Construct) and part not in seen:
            seen.add(part)
            pending += vars(part).values()


def as_instants(values: Expression) -> Expression:
    """For `start` and `end`, a number is milliseconds since 1970 and a date is its midnight."""
    match values:
        case ex.OneOf(members):
            return ex.OneOf(tuple(map(_instant, members)))
        case ex.Datatype(name, facets) if name in _NUMBER_TYPES:
            return ex.Datatype(XSD.dateTime, tuple((facet, _instant(at)) for facet, at in facets))
        case ex.Datatype(XSD.dateTime | XSD.dateTimeStamp as name, facets):
            return ex.Datatype(name, tuple((facet, _instant(at)) for facet, at in facets))
        case ex.Not(inner):
            return ex.Not(as_instants(inner))
        case ex.And(members) | ex.Or(members):
            return type(values)(tuple(map(as_instants, members)))
    return values


def milliseconds_of(term: Term) -> Amount | None:
    value = literal_test(term, {}) if is_literal(term) else None
    if not isinstance(value, Value) or value.scale not in (INSTANT, NUMBER, DAY, *FLOATS):
        return None
    return rational(value.scale, value.amount)


def _instant(term: Term) -> Term:
    amount = milliseconds_of(term)
    return term if amount is None else literal(str(amount), Term(MILLISECONDS))
