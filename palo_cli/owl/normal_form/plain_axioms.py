"""A short cut from triples to the axioms that make up most of a large ontology.

They put a class below `B` or `r some B`, or make it equivalent to an intersection of such.
"""

from collections.abc import Callable, Set

from palo_cli.model.terms import Row, Term, is_iri
from palo_cli.model.vocabulary import OWL, RDF, RDFS
from palo_cli.owl.normal_form import axioms as ax
from palo_cli.owl.normal_form import expressions as ex
from palo_cli.owl.rdf.graph import Graph

_INTERSECTION = {RDF.type, OWL.intersectionOf}
_EXISTENTIAL = {RDF.type, OWL.onProperty, OWL.someValuesFrom}


class PlainAxioms:
    def __init__(self, graph: Graph, classes: Set[Term], checked: Callable[[Term], Term]):
        """`checked` is asked about each name of a class that is not yet among `classes`."""
        self._graph, self._signature = graph, graph.signature
        self._classes, self._checked = classes, checked
        self._restrictions: dict[Term, ex.Some] = {}

    def axiom(self, row: Row) -> ax.Axiom | None:
        name, predicate, value = row
        if predicate == RDFS.subClassOf and is_iri(name) and self._is_plain(value):
            return ax.SubClassOf(self._class(name), self._class(value))
        if predicate != OWL.equivalentClass or name not in self._signature.classes:
            return None
        about = self._graph.about.get(value, {}) if value[0] == "_" and is_iri(name) else {}
        if about.keys() != _INTERSECTION or self._signature.is_datatype(name):
            return None
        members = self._graph.take_list(self._graph.take(value, OWL.intersectionOf))
        if len(members) < 2 or not all(map(self._is_plain, members)):
            return None
        return ax.EquivalentClasses((self._class(name), ex.And(tuple(map(self._class, members)))))

    def _is_plain(self, node: Term) -> bool:
        if node in self._classes or node in self._restrictions:
            return True
        if node[0] != "_":
            return is_iri(node)
        about = self._graph.about.get(node)
        if not about or about.keys() != _EXISTENTIAL:
            return False
        on, filler = about[OWL.onProperty], about[OWL.someValuesFrom]
        is_named = len(on) == len(filler) == 1 and is_iri(on[0]) and is_iri(filler[0])
        return is_named and on[0] not in self._signature.data_properties

    def _class(self, plain: Term) -> ex.Expression:
        if plain in self._classes:
            return plain
        if plain[0] != "_":
            return self._checked(plain)
        if plain not in self._restrictions:
            about = self._graph.about[plain]
            filler = self._class(about[OWL.someValuesFrom][0])
            self._restrictions[plain] = ex.Some(about[OWL.onProperty][0], filler)
        return self._restrictions[plain]
