"""What each clause of an OBO frame says in OWL."""

from collections import defaultdict
from collections.abc import Iterator

from palo_cli.formats.obo.frames import Clause, Frame
from palo_cli.formats.obo.identifiers import SCOPES, Identifiers
from palo_cli.formats.sources import Source
from palo_cli.model.terms import Term, literal
from palo_cli.model.vocabulary import OBO, OBO_IN_OWL, OWL, RDFS, XSD
from palo_cli.owl.entities import declaration
from palo_cli.owl.structure import Argument, OwlObject

LINKS = {
    ("Class", "is_a"): "SubClassOf",
    ("Class", "equivalent_to"): "EquivalentClasses",
    ("Class", "disjoint_from"): "DisjointClasses",
    ("ObjectProperty", "is_a"): "SubObjectPropertyOf",
    ("ObjectProperty", "equivalent_to"): "EquivalentObjectProperties",
    ("ObjectProperty", "disjoint_from"): "DisjointObjectProperties",
    ("ObjectProperty", "inverse_of"): "InverseObjectProperties",
    ("ObjectProperty", "domain"): "ObjectPropertyDomain",
    ("ObjectProperty", "range"): "ObjectPropertyRange",
    ("AnnotationProperty", "is_a"): "SubAnnotationPropertyOf",
    ("AnnotationProperty", "domain"): "AnnotationPropertyDomain",
    ("AnnotationProperty", "range"): "AnnotationPropertyRange",
}
CHARACTERISTICS = {
    f"is_{name}": name.title().replace("_", "") + "ObjectProperty"
    for name in (
        *("transitive", "symmetric", "asymmetric", "reflexive"),
        *("functional", "inverse_functional"),
    )
}
_FLAGS = frozenset(
    (
        *("is_anonymous", "is_obsolete", "builtin", "is_cyclic", "is_anti_symmetric"),
        *("is_metadata_tag", "is_class_level", *CHARACTERISTICS),
    )
)
BOUNDS = {
    "cardinality": "ObjectExactCardinality",
    "minCardinality": "ObjectMinCardinality",
    "maxCardinality": "ObjectMaxCardinality",
}
LOGICAL_QUALIFIERS = (*BOUNDS, "all_only", "all_some", "gci_relation", "gci_filler")
CONNECTIVES = {"intersection_of": "ObjectIntersectionOf", "union_of": "ObjectUnionOf"}
YES = literal("true", XSD.boolean)
REVERSIBLE = OBO.IAO_isReversiblePropertyChain, literal("true")
"""The annotation by which the OWL API tells `equivalent_to_chain` from `holds_over_chain`."""


class Translator:
    def __init__(
        self, source: Source, names: Identifiers, metadata_tags: set[Term], class_level: set[Term]
    ):
        self._source = source
        self._names = names
        self.metadata_tags = metadata_tags
        self._class_level = class_level

    def frame(self, frame: Frame, entity: str, subject: Term) -> Iterator[OwlObject]:
        defining: defaultdict[str, list[Clause]] = defaultdict(list)
        for clause in frame.clauses:
            if clause.tag in _FLAGS and clause.words not in (["true"], ["false"]):
                found, outcome = f"'{clause.words[0]}'", "it was kept as text, with no meaning"
                self._source.tolerate("true or false", found, outcome, clause.line)
            if entity == "Class" and clause.tag in CONNECTIVES:
                defining[clause.tag].append(clause)
            elif clause.tag != "id" or self._source.annotations:
                kind, arguments = self._axiom(entity, subject, clause)
                yield OwlObject(kind, arguments, self.notes(clause), clause.line)
                if entity == "ObjectProperty" and clause.tag in CONNECTIVES:
                    pair = narrow_and_wide(clause.tag, subject, self.named(clause))
                    yield OwlObject("SubObjectPropertyOf", pair, self.notes(clause), clause.line)
                if clause.tag == "alt_id":
                    yield declaration(entity, self.named(clause), clause.line)
                    yield from merged(self.named(clause), subject, clause.line)
        for tag, clauses in defining.items():
            line, operands = clauses[0].line, tuple(map(self._operand, clauses))
            if not operands[1:]:
                outcome = "the term was read as equivalent to it"
                self._source.tolerate(f"two or more {tag} clauses", "one", outcome, line)
            joined = OwlObject(CONNECTIVES[tag], operands, line=line)
            definition = joined if operands[1:] else operands[0]
            notes = tuple(
                {n.arguments: n for clause in clauses for n in self.notes(clause)}.values()
            )
            defined = self._narrowed(subject, clauses[0])
            yield OwlObject("EquivalentClasses", (defined, definition), notes, line)

    def annotation(self, clause: Clause) -> tuple[Term, Term]:
        """The property and the value of a clause that has no logical meaning."""
        tag, words, texts = clause.tag, clause.words, clause.texts
        if tag in ("property_value", "relationship"):
            relation = self.named(clause)
            if texts:
                return relation, literal(
                    texts[0], self.named(clause, 1) if words[1:] else XSD.string
                )
            if words[2:]:
                return relation, literal(words[1], self.named(clause, 2))
            return relation, self.named(clause, 1)
        if tag.endswith("synonym"):
            scope = next(filter(SCOPES.get, [*words[:1], tag.partition("_")[0].upper()]), "RELATED")
            return SCOPES[scope], self.text(clause)
        predicate = self._names.property(tag, clause.line)
        if tag in ("def", "expand_expression_to", "expand_assertion_to"):
            return predicate, self.text(clause)
        if tag in ("subset", "replaced_by", *CONNECTIVES):
            return predicate, self.named(clause)
        if tag.startswith(("is_", "builtin")) and words in (["true"], ["false"]):
            return predicate, literal(words[0], XSD.boolean)
        return predicate, literal(" ".join(words or texts))

    def notes(self, clause: Clause) -> tuple[OwlObject, ...]:
        """What a clause says about itself: its references, qualifiers and the like."""
        line = clause.line
        notes = [_note(*REVERSIBLE, line)] if clause.tag == "equivalent_to_chain" else []
        if not (notes or clause.texts or clause.xrefs or clause.qualifiers):
            return ()
        for name, description, qualifiers in clause.xrefs:
            inner = (
                [_note(RDFS.label, literal(description), line)] if description is not None else []
            )
            inner += self._qualifying(qualifiers, line)
            xref = OBO_IN_OWL.hasDbXref, literal(name)
            notes.append(OwlObject("Annotation", xref, tuple(inner), line))
        notes += self._qualifying(clause.qualifiers, line)
        if clause.tag.startswith("xref") and clause.words and clause.texts:
            notes.append(_note(RDFS.label, literal(clause.texts[0]), line))
        if clause.tag == "synonym" and clause.words and clause.words[-1] not in SCOPES:
            notes.append(_note(OBO_IN_OWL.hasSynonymType, self.named(clause, -1), line))
        return tuple(notes)

    def named(self, clause: Clause, index: int = 0) -> Term:
        if index >= len(clause.words):
            amount = "two identifiers" if index else "an identifier"
            raise self._source.error(f"expected {amount} after {clause.tag}:", clause.line)
        return self._names.iri(clause.words[index], clause.line)

    def text(self, clause: Clause) -> Term:
        if not clause.texts:
            raise self._source.error(f"expected a quoted text after {clause.tag}:", clause.line)
        return literal(clause.texts[0])

    def _qualifying(self, qualifiers: list[tuple[str, str]], line: int) -> list[OwlObject]:
        return [
            _note(self._names.property(name, line), literal(value), line)
            for name, value in qualifiers
            if name not in LOGICAL_QUALIFIERS
        ]

    def _axiom(
        self, entity: str, subject: Term, clause: Clause
    ) -> tuple[str, tuple[Argument, ...]]:
        tag, line = clause.tag, clause.line
        if tag == "name":
            return "AnnotationAssertion", (RDFS.label, subject, literal(clause.words[0]))
        is_relation = tag == "relationship" and self.named(clause) not in self.metadata_tags
        if (entity, tag) in LINKS:
            self._expect_words(clause, 1)
            left = self._narrowed(subject, clause) if entity == "Class" else subject
            return LINKS[entity, tag], (left, self.named(clause))
        if entity == "Class" and is_relation:
            return "SubClassOf", (self._narrowed(subject, clause), self._restriction(clause))
        if entity == "NamedIndividual" and is_relation:
            return "ObjectPropertyAssertion", (self.named(clause), subject, self.named(clause, 1))
        if entity == "NamedIndividual" and tag == "instance_of":
            return "ClassAssertion", (self.named(clause), subject)
        if entity == "ObjectProperty" and tag in CHARACTERISTICS and clause.words == ["true"]:
            return CHARACTERISTICS[tag], (subject,)
        if entity == "ObjectProperty" and tag.endswith(("_chain", "transitive_over")):
            last = max(1, len(clause.words) - 1) if tag.endswith("_chain") else 0
            links = [subject] * (not last) + [self.named(clause, at) for at in range(last + 1)]
            chain = OwlObject("ObjectPropertyChain", tuple(links), line=line)
            return "SubObjectPropertyOf", (chain, subject)
        predicate, value = self.annotation(clause)
        return "AnnotationAssertion", (predicate, subject, value)

    def _operand(self, clause: Clause) -> Argument:
        return self._restriction(clause) if len(clause.words) > 1 else self.named(clause)

    def _restriction(self, clause: Clause) -> OwlObject:
        self._expect_words(clause, 2)
        pair, given = (self.named(clause), self.named(clause, 1)), dict(clause.qualifiers)
        line, parts = clause.line, []
        for name in filter(given.__contains__, BOUNDS):
            if not (given[name].isascii() and given[name].isdigit()):
                raise self._source.error(f"expected a number as {name}", line)
            if name != "minCardinality" and not given[name].strip("0"):
                none = OwlObject("ObjectComplementOf", pair[1:], line=line)
                return OwlObject("ObjectAllValuesFrom", (pair[0], none), line=line)
            parts.append(OwlObject(BOUNDS[name], (Term(given[name]), *pair), line=line))
        if given.get("all_only") == "true":
            parts.append(OwlObject("ObjectAllValuesFrom", pair, line=line))
        if not parts and pair[0] in self._class_level:
            return OwlObject("ObjectHasValue", pair, line=line)
        if given.get("all_some") == "true" or not parts:
            parts.append(OwlObject("ObjectSomeValuesFrom", pair, line=line))
        return OwlObject("ObjectIntersectionOf", tuple(parts), line=line) if parts[1:] else parts[0]

    def _narrowed(self, subject: Term, clause: Clause) -> Argument:
        """The class that a clause is about: the frame's, unless qualifiers make it general."""
        given, line = dict(clause.qualifiers), clause.line
        if "gci_relation" not in given or "gci_filler" not in given:
            for name in given.keys() & {"gci_relation", "gci_filler"}:
                outcome = "the clause was read without a condition"
                self._source.tolerate("gci_relation and gci_filler", f"only {name}", outcome, line)
            return subject
        pair = tuple(self._names.iri(given[name], line) for name in ("gci_relation", "gci_filler"))
        condition = OwlObject("ObjectSomeValuesFrom", pair, line=line)
        return OwlObject("ObjectIntersectionOf", (subject, condition), line=line)

    def _expect_words(self, clause: Clause, count: int) -> None:
        if len(clause.words) > count:
            message = f"expected the end of the {clause.tag} clause, found '{clause.words[count]}'"
            raise self._source.error(message, clause.line, help="a comment begins with !")


def narrow_and_wide(tag: str, relation: Argument, operand: Argument) -> tuple[Argument, Argument]:
    """OWL has no intersection or union of relations, and states only one direction of them."""
    return (relation, operand) if tag == "intersection_of" else (operand, relation)


def merged(old: Term, new: Term, line: int = 0) -> list[OwlObject]:
    """An alternative id is an obsolete entity, replaced because two were merged."""
    facts = {OWL.deprecated: YES, OBO.IAO_0100001: new, OBO.IAO_0000231: OBO.IAO_0000227}
    return [OwlObject("AnnotationAssertion", (p, old, o), line=line) for p, o in facts.items()]


def _note(predicate: Term, value: Term, line: int) -> OwlObject:
    return OwlObject("Annotation", (predicate, value), line=line)
