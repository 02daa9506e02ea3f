"""Answers DESCRIBE: which properties a class has, and which are temporal or functional."""

from lark import Token

from palo_cli.languages.toql.knowledge import Knowledge
from palo_cli.languages.toql.schema import Role
from palo_cli.model.tables import Table
from palo_cli.model.terms import Term, literal, local_name
from palo_cli.model.vocabulary import XSD, is_reserved


def describe(knowledge: Knowledge, name: Token) -> Table:
    names, schema = knowledge.names, knowledge.schema
    if name == "*":
        own = (kind for kind in schema.classes if not is_reserved(kind))
        return Table(("class",), [(kind,) for kind in sorted(own)])
    if names.classes(name):
        properties = knowledge.properties_of(names.the_class(name))
    elif not (properties := names.properties(name)):
        raise names.unknown(name, "class or property", map(local_name, schema.classes))
    rows = [
        (
            each,
            schema.narrowest_range(each),
            _boolean(schema.is_fluent(each)),
            _boolean(bool(schema.functional_above(Role(each)))),
        )
        for each in properties
    ]
    return Table(("property", "range", "temporal", "functional"), rows)


def _boolean(truth: bool) -> Term:
    return literal(str(truth).lower(), XSD.boolean)
