"""Checks on properties that can relate nothing, as far as their own axioms show."""

from collections.abc import Iterator
from functools import partial
from itertools import pairwise

from palo_cli.lint.facts.axioms import Axioms
from palo_cli.lint.facts.context import LintContext
from palo_cli.lint.facts.root_causes import inheritance
from palo_cli.lint.facts.schema import Schema, Statement
from palo_cli.lint.findings import Check, Problem, Step
from palo_cli.model.graphs import edges_of, gathered, reachable, shortest_path
from palo_cli.model.terms import Term, is_iri
from palo_cli.model.vocabulary import OWL, RDF, RDFS

_Role = tuple[str, Term]
"""A node `is` in a class, or has a property going `out` or coming `in`."""
_OPPOSITE = {"out": "in", "in": "out"}
_STRICT = (OWL.IrreflexiveProperty, OWL.AsymmetricProperty)


def unsatisfiable_property(context: LintContext) -> Iterator[Problem]:
    """A property must be able to relate something.

    It cannot if its domains, or its ranges, are disjoint, counting those of its superproperties
    and inverses. `reasoner = "tableau"` finds the other causes too.

    Bad:
        ex:Person owl:disjointWith ex:Event .
        ex:follows rdfs:domain ex:Event .
        ex:succeeds rdfs:subPropertyOf ex:follows ; rdfs:domain ex:Person .
    Good:
        ex:Person owl:disjointWith ex:Event .
        ex:follows rdfs:domain ex:Event .
        ex:succeeds rdfs:domain ex:Person .
    """
    roles, found = context.once(_Roles), {}
    for name in roles.properties:
        for way in _OPPOSITE:
            if proof := roles.class_clash((way, name)):
                # If one of its classes is empty by itself, logic/unsatisfiable says so.
                classes = (
                    each for each in reachable(roles.edges, [(way, name)]) if each[0] == "is"
                )
                if not any(
                    is_iri(e[1]) and e[1] != OWL.Nothing and roles.class_clash(e) for e in classes
                ):
                    found[name] = proof
    problems = list(_problems(context, found, "can relate nothing"))
    yield from problems
    if context.settings.reasoner == "tableau":
        from palo_cli.lint.facts.tableau_proofs import problems_by_tableau

        known = {*found, *context.once(_contradictions)}
        yield from (e for e in context.once(problems_by_tableau)[2] if e.term not in known)


def contradictory_characteristics(context: LintContext) -> Iterator[Problem]:
    """A property's characteristics must not contradict each other or its superproperties'.

    Symmetric does not go with asymmetric, nor reflexive with irreflexive or asymmetric. Nor is a
    property disjoint with one of its superproperties.

    Bad:
        ex:marriedTo a owl:SymmetricProperty, owl:AsymmetricProperty .
    Good:
        ex:marriedTo a owl:SymmetricProperty, owl:IrreflexiveProperty .
    """
    return _problems(
        context, context.once(_contradictions), "has characteristics that contradict each other"
    )


class _Roles:
    """What being at one end of a property implies, each step with its statement."""

    def __init__(self, context: LintContext):
        self.schema = schema = context.current_schema
        self.edges: dict[_Role, dict[_Role, Statement]] = {}
        notes = schema.instances(OWL.AnnotationProperty) - schema.instances(
            OWL.ObjectProperty, OWL.DatatypeProperty
        )
        for start, end, statement in _steps(schema):
            if start[1] not in notes:
                self.edges.setdefault(start, {})[end] = statement
        typed = schema.instances(OWL.ReflexiveProperty)
        self.properties = sorted(
            {name for way, name in self.edges if way != "is" and is_iri(name)} | typed
        )
        self.groups: dict[Term, list[Statement]] = {}
        """For each class or property, the axioms that set it apart from others."""
        for statement, members in _disjoint_groups(schema):
            for member in dict.fromkeys(members):
                self.groups.setdefault(member, []).append(statement)
        telling = {OWL.Nothing, *self.groups, *schema.instances(*_STRICT)}
        own = {(way, e): frozenset([(way, e)]) for e in telling for way in ("is", *_OPPOSITE)}
        self.telling = gathered(self.edges, own) if self.properties else {}
        """For each role, those that it implies and that a clash can rest on."""

    def path(self, start: _Role, end: _Role) -> list[Statement]:
        nodes = shortest_path(self.edges, start, end) if start != end else []
        return [self.edges[a][b] for a, b in pairwise(nodes)]

    def class_clash(self, start: _Role) -> list[Statement]:
        reached = self.telling.get(start, frozenset())
        if ("is", OWL.Nothing) in reached:
            return self.path(start, ("is", OWL.Nothing))
        return self.disjoint_pair(start, sorted(each for each in reached if each[0] == "is"))

    def disjoint_pair(self, start: _Role, reached: list[_Role]) -> list[Statement]:
        firsts: dict[tuple[str, Statement], _Role] = {}
        for role in reached:
            for axiom in self.groups.get(role[1], ()):
                if (other := firsts.setdefault((role[0], axiom), role)) != role:
                    return [*self.path(start, other), *self.path(start, role), axiom]
        return []

    def typings(self, name: Term, *kinds: Term) -> list[Statement]:
        return [each for each in self.schema.about(name, RDF.type) if each.value in kinds]


def _contradictions(context: LintContext) -> dict[Term, list[Statement]]:
    roles, found = context.once(_Roles), {}
    for name in roles.properties:
        start = ("out", name)
        above = sorted(each for each in roles.telling.get(start, ()) if each[0] != "is")
        proofs = [roles.disjoint_pair(start, above)]
        reflexive, transitive = (
            roles.typings(name, e) for e in (OWL.ReflexiveProperty, OWL.TransitiveProperty)
        )
        for way, other in above:
            path, back = partial(roles.path, start, (way, other)), (_OPPOSITE[way], other)
            strict = roles.typings(other, *_STRICT)
            if back in above and (asymmetric := roles.typings(other, OWL.AsymmetricProperty)):
                proofs.append([*path(), *roles.path(start, back), *asymmetric])
            if strict and reflexive:
                proofs.append([*reflexive, *path(), strict[0]])
            if strict and transitive and (turning := roles.path(start, ("in", name))):
                proofs.append([*transitive, *turning, *path(), strict[0]])
        if proof := next(filter(None, proofs), None):
            found[name] = proof
    return found


def _problems(
    context: LintContext, found: dict[Term, list[Statement]], what: str
) -> Iterator[Problem]:
    """A property that only inherits the cause, or is an inverse, is listed under another."""
    roles, axioms = context.once(_Roles), context.once(Axioms)
    above = {
        name: {other for way, other in reachable(roles.edges, [("out", name)]) if way != "is"}
        & found.keys()
        for name in found
    }
    roots = edges_of(
        (min(above[name], key=lambda each: (len(above[each]), len(found[each]), each)), name)
        for name in found
    )
    for root, names in roots.items():
        proof = list(dict.fromkeys(map(axioms.main, found[root])))
        steps = tuple(Step(axioms.text(each), each) for each in proof)
        first, *others = sorted(proof, key=lambda each: each.subject != root)
        heirs = [name for name in names if name != root]
        yield Problem(
            first,
            root,
            f"{context.short(root)} {what}",
            "remove or weaken one axiom of the proof",
            (*others, *(each for name in heirs for each in found[name])),
            steps,
            remarks=inheritance(context, heirs),
        )


def _steps(schema: Schema) -> Iterator[tuple[_Role, _Role, Statement]]:
    for each in schema.having(RDFS.subPropertyOf, OWL.equivalentProperty, OWL.inverseOf):
        for way, opposite in _OPPOSITE.items():
            start, end = (
                (way, each.subject),
                (opposite if each.predicate == OWL.inverseOf else way, each.value),
            )
            yield start, end, each
            if each.predicate != RDFS.subPropertyOf:
                yield end, start, each
    for each in schema.typed(OWL.SymmetricProperty):
        yield from (((a, each.subject), (b, each.subject), each) for a, b in _OPPOSITE.items())
    for way, end_predicate in (("out", RDFS.domain), ("in", RDFS.range)):
        yield from (((way, e.subject), ("is", e.value), e) for e in schema.having(end_predicate))
    if schema.having(RDFS.domain, RDFS.range):
        for each in schema.having(RDFS.subClassOf, OWL.equivalentClass):
            yield ("is", each.subject), ("is", each.value), each
        yield from (
            (("is", e.value), ("is", e.subject), e) for e in schema.having(OWL.equivalentClass)
        )
        for each in schema.having(OWL.intersectionOf):
            yield from (
                (("is", each.subject), ("is", e.value), each) for e in schema.cells(each.value)
            )


def _disjoint_groups(schema: Schema) -> Iterator[tuple[Statement, list[Term]]]:
    for each in schema.having(OWL.disjointWith, OWL.complementOf, OWL.propertyDisjointWith):
        yield each, [each.subject, each.value]
    groups = schema.instances(OWL.AllDisjointClasses, OWL.AllDisjointProperties)
    for each in schema.having(OWL.members, OWL.disjointUnionOf):
        if each.predicate == OWL.disjointUnionOf or each.subject in groups:
            yield each, [cell.value for cell in schema.cells(each.value)]


EMPTY_PROPERTY_CHECKS = (
    Check("logic/unsatisfiable-property", "error", unsatisfiable_property),
    Check("logic/contradictory-characteristics", "error", contradictory_characteristics),
)
