"""What `palo show` draws: modules, the axioms between them, classes and their properties."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cache
from pathlib import Path

from palo_cli.editing.modules import declarations, home_modules, interface_axioms
from palo_cli.formats.dataset import Dataset
from palo_cli.formats.sources import Source
from palo_cli.model.errors import PaloError, did_you_mean
from palo_cli.model.prefixes import Shortener
from palo_cli.model.terms import Row, Term, address, is_iri, preferred_text
from palo_cli.model.vocabulary import (
    CLASS_KINDS,
    DOM,
    LABELS,
    OBO,
    OWL,
    PROPERTY_KINDS,
    RDF,
    RDFS,
    SKOS,
    TIME_CLASSES,
)
from palo_cli.temporal.decoding import as_one_file
from palo_cli.temporal.origins import asserted_triples
from palo_cli.temporal.views import state_at, working_tuples
from palo_cli.views.class_tree import Branch, ClassTree

_DEFINITIONS = (SKOS.definition, OBO.IAO_0000115, RDFS.comment)
_LINKS = (RDFS.subClassOf, OWL.equivalentClass, RDFS.domain, RDFS.range, DOM.unit)
_LISTS = (OWL.unionOf, RDF.first, RDF.rest)


@dataclass(frozen=True)
class Module:
    name: str
    ontology: str
    classes: int
    properties: int


@dataclass(frozen=True)
class Bridge:
    """An interface axiom, and the numbers of the two modules that it joins."""

    axiom: str
    ends: tuple[int, int]


@dataclass(frozen=True)
class Entry:
    """A class or a property, in words."""

    name: str
    iri: str
    label: str
    definition: str
    time_classes: Sequence[str] = ()
    units: Sequence[str] = ()
    ranges: Sequence[str] = ()

    @property
    def adds_to_name(self) -> bool:
        """Whether the label says more than the name, as "blood sugar" does for dom:bsl."""
        if not self.label:
            return False
        label, name = (
            "".join(filter(str.isalnum, each.lower())) for each in (self.label, self.name)
        )
        return not name.endswith(label)


@dataclass(frozen=True)
class Node:
    branch: Branch
    classes: Sequence[Entry]
    properties: Sequence[Entry]


@dataclass(frozen=True)
class Outline:
    modules: Sequence[Module]
    bridges: Sequence[Bridge]
    nodes: Sequence[Node]
    loose_properties: Sequence[Entry]
    """Those that have no named class for a domain."""


def outline(dataset: Dataset, lang: str, root: Term | None, depth: int | None) -> Outline:
    schema = _Schema(dataset, lang)
    classes, properties = schema.classes(), schema.properties()
    if root and root not in classes:
        hint = did_you_mean(schema.short(root), map(schema.short, classes))
        raise PaloError(f"the input has no class {schema.short(root)}", help=hint)
    by_domain: defaultdict[Term, list[Entry]] = defaultdict(list)
    loose = []
    for term in sorted(properties, key=schema.short):
        domains = classes.intersection(schema.named(term, RDFS.domain))
        entry = schema.entry(term)
        for domain in domains:
            by_domain[domain].append(entry)
        if not domains:
            loose.append(entry)
    links = schema.links(RDFS.subClassOf), schema.links(OWL.equivalentClass)
    class_entry = cache(schema.entry)
    nodes = [
        Node(
            branch,
            list(map(class_entry, branch.names)),
            [] if branch.is_repeat else [each for term in branch.names for each in by_domain[term]],
        )
        for branch in ClassTree(classes, *links, schema.sort_key).branches(root, depth)
    ]
    if root:
        return Outline([], [], nodes, [])
    return Outline(_modules(dataset), _bridges(dataset), nodes, loose)


def _modules(dataset: Dataset) -> list[Module]:
    declared: defaultdict[int, list[Row]] = defaultdict(list)
    for home, row in declarations(dataset):
        declared[home.number].append(row)

    def count(source: Source, kinds: Sequence[Term]) -> int:
        return len({term for term, _, kind in declared[source.number] if kind in kinds})

    return [
        Module(
            Path(source.name).name,
            next(map(address, filter(is_iri, source.ontologies)), ""),
            count(source, CLASS_KINDS),
            count(source, PROPERTY_KINDS),
        )
        for source in dataset.sources
    ]


def _bridges(dataset: Dataset) -> list[Bridge]:
    home, short = home_modules(dataset), Shortener(dataset.space.prefixes)
    bridges = {
        Bridge(short.row(row), (min(one.number, other.number), max(one.number, other.number)))
        for _, row in interface_axioms(dataset)
        if (one := home(row[0])) and (other := home(row[2]))
    }
    return sorted(bridges, key=lambda bridge: (bridge.ends, bridge.axiom))


def _latest_state(dataset: Dataset) -> Dataset:
    """The dataset as if its first file stated what holds in the end."""
    state = state_at(dataset.space, working_tuples(dataset), None)
    return replace(dataset, stated=dict(as_one_file(state)))


class _Schema:
    def __init__(self, dataset: Dataset, lang: str):
        self.short = Shortener(dataset.space.prefixes)
        self._lang = lang
        kinds = (*CLASS_KINDS, *PROPERTY_KINDS, *TIME_CLASSES)
        wanted: list[tuple[Term, Term | None]] = [(RDF.type, kind) for kind in kinds]
        wanted += [(predicate, None) for predicate in (*_LINKS, *_LISTS, *LABELS, *_DEFINITIONS)]
        self._values = _index(row for _, row in asserted_triples(_latest_state(dataset), wanted))

    def classes(self) -> set[Term]:
        links = self.links(RDFS.subClassOf) + self.links(OWL.equivalentClass)
        domains = {domain for _, domain in self.links(RDFS.domain)}
        return self._declared(CLASS_KINDS) | domains | {term for link in links for term in link}

    def properties(self) -> set[Term]:
        with_domain = filter(is_iri, self._values[RDFS.domain])
        return self._declared((*PROPERTY_KINDS, *TIME_CLASSES)).union(with_domain)

    def links(self, predicate: Term) -> list[tuple[Term, Term]]:
        return [
            (subject, value)
            for subject, values in self._values[predicate].items()
            for value in values
            if is_iri(subject) and is_iri(value)
        ]

    def named(self, term: Term, predicate: Term) -> list[Term]:
        """The named values of a predicate, with the members of a union in place of it."""
        if term not in self._values[predicate]:
            return []
        pending, seen = list(self._of(term, predicate)), set()
        while pending:
            if (value := pending.pop()) not in seen:
                seen.add(value)
                if not is_iri(value):
                    pending += [each for link in _LISTS for each in self._of(value, link)]
        return sorted(filter(is_iri, seen - {RDF.nil}))

    def entry(self, term: Term) -> Entry:
        kinds = self._of(term, RDF.type)
        return Entry(
            self.short(term),
            address(term),
            self._text(term, LABELS),
            self._text(term, _DEFINITIONS),
            [word for kind, word in TIME_CLASSES.items() if kind in kinds],
            list(map(self.short, self.named(term, DOM.unit))),
            list(map(self.short, self.named(term, RDFS.range))),
        )

    def sort_key(self, term: Term) -> str:
        return f"{self.short(term).lower()} {term}"

    def _declared(self, kinds: Sequence[Term]) -> set[Term]:
        typed = self._values[RDF.type].items()
        return {term for term, found in typed if is_iri(term) and not found.isdisjoint(kinds)}

    def _of(self, term: Term, predicate: Term) -> set[Term]:
        return self._values[predicate].get(term, set())

    def _text(self, term: Term, predicates: Sequence[Term]) -> str:
        for predicate in predicates:
            if text := preferred_text(self._of(term, predicate), self._lang):
                return " ".join(text.split())
        return ""


def _index(rows: Iterable[Row]) -> Mapping[Term, dict[Term, set[Term]]]:
    values: defaultdict[Term, dict[Term, set[Term]]] = defaultdict(dict)
    for subject, predicate, value in rows:
        values[predicate].setdefault(subject, set()).add(value)
    return values
