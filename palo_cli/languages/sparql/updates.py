"""SPARQL Update: https://www.w3.org/TR/sparql11-update/

A graph exists while it has a triple, so CREATE does nothing and DROP is CLEAR.
"""

from dataclasses import dataclass, field, replace

from lark import Token, Tree

from palo_cli.engine.plans import Variable
from palo_cli.engine.solutions import Combiner
from palo_cli.engine.sql import Relation, all_of, columns, id_list, listed, subquery
from palo_cli.engine.workspace import TupleSet, Workspace, union
from palo_cli.formats.reading.grammars import Node, Text, subtrees, tokens
from palo_cli.languages.sparql import algebra
from palo_cli.languages.sparql.algebra import Basic, Pattern, Sources, Triple, is_hidden
from palo_cli.languages.sparql.compiler import Compiler
from palo_cli.languages.sparql.dataset import Graphs, TimeView, no_tuples
from palo_cli.languages.sparql.syntax import parse
from palo_cli.languages.sparql.templates import Template, as_rows, filled
from palo_cli.languages.sparql.translation import Translator, joined, within_depth
from palo_cli.model.errors import Notice, PaloError, Position
from palo_cli.model.prefixes import Prefixes
from palo_cli.model.terms import Term

_ANY = Triple(Variable("s"), Variable("p"), Variable("o"))
_Block = tuple[list[Triple], Variable | Term | None]


@dataclass(frozen=True)
class Modify:
    """DELETE and INSERT with a WHERE. All other operations are written as this."""

    deleted: Template = ()
    inserted: Template = ()
    pattern: Pattern = field(default_factory=Basic)
    sources: Sources | None = None
    default: Term | None = None
    """The graph of WITH."""


@dataclass(frozen=True)
class Require:
    """That a graph exists, or that it does not."""

    graph: Term
    exists: bool
    position: Position


@dataclass(frozen=True)
class Load:
    is_silent: bool
    position: Position


@dataclass(frozen=True)
class Update:
    operations: tuple[Modify | Require | Load, ...]
    text: Text
    view: TimeView
    mentions: tuple[algebra.Mention, ...] = ()


def parse_update(text: Text, prefixes: Prefixes) -> Update:
    reader = _Reader(text, prefixes)
    with within_depth(text):
        nodes = [each for each in parse(text, "update").children if isinstance(each, Tree)]
        operations = tuple(operation for node in nodes for operation in reader.operations(node))
    return Update(operations, text, TimeView.of(text, reader.mentions), tuple(reader.mentions))


class _Reader(Translator):
    def operations(self, node: Node) -> list[Modify | Require | Load]:
        words = [token.type for token in tokens(node)]
        match node.data:
            case "base" | "prefix" | "version":
                self.declare(node)
                return []
            case "load":
                return [Load("SILENT" in words, self.place(node))]
            case "create":
                graph = self.name(node.children[-1])
                return [] if "SILENT" in words else [Require(graph, False, self.place(node))]
            case "clear":
                if "GRAPH" in words:
                    return [_cleared(self.name(node.children[-1]))]
                graphs = {"DEFAULT": None, "NAMED": Variable("g")}
                return [_cleared(graphs[word]) for word in graphs if words[-1] in (word, "ALL")]
            case "transfer":
                return self._transfer(node, words)
            case "modify":
                return [self._modify(node)]
        is_insertion = node.data == "insert_data"
        blocks = self._quads(node, object() if is_insertion else None, may_be_blank=is_insertion)
        if node.data == "delete_where":
            return [Modify(_template(blocks), (), _pattern(blocks))]
        for token in node.scan_values(lambda token: isinstance(token, Token)):
            if token.type == "VARIABLE":
                raise self.error(f"expected data, found the variable {token}", token)
        return [Modify(inserted=_template(blocks)) if is_insertion else Modify(_template(blocks))]

    def _transfer(self, node: Node, words: list[str]) -> list[Modify | Require | Load]:
        source, target = (
            self.name(each.children[0]) if each.children else None
            for each in subtrees(node, "place")
        )
        if source == target:
            return []
        copy = Modify((), _template([([_ANY], target)]), _pattern([([_ANY], source)]))
        steps = {"ADD": [copy], "COPY": [_cleared(target), copy]}
        steps["MOVE"] = [*steps["COPY"], _cleared(source)]
        checks = (
            [Require(source, True, self.place(node))] if source and "SILENT" not in words else []
        )
        return [*checks, *steps[words[0]]]

    def _modify(self, node: Node) -> Modify:
        default = next((self.name(each.children[0]) for each in subtrees(node, "with")), None)
        deleted, inserted = (
            _template(
                [
                    (triples, graph or default)
                    for clause in subtrees(node, kind)
                    for triples, graph in self._quads(clause, None, may_be_blank=kind == "inserted")
                ]
            )
            for kind in ("deleted", "inserted")
        )
        sources = self.sources(subtrees(node, "using"))
        return Modify(deleted, inserted, self.group(subtrees(node, "group")[0]), sources, default)

    def _quads(self, clause: Node, scope: object, *, may_be_blank: bool) -> list[_Block]:
        [node] = subtrees(clause, "quads")
        blocks: list[_Block] = [(self.template(subtrees(node, "triples"), scope), None)]
        for each in subtrees(node, "in_graph"):
            triples = self.template(subtrees(subtrees(each, "template")[0], "triples"), scope)
            blocks.append((triples, self.variable_or_name(each.children[0])))
        if not may_be_blank and any(map(is_hidden, algebra.variables_in(tuple(_template(blocks))))):
            raise self.error("DELETE cannot name a blank node", node, "match it with a variable")
        return blocks


def _template(blocks: list[_Block]) -> Template:
    return [row for triples, graph in blocks for row in as_rows(triples, *filter(None, [graph]))]


def _pattern(blocks: list[_Block]) -> Pattern:
    pattern: Pattern = Basic()
    for triples, graph in blocks:
        basic = Basic(tuple(triples))
        pattern = joined(pattern, algebra.Graph(graph, basic) if graph else basic)
    return pattern


def _cleared(graph: Variable | Term | None) -> Modify:
    return Modify(_template([([_ANY], graph)]), (), _pattern([([_ANY], graph)]))


def updated(
    update: Update,
    space: Workspace,
    tuples: TupleSet,
    *,
    beside: TupleSet | None = None,
    by_value: bool = True,
) -> TupleSet:
    """The triples and quads after all operations. WHERE also sees the tuples `beside` them."""
    state = {
        n: subquery(f"SELECT {listed(columns(n))} FROM {tuples.get(n) or no_tuples(n)}")
        for n in (3, 4)
    }
    for operation in update.operations:
        graphs = Graphs.of(union(state, beside or {}))
        if isinstance(operation, Modify):
            with within_depth(update.text):
                state = _modified(operation, Combiner(space, by_value=by_value), state, graphs)
        elif isinstance(operation, Load):
            hint = "palo fetches nothing; give the data as a FILE"
            if not operation.is_silent:
                raise PaloError("LOAD is not supported", operation.position, hint)
            space.warn(Notice("LOAD SILENT was left out", operation.position, hint))
        elif graphs.has(space, operation.graph) != operation.exists:
            fact = "is no graph of the inputs" if operation.exists else "exists already"
            raise PaloError(
                f"{operation.graph} {fact}", operation.position, "SILENT goes on anyway"
            )
    return state


def _modified(
    modify: Modify, combiner: Combiner, state: dict[int, Relation], graphs: Graphs
) -> dict[int, Relation]:
    space = combiner.space
    if modify.sources:
        graphs = graphs.chosen(space, modify.sources)
    elif modify.default:
        chosen = id_list([space.terms.id(modify.default)])
        graphs = replace(
            graphs, default=subquery(f"SELECT * FROM {graphs.named} WHERE c3 IN {chosen}")
        )
    compiler = Compiler(space, graphs, by_value=combiner.by_value)
    rows = combiner.stored(compiler.solutions(modify.pattern))
    deleted, inserted = (filled(compiler, x, rows) for x in (modify.deleted, modify.inserted))
    after: dict[int, Relation] = {}
    for length, table in state.items():
        same = all_of(
            f"{combiner.key(f'a.{x}')} = {combiner.key(f'b.{x}')}" for x in columns(length)
        )
        kept = f"SELECT a.* FROM {table} a ANTI JOIN {deleted[length]} b ON {same}"
        after[length] = changed = space.db.create("state", kept)
        new = f"SELECT a.* FROM {inserted[length]} a ANTI JOIN {after[length]} b ON {same}"
        space.db.append(changed, new)
    return after
