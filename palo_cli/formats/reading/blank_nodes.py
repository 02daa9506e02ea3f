"""Labels the anonymous nodes of a file, and keeps the blank nodes of different files apart."""

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import chain, count, filterfalse

from palo_cli.engine.workspace import Workspace
from palo_cli.formats.sources import Source
from palo_cli.model.content_labels import content_labels
from palo_cli.model.prefixes import free_number
from palo_cli.model.terms import Row, Term, blank_node, flattened, is_blank, triple_term

_PROVISIONAL = "_:~"
# The OWL API numbers its nodes afresh each time that it saves a file.
_NUMBERED = re.compile(r"genid-?[0-9]+")


def anonymous_nodes() -> Iterator[Term]:
    """Labels for a reader's anonymous nodes, which loading replaces by ones from their content."""
    return (Term(f"{_PROVISIONAL}{number}") for number in count())


def written_label(label: str) -> Term:
    return Term(_PROVISIONAL + label if _NUMBERED.fullmatch(label) else blank_node(label))


def lasting_label(term: Term) -> Term:
    """A label as it was written, for axioms that are written again without becoming triples."""
    return Term(term.replace(_PROVISIONAL, "_:", 1))


def is_anonymous(term: Term) -> bool:
    return term.startswith(_PROVISIONAL)


def blank_nodes_in(terms: Iterable[Term]) -> set[Term]:
    """The blank nodes among the terms, and inside those that are triple terms."""
    found = [term for term in terms if term.startswith(("_", "<<"))]
    return set(filter(is_blank, flattened(found)))


def labels_in_use(space: Workspace) -> set[Term]:
    select = "SELECT text FROM terms WHERE text ^@ '_' OR text ^@ '<<'"
    return blank_nodes_in(() if space.terms.is_empty else (t for (t,) in space.db.rows(select)))


def keep_apart(source: Source, rows: Sequence[Row], taken: set[Term]) -> Sequence[Row]:
    """Give a file's blank nodes their final labels, and add those to the ones `taken`."""
    holders = _holding_blank_nodes(rows)
    own = blank_nodes_in(holders)
    made = (
        content_labels(filterfalse(holders.isdisjoint, rows), is_anonymous)
        if any(map(is_anonymous, own))
        else {}
    )
    written = own - made.keys()
    clashing = sorted(written & taken)
    taken |= written
    source.renamed = {label: free_label(label, taken) for label in clashing}
    for node, label in sorted(made.items(), key=lambda item: item[1]):
        source.renamed[node] = free_label(label, taken) if label in taken else label
        taken.add(label)
    return _renamed_rows(rows, holders, source.renamed)


def keep_apart_cheaply(source: Source, rows: Sequence[Row]) -> Sequence[Row]:
    """As `keep_apart` but by the file's number, for tuples that are never written."""
    holders = _holding_blank_nodes(rows)
    clashing = (node for node in blank_nodes_in(holders) if source.number or not is_anonymous(node))
    source.renamed = {node: Term(f"{node}~{source.number}") for node in clashing}
    return _renamed_rows(rows, holders, source.renamed)


def renamed_row(row: Row, labels: Mapping[Term, Term]) -> Row:
    return tuple(
        [
            _renamed_inside(term, labels) if term[-2:] == ">>" else labels.get(term, term)
            for term in row
        ]
    )


def free_label(label: Term, taken: set[Term]) -> Term:
    """A label like `label` that was not taken, and now is."""
    number = free_number(f"{label}_", taken)
    taken.add(Term(f"{label}_{number}"))
    return Term(f"{label}_{number}")


def _holding_blank_nodes(rows: Iterable[Row]) -> set[Term]:
    return {term for term in set(chain.from_iterable(rows)) if term.startswith(("_", "<<"))}


def _renamed_rows(
    rows: Sequence[Row], holders: set[Term], labels: Mapping[Term, Term]
) -> Sequence[Row]:
    if not labels:
        return rows
    terms = tuple(holders)
    new = dict(zip(terms, renamed_row(terms, labels), strict=True)).get
    return [row if holders.isdisjoint(row) else tuple(map(new, row, row)) for row in rows]


def _renamed_inside(quoted: Term, labels: Mapping[Term, Term]) -> Term:
    *outer, term = (labels.get(part, part) for part in flattened([quoted]))
    while outer:
        predicate, subject = outer.pop(), outer.pop()
        term = triple_term(subject, predicate, term)
    return term
