"""Proofs for people and for programs, with the place of each input statement."""

from collections.abc import Iterable
from typing import Any

from palo_cli.formats.dataset import Dataset
from palo_cli.model.graphs import edges_of
from palo_cli.model.prefixes import Shortener
from palo_cli.model.terms import is_blank, is_iri, is_literal
from palo_cli.model.vocabulary import LABELS, OWL, RDF, RDFS, XSD
from palo_cli.model.wording import printable
from palo_cli.owl.profiles.datatypes import LENGTHS, LOWER_BOUNDS, UPPER_BOUNDS
from palo_cli.owl.rdf.graph import Graph, is_structural
from palo_cli.owl.rdf.tables import GROUPS
from palo_cli.rules.proofs.tree import LIST, Proof
from palo_cli.rules.proofs.wording import CODE, PARTS, AxiomWording, spells_a_part, with_label
from palo_cli.temporal.origins import Origins, asserted_triples, origins_of

_OF_FACETS = (*LOWER_BOUNDS, *UPPER_BOUNDS, *LENGTHS, XSD.pattern)
_OF_NEGATIONS = (OWL.assertionProperty, OWL.targetIndividual, OWL.targetValue)
_KINDS = (OWL.DatatypeProperty, RDFS.Datatype, *GROUPS.values())
_MOST_MEMBERS = 8
_DEEPEST_INDENT = 60


def input_places(dataset: Dataset, proofs: Iterable[Proof]) -> Origins:
    """Where the leaves are stated, from one pass over each file that has any."""
    return origins_of(dataset, (n.stated for proof in proofs for n in proof.nodes() if n.stated))


def wording_of(dataset: Dataset, proofs: Iterable[Proof]) -> AxiomWording:
    """Looks up as much of the dataset's expressions and labels as these proofs need."""
    rows = {node.statement for proof in proofs for node in proof.nodes()}
    terms = {term for row in rows for term in row}
    if any(map(is_blank, terms)):
        spelling = [(key, None) for key in (*sorted(PARTS), *_OF_FACETS, *_OF_NEGATIONS)]
        kinds = [(RDF.type, kind) for kind in _KINDS]
        rows |= {row for _, row in asserted_triples(dataset, [*spelling, *kinds])}
    is_coded = any(CODE.search(term) for row in rows for term in row if is_iri(term))
    stated = asserted_triples(dataset, [(key, None) for key in LABELS if is_coded])
    labels = edges_of((s, o) for _, (s, _, o) in stated if is_literal(o) and CODE.search(s))
    short = Shortener(dataset.space.prefixes)
    graph = Graph(sorted(row for row in rows if len(row) == 3))
    return AxiomWording(graph, lambda term: with_label(short(term), labels.get(term, ())))


def proof_lines(proof: Proof, wording: AxiomWording, places: Origins) -> list[str]:
    """The tree. A statement that was proved further up is not proved again.

    A statement is written as a tuple, but a premise with an expression as its whole axiom.
    """
    lists = {n.statement[0]: _listed(n, wording) for n in proof.nodes() if n.rule == LIST}
    lines, seen = [], set()
    waiting = [(proof, "", "")]
    while waiting:
        node, branch, indent = waiting.pop()
        is_repeat = node in seen and node.premises
        seen.add(node)
        row = node.statement
        is_axiom = branch and any(is_blank(term) and term not in lists for term in row)
        terms = (lists.get(term) or wording.node(term) for term in row)
        text = wording.statement(row) if is_axiom else " ".join(terms)
        reason = "as above" if is_repeat else _reason(node, places)
        lines.append(printable(f"{branch}{text or 'false'}  [{reason}]"))
        if len(indent) > 3 * _DEEPEST_INDENT:
            indent = "…  "
        drawn = [] if is_repeat else [each for each in node.premises if not _is_spelling(each)]
        for number, premise in enumerate(reversed(drawn)):
            tee, bar = ("├─ ", "│  ") if number else ("└─ ", "   ")
            waiting.append((premise, indent + tee, indent + bar))
    return lines


def _listed(node: Proof, wording: AxiomWording) -> str:
    members = [each.statement[2] for each in node.premises if each.statement[1] == RDF.first]
    shown = [*map(wording.node, members[:_MOST_MEMBERS]), *["…"] * (len(members) > _MOST_MEMBERS)]
    return f"({' '.join(shown)})"


def _is_spelling(node: Proof) -> bool:
    """Whether a step only spells a list, an expression or an axiom that is shown whole."""
    if node.rule == LIST:
        return True
    if node.premises or len(node.statement) != 3 or not is_blank(node.statement[0]):
        return False
    subject, predicate, value = node.statement
    return (
        spells_a_part(subject, predicate)
        or predicate in _OF_NEGATIONS
        or (predicate == RDF.type and is_structural(predicate, value))
    )


def _reason(node: Proof, places: Origins) -> str:
    if node.stated and node.stated in places:
        return str(places[node.stated][1])
    return node.rule or "stated"


def proof_records(proof: Proof, places: Origins) -> list[dict[str, Any]]:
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
