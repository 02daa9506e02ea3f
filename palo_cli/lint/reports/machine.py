"""Reports for programs: JSON, SARIF 2.1.0, GitHub's workflow commands and JUnit XML."""

import json
import os
import re
from collections.abc import Sequence
from itertools import groupby
from pathlib import Path
from urllib.parse import quote

from palo_cli.formats.writing.html_page import escaped
from palo_cli.lint.findings import LEVELS, Check, Finding, Note
from palo_cli.lint.reports.manual import entry_of, explanation
from palo_cli.lint.reports.text import statistics
from palo_cli.lint.run.baseline import fingerprint
from palo_cli.model.errors import Position
from palo_cli.model.terms import unbracketed
from palo_cli.model.wording import printable
from palo_cli.version import __version__

_GITHUB_LEVELS = {"error": "error", "warning": "warning", "info": "notice"}


def as_json(findings: Sequence[Finding]) -> str:
    """A term is its IRI, or else is spelled as in N-Triples."""
    objects = [
        {
            "check": each.check,
            "level": each.level,
            "message": each.message,
            "file": each.position.file,
            "line": each.position.line,
            "column": each.position.column,
            "term": each.term and unbracketed(each.term),
            "source": each.position.text,
            "help": each.help,
            "notes": [
                {
                    "text": f"{note.text}  [{note.position}]" if note.is_premise else note.text,
                    "file": note.position and note.position.file,
                    "line": note.position and note.position.line,
                }
                for note in each.notes
            ],
            "fixable": each.fixable,
        }
        for each in findings
    ]
    return json.dumps(objects, indent=2) + "\n"


def statistics_as_json(findings: Sequence[Finding]) -> str:
    keys = ("count", "level", "check", "fixable")
    return (
        json.dumps([dict(zip(keys, row, strict=True)) for row in statistics(findings)], indent=2)
        + "\n"
    )


def as_github(findings: Sequence[Finding]) -> str:
    lines = []
    for each in findings:
        place = each.position
        given = {"file": place.file, "line": place.line, "col": place.column, "title": each.check}
        properties = ",".join(
            f"{name}={_percent_encoded(printable(str(value)), '%:,')}"
            for name, value in given.items()
            if value
        )
        message = _percent_encoded("\n".join(map(printable, details(each))), "%\n")
        # The runner also obeys its older commands, which start with ##[ anywhere in a line.
        lines.append(
            f"::{_GITHUB_LEVELS[each.level]} {properties}::{message}\n".replace("##[", "# #[")
        )
    return "".join(lines)


def as_junit(findings: Sequence[Finding], files: Sequence[str]) -> str:
    """A suite for each file, with a failed case for each finding, or one that passes."""
    by_file: dict[str, list[Finding]] = {name: [] for name in files}
    by_file |= {name: list(own) for name, own in groupby(findings, lambda each: each.position.file)}
    total = sum(len(own) or 1 for own in by_file.values())
    lines = [
        '<?xml version="1.0" encoding="UTF-8"?>',
        f'<testsuites name="palo" tests="{total}" failures="{len(findings)}" errors="0">',
    ]
    for name, own in by_file.items():
        counts = f'tests="{len(own) or 1}" failures="{len(own)}" errors="0"'
        clean = f'    <testcase name="palo lint" classname="{escaped(name)}"/>'
        cases = list(map(_test_case, own)) or [clean]
        lines += [f'  <testsuite name="{escaped(name)}" {counts}>', *cases, "  </testsuite>"]
    return re.sub("[\ufffe\uffff]", "\ufffd", "\n".join([*lines, "</testsuites>\n"]))


def details(finding: Finding) -> list[str]:
    return [finding.message, *map(str, finding.notes), f"help: {finding.help}"]


def _test_case(finding: Finding) -> str:
    place, file = finding.position, escaped(finding.position.file)
    name = escaped(f"{finding.check}:{place.line}" if place.line else finding.check)
    line = f' line="{place.line}"' if place.line else ""
    body = "\n".join(map(escaped, (place, *details(finding))))
    return (
        f'    <testcase name="{name}" classname="{file}" file="{file}"{line}>\n'
        f'      <failure type="{finding.level}" message="{escaped(finding.message)}">'
        f"{body}</failure>\n"
        "    </testcase>"
    )


def _percent_encoded(text: str, special: str) -> str:
    return re.sub(f"[{special}]", lambda match: f"%{ord(match[0]):02X}", text)


_SCHEMA = (
    "https://docs.oasis-open.org/sarif/sarif/v2.1.0/errata01/os/schemas/sarif-schema-2.1.0.json"
)
_LEVELS = {"error": "error", "warning": "warning", "info": "note"}

# GitHub's limits, from "SARIF support for code scanning" in its manual.
_MOST_RESULTS, _MOST_LOCATIONS, _LONGEST_DESCRIPTION = 25_000, 100, 1024
_LONGEST_SNIPPET = 1000

Json = dict[str, object]


def as_sarif(findings: Sequence[Finding], checks: Sequence[Check]) -> str:
    indexes = {check.name: index for index, check in enumerate(checks)}
    if (left_out := len(findings) - _MOST_RESULTS) > 0:
        findings = sorted(findings, key=lambda each: LEVELS.index(each.level))[:_MOST_RESULTS]
    run: Json = {
        "tool": {
            "driver": {"name": "palo", "version": __version__, "rules": [*map(_rule, checks)]}
        },
        "columnKind": "unicodeCodePoints",
        "results": [_result(each, indexes[each.check]) for each in findings],
    }
    if left_out > 0:
        text = f"{left_out:,} findings of the lowest levels were left out, for GitHub's limit"
        notice = {"level": "warning", "message": {"text": text}}
        run["invocations"] = [{"executionSuccessful": True, "toolExecutionNotifications": [notice]}]
    return json.dumps({"$schema": _SCHEMA, "version": "2.1.0", "runs": [run]}, indent=2) + "\n"


def _rule(check: Check) -> Json:
    summary, more, _ = entry_of(check)
    return {
        "id": check.name,
        "shortDescription": {"text": summary[:_LONGEST_DESCRIPTION]},
        "fullDescription": {"text": " ".join(f"{summary} {more}".split())[:_LONGEST_DESCRIPTION]},
        "help": {"text": explanation(check)},
        "defaultConfiguration": {"level": _LEVELS[check.level]},
    }


def _result(finding: Finding, index: int) -> Json:
    """A related location must be a place in the checkout, so other notes go in the message."""
    placed = [each for each in finding.notes if _is_in_checkout(each)][: _MOST_LOCATIONS - 1]
    others = [str(each) for each in finding.notes if each not in placed][:_MOST_LOCATIONS]
    related = [
        {"id": number, "message": _message(note.text), **_location(note.position)}
        for number, note in enumerate(placed)
    ]
    return {
        "ruleId": finding.check,
        "ruleIndex": index,
        "level": _LEVELS[finding.level],
        "message": _message("\n".join([finding.message, *others, f"help: {finding.help}"])),
        "locations": [_location(finding.position)],
        **({"relatedLocations": related} if related else {}),
        "partialFingerprints": {"palo/v1": fingerprint(finding)},
    }


def _is_in_checkout(note: Note) -> bool:
    return bool(note.position and not note.position.file.startswith("bundled "))


def _message(text: str) -> Json:
    """Even in plain text, SARIF reads `[text](target)` as a link and `{0}` as a placeholder."""
    linkless = re.sub(r"[\\\[\]]", r"\\\g<0>", text) if "](" in text else text
    return {"text": re.sub(r"[{}]", r"\g<0>\g<0>", linkless)}


def _location(position: Position | None) -> Json:
    if not position:
        return {}
    physical: Json = {"artifactLocation": {"uri": _uri(position.file)}}
    column = {"startColumn": position.column} if position.column else {}
    is_shown = position.text and not column and len(position.text) <= _LONGEST_SNIPPET
    snippet = {"snippet": {"text": position.text}} if is_shown else {}
    physical["region"] = {"startLine": position.line or 1, **column, **snippet}
    return {"physicalLocation": physical}


def _uri(file: str) -> str:
    """Code hosts match a path from the top of the checkout, where CI runs."""
    relative = Path(os.path.relpath(file))
    is_outside = Path(file).is_absolute() and relative.parts[:1] == ("..",)
    return Path(file).as_uri() if is_outside else quote(os.fsencode(relative.as_posix()))
