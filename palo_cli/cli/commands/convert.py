from typing import Annotated

import typer

from palo_cli.cli.inputs import Input
from palo_cli.cli.options import Files, time_option
from palo_cli.cli.outputs import Output


def command(
    files: Files,
    reading: Input,
    writing: Output,
    target: Annotated[
        str | None, typer.Option("--to", metavar="ENCODING", help="triples, quintuples or nary.")
    ] = None,
    source: Annotated[
        str | None,
        typer.Option(
            "--from", metavar="ENCODING", help="The input's encoding; detected by default."
        ),
    ] = None,
    at: Annotated[int | None, time_option("Take the snapshot at this time.")] = None,
    time: Annotated[int | None, time_option("Stamp plain triples with this time.")] = None,
) -> None:
    """Change the format or the encoding of time. Follows no imports.

    Example: palo convert examples/lisa.tuples --to nary
    """
    from palo_cli.temporal.encodings import Conversion, convert
    from palo_cli.temporal.quintuples import working_tuples

    with reading.open(files, follow_imports=False) as dataset:
        how = Conversion(target, source, at, time or 0)
        tuples = dataset.stated if target else working_tuples(dataset)
        writing.write_tuples(dataset.space, convert(dataset.space, tuples, how))
