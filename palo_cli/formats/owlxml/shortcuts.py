"""Reads the few shapes of axiom that make up most of a large file by a pattern, for speed.

Each run of them is swapped for a processing instruction. So the XML parser still decides whether
the run is in a comment, and counts the lines.
"""

import re
from collections.abc import Iterator

from palo_cli.formats.owl_syntax.tokens import Names
from palo_cli.model.terms import Term
from palo_cli.owl.structure import Argument, OwlObject

TARGET = "palo-run"

_GAP = r"[ \t\r\n]*+"
_WORD = r"[!#-%'-;=?-~]++"
"""Printable ASCII that means nothing to XML."""
_NAME = rf'((?:abbreviatedIRI|IRI)="(?!_:){_WORD}")/>{_GAP}'
_SOME = rf"(<)ObjectSomeValuesFrom>{_GAP}<ObjectProperty {_NAME}<Class {_NAME}"
_AXIOMS = (
    rf"SubClassOf>{_GAP}<Class {_NAME}(?:<Class {_NAME}|{_SOME}</ObjectSomeValuesFrom>{_GAP})"
    r"</SubClassOf>"
    rf"|Declaration>{_GAP}<Class {_NAME}</Declaration>"
    rf"|AnnotationAssertion>{_GAP}<AnnotationProperty {_NAME}"
    rf"<(AbbreviatedIRI>{_WORD}(?=</Abb)|IRI>{_WORD}(?=</IRI))</(?:Abbreviated)?IRI>{_GAP}"
    rf"<Literal>([^<>&\x00-\x1f\xef]{{0,9999}}+)</Literal>{_GAP}</AnnotationAssertion>"
    rf"|EquivalentClasses>{_GAP}<Class {_NAME}(<)ObjectIntersectionOf>{_GAP}<Class {_NAME}"
    rf"{_SOME}</ObjectSomeValuesFrom>{_GAP}</ObjectIntersectionOf>{_GAP}</EquivalentClasses>"
)
_SUB, _SUPER, _RESTRICTION, _, _FILLER, _DECLARED, _PROPERTY, _SUBJECT, _TEXT = range(1, 10)
_DEFINED, _INTERSECTION, _GENUS, _DIFFERENTIA = range(10, 14)
_REMARKING = (
    r'<AnnotationProperty \w++="(?:oboInOwl:\w++|[^"<]*?'
    r'(?:oboInOwl[#:]\w+|IAO[_:][0-9]+|rdfs:comment|rdf-schema#comment))"/>\s*+'
)
_VALUE = r"<(?:IRI|AbbreviatedIRI|Literal)(?: [^<>]*+)?>[^<]*+</(?:IRI|AbbreviatedIRI|Literal)>\s*+"
_REMARK = (
    rf"AnnotationAssertion>\s*+(?:<Annotation>\s*+<AnnotationProperty [^<>]*+>\s*+{_VALUE}"
    rf"</Annotation>\s*+)*+{_REMARKING}{_VALUE}{_VALUE}</AnnotationAssertion>"
)
"""Definitions, synonyms and the like: most of an OBO ontology, and nothing to a reasoner."""
_UNSAFE = re.compile(rb"""<\?(?!xml\s)|<!(?:\[CDATA\[|ATTLIST|ENTITY[^>"']*(?:"[^"]*<|'[^']*<))""")
"""After an instruction, CDATA, default attributes or an entity with markup, what looks like an
axiom may be something else."""
_SEAM = 1024


class Shortcuts:
    def __init__(self, names: Names, *, skips_remarks: bool):
        remarks = rf"{_REMARK}(?:{_GAP}<{_REMARK})*+|" if skips_remarks else ""
        self._pattern = re.compile(rf"<(?:{remarks}{_AXIOMS}){_GAP}".encode())
        self._names = names
        self.terms: dict[bytes, Term] = {}
        """By how they are spelled. Clear it when a prefix changes."""
        self._runs: dict[str, list[re.Match[bytes]]] = {}
        self._count = 0
        self._tail = b""
        self._is_safe = True

    def shortened(self, chunk: bytes) -> bytes:
        seam, self._tail = self._tail + chunk[:_SEAM], chunk[-_SEAM:]
        self._is_safe = self._is_safe and not (_has_unsafe(seam) or _has_unsafe(chunk))
        if not self._is_safe:
            return chunk
        runs: list[list[re.Match[bytes]]] = []
        end = -1
        for found in self._pattern.finditer(chunk):
            if found.start() != end:
                runs.append([])
            runs[-1].append(found)
            end = found.end()
        pieces, end = list[bytes](), 0
        for run in runs:
            self._count += 1
            start, last = run[0].start(), run[-1].end()
            self._runs[str(self._count)] = run
            pieces += chunk[end:start], _stand_in(self._count, chunk, start, last)
            end = last
        return b"".join((*pieces, chunk[end:]))

    def axioms(self, key: str, line: int) -> Iterator[OwlObject]:
        """Those of the run whose instruction is on this line."""
        place = None
        for found in self._runs.pop(key, ()):
            if last := found.lastindex:
                start = found.start()
                line += 0 if place is None else found.string.count(b"\n", place, start)
                place = start
                yield self._axiom(found, last, line)
            elif place is None:
                place = found.start()

    def _axiom(self, found: re.Match[bytes], last: int, line: int) -> OwlObject:
        term = self._term
        if last == _DECLARED:
            name = term(found, _DECLARED, line)
            entity = OwlObject("Class", (name,), (), _line_of(found, _DECLARED, line))
            return OwlObject("Declaration", (entity,), (), line)
        if last == _TEXT:
            text = self._names.literal(found[_TEXT].decode(), None, None, line)
            parts = term(found, _PROPERTY, line), term(found, _SUBJECT, line), text
            return OwlObject("AnnotationAssertion", parts, (), line)
        if last > _DEFINED:
            name, genus = term(found, _DEFINED, line), term(found, _GENUS, line)
            both = genus, self._restriction(found, _DIFFERENTIA, line)
            at = _line_of(found, _INTERSECTION, line)
            meaning = OwlObject("ObjectIntersectionOf", both, (), at)
            return OwlObject("EquivalentClasses", (name, meaning), (), line)
        sub = term(found, _SUB, line)
        if last == _FILLER:
            above: Argument = self._restriction(found, _RESTRICTION, line)
        else:
            above = term(found, _SUPER, line)
        return OwlObject("SubClassOf", (sub, above), (), line)

    def _restriction(self, found: re.Match[bytes], group: int, line: int) -> OwlObject:
        pair = self._term(found, group + 1, line), self._term(found, group + 2, line)
        return OwlObject("ObjectSomeValuesFrom", pair, (), _line_of(found, group, line))

    def _term(self, found: re.Match[bytes], group: int, line: int) -> Term:
        if not (term := self.terms.get(spelled := found[group])):
            text = spelled.decode()
            name = text.partition(">")[2] or text.split('"')[1]
            token = f"<{name}>" if text.startswith("IRI") else name
            term = self.terms[spelled] = self._names.term(token, _line_of(found, group, line))
        return term


def _has_unsafe(text: bytes) -> bool:
    """Finding the two rare characters is far quicker than a search for the pattern."""
    for mark in b"!?":
        place = 0
        while (place := text.find(mark, place + 1)) > 0:
            if _UNSAFE.match(text, place - 1):
                return True
    return False


def _stand_in(key: int, chunk: bytes, start: int, end: int) -> bytes:
    """A run's instruction, padded so that what follows keeps its line and column."""
    instruction, lines = f"<?{TARGET} {key}?>".encode(), chunk.count(b"\n", start, end)
    width = len(chunk[max(start, chunk.rfind(b"\n", start, end) + 1) : end].decode())
    return instruction + b"\n" * lines + b" " * width if lines else instruction.ljust(width)


def _line_of(found: re.Match[bytes], group: int, first: int) -> int:
    return first + found.string.count(b"\n", found.start(), found.start(group))
