"""A long explanation takes few questions, and is the one that halving alone finds."""

from itertools import pairwise
from random import Random

import pytest

from benchmarks.dl.krss import ontology_of
from benchmarks.dl.random_sroiq import RandomSroiq
from palo_cli.dl import justification, services
from palo_cli.dl.el import reasoner as el
from palo_cli.dl.reliance import Reliance
from palo_cli.dl.requests import Request
from palo_cli.dl.tableau import explanation
from palo_cli.model.vocabulary import OWL
from palo_cli.owl.normal_form import axioms as ax
from palo_cli.owl.normal_form import expressions as ex

NAMES = [f"<urn:{number}>" for number in range(150)]
FIRST, LAST, R, A, B = NAMES[0], NAMES[-1], "<urn:r>", "<urn:A>", "<urn:B>"
_BACK = ax.SubClassOf(ex.Some(R, A), A)
_ENDS = [ax.SubClassOf(LAST, A), _BACK]
# A link, the other axioms, and the goal.
CHAINS = {
    "existentials": (lambda a, b: ax.SubClassOf(a, ex.Some(R, b)), _ENDS, ax.SubClassOf(FIRST, A)),
    "definitions": (
        lambda a, b: ax.EquivalentClasses((a, ex.Some(R, b))),
        _ENDS,
        ax.SubClassOf(FIRST, A),
    ),
    "subproperties": (
        lambda a, b: ax.SubPropertyOf((a,), b),
        [ax.SubClassOf(B, ex.Some(FIRST, B)), ax.Domain(LAST, A)],
        ax.SubClassOf(B, A),
    ),
    "assertions": (
        lambda a, b: ax.PropertyAssertion(a, R, b),
        [ax.ClassAssertion(LAST, A), _BACK],
        ax.ClassAssertion(FIRST, A),
    ),
    "transitive": (
        lambda a, b: ax.PropertyAssertion(a, R, b),
        [ax.Characteristic(R, OWL.TransitiveProperty)],
        ax.PropertyAssertion(FIRST, R, LAST),
    ),
    "clash": (
        lambda a, b: ax.PropertyAssertion(a, R, b),
        [ax.ClassAssertion(LAST, A), _BACK, ax.ClassAssertion(FIRST, ex.Not(A))],
        None,
    ),
}


def _explained(axioms, goal, reasoner):
    ontology, request = ontology_of(axioms), Request(reasoner, explain=True)
    if goal is None:
        return services.consistent(ontology, request).axioms
    return services.entails(ontology, ontology_of([goal]), request).axioms


@pytest.mark.parametrize("order", [list, reversed, lambda all: Random(0).sample(all, len(all))])
@pytest.mark.parametrize(
    ("chain", "reasoner"),
    [(c, r) for c in CHAINS for r in ("el", "tableau") if (c, r) != ("transitive", "el")],
)
def test_a_chain_takes_fewer_questions_than_it_has_links(chain, reasoner, order, monkeypatch):
    asked = []

    def counting(items, suffices, *reliance):
        return justification.minimal_subset(
            items, lambda some: asked.append(1) or suffices(some), *reliance
        )

    for module in (el, explanation):
        monkeypatch.setattr(module, "minimal_subset", counting)
    link, others, goal = CHAINS[chain]
    axioms = [*(link(*pair) for pair in pairwise(NAMES)), *others]
    beyond = link(LAST, "<urn:beyond>")
    assert set(_explained(list(order([*axioms, beyond])), goal, reasoner)) == set(axioms)
    assert len(asked) < len(NAMES) / 2


def _sparse(random):
    """Few uses of each name, so that many axioms rely on others."""
    names = {kind: [f"<urn:{kind}{n}>" for n in range(5)] for kind in "Cpi"}
    c, p, i = (lambda kind=kind: random.choice(names[kind]) for kind in "Cpi")
    makers = [
        lambda: ax.SubClassOf(c(), c()),
        lambda: ax.ClassAssertion(i(), c()),
        lambda: ax.PropertyAssertion(i(), p(), i()),
        lambda: ax.SameIndividual((i(), i())),
        lambda: ax.DifferentIndividuals(tuple(random.sample(names["i"], 2))),
        lambda: ax.SubClassOf(c(), random.choice((ex.Some, ex.Only))(p(), c())),
        lambda: ax.EquivalentClasses((c(), random.choice((ex.Some(p(), c()), ex.Not(c()))))),
        lambda: ax.SubPropertyOf((p(),), p()),
        lambda: random.choice((ax.Domain, ax.Range))(p(), c()),
        lambda: ax.InverseProperties(p(), p()),
        lambda: ax.SubClassOf(c(), ex.HasValue(p(), i())),
    ]
    axioms = [each() for each in random.choices(makers, (2, 4, 6, 1, 1, 2, 2, 2, 2, 1, 0.3), k=18)]
    return axioms, [None, *(each() for each in makers[:5] * 3)]


@pytest.mark.parametrize("seed", range(20))
def test_reliance_changes_no_explanation(seed, monkeypatch):
    maker = RandomSroiq(seed)
    rich = list(maker.ontology().axioms), [None, *(maker.question() for _ in range(3))]
    cases = [
        (axioms, goal, reasoner)
        for axioms, goals in (rich, _sparse(Random(seed)))
        for goal in goals
        for reasoner in ("el", "tableau")
    ]
    monkeypatch.setattr(justification, "_LONG", 1)
    found = [_explained(*case) for case in cases]
    monkeypatch.setattr(Reliance, "among", lambda *_: {})
    assert found == [_explained(*case) for case in cases]
