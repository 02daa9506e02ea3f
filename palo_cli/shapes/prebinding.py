"""Runs the queries of shapes, each for all its focus nodes at once."""

import re
from collections.abc import Mapping

from palo_cli.engine.plans import Variable
from palo_cli.engine.solutions import Solutions, column, text_column
from palo_cli.engine.sql import Relation, listed, subquery
from palo_cli.languages.sparql.algebra import Graph, Query, parts, variables_in
from palo_cli.languages.sparql.compiler import Compiler
from palo_cli.languages.sparql.dataset import Graphs
from palo_cli.languages.sparql.templates import as_rows, filled
from palo_cli.model.errors import PaloError
from palo_cli.model.terms import Term
from palo_cli.shapes.data_graph import DataGraph
from palo_cli.shapes.graph import ShapesGraph
from palo_cli.shapes.model import Constraint, Shape
from palo_cli.shapes.queries import AMBIENT, THIS, VALUE
from palo_cli.shapes.vocabulary import SHAPES_GRAPH, TRUE

_PATH, _FAILURE = Variable("path"), Variable("failure")


class QueryRunner:
    def __init__(self, data: DataGraph, graph: ShapesGraph):
        self._data, self._graph, self._space = data, graph, data.space

    def _shapes_as_quads(self) -> Relation:
        triples, name = self._space.encode(self._graph.origins)[3], self._data.id(SHAPES_GRAPH)
        return subquery(f"SELECT *, {name} AS c3 FROM {triples}")

    def _solutions(
        self, query: Query, given: Solutions | None, constants: Mapping[str, Term]
    ) -> tuple[Compiler, Solutions]:
        tuples: dict[int, Relation] = {3: self._data.edges}
        if any(isinstance(each, Graph) for each in parts(query.select)):
            tuples[4] = self._shapes_as_quads()
        compiler = Compiler(self._space, Graphs.of(tuples), by_value=False)
        used = variables_in((query.select, query.template))
        for name, term in constants.items():
            if given and Variable(name) in used:
                given = given.extended(Variable(name), self._data.id(term))
        rows = compiler.solutions(query.select, given)
        return compiler, compiler.combiner.stored(compiler.combiner.with_ids(rows, rows.variables))

    def targets(self, query: Query) -> Relation:
        _, rows = self._solutions(query, None, {})
        focus = _id(rows, THIS)
        return subquery(f"SELECT {focus} AS focus FROM {rows.relation} WHERE {focus} IS NOT NULL")

    def constructed(self, query: Query, shape: Shape, nodes: Relation) -> tuple[Relation, Relation]:
        """The triples of a rule, and the nodes for which it has a solution."""
        compiler, rows = self._solutions(query, _focused(nodes), _ambient(shape))
        fired = subquery(f"SELECT {_id(rows, THIS)} AS focus FROM {rows.relation}")
        return filled(compiler, as_rows(query.template), rows)[3], fired

    def violations(
        self, shape: Shape, constraint: Constraint, nodes: Relation, values: Relation
    ) -> Relation:
        """Rows of `focus`, `value`, `predicate`, and `details` for the message."""
        query, constants = constraint.query, {**_ambient(shape), **constraint.bindings}
        assert query
        if query.form == "ask":
            pairs = subquery(
                f"SELECT focus AS {column(THIS)}, value AS {column(VALUE)} FROM {values}"
            )
            _, rows = self._solutions(query, Solutions(pairs, (THIS, VALUE)), constants)
            return subquery(f"""SELECT focus, value, NULL::BIGINT AS predicate, '' AS details
                FROM {values}
                ANTI JOIN {rows.relation} ON focus = {column(THIS)} AND value = {column(VALUE)}""")
        compiler, rows = self._solutions(query, _focused(nodes), constants)
        failures = rows.where(f"{_id(rows, _FAILURE)} = {self._data.id(TRUE)}")
        if _FAILURE in rows.variables and self._space.db.has_rows(failures.relation):
            position = self._graph.position(constraint.triple)
            raise PaloError("the constraint's query reports a ?failure", position)
        shown = [x for x in rows.variables if re.fullmatch(r"\w+", x.name) and x not in AMBIENT]
        named = listed(f"'{each.name} ' || {text_column(each)}" for each in shown)
        value = _id(rows, VALUE) if shape.path else f"coalesce({_id(rows, VALUE)}, {column(THIS)})"
        return subquery(f"""SELECT {column(THIS)} AS focus, {value} AS value,
                {_id(rows, _PATH)} AS predicate, concat_ws(chr(9), {named}) AS details
            FROM {compiler.combiner.spelled(rows, shown)}""")


def _focused(nodes: Relation) -> Solutions:
    return Solutions(subquery(f"SELECT focus AS {column(THIS)} FROM {nodes}"), (THIS,))


def _ambient(shape: Shape) -> dict[str, Term]:
    return {"shapesGraph": SHAPES_GRAPH, "currentShape": shape.node}


def _id(rows: Solutions, variable: Variable) -> str:
    return column(variable) if variable in rows.variables else "NULL::BIGINT"
