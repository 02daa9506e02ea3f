"""The data formats, and how to tell which one a file has."""

import re
from collections.abc import Callable
from functools import partial
from importlib import import_module
from pathlib import Path
from typing import Any

from pyoxigraph import RdfFormat

from palo_cli.formats.bulk_reader import read_in_bulk
from palo_cli.formats.line_writer import write_lines
from palo_cli.formats.rdf_reader import read_rdf
from palo_cli.formats.rdf_writer import write_ntriples, write_rdf
from palo_cli.formats.sources import Format
from palo_cli.formats.tuple_reader import read_tuples
from palo_cli.model.errors import unknown_choice


def _lazy(module: str, function: str) -> Callable[..., Any]:
    """A function whose module is imported only when a file of its format turns up."""
    return lambda *given: getattr(import_module(f"palo_cli.formats.{module}"), function)(*given)


def _rdf(name: str, extensions: tuple[str, ...], syntax: RdfFormat) -> Format:
    return Format(name, extensions, partial(read_rdf, syntax), partial(write_rdf, syntax))


TURTLE = _rdf("turtle", (".ttl", ".n3"), RdfFormat.TURTLE)
RDF_XML = _rdf("rdfxml", (".rdf", ".owl", ".xml"), RdfFormat.RDF_XML)
N_TRIPLES = Format("ntriples", (".nt",), partial(read_rdf, RdfFormat.N_TRIPLES), write_ntriples)
TUPLES = Format("tuples", (".tuples",), read_tuples, write_lines, read_in_bulk)
ELT = Format("elt", (".elt",), _lazy("elt.reader", "read_elt"), _lazy("elt.writer", "write_elt"))
TOWL = Format(
    "towl", (".towl",), _lazy("towl.reader", "read_towl"), _lazy("towl.writer", "write_towl")
)
STORE = Format(
    "store", (".palo",), _lazy("store_file", "read_rows"), None, _lazy("store_file", "read_tables")
)

FORMATS = (TURTLE, N_TRIPLES, RDF_XML, TUPLES, ELT, TOWL, STORE)


def format_named(name: str) -> Format:
    by_name = {each.name: each for each in FORMATS}
    if name not in by_name:
        raise unknown_choice("format", name, by_name)
    return by_name[name]


def format_by_extension(name: str) -> Format | None:
    extension = Path(name.lower().removesuffix(".gz")).suffix
    return next((each for each in FORMATS if extension in each.extensions), None)


def is_store(name: str) -> bool:
    """A store is known by DuckDB's mark. A damaged one is known by its extension."""
    if not Path(name).is_file():
        return False
    with Path(name).open("rb") as file:
        return file.read(12)[8:] == b"DUCK" or format_by_extension(name) is STORE


def detect_format(name: str, start: str) -> Format:
    """Decide by the first characters of the text, and by the extension where those leave doubt."""
    by_extension = format_by_extension(name)
    if re.match(r"\s*(<[?!]|<[\w:]+\s+xmlns)", start):
        return RDF_XML
    if by_extension and by_extension in (TUPLES, ELT, TOWL):
        return by_extension
    if by_extension is TURTLE or re.search(
        r"^\s*(@prefix|@base|prefix|base)\s", start, re.I | re.M
    ):
        return TURTLE
    return TUPLES
