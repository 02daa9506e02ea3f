"""What palo compiles from its own files and keeps between runs. It is safe to delete."""

import os
import pickle
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from threading import get_ident
from typing import TypeVar
from zlib import crc32

from palo_cli.version import __version__

_COMPILER = ("engine/plans.py", "languages/rdl.*", "languages/clauses.*", "model/prefixes.py")
_Result = TypeVar("_Result")


def cache_file(name: str) -> Path | None:
    """The files are pickled, so they go in the user's own folder and not in a shared one."""
    try:
        folder = Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache", "palo")
        folder.mkdir(parents=True, exist_ok=True)
    except (OSError, RuntimeError):
        return None
    return folder / name if os.access(folder, os.W_OK) else None


def _code_stamp() -> list[int]:
    """A checkout can change without a new version, and these files decide what is compiled."""
    package = Path(__file__).parents[1]
    return [crc32(file.read_bytes()) for name in _COMPILER for file in sorted(package.glob(name))]


def compiled(name: str, source: str, compile_: Callable[[], _Result]) -> _Result:
    """The result that this version of palo has kept for this source, or else a new one."""
    if not (file := cache_file(f"{name}.pickle")):
        return compile_()
    key = __version__, source, _code_stamp()
    result: _Result
    # A damaged pickle can raise any error.
    with suppress(Exception):
        stamp, result = pickle.loads(file.read_bytes())
        if stamp == key:
            return result
    result, draft = compile_(), file.with_suffix(f".{os.getpid()}-{get_ident()}")
    with suppress(OSError):
        draft.write_bytes(pickle.dumps((key, result)))
        draft.replace(file)
    return result
