"""Derives the normal form of an ontology from its structural axioms.

Annotations and most declarations yield nothing. A triple that has a logical meaning, but is no
axiom of OWL 2 or mixes the kinds of names, becomes a `NotUnderstood`.
"""

from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import partial
from typing import Any

from palo_cli.model.terms import Row, Term, is_iri, is_literal, local_name, split_literal
from palo_cli.model.vocabulary import FLUENT_KINDS, OWL, RDF, RDFS, XSD, is_reserved
from palo_cli.owl.interval_labels import LABEL_PROPERTIES, read_labels
from palo_cli.owl.normal_form import axioms as ax
from palo_cli.owl.normal_form import expressions as ex
from palo_cli.owl.normal_form.axioms import Ontology
from palo_cli.owl.normal_form.expressions import NOTHING, THING
from palo_cli.owl.normal_form.plain_axioms import PlainAxioms
from palo_cli.owl.normal_form.punning import Puns
from palo_cli.owl.normal_form.safe_rules import checked_rule
from palo_cli.owl.rdf import tables
from palo_cli.owl.rdf.axioms import AxiomReader
from palo_cli.owl.rdf.graph import Graph, NotOwl
from palo_cli.owl.rdf.signature import Signature
from palo_cli.owl.rdf.tables import NON_INDIVIDUALS
from palo_cli.owl.structure import SORTS, Argument, OwlObject, parts_of, places, plain_kind, term_of

BOUNDS = {"MinCardinality": "min", "MaxCardinality": "max", "ExactCardinality": "exactly"}
# By kind without "Object" or "Data". These take their arguments one by one...
FIXED: dict[str, Callable[..., Any]] = {
    "SomeValuesFrom": ex.Some,
    "AllValuesFrom": ex.Only,
    "HasValue": ex.HasValue,
    "ComplementOf": ex.Not,
    "HasSelf": ex.HasSelf,
    "SubClassOf": ax.SubClassOf,
    "InverseProperties": ax.InverseProperties,
    "PropertyDomain": ax.Domain,
    "PropertyRange": ax.Range,
}
# ...and these as one tuple of members.
LISTS: dict[str, Callable[..., Any]] = {
    "IntersectionOf": ex.And,
    "UnionOf": ex.Or,
    "OneOf": ex.OneOf,
    **{each.__name__: each for each in ax.LISTS},
}


def read_axioms(
    triples: Iterable[Row], known: Signature | None = None, *, mend: bool = False
) -> Ontology:
    """`known` supplies the kinds of names, as a premise does for its conclusion.

    With `mend` it makes the OWL API's repairs: a list may end in any name that is no cell, a name
    may be of two kinds, and an inverse-functional data property is a key.
    """
    graph = Graph(triples, known)
    if mend:
        graph.mend_lists()
    signature, deriver, puns = graph.signature, _Deriver(graph), Puns(graph.signature)
    skipped = {*filter(signature.is_annotation, graph.by_predicate), *LABEL_PROPERTIES}
    candidates, declaring = AxiomReader(graph, for_writing=False).candidates, (RDF.type, OWL.Class)
    rows = [row for row in candidates(skipped) if row[1:] != declaring]
    found = puns.by_either_kind(deriver.each, rows) if mend and puns else deriver.each(rows)
    axioms: dict[ax.Axiom, Row] = {}
    for axiom, row in found:
        is_key = row[2] == OWL.InverseFunctionalProperty and row[0] in signature.data_properties
        if mend and is_key and isinstance(axiom, ax.NotUnderstood):
            axiom = ax.HasKey(THING, (ex.DataProperty(row[0]),))
        axioms.setdefault(axiom, row)
    typings = graph.by_predicate.get(RDF.type, ())
    declared = tuple(row[0] for row in typings if row[2] == OWL.NamedIndividual and is_iri(row[0]))
    if any(isinstance(axiom, ax.HasKey | ax.Rule) for axiom in axioms):
        axioms |= _only_declared(declared, axioms)
    classes = deriver.classes | {
        name
        for name in signature.classes - deriver.classes
        if name in graph.about and is_iri(name)
        if not (is_reserved(name) or signature.is_datatype(name))
    }
    labels = read_labels(row for key in LABEL_PROPERTIES for row in graph.by_predicate.get(key, ()))
    return Ontology(axioms, tuple(sorted(classes - {THING, NOTHING})), signature, labels, declared)


def _only_declared(declared: Iterable[Term], axioms: Iterable[ax.Axiom]) -> dict[ax.Axiom, Row]:
    """Keys and rules also apply to the named individuals that no axiom mentions."""
    mentioned = {name for axiom in axioms for name in ax.individuals_of(axiom)}
    return {
        ax.ClassAssertion(name, THING): (name, RDF.type, OWL.NamedIndividual)
        for name in declared
        if name not in mentioned
    }


class _Deriver:
    def __init__(self, graph: Graph):
        self._graph, self._signature = graph, graph.signature
        self.classes: set[Term] = set()
        """The named classes met so far."""
        self._derived: dict[int, tuple[OwlObject, Any]] = {}
        """By `id`. The object is kept, so that its `id` is not used again."""

    def each(self, rows: Iterable[Row]) -> Iterator[tuple[ax.Axiom, Row]]:
        """The axiom of each main triple that has one."""
        reader = AxiomReader(self._graph, for_writing=False)
        plain = PlainAxioms(self._graph, self.classes, partial(self._name, "class"))
        for row in rows:
            try:
                axiom = plain.axiom(row) or self.axiom(reader.axiom(*row))
            except NotOwl as error:
                axiom = ax.NotUnderstood(row, str(error)) if str(error) else None
            if axiom:
                yield axiom, row

    def axiom(self, axiom: OwlObject) -> ax.Axiom | None:
        kind, arguments, signature = axiom.kind, axiom.arguments, self._signature
        match kind, arguments:
            case "SubClassOf", (sub, sup):
                return ax.SubClassOf(self._argument("class", sub), self._argument("class", sup))
            case "Declaration" | "AnnotationPropertyDomain" | "AnnotationPropertyRange", _:
                return None
            case "ObjectPropertyRange" | "DataPropertyRange", (_, RDFS.Resource):
                return None
            case "AnnotationAssertion", (str(on), str(subject), str(value)):
                return self._undeclared_assertion(subject, on, value)
            case "SubAnnotationPropertyOf", (_, str(sup)):
                if signature.is_logical(sup):
                    raise NotOwl("an annotation property is below a logical one")
                return None
            case "SubObjectPropertyOf" | "SubDataPropertyOf", (_, str(sup)) if (
                signature.is_annotation(sup)
            ):
                return None
            case "ClassAssertion", (str(name), str(individual)) if name in FLUENT_KINDS:
                return ax.Characteristic(self._argument("object", individual), name)
            case "ClassAssertion", (str(name), _) if name in NON_INDIVIDUALS:
                return None
            case "DLSafeRule", (body, head):
                return checked_rule(
                    ax.Rule(*(tuple(map(self._atom, parts_of(h))) for h in (body, head)))
                )
        derived: ax.Axiom = self._construct(axiom)
        return derived

    def _atom(self, atom: Argument) -> ax.Atom:
        assert isinstance(atom, OwlObject)
        if atom.kind == "BuiltInAtom":
            raise NotOwl("a SWRL rule has a built-in")
        parts = [
            Term(f"?{part.arguments[0]}")
            if isinstance(part, OwlObject) and part.kind == "Variable"
            else self._argument(sort, part)
            for sort, part in places(atom)
        ]
        match atom.kind:
            case "ClassAtom" | "DataRangeAtom":
                kind = ax.ClassAssertion if atom.kind == "ClassAtom" else ax.InRange
                return kind(parts[1], parts[0])
            case "SameIndividualAtom":
                return ax.SameIndividual(tuple(parts))
            case "DifferentIndividualsAtom":
                return ax.DifferentIndividuals(tuple(parts))
        on, subject, value = parts
        if (
            atom.kind == "DataPropertyAtom"
            and isinstance(on, str)
            and not self._signature.is_logical(Term(on))
        ):
            self._signature.data_properties.add(Term(on))
            on = ex.DataProperty(Term(on))
        if isinstance(on, ex.DataProperty) != (atom.kind == "DataPropertyAtom"):
            raise NotOwl("an atom does not fit the kind of its property")
        return ax.PropertyAssertion(subject, on, value)

    def _undeclared_assertion(self, subject: Term, on: Term, value: Term) -> ax.Axiom | None:
        """An undeclared property is an annotation only where it describes the ontology itself."""
        signature = self._signature
        if signature.is_logical(on):
            found = "a literal value" if is_literal(value) else "a value that is not a literal"
            raise NotOwl(f"{'an object' if is_literal(value) else 'a data'} property has {found}")
        is_schema = subject in signature.classes or signature.is_logical(subject)
        is_schema |= not NON_INDIVIDUALS.isdisjoint(self._graph.values(subject, RDF.type))
        if is_schema or on in XSD or signature.is_annotation(on):
            return None
        return ax.PropertyAssertion(
            subject, ex.DataProperty(on) if is_literal(value) else on, value
        )

    def _argument(self, sort: str, root: Argument) -> Any:
        """The normal form of a name, or of an expression of any depth."""
        if isinstance(root, str):
            return root if root in self.classes and sort == "class" else self._name(sort, root)
        stack = [root]
        while stack:
            current = stack.pop()
            if id(current) not in self._derived:
                inner = [
                    e
                    for e in current.arguments
                    if type(e) is OwlObject and id(e) not in self._derived
                ]
                if inner:
                    stack += [current, *inner]
                else:
                    self._derived[id(current)] = current, self._construct(current)
        return self._derived[id(root)][1]

    def _name(self, sort: str, name: Term) -> Any:
        signature = self._signature
        if sort in ("object", "chain", "data") and name in signature.data_properties:
            if name in signature.object_properties:
                raise NotOwl("a property is both an object and a data property")
            return ex.DataProperty(name)
        if sort == "range":
            if not signature.is_datatype(name) and (name in signature.classes or name == THING):
                raise NotOwl("expected a data range")
            signature.datatypes.add(name)
            return ex.Datatype(name, ())
        if sort != "class" or name == RDFS.Resource:
            return THING if sort == "class" else name
        if signature.is_datatype(name):
            raise NotOwl("expected a class")
        if is_reserved(name) and name not in (THING, NOTHING):
            raise NotOwl(f"{local_name(name)} belongs to the language and is not a class")
        self.classes.add(name)
        return name

    def _construct(self, source: OwlObject) -> Any:
        name = plain_kind(source.kind)
        parts = [self._argument(sort, argument) for sort, argument in places(source)]
        if name.endswith("Properties"):
            _require_alike(parts, objects=name == "InverseProperties")
        if name in FIXED:
            return FIXED[name](*parts)
        if name in LISTS:
            return LISTS[name](tuple(parts))
        if name in BOUNDS:
            number, on, *filler = parts
            return ex.Cardinality(BOUNDS[name], int(number), on, *(filler or [ex.anything(on)]))
        if source.kind in tables.TYPED_AS:
            _require_alike(parts, objects=name != "FunctionalProperty")
            return ax.Characteristic(parts[0], tables.TYPED_AS[source.kind])
        match name, parts:
            case "InverseOf", _:
                return ex.Inverse(term_of(source.arguments[0]))
            case "DatatypeRestriction", (base, *facets):
                return ex.Datatype(base.name, tuple(facets))
            case "SomeComparison" | "AllComparison", (left, operator, right):
                quantifier = "some" if name == "SomeComparison" else "only"
                return ex.Comparison(quantifier, left, split_literal(operator).text, right)
            case "SubPropertyOf", (lower, upper):
                chain = lower if isinstance(lower, tuple) else (lower,)
                _require_alike([*chain, upper], objects=len(chain) > 1)
                return ax.SubPropertyOf(chain, upper)
            case "DisjointUnion", (whole, *members):
                return ax.DisjointUnion(whole, tuple(members))
            case "HasKey", (owner, objects, data):
                return ax.HasKey(owner, objects + data)
            case "DatatypeDefinition", (ex.Datatype(defined), meaning):
                return ax.DatatypeDefinition(defined, meaning)
            case "ClassAssertion", (expression, individual):
                return ax.ClassAssertion(individual, expression)
            case "PropertyAssertion" | "NegativePropertyAssertion", (on, subject, value):
                if (
                    is_literal(value)
                    and isinstance(on, str)
                    and not self._signature.is_logical(Term(on))
                ):
                    on = ex.DataProperty(Term(on))
                if is_literal(value) != isinstance(on, ex.DataProperty):
                    raise NotOwl("the value does not fit the kind of its property")
                is_negative = name.startswith("Negative")
                return (ax.NegativeAssertion if is_negative else ax.PropertyAssertion)(
                    subject, on, value
                )
        if SORTS[source.kind] == "axiom":
            raise NotOwl("expected the name of a datatype")
        return tuple(parts)


def _require_alike(properties: Sequence[ex.Property], *, objects: bool) -> None:
    are_data = {isinstance(each, ex.DataProperty) for each in properties}
    if len(are_data) > 1:
        raise NotOwl("object and data properties are mixed")
    if objects and True in are_data:
        raise NotOwl("expected an object property, found a data property")


def normal_forms(axioms: Iterable[OwlObject], signature: Signature) -> list[ax.Axiom | None]:
    """The normal form of each structural axiom, or None if OWL 2 gives it no meaning."""
    deriver, found = _Deriver(Graph((), signature)), list[ax.Axiom | None]()
    for axiom in axioms:
        try:
            found.append(deriver.axiom(axiom))
        except NotOwl:
            found.append(None)
    return found
