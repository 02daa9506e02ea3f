"""How the CPU time of each command grows when an awkward input is ten times as large.

A ratio near 10 is linear, and one near 100 is quadratic. Each run is a fork of a process that has
imported palo, since the time to start would hide the growth. To try other pairs:

    python -m benchmarks.workloads.growth SIZE 'PATTERN OF COMMANDS' 'PATTERN OF SHAPES'
"""

import gc
import os
import pkgutil
import re
import resource
import shlex
import sys
from collections.abc import Iterator
from contextlib import suppress
from importlib import import_module
from pathlib import Path
from tempfile import TemporaryDirectory

import palo_cli
from benchmarks.awkward_shapes import NAMESPACE, SHAPES, write_shape
from palo_cli.cli.app import main

SIZE = 800
MOST_SECONDS = 20
_WORST_RATIO = 15
_SYNTAXES = {
    "ttl": "lists lookalikes prefixes",
    "nt": "lookalikes files",
    "trig": "lists",
    "nq": "literals",
    "rdf": "lists properties prefixes",
    "jsonld": "lists prefixes",
    "ofn": "annotations prefixes",
    "owx": "restriction literals",
    "omn": "lists annotations",
    "obo": "parents annotations",
    "obographs": "parents",
    "tuples": "prefixes",
    "parquet": "literals",
    "elt": "ladder",
    "towl": "lists",
}
_PATH_QUERY = "'SELECT ?c { :C0 rdfs:subClassOf+ ?c }'"

# A name, the arguments, and the shapes that are hardest for it. A command runs in a folder of its
# shape and size, where it finds what `_prepare` and the commands before it have written.
COMMANDS: dict[str, tuple[str, str]] = {
    "show": ("show {input}", "chain cycle ladder equivalents prefixes files"),
    "show html": ("show {input} -f html", "chain properties"),
    "show --stats": ("show {input} --stats", "cycle properties"),
    **{
        name: (arguments, shapes)
        for syntax, shapes in _SYNTAXES.items()
        for name, arguments in {
            f"convert to {syntax}": f"convert {{input}} -o out.{syntax}",
            f"convert from {syntax}": f"convert out.{syntax} -f ntriples",
        }.items()
    },
    "merge": ("merge {input} --provenance", "files lookalikes"),
    "diff": ("diff {input} edited.ttl", "lookalikes lists"),
    "diff --by axiom": ("diff {input} edited.ttl --by axiom", "lookalikes parents annotations"),
    "diff to html": ("diff start.ttl {input} --by axiom -f html", "lists"),
    "diff --inferred": ("diff {input} edited.ttl --inferred", "chain children"),
    "fmt": ("fmt {input} --diff", "lists literals"),
    "fmt --sorted": ("fmt {input} --sorted --check", "parents prefixes"),
    "extract star": ("extract {input} --method star --term :C0 --term :Top", "ladder lists"),
    "extract mireot": (
        "extract {input} --method mireot --term :C0 --intermediates minimal",
        "chain ladder",
    ),
    "extract subset": ("extract {input} --method subset --terms terms.txt", "chain ladder"),
    "rename": ("rename {input} --mapping names.csv --allow-missing", "chain"),
    "rename --in-place": ("rename edited.ttl --map :C0=:First --in-place", "prefixes parents"),
    "export": ("export {input} --columns 'ID|LABEL|SubClass Of|SubClasses'", "children parents"),
    "template": ("template template.csv --context {input}", "children"),
    "query": (f"query {_PATH_QUERY} {{input}}", "chain ladder"),
    "lint": (
        "lint {input}",
        "cycle ladder guarded disjoints restriction properties concepts slips prefixes files",
    ),
    "lint with proofs": ("lint {input}", "clash"),
    "lint with shapes": ("lint {input}", "constraints"),
    "lint --fix": ("lint edited.ttl --fix", "slips"),
    "close": ("close {input} --profile owl-rl", "children parents disjoints lookalikes"),
    "explain": ("explain ':C0 rdfs:subClassOf :Top' {input} --profile owl-rl", "chain ladder"),
    "history": ("history lisa visits.tuples", "children"),
}


def run(scratch: Path, size: int = SIZE, commands: str = "", shapes: str = "") -> None:
    import_palo()
    print(f"\nCPU seconds at sizes {size:,} and {10 * size:,}, without the start of Python")
    ratios = []
    for name, shape, arguments in _pairs(commands, shapes):
        small, large = (
            cpu_seconds(arguments, _prepare(shape, each, scratch)) for each in (size, 10 * size)
        )
        ratios.append(large / small)
        note = "  faster than its input" if ratios[-1] > _WORST_RATIO else ""
        print(f"  {name:<24}{shape:<13}{small:6.2f}{large:7.2f}{ratios[-1]:6.1f}{note}", flush=True)
    print(f"  The greatest of {len(ratios)} ratios is {max(ratios):.1f}")


def _pairs(commands: str, shapes: str) -> Iterator[tuple[str, str, str]]:
    for name, (arguments, hardest) in COMMANDS.items():
        chosen = [each for each in SHAPES if re.search(shapes, each)] if shapes else hardest.split()
        for shape in chosen if re.search(commands, name) else ():
            yield (
                name,
                shape,
                arguments.replace("{input}", "modules" if shape == "files" else "shape.ttl"),
            )


def _prepare(shape: str, size: int, scratch: Path) -> Path:
    if (folder := scratch / f"{shape}-{size}").exists():
        return folder
    path = write_shape(shape, size, folder)
    text = (path / "0.ttl" if path.is_dir() else path).read_text("utf-8")
    visit = (
        'true lisa dom:hasLabValue v{0} "{0}"^^xsd:long\ntrue v{0} dom:bsl "7"^^xsd:mmol_L "{0}"'
    )
    files = {
        "start.ttl": text.splitlines()[:6],
        "edited.ttl": [text.replace(":Top", ":Summit"), ":C0 rdfs:subClassOf :New ."],
        "terms.txt": [f"{NAMESPACE}C{n}" for n in range(0, size, 2) if f":C{n} " in text],
        "names.csv": ["old,new", *(f":C{n},:D{n}" for n in range(size))],
        "template.csv": ["ID,Name,Parent", "ID,LABEL,SC %"]
        + [f":N{n},new {n},{f'new {n - 1}' if n else ':C0'}" for n in range(size)],
        "visits.tuples": [f"{visit.format(n)}^^xsd:long" for n in range(size)],
    }
    for name, lines in files.items():
        (folder / name).write_text("\n".join(lines) + "\n", "utf-8")
    return folder


def import_palo() -> None:
    for module in pkgutil.walk_packages(palo_cli.__path__, "palo_cli."):
        if not module.name.startswith(("palo_cli.spark", "palo_cli.lsp", "palo_cli.__main__")):
            with suppress(ImportError):
                import_module(module.name)


def cpu_seconds(arguments: str, folder: Path) -> float:
    """Of one command in a fork. A run that is stopped counts as the time that it had."""
    sys.stdout.flush()
    if not (child := os.fork()):
        _run_in_fork(arguments, folder)
    _, status, usage = os.wait4(child, 0)
    if os.waitstatus_to_exitcode(status) > 1:
        raise RuntimeError(f"{arguments} failed: {(folder / 'messages').read_text()[-500:]}")
    return usage.ru_utime + usage.ru_stime


def _run_in_fork(arguments: str, folder: Path) -> None:
    code = 2
    try:
        gc.set_threshold(500_000)  # as in `palo_cli.__main__`
        os.chdir(folder)
        resource.setrlimit(resource.RLIMIT_CPU, (MOST_SECONDS, MOST_SECONDS))
        os.dup2(os.open(os.devnull, os.O_WRONLY), 1)
        os.dup2(os.open("messages", os.O_WRONLY | os.O_CREAT | os.O_TRUNC, 0o600), 2)
        sys.argv = ["palo", *shlex.split(arguments)]
        main()
    except SystemExit as end:
        code = int(end.code or 0)
    finally:
        sys.stderr.flush()
        os._exit(code)


if __name__ == "__main__":
    with TemporaryDirectory(prefix="palo-bench-") as name:
        run(Path(name), int(sys.argv[1]), *sys.argv[2:])
