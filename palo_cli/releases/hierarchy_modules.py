"""The modules that keep a hierarchy among chosen terms: MIREOT and subsets."""

from collections.abc import Mapping, Sequence, Set
from functools import cache

from palo_cli.dl.requests import Request
from palo_cli.model.errors import Notice
from palo_cli.model.graphs import edges_of, inverted, reachable
from palo_cli.model.terms import Term
from palo_cli.model.vocabulary import OWL
from palo_cli.model.wording import counted
from palo_cli.owl.entities import declaration, first_uses
from palo_cli.owl.structure import Argument, OwlObject
from palo_cli.releases.ontologies import Loaded
from palo_cli.releases.reasoning import relaxed
from palo_cli.releases.reduced_hierarchy import ReducedHierarchy
from palo_cli.releases.subsumptions import Subsumptions

INTERMEDIATES = ("all", "minimal", "none")
_LINKS = ("SubClassOf", "SubObjectPropertyOf", "SubDataPropertyOf", "SubAnnotationPropertyOf")


def mireot(
    loaded: Loaded, lower: Set[Term], upper: Set[Term], branches: Set[Term], intermediates: str
) -> tuple[list[OwlObject], set[Term]]:
    """The stated links from the lower terms up to the upper ones, and the terms on the way."""
    axioms: list[OwlObject] = []
    terms = {*lower, *upper, *branches}
    stated = loaded.axioms + [each for axiom in loaded.axioms for each in relaxed(axiom)]
    for kind in _LINKS:
        pairs = (each.arguments for each in stated if each.kind == kind)
        parents = edges_of(
            (Term(a), Term(b))
            for a, b in pairs
            if isinstance(a, str) and isinstance(b, str)
            if b != OWL.Thing
        )
        below = reachable(inverted(parents), branches)
        climbing = {name: each for name, each in parents.items() if name not in upper}
        above = reachable(climbing, lower)
        links = {name: set(parents.get(name, ())) & below for name in below}
        links |= {name: {*climbing.get(name, ()), *links.get(name, ())} for name in above}
        chosen = {*lower, *upper, *branches} | (below - inverted(links).keys())
        if intermediates != "all":
            links = _collapsed(links, chosen, keep_forks=intermediates == "minimal")
        terms |= links.keys()
        axioms += [
            OwlObject(kind, (name, up)) for name in sorted(links) for up in sorted(links[name])
        ]
    return axioms, terms


def _collapsed(
    links: Mapping[Term, Set[Term]], chosen: Set[Term], keep_forks: bool
) -> dict[Term, set[Term]]:
    """The links among the chosen terms, and if asked the roots and those with several children."""
    kept = links.keys() & chosen
    if keep_forks:
        kept |= {name for name, children in inverted(links).items() if children[1:]}
        kept |= {name for name, parents in links.items() if not parents}
    reduced = ReducedHierarchy(links, kept)
    collapsed = {name: reduced.parents(name) for name in kept}
    for name in kept:
        if (group := reduced.equivalents(name))[0] == name and group[1:]:
            ring = sorted(group)
            for lower, upper in zip(ring, [*ring[1:], ring[0]], strict=True):
                collapsed[lower].add(upper)
    return collapsed


def subset(
    loaded: Loaded, module: Sequence[OwlObject], seeds: Set[Term], request: Request
) -> list[OwlObject]:
    """What follows among the chosen classes: the nearest superclasses and `some` relations.

    The relations are the chosen properties, or all those of the module if none is chosen.
    """
    classes = sorted(name for name in seeds if ("Class", name) in loaded.entities)
    properties = {name for name in seeds if ("ObjectProperty", name) in loaded.entities}
    relations = properties or {n for kind, n in first_uses(module) if kind == "ObjectProperty"}
    targets: list[Argument] = [*classes]
    targets += [
        OwlObject("ObjectSomeValuesFrom", (p, c)) for p in sorted(relations) for c in classes
    ]
    found = Subsumptions([*module, *(declaration("Class", c) for c in classes)], request, targets)
    if ignored := found.hierarchy.ignored:
        message = f"relations may be missing: {counted(len(ignored), 'axiom')} could not be used"
        loaded.dataset.space.warn(Notice(message))
    named, axioms = {found.name(each): each for each in targets}, []
    among_all, among_classes = (ReducedHierarchy(found.links, k) for k in (named, set(classes)))
    expressions = cache(lambda name: set(among_all.equivalents(name)) - seeds)
    for name in classes:
        # A superclass stays even if a relation is nearer, since the module does not link the two.
        first = among_all.equivalents(name)[0]
        nearest = among_classes.parents(name) | (
            expressions(first) or among_all.parents(name) - seeds
        )
        nearest = {OWL.Nothing} if name in found.unsatisfiable else nearest
        axioms += [OwlObject("SubClassOf", (name, named.get(e, e))) for e in sorted(nearest)]
        if (group := among_classes.equivalents(name))[0] == name:
            least, *same = sorted(group)
            axioms += [OwlObject("EquivalentClasses", (least, each)) for each in same]
    kept = {*classes, *(name for _, name in first_uses(axioms)), *seeds}
    for axiom in loaded.axioms:
        is_about_properties = "Property" in axiom.kind or "Properties" in axiom.kind
        if is_about_properties or axiom.kind in ("ClassAssertion", "DisjointClasses"):
            used = first_uses([axiom._replace(annotations=())])
            if used and all(name in kept or kind == "Datatype" for kind, name in used):
                axioms.append(axiom)
    return axioms
