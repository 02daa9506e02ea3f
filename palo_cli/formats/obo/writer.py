"""Writes OBO 1.4. What no clause says exactly goes into `owl-axioms:`, so nothing is lost."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from typing import BinaryIO

from palo_cli.engine.workspace import Workspace
from palo_cli.formats.functional.writer import functional_text
from palo_cli.formats.obo import header
from palo_cli.formats.obo.axiom_clauses import IDENTIFIER, ClauseWriter, Entry, Line
from palo_cli.formats.obo.clauses import CONNECTIVES, YES, merged, narrow_and_wide
from palo_cli.formats.obo.identifiers import LABELS, SCOPES, expanded, home_of
from palo_cli.formats.obo.spelling import NotObo, Speller, alphabetical, free_text, is_plain_text
from palo_cli.formats.owl_syntax.documents import report_axioms
from palo_cli.formats.owl_syntax.tokens import STANDARD_PREFIXES
from palo_cli.model.host import deep_recursion
from palo_cli.model.prefixes import Shortener
from palo_cli.model.terms import Term, address, iri, is_literal, literal, preferred_text
from palo_cli.model.vocabulary import OBO, OBO_IN_OWL, RDFS
from palo_cli.owl.entities import Entity, declared_by, first_uses
from palo_cli.owl.manchester.labelled import labels_of
from palo_cli.owl.rdf.documents import Document
from palo_cli.owl.structure import Argument, OwlObject, sort_key, term_of

_START = (
    "is_anonymous",
    "name",
    "namespace",
    "alt_id",
    "def",
    "comment",
    "subset",
    "synonym",
    "xref",
)
_END = ("created_by", "creation_date", "is_obsolete", "replaced_by", "consider")
_CLASS_AXIOMS = ("is_a", "intersection_of", "union_of", "equivalent_to", "disjoint_from")
_TERM_ORDER = (*_START, "builtin", "property_value", *_CLASS_AXIOMS, "relationship", *_END)
_TYPEDEF_ORDER = (
    *(*_START, "property_value", "domain", "range", "builtin", "holds_over_chain"),
    *("is_anti_symmetric", "is_cyclic", "is_reflexive", "is_symmetric", "is_asymmetric"),
    *("is_transitive", "is_functional", "is_inverse_functional", *_CLASS_AXIOMS, "inverse_of"),
    *("transitive_over", "equivalent_to_chain", "disjoint_over", *_END),
    *("expand_assertion_to", "expand_expression_to", "is_metadata_tag", "is_class_level"),
)
_REPEATABLE = frozenset(
    (
        *("alt_id", "subset", "synonym", "xref", "property_value", "is_a", "equivalent_to"),
        *("disjoint_from", "relationship", "replaced_by", "consider", "holds_over_chain"),
        *("transitive_over", "disjoint_over", "expand_assertion_to", "expand_expression_to"),
        "equivalent_to_chain",
    )
)
_WORDINGS = (RDFS.label, OBO.IAO_0000115, *SCOPES.values())
_Frame = defaultdict[str, list[Line]]


@deep_recursion()
def write_obo(space: Workspace, document: Document, file: BinaryIO) -> None:
    writer = _Writer(space, document)
    file.write("\n".join(writer.blocks()).encode())
    outcome = "obo keeps {} in owl-axioms, and a copy without language or annotations as a clause"
    report_axioms(space, writer.copied, outcome, is_loss=False)
    with_returns = [each for each in writer.rest if "\\r" in sort_key(each).replace("\\\\", "")]
    report_axioms(space, with_returns, "obo has no carriage return, so a line feed stands in {}")


class _Writer:
    def __init__(self, space: Workspace, document: Document):
        self._names, self._facts = document.names, header.Facts(document.axioms)
        self._labels = labels_of(document.axioms)
        self._kinds = self._frame_kinds(document.axioms)
        chosen, self._spaces = header.chosen_identifiers(
            document.names, self._facts, space.declared_prefixes
        )
        name = header.short_name(document.names)
        self._home = home_of(name) if name else None
        self._speller = Speller(self._home, chosen | self._not_shorthands(chosen), bool(chosen))
        self._clauses = ClauseWriter(self._speller, self._kinds, self._flagged("is_class_level"))
        self._header = header.naming_lines(document.names, self._spaces, bool(chosen))
        self._frames: dict[tuple[str, Argument], _Frame] = {}
        self._written: list[OwlObject] = []
        self._implied: set[tuple[Argument, ...]] = set()
        """The arguments of the annotation assertions that a reader adds by itself."""
        self.rest: list[OwlObject] = []
        self.copied: list[OwlObject] = []
        self._place_all(document)

    def blocks(self) -> Iterator[str]:
        lines = list(dict.fromkeys(self._header))
        if not any(line.tag == "format-version" for line in lines):
            lines.append(Line("format-version", "1.4"))
        lacks_version = self._names[1:] and not any(line.tag == "data-version" for line in lines)
        if self.rest or lacks_version:
            rest = Document.of(
                [OwlObject("Ontology", tuple(self._names * bool(lacks_version))), *self.rest]
            )
            text = functional_text(rest, Shortener(STANDARD_PREFIXES)).strip()
            lines.append(
                Line("owl-axioms", free_text(text.replace("\r\n", "\n").replace("\r", "\n")))
            )
        lines.sort(key=lambda line: (header.HEADER_ORDER.index(line.tag), alphabetical(line.value)))
        yield "".join(f"{line.tag}: {line.value}\n" for line in lines)
        default = [line.value for line in lines if line.tag == "default-namespace"]
        identifier = self._speller.identifier
        for kind, name in sorted(
            self._frames, key=lambda key: (key[0] != "Class", identifier(key[1]))
        ):
            frame = self._frames[kind, name]
            if [line.value for line in frame["namespace"]] == default:
                del frame["namespace"]
            title, order = ("Term", _TERM_ORDER) if kind == "Class" else ("Typedef", _TYPEDEF_ORDER)
            body = [t for tag in order if tag in frame for t in self._texts(kind, name, frame[tag])]
            yield f"[{title}]\nid: {identifier(name)}\n{''.join(body)}"

    def _texts(self, kind: str, name: Argument, lines: Sequence[Line]) -> Iterator[str]:
        def rank(line: Line) -> tuple[bool, int, tuple[str, str]]:
            # Of a relation's references, the first gives it its IRI.
            is_own = kind != "Class" and line.tag == "xref" and self._iri(line.value) == name
            return not is_own, len(line.about), alphabetical(line.value)

        for line in sorted(set(lines), key=rank) if lines[1:] else lines:
            labels = [self._labels.get(term_of(each)) for each in line.about]
            comment = (
                f" ! {' '.join(' '.join(filter(None, labels)).split())}" if any(labels) else ""
            )
            yield f"{line.tag}: {line.value}{comment}\n"

    def _iri(self, identifier: str) -> Term:
        return iri(expanded(identifier.split()[0], self._home or "", self._spaces))

    def _flagged(self, tag: str) -> set[Argument]:
        stated = self._facts.by_property[OBO_IN_OWL[tag]]
        return {name for name, values in stated.items() if YES in values}

    def _frame_kinds(self, axioms: Sequence[OwlObject]) -> dict[Argument, str]:
        """An annotation property has a frame only if it came from one, and an individual never."""
        used, tags = (
            first_uses(a for a in axioms if a.kind != "AnnotationAssertion"),
            self._flagged("is_metadata_tag"),
        )
        kinds: dict[Argument, str] = {n: kind for kind, n in used if kind == "ObjectProperty"}
        kinds |= {name: kind for kind, name in used if kind == "Class"}
        return kinds | {name: k for k, name in used if k == "AnnotationProperty" and name in tags}

    def _not_shorthands(self, chosen: dict[Term, str]) -> dict[Term, str]:
        """A relation with a bare identifier would be given the IRI of its xref."""
        xrefs, short = (
            self._facts.by_property[OBO_IN_OWL.hasDbXref],
            self._facts.by_property[OBO_IN_OWL.shorthand],
        )
        return {
            name: address(name)
            for name in xrefs
            if self._home
            and self._kinds.get(name, "Class") != "Class"
            and address(name).startswith(self._home)
            and not (name in short and name in chosen)
        }

    def _place_all(self, document: Document) -> None:
        for item in document.header:
            try:
                self._header.append(header.header_line(item, self._header, self._clauses))
                self._written.append(item)
            except NotObo:
                self.rest.append(item)
        declarations, others = [], []
        for axiom in document.axioms:
            if axiom.kind == "Declaration" and not axiom.annotations:
                declarations.append(axiom)
            elif not self._is_definition(axiom):
                others.append(axiom)
        merged_away, others = self._note_implied(), self._without_relation_operands(others)
        # Where a tag may stand only once, the order decides which axiom gets it.
        others = [axiom for _, axiom in sorted({sort_key(each): each for each in others}.items())]
        unplaced = [axiom for axiom in others if not self._place(axiom)]
        if unplaced:
            self._copy(unplaced)
        known = first_uses(self._written).keys() | self._frames.keys() | merged_away
        for kind, name in known:
            if kind == "AnnotationProperty" and name in LABELS:
                self._implied.add((RDFS.label, name, literal(LABELS[term_of(name)])))
        self.rest += [each for each in unplaced if not self._is_implied(each)]
        is_from_obo = bool(self._facts.by_property[OBO_IN_OWL.id])
        for axiom in declarations:
            entity = declared_by(axiom)
            assert entity
            # Readers of OBO differ in which of the names that a clause mentions they declare.
            is_implied = entity in known and (is_from_obo or entity[1] in LABELS)
            if not (
                is_implied or entity in self._frames or (not is_from_obo and self._bare(entity))
            ):
                self.rest.append(axiom)

    def _is_definition(self, axiom: OwlObject) -> bool:
        if axiom.kind == "SubAnnotationPropertyOf":
            with suppress(NotObo):
                line, implied = header.definition_line(axiom, self._facts, self._speller)
                try:
                    said = line.value + self._speller.qualifiers(axiom.annotations)
                except NotObo:
                    said = line.value
                    self.rest.append(axiom)
                    self.copied.append(axiom)
                self._header.append(Line(line.tag, said))
                self._implied.update(each.arguments for each in implied)
                self._written += [axiom, *implied]
                return True
        return False

    def _without_relation_operands(self, axioms: list[OwlObject]) -> list[OwlObject]:
        """Place the operands of relations: each is an annotation and a subproperty axiom."""
        tags = {OBO_IN_OWL[tag]: tag for tag in CONNECTIVES}
        links = {sort_key(each): each for each in axioms if each.kind == "SubObjectPropertyOf"}
        placed: set[int] = set()
        for axiom in axioms:
            if axiom.kind == "AnnotationAssertion" and axiom.arguments[0] in tags:
                tag = tags[term_of(axiom.arguments[0])]
                pair = narrow_and_wide(tag, *axiom.arguments[1:])
                key = sort_key(OwlObject("SubObjectPropertyOf", pair, axiom.annotations))
                if stated := links.get(key):
                    with suppress(NotObo):
                        entry = self._clauses.relation_operand(tag, axiom)
                        self._frame(entry.kind, entry.subject)[tag] += entry.lines
                        self._written += [axiom, stated]
                        placed |= {id(axiom), id(links.pop(key))}
        return [each for each in axioms if id(each) not in placed]

    def _note_implied(self) -> set[Entity]:
        """Note what `id` and `alt_id` say. Gives the entities that only an `alt_id` stands for."""
        facts, merged_away = self._facts, set()
        for predicate in (OBO_IN_OWL.id, OBO_IN_OWL.shorthand):
            for name, values in facts.by_property[predicate].items():
                with suppress(NotObo):
                    own = literal(text := self._speller.identifier(name))
                    is_said = predicate == OBO_IN_OWL.id or self._iri(text) != name
                    if name in self._kinds and own in values and is_said:
                        self._frame(self._kinds[name], name)
                        self._implied.add((predicate, name, own))
                        self._written.append(OwlObject("Annotation", (predicate, own)))
        for name in facts.by_property[OBO_IN_OWL.hasAlternativeId].keys() & self._kinds.keys():
            for text in facts.texts(name, OBO_IN_OWL.hasAlternativeId):
                if IDENTIFIER.fullmatch(text):
                    said = merged(old := self._iri(text), name)
                    self._implied.update(each.arguments for each in said)
                    self._written += said
                    merged_away.add((self._kinds[name], old))
        return merged_away

    def _is_implied(self, axiom: OwlObject) -> bool:
        is_plain = axiom.kind == "AnnotationAssertion" and not axiom.annotations
        return is_plain and axiom.arguments in self._implied

    def _place(self, axiom: OwlObject) -> bool:
        if self._is_implied(axiom):
            return True
        try:
            self._add(self._clauses.entry(axiom), axiom)
        except NotObo:
            return False
        self._written.append(axiom)
        return True

    def _add(self, entry: Entry, axiom: OwlObject) -> None:
        frame, tag = self._frame(entry.kind, entry.subject), entry.lines[0].tag
        if tag in _REPEATABLE or not frame[tag]:
            frame[tag] += entry.lines
        elif axiom.kind == "AnnotationAssertion":
            text = self._clauses.property_value(*axiom.arguments[::2])
            line = Line("property_value", text + self._speller.qualifiers(axiom.annotations))
            frame[line.tag].append(line)
        else:
            raise NotObo

    def _frame(self, kind: str, name: Argument) -> _Frame:
        if (kind, name) not in self._frames:
            self._speller.identifier(name)
            if kind != "Class" and self._kinds.get(name) == "AnnotationProperty" != kind:
                raise NotObo
            self._frames[kind, name] = defaultdict(list)
        return self._frames[kind, name]

    def _bare(self, entity: Entity) -> bool:
        """Give a frame to a name that is only declared, if it can have one."""
        if self._kinds.get(entity[1]) == entity[0]:
            with suppress(NotObo):
                self._frame(*entity)
        return entity in self._frames

    def _copy(self, unplaced: Iterable[OwlObject]) -> None:
        """Tools that ignore `owl-axioms` still need names, definitions and the hierarchy."""
        held = {
            (key, line) for key, f in self._frames.items() for each in f.values() for line in each
        }
        for axiom in sorted(unplaced, key=_is_foreign):
            copy = _simplified(axiom)
            with suppress(NotObo):
                entry = self._clauses.entry(copy)
                tag, frame = entry.lines[0].tag, self._frames.get(entry[:2], defaultdict(list))
                is_wanted = tag in ("name", "def", "synonym", "is_a", "relationship", *CONNECTIVES)
                said = entry[:2], entry.lines[0]
                if is_wanted and (said not in held if tag in _REPEATABLE else not frame.get(tag)):
                    held.add(said)
                    self._add(entry, copy)
                    self.copied.append(axiom)


def _is_foreign(axiom: OwlObject) -> bool:
    value = axiom.arguments[-1]
    return isinstance(value, str) and not value.rpartition('"')[2].lower().startswith("@en")


def _simplified(axiom: OwlObject) -> OwlObject:
    kind, parts = axiom.kind, axiom.arguments
    if kind == "AnnotationAssertion" and parts[0] in _WORDINGS and is_literal(term_of(parts[2])):
        parts = (*parts[:2], literal((preferred_text([term_of(parts[2])]) or "").strip()))
    notes = [
        note._replace(annotations=())
        for note in axiom.annotations
        if note.arguments[0] == OBO_IN_OWL.hasDbXref and is_plain_text(note.arguments[1])
    ]
    return OwlObject(kind, parts, tuple(notes))
