"""Writes the Manchester syntax as the OWL API reads it, with its extensions."""

from collections import defaultdict
from collections.abc import Iterable, Sequence, Set
from itertools import starmap
from typing import BinaryIO

from palo_cli.engine.workspace import Workspace
from palo_cli.formats.manchester.restating import (
    has_no_place_for_annotations,
    needs_a_named_class,
    restated,
    with_name_first,
)
from palo_cli.formats.owl_syntax.documents import report_axioms
from palo_cli.formats.owl_syntax.tokens import spelled_term
from palo_cli.formats.writing.prefixes import WrittenPrefixes
from palo_cli.model.host import deep_recursion
from palo_cli.model.prefixes import Shortener, free_name
from palo_cli.model.terms import Term, before_local_name, is_blank, is_iri
from palo_cli.model.vocabulary import XSD
from palo_cli.owl.entities import KIND_OF_PLACE, Entity, first_uses, is_built_in, subject_of
from palo_cli.owl.manchester.keywords import FRAMES, LISTS, SECTIONS
from palo_cli.owl.manchester.renderer import render
from palo_cli.owl.rdf.documents import Document
from palo_cli.owl.rdf.tables import is_built_in_datatype
from palo_cli.owl.structure import Argument, OwlObject, parts_of, places, sort_key, term_of

_KEYWORD_OF = {entity: keyword for keyword, entity in FRAMES.items()}
_SECTION_OF = {
    kind: (entity, section) for entity, kinds in SECTIONS.items() for section, kind in kinds.items()
}
_LIST_OF = {
    kind.replace("Object", each): word
    for word, kind in LISTS.items()
    for each in ("Object", "Data")
}

_INVERSE_SECTIONS = {"SubClassOf": "SuperClassOf:", "SubObjectPropertyOf": "SuperPropertyOf:"}
# The OWL API knows the other datatypes of XSD only from a frame.
_PLAIN_DATATYPES = (XSD.string, XSD.integer, XSD.decimal, XSD.float, XSD.double, XSD.boolean)

_PROPERTIES = ("ObjectProperty", "DataProperty")

Sections = defaultdict[str, dict[str, None]]


@deep_recursion()
def write_manchester(space: Workspace, document: Document, file: BinaryIO) -> None:
    axioms = _readable(space, document.axioms)
    entities = first_uses([*document.header, *axioms])
    puns = {name for kind, name in entities if kind in _PROPERTIES and ("Class", name) in entities}
    prefixes = _prefixes(space, puns)
    writer = _Writer(prefixes, entities, puns)
    about_no_entity = [each for each in axioms if writer.lacks_frame(each)]
    outcome = "omn annotates only entities, so an individual was made of the subject of {}"
    report_axioms(space, about_no_entity, outcome)
    for axiom in sorted(axioms, key=sort_key):
        writer.add(_with_properties_in_full(axiom, puns) if puns else axiom)
    header = [" ".join(["Ontology:", *document.names]), *map(writer.header_line, document.header)]
    body = ["\n".join(header), *writer.blocks()]
    head = "\n".join(f"Prefix: {name}: <{iri}>" for name, iri in prefixes.declarations())
    file.write(("\n\n".join(filter(None, [head, *body])) + "\n").encode())


def _is_known(kind: str, name: Term) -> bool:
    if kind == "Datatype":
        return name in _PLAIN_DATATYPES
    return kind not in _PROPERTIES and is_built_in(name) and not is_built_in_datatype(name)


def _readable(space: Workspace, axioms: Sequence[OwlObject]) -> list[OwlObject]:
    bared = list(filter(has_no_place_for_annotations, axioms))
    kept: list[OwlObject] = []
    changed: list[OwlObject] = []
    named: list[OwlObject] = []
    lost: list[OwlObject] = []
    for axiom in axioms:
        plain = axiom._replace(annotations=()) if has_no_place_for_annotations(axiom) else axiom
        if (others := restated(plain)) is not None:
            (lost if not others else named if needs_a_named_class(axiom) else changed).append(axiom)
        kept += [plain] if others is None else others
    reason = "that the OWL API cannot read in omn"
    report_axioms(space, changed, f"wrote an equivalent for {{}} {reason}")
    report_axioms(space, named, "omn has keys only for named classes, so a class was added for {}")
    report_axioms(space, lost, f"left out {{}} {reason}")
    report_axioms(space, bared, "left out the annotations of {}, for which omn has no place")
    return list(map(with_name_first, kept))


class _InFull(str):
    """The OWL API takes a name for a class if it can, but goes by how the name is spelt."""


def _with_properties_in_full(expression: OwlObject, puns: Set[Term]) -> OwlObject:
    def part(sort: str, argument: Argument) -> Argument:
        if isinstance(argument, OwlObject):
            return _with_properties_in_full(argument, puns)
        is_property = expression.kind in _PROPERTIES or KIND_OF_PLACE.get(sort) in _PROPERTIES
        return Term(_InFull(argument)) if is_property and argument in puns else argument

    return expression._replace(arguments=tuple(starmap(part, places(expression))))


def _prefixes(space: Workspace, puns: Set[Term]) -> WrittenPrefixes:
    """A class that is a property too needs a prefix, to have two spellings."""
    shorten = WrittenPrefixes(space)
    for namespace in sorted({before_local_name(name) for name in puns if shorten(name) == name}):
        taken = {*space.prefixes, *space.declared_prefixes}
        space.declared_prefixes = {
            **space.declared_prefixes,
            free_name("", namespace, taken): namespace,
        }
    return WrittenPrefixes(space)


class _Writer:
    def __init__(self, shorten: Shortener, entities: Iterable[Entity], puns: Set[Term]):
        """Every name that is used gets a frame, or else the OWL API refuses the file."""
        self._shorten, self._puns = shorten, puns
        self._frames: dict[tuple[str, str], Sections] = {}
        self._kinds: dict[Argument, str] = {}
        self._lists: dict[str, None] = {}
        self._rules: dict[str, None] = {}
        for kind, name in sorted(entities):
            self._kinds.setdefault(name, kind)
            if not _is_known(kind, name):
                self._frame(kind, name)

    def lacks_frame(self, axiom: OwlObject) -> bool:
        subject = axiom.arguments[1] if axiom.kind == "AnnotationAssertion" else None
        return isinstance(subject, str) and is_iri(subject) and subject not in self._kinds

    def header_line(self, item: OwlObject) -> str:
        if item.kind == "Import":
            return f"Import: {item.arguments[0]}"
        return f"Annotations: {self._annotation(item)}"

    def add(self, axiom: OwlObject) -> None:
        kind, arguments, notes = axiom.kind, axiom.arguments, self._notes(axiom)
        match kind, arguments:
            case "Declaration", [OwlObject(entity, [name])]:
                self._frame(entity, name)
            case "DLSafeRule", _:
                self._rules[f"Rule: {self._text(axiom)}"] = None
            case _, [first, *rest] if kind in _LIST_OF and (
                len(rest) != 1 or not isinstance(first, str)
            ):
                members = self._joined(", ", arguments if rest else [first, first])
                self._lists[f"{_LIST_OF[kind]} {notes}{members}"] = None
            case _, [OwlObject() as narrow, wide] if (
                kind in _INVERSE_SECTIONS and narrow.kind != "ObjectPropertyChain"
            ):
                frame = self._frame(_SECTION_OF[kind][0], wide)
                frame[_INVERSE_SECTIONS[kind]][notes + self._text(narrow)] = None
            case _:
                entity, section, text = self._entry(axiom)
                self._frame(entity, subject_of(axiom))[section][notes + text] = None

    def blocks(self) -> list[str]:
        order = list(_KEYWORD_OF)
        blocks = []
        for entity, subject in sorted(self._frames, key=lambda key: (order.index(key[0]), key[1])):
            sections = self._frames[entity, subject]
            lines = [f"    {name} {text}" for name in sorted(sections) for text in sections[name]]
            blocks.append("\n".join([f"{_KEYWORD_OF[entity]} {subject}", *lines]))
        # After a class or an individual, the OWL API would take a list for one of its sections.
        at = sum(entity not in ("Class", "NamedIndividual") for entity, _ in self._frames)
        return [*blocks[:at], *self._lists, *blocks[at:], *self._rules]

    def _frame(self, entity: str, subject: Argument) -> Sections:
        name = term_of(subject)
        is_pun = entity in _PROPERTIES and name in self._puns
        key = entity, str(name) if is_pun else spelled_term(name, self._shorten)
        if key not in self._frames:
            self._frames[key] = defaultdict(dict)
        return self._frames[key]

    def _name(self, term: Term) -> str:
        if is_blank(term):
            self._frame("NamedIndividual", term)
        return term if isinstance(term, _InFull) else spelled_term(term, self._shorten)

    def _value(self, value: Argument) -> str:
        """The OWL API reads a short name here only if it is one of these entities."""
        term = term_of(value)
        has_frame = self._kinds.get(term) in ("Class", "NamedIndividual") and not is_built_in(term)
        return term if is_iri(term) and not has_frame else self._name(term)

    def _entry(self, axiom: OwlObject) -> tuple[str, str, str]:
        """The kind of frame, the section and the text of an axiom."""
        kind, (first, *rest) = axiom.kind, axiom.arguments
        if isinstance(first, OwlObject) and first.kind == "ObjectPropertyChain":
            return "ObjectProperty", "SubPropertyChain:", self._text(first)
        if kind in ("AnnotationPropertyDomain", "AnnotationPropertyRange"):
            return *_SECTION_OF[kind], term_of(rest[0])
        if kind in _SECTION_OF:
            return *_SECTION_OF[kind], self._text(rest[0])
        match kind:
            case "DisjointUnion":
                return "Class", "DisjointUnionOf:", self._joined(", ", rest)
            case "HasKey":
                return (
                    "Class",
                    "HasKey:",
                    self._joined(", ", (*parts_of(rest[0]), *parts_of(rest[1]))),
                )
            case "ClassAssertion":
                return "NamedIndividual", "Types:", self._text(first)
            case "AnnotationAssertion":
                entity = self._kinds.get(rest[0], "NamedIndividual")
                return entity, "Annotations:", f"{self._text(first)} {self._value(rest[1])}"
        if kind.endswith("Assertion"):
            sign = "not " if kind.startswith("Negative") else ""
            return "NamedIndividual", "Facts:", sign + self._joined(" ", (first, rest[1]))
        entity = "DataProperty" if kind.endswith("DataProperty") else "ObjectProperty"
        return entity, "Characteristics:", kind.removesuffix(entity)

    def _notes(self, item: OwlObject) -> str:
        notes = ", ".join([self._annotation(note) for note in item.annotations])
        return f"Annotations: {notes} " if notes else ""

    def _annotation(self, note: OwlObject) -> str:
        predicate, value = note.arguments
        return f"{self._notes(note)}{self._text(predicate)} {self._value(value)}"

    def _joined(self, separator: str, arguments: Sequence[Argument]) -> str:
        return separator.join([self._text(each) for each in arguments])

    def _text(self, argument: Argument) -> str:
        return self._name(argument) if isinstance(argument, str) else render(argument, self._name)
