import os
import re
from typing import TYPE_CHECKING, Annotated

import typer

from palo_cli.cli.inference import Inference
from palo_cli.cli.inputs import Input
from palo_cli.cli.options import Files, time_option
from palo_cli.cli.outputs import Output
from palo_cli.cli.terminal import warn

if TYPE_CHECKING:
    from palo_cli.formats.grammars import Text


def command(
    query: Annotated[str, typer.Argument(metavar="QUERY", help="The query, or a file with it.")],
    files: Files,
    inference: Inference,
    reading: Input,
    writing: Output,
    at: Annotated[int | None, time_option("Ask about the triples that hold at this time.")] = None,
    language: Annotated[
        str | None,
        typer.Option(
            "--language", metavar="LANGUAGE", help="qdl, sparql or toql; recognised by default."
        ),
    ] = None,
) -> None:
    """Answer a query in QDL, SPARQL or TOQL.

    Example: palo query examples/latest.qdl examples/lisa.tuples
    """
    from palo_cli.engine.workspace import union
    from palo_cli.languages.answering import prepare_query
    from palo_cli.model.tables import Table
    from palo_cli.reasoning.rule_files import load_rules

    text = _query_text(query)
    with reading.open(files) as dataset:
        space = dataset.space
        prepared = prepare_query(text, space.prefixes, language=language, at=at)
        rules = load_rules(space, [*space.configuration.rule_files, *(inference.rules or ())])
        tuples = prepared.tuples_of(dataset, [x for rule in rules for x in rule.body.patterns])
        inferred = inference.infer(space, tuples, default_profile="none")
        answer = prepared(space, union(tuples, inferred))
        if isinstance(answer, Table):
            writing.write_table(answer, space.prefixes)
        elif isinstance(answer, bool):
            writing.write_text("true\n" if answer else "false\n")
        else:
            writing.write_tuples(space, answer.tuples)


def _query_text(argument: str) -> "Text":
    from palo_cli.formats.decoding import read_text
    from palo_cli.formats.grammars import Text

    # Unlike pathlib, os.path takes a name of any length.
    if os.path.exists(argument) or not re.search(r"[\s{]", argument):  # noqa: PTH110
        return Text(argument, read_text(argument, warn))
    return Text("query", re.sub("\r\n?", "\n", argument))
