import gzip
import shutil
import tarfile

import pytest

from tests.formats.graphs import PREFIXES, read


@pytest.fixture
def turtle(write):
    """The tuples of some Turtle or TriG, with `:` and the standard prefixes declared."""
    return lambda text: read(write("expected.trig", PREFIXES + text))


@pytest.fixture(scope="session")
def public(shared, tmp_path_factory):
    """A folder with the public ontologies, unpacked."""
    folder = tmp_path_factory.mktemp("public")
    for path in (shared / "data/ontologies").iterdir():
        if path.name.endswith(".tar.gz"):
            with tarfile.open(path) as archive:
                archive.extractall(folder, filter="data")
        elif path.suffix == ".gz":
            (folder / path.stem).write_bytes(gzip.decompress(path.read_bytes()))
        else:
            shutil.copy(path, folder)
    return folder
