import json
import re

import pytest

from palo_cli.model.prefixes import BUILT_IN

PREFIXES = {
    **BUILT_IN,
    "ex": "http://example.org/",
    "skos": "http://www.w3.org/2004/02/skos/core#",
    "dcterms": "http://purl.org/dc/terms/",
    "oboInOwl": "http://www.geneontology.org/formats/oboInOwl#",
}
# On one line, so that the statements of a file start on its line 2.
TURTLE_HEAD = " ".join(f"@prefix {name}: <{iri}> ." for name, iri in PREFIXES.items()) + "\n"
TUPLES_HEAD = "@prefix ex: <http://example.org/> .\n"


@pytest.fixture
def project(write, tmp_path, monkeypatch):
    """Writes files into the working folder, and gives the names of those to lint.

    A line `# NAME.EXT` starts a file. Turtle and tuple files get a first line with prefixes.
    """
    monkeypatch.chdir(tmp_path)

    def lay_out(text):
        text = "\n".join(line.strip() for line in text.strip().splitlines()) + "\n"
        first, *rest = re.split(r"(?m)^# ([\w/-]+\.\w+)\n", text)
        files = dict(zip(rest[::2], rest[1::2], strict=True))
        if first:
            is_timed = re.match(r"(true|false) ", first)
            files["data.tuples" if is_timed else "data.ttl"] = first
        for name, content in files.items():
            head = {"ttl": TURTLE_HEAD, "tuples": TUPLES_HEAD}.get(name.split(".")[-1], "")
            write(name, head + content)
        return [name for name in files if not name.endswith((".toml", ".rq", ".qdl"))]

    return lay_out


@pytest.fixture
def findings(palo, project):
    """Lints the files in a text, and gives the objects of the JSON report."""

    def run(text, *arguments, only=None):
        names = project(text)
        return json.loads(palo("lint", *(only or names), *arguments, "-f", "json", code=None).out)

    return run


@pytest.fixture
def found(findings):
    """The line and the message of each finding of some checks."""
    return lambda checks, text, *more: [
        (each["line"], each["message"]) for each in findings(text, "--select", checks, *more)
    ]
