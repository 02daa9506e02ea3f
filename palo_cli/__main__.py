"""Runs the command line as a process of its own."""

import gc
import os
import signal
import sys
from contextlib import suppress


def run() -> None:
    # Collecting as often as Python does by default takes a quarter of the time of a large parse.
    gc.set_threshold(500_000)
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


if __name__ == "__main__":
    run()
