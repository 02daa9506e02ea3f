"""Writes the standard RDF syntaxes."""

from typing import BinaryIO

import pyoxigraph

from palo_cli.engine.workspace import TupleSet, Workspace
from palo_cli.formats.line_writer import write_lines
from palo_cli.model.errors import PaloError


def write_ntriples(space: Workspace, tuples: TupleSet, file: BinaryIO) -> None:
    if any(length != 3 and space.db.count(table) for length, table in tuples.items()):
        raise PaloError(
            "this format holds only triples",
            help="write -f tuples, or convert with --to nary or --to triples",
        )
    write_lines(space, tuples, file)


def write_rdf(
    syntax: pyoxigraph.RdfFormat, space: Workspace, tuples: TupleSet, file: BinaryIO
) -> None:
    lines = space.db.scratch_file()
    with lines.open("wb") as scratch:
        write_ntriples(space, tuples, scratch)
    triples = pyoxigraph.parse(path=lines, format=pyoxigraph.RdfFormat.N_TRIPLES, lenient=True)
    prefixes = {name: namespace for name, namespace in space.prefixes.items() if name}
    pyoxigraph.serialize(triples, file, syntax, prefixes=prefixes)
