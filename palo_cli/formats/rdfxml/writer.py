"""Writes RDF/XML, with one element for each subject and with blank nodes and lists nested."""

from collections.abc import Iterator
from typing import BinaryIO

from palo_cli.engine.sql import Relation, id_list
from palo_cli.engine.workspace import TupleSet, Workspace
from palo_cli.formats.rdfxml.elements import ITS
from palo_cli.formats.rdfxml.names import NC_NAME, NO_ATTRIBUTE, split_for_xml
from palo_cli.formats.writing.nesting import Nesting, Pairs, by_predicate, nestings
from palo_cli.formats.writing.prefixes import WrittenPrefixes, write_after_head
from palo_cli.formats.writing.rdf_subset import as_graph, without
from palo_cli.formats.writing.xml import (
    DECLARATION,
    UNSPELLABLE_IDS,
    in_root,
    xml_attribute,
    xml_element,
    xml_leaf,
)
from palo_cli.model.prefixes import free_name
from palo_cli.model.terms import (
    XSD_STRING,
    Term,
    address,
    flattened,
    is_blank,
    is_iri,
    is_literal,
    is_triple_term,
    split_literal,
    split_triple_term,
)
from palo_cli.model.vocabulary import RDF

_VERSION = ' rdf:version="1.2"'


def write_rdfxml(space: Workspace, tuples: TupleSet, file: BinaryIO) -> None:
    graph = as_graph(space, tuples, "rdfxml")
    if 3 in graph:
        graph = without(space, graph, _unwritable(space, graph[3]), "that RDF/XML cannot spell")
    prefixes = WrittenPrefixes(space, required=["rdf"])

    def body() -> Iterator[str]:
        for _, nesting in nestings(space, graph, may_be_item=lambda t: is_iri(t) or is_blank(t)):
            yield from (f"\n{in_root(each)}" for each in _Speller(nesting, prefixes).elements())
        yield "</rdf:RDF>\n"

    def head() -> str:
        names = [xml_attribute(f"xmlns:{n}".rstrip(":"), iri) for n, iri in prefixes.declarations()]
        return DECLARATION + "<rdf:RDF" + "\n   ".join(names) + ">\n"

    write_after_head(space, file, body(), head)


def _unwritable(space: Workspace, triples: Relation) -> str:
    """SQL that finds control characters, and predicates that cannot be the name of an element."""
    used = f"id IN (SELECT c1 FROM {triples}) OR text ^@ '<<'"
    nameless = [
        id
        for id, term in space.db.rows(f"SELECT id, text FROM terms WHERE {used}")
        if not all(map(_has_name, flattened([term])[1::2] or [term]))
    ]
    ids = id_list(nameless)
    quoted = f"(SELECT id FROM terms WHERE text ^@ '<<' AND id IN {ids})"
    return f"c1 IN {ids} OR c2 IN {quoted} OR c2 IN {UNSPELLABLE_IDS}"


def _has_name(term: Term) -> bool:
    return is_iri(term) and term not in NO_ATTRIBUTE and split_for_xml(address(term)) is not None


class _Speller:
    def __init__(self, nesting: Nesting, prefixes: WrittenPrefixes):
        self._nesting = nesting
        self._prefixes = prefixes
        self._names: dict[Term, str] = {}
        self._by_namespace = {iri: name for name, iri in sorted(prefixes.available.items())}

    def elements(self) -> Iterator[str]:
        for subject, pairs in self._nesting.named_subjects():
            yield self._node(self._reference("rdf:about", subject), pairs)
        yield from sorted(self._node("", pairs) for pairs in self._nesting.anonymous_subjects())

    def _node(self, name: str, pairs: Pairs) -> str:
        kind = next((value for p, value in pairs if p == RDF.type and _has_name(value)), None)
        tag = self._name(kind) if kind else "rdf:Description"
        children = []
        for predicate, values in by_predicate([pair for pair in pairs if pair != (RDF.type, kind)]):
            children += sorted([self._property(predicate, value) for value in values])
        return xml_element(tag, name, children)

    def _property(self, predicate: Term, value: Term) -> str:
        tag, nesting = self._name(predicate), self._nesting
        if is_literal(value):
            return _literal(tag, value)
        if is_triple_term(value):
            subject, *pair = split_triple_term(value)
            name = self._reference("rdf:about", subject)
            quoted = xml_element("rdf:Description", name, [self._property(*pair)])
            return xml_element(tag, f'{_VERSION} rdf:parseType="Triple"', [quoted])
        if not nesting.is_nested(value):
            return xml_element(tag, self._reference("rdf:resource", value), [])
        if items := nesting.items(value):
            return xml_element(tag, ' rdf:parseType="Collection"', list(map(self._item, items)))
        return xml_element(tag, "", [self._item(value)])

    def _item(self, term: Term) -> str:
        if self._nesting.is_nested(term):
            return self._node("", self._nesting.body(term))
        return self._node(self._reference("rdf:about", term), [])

    def _reference(self, attribute: str, term: Term) -> str:
        if is_iri(term):
            return xml_attribute(attribute, address(term))
        label = term[2:]
        while not NC_NAME.fullmatch(label) or (
            label != term[2:] and f"_:{label}" in self._nesting.labelled
        ):
            label = f"_{label}"
        return xml_attribute("rdf:nodeID", label)

    def _name(self, term: Term) -> str:
        if term not in self._names:
            available, full = self._prefixes.available, address(term)
            fitting = (
                self._by_namespace[full[:end]]
                for end in range(len(full), 0, -1)
                if full[:end] in self._by_namespace and NC_NAME.fullmatch(full, end)
            )
            if (name := next(fitting, None)) is None:
                namespace = split_for_xml(full) or full
                available[name := free_name("", namespace, available)] = namespace
                self._by_namespace[namespace] = name
            self._prefixes.used[name] = available[name]
            self._names[term] = f"{name}:{full[len(available[name]) :]}".lstrip(":")
        return self._names[term]


def _literal(tag: str, term: Term) -> str:
    text, datatype, language = split_literal(term)
    if not language:
        typed = "" if datatype == XSD_STRING else xml_attribute("rdf:datatype", address(datatype))
        return xml_leaf(tag, typed, text)
    language, _, direction = language.partition("--")
    attributes = xml_attribute("xml:lang", language)
    if direction:
        attributes += f'{_VERSION} xmlns:its="{ITS}" its:version="2.0" its:dir="{direction}"'
    return xml_leaf(tag, attributes, text)
