from typing import Annotated

import typer

from palo_cli.cli.inference import Inference
from palo_cli.cli.inputs import Input
from palo_cli.cli.options import Files
from palo_cli.cli.outputs import Output


def command(
    files: Files,
    inference: Inference,
    reading: Input,
    writing: Output,
    only_inferred: Annotated[
        bool, typer.Option("--only-inferred", help="Leave out the input.")
    ] = False,
) -> None:
    """Write the input and everything that follows from it.

    Example: palo close examples/lisa.tuples --pal --profile horst
    """
    from palo_cli.engine.workspace import union
    from palo_cli.temporal.quintuples import working_tuples

    with reading.open(files) as dataset:
        tuples = working_tuples(dataset)
        inferred = inference.infer(dataset.space, tuples, default_profile="horst")
        writing.write_tuples(dataset.space, inferred if only_inferred else union(tuples, inferred))
