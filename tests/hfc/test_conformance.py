"""HFC's own answers, from the cases in ../shared/hfc, judged by the script that comes with them."""

import runpy
import subprocess


def test_every_case_gives_what_hfc_gives(shared, palo, monkeypatch):
    def in_this_process(command, **_options):
        done = palo(*command[1:], code=None)
        return subprocess.CompletedProcess(command, done.code, done.out, done.err)

    fault = runpy.run_path(str(shared / "hfc/run_cases.py"))["fault"]
    monkeypatch.setattr(subprocess, "run", in_this_process)
    faults = {case.name: fault(case) for case in sorted((shared / "hfc/cases").iterdir())}
    assert faults
    assert {name: why for name, why in faults.items() if why} == {}
