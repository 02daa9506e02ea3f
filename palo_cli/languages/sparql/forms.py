"""SELECT, ASK, CONSTRUCT and DESCRIBE: from the text of a query to its answer."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial

from palo_cli.engine.plans import Variable
from palo_cli.engine.queries import representatives
from palo_cli.engine.solutions import Solutions, column, text_column
from palo_cli.engine.sql import Relation, listed, subquery
from palo_cli.engine.workspace import TupleSet, Workspace
from palo_cli.formats.reading.grammars import Text
from palo_cli.languages.answers import Answer, Constructed, PreparedQuery
from palo_cli.languages.sparql.algebra import Query, Sources, Triple, parts, renamed
from palo_cli.languages.sparql.compiler import Compiler
from palo_cli.languages.sparql.dataset import Graphs, TimeView
from palo_cli.languages.sparql.matching import constants_in
from palo_cli.languages.sparql.syntax import place_at
from palo_cli.languages.sparql.templates import as_rows, filled
from palo_cli.languages.sparql.translation import parse_query, within_depth
from palo_cli.model.errors import PaloError, Position
from palo_cli.model.prefixes import Prefixes
from palo_cli.model.tables import Table
from palo_cli.model.terms import Term
from palo_cli.model.vocabulary import LOGIC, RDF


def prepare(
    text: Text, prefixes: Prefixes, *, at: int | None = None, by_value: bool = True
) -> PreparedQuery:
    query = parse_query(text, prefixes)
    view = TimeView.of(text, query.mentions, at)

    def answered(space: Workspace, tuples: TupleSet) -> Answer:
        graphs = _from(space, view.graphs(space, tuples), query.sources)
        with within_depth(text):
            return answer(_with_representatives(space, query), space, graphs, by_value=by_value)

    names = partial(_names_sought, text, query)
    return PreparedQuery(answered, keep=view.keep, unslice=view.needs_quintuples, names=names)


def answer(query: Query, space: Workspace, graphs: Graphs, *, by_value: bool = True) -> Answer:
    compiler, select = Compiler(space, graphs, by_value=by_value), query.select
    if query.form == "ask":
        is_whole = not select.offset and select.limit is None
        return space.db.has_rows(
            compiler.solutions(select.pattern if is_whole else select).relation
        )
    rows = compiler.solutions(select)
    if query.form == "construct":
        return Constructed({3: filled(compiler, as_rows(query.template), rows)[3]})
    if query.form == "describe":
        return Constructed({3: _descriptions(compiler, query, rows, graphs.default)})
    texts = list(map(text_column, select.variables))
    ranks = [column(each) for each in rows.variables if each.name.startswith(" rank")]
    source = compiler.combiner.spelled(rows, select.variables)
    names = tuple(each.name for each in select.variables)
    if not names:
        return Table((), [()] * space.db.count(source))
    order = listed([*ranks, *texts])
    return Table(names, space.db.result(f"SELECT {listed(texts)} FROM {source} ORDER BY {order}"))


def _with_representatives(space: Workspace, query: Query) -> Query:
    if names := representatives(space, (each.iri for each in query.mentions)):
        select, described = renamed((query.select, query.described), names)
        return replace(query, select=select, described=described)
    return query


def _from(space: Workspace, graphs: Graphs, sources: Sources | None) -> Graphs:
    """FROM and FROM NAMED choose among the named graphs of the inputs, and fetch nothing."""
    if not sources:
        return graphs
    for name, place in [*sources.default.items(), *sources.named.items()]:
        if not graphs.has(space, name):
            hint = "palo fetches nothing; give the data as a FILE and leave FROM out"
            raise PaloError(f"FROM names {name}, which is no graph of the inputs", place, hint)
    return graphs.chosen(space, sources)


def _descriptions(compiler: Compiler, query: Query, rows: Solutions, triples: Relation) -> Relation:
    """The triples about each resource, and about the blank nodes that those lead to."""
    combiner, node = compiler.combiner, compiler.fresh()
    found = [combiner.table([node], [[x] for x in query.described if isinstance(x, str)])]
    rows = combiner.stored(rows)
    for each in query.described:
        if isinstance(each, Variable) and each in rows.variables:
            found.append(rows.copying(each, node).keeping([node]))
    resources = combiner.with_ids(combiner.union(found), [node])
    blank = "(SELECT id FROM terms WHERE starts_with(text, '_'))"
    links = compiler.space.db.create("links", f"SELECT c0, c2 FROM {triples} WHERE c2 IN {blank}")
    subjects = compiler.space.recursive(
        f"SELECT {column(node)} AS node FROM {resources.relation}",
        lambda known: f"SELECT b.c2 AS node FROM {known} a JOIN {links} b ON b.c0 = a.node",
    )
    return subquery(
        f"SELECT a.c0, a.c1, a.c2 FROM {triples} a SEMI JOIN {subjects} b ON b.node = a.c0"
    )


def _names_sought(text: Text, query: Query) -> Iterator[tuple[Term, Position]]:
    """The IRIs that triple patterns or DESCRIBE look for, each where it is first written.

    Those of N-ary nodes are left out, since palo may supply them itself.
    """
    triples = [each for each in parts(query.select) if isinstance(each, Triple)]
    sought = {*constants_in(triples), *query.described}
    sought -= {RDF.value, *(each.iri for each in query.mentions if each.iri in LOGIC)}
    for each in query.mentions:
        if each.iri in sought:
            sought.remove(each.iri)
            yield each.iri, place_at(text, each.start)
