"""Runs the tableau, and turns its clashes into faults that list the axioms behind them."""

from palo_cli.lint.evidence import Evidence
from palo_cli.lint.findings import Fault, Step
from palo_cli.model.errors import Notice
from palo_cli.model.owl.manchester import manchester
from palo_cli.model.vocabulary import OWL, RDF
from palo_cli.reasoning.owl.reading import read_ontology
from palo_cli.reasoning.owl.requests import Deadline, Request
from palo_cli.reasoning.owl.services import TABLEAU_SECONDS
from palo_cli.reasoning.tableau.reasoner import unsatisfiable_classes


def faults_by_tableau(evidence: Evidence) -> tuple[list[Fault], list[Fault]]:
    """The inconsistency, if there is one, and the unsatisfiable classes."""
    space, short, ontology = evidence.space, evidence.short, read_ontology(evidence.dataset)
    request = Request(deadline=Deadline(TABLEAU_SECONDS), units=space.units)
    found = unsatisfiable_classes(ontology, request)
    if found.reason:
        space.warn(Notice(f"the tableau may have missed unsatisfiable classes: {found.reason}"))
    rows = {a: ontology.axioms.get(a, ()) for axioms in found.classes.values() for a in axioms}
    stating = evidence.stating(filter(None, rows.values()))
    faults = {}
    for name, axioms in found.classes.items():
        proof = [
            Step(manchester(a, short), next(iter(stating.get(rows[a], ())), None)) for a in axioms
        ]
        involved = [step.statement for step in proof if step.statement]
        involved.sort(key=lambda each: each.subject != name)
        # Time may have run out before the axioms were known.
        first, *others = (
            involved or evidence.schema.about(name, RDF.type) or evidence.any_statement()
        )
        what = (
            "the ontology is inconsistent"
            if name == OWL.Thing
            else f"{short(name)} can have no instance"
        )
        hint = (
            "remove or weaken one axiom of the proof" if proof else "time ran out before the proof"
        )
        faults[name] = Fault(first, name, what, hint, tuple(others), tuple(proof))
    return ([faults[OWL.Thing]], []) if OWL.Thing in faults else ([], list(faults.values()))
