"""The options that say what to infer."""

from dataclasses import dataclass
from typing import TYPE_CHECKING, Annotated

import typer

if TYPE_CHECKING:
    from palo_cli.engine.workspace import TupleSet, Workspace


@dataclass(frozen=True)
class Inference:
    profile: Annotated[
        str | None,
        typer.Option(
            "--profile",
            metavar="PROFILE",
            help="none, rdfs, horst, or a file of rules over triples.",
            rich_help_panel="Inference",
        ),
    ] = None
    rules: Annotated[
        list[str] | None,
        typer.Option(
            "--rules",
            metavar="RDL",
            help="Apply these rules to the tuples as they are, as HFC does.",
            rich_help_panel="Inference",
        ),
    ] = None

    def infer(self, space: "Workspace", tuples: "TupleSet", default_profile: str) -> "TupleSet":
        from palo_cli.reasoning.closure import infer
        from palo_cli.reasoning.rule_files import load_profile, load_rules

        profile = load_profile(space, self.profile or default_profile)
        return infer(space, tuples, profile, load_rules(space, self.rules or ()))
