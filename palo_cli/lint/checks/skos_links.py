"""Checks on the links between SKOS concepts: https://www.w3.org/TR/skos-reference/"""

import re
from collections.abc import Iterator
from itertools import combinations

from palo_cli.lint.facts.context import LintContext
from palo_cli.lint.facts.cycles import cycles, knots, spelled_out
from palo_cli.lint.facts.schema import Statement
from palo_cli.lint.facts.texts import language_of
from palo_cli.lint.facts.thesaurus import (
    ASSOCIATIVE,
    LEXICAL,
    MAPPINGS,
    MEMBERSHIPS,
    RELATIONS,
    Thesaurus,
)
from palo_cli.lint.facts.vocabularies import is_well_known
from palo_cli.lint.findings import Check, Problem
from palo_cli.model.errors import did_you_mean
from palo_cli.model.graphs import connected_components, edges_of, gathered, inverted, reachable
from palo_cli.model.terms import (
    Term,
    address,
    before_local_name,
    is_iri,
    is_literal,
    local_name,
    split_literal,
)
from palo_cli.model.vocabulary import NUMBER_TYPES, OWL, RDFS, SKOS

_NOUNS = {
    SKOS.Concept: "a concept",
    SKOS.ConceptScheme: "a scheme",
    SKOS.Collection: "a collection",
    SKOS.OrderedCollection: "a collection",
}
# The kinds that each link gives its subject and its value.
_ENDS: dict[Term, tuple[Term | None, Term | None]] = {
    **dict.fromkeys(RELATIONS, (SKOS.Concept, SKOS.Concept)),
    SKOS.inScheme: (None, SKOS.ConceptScheme),
    SKOS.topConceptOf: (SKOS.Concept, SKOS.ConceptScheme),
    SKOS.hasTopConcept: (SKOS.ConceptScheme, SKOS.Concept),
    SKOS.member: (SKOS.Collection, None),
    SKOS.memberList: (SKOS.Collection, None),
}
_INTERNAL = tuple(each for each in (*RELATIONS, *MEMBERSHIPS) if each not in MAPPINGS)
_MOST_SUGGESTED = 20


def cycle(context: LintContext) -> Iterator[Problem]:
    """No concept should be broader than itself, directly or through others.

    Bad:
        ex:ape skos:broader ex:primate .
        ex:primate skos:broader ex:ape .
    Good:
        ex:ape skos:broader ex:primate .
        ex:primate skos:narrower ex:ape .
    """
    for names, (first, *others) in cycles(context.once(Thesaurus).hierarchy):
        message = f"cycle of broader concepts: {spelled_out([*map(context.short, names)], ' < ')}"
        yield Problem(first, names[0], message, "remove or turn round one link", tuple(others))


def related_and_broader(context: LintContext) -> Iterator[Problem]:
    """Concepts of which one lies under the other are not also related (condition S27).

    Nor is a concept related to itself.

    Bad:
        ex:lion skos:broader ex:cat ; skos:related ex:cat .
    Good:
        ex:lion skos:broader ex:cat ; skos:related ex:savanna .
    """
    thesaurus, short, seen = context.once(Thesaurus), context.short, set()
    if not (associations := thesaurus.having(*ASSOCIATIVE)):
        return
    place = {name: at for at, name in enumerate({e for a in associations for e in a.triple[::2]})}
    above = gathered(thesaurus.broader, {name: 1 << at for name, at in place.items()})
    # In a cycle, every concept lies under every other.
    in_cycles = {name for knot in knots(thesaurus.broader) for name in knot}
    under_cycles = reachable(inverted(thesaurus.broader), in_cycles)
    for each in associations:
        name, _, other = each.triple
        low, high = (name, other) if above[name] >> place[other] & 1 else (other, name)
        if above[low] >> place[high] & 1 and (low, high) not in seen and low not in under_cycles:
            seen.add((low, high))
            what = "itself" if low == high else f"{short(high)}, but also lies under it"
            links = tuple(thesaurus.about(low, SKOS.broader)[:1])
            hint = "remove the link, or the one in the hierarchy"
            yield Problem(each, low, f"{short(low)} is related to {what}", hint, links)


def clashing_matches(context: LintContext) -> Iterator[Problem]:
    """An exact match is not also a broader, narrower or related match (condition S46).

    Nor is a concept its own match.

    Bad:
        ex:cat a skos:Concept ; skos:exactMatch ex:felis ; skos:broadMatch ex:felis .
    Good:
        ex:cat a skos:Concept ; skos:exactMatch ex:felis ; skos:broadMatch ex:felidae .
    """
    thesaurus, short = context.once(Thesaurus), context.short
    for each in thesaurus.having(SKOS.exactMatch, SKOS.closeMatch):
        if each.subject == each.value:
            message = f"{short(each.subject)} is its own {short(each.predicate)}"
            yield Problem(each, each.subject, message, "name the concept in the other scheme")
    exact = connected_components((e.subject, e.value) for e in thesaurus.having(SKOS.exactMatch))
    group = {name: number for number, names in enumerate(exact) for name in names}
    for each in thesaurus.having(SKOS.broadMatch, SKOS.narrowMatch, SKOS.relatedMatch):
        name, link, other = each.triple
        if group.get(name, -1) == group.get(other):
            message = f"{short(name)} has {short(other)} as both skos:exactMatch and {short(link)}"
            related = tuple(thesaurus.about(name, SKOS.exactMatch))
            yield Problem(each, name, message, "keep one kind of match", related)


def wrong_kind(context: LintContext) -> Iterator[Problem]:
    """Nothing is more than one of concept, scheme and collection (S9, S37).

    Each SKOS property links certain kinds. The value of a link must not be a literal, and that of a
    label must be one. A notation has no language. Concepts are ordered by `skos:broader`, not
    `rdfs:subClassOf`.

    Bad:
        ex:animals a skos:ConceptScheme .
        ex:cat skos:broader ex:animals .
    Good:
        ex:animals a skos:ConceptScheme .
        ex:cat skos:topConceptOf ex:animals .
    """
    thesaurus, short = context.once(Thesaurus), context.short
    kinds: dict[Term, dict[str, Statement]] = {}
    for each in thesaurus.typed(*_NOUNS):
        kinds.setdefault(each.subject, {})[_NOUNS[each.value]] = each
    for name, own in kinds.items():
        for a, b in combinations(own, 2):
            yield Problem(own[b], name, f"{short(name)} is both {a} and {b}", "keep one", (own[a],))
    for each in thesaurus.having(*_ENDS):
        for name, wanted in zip(each.triple[::2], _ENDS[each.predicate], strict=True):
            if wanted and name in kinds and _NOUNS[wanted] not in kinds[name]:
                noun, typing = next(iter(kinds[name].items()))
                need = f"{short(each.predicate)} needs {_NOUNS[wanted]} there"
                message = f"{short(name)} is {noun}, but {need}"
                yield Problem(each, name, message, "use another link or another term", (typing,))
    only_concepts = thesaurus.instances(SKOS.Concept) - context.schema.declared
    under = [
        each
        for each in context.schema.having(RDFS.subClassOf)
        if each.subject in only_concepts and each.value in only_concepts
    ]
    # A thesaurus that does this throughout means its concepts to be classes too.
    for each in under if 10 * len(under) < len(thesaurus.hierarchy) else ():
        message = f"the concept {short(each.subject)} has a superclass, not a broader concept"
        yield Problem(each, each.subject, message, "did you mean skos:broader?")
    # Where SKOS is imported, these are left to literal/misplaced.
    declared = context.schema.instances(OWL.ObjectProperty)
    # Outside thesauri it is common to give a match as a text.
    matches = [each for each in thesaurus.having(*MAPPINGS) if each.subject in kinds]
    for each in thesaurus.having(*_INTERNAL):
        if is_well_known(each.value):
            message = f"the {short(each.predicate)} of {short(each.subject)} is {short(each.value)}"
            yield Problem(each, each.subject, message, "name one of your own, or use rdf:type")
    for each in thesaurus.having(*LEXICAL):
        if is_literal(each.value) and split_literal(each.value).datatype in NUMBER_TYPES:
            message = f"the {short(each.predicate)} of {short(each.subject)} is {short(each.value)}"
            yield Problem(each, each.subject, message, "write a text in quotes")
    for each in thesaurus.having(SKOS.notation):
        if not is_literal(each.value) or language_of(each):
            message = f"the notation of {short(each.subject)} is {short(each.value)}"
            yield Problem(each, each.subject, message, "write a code in quotes, with no language")
    for each in (*thesaurus.having(*_INTERNAL, *LEXICAL), *matches):
        if is_literal(each.value) != (each.predicate in LEXICAL) and each.predicate not in declared:
            wanted_value = "a text in quotes" if each.predicate in LEXICAL else "an IRI"
            message = f"the {short(each.predicate)} of {short(each.subject)} is {short(each.value)}"
            yield Problem(each, each.subject, message, f"write {wanted_value}")


def undefined(context: LintContext) -> Iterator[Problem]:
    """A link should lead to a concept or scheme of which the files say something.

    Links to IRIs on other hosts, and mapping properties such as `skos:exactMatch`, are not
    reported.

    Bad:
        ex:lion a skos:Concept ; skos:broader ex:cta .
        ex:cat a skos:Concept .
    Good:
        ex:lion a skos:Concept ; skos:broader ex:cat .
        ex:cat a skos:Concept .
    """
    thesaurus, short = context.once(Thesaurus), context.short
    defined = thesaurus.instances(*_NOUNS)
    hosts = set(map(_host, defined))
    links = [
        each
        for each in thesaurus.having(*_INTERNAL)
        if is_iri(each.value) and each.value not in defined and _host(each.value) in hosts
        if each.source not in context.incomplete
    ]
    if not links:
        return
    described = {e.subject for e in context.where(f"s IN {context.among(e.value for e in links)}")}
    missing = edges_of((each.value, each) for each in links if each.value not in described)
    for number, (name, (first, *others)) in enumerate(missing.items()):
        is_worth = number < _MOST_SUGGESTED and not re.search(r"\d{3}", local_name(name))
        near = is_worth and did_you_mean(short(name), map(short, defined))
        message = f"{short(first.subject)} links to {short(name)}, which is not defined"
        yield Problem(first, name, message, near or "define it, or remove the link", tuple(others))


def top_with_broader(context: LintContext) -> Iterator[Problem]:
    """A top concept should have no broader concept in its scheme.

    Bad:
        ex:cat skos:topConceptOf ex:animals ; skos:broader ex:mammal .
        ex:mammal skos:inScheme ex:animals .
    Good:
        ex:cat skos:inScheme ex:animals ; skos:broader ex:mammal .
        ex:mammal skos:topConceptOf ex:animals .
    """
    thesaurus, short = context.once(Thesaurus), context.short
    tops = {(name, scheme): each for name, scheme, each in thesaurus.tops}
    for low, high, link in thesaurus.hierarchy:
        for scheme in sorted(thesaurus.schemes(high)):
            if top := tops.pop((low, scheme), None):
                message = f"the top concept {short(low)} lies under {short(high)}"
                yield Problem(top, low, message, "remove one of the two statements", (link,))


def orphan(context: LintContext) -> Iterator[Problem]:
    """In a thesaurus with a hierarchy, a concept should have a link to or from another.

    Bad:
        ex:lion a skos:Concept ; skos:broader ex:cat .
        ex:cat a skos:Concept .
        ex:tiger a skos:Concept .
    Good:
        ex:lion a skos:Concept ; skos:broader ex:cat .
        ex:cat a skos:Concept .
    """
    thesaurus = context.once(Thesaurus)
    links = thesaurus.having(*RELATIONS, SKOS.topConceptOf, SKOS.hasTopConcept, SKOS.member)
    linked = {name for each in links for name in each.triple[::2]}
    for concepts in edges_of((e.source, e) for e in thesaurus.typed(SKOS.Concept)).values():
        current = [each for each in concepts if each.subject not in context.schema.deprecated]
        loose = [each for each in current if each.subject not in linked]
        for each in loose if 3 * len(loose) <= len(current) else ():
            message = f"{context.short(each.subject)} has no link to another concept"
            yield Problem(each, each.subject, message, "add skos:broader or skos:topConceptOf")


def _host(name: Term) -> str:
    return "/".join(address(name).split("/")[:3]) if "//" in name else before_local_name(name)


SKOS_LINK_CHECKS = (
    Check("skos/cycle", "warning", cycle),
    Check("skos/related-and-broader", "warning", related_and_broader),
    Check("skos/clashing-matches", "warning", clashing_matches),
    Check("skos/wrong-kind", "warning", wrong_kind),
    Check("skos/undefined", "warning", undefined),
    Check("skos/top-with-broader", "info", top_with_broader),
    Check("skos/orphan", "info", orphan),
)
