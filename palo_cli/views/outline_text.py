"""Draws an outline for the terminal."""

from collections.abc import Iterator, Sequence
from itertools import groupby

from rich.text import Text

from palo_cli.model.wording import counted, printable
from palo_cli.views.class_tree import DEEPEST_INDENT
from palo_cli.views.outline import Entry, Node, Outline

_TIME_STYLES = {"synchronic": "green", "diachronic": "yellow"}
_Piece = tuple[str, str]
"""A text and its style."""


def outline_lines(outline: Outline) -> Iterator[Text]:
    sections = {
        "Modules": _modules(outline),
        "Interface axioms": _bridges(outline),
        "Classes": _tree(outline.nodes),
        "Properties without a domain": (
            Text.assemble(*_property(each)) for each in outline.loose_properties
        ),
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
        if is_deep := depth > DEEPEST_INDENT:
            fork = f"[level {depth:,}] "
        yield Text.assemble(("".join(guides) + fork, "dim"), *_class(node))
        if depth and not is_deep:
            guides.append("    " if is_last else "│   ")
        has_child = following and DEEPEST_INDENT >= following.branch.depth > depth
        stem = "│ " if has_child else "  "
        for entry in node.properties:
            yield Text.assemble((f"{''.join(guides)}{stem}· ", "dim"), *_property(entry))


def _class(node: Node) -> Iterator[_Piece]:
    for index, entry in enumerate(node.classes):
        if index:
            yield " ≡ ", ""
        yield from _name(entry, "bold")
    if node.branch.is_repeat:
        yield " (see above)", "dim"
    if node.branch.cut:
        yield f" (+{node.branch.cut:,} below)", "dim"


def _property(entry: Entry) -> Iterator[_Piece]:
    yield from _name(entry, "cyan")
    if entry.ranges:
        yield printable(f" → {', '.join(entry.ranges)}"), ""
    if entry.units:
        yield printable(f" in {', '.join(entry.units)}"), "magenta"
    for word in entry.time_classes:
        yield f" [{word}]", _TIME_STYLES[word]


def _name(entry: Entry, style: str) -> Iterator[_Piece]:
    yield printable(entry.name), style
    if entry.adds_to_name:
        yield printable(f" “{entry.label}”"), "dim"


def _text(text: str, style: str = "") -> Text:
    return Text.assemble((printable(text), style))
