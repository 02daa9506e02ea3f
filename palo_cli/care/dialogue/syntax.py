"""Dialogue rules, with their names resolved."""

from collections.abc import Mapping
from dataclasses import dataclass

from palo_cli.model.errors import Position
from palo_cli.model.terms import Term


@dataclass(frozen=True)
class Constant:
    value: Term | None


@dataclass(frozen=True)
class Variable:
    name: str


@dataclass(frozen=True)
class Chain:
    start: Variable | Constant
    properties: tuple[Term, ...]


@dataclass(frozen=True)
class ActPattern:
    type: Term
    frame: Term
    roles: Mapping[Term, "Expression"]


@dataclass(frozen=True)
class Operation:
    symbol: str
    operands: tuple["Expression", ...]


Expression = Constant | Chain | ActPattern | Operation


@dataclass(frozen=True)
class Assignment:
    target: Chain
    value: Expression
    position: Position


@dataclass(frozen=True)
class Emission:
    act: Expression
    position: Position


@dataclass(frozen=True)
class Rule:
    label: str | None
    condition: Expression
    then: tuple["Statement", ...]
    otherwise: tuple["Statement", ...]
    position: Position


Statement = Assignment | Emission | Rule
