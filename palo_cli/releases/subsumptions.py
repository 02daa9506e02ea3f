"""Asks a reasoner which classes and class expressions lie below which."""

from collections.abc import Iterable, Sequence
from dataclasses import replace

from palo_cli.dl.requests import Deadline, Request
from palo_cli.dl.services import classify
from palo_cli.formats.reading.blank_nodes import anonymous_nodes
from palo_cli.model.graphs import reachable
from palo_cli.model.terms import Term
from palo_cli.model.vocabulary import ELT
from palo_cli.owl.canonical import canonical
from palo_cli.owl.entities import declaration, first_uses
from palo_cli.owl.normal_form.deriving import read_axioms
from palo_cli.owl.rdf.writer import to_triples
from palo_cli.owl.structure import Argument, OwlObject
from palo_cli.releases.ontologies import is_logical


class Subsumptions:
    """Each of the `expressions` gets a name of its own, so that one classification places all."""

    def __init__(
        self, axioms: Sequence[OwlObject], request: Request, expressions: Iterable[Argument] = ()
    ):
        distinct = dict.fromkeys(canonical(e) for e in expressions if isinstance(e, OwlObject))
        self._names = {each: Term(f"<urn:palo:expression:{n}>") for n, each in enumerate(distinct)}
        logical = [each._replace(annotations=()) for each in axioms if _bears_on_classes(each)]
        logical += [OwlObject("EquivalentClasses", (n, e)) for e, n in self._names.items()]
        logical += [declaration(*entity) for entity in first_uses(logical)]
        nodes = (Term(f"{node}.made") for node in anonymous_nodes())
        self.ontology = read_axioms([row for _, row in to_triples(logical, nodes.__next__)])
        asked = replace(request, deadline=Deadline(request.deadline.seconds))
        self.hierarchy = classify(self.ontology, asked)
        self.unsatisfiable = set(self.hierarchy.unsatisfiable)
        self.links = self.hierarchy.links()
        self._above: dict[Term, set[Term]] = {}

    def name(self, expression: Argument) -> Term:
        return expression if isinstance(expression, str) else self._names[canonical(expression)]

    def above(self, name: Term) -> set[Term]:
        """The class itself, its equivalents and all its superclasses."""
        if name not in self._above:
            self._above[name] = reachable(self.links, [name])
        return self._above[name]

    def is_strictly_below(self, lower: Term, upper: Term) -> bool:
        return upper in self.above(lower) and lower not in self.above(upper)


def _bears_on_classes(axiom: OwlObject) -> bool:
    if axiom.kind == "AnnotationAssertion":  # these carry the intervals on names
        return isinstance(on := axiom.arguments[0], str) and on in ELT
    return axiom.kind == "Declaration" or is_logical(axiom)
