"""The commands that ask the tableau about individuals."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import TYPE_CHECKING, Annotated

import typer

from palo_cli.cli.inputs import Input
from palo_cli.cli.options import Files, time_option
from palo_cli.cli.outputs import Output
from palo_cli.cli.reasoners import Reasoner, Timeout, open_axioms
from palo_cli.cli.terminal import warn
from palo_cli.model.errors import Notice
from palo_cli.model.vocabulary import TOWL

if TYPE_CHECKING:
    from palo_cli.dl.tableau.services import Answer


def _write_answer(
    service: Callable[..., "Answer"],
    individuals: Sequence[str],
    files: Sequence[str],
    timeout: float | None,
    reading: Input,
    writing: Output,
) -> None:
    """The service is given the ontology, the request and the individuals' terms."""
    from palo_cli.cli.verdicts import report_set_aside
    from palo_cli.dl.lookup import Lookup
    from palo_cli.dl.ontology import read_ontology
    from palo_cli.dl.services import TABLEAU_SECONDS, within_owl

    using = Reasoner("tableau", TABLEAU_SECONDS if timeout is None else timeout)
    with open_axioms(reading, files) as dataset:
        ontology = read_ontology(dataset)
        known = ontology.individuals()
        lookup = Lookup(dataset, ontology)
        terms = [lookup.find(word, known, "individual") for word in individuals]
        with using.asking(dataset) as request:
            kept, set_aside = within_owl(ontology, request)
            answer = service(kept, request, *terms)
        writing.write_table(answer.table, {"towl": str(TOWL), **dataset.space.prefixes})
        report_set_aside(using, dataset, ontology, set_aside)
        if answer.doubt:
            warn(Notice(f"more may follow than is shown: {answer.doubt}"))


def types(
    individual: Annotated[str, typer.Argument(metavar="INDIVIDUAL", help="A term or a label.")],
    files: Files,
    reading: Input,
    writing: Output,
    timeout: Timeout = None,
) -> None:
    """List the classes that an individual must be in, the most specific first.

    Example: palo types kkrBuyout examples/buyout.towl
    """
    from palo_cli.dl.tableau.services import types_of

    _write_answer(types_of, [individual], files, timeout, reading, writing)


def holds(
    files: Files,
    at: Annotated[int, time_option("The instant.", "--at")],
    reading: Input,
    writing: Output,
    timeout: Timeout = None,
) -> None:
    """List what the time slices say must hold, or may hold, at an instant.

    Example: palo holds examples/buyout.towl --at 2007-04-01
    """
    from palo_cli.dl.tableau.services import holding_at

    _write_answer(partial(holding_at, time=at), [], files, timeout, reading, writing)


def relate(
    first: Annotated[str, typer.Argument(metavar="FIRST", help="An interval or a time slice.")],
    second: Annotated[str, typer.Argument(metavar="SECOND", help="Another.")],
    files: Files,
    reading: Input,
    writing: Output,
    timeout: Timeout = None,
) -> None:
    """List the Allen relations that are possible between two intervals.

    Example: palo relate t1 t3 examples/buyout.towl
    """
    from palo_cli.dl.tableau.services import possible_relations

    _write_answer(possible_relations, [first, second], files, timeout, reading, writing)
