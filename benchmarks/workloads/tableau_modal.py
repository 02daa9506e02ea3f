"""How far the tableau gets in each series of K formulas, at 10 s of processor time a formula.

The formulas grow, so a series ends at the first one that is not decided.
"""

from pathlib import Path

from benchmarks.dl import suites
from benchmarks.harness import shared

SECONDS = 10


def run(scratch: Path) -> None:
    print("\nFormulas of K decided")
    for name, cases in suites.k_series(shared("data"), scratch).items():
        outcomes = enumerate(suites.outcome(case.read(), SECONDS) for case in cases)
        decided, last = next((each for each in outcomes if each[1] != "right"), (len(cases), ""))
        print(f"  {name:<12}{decided:3} of {len(cases)}{last and f', then {last}'}", flush=True)
