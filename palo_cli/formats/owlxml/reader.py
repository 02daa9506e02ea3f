"""Reads OWL/XML: https://www.w3.org/TR/owl2-xml-serialization/"""

from collections.abc import Iterator
from dataclasses import dataclass, field

from palo_cli.formats.owl_syntax.documents import check_place, checked
from palo_cli.formats.owl_syntax.tokens import Names
from palo_cli.formats.owlxml.shortcuts import TARGET, Shortcuts
from palo_cli.formats.reading.blank_nodes import written_label
from palo_cli.formats.reading.names import resolve
from palo_cli.formats.reading.xml import SEPARATOR, XML, feed, new_parser, split_name
from palo_cli.formats.sources import Source
from palo_cli.model.errors import Position
from palo_cli.model.limits import DEEPEST_EXPRESSION, LONGEST_TERM, too_deep, too_long
from palo_cli.model.terms import Term
from palo_cli.owl.structure import ENTITIES, Argument, OwlObject

_ENTITY_TAGS = frozenset(ENTITIES.values())
_TEXT_TAGS = ("IRI", "AbbreviatedIRI", "Import", "Literal")
_TERM_TAGS = _ENTITY_TAGS.union(_TEXT_TAGS, ("Variable", "AnonymousIndividual"))
_LANGUAGE, _BASE = f"{XML}{SEPARATOR}lang", f"{XML}{SEPARATOR}base"


@dataclass(slots=True)
class _Element:
    tag: str
    attributes: dict[str, str]
    line: int
    outer_base: str | None = None
    """The base IRI to return to, if this element has its own."""
    text: str = ""
    parts: list[Argument] = field(default_factory=list)
    tags: list[str] = field(default_factory=list)
    """The tag of each part."""


def read_owl_xml(source: Source) -> Iterator[OwlObject]:
    return _Reader(source).expressions()


class _Reader:
    def __init__(self, source: Source):
        self._source = source
        self._names = Names(source)
        self._open: list[_Element] = []
        self._axioms: list[OwlObject] = []
        self._parser = new_parser()
        self._parser.StartElementHandler = self._start
        self._parser.EndElementHandler = self._end
        self._parser.CharacterDataHandler = self._text
        self._parser.ProcessingInstructionHandler = self._instruction
        self._shortcuts = Shortcuts(self._names, skips_remarks=not source.annotations)

    def expressions(self) -> Iterator[OwlObject]:
        for _ in feed(self._parser, self._source, self._shortcuts.shortened):
            yield from self._axioms
            self._axioms.clear()

    def _instruction(self, target: str, key: str) -> None:
        line = self._parser.CurrentLineNumber
        for axiom in self._shortcuts.axioms(key, line) if target == TARGET else ():
            if len(self._open) == 1:
                self._axioms.append(axiom)
            elif self._open:
                self._open[-1].parts.append(axiom)
                self._open[-1].tags.append(axiom.kind)
            else:
                message = f"expected the element Ontology, found {axiom.kind}"
                raise self._source.error(message, axiom.line)

    def _start(self, name: str, attributes: dict[str, str]) -> None:
        element = _Element(split_name(name)[1], attributes, self._parser.CurrentLineNumber)
        if len(self._open) > DEEPEST_EXPRESSION + 1:
            raise too_deep(DEEPEST_EXPRESSION, Position(self._source.name, element.line))
        if (element.tag == "Ontology") == bool(self._open):
            expected = "an axiom" if self._open else "the element Ontology"
            raise self._source.error(f"expected {expected}, found {element.tag}", element.line)
        if not self._open:
            self._start_ontology(element)
        elif _BASE in attributes:
            element.outer_base = self._names.base
            self._names.rebase(resolve(attributes[_BASE], self._names.base))
        self._open.append(element)

    def _start_ontology(self, element: _Element) -> None:
        given = element.attributes
        base = given.get(_BASE, given.get("ontologyIRI", ""))
        self._names.base = resolve(base, self._source.base)
        keys = ("ontologyIRI", "versionIRI") if "ontologyIRI" in given else ()
        names = tuple(self._iri(given[key], element) for key in keys if key in given)
        self._axioms.append(OwlObject("Ontology", names, line=element.line))

    def _text(self, text: str) -> None:
        element = self._open[-1]
        if element.tag in _TEXT_TAGS:
            element.text += text
            if len(element.text) > LONGEST_TERM:
                raise too_long(Position(self._source.name, element.line))
        elif text.strip():
            message = f"expected an element in {element.tag}, found the text '{text.strip()[:40]}'"
            raise self._source.error(message, self._parser.CurrentLineNumber)

    def _end(self, _name: str) -> None:
        element = self._open.pop()
        if element.tag == "Prefix":
            self._names.declare(self._given("name", element), self._given("IRI", element))
            self._shortcuts.terms.clear()
        elif len(self._open) > 1:
            self._open[-1].parts.append(self._argument(element))
            self._open[-1].tags.append(element.tag)
        elif self._open:
            axiom = self._argument(element)
            check_place("axiom", axiom, "", self._source, element.line)
            self._axioms += [axiom] if isinstance(axiom, OwlObject) else []
        if element.outer_base is not None:
            self._names.rebase(element.outer_base)

    def _argument(self, element: _Element) -> Argument:
        tag, parts = element.tag, element.parts
        if tag in _TERM_TAGS:
            term = self._term(element)
            if parts:
                raise self._source.error(f"expected no element inside {tag}", element.line)
            is_wrapped = tag in ("Import", "Variable") or (
                tag in _ENTITY_TAGS and self._open[-1].tag == "Declaration"
            )
            if not is_wrapped:
                return term
            parts = [term]
        elif tag.endswith("Cardinality"):
            count = self._given("cardinality", element).strip()
            if not (count.isascii() and count.isdigit()):
                raise self._source.error(f"expected a cardinality, found '{count}'", element.line)
            parts = [Term(count), *parts]
        elif tag in ("FacetRestriction", "BuiltInAtom"):
            key = "facet" if tag == "FacetRestriction" else "IRI"
            parts = [self._iri(self._given(key, element), element), *parts]
        elif tag == "HasKey":
            parts = self._grouped_keys(element)
        return checked(tag, parts, self._source, element.line)

    def _term(self, element: _Element) -> Term:
        tag, given, line = element.tag, element.attributes, element.line
        if tag in _ENTITY_TAGS or tag == "Variable":
            if "abbreviatedIRI" in given:
                return self._names.term(given["abbreviatedIRI"].lstrip("<"), line)
            return self._iri(self._given("IRI", element), element)
        match tag:
            case "IRI" | "Import":
                return self._iri(element.text.strip(), element)
            case "AbbreviatedIRI":
                return self._names.term(element.text.strip().lstrip("<"), line)
            case "AnonymousIndividual":
                return written_label(self._given("nodeID", element).removeprefix("_:"))
        datatype, language = given.get("datatypeIRI"), given.get(_LANGUAGE)
        kind = self._iri(datatype, element) if datatype else None
        # Here rdf:PlainLiteral has its language in an attribute, and never in its text.
        is_plain = datatype and datatype.endswith("#PlainLiteral")
        return self._names.literal(element.text, None if is_plain else kind, language, line)

    def _grouped_keys(self, element: _Element) -> list[Argument]:
        start = element.tags.count("Annotation") + 1
        groups: dict[str, list[Argument]] = {"ObjectKeys": [], "DataKeys": []}
        for tag, key in zip(element.tags[start:], element.parts[start:], strict=True):
            groups["DataKeys" if tag == "DataProperty" else "ObjectKeys"].append(key)
        keys = (checked(kind, each, self._source, element.line) for kind, each in groups.items())
        return [*element.parts[:start], *keys]

    def _iri(self, reference: str, element: _Element) -> Term:
        return self._names.term(f"<{reference}>", element.line)

    def _given(self, attribute: str, element: _Element) -> str:
        if attribute not in element.attributes:
            message = f"expected the attribute {attribute} on {element.tag}"
            raise self._source.error(message, element.line)
        return element.attributes[attribute]
