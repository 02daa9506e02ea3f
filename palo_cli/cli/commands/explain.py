from typing import TYPE_CHECKING, Annotated

import typer

from palo_cli.cli.inference import Rules, closure_of
from palo_cli.cli.inputs import Input
from palo_cli.cli.options import OptionalFiles, time_option
from palo_cli.cli.outputs import Output
from palo_cli.cli.reasoners import Reasoner, Semantics, is_axiom
from palo_cli.cli.terminal import inform
from palo_cli.model.prefixes import Shortener
from palo_cli.model.terms import Row, is_iri
from palo_cli.model.vocabulary import OWL, RDFS
from palo_cli.model.wording import counted, printable

if TYPE_CHECKING:
    from palo_cli.formats.dataset import Dataset
    from palo_cli.rules.proofs.diagnosis import Explanation

_INCONSISTENT = ("inconsistent", "inconsistency", "false")
_AXIOM_KEYWORDS = {RDFS.subClassOf: "SubClassOf", OWL.equivalentClass: "EquivalentTo"}


def command(
    statement: Annotated[
        str,
        typer.Argument(
            metavar="STATEMENT", help="A tuple, an axiom (A SubClassOf B), or: inconsistent."
        ),
    ],
    rules: Rules,
    reading: Input,
    writing: Output,
    files: OptionalFiles = None,
    at: Annotated[int | None, time_option("Explain what holds at this time.")] = None,
    limit: Annotated[
        int, typer.Option("--limit", metavar="N", min=1, help="Explain at most N inconsistencies.")
    ] = 5,
    semantics: Semantics = "worlds",
) -> None:
    """Show why a statement holds, or why the data is inconsistent.

    Exits 1 if the statement does not follow, or if the data is consistent.

    Example: palo explain "lisa rdf:type upp:Agent" examples/lisa.tuples --pal
    """

    from palo_cli.cli.verdicts import explain_axiom
    from palo_cli.rules.proofs import diagnosis
    from palo_cli.rules.proofs.stated_paths import proof_by_path
    from palo_cli.temporal.slices import vocabularies_in_use

    as_json = writing.choose(("text", "json"), "text") == "json"
    with reading.open(files or ()) as dataset:
        space, reasoning = dataset.space, rules.reasoning("owl-rl")
        if is_axiom(statement):
            follows = explain_axiom(statement, dataset, writing, Reasoner(semantics=semantics))
            if not follows:
                verdict = "is not known to follow" if follows is None else "does not follow"
                raise _denial(f"{statement} {verdict}")
            return
        row = None
        if statement.strip() not in _INCONSISTENT:
            row = diagnosis.parse_statement(statement, space.prefixes)
        if row and at is None and (proof := proof_by_path(dataset, reasoning, row)):
            _write(dataset, [diagnosis.Explanation(proof)], writing, as_json)
            return
        closure = closure_of(dataset, reasoning, unslice=at is not None)
        if not row:
            found, total = diagnosis.of_inconsistencies(closure, at, limit)
            if not found:
                raise _denial("the rules find no inconsistency")
            _write(dataset, found, writing, as_json)
            if total > limit:
                inform(f"{counted(total - limit, 'more violation')} not shown; raise --limit")
        elif explanation := diagnosis.of_statement(closure, row, at) or (
            vocabularies_in_use(space)
            and diagnosis.of_statement(closure_of(dataset, reasoning, unslice=True), row, at)
        ):
            _write(dataset, [explanation], writing, as_json)
        elif rules.profile or closure.is_timed or not _explain_in_el(row, dataset, writing):
            when = " by the rules" if at is None else " at that time"
            raise _denial(f"{Shortener(space.prefixes).row(row)} does not follow{when}")


def _denial(message: str) -> typer.Exit:
    inform(message)
    return typer.Exit(1)


def _explain_in_el(row: Row, dataset: "Dataset", writing: Output) -> bool:
    """The EL classifier finds subsumptions that OWL 2 RL does not."""
    from palo_cli.cli.verdicts import explain_axiom

    if len(row) != 3 or row[1] not in _AXIOM_KEYWORDS or not all(map(is_iri, row)):
        return False
    axiom = f"{row[0]} {_AXIOM_KEYWORDS[row[1]]} {row[2]}"
    return bool(explain_axiom(axiom, dataset, writing, Reasoner("el")))


def _write(dataset: "Dataset", found: list["Explanation"], writing: Output, as_json: bool) -> None:
    from palo_cli.rules.proofs.rendering import input_places, proof_lines, proof_records, wording_of

    places = input_places(dataset, [each.proof for each in found])
    if as_json:
        records = [
            {"message": e.message, "time": e.instant, "steps": proof_records(e.proof, places)}
            for e in found
        ]
        writing.write_json(records)
        return
    wording = wording_of(dataset, [each.proof for each in found])
    blocks = [
        [*map(printable, each.heading), *proof_lines(each.proof, wording, places)] for each in found
    ]
    writing.write_text("\n\n".join(map("\n".join, blocks)) + "\n")
