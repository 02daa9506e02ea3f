"""Every case of the W3C's entailment suites under the rule profiles: counts, and the misses."""

from pathlib import Path

from benchmarks.harness import shared
from benchmarks.rule_suites import owl2_cases, passes, rdf_mt_cases


def run(scratch: Path) -> None:
    suites = {"rdf-mt": list(rdf_mt_cases(shared("data/w3c-syntax/rdf-mt.tar.gz"), scratch))}
    suites |= owl2_cases(shared("data/owl2-tests/all.rdf.gz"), scratch)
    for title, cases in suites.items():
        missed = [case.name for case in cases if not passes(case)]
        print(f"\n{title}: {len(cases) - len(missed)} of {len(cases)} pass")
        print("".join(f"  missed: {name}\n" for name in missed), end="", flush=True)
