import random

import pytest

from palo_cli.model.graphs import reachable
from palo_cli.releases.reduced_hierarchy import ReducedHierarchy


@pytest.mark.parametrize("seed", range(40))
def test_it_agrees_with_the_definition(seed):
    rng = random.Random(seed)
    links = {n: rng.sample(range(max(n - 2, 0), 25), rng.randrange(3)) for n in range(25)}
    kept = set(rng.sample(range(25), 14))
    above = {n: reachable(links, [n]) & kept for n in kept}
    strictly = {n: {up for up in above[n] if n not in above[up]} for n in kept}
    reduced = ReducedHierarchy(links, kept)
    for n in kept:
        assert set(reduced.equivalents(n)) == above[n] - strictly[n]
        assert reduced.parents(n) == strictly[n].difference(*(strictly[up] for up in strictly[n]))


def test_a_cycle_keeps_its_parent(palo, write):
    links = "SubClassOf(<e:A> <e:B>) SubClassOf(<e:B> <e:A>) SubClassOf(<e:B> <e:C>)"
    terms = [f"--term=<e:{name}>" for name in "ABC"]
    path = write("a.ofn", f"Ontology({links})")
    run = palo("extract", path, "--method=mireot", "--intermediates=none", *terms, "-f", "ofn")
    assert set(links.replace(") ", ")|").split("|")) <= set(run.lines)


def test_a_subset_keeps_a_superclass_that_follows_from_a_relation(palo, write):
    text = """Ontology(SubClassOf(<e:A> ObjectSomeValuesFrom(<e:r> <e:B>)) SubClassOf(<e:B> <e:X>)
        EquivalentClasses(<e:C> ObjectSomeValuesFrom(<e:r> <e:X>)))"""
    terms = [f"--term=<e:{name}>" for name in "ABC"]
    run = palo("extract", write("a.ofn", text), "--method=subset", *terms, "-f", "ofn")
    assert {line for line in run.lines if line.startswith("SubClassOf")} == {
        "SubClassOf(<e:A> <e:C>)",
        "SubClassOf(<e:A> ObjectSomeValuesFrom(<e:r> <e:B>))",
    }
