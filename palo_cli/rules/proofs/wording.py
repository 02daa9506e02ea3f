"""Puts the triples of a proof into words: axioms in Manchester syntax, and labels beside codes."""

import re
from collections.abc import Callable, Iterable

from palo_cli.model.terms import Row, Term, is_blank, preferred_text
from palo_cli.model.vocabulary import OWL, RDF, TOWL, XSD
from palo_cli.owl.manchester.renderer import render
from palo_cli.owl.rdf import tables
from palo_cli.owl.rdf.axioms import AxiomReader
from palo_cli.owl.rdf.expressions import ExpressionReader
from palo_cli.owl.rdf.graph import Graph, NotOwl
from palo_cli.owl.structure import Argument

PARTS = frozenset(
    (
        *(*tables.CONSTRUCTORS, OWL.onProperty, OWL.onProperties, OWL.onClass, OWL.onDataRange),
        *(OWL.withRestrictions, OWL.inverseOf, RDF.first, RDF.rest, RDF.langRange),
        TOWL.onPropertyChains,
    )
)
"""With the facets, the predicates by which a blank node spells an expression or a list."""
CODE = re.compile(r"(?:[0-9]{4}|[0-9a-f]{8}(?:[_-][0-9a-f]{4}){3}[_-][0-9a-f]{12})>?$")
"""The end of a name that tells a reader nothing, such as GO_0005634, ont00000123, or a UUID."""
_LONGEST_TEXT = 300
_LONGEST_LABEL = 60


def spells_a_part(subject: Term, predicate: Term) -> bool:
    return is_blank(subject) and (predicate in PARTS or predicate in XSD)


def with_label(name: str, labels: Iterable[Term]) -> str:
    """Such as `obo:GO_0005634 'nucleus'`."""
    if not (label := " ".join((preferred_text(list(labels)) or "").split())):
        return name
    return f"{name} '{label[:_LONGEST_LABEL]}{'…' * (len(label) > _LONGEST_LABEL)}'"


class AxiomWording:
    def __init__(self, graph: Graph, name: Callable[[Term], str]):
        """`graph` has the expressions. `name` writes a term, or a blank node that spells none."""
        self._graph, self._name = graph, name
        self._reader = AxiomReader(graph, for_writing=False)

    def statement(self, row: Row) -> str:
        """The axiom of which a triple is the main one. Any other tuple is given term by term."""
        try:
            axiom = self._reader.axiom(*row) if len(row) == 3 else None
        except NotOwl:
            axiom = None
        if axiom and axiom.kind not in ("Declaration", "AnnotationAssertion"):
            return self.rendered(axiom)
        return " ".join(map(self.node, row))

    def rendered(self, part: Argument) -> str:
        return render(part, self._name, _LONGEST_TEXT)

    def node(self, node: Term) -> str:
        """What a blank node stands for. Any other term is given by its name."""
        for sort in ("class", "range", "object") if is_blank(node) else ():
            try:
                part = ExpressionReader(self._graph, for_writing=False).argument(sort, node)
            except NotOwl:
                continue
            return f"({self.rendered(part)})"
        return self._name(node)
