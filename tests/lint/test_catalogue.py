"""Each check's documentation is its first test."""

from dataclasses import replace
from pathlib import Path

import pytest

from palo_cli.lint.catalogue import CHECKS
from palo_cli.lint.linter import lint
from palo_cli.lint.manual import entry_of, reference
from palo_cli.lint.settings import find_settings

ROOT = Path(__file__).parents[2]


def lint_example(project, check, heading):
    names = project(entry_of(check).examples[heading])
    return lint(names, replace(find_settings(Path()), select=(check.name,)))


@pytest.mark.parametrize("check", CHECKS, ids=lambda check: check.name)
def test_the_bad_example_is_found_with_a_line_and_a_way_out(project, check):
    findings = lint_example(project, check, "Bad")
    assert {each.check for each in findings} == {check.name}
    assert all(each.position.line and each.position.text and each.help for each in findings)
    assert check.fixes or not any(each.fixable for each in findings)


@pytest.mark.parametrize("check", CHECKS, ids=lambda check: check.name)
def test_the_good_example_passes(project, check):
    assert lint_example(project, check, "Good") == []


def test_names_are_unique():
    assert len({check.name for check in CHECKS}) == len(CHECKS)


def test_the_reference_page_is_current():
    """To renew it: palo lint --explain all -f markdown -o docs/checks.md"""
    assert (ROOT / "docs/checks.md").read_text("utf-8") == reference(CHECKS)


def test_the_bundled_ontology_and_the_example_data_are_clean():
    assert lint([str(ROOT / "ontologies")]) == []
    assert lint([str(ROOT / "examples/lisa.tuples")]) == []
