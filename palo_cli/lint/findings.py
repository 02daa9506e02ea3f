"""Checks, and what they find."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Literal

from palo_cli.model.errors import Position
from palo_cli.model.terms import Term

if TYPE_CHECKING:
    from palo_cli.lint.facts.context import LintContext
    from palo_cli.lint.facts.schema import Statement

Level = Literal["error", "warning", "info"]
LEVELS: tuple[Level, ...] = ("error", "warning", "info")


@dataclass(frozen=True)
class Step:
    """A line of a proof. One that a file states has its statement."""

    text: str
    statement: "Statement | None" = None
    is_premise: bool = False
    """Whether it is from a proof by rules. In JSON, the text of such a step ends in its place."""


@dataclass(frozen=True)
class Problem:
    """What a check yields. The linter adds the check's name and finds the line."""

    statement: "Statement"
    term: Term
    message: str
    help: str
    related: tuple["Statement", ...] = ()
    """What else takes part. If `statement` is in an import, the finding moves to one of these."""
    proof: tuple[Step, ...] = ()
    """Shown in place of `related`."""
    level: Level | None = None
    """For a mild or grave case, in place of the check's level. A configured level overrides it."""
    fixed: Term | None = None
    """The literal that can safely take the place of the statement's value."""
    history: tuple["Statement", ...] = ()
    """On timed data, all the entries of the triple. A fix changes all of them or none."""
    cited: tuple[Step, ...] = ()
    """Notes that point at a line which takes no part, such as that of a shape."""
    identity: tuple[Term, ...] = ()
    """For a baseline: what the problem is known by, if its statement does not tell."""
    remarks: tuple[str, ...] = ()
    """Further lines, such as what else follows from the same cause."""
    line: int | None = None
    """For a problem in the text of a file, where `statement` only stands for it."""
    renamed: tuple[str, str] | None = None
    """A namespace, and the one that can safely take its place throughout the file."""


@dataclass(frozen=True)
class Check:
    name: str
    level: Level
    run: Callable[["LintContext"], Iterable[Problem]]
    """Its docstring is the check's documentation, and ends in a bad and a good example."""
    default: bool = True
    fixes: bool = False


@dataclass(frozen=True)
class Note:
    text: str
    position: Position | None = None
    is_remark: bool = False
    is_premise: bool = False

    def __str__(self) -> str:
        return f"{self.text} ({self.position})" if self.position else self.text


@dataclass(frozen=True)
class Finding:
    check: str
    level: Level
    message: str
    position: Position
    term: Term | None
    help: str
    notes: tuple[Note, ...] = ()
    problem: Problem | None = field(default=None, repr=False, compare=False)
    """What the check yielded. A syntax error has none."""

    @property
    def fixable(self) -> bool:
        return bool(self.problem and (self.problem.fixed or self.problem.renamed))


def fails(findings: Iterable[Finding], fail_on: str) -> bool:
    """Whether a finding is at this level or above. No finding reaches `never`."""
    failing = [level for index, level in enumerate(LEVELS) if fail_on in LEVELS[index:]]
    return any(each.level in failing for each in findings)
