"""Proofs for people and for programs, with the place of each input statement."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from typing import Any

from palo_cli.engine.sql import columns, listed
from palo_cli.engine.workspace import spelled
from palo_cli.formats.dataset import Dataset
from palo_cli.formats.locating import locate
from palo_cli.formats.sources import Source
from palo_cli.formats.timed_nodes import node_statements
from palo_cli.model.errors import Position
from palo_cli.model.prefixes import Shortener
from palo_cli.model.terms import Row
from palo_cli.model.vocabulary import LOGIC, RDF
from palo_cli.model.wording import printable
from palo_cli.reasoning.proofs import LIST, Proof
from palo_cli.temporal.codecs.fluent_reader import unslice
from palo_cli.temporal.quintuples import TIME_IDS

Places = Mapping[Row, tuple[Source, Position]]

_MOST_MEMBERS = 8
_DEEPEST_INDENT = 60


def input_places(dataset: Dataset, proofs: Iterable[Proof]) -> dict[Row, tuple[Source, Position]]:
    """Where the leaves are stated, from one pass over each file that has any."""
    wanted = {node.stated for proof in proofs for node in proof.nodes() if node.stated}
    written = _written_like(dataset, {_triple(row) for row in wanted} | wanted)
    chosen: defaultdict[int, dict[Row, Row]] = defaultdict(dict)
    for row in wanted:
        if candidates := written.get(row) or written.get(_triple(row)):
            # Another layout has the time after the triple, if it has the same spelling.
            number, found = min(candidates, key=lambda each: (each[1][3:4] != row[4:], each))
            chosen[number][row] = found
    unplaced = {_triple(row): row for row in sorted(wanted.difference(*chosen.values()))}
    for each in node_statements(dataset, {(p, o) for _, p, o in unplaced}, dataset.sources):
        if each.triple in unplaced:
            row, taken = unplaced[each.triple], chosen[each.source.number]
            if row not in taken or row[4:] == (each.stamp,):
                taken[row] = each.written
    for row, number, found in _on_slices(dataset, wanted.difference(*chosen.values())):
        chosen[number][row] = found
    places = {}
    for number, rows in chosen.items():
        source = dataset.sources[number]
        positions = locate(source, rows.values())
        for row, found in rows.items():
            places[row] = source, positions.get(found, Position(source.name))
    return places


def _on_slices(dataset: Dataset, rows: set[Row]) -> Iterator[tuple[Row, int, Row]]:
    """Each quintuple that was read from a time slice, with its source and the triple there."""
    space, timed = dataset.space, [row for row in rows if len(row) == 5]
    if not timed or not (sliced := unslice(space, dataset.stated)):
        return
    matches = f"""(SELECT q.*, t.c0 AS c5, t.c1 AS c6, t.c2 AS c7, source
        FROM {space.encode(timed)[5]} q JOIN {TIME_IDS} ON id = q.c4
        JOIN {sliced.spans} s ON (s.c0, s.c1, s.c2, begins) = (q.c1, q.c2, q.c3, instant)
        JOIN {dataset.stated[3]} t ON t.c0 = stated0 AND t.c1 = s.c1 AND t.c2 = stated2)"""
    for *terms, source in sorted(space.db.rows(spelled(matches, columns(8), keep=["source"]))):
        yield tuple(terms[:5]), source, tuple(terms[5:])


def _triple(row: Row) -> Row:
    return row[1:4] if len(row) == 5 and row[0] == LOGIC.true else row[:3]


def _written_like(dataset: Dataset, rows: set[Row]) -> dict[Row, list[tuple[int, Row]]]:
    """The input's tuples that are, or that begin with, each of the rows, with their source."""
    space, found = dataset.space, defaultdict(list)
    starts = space.encode(row[:3] for row in rows)
    for length, table in dataset.stated.items():
        if (shared := min(3, length)) in starts:
            using = listed(columns(shared))
            near = f"(SELECT * FROM {table} SEMI JOIN {starts[shared]} USING ({using}))"
            for *terms, source in space.db.rows(spelled(near, columns(length), keep=["source"])):
                for key in {tuple(terms), tuple(terms[:3])} & rows:
                    found[key].append((source, tuple(terms)))
    return found


def proof_lines(proof: Proof, short: Shortener, places: Places) -> list[str]:
    """The tree. A statement that was proved further up is not proved again."""
    lists = {node.statement[0]: _listed(node, short) for node in proof.nodes() if node.rule == LIST}
    lines, seen = [], set()
    waiting = [(proof, "", "")]
    while waiting:
        node, branch, indent = waiting.pop()
        is_repeat = node in seen and node.premises
        seen.add(node)
        statement = " ".join(lists.get(term) or short(term) for term in node.statement)
        reason = "as above" if is_repeat else _reason(node, places)
        lines.append(printable(f"{branch}{statement or 'false'}  [{reason}]"))
        if len(indent) > 3 * _DEEPEST_INDENT:
            indent = "…  "
        drawn = [] if is_repeat else [each for each in node.premises if each.rule != LIST]
        for number, premise in enumerate(reversed(drawn)):
            tee, bar = ("├─ ", "│  ") if number else ("└─ ", "   ")
            waiting.append((premise, indent + tee, indent + bar))
    return lines


def _listed(node: Proof, short: Shortener) -> str:
    members = [short(each.statement[2]) for each in node.premises if each.statement[1] == RDF.first]
    shown = members[:_MOST_MEMBERS] + ["…"] * (len(members) > _MOST_MEMBERS)
    return f"({' '.join(shown)})"


def _reason(node: Proof, places: Places) -> str:
    if node.stated and node.stated in places:
        return str(places[node.stated][1])
    return node.rule or "stated"


def proof_records(proof: Proof, places: Places) -> list[dict[str, Any]]:
    """The steps as JSON values, the conclusion first. Premises are indexes into the list."""
    numbers = {node: number for number, node in enumerate(proof.nodes())}
    return [
        {
            "statement": list(node.statement),
            "rule": node.rule,
            "premises": [numbers[premise] for premise in node.premises],
            "file": position and position.file,
            "line": position and position.line,
        }
        for node in numbers
        for position in [places[node.stated][1] if node.stated and node.stated in places else None]
    ]
