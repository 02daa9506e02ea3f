"""The subsumptions between named classes that follow from only one of two versions."""

from collections.abc import Iterator, Mapping, Sequence, Set
from dataclasses import replace

from palo_cli.dl.ontology import read_ontology, read_titles
from palo_cli.dl.requests import Deadline, Hierarchy, Request
from palo_cli.dl.services import classify
from palo_cli.formats.sources import OwlReading
from palo_cli.loading.loader import LoadOptions, open_dataset
from palo_cli.model.errors import Notice, Position, Warn
from palo_cli.model.graphs import edges_of, reachable, strong_components
from palo_cli.model.terms import Term
from palo_cli.model.vocabulary import OWL
from palo_cli.model.wording import counted
from palo_cli.owl.structure import OwlObject
from palo_cli.views.axiom_changes import AxiomChanges

_Links = Mapping[Term, Sequence[Term]]


def with_inferences(
    changes: AxiomChanges, old: str, new: str, options: LoadOptions, request: Request, warn: Warn
) -> AxiomChanges:
    """Each version is classified with its imports. Only the classes of both are compared."""
    after, new_titles, base = _classified(new, options, request, warn)
    before, old_titles, _ = _classified(
        old, replace(options, base=options.base or base), request, warn
    )
    shared = _classes(before) & _classes(after)
    lost, gained = list(_only_in(before, after, shared)), list(_only_in(after, before, shared))
    names = {
        name for axiom in (*lost, *gained) for name in axiom.arguments if isinstance(name, str)
    }
    labels = {n: titles[n] for titles in (old_titles, new_titles) for n in names if n in titles}
    return replace(changes, lost=lost, gained=gained, labels={**labels, **changes.labels})


def _classified(
    name: str, options: LoadOptions, request: Request, warn: Warn
) -> tuple[Hierarchy, Mapping[Term, str], str]:
    reading = replace(options, annotations=False, in_memory=True, owl=OwlReading.DECLARED)
    with open_dataset([name], reading, warn) as dataset:
        asked = replace(
            request, deadline=Deadline(request.deadline.seconds), units=dataset.space.units
        )
        hierarchy = classify(read_ontology(dataset), asked)
        if hierarchy.ignored or hierarchy.unfinished:
            unused = f"{counted(len(hierarchy.ignored), 'axiom')} could not be used in full"
            message = f"inferences may be missing: {hierarchy.unfinished or unused}"
            warn(Notice(message, Position(name), "palo classify --list-ignored says which"))
        return hierarchy, read_titles(dataset), dataset.sources[0].base


def _classes(hierarchy: Hierarchy) -> set[Term]:
    return {*hierarchy.parents, *hierarchy.unsatisfiable}


def _only_in(one: Hierarchy, other: Hierarchy, shared: Set[Term]) -> Iterator[OwlObject]:
    """A class that is unsatisfiable in only one version gets a single line, under owl:Nothing."""
    extra = _extra_ancestors(one.links(), other.links(), shared - {OWL.Thing})
    empty, empty_in_other = set(one.unsatisfiable), set(other.unsatisfiable)
    for name in sorted(shared - empty_in_other):
        if name in empty:
            yield OwlObject("SubClassOf", (name, OWL.Nothing))
            continue
        for wider in sorted(extra.get(name, ())):
            yield OwlObject("SubClassOf", (name, wider))


def _extra_ancestors(own: _Links, other: _Links, wanted: Set[Term]) -> dict[Term, Set[Term]]:
    """For each name, the wanted names that it reaches by its own links but not by the others.

    It works from the top down, and searches only where links differ or changes come together.
    """
    groups = strong_components(other, lambda name: other.get(name, ()))
    first_in_other = {name: group[0] for group in groups for name in group}
    extra: dict[Term, Set[Term]] = {}
    for group in strong_components(own, lambda name: own.get(name, ())):
        parents = {up for name in group for up in own.get(name, ())}.difference(group)
        if all(set(own.get(name, ())) == set(other.get(name, ())) for name in group):
            inherited = [extra[up] for up in parents]
            if len(inherited) == 1 or not any(inherited):
                above = inherited[0] if inherited else set()
                extra |= dict.fromkeys(group, above)
                continue
        above = reachable(own, group) & wanted
        for alike in edges_of((first_in_other.get(name, name), name) for name in group).values():
            extra |= dict.fromkeys(alike, above - reachable(other, alike))
    return extra
