"""Draws an outline as one searchable HTML page."""

import math
from collections import Counter
from collections.abc import Iterator, Sequence
from importlib.resources import files
from itertools import groupby

from palo_cli.formats.writing.html_page import escaped, html_page
from palo_cli.model.wording import counted
from palo_cli.views.class_tree import DEEPEST_INDENT
from palo_cli.views.outline import Entry, Node, Outline

_WIDTH, _HEIGHT = 640, 340
_LONGEST_BOX_NAME = 22


def outline_page(outline: Outline, title: str) -> str:
    loose = "".join(
        f'<li class="row" data-depth="0">{_property(each)}</li>'
        for each in outline.loose_properties
    )
    sections = {
        "Modules": _diagram(outline) + _module_table(outline) if outline.modules else "",
        "Interface axioms": "".join(_bridges(outline)),
        "Classes": _rows("\n".join(_tree(outline.nodes))),
        "Properties without a domain": _rows(loose),
    }
    search = """<div id="search"><input type="search" aria-label="Search"
placeholder="Search names, labels, definitions and units"><output class="faint"></output></div>"""
    body = "\n".join(
        f"<section><h2>{heading}</h2>\n{content}</section>"
        for heading, content in sections.items()
        if content
    )
    style, script = (
        files(__package__).joinpath(f"outline_page.{kind}").read_text("utf-8")
        for kind in ("css", "js")
    )
    return html_page(title, f"{search}\n{body}", style, script)


def _module_table(outline: Outline) -> str:
    rows = "\n".join(
        f'<tr><td>{escaped(module.name)}</td><td class="number">{module.classes:,}</td>'
        f'<td class="number">{module.properties:,}</td>'
        f'<td class="faint"><code>{escaped(module.ontology)}</code></td></tr>'
        for module in outline.modules
    )
    head = '<th>File</th><th class="number">Classes</th><th class="number">Properties</th>'
    return f"<table>\n<tr>{head}<th>Ontology</th></tr>\n{rows}\n</table>"


def _diagram(outline: Outline) -> str:
    """The modules that interface axioms join, on an ellipse, with a line for each pair."""
    weights = Counter(bridge.ends for bridge in outline.bridges)
    joined = sorted({end for ends in weights for end in ends})
    if not joined:
        return ""
    places = {number: _on_ellipse(index / len(joined)) for index, number in enumerate(joined)}
    shapes = []
    for (one, other), weight in weights.items():
        (x1, y1), (x2, y2) = places[one], places[other]
        # Off the middle, since that is where the diagonals cross.
        x, y = round(0.58 * x1 + 0.42 * x2), round(0.58 * y1 + 0.42 * y2)
        shapes.append(
            f'<a href="#between-{one}-{other}"><title>{counted(weight, "interface axiom")}</title>'
            f'<path d="M{x1} {y1}L{x2} {y2}" stroke-width="{1 + math.log2(weight):.1f}"/>'
            f'<circle cx="{x}" cy="{y}" r="13"/><text x="{x}" y="{y}">{weight}</text></a>'
        )
    for number, (x, y) in places.items():
        name = outline.modules[number].name[:_LONGEST_BOX_NAME]
        width = 8 * len(name) + 24
        shapes.append(
            f'<rect x="{x - width // 2}" y="{y - 16}" width="{width}" height="32" rx="6"/>'
            f'<text x="{x}" y="{y}">{escaped(name)}</text>'
        )
    label = "The number of interface axioms between each two modules"
    return f'<svg viewBox="0 0 {_WIDTH} {_HEIGHT}" aria-label="{label}">{"".join(shapes)}</svg>\n'


def _on_ellipse(share: float) -> tuple[int, int]:
    angle = math.tau * share
    x = _WIDTH / 2 - (_WIDTH / 2 - 105) * math.cos(angle)
    return round(x), round(_HEIGHT / 2 - (_HEIGHT / 2 - 20) * math.sin(angle))


def _bridges(outline: Outline) -> Iterator[str]:
    for ends, bridges in groupby(outline.bridges, key=lambda bridge: bridge.ends):
        names = " ↔ ".join(escaped(outline.modules[end].name) for end in ends)
        axioms = "".join(
            f'\n<li class="row" data-depth="1"><code>{escaped(bridge.axiom)}</code></li>'
            for bridge in bridges
        )
        heading = f'<li class="row" data-depth="0" id="between-{ends[0]}-{ends[1]}">'
        yield _rows(f"{heading}<b>{names}</b></li>{axioms}")


def _tree(nodes: Sequence[Node]) -> Iterator[str]:
    # Rows are flat and carry their depth, since browsers flatten lists nested too deeply.
    first_rows: dict[str, int] = {}
    for number, node in enumerate(nodes):
        branch = node.branch
        if not branch.is_repeat:
            first_rows[branch.names[0]] = number
        names = " ≡ ".join(f"<b>{_name(entry)}</b>" for entry in node.classes)
        if branch.depth > DEEPEST_INDENT:
            names = f'<span class="faint">[level {branch.depth:,}]</span> {names}'
        if branch.is_repeat:
            notes = f' <a href="#class-{first_rows[branch.names[0]]}">see above</a>'
        else:
            notes = _words(node.classes)
        if branch.cut:
            notes += f' <span class="faint">(+{branch.cut:,} below)</span>'
        yield f'<li class="row" id="class-{number}" data-depth="{branch.depth}">{names}{notes}</li>'
        for entry in node.properties:
            yield f'<li class="row" data-depth="{branch.depth + 1}">{_property(entry)}</li>'


def _property(entry: Entry) -> str:
    ranges = f" → <code>{escaped(', '.join(entry.ranges))}</code>" if entry.ranges else ""
    tags = [f' <span class="tag unit">{escaped(unit)}</span>' for unit in entry.units]
    tags += [f' <span class="tag {word}">{word}</span>' for word in entry.time_classes]
    return f'<span class="property">{_name(entry)}</span>{ranges}{"".join(tags)}{_words([entry])}'


def _name(entry: Entry) -> str:
    return f'<code title="{escaped(entry.iri)}">{escaped(entry.name)}</code>'


def _words(entries: Sequence[Entry]) -> str:
    labels = ", ".join(dict.fromkeys(entry.label for entry in entries if entry.label))
    definitions = " ".join(entry.definition for entry in entries)
    return f' {escaped(labels)} <span class="faint">{escaped(definitions)}</span>'


def _rows(rows: str) -> str:
    return f'<ul class="rows">\n{rows}\n</ul>\n' if rows else ""
