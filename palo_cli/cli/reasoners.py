"""The options that choose a description-logic reasoner, and the axioms given to it as text."""

import os
import re
from collections.abc import Iterator, Sequence
from contextlib import AbstractContextManager, contextmanager
from dataclasses import dataclass, replace
from functools import partial
from pathlib import PurePath
from typing import TYPE_CHECKING, Annotated, Any

from palo_cli.cli.inputs import Input
from palo_cli.cli.options import option
from palo_cli.cli.terminal import progress_line

if TYPE_CHECKING:
    from palo_cli.dl.requests import Request
    from palo_cli.formats.dataset import Dataset

_option = partial(option, panel="Reasoner")

Timeout = Annotated[
    float | None,
    _option("--timeout", "Give up after this long; by default 60 for the tableau.", "SECONDS"),
]
Semantics = Annotated[
    str,
    _option(
        "--semantics",
        "For names with intervals, as in A[1,4]: worlds joins intervals that touch or overlap; "
        "annotated does not.",
        "NAME",
    ),
]


@dataclass(frozen=True)
class Reasoner:
    reasoner: Annotated[str, _option("--reasoner", "auto, el or tableau.", "NAME")] = "auto"
    timeout: Timeout = None
    semantics: Semantics = "worlds"
    list_ignored: Annotated[
        bool, _option("--list-ignored", "List every axiom that the reasoner could not fully use.")
    ] = False

    def request(self, dataset: "Dataset", *, explain: bool = False) -> "Request":
        """The time starts now."""
        from palo_cli.dl.ontology import request_for

        request = request_for(dataset, self.reasoner, self.timeout)
        return replace(request, explain=explain, semantics=self.semantics)

    @contextmanager
    def asking(self, dataset: "Dataset", *, explain: bool = False) -> Iterator["Request"]:
        """A request during which a terminal shows who is at work, and for how long at most."""
        with progress_line("reasoning") as report:
            yield replace(self.request(dataset, explain=explain), report=report)


def open_axioms(
    reading: Input, files: Sequence[str], **changes: Any
) -> AbstractContextManager["Dataset"]:
    """Load files for `read_ontology` alone, which needs neither remarks nor the database."""
    from palo_cli.formats.sources import OwlReading

    owl = OwlReading.DECLARED
    return reading.open(files, annotations=False, in_memory=True, owl=owl, **changes)


_AXIOM = re.compile(
    r"[\s)\]}](SubClassOf|EquivalentTo|DisjointWith|DisjointUnionOf|HasKey|SubPropertyOf|InverseOf"
    r"|Domain|Range|Type|Fact|SameAs|DifferentFrom):?[\s({]"
    r"|^\s*(Transitive|(Inverse)?Functional|Reflexive|Irreflexive|Symmetric|Asymmetric"
    r"|(Disjoint|Equivalent)(Classes|Properties)|SameIndividual|DifferentIndividuals):\s"
)


def is_axiom(statement: str) -> bool:
    """Whether this is text such as `A SubClassOf B`."""
    return bool(_AXIOM.search(re.sub(r'"(?:[^"\\]|\\.)*"', '""', statement)))


def is_axiom_text(argument: str) -> bool:
    """Whether it is to be parsed, and not opened.

    Words with a misspelt keyword count too, since the parser's message helps more.
    """
    is_phrase = len(argument.split()) > 2 and not PurePath(argument).suffix
    return (is_phrase or is_axiom(argument)) and not os.access(argument, os.F_OK)
