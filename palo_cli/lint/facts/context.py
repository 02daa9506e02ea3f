"""What checks look at.

Axioms and annotations come into Python once, as the `schema`. Data stays in the database as
`statements` (see `temporal.statements`), and one pass sums it up as `summaries`.
"""

from collections.abc import Callable, Iterable, Iterator
from functools import cached_property
from typing import TypeVar, cast

from palo_cli.engine.spans import same_triple
from palo_cli.engine.sql import Relation, id_list, listed, subquery
from palo_cli.engine.workspace import spelled
from palo_cli.formats.dataset import Dataset
from palo_cli.formats.sources import Role, Source
from palo_cli.lint.facts.obo_references import only_mentioned
from palo_cli.lint.facts.ownership import Ownership
from palo_cli.lint.facts.schema import Mention, Schema, Statement, mentions_in
from palo_cli.lint.facts.summaries import Summary, summaries_of, with_summaries
from palo_cli.lint.facts.vocabularies import DECLARING_KINDS, DEFINITIONS
from palo_cli.lint.run.settings import Settings
from palo_cli.loading.loader import LoadOptions
from palo_cli.model.graphs import edges_of, reachable
from palo_cli.model.prefixes import Shortener
from palo_cli.model.terms import Row, Term, is_iri, is_literal
from palo_cli.model.time import timestamp
from palo_cli.model.vocabulary import (
    DOM,
    GOAL,
    LABELS,
    LOGIC,
    OBO_IN_OWL,
    OWL,
    RDF,
    RDFS,
    TIME,
    XSD,
    Namespace,
)
from palo_cli.temporal.decoding import decode
from palo_cli.temporal.holding import snapshot, spans_of, timeline
from palo_cli.temporal.statements import ORIGIN, all_statements, select_statements

Result = TypeVar("Result")

_OBO_TAGS = {OBO_IN_OWL.SubsetProperty, OBO_IN_OWL.SynonymTypeProperty}
_SCHEMA_PREDICATES = (
    *(
        RDF.first,
        RDF.rest,
        RDF.langRange,
        *LABELS,
        *DEFINITIONS,
        GOAL.requiresAsClass,
        GOAL.neededForAsClass,
    ),
    *(DOM.dimension, DOM.factor, DOM.unit, DOM.plausibleMinimum, DOM.plausibleMaximum),
)


class LintContext:
    def __init__(
        self,
        dataset: Dataset,
        settings: Settings,
        entry_time: int | None = None,
        implied: Iterable[Source] = (),
    ):
        self.dataset = dataset
        self.settings = settings
        self.entry_time = entry_time
        """When the plain triples of the named files are about to enter a store, if they are."""
        self.implied = frozenset(implied)
        """The bundled modules that nobody asked for, read because the files use their terms."""
        self.options = LoadOptions()
        """How further files, such as shapes, are to be read."""
        self.space = dataset.space
        self.short = Shortener(self.space.prefixes)
        decoded = decode(self.space, dataset.stated)
        declarations = filter(None, (each.declarations for each in decoded.decodings.values()))
        self.statements = all_statements(
            [decoded.statements, *map(select_statements, declarations)]
        )
        if entry_time is not None:
            self.statements = _entering(dataset, self.statements, entry_time)
        self.has_intervals = decoded.has_intervals
        self.is_timed = entry_time is not None or bool(decoded.found or dataset.stated.keys() - {3})
        self.summaries, ids = summaries_of(dataset, self.statements, self.is_timed)
        self._ids: dict[Term, int | None] = {**ids}
        self._results: dict[object, object] = {}

    def uses_namespace(self, namespace: Namespace) -> bool:
        """Whether a predicate, or the class of an individual, is in the namespace."""
        return any((summary.kind or summary.predicate) in namespace for summary in self.summaries)

    def among(self, terms: Iterable[Term]) -> str:
        """An SQL list of the ids of those terms that occur at all."""
        wanted = set(terms)
        if missing := sorted(each for each in wanted if each not in self._ids):
            self._ids |= dict.fromkeys(missing)
            lookup = "SELECT text, id FROM terms WHERE text IN (SELECT unnest(?))"
            self._ids.update(self.space.db.rows(lookup, [missing]))
        return id_list(sorted(filter(None, map(self._ids.get, wanted))))

    def id_of(self, term: Term) -> int:
        """A term's id, or -1. Ask `among` for many terms first."""
        self.among([term])
        return self._ids[term] or -1

    @cached_property
    def is_asserted(self) -> str:
        """SQL that holds for statements which are plain or `true`."""
        if not self.is_timed:
            return "TRUE"
        return f"coalesce(polarity IN {self.among([LOGIC.true])}, TRUE)"

    @cached_property
    def is_denied(self) -> str:
        if not self.is_timed:
            return "FALSE"
        return f"coalesce(polarity IN {self.among([LOGIC.false])}, FALSE)"

    @property
    def is_ending(self) -> str:
        """SQL that holds for statements which may end a triple: a `false`, or an interval."""
        return f"{self.is_denied} OR until IS NOT NULL"

    def fetch(self, rows: Relation) -> list[Statement]:
        """The distinct statements of a table that has the columns of `statements`."""
        return [statement for _, statement in self.fetch_with(rows, "source")]

    def fetch_with(self, rows: Relation, column: str) -> list[tuple[int, Statement]]:
        """The same, each with the number in a further column."""
        db, sources = self.space.db, self.dataset.sources
        names = ("s", "p", "o", "polarity", "stamp")[: 5 if self.is_timed else 3]
        texts = spelled(rows, names, keep=["stated", "source", f"{column} AS extra"])
        records = db.rows(f"SELECT DISTINCT * FROM ({texts}) ORDER BY source, {listed(names)}")
        found = [(each[-1], Statement(sources[each[-2]], *each[:-3])) for each in records]
        if text := self.space.terms.texts(id for each in records for id in each[-3] or ()):
            found = [
                (extra, statement._replace(stated=tuple(text[id] for id in each[-3] or ())))
                for (extra, statement), each in zip(found, records, strict=True)
            ]
        return found

    def timeline(self, condition: str) -> Relation:
        """A table of the `true` and `false` events of the statements that meet a condition."""
        chosen = subquery(f"""SELECT * FROM {self.statements}
            WHERE ({condition}) AND ({self.is_asserted} OR {self.is_denied})""")
        events = timeline(self.space, chosen, has_intervals=self.has_intervals, origin=ORIGIN)
        return self.space.db.create("events", f"FROM {events}")

    def fetch_origins(
        self, events: Relation, column: str = "instant"
    ) -> list[tuple[int, Statement]]:
        """The statements behind events, each with the number in one column of its event."""
        origin = listed(f"origin_{name} AS {name}" for name in ORIGIN)
        return self.fetch_with(
            subquery(f"SELECT {origin}, {column} AS number FROM {events}"), "number"
        )

    def once(self, work: Callable[["LintContext"], Result]) -> Result:
        """The result of work that several checks share."""
        if work not in self._results:
            self._results[work] = work(self)
        return cast(Result, self._results[work])

    def where(self, condition: str) -> list[Statement]:
        """The statements that meet an SQL condition, `false` ones aside."""
        return self.fetch(
            subquery(
                f"SELECT * FROM {self.statements} WHERE ({condition}) AND NOT {self.is_denied}"
            )
        )

    def find(self, predicate: Term, value: Term | None = None) -> list[Statement]:
        """What any file asserts with this predicate and, if one is given, this value."""
        kind = value if predicate == RDF.type else None
        if not any(
            each.predicate == predicate and kind in (None, each.kind) for each in self.summaries
        ):
            return []
        fits = self.space.terms.matches("o", value) if value else "TRUE"
        return self.where(f"p IN {self.among([predicate])} AND {fits} AND {self.is_asserted}")

    def instances(self, kind: Term) -> set[Term]:
        return {statement.subject for statement in self.find(RDF.type, kind)}

    def stating(self, triples: Iterable[Row]) -> dict[Row, list[Statement]]:
        """The statements that assert each of these triples."""
        if not (wanted := set(triples)):
            return {}
        self.among(term for triple in wanted for term in triple)
        s, p, o = map(self.among, zip(*wanted, strict=True))
        near = self.where(f"s IN {s} AND p IN {p} AND o IN {o} AND {self.is_asserted}")
        return edges_of((each.triple, each) for each in near if each.triple in wanted)

    def any_statement(self) -> list[Statement]:
        """A place for a finding that is about no term: a statement of the first named file."""
        return self.of_summaries(self.named_summaries[:1])[:1]

    def of_summaries(
        self, summaries: Iterable[Summary], of_literals: str = "TRUE"
    ) -> list[Statement]:
        """The statements of some shapes. A condition on the `literals` table narrows them."""
        if not (chosen := list(summaries)):
            return []
        rows = with_summaries(self.dataset, self.statements, chosen)
        return self.fetch(
            subquery(f"SELECT * FROM {rows} WHERE ({of_literals}) AND NOT {self.is_denied}")
        )

    def uses_of(self, terms: Iterable[Term]) -> Iterator[Mention]:
        """Where named files use these terms as classes or properties, in axioms or in data."""
        wanted = set(terms)
        yield from (each for each in self.mentions if each.term in wanted)
        summaries = (
            each for each in self.named_summaries if (each.kind or each.predicate) in wanted
        )
        for each in self.of_summaries(summaries):
            if each.predicate == RDF.type and each.value in wanted:
                yield Mention(each.value, "class", each)
            else:
                yield Mention(each.predicate, "property", each)

    @cached_property
    def named_summaries(self) -> list[Summary]:
        return [summary for summary in self.summaries if summary.source.role is Role.NAMED]

    @cached_property
    def vocabulary(self) -> set[Term]:
        """The classes and properties that named files use."""
        in_data = {summary.kind or summary.predicate for summary in self.named_summaries}
        return {*filter(is_iri, in_data), *(each.term for each in self.mentions)}

    @cached_property
    def mentions(self) -> list[Mention]:
        """Those of the named files."""
        mentions = mentions_in(self.schema)
        return [each for each in mentions if each.statement.source.role is Role.NAMED]

    @cached_property
    def own_terms(self) -> dict[Source, list[Statement]]:
        """For each named file, its declarations of current terms in its own namespaces."""
        schema, mentioned = self.schema, self.once(only_mentioned)

        def is_own(each: Statement) -> bool:
            name, source = each.subject, each.source
            if source.role is not Role.NAMED or source not in self.ownership.owners(name):
                return False
            if name in mentioned:
                return False
            if name in schema.deprecated or _OBO_TAGS.intersection(schema.parents.get(name, ())):
                return False
            # A file redeclares the terms of its imports, and leaves their texts to those.
            return source not in self.incomplete or any(
                is_literal(e.value) for e in schema.about(name)
            )

        return edges_of((e.source, e) for e in schema.declarations(*DECLARING_KINDS) if is_own(e))

    @cached_property
    def incomplete(self) -> set[Source]:
        """The files with an import that nothing supplies."""
        return {source for source, _ in self.dataset.unresolved}

    @cached_property
    def lacking_imports(self) -> set[Source]:
        """The `incomplete` files, and those that import one of them, however indirectly."""
        sources = self.dataset.sources
        supplying = {name: each for each in sources for name in (*each.ontologies, *each.aliases)}
        importers = edges_of(
            (supplying[name], each)
            for each in sources
            for name in each.imports
            if name in supplying
        )
        return reachable(importers, self.incomplete)

    def own_declarations(self, *kinds: Term) -> list[Statement]:
        wanted = self.schema.instances(*kinds)
        return [e for own in self.own_terms.values() for e in own if e.subject in wanted]

    @cached_property
    def ownership(self) -> Ownership:
        prefixes = self.space.prefixes
        given = [prefixes.get(e.removesuffix(":"), e.strip("<>")) for e in self.settings.namespaces]
        return Ownership(self.schema, given)

    @cached_property
    def current_schema(self) -> Schema:
        """The `schema` without the statements that no longer hold in the end."""
        if not self.is_timed:
            return self.schema
        predicates = self.among({each.predicate for each in self.schema.statements})
        ending = f"FROM {self.statements} WHERE {self.is_ending}"
        events = self.timeline(f"p IN {predicates} AND (s, p) IN (SELECT (s, p) {ending})")
        holding = snapshot(spans_of(self.space, events), None)
        ceased = subquery(f"FROM {events} a ANTI JOIN {holding} b ON {same_triple(self.space)}")
        gone = {each.triple for _, each in self.fetch_origins(ceased)}
        kept = [each for each in self.schema.statements if each.triple not in gone]
        return Schema(kept) if gone else self.schema

    @cached_property
    def schema(self) -> Schema:
        """Statements in RDFS and OWL, and all about classes, properties, axioms and ontologies."""
        predicates = {
            each.predicate
            for each in self.summaries
            if each.predicate in RDFS or each.predicate in OWL or each.predicate in XSD
        }
        kinds = {each.kind for each in self.summaries if each.kind}
        kinds = {kind for kind in kinds if kind in OWL or kind in TIME or kind in DECLARING_KINDS}
        is_typed = f"p IN {self.among([RDF.type])} AND o IN"
        described = f"""SELECT s FROM {self.statements}
            WHERE {is_typed} {self.among(kinds - {OWL.NamedIndividual, OWL.Thing})}"""
        return Schema(
            self.where(
                f"""(p IN {self.among({*predicates, *_SCHEMA_PREDICATES})} OR s IN ({described})
                    OR {is_typed} {self.among(kinds)}) AND {self.is_asserted}"""
            )
        )


def _entering(dataset: Dataset, statements: Relation, time: int) -> Relation:
    true, stamp = dataset.space.terms.ids([LOGIC.true, timestamp(time)])
    named = id_list(each.number for each in dataset.sources if each.role is Role.NAMED)
    is_plain = f"stamp IS NULL AND source IN {named}"
    return subquery(f"""FROM {statements} WHERE NOT ({is_plain}) UNION ALL
        SELECT * REPLACE ({true} AS polarity, {stamp} AS stamp,
            coalesce(stated, [s, p, o]) AS stated)
        FROM {statements} WHERE {is_plain}""")
