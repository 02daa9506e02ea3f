"""Writes a file whose head, with its prefixes, is known only once its body has been made."""

import shutil
from collections.abc import Callable, Iterable
from typing import BinaryIO

from palo_cli.engine.workspace import Workspace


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
