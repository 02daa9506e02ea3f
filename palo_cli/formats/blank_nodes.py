"""Labels the anonymous nodes of a file, and keeps the blank nodes of different files apart."""

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import chain, count

from palo_cli.formats.content_labels import content_labels
from palo_cli.formats.sources import Source
from palo_cli.model.terms import Row, Term, blank_node, flattened, is_blank, triple_term

_PROVISIONAL = "_:~"
# The OWL API numbers its nodes afresh each time that it saves a file.
_NUMBERED = re.compile(r"genid-?[0-9]+")


def anonymous_nodes() -> Iterator[Term]:
    """Labels for a reader's anonymous nodes, which loading replaces by ones from their content."""
    return (f"{_PROVISIONAL}{number}" for number in count())


def written_label(label: str) -> Term:
    return _PROVISIONAL + label if _NUMBERED.fullmatch(label) else blank_node(label)


def is_anonymous(term: Term) -> bool:
    return term.startswith(_PROVISIONAL)


def blank_nodes_in(terms: Iterable[Term]) -> set[Term]:
    """The blank nodes among the terms, and inside those that are triple terms."""
    found = [term for term in terms if term.startswith(("_", "<<"))]
    return set(filter(is_blank, flattened(found)))


def keep_apart(source: Source, rows: Sequence[Row], taken: set[Term]) -> Sequence[Row]:
    """Give a file's blank nodes their final labels, and add those to the ones `taken`."""
    own = blank_nodes_in(set(chain.from_iterable(rows)))
    if not own:
        return rows
    made = content_labels(rows, is_anonymous) if any(map(is_anonymous, own)) else {}
    written = own - made.keys()
    clashing = sorted(written & taken)
    taken |= written
    source.renamed = {label: free_label(label, taken) for label in clashing}
    for node, label in sorted(made.items(), key=lambda item: item[1]):
        source.renamed[node] = free_label(label, taken) if label in taken else label
        taken.add(label)
    return [renamed_row(row, source.renamed) for row in rows] if source.renamed else rows


def renamed_row(row: Row, labels: Mapping[Term, Term]) -> Row:
    return tuple(
        [
            _renamed_inside(term, labels) if term[-2:] == ">>" else labels.get(term, term)
            for term in row
        ]
    )


def free_label(label: Term, taken: set[Term]) -> Term:
    """A label like `label` that was not taken, and now is."""
    number = 2
    while f"{label}_{number}" in taken:
        number += 1
    taken.add(f"{label}_{number}")
    return f"{label}_{number}"


def _renamed_inside(quoted: Term, labels: Mapping[Term, Term]) -> Term:
    *outer, term = (labels.get(part, part) for part in flattened([quoted]))
    while outer:
        predicate, subject = outer.pop(), outer.pop()
        term = triple_term(subject, predicate, term)
    return term
