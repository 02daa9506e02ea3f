"""The schema read as OWL: its axioms, the statements that spell them, and their text."""

from collections.abc import Iterator
from functools import cached_property

from palo_cli.formats.sources import Role
from palo_cli.lint.facts.context import LintContext
from palo_cli.lint.facts.schema import Statement
from palo_cli.model.graphs import edges_of, strong_components
from palo_cli.model.terms import Row, Term, is_blank
from palo_cli.model.vocabulary import OWL, RDF, RDFS, TOWL, XSD
from palo_cli.owl.rdf import tables
from palo_cli.owl.rdf.axioms import AxiomReader
from palo_cli.owl.rdf.graph import Graph, NotOwl, is_structural
from palo_cli.owl.rdf.signature import NON_LOGICAL
from palo_cli.owl.structure import Argument, OwlObject
from palo_cli.rules.proofs.wording import PARTS, AxiomWording, spells_a_part

_LINKS = frozenset((*tables.LINKS.values(), RDFS.domain, RDFS.range))


def is_part(statement: Statement) -> bool:
    return spells_a_part(statement.subject, statement.predicate)


class Axioms:
    """Each part is worked out when it is first needed."""

    def __init__(self, context: LintContext):
        self._short, self._schema = context.short, context.current_schema

    @cached_property
    def statements(self) -> dict[Row, Statement]:
        """Those with a logical meaning. Where an import states a triple too, that one counts."""
        logical = (each for each in self._schema.statements if _is_logical(each))
        ranked = sorted(logical, key=lambda each: each.source.role is not Role.NAMED)
        return {each.triple: each for each in ranked}

    @cached_property
    def graph(self) -> Graph:
        return Graph(self.statements)

    @cached_property
    def read(self) -> dict[Row, OwlObject | str]:
        """For each main triple, its axiom, or else why it has none."""
        found: dict[Row, OwlObject | str] = {}
        reader = AxiomReader(self.graph, for_writing=False)
        for row in reader.candidates([each for each in self.graph.by_predicate if each in XSD]):
            try:
                found[row] = reader.axiom(*row)
            except NotOwl as error:
                found[row] = str(error)
        return found

    @cached_property
    def _holders(self) -> dict[Term, Statement]:
        holders = {each.value: each for each in self.statements.values() if is_blank(each.value)}
        starts = (e for e in self.statements.values() if is_blank(e.subject) and not is_part(e))
        return {each.subject: each for each in starts if each.predicate != RDF.type} | holders

    def is_loose(self, node: Term) -> bool:
        """Whether a node is a blank one that no axiom in the schema leads to."""
        return is_blank(node) and node not in self._holders

    def main(self, statement: Statement) -> Statement:
        """The main statement of the axiom that a statement helps to spell."""
        seen = set()
        while statement.subject in self._holders and statement.subject not in seen:
            if not (is_part(statement) or is_structural(*statement.triple[1:])):
                break
            if statement.predicate in _LINKS and not is_part(statement):
                break
            seen.add(statement.subject)
            statement = self._holders[statement.subject]
        return statement

    def spelling(self, statement: Statement) -> Iterator[Statement]:
        """A main statement, then those of the expressions and lists in it."""
        due, seen = [statement], set[Term]()
        for each in due:
            yield each
            for node in {*filter(is_blank, each.triple[::2])} - seen:
                seen.add(node)
                due += [part for part in self._schema.about(node) if is_part(part)]

    def text(self, statement: Statement) -> str:
        """In Manchester syntax, the whole axiom that a statement is or helps to spell."""
        return self._wording.statement(self.main(statement).triple)

    def rendered(self, part: Argument) -> str:
        return self._wording.rendered(part)

    def node_text(self, node: Term) -> str:
        """What a blank node stands for. Any other term is given by its short name."""
        return self._wording.node(node) if is_blank(node) else self._short(node)

    @cached_property
    def _wording(self) -> AxiomWording:
        return AxiomWording(self.graph, lambda term: "[…]" if is_blank(term) else self._short(term))

    @cached_property
    def representatives(self) -> dict[Term, Term]:
        """For each blank node that spells the same as an earlier one, that one."""
        parts = edges_of((e.subject, e.triple[1:]) for e in self.statements.values() if is_part(e))
        first: dict[frozenset[Row], Term] = {}
        found: dict[Term, Term] = {}
        for node, *cycle in strong_components(
            parts, lambda n: [o for _, o in parts[n] if o in parts]
        ):
            shape = frozenset((p, found.get(o, o)) for p, o in parts[node])
            if not cycle and first.setdefault(shape, node) != node:
                found[node] = first[shape]
        return found


def _is_logical(statement: Statement) -> bool:
    predicate, value = statement.predicate, statement.value
    if predicate == RDF.type:
        is_kind = value in OWL or value in TOWL or value == RDFS.Datatype or is_blank(value)
        return is_kind and value not in (OWL.Axiom, OWL.Annotation, OWL.Ontology)
    is_owl = predicate in OWL or predicate in _LINKS or predicate in PARTS or is_part(statement)
    return is_owl and predicate not in NON_LOGICAL
