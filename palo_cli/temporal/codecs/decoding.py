"""What the reader of an encoding gives back."""

from collections.abc import Callable
from dataclasses import dataclass

from palo_cli.engine.workspace import TupleSet, Workspace


@dataclass(frozen=True)
class Decoding:
    """The timed statements that were found, as quintuples or as spans, and all other tuples."""

    rest: TupleSet
    quintuples: str | None = None
    """Their times may still be dates."""
    spans: str | None = None
    """Those of one triple may overlap."""


Decoder = Callable[[Workspace, TupleSet], Decoding | None]
"""Takes tuples with a `source` column, and gives None if they do not use its encoding."""
