"""Runs the command line as a process of its own."""

import gc
import os
import signal
import sys
from contextlib import suppress

_M_ARENA_MAX = -8


def run() -> None:
    # Collecting as often as Python does by default takes a quarter of the time of a large parse.
    gc.set_threshold(500_000)
    _spare_address_space()
    # As with Ctrl-C, scratch files and half-written output are removed on the way out.
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    from palo_cli.cli.app import main

    try:
        main()
    except SystemExit as stop:
        for stream in (sys.stdout, sys.stderr):
            with suppress(OSError):
                stream.flush()
        # Everything is closed by now, and freeing millions of objects one by one is slow.
        os._exit(int(stop.code or 0))


def _spare_address_space() -> None:
    """Reserved memory counts against `ulimit -v`, though it is never used."""
    # NumPy reserves some on every core for linear algebra, which palo does not do.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    if sys.platform == "linux":
        import resource

        if resource.getrlimit(resource.RLIMIT_AS)[0] != resource.RLIM_INFINITY:
            import ctypes

            # glibc reserves 64 MB for each of DuckDB's threads, unless they must share.
            with suppress(AttributeError):
                ctypes.CDLL(None).mallopt(_M_ARENA_MAX, 1)


if __name__ == "__main__":
    run()
