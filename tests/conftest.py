import io
import sys
from contextlib import closing
from dataclasses import dataclass
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

from benchmarks.harness import unpack_ontologies
from palo_cli.cli.app import main
from palo_cli.engine.workspace import Workspace
from tests.formats.graphs import PREFIXES, read

ROOT = Path(__file__).parent.parent

settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=30,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")


@dataclass
class Run:
    code: int
    out: str
    err: str

    @property
    def lines(self):
        return self.out.splitlines()


@pytest.fixture
def palo(capsys, monkeypatch):
    """Runs the command line in this process, and asserts its exit code."""
    monkeypatch.setenv("PALO_DEBUG", "1")

    def run(*arguments, code=0, stdin=b""):
        monkeypatch.setattr(sys, "argv", ["palo", *map(str, arguments)])
        data = stdin.encode() if isinstance(stdin, str) else stdin
        monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(data)))
        with pytest.raises(SystemExit) as stopped:
            main()
        result = Run(stopped.value.code or 0, *capsys.readouterr())
        assert code is None or result.code == code, result.err
        return result

    return run


@pytest.fixture
def write(tmp_path):
    """Writes text or bytes to a scratch file and gives its path."""

    def to_file(name, content):
        path = tmp_path / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return path

    return to_file


def pytest_addoption(parser):
    meaning = "run every round of rules in SQL, as on large input"
    parser.addoption("--rounds-in-sql", action="store_true", help=meaning)


@pytest.fixture(autouse=True)
def _evaluator(request, monkeypatch):
    if request.config.getoption("--rounds-in-sql"):
        monkeypatch.setattr("palo_cli.engine.fixpoint._MOST_IN_MEMORY", 0)


@pytest.fixture
def space():
    with closing(Workspace(warn=lambda notice: None)) as workspace:
        yield workspace


@pytest.fixture(scope="session")
def examples():
    return ROOT / "examples"


@pytest.fixture(scope="session")
def shared():
    folder = ROOT.parent / "shared"
    if not folder.is_dir():
        pytest.skip("the third-party test data in ../shared is absent")
    return folder


@pytest.fixture
def turtle(write):
    """The tuples of some Turtle or TriG, with `:` and the standard prefixes declared."""
    return lambda text: read(write("expected.trig", PREFIXES + text))


@pytest.fixture(scope="session")
def public(shared, tmp_path_factory):
    """A folder with the public ontologies, unpacked."""
    return unpack_ontologies(tmp_path_factory.mktemp("public"))
