"""The axioms that `expand_expression_to` and `expand_assertion_to` imply, for `--expand-macros`.

Each holds a template in the Manchester syntax, in which ?X is a subject and ?Y is a value.
"""

import re
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

from palo_cli.formats.manchester.reader import embedded_frames
from palo_cli.formats.obo.identifiers import Identifiers
from palo_cli.formats.sources import Source
from palo_cli.model.errors import PaloError
from palo_cli.model.terms import Term, is_iri, is_literal, local_name, split_literal
from palo_cli.model.vocabulary import OBO, OWL
from palo_cli.owl.entities import first_uses
from palo_cli.owl.manchester.keywords import KEYWORDS
from palo_cli.owl.manchester.labelled import labels_of
from palo_cli.owl.structure import Argument, OwlObject, term_of

_X, _Y = Term("<urn:palo:macro:X>"), Term("<urn:palo:macro:Y>")
_EXPRESSION, _ASSERTION = OBO.IAO_0000424, OBO.IAO_0000425
_WORD = re.compile(r"""<[^<>\s]*>|"(?:[^"\\]|\\.)*"(?:@[\w-]+)?|'([^']*)'|([?\w][\w:./#-]*)""")
_NUMBERED = re.compile(r"([A-Za-z]\w*)_([0-9]+)")
_VALUE = re.compile(r"[0-9].*|true|false")


def macro_axioms(
    axioms: Sequence[OwlObject], names: Identifiers, source: Source
) -> Iterator[OwlObject]:
    """What a template makes is not expanded in its turn, since that need not end."""
    templates = _Templates(axioms, names, source)
    for axiom in axioms:
        if axiom.kind == "AnnotationAssertion":
            predicate, subject, value = map(term_of, axiom.arguments)
            if is_iri(subject) and is_iri(value):
                for each in templates.of(predicate, _ASSERTION):
                    yield _filled(each, {_X: subject, _Y: value}, axiom.line)
            continue
        for relation, filler in _restrictions(axiom):
            some = OwlObject("ObjectSomeValuesFrom", (relation, filler))
            for each in templates.of(relation, _EXPRESSION):
                yield _filled(each, {_X: some, _Y: filler}, axiom.line)


def _restrictions(expression: OwlObject) -> Iterator[tuple[Argument, ...]]:
    if expression.kind in ("ObjectSomeValuesFrom", "ObjectAllValuesFrom"):
        yield expression.arguments
    for part in expression.arguments:
        if isinstance(part, OwlObject):
            yield from _restrictions(part)


def _filled(template: OwlObject, values: Mapping[Term, Argument], line: int) -> OwlObject:
    parts = tuple(
        values.get(part, part) if isinstance(part, str) else _filled(part, values, line)
        for part in template.arguments
    )
    notes = tuple(_filled(note, values, line) for note in template.annotations)
    return OwlObject(template.kind, parts, notes, line)


class _Templates:
    """Each is parsed when it is first used, since published files have faulty ones."""

    def __init__(self, axioms: Sequence[OwlObject], names: Identifiers, source: Source):
        self._names, self._source = names, source
        self._texts: defaultdict[tuple[Argument, Argument], dict[str, int]] = defaultdict(dict)
        for axiom in axioms:
            if axiom.kind == "AnnotationAssertion":
                tag, relation, text = map(term_of, axiom.arguments)
                if tag in (_EXPRESSION, _ASSERTION) and is_literal(text):
                    self._texts[relation, tag][split_literal(text).text] = axiom.line
        self._parsed: dict[tuple[Argument, Argument], list[OwlObject]] = {}
        self._meanings: defaultdict[str, set[Term]] = defaultdict(set)
        if self._texts:
            for _, name in (*first_uses(axioms), ("Class", OWL.Thing), ("Class", OWL.Nothing)):
                self._meanings[local_name(name)].add(name)
            for name, label in labels_of(axioms).items():
                self._meanings[f"'{label}'"].add(name)

    def of(self, relation: Argument, tag: Term) -> Sequence[OwlObject]:
        """An expression is given as the axiom that ?X is equivalent to it."""
        if (key := (relation, tag)) not in self._texts:
            return ()
        if key not in self._parsed:
            texts = self._texts[key].items()
            self._parsed[key] = [a for text, line in texts for a in self._read(text, tag, line)]
        return self._parsed[key]

    def _read(self, text: str, tag: Term, line: int) -> list[OwlObject]:
        try:
            full = _WORD.sub(lambda word: self._spelled_out(word, tag, line), text)
            if tag == _EXPRESSION:
                full = f"Class: {_X} EquivalentTo: ({full})"
            found = list(embedded_frames(full, replace(self._source, prefixes={}, tolerated={})))
        except PaloError as error:
            fault = f"a fault ({error.message})"
            self._source.tolerate("a macro in Manchester syntax", fault, "it was not used", line)
            return []
        return [each for each in found if each.kind not in ("Ontology", "Declaration")]

    def _spelled_out(self, match: re.Match[str], tag: Term, line: int) -> str:
        word = match[0]
        if not match.lastindex or word in KEYWORDS or _VALUE.fullmatch(word):
            return word
        if word == "?Y" or (word == "?X" and tag == _ASSERTION):
            return _Y if word == "?Y" else _X
        if ":" in word.rstrip(":") and match[2]:
            return self._names.iri(word, line)
        if word in self._names.shorthands:
            return self._names.iri(word, line)
        if len(meanings := self._meanings[word]) == 1:
            return next(iter(meanings))
        if numbered := _NUMBERED.fullmatch(word):
            return self._names.iri(f"{numbered[1]}:{numbered[2]}", line)
        raise PaloError(f"{word} names {'several terms' if meanings else 'no term'}")
