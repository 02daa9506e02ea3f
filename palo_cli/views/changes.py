"""The statements that one version has and another lacks, and reports of them by subject."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

from palo_cli.engine.sql import columns, listed, subquery
from palo_cli.engine.workspace import TupleSet, Workspace
from palo_cli.formats.dataset import Dataset
from palo_cli.formats.reading.blank_nodes import renamed_row
from palo_cli.formats.turtle.writer import turtle_blocks
from palo_cli.loading.loader import LoadOptions, load, open_dataset
from palo_cli.model.content_labels import content_labels
from palo_cli.model.errors import PaloError, Warn
from palo_cli.model.prefixes import Prefixes, Shortener
from palo_cli.model.terms import Row, Term, flattened, is_blank, preferred_text
from palo_cli.model.vocabulary import LOGIC, OWL, RDFS
from palo_cli.model.wording import counted, printable
from palo_cli.temporal.origins import asserted_triples, explain_place
from palo_cli.temporal.quintuples import has_quintuples
from palo_cli.temporal.views import working_tuples
from palo_cli.views.diff_reports import Section

# A triple term counts too, since there may be a blank node inside it.
_BLANK_IDS = "(SELECT id FROM terms WHERE text ^@ '_' OR text ^@ '<<')"


@dataclass(frozen=True)
class Changes:
    removed: Sequence[Row]
    added: Sequence[Row]
    labels: Mapping[Term, str]
    """What the terms are called, in the new version if it says."""
    prefixes: Prefixes


def compare(old: str, new: str, options: LoadOptions, lang: str, warn: Warn) -> Changes:
    """Compare two files or folders. A literal that is spelt otherwise has changed."""
    options = replace(options, follow_imports=False)
    with open_dataset([new], options, warn) as after:
        # A copy of the old version under another name must give the same relative IRIs.
        base = options.base or (after.sources[0].base if len(after.sources) == 1 else None)
        before, prefixes = Dataset(after.space), dict(after.space.prefixes)
        try:
            load(before, [old], replace(options, base=base))
            after.space.prefixes.update(prefixes)
            return _changes(before, after, lang)
        except PaloError as error:
            explain_place(before, error)
            raise


def _changes(old: Dataset, new: Dataset, lang: str) -> Changes:
    space = new.space
    before, after = working_tuples(old), working_tuples(new)
    if has_quintuples(space, before) != has_quintuples(space, after):
        # Time slices are compared as they are written, unless the other version has quintuples.
        before, after = (working_tuples(each, unslice=True) for each in (old, new))
    blank_before, blank_after = _with_blank_nodes(space, before), _with_blank_nodes(space, after)
    removed = [*_named_only_in(space, before, after), *(blank_before - blank_after)]
    added = [*_named_only_in(space, after, before), *(blank_after - blank_before)]
    labels = _labels(old, lang) | _labels(new, lang) if removed or added else {}
    return Changes(sorted(removed), sorted(added), labels, space.prefixes)


def _named_only_in(space: Workspace, tuples: TupleSet, others: TupleSet) -> Iterator[Row]:
    lacking = {}
    for length, table in tuples.items():
        if length in others:
            table = subquery(
                f"FROM {table} ANTI JOIN {others[length]} USING ({listed(columns(length))})"
            )
        lacking[length] = subquery(f"FROM {table} WHERE NOT ({_has_blank_node(length)})")
    return space.decode(lacking)


def _with_blank_nodes(space: Workspace, tuples: TupleSet) -> set[Row]:
    """The tuples that hold blank nodes, under labels that depend on their content alone."""
    chosen = {
        n: subquery(f"FROM {table} WHERE {_has_blank_node(n)}") for n, table in tuples.items()
    }
    rows = list(space.decode(chosen))
    labels = content_labels(rows)
    return {renamed_row(row, labels) for row in rows}


def _has_blank_node(length: int) -> str:
    return " OR ".join(f"{column} IN {_BLANK_IDS}" for column in columns(length))


def _labels(dataset: Dataset, lang: str) -> dict[Term, str]:
    literals = defaultdict(list)
    for _, (term, _, label) in asserted_triples(dataset, [(RDFS.label, None)]):
        literals[term].append(label)
    return {term: text for term, each in literals.items() if (text := preferred_text(each, lang))}


def summary(changes: Changes) -> str:
    if not changes.removed and not changes.added:
        return "no differences"
    return f"{counted(len(changes.removed), 'statement')} removed, {len(changes.added):,} added"


def sections(changes: Changes) -> Iterator[Section]:
    short = Shortener(changes.prefixes)
    # Sorting by predicate before sign puts a new value right under the old one.
    by_subject: defaultdict[Term, list[tuple[Term, bool, str]]] = defaultdict(list)
    for is_added, rows in enumerate((changes.removed, changes.added)):
        for group in _linked_by_blank_nodes(rows):
            subject, predicate = _topic(group)
            by_subject[subject].append((predicate, bool(is_added), _spelled(group, short)))
    for subject in sorted(by_subject, key=lambda term: (not term, short(term) if term else "")):
        label = f" “{changes.labels[subject]}”" if subject in changes.labels else ""
        lines = [
            printable(f"{'+' if is_added else '-'} {line}")
            for _, is_added, text in sorted(by_subject[subject])
            for line in text.split("\n")
        ]
        yield Section(printable(short(subject) + label) if subject else "(anonymous)", lines)


def _linked_by_blank_nodes(rows: Sequence[Row]) -> Iterator[list[Row]]:
    rows_of: defaultdict[Term, list[Row]] = defaultdict(list)
    for row in rows:
        for node in _blank_nodes(row):
            rows_of[node].append(row)
    seen: set[Row] = set()
    for first in rows:
        group, pending = [], [first]
        while pending:
            if (row := pending.pop()) not in seen:
                seen.add(row)
                group.append(row)
                pending += [each for node in _blank_nodes(row) for each in rows_of.pop(node, ())]
        if group:
            yield sorted(group)


def _blank_nodes(row: Row) -> list[Term]:
    return list(filter(is_blank, flattened(row)))


def _topic(group: Sequence[Row]) -> tuple[Term, Term]:
    """The named subject that some statements are about, if any, and its predicate."""
    triples = [row[1:4] if len(row) == 5 and row[0] in LOGIC else row for row in group]
    named = [(row[0], Term("".join(row[1:2]))) for row in triples if not is_blank(row[0])]
    annotated = [(row[2], row[1]) for row in triples if row[1:-1] == (OWL.annotatedSource,)]
    return next((pair for pair in named + annotated if not is_blank(pair[0])), (Term(""), Term("")))


def _spelled(group: Sequence[Row], short: Shortener) -> str:
    if len(group) > 1 and all(len(row) == 3 for row in group):
        return "\n".join(turtle_blocks(group, short))
    return "\n".join(f"{short.row(row)} ." for row in group)
