"""Checks on text that its format allows, but that does not say what it seems to.

The triples do not show it, so the file is searched. It is parsed again only after a hit.
"""

import mmap
import re
from collections.abc import Iterator
from typing import NamedTuple
from xml.parsers import expat

from palo_cli.formats.sources import Source
from palo_cli.lint.facts.context import LintContext
from palo_cli.lint.facts.schema import Statement
from palo_cli.lint.findings import Check, Problem
from palo_cli.model.graphs import edges_of
from palo_cli.model.terms import literal
from palo_cli.model.vocabulary import RDF
from palo_cli.model.wording import counted

_BINDING = rb"[\s(:]+?([^\s:(]*):\s*=?\s*<([^>\s]*)>"
# A pattern that starts with fixed letters is found much faster than a choice of them.
_BINDINGS = [re.compile(start + _BINDING) for start in (b"refix", b"REFIX")]
_TOKEN = re.compile(
    rb'(?is)"""(?:[^\\]|\\.)*?"""'
    rb"|'''(?:[^\\]|\\.)*?'''"
    rb'|"(?:[^"\\]++|\\.)*+"'
    rb"|'(?:[^'\\\n]++|\\.)*+'|<[^>\s]*>|#[^\n]*|\\.|\bprefix" + _BINDING
)
_KEYWORDS = ("about", "resource", "ID", "parseType")
_XML_SIGNS = [
    *(re.compile(rf"{each}=(?<=\s{each}=)".encode()) for each in _KEYWORDS),
    re.compile(rb"xml:lang=[^<>]*:datatype="),
    re.compile(rb":datatype=[^<>]*xml:lang="),
]
_LANGUAGE = "http://www.w3.org/XML/1998/namespace lang"


class _Fault(NamedTuple):
    word: str
    message: str
    hint: str


def misleading(context: LintContext) -> Iterator[Problem]:
    """Some legal syntax silently loses or changes what the author wrote.

    It reports a prefix that is declared again with another IRI. In RDF/XML it reports `xml:lang`
    beside `rdf:datatype`, which drops the language, and `about` or `resource` without `rdf:`, which
    many tools refuse.

    Bad:
        @prefix pet: <http://example.org/pets#> .
        pet:Dog a owl:Class .
        @prefix pet: <http://example.org/pets/> .
    Good:
        @prefix pet: <http://example.org/pets#> .
        pet:Dog a owl:Class .
    """
    for source in dict.fromkeys(each.source for each in context.named_summaries):
        search = _SEARCHES.get(source.format.name)
        if not search or not source.path.is_file() or not source.path.stat().st_size:
            continue
        with (
            source.path.open("rb") as file,
            mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ) as text,
        ):
            found = edges_of(search(text))
        for fault, lines in found.items():
            yield _problem(source, fault, lines)


def _problem(source: Source, fault: _Fault, lines: list[int]) -> Problem:
    word = literal(fault.word)
    remarks = (f"the same in {counted(len(lines) - 1, 'more place')}",) if lines[1:] else ()
    statement = Statement(source, word, RDF.value, word)
    return Problem(statement, word, fault.message, fault.hint, remarks=remarks, line=lines[0])


def _redefined_prefixes(text: mmap.mmap) -> list[tuple[_Fault, int]]:
    pairs = {pair for pattern in _BINDINGS for pair in pattern.findall(text)}
    if len(dict(pairs)) == len(pairs):
        return []
    # That search also saw comments, and the queries inside strings.
    found, firsts, latest = [], dict[str, str](), dict[str, str]()
    line, passed = 1, 0
    for match in (each for each in _TOKEN.finditer(text) if each[2] is not None):
        line, passed = line + text[passed : match.start()].count(b"\n"), match.start()
        prefix, namespace = (each.decode(errors="replace") for each in match.groups())
        first = firsts.setdefault(prefix, namespace)
        if latest.get(prefix, namespace) != namespace:
            message = f"the prefix {prefix}: is declared again, and no longer means <{first}>"
            found.append(
                (_Fault(f"{prefix}:", message, "give each namespace its own prefix"), line)
            )
        latest[prefix] = namespace
    return found


def _doubtful_attributes(text: mmap.mmap) -> list[tuple[_Fault, int]]:
    if not any(sign.search(text) for sign in _XML_SIGNS):
        return []
    found: list[tuple[_Fault, int]] = []
    in_literal = [False]
    parser = expat.ParserCreate("utf-8", " ")

    def start(_name: str, attributes: dict[str, str]) -> None:
        if not in_literal[-1]:
            found.extend((each, parser.CurrentLineNumber) for each in _faults_of(attributes))
        kind = attributes.get(f"{RDF} parseType") or attributes.get("parseType")
        is_text = kind not in (None, "Resource", "Collection", "Triple")
        in_literal.append(in_literal[-1] or is_text or f"{RDF} datatype" in attributes)

    parser.StartElementHandler, parser.EndElementHandler = start, lambda _name: in_literal.pop()
    try:
        parser.Parse(text, True)
    except expat.ExpatError:
        return found  # Faults of XML are the reader's to report.
    return found


def _faults_of(attributes: dict[str, str]) -> Iterator[_Fault]:
    for name in _KEYWORDS:
        if name in attributes:
            message = f"the attribute {name} has no namespace, which many tools refuse"
            yield _Fault(name, message, f"write rdf:{name}")
    if attributes.get(_LANGUAGE) and f"{RDF} datatype" in attributes:
        message = "xml:lang is ignored beside rdf:datatype, so the text has no language"
        yield _Fault("xml:lang", message, "keep one of the two")


_SEARCHES = {
    **dict.fromkeys(("turtle", "trig", "ofn", "omn"), _redefined_prefixes),
    "rdfxml": _doubtful_attributes,
}
MISLEADING = Check("syntax/misleading", "warning", misleading)
