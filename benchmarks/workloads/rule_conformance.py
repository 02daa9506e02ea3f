"""The W3C's entailment suites under the rule profiles, and real closures beside owlrl's."""

from pathlib import Path

from benchmarks.harness import shared
from benchmarks.owl_rl_data import both_closures, unlisted_differences
from benchmarks.rule_suites import owl2_cases, passes, rdf_mt_cases

_ONTOLOGIES = (["pizza.owl"], ["prov-o.ttl"], ["time.ttl"], ["Brick.n3.gz", "soda_hall.n3.gz"])


def run(scratch: Path) -> None:
    suites = {"rdf-mt": list(rdf_mt_cases(shared("data/w3c-syntax/rdf-mt.tar.gz"), scratch))}
    suites |= owl2_cases(shared("data/owl2-tests/all.rdf.gz"), scratch)
    for title, cases in suites.items():
        missed = [case.name for case in cases if not passes(case)]
        print(f"\n{title}: {len(cases) - len(missed)} of {len(cases)} pass")
        print("".join(f"  missed: {name}\n" for name in missed), end="", flush=True)
    for names in _ONTOLOGIES:
        own, by_owlrl = both_closures(shared(f"data/ontologies/{name}") for name in names)
        unlisted = len(unlisted_differences(own, by_owlrl))
        print(f"\n{' + '.join(names)}: {len(own):,} triples, {len(own - by_owlrl)} only in palo")
        print(f"  differences from owlrl that the manual does not list: {unlisted}", flush=True)
