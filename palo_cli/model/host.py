"""Changes to the whole Python process, which are undone when the last thread is done with them."""

import gc
import sys
from collections.abc import Callable, Iterator
from contextlib import ExitStack, _GeneratorContextManager, contextmanager
from threading import RLock

from palo_cli.model.limits import DEEPEST_EXPRESSION

_FRAMES_FOR_A_LEVEL = 20


def shared_by_threads(
    change: Callable[[], Iterator[None]],
) -> Callable[[], "_GeneratorContextManager[None]"]:
    """As `contextmanager`, but the first thread to come sets it up and the last to go ends it."""
    lock, stack, users = RLock(), ExitStack(), 0

    @contextmanager
    def shared() -> Iterator[None]:
        nonlocal users
        with lock:
            if not users:
                stack.enter_context(contextmanager(change)())
            users += 1
        try:
            yield
        finally:
            with lock:
                users -= 1
                if not users:
                    stack.close()

    return shared


@shared_by_threads
def deep_recursion() -> Iterator[None]:
    """Let DEEPEST_EXPRESSION be reached before Python's own limit."""
    before = sys.getrecursionlimit()
    sys.setrecursionlimit(max(before, _FRAMES_FOR_A_LEVEL * DEEPEST_EXPRESSION))
    yield
    sys.setrecursionlimit(before)


@shared_by_threads
def collector_paused() -> Iterator[None]:
    """Spare work that makes many tuples and no cycles the search for garbage."""
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if not gc.get_freeze_count():
            # This moves the new tuples to the oldest generation without a look at each.
            gc.freeze()
            gc.unfreeze()
        if was_enabled:
            gc.enable()
