"""The tables that a statement reads: the members of classes and the values of properties."""

from collections.abc import Iterable
from functools import cache, cached_property

from lark import Token

from palo_cli.engine.sql import Relation, id_list, subquery, union_all
from palo_cli.engine.workspace import TupleSet, Workspace, spelled
from palo_cli.formats.reading.grammars import Text
from palo_cli.languages.toql.names import Names
from palo_cli.languages.toql.schema import Role, Schema
from palo_cli.model.errors import Notice, TupleError
from palo_cli.model.terms import Term, local_name
from palo_cli.model.time import FOREVER
from palo_cli.model.vocabulary import RDF
from palo_cli.model.wording import counted
from palo_cli.temporal.decoding import as_one_file, decode
from palo_cli.temporal.event_calculus import (
    Period,
    covering,
    simultaneous_starts,
    started_and_lasting,
    unclipped,
)
from palo_cli.temporal.holding import entries_of


class Knowledge:
    def __init__(
        self,
        space: Workspace,
        tuples: TupleSet,
        text: Text,
        words: list[Token],
        changed_at: int | None = None,
    ):
        self.space = space
        self.facts = gather_facts(space, tuples)
        self.schema = Schema(space, self.facts)
        self.names = Names(space, text, self.schema)
        self._words, self._changed_at = words, changed_at
        self._present = Period(*2 * [FOREVER if changed_at is None else changed_at])
        # Each of these runs a query, or gives a warning, once.
        self.members = cache(self._members)
        self.values = cache(self._values)
        self.properties_in_use = cache(self._properties_in_use)
        self.datatypes = cache(self._datatypes)
        self._functional_history = cache(self._checked_history)

    @cached_property
    def _looks_back(self) -> bool:
        """A query about fluents also sees the individuals that have since been deleted."""
        return self._changed_at is None and any(map(self.names.names_a_fluent, self._words))

    def has_property(self, kind: Term, name: Term) -> bool:
        """By the property's domain, or else by what the class's members have."""
        domains = self.schema.domains(Role(name))
        fits = bool(domains) and domains <= self.schema.superclasses(kind)
        return fits or name in self.properties_in_use(kind)

    def may_have_property(self, kind: Term, name: Term) -> bool:
        related = self.schema.superclasses(kind) | self.schema.subclasses(kind)
        domains = self.schema.domains(Role(name)) & self.schema.classes
        return domains <= related or self.has_property(kind, name)

    def properties_of(self, kind: Term) -> list[Term]:
        own = (name for name in self.schema.properties if not self.schema.is_annotation(name))
        found = (name for name in own if self.has_property(kind, name))
        return sorted(found, key=lambda name: (local_name(name), name))

    def times(self) -> Relation:
        """Each individual c0, with the beginning c1 and end c2 of each fluent it takes part in."""
        fluents = filter(self.schema.is_fluent, self.schema.used_properties - {RDF.type})
        return self.space.db.create(
            "times",
            f"""SELECT DISTINCT unnest([c0, c2]) AS c0, begins AS c1, ends AS c2 FROM {self.facts}
                WHERE c1 IN {self._ids(fluents)}""",
        )

    def history(self, name: Term) -> Relation:
        """A property's subjects c0 and values c1, with the triple that states each."""
        roles = self.schema.subroles(Role(name))
        selects = []
        for backwards, pair in ((False, "c0, c2 AS c1"), (True, "c2 AS c0, c0 AS c1")):
            names = sorted(role.property for role in roles if role.backwards == backwards)
            if names:
                selects.append(
                    f"""SELECT {pair}, begins, ends, entered, c0 AS s, c1 AS p, c2 AS o
                        FROM {self.facts} WHERE c1 IN {self._ids(names)}"""
                )
        return subquery(union_all(selects))

    def _members(self, kind: Term) -> Relation:
        """A table of the individuals, c0, of a class and its subclasses.

        Having a property with the class as its domain, or being its value, makes a member too.
        """
        schema, kinds = self.schema, self.schema.subclasses(kind)
        facts = self.facts if self._looks_back else covering(self.facts, self._present)
        a, types = self.space.terms.id(RDF.type), self._ids(kinds & schema.used_classes)
        selects = [f"SELECT c0 FROM {facts} WHERE c1 = {a} AND c2 IN {types}"]
        for backwards, side in ((False, "c0"), (True, "c2")):
            used = schema.used_properties
            if typing := [name for name in used if schema.domains(Role(name, backwards)) & kinds]:
                selects.append(
                    f"""SELECT {side} FROM {facts} WHERE c1 IN {self._ids(typing)}
                        AND {side} NOT IN (SELECT id FROM literals)"""
                )
        return self.space.db.create("members", f"SELECT DISTINCT c0 FROM ({union_all(selects)})")

    def _values(self, name: Term, period: Period | None) -> Relation:
        """A table of subjects c0, values c1, and the beginning c2 and end c3 of each."""
        history = self.history(name)
        if not self.schema.is_fluent(name):
            latest = f"(FROM {history} QUALIFY ends = max(ends) OVER (PARTITION BY c0))"
            rows = latest if self._looks_back else covering(history, self._present)
        elif period or self._changed_at is not None:
            rows = self._holding(name, period or self._present)
        else:
            rows = history
        select = f"SELECT DISTINCT c0, c1, begins AS c2, ends AS c3 FROM {rows}"
        return self.space.db.create("values", select)

    def _holding(self, name: Term, period: Period) -> str:
        terms, role = self.space.terms, Role(name)
        limits = [(each, ["a.c0", "a.c1"]) for each in self.schema.functional_above(role)]
        limits += [
            (each, ["a.c1", "a.c0"]) for each in self.schema.functional_above(role.reversed())
        ]
        if not limits:
            return covering(self.history(name), period)
        rows = started_and_lasting(self.history(name), period)
        for functional, pair in limits:
            current = unclipped(terms, self._functional_history(functional), period)
            rows = subquery(
                f"FROM {rows} a SEMI JOIN {current} b ON {terms.same(pair, ['b.c0', 'b.c1'])}"
            )
        return rows

    def _checked_history(self, name: Term) -> Relation:
        """The history of a functional fluent, whose conflicts are reported."""
        history, short = self.history(name), self.names.short
        clashing = simultaneous_starts(self.space.terms, history)
        conflicts = self.space.db.rows(
            f"""SELECT c0, entered, min(c1), max(c1), count(*) OVER ()
                FROM ({spelled(clashing, ["c0", "c1"], ["entered"])})
                GROUP BY c0, entered ORDER BY c0, entered LIMIT 1"""
        )
        for subject, instant, one, other, number in conflicts:
            message = (
                f"conflict: the values {short(one)} and {short(other)} of the functional "
                f"{local_name(name)} of {short(subject)} both start at {instant}"
            )
            more = f" (and {counted(number - 1, 'more conflict')})" if number > 1 else ""
            self.space.warn(Notice(message + more, help="AT gives both until a later value starts"))
        return history

    def _properties_in_use(self, kind: Term) -> set[Term]:
        """The properties that some member of the class has, or had."""
        found, members = set(), self.members(kind)
        for backwards, side in ((False, "c0"), (True, "c2")):
            used = subquery(
                f"SELECT DISTINCT c1 FROM {self.facts} WHERE {side} IN (FROM {members})"
            )
            found |= {
                Role(name, backwards) for (name,) in self.space.db.rows(spelled(used, ["c1"]))
            }
        names = self.schema.properties
        return {name for name in names if self.schema.subroles(Role(name)) & found}

    def _datatypes(self, ids: str) -> list[Term]:
        select = f"SELECT DISTINCT datatype FROM literals WHERE id IN ({ids}) ORDER BY ALL"
        return [datatype for (datatype,) in self.space.db.rows(select)]

    def _ids(self, terms: Iterable[Term]) -> str:
        return id_list(self.space.terms.ids(terms))


def gather_facts(space: Workspace, tuples: TupleSet) -> Relation:
    """A table of all `entries_of` the data, each with whether its property `is_sliced`."""
    for row in space.decode({length: tuples[length] for length in tuples if length > 5}):
        raise TupleError(f"expected a tuple of 3 to 5 terms, found {len(row)} terms", row)
    decoded = decode(space, as_one_file(tuples))
    fluents = decoded.found.get("fluents")
    is_sliced = f"c1 IN (SELECT p FROM {fluents} WHERE until IS NOT NULL)" if fluents else "FALSE"
    events = space.db.create(
        "events", f"SELECT polarity, c0, c1, c2, instant FROM {decoded.events()}"
    )
    return space.db.create(
        "facts", f"SELECT *, {is_sliced} AS is_sliced FROM {entries_of(space, events)}"
    )
