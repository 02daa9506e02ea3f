"""The data formats, and how to tell which one a file has."""

import re
from functools import partial
from pathlib import Path

from pyoxigraph import RdfFormat

from palo_cli.formats.line_writer import write_lines
from palo_cli.formats.rdf_reader import read_rdf
from palo_cli.formats.rdf_writer import write_ntriples, write_rdf
from palo_cli.formats.sources import Format
from palo_cli.formats.tuple_reader import read_tuples
from palo_cli.model.errors import unknown_choice


def _rdf(name: str, extensions: tuple[str, ...], syntax: RdfFormat) -> Format:
    return Format(name, extensions, partial(read_rdf, syntax), partial(write_rdf, syntax))


TURTLE = _rdf("turtle", (".ttl", ".n3"), RdfFormat.TURTLE)
RDF_XML = _rdf("rdfxml", (".rdf", ".owl", ".xml"), RdfFormat.RDF_XML)
N_TRIPLES = Format("ntriples", (".nt",), partial(read_rdf, RdfFormat.N_TRIPLES), write_ntriples)
TUPLES = Format("tuples", (".tuples",), read_tuples, write_lines, line_based=True)

FORMATS = (TURTLE, N_TRIPLES, RDF_XML, TUPLES)


def format_named(name: str) -> Format:
    by_name = {each.name: each for each in FORMATS}
    if name not in by_name:
        raise unknown_choice("format", name, by_name)
    return by_name[name]


def format_by_extension(name: str) -> Format | None:
    extension = Path(name.lower().removesuffix(".gz")).suffix
    return next((each for each in FORMATS if extension in each.extensions), None)


def detect_format(name: str, start: str) -> Format:
    """Decide by the first characters of the text, and by the extension where those leave doubt."""
    by_extension = format_by_extension(name)
    if re.match(r"\s*(<[?!]|<[\w:]+\s+xmlns)", start):
        return RDF_XML
    if by_extension is TUPLES:
        return TUPLES
    if by_extension is TURTLE or re.search(
        r"^\s*(@prefix|@base|prefix|base)\s", start, re.I | re.M
    ):
        return TURTLE
    return TUPLES
