"""Reads class expressions, data ranges and rule atoms out of triples, at any depth."""

import re
from collections.abc import Iterable, Sequence

from palo_cli.model.allen import ALLEN
from palo_cli.model.limits import DEEPEST_EXPRESSION, too_deep
from palo_cli.model.terms import Term, is_blank, is_iri, is_literal, local_name, split_literal
from palo_cli.model.vocabulary import OWL, RDF, SWRL, TOWL
from palo_cli.owl.rdf import tables
from palo_cli.owl.rdf.graph import Graph, NotOwl
from palo_cli.owl.rdf.tables import EXPRESSION_TYPES
from palo_cli.owl.structure import OWL2_KINDS, PLACES, SIGNATURES, Argument, OwlObject, fits, places

_Place = tuple[str, Term]
"""A node, after the sort of the place that it stands in."""
_Recipe = tuple[str, Sequence[Argument]]
"""A kind and its arguments, which may still be nodes. Without a kind, the one argument itself."""

_NESTING_SORTS = frozenset(("class", "range", "object", "chain", "facet", "atom"))
_EXISTENTIAL = {RDF.type, OWL.onProperty, OWL.someValuesFrom}
_KINDS = {
    predicate: name
    for table in (tables.CONNECTIVES, tables.FILLERS, tables.COMPLEMENTS, tables.COMPARISONS)
    for name, predicate in table.items()
} | {predicate: name for name, pair in tables.CARDINALITIES.items() for predicate in pair}
_QUALIFIED = {qualified for _, qualified in tables.CARDINALITIES.values()}
# Blank nodes that share their parts can stand for an expression too large to write.
_MOST_PARTS = 1_000_000


class ExpressionReader:
    def __init__(self, graph: Graph, *, for_writing: bool):
        """`for_writing` refuses what no syntax of OWL 2 can hold: tOWL, and vast expressions."""
        self._graph, self._for_writing = graph, for_writing
        self._read: dict[_Place, Argument] = {}
        self._extents: dict[int, tuple[int, int]] = {}
        """The depth and the size of each object, by its `id`."""

    def make(self, kind: str, parts: Iterable[Argument]) -> OwlObject:
        """The object whose arguments are what these terms stand for in their places."""
        given = places(OwlObject(kind, tuple(parts)))
        signature = SIGNATURES[kind]
        if len(given) < len(signature) - (signature[-1][-1] in "?*"):
            raise NotOwl(f"{kind} has too few members" if kind not in tables.GROUPS else "")
        return OwlObject(kind, tuple([self.argument(*place) for place in given]))

    def argument(self, sort: str, part: Argument) -> Argument:
        if isinstance(part, str):
            if sort == "class" and is_iri(part):
                return part
            if sort in _NESTING_SORTS and part[0] == "_":
                part = self._read.get((sort, part)) or self._expression((sort, part))
            elif sort in ("thing", "datum") and SWRL.Variable in self._graph.values(part, RDF.type):
                self._graph.take_types(part, SWRL.Variable)
                part = OwlObject("Variable", (part,))
        if not fits(sort, part):
            raise NotOwl(f"expected {PLACES[sort][0]}")
        return part

    def definition(self, name: Term, sort: str, constructor: Term, value: Term) -> Argument:
        """What a name is, where a constructor is stated of the name itself as in OWL 1."""
        return self._build(sort, self._constructed(sort, name, constructor, value))

    def _expression(self, root: _Place) -> Argument:
        if existential := self._plain_existential(*root):
            self._read[root] = existential
            return existential
        opened: dict[_Place, _Recipe] = {}
        stack = [root]
        while stack:
            sort, node = place = stack[-1]
            if place in self._read:
                stack.pop()
            elif place in opened:
                self._read[place] = self._build(sort, opened.pop(place))
            else:
                kind, parts = opened[place] = self._recipe(sort, node)
                inner = places(OwlObject(kind, tuple(parts))) if kind else [(sort, parts[0])]
                nodes = [(s, p) for s, p in inner if s in _NESTING_SORTS and isinstance(p, str)]
                if any(each in opened for each in nodes):
                    raise NotOwl("an expression contains itself")
                stack += [each for each in nodes if is_blank(each[1])]
        return self._read[root]

    def _plain_existential(self, sort: str, node: Term) -> OwlObject | None:
        """A short cut for `r some A`, which is most of the expressions in a large ontology."""
        about = self._graph.about.get(node)
        if sort == "class" and about and about.keys() == _EXISTENTIAL and not self._for_writing:
            (on, *more), (filler, *others) = about[OWL.onProperty], about[OWL.someValuesFrom]
            is_plain = is_iri(on) and is_iri(filler) and not (more or others)
            if is_plain and on not in self._graph.signature.data_properties:
                return OwlObject("ObjectSomeValuesFrom", (on, filler))
        return None

    def _build(self, sort: str, recipe: _Recipe) -> Argument:
        kind, parts = recipe
        if not kind:
            return self.argument(sort, parts[0])
        made = self.make(kind, parts)
        if self._for_writing:
            inner = [self._extents.get(id(each), (0, 0)) for each in made.arguments]
            depth, size = 1 + max(each[0] for each in inner), 1 + sum(each[1] for each in inner)
            if depth >= DEEPEST_EXPRESSION:
                raise too_deep(DEEPEST_EXPRESSION, None)
            if size > _MOST_PARTS or kind not in OWL2_KINDS:
                raise NotOwl("no syntax of OWL 2 can hold it")
            self._extents[id(made)] = depth, size
        return made

    def _recipe(self, sort: str, node: Term) -> _Recipe:
        graph = self._graph
        keys = list(graph.about.get(node, ()))
        if sort in ("object", "chain"):
            graph.take_types(node, OWL.ObjectProperty)
            if not (inverted := graph.inverted(node)):
                raise NotOwl("expected a property or the inverse of one")
            graph.taken.append((node, OWL.inverseOf, inverted))
            return "ObjectInverseOf", [inverted]
        if sort == "facet":
            if len(facets := [key for key in keys if key != RDF.type]) != 1:
                raise NotOwl("expected one facet with a literal")
            return "FacetRestriction", [facets[0], graph.take(node, facets[0])]
        if sort == "atom":
            return self._atom(node)
        found = [key for key in keys if key in tables.CONSTRUCTORS]
        if found[1:] and not (OWL.onClass in keys or OWL.onDataRange in keys):
            # A qualified cardinality says nothing without its class, and is left unused.
            found = [key for key in found if key not in _QUALIFIED] or found
        if len(found) != 1:
            names = " and ".join(map(local_name, found)) or "nothing"
            raise NotOwl(f"an anonymous class is defined by {names}")
        graph.take_types(node, *EXPRESSION_TYPES)
        return self._constructed(sort, node, found[0], graph.take(node, found[0]))

    def _constructed(self, sort: str, node: Term, constructor: Term, value: Term) -> _Recipe:
        graph, name = self._graph, _KINDS.get(constructor, "HasSelf")
        if name in tables.CONNECTIVES:
            members = graph.take_list(value)
            if not members and sort == "class":
                return "", [OWL.Thing if name == "IntersectionOf" else OWL.Nothing]
            if len(members) == 1 and name != "OneOf":
                return "", members
            return ("Object" if sort == "class" else "Data") + name, members
        if constructor == OWL.onDatatype:
            facets = graph.take_list(graph.take(node, OWL.withRestrictions))
            return ("DatatypeRestriction", [value, *facets]) if facets else ("", [value])
        if name in tables.COMPLEMENTS:
            return name, [value]
        if name in tables.COMPARISONS:
            return name, self._comparison(node, value)
        return self._restriction(node, name, constructor, value)

    def _restriction(self, node: Term, name: str, constructor: Term, value: Term) -> _Recipe:
        graph = self._graph
        graph.take_types(node, OWL.Restriction)
        on = graph.take(node, OWL.onProperty)
        family = "Data" if graph.family(on) == "Data" else "Object"
        text = split_literal(value).text.strip() if is_literal(value) else ""
        if name in tables.FILLERS:
            return family + name, [on, value]
        if name == "HasSelf":
            if family == "Data" or text not in ("true", "1"):
                raise NotOwl("expected hasSelf true, on an object property")
            return "ObjectHasSelf", [on]
        if not re.fullmatch(r"\+?[0-9]{1,100}", text):
            raise NotOwl("expected a cardinality that is a whole number from 0 up")
        parts = [Term(text.removeprefix("+")), on]
        has_filler = graph.about[node].keys() & {OWL.onClass, OWL.onDataRange}
        if has_filler or constructor == tables.CARDINALITIES[name][1]:
            parts.append(graph.take(node, OWL.onDataRange if family == "Data" else OWL.onClass))
        return family + name, parts

    def _comparison(self, node: Term, symbol: Term) -> list[Argument]:
        graph, operator = self._graph, split_literal(symbol).text if is_literal(symbol) else ""
        if operator not in tables.POINT_OPERATORS and operator not in ALLEN:
            raise NotOwl("expected a comparison such as < or one of Allen's relations")
        chains = list(
            map(graph.take_list, graph.take_list(graph.take(node, TOWL.onPropertyChains)))
        )
        if len(chains) != 2:
            raise NotOwl("expected two feature chains")
        for chain in chains:
            named, constant = all(map(is_iri, chain)), len(chain) == 1 and is_literal(chain[0])
            if not (named if operator in ALLEN else constant or (named and chain)):
                raise NotOwl("expected a chain of features")
        left, right = (OwlObject("FeatureChain", tuple(chain)) for chain in chains)
        return [left, symbol, right]

    def _atom(self, node: Term) -> _Recipe:
        graph = self._graph
        found = graph.take(node, RDF.type)
        if found == SWRL.BuiltinAtom:
            arguments = graph.take_list(graph.take(node, SWRL.arguments))
            return "BuiltInAtom", [graph.take(node, SWRL.builtin), *arguments]
        for kind, (atom, roles) in tables.ATOMS.items():
            if atom == found:
                return kind, [graph.take(node, role) for role in roles]
        raise NotOwl("expected an atom of SWRL")
