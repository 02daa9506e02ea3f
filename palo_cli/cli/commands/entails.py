import os
from pathlib import PurePath
from typing import Annotated

import typer

from palo_cli.cli.inputs import Input
from palo_cli.cli.options import Files
from palo_cli.cli.outputs import Output
from palo_cli.cli.reasoners import Reasoner, is_axiom, open_axioms
from palo_cli.cli.terminal import warn
from palo_cli.model.errors import Notice


def command(
    asked: Annotated[
        str, typer.Argument(metavar="CONCLUSION", help="A file of axioms, or one axiom as text.")
    ],
    files: Files,
    using: Reasoner,
    reading: Input,
    writing: Output,
    why: Annotated[
        bool, typer.Option("--why", help="Show a minimal set of axioms behind a true answer.")
    ] = False,
) -> None:
    """Say whether axioms follow from an ontology: true, false or unknown.

    Example: palo entails 'C[1,7] SubClassOf D[1,7]' examples/overlap.elt --why
    """
    from palo_cli.reasoning.owl.lookup import Lookup
    from palo_cli.reasoning.owl.reading import read_ontology
    from palo_cli.reasoning.owl.services import entails

    with open_axioms(reading, files) as dataset:
        ontology = read_ontology(dataset)
        lookup = Lookup(dataset, ontology)
        if _is_text(asked):
            conclusion = lookup.conclusion(asked)
        else:
            with open_axioms(
                reading, [asked], pal=False, prefixes=dataset.space.prefixes
            ) as stated:
                conclusion = read_ontology(stated, ontology.signature)
        if not conclusion.axioms:
            warn(Notice("the conclusion has no logical axioms, so it follows from anything"))
        with using.asking(dataset, explain=why) as request:
            verdict = entails(ontology, conclusion, request)
        using.report_verdict(dataset, ontology, verdict, writing)
        if not verdict.answer:
            for notice in lookup.strangers(conclusion):
                warn(notice)


def _is_text(asked: str) -> bool:
    """Words with a misspelt keyword count too, since the parser's message helps more."""
    is_phrase = len(asked.split()) > 2 and not PurePath(asked).suffix
    return (is_phrase or is_axiom(asked)) and not os.access(asked, os.F_OK)
