"""The cases of the public suites in ../shared/data, each with its published answer."""

import gzip
import re
import tarfile
import time
from collections import defaultdict
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial
from itertools import cycle
from pathlib import Path

import rdflib

from benchmarks.dl import krss, lwb
from benchmarks.peers.konclude import closed
from palo_cli.dl.el import reasoner as el
from palo_cli.dl.ontology import read_ontology
from palo_cli.dl.requests import Deadline, Hierarchy, OutOfTime, Request, Verdict
from palo_cli.dl.tableau import reasoner
from palo_cli.loading.loader import LoadOptions, open_dataset
from palo_cli.model.terms import is_literal
from palo_cli.owl.normal_form import axioms as ax
from palo_cli.owl.normal_form import expressions as ex
from palo_cli.owl.normal_form.axioms import roles_of
from palo_cli.owl.normal_form.expressions import anything
from palo_cli.owl.normal_form.inclusions import TOP_PROPERTIES

_TEST = rdflib.Namespace("http://www.w3.org/2007/OWL/testOntology#")


class ProcessorDeadline(Deadline):
    """Counts processor time, which is slow to read, and so looks at it only now and then."""

    def __init__(self, seconds: float):
        super().__init__(seconds, time.process_time)
        self._turns = cycle(range(32))

    def check(self) -> None:
        if not next(self._turns):
            super().check()


@dataclass(frozen=True)
class Question:
    """Whether the conclusion follows or, without one, whether the premise is consistent."""

    premise: ax.Ontology
    conclusion: ax.Ontology | None
    expected: bool

    def ask(self, request: Request) -> Verdict:
        by = el if request.reasoner == "el" else reasoner
        if self.conclusion is None:
            return by.consistent(self.premise, request)
        return by.entails(self.premise, self.conclusion, request)


@dataclass(frozen=True)
class Classification:
    premise: ax.Ontology
    parents: dict[str, set[str]]
    conclusion = None
    expected = True

    def ask(self, request: Request) -> Verdict:
        found = reasoner.classify(self.premise, request)
        if found.ignored or found.unfinished:
            return Verdict(None, found.unfinished or "axioms were ignored")
        # A published tree may leave out some classes.
        listed = tuple(self.parents)
        own, published = subsumers_in(found, listed), closed(self.parents, listed)
        kept = {*listed, ex.THING, ex.NOTHING}
        return Verdict(all(own[name] & kept == published[name] & kept for name in listed))


@dataclass(frozen=True)
class Case:
    name: str
    read: Callable[[], list[Question | Classification]]


def subsumers_in(hierarchy: Hierarchy, classes: tuple[str, ...]) -> dict[str, set[str]]:
    parents = defaultdict(set)
    for name, _, parent in hierarchy.triples():
        parents[name].add(parent)
    return closed(parents, classes)


def outcome(questions: list[Question | Classification], seconds: float, by: str = "tableau") -> str:
    """One of right, wrong, unknown and timed out."""
    request = Request(by, ProcessorDeadline(seconds))
    try:
        answers = [(each.ask(request).answer, each.expected) for each in questions]
    except OutOfTime:
        return "timed out"
    if any(answer == (not expected) for answer, expected in answers):
        return "wrong"
    return "unknown" if any(answer is None for answer, _ in answers) else "right"


def is_shin(question: Question | Classification) -> bool:
    """Whether it keeps to SHIN with datatypes, the part of OWL that tOWL builds on."""
    axioms = [
        *question.premise.axioms,
        *(question.conclusion.axioms if question.conclusion else ()),
    ]
    for part in (*axioms, *ex.subexpressions(e for a in axioms for e in ax.expressions_of(a))):
        match part:
            case ex.OneOf((name, *_)) | ex.HasValue(_, name) if not is_literal(name):
                return False
            case ex.Cardinality(_, _, on, filler) if filler != anything(on):
                return False
            case ax.Characteristic(_, kind) if "eflexive" in kind or "Asymmetric" in kind:
                return False
            case ex.HasSelf() | ax.HasKey() | ax.DisjointProperties():
                return False
            case ax.SubPropertyOf((_, _, *_), _):
                return False
    return not any(role in TOP_PROPERTIES for axiom in axioms for role in roles_of(axiom))


def owl2_cases(data: Path, scratch: Path, profile: str = "") -> Iterator[Case]:
    """The approved cases of the W3C's OWL 2 suite for OWL 2 DL under the direct semantics."""
    with gzip.open(data / "owl2-tests/all.rdf.gz") as file:
        graph = rdflib.Graph().parse(file, format="xml")
    for case in sorted(graph.subjects(_TEST.status, _TEST.Approved)):
        is_wanted = not profile or (case, _TEST.profile, _TEST[profile]) in graph
        if is_wanted and (case, _TEST.species, _TEST.DL) in graph:
            name = str(graph.value(case, _TEST.identifier))
            folder = scratch / re.sub(r"\W", "_", name)
            yield Case(name, partial(_owl2_questions, graph, case, folder))


def liebig_cases(data: Path, scratch: Path) -> Iterator[Case]:
    def read(manifest: Path) -> list[Question]:
        text = manifest.read_text()
        names = re.findall(r"Document rdf:about='([^']*)'", text)
        premise, *conclusion = (manifest.with_name(name) for name in names)
        return [_question([premise], *conclusion or [None], "InconsistencyTest" not in text)]

    for manifest in sorted(_unpacked(data / "owl2-tests/liebig.tar.gz", scratch).glob("Manifest*")):
        yield Case(manifest.stem.removeprefix("Manifest"), partial(read, manifest))


def tbox_cases(data: Path, scratch: Path) -> Iterator[Case]:
    def read(path: Path) -> list[Classification]:
        tbox, tree = (each.read_text("latin-1") for each in (path, path.with_suffix(".tree")))
        return [Classification(krss.read_tbox(tbox), krss.read_tree(tree))]

    for path in sorted(_unpacked(data / "dl98/tbox.tar.gz", scratch).glob("*.tkb")):
        yield Case(path.stem, partial(read, path))


def k_series(data: Path, scratch: Path) -> dict[str, list[Case]]:
    """For each file, its formulas from the smallest up. Those of a `_p` file are provable."""

    def read(formula: str, provable: bool) -> list[Question]:
        denied = ax.ClassAssertion("<urn:world>", ex.Not(lwb.read_formula(formula)))
        return [Question(krss.ontology_of([denied]), None, not provable)]

    return {
        path.stem: [
            Case(f"{path.stem} {number}", partial(read, formula, path.stem.endswith("_p")))
            for number, formula in enumerate(lwb.formulas(path.read_text()), start=1)
        ]
        for path in sorted(_unpacked(data / "dl98/lwb-k.tar.gz", scratch).glob("*.txt"))
    }


def _owl2_questions(graph: rdflib.Graph, case: rdflib.term.Node, folder: Path) -> list[Question]:
    def saved(owner: rdflib.term.Node, part: str, name: str = "") -> Path | None:
        for syntax, extension in (("rdfXml", "rdf"), ("fs", "ofn")):
            if text := graph.value(owner, _TEST[f"{syntax}{part}Ontology"]):
                folder.mkdir(exist_ok=True)
                (path := folder / f"{part}{name}.{extension}").write_text(text, "utf-8")
                return path
        return None

    imported = sorted(graph.objects(case, _TEST.importedOntology))
    files = [saved(case, "Premise"), *(saved(o, "Input", str(n)) for n, o in enumerate(imported))]
    kinds = {
        _TEST.ConsistencyTest: (None, True),
        _TEST.InconsistencyTest: (None, False),
        _TEST.PositiveEntailmentTest: (saved(case, "Conclusion"), True),
        _TEST.NegativeEntailmentTest: (saved(case, "NonConclusion"), False),
    }
    stated = set(graph.objects(case, rdflib.RDF.type))
    return [_question(files, *asked) for kind, asked in kinds.items() if kind in stated]


def _question(files: list[Path], conclusion: Path | None, expected: bool) -> Question:
    premise = _read(files)
    return Question(premise, conclusion and _read([conclusion], premise), expected)


def _read(files: list[Path], premise: ax.Ontology | None = None) -> ax.Ontology:
    with open_dataset(list(map(str, files)), LoadOptions(), lambda _notice: None) as dataset:
        return read_ontology(dataset, premise and premise.signature)


def _unpacked(archive: Path, scratch: Path) -> Path:
    with tarfile.open(archive) as files:
        files.extractall(scratch, filter="data")
    return scratch / archive.name.removesuffix(".tar.gz")
