"""Classifies FBbt, FBdv and the EL part of GALEN, against py-whelk and Konclude.

Neither peer reads OBO, so they get OWL/XML, which py-whelk reads fastest.
"""

import shutil
import subprocess
import sys
import tarfile
from collections import defaultdict
from collections.abc import Iterable
from pathlib import Path
from xml.etree import ElementTree

from benchmarks.harness import PALO, Skipped, measure, python, report, shared

OWL = "http://www.w3.org/2002/07/owl#"
Pairs = set[tuple[str, str]]


def run(scratch: Path) -> None:
    if not (Path(sys.prefix, "whelk").is_dir() and shutil.which("Konclude")):
        raise Skipped("py-whelk or Konclude is not installed")
    with tarfile.open(shared("data/dl98/galen.tar.gz")) as archive:
        archive.extractall(scratch, filter="data")
    galen = _converted(scratch / "galen/galen-ians-full-undoctored.xml", scratch / "galen.elt")
    _compare("FBbt", shared("data/ontologies/fbbt-edit.obo.gz"), scratch)
    _compare("FBdv", shared("data/ontologies/fbdv.obo"), scratch)
    _compare("The EL part of GALEN", galen, scratch)


def _compare(title: str, source: Path, scratch: Path) -> None:
    owx = _converted(source, scratch / f"{source.name}.owx")
    own, of_whelk, of_konclude = (owx.with_suffix(end) for end in (".nt", ".txt", ".xml"))
    classify = [PALO, "classify", "--reasoner", "el"]
    palo = measure("palo", [*classify, source, "-o", own])
    same_file = measure("palo on OWL/XML", [*classify, owx, "-o", owx.with_suffix(".2.nt")])
    whelk = measure("py-whelk", python("peers.whelk", owx, of_whelk))
    konclude = measure(
        "Konclude", ["Konclude", "classification", "-w", "AUTO", "-i", owx, "-o", of_konclude]
    )
    found = _closed(_palo_pairs(own))
    if found != _closed(tuple(line.split()) for line in of_whelk.read_text().splitlines()):
        raise RuntimeError(f"{title}: the hierarchy differs from py-whelk's")
    complete = _closed(_konclude_pairs(of_konclude))
    if not found <= complete:
        raise RuntimeError(f"{title}: Konclude denies {min(found - complete)}")
    beyond = f"{len(complete - found):,} more in Konclude"
    agreement = f"{len(found):,} subsumptions as in py-whelk, {beyond}"
    report(f"{title}: {agreement}", palo, same_file, whelk, konclude)


def _converted(source: Path, target: Path) -> Path:
    subprocess.run([PALO, "convert", source, "-o", target], check=True, capture_output=True)
    return target


def _palo_pairs(path: Path) -> Pairs:
    return {(sub, sup) for sub, _, sup, _ in map(str.split, path.read_text().splitlines())}


def _konclude_pairs(path: Path) -> Pairs:
    pairs = set()
    for axiom in ElementTree.parse(path).getroot():
        names = [f"<{each.get('IRI')}>" for each in axiom]
        if axiom.tag == f"{{{OWL}}}SubClassOf":
            pairs.add((names[0], names[1]))
        elif axiom.tag == f"{{{OWL}}}EquivalentClasses":
            pairs.update((first, second) for first in names for second in names)
    return pairs


def _closed(pairs: Iterable[tuple[str, ...]]) -> Pairs:
    """The proper subsumptions that follow. An unsatisfiable class is only below Nothing."""
    thing, nothing = f"<{OWL}Thing>", f"<{OWL}Nothing>"
    parents = defaultdict(set)
    for sub, sup in pairs:
        parents[sub].add(sup)
    closed = set()
    for name in parents.keys() - {nothing}:
        above, new = set(), {name}
        while new:
            above |= new
            new = set().union(*(parents.get(each, ()) for each in new)) - above
        proper = {nothing} if nothing in above else above - {name, thing}
        closed.update((name, each) for each in proper)
    return closed
