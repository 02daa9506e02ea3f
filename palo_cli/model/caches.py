"""What palo compiles from its own files and keeps between runs. It is safe to delete."""

import os
import pickle
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from threading import get_ident
from typing import TypeVar

from palo_cli.version import __version__

_Result = TypeVar("_Result")


def cache_file(name: str) -> Path | None:
    """The files are pickled, so they go in the user's own folder and not in a shared one."""
    try:
        folder = Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache", "palo")
        folder.mkdir(parents=True, exist_ok=True)
    except (OSError, RuntimeError):
        return None
    return folder / name if os.access(folder, os.W_OK) else None


def compiled(name: str, source: str, compile_: Callable[[], _Result]) -> _Result:
    """The result that this version of palo has kept for this source, or else a new one."""
    if not (file := cache_file(f"{name}.pickle")):
        return compile_()
    result: _Result
    # A damaged pickle can raise any error.
    with suppress(Exception):
        stamp, result = pickle.loads(file.read_bytes())
        if stamp == (__version__, source):
            return result
    result, draft = compile_(), file.with_suffix(f".{os.getpid()}-{get_ident()}")
    with suppress(OSError):
        draft.write_bytes(pickle.dumps(((__version__, source), result)))
        draft.replace(file)
    return result
