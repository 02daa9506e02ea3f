"""Allen's thirteen relations between two intervals, as comparisons of their ends."""

from typing import Literal, NamedTuple

Endpoint = Literal["start", "end"]
Symbol = Literal["<", "=", ">"]

_MIRRORED: dict[Symbol, Symbol] = {"<": ">", "=": "=", ">": "<"}


class Comparison(NamedTuple):
    """An endpoint of the first interval, set against one of the second."""

    first: Endpoint
    symbol: Symbol
    second: Endpoint

    def converse(self) -> "Comparison":
        return Comparison(self.second, _MIRRORED[self.symbol], self.first)


_SAME_START, _SAME_END = Comparison("start", "=", "start"), Comparison("end", "=", "end")
_STARTS_LATER, _ENDS_SOONER = Comparison("start", ">", "start"), Comparison("end", "<", "end")

_WITH_CONVERSE = {
    ("before", "after"): (Comparison("end", "<", "start"),),
    ("meets", "met-by"): (Comparison("end", "=", "start"),),
    ("overlaps", "overlapped-by"): (
        _STARTS_LATER.converse(),
        Comparison("end", ">", "start"),
        _ENDS_SOONER,
    ),
    ("starts", "started-by"): (_SAME_START, _ENDS_SOONER),
    ("during", "contains"): (_STARTS_LATER, _ENDS_SOONER),
    ("finishes", "finished-by"): (_STARTS_LATER, _SAME_END),
    ("equals", "equals"): (_SAME_START, _SAME_END),
}

ALLEN: dict[str, tuple[Comparison, ...]] = {
    name: comparisons
    for (relation, converse), forward in _WITH_CONVERSE.items()
    for name, comparisons in (
        (relation, forward),
        (converse, tuple(each.converse() for each in forward)),
    )
}
"""Exactly one relation holds between two intervals that each start before they end."""
