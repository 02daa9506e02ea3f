"""Checks on IRIs that are valid, but cannot be the ones that were meant."""

import re
from collections import Counter
from collections.abc import Iterator

from palo_cli.lint.facts.context import LintContext
from palo_cli.lint.facts.ownership import namespace_of
from palo_cli.lint.findings import Check, Problem
from palo_cli.model.graphs import edges_of
from palo_cli.model.terms import Term, address
from palo_cli.model.vocabulary import OBO, OWL

# These are schemes, even where a file also has a prefix of that name.
_SCHEMES = frozenset(
    ("http", "https", "ftp", "file", "urn", "mailto", "tel", "tag", "doi", "geo", "info", "data")
)
_DOUBLED = re.compile(r"<https?://(?!web\.archive\.org/)[^?]*[/#]https?:/")
_SCHEME = "<([^:<>]+):[^<>]*>$"
_MISSPELT_HTTP = re.compile(r"<(h*t+p+s*|hpps?|htts?):")
_PRIVATE_PATH = re.compile(r"<file:/+([A-Za-z]:|Users|home)/")
_LEAST_MAJORITY = 100


def malformed_iri(context: LintContext) -> Iterator[Problem]:
    """An IRI is written in full. Prefixes are not expanded in angle brackets or XML attributes.

    It also reports a misspelt `http://`, a path on somebody's own disk, an IRI that is relative by
    accident, and a class or property whose IRI has a second address in it, or lacks a name.

    Bad:
        ex:Dog rdfs:subClassOf <ex:Pet> .
    Good:
        ex:Dog rdfs:subClassOf ex:Pet .
    """
    yield from _of_odd_schemes(context)
    yield from _relative_by_accident(context)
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


def _of_odd_schemes(context: LintContext) -> Iterator[Problem]:
    """One finding for each file and scheme."""
    select = """SELECT text FROM terms WHERE ends_with(text, '>')
        AND NOT (text ^@ '<http://' OR text ^@ '<https://' OR contains(text, '"^^<http'))
        AND regexp_extract(text, ?, 1) NOT IN (SELECT unnest(?))"""
    sound = ["", *sorted(_SCHEMES - {"http", "https", "file"})]
    doubtful = (text for (text,) in context.space.db.rows(select, [_SCHEME, sound]))
    folders = tuple("/".join(f"<{e.base}".split("/")[:5]) for e in context.dataset.sources)
    faults = {
        term: fault
        for term in doubtful
        if not term.startswith(folders) and (fault := _fault_of(context, _iri_in(term)))
    }
    ids = context.among(faults)
    stated = context.where(f"s IN {ids} OR p IN {ids} OR o IN {ids}") if faults else []
    uses = (
        ((each.source, _iri_in(term).partition(":")[0]), (term, each))
        for each in stated
        for term in each.triple
        if term in faults
    )
    for (term, first), *others in edges_of(uses).values():
        yield Problem(first, term, *faults[term], tuple(each for _, each in others))


def _relative_by_accident(context: LintContext) -> Iterator[Problem]:
    """IRIs that were resolved against the place of a file, where no term is defined."""
    schema, sources = context.schema, dict.fromkeys(e.source for e in context.named_summaries)
    folders = tuple({f"<{e.base.rpartition('/')[0]}/" for e in sources if e.base[:5] == "file:"})
    if not folders:
        return
    select = "SELECT text FROM terms WHERE text ^@ '<file:' AND contains(text, '/www.')"
    hosts = tuple(f"{each}www." for each in folders)
    sites = [text for (text,) in context.space.db.rows(select) if text.startswith(hosts)]
    ids = context.among(sites)
    stated = context.where(f"s IN {ids} OR o IN {ids}") if sites else []
    uses = [(e.value if e.value in sites else e.subject, e) for e in stated]
    if schema.declared and not any(each.startswith(folders) for each in schema.declared):
        names = {e for e in context.vocabulary if e.startswith(folders)}
        uses += [(each.term, each.statement) for each in context.uses_of(names)]
    for (term, first), *others in edges_of((e.source, (t, e)) for t, e in uses).values():
        written = term.removeprefix(max((e for e in folders if term.startswith(e)), key=len))
        message = f"<{written} is a relative IRI, and so names a file beside this one"
        hint = "write the IRI in full, or with a prefix"
        yield Problem(first, term, message, hint, tuple(each for _, each in others))


def _iri_in(term: Term) -> Term:
    """An IRI itself, or the datatype of a literal."""
    return Term(term[term.rindex("<") :])


def _fault_of(context: LintContext, name: Term) -> tuple[str, str] | None:
    """A message and a hint."""
    scheme, _, rest = address(name).partition(":")
    if (_MISSPELT_HTTP.match(name) and "://" in name) or scheme in ("http", "https"):
        return f"{name} is no web address", "start it with http:// or https://"
    if _PRIVATE_PATH.match(name):
        return f"{name} is a path on one computer", "give the address at which it is published"
    if scheme in _SCHEMES or rest.startswith("/") or ":" in rest:
        return None
    if scheme in context.space.prefixes:
        full = context.space.prefixes[scheme] + rest
        return f"the prefix in {name} is not expanded", f"write {full} in full"
    schema = context.schema
    if name in context.vocabulary and name not in schema.declared and schema.typed(OWL.Ontology):
        return f"{name} looks like a prefixed name", f"declare {scheme}:, or write the IRI in full"
    return None


def odd_id(context: LintContext) -> Iterator[Problem]:
    """The ids of an OBO ontology all have the same number of digits. Any other is likely a typo.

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
