"""Keeps the blank nodes of different files apart."""

from collections.abc import Sequence

from palo_cli.formats.sources import Source
from palo_cli.model.terms import Row, Term, is_blank


def keep_apart(source: Source, rows: Sequence[Row], taken: set[Term]) -> Sequence[Row]:
    """Relabel the blank nodes whose label is `taken`, and add this file's labels to it."""
    own = {term for row in rows for term in row if is_blank(term)}
    clashing = sorted(own & taken)
    taken |= own
    source.renamed = {label: free_label(label, taken) for label in clashing}
    return [relabelled(source, row) for row in rows] if clashing else rows


def relabelled(source: Source, row: Row) -> Row:
    return tuple(source.renamed.get(term, term) for term in row)


def free_label(label: Term, taken: set[Term]) -> Term:
    """A label like `label` that was not taken, and now is."""
    number = 2
    while f"{label}_{number}" in taken:
        number += 1
    taken.add(f"{label}_{number}")
    return f"{label}_{number}"
