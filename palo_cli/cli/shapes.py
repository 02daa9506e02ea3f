"""The options that say which shapes to validate against, and SHACL's own report."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import TYPE_CHECKING, Annotated

from palo_cli.cli.options import option, time_option
from palo_cli.cli.outputs import Output
from palo_cli.cli.terminal import inform, warn
from palo_cli.model.errors import PaloError
from palo_cli.model.wording import counted

if TYPE_CHECKING:
    from palo_cli.lint.run.settings import Settings
    from palo_cli.loading.loader import LoadOptions

_option = partial(option, panel="Shapes")


@dataclass(frozen=True)
class Validation:
    shapes: Annotated[
        list[str] | None, _option("--shapes", "Validate against these SHACL shapes.", "FILE")
    ] = None
    profile: Annotated[
        str | None,
        _option(
            "--profile", "Apply the shapes to what follows by rdfs, horst or owl-rl.", "PROFILE"
        ),
    ] = None
    at: Annotated[int | None, time_option("Apply the shapes to what holds at this time.")] = None
    all_times: Annotated[
        bool, _option("--all-times", "Apply the shapes at all times, and say when each failed.")
    ] = False

    def on_top_of(self, base: "Settings", *, is_selected: bool) -> "Settings":
        """Shapes that are named here apply even if the settings file selects other checks."""
        shapes = (*base.shapes, *(self.shapes or ()))
        if not shapes and (self.profile or self.at is not None or self.all_times):
            raise PaloError("--profile, --at and --all-times need --shapes")
        is_added = self.shapes and base.select and not is_selected
        return replace(
            base,
            shapes=shapes,
            profile=self.profile or base.profile,
            at=self.at,
            all_times=self.all_times,
            extend_select=(*base.extend_select, *["shape"] * bool(is_added)),
        )


def wants_report(settings: "Settings", writing: Output) -> bool:
    if writing.format:
        return writing.format == "shacl"
    name = (writing.output or "").lower().removesuffix(".gz")
    return name.endswith(".shacl") or bool(settings.shapes and name.endswith(".ttl"))


def write_report(
    paths: Sequence[str], settings: "Settings", options: "LoadOptions", writing: Output
) -> bool:
    """Whether the results fail the run."""
    from palo_cli.lint.run.shape_report import standard_report

    text, size, fails = standard_report(paths, settings, options, warn)
    writing.write_text(text)
    inform(f"does not conform: {counted(size, 'result')}" if size else "conforms")
    return fails
