from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import Annotated

import typer

from palo_cli.cli.inputs import Input
from palo_cli.cli.options import Lang, OptionalFiles, option
from palo_cli.cli.outputs import Output
from palo_cli.cli.terminal import warn
from palo_cli.model.errors import PaloError
from palo_cli.model.wording import printable


def command(
    reading: Input,
    writing: Output,
    files: OptionalFiles = None,
    root: Annotated[str | None, option("--root", "Draw only the tree under this.", "CLASS")] = None,
    depth: Annotated[
        int | None,
        typer.Option("--depth", metavar="N", min=0, help="Draw this many levels of subclasses."),
    ] = None,
    lang: Lang = "en",
    stats: Annotated[
        bool,
        option(
            "--stats", "Count terms and axioms, and name the OWL 2 profiles met; as text or json."
        ),
    ] = False,
) -> None:
    """Draw the modules, interface axioms and class tree, as text or html.

    With no file, draws the PAL ontologies.

    Example: palo show --root dom:Actor
    """
    if stats:
        if root or depth is not None:
            raise PaloError("--stats counts the whole ontology, so it takes no --root or --depth")
        _write_statistics(files or (), reading, writing)
        return
    from palo_cli.model.term_syntax import parse_term
    from palo_cli.views.outline import outline
    from palo_cli.views.outline_page import outline_page
    from palo_cli.views.outline_text import outline_lines

    chosen = writing.choose(["text", "html"], "text")
    with reading.open(files or (), pal=reading.pal or not files) as dataset:
        top = parse_term(root, dataset.space.prefixes) if root else None
        drawn = outline(dataset, lang, top, depth)
    if chosen == "html":
        title = ", ".join(Path(name).absolute().name for name in files or ())
        writing.write_text(outline_page(drawn, title or "The PAL ontologies"))
    else:
        writing.write_lines(outline_lines(drawn))


def _write_statistics(files: Sequence[str], reading: Input, writing: Output) -> None:
    from palo_cli.releases.ontologies import open_ontology
    from palo_cli.releases.statistics import statistics, statistics_lines

    chosen = writing.choose(["text", "json"], "text")
    options = replace(reading.load_options(), pal=reading.pal or not (files or reading.config))
    with open_ontology(files, options, warn) as loaded:
        found = statistics(loaded)
    if chosen == "json":
        writing.write_json(found)
    else:
        writing.write_text("".join(f"{printable(line)}\n" for line in statistics_lines(found)))
