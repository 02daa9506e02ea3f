"""A child's goals as a tree with bars, and as records."""

import math
from collections.abc import Iterator, Mapping

from rich.cells import cell_len
from rich.text import Text

from palo_cli.care.goals.progress import Standing
from palo_cli.model.tables import Table
from palo_cli.model.terms import Term, address, literal, unbracketed
from palo_cli.model.vocabulary import XSD
from palo_cli.model.wording import printable

_BAR = 10
_ROUNDING = 0.005


def as_objects(standing: Standing, labels: Mapping[Term, str]) -> list[dict[str, object]]:
    return [
        {
            "goal": unbracketed(goal),
            "progress": progress,
            "label": labels[goal],
            "selected": goal in standing.pursuits,
            "requires": [address(each) for each in standing.curriculum.requires[goal]],
        }
        for goal, progress in sorted(standing.progress().items())
    ]


def as_terms(standing: Standing, labels: Mapping[Term, str]) -> Table:
    rows = [
        (goal, literal(repr(progress), XSD.float), literal(labels[goal]))
        for goal, progress in sorted(standing.progress().items())
    ]
    return Table(("goal", "progress", "label"), rows)


def as_tree(standing: Standing, labels: Mapping[Term, str]) -> Iterator[Text]:
    progress = standing.progress()
    branches = [
        (guide, printable(labels[goal]), goal, is_repeat)
        for guide, goal, is_repeat in _branches(standing, progress)
    ]
    width = max((cell_len(guide + label) for guide, label, _, _ in branches), default=0)
    for guide, label, goal, is_repeat in branches:
        share = progress[goal]
        # Only a goal that is reached gets a full bar.
        filled = math.floor(share * _BAR + 1e-6)
        yield Text.assemble(
            (guide, "dim"),
            (label, "" if guide else "bold"),
            " " * (width - cell_len(guide + label) + 2),
            ("█" * filled, "green" if share == 1 else "blue"),
            ("░" * (_BAR - filled), "dim"),
            f" {min(share, 0.99) if share < 1 else 1:4.0%}  ",
            (_remark(standing, goal, share, is_repeat), "dim"),
        )


def _branches(
    standing: Standing, progress: Mapping[Term, float]
) -> Iterator[tuple[str, Term, bool]]:
    """Each line's guide and goal, and whether its prerequisites are drawn further up."""
    requires = standing.curriculum.requires
    roots = progress.keys() - {each for goal in progress for each in requires[goal]}
    waiting = [("", "", goal) for goal in sorted(roots, reverse=True)]
    drawn = set()
    while waiting:
        guide, indent, goal = waiting.pop()
        yield guide, goal, goal in drawn and bool(requires[goal])
        if goal not in drawn:
            drawn.add(goal)
            for at, each in enumerate(reversed(requires[goal])):
                twig, below = ("├── ", "│   ") if at else ("└── ", "    ")
                waiting.append((indent + twig, indent + below, each))


def _remark(standing: Standing, goal: Term, progress: float, is_repeat: bool) -> str:
    pursuit = standing.pursuits.get(goal)
    if is_repeat:
        return "as above"
    if not pursuit:
        return "not selected"
    if pursuit.recorded is not None and abs(pursuit.recorded - progress) > _ROUNDING:
        return f"recorded as {pursuit.recorded:.0%}"
    return ""
