import pytest

from tests.spelling import short


@pytest.fixture
def db(tmp_path):
    return tmp_path / "clinic.palo"


@pytest.fixture
def store(palo, db):
    """Runs a subcommand on `db`. `text` is given to it as a file."""

    def run(action, *arguments, text=None, code=0):
        files = [] if text is None else ["-"]
        return palo("store", action, db, *files, *arguments, stdin=text or "", code=code)

    return run


@pytest.fixture
def contents(palo, db):
    return lambda: short(palo("convert", db, "-f", "tuples").out)


@pytest.fixture(scope="session")
def _made():
    return {}


@pytest.fixture
def lisa(store, db, examples, _made):
    """Puts the paper's example in the store, and gives its lines."""
    if not _made:
        store("add", examples / "lisa.tuples", "--force")
        _made["lisa"] = db.read_bytes()
    db.write_bytes(_made["lisa"])
    lines = (examples / "lisa.tuples").read_text().splitlines()
    return short("\n".join(line for line in lines if line.startswith("true")))
