"""Crashes, full disks and parallel use, with real processes."""

import json
import resource
import subprocess
import sys
import time
from contextlib import suppress

import duckdb
import pytest

BATCH = 5_000


def start(*arguments, **options):
    command = [sys.executable, "-m", "palo_cli", *map(str, arguments)]
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}
    return subprocess.Popen(command, **pipes | options)


def finish(process):
    out, err = process.communicate(timeout=300)
    assert process.returncode == 0, err
    return out


def size(store):
    return sum(each["entered"] for each in json.loads(store("log", "-f", "json").out))


def length(path):
    with suppress(FileNotFoundError):
        return path.stat().st_size
    return 0


@pytest.fixture
def batch(write):
    line = 'true <urn:x:{0}> <urn:p> <urn:y:{0}> "{0}"^^xsd:long\n'
    return write("batch.tuples", "".join(map(line.format, range(BATCH))))


@pytest.mark.parametrize("suffix", [".wal", ""], ids=["writing the journal", "writing the file"])
def test_kill_9_leaves_all_or_nothing(palo, store, db, lisa, batch, suffix):
    watched = db.with_name(db.name + suffix)
    before = length(watched)
    writer = start("store", "add", db, batch, "--force")
    while writer.poll() is None and length(watched) == before:
        time.sleep(0.0005)
    writer.kill()
    writer.communicate()
    survived = size(store)
    assert survived in (len(lisa), len(lisa) + BATCH)
    store("set", "lisa", "dom:isLocatedAt", "home")
    assert len(palo("convert", db).lines) == survived + 1


def test_a_full_disk_leaves_all_or_nothing(palo, store, db, lisa, contents, write, tmp_path):
    # Parquet is read without scratch files, so the limit is first met in the store or its journal.
    limit = 300_000
    text = "".join(f'x{n} p "{n}{"a" * 600}"\n' for n in range(2_000))
    palo("convert", write("long.tuples", text), "-o", tmp_path / "long.parquet")
    writer = start(
        *("store", "add", db, tmp_path / "long.parquet", "--force"),
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (limit, limit)),
    )
    _, err = writer.communicate(timeout=300)
    assert writer.returncode == 2
    assert "cannot write the store: file too large" in err
    assert contents() == lisa
    store("set", "lisa", "dom:isLocatedAt", "home")
    assert size(store) == len(lisa) + 1


def test_parallel_writers_and_readers_take_turns(palo, db, write, contents):
    creators = [
        start("store", "add", db, write(f"{name}.tuples", f"{name} p o"), "--force")
        for name in "ab"
    ]
    list(map(finish, creators))
    setters = [start("store", "set", db, "lisa", "at", f"room{n}") for n in range(3)]
    readers = [start("convert", db, "--to", "triples", "-f", "ntriples") for _ in range(2)]
    list(map(finish, setters))
    assert all(finish(reader).count("room") <= 1 for reader in readers)
    assert sorted(line.split()[0] for line in contents()) == ["false"] * 2 + ["true"] * 5
    assert palo("convert", db, "--to", "triples").out.count("room") == 1


def test_a_pipe_can_lead_from_a_store_back_into_it(db, lisa, contents):
    reader = start("convert", db, "--to", "triples", "-f", "ntriples")
    finish(start("store", "retract", db, "-", stdin=reader.stdout))
    finish(reader)
    assert len(contents()) == 2 * len(lisa)


def test_palo_waits_for_another_program(db, lisa):
    with duckdb.connect(str(db)):
        reader = start("store", "log", db)
        assert "waiting" in reader.stderr.readline()
    assert "add" in finish(reader)
