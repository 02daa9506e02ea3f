"""Turns OWL objects into triples."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import pairwise

from palo_cli.model.terms import Row, Term, literal
from palo_cli.model.vocabulary import OWL, RDF, RDFS, REIFYING, SWRL, TOWL, XSD
from palo_cli.owl.rdf import tables
from palo_cli.owl.structure import SORTS, Argument, OwlObject, parts_of, plain_kind, term_of

Pairs = Iterable[tuple[Term, Term]]


def to_triples(
    objects: Iterable[OwlObject], new_blank: Callable[[], Term], *, shares_nodes: bool = False
) -> Iterator[tuple[int, Row]]:
    """The triples of an ontology, each with the line of the object that it comes from.

    With `shares_nodes`, equal `some` restrictions have one node, which only a reasoner accepts.
    """
    triples = _Triples(new_blank, shares_nodes)
    for each in objects:
        if row := triples.lone_triple(each):
            yield each.line, row
            continue
        triples.add_axiom(each)
        triples.describe_expressions()
        yield from triples.rows
        triples.rows.clear()


def _is_plain_some(expression: OwlObject) -> bool:
    return expression.kind == "ObjectSomeValuesFrom" and isinstance(expression.arguments[1], str)


class _Triples:
    def __init__(self, new_blank: Callable[[], Term], shares_nodes: bool):
        self.rows: list[tuple[int, Row]] = []
        self._new_blank = new_blank
        self._waiting: list[tuple[Term, OwlObject]] = []
        self._ontology: Term | None = None
        self._line = 0
        self._shares_nodes = shares_nodes
        self._shared: dict[tuple[Argument, ...], Term] = {}
        """By the property and the class."""

    def lone_triple(self, axiom: OwlObject) -> Row | None:
        """A short cut for the axioms that make up most of a large ontology."""
        kind, arguments, annotations, _ = axiom
        if annotations:
            return None
        if kind == "Declaration" and isinstance(entity := arguments[0], OwlObject):
            return term_of(entity.arguments[0]), RDF.type, tables.DECLARED_AS[entity.kind]
        if kind == "SubClassOf" and isinstance(sub := arguments[0], str):
            sup = arguments[1]
            node = sup if isinstance(sup, str) else self._shared_node(sup)
            return (sub, RDFS.subClassOf, node) if node else None
        return None

    def _shared_node(self, expression: OwlObject) -> Term | None:
        return self._shared.get(expression.arguments) if _is_plain_some(expression) else None

    def add_axiom(self, axiom: OwlObject) -> None:
        self._line = axiom.line
        kind, arguments = axiom.kind, axiom.arguments
        if kind == "AnnotationAssertion":
            predicate, subject, value = map(term_of, arguments)
            self._state((subject, predicate, value), axiom.annotations, OWL.Axiom)
        elif kind == "Ontology" and arguments:
            self._ontology = term_of(arguments[0])
            versions = [(OWL.versionIRI, term_of(each)) for each in arguments[1:]]
            self._describe(self._ontology, [(RDF.type, OWL.Ontology), *versions])
        elif kind == "Import":
            self._describe(self._header(), [(OWL.imports, term_of(arguments[0]))])
        elif kind == "Annotation":
            self._annotate(self._header(), [axiom])
        elif node := self._axiom_node(kind, arguments):
            self._annotate(node, axiom.annotations)
        else:
            for row in self._main_triples(kind, arguments):
                self._state(row, axiom.annotations, OWL.Axiom)

    def describe_expressions(self) -> None:
        """Give each expression that has a node its triples. No depth overflows the stack."""
        while self._waiting:
            node, expression = self._waiting.pop()
            self._line = expression.line
            kind, pairs = self._description(expression.kind, expression.arguments)
            self._describe(node, [(RDF.type, kind), *pairs] if kind else pairs)

    def _header(self) -> Term:
        self._ontology = self._ontology or self._node(OWL.Ontology, [])
        return self._ontology

    def _main_triples(self, kind: str, arguments: Sequence[Argument]) -> Iterable[Row]:
        match kind, arguments:
            case "Ontology", _:
                return []
            case "Declaration", [OwlObject(entity, [name])]:
                return [(term_of(name), RDF.type, tables.DECLARED_AS[entity])]
            case "SubObjectPropertyOf", [OwlObject("ObjectPropertyChain", chain), wider]:
                return [(self._term(wider), OWL.propertyChainAxiom, self._list(chain))]
            case "DisjointUnion", [whole, *parts]:
                return [(self._term(whole), OWL.disjointUnionOf, self._list(parts))]
            case "HasKey", [owner, objects, data]:
                keys = self._list([*parts_of(objects), *parts_of(data)])
                return [(self._term(owner), OWL.hasKey, keys)]
            case "ObjectPropertyAssertion", [OwlObject(_, [inverted]), subject, value]:
                return self._main_triples(kind, [inverted, value, subject])
            case "InverseObjectProperties", [OwlObject() as inverse, str(name)]:
                # The other way round, the inverse's node would have two values of owl:inverseOf.
                return self._main_triples(kind, [Term(name), inverse])
        terms = [self._term(each) for each in arguments]
        if kind in tables.LINKS:
            return [(left, tables.LINKS[kind], right) for left, right in pairwise(terms)]
        if kind in tables.TYPED_AS:
            return [(terms[0], RDF.type, tables.TYPED_AS[kind])]
        if kind == "ClassAssertion":
            return [(terms[1], RDF.type, terms[0])]
        return [(terms[1], terms[0], terms[2])]

    def _axiom_node(self, kind: str, arguments: Sequence[Argument]) -> Term | None:
        """The blank node of an axiom that has no main triple."""
        if kind in tables.GROUPS and len(arguments) > 2:
            return self._node(tables.GROUPS[kind], [(OWL.members, self._list(arguments))])
        if kind.startswith("Negative"):
            target = OWL.targetIndividual if "Object" in kind else OWL.targetValue
            roles = OWL.assertionProperty, OWL.sourceIndividual, target
            return self._node(OWL.NegativePropertyAssertion, self._pairs(roles, arguments))
        if kind == "DLSafeRule":
            body, head = (self._list(parts_of(each), SWRL.AtomList) for each in arguments)
            return self._node(SWRL.Imp, [(SWRL.body, body), (SWRL.head, head)])
        return None

    def _state(self, row: Row, annotations: Sequence[OwlObject], kind: Term) -> None:
        self.rows.append((self._line, row))
        if annotations:
            self._annotate(self._node(kind, zip(REIFYING, row, strict=True)), annotations)

    def _annotate(self, node: Term, annotations: Sequence[OwlObject]) -> None:
        outer = self._line
        for each in annotations:
            self._line = each.line
            self._state((node, *map(term_of, each.arguments)), each.annotations, OWL.Annotation)
        self._line = outer

    def _term(self, argument: Argument) -> Term:
        if isinstance(argument, str):
            return argument
        if known := self._shared_node(argument):
            return known
        node = term_of(argument.arguments[0]) if argument.kind == "Variable" else self._new_blank()
        if self._shares_nodes and _is_plain_some(argument):
            self._shared[argument.arguments] = node
        self._waiting.append((node, argument))
        return node

    def _description(self, kind: str, arguments: Sequence[Argument]) -> tuple[Term | None, Pairs]:
        """The type of an expression's node, and its other predicates and values."""
        name, family = plain_kind(kind), OWL.Class if SORTS[kind] == "class" else RDFS.Datatype
        if name in tables.CONNECTIVES:
            return family, [(tables.CONNECTIVES[name], self._list(arguments))]
        if kind in tables.COMPLEMENTS:
            return family, self._pairs([tables.COMPLEMENTS[kind]], arguments)
        if kind in tables.COMPARISONS:
            chains = self._list([self._list(parts_of(each)) for each in arguments[::2]])
            operator = tables.COMPARISONS[kind], term_of(arguments[1])
            return OWL.Restriction, [(TOWL.onPropertyChains, chains), operator]
        if SORTS[kind] == "class":
            return OWL.Restriction, self._restriction(kind, name, arguments)
        first, *rest = arguments
        match kind:
            case "ObjectInverseOf":
                return None, [(OWL.inverseOf, self._term(first))]
            case "DatatypeRestriction":
                facets = OWL.withRestrictions, self._list(rest)
                return family, [(OWL.onDatatype, self._term(first)), facets]
            case "FacetRestriction":
                return None, [(term_of(first), term_of(rest[0]))]
            case "Variable":
                return SWRL.Variable, []
            case "BuiltInAtom":
                given = SWRL.arguments, self._list(rest)
                return SWRL.BuiltinAtom, [(SWRL.builtin, term_of(first)), given]
        atom, roles = tables.ATOMS[kind]
        return atom, self._pairs(roles, arguments)

    def _restriction(self, kind: str, name: str, arguments: Sequence[Argument]) -> Pairs:
        if name in tables.FILLERS:
            return self._pairs([OWL.onProperty, tables.FILLERS[name]], arguments)
        if name == "HasSelf":
            yes = literal("true", XSD.boolean)
            return self._pairs([OWL.onProperty, OWL.hasSelf], [*arguments, yes])
        count = literal(term_of(arguments[0]), XSD.nonNegativeInteger)
        bound = tables.CARDINALITIES[name][len(arguments) == 3]
        filler = OWL.onClass if kind.startswith("Object") else OWL.onDataRange
        return self._pairs([bound, OWL.onProperty, filler], [count, *arguments[1:]])

    def _pairs(self, roles: Sequence[Term], arguments: Sequence[Argument]) -> Pairs:
        return [(role, self._term(each)) for role, each in zip(roles, arguments, strict=False)]

    def _list(self, items: Sequence[Argument], kind: Term | None = None) -> Term:
        rest = RDF.nil
        for item in reversed(items):
            rest = self._node(kind, [(RDF.first, self._term(item)), (RDF.rest, rest)])
        return rest

    def _node(self, kind: Term | None, pairs: Pairs) -> Term:
        return self._describe(self._new_blank(), [(RDF.type, kind), *pairs] if kind else pairs)

    def _describe(self, node: Term, pairs: Pairs) -> Term:
        self.rows += [(self._line, (node, predicate, value)) for predicate, value in pairs]
        return node
