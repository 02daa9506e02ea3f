"""Checks on IRIs that are valid, but cannot be the ones that were meant."""

import re
from collections import Counter
from collections.abc import Iterator

from palo_cli.lint.facts.context import LintContext
from palo_cli.lint.facts.ownership import namespace_of
from palo_cli.lint.facts.schema import Statement
from palo_cli.lint.findings import Check, Problem
from palo_cli.model.graphs import edges_of
from palo_cli.model.terms import Term, address
from palo_cli.model.vocabulary import OBO, OWL

# These are schemes, even where a file also has a prefix of that name.
_SCHEMES = "http https ftp file urn mailto tel tag doi geo info data did ark isbn uuid about"
_DOUBLED = re.compile(r"<https?://[^?]*[/#]https?:/")
_PREFIXED = "<([^:<>]+):[^/<>][^<>]*>$"
_LEAST_MAJORITY = 100


def malformed_iri(context: LintContext) -> Iterator[Problem]:
    """An IRI is written in full. Prefixes are not expanded in angle brackets or XML attributes.

    It also reports a class or property whose IRI has a second address in it, or lacks a name.

    Bad:
        ex:Dog rdfs:subClassOf <ex:Pet> .
    Good:
        ex:Dog rdfs:subClassOf ex:Pet .
    """
    yield from _unexpanded(context)
    homes = {
        address(name).rstrip("#/")
        for each in context.dataset.sources
        for name in (*each.ontologies, Term(f"<{each.base}>"))
    }
    homes |= {address(e).rpartition("#")[0] for e in context.schema.declared if "#" in e}
    names = context.vocabulary | {e.subject for own in context.own_terms.values() for e in own}
    faults = {term: "has two addresses in it" for term in names if _DOUBLED.match(term)}
    for term in names - context.schema.declared:
        if term.endswith("#>") or address(term).rstrip("/") in homes:
            faults[term] = "names an ontology, not a term"
    uses = [(each.term, each.statement) for each in context.uses_of(faults)]
    uses += [(term, each) for term in sorted(faults) for each in context.schema.about(term)[:1]]
    for term, statements in edges_of(uses).items():
        first, *others = dict.fromkeys(statements)
        hint = "write one namespace and then a name"
        yield Problem(first, term, f"{term} {faults[term]}", hint, tuple(others))


def _unexpanded(context: LintContext) -> Iterator[Problem]:
    """One finding for each file and prefix."""
    known = {*context.space.prefixes} - {"", *_SCHEMES.split()}
    select = """SELECT text FROM terms WHERE NOT text ^@ '<http' AND ends_with(text, '>')
        AND NOT contains(text, '^^<http') AND regexp_extract(text, ?, 1) IN (SELECT unnest(?))"""
    terms = {text for (text,) in context.space.db.rows(select, [_PREFIXED, sorted(known)])}
    ids = context.among(terms)
    found: list[tuple[tuple[int, str], tuple[Term, Statement]]] = []
    for each in context.where(f"s IN {ids} OR p IN {ids} OR o IN {ids}") if terms else ():
        for term in terms.intersection(each.triple):
            name = Term(term[term.rindex("<") :])
            found.append(((each.source.number, name[1:].partition(":")[0]), (name, each)))
    for (_, prefix), ((name, first), *others) in edges_of(
        sorted(found, key=lambda e: e[1][0])
    ).items():
        full = context.space.prefixes[prefix] + address(name).partition(":")[2]
        message = f"the prefix in {name} is not expanded"
        yield Problem(first, name, message, f"write {full} in full", tuple(e for _, e in others))


def odd_id(context: LintContext) -> Iterator[Problem]:
    """The ids of an OBO ontology have one number of digits. One that differs is likely mistyped.

    It applies to ids that are padded with zeros, where the usual length is a hundred times as
    common as all others, or where the id differs from another only in its zeros.

    Bad:
        <http://purl.obolibrary.org/obo/ZOO_0000001> a owl:Class .
        <http://purl.obolibrary.org/obo/ZOO_0000002> a owl:Class .
        <http://purl.obolibrary.org/obo/ZOO_000002> a owl:Class .
    Good:
        <http://purl.obolibrary.org/obo/ZOO_0000001> a owl:Class .
        <http://purl.obolibrary.org/obo/ZOO_0000002> a owl:Class .
    """
    own = (each for each in context.own_declarations(OWL.Class) if each.subject in OBO)
    for space, declarations in edges_of((namespace_of(e.subject), e) for e in own).items():
        digits = {each: address(each.subject).removeprefix(space) for each in declarations}
        # Numbers that are not padded with zeros, as in ChEBI, have any length.
        sizes = Counter(len(each) for each in digits.values() if each.isdigit())
        usual, count = (sizes.most_common(1) or [(0, 0)])[0]
        is_padded = any(len(each) == usual and each[:1] == "0" for each in digits.values())
        is_rare = count >= _LEAST_MAJORITY * (sizes.total() - count)
        taken = set(digits.values())
        for each, number in digits.items() if is_padded else ():
            is_odd = number.isdigit() and len(number) != usual
            if is_odd and (is_rare or number.lstrip("0").zfill(usual) in taken):
                message = f"{context.short(each.subject)} has {len(number)} digits"
                yield Problem(each, each.subject, message, f"the other ids have {usual}")


IRI_CHECKS = (
    Check("term/malformed-iri", "warning", malformed_iri),
    Check("obo/odd-id", "warning", odd_id),
)
