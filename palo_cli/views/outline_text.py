"""Draws an outline for the terminal."""

from collections.abc import Iterator, Sequence
from itertools import groupby

from rich.text import Text

from palo_cli.model.wording import counted, printable
from palo_cli.views.outline import Entry, Node, Outline

_TIME_STYLES = {"synchronic": "green", "diachronic": "yellow"}


def outline_lines(outline: Outline) -> Iterator[Text]:
    sections = {
        "Modules": _modules(outline),
        "Interface axioms": _bridges(outline),
        "Classes": _tree(outline.nodes),
        "Properties without a domain": map(_property, outline.loose_properties),
    }
    filled = [(title, lines) for title, section in sections.items() if (lines := list(section))]
    for index, (title, lines) in enumerate(filled):
        if index:
            yield Text()
        yield _text(title, "bold underline")
        yield from lines


def _modules(outline: Outline) -> Iterator[Text]:
    rows = [
        (
            printable(module.name),
            counted(module.classes, "class", "classes"),
            counted(module.properties, "property", "properties"),
        )
        for module in outline.modules
    ]
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    for module, row in zip(outline.modules, rows, strict=True):
        cells = "  ".join(cell.ljust(width) for cell, width in zip(row, widths, strict=True))
        yield _text(f"{cells}  ") + _text(module.ontology, "dim")


def _bridges(outline: Outline) -> Iterator[Text]:
    for ends, bridges in groupby(outline.bridges, key=lambda bridge: bridge.ends):
        yield _text(" ↔ ".join(outline.modules[end].name for end in ends), "bold")
        yield from (_text(f"  {bridge.axiom}") for bridge in bridges)


def _tree(nodes: Sequence[Node]) -> Iterator[Text]:
    guides: list[str] = []
    for node, following in zip(nodes, [*nodes[1:], None], strict=False):
        depth, is_last = node.branch.depth, node.branch.is_last
        del guides[max(depth - 1, 0) :]
        fork = ("└── " if is_last else "├── ") if depth else ""
        yield _text("".join(guides) + fork, "dim") + _class(node)
        if depth:
            guides.append("    " if is_last else "│   ")
        stem = "│ " if following and following.branch.depth > depth else "  "
        for entry in node.properties:
            yield _text(f"{''.join(guides)}{stem}· ", "dim") + _property(entry)


def _class(node: Node) -> Text:
    line = Text(" ≡ ").join(_name(entry, "bold") for entry in node.classes)
    if node.branch.is_repeat:
        line += _text(" (see above)", "dim")
    if node.branch.cut:
        line += _text(f" (+{node.branch.cut:,} below)", "dim")
    return line


def _property(entry: Entry) -> Text:
    line = _name(entry, "cyan")
    if entry.ranges:
        line += _text(f" → {', '.join(entry.ranges)}")
    if entry.units:
        line += _text(f" in {', '.join(entry.units)}", "magenta")
    for word in entry.time_classes:
        line += _text(f" [{word}]", _TIME_STYLES[word])
    return line


def _name(entry: Entry, style: str) -> Text:
    label = f" “{entry.label}”" if entry.adds_to_name else ""
    return _text(entry.name, style) + _text(label, "dim")


def _text(text: str, style: str = "") -> Text:
    return Text.assemble((printable(text), style))
