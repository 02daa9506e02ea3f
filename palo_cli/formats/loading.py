"""Reads files, with their imports, into a dataset."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from contextlib import closing, contextmanager
from dataclasses import dataclass, field
from pathlib import Path

from palo_cli.engine.sql import columns
from palo_cli.engine.workspace import Workspace
from palo_cli.formats.blank_nodes import keep_apart
from palo_cli.formats.bundled import MODULES, unit_declarations
from palo_cli.formats.dataset import Dataset
from palo_cli.formats.decoding import clean_file
from palo_cli.formats.imports import missing_imports, read_headers
from palo_cli.formats.locating import explain_place
from palo_cli.formats.registry import STORE, detect_format, format_named, is_store
from palo_cli.formats.sources import Format, Role, Source
from palo_cli.model.errors import Notice, PaloError, Position, Warn
from palo_cli.model.prefixes import BUILT_IN, Prefixes
from palo_cli.model.terms import Row
from palo_cli.model.units import UNIT_PROPERTIES, declared_units


@dataclass(frozen=True)
class LoadOptions:
    pal: bool = False
    follow_imports: bool = True
    input_format: str | None = None
    strict: bool = False
    prefixes: Prefixes = field(default_factory=dict)
    catalogs: Sequence[str] = ()
    memory_limit: str | None = None


@contextmanager
def open_dataset(names: Sequence[str], options: LoadOptions, warn: Warn) -> Iterator[Dataset]:
    """Load files into a new workspace. Errors about their tuples get a file and a line."""
    with closing(Workspace(warn, options.memory_limit)) as space:
        space.prefixes.update(options.prefixes)
        dataset = Dataset(space)
        try:
            load(dataset, names, options)
            yield dataset
        except PaloError as fault:
            explain_place(dataset, fault)
            raise


def load(dataset: Dataset, names: Sequence[str], options: LoadOptions) -> None:
    """Add files to a dataset, then whatever they import."""
    wanted = [(name, Role.NAMED) for name in dict.fromkeys(names)]
    if options.pal:
        wanted += [(str(path), Role.BUNDLED) for path in MODULES.values()]
    while wanted:
        _read(dataset, [_open(dataset, name, role, options) for name, role in wanted])
        read_headers(dataset)
        wanted = missing_imports(dataset) if options.follow_imports else []
    for source, ontology in dataset.unresolved:
        message = f"the import {ontology} is not among the inputs, so it was left out"
        dataset.space.warn(Notice(message, Position(source.name)))
    for source in reversed(dataset.sources):
        if source.role is not Role.BUNDLED:
            dataset.space.prefixes.update(source.prefixes)
    declared = dataset.statements((predicate, None) for predicate in UNIT_PROPERTIES)
    own_units = declared_units(row for _, row in declared)
    dataset.space.units = declared_units(unit_declarations()) | own_units


def _open(dataset: Dataset, name: str, role: Role, options: LoadOptions) -> Source:
    space = dataset.space
    if is_store(name):
        path, chosen = Path(name), STORE
    else:
        path = clean_file(name, space.db.scratch_file, space.warn)
        chosen = _text_format(name, path, options.input_format if role is Role.NAMED else None)
    source = Source(
        name=name,
        path=path,
        base=Path(name).absolute().as_uri(),
        format=chosen,
        role=role,
        number=len(dataset.sources),
        strict=options.strict,
        warn=space.warn,
        given_prefixes={**BUILT_IN, **options.prefixes},
    )
    dataset.sources.append(source)
    return source


def _text_format(name: str, path: Path, named: str | None) -> Format:
    with path.open(encoding="utf-8") as file:
        start = file.read(2**16)
    if not start.strip() and len(start) < 2**16:
        raise PaloError("expected statements, but the file is empty", Position(name, 1))
    return format_named(named) if named else detect_format(name, start)


def _read(dataset: Dataset, sources: Sequence[Source]) -> None:
    careful = []
    for source in sources:
        read_tables = source.format.read_tables
        if read_tables and (tables := read_tables(dataset.space, source)) is not None:
            for table in tables.values():
                column = f"source INTEGER DEFAULT {source.number}"
                dataset.space.db.execute(f"ALTER TABLE {table} ADD COLUMN {column}")
            dataset.add(tables)
        else:
            careful.append(source)
    if careful:
        _read_in_python(dataset, careful)


def _read_in_python(dataset: Dataset, sources: Sequence[Source]) -> None:
    space = dataset.space
    taken = {text for (text,) in space.db.rows("SELECT text FROM terms WHERE text ^@ '_'")}
    by_length: defaultdict[int, list[Row]] = defaultdict(list)
    for source in sources:
        rows = [row for _, row in source.format.read(source, False)]
        for row in keep_apart(source, rows, taken):
            by_length[len(row)].append((*row, str(source.number)))
    for length, group in by_length.items():
        types = dict.fromkeys(columns(length), "VARCHAR") | {"source": "INTEGER"}
        texts = space.db.create_from_rows("texts", types, group)
        dataset.add({length: space.encode_table(texts, columns(length))})
        space.db.drop(texts)
