"""Finds the defined term that an undefined one was probably meant to be."""

import re
from collections import defaultdict
from collections.abc import Iterator
from difflib import get_close_matches
from functools import cache

from palo_cli.lint.facts.context import LintContext
from palo_cli.lint.facts.measures import known_datatypes
from palo_cli.lint.facts.obo_references import only_mentioned
from palo_cli.lint.facts.ownership import namespace_of, plain_namespace
from palo_cli.lint.facts.vocabularies import WELL_KNOWN
from palo_cli.model.graphs import edges_of
from palo_cli.model.terms import Term, address, iri, is_iri, local_name
from palo_cli.model.vocabulary import OBO, OWL

_NUMBERED = re.compile(r".*\d")
# Similar names are found by comparing each with each, so very many undefined terms go without.
_MOST_COMPARISONS = 200_000


def near_miss(context: LintContext, term: Term) -> Term | None:
    """A term of the same namespace that is one slip of the fingers, or only case, away.

    Numbered names are all alike, so they have none.
    """
    if _NUMBERED.fullmatch(name := local_name(term)):
        return None
    typed = name.lower()
    names, letters = context.once(_Spellings).of(namespace_of(term))
    if typed in names:
        return names[typed]
    # Whichever is fewer is tried: the names, or the slips.
    tried = names if len(names) < len(typed) * len(letters) else _edited(typed, letters)
    return min((names[e] for e in tried if e in names and _is_one_edit(typed, e)), default=None)


class _Spellings:
    def __init__(self, context: LintContext):
        self._spaces = context.once(_defined_names)
        self.of = cache(self._of)
        self.comparisons_left = _MOST_COMPARISONS

    def _of(self, namespace: str) -> tuple[dict[str, Term], set[str]]:
        """The terms of a namespace by their names in lower case, and the letters in those."""
        own = self._spaces.get(namespace, {})
        names = {name.lower(): term for name, term in reversed(own.items())}
        return names, set("".join(names))


def _edited(name: str, letters: set[str]) -> Iterator[str]:
    for at in range(len(name) + 1):
        start, end = name[:at], name[at:]
        yield from (start + end[1:], start + end[:2][::-1] + end[2:])
        yield from (start + letter + rest for letter in letters for rest in (end, end[1:]))


def in_mistyped_namespace(context: LintContext, term: Term) -> Term | None:
    """The defined term of the same name in a file's own namespace, if the term's is nearly that."""
    written = namespace_of(term)
    name = address(term).removeprefix(written)
    for space in context.once(_namespaces_by_name).get(name, ()):
        meant = iri(space + name)
        if space != written and context.ownership.owners(meant):
            a, b = plain_namespace(written), plain_namespace(space)
            # OBO's id spaces differ in a letter or two, so there only a long one tells.
            is_slip = _is_one_edit(a, b) and (term not in OBO or len(a.rpartition("/")[2]) > 5)
            is_slip &= re.sub(r"\d", "", a) != re.sub(r"\d", "", b)
            # A relative IRI without its hash lands beside the file.
            if a == b or is_slip or (a == b.rpartition("/")[0] and term not in OBO):
                return meant
    return None


def likely_meant(context: LintContext, term: Term) -> Term | None:
    """The best suggestion: a near miss, the same name in another namespace, or a similar name."""
    name, spaces = local_name(term), context.once(_defined_names)
    if near := near_miss(context, term):
        return near
    if elsewhere := [each[name] for each in spaces.values() if name in each]:
        return min(elsewhere, key=lambda each: not context.ownership.owners(each))
    own = {} if re.search(r"\d{3}$", name) else spaces.get(namespace_of(term), {})
    spellings = context.once(_Spellings)
    spellings.comparisons_left -= len(own)
    if spellings.comparisons_left < 0:
        return None
    # Classes and properties differ in the case of their first letter.
    fitting = [each for each in own if each[:1].isupper() == name[:1].isupper()]
    return next((own[each] for each in get_close_matches(name, fitting, n=1, cutoff=0.75)), None)


def _is_one_edit(a: str, b: str) -> bool:
    """Whether two neighbours are swapped or, in a long name, a letter is added, lost or wrong."""
    if abs(len(a) - len(b)) > 1:
        return False
    is_long = len(a) > 3
    while a and a[:1] == b[:1]:
        a, b = a[1:], b[1:]
    is_swap = a[:2] == b[:2][::-1] and a[2:] == b[2:]
    return is_swap or (is_long and (a[1:] in (b, b[1:]) or a == b[1:]))


def _namespaces_by_name(context: LintContext) -> dict[str, list[str]]:
    return edges_of(
        (address(term).removeprefix(space), space)
        for space, own in context.once(_defined_names).items()
        for term in own.values()
    )


def _defined_names(context: LintContext) -> dict[str, dict[str, Term]]:
    schema = context.schema
    defined = schema.declared | schema.instances(OWL.NamedIndividual) | known_datatypes(context)
    defined -= context.once(only_mentioned)
    spaces: defaultdict[str, dict[str, Term]] = defaultdict(dict)
    for term in sorted(
        filter(is_iri, defined.union(*WELL_KNOWN.values()) - schema.deprecated.keys())
    ):
        spaces[namespace_of(term)][local_name(term)] = term
    return spaces
