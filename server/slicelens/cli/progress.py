"""Shows on a terminal that long work is going on."""

import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from slicelens.runtime.interpreter import Collector
from slicelens.runtime.monitor import Monitor, Stage

_SECONDS_BEFORE_PROGRESS = 0.5
_SECONDS_BETWEEN_UPDATES = 0.1
_LINKING = (Stage.FIRST_LINK, Stage.LATER_LINK)


class TerminalProgress(Monitor):
    """One line on standard error, if that is a terminal and the work takes a while:

    Indexing: 120 of 480 files (3 s)
    Linking (9 s)
    Slicing (14 s)
    """

    def __init__(self) -> None:
        self.is_linked: Callable[[], bool] = lambda: False
        """The engine reports when linking begins, but not when the walk takes over."""
        self._is_shown = sys.stderr.isatty()
        self._began = time.monotonic()
        self._due = self._began + _SECONDS_BEFORE_PROGRESS
        self._stage: Stage | None = None
        self._counts = 0, 0
        self._width = 0

    def progress(self, stage: Stage, done: int, total: int) -> None:
        if stage is Stage.FIRST_LINK:
            Collector.stop_scanning()  # Only lowering leaves garbage.
        if stage is not self._stage and self._width:
            self._due = 0
        self._stage, self._counts = stage, (done, total)
        self.checkpoint()

    def checkpoint(self) -> None:
        if self._is_shown and (now := time.monotonic()) >= self._due:
            self._due = now + _SECONDS_BETWEEN_UPDATES
            self._show(f"{self._title()} ({now - self._began:.0f} s)")

    @contextmanager
    def hidden(self) -> Iterator[None]:
        self.erase()
        was_shown, self._is_shown = self._is_shown, False
        yield
        sys.stdout.flush()
        self._is_shown = was_shown

    def erase(self) -> None:
        if self._width:
            self._show("")

    def _title(self) -> str:
        if self._stage is None:
            return "Reading"
        if self._stage in _LINKING and self.is_linked():
            return "Slicing"
        done, total = self._counts
        return f"{self._stage.value}: {done} of {total} files" if total else self._stage.value

    def _show(self, line: str) -> None:
        print(f"\r{line:{self._width}}\r", end="", file=sys.stderr, flush=True)
        self._width = len(line)
