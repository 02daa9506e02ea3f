"""Which SWRL rules a reasoner can apply."""

from palo_cli.model.terms import Term, is_literal
from palo_cli.owl.normal_form import axioms as ax
from palo_cli.owl.normal_form import expressions as ex
from palo_cli.owl.rdf.graph import NotOwl


def checked_rule(rule: ax.Rule) -> ax.Rule:
    """Each variable must stand for individuals, or else for values that the body gives it."""
    individuals, values, given = set[Term](), set[Term](), set[Term]()
    for atom in (*rule.body, *rule.head):
        arguments = list(ax.arguments_of(atom))
        has_value = isinstance(getattr(atom, "property", None), ex.DataProperty)
        if has_value and (atom in rule.body or is_literal(arguments[-1])):
            given.add(arguments[-1])
        if isinstance(atom, ax.InRange) and is_literal(atom.value):
            raise NotOwl("a SWRL rule tests a constant")
        if has_value or isinstance(atom, ax.InRange):
            values.add(arguments.pop())
        individuals.update(arguments)
    if values & individuals or values - given:
        raise NotOwl("a SWRL rule has a value that no data property gives it")
    return rule
