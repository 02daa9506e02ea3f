"""A wrong mark at the end of a line of Turtle stops the parser only on the next line."""

import re
from dataclasses import replace

from palo_cli.lint.findings import Finding, Note
from palo_cli.lint.run.positions import editable_text
from palo_cli.model.errors import Position

_UNFINISHED = "A dot is expected"
# The parser's complaints after each mark, and how many words of the next line it gets past.
_SIGNS = {
    ",": ((_UNFINISHED, 1), ("is not a valid subject", 1)),
    ".": (("is not a valid predicate", 1), ("is not a valid RDF object", 2)),
    "": ((_UNFINISHED, 0),),
}
_COMMENT = re.compile(r'(?:^|\s)#[^"]*$')


def with_likely_cause(finding: Finding) -> Finding:
    """A syntax error with a note on the line before it, if that seems to lack its semicolon."""
    place = finding.position
    if not finding.message.startswith(("expected Turtle", "expected TriG")) or not place.column:
        return finding
    lines = (editable_text(place.file) or "").split("\n", place.line or 0)[: place.line]
    if len(lines) != place.line or not lines[-1][:1].isspace():
        return finding
    passed = len(lines.pop()[: place.column - 1].split())
    while lines and not (before := _COMMENT.sub("", lines[-1]).strip()):
        lines.pop()
    if not lines or before[-1] in ";[({":
        return finding
    mark = before[-1] if before[-1] in _SIGNS else ""
    if not any(sign in finding.message and passed == words for sign, words in _SIGNS[mark]):
        return finding
    note = Note(f"the line before ends in '{mark}'" if mark else "the line before has no end mark")
    note = replace(note, position=Position(place.file, len(lines)), is_remark=True)
    hint = f"end line {len(lines)} with ';' if the subject goes on; {finding.help}"
    return replace(finding, help=hint, notes=(note,))
