"""Arranges a graph for the formats that group statements by subject and nest blank nodes."""

from collections import defaultdict
from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from itertools import groupby
from operator import itemgetter
from typing import cast

from palo_cli.engine.sql import subquery
from palo_cli.engine.workspace import TupleSet, Workspace
from palo_cli.formats.reading.blank_nodes import blank_nodes_in
from palo_cli.formats.tuples.writer import write_lines
from palo_cli.model.terms import Term, is_blank
from palo_cli.model.vocabulary import OWL, RDF

Pairs = list[tuple[Term, Term]]
"""The predicates and objects of one subject, in order."""
Test = Callable[[Term], bool]

_DEEPEST = 50


class Nesting:
    """`rows` are the distinct triples in order, and are read once, as they are written.

    `preview` has at least those with a blank node or about an ontology, in the same order.
    `may_be_item` says which terms the format's own syntax for lists can hold.
    """

    def __init__(
        self,
        rows: Iterable[Sequence[Term]],
        preview: Iterable[Sequence[Term]],
        pinned: Collection[Term] = (),
        may_be_item: Test = bool,
    ):
        self._rows = rows
        self._bodies: defaultdict[Term, Pairs] = defaultdict(list)
        self._headers: dict[Term, Pairs] = {}
        self._parents: dict[Term, Term] = {}
        self.labelled = set(pinned)
        """The blank nodes that need their label, because no single place can hold them."""
        self._survey(preview)
        self._label_cycles()
        self._cells = self._list_cells(may_be_item)
        self._label_deep_nodes()

    def named_subjects(self) -> Iterator[tuple[Term, Pairs]]:
        """Ontologies, then the other IRIs, then labelled blank nodes."""
        yield from self._headers.items()
        for subject, rows in groupby(self._rows, itemgetter(0)):
            if is_blank(subject):
                break
            if subject not in self._headers:
                yield subject, [(predicate, value) for _, predicate, value in rows]
        yield from (
            (node, self._bodies[node]) for node in sorted(self.labelled & set(self._bodies))
        )

    def anonymous_subjects(self) -> list[Pairs]:
        """The blank nodes that nothing refers to. Sort them by their text, not by their labels."""
        return [
            pairs
            for node, pairs in self._bodies.items()
            if node not in self._parents and node not in self.labelled
        ]

    def is_nested(self, term: Term) -> bool:
        return term[0] == "_" and term not in self.labelled

    def body(self, node: Term) -> Pairs:
        return self._bodies.get(node, [])

    def items(self, node: Term) -> list[Term] | None:
        """The members of the list that a nested node begins, if it is one and nothing more."""
        if node not in self._cells:
            return None
        members = []
        while node != RDF.nil:
            (_, member), (_, node) = self._bodies[node]
            members.append(member)
        return members

    def _survey(self, preview: Iterable[Sequence[Term]]) -> None:
        header = RDF.type, OWL.Ontology
        for subject, rows in groupby(preview, itemgetter(0)):
            pairs = [(predicate, value) for _, predicate, value in rows]
            if subject[0] == "_":
                self._bodies[subject] = pairs
            elif header in pairs:
                self._headers[subject] = pairs
            for _, value in pairs:
                if value[0] == "_":
                    if value in self._parents:
                        self.labelled.add(value)
                    self._parents[value] = subject
                elif value[-2:] == ">>":
                    self.labelled |= blank_nodes_in([value])

    def _label_cycles(self) -> None:
        """Label every node of a cycle: picking one would depend on labels that are not written."""
        walks: dict[Term, Term] = {}
        for start in self._parents:
            node = start
            while node in self._parents and node not in walks and node not in self.labelled:
                walks[node], node = start, self._parents[node]
            while walks.get(node) == start and node not in self.labelled:
                self.labelled.add(node)
                node = self._parents[node]

    def _list_cells(self, may_be_item: Test) -> set[Term]:
        shape = [RDF.first, RDF.rest]
        rests = {
            node: pairs[1][1]
            for node, pairs in self._bodies.items()
            if len(pairs) == 2 and [pairs[0][0], pairs[1][0]] == shape
            if node in self._parents and node not in self.labelled and may_be_item(pairs[0][1])
        }
        cells = set()
        for node in [node for node, rest in rests.items() if rest == RDF.nil]:
            cells.add(node)
            while rests.get(self._parents[node]) == node:
                cells.add(node := self._parents[node])
        return cells

    def _label_deep_nodes(self) -> None:
        """Start afresh at the margin before nesting gets too deep to read or to parse."""
        tops = self.labelled | (self._bodies.keys() - self._parents.keys())
        due = [(node, 0) for node in tops]
        due += [(n, 1) for n, top in self._parents.items() if top[0] != "_" and n not in tops]
        while due:
            node, depth = due.pop()
            if depth > _DEEPEST:
                self.labelled.add(node)
                depth = 0
            inner = (self.items(node) if depth else None) or [value for _, value in self.body(node)]
            due += [(each, depth + 1) for each in inner if self.is_nested(each)]


def nestings(
    space: Workspace, graphs: TupleSet, may_be_item: Test = bool
) -> Iterator[tuple[Term | None, Nesting]]:
    """The default graph, under None, and then each named graph."""
    pinned = _in_several_graphs(space, graphs) if 4 in graphs else set()
    lines = space.db.scratch_file()
    with lines.open("wb") as file:
        write_lines(space, {3: graphs[3]} if 3 in graphs else {}, file)

    with (
        lines.open(encoding="utf-8", newline="\n") as file,
        lines.open(encoding="utf-8", newline="\n") as ahead,
    ):
        starts = tuple(f"{name} " for name in _ontologies(space, graphs))
        preview = (line for line in ahead if "_:" in line or line.startswith(starts))
        yield None, Nesting(_split(file), _split(preview), pinned, may_be_item)
    lines.unlink()
    if 4 in graphs:
        by_name = subquery(f"SELECT c3 AS c0, c0 AS c1, c1 AS c2, c2 AS c3 FROM {graphs[4]}")
        for name, quads in groupby(space.decode({4: by_name}), itemgetter(0)):
            triples = [quad[1:] for quad in quads]
            own = pinned and pinned & blank_nodes_in(term for row in triples for term in row)
            yield name, Nesting(triples, triples, own, may_be_item)


def _split(lines: Iterable[str]) -> Iterator[Sequence[Term]]:
    return cast("Iterator[list[Term]]", (line[:-3].split(" ", 2) for line in lines))


def _ontologies(space: Workspace, graphs: TupleSet) -> list[Term]:
    if 3 not in graphs:
        return []
    kind, ontology = space.terms.ids([RDF.type, OWL.Ontology])
    subjects = f"SELECT c0 FROM {graphs[3]} WHERE c1 = {kind} AND c2 = {ontology}"
    return [text for (text,) in space.db.rows(f"SELECT text FROM terms WHERE id IN ({subjects})")]


def _in_several_graphs(space: Workspace, graphs: TupleSet) -> set[Term]:
    """The blank nodes that occur in more than one graph, or that name one."""
    selects = [f"SELECT c3 AS node, -{part} AS graph FROM {graphs[4]}" for part in (1, 2)]
    for length, table in graphs.items():
        graph = "c3" if length == 4 else "-3"
        selects.append(f"SELECT unnest([c0, c2]) AS node, {graph} AS graph FROM {table}")
    found = space.db.rows(
        f"""SELECT text FROM ({" UNION ALL ".join(selects)}) JOIN terms ON id = node
            WHERE text ^@ '_' OR text ^@ '<<'
            GROUP BY text HAVING text ^@ '<<' OR count(DISTINCT graph) > 1"""
    )
    return blank_nodes_in(text for (text,) in found)


def by_predicate(pairs: Pairs) -> list[tuple[Term, list[Term]]]:
    """The objects of each predicate, with rdf:type first."""
    values: dict[Term, list[Term]] = {RDF.type: []}
    for predicate, value in pairs:
        values.setdefault(predicate, []).append(value)
    return [item for item in values.items() if item[1]]
