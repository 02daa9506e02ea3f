"""Reads an OBO file as an OWL ontology."""

import re
from collections.abc import Iterator
from itertools import chain

from palo_cli.formats.functional.reader import embedded_axioms
from palo_cli.formats.obo.clauses import Translator
from palo_cli.formats.obo.frames import Clause, Frame, merged_frames, read_frames
from palo_cli.formats.obo.identifiers import DEFINITIONS, LABELS, SCOPES, Identifiers, is_address
from palo_cli.formats.obo.macros import chain_frames, xref_frames
from palo_cli.formats.reading.names import checked_iri, resolve
from palo_cli.formats.sources import Source
from palo_cli.model.terms import Term, literal
from palo_cli.model.vocabulary import OBO, OBO_IN_OWL, OWL, RDFS
from palo_cli.owl.entities import declaration, undeclared
from palo_cli.owl.structure import OwlObject

_ENTITIES = {"Term": "Class", "Typedef": "ObjectProperty", "Instance": "NamedIndividual"}
_DOCUMENT = re.compile(r"(?:\s|#.*)*+(?:Prefix|Ontology)\s*\(")
_AXIOM_PREFIXES = {
    "": str(OBO),
    "oboInOwl": str(OBO_IN_OWL),
    "dc": "http://purl.org/dc/elements/1.1/",
    "xml": "http://www.w3.org/XML/1998/namespace",
}


def read_obo(source: Source) -> Iterator[OwlObject]:
    return _with_declarations(_Reader(source).axioms())


def _with_declarations(axioms: Iterator[OwlObject]) -> Iterator[OwlObject]:
    """OBO has no declarations, so whatever a clause mentions is declared there."""
    yield from (stated := list(axioms))
    for (kind, name), line in undeclared(stated).items():
        if name not in OWL and name not in RDFS:
            yield declaration(kind, name, line)
            if name in LABELS:
                label = RDFS.label, name, literal(LABELS[name])
                yield OwlObject("AnnotationAssertion", label, line=line)


class _Reader:
    def __init__(self, source: Source):
        self._source = source
        self._header, *frames = read_frames(source)
        self._frames = merged_frames(frames, source)
        self._default_namespaces = self._header.words("default-namespace") * source.annotations
        typedefs = [frame for frame in self._frames if frame.kind == "Typedef"]
        self._names = Identifiers(source, self._header, typedefs)
        metadata_tags, class_level = (
            {
                self._names.iri(name, frame.line)
                for frame in typedefs
                if frame.words(tag) == ["true"]
                for name in frame.words("id")
            }
            for tag in ("is_metadata_tag", "is_class_level")
        )
        self._translator = Translator(source, self._names, metadata_tags, class_level)
        self._embedded = list(self._owl_axioms())

    def axioms(self) -> Iterator[OwlObject]:
        if not self._source.expands_macros:
            return self._stated()
        from palo_cli.formats.obo.relation_macros import macro_axioms

        known = [*self._stated(), *self._macro_axioms()]
        return chain(known, macro_axioms(known, self._names, self._source))

    def _stated(self) -> Iterator[OwlObject]:
        yield self._ontology()
        yield from (each for each in self._embedded if each.kind != "Ontology")
        for clause in self._header.clauses:
            yield from self._header_axioms(clause)
        for frame in self._frames:
            yield from self._frame_axioms(frame)

    def _owl_axioms(self) -> Iterator[OwlObject]:
        """The OWL API writes a whole document in a clause. The standard has only axioms there."""
        clauses = [each for each in self._header.clauses if each.tag == "owl-axioms"]
        pieces = [(each.line, each.words[0]) for each in clauses]
        if pieces and _DOCUMENT.match(pieces[0][1]):
            starts = [at for at, (_, text) in enumerate(pieces) if _DOCUMENT.match(text)]
            for start, end in zip(starts, [*starts[1:], len(pieces)], strict=True):
                yield from embedded_axioms(pieces[start:end], self._source)
        elif pieces:
            head = "".join(f"Prefix({name}:=<{iri}>)" for name, iri in _AXIOM_PREFIXES.items())
            whole = [(pieces[0][0], f"{head}Ontology("), *pieces, (pieces[-1][0], ")")]
            yield from embedded_axioms(whole, self._source)

    def _macro_axioms(self) -> Iterator[OwlObject]:
        frames, names = self._frames, self._names
        implied = xref_frames(self._header, frames, names, self._source)
        for frame in chain(implied, chain_frames(frames, names)):
            axioms = self._translator.frame(frame, *self._entity(frame))
            yield from (each for each in axioms if each.kind != "AnnotationAssertion")

    def _ontology(self) -> OwlObject:
        name, versions = self._names.ontology, self._header.words("data-version")
        line = next((each.line for each in self._header.clauses if each.tag == "ontology"), 1)
        names = [name] if name else []
        if name and versions and ":" not in name:
            names.append(f"{name}/{versions[0].replace(' ', '_')}/{name}")
        elif name and versions and is_address(versions[0]):
            names.append(versions[0])
        iris = tuple(self._names.ontology_iri(each, line) for each in names)
        # A version that `data-version` cannot give stands in the header of `owl-axioms`.
        inner = [each.arguments for each in self._embedded if each.kind == "Ontology"]
        fuller = next((each for each in inner if each[1:] and each[:1] == iris), iris)
        return OwlObject("Ontology", fuller, line=line)

    def _header_axioms(self, clause: Clause) -> Iterator[OwlObject]:
        tag, line, translator = clause.tag, clause.line, self._translator
        name = self._names.ontology
        if tag in ("ontology", "idspace", "owl-axioms") or (
            tag == "data-version" and name and (":" not in name or is_address(clause.words[0]))
        ):
            return
        if tag == "import":
            yield OwlObject("Import", (self._imported(clause),), line=line)
        elif tag in DEFINITIONS:
            subject, (parent, described_by) = translator.named(clause), DEFINITIONS[tag]
            notes = translator.notes(clause)
            yield OwlObject("SubAnnotationPropertyOf", (subject, parent), notes, line)
            facts = [(described_by, translator.text(clause))]
            facts += [
                (OBO_IN_OWL.hasScope, SCOPES[word]) for word in clause.words[1:] if word in SCOPES
            ]
            for predicate, value in facts:
                yield OwlObject("AnnotationAssertion", (predicate, subject, value), line=line)
        else:
            annotation = translator.annotation(clause)
            yield OwlObject("Annotation", annotation, translator.notes(clause), line)

    def _imported(self, clause: Clause) -> Term:
        """An import is an address, a file beside this one, or the short name of an ontology."""
        name = clause.words[0]
        if "." not in name and ":" not in name:
            return self._names.ontology_iri(name, clause.line)
        return checked_iri(resolve(name, self._source.base), self._source, clause.line)

    def _entity(self, frame: Frame) -> tuple[str, Term]:
        subject = self._translator.named(frame.identifier)
        is_metadata = frame.kind == "Typedef" and subject in self._translator.metadata_tags
        return "AnnotationProperty" if is_metadata else _ENTITIES[frame.kind], subject

    def _frame_axioms(self, frame: Frame) -> Iterator[OwlObject]:
        (entity, subject), line = self._entity(frame), frame.identifier.line
        yield declaration(entity, subject, line)
        yield from self._translator.frame(frame, entity, subject)
        implied = [] if frame.words("namespace") else self._default_namespaces
        facts = [(OBO_IN_OWL.hasOBONamespace, each) for each in implied]
        if (name := frame.identifier.words[0]) in self._names.shorthands:
            facts.append((OBO_IN_OWL.shorthand, name))
        for predicate, text in facts:
            yield OwlObject("AnnotationAssertion", (predicate, subject, literal(text)), line=line)
