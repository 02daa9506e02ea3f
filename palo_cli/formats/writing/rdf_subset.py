"""Cuts tuples down to what RDF can carry, says what is left out, and writes the line formats."""

from typing import BinaryIO

from palo_cli.engine.sql import columns, listed, subquery
from palo_cli.engine.workspace import TupleSet, Workspace, union
from palo_cli.formats.reading.files_read import note_loss
from palo_cli.formats.tuples.writer import write_lines
from palo_cli.model.errors import Notice, PaloError
from palo_cli.model.prefixes import Shortener
from palo_cli.model.terms import OPEN_END, Row
from palo_cli.model.wording import counted

_NO_NODE = f"""(SELECT id FROM terms WHERE text ^@ '"' OR text ^@ '<<' OR text = '{OPEN_END}')"""
_NO_IRI = "(SELECT id FROM terms WHERE NOT text ^@ '<' OR text ^@ '<<')"
_NO_TERM = f"(SELECT id FROM terms WHERE text = '{OPEN_END}')"


def write_ntriples(space: Workspace, tuples: TupleSet, file: BinaryIO) -> None:
    write_lines(space, as_graph(space, tuples, "ntriples"), file)


def write_nquads(space: Workspace, tuples: TupleSet, file: BinaryIO) -> None:
    write_lines(space, as_graphs(space, tuples, "nquads"), file)


def as_graphs(space: Workspace, tuples: TupleSet, format_name: str) -> TupleSet:
    """The triples, and the tuples of a triple and a graph's name, that are legal RDF."""
    longer = {length: table for length, table in tuples.items() if length > 4}
    if 4 in tuples:
        longer[4] = subquery(f"SELECT * FROM {tuples[4]} WHERE c3 IN {_NO_NODE}")
    if count := space.count(longer):
        raise PaloError(
            f"{format_name} holds only triples, and cannot carry {counted(count, 'longer tuple')}",
            help="write -f tuples, or convert with --to nary or --to triples",
        )
    legal = {length: table for length, table in tuples.items() if length <= 4}
    faulty = f"c0 IN {_NO_NODE} OR c1 IN {_NO_IRI} OR c2 IN {_NO_TERM}"
    return without(space, legal, faulty, "that RDF does not allow")


def without(space: Workspace, tuples: TupleSet, condition: str, why: str) -> TupleSet:
    """The tuples that fail a condition. The user is told about the others."""
    lost = {length: subquery(f"FROM {table} WHERE {condition}") for length, table in tuples.items()}
    if not any(map(space.db.has_rows, lost.values())):
        return tuples
    report_left_out(space, space.count(lost), why, next(space.decode(lost)))
    return {
        length: subquery(f"FROM {table} WHERE NOT ({condition})")
        for length, table in tuples.items()
    }


def as_graph(space: Workspace, tuples: TupleSet, format_name: str) -> TupleSet:
    """As `as_graphs`, with all graphs merged into one."""
    graphs = dict(as_graphs(space, tuples, format_name))
    if not (quads := graphs.pop(4, None)):
        return graphs
    if statements := space.count({4: quads}):
        names = space.db.value(f"SELECT count(DISTINCT c3) FROM {quads}")
        message = (
            f"{format_name} has no named graphs, so {counted(names, 'graph name')} of "
            f"{counted(statements, 'statement')} {'was' if names == 1 else 'were'} left out"
        )
        note_loss()
        space.warn(Notice(message, help="their triples were kept; -f trig keeps the names too"))
    return union(graphs, {3: subquery(f"SELECT {listed(columns(3))} FROM {quads}")})


def report_left_out(space: Workspace, count: int, why: str, example: Row) -> None:
    outcome = "was left out:" if count == 1 else "were left out, such as"
    shown = Shortener(space.prefixes).row(example)[:200]
    message = f"{counted(count, 'statement')} {why} {outcome} {shown}"
    note_loss()
    space.warn(Notice(message, help="-f tuples keeps everything"))
