"""Each check's documentation is its first test."""

import re
from dataclasses import replace
from pathlib import Path

import pytest

from palo_cli.lint.reports.manual import entry_of, reference
from palo_cli.lint.run.catalogue import CHECKS
from palo_cli.lint.run.linter import lint
from palo_cli.lint.run.settings import Settings, find_settings

ROOT = Path(__file__).parents[2]

# These look at all the files together, or need files of their own names.
ALONE = re.compile(
    r"federation/|syntax/|fluent/|time/(unclassified|mixed|schema)|style/no-disj"
    r"|query/|owl/outside|obo/(lone|missing|wrong)|skos/(missing-language|orphan)"
)
TOGETHER = [check for check in CHECKS if not ALONE.match(check.name)]
# The examples of these need shapes, and run in tests/shapes.
SHAPES = [check for check in CHECKS if check.name.startswith("shape/")]
TOGETHER = [check for check in TOGETHER if check not in SHAPES]


def assert_found(check, findings):
    assert findings, check.name
    assert all(each.position.line and each.position.text and each.help for each in findings)
    assert check.fixes or not any(each.fixable for each in findings)


def lint_together(project, heading):
    """One run for many examples, each with names of its own. Gives each check's findings."""
    files = {}
    for number, check in enumerate(TOGETHER):
        text = entry_of(check).examples[heading]
        text = re.sub(r"\b(lisa|henk)\b", rf"\g<0>{number}", text)
        is_timed = text.startswith(("true ", "false ")) or text.rstrip().endswith("xsd:long")
        files[check] = f"example{number}.{'tuples' if is_timed else 'ttl'}"
        text = f"@prefix ex: <http://example.org/> .\n{text}"
        text = re.sub("http://example.org/|urn:", rf"\g<0>{number}/", text)
        project(f"# {files[check]}\n{text}")
    findings = lint(list(files.values()), Settings(select=("all",)))
    return {
        check: [each for each in findings if (each.check, each.position.file) == (check.name, file)]
        for check, file in files.items()
    }


def test_bad_examples_are_found_with_a_line_and_a_way_out(project):
    for check, findings in lint_together(project, "Bad").items():
        assert_found(check, findings)


def test_good_examples_pass(project):
    assert not any(lint_together(project, "Good").values())


@pytest.mark.parametrize("heading", ["Bad", "Good"])
@pytest.mark.parametrize(
    "check", [c for c in CHECKS if c not in TOGETHER + SHAPES], ids=lambda c: c.name
)
def test_examples_that_need_a_run_of_their_own(project, check, heading):
    names = project(entry_of(check).examples[heading])
    findings = lint(names, replace(find_settings(Path()), select=(check.name,)))
    if heading == "Good":
        assert findings == []
    else:
        assert {each.check for each in findings} == {check.name}
        assert_found(check, findings)


def test_names_are_unique():
    assert len({check.name for check in CHECKS}) == len(CHECKS)


def test_the_reference_page_is_current():
    """To renew it: palo lint --explain all -f markdown -o docs/checks.md"""
    assert (ROOT / "docs/checks.md").read_text("utf-8") == reference(CHECKS)


def test_the_page_for_robot_users_names_only_checks_that_exist():
    page = (ROOT / "docs/coming-from-robot.md").read_text("utf-8")
    named = set(re.findall(r'[`"]([a-z]+/[a-z-]+)[`"]', page))
    assert len(named) > 40
    assert named <= {check.name for check in CHECKS}


@pytest.mark.parametrize("path", ["ontologies", "examples/lisa.tuples"])
def test_the_bundled_ontology_and_the_example_data_are_clean(path):
    assert lint([str(ROOT / path)]) == []


def test_the_bundled_ontology_leaves_dl_only_where_its_page_says():
    found = lint([str(ROOT / "ontologies")], Settings(owl_profile="dl"))
    assert {each.message for each in found if not each.message.startswith("xsd:")} == {
        "rdf:Property is reserved, and cannot be a class"
    }
