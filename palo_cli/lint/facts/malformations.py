"""What is wrong with the triples that should spell an expression, a list or an axiom of OWL.

See https://www.w3.org/TR/owl2-mapping-to-rdf/.
"""

import re
from collections import Counter
from collections.abc import Iterator, Set
from decimal import Decimal
from typing import Literal, NamedTuple

from palo_cli.lint.facts.axioms import Axioms
from palo_cli.lint.facts.context import LintContext
from palo_cli.lint.facts.schema import Statement, text_of
from palo_cli.lint.facts.vocabularies import is_built_in, is_well_known
from palo_cli.model.errors import PaloError
from palo_cli.model.graphs import edges_of
from palo_cli.model.terms import Term, is_blank, is_iri, is_literal, local_name, split_literal
from palo_cli.model.units import amount
from palo_cli.model.vocabulary import NUMBER_TYPES, OWL, PROPERTY_KINDS, RDF, RDFS, XSD
from palo_cli.owl.profiles.datatypes import (
    DATATYPES,
    LENGTHS,
    LOWER_BOUNDS,
    UPPER_BOUNDS,
    facets_of,
)
from palo_cli.owl.rdf import tables

_PLAIN, _QUALIFIED = zip(*tables.CARDINALITIES.values(), strict=True)
_RESTRICTING = (*tables.FILLERS.values(), *_PLAIN, *_QUALIFIED, OWL.hasSelf)
_CONSTRUCTORS = (
    *(*_RESTRICTING, *tables.CONNECTIVES.values(), *tables.COMPLEMENTS.values(), OWL.onDatatype),
)
_ON, _QUALIFIERS = (OWL.onProperty, OWL.onProperties), (OWL.onClass, OWL.onDataRange)
_PARTS = (*_CONSTRUCTORS, *_ON, *_QUALIFIERS, OWL.withRestrictions)
_MEMBERS = (OWL.members, OWL.distinctMembers)
_TAKE_LISTS = (
    *(*tables.CONNECTIVES.values(), *_MEMBERS, OWL.disjointUnionOf, OWL.propertyChainAxiom),
    *(OWL.hasKey, OWL.withRestrictions),
)
_TAKE_CLASSES = (
    *(RDFS.subClassOf, OWL.equivalentClass, OWL.disjointWith, OWL.complementOf, OWL.onClass),
    *(RDFS.domain, RDFS.range, OWL.someValuesFrom, OWL.allValuesFrom),
)
_OWL_FACETS = (*LOWER_BOUNDS, *UPPER_BOUNDS, *LENGTHS, XSD.pattern, RDF.langRange)
_WRITE_A_LIST = 'write ( … ), or in RDF/XML rdf:parseType="Collection"'
_COUNT = re.compile(r"\s*\+?[0-9]+\s*")


class Flaw(NamedTuple):
    kind: Literal["expression", "list", "facet", "axiom"]
    statement: Statement
    message: str
    hint: str
    is_mild: bool = False
    """Whether OWL forbids it, though the meaning is clear."""


def flaws_of(context: LintContext) -> list[Flaw]:
    """The first flaw of each node, as the others tend to follow from it."""
    finder, firsts = _Finder(context), dict[object, Flaw]()
    for flaw in finder.flaws():
        node = flaw.statement.subject
        if not finder.has_misspelt_part(node):
            # `owl:unionOf :A, :B` is one slip, though it makes two statements.
            named = flaw.statement.triple[: 2 if flaw.hint == _WRITE_A_LIST else 3]
            firsts.setdefault(node if is_blank(node) else named, flaw)
    return list(firsts.values())


class _Finder:
    def __init__(self, context: LintContext):
        self._schema, self._short = context.current_schema, context.short
        self._axioms = context.once(Axioms)

    def flaws(self) -> Iterator[Flaw]:
        schema = self._schema
        starts = (*schema.having(*_PARTS), *schema.typed(OWL.Restriction))
        for node in dict.fromkeys(each.subject for each in starts):
            for flaw in self._of_expression(node):
                if self._axioms.is_loose(node):
                    # Editors leave such scraps behind, and no axiom is the worse for them.
                    message = f"{flaw.message}, and no axiom uses it"
                    flaw = flaw._replace(message=message, hint="remove it", is_mild=True)
                yield flaw
        for each in schema.having(*_TAKE_LISTS):
            yield from self._of_list(each)
        for each in schema.having(OWL.withRestrictions):
            yield from self._of_facets(each)
        for each in schema.having(*_TAKE_CLASSES):
            if is_blank(each.value) and schema.about(each.value, RDF.first):
                message = f"{self._short(each.predicate)} takes one class, not a list"
                yield Flaw("expression", each, message, "write [ owl:unionOf ( … ) ]")
        for name in sorted(schema.instances(OWL.Ontology)):
            for own in edges_of((e.source, e) for e in schema.about(name, OWL.versionIRI)).values():
                if len(own) > 1:
                    yield Flaw("axiom", own[-1], "there is a second version IRI", "keep one", True)
        for each in schema.having(OWL.versionIRI):
            if is_literal(each.value):
                hint = "write an IRI without quotes, or use owl:versionInfo"
                yield Flaw("axiom", each, "the version IRI is a literal", hint, is_mild=True)
        yield from self._of_groups()
        yield from self._of_negations()

    def has_misspelt_part(self, node: Term) -> bool:
        """That is left to term/undefined."""
        used = (each.predicate for each in self._schema.about(node))
        return is_blank(node) and any(is_built_in(e) and not is_well_known(e) for e in used)

    def _of_expression(self, node: Term) -> Iterator[Flaw]:
        schema, short = self._schema, self._short
        parts = {each.triple: each for each in schema.about(node, *_PARTS)}.values()
        by_key = {each.predicate: each for each in parts}
        typings = [e for e in schema.about(node, RDF.type) if e.value == OWL.Restriction]
        if self._axioms.graph.about.get(node, {}).keys() & tables.COMPARISONS.values():
            return
        constructors = [by_key[key] for key in _CONSTRUCTORS if key in by_key]
        if is_blank(node) or typings:
            for key, count in Counter(each.predicate for each in parts).items():
                if count > 1:
                    message = f"one expression has {count} values of {short(key)}"
                    hint = "write a list in parentheses" if key in _TAKE_LISTS else "keep one"
                    numbers = {amount(each.value) for each in parts if each.predicate == key}
                    is_one_number = len(numbers) == 1 and None not in numbers
                    yield Flaw("expression", by_key[key], message, hint, is_one_number)
            if len(constructors) > 1:
                both = " and ".join(short(each.predicate) for each in constructors)
                hint = "give each an expression of its own"
                yield Flaw("expression", constructors[-1], f"one expression has {both}", hint)
        for each in parts:
            yield from self._of_part(each, by_key.keys())
        for each in schema.about(node, RDF.type) if is_blank(node) and constructors else ():
            if each.value in (*PROPERTY_KINDS, OWL.NamedIndividual, OWL.Ontology):
                message = f"an expression has the type {short(each.value)}"
                yield Flaw("expression", each, message, "write owl:Restriction or owl:Class", True)
        if typings and not parts:
            hint = "add owl:onProperty, and owl:someValuesFrom or the like"
            yield Flaw("expression", typings[0], "the restriction is empty", hint)
        if is_iri(node) and not typings and OWL.onProperty in by_key:
            message = f"{short(node)} is itself written as a restriction"
            hint = "write rdfs:subClassOf [ a owl:Restriction ; … ]"
            yield Flaw("expression", by_key[OWL.onProperty], message, hint, is_mild=True)

    def _of_part(self, part: Statement, keys: Set[Term]) -> Iterator[Flaw]:
        key, value, name = part.predicate, part.value, self._short(part.predicate)

        def flaw(message: str, hint: str) -> Flaw:
            return Flaw("expression", part, message, hint)

        if key in _RESTRICTING and keys.isdisjoint(_ON):
            yield flaw(f"the restriction with {name} has no property", "add owl:onProperty")
        if key in _ON and keys.isdisjoint(_RESTRICTING):
            hint = "add owl:someValuesFrom, owl:allValuesFrom, owl:hasValue or a cardinality"
            yield flaw(f"the restriction on {self._axioms.node_text(value)} says nothing", hint)
        if key in _QUALIFIED and len(keys & {*_QUALIFIERS}) != 1:
            plain = self._short(_PLAIN[_QUALIFIED.index(key)])
            yield flaw(
                f"{name} needs either owl:onClass or owl:onDataRange", f"give one, or write {plain}"
            )
        if key in _PLAIN and keys & {*_QUALIFIERS}:
            qualified = self._short(_QUALIFIED[_PLAIN.index(key)])
            yield flaw(f"{name} takes no owl:onClass or owl:onDataRange", f"write {qualified}")
        if key in _QUALIFIERS and keys.isdisjoint((*_QUALIFIED, *_PLAIN)):
            yield flaw(f"{name} stands without a cardinality", "add one, or remove this")
        if key in (*_PLAIN, *_QUALIFIED) and not (
            is_literal(value) and _COUNT.fullmatch(text_of(value))
        ):
            shown = text_of(value) if is_literal(value) else self._axioms.node_text(value)
            message = f"{name} takes a whole number from 0 up, not {shown}"
            is_whole = bool(re.fullmatch(r"[0-9]+\.0*", shown))
            yield Flaw("expression", part, message, "correct the number", is_mild=is_whole)
        if key in tables.COMPLEMENTS.values() and value == part.subject:
            yield flaw("nothing is its own complement", "name another class")
        if key == OWL.hasSelf and text_of(value).strip() not in ("true", "1"):
            yield flaw(f"{name} takes only true", "for the opposite, use owl:complementOf")
        if key in (*_QUALIFIERS, *tables.COMPLEMENTS.values(), OWL.onDatatype) and is_literal(
            value
        ):
            yield flaw(
                f"{name} takes no literal, but has {self._short(value)}",
                "write an IRI, without quotes",
            )
        if (
            key in (OWL.onDatatype, OWL.withRestrictions)
            and not {OWL.onDatatype, OWL.withRestrictions} <= keys
        ):
            message = "a restricted datatype needs both owl:onDatatype and owl:withRestrictions"
            yield flaw(message, "add the one that is missing")

    def _of_list(self, head: Statement) -> Iterator[Flaw]:
        schema, name = self._schema, self._short(head.predicate)
        link, cells = head, dict[Term, Statement]()
        while (node := link.value) != RDF.nil:
            firsts, rests = schema.about(node, RDF.first), schema.about(node, RDF.rest)
            if link is head and not (firsts or rests):
                message = f"{name} takes a list, not {self._axioms.node_text(node)}"
                yield Flaw("list", head, message, _WRITE_A_LIST)
                return
            sizes = {len({each.value for each in own}) for own in (firsts, rests)}
            if node in cells or sizes != {1}:
                what = "never ends" if node in cells else "is cut off" if 0 in sizes else "forks"
                hint = "give each cell one rdf:first and one rdf:rest, and end in rdf:nil"
                place = link if node in cells else [link, *firsts, *rests][-1]
                yield Flaw("list", place, f"the list of {name} {what}", hint)
                return
            cells[node], link = firsts[0], rests[0]
        yield from self._of_members(head, list(cells.values()))

    def _of_members(self, head: Statement, cells: list[Statement]) -> Iterator[Flaw]:
        key, name = head.predicate, self._short(head.predicate)
        literals = [each for each in cells if is_literal(each.value)]
        if literals and (key != OWL.oneOf or len(literals) < len(cells)):
            message = f"the list of {name} has the literal {self._short(literals[0].value)}"
            yield Flaw("list", literals[0], message, "write an IRI, without quotes")
        least = 1 if key in (OWL.oneOf, OWL.hasKey, OWL.withRestrictions) else 2
        if len(cells) < least and key != OWL.propertyChainAxiom:
            message = f"the list of {name} {'has only one member' if cells else 'is empty'}"
            yield Flaw("list", head, message, "add what is missing, or do without the list", True)
        firsts = {each.value: each for each in reversed(cells)}
        for each in cells if key != OWL.propertyChainAxiom else ():
            if firsts[each.value] is not each:
                message = f"the list of {name} has {self._axioms.node_text(each.value)} twice"
                yield Flaw("list", each, message, "remove or correct one", is_mild=True)

    def _of_facets(self, head: Statement) -> Iterator[Flaw]:
        schema, short = self._schema, self._short
        base = next(iter(schema.values(head.subject, OWL.onDatatype)), Term(""))
        bounds: dict[bool, tuple[Decimal, Statement]] = {}
        for cell in schema.cells(head.value):
            facets = [
                e
                for e in schema.about(cell.value)
                if e.predicate in XSD or e.predicate in _OWL_FACETS
            ]
            if len({each.triple for each in facets}) != 1 and not self.has_misspelt_part(
                cell.value
            ):
                hint = "write ( [ xsd:minInclusive 1 ] [ xsd:maxInclusive 9 ] )"
                message = f"expected one facet in each member of the list, found {len(facets)}"
                yield Flaw("facet", [cell, *facets][-1], message, hint, is_mild=bool(facets))
            for each in facets:
                key, number = each.predicate, amount(each.value)
                is_bound = key in (*LOWER_BOUNDS, *UPPER_BOUNDS)
                if base in DATATYPES["dl"] and key in _OWL_FACETS and key not in facets_of(base):
                    usable = ", ".join(map(local_name, facets_of(base))) or "no facet"
                    message = f"{short(key)} does not apply to {short(base)}"
                    yield Flaw("facet", each, message, f"it takes {usable}", key == XSD.pattern)
                elif not _suits(key, each.value, base):
                    message = f"{short(each.value)} is no value for {short(key)} on {short(base)}"
                    yield Flaw("facet", each, message, "give a literal of the right datatype")
                elif key == XSD.pattern and (fault := _fault_in(text_of(each.value))):
                    message = f"the pattern {short(each.value)} cannot be read: {fault}"
                    yield Flaw("facet", each, message, "write it as in XSD", is_mild=True)
                elif number is not None and (is_bound or key in (XSD.minLength, XSD.maxLength)):
                    bounds[key in (*UPPER_BOUNDS, XSD.maxLength)] = number, each
        if len(bounds) == 2 and bounds[False][0] > bounds[True][0]:
            message = f"no value is from {bounds[False][0]} up to {bounds[True][0]}"
            yield Flaw("facet", bounds[True][1], message, "put the minimum below the maximum")

    def _of_groups(self) -> Iterator[Flaw]:
        schema, short, kinds = self._schema, self._short, set(tables.GROUPS.values())
        for each in schema.typed(*sorted(kinds)):
            if (count := len(schema.values(each.subject, *_MEMBERS))) != 1:
                message = f"{short(each.value)} needs one list of owl:members, but has {count}"
                yield Flaw("axiom", each, message, "write owl:members ( … )")
        for each in schema.having(OWL.members):
            if not any(kind in OWL for kind in schema.values(each.subject, RDF.type)):
                hint = "add the type owl:AllDisjointClasses, AllDisjointProperties or AllDifferent"
                yield Flaw("axiom", each, "nothing says what these are the members of", hint)

    def _of_negations(self) -> Iterator[Flaw]:
        schema, targets = self._schema, (OWL.targetIndividual, OWL.targetValue)
        roles = ((OWL.sourceIndividual,), (OWL.assertionProperty,), targets)
        starts = schema.having(*(key for role in roles for key in role))
        for each in (*schema.typed(OWL.NegativePropertyAssertion), *starts):
            for role in roles:
                if (count := len(schema.values(each.subject, *role))) != 1:
                    wanted = " or ".join(map(self._short, role))
                    message = f"a negative assertion needs one {wanted}, but has {count}"
                    yield Flaw("axiom", each, message, "give each of its three parts once")


def _suits(facet: Term, value: Term, base: Term) -> bool:
    if not is_literal(value):
        return False
    if facet in LENGTHS:
        return bool(_COUNT.fullmatch(text_of(value)))
    if facet in (*LOWER_BOUNDS, *UPPER_BOUNDS) and base in NUMBER_TYPES:
        return split_literal(value).datatype in (*NUMBER_TYPES, OWL.rational)
    return True


def _fault_in(pattern: str) -> str | None:
    from palo_cli.engine.operators.xpath.regex import translated  # slow to import

    try:
        # In XSD, unlike XPath, a dollar is a letter like any other.
        translated(re.sub(r"(?<!\\)\$", "a", pattern))
    except ValueError as error:
        return str(error)
    except PaloError:
        pass  # valid, though palo cannot run it
    return None
