"""The graphs that a query sees: one state of timed data, or its history, and its snapshots."""

import re
from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass

from palo_cli.engine.sql import Relation, columns, id_list, listed, subquery
from palo_cli.engine.workspace import TupleSet, Workspace, union
from palo_cli.formats.reading.grammars import Text
from palo_cli.languages.sparql.algebra import Mention, Sources
from palo_cli.languages.sparql.syntax import place_at
from palo_cli.model.errors import Notice, PaloError
from palo_cli.model.terms import Term
from palo_cli.model.time import parse_time
from palo_cli.model.vocabulary import LOGIC, RDF
from palo_cli.model.wording import counted
from palo_cli.temporal.codecs.nary import encode_nary
from palo_cli.temporal.decoding import NODE_ENCODINGS
from palo_cli.temporal.quintuples import has_quintuples
from palo_cli.temporal.slices import vocabularies_among
from palo_cli.temporal.views import state_at

_SNAPSHOT = re.compile("<urn:palo:at:(.*)>")


@dataclass(frozen=True)
class Graphs:
    default: Relation
    """Triples, as c0, c1 and c2. Rows may repeat."""
    named: Relation
    """The same, with the graph's name as c3."""
    names: Relation
    """The distinct names as c3, those of empty graphs too."""

    @classmethod
    def of(cls, tuples: TupleSet, empty: Iterable[int] = ()) -> "Graphs":
        """The triples are the default graph, and `s p o name` is in a named one."""
        named = no_tuples(4)
        if 4 in tuples:
            named = subquery(f"SELECT a.* FROM {tuples[4]} a ANTI JOIN literals b ON b.id = a.c3")
        others = "".join(f" UNION ALL SELECT {each}::BIGINT" for each in empty)
        names = subquery(f"SELECT DISTINCT c3 FROM (SELECT c3 FROM {named}{others})")
        return cls(tuples.get(3) or no_tuples(3), named, names)

    def chosen(self, space: Workspace, sources: Sources) -> "Graphs":
        """The graphs that FROM and FROM NAMED choose."""
        default, named = (id_list(space.terms.ids(x)) for x in (sources.default, sources.named))
        return Graphs(
            subquery(f"SELECT c0, c1, c2 FROM {self.named} WHERE c3 IN {default}"),
            subquery(f"SELECT * FROM {self.named} WHERE c3 IN {named}"),
            subquery(f"SELECT c3 FROM {self.names} WHERE c3 IN {named}"),
        )

    def has(self, space: Workspace, name: Term) -> bool:
        return space.db.has_rows(
            subquery(f"SELECT 1 FROM {self.names} WHERE c3 = {space.terms.id(name)}")
        )


def no_tuples(length: int) -> Relation:
    return subquery(
        f"SELECT {listed(f'0::BIGINT AS {name}' for name in columns(length))} WHERE FALSE"
    )


@dataclass(frozen=True)
class TimeView:
    """What a query asks about time, going by the IRIs that it names."""

    iris: frozenset[Term]
    snapshots: Mapping[Term, int]
    at: int | None = None

    @classmethod
    def of(cls, text: Text, mentions: Collection[Mention], at: int | None = None) -> "TimeView":
        snapshots = {}
        for each in mentions:
            if found := _SNAPSHOT.fullmatch(each.iri):
                try:
                    snapshots[each.iri] = parse_time(found[1])
                except PaloError as error:
                    error.position = place_at(text, each.start)
                    raise
        return cls(frozenset(each.iri for each in mentions), snapshots, at)

    @property
    def sees_history(self) -> bool:
        return self.at is None and not self.iris.isdisjoint((LOGIC.ttime, LOGIC.polarity))

    @property
    def needs_quintuples(self) -> bool:
        return self.at is not None or bool(self.snapshots)

    @property
    def keep(self) -> Collection[str]:
        """The encodings of time that stay as they are written."""
        if self.needs_quintuples:
            return ()
        slices = ["fluents"] * bool(vocabularies_among(self.iris))
        if not self.sees_history:
            return slices
        is_nary = RDF.value in self.iris and self.iris.isdisjoint((RDF.subject, RDF.reifies))
        return ["nary", *slices] if is_nary else [*NODE_ENCODINGS, "fluents"]

    def graphs(self, space: Workspace, tuples: TupleSet) -> Graphs:
        if self.sees_history and has_quintuples(space, tuples):
            untimed = {length: tuples[length] for length in tuples if length != 5}
            seen = union(untimed, encode_nary(space, tuples[5]))
        else:
            seen = tuples if self.sees_history else state_at(space, tuples, self.at)
        if unseen := space.count({length: seen[length] for length in seen if length > 4}):
            message = f"SPARQL does not see {counted(unseen, 'tuple')} of five terms or more"
            hint = "QDL does; if these are quintuples, palo lint checks them"
            space.warn(Notice(message, help=hint))
        names = space.terms.ids(self.snapshots)
        return Graphs.of(union(seen, self.snapshot_quads(space, tuples)) if names else seen, names)

    def snapshot_quads(self, space: Workspace, tuples: TupleSet) -> TupleSet:
        quads = []
        for name, time in self.snapshots.items():
            triples = state_at(space, tuples, time).get(3) or no_tuples(3)
            graph = space.terms.id(name)
            quads.append({4: subquery(f"SELECT c0, c1, c2, {graph}::BIGINT AS c3 FROM {triples}")})
        return union(*quads)
