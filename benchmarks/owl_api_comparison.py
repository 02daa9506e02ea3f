"""Compares what the OWL API finds in a file with what it finds in palo's conversions of it."""

import re
from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from pathlib import Path
from typing import NamedTuple

import pyoxigraph

from benchmarks.owl_api_restating import Side, Tree, parsed

Ask = Callable[..., list[str]]

_ANONYMOUS = re.compile(r"_:[\w-]+")
_STRING = "^^<http://www.w3.org/2001/XMLSchema#string>"
_INVERSES = re.compile(r"(InverseObjectProperties\(.*?)((?:ObjectInverseOf\()?<\S+) (\S+)\)$")
_TEXT_IN_OBO = r'^owl-axioms:.*|^(?:comment|name|remark):[^{\n]*|"(?:[^"\\\n]|\\.)*"'
_VIA_RDFXML = {".ttl", ".n3", ".nt", ".nq", ".trig", ".jsonld"}


class Explanation(NamedTuple):
    pattern: str
    """Matches the axioms that the OWL API may find on only one side."""
    reason: str
    counterparts: Callable[[Tree, Side], list[Tree]] | None = None
    """Gives the axioms that the other side must have."""
    excuses_them: bool = True
    """Whether those stand for this axiom, and so may be missing on its own side."""


def axioms(ask: Ask, path: Path, scratch: Path, imports: Iterable[object] = ()) -> Counter[str]:
    """`imports` has IRIs and their files in turn. Anonymous individuals all look alike."""
    found = ask("axioms", readable(path, scratch), *imports)
    return Counter(map(_normalised, found))


def outline(ask: Ask, path: Path, scratch: Path) -> Path:
    """An ontology's imports and declarations. They give names their kinds, and load quickly."""
    copy = scratch / f"outline-{abs(hash(path))}.ofn"
    if not copy.exists():
        found = ask("axioms", readable(path, scratch))
        kept = [each for each in found if each.startswith(("Import(", "Declaration("))]
        copy.write_text("\n".join(["Ontology(", *kept, ")"]), "utf-8")
    return copy


def readable(path: Path, scratch: Path) -> Path:
    """Makes up for what version 5.1.9 lacks without Rio: idspaces, JSON-LD, Turtle's escapes."""
    copy = scratch / f"readable-{abs(hash(path))}"
    if path.suffix in _VIA_RDFXML:
        syntax = pyoxigraph.RdfFormat.from_extension(path.suffix[1:].replace("n3", "ttl"))
        quads = pyoxigraph.parse(path=path, format=syntax, base_iri=path.as_uri(), lenient=True)
        pyoxigraph.serialize((quad.triple for quad in quads), copy, pyoxigraph.RdfFormat.RDF_XML)
        return copy
    if path.suffix != ".obo":
        return path
    text = path.read_text("utf-8")
    spaces = dict(re.findall(r"^idspace: (\S+) (\S+)", text, re.M))
    spaces |= {
        "owl": "http://www.w3.org/2002/07/owl#",
        "rdfs": "http://www.w3.org/2000/01/rdf-schema#",
    }
    name = re.compile(rf"{_TEXT_IN_OBO}|(?<=[ {{])({'|'.join(spaces)}):(?=\w+[ =\n])", re.M)
    copy = copy.with_suffix(".obo")
    copy.write_text(name.sub(lambda match: spaces.get(match[1], match[0]), text), "utf-8")
    return copy


def _normalised(axiom: str) -> str:
    text = (
        _ANONYMOUS.sub("_:", axiom)
        .replace("<_:>", "_:")
        .replace(_STRING, "")
        .replace("\\r\\n", "\\n")
    )
    text = text.replace("<file:///", "<file:/")
    text = text.replace("<urn:swrl#", "<urn:swrl:var#")  # Some of its parsers rename variables so.
    if pair := _INVERSES.match(text):
        return f"{pair[1]}{' '.join(sorted(pair.groups()[1:]))})"
    return text


def unexplained(
    before: Counter[str], after: Counter[str], given: Sequence[Explanation]
) -> list[str]:
    """The axioms that are lost or gained for none of these reasons. Declarations may be gained."""
    sides = {"-": Side(after), "+": Side(before)}
    counterparts: dict[str, set[Tree]] = {"-": set(), "+": set()}

    def is_explained(signed: str) -> bool:
        other = sides[signed[0]]
        for each in (each for each in given if re.search(each.pattern, signed)):
            if not each.counterparts:
                return True
            wanted = each.counterparts(parsed(signed[2:]), other)
            if wanted and all(tree in other for tree in wanted):
                if each.excuses_them:
                    counterparts["+" if signed[0] == "-" else "-"].update(wanted)
                return True
        return False

    lost = [f"- {each}" for each in before - after]
    gained = [f"+ {each}" for each in after - before if not each.startswith("Declaration(")]
    left = [each for each in lost + gained if not is_explained(each)]
    return sorted(each for each in left if parsed(each[2:]) not in counterparts[each[0]])
