"""Finds the ontologies in the public test data, and the files that supply their imports."""

import gzip
import tarfile
from functools import cache
from pathlib import Path
from xml.etree import ElementTree

from palo_cli.formats.reading.detection import format_of_text

DATA = Path(__file__).parents[3] / "shared/data"
EXTENSIONS = {
    **{name: name for name in ("ofn", "owx", "omn", "obo", "jsonld")},
    "rdfxml": "owl",
    "turtle": "ttl",
    "tuples": "nt",
}
_SUFFIXES = {".rdf", ".xml", ".n3", ".txt", *(f".{each}" for each in EXTENSIONS.values())}
_NO_ONTOLOGIES = (
    *("w3c-", "owl2-tests/all.rdf", "/Manifest", "/catalog"),  # test suites and their lists
    *("lwb-k", "/answers/", "robot/examples/uberon_module.txt", "-diff.txt", "-validation.txt"),
    "hfc-tuples",  # not N-Triples, so the OWL API cannot read the originals
)


@cache
def contents() -> dict[str, bytes]:
    """The files by the paths that they have once unpacked, catalogs included."""
    found = {}
    for path in sorted(DATA.rglob("*")):
        name = path.relative_to(DATA)
        if path.is_dir() or name.parts[0].startswith("w3c-"):
            continue
        if path.name.endswith(".tar.gz"):
            with tarfile.open(path) as archive:
                for member in filter(tarfile.TarInfo.isfile, archive):
                    found[name.parent / member.name] = archive.extractfile(member).read()
        elif path.suffix == ".gz":
            found[name.with_suffix("")] = gzip.decompress(path.read_bytes())
        else:
            found[name] = path.read_bytes()
    return {name.as_posix(): data for name, data in found.items() if name.suffix in _SUFFIXES}


def ontology_names() -> list[str]:
    return [name for name in contents() if not any(part in name for part in _NO_ONTOLOGIES)]


def unpack(folder: Path) -> Path:
    for name, data in contents().items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_bytes(data)
    return folder


def usual_extension(path: Path) -> str:
    """That of the file's syntax, since `.owl`, `.xml` and `.txt` may hold any."""
    return EXTENSIONS[format_of_text(path.name, path.read_text("utf-8", "replace")).name]


def catalog_of(path: Path) -> Path | None:
    """The nearest one, in the file's folder or up to four above it."""
    found = (each for folder in path.parents[:5] for each in sorted(folder.glob("catalog*.xml")))
    return next(found, None)


def entries(catalog: Path) -> dict[str, Path]:
    listed = ElementTree.parse(catalog).iterfind(".//{*}uri")
    paths = {entry.get("name"): (catalog.parent / entry.get("uri")).resolve() for entry in listed}
    return {name: path for name, path in paths.items() if path.is_file()}
