"""The options that say what to infer."""

from dataclasses import dataclass, replace
from functools import partial
from typing import TYPE_CHECKING, Annotated

from palo_cli.cli.options import option
from palo_cli.cli.terminal import progress_line
from palo_cli.rules.settings import MAX_ROUNDS, MAX_TERMS, Reasoning

if TYPE_CHECKING:
    from palo_cli.formats.dataset import Dataset
    from palo_cli.rules.closure import Closure


_option = partial(option, panel="Inference")


@dataclass(frozen=True)
class Rules:
    profile: Annotated[
        str | None,
        _option(
            "--profile",
            "none, rdfs, horst, owl-rl, or a file of rules over triples. "
            "By default none for query, else owl-rl.",
            "PROFILE",
        ),
    ] = None
    rules: Annotated[
        list[str] | None,
        _option("--rules", "Apply these rules to whole tuples, times included.", "RDL"),
    ] = None
    keep: Annotated[
        list[str] | None,
        _option(
            "--keep",
            "Also infer what is left out as noise: axioms, reflexive (x owl:sameAs x) "
            "or generalized (such as literal subjects).",
            "KIND",
        ),
    ] = None
    max_rounds: Annotated[
        int | None,
        _option(
            "--max-rounds",
            f"Fail after this many rounds; by default {MAX_ROUNDS} if rules still make new terms.",
            "N",
        ),
    ] = None
    max_terms: Annotated[
        int | None,
        _option(
            "--max-terms",
            f"Fail if rules make more new terms; by default {MAX_TERMS} or ten for each tuple.",
            "N",
        ),
    ] = None

    def reasoning(self, default_profile: str) -> Reasoning:
        return Reasoning(
            profile=self.profile or default_profile,
            rules=self.rules or (),
            keep=[kind for kinds in self.keep or () for kind in kinds.split(",")],
            max_rounds=self.max_rounds,
            max_terms=self.max_terms,
        )


@dataclass(frozen=True)
class Inference(Rules):
    eq_reduction: Annotated[
        bool, _option("--eq-reduction", "Let one name replace all equivalent ones, as HFC does.")
    ] = False
    engine: Annotated[
        str,
        _option("--engine", "duckdb, spark, or owlrl (that library, for comparison).", "ENGINE"),
    ] = "duckdb"

    def reasoning(self, default_profile: str) -> Reasoning:
        common = super().reasoning(default_profile)
        return replace(common, eq_reduction=self.eq_reduction, engine=self.engine)


def closure_of(dataset: "Dataset", reasoning: Reasoning, *, unslice: bool = False) -> "Closure":
    """Close the input, while a terminal shows how far that has come."""
    from palo_cli.rules.closure import close, tuples_to_close

    tuples = tuples_to_close(dataset, reasoning, unslice=unslice)
    with progress_line("inferring") as progress:
        return close(dataset.space, tuples, reasoning, progress)
