"""Which axioms the tableau cannot use in full. It finds their clashes or none, never a model."""

from collections.abc import Iterable, Iterator, Sequence

from palo_cli.dl.tableau.built_in import TOP_AXIOMS
from palo_cli.dl.tableau.chains import features
from palo_cli.dl.tableau.knowledge import datatype_definitions, role_hierarchy
from palo_cli.dl.tableau.time_axioms import RELATIONS
from palo_cli.dl.tableau.top_data import TOP_DATA, truth_of
from palo_cli.model.allen import ALLEN
from palo_cli.owl.normal_form import axioms as ax
from palo_cli.owl.normal_form import expressions as ex
from palo_cli.owl.normal_form.axioms import Axiom, expressions_of, roles_of
from palo_cli.owl.normal_form.expressions import Expression, Property
from palo_cli.owl.normal_form.inclusions import (
    TOP_PROPERTIES,
    class_inclusions,
    inverse,
)
from palo_cli.owl.normal_form.property_hierarchy import PropertyHierarchy, needing_simple
from palo_cli.owl.rdf.signature import Signature

_ALLEN_ROLES = frozenset((*RELATIONS, *map(inverse, RELATIONS)))


class Coverage:
    """`context` holds the axioms about properties and datatypes."""

    def __init__(self, context: Sequence[Axiom], signature: Signature):
        self._signature = signature
        context = [axiom for axiom in context if not isinstance(axiom, ax.SubClassOf)]
        self._roles = role_hierarchy([*context, *TOP_AXIOMS])
        self._irregular = set(PropertyHierarchy(context).irregular)
        self._datatypes = dict(datatype_definitions(context))

    def outside(self, axioms: Iterable[Axiom]) -> dict[Axiom, str]:
        """Each with the construct to blame."""
        return {axiom: blame for axiom in axioms if (blame := self._blame(axiom))}

    def _blame(self, axiom: Axiom) -> str:
        match axiom:
            case ax.SubClassOf(str(), sup) if _is_plain(sup):
                return ""
            case ax.EquivalentClasses((str(), ex.And(members))) if all(map(_is_plain, members)):
                return ""
            case ax.ClassAssertion(_, str()):
                return ""
            case ax.PropertyAssertion(_, on, _) if on != TOP_DATA:
                return ""
            case ax.NotUnderstood():
                return "not OWL 2"
            case ax.DatatypeDefinition(name, _) if name not in self._datatypes:
                return "a datatype defined twice or by itself"
        if axiom in self._irregular:
            return "a property chain that is not regular"
        if isinstance(axiom, ax.SubPropertyOf) and axiom.sup in TOP_PROPERTIES:
            return ""
        parts = list(ex.subexpressions(expressions_of(axiom)))
        if not all(self._is_well_formed(part) for part in parts if isinstance(part, ex.Comparison)):
            return "a chain that does not lead to a value"
        mentioned = set(roles_of(axiom))
        if TOP_DATA in mentioned and not self._decides_top_data(axiom):
            return "top data property"
        counted = _counted(axiom, parts)
        if not all(self._roles.is_simple(self._roles.number(each)) for each in counted):
            return "counting a transitive property"
        if not _ALLEN_ROLES.isdisjoint(mentioned) and _depends_on_relation(axiom):
            return "an Allen relation as a condition"
        return ""

    def _decides_top_data(self, axiom: Axiom) -> bool:
        """Whether the axiom uses it only in restrictions whose truth is known."""
        sides = [side for inclusion in class_inclusions(axiom) for side in inclusion]
        match axiom:
            case ax.PropertyAssertion(_, on, value) | ax.NegativeAssertion(_, on, value):
                sides = [ex.HasValue(on, value)]
            case ax.ClassAssertion(_, expression):
                sides = [expression]
        return bool(sides) and all(
            truth_of(part, self._datatypes) is not None
            for part in ex.subexpressions(sides)
            if getattr(part, "property", None) == TOP_DATA
        )

    def _is_well_formed(self, comparison: ex.Comparison) -> bool:
        steps, signature = features(comparison), self._signature
        return (bool(steps) or comparison.operator in ALLEN) and not any(
            step.name in signature.object_properties
            if isinstance(step, ex.DataProperty)
            else step in signature.data_properties
            for step in steps
        )


def _is_plain(expression: Expression) -> bool:
    """Whether it is `A` or `r some A`, as most of a large ontology is."""
    if type(expression) is ex.Some:
        on = expression.property
        return type(on) is type(expression.filler) is str and on not in _ALLEN_ROLES
    return type(expression) is str


def _counted(axiom: Axiom, parts: Iterable[Expression]) -> Iterator[Property]:
    """Unlike OWL 2 DL, the tableau takes `min 1` and `max 0` of any property."""
    if isinstance(axiom, ax.Characteristic | ax.DisjointProperties):
        yield from needing_simple(axiom)
    for part in parts:
        match part:
            case ex.HasSelf(on):
                yield on
            case ex.Cardinality(bound, number, on, _) if number > (bound == "min"):
                yield on
            case ex.Comparison():
                yield from features(part)


def _depends_on_relation(axiom: Axiom) -> bool:
    """A stated relation orders the endpoints, but an order of endpoints states no relation."""
    match axiom:
        case ax.ClassAssertion(_, expression):
            pending = [(expression, True)]
        case ax.SubClassOf() | ax.EquivalentClasses() | ax.DisjointClasses() | ax.DisjointUnion():
            pairs = class_inclusions(axiom)
            pending = [signed for sub, sup in pairs for signed in ((sub, False), (sup, True))]
        case ax.SubPropertyOf(chain, _):
            return not _ALLEN_ROLES.isdisjoint(chain)
        case _:
            return True
    seen = set()
    while pending:
        part, asserted = signed = pending.pop()
        if signed not in seen:
            seen.add(signed)
            is_claim = asserted if isinstance(part, ex.Some | ex.HasValue) else False
            if getattr(part, "property", None) in _ALLEN_ROLES and not (
                is_claim or (isinstance(part, ex.Only) and not asserted)
            ):
                return True
            signs = (True, False) if isinstance(part, ex.Cardinality) else (asserted,)
            flip = isinstance(part, ex.Not)
            pending += [(each, sign != flip) for each in ex.operands(part) for sign in signs]
    return False
