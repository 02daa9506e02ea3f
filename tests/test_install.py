"""palo as users get it: in a new environment, and run from a folder of their own."""

import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parent.parent
pytestmark = pytest.mark.install


def run(*command, cwd=None):
    return subprocess.check_output(list(map(str, command)), cwd=cwd, text=True)


def wheel(folder):
    run(sys.executable, "-m", "pip", "wheel", "--quiet", "--no-deps", "--wheel-dir", folder, ROOT)
    return next(folder.glob("palo-*.whl"))


def git_url(_folder):
    if not (ROOT / ".git").exists():
        pytest.skip("this is no git checkout")
    return f"git+{ROOT.as_uri()}"


@pytest.mark.parametrize("source", [wheel, git_url])
def test_the_package_has_its_ontologies_grammars_profiles_and_pages(source, tmp_path, examples):
    run(sys.executable, "-m", "venv", tmp_path / "env")
    run(tmp_path / "env/bin/pip", "install", "--quiet", source(tmp_path))

    def palo(*arguments):
        return run(tmp_path / "env/bin/palo", *arguments, cwd=tmp_path)

    lisa = examples / "lisa.tuples"
    assert "upper.owl#Agent" in palo(
        "query", examples / "types.qdl", lisa, "--pal", "--profile=owl-rl"
    )
    assert palo("query", "ASK { ?child a dom:Child }", lisa) == "true\n"
    assert palo("query", examples / "fares.toql", examples / "ferries.ttl").count("\n") > 1
    assert palo("consistent", examples / "buyout.towl", examples / "overlap.elt") != "false\n"
    assert palo("lint", lisa, "-f", "html").startswith("<!DOCTYPE html>")
    assert "<script>" in palo("show", "-f", "html")
    assert "<svg" in palo("history", "lisa", lisa, "-f", "svg")
