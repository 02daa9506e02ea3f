from dataclasses import replace
from typing import Annotated

from palo_cli.cli.inputs import Input
from palo_cli.cli.options import Files, option
from palo_cli.cli.outputs import Output
from palo_cli.cli.reasoners import open_axioms
from palo_cli.cli.terminal import inform
from palo_cli.model.wording import printable


def command(
    files: Files,
    start: Annotated[str, option("--start", "The first stage: a term, id or label.", "CLASS")],
    reading: Input,
    writing: Output,
    end: Annotated[
        str | None, option("--end", "Keep only the stages on the way to this one.", "CLASS")
    ] = None,
    develops_from: Annotated[
        str | None,
        option(
            "--property",
            "Links a stage to the one before; by default, 'develops from'.",
            "PROPERTY",
        ),
    ] = None,
    part_of: Annotated[
        str | None,
        option("--part-of", "Links a part to its whole; by default, 'part of'.", "PROPERTY"),
    ] = None,
) -> None:
    """Label a chain of developmental stages with intervals, and print their timeline.

    Example: palo temporalize examples/spermatid.elt --start coalescence_spermatid
    """
    from palo_cli.dl.el.temporalize import Chain, drawn_timeline, temporalize
    from palo_cli.formats.registry import format_by_extension

    if not writing.format and not format_by_extension(writing.output or ""):
        writing = replace(writing, format="elt")
    with open_axioms(reading, files) as dataset:
        labelled = temporalize(dataset, Chain(start, end, develops_from, part_of))
        writing.write_tuples(dataset.space, dataset.space.encode(labelled.triples))
        lines = drawn_timeline(labelled)
        if writing.output in (None, "-"):
            for line in ("", *lines):
                inform(line)
        else:
            Output().write_text("".join(f"{printable(line)}\n" for line in lines))
