"""How many of the slips planted in real ontologies lint finds, at the right line."""

import gzip
import os
import shutil
import tarfile
from pathlib import Path

from benchmarks.harness import shared
from benchmarks.mutations.functional import FUNCTIONAL
from benchmarks.mutations.obo import OBO
from benchmarks.mutations.planting import outcomes
from benchmarks.mutations.rdf_xml import RDF_XML
from benchmarks.mutations.skos import SKOS
from benchmarks.mutations.slips import Slip
from benchmarks.mutations.turtle import TURTLE

FILES = {
    "time.ttl": TURTLE,
    "cco.ttl": TURTLE,
    "physh.ttl": SKOS,
    "pizza.owl": RDF_XML,
    "fbdv-2016/fbdv.owl": RDF_XML,
    "pizza.ofn": FUNCTIONAL,
    "fbdv.obo": OBO,
    "pato/pato-base.obo": OBO,
}


def run(scratch: Path) -> None:
    """The environment variable SEED picks other places."""
    seed, found, planted = int(os.environ.get("SEED", "1")), 0, 0
    print("\nSlips that lint finds at the right line")
    tried: set[Slip] = set()
    for name, kinds in FILES.items():
        # A slip that needs a run of its own is planted only in the first file with a place for it.
        slips = [each for each in kinds if not (each.alone and each in tried)]
        own = list(outcomes(_unpacked(name, scratch / "originals"), slips, seed, scratch))
        names = {each.slip for each in own}
        tried |= {each for each in slips if each.name in names}
        missed = [each for each in own if not each.checks]
        print(f"  {name}: {len(own) - len(missed)} of {len(own)}", flush=True)
        for each in missed:
            print(f"    missed {each.slip}: {' '.join(each.text.split())[:160]}")
        found, planted = found + len(own) - len(missed), planted + len(own)
    print(f"  in all: {found} of {planted}, {found / planted:.1%}")


def _unpacked(name: str, folder: Path) -> Path:
    data, target = shared("data/ontologies"), folder / name
    folder.mkdir(exist_ok=True)
    if "/" in name:
        with tarfile.open(data / f"{Path(name).parent}.tar.gz") as archive:
            archive.extractall(folder, filter="data")
    elif (data / name).exists():
        shutil.copy(data / name, target)
    else:
        target.write_bytes(gzip.decompress((data / f"{name}.gz").read_bytes()))
    return target
