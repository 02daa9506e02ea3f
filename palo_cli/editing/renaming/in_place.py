"""Renames terms in the text of files. Each new text is read again before any file is replaced."""

import codecs
import gzip
import re
from collections import Counter
from collections.abc import Collection, Iterator, Sequence, Set
from contextlib import ExitStack
from dataclasses import dataclass, replace
from pathlib import Path

from palo_cli.editing.names.finding import LANGUAGES, SYNTAXES, language_of, names_in
from palo_cli.editing.names.occurrences import Form, Occurrence
from palo_cli.editing.names.rewriting import applied, renaming_edits
from palo_cli.editing.renaming.deprecation import with_deprecated
from palo_cli.editing.renaming.mapping import Rename, Renaming, names_used, planned
from palo_cli.editing.renaming.statements import Deprecated, deprecated_terms
from palo_cli.engine.sql import subquery
from palo_cli.formats.dataset import Dataset
from palo_cli.formats.owl_syntax.tokens import STANDARD_PREFIXES
from palo_cli.formats.reading.text import clean_text, is_gzip
from palo_cli.formats.reading.unsaved import unsaved_text
from palo_cli.formats.sources import OwlReading, Role, Source
from palo_cli.formats.writing.output import atomic_file
from palo_cli.loading.folders import named_files
from palo_cli.model.errors import Notice, PaloError, Position, unreported
from palo_cli.model.prefixes import Prefixes, Shortener
from palo_cli.model.terms import Row, Term, is_blank, is_iri, local_name
from palo_cli.model.vocabulary import LOGIC, OBO_IN_OWL, OWL
from palo_cli.temporal.origins import statements_of

_WITHOUT_TEXT = "leave out --in-place, and write the result with -o"
_TAKING_PREFIXES = ("tuples", "elt", *LANGUAGES.values())


@dataclass(frozen=True)
class Change:
    text: str
    content: bytes
    """The text in the file's encoding."""
    names: int
    """How many names changed."""


@dataclass(frozen=True)
class _File:
    name: str
    syntax: str
    text: str
    codec: str
    prefixes: Prefixes
    """Those that it may use without declaring them."""
    source: Source | None

    def names(self, known: Collection[Term]) -> Iterator[Occurrence]:
        base = self.source.base if self.source else Path(self.name).absolute().as_uri()
        return names_in(self.text, self.syntax, self.prefixes, base, known)


def data_and_code(names: Sequence[str]) -> tuple[list[str], list[str]]:
    """The files and folders with statements, and the files with rules or queries."""
    code = [name for name in names if language_of(name)]
    data = [name for name in names if name not in code]
    for folder in (Path(name) for name in names if Path(name).is_dir()):
        inside = (each for each in sorted(folder.rglob("*")) if language_of(each.name))
        visible = (e for e in inside if not any(p[0] == "." for p in e.relative_to(folder).parts))
        code += (found := [str(each) for each in visible if each.is_file()])
        try:
            next(named_files([str(folder)], unreported))
        except PaloError:
            data = [name for name in data if not (found and Path(name) == folder)]
    return data, code


def rename_in_place(dataset: Dataset, code: Sequence[str], how: Rename) -> dict[str, int]:
    """Gives the number of names that changed in each file. On an error, no file changes."""
    changes = renamed_texts(dataset, code, how)
    with ExitStack() as drafts:
        for name, change in changes.items():
            drafts.enter_context(atomic_file(name)).write(change.content)
    return {name: change.names for name, change in changes.items()}


def renamed_texts(dataset: Dataset, code: Sequence[str], how: Rename) -> dict[str, Change]:
    """What each file that changes would become."""
    queries = [
        _opened(name, None, dataset) for name in {Path(e).resolve(): e for e in code}.values()
    ]
    used = names_used(dataset)
    used |= {e.term for file in queries for e in file.names(used) if e.form is not Form.NAMESPACE}
    renaming = planned(dataset, how, used)
    named = (each for each in dataset.sources if each.role is Role.NAMED)
    files = [_opened(e.name, e, dataset) for e in named if _is_concerned(e, dataset, renaming)]
    is_joining = len(set(map(renaming.term, used))) < len(used)
    if is_joining and _ends_a_statement(dataset, renaming):
        message = "joining terms in the text could end a statement that still holds of one of them"
        raise PaloError(message, help=_WITHOUT_TEXT)
    stubs = deprecated_terms(dataset, renaming, used) if how.deprecate else {}
    for file in (each for each in queries if each.syntax in ("toql", "dialogue")):
        for notice in _ambiguities(file, used, renaming):
            dataset.space.warn(notice)
    changes = {}
    for file in (*files, *queries):
        try:
            own = stubs.get(file.source, []) if file.source else []
            text, count = _renamed(file, renaming, used, own, dataset)
            if text != file.text:
                changes[file.name] = Change(text, _encoded(text, file), count)
        except PaloError as error:
            error.position = error.position or Position(file.name)
            raise
    return changes


def _ambiguities(file: _File, used: Set[Term], renaming: Renaming) -> Iterator[Notice]:
    """A notice for each word that may mean a renamed term, or another of the same local name."""
    certain = {each.start for each in file.names(used)}
    changed = {local_name(name): name for name in sorted(used) if renaming.term(name) != name}
    words = file.names(changed.values())
    unsure = {e.start: e for e in words if e.form is Form.LOCAL and e.start not in certain}
    for start, each in sorted(unsure.items()):
        message = f"{local_name(each.term)} is the name of several terms, so it was left as it is"
        yield Notice(message, Position(file.name, file.text.count("\n", 0, start) + 1))


def _is_concerned(source: Source, dataset: Dataset, renaming: Renaming) -> bool:
    """A format whose text cannot be changed is no obstacle if it has none of the names."""
    if source.format.name in SYNTAXES:
        return True
    names = names_used(replace(dataset, stated=dict(dataset.stated_by([source]))))
    return any(renaming.term(name) != name for name in names)


def _ends_a_statement(dataset: Dataset, renaming: Renaming) -> bool:
    """Whether a `false` is about a statement that, under the new names, is also another one."""
    if not dataset.stated:
        return False
    space, statements = dataset.space, statements_of(dataset)
    triples = f"SELECT DISTINCT s AS c0, p AS c1, o AS c2 FROM {statements}"
    ended = subquery(f"{triples} WHERE polarity = {space.terms.id(LOGIC.false)}")
    if not (ends := {tuple(map(renaming.term, row)) for row in space.decode({3: ended})}):
        return False
    counts = Counter(tuple(map(renaming.term, row)) for row in space.decode({3: subquery(triples)}))
    return any(counts[row] > 1 for row in ends)


def _opened(name: str, source: Source | None, dataset: Dataset) -> _File:
    syntax = source.format.name if source else language_of(name) or ""
    if name == "-" or syntax not in SYNTAXES or Path(name).is_dir():
        what = "standard input" if name == "-" else syntax
        raise PaloError(
            f"--in-place cannot change the text of {what}", Position(name), _WITHOUT_TEXT
        )
    prefixes = undeclared_prefixes(syntax, source, dataset.space.prefixes)
    if (unsaved := unsaved_text(name)) is not None:
        mark = "-sig" * unsaved.startswith("<?xml")  # overrides the encoding that it names
        return _File(name, syntax, unsaved, f"utf-8{mark}", prefixes, source)
    data = Path(name).read_bytes()
    data = gzip.decompress(data) if is_gzip(Path(name)) else data
    codec = {codecs.BOM_UTF16_LE: "utf-16-le", codecs.BOM_UTF16_BE: "utf-16-be"}.get(
        data[:2], "utf-8"
    )
    stated = re.match(rb"""<\?xml\s[^>]*encoding\s*=\s*["'](iso-8859-1|windows-1252)""", data, re.I)
    codec = stated[1].decode() if stated else codec
    return _File(name, syntax, data.decode(codec, "surrogateescape"), codec, prefixes, source)


def undeclared_prefixes(syntax: str, source: Source | None, of_dataset: Prefixes) -> Prefixes:
    """Those that a file may use without declaring them."""
    prefixes = source.given_prefixes if source else of_dataset
    if syntax not in _TAKING_PREFIXES:
        prefixes = STANDARD_PREFIXES if syntax in ("ofn", "omn") else {}
    if source and syntax in ("tuples", "omn"):  # a namespace file, or the ontology's IRI, adds some
        prefixes = {**prefixes, **source.prefixes}
    return prefixes


def _encoded(text: str, file: _File) -> bytes:
    try:
        data = text.encode(file.codec, "surrogateescape")
    except UnicodeEncodeError:
        raise PaloError(f"a new name has a letter that {file.codec} lacks") from None
    # A name that ends in .gz is compressed as it is written.
    path = Path(file.name)
    is_hidden_gzip = path.exists() and is_gzip(path) and not file.name.lower().endswith(".gz")
    return gzip.compress(data, mtime=0) if is_hidden_gzip else data


def _renamed(
    file: _File, renaming: Renaming, used: Set[Term], stubs: list[Deprecated], dataset: Dataset
) -> tuple[str, int]:
    def new_term(name: Occurrence) -> Term:
        return renaming.term(name.term, name.is_subject and file.source is not None)

    names = list(file.names(used))
    edits = renaming_edits(file.text, names, new_term, renaming.namespace, file.prefixes)
    text = applied(file.text, edits)
    if source := file.source:
        before = _rows(source)
        after = (
            _rows(source, _encoded(text, replace(file, name=str(source.path))), dataset)
            if edits
            else before
        )
        _verify(before, after, renaming, source, dataset.space.prefixes)
        if stubs:
            declared = {
                e.prefix: e.term[1:-1]
                for e in replace(file, text=text).names(set())
                if e.form is Form.NAMESPACE
            }
            is_timed = any(len(row) == 5 for row in before)
            text = with_deprecated(text, file.syntax, stubs, declared, is_timed)
            _rows(source, _encoded(text, replace(file, name=str(source.path))), dataset)
    return text, sum(e.form is not Form.NAMESPACE and new_term(e) != e.term for e in names)


def _rows(source: Source, data: bytes | None = None, dataset: Dataset | None = None) -> set[Row]:
    """What a file states, or would state with other bytes. All blank nodes look alike."""
    copy = replace(source, prefixes=dict(source.prefixes), tolerated={}, warn=unreported)
    copy.owl = OwlReading.TRIPLES
    if data is not None and dataset:
        scratch_file = dataset.space.db.scratch_file
        (path := scratch_file(".renamed")).write_bytes(data)
        copy.path = clean_text(source.name, path, scratch_file, copy.warn)
    rows = (row for _, row in source.format.read(copy, False))
    return {tuple(Term("_:b") if is_blank(term) else term for term in row) for row in rows}


def _verify(
    before: Set[Row], after: Set[Row], renaming: Renaming, source: Source, prefixes: Prefixes
) -> None:
    """The new text must state what the old one did, under the new names."""

    def expected(row: Row) -> Row:
        at = int(len(row) == 5)
        described = (at, at + 2) if row[at + 1 : at + 2] == (OWL.annotatedSource,) else (at,)
        return tuple(renaming.term(term, n in described) for n, term in enumerate(row))

    wrong = set(map(expected, before)) ^ after
    if source.format.name == "obo":  # the reader keeps each frame's id as text too
        wrong = {row for row in wrong if not {OBO_IN_OWL.id, OBO_IN_OWL.shorthand} & set(row)}
    if wrong:
        shown = Shortener(prefixes).row(min(wrong, key=lambda row: (not is_iri(row[0]), row)))
        message = f"changing only names in this text would get a statement wrong: {shown[:200]}"
        raise PaloError(message, Position(source.name), f"no file was changed; {_WITHOUT_TEXT}")
