"""Checks that take a reasoner, which is imported and run only if the screen sees a risk."""

from collections.abc import Iterator

from palo_cli.lint.evidence import Evidence
from palo_cli.lint.findings import Check, Fault
from palo_cli.lint.screening import may_clash


def inconsistent(evidence: Evidence) -> Iterator[Fault]:
    """The files must not contradict each other or themselves, at any time.

    The finding shows a proof by the rules of OWL 2 RL. With `reasoner = "tableau"`, what those
    rules miss is shown as a smallest set of clashing axioms. Each rule yields 100 findings at most.

    Bad:
        ex:Cat owl:disjointWith ex:Dog .
        ex:barksAt rdfs:domain ex:Dog .
        ex:tom a ex:Cat ; ex:barksAt ex:rex .
    Good:
        ex:Cat owl:disjointWith ex:Dog .
        ex:barksAt rdfs:domain ex:Dog .
        ex:rex ex:barksAt ex:tom .
    """
    return iter(evidence.once(_clashes)[0])


def unsatisfiable(evidence: Evidence) -> Iterator[Fault]:
    """A class must be able to have an instance.

    The finding shows a proof by the rules of OWL 2 RL, which cannot follow existential
    restrictions or unions. `reasoner = "tableau"` can, and takes up to a minute.

    Bad:
        ex:Cat owl:disjointWith ex:Dog .
        ex:Kitten rdfs:subClassOf ex:Cat, ex:Dog .
    Good:
        ex:Cat owl:disjointWith ex:Dog .
        ex:Kitten rdfs:subClassOf ex:Cat .
    """
    return iter(evidence.once(_clashes)[1])


def _clashes(evidence: Evidence) -> tuple[list[Fault], list[Fault]]:
    contradictions: list[Fault] = []
    empty: list[Fault] = []
    if may_clash(evidence):
        from palo_cli.lint.rule_proofs import faults_by_rules

        contradictions, empty = faults_by_rules(evidence)
    if evidence.settings.reasoner == "tableau" and not contradictions:
        from palo_cli.lint.tableau_proofs import faults_by_tableau

        contradictions, more = faults_by_tableau(evidence)
        known = {fault.term for fault in empty}
        empty += [fault for fault in more if fault.term not in known]
    return contradictions, empty


CLASH_CHECKS = (
    Check("logic/inconsistent", "error", inconsistent),
    Check("logic/unsatisfiable", "error", unsatisfiable),
)
