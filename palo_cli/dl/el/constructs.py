"""How the EL classifier looks into an expression, and what it calls an axiom it cannot use."""

from collections.abc import Sequence

from palo_cli.model.terms import local_name
from palo_cli.owl.normal_form import axioms as ax
from palo_cli.owl.normal_form import expressions as ex
from palo_cli.owl.normal_form.axioms import Axiom
from palo_cli.owl.normal_form.expressions import Expression, Property


def is_data(on: Property) -> bool:
    return isinstance(on, ex.DataProperty)


def parts_of(expression: Expression) -> Sequence[Expression]:
    """The expressions inside one, as far as EL looks into it."""
    match expression:
        case ex.And(members) | ex.Or(members):
            return members
        case ex.Some(on, inner) if not is_data(on):
            return (inner,)
        case ex.Not(inner):
            return (inner,)
        case ex.HasValue(on, value) if not is_data(on):
            return (ex.OneOf((value,)),)
        case ex.OneOf(individuals) if len(individuals) > 1:
            return [ex.OneOf((each,)) for each in individuals]
        case ex.Cardinality("min" | "exactly", number, on, inner) if number:
            return () if is_data(on) else (inner,)
    return ()


def kind_of(axiom: Axiom) -> str:
    match axiom:
        case ax.Characteristic(_, kind):
            return local_name(kind)
        case ax.NotUnderstood():
            return "not OWL 2"
    return type(axiom).__name__
