"""The options that choose a description-logic reasoner, and the printing of its answers."""

import json
import re
from collections.abc import Iterable, Iterator, Sequence
from contextlib import AbstractContextManager, contextmanager
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Annotated, Any

import typer

from palo_cli.cli.inputs import Input
from palo_cli.cli.outputs import Output
from palo_cli.cli.progress import progress_line
from palo_cli.cli.terminal import inform, warn
from palo_cli.model.errors import Notice, PaloError
from palo_cli.model.wording import printable

if TYPE_CHECKING:
    from palo_cli.formats.dataset import Dataset
    from palo_cli.model.owl.axioms import Axiom, Ontology
    from palo_cli.reasoning.owl.answers import Ignored, Verdict
    from palo_cli.reasoning.owl.requests import Request

_AXIOM = re.compile(
    r"[\s)\]](SubClassOf|EquivalentTo|DisjointWith|SubPropertyOf|Domain|Range|Type|Fact):?[\s(]"
    r"|^\s*(Transitive|DisjointClasses):\s"
)


def _option(name: str, help: str, metavar: str | None = None) -> Any:
    return typer.Option(name, help=help, metavar=metavar, rich_help_panel="Reasoner")


Timeout = Annotated[
    float | None,
    _option("--timeout", "Give up after this long; by default 60 for the tableau.", "SECONDS"),
]
Semantics = Annotated[
    str,
    _option("--semantics", "Of intervals on names: worlds (EL-λ) or annotated (EL-AL).", "NAME"),
]


@dataclass(frozen=True)
class Reasoner:
    reasoner: Annotated[str, _option("--reasoner", "auto, el or tableau.", "NAME")] = "auto"
    timeout: Timeout = None
    semantics: Semantics = "worlds"
    list_ignored: Annotated[
        bool, _option("--list-ignored", "List all the axioms not used in full, with their lines.")
    ] = False

    def request(self, dataset: "Dataset", *, explain: bool = False) -> "Request":
        """The time starts now."""
        from palo_cli.reasoning.owl.requests import Deadline, Request

        if self.timeout is not None and not self.timeout > 0:
            raise PaloError(f"expected a --timeout above 0, found {self.timeout:g}")
        deadline = Deadline(self.timeout)
        return Request(self.reasoner, deadline, explain, self.semantics, dataset.space.units)

    @contextmanager
    def asking(self, dataset: "Dataset", *, explain: bool = False) -> Iterator["Request"]:
        """A request during which a terminal shows who is at work, and for how long at most."""
        with progress_line("reasoning") as report:
            yield replace(self.request(dataset, explain=explain), report=report)

    def report_ignored(self, dataset: "Dataset", ontology: "Ontology", ignored: "Ignored") -> None:
        from palo_cli.reasoning.owl.reports import ignored_lines, ignored_summary

        if ignored:
            what = ignored_summary(ignored)
            warn(Notice(f"the result may be incomplete: the reasoner cannot fully use {what}"))
            for line in ignored_lines(dataset, ontology, ignored, every=self.list_ignored):
                inform(f"  {line}")

    def report_verdict(
        self, dataset: "Dataset", ontology: "Ontology", verdict: "Verdict", writing: Output
    ) -> None:
        """The answer is the output. As text, its reasons go to standard error."""
        from palo_cli.reasoning.owl.reports import cite

        if writing.choose(("text", "json"), "text") == "json":
            fields = {
                "answer": verdict.answer,
                "reason": verdict.reason or None,
                "axioms": [each.as_json() for each in cite(dataset, ontology, verdict.axioms)],
                "ignored": [each.as_json() for each in cite(dataset, ontology, verdict.ignored)],
            }
            writing.write_text(_json(fields))
            return
        writing.write_text(f"{verdict}\n")
        if verdict.reason:
            inform(verdict.reason)
        report_axioms(dataset, ontology, verdict.axioms)
        if verdict.answer is None:
            self.report_ignored(dataset, ontology, verdict.ignored)


def open_axioms(
    reading: Input, files: Sequence[str], **changes: Any
) -> AbstractContextManager["Dataset"]:
    """Load files for `read_ontology` alone, which needs neither remarks nor the database."""
    return reading.open(files, annotations=False, in_memory=True, **changes)


def report_axioms(dataset: "Dataset", ontology: "Ontology", axioms: Iterable["Axiom"]) -> None:
    from palo_cli.reasoning.owl.reports import cite

    if cited := cite(dataset, ontology, axioms):
        inform("because:")
        for citation in cited:
            inform(f"  {citation}")


def is_axiom(statement: str) -> bool:
    """Whether this is `.elt` text such as `A SubClassOf B`."""
    return bool(_AXIOM.search(re.sub(r'"(?:[^"\\]|\\.)*"', '""', statement)))


def explain_axiom(
    statement: str, dataset: "Dataset", writing: Output, using: Reasoner
) -> bool | None:
    """If an axiom follows, write a minimal set of axioms that it follows from. None is unknown."""
    from palo_cli.model.owl.manchester import manchester
    from palo_cli.reasoning.owl.lookup import Lookup
    from palo_cli.reasoning.owl.reading import read_ontology
    from palo_cli.reasoning.owl.reports import cite
    from palo_cli.reasoning.owl.services import entails

    ontology = read_ontology(dataset)
    lookup = Lookup(dataset, ontology)
    conclusion = lookup.conclusion(statement)
    with using.asking(dataset, explain=True) as request:
        verdict = entails(ontology, conclusion, request)
    if not verdict.answer:
        using.report_ignored(dataset, ontology, verdict.ignored)
        return verdict.answer
    goal = "; ".join(
        manchester(each, lookup.namer(conclusion.labels)) for each in conclusion.axioms
    )
    cited = cite(dataset, ontology, verdict.axioms)
    if writing.choose(("text", "json"), "text") == "json":
        writing.write_text(_json({"axiom": goal, "axioms": [each.as_json() for each in cited]}))
    else:
        headline = f"{goal} follows from" if cited else f"{goal} holds in every ontology"
        lines = [headline, *(f"  {each}" for each in cited)]
        writing.write_text("".join(f"{printable(line)}\n" for line in lines))
    return True


def _json(value: object) -> str:
    return json.dumps(value, indent=2, ensure_ascii=False) + "\n"
