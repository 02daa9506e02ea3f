"""Brings the statements that a view needs out of a dataset, with the times at which they hold."""

from collections import defaultdict
from collections.abc import Iterable
from functools import cached_property
from typing import NamedTuple

from palo_cli.engine.sql import Relation, all_of, columns, listed, subquery
from palo_cli.engine.workspace import spelled
from palo_cli.formats.dataset import Dataset
from palo_cli.loading.bundled import bundled_triples
from palo_cli.model.errors import PaloError, Position, did_you_mean
from palo_cli.model.prefixes import Prefixes, Shortener
from palo_cli.model.term_syntax import parse_term
from palo_cli.model.terms import Row, Term, is_iri, preferred_text
from palo_cli.model.time import FOREVER, timestamp
from palo_cli.model.vocabulary import LOGIC, RDFS
from palo_cli.temporal.decoding import decode
from palo_cli.temporal.holding import entries_of
from palo_cli.temporal.origins import position_of

Index = defaultdict[Term, list[Term]]
Choice = Iterable[Term] | None
"""Some terms, or None for any."""

_MOST_NAMES_TO_COMPARE = 5_000


class Entry(NamedTuple):
    """One entering of a statement. It holds from `time` up to `last`, both included."""

    time: int
    subject: Term
    predicate: Term
    value: Term
    last: int

    def holds(self, at: int | None) -> bool:
        return self.time <= (FOREVER if at is None else at) <= self.last


class Facts:
    """A dataset in any encoding of time. It shows nothing that was entered after `until`."""

    def __init__(self, dataset: Dataset, until: int | None = None):
        self._until = FOREVER if until is None else until
        self.dataset, self.space = dataset, dataset.space
        self.short = Shortener(self.space.prefixes)

    @cached_property
    def _events(self) -> Relation:
        events = decode(self.space, self.dataset.stated).events()
        return subquery(f"SELECT polarity, c0, c1, c2, instant FROM {events}")

    def entries(
        self, *, subjects: Choice = None, predicates: Choice = None, values: Choice = None
    ) -> list[Entry]:
        """In the order of time."""
        space, db = self.space, self.space.db
        if not self.dataset.stated:
            return []
        tests = all_of(map(self._among, columns(3), (subjects, predicates, values)))
        chosen = db.create(
            "chosen", f"FROM {self._events} WHERE {tests} AND instant <= {self._until}"
        )
        if not db.has_rows(chosen):
            return []
        texts = spelled(entries_of(space, chosen), columns(3), keep=["entered", "ends"])
        rows = db.rows(f"SELECT DISTINCT entered, c0, c1, c2, ends FROM ({texts}) ORDER BY ALL")
        return [Entry(*row) for row in rows]

    def triples(self, predicates: Iterable[Term], at: int | None = None) -> list[Row]:
        """What holds with these predicates at a time, or in the latest state."""
        return [each[1:4] for each in self.entries(predicates=predicates) if each.holds(at)]

    def schema(self, predicates: Iterable[Term]) -> list[Row]:
        """What the inputs or the bundled ontologies say with these predicates."""
        wanted = set(predicates)
        return [*self.triples(wanted), *(row for row in bundled_triples() if row[1] in wanted)]

    def labels(self, terms: Iterable[Term], lang: str) -> dict[Term, str]:
        """A label from the inputs, else a bundled one, else the term's short name."""
        terms = set(terms)
        stated = self.entries(subjects=terms, predicates=[RDFS.label])
        own = index((each[1:4] for each in stated if each.holds(None)), RDFS.label)
        bundled = index(bundled_triples(), RDFS.label)
        return {
            term: preferred_text(_in_language(own[term], lang) or own[term] + bundled[term], lang)
            or self.short(term)
            for term in terms
        }

    def require(self, subject: Term) -> None:
        """Refuse a term that no statement is about, since it is probably misspelt."""
        db = self.space.db
        if not db.has_rows(subquery(f"FROM {self._events} WHERE {self._among('c0', [subject])}")):
            names = db.rows(
                f"""SELECT text FROM terms WHERE id IN (SELECT c0 FROM {self._events})
                    ORDER BY length(text), text LIMIT {_MOST_NAMES_TO_COMPARE}"""
            )
            hint = did_you_mean(self.short(subject), (self.short(name) for (name,) in names))
            raise PaloError(f"no statement is about {self.short(subject)}", help=hint)

    def position(self, entry: Entry) -> Position | None:
        return position_of(self.dataset, (LOGIC.true, *entry[1:4], timestamp(entry.time)))

    def _among(self, column: str, terms: Choice) -> str:
        if terms is None:
            return "TRUE"
        ids = listed([-1, *self.space.terms.ids(terms)])
        return f"{column} IN (SELECT unnest(string_split('{ids}', ', '))::BIGINT)"


def index(triples: Iterable[Row], predicate: Term) -> Index:
    """The values of a predicate by subject, each once."""
    values: Index = defaultdict(list)
    for subject, _, value in dict.fromkeys(row for row in triples if row[1] == predicate):
        values[subject].append(value)
    return values


def parse_name(text: str, prefixes: Prefixes) -> Term:
    """A term from the command line that must be an IRI."""
    term = parse_term(text, prefixes)
    if not is_iri(term):
        raise PaloError(f"expected a name such as lisa or ex:child7, found {text}")
    return term


def _in_language(labels: Iterable[Term], lang: str) -> list[Term]:
    return [label for label in labels if label.endswith(('"', f"@{lang}"))]
