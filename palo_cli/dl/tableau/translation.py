"""Translates class expressions and data ranges into concepts."""

from collections.abc import Iterable

from palo_cli.dl.tableau.chains import Chains
from palo_cli.dl.tableau.concepts import BOTTOM, TOP, Concept
from palo_cli.dl.tableau.datatypes import Test, datatype_tests, literal_test, zone_margins
from palo_cli.dl.tableau.roles import Roles
from palo_cli.dl.tableau.terminology import Terminology
from palo_cli.dl.tableau.time_axioms import ENDPOINTS, as_instants
from palo_cli.dl.tableau.top_data import truth_of
from palo_cli.model.terms import Term, is_literal
from palo_cli.model.units import Units
from palo_cli.owl.normal_form import expressions as ex
from palo_cli.owl.normal_form.expressions import NOTHING, THING, Expression, Property


class Translation:
    def __init__(self, terminology: Terminology, roles: Roles, chains: Chains, units: Units):
        self._concepts = terminology.concepts
        self._roles = roles
        self._chains = chains
        self._units = units
        self._done: dict[Expression, Concept] = {THING: TOP, NOTHING: BOTTOM}
        self._datatypes: dict[Term, Expression] = {}

    def __call__(self, expression: Expression) -> Concept:
        if expression in self._done:
            return self._done[expression]
        if isinstance(expression, str):
            return self._done.setdefault(expression, self._concepts.atom(expression))
        pending: list[Expression] = [expression]
        while pending:
            if pending[-1] in self._done:
                pending.pop()
            elif missing := [each for each in ex.operands(pending[-1]) if each not in self._done]:
                pending += reversed(missing)
            else:
                self._done[pending[-1]] = self._concept(pending[-1])
        return self._done[expression]

    def name_datatypes(self, definitions: Iterable[tuple[Term, Expression]]) -> None:
        """Each definition must come after those of the names that it uses."""
        for name, expression in definitions:
            self._datatypes[name] = expression
            self._done[ex.Datatype(name, ())] = self(expression)

    def filler(self, of: Property, expression: Expression) -> Concept:
        return self(as_instants(expression) if of in ENDPOINTS else expression)

    def _concept(self, expression: Expression) -> Concept:
        concepts, done, role = self._concepts, self._done, self._roles.number
        match expression:
            case str():
                return concepts.atom(expression)
            case ex.Some(str() as on, filler):
                return concepts.some(role(on), done[filler])
            case _ if (truth := truth_of(expression, self._datatypes)) is not None:
                return TOP if truth else BOTTOM
            case ex.HasSelf(on):
                return concepts.loop(role(on))
            case ex.And(members):
                return concepts.all_of(done[each] for each in members)
            case ex.Or(members):
                return concepts.any_of(done[each] for each in members)
            case ex.Not(operand):
                return done[operand] ^ 1
            case ex.OneOf(members):
                return concepts.any_of([self._singleton(each) for each in members])
            case ex.Some(on, filler):
                return concepts.some(role(on), self.filler(on, filler))
            case ex.Only(on, filler):
                return concepts.only(role(on), self.filler(on, filler))
            case ex.HasValue(on, value):
                return concepts.some(role(on), self.filler(on, ex.OneOf((value,))))
            case ex.Cardinality(bound, number, on, filler):
                counted = number, role(on), self.filler(on, filler)
                least = TOP if bound == "max" else concepts.at_least(*counted)
                most = TOP if bound == "min" else concepts.at_most(*counted)
                return concepts.all_of((least, most))
            case ex.Datatype():
                tests = datatype_tests(expression, self._units)
                margins = map(concepts.any_of, map(self._meeting, zone_margins(expression)))
                return concepts.all_of([*self._meeting(tests), *margins])
            case ex.Comparison():
                return self._chains.concept(expression)

    def _meeting(self, tests: Iterable[tuple[Test, bool]]) -> list[Concept]:
        return [self._concepts.test(test) ^ (not passed) for test, passed in tests]

    def _singleton(self, term: Term) -> Concept:
        concepts = self._concepts
        if not is_literal(term):
            return concepts.nominal(term)
        return concepts.test(literal_test(term, self._units))
