"""Builds the objects of an OWL document for readers, and finds and orders them for writers."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import lru_cache
from typing import BinaryIO

from palo_cli.engine.workspace import TupleSet, Workspace
from palo_cli.formats.reading.blank_nodes import anonymous_nodes
from palo_cli.formats.reading.files_read import note_loss
from palo_cli.formats.sources import OwlReading, Source
from palo_cli.formats.writing.rdf_subset import as_graph, report_left_out
from palo_cli.model.errors import Notice, did_you_mean
from palo_cli.model.host import deep_recursion
from palo_cli.model.terms import Row
from palo_cli.model.wording import counted
from palo_cli.owl.entities import declaration, subject_of, undeclared
from palo_cli.owl.manchester.labelled import LabelledRenderer
from palo_cli.owl.rdf.documents import Document, read_document
from palo_cli.owl.rdf.writer import to_triples
from palo_cli.owl.structure import (
    OWL2_KINDS,
    PLACES,
    SIGNATURES,
    SORTS,
    Argument,
    OwlObject,
    fits,
    places,
    sort_key,
    sort_of,
)

_DECLARING_ALL = ("obo", "obographs")
_NEED_CLASSES = ("EquivalentClasses", "DisjointUnion", "HasKey")


def checked(kind: str, parts: list[Argument], source: Source, line: int) -> OwlObject:
    """The expression of these annotations and arguments, if OWL has such a thing."""
    if kind not in OWL2_KINDS:
        message = f"expected an OWL constructor, found {kind}"
        raise source.error(message, line, help=did_you_mean(kind, OWL2_KINDS))
    annotations = []
    while parts and isinstance(parts[0], OwlObject) and parts[0].kind == "Annotation":
        if SORTS[kind] != "axiom" or kind == "Import":
            break
        annotations.append(parts[0])
        parts = parts[1:]
    expression = OwlObject(kind, tuple(parts), tuple(annotations), line)
    if not _is_well_formed(kind, *map(sort_of, parts)):
        _check_count(expression, source)
        for sort, argument in places(expression):
            check_place(sort, argument, f" in {kind}", source, line)
    return expression


@lru_cache(maxsize=1024)
def _is_well_formed(kind: str, *sorts: str) -> bool:
    """A quick test for the usual case, with one argument for each place."""
    expected = [place.rstrip("?*+") for place in SIGNATURES[kind]]
    return len(sorts) == len(expected) and all(
        sort in PLACES[place][1] for sort, place in zip(sorts, expected, strict=True)
    )


def check_place(sort: str, argument: Argument, where: str, source: Source, line: int) -> None:
    if not fits(sort, argument):
        found = argument if isinstance(argument, str) else f"{argument.kind}(…)"
        raise source.error(f"expected {PLACES[sort][0]}{where}, found {found[:80]}", line)


def _check_count(expression: OwlObject, source: Source) -> None:
    signature, count = SIGNATURES[expression.kind], len(expression.arguments)
    least = len(signature) - signature[-1].endswith(("?", "*"))
    repeats = signature[-1].endswith(("+", "*"))
    if count >= least and (repeats or count <= len(signature)):
        return
    amount = (
        f"{least} or more" if repeats else " or ".join(map(str, sorted({least, len(signature)})))
    )
    expected = f"{amount} argument{'s' * (amount != '1')} in {expression.kind}"
    # The OWL API writes sets, so a repeated operand leaves a list of one.
    if count and count == least - 1 and signature[-1] == signature[-2] + "+":
        source.tolerate(expected, str(count), "it was read all the same", expression.line)
    else:
        raise source.error(f"expected {expected}, found {count}", expression.line)


def in_order(axioms: Iterable[OwlObject]) -> list[list[OwlObject]]:
    """Each axiom once: the declarations, a group for each named subject, then general axioms."""
    groups: defaultdict[tuple[int, str], dict[str, OwlObject]] = defaultdict(dict)
    for axiom in axioms:
        subject = subject_of(axiom)
        place = (1, subject) if isinstance(subject, str) else (2, "")
        groups[(0, "") if axiom.kind == "Declaration" else place][sort_key(axiom)] = axiom
    return [[group[key] for key in sorted(group)] for _, group in sorted(groups.items())]


def read_as_triples(
    read: Callable[[Source], Iterable[OwlObject]], source: Source, _with_lines: bool
) -> Iterator[tuple[int, Row]]:
    """The triples of what a reader finds, each with its line."""
    with deep_recursion():
        objects = read(source)
        if source.owl is OwlReading.OBJECTS:
            source.objects = list(objects)
            objects = [each for each in source.objects if each.kind in ("Ontology", "Import")]
        elif source.owl is OwlReading.DECLARED and source.format.name not in _DECLARING_ALL:
            objects = list(objects)
            objects += _needed_declarations(objects, is_guessed=source.format.name == "omn")
        is_for_reasoner = source.owl is OwlReading.DECLARED and not source.annotations
        yield from to_triples(objects, anonymous_nodes().__next__, shares_nodes=is_for_reasoner)


def _needed_declarations(objects: list[OwlObject], is_guessed: bool) -> list[OwlObject]:
    """Without these, the triples would not say what kind of entity a name is."""
    equated = {name for each in objects if each.kind in _NEED_CLASSES for name in each.arguments}
    asserted = {each.arguments[0] for each in objects if each.kind == "ObjectPropertyAssertion"}
    # Manchester's `p max 1` fits a data property as well, and an import may say that it is one.
    is_guessed &= any(each.kind == "Import" for each in objects)
    needed = {"Class": equated, "NamedIndividual": set()}
    needed |= {"ObjectProperty": asserted} if is_guessed else {}
    return [
        declaration(kind, name, line)
        for (kind, name), line in undeclared(objects).items()
        if name in needed.get(kind, (name,))
    ]


def write_as_axioms(
    format_name: str,
    write: Callable[[Workspace, Document, BinaryIO], None],
    space: Workspace,
    tuples: TupleSet,
    file: BinaryIO,
) -> None:
    document = read_document(space.decode(as_graph(space, tuples, format_name)))
    report_unused(space, document)
    write(space, document, file)


def report_unused(space: Workspace, document: Document) -> None:
    if left := document.unused:
        report_left_out(space, len(left), "that OWL has no axiom for", left[0])


def report_axioms(
    space: Workspace, axioms: Sequence[OwlObject], outcome: str, is_loss: bool = True
) -> None:
    """Count, in a warning, the axioms that a format cannot carry as they are."""
    if axioms:
        shown = LabelledRenderer(space.prefixes, {}).axiom(min(axioms, key=sort_key))[:200]
        amount = counted(len(set(map(sort_key, axioms))), "axiom")
        message = f"{outcome.format(amount)}{', such as' if axioms[1:] else ':'} {shown}"
        if is_loss:
            note_loss()
        space.warn(Notice(message, help="-f ofn keeps every axiom as it is"))
