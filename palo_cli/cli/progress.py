"""A line on standard error that says how far a long run has come, if that is a terminal."""

import shutil
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from threading import Event, Thread

_QUIET_SECONDS = 1.0
_REFRESH_SECONDS = 0.2
_ERASE_LINE = "\r\x1b[K"


@contextmanager
def progress_line(activity: str) -> Iterator[Callable[[str], None]]:
    """Gives a function that sets the detail. The clock runs on while DuckDB is busy."""
    details = [""]
    if not sys.stderr.isatty():
        yield lambda _detail: None
        return
    started, done = time.monotonic(), Event()

    def draw() -> None:
        if done.wait(_QUIET_SECONDS):
            return
        while not done.is_set():
            line = f"{activity}: {details[0]} ({time.monotonic() - started:.0f} s)"
            width = shutil.get_terminal_size().columns - 1
            print(_ERASE_LINE + line[:width], end="", file=sys.stderr, flush=True)
            done.wait(_REFRESH_SECONDS)
        print(_ERASE_LINE, end="", file=sys.stderr, flush=True)

    drawer = Thread(target=draw, daemon=True)
    drawer.start()
    try:
        yield lambda detail: details.__setitem__(0, detail)
    finally:
        done.set()
        drawer.join()
