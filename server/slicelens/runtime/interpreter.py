"""Sets the interpreter up for deep recursion and for a large heap that is mostly long-lived."""

import gc
import os
import sys
import threading
from collections.abc import Callable
from typing import TypeVar

Result = TypeVar("Result")

# Generated code nests thousands deep, and front ends recurse on it. Only the pages in use cost
# memory, but a cap on address space may still refuse the larger stacks.
_STACK_MEGABYTES = (255, 64, 16)
_FRAMES_PER_MEGABYTE = 500
_NEVER = 1 << 30
_FEWEST_BLOCKS = 500_000
_MOST_RECENT_OBJECTS = 150_000
"""Scanning more unfrozen objects than this would delay a keystroke."""


def usable_cores() -> int:
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


def start_deep_thread(work: Callable[[], None], name: str) -> threading.Thread:
    """Start a thread with a stack large enough for deep recursion."""
    # The threads that feed workers and read requests should not wait long for this one.
    sys.setswitchinterval(0.001)
    for megabytes in _STACK_MEGABYTES:
        usual = threading.stack_size(megabytes << 20)
        sys.setrecursionlimit(megabytes * _FRAMES_PER_MEGABYTE)
        thread = threading.Thread(target=work, name=name, daemon=True)
        try:
            thread.start()
        except RuntimeError:
            continue
        finally:
            threading.stack_size(usual)
        return thread
    raise MemoryError("there is no room for the stack of a thread")


def run_deep(work: Callable[[], Result]) -> Result:
    """Call `work` on a stack with room for deeply nested source."""
    results: list[Result] = []
    errors: list[BaseException] = []

    def run() -> None:
        try:
            results.append(work())
        except BaseException as error:
            errors.append(error)

    start_deep_thread(run, "analysis").join()
    if errors:
        raise errors.pop()
    return results[0]


class Collector:
    """Takes over the scheduling of Python's cyclic garbage collector.

    By default the collector rescans all long-lived graphs many times while they are built, and
    pauses every thread to do so. Here only the youngest generation is collected automatically. The
    results of long work are frozen (`gc.freeze`), and are scanned again only when the heap has
    grown enough to make the pause worthwhile.
    """

    def __init__(self) -> None:
        gc.set_threshold(20_000, _NEVER, _NEVER)
        self._live_blocks = sys.getallocatedblocks()

    @staticmethod
    def stop_scanning() -> None:
        """Turn automatic collection off, for work that makes almost no garbage. Does nothing in
        a process without a `Collector`, such as a user's own script."""
        if gc.get_threshold()[1] == _NEVER:
            gc.set_threshold(_NEVER, _NEVER, _NEVER)

    def collect_if_grown(self, factor: float) -> None:
        """Collect everything, frozen or not, if the heap is `factor` times its baseline."""
        if sys.getallocatedblocks() > max(self._live_blocks, _FEWEST_BLOCKS) * factor:
            gc.unfreeze()
            gc.collect()
            self.freeze()
            self.reset_baseline()

    def collect_recent(self) -> None:
        """Collect the objects that are not frozen."""
        gc.collect()
        if len(gc.get_objects()) > _MOST_RECENT_OBJECTS:
            self.freeze()

    def freeze(self) -> None:
        """Exempt all present objects from collection, without scanning them."""
        gc.freeze()

    def reset_baseline(self) -> None:
        """Take the heap's present size as the baseline for `collect_if_grown`."""
        self._live_blocks = sys.getallocatedblocks()
