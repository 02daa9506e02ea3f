"""Compiles axioms into a role hierarchy, the rules of a terminology, and facts."""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import combinations

from palo_cli.dl.tableau.chains import Chains, features
from palo_cli.dl.tableau.concepts import ATOM, BOTTOM, Concept, Concepts
from palo_cli.dl.tableau.domains import Domain
from palo_cli.dl.tableau.facts import ASSERTIONS, Different, Edge, Fact, Member, Same
from palo_cli.dl.tableau.roles import Role, Roles
from palo_cli.dl.tableau.rules import Rule, RuleCompiler
from palo_cli.dl.tableau.terminology import Terminology
from palo_cli.dl.tableau.time_axioms import RELATIONS
from palo_cli.dl.tableau.top_data import TOP_DATA
from palo_cli.dl.tableau.translation import Translation
from palo_cli.dl.tableau.universals import Universals
from palo_cli.dl.tableau.unknown_datatypes import UnknownDatatypes
from palo_cli.model.allen import ALLEN
from palo_cli.model.graphs import strong_components
from palo_cli.model.terms import Term
from palo_cli.model.units import Units
from palo_cli.model.vocabulary import FLUENT_KINDS, OWL, TOWL
from palo_cli.owl.normal_form import axioms as ax
from palo_cli.owl.normal_form import expressions as ex
from palo_cli.owl.normal_form.axioms import Axiom, expressions_of
from palo_cli.owl.normal_form.expressions import Expression
from palo_cli.owl.normal_form.inclusions import class_inclusions, property_inclusions
from palo_cli.owl.normal_form.property_hierarchy import PropertyHierarchy

LARGE_NUMBER = 16
"""Successors beyond this many are made only if something counts them."""
MOST_PAIRED = 32
"""More disjoint classes than this are not taken pair by pair."""
_FEW_ASSERTIONS = 200
"""With more, a choice at each individual costs more than detached successors save."""
RULES = (ax.HasKey, ax.Rule)


class Knowledge:
    """What is outside the reasoner is weakened or left out, so a clash is always real."""

    def __init__(
        self, axioms: Sequence[Axiom], units: Units, tick: Callable[[], None], *, horn: bool = False
    ):
        """With `horn`, it is compiled for saturation: all that can be is absorbed backwards."""
        self.tick = tick
        """Called often; it raises when the time is up."""
        schema = [axiom for axiom in axioms if not isinstance(axiom, ASSERTIONS)]
        self.roles = role_hierarchy(schema)
        self.concepts = Concepts(self.roles)
        backwards = horn or len(axioms) - len(schema) > _FEW_ASSERTIONS or _looks_back(schema)
        self.terminology = Terminology(self.concepts, backwards=backwards)
        self.universals = Universals(self.terminology, self.roles)
        self.chains = Chains(self.terminology, self.roles, units)
        self.concept = Translation(self.terminology, self.roles, self.chains, units)
        self._datatypes = UnknownDatatypes({unit.dimension for unit in units.values()})
        self._domains: dict[frozenset[Concept], Domain] = {}
        self.concept.name_datatypes(datatype_definitions(schema))
        self.terminology.define_acyclic({} if horn else self._definitions(schema))
        self.rules: list[Rule] = []
        self._compiler = RuleCompiler(self.terminology, self.roles, self.concept)
        for name in (OWL.bottomObjectProperty, ex.DataProperty(OWL.bottomDataProperty)):
            self._add_domain(self.roles.number(name), BOTTOM)
        self.facts: list[Fact] = []
        for axiom in (*axioms, *feature_axioms(axioms)):
            tick()
            if isinstance(axiom, ASSERTIONS):
                self.facts += self.facts_of(axiom)
            else:
                self._add_rules(axiom)
        self.universals.extend_domains()

    @property
    def has_large_numbers(self) -> bool:
        return self.concepts.largest_number > LARGE_NUMBER

    def version(self) -> object:
        """Changes when new concepts make a graph that was complete no longer so."""
        concepts = self.concepts
        return (
            len(concepts.restricted),
            len(concepts.nominals),
            len(self.chains.atoms),
            len(concepts.loops),
        )

    def looks_back(self, role: Role) -> bool:
        """Whether a successor by this role could ever matter to more than its own subtree."""
        return role ^ 1 in self.concepts.restricted or bool(self.concepts.nominals)

    def domain(self, role: Role) -> Iterator[Concept]:
        for each in self.roles.above(role):
            yield from self.terminology.domains.get(each, ())

    def values_passing(self, tests: frozenset[Concept]) -> Domain:
        if tests not in self._domains:
            forms = (self.concepts.forms[test] for test in sorted(tests))
            signed = [(form.meaning, form.kind == ATOM) for form in forms]
            self._domains[tests] = self._datatypes.domain(signed)
        return self._domains[tests]

    def facts_of(self, axiom: Axiom) -> list[Fact]:
        match axiom:
            case ax.ClassAssertion(individual, expression):
                return [Member(individual, self.concept(expression))]
            case ax.PropertyAssertion(subject, ex.DataProperty() as on, value):
                return [Member(subject, self.concept(ex.HasValue(on, value)))]
            case ax.NegativeAssertion(subject, ex.DataProperty() as on, value):
                return [Member(subject, self.concept(ex.HasValue(on, value)) ^ 1)]
            case ax.PropertyAssertion(subject, on, value):
                return [Edge(subject, self.roles.number(on), value)]
            case ax.NegativeAssertion(subject, on, value):
                mark = self.concepts.atom(("is", value))
                avoids = self.concepts.only(self.roles.number(on), mark ^ 1)
                return [Member(value, mark), Member(subject, avoids)]
            case ax.SameIndividual(members):
                return [Same(members[0], other) for other in members[1:]]
            case ax.DifferentIndividuals(members):
                return [Different(members)]
        return []

    def _definitions(self, axioms: Sequence[Axiom]) -> dict[Concept, Concept]:
        """The named classes that have a definition and head no other axiom."""
        headed: Counter[Expression] = Counter()
        candidates: dict[Expression, Expression] = {}
        for axiom in axioms:
            match axiom:
                case ax.EquivalentClasses((first, second)):
                    name, meaning = (first, second) if isinstance(first, str) else (second, first)
                    candidates[name] = meaning
                    headed[name] += 1
                case ax.SubClassOf(sub, _):
                    headed[sub] += 2
                case ax.EquivalentClasses() | ax.DisjointClasses() | ax.DisjointUnion():
                    headed.update(2 * expressions_of(axiom))
        return {
            self.concept(name): self.concept(meaning)
            for name, meaning in candidates.items()
            if isinstance(name, str) and headed[name] == 1 and self.concept(name) > BOTTOM
        }

    def _add_rules(self, axiom: Axiom) -> None:
        role = self.roles.number
        match axiom:
            case ax.SubClassOf(sub, sup):
                self.terminology.include(self.concept(sub), self.concept(sup))
            case ax.Domain(on, expression) if on != TOP_DATA:
                self._add_domain(role(on), self.concept(expression))
                if isinstance(on, str) and on in RELATIONS:
                    for first, symbol, second in ALLEN[RELATIONS[on]]:
                        self.chains.link(role(on), (TOWL[first],), symbol, (TOWL[second],))
            case ax.Range(on, expression) if on != TOP_DATA:
                self._add_domain(role(on) ^ 1, self.concept.filler(on, expression))
            case ax.Characteristic(on, kind) if kind in FLUENT_KINDS:
                self._add_domain(role(on), self.concept(TOWL.TimeSlice))
                if not isinstance(on, ex.DataProperty):
                    self._add_domain(role(on) ^ 1, self.concept(TOWL.TimeSlice))
                    for path in ((TOWL.time, TOWL.start), (TOWL.time, TOWL.end)):
                        self.chains.link(role(on), path, "=", path)
            case ax.Characteristic(on, OWL.ReflexiveProperty):
                self.terminology.everywhere.append(self.concepts.loop(role(on)))
            case ax.Rule():
                self.rules.append(self._compiler.rule(axiom))
            case ax.HasKey():
                self.rules.append(self._compiler.key(axiom))
            case ax.DisjointClasses(members) if len(members) > MOST_PAIRED:
                self._number_apart(axiom, members)
            case ax.DisjointUnion(whole, members):
                self._add_rules(ax.EquivalentClasses((whole, ex.Or(members))))
                self._add_rules(ax.DisjointClasses(members))
            case _:
                for sub, sup in class_inclusions(axiom):
                    self.tick()
                    self.terminology.include(self.concept(sub), self.concept(sup))

    def _number_apart(self, axiom: Axiom, members: Sequence[Expression]) -> None:
        """Each member implies its own number in binary, which saves a rule for every pair."""
        digits = [self.concepts.atom((axiom, at)) for at in range(len(members).bit_length())]
        for number, member in enumerate(members):
            code = (digit ^ (number >> at & 1) for at, digit in enumerate(digits))
            self.terminology.include(self.concept(member), self.concepts.all_of(code))

    def _add_domain(self, role: Role, concept: Concept) -> None:
        self.terminology.domains.setdefault(role, []).append(concept)


def _looks_back(schema: Iterable[Axiom]) -> bool:
    """Whether successors tend to matter to their parents anyway, so that none can be detached."""
    return any(
        isinstance(axiom, RULES) or (isinstance(axiom, ax.SubPropertyOf) and axiom.chain[1:])
        for axiom in schema
    )


def role_hierarchy(axioms: Sequence[Axiom]) -> Roles:
    """It leaves out the chains that are not regular."""
    axioms = [axiom for axiom in axioms if not isinstance(axiom, ax.SubClassOf)]
    roles, irregular = Roles(), set(PropertyHierarchy(axioms).irregular)
    for axiom in axioms:
        for chain, sup in property_inclusions(axiom):
            if len(chain) == 1:
                roles.include(roles.number(chain[0]), roles.number(sup))
            elif chain == (sup, sup):
                roles.transitive.update((roles.number(sup), roles.number(sup) ^ 1))
            elif axiom not in irregular:
                roles.include_chain(list(map(roles.number, chain)), roles.number(sup))
        match axiom:
            case ax.DisjointProperties(members):
                for first, second in combinations(map(roles.number, members), 2):
                    roles.separate(first, second)
            case ax.Characteristic(on, OWL.AsymmetricProperty):
                roles.separate(roles.number(on), roles.number(on) ^ 1)
            case ax.Characteristic(on, OWL.IrreflexiveProperty):
                roles.irreflexive.add(roles.number(on))
    return roles


def feature_axioms(axioms: Iterable[Axiom]) -> list[Axiom]:
    """A property in a feature chain is functional, declared so or not."""
    tops = (each for axiom in axioms for each in expressions_of(axiom) if type(each) is not str)
    parts = ex.subexpressions(dict.fromkeys(tops))
    found = (on for part in parts if isinstance(part, ex.Comparison) for on in features(part))
    return [ax.Characteristic(on, OWL.FunctionalProperty) for on in dict.fromkeys(found)]


def datatype_definitions(axioms: Iterable[Axiom]) -> list[tuple[Term, Expression]]:
    """The datatypes with one definition that is not circular, each after those that it uses."""
    stated = [axiom for axiom in axioms if isinstance(axiom, ax.DatatypeDefinition)]
    counts = Counter(axiom.name for axiom in stated)
    meanings = {axiom.name: axiom.expression for axiom in stated if counts[axiom.name] == 1}

    def uses(name: Term) -> list[Term]:
        parts = ex.subexpressions([meanings[name]])
        return [p.name for p in parts if isinstance(p, ex.Datatype) and p.name in meanings]

    return [
        (name, meanings[name])
        for name, *others in strong_components(meanings, uses)
        if not others and name not in uses(name)
    ]
