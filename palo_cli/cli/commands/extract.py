from typing import Annotated

import typer

from palo_cli.cli.inputs import Input
from palo_cli.cli.options import OptionalFiles, option
from palo_cli.cli.outputs import Output
from palo_cli.cli.releasing import AllowMissing, Iri, ontology_iri, write_ontology
from palo_cli.cli.terminal import warn

Several = list[str] | None


def command(
    reading: Input,
    writing: Output,
    files: OptionalFiles = None,
    method: Annotated[
        str, option("--method", "bot, top, star, mireot, subset or own.", "METHOD")
    ] = "bot",
    terms: Annotated[Several, option("--term", "Keep this term.", "TERM")] = None,
    term_files: Annotated[
        Several, option("--terms", "Keep the terms in this file, one a line.", "FILE")
    ] = None,
    used_by: Annotated[
        Several, option("--used-by", "Keep the terms that this ontology or data uses.", "FILE")
    ] = None,
    upper: Annotated[Several, option("--upper", "mireot: go no higher than this.", "TERM")] = None,
    branches: Annotated[
        Several, option("--branch", "mireot: keep this term and all below it.", "TERM")
    ] = None,
    intermediates: Annotated[
        str,
        option(
            "--intermediates",
            "mireot: which other ancestors to keep: all, minimal or none.",
            "WHICH",
        ),
    ] = "all",
    namespaces: Annotated[
        Several, option("--namespace", "own: keep the axioms about this namespace.", "IRI")
    ] = None,
    individuals: Annotated[
        bool, typer.Option(help="bot, top and star: keep assertions about other terms too.")
    ] = True,
    allow_missing: AllowMissing = False,
    iri: Iri = None,
) -> None:
    """Extract a module: the part of an ontology that some of its terms need.

    Example: palo extract --pal --method star --term dom:Child --term dom:Actor
    """
    from palo_cli.releases.extraction import Extraction, extract
    from palo_cli.releases.ontologies import open_ontology

    how = Extraction(
        method.lower(),
        terms or (),
        term_files or (),
        used_by or (),
        upper or (),
        branches or (),
        intermediates,
        namespaces or (),
        individuals,
        allow_missing,
        ontology_iri(iri),
        reading.load_options(),
    )
    with open_ontology(files or (), how.options, warn) as loaded:
        write_ontology(writing, loaded.dataset, extract(loaded, how))
