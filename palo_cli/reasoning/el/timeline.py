"""Draws the stages of a development, and the spans above them, as lines of text."""

from palo_cli.reasoning.el.temporalize import Labelled

_MOST_DRAWN = 40


def timeline(labelled: Labelled) -> list[str]:
    """The stages in order, then the other classes from the shortest span to the longest."""
    stages, spans = labelled.stages, labelled.spans
    others = sorted(
        spans.keys() - stages.numbers.keys(),
        key=lambda name: (spans[name][1] - spans[name][0], spans[name], labelled.name(name)),
    )
    count = max(stages.numbers.values()) + 1
    drawn = range(count if count <= _MOST_DRAWN else 0)
    cell = len(str(count - 1))
    rows = [("stage", "span", " ".join(f"{at:>{cell}}" for at in drawn))]
    for name in (*stages.numbers, *others):
        first, last = spans[name]
        mark = "█" if name in stages.numbers else "░"
        bar = " ".join((mark if first <= at <= last else "·").rjust(cell) for at in drawn)
        if len(branches := stages.following.get(name, ())) > 1:
            bar += f"  branches in {len(branches)}"
        rows.append((labelled.name(name), f"[{first},{last}]", bar))
    names, intervals = (max(len(row[column]) for row in rows) for column in (0, 1))
    return [f"{name:<{names}}  {span:<{intervals}}  {bar}".rstrip() for name, span, bar in rows]
