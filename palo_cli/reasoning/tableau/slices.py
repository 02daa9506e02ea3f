"""The time slices that an ontology names, what it states of them, and when they hold."""

from collections import defaultdict
from collections.abc import Iterator
from itertools import product

from palo_cli.model.owl import axioms as ax
from palo_cli.model.owl import expressions as ex
from palo_cli.model.owl.axioms import Ontology
from palo_cli.model.owl.signature import FLUENT_KINDS
from palo_cli.model.terms import Row, Term, literal
from palo_cli.model.vocabulary import RDF, TOWL, XSD
from palo_cli.reasoning.tableau.questions import Questions
from palo_cli.reasoning.tableau.time_axioms import milliseconds_of


class Slices:
    def __init__(self, ontology: Ontology):
        self._about: defaultdict[Term, dict[Term, list[Term]]] = defaultdict(dict)
        self._marks = {TOWL.time, TOWL.timeSliceOf}
        """The properties that only a slice has."""
        for axiom in ontology.axioms:
            match axiom:
                case ax.PropertyAssertion(subject, str(name) | ex.DataProperty(name), value):
                    self._about[subject].setdefault(name, []).append(value)
                case ax.ClassAssertion(subject, str(kind)):
                    self._about[subject].setdefault(RDF.type, []).append(kind)
                case ax.Characteristic(str(name) | ex.DataProperty(name), kind):
                    self._marks.update([name] if kind in FLUENT_KINDS else [])

    def statements(self, name: Term) -> Iterator[Row]:
        for predicate, values in self._about[name].items():
            if predicate not in TOWL:
                ends = [whole for value in values for whole in self._wholes(value)]
                for subject, value in product(self._wholes(name), ends):
                    if value != TOWL.TimeSlice:
                        yield subject, predicate, value

    def at(self, time: int, questions: Questions) -> dict[Term, tuple[bool, bool]]:
        """For each slice, whether it can hold at the time, and whether it must."""
        now = (literal(str(time), XSD.integer),)
        started = ex.Comparison("some", (TOWL.time, TOWL.start), "<=", now)
        inside = ex.And((started, ex.Comparison("some", (TOWL.time, TOWL.end), ">=", now)))
        questions.prover.knowledge.concept(inside)
        by_interval: dict[Term, tuple[bool, bool]] = {}
        found = {}
        for name, about in self._about.items():
            if not self._marks.isdisjoint(about) and any(self.statements(name)):
                interval = about.get(TOWL.time, [name])[0]
                if interval not in by_interval:
                    by_interval[interval] = self._by_stated_ends(interval, time) or (
                        questions.allows([ax.ClassAssertion(name, inside)]),
                        not questions.allows([ax.ClassAssertion(name, ex.Not(inside))]),
                    )
                found[name] = by_interval[interval]
        return found

    def _by_stated_ends(self, interval: Term, time: int) -> tuple[bool, bool] | None:
        about = self._about.get(interval, {})
        start, end = (
            milliseconds_of(about[key][0]) if key in about else None
            for key in (TOWL.start, TOWL.end)
        )
        if (start is not None and start > time) or (end is not None and end < time):
            return False, False
        return None if start is None or end is None else (True, True)

    def _wholes(self, name: Term) -> list[Term]:
        return self._about.get(name, {}).get(TOWL.timeSliceOf, [name])
