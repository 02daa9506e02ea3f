"""Proofs: trees of statements, each following from its premises by a named rule."""

from collections.abc import Iterator
from dataclasses import dataclass

from palo_cli.model.terms import Row
from palo_cli.model.vocabulary import RDFS

LIST = "list"
"""The rule of a node that only gathers the rdf:first and rdf:rest triples of one list."""


@dataclass(frozen=True, eq=False)
class Proof:
    statement: Row
    """Empty at the root of an inconsistency."""
    rule: str | None = None
    """None for a statement of the input."""
    premises: tuple["Proof", ...] = ()
    stated: Row | None = None
    """For a statement of the input, its tuple there, which may have a polarity and a time."""

    @property
    def is_trivial(self) -> bool:
        """That a class lies under itself needs no premise, though the rules give it one."""
        return self.statement[1:] == (RDFS.subClassOf, *self.statement[:1])

    def nodes(self, in_full: bool = True) -> Iterator["Proof"]:
        """Each node once, parents first. Proofs can be too deep for recursion."""
        seen, waiting = set(), [self]
        while waiting:
            node = waiting.pop()
            if node not in seen:
                seen.add(node)
                yield node
                if in_full or not (node.rule == LIST or node.is_trivial):
                    waiting += reversed(node.premises)

    def inputs(self) -> list[Row]:
        """The tuples of the input that the proof rests on, less lists and what is trivial."""
        stated = (node.stated for node in self.nodes(in_full=False))
        return list(dict.fromkeys(row for row in stated if row))
