"""Tells which format a file has: by its content, and by its extension where that leaves doubt."""

import re
from pathlib import Path

from pyoxigraph import RdfFormat, parse

from palo_cli.formats import registry
from palo_cli.formats.reading.text import first_bytes
from palo_cli.formats.sources import Format
from palo_cli.model.errors import Notice, PaloError, Position
from palo_cli.model.limits import DEEPEST_EXPRESSION
from palo_cli.model.prefixes import BUILT_IN
from palo_cli.model.term_syntax import PREFIX_LINE, TOKEN_PATTERN
from palo_cli.model.vocabulary import POLARITIES

SAMPLE_SIZE = 2**16

_GAP = r"(?:\s|#.*)*+"
_XML = re.compile(r"\s*(?:<\?xml|<!--|<!DOCTYPE|<\?[\w-]+\s|<[\w:.-]+\s+[\w:.-]+\s*=)")
_WEB_PAGE = re.compile(r"\s*(?:<!DOCTYPE\s+html|<html\s|<html>\s*<head)", re.I)
_XML_ROOT = re.compile(r"<!--.*?-->|<\?.*?\?>|<!DOCTYPE[^\[>]*(?:\[.*?\]\s*)?>|<([\w:.-]+)", re.S)
_OBO_GRAPHS = re.compile(
    r'\s*\{(?:[^@]*?|(?=[\s\S]*"lbl")[\s\S]*?)"graphs"\s*:\s*\[\s*'
    r'(?:\]|\{\s*"(?:id|lbl|meta|nodes|edges|\w+Axioms|equivalentNodesSets)")'
)
_SIGNS = (
    (registry.JSON_LD, re.compile(r'\s*(?:\{\s*["}]|\[\s*(?:\{|\]\s*\Z))')),
    (registry.FUNCTIONAL, re.compile(rf"{_GAP}(?:Prefix|Ontology)\s*\(")),
    (
        registry.MANCHESTER,
        re.compile(rf"{_GAP}(?:Prefix|Ontology|Class|(?:Object|Data)Property|Individual):\s"),
    ),
    (
        registry.OBO,
        re.compile(
            r"(?:\s|!.*)*+(?:format-version:|(?:[\w-]+: .*\s+)*+\[(?:Term|Typedef)\]\s+id:)"
        ),
    ),
)
_TOWL = re.compile(
    rf"{_GAP}(?:Namespace|(?:Enumerated)?Class|Datatype|(?:Same)?Individual|TimeSlice"
    r"|(?:(?:Fluent)?(?:Object|Datatype)|Annotation)Property|Sub(?:Class|Property)Of"
    r"|(?:Equivalent|Disjoint)(?:Classes|Properties)|DisjointUnion|DifferentIndividuals)\("
)
# Manchester syntax starts alike, but has a colon after these words.
_ELT = re.compile(
    rf"{_GAP}(?:(?i:@?prefix:?|Class:|Transitive:)\s.*{_GAP})*+"
    r"[^\s\"]*[^\s\":] (?:[^\"\n]* )?(?:SubClassOf|EquivalentTo|DisjointWith|SubPropertyOf) "
)
_DIRECTIVE = re.compile(r"^\s*(?:@prefix|@base|@version|prefix\s+[\w.-]*:|base\s*<)", re.I | re.M)
_SHORT_NAME = re.compile(rf"<(?:{'|'.join(filter(None, BUILT_IN))}):(?!//)")
_RELATIVE_IRI = re.compile(r"^(?:[^\"#\n]*\s)?<[^:<>\s]*>", re.M)
_TUPLE_LINE = re.compile(
    rf"\s*+(?!\S+\s+a\s+\S+\s*\.)(?:(?>{TOKEN_PATTERN}|\?|<<\(|\)>>)[ \t]*+){{3,}}+\.?\s*(?:#.*)?"
)
_STATEMENT_LINE = re.compile(r"^[ \t]*[^\s#].*", re.M)
_TURTLES = (registry.TURTLE, registry.TRIG)


def binary_format(name: str, path: Path) -> Format | None:
    start = first_bytes(path)
    if registry.is_store(name) or registry.is_store(str(path)):
        return registry.STORE
    return registry.PARQUET if start.startswith(b"PAR1") and b"\x15" in start[4:8] else None


def text_format(name: str, sample: str) -> Format:
    """`sample` is the first SAMPLE_SIZE characters."""
    named = registry.format_by_extension(name)
    if _WEB_PAGE.match(sample):
        message, hint = "expected data, found a web page", "download the raw file"
        raise PaloError(message, Position(name, 1), hint)
    if _XML.match(sample):
        return registry.OWL_XML if _is_owl_xml(sample) else registry.RDF_XML
    if named in (registry.ELT, registry.TOWL):
        return named
    if named is not registry.FUNCTIONAL and _TOWL.match(sample):
        return registry.TOWL
    if not named and _ELT.match(sample):
        return registry.ELT
    if named is registry.OBO_GRAPHS or (".jsonld" not in name and _OBO_GRAPHS.match(sample)):
        return registry.OBO_GRAPHS
    for candidate, sign in _SIGNS:
        if sign.match(sample):
            return candidate
    is_whole = len(sample) < SAMPLE_SIZE
    if not is_whole and (named or "\n" in sample):
        sample = sample[: sample.rfind("\n") + 1]
    return _turtle_or_tuples(named, sample, is_whole)


def tuples_under_another_name(name: str, sample: str) -> Notice | None:
    """The warning for a tuple file that has the extension of RDF, and may be RDF with a mistake."""
    named = registry.format_by_extension(name)
    if not named or named not in (*_TURTLES, registry.N_QUADS):
        return None
    lines = enumerate(sample.split("\n"), start=1)
    stating = (n for n, t in lines if _STATEMENT_LINE.match(t) and not PREFIX_LINE.fullmatch(t))
    message = f"expected {named.name} by the extension, but found tuples and read them as such"
    hint = f"name it .tuples if that is meant; --input-format {named.name} shows what is wrong"
    return Notice(message, Position(name, next(stating, 1)), hint)


def format_of_text(name: str, text: str) -> Format:
    """For a text as it was typed, which may have a byte-order mark and any line ends."""
    sample = re.sub(r"\r+\n?", "\n", text[: 3 * SAMPLE_SIZE].removeprefix("\ufeff"))
    return text_format(name, sample[:SAMPLE_SIZE])


def xml_root(sample: str) -> str | None:
    """The local name of the first element."""
    found = next((match[1] for match in _XML_ROOT.finditer(sample) if match[1]), None)
    return found and found.rpartition(":")[2]


def _is_owl_xml(sample: str) -> bool:
    # RDF/XML may also begin with owl:Ontology, but then names it with rdf:about.
    return xml_root(sample) == "Ontology" and not re.search(r"Ontology\s[^>]*:about\s*=", sample)


def _turtle_or_tuples(named: Format | None, sample: str, is_whole: bool) -> Format:
    """The two overlap, so another format than the extension's needs clear evidence."""
    lines = [line for line in _STATEMENT_LINE.findall(sample) if not PREFIX_LINE.fullmatch(line)]
    first = re.findall(TOKEN_PATTERN, lines[0]) if lines else []
    declares = bool(_DIRECTIVE.search(sample))
    turtle = named if named in _TURTLES else registry.TURTLE
    # HFC calls its tuple files .nt, so that extension says no more than none.
    claimed = named if named and named.has_lines and named is not registry.N_TRIPLES else None
    if len(first) == 5 and re.split("[:#]", first[0])[-1].rstrip(">") in POLARITIES:
        return registry.TUPLES
    if not declares and claimed not in (*_TURTLES, registry.N_QUADS) and _SHORT_NAME.search(sample):
        return registry.TUPLES
    if not all(map(_TUPLE_LINE.fullmatch, lines)):
        if _is_turtle(sample, is_whole) or (declares and claimed is not registry.TUPLES):
            return turtle
        return claimed or registry.TUPLES
    if claimed is registry.TUPLES:
        return claimed
    if declares or (named is not registry.N_TRIPLES and _RELATIVE_IRI.search(sample)):
        return turtle if claimed or _is_turtle(sample, is_whole) else registry.TUPLES
    if claimed is registry.N_QUADS and not _first_fault(lines[:1], RdfFormat.N_QUADS):
        return claimed
    if not claimed or _SHORT_NAME.search(sample):
        return registry.TUPLES
    # Faulty Turtle, or mere words, must not pass for tuples.
    has_iris = any(term.startswith("<") for term in first)
    is_longer = len(first) > 3 and _first_fault(lines[:1]) is not None
    return registry.TUPLES if has_iris and (is_longer or claimed not in _TURTLES) else claimed


def _is_turtle(sample: str, is_whole: bool) -> bool:
    error = _first_fault([sample])
    # A sample may end inside a statement, or inside a long string.
    cut_short = error and not is_whole and (error.end_lineno or 0) >= sample.count("\n")
    return not error or bool(cut_short)


def _first_fault(lines: list[str], syntax: RdfFormat = RdfFormat.TRIG) -> SyntaxError | None:
    # Deep triple terms would overflow the parser's stack; the reader refuses them in time.
    text = "\n".join(lines)
    if text.count("<<") > DEEPEST_EXPRESSION:
        return None
    try:
        for _ in parse(text, syntax, base_iri="http://example.org/"):
            pass
    except SyntaxError as error:
        return error
    return None


_PART = re.compile(r"part-\d{5}.*\.(?:parquet|(?:tuples|nt|nq|txt)(?:\.gz)?)")


def parts_of(folder: Path) -> list[Path]:
    """The parts of a table that Spark wrote. They share blank nodes, so they are one file."""
    paths = sorted(folder.glob("[!._]*")) if folder.is_dir() else []
    if folder.suffix == ".parquet":
        return [path for path in paths if path.suffix == ".parquet"]
    are_parts = all(_PART.fullmatch(path.name) and path.is_file() for path in paths)
    return paths if are_parts else []
