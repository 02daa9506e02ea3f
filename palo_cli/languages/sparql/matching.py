"""Has the engine match triple patterns, and keeps the solutions for rdflib to look up."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field

from rdflib.term import BNode, Identifier, Variable

from palo_cli.engine import plans
from palo_cli.engine.queries import answer, has_match
from palo_cli.engine.workspace import TupleSet, Workspace
from palo_cli.formats.rdflib_terms import to_node, to_term
from palo_cli.languages.sparql.values import match_key
from palo_cli.model.terms import Term

Solution = Mapping[Identifier, Identifier]
Patterns = tuple[tuple[Identifier, ...], ...]

# Up to this many times, the engine is asked for just the solutions that fit given values.
# Beyond that it costs less to fetch all solutions once.
_NARROW_REQUESTS = 8


class SolutionIndex:
    """Finds the solutions that are compatible with another one, by hashing."""

    def __init__(self, solutions: Iterable[Solution]):
        self._by_domain: defaultdict[frozenset[Identifier], list[Solution]] = defaultdict(list)
        self._tables: dict[object, dict[tuple[object, ...], list[Solution]]] = {}
        for solution in solutions:
            self._by_domain[frozenset(solution)].append(solution)

    def compatible(self, given: Solution, *, overlapping: bool = False) -> list[Solution]:
        """With `overlapping`, leave out those that share no variable with `given`."""
        found: list[Solution] = []
        for domain, solutions in self._by_domain.items():
            shared = tuple(name for name in domain if name in given)
            if shared or not overlapping:
                if (domain, shared) not in self._tables:
                    table = self._tables[domain, shared] = defaultdict(list)
                    for solution in solutions:
                        table[_key(solution, shared)].append(solution)
                found += self._tables[domain, shared].get(_key(given, shared), ())
        return found


def _key(solution: Solution, names: Sequence[Identifier]) -> tuple[object, ...]:
    return tuple(match_key(solution[name]) for name in names)


def unknowns(patterns: Patterns) -> list[Identifier]:
    """The variables and blank nodes, in order of first use."""
    parts = (part for pattern in patterns for part in pattern)
    return list(dict.fromkeys(part for part in parts if isinstance(part, Variable | BNode)))


@dataclass
class Matcher:
    space: Workspace
    tuples: TupleSet
    _requests: Counter[Patterns] = field(default_factory=Counter)
    _indexes: dict[Patterns, SolutionIndex] = field(default_factory=dict)
    _nodes: dict[Term, Identifier] = field(default_factory=dict)
    _spellings: dict[int, Term] = field(default_factory=dict)

    def solutions(self, patterns: Patterns, given: Solution) -> Sequence[Solution]:
        """The matches of the patterns that agree with the given values."""
        if patterns not in self._indexes:
            known = {name: given[name] for name in unknowns(patterns) if name in given}
            self._requests[patterns] += 1
            if known and self._requests[patterns] <= _NARROW_REQUESTS:
                return self._fetch(patterns, known)
            self._indexes[patterns] = SolutionIndex(self._fetch(patterns, {}))
        return self._indexes[patterns].compatible(given)

    def body(self, patterns: Patterns, known: Solution) -> plans.Body:
        def argument(part: Identifier) -> plans.Argument:
            if part in known or not isinstance(part, Variable | BNode):
                return self.spelling(known.get(part, part))
            return variable_for(part)

        return plans.Body(tuple(tuple(map(argument, pattern)) for pattern in patterns))

    def spelling(self, node: Identifier) -> Term:
        """A node from the data is spelt as it was there, whatever rdflib has made of it."""
        return self._spellings.get(id(node)) or to_term(node)

    def is_from_data(self, node: Identifier) -> bool:
        return id(node) in self._spellings

    def _fetch(self, patterns: Patterns, known: Solution) -> list[Solution]:
        body = self.body(patterns, known)
        names = [name for name in unknowns(patterns) if name not in known]
        if not names:
            return [known] if not patterns or has_match(self.space, self.tuples, body) else []
        rows = answer(self.space, self.tuples, plans.Query(body, tuple(map(variable_for, names))))
        return [dict(zip(names, map(self.node, row), strict=True)) | dict(known) for row in rows]

    def node(self, term: Term | None) -> Identifier:
        assert term is not None
        if term not in self._nodes:
            node = self._nodes[term] = to_node(term)
            self._spellings[id(node)] = term
        return self._nodes[term]


def variable_for(node: Identifier) -> plans.Variable:
    return plans.Variable(str(node) if isinstance(node, Variable) else f"_:{node}")
