"""What a query of any language gives."""

from collections.abc import Callable
from dataclasses import dataclass

from palo_cli.engine.workspace import TupleSet, Workspace
from palo_cli.model.tables import Table


@dataclass(frozen=True)
class Constructed:
    """The triples that a CONSTRUCT query makes."""

    tuples: TupleSet


@dataclass(frozen=True)
class Changes:
    """The quintuples that record an INSERT, UPDATE or DELETE. Nothing has stored them yet."""

    tuples: TupleSet


Answer = Table | bool | Constructed | Changes
Answerer = Callable[[Workspace, TupleSet], Answer]
"""A query that has been parsed and checked."""
