"""Chooses the identifiers of an OBO file that is being written, and writes its header."""

import re
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress

from palo_cli.formats.obo.axiom_clauses import IDENTIFIER, SCOPE_NAMES, ClauseWriter, Line
from palo_cli.formats.obo.identifiers import DEFINITIONS, expanded, home_of, is_address, precedence
from palo_cli.formats.obo.spelling import (
    TAGS,
    NotObo,
    Speller,
    free_text,
    is_plain_text,
    plain_text,
    quoted,
)
from palo_cli.model.prefixes import Prefixes
from palo_cli.model.terms import Term, address, iri, split_literal
from palo_cli.model.vocabulary import OBO, OBO_IN_OWL, RDFS
from palo_cli.owl.structure import Argument, OwlObject, term_of

_MACROS = ("equivalent", "genus-differentia", "reverse-genus-differentia", "relationship", "is_a")
HEADER_ORDER = (
    *("format-version", "data-version", "date", "saved-by", "auto-generated-by", "subsetdef"),
    *("synonymtypedef", "default-namespace", "namespace-id-rule", "idspace"),
    *(f"treat-xrefs-as-{name}" for name in (*_MACROS, "has-subclass")),
    *("remark", "import", "ontology", "property_value", "owl-axioms"),
)
_SINGLE = HEADER_ORDER[:5]
_HEADER_TAGS: dict[Argument, str] = {
    **{OBO_IN_OWL[tag]: tag for tag in HEADER_ORDER if tag.startswith("treat-")},
    **{OBO_IN_OWL[tag]: tag for tag in (*_SINGLE[2:], "default-namespace")},
    **{term: tag for term, tag in TAGS.items() if tag in HEADER_ORDER},
    RDFS.comment: "remark",
}
_DATE = re.compile(r"\d\d:\d\d:\d{4} \d\d:\d\d")


class Facts:
    """The annotation assertions that have no annotations, by subject and property."""

    def __init__(self, axioms: Iterable[OwlObject]):
        self.by_property: defaultdict[Argument, dict[Term, list[Term]]] = defaultdict(dict)
        for axiom in axioms:
            if axiom.kind == "AnnotationAssertion" and not axiom.annotations:
                predicate, subject, value = axiom.arguments
                self.by_property[predicate].setdefault(term_of(subject), []).append(term_of(value))

    def values(self, subject: Argument, predicate: Term) -> list[Term]:
        return self.by_property[predicate].get(term_of(subject), [])

    def texts(self, subject: Term, predicate: Term) -> list[str]:
        plain = filter(is_plain_text, self.values(subject, predicate))
        return sorted(split_literal(each).text for each in plain)


def short_name(names: Sequence[Term]) -> str | None:
    """What follows `ontology:`, if the ontology is in the OBO library's namespace."""
    found = re.fullmatch(rf"<{re.escape(str(OBO))}([\w./-]+)\.owl>", names[0]) if names else None
    return found[1] if found else None


def chosen_identifiers(
    names: Sequence[Term], facts: Facts, prefixes: Prefixes
) -> tuple[dict[Term, str], dict[str, str]]:
    """The identifiers that terms had in OBO, if those still give their IRIs, and their idspaces."""
    home = home_of(short_name(names) or address(names[0])) if names else ""
    chosen, spaces = {}, {}
    for name in facts.by_property[OBO_IN_OWL.id]:
        for text in filter(IDENTIFIER.fullmatch, facts.texts(name, OBO_IN_OWL.id)):
            prefix, colon, local = text.partition(":")
            if iri(expanded(text, home)) == name:
                chosen[name] = text
            elif colon and prefix in prefixes and iri(prefixes[prefix] + local) == name:
                chosen[name], spaces[prefix] = text, prefixes[prefix]
    for name in facts.by_property[OBO_IN_OWL.shorthand]:
        xrefs = facts.texts(name, OBO_IN_OWL.hasDbXref)
        best = min(map(precedence, xrefs), default=None)
        favoured = [xref for xref in xrefs if precedence(xref) == best]
        if name in [iri(expanded(xref, home, spaces)) for xref in favoured]:
            for text in facts.texts(name, OBO_IN_OWL.shorthand)[:1]:
                if IDENTIFIER.fullmatch(text) and ":" not in text:
                    chosen[name] = text
    return chosen, spaces


def naming_lines(names: Sequence[Term], spaces: Mapping[str, str], is_from_obo: bool) -> list[Line]:
    """Old versions of the OWL API garble a version that is not in OBO's own form."""
    lines = [Line("idspace", f"{prefix} {namespace}") for prefix, namespace in spaces.items()]
    if not (name := short_name(names)):
        has_version = is_from_obo and all(is_address(address(each)) for each in names)
        named = zip(("ontology", "data-version")[: 1 + has_version], names, strict=False)
        return lines + [Line(tag, free_text(address(each))) for tag, each in named]
    pattern = rf"<{re.escape(f'{OBO}{name}')}/(.+)/{re.escape(name)}\.owl>"
    if version := names[1:] and re.fullmatch(pattern, names[1]):
        lines.append(Line("data-version", free_text(version[1])))
    return [*lines, Line("ontology", name)]


def header_line(item: OwlObject, earlier: Sequence[Line], clauses: ClauseWriter) -> Line:
    if item.kind == "Import":
        return Line("import", free_text(address(term_of(item.arguments[0]))))
    if item.annotations:
        raise NotObo
    predicate, value = item.arguments
    tag = _HEADER_TAGS.get(predicate)
    is_taken = tag in (*_SINGLE, "default-namespace") and any(tag == line.tag for line in earlier)
    with suppress(NotObo):
        if tag and not is_taken and (tag != "date" or _DATE.fullmatch(plain_text(value))):
            return Line(tag, free_text(plain_text(value)))
    return Line("property_value", clauses.property_value(predicate, value))


def definition_line(
    axiom: OwlObject, facts: Facts, speller: Speller
) -> tuple[Line, list[OwlObject]]:
    """The `subsetdef` or `synonymtypedef` of a subproperty axiom, and what else that says."""
    name, parent = axiom.arguments
    for tag, (wanted, described_by) in DEFINITIONS.items():
        texts = sorted(filter(is_plain_text, facts.values(name, described_by)))
        if parent == wanted and texts:
            said = [(described_by, texts[0])]
            words = [speller.identifier(name), quoted(plain_text(texts[0]))]
            for scope in sorted(facts.values(name, OBO_IN_OWL.hasScope))[:1]:
                if tag == "synonymtypedef" and scope in SCOPE_NAMES:
                    said.append((OBO_IN_OWL.hasScope, scope))
                    words.append(SCOPE_NAMES[scope])
            implied = [OwlObject("AnnotationAssertion", (p, name, value)) for p, value in said]
            return Line(tag, " ".join(words)), implied
    raise NotObo
