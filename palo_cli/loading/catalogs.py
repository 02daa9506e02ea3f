"""Reads OASIS XML catalogs, such as the catalog-v001.xml that Protégé and ROBOT use."""

import gzip
import os
import re
import zlib
from collections import deque
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from functools import cache
from pathlib import Path
from urllib.parse import unquote

from palo_cli.formats.reading.detection import SAMPLE_SIZE, xml_root
from palo_cli.formats.reading.names import resolve
from palo_cli.formats.reading.text import ScratchFile, clean_text, first_bytes, unpacked
from palo_cli.formats.reading.xml import SEPARATOR, XML, feed, new_parser, split_name
from palo_cli.formats.registry import RDF_XML, format_by_extension
from palo_cli.formats.sources import Role, Source
from palo_cli.model.errors import Notice, PaloError, Position, Warn

CATALOG_NAME = "catalog-v001.xml"

_ON_A_DRIVE = re.compile(r"(?is)(?:file:(?://localhost)?/{0,3})?([a-z])[:|](/.*)")
_SIGN_OF_ONTOLOGY = re.compile(
    r"^[ \t]*(?:@prefix\s|@base\s|(?i:prefix)\s+[\w.-]*:\s*<|(?:Prefix|Ontology) ?\(|Prefix: .*<"
    r"|Ontology:|format-version:|\[Term\]|(?:<[^<>\s]*>|_:\S+)\s+(?:<[^<>\s]*:[^<>\s]*>|a)\s)"
    r'|"@(?:context|id|graph)"\s*:|"graphs"\s*:\s*\[|22-rdf-syntax-ns#',
    re.MULTILINE,
)


@dataclass
class _Catalog:
    entries: dict[str, tuple[str, Position]] = field(default_factory=dict)
    rewrites: dict[str, tuple[str, Position]] = field(default_factory=dict)
    further: list[str] = field(default_factory=list)

    def look_up(self, address: str) -> tuple[str, Position] | None:
        for spelling in (address, address.rstrip("#/"), f"{address}#", f"{address}/"):
            if spelling in self.entries:
                return self.entries[spelling]
        if start := max(filter(address.startswith, self.rewrites), key=len, default=None):
            target, position = self.rewrites[start]
            return target + address[len(start) :], position
        return None


class Catalogs:
    """The catalogs that were named, and those that lie beside the files."""

    def __init__(self, names: Sequence[str], scratch_file: ScratchFile, warn: Warn):
        self._scratch_file = scratch_file
        self._warn = warn
        self._named = [Path(name) for name in names]
        self._read = {path.resolve(): self._parse(path) for path in self._named}
        self._resolved = cache(Path.resolve)
        self._reported: set[Position] = set()

    def find(self, address: str, folders: Iterable[Path]) -> Path | None:
        """The ontology that the first catalog to know this IRI gives."""
        return self._find(address, folders, _is_ontology, "no ontology")

    def find_context(self, folder: Path, address: str) -> Path | None:
        """The JSON-LD context that a catalog gives for a file in this folder."""
        return self._find(address, [folder], _is_context, "no JSON-LD context")

    def _find(
        self, address: str, folders: Iterable[Path], fits: Callable[[Path], bool], otherwise: str
    ) -> Path | None:
        """A file that does not fit is never parsed, so no message can quote it."""
        due, seen = deque([*self._named, *(folder / CATALOG_NAME for folder in folders)]), set()
        while due:
            if (key := self._resolved(path := due.popleft())) in seen:
                continue
            seen.add(key)
            catalog = self._catalog(path)
            if entry := catalog.look_up(address):
                file = _local_path(entry[0])
                is_there = file and os.path.isfile(file)  # noqa: PTH113  It never raises.
                if file and is_there and fits(file):
                    return file
                what = otherwise if is_there else "no file here"
                self._report(f"the catalog gives {file or entry[0]}, which is {what}", entry[1])
            # As OASIS has it, a catalog's nextCatalogs come before the catalogs that follow it.
            due.extendleft(filter(None, map(_local_path, reversed(catalog.further))))
        return None

    def _report(self, message: str, position: Position) -> None:
        if position not in self._reported:
            self._reported.add(position)
            self._warn(Notice(message, position))

    def _catalog(self, path: Path) -> _Catalog:
        if (key := self._resolved(path)) not in self._read:
            try:
                self._read[key] = self._parse(path) if path.is_file() else _Catalog()
            except PaloError as error:
                self._read[key] = _Catalog()
                self._warn(Notice(f"the catalog was ignored: {error.message}", error.position))
        return self._read[key]

    def _parse(self, path: Path) -> _Catalog:
        name, catalog, parser = str(path), _Catalog(), new_parser()
        text = clean_text(name, unpacked(name, self._scratch_file), self._scratch_file, self._warn)
        bases = [path.absolute().as_uri()]

        def start(tag: str, given: dict[str, str]) -> None:
            kind, position = split_name(tag)[1], Position(name, parser.CurrentLineNumber)
            if len(bases) == 1 and kind != "catalog":
                raise PaloError(f"expected the element catalog, found {kind}", position)
            bases.append(resolve(given.get(f"{XML}{SEPARATOR}base", ""), bases[-1]))
            match kind, given:
                case "uri", {"name": address, "uri": target}:
                    catalog.entries.setdefault(address, (resolve(target, bases[-1]), position))
                case "rewriteURI", {"uriStartString": address, "rewritePrefix": target}:
                    catalog.rewrites.setdefault(address, (resolve(target, bases[-1]), position))
                case "nextCatalog", {"catalog": target}:
                    catalog.further.append(resolve(target, bases[-1]))

        parser.StartElementHandler = start
        parser.EndElementHandler = lambda _tag: bases.pop()
        list(
            feed(
                parser, Source(name, text, bases[0], RDF_XML, Role.NAMED, 0, False, self._warn, {})
            )
        )
        return catalog


def _is_ontology(path: Path) -> bool:
    """By its extension, or by how it begins where that says too little. A link's target counts."""
    name = path.resolve().name.lower().removesuffix(".gz")
    if format_by_extension(name) and not name.endswith((".json", ".xml")):
        return True
    sample = _start_of(path)
    return bool(_SIGN_OF_ONTOLOGY.search(sample)) or xml_root(sample) in ("RDF", "Ontology")


def _is_context(path: Path) -> bool:
    return '"@context"' in _start_of(path)


def _start_of(path: Path) -> str:
    try:
        with (
            gzip.open(path)
            if first_bytes(path).startswith(b"\x1f\x8b")
            else path.open("rb") as file
        ):
            start = file.read(SAMPLE_SIZE)
    except (OSError, EOFError, zlib.error, PaloError):
        return ""
    return start.replace(b"\0", b"").decode("latin-1").lstrip("\xef\xbb\xbf\xff\xfe")


def _local_path(address: str) -> Path | None:
    """The file that a `file:` address names, relative to the working folder if it is below it."""
    if (name := file_name(address, on_windows=os.name == "nt")) is None:
        return None
    path = Path(name)
    return path.relative_to(Path.cwd()) if path.is_relative_to(Path.cwd()) else path


def file_name(address: str, on_windows: bool) -> str | None:
    """The path in a `file:` address on this machine. Windows has no slash before a drive."""
    text = unquote(address.removesuffix("#"), errors="surrogateescape")
    text = text.replace("\\", "/").replace("\0", "")
    if "#" in address[:-1]:
        return None
    if on_windows and (drive := _ON_A_DRIVE.fullmatch(text)):
        return f"{drive[1]}:{drive[2]}"
    local = re.fullmatch(r"(?is)file:(?://(?:localhost)?)?(/(?!/).*)", text)
    return local[1] if local else None
