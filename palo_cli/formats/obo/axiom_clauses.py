"""The clauses that say exactly what an axiom says: the inverse of `clauses.py`."""

import re
from collections.abc import Mapping, Sequence, Set
from typing import NamedTuple

from palo_cli.formats.obo.clauses import BOUNDS, CHARACTERISTICS, CONNECTIVES, LINKS, REVERSIBLE
from palo_cli.formats.obo.identifiers import SCOPES
from palo_cli.formats.obo.spelling import TAGS, NotObo, Speller, free_text, plain_text, quoted
from palo_cli.model.terms import Term, is_literal, literal, local_name, split_literal
from palo_cli.model.vocabulary import INTEGER_TYPES, OBO_IN_OWL, XSD
from palo_cli.owl.structure import Argument, OwlObject, parts_of, term_of


class Line(NamedTuple):
    tag: str
    value: str
    about: tuple[Argument, ...] = ()
    """The names whose labels make its comment."""


class Entry(NamedTuple):
    kind: str
    subject: Argument
    lines: list[Line]


_LINK_TAGS = {kind: pair for pair, kind in LINKS.items()}
_FLAGS = {kind: tag for tag, kind in CHARACTERISTICS.items()}
_BOUND_NAMES = {kind: name for name, kind in BOUNDS.items()}
_CONNECTIVE_TAGS = {kind: tag for tag, kind in CONNECTIVES.items()}
SCOPE_NAMES = {term: scope for scope, term in SCOPES.items()}
_TRUTHS: dict[Argument, str] = {literal(word, XSD.boolean): word for word in ("true", "false")}
_TERM_FLAGS = ("is_anonymous", "builtin", "is_obsolete")
_TYPEDEF_FLAGS = ("is_anti_symmetric", "is_cyclic", "is_metadata_tag", "is_class_level")
_TAGS: dict[Argument, str] = {
    **{
        OBO_IN_OWL[tag]: tag for tag in ("created_by", "creation_date", "consider", "disjoint_over")
    },
    **{OBO_IN_OWL[tag]: tag for tag in (*_TERM_FLAGS[:2], *_TYPEDEF_FLAGS[1:], *CHARACTERISTICS)},
    **dict(TAGS.items()),
}
IDENTIFIER = re.compile(r"[\w.-]+(?::[\w./-]+)?")
_DATE = re.compile(r"\d{4}-\d\d-\d\d(?:T\d\d:\d\d:\d\d(?:\.\d+)?(?:Z|[+-]\d\d:\d\d)?)?")
_USUAL_DATATYPES = frozenset(
    (
        *INTEGER_TYPES,
        *(
            XSD[name]
            for name in ("string", "boolean", "decimal", "double", "float", "dateTime", "anyURI")
        ),
    )
)
_Qualifiers = list[tuple[str, str]]


class ClauseWriter:
    """Its methods raise NotObo for what no clause can say."""

    def __init__(self, speller: Speller, kinds: Mapping[Argument, str], class_level: Set[Argument]):
        """`kinds` has the kind of frame that each name's annotations belong in."""
        self._speller, self._id = speller, speller.identifier
        self._kinds, self._class_level = kinds, class_level

    def entry(self, axiom: OwlObject) -> Entry:
        kind, parts, notes = axiom.kind, axiom.arguments, axiom.annotations
        if kind == "AnnotationAssertion":
            predicate, subject, value = parts
            if subject not in self._kinds:
                raise NotObo
            frame = self._kinds[subject]
            return Entry(frame, subject, [self._annotation(frame, predicate, value, notes)])
        if kind in _FLAGS:
            flag = Line(_FLAGS[kind], "true" + self._speller.qualifiers(notes))
            return Entry("ObjectProperty", parts[0], [flag])
        if kind not in _LINK_TAGS or len(parts) != 2:
            raise NotObo
        (frame, tag), (left, right) = _LINK_TAGS[kind], parts
        if kind == "SubClassOf":
            subject, condition = self._narrowed(left)
            tag = "is_a" if isinstance(right, str) else "relationship"
            return Entry(frame, subject, [self._operand(tag, right, notes, condition)])
        if isinstance(left, OwlObject) and left.kind == "ObjectPropertyChain":
            return Entry(frame, right, [self._chain(left.arguments, right, notes)])
        if kind == "EquivalentClasses" and isinstance(left, OwlObject):
            left, right = right, left
        if kind == "EquivalentClasses" and isinstance(right, OwlObject):
            return Entry(frame, left, self._definition(right, notes))
        if frame == "AnnotationProperty" and self._kinds.get(left) != frame:
            raise NotObo
        return Entry(frame, left, [self._link(tag, [right], notes)])

    def relation_operand(self, tag: str, axiom: OwlObject) -> Entry:
        """The `intersection_of` or `union_of` of a relation, from the annotation that keeps it."""
        _, subject, operand = axiom.arguments
        return Entry("ObjectProperty", subject, [self._link(tag, [operand], axiom.annotations)])

    def property_value(self, predicate: Argument, value: Argument) -> str:
        if not is_literal(term := term_of(value)):
            return f"{self._id(predicate)} {self._id(term)}"
        text, datatype, language = split_literal(term)
        if language or datatype not in XSD or not local_name(datatype).isalnum():
            raise NotObo
        if datatype not in _USUAL_DATATYPES and not self._speller.is_from_obo:
            raise NotObo
        return (
            f"{self._id(predicate)} {quoted(plain_text(literal(text)))} xsd:{local_name(datatype)}"
        )

    def _annotation(
        self, frame: str, predicate: Argument, value: Argument, notes: Sequence[OwlObject]
    ) -> Line:
        try:
            return self._tagged(frame, predicate, value, notes)
        except NotObo:
            text = self.property_value(predicate, value) + self._speller.qualifiers(notes)
            return Line("property_value", text)

    def _tagged(
        self, frame: str, predicate: Argument, value: Argument, notes: Sequence[OwlObject]
    ) -> Line:
        speller, tag = self._speller, _TAGS.get(predicate, "")
        if predicate in SCOPE_NAMES:
            typed = next((n for n in notes if n.arguments[0] == OBO_IN_OWL.hasSynonymType), None)
            if typed and (typed.annotations or self._id(typed.arguments[1]) in SCOPES):
                raise NotObo
            words = [quoted(plain_text(value)), SCOPE_NAMES[term_of(predicate)]]
            words += [self._id(typed.arguments[1])] if typed else []
            rest = speller.references([note for note in notes if note is not typed])
            return Line("synonym", f"{' '.join(words)} {rest}")
        if tag == "def" or (tag.startswith("expand_") and frame != "Class"):
            return Line(tag, f"{quoted(plain_text(value))} {speller.references(notes)}")
        if tag == "xref":
            return Line(tag, speller.described(value, notes))
        if tag in ("subset", "replaced_by"):
            return Line(tag, self._id(value) + speller.qualifiers(notes))
        return Line(tag, _simple_value(frame, tag, value) + speller.qualifiers(notes))

    def _link(
        self,
        tag: str,
        names: Sequence[Argument],
        notes: Sequence[OwlObject],
        logical: Sequence[tuple[str, str]] = (),
    ) -> Line:
        text = " ".join(map(self._id, names)) + self._speller.qualifiers(notes, logical)
        return Line(tag, text, tuple(names))

    def _chain(self, links: Sequence[Argument], wide: Argument, notes: Sequence[OwlObject]) -> Line:
        if len(links) != 2:
            raise NotObo
        others = [note for note in notes if note.arguments != REVERSIBLE or note.annotations]
        if len(others) < len(notes):
            return self._link("equivalent_to_chain", links, others)
        if links[0] == wide:
            return self._link("transitive_over", links[1:], notes)
        return self._link("holds_over_chain", links, notes)

    def _definition(self, expression: OwlObject, notes: Sequence[OwlObject]) -> list[Line]:
        tag, operands = _CONNECTIVE_TAGS.get(expression.kind), expression.arguments
        are_names = all(isinstance(each, str) for each in operands)
        if not tag or len(operands) < 2 or (tag == "union_of" and not are_names):
            raise NotObo
        return [self._operand(tag, each, notes, []) for each in operands]

    def _narrowed(self, left: Argument) -> tuple[Argument, _Qualifiers]:
        match left:
            case str():
                return left, []
            case OwlObject(
                "ObjectIntersectionOf",
                [str(name), OwlObject("ObjectSomeValuesFrom", [role, filler])]
                | [OwlObject("ObjectSomeValuesFrom", [role, filler]), str(name)],
            ) if role not in self._class_level:
                pairs = [("gci_relation", self._id(role)), ("gci_filler", self._id(filler))]
                return Term(name), pairs
        raise NotObo

    def _operand(
        self, tag: str, operand: Argument, notes: Sequence[OwlObject], condition: _Qualifiers
    ) -> Line:
        if isinstance(operand, str):
            return self._link(tag, [operand], notes, condition)
        names, logical = self._restriction(operand)
        if self._kinds.get(names[0]) == "AnnotationProperty":
            raise NotObo
        return self._link(tag, names, notes, condition + logical)

    def _restriction(self, expression: Argument) -> tuple[Sequence[Argument], _Qualifiers]:
        """The relation and the filler, and the qualifiers that say how they are joined."""
        match expression:
            case OwlObject("ObjectSomeValuesFrom" | "ObjectHasValue" as kind, pair):
                if (kind == "ObjectHasValue") == (pair[0] in self._class_level):
                    return pair, []
            case OwlObject("ObjectAllValuesFrom", [role, OwlObject("ObjectComplementOf") as none]):
                return [role, *parts_of(none)], [("cardinality", "0")]
            case OwlObject("ObjectAllValuesFrom", pair):
                return pair, [("all_only", "true")]
            case OwlObject(kind, [str(count), role, filler]) if kind in _BOUND_NAMES:
                if count.strip("0") or kind == "ObjectMinCardinality":
                    return [role, filler], [(_BOUND_NAMES[kind], count)]
            case OwlObject("ObjectIntersectionOf", [first, second]):
                (names, one), (others, other) = self._restriction(first), self._restriction(second)
                given = dict(one + other)
                if list(names) == list(others) and names[0] not in self._class_level:
                    if given.keys() == {"minCardinality", "maxCardinality"}:
                        return names, one + other
                    if one + other == [("all_only", "true")]:
                        return names, [("all_only", "true"), ("all_some", "true")]
        raise NotObo


def _simple_value(frame: str, tag: str, value: Argument) -> str:
    if value in _TRUTHS:
        # `is_transitive: true` is a logical axiom, and only `false` is an annotation.
        is_denied = tag in CHARACTERISTICS and _TRUTHS[value] == "false"
        if tag in _TERM_FLAGS or (frame != "Class" and (tag in _TYPEDEF_FLAGS or is_denied)):
            return _TRUTHS[value]
    text = plain_text(value)
    is_identifier = tag in ("namespace", "alt_id", "consider") or (
        tag == "disjoint_over" and frame != "Class"
    )
    if tag in ("name", "comment", "created_by"):
        return free_text(text)
    if (is_identifier and IDENTIFIER.fullmatch(text)) or (
        tag == "creation_date" and _DATE.fullmatch(text)
    ):
        return text
    raise NotObo
