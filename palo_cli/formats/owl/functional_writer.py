"""Writes the functional syntax: declarations, then one axiom on each line, by subject."""

from typing import BinaryIO

from palo_cli.engine.workspace import TupleSet, Workspace
from palo_cli.formats.owl.expressions import Argument, Expression
from palo_cli.formats.owl.from_rdf import document_of
from palo_cli.formats.owl.names import spelled_term
from palo_cli.formats.owl.ordering import in_order
from palo_cli.formats.rdf_writer import as_graph
from palo_cli.formats.written_prefixes import WrittenPrefixes
from palo_cli.model.prefixes import Shortener

_UNNAMED = {"ObjectKeys": "({})", "DataKeys": "({})", "FacetRestriction": "{}"}


def write_functional(space: Workspace, tuples: TupleSet, file: BinaryIO) -> None:
    document, prefixes = document_of(space, as_graph(space, tuples, "ofn")), WrittenPrefixes(space)
    blocks = [
        "".join(f"{_spelled(each, prefixes)}\n" for each in group)
        for group in (document.header, *in_order(document.axioms))
        if group
    ]
    head = "".join(f"Prefix({name}:=<{iri}>)\n" for name, iri in prefixes.declarations())
    opening = f"{head}\nOntology({' '.join(document.names)}\n".lstrip()
    file.write((opening + "\n".join(blocks) + ")\n").encode())


def _spelled(argument: Argument, shorten: Shortener) -> str:
    if not isinstance(argument, Expression):
        return spelled_term(argument, shorten)
    parts = [_spelled(each, shorten) for each in (*argument.annotations, *argument.arguments)]
    return _UNNAMED.get(argument.kind, argument.kind + "({})").format(" ".join(parts))
