"""Chooses the prefixes of a file that is being written, and puts them at its top."""

import re
import shutil
from collections.abc import Callable, Collection, Iterable
from typing import BinaryIO

from palo_cli.engine.workspace import Workspace
from palo_cli.formats.reading.xml import XML
from palo_cli.model.prefixes import BUILT_IN, Shortener, free_name

# What Turtle, XML, JSON-LD and the OWL syntaxes all take for the name of a prefix.
_PORTABLE = re.compile(r"(?!(?i:xml(?:ns)?)$)(?:[^\W\d_](?:[\w.-]*[\w-])?)?")


class WrittenPrefixes(Shortener):
    """Every prefix that the inputs declare, and of palo's own those that come to be used.

    The choice does not depend on their order, so converting the result again changes nothing.
    `required` names built-in prefixes that the format needs, and `avoided` names it cannot take.
    """

    def __init__(
        self, space: Workspace, required: Collection[str] = (), avoided: Collection[str] = ()
    ):
        declared = {name: BUILT_IN[name] for name in required}
        for name, namespace in sorted(space.declared_prefixes.items()):
            is_usable = _PORTABLE.fullmatch(name) and name not in avoided
            if namespace == XML or (
                is_usable and declared.setdefault(name, namespace) == namespace
            ):
                continue
            declared[free_name("", namespace, {*space.prefixes, *declared, *avoided})] = namespace
        named = {*declared.values(), XML}
        spare = {
            name: namespace
            for name, namespace in space.prefixes.items()
            if name and name not in declared and name not in avoided and namespace not in named
            if _PORTABLE.fullmatch(name)
        }
        self.available = dict(sorted((spare | declared).items(), reverse=True))
        super().__init__(self.available)
        self.used.update(declared)

    def declarations(self) -> list[tuple[str, str]]:
        return sorted(self.used.items())


def write_after_head(
    space: Workspace, file: BinaryIO, body: Iterable[str], head: Callable[[], str]
) -> None:
    path = space.db.scratch_file()
    with path.open("w", encoding="utf-8", newline="\n") as draft:
        draft.writelines(body)
    with path.open("rb") as finished:
        # Without a head, the blank line that would follow it is left out.
        file.write(head().encode() or finished.read(1).strip())
        shutil.copyfileobj(finished, file)
    path.unlink()
