"""Taking chains and cycles out of an ontology, and putting them back, changes no hierarchy."""

from itertools import pairwise
from random import Random

import pytest

from benchmarks.dl.krss import ontology_of
from palo_cli.dl.el.nominals import NominalSaturation
from palo_cli.dl.el.normal_form import NormalForm
from palo_cli.dl.long_chains import StatedHierarchy, has_long_transitive_path
from palo_cli.dl.requests import Request
from palo_cli.dl.services import classify, entails
from palo_cli.dl.tableau.knowledge import Knowledge
from palo_cli.dl.tableau.saturation import Saturation
from palo_cli.model.vocabulary import OWL
from palo_cli.owl.normal_form import axioms as ax
from palo_cli.owl.normal_form import expressions as ex


@pytest.mark.parametrize("seed", [*range(150), 1709, 3374, 3509])
def test_the_hierarchy_is_the_same(seed):
    random = Random(seed)
    names = [f"<urn:{number}>" for number in range(10)]
    names += random.sample([ex.THING, ex.NOTHING], random.choice((0, 0, 1, 2)))
    axioms = [ax.SubClassOf(*random.sample(names, 2)) for _ in range(random.randint(6, 14))]
    for _ in range(random.randint(0, 2)):
        name, *parts = random.sample(names, 3)
        axioms.append(ax.EquivalentClasses((name, ex.And(tuple(parts)))))
    ontology = ontology_of(axioms)
    stated = StatedHierarchy(ontology)
    assert stated.restored(classify(stated.shortened(), Request())) == classify(ontology, Request())


_NAMES = tuple(f"<urn:{number}>" for number in range(300))


@pytest.mark.parametrize(
    "link",
    [lambda a, b: ax.SameIndividual((a, b)), lambda a, b: ax.PropertyAssertion(a, "<urn:r>", b)],
)
def test_a_long_chain_of_individuals_goes_to_the_tableau(link):
    transitive = ax.Characteristic("<urn:r>", OWL.TransitiveProperty)
    ontology = ontology_of([transitive, *(link(*pair) for pair in pairwise(_NAMES))])
    assert has_long_transitive_path(ontology)
    assert entails(ontology, ontology_of([link(_NAMES[0], _NAMES[-1])]), Request()).answer


def test_a_wide_disjoint_union_is_not_taken_pair_by_pair():
    union = ax.DisjointUnion("<urn:all>", _NAMES)
    assert len(Knowledge([union], {}, int).concepts.forms) < 10 * len(_NAMES)
    goal = ontology_of([ax.DisjointClasses(_NAMES[7:9])])
    verdict = entails(ontology_of([union]), goal, Request("tableau", explain=True))
    assert verdict.axioms == (union,)


@pytest.mark.parametrize("is_cycle", [False, True])
def test_the_links_along_a_chain_of_properties_hold_few_roles(is_cycle):
    axioms = [ax.SubPropertyOf((a,), b) for a, b in pairwise(_NAMES + _NAMES[:is_cycle])]
    for on in _NAMES:
        axioms += ax.Domain(on, "<urn:D>"), ax.Range(on, "<urn:R>")
        axioms.append(ax.SubClassOf(f"<urn:with:{on[1:]}", ex.Some(on, "<urn:B>")))
    form = NormalForm(axioms)
    form.finish({}, "worlds")
    assert max(len(form.roles.closure([on])) for on in _NAMES) == 3
    assert max(map(len, NominalSaturation(form, Request()).subsumers)) < 10
    assert classify(ontology_of(axioms), Request()).parents["<urn:with:urn:0>"] == ("<urn:D>",)


def test_the_subclasses_of_a_wide_union_do_not_each_look_at_all_its_members(monkeypatch):
    looks, closure = [], Saturation._closure
    monkeypatch.setattr(Saturation, "_closure", lambda *given: looks.append(1) or closure(*given))
    below = [ax.SubClassOf(f"<urn:below:{name[1:]}", "<urn:all>") for name in _NAMES]
    ontology = ontology_of([ax.DisjointUnion("<urn:all>", _NAMES), *below])
    assert classify(ontology, Request("tableau")).parents[below[0].sub] == ("<urn:all>",)
    assert len(looks) < len(_NAMES) ** 2
