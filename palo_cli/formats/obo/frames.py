"""Splits an OBO file into frames, and their lines into tags, values and qualifiers."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

from palo_cli.formats.owl_syntax.tokens import QUOTED
from palo_cli.formats.sources import Source
from palo_cli.model.errors import Position
from palo_cli.model.limits import LONGEST_TERM, too_long

_FRAME = re.compile(r"\[(\w+)\]\s*(?:!.*)?")
_TAG = re.compile(r"([\w-]+):\s*")
# Most lines are this simple, and need no closer look.
_PLAIN_LINK = re.compile(r"(id|is_a|relationship|intersection_of|subset): ([\w: ]+)(?:$|(?<= )!)")
_ESCAPE = re.compile(r"\\(.)")
_ESCAPED = {"n": "\n", "t": "\t", "W": " "}
_QUALIFIER = re.compile(rf'([^\s=,{{}}"]+)\s*=\s*({QUOTED}|[^\s,{{}}"]*)')
_QUALIFIERS = re.compile(rf"\{{(?:\s*{_QUALIFIER.pattern}\s*,?)++\s*\}}(?=\s*(?:!|$|,|\]))")
_WORD = r'(?:[^\s"\\!\[{]|\\.)(?:[^\s"\\]|\\.)*+'
_PART = re.compile(rf"\s*(?:({QUOTED})|(\[)|({_WORD}))")
_XREF = re.compile(rf'\s*((?:[^\\,\]"{{]|\\.)*+)({QUOTED})?\s*({_QUALIFIERS.pattern})?\s*([,\]])')
_FREE_TEXT = re.compile(rf"(?:[^\\!{{]++|\\.?|(?<=\S)!|(?!{_QUALIFIERS.pattern})\{{)*+")
# Other tags hold free text, in which a quote is no delimiter.
_STRUCTURED = frozenset(
    {
        *("id", "alt_id", "def", "subset", "synonym", "xref", "property_value", "is_a"),
        *("intersection_of", "union_of", "equivalent_to", "disjoint_from", "relationship"),
        *("replaced_by", "consider", "domain", "range", "inverse_of", "transitive_over"),
        *("holds_over_chain", "equivalent_to_chain", "disjoint_over", "instance_of"),
        *("expand_expression_to", "expand_assertion_to", "subsetdef", "synonymtypedef", "idspace"),
        *("exact_synonym", "narrow_synonym", "broad_synonym", "related_synonym", "xref_analog"),
    }
)
_REMARKS = (
    *("def:", "synonym:", "xref:", "subset:", "comment:", "created_by:", "creation_date:"),
    *("namespace:", "consider:", "replaced_by:", "property_value:"),
)


class Clause(NamedTuple):
    line: int
    tag: str
    words: list[str]
    """The values that have no quotes. Free text is one word."""
    texts: list[str]
    xrefs: list[tuple[str, str | None, list[tuple[str, str]]]]
    """The identifiers in square brackets, each with its description and its qualifiers."""
    qualifiers: list[tuple[str, str]]


@dataclass
class Frame:
    kind: str
    line: int
    clauses: list[Clause] = field(default_factory=list)

    @property
    def identifier(self) -> Clause:
        return next(clause for clause in self.clauses if clause.tag == "id")

    def words(self, tag: str) -> list[str]:
        """The first word of each clause with this tag."""
        return [clause.words[0] for clause in self.clauses if clause.tag == tag and clause.words]


def read_frames(source: Source) -> Iterator[Frame]:
    """The header, whose kind is empty, and then the other frames."""
    frame, skipped = Frame("", 1), () if source.annotations else _REMARKS
    with source.path.open(encoding="utf-8", newline="\n") as file:
        for number, line in enumerate(map(str.strip, file), start=1):
            if len(line) > LONGEST_TERM and not line.startswith("owl-axioms:"):
                raise too_long(Position(source.name, number))
            if line.startswith(skipped) and frame.kind == "Term":
                continue
            if link := _PLAIN_LINK.match(line):
                frame.clauses.append(Clause(number, link[1], link[2].split(), [], [], []))
            elif tagged := _TAG.match(line):
                frame.clauses.append(_clause(tagged[1], line, tagged.end(), number, source))
            elif opened := _FRAME.fullmatch(line):
                yield frame
                frame = Frame(opened[1], number)
            elif line and not line.startswith("!"):
                raise source.error("expected a line such as 'tag: value' or '[Term]'", number)
    yield frame


def merged_frames(frames: Iterable[Frame], source: Source) -> list[Frame]:
    """Frames of one kind with the same identifier are one frame."""
    merged: dict[tuple[str, str], Frame] = {}
    said: defaultdict[int, set[str]] = defaultdict(set)
    for frame in frames:
        if frame.kind not in ("Term", "Typedef", "Instance"):
            expected = "[Term], [Typedef] or [Instance]"
            source.tolerate(expected, f"[{frame.kind}]", "it was left out", frame.line)
            continue
        found = [clause for clause in frame.clauses if clause.tag == "id"]
        if len(found) != 1:
            line = found[1].line if found else frame.line
            raise source.error(f"expected one id in each [{frame.kind}]", line)
        if not found[0].words:
            raise source.error("expected an identifier after id:", found[0].line)
        first = merged.setdefault((frame.kind, found[0].words[0]), frame)
        if first is not frame:
            if not (known := said[first.line]):
                known.update(repr(clause[1:]) for clause in first.clauses)
            new = [e for e in frame.clauses if e.tag != "id" and repr(e[1:]) not in known]
            known.update(repr(clause[1:]) for clause in new)
            first.clauses += new
    return list(merged.values())


def _clause(tag: str, line: str, at: int, number: int, source: Source) -> Clause:
    clause = Clause(number, tag, [], [], [], [])
    if tag in _STRUCTURED:
        at = _read_parts(clause, line, at, source)
    elif text := _FREE_TEXT.match(line, at):
        clause.words.append(_unescaped(text[0].rstrip()))
        at = text.end()
    rest = line[at:].lstrip()
    if qualifiers := rest and _QUALIFIERS.match(rest):
        clause.qualifiers.extend(_pairs(qualifiers[0]))
        rest = rest[qualifiers.end() :].lstrip()
    if rest and not rest.startswith("!"):
        found = "a string that is never closed" if rest[0] == '"' else f"'{rest[:40]}'"
        raise source.error(f"expected the end of the {tag} clause, found {found}", number)
    return clause


def _read_parts(clause: Clause, line: str, at: int, source: Source) -> int:
    while part := _PART.match(line, at):
        text, bracket, word = part.groups()
        at = part.end()
        if word:
            clause.words.append(_unescaped(word))
        elif text:
            clause.texts.append(_unquoted(text))
        while bracket:
            if not (xref := _XREF.match(line, at)):
                raise source.error("expected a list of references that ends in ]", clause.line)
            if name := _unescaped(xref[1].strip()):
                clause.xrefs.append((name, xref[2] and _unquoted(xref[2]), _pairs(xref[3] or "")))
            at, bracket = xref.end(), xref[0].endswith(",")
    return at


def _pairs(qualifiers: str) -> list[tuple[str, str]]:
    return [(name, _unquoted(value)) for name, value in _QUALIFIER.findall(qualifiers)]


def _unquoted(text: str) -> str:
    return _unescaped(text[1:-1] if text.startswith('"') else text)


def _unescaped(text: str) -> str:
    if "\\" not in text:
        return text
    return _ESCAPE.sub(lambda match: _ESCAPED.get(match[1], match[1]), text)
