"""The settings of an HFC configuration file that outlast loading."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Configuration:
    rule_files: tuple[str, ...] = ()
    """Empty if `computeClosure` is off."""
    eq_reduction: bool = False
    iterations: int | None = None
    triple_positions: tuple[int, int, int] | None = None
    """Where subject, predicate and object sit in a tuple, if the file says so."""
    tuple_lengths: range | None = None
    """`minArgs` to `maxArgs`, which also bound patterns."""
