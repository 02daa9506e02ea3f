"""Checks on what the axioms imply. A reasoner runs only if the precheck sees a risk."""

from collections import Counter
from collections.abc import Iterator

from palo_cli.lint.facts.consistency_precheck import may_clash
from palo_cli.lint.facts.context import LintContext
from palo_cli.lint.facts.cycles import cycles, spelled_out
from palo_cli.lint.facts.root_causes import Needs, needs_among, roots_of, under_roots
from palo_cli.lint.facts.vocabularies import (
    is_built_in,
)
from palo_cli.lint.findings import Check, Problem
from palo_cli.model.terms import Term, is_iri
from palo_cli.model.vocabulary import OWL, RDFS


def inconsistent(context: LintContext) -> Iterator[Problem]:
    """The files must not contradict each other or themselves, at any time.

    The finding shows a proof by the rules of OWL 2 RL. With `reasoner = "tableau"`, a contradiction
    that those rules miss is shown as a minimal set of clashing axioms. Each rule yields 100
    findings at most.

    Bad:
        ex:Cat owl:disjointWith ex:Dog .
        ex:barksAt rdfs:domain ex:Dog .
        ex:tom a ex:Cat ; ex:barksAt ex:rex .
    Good:
        ex:Cat owl:disjointWith ex:Dog .
        ex:barksAt rdfs:domain ex:Dog .
        ex:rex ex:barksAt ex:tom .
    """
    return iter(context.once(clashes)[0])


def unsatisfiable(context: LintContext) -> Iterator[Problem]:
    """A class must be able to have an instance.

    The finding shows a proof by the rules of OWL 2 RL, which cannot follow existential restrictions
    or unions. `reasoner = "tableau"` can, and takes up to a minute. Classes that are unsatisfiable
    because of another class are listed in that class's finding.

    Bad:
        ex:Cat owl:disjointWith ex:Dog .
        ex:Kitten rdfs:subClassOf ex:Cat, ex:Dog .
    Good:
        ex:Cat owl:disjointWith ex:Dog .
        ex:Kitten rdfs:subClassOf ex:Cat .
    """
    return iter(context.once(clashes)[1])


def clashes(context: LintContext) -> tuple[list[Problem], list[Problem]]:
    contradictions: list[Problem] = []
    empty: list[Problem] = []
    needs: Needs = {}
    if context.once(may_clash):
        from palo_cli.lint.facts.rule_proofs import problems_by_rules

        contradictions, empty, needs = problems_by_rules(context)
    if context.settings.reasoner == "tableau" and not contradictions:
        from palo_cli.lint.facts.tableau_proofs import problems_by_tableau

        contradictions, more, _ = context.once(problems_by_tableau)
        names = {*needs, *(problem.term for problem in more)}
        told = needs_among(context.current_schema, names)
        needs = {name: [*needs.get(name, ()), *told[name]] for name in sorted(names)}
        proved = {problem.term: problem for problem in (*more, *empty)}
        empty = [proved[name] for name in roots_of(needs) if name in proved]
    return contradictions, under_roots(context, empty, needs)


CLASH_CHECKS = (
    Check("logic/inconsistent", "error", inconsistent),
    Check("logic/unsatisfiable", "error", unsatisfiable),
)


# A file that puts more terms than this under themselves does so on purpose.
_FEW = 3


def subclass_cycle(context: LintContext) -> Iterator[Problem]:
    """Classes in a cycle of subclass axioms are all equivalent, which is seldom meant.

    Bad:
        ex:Dog rdfs:subClassOf ex:Pet .
        ex:Pet rdfs:subClassOf ex:Dog .
    Good:
        ex:Dog rdfs:subClassOf ex:Pet .
    """
    return _cycles(context, "class", RDFS.subClassOf, OWL.equivalentClass)


def subproperty_cycle(context: LintContext) -> Iterator[Problem]:
    """Properties in a cycle of subproperty axioms are all equivalent, which is seldom meant.

    Bad:
        ex:hasPart rdfs:subPropertyOf ex:contains .
        ex:contains rdfs:subPropertyOf ex:hasPart .
    Good:
        ex:hasPart rdfs:subPropertyOf ex:contains .
    """
    return _cycles(context, "property", RDFS.subPropertyOf, OWL.equivalentProperty)


def _cycles(context: LintContext, noun: str, under: Term, same: Term) -> Iterator[Problem]:
    schema = context.current_schema
    # A closure spells an equivalence out as two axioms, and puts each term under itself.
    meant = {frozenset(each.triple[::2]) for each in schema.having(same)}
    stated = [each for each in schema.having(under) if is_iri(each.subject) and is_iri(each.value)]
    loops = Counter(each.source for each in stated if each.subject == each.value)
    links = [
        (each.subject, each.value, each)
        for each in stated
        if not meant or frozenset(each.triple[::2]) not in meant
        if each.subject != each.value
        or (loops[each.source] <= _FEW and not is_built_in(each.subject))
    ]
    for names, (first, *others) in cycles(links):
        message = f"sub{noun} cycle: {spelled_out([*map(context.short, names)], ' < ')}"
        hint = f"remove one axiom, or state {context.short(same)} if that is meant"
        yield Problem(
            first, names[0], message, hint if others else "name its real parent", tuple(others)
        )


LOGIC_CHECKS = (
    Check("logic/subclass-cycle", "warning", subclass_cycle),
    Check("logic/subproperty-cycle", "warning", subproperty_cycle),
)
