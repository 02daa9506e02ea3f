"""Reads files, with their imports, into a dataset."""

from collections import ChainMap
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import closing, contextmanager
from dataclasses import dataclass, field, replace
from functools import partial
from pathlib import Path

from palo_cli.engine.sql import id_list, subquery
from palo_cli.engine.workspace import Workspace
from palo_cli.formats.dataset import Dataset
from palo_cli.formats.reading.detection import (
    SAMPLE_SIZE,
    binary_format,
    parts_of,
    text_format,
    tuples_under_another_name,
)
from palo_cli.formats.reading.text import clean_text, joined, unpacked
from palo_cli.formats.registry import PARQUET, STORE, TUPLES, format_named
from palo_cli.formats.sources import Format, OwlReading, Role, Source
from palo_cli.loading.bundled import unit_declarations
from palo_cli.loading.catalogs import Catalogs
from palo_cli.loading.folders import Wanted, is_namespace_file, named_files
from palo_cli.loading.hfc_files import read_namespaces
from palo_cli.loading.imports import missing_imports, missing_modules
from palo_cli.loading.reading import read_sources
from palo_cli.model.errors import Notice, PaloError, Position, Warn
from palo_cli.model.prefixes import BUILT_IN, Prefixes, free_name
from palo_cli.model.terms import Term
from palo_cli.model.units import UNIT_PROPERTIES, Unit, declared_units
from palo_cli.temporal.holding import snapshot, spans_of, timeline
from palo_cli.temporal.origins import explain_place, statements_of

_LARGEST_KEPT = 2**23


@dataclass(frozen=True)
class LoadOptions:
    pal: bool = False
    follow_imports: bool = True
    input_format: str | None = None
    strict: bool = False
    prefixes: Prefixes = field(default_factory=dict)
    catalogs: Sequence[str] = ()
    memory_limit: str | None = None
    base: str | None = None
    """What relative IRIs in the named files start from, in place of each file's own address."""
    config: str | None = None
    """An HFC configuration file."""
    annotations: bool = True
    """If false, readers may skip the annotations that do not bear on reasoning, except labels."""
    owl: OwlReading = OwlReading.TRIPLES
    expands_macros: bool = False
    """Whether OBO files get the axioms that their macros imply."""
    keeps_lines: bool = False
    """Whether many places in the named files will be looked up."""
    in_memory: bool = False
    """Leave the triples that are read in Python in `dataset.in_memory`, and out of `stated`."""
    divert: Callable[[Source], Format | None] | None = None
    """May give a file a format of its own before anything is read, so that others can read it."""
    open_workspace: Callable[[Warn, str | None], Workspace] = Workspace
    """Takes the memory limit too."""
    needs_input: bool = True
    keep_going: bool = False
    """Leave unreadable files in `dataset.unreadable`, and say nothing of unresolved imports."""


@contextmanager
def open_dataset(names: Sequence[str], options: LoadOptions, warn: Warn) -> Iterator[Dataset]:
    """Load files into a new workspace. Errors about their tuples get a file and a line."""
    if options.needs_input and not (names or options.pal or options.config):
        raise PaloError("expected a file to read", help="give a FILE, --pal or --config")
    with closing(options.open_workspace(warn, options.memory_limit)) as space:
        dataset = Dataset(space)
        try:
            load(dataset, names, options)
            yield dataset
        except PaloError as error:
            explain_place(dataset, error)
            raise


def load(dataset: Dataset, names: Sequence[str], options: LoadOptions) -> None:
    """Add files to a dataset, then whatever they import."""
    space, known_before = dataset.space, list(dataset.unresolved)
    if options.input_format:
        format_named(options.input_format)
    wanted, options = _configured(space, names, options)
    wanted += named_files(names, space.warn)
    wanted += missing_modules(dataset) if options.pal else []
    catalogs = Catalogs(options.catalogs, space.db.scratch_file, space.warn)
    guard = partial(_guarded, dataset, options.keep_going)
    # HFC loads only the files that its configuration lists.
    follows = options.follow_imports and (not options.config or bool(options.catalogs))
    while wanted:
        sources = []
        for each in _unread(dataset, wanted):
            with guard():
                sources.append(_open(dataset, each, options))
                is_small = sources[-1].path.stat().st_size < _LARGEST_KEPT
                sources[-1].keeps_lines = (
                    options.keeps_lines and is_small and each.role is Role.NAMED
                )
                sources[-1].find_context = partial(catalogs.find_context, Path(each.name).parent)
        read_sources(dataset, sources, guard, options.in_memory)
        wanted = missing_imports(dataset, catalogs) if follows else []
    for source, ontology in dataset.unresolved:
        if not options.keep_going and (source, ontology) not in known_before:
            message = f"no input or catalog supplies the import {ontology}, so it was left out"
            space.warn(Notice(message, Position(source.name)))
    _gather_prefixes(dataset, options.prefixes)
    space.units = declared_units(unit_declarations()) | _own_units(dataset)


def _own_units(dataset: Dataset) -> dict[Term, Unit]:
    """An invalidated factor or dimension stays if none took its place, as old data needs it."""
    space, triples = dataset.space, set(dataset.unit_statements)
    if dataset.stated and len({triple[:2] for triple in triples}) < len(triples):
        properties = id_list(space.terms.ids(UNIT_PROPERTIES))
        about_units = subquery(f"SELECT * FROM {statements_of(dataset)} WHERE p IN {properties}")
        spans = spans_of(space, timeline(space, about_units))
        current = set(space.decode({3: snapshot(spans, None)}))
        settled = {triple[:2] for triple in current}
        triples = current | {triple for triple in triples if triple[:2] not in settled}
    return declared_units(triples)


def _configured(
    space: Workspace, names: Sequence[str], options: LoadOptions
) -> tuple[list[Wanted], LoadOptions]:
    """The files of HFC's configuration, and the options with its prefixes and its `.ns` files'."""
    files, prefixes = [], {}
    if options.config:
        from palo_cli.loading.hfc_configuration import read_configuration  # YAML is slow to import

        setup = read_configuration(options.config, space.warn)
        files, prefixes, space.configuration = setup.files, setup.prefixes, setup.configuration
    for name in filter(is_namespace_file, names):
        prefixes |= read_namespaces(name, space.warn)
    return files, replace(options, prefixes={**prefixes, **options.prefixes})


@contextmanager
def _guarded(dataset: Dataset, keep_going: bool) -> Iterator[None]:
    try:
        yield
    except PaloError as error:
        if not keep_going:
            raise
        explain_place(dataset, error)
        dataset.unreadable.append(error)


def _unread(dataset: Dataset, wanted: Iterable[Wanted]) -> Iterator[Wanted]:
    """Each file once, under whatever name. One that is loaded supplies the import as well."""
    for each in wanted:
        earlier = dataset.by_path.get(Path(each.name).resolve())
        if not earlier:
            yield each
        elif each.alias:
            earlier.aliases.append(each.alias)


def _open(dataset: Dataset, wanted: Wanted, options: LoadOptions) -> Source:
    space, name, is_named = dataset.space, wanted.name, wanted.role is Role.NAMED
    # It is listed before it is opened, so that an unreadable file is not asked for again.
    source = dataset.by_path[Path(name).resolve()] = Source(
        name=name,
        path=Path(name),
        base=(is_named and options.base) or Path(name).absolute().as_uri(),
        format=TUPLES,
        role=wanted.role,
        number=len(dataset.sources),
        strict=options.strict,
        warn=space.warn,
        given_prefixes={**BUILT_IN, **wanted.prefixes, **options.prefixes},
        annotations=options.annotations,
        owl=options.owl,
        expands_macros=options.expands_macros,
        aliases=[wanted.alias] if wanted.alias else [],
    )
    diverted = options.divert(source) if options.divert and not wanted.rules else None
    named = format_named(options.input_format) if options.input_format and is_named else None
    source.format = diverted or _format(space, source, wanted, named)
    if source.format is TUPLES:
        source.prefixes.update(wanted.prefixes)
    if wanted.rules:
        source.format = wanted.rules.applied_to(source.format)
    dataset.sources.append(source)
    return source


def _format(space: Workspace, source: Source, wanted: Wanted, named: Format | None) -> Format:
    """Tell a file's format, and point `source.path` at what its reader takes."""
    scratch_file = space.db.scratch_file
    if _is_held_store(space, source):
        return STORE
    if parts := parts_of(source.path):
        if parts[0].suffix == ".parquet":
            return PARQUET
        source.path = joined([str(part) for part in parts], scratch_file)
        return _text_format(space, source, wanted, named or TUPLES)
    source.path = unpacked(source.name, scratch_file)
    return binary_format(source.name, source.path) or _text_format(space, source, wanted, named)


def _is_held_store(space: Workspace, source: Source) -> bool:
    """Whether a writer has the file. On macOS, a look at our own store would drop its lock."""
    if not source.path.is_file():
        return False
    if not source.number and space.db.alias_of(source.path):
        return True
    try:
        if source.path.suffix == ".palo":
            source.path.open("rb").close()
    except PermissionError:  # how Windows refuses a file that is in use; the reader will wait
        return True
    return False


def _text_format(space: Workspace, source: Source, wanted: Wanted, named: Format | None) -> Format:
    encoding = wanted.rules.encoding if wanted.rules else None
    warn = _refuse if source.strict else space.warn
    source.path = clean_text(source.name, source.path, space.db.scratch_file, warn, encoding)
    if named or wanted.rules:
        return named or TUPLES
    with source.path.open(encoding="utf-8") as file:
        sample = file.read(SAMPLE_SIZE)
    if sample.strip() or len(sample) == SAMPLE_SIZE:
        found = text_format(source.name, sample)
        if found is TUPLES and (notice := tuples_under_another_name(source.name, sample)):
            space.warn(notice)
        return found
    if not wanted.in_folder:
        if source.name == "-":
            hint = "it is read only once, so give - for one argument at most"
            raise PaloError("expected statements, but standard input is empty", help=hint)
        raise source.error("expected statements, but the file is empty", 1)
    return TUPLES


def _refuse(guess: Notice) -> None:
    hint = "without --strict, palo guesses the encoding"
    raise PaloError("expected UTF-8, or a mark that names the encoding", guess.position, hint)


def _gather_prefixes(dataset: Dataset, given: Prefixes) -> None:
    """The first file to declare a name keeps it; a later file's namespace gets another name."""
    declared: dict[str, str] = {}
    own = [source for source in dataset.sources if source.role is not Role.BUNDLED]
    for source in own:
        declared = source.prefixes | declared
    declared = {**given, **declared}
    named = set(declared.values())
    for source in own:
        for name, namespace in source.prefixes.items():
            if namespace not in named:
                named.add(namespace)
                declared[free_name(name, namespace, ChainMap(declared, dict(BUILT_IN)))] = namespace
    for source in dataset.sources:
        if source.role is Role.BUNDLED:
            dataset.space.prefixes = source.prefixes | dataset.space.prefixes
    dataset.space.prefixes.update(declared)
    dataset.space.declared_prefixes = declared
