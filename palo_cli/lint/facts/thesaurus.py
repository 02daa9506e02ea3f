"""The concepts of SKOS, with their labels and links."""

from functools import cached_property

from palo_cli.engine.sql import subquery
from palo_cli.lint.facts.context import LintContext
from palo_cli.lint.facts.schema import Schema, Statement
from palo_cli.model.graphs import edges_of
from palo_cli.model.terms import Term, is_literal
from palo_cli.model.vocabulary import RDF, SKOS, Namespace

SKOS_XL = Namespace("http://www.w3.org/2008/05/skos-xl#")
UPWARD = (SKOS.broader, SKOS.broaderTransitive, SKOS.broadMatch)
DOWNWARD = (SKOS.narrower, SKOS.narrowerTransitive, SKOS.narrowMatch)
ASSOCIATIVE = (SKOS.related, SKOS.relatedMatch)
MAPPINGS = (SKOS.exactMatch, SKOS.closeMatch, SKOS.broadMatch, SKOS.narrowMatch, SKOS.relatedMatch)
RELATIONS = tuple(dict.fromkeys((*UPWARD, *DOWNWARD, *ASSOCIATIVE, *MAPPINGS)))
MEMBERSHIPS = (SKOS.inScheme, SKOS.topConceptOf, SKOS.hasTopConcept, SKOS.member)
LEXICAL = (SKOS.prefLabel, SKOS.altLabel, SKOS.hiddenLabel)
_KINDS = (SKOS.Concept, SKOS.ConceptScheme, SKOS.Collection, SKOS.OrderedCollection)
_PREDICATES = (
    *RELATIONS,
    *MEMBERSHIPS,
    *LEXICAL,
    SKOS.notation,
    SKOS.memberList,
    SKOS_XL.prefLabel,
)


class Thesaurus(Schema):
    """A subproperty or subclass of a term of SKOS is read as that term. What ends is left out."""

    def __init__(self, context: LintContext):
        used = {each.kind or each.predicate for each in context.summaries}
        known = {*_KINDS, *_PREDICATES}
        meanings = {
            term: term if term in known else min(context.schema.ancestors(term) & known)
            for term in used & context.schema.descendants(*known)
        }
        if not {*meanings.values()} - {*LEXICAL, *MAPPINGS, SKOS.notation}:
            super().__init__([])
            return
        terms = context.among(meanings)
        chosen = f"(p IN {terms} OR p IN {context.among([RDF.type])} AND o IN {terms})"
        ending = subquery(
            f"SELECT * FROM {context.statements} WHERE {chosen} AND ({context.is_ending})"
        )
        ended = {each.triple for each in context.fetch(ending)} if context.is_timed else set()
        stated = {e.triple: e for e in context.where(f"{chosen} AND {context.is_asserted}")}
        super().__init__([_restated(e, meanings) for row, e in stated.items() if row not in ended])

    @cached_property
    def concepts(self) -> dict[Term, Statement]:
        """Each with the statement that makes it one: its type, or else a link that it has."""
        links = self.having(SKOS.broader, SKOS.narrower, SKOS.related, SKOS.topConceptOf)
        return {each.subject: each for each in (*links, *self.typed(SKOS.Concept))}

    @cached_property
    def hierarchy(self) -> list[tuple[Term, Term, Statement]]:
        """Pairs of a narrower and a broader concept."""
        pairs = [(each.subject, each.value, each) for each in self.having(*UPWARD)]
        pairs += [(each.value, each.subject, each) for each in self.having(*DOWNWARD)]
        return [each for each in pairs if not is_literal(each[2].value)]

    @cached_property
    def broader(self) -> dict[Term, list[Term]]:
        return edges_of(each[:2] for each in self.hierarchy)

    @cached_property
    def tops(self) -> list[tuple[Term, Term, Statement]]:
        """Pairs of a top concept and its scheme."""
        pairs = [(each.subject, each.value, each) for each in self.having(SKOS.topConceptOf)]
        return pairs + [(e.value, e.subject, e) for e in self.having(SKOS.hasTopConcept)]

    @cached_property
    def _schemes(self) -> dict[Term, list[Term]]:
        stated = ((each.subject, each.value) for each in self.having(SKOS.inScheme))
        return edges_of((*stated, *(each[:2] for each in self.tops)))

    def schemes(self, concept: Term) -> set[Term]:
        return set(self._schemes.get(concept, ()))


def _restated(statement: Statement, meanings: dict[Term, Term]) -> Statement:
    if statement.predicate == RDF.type:
        return statement._replace(value=meanings[statement.value], stated=statement.row)
    return statement._replace(predicate=meanings[statement.predicate], stated=statement.row)
