"""Writes the axioms and annotations in a set of triples as `.towl`, a frame for each name."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import BinaryIO

from palo_cli.engine.workspace import TupleSet, Workspace
from palo_cli.formats.towl import words
from palo_cli.formats.towl.spelling import Piece, Speller, Word, call
from palo_cli.model.errors import Notice, PaloError
from palo_cli.model.owl import axioms as ax
from palo_cli.model.owl import expressions as ex
from palo_cli.model.owl.axiom_reader import read_axioms
from palo_cli.model.owl.axioms import Axiom, Ontology
from palo_cli.model.owl.expression_reader import is_reserved
from palo_cli.model.owl.mentions import individuals_of
from palo_cli.model.prefixes import BUILT_IN
from palo_cli.model.terms import Row, Term, is_blank, is_iri, is_triple_term
from palo_cli.model.vocabulary import OWL, RDF, TOWL, XSD
from palo_cli.model.wording import counted

_WIDEST_LINE = 100
_ORDER = ("Ontology", *words.FRAMES, "Individual")
_DECLARED = {kind: word for word, kind in reversed(words.FRAMES.items())} | {
    OWL.Ontology: "Ontology"
}
_FLAG_WORDS = {kind: word for word, kind in words.FLAGS.items()}

_Key = tuple[str, Term]
"""The word of a frame, and its name."""


def write_towl(space: Workspace, tuples: TupleSet, file: BinaryIO) -> None:
    if tuples.keys() - {3}:
        hint = "convert with --to fluents to keep the times, or --to triples"
        raise PaloError("towl holds only triples", help=hint)
    rows = sorted(space.decode(tuples))
    ontology, spell = read_axioms(rows), Speller(space.prefixes)
    frames = _Frames(ontology, rows)
    lines = [line for key in sorted(frames.parts, key=_order) for line in frames.lines(key, spell)]
    lines += sorted(map(spell, frames.loose))
    given = {"towl": str(TOWL), **BUILT_IN}
    header = [
        f"Namespace({prefix or ':'} = <{namespace}>)"
        for prefix, namespace in sorted(spell.used_prefixes.items())
        if given.get(prefix) != namespace
    ]
    file.write("".join(f"{line}\n" for line in header + lines or ["# no axioms"]).encode())
    if frames.lost:
        what = counted(frames.lost, "statement that is", "statements that are")
        space.warn(Notice(f"towl left out {what} neither an axiom nor an annotation of a name"))


def _order(key: _Key) -> tuple[int, Term]:
    return _ORDER.index(key[0]), key[1]


class _Frames:
    def __init__(self, ontology: Ontology, rows: Sequence[Row]):
        self.parts: defaultdict[_Key, list[Piece]] = defaultdict(list)
        self.loose: list[Piece] = []
        """The axioms that belong to no name."""
        self.lost = 0
        self._ontology = ontology
        self._complete: dict[_Key, list[ex.Expression]] = defaultdict(list)
        for name, predicate, kind in rows:
            if predicate == RDF.type and kind == OWL.NamedIndividual:
                self.parts["Individual", name].append(call("type", kind))
            elif (
                predicate == RDF.type
                and kind in _DECLARED
                and (is_iri(name) or kind == OWL.Ontology)
            ):
                self.parts[self._key(_DECLARED[kind], name)] += []
        for axiom in ontology.axioms:
            self._add(axiom)
        self._annotate(rows)

    def lines(self, key: _Key, spell: Speller) -> Iterator[str]:
        word, name = key
        head = "" if word == "Ontology" and is_blank(name) else spell(name)
        notes = [each for each in self.parts[key] if getattr(each, "word", "") == "annotation"]
        body = sorted(spell(each) for each in self.parts[key] if each not in notes)
        modality = " partial" if word == "Class" and body else ""
        if modality or notes or body or key not in self._complete:
            yield _frame(f"{word}({head}{modality}", [*body, *sorted(map(spell, notes))])
        for meaning in self._complete.get(key, ()):
            is_conjunction = isinstance(meaning, ex.And) and len(meaning.members) > 1
            members = ex.operands(meaning) if is_conjunction else [meaning]
            yield _frame(f"{word}({head} complete", list(map(spell, members)))

    def _add(self, axiom: Axiom) -> None:
        parts = self.parts
        match axiom:
            case ax.SubClassOf(str(name), sup) if ("Class", name) in parts:
                parts["Class", name].append(sup)
            case ax.EquivalentClasses((str(name), meaning)) if ("Class", name) in parts:
                self._complete["Class", name].append(meaning)
            case ax.DatatypeDefinition(name, meaning):
                parts["Datatype", name] += []
                self._complete["Datatype", name].append(meaning)
            case ax.ClassAssertion(individual, expression):
                parts["Individual", individual].append(call("type", expression))
            case ax.PropertyAssertion(subject, on, value) if not is_triple_term(value):
                parts["Individual", subject].append(call("value", on, value))
            case ax.NegativeAssertion(subject, on, value):
                parts["Individual", subject].append(call("notValue", on, value))
            case ax.Domain(on, expression) | ax.Range(on, expression):
                is_range = isinstance(axiom, ax.Range) != isinstance(on, ex.Inverse)
                self._about(on).append(call("range" if is_range else "domain", expression))
            case ax.SubPropertyOf((str() | ex.DataProperty() as on,), sup):
                self._about(on).append(call("super", sup))
            case ax.InverseProperties(str(first), second):
                self._about(first).append(call("inverseOf", second))
            case ax.InverseProperties(ex.Inverse(name), second):
                self.loose.append(ax.EquivalentProperties((name, second)))
            case ax.Characteristic(on, kind):
                self._about(on).extend(_flags(on, kind))
            case ax.NotUnderstood() | ax.PropertyAssertion():
                self.lost += 1
            case _ if len(getattr(axiom, "members", "..")) > 1:
                self.loose.append(axiom)
            case ax.DisjointUnion():
                self.loose.append(axiom)

    def _about(self, on: ex.Property) -> list[Piece]:
        word = "DatatypeProperty" if isinstance(on, ex.DataProperty) else "ObjectProperty"
        return self.parts[self._key(word, on if isinstance(on, str) else on.name)]

    def _key(self, word: str, name: Term) -> _Key:
        on = ex.DataProperty(name) if word == "DatatypeProperty" else name
        fluent = (
            ax.Characteristic(on, kind) for kind in (TOWL.FluentProperty, TOWL[f"Fluent{word}"])
        )
        is_fluent = f"Fluent{word}" in words.FRAMES and any(
            f in self._ontology.axioms for f in fluent
        )
        return f"Fluent{word}" if is_fluent else word, name

    def _annotate(self, rows: Sequence[Row]) -> None:
        signature, stated = self._ontology.signature, set(self._ontology.axioms.values())
        individuals = {name for axiom in self._ontology.axioms for name in individuals_of(axiom)}
        keys = {name: (word, name) for word, name in sorted(self.parts, key=_order, reverse=True)}
        for row in rows:
            subject, predicate, value = row
            is_structure = is_reserved(predicate) or predicate in TOWL or predicate in XSD
            if is_structure and not signature.is_annotation(predicate):
                is_declaration = predicate == RDF.type and not is_blank(subject)
                about_annotation = signature.is_annotation(subject) and not is_declaration
                if about_annotation and is_iri(value):
                    self.parts[keys.get(subject, ("AnnotationProperty", subject))].append(
                        call("annotation", predicate, value)
                    )
            elif row not in stated:
                has_frame = not is_blank(subject) or subject in keys or subject in individuals
                if has_frame and not is_triple_term(value):
                    key = keys.get(subject, ("Individual", subject))
                    self.parts[key].append(call("annotation", predicate, value))
                else:
                    self.lost += 1


def _flags(on: ex.Property, kind: Term) -> list[Piece]:
    """A fluent is told by the word of its frame."""
    word = _FLAG_WORDS.get(kind)
    if isinstance(on, ex.Inverse):
        word = {"Functional": "InverseFunctional", "InverseFunctional": "Functional"}.get(
            word or "", word
        )
    return [Word(word)] if word else []


def _frame(start: str, parts: list[str]) -> str:
    line = f"{' '.join([start, *parts])})"
    return line if len(line) <= _WIDEST_LINE else "\n  ".join([start, *parts]) + ")"
