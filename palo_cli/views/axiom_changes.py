"""The axioms that one version has and another lacks, and what that means for each term."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping, Sequence, Set
from dataclasses import dataclass, field, replace
from itertools import chain, pairwise

from palo_cli.formats.manchester.restating import needs_a_named_class, restated
from palo_cli.formats.obo.clauses import YES
from palo_cli.formats.reading.blank_nodes import renamed_row
from palo_cli.formats.sources import OwlReading
from palo_cli.loading.documents import documents_of
from palo_cli.loading.loader import LoadOptions, open_dataset
from palo_cli.model.content_labels import content_labels
from palo_cli.model.errors import Notice, Warn
from palo_cli.model.graphs import connected_components
from palo_cli.model.host import collector_paused, deep_recursion
from palo_cli.model.prefixes import Prefixes
from palo_cli.model.terms import Row, Term, literal
from palo_cli.model.vocabulary import OWL, RDFS, XSD
from palo_cli.model.wording import counted
from palo_cli.owl.canonical import canonical, canonical_set
from palo_cli.owl.entities import declaration, declared_by, first_uses, term_described
from palo_cli.owl.manchester.labelled import labels_of
from palo_cli.owl.structure import Argument, OwlObject, sort_key, term_of

VERDICTS = ("added", "removed", "renamed", "obsoleted", "moved", "changed")
_PARENT_AXIOMS = ("SubClassOf", *(f"Sub{f}PropertyOf" for f in ("Object", "Data", "Annotation")))
_EQUIVALENCES = ("EquivalentClasses", "EquivalentObjectProperties", "EquivalentDataProperties")
_TRUE = (YES, literal("1", XSD.boolean), literal("true"))


@dataclass(frozen=True)
class Version:
    axioms: set[OwlObject]
    """In canonical form, with the header."""
    unused: set[Row]
    prefixes: Prefixes
    base: str | None


@dataclass
class TermChange:
    term: Term | None
    """None stands for the header, and for the axioms that are about no one term."""
    removed: list[OwlObject] = field(default_factory=list)
    added: list[OwlObject] = field(default_factory=list)
    verdicts: list[str] = field(default_factory=list)
    old_label: str | None = None
    old_term: Term | None = None
    """Its IRI in the old version, if only that has changed."""
    old_parents: Sequence[Term] = ()
    new_parents: Sequence[Term] = ()


@dataclass(frozen=True)
class AxiomChanges:
    terms: Sequence[TermChange]
    labels: Mapping[Term, str]
    prefixes: Prefixes
    lost: Sequence[OwlObject] | None = None
    gained: Sequence[OwlObject] | None = None
    """The subsumptions that follow from only one version, if they were asked for."""

    def __bool__(self) -> bool:
        return bool(self.terms or self.lost or self.gained)


@deep_recursion()
@collector_paused()
def compare_axioms(old: str, new: str, options: LoadOptions, lang: str, warn: Warn) -> AxiomChanges:
    after = _version(new, options, warn)
    # A copy of the old version under another name must give the same relative IRIs.
    before = _version(old, replace(options, base=options.base or after.base), warn)
    if number := len(before.unused ^ after.unused):
        message = f"the versions also differ in {counted(number, 'statement')} of no OWL axiom"
        warn(Notice(message, help="--by statement lists them"))
    removed, added = _only_in(before.axioms, after.axioms), _only_in(after.axioms, before.axioms)
    removed, added = _without_restated(removed, added)
    added, removed = _without_restated(added, removed)
    prefixes = {**before.prefixes, **after.prefixes}
    if not (removed or added):
        return AxiomChanges([], {}, prefixes)
    old_labels, new_labels = labels_of(before.axioms, lang), labels_of(after.axioms, lang)
    changes = _by_term(removed, added)
    _judge(changes, before.axioms, after.axioms, old_labels, new_labels)
    return AxiomChanges(
        _with_new_iris(changes, old_labels, new_labels), old_labels | new_labels, prefixes
    )


def _version(name: str, options: LoadOptions, warn: Warn) -> Version:
    reading = replace(options, follow_imports=False, owl=OwlReading.OBJECTS)
    with open_dataset([name], reading, warn) as dataset:
        documents = documents_of(dataset, options)
        objects = chain.from_iterable(each.objects[not each.names :] for each in documents)
        unused = [row for document in documents for row in document.unused]
        labels = content_labels(unused)
        base = dataset.sources[0].base if len(dataset.sources) == 1 else None
        rows = {renamed_row(row, labels) for row in unused}
        return Version(canonical_set(objects), rows, dataset.space.prefixes, base)


def _only_in(axioms: Set[OwlObject], others: Set[OwlObject]) -> list[OwlObject]:
    """Syntaxes differ in what they declare, and RDF splits an equivalence into pairs."""
    lacking = set(axioms - others)
    if bare := [each for each in lacking if each.kind == "Declaration" and not each.annotations]:
        used = first_uses(others)
        lacking -= {each for each in bare if declared_by(each) in used}
    if equating := [each for each in lacking if each.kind in (*_EQUIVALENCES, "SameIndividual")]:
        group_of = _equivalence_groups(others, {each.kind for each in equating})
        for axiom in equating:
            groups = {group_of.get(_member(axiom, each)) for each in axiom.arguments}
            if len(groups) == 1 and None not in groups:
                lacking.remove(axiom)
    return sorted(lacking, key=sort_key)


def _without_restated(
    axioms: list[OwlObject], others: list[OwlObject]
) -> tuple[list[OwlObject], list[OwlObject]]:
    """An axiom has not changed if it stands in the form that the Manchester syntax needs."""
    left, kept = set(others), []
    for axiom in axioms:
        forms = set(map(canonical, restated(axiom) or ()))
        if forms and forms <= left:
            left -= forms
            if needs_a_named_class(axiom):
                (key,) = (each for each in forms if each.kind == "HasKey")
                left.discard(canonical(declaration("Class", term_of(key.arguments[0]))))
        else:
            kept.append(axiom)
    return kept, [each for each in others if each in left]


def _member(axiom: OwlObject, operand: Argument) -> str:
    return sort_key(axiom._replace(arguments=(operand,)))


def _equivalence_groups(axioms: Iterable[OwlObject], kinds: Collection[str]) -> dict[str, int]:
    pairs = [
        (_member(axiom, one), _member(axiom, other))
        for axiom in axioms
        if axiom.kind in kinds
        for one, other in pairwise(axiom.arguments)
    ]
    return {each: at for at, group in enumerate(connected_components(pairs)) for each in group}


def _by_term(removed: Iterable[OwlObject], added: Iterable[OwlObject]) -> list[TermChange]:
    changes: dict[Term | None, TermChange] = {}
    for is_added, axioms in enumerate((removed, added)):
        for axiom in axioms:
            term = term_described(axiom)
            change = changes.setdefault(term, TermChange(term))
            (change.added if is_added else change.removed).append(axiom)
    return sorted(changes.values(), key=lambda change: change.term or "")


def _judge(
    changes: Sequence[TermChange],
    before: Set[OwlObject],
    after: Set[OwlObject],
    old_labels: Mapping[Term, str],
    new_labels: Mapping[Term, str],
) -> None:
    terms = {change.term for change in changes}
    old, new = _about(terms, before), _about(terms, after)
    for change in changes:
        if not (term := change.term):
            continue
        had, has = old[term], new[term]
        # An operand of a symmetric axiom has not come or gone merely by being its first.
        if not had or not has:
            is_whole = any(_introduces(each) for each in had or has)
            change.verdicts = [("added" if has else "removed") if is_whole else "changed"]
            continue
        if term in old_labels and old_labels[term] != new_labels.get(term, old_labels[term]):
            change.old_label = old_labels[term]
        if _is_obsolete(has) and not _is_obsolete(had):
            change.verdicts = ["obsoleted"]
            continue
        change.verdicts = ["renamed"] if change.old_label else []
        if _parents(had) != _parents(has):
            change.verdicts.append("moved")
            change.old_parents, change.new_parents = _parents(had), _parents(has)
        change.verdicts = change.verdicts or ["changed"]


def _about(terms: Set[Term | None], axioms: Iterable[OwlObject]) -> Mapping[Term, list[OwlObject]]:
    found: defaultdict[Term, list[OwlObject]] = defaultdict(list)
    for axiom in axioms:
        if (term := term_described(axiom)) and term in terms:
            found[term].append(axiom)
    return found


def _introduces(axiom: OwlObject) -> bool:
    is_label = axiom.kind == "AnnotationAssertion" and axiom.arguments[0] == RDFS.label
    return is_label or axiom.kind in ("Declaration", "ClassAssertion", *_PARENT_AXIOMS)


def _is_obsolete(axioms: Iterable[OwlObject]) -> bool:
    return any(
        each.arguments[0] == OWL.deprecated and each.arguments[-1] in _TRUE for each in axioms
    )


def _parents(axioms: Iterable[OwlObject]) -> list[Term]:
    links = (each.arguments for each in axioms if each.kind in _PARENT_AXIOMS)
    named = {term_of(pair[1]) for pair in links if all(isinstance(each, str) for each in pair)}
    return sorted(named - {OWL.Thing})


def _with_new_iris(
    changes: Sequence[TermChange], old_labels: Mapping[Term, str], new_labels: Mapping[Term, str]
) -> list[TermChange]:
    """A term was given another IRI if it goes, and exactly one with its label comes."""
    by_label: defaultdict[str, list[TermChange]] = defaultdict(list)
    for change in changes:
        labels = {"removed": old_labels, "added": new_labels}.get("".join(change.verdicts), {})
        if change.term and change.term in labels:
            by_label[labels[change.term]].append(change)
    merged = set()
    for group in by_label.values():
        match sorted(group, key=lambda change: change.verdicts):
            case [TermChange(verdicts=["added"]) as come, TermChange(verdicts=["removed"]) as gone]:
                come.verdicts, come.old_term, come.removed = ["renamed"], gone.term, gone.removed
                merged.add(gone.term)
    return [change for change in changes if change.term not in merged]
