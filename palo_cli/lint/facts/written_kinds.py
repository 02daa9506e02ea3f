"""Properties that an axiom's keyword takes for another kind than they are declared as.

`DataPropertyRange` and `ObjectPropertyRange` give the same triple, so only the text tells.
"""

import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import replace

from palo_cli.formats.registry import FUNCTIONAL, OWL_XML
from palo_cli.formats.sources import OwlReading, Role, Source
from palo_cli.lint.facts.context import LintContext
from palo_cli.lint.run.positions import editable_text
from palo_cli.owl.profiles.breaches import Breach
from palo_cli.owl.profiles.typing_rules import typing_breaches

# The kind in a keyword, and the name that comes first after it.
_FIRST_NAMES = {
    FUNCTIONAL.name: re.compile(r"(Data|Object|Annotation)\w*\(\s*(?:\d+\s+)?([^\s()]+)(?=[\s)])"),
    OWL_XML.name: re.compile(r'<(Data|Object|Annotation)Property\s+\w+="([^"]+)"'),
}
_OF_AXIOMS = re.compile(r"(type|sub\w+Of|domain|range|equivalent\w+|disjointWith|sameAs)>?$")


def _in_full(name: str, source: Source) -> str:
    prefix, _, rest = name.partition(":")
    return source.prefixes[prefix] + rest if prefix in source.prefixes else name.strip("<>")


def miswritten_kinds(context: LintContext) -> Iterator[tuple[Source, Breach]]:
    """A file is read again only if its text has a name after keywords of two kinds."""
    for source in context.dataset.sources:
        pattern = _FIRST_NAMES.get(source.format.name)
        if not pattern or source.role is not Role.NAMED:
            continue
        written = set(pattern.findall(editable_text(source.name) or ""))
        uses = {(kind, _in_full(name, source)) for kind, name in written}
        counts = Counter(name for _, name in uses)
        if any(
            counts[e] > 1 or (kind == "Annotation" and _OF_AXIOMS.search(e)) for kind, e in uses
        ):
            again = replace(source, owl=OwlReading.OBJECTS, tolerated={})
            list(again.format.read(again, True))
            for each in typing_breaches(again.objects or ()):
                is_about_property = each.message.endswith(("property belongs", "property"))
                is_misuse = each.rule == "wrong-kind" or (
                    each.rule == "reserved" and _OF_AXIOMS.search(str(each.part))
                )
                if is_misuse and is_about_property and "is a class" not in each.message:
                    yield source, each
