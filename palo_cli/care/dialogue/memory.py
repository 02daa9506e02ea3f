"""What a dialogue knows, and the quintuples that record each change to it."""

from collections import defaultdict
from collections.abc import Iterable

from palo_cli.care.dialogue.acts import ENVELOPE, TOP, Act, Value
from palo_cli.care.facts import Entry, Facts
from palo_cli.model.terms import Row, Term, address, iri
from palo_cli.model.time import timestamp
from palo_cli.model.vocabulary import DIAL, LOGIC, RDF, TIME


class Memory:
    """Every change has an instant of its own, so the order of changes can be queried."""

    def __init__(self, facts: Facts, user: Term | None):
        self._stem = f"{address(user)}_" if user else facts.space.prefixes[""]
        self._values: defaultdict[tuple[Term, Term], dict[Term, int]] = defaultdict(dict)
        """For a subject and a property, the values that hold, each with its time."""
        self._acts: dict[Term, Act] = {}
        self._unsaved: list[Row] = []
        self.clock = 0
        """The time of the next change."""
        self.variables: set[str] = set()
        assignments = facts.entries(predicates=[TIME.assign])
        self._values.update(_holding(assignments))
        for entry in assignments:
            if (name := address(entry.subject).removeprefix(self._stem)).isidentifier():
                self.variables.add(name)
                changed = entry.time if entry.holds(None) else entry.last + 1
                self.clock = max(self.clock, changed + 1)
        self._recall_acts(facts)

    def recall(self, facts: Facts, properties: Iterable[Term]) -> None:
        """Take in what the inputs say with the properties that rules follow."""
        entries = facts.entries(predicates=set(properties) - {TIME.assign})
        self._values.update(_holding(entries))

    def variable(self, name: str) -> tuple[Term, Term]:
        return iri(self._stem + name), TIME.assign

    def values(self, subject: Term, predicate: Term) -> dict[Term, int]:
        return self._values.get((subject, predicate), {})

    def latest(self, subject: Term, predicate: Term) -> Term | None:
        values = self.values(subject, predicate)
        value = max(values, key=lambda each: (values[each], each), default=None)
        return None if value == TIME.undefined_singleton else value

    def act(self, value: Value) -> Act | None:
        return self._acts.get(value) if isinstance(value, str) else value

    def meaning(self, value: Value) -> Value:
        """An act for its node, so that two records of one act compare as equal."""
        return self.act(value) or value

    def put(self, subject: Term, predicate: Term, value: Value) -> None:
        """Make a value the only one, now. An act that has no node gets one."""
        old = self._values[subject, predicate]
        self.clock = max([self.clock, *(time + 1 for time in old.values())])
        term = self._save(value) if isinstance(value, Act) else value
        self._record(LOGIC.false, [(subject, predicate, each) for each in old if each != term])
        self._record(LOGIC.true, [(subject, predicate, term)] if term else [])
        self._values[subject, predicate] = {term: self.clock} if term else {}
        self.clock += 1

    def take_unsaved(self) -> list[Row]:
        rows, self._unsaved = self._unsaved, []
        return rows

    def _save(self, act: Act) -> Term:
        node = iri(f"{self._stem}act{self.clock}")
        self._acts[node] = act
        self._record(LOGIC.true, act.triples(node))
        return node

    def _record(self, polarity: Term, triples: Iterable[Row]) -> None:
        self._unsaved += [(polarity, *triple, timestamp(self.clock)) for triple in triples]

    def _recall_acts(self, facts: Facts) -> None:
        """The acts that variables hold, as an earlier dialogue recorded them."""
        nodes = {value for values in self._values.values() for value in values}
        parts = _parts(facts.entries(subjects=nodes))
        frames = _parts(
            facts.entries(subjects=[each.get(DIAL.frame, TOP) for each in parts.values()])
        )
        for node, own in parts.items():
            if DIAL.frame in own and RDF.type in own:
                kind, frame = own.pop(RDF.type), dict(frames.get(own.pop(DIAL.frame), {}))
                envelope = {role: own.pop(role) for role in ENVELOPE if role in own}
                self._acts[node] = Act(kind, frame.pop(RDF.type, TOP), own | frame, envelope)


def _holding(entries: Iterable[Entry]) -> dict[tuple[Term, Term], dict[Term, int]]:
    values: defaultdict[tuple[Term, Term], dict[Term, int]] = defaultdict(dict)
    for entry in entries:
        if entry.holds(None):
            values[entry.subject, entry.predicate][entry.value] = entry.time
    return values


def _parts(entries: Iterable[Entry]) -> dict[Term, dict[Term, Term]]:
    """For each subject, the latest value of each property."""
    parts: defaultdict[Term, dict[Term, Term]] = defaultdict(dict)
    for entry in entries:
        if entry.holds(None):
            parts[entry.subject][entry.predicate] = entry.value
    return parts
