"""The promises of the file format."""

import gzip
import json
from pathlib import Path

import duckdb
import pytest

from tests.spelling import short

FIXTURES = Path(__file__).parent


def tamper(db, sql):
    with duckdb.connect(str(db)) as connection:
        connection.execute(sql)


@pytest.fixture
def version_1(db):
    """A store as palo first wrote them. Never write this file again."""
    db.write_bytes(gzip.decompress((FIXTURES / "version1.palo.gz").read_bytes()))
    return short((FIXTURES / "version1.tuples").read_text("utf-8"))


@pytest.mark.parametrize("numbering", ["numbering", "'of another palo'"])
def test_a_version_1_store_is_read_and_written(palo, store, db, contents, version_1, numbering):
    tamper(db, f"UPDATE palo SET numbering = {numbering}")
    assert contents() == version_1
    assert "rex" in palo("query", "SELECT ?x WHERE true ?x ex:kilos 2.5 ?t", db).out
    store("set", "lisa", "dom:isLocatedAt", "zoo", "--time", 9000)
    moved = ["false lisa dom:isLocatedAt school 9000", "true lisa dom:isLocatedAt zoo 9000"]
    assert contents() == sorted(version_1 + moved)
    log = json.loads(store("log", "-f", "json").out)
    assert [each["action"] for each in log] == ["add", "add", "set", "retract", "remove", "set"]


def test_removal_from_a_store_with_another_numbering(store, db, contents, version_1):
    tamper(db, "UPDATE palo SET numbering = ''")
    store("rollback", "--to", 5544)
    assert contents() == [line for line in version_1 if int(line.split()[-1]) <= 5544]


def flip_a_byte_in_each_block(db):
    data = bytearray(db.read_bytes())
    for at in range(3 * 4096 + 100, len(data), 16384):
        data[at] ^= 0xFF
    db.write_bytes(data)


@pytest.mark.parametrize(
    ("spoil", "message"),
    [
        (lambda db: tamper(db, "UPDATE palo SET format_version = 2"), "upgrade palo"),
        (lambda db: tamper(db, "DROP TABLE palo"), "another DuckDB database"),
        (lambda db: tamper(db, "DROP TABLE terms"), "damaged"),
        (lambda db: db.write_bytes(db.read_bytes()[:40_000]), "damaged"),
        (lambda db: db.write_bytes(b""), "damaged"),
        (lambda db: db.write_text("lisa rdf:type dom:Child"), "damaged"),
        (flip_a_byte_in_each_block, "damaged"),
    ],
)
def test_a_store_that_cannot_be_trusted_is_not_touched(palo, store, db, version_1, spoil, message):
    spoil(db)
    before = db.read_bytes()
    for run in (palo("convert", db, code=2), store("set", "a", "b", "c", code=2)):
        assert message in run.err
        assert db.name in run.err
    assert db.read_bytes() == before
    assert list(db.parent.iterdir()) == [db]


def test_the_journal_of_a_newer_store_is_not_merged(store, db, version_1):
    with duckdb.connect(str(db)) as connection:
        connection.execute("PRAGMA disable_checkpoint_on_shutdown")
        connection.execute("UPDATE palo SET format_version = 2")
    before = {path: path.read_bytes() for path in db.parent.iterdir()}
    assert len(before) == 2
    assert "upgrade palo" in store("set", "a", "b", "c", code=2).err
    assert {path: path.read_bytes() for path in db.parent.iterdir()} == before


def test_a_compressed_store_is_read_like_any_file(palo, version_1):
    packed = FIXTURES / "version1.palo.gz"
    assert short(palo("convert", packed).out) == version_1
    assert "another kind of file" in palo("store", "log", packed, code=2).err


def test_only_add_creates_a_store(store, db):
    assert "no such file" in store("set", "a", "b", "c", code=2).err
    assert not db.exists()


def test_a_store_does_not_wait_for_itself(store, db, version_1):
    assert "both the input and the target" in store("add", db, code=2).err
