"""Runs every module of `workloads`, or those named: python -m benchmarks [NAME...]."""

import pkgutil
import sys
from importlib import import_module
from pathlib import Path
from tempfile import TemporaryDirectory

from benchmarks import workloads
from benchmarks.harness import Skipped

for name in sys.argv[1:] or [module.name for module in pkgutil.iter_modules(workloads.__path__)]:
    with TemporaryDirectory(prefix="palo-bench-") as scratch:
        try:
            import_module(f"benchmarks.workloads.{name}").run(Path(scratch))
        except Skipped as reason:
            print(f"\n{name}: skipped, since {reason}")
