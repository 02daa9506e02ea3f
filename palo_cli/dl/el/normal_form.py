"""Numbers the concepts of an ontology, and reduces its axioms to rules between the numbers.

An expression outside EL becomes a concept about which less is known than it says. That loses
consequences but invents none, so the rest of its axiom is still used.
"""

from collections.abc import Hashable, Iterable, Sequence

from palo_cli.dl.el.constructs import is_data, kind_of, parts_of
from palo_cli.dl.el.inclusions import class_inclusions, questions, role_inclusions
from palo_cli.dl.el.intervals import Intervals
from palo_cli.dl.el.roles import Role, RoleBox, Roles
from palo_cli.dl.el.values import Traits, Values
from palo_cli.model.terms import Term, is_blank, is_iri
from palo_cli.model.vocabulary import OWL, TOWL, is_reserved
from palo_cli.owl.interval_labels import Labels
from palo_cli.owl.normal_form import axioms as ax
from palo_cli.owl.normal_form import expressions as ex
from palo_cli.owl.normal_form.axioms import Axiom, individuals_of
from palo_cli.owl.normal_form.expressions import NOTHING, THING, Expression, Property

TOP, BOTTOM = 0, 1
_CONSTRUCTS = {ex.Only: "only", ex.Comparison: "a comparison"}
_TOP_DATA = ex.DataProperty(OWL.topDataProperty)
_EMPTY_ROLES = OWL.bottomObjectProperty, ex.DataProperty(OWL.bottomDataProperty)
_TEMPORAL = "tOWL"
COMPOSITE_LOOP = "Self on a property that is not simple"


class NormalForm:
    """Give it questions with `ask`, and then call `finish`."""

    def __init__(self, axioms: Iterable[Axiom]):
        self.concepts: dict[Hashable, int] = {THING: TOP, NOTHING: BOTTOM}
        self.inclusions: list[tuple[int, int]] = []
        self.conjunctions: list[tuple[int, int, int]] = []
        """The first two together imply the third."""
        self.existentials: dict[int, tuple[Role, int]] = {}
        self.derivable: set[int] = set()
        """The existentials that something follows from, and so are worth deriving."""
        self.individuals: set[int] = set()
        self.named: set[int] = set()
        """The individuals that keys apply to."""
        self.loops: dict[int, Role] = {}
        self.keys: list[tuple[int, list[set[int]]]] = []
        """A class, and for each property of its key the concepts of having each value."""
        self.universal: Roles = frozenset()
        """The roles that link everything, if anything follows from that."""
        self.intervals: Intervals[int] = Intervals({}, {}, "")
        self.roles = RoleBox()
        self.values = Values(self.roles)
        self._ranges: dict[Role, int] = {}
        """For each range, a role that is put above all the properties that have it."""
        self.triggers: dict[Axiom, list[int]] = {}
        """For an axiom about classes, the concepts from which it lets something follow."""
        self.ignored: dict[Axiom, str] = {}
        self._chains: dict[Axiom, tuple[Sequence[Property], Property]] = {}
        self._role_names: dict[Term, Role] = {}
        self._met: dict[tuple[Expression, bool], tuple[int, str]] = {}
        self._keys: list[tuple[int, Sequence[Property]]] = []
        self._tested_loops: dict[Property, int] = {}
        """The `Self` restrictions that something follows from."""
        self._axioms = axioms = list(axioms)
        self._define_datatypes([a for a in axioms if isinstance(a, ax.DatatypeDefinition)])
        for axiom in axioms:
            self._add(axiom)

    def concept(self, key: Hashable) -> int:
        return self.concepts.setdefault(key, len(self.concepts))

    def _add(self, axiom: Axiom) -> None:
        if isinstance(axiom, ax.Domain) and isinstance(axiom.property, str):
            blame = self._add_domain(axiom)
        elif (inclusions := class_inclusions(axiom)) is not None:
            blame = ""
            triggers = self.triggers[axiom] = []
            for sub, sup in inclusions:
                (lower, first), (upper, second) = self._read(sub, False), self._read(sup, True)
                self.inclusions.append((lower, upper))
                triggers.append(lower)
                blame = blame or first or second
        elif (between_roles := role_inclusions(axiom)) is not None:
            blame = ""
            for chain, upper_role in between_roles:
                if upper_role == _TOP_DATA:
                    continue
                self.roles.include(chain, upper_role)
                blame = max(blame, *map(self._role, (*chain, upper_role)))
                if len(chain) > 1:
                    self._chains[axiom] = chain, upper_role
        else:
            blame = self._add_other(axiom)
        if blame:
            self.ignored[axiom] = blame

    def _add_domain(self, axiom: ax.Domain) -> str:
        """The properties with one domain get one role above them, so that only it is tested."""
        upper, blame = self._read(axiom.expression, True)
        self.roles.include([axiom.property], role := ("domain", upper))
        lower = self._existential(role, TOP, False)
        self.inclusions.append((lower, upper))
        self.triggers[axiom] = [lower]
        return self._role(axiom.property) or blame

    def _add_other(self, axiom: Axiom) -> str:
        match axiom:
            case ax.Range(on, _) | ax.Characteristic(on, _) if self._role(on) and is_data(on):
                return self._role(on)
            case ax.Range(ex.DataProperty() as on, expression):
                traits, blame = self.values.read(expression)
                self.values.ranges[on] |= traits
            case ax.Range(on, expression):
                if not (blame := self._role(on)):
                    concept, blame = self._read(expression, True)
                    self.roles.include([on], role := ("range", concept))
                    self._ranges[role] = concept
            case ax.Characteristic(ex.DataProperty() as on, OWL.FunctionalProperty):
                self.values.functional.add(on)
                return ""
            case ax.HasKey(expression, properties):
                owner, blame = self._read(expression, False)
                self._keys.append((owner, properties))
                return max([blame, *map(self._role, properties)])
            case ax.DatatypeDefinition(name, expression):
                is_used = self.values.definitions.get(name) == expression
                return self.values.read(expression)[1] if is_used else kind_of(axiom)
            case _:
                return kind_of(axiom)
        return blame

    def ask(self, axiom: Axiom) -> tuple[list[tuple[int, int]] | None, str]:
        """The subsumptions that prove an axiom, and why it may follow without them, if it may."""
        asked = questions(axiom)
        if asked is None:
            return None, kind_of(axiom)
        if any(map(is_blank, individuals_of(axiom))):
            return None, "an anonymous individual"
        pairs, blame = [], ""
        for sub, sup in asked:
            (lower, first), (upper, second) = self._read(sub, True), self._read(sup, False)
            pairs.append((lower, upper))
            blame = blame or second or first
        return pairs, blame

    def finish(self, labels: Labels, semantics: str) -> None:
        for on in _EMPTY_ROLES:
            if on in self._role_names.values():
                self.inclusions.append((self._read(ex.Some(on, ex.anything(on)), False)[0], BOTTOM))
        self._index_individuals()
        if labels:
            names = {Term(key): at for key, at in self.concepts.items() if isinstance(key, str)}
            self.intervals = Intervals(names, labels, semantics)
            self.inclusions += self.intervals.containments()
            self.roles.add_intervals(Intervals(self._role_names, labels, semantics))
        else:
            self.roles.tested = self._tested_roles()
        self._find_universal_roles()
        self._doubt_composite_loops()
        proper = [
            axiom for axiom, (chain, sup) in self._chains.items() if tuple(chain) != (sup, sup)
        ]
        if proper and self.roles.joined_across_chains(
            has_cycles=bool(labels) and self._has_nominals()
        ):
            self.ignored |= dict.fromkeys(proper, "a chain whose interval joins another's")
        for axiom in proper:
            chain, sup = self._chains[axiom]
            if not self.range_of(self.roles.closure([sup])) <= self.range_of(
                self.roles.closure([chain[-1]])
            ):
                self.ignored.setdefault(axiom, "a chain with a range that its last step lacks")

    def _tested_roles(self) -> set[Role]:
        return {
            *(self.existentials[each][0] for each in self.derivable),
            *(role for chain in self.roles.chains for role in chain),
            *self.loops.values(),
            *self._ranges,
            *self.values.tested_roles(),
        }

    def _define_datatypes(self, definitions: Sequence[ax.DatatypeDefinition]) -> None:
        if definitions:
            from palo_cli.dl.tableau.knowledge import datatype_definitions

            usable = datatype_definitions(definitions)
            self.values.definitions |= {name: e for name, e in usable if not is_reserved(name)}

    def _index_individuals(self) -> None:
        """Makes the concepts that tell which individual or value a role leads to."""
        for on, loop in self._tested_loops.items():
            links = ((each, self._existential(on, each, False)) for each in self.individuals)
            self.conjunctions += [(individual, link, loop) for individual, link in links]
        for owner, properties in self._keys:
            self.keys.append((owner, list(map(self._having_each_value, properties))))

    def _having_each_value(self, on: Property) -> set[int]:
        if not is_data(on):
            return {self._existential(on, each, False) for each in self.named}
        return {self._valued(on, frozenset([each]), False) for each in self.values.nameable}

    def _find_universal_roles(self) -> None:
        if OWL.topObjectProperty in self._role_names:
            universal = self.roles.closure([OWL.topObjectProperty])
            self.inclusions += [(TOP, each) for each in self.range_of(universal)]
            useful = self.roles.leading_to(self.existentials[each][0] for each in self.derivable)
            self.universal = universal if useful & universal else frozenset()

    def is_loop_decided(self, on: Property) -> bool:
        """OWL 2 forbids `Self` on a property that a chain implies, or that links everything."""
        return on not in self.roles.composite() | self.roles.closure([OWL.topObjectProperty])

    def _has_nominals(self) -> bool:
        parts = ex.subexpressions(e for axiom in self._axioms for e in ax.expressions_of(axiom))
        return any(isinstance(part, ex.OneOf | ex.HasValue) for part in parts)

    def _doubt_composite_loops(self) -> None:
        if doubted := {ex.HasSelf(on) for on in self._tested_loops if not self.is_loop_decided(on)}:
            for axiom in self._axioms:
                if not doubted.isdisjoint(ex.subexpressions(ax.expressions_of(axiom))):
                    self.ignored.setdefault(axiom, COMPOSITE_LOOP)

    def range_of(self, roles: frozenset[Role]) -> frozenset[int]:
        return frozenset(self._ranges[role] for role in roles if role in self._ranges) - {TOP}

    def _read(self, root: Expression, positive: bool) -> tuple[int, str]:
        """The number of an expression, and the construct in it that EL lacks, if there is one.

        A positive expression is assumed to hold; a negative one has to be derived.
        """
        if known := self._met.get((root, positive)):
            return known
        if isinstance(root, str):
            known = self._met[root, positive] = (
                self.concept(root),
                _TEMPORAL if root in TOWL else "",
            )
            return known
        stack: list[tuple[Expression, bool]] = [(root, positive)]
        while stack:
            expression, sign = key = stack[-1]
            if key in self._met:
                stack.pop()
                continue
            inner_sign = sign != isinstance(expression, ex.Not)
            inner = [(each, inner_sign) for each in parts_of(expression)]
            if missing := [each for each in inner if each not in self._met]:
                stack += missing
                continue
            parts = [self._met[each] for each in inner]
            concept, blame = self._define(expression, sign, [number for number, _ in parts])
            self._met[key] = concept, blame or next((why for _, why in parts if why), "")
        return self._met[root, positive]

    def _define(self, expression: Expression, positive: bool, parts: list[int]) -> tuple[int, str]:
        match expression:
            case str():
                return self._read(expression, positive)
            case ex.And():
                return self._conjunction(parts), ""
            case ex.HasValue(ex.DataProperty() as on, value):
                return self._data_restriction(on, ex.OneOf((value,)), positive)
            case ex.Some(on, values) | ex.Cardinality("min", 1, on, values) if is_data(on):
                return self._data_restriction(on, values, positive)
            case ex.Some(on) | ex.HasValue(on) | ex.Cardinality("min", 1, on):
                return self._existential(on, parts[0], positive), self._role(on)
            case ex.Or() | ex.OneOf() if len(parts) == 1:
                return parts[0], ""
            case ex.Or(()) | ex.OneOf(()):
                return BOTTOM, ""
            case ex.Cardinality("min", 0):
                return TOP, ""
        concept = self.concept(expression)
        match expression:
            case ex.OneOf((name,)):
                self.individuals.add(concept)
                self.named.update([concept] if is_iri(name) else [])
                return concept, ""
            case ex.HasSelf(on):
                self.loops[concept] = on
                if not positive:
                    self._tested_loops[on] = concept
                return concept, self._role(on)
            case ex.Or() | ex.OneOf():
                self.inclusions += [(part, concept) for part in parts]
                return concept, "or" if positive else ""
            case ex.Not():
                self.conjunctions.append((concept, parts[0], BOTTOM))
                return concept, "" if positive else "not"
            case ex.Cardinality(bound, _, on):
                if parts and positive:
                    self.inclusions.append((concept, self._existential(on, parts[0], True)))
                return concept, self._role(on) or bound
        return concept, _CONSTRUCTS.get(type(expression), "a data range")

    def _data_restriction(
        self, on: Property, values: Expression, positive: bool
    ) -> tuple[int, str]:
        traits, blame = self.values.read(values)
        if on == _TOP_DATA and positive:
            on = ex.DataProperty(Term("_:some value"))  # It says only that such a value exists.
        if self._role(on) or (blame and not positive):
            return self.concept(ex.Some(on, values)), self._role(on) or blame
        return self._valued(on, traits, positive), blame

    def _valued(self, on: Property, traits: Traits, positive: bool) -> int:
        concept = self.concept((on, traits))
        if positive:
            self.values.stated[concept] = on, traits
        else:
            self.values.want(concept, on, traits)
        return concept

    def _conjunction(self, parts: Iterable[int]) -> int:
        whole, *others = sorted(set(parts) - {TOP}) or [TOP]
        for other in others:
            known, first = (whole, other) in self.concepts, whole
            whole = self.concept((first, other))
            if not known:
                self.inclusions += [(whole, first), (whole, other)]
                self.conjunctions.append((first, other, whole))
        return whole

    def _existential(self, on: Role, filler: int, positive: bool) -> int:
        concept = self.concept((on, filler))
        self.existentials[concept] = on, filler
        if not positive:
            self.derivable.add(concept)
        return concept

    def _role(self, on: Property) -> str:
        """Note a role, and say what is wrong with it in EL, if anything is."""
        if isinstance(on, ex.Inverse):
            return "inverse"
        name = on if isinstance(on, str) else on.name
        self._role_names[name] = on
        return _TEMPORAL if name in TOWL else "topDataProperty" if on == _TOP_DATA else ""
