"""Times whole processes, and reports them as ratios to a peer from the same run."""

import gzip
import hashlib
import os
import resource
import shutil
import subprocess
import sys
import tarfile
import time
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from tempfile import TemporaryFile

ROOT = Path(__file__).parent.parent
SHARED = ROOT.parent / "shared"
PALO = Path(sys.executable).with_name("palo")

Command = Sequence[object]


class Skipped(Exception):
    """A workload's data or peer is not on this machine."""


@dataclass(frozen=True)
class Measurement:
    name: str
    seconds: float
    megabytes: float


def shared(path: str) -> Path:
    if not (SHARED / path).exists():
        raise Skipped(f"../shared/{path} is absent")
    return SHARED / path


def unpack_ontologies(folder: Path) -> Path:
    """Fill a folder with the public ontologies."""
    for path in shared("data/ontologies").iterdir():
        if path.name.endswith(".tar.gz"):
            with tarfile.open(path) as archive:
                archive.extractall(folder, filter="data")
        elif path.suffix == ".gz":
            (folder / path.stem).write_bytes(gzip.decompress(path.read_bytes()))
        else:
            shutil.copy(path, folder)
    return folder


def python(module: str, *arguments: object) -> Command:
    """The command that runs a module of `benchmarks`, such as a peer's driver."""
    return [sys.executable, "-m", f"benchmarks.{module}", *arguments]


def measure(name: str, command: Command, runs: int = 3, cap_gb: int = 12) -> Measurement:
    """The fastest of several runs. Exit code 1 means findings, so it counts as done."""
    return measure_in_turns({name: command}, runs, cap_gb)[0]


def measure_in_turns(
    commands: Mapping[str, Command], runs: int = 5, cap_gb: int = 12
) -> list[Measurement]:
    """The fastest run of each. Taking turns evens out a machine whose speed drifts."""
    outputs = {
        name: [part for part in command if isinstance(part, Path) and not part.exists()]
        for name, command in commands.items()
    }
    taken: dict[str, list[Measurement]] = {name: [] for name in commands}
    for _ in range(runs):
        for name, command in commands.items():
            # No run should pay for flushing what an earlier one wrote.
            for output in filter(Path.is_file, outputs[name]):
                output.unlink()
            os.sync()
            taken[name].append(_run(name, command, cap_gb))
    return [min(each, key=lambda run: run.seconds) for each in taken.values()]


def run_once(command: Command) -> None:
    """Run a step that is not measured."""
    _run(str(command[1]), command, cap_gb=12)


def digest(files: Iterable[Path]) -> str:
    """Of the files' bytes, one after the other."""
    total = hashlib.sha256()
    for path in files:
        with path.open("rb") as file:
            hashlib.file_digest(file, lambda: total)
    return total.hexdigest()


def report(title: str, own: Measurement, *peers: Measurement) -> None:
    print(f"\n{title}")
    for each in (own, *peers):
        ratio = own.seconds / each.seconds
        relation = (
            f"takes {ratio:.2f} times as long"
            if ratio >= 1
            else f"is {1 / ratio:.1f} times as fast"
        )
        note = "" if each is own else f"  {own.name} {relation}"
        print(f"  {each.name:<24}{each.seconds:8.2f} s{each.megabytes:7.0f} MB{note}", flush=True)


def _run(name: str, command: Command, cap_gb: int) -> Measurement:
    def cap_memory() -> None:
        resource.setrlimit(resource.RLIMIT_DATA, (cap_gb << 30, cap_gb << 30))

    with TemporaryFile() as messages:
        start = time.perf_counter()
        process = subprocess.Popen(
            list(map(str, command)),
            cwd=ROOT,
            stdout=subprocess.DEVNULL,
            stderr=messages,
            preexec_fn=cap_memory,
        )
        _, status, usage = os.wait4(process.pid, 0)
        seconds = time.perf_counter() - start
        process.returncode = os.waitstatus_to_exitcode(status)
        messages.seek(0)
        said = messages.read().decode(errors="replace")
    if process.returncode not in (0, 1) or "Traceback" in said:
        raise RuntimeError(f"{name} ended with {process.returncode}: {said[-500:]}")
    return Measurement(name, seconds, usage.ru_maxrss / 1024)
