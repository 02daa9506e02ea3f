"""Checks on names that look like those of a standard, but are not."""

import re
from collections.abc import Iterator
from difflib import SequenceMatcher

from palo_cli.formats.registry import TUPLES
from palo_cli.formats.sources import Source
from palo_cli.lint.facts.context import LintContext
from palo_cli.lint.facts.ownership import namespace_of, plain_namespace
from palo_cli.lint.facts.schema import Statement
from palo_cli.lint.facts.vocabularies import WELL_KNOWN, is_built_in, is_well_known
from palo_cli.lint.findings import Check, Problem
from palo_cli.model.prefixes import BUILT_IN
from palo_cli.model.terms import Term, address, iri, is_iri, local_name
from palo_cli.model.vocabulary import OBO_IN_OWL, STANDARD_XSD_TYPES, SWRL, XSD

_STANDARDS = (
    *(*WELL_KNOWN, *BUILT_IN.values(), str(XSD), str(SWRL), str(OBO_IN_OWL)),
    *(
        f"http://www.w3.org/ns/{name}"
        for name in ("prov#", "shacl#", "dcat#", "org#", "sosa/", "ssn/")
    ),
    *("http://www.w3.org/2006/time#", "http://www.w3.org/2008/05/skos-xl#"),
    *("http://xmlns.com/foaf/0.1/", "http://purl.org/vocab/vann/", "http://rdfs.org/ns/void#"),
)


def near_namespace(context: LintContext) -> Iterator[Problem]:
    """A well-known namespace must be written exactly, or its terms mean nothing to any tool.

    Typical slips are `https` for `http` and a slash for a hash. For RDF, RDFS, OWL and XSD it is
    an error, and otherwise a warning. The fix corrects the namespace throughout the file.

    Bad:
        ex:Dog a <https://www.w3.org/2002/07/owl#Class> .
    Good:
        ex:Dog a <http://www.w3.org/2002/07/owl#Class> .
    """
    summaries = context.named_summaries
    used = {
        (e.source, term) for e in summaries for term in (e.predicate, e.kind, e.datatype) if term
    }
    used |= {(each.statement.source, each.term) for each in context.mentions}
    spaces = {space for space in {namespace_of(term) for _, term in used} if _may_be_near(space)}
    found: dict[tuple[Source, str, str], Term] = {}
    for source, term in sorted(used, key=lambda pair: (pair[0].number, pair[1])):
        if namespace_of(term) in spaces and is_iri(term) and (slip := _slip(term)):
            found.setdefault((source, *slip), term)
    for (source, written, meant), term in found.items():
        statement = Statement(source, iri(written), iri(meant), iri(written))
        yield Problem(
            statement,
            iri(written),
            f"<{written}> is not the namespace <{meant}>",
            f"write {meant}, so that {local_name(term)} has its usual meaning",
            level=None if is_built_in(iri(meant)) else "warning",
            line=_first_line(source, written),
            renamed=(written, meant),
        )


def bare_a(context: LintContext) -> Iterator[Problem]:
    """In a tuple file, `a` is a name like any other, and does not stand for `rdf:type`.

    Bad:
        true lisa a dom:Child "5544"^^xsd:long
    Good:
        true lisa rdf:type dom:Child "5544"^^xsd:long
    """
    for summary in context.named_summaries:
        source, name = summary.source, summary.predicate
        default = source.prefixes.get("", source.given_prefixes.get(""))
        if (
            source.format is TUPLES
            and name == f"<{default}a>"
            and name not in context.schema.declared
        ):
            for each in context.of_summaries([summary]):
                message = f"`a` means {context.short(name)} here, not rdf:type"
                yield Problem(each, name, message, "write rdf:type")


_BY_PLAIN = {plain_namespace(each): each for each in _STANDARDS}
_HOSTS = {each.partition("/")[0] for each in _BY_PLAIN}


def _may_be_near(namespace: str) -> bool:
    is_on_host = plain_namespace(namespace).partition("/")[0] in (*_HOSTS, "w3c.org")
    return is_on_host and namespace not in _STANDARDS


def _slip(term: Term) -> tuple[str, str] | None:
    """The namespace as it is written, and the one that is meant."""
    written = namespace_of(term)
    name = address(term).removeprefix(written)
    if name and (meant := _BY_PLAIN.get(plain_namespace(written))):
        return written, meant
    for meant in (*WELL_KNOWN, str(XSD)):
        if address(term).startswith(stem := meant[:-1]) and _has(meant, address(term)[len(stem) :]):
            return stem, meant
        if (
            _has(meant, name)
            and SequenceMatcher(None, plain_namespace(written), plain_namespace(meant)).ratio()
            > 0.92
        ):
            return written, meant
    return None


def _has(namespace: str, name: str) -> bool:
    term = iri(namespace + name)
    return is_well_known(term) or term in STANDARD_XSD_TYPES


def _first_line(source: Source, namespace: str) -> int | None:
    """That is where its prefix is declared, if it has one."""
    pattern = re.compile(re.escape(namespace.encode()) + rb"(?![#/])")
    with source.path.open("rb") as file:
        lines = enumerate(file if source.format.has_lines else (), start=1)
        return next((number for number, line in lines if pattern.search(line)), None)


NAMESPACE_CHECKS = (
    Check("term/near-namespace", "error", near_namespace, fixes=True),
    Check("term/bare-a", "warning", bare_a),
)
