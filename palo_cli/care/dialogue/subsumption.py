"""Decides the test `a <= b`, and writes it as the SPARQL ASK query that it amounts to."""

from collections.abc import Callable, Iterable
from contextlib import closing
from functools import cache, partial

from palo_cli.care.dialogue.acts import TOP, Act, is_of_act
from palo_cli.engine.workspace import Workspace
from palo_cli.formats.reading.grammars import Text
from palo_cli.model.graphs import edges_of, reachable
from palo_cli.model.terms import XSD_STRING, Row, Term, is_literal, split_literal
from palo_cli.model.units import Units
from palo_cli.model.vocabulary import DIAL, OWL, RDF, RDFS

Spell = Callable[[Term], str]

_SCRATCH = Term("<urn:palo:act>")


def ask_query(node: Term, general: Act, spell: Spell = str) -> str:
    """Whether the act `node` has a type and a frame at or below another's, and all its roles."""
    is_a = f"{spell(RDF.type)}/{_at_or_below(spell)}"
    clauses = [f"{spell(node)} {is_a} {spell(general.type)}"]
    if general.frame != TOP or not all(map(is_of_act, general.roles)):
        clauses.append(f"{spell(node)} {spell(DIAL.frame)} ?frame")
    if general.frame != TOP:
        clauses.append(f"?frame {is_a} {spell(general.frame)}")
    for number, (role, value) in enumerate(general.roles.items()):
        bearer = spell(node) if is_of_act(role) else "?frame"
        clauses.append(f"{bearer} {spell(role)} ?v{number} FILTER (?v{number} = {spell(value)})")
    return f"ASK {{ {' . '.join(clauses)} }}"


def _at_or_below(spell: Spell) -> str:
    equivalent = spell(OWL.equivalentClass)
    return f"({spell(RDFS.subClassOf)}|{equivalent}|^{equivalent})*"


class Subsumption:
    """Walks the class hierarchy in memory, since one turn of a dialogue makes hundreds of tests."""

    def __init__(
        self,
        hierarchy: Iterable[Row],
        units: Units,
        spell: Spell,
        trace: Callable[[str], None] | None,
    ):
        rows = list(hierarchy)
        steps = [(s, o) for s, _, o in rows]
        steps += [(o, s) for s, p, o in rows if p == OWL.equivalentClass]
        self._above = edges_of(steps)
        self._are_equal = cache(partial(_are_equal, units))
        self._spell, self._trace = spell, trace

    def of_acts(self, specific: Act, node: Term | None, general: Act) -> bool:
        answer = (
            self._is_at_or_below(specific.type, general.type)
            and (general.frame == TOP or self._is_at_or_below(specific.frame, general.frame))
            and all(self._are_equal(specific.part(x), value) for x, value in general.roles.items())
        )
        return self._traced(answer, ask_query(node or _SCRATCH, general, self._spell))

    def of_classes(self, specific: Term, general: Term) -> bool:
        if general in (TOP, specific):
            return True
        spell = self._spell
        query = f"ASK {{ {spell(specific)} {_at_or_below(spell)} {spell(general)} }}"
        return self._traced(self._is_at_or_below(specific, general), query)

    def _is_at_or_below(self, specific: Term, general: Term) -> bool:
        return general in reachable(self._above, [specific])

    def _traced(self, answer: bool, query: str) -> bool:
        if self._trace:
            self._trace(f"{str(answer).lower():5} {query}")
        return answer


def _are_equal(units: Units, one: Term | None, other: Term) -> bool:
    """SPARQL's `=`. The engine is asked only about literals that could have one value."""
    if one == other:
        return True
    if not (one and is_literal(one) and is_literal(other)):
        return False
    if split_literal(one).datatype == split_literal(other).datatype == XSD_STRING:
        return False
    from palo_cli.languages.sparql import prepare

    with closing(Workspace(lambda _notice: None)) as space:
        space.units = units
        query = prepare(Text("test", f"ASK {{ FILTER ({one} = {other}) }}"), {})
        return query(space, {}) is True
