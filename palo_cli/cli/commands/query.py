import re
from typing import Annotated

import typer

from palo_cli.cli.inference import Inference
from palo_cli.cli.inputs import Input
from palo_cli.cli.options import Files
from palo_cli.cli.outputs import Output
from palo_cli.cli.terminal import warn


def command(
    query: Annotated[str, typer.Argument(metavar="QUERY", help="The query, or a file with it.")],
    files: Files,
    inference: Inference,
    reading: Input,
    writing: Output,
) -> None:
    """Answer a query.

    Example: palo query examples/latest.qdl examples/lisa.tuples
    """
    from palo_cli.engine.queries import answer
    from palo_cli.engine.workspace import union
    from palo_cli.formats.decoding import read_text
    from palo_cli.formats.grammars import Text
    from palo_cli.languages.qdl import compile_query
    from palo_cli.temporal.quintuples import working_tuples

    is_text = re.match(r"\s*(select|ask|prefix)\w*\s", query, re.IGNORECASE)
    text = Text("query", query) if is_text else Text(query, read_text(query, warn))
    with reading.open(files) as dataset:
        space, tuples = dataset.space, working_tuples(dataset)
        plan = compile_query(text, space.prefixes)
        inferred = inference.infer(space, tuples, default_profile="none")
        writing.write_table(answer(space, union(tuples, inferred), plan), space.prefixes)
