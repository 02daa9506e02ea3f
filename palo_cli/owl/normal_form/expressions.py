"""Class expressions, properties and data ranges. A named class or object property is its term.

Equal constructs are one object, so hashing and comparing take no time at any depth. Their
hashes differ from run to run: keep them in dicts and lists, not sets, where order matters.
Data ranges share `And`, `Or`, `Not` and `OneOf` with classes; a `DataProperty` announces them.
"""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from threading import RLock
from typing import Any, ClassVar, Self, dataclass_transform
from weakref import ref

from palo_cli.model.terms import Term
from palo_cli.model.vocabulary import OWL, RDFS

THING: Term = OWL.Thing
NOTHING: Term = OWL.Nothing

_MADE: dict[tuple[Any, ...], ref[Any]] = {}
_MAKING = RLock()
_FEWEST_SWEPT = 50_000
_sweep_at = _FEWEST_SWEPT


def _sweep() -> None:
    """Forgets unused constructs. A WeakValueDictionary does so one by one, which is far slower."""
    global _sweep_at
    keys = list(_MADE)
    while keys:  # The newest go first, since their keys keep their parts alive.
        if _MADE[keys[-1]]() is None:
            del _MADE[keys[-1]]
        keys.pop()
    _sweep_at = max(_FEWEST_SWEPT, 2 * len(_MADE))


@dataclass_transform(eq_default=False, frozen_default=True)
class Construct:
    """Each subclass is a frozen dataclass whose fields are given by position.

    It has no metaclass, as that would slow down every `match`.
    """

    __match_args__: ClassVar[tuple[str, ...]]

    def __init_subclass__(cls) -> None:
        dataclass(frozen=True, eq=False, init=False)(cls)

    def __new__(cls, *fields: Any) -> Self:
        key = (cls, *fields)
        known = _MADE.get(key)
        construct: Self | None = known() if known else None
        if construct is None:
            with _MAKING:
                if (construct := known() if (known := _MADE.get(key)) else None) is None:
                    construct = object.__new__(cls)
                    construct.__dict__.update(zip(cls.__match_args__, fields, strict=True))
                    _MADE[key] = ref(construct)
                    if len(_MADE) > _sweep_at:
                        _sweep()
        return construct


class Inverse(Construct):
    name: Term


class DataProperty(Construct):
    name: Term


Property = Term | Inverse | DataProperty


class And(Construct):
    members: tuple["Expression", ...]


class Or(Construct):
    members: tuple["Expression", ...]


class Not(Construct):
    operand: "Expression"


class OneOf(Construct):
    """Individuals, or literals."""

    members: tuple[Term, ...]


class Some(Construct):
    property: Property
    filler: "Expression"


class Only(Construct):
    property: Property
    filler: "Expression"


class HasValue(Construct):
    property: Property
    value: Term


class HasSelf(Construct):
    property: Property


class Cardinality(Construct):
    """`bound` is min, max or exactly. Unqualified, the filler is Thing or rdfs:Literal."""

    bound: str
    number: int
    property: Property
    filler: "Expression"


class Datatype(Construct):
    """`facets` are pairs such as xsd:minInclusive and a literal."""

    name: Term
    facets: tuple[tuple[Term, Term], ...]


class Comparison(Construct):
    """The values at the ends of two feature chains, compared by < <= = != >= or >.

    `quantifier` is some or only. A chain that is a single literal stands for that constant.
    """

    quantifier: str
    left: tuple[Term, ...]
    operator: str
    right: tuple[Term, ...]


Expression = (
    Term | And | Or | Not | OneOf | Some | Only | HasValue | HasSelf | Cardinality | Datatype
) | Comparison


def operands(expression: Expression) -> tuple[Expression, ...]:
    match expression:
        case And(members) | Or(members):
            return members
        case Not(inner) | Some(_, inner) | Only(_, inner) | Cardinality(_, _, _, inner):
            return (inner,)
    return ()


def subexpressions(roots: Iterable[Expression]) -> Iterator[Expression]:
    """Each distinct expression inside `roots` once, operands first, without recursion."""
    seen: set[Expression] = set()
    for root in roots:
        stack = [(root, False)]
        while stack:
            expression, opened = stack.pop()
            if opened:
                yield expression
            elif expression not in seen:
                seen.add(expression)
                stack.append((expression, True))
                if not isinstance(expression, str):
                    stack += [(inner, False) for inner in reversed(operands(expression))]


def anything(of: Property) -> Expression:
    return Datatype(RDFS.Literal, ()) if isinstance(of, DataProperty) else THING
