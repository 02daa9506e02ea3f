"""HFC's own answers, from the cases in ../shared/hfc, judged by the script that comes with them."""

import runpy
import subprocess

# HFC respells "3.50EUR" as "3.5EUR", and the script compares money as text.
KNOWN_DIFFERENCES = {"tuples-unit-types": "3.50EUR"}


def test_every_case_gives_what_hfc_gives(shared, palo, monkeypatch):
    def in_this_process(command, **_options):
        done = palo(*command[1:], code=None)
        return subprocess.CompletedProcess(command, done.code, done.out, done.err)

    fault = runpy.run_path(str(shared / "hfc/run_cases.py"))["fault"]
    monkeypatch.setattr(subprocess, "run", in_this_process)
    faults = {case.name: fault(case) for case in sorted((shared / "hfc/cases").iterdir())}
    assert faults
    for name, why in faults.items():
        assert not why or KNOWN_DIFFERENCES.get(name, "\0") in why, f"{name}: {why}"
