"""Answers SELECT and DESCRIBE."""

from collections.abc import Sequence

from lark import Token

from palo_cli.engine.sql import as_tuple, columns, listed, subquery
from palo_cli.languages.toql import results
from palo_cli.languages.toql.blocks import Block, Compilation, Value
from palo_cli.languages.toql.conditions import add_direct_conditions, add_inner_conditions
from palo_cli.languages.toql.knowledge import Knowledge
from palo_cli.languages.toql.projection import project
from palo_cli.languages.toql.results import Result
from palo_cli.languages.toql.schema import Role
from palo_cli.languages.toql.syntax import Combined, Query, Select
from palo_cli.model.tables import Table
from palo_cli.model.terms import Term, literal, local_name
from palo_cli.model.vocabulary import XSD, is_reserved
from palo_cli.model.wording import counted


def answer(knowledge: Knowledge, query: Query) -> Table:
    compilation = Compilation(knowledge)
    result = compile_query(Block(compilation), query)
    ordered = results.in_order(knowledge.space, compilation.run(result.sql), len(result.names))
    return Table(result.names, knowledge.space.db.rows(ordered))


def compile_query(outer: Block, query: Query) -> Result:
    if not isinstance(query, Combined):
        return _compile_select(outer.inner(), query)
    left, right = compile_query(outer, query.left), compile_query(outer, query.right)
    if len(left.names) != len(right.names):
        widths = f"{counted(len(left.names), 'column')} on its left and {len(right.names)}"
        raise outer.names.error(query.token, f"{query.operator} has {widths} on its right")
    return results.combined(outer.compilation.space.terms, left, query.operator, right)


def matches(block: Block, values: Sequence[Value]) -> str:
    """A select of the values, once for each choice of individuals for the classes in use.

    However many slices or entries support that choice, users do not see them.
    """
    chosen = [member.used_as for member in block.members.values() if member.used_as]
    rows = block.select([as_tuple(value.sql for value in [*values, *chosen])])
    once = block.compilation.space.terms.distinct(
        columns(len(values) + len(chosen)), subquery(rows)
    )
    return f"SELECT {listed(columns(len(values)))} FROM ({once})"


def _compile_select(block: Block, select: Select) -> Result:
    block.declare(select.sources)
    add_direct_conditions(block, select.where)
    outputs = project(block, select)
    add_inner_conditions(block, select.where, compile_query)
    result = Result(
        matches(block, [output.value for output in outputs]),
        tuple(output.name for output in outputs),
        tuple(output.value.origins for output in outputs),
    )
    if select.distinct:
        result = results.distinct(block.compilation.space.terms, result)
    return results.cut(block.compilation.space, result, select.limit, select.offset)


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
