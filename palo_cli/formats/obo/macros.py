"""The clauses that `treat-xrefs-as-…` and `equivalent_to_chain` imply, for `--expand-macros`.

Each frame that results is about a name of the file or of an xref, and has only the new clauses.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence

from palo_cli.formats.obo.frames import Clause, Frame
from palo_cli.formats.obo.identifiers import Identifiers
from palo_cli.formats.sources import Source

_TAG = "treat-xrefs-as-"
_ARGUMENTS = {
    "equivalent": ("a prefix",),
    "is_a": ("a prefix",),
    "has-subclass": ("a prefix",),
    "relationship": ("a prefix", "a relation"),
    "genus-differentia": ("a prefix", "a relation", "a class"),
    "reverse-genus-differentia": ("a prefix", "a relation", "a class"),
}
_Macros = defaultdict[str, list[tuple[str, list[str]]]]
"""For each prefix of xrefs, its macros with their further arguments."""


def xref_frames(
    header: Frame, frames: Sequence[Frame], names: Identifiers, source: Source
) -> Iterator[Frame]:
    macros = _macros(header, source)
    defined = {each.words("id")[0] for each in frames if each.words("intersection_of")}
    for frame in (each for each in frames if each.kind in ("Term", "Typedef")):
        own = frame.words("id")[0]
        for clause in (each for each in frame.clauses if each.tag == "xref" and each.words):
            other, line = clause.words[0], clause.line
            prefix, _, local = other.partition(":")
            for macro, arguments in macros[prefix] if local else ():
                # The other macros make class expressions, which a relation cannot be.
                if frame.kind == "Typedef" and arguments:
                    continue
                subject, said = _meaning(macro, own, other, arguments)
                is_redefinition = macro.endswith("differentia") and subject in defined
                if not is_redefinition and names.iri(own, line) != names.iri(other, line):
                    yield _frame(frame.kind, subject, line, said)


def chain_frames(frames: Sequence[Frame], names: Identifiers) -> Iterator[Frame]:
    """If `r` is exactly `p` then `q`, a further step of a transitive `p` or `q` changes nothing."""
    typedefs = [frame for frame in frames if frame.kind == "Typedef"]
    transitive = {
        names.iri(frame.words("id")[0], frame.line)
        for frame in typedefs
        if "true" in frame.words("is_transitive")
    }
    for frame in typedefs:
        own = frame.words("id")[0]
        for clause in (each for each in frame.clauses if each.tag == "equivalent_to_chain"):
            first, last, line = clause.words[0], clause.words[-1], clause.line
            for link, chain in ((first, [first, own]), (last, [own, last])):
                if names.iri(link, line) in transitive:
                    yield _frame(frame.kind, own, line, [["holds_over_chain", *chain]])


def _macros(header: Frame, source: Source) -> _Macros:
    """Every file has the first two without stating them."""
    macros: _Macros = defaultdict(list, RO=[("equivalent", [])], BFO=[("equivalent", [])])
    for clause in (each for each in header.clauses if each.tag.startswith(_TAG)):
        macro, words = clause.tag.removeprefix(_TAG), clause.words[0].split()
        if macro not in _ARGUMENTS:
            message = f"expected one of {', '.join(_ARGUMENTS)} after {_TAG}, found '{macro}'"
            raise source.error(message, clause.line)
        if len(words) != len(_ARGUMENTS[macro]):
            message = f"expected {', then '.join(_ARGUMENTS[macro])} after {clause.tag}:"
            raise source.error(message, clause.line)
        macros[words[0]].append((macro, words[1:]))
    return macros


def _meaning(macro: str, own: str, other: str, arguments: list[str]) -> tuple[str, list[list[str]]]:
    """The name whose frame gains clauses, and the tag and words of each."""
    if macro in ("has-subclass", "reverse-genus-differentia"):
        own, other = other, own
    if macro.endswith("differentia"):
        return own, [["intersection_of", other], ["intersection_of", *arguments]]
    tag = {"equivalent": "equivalent_to", "relationship": "relationship"}.get(macro, "is_a")
    return own, [[tag, *arguments, other]]


def _frame(kind: str, name: str, line: int, said: list[list[str]]) -> Frame:
    clauses = [Clause(line, tag, words, [], [], []) for tag, *words in [["id", name], *said]]
    return Frame(kind, line, clauses)
