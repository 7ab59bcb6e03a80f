"""Decides when to look for changes on disk.

Not every client reports them, and none reports headers outside its folders, so the disk is polled
too: before any request if that is next to free, and otherwise in a small share of the idle time.
"""

import time

from slicelens.lsp.session import Session

_SECONDS_BETWEEN_POLLS = 2.0
_NEGLIGIBLE_SECONDS = 0.004
_IDLE_TIME_OVER_POLLING_TIME = 50


class Watcher:
    def __init__(self, session: Session) -> None:
        self.due = 0.0
        """On the monotonic clock."""
        self._session = session
        self._cost = 0.0

    @property
    def is_worth_a_look(self) -> bool:
        """Even for a request that must not wait."""
        return self.due == 0 or self._cost < _NEGLIGIBLE_SECONDS

    def suspect(self) -> None:
        self.due = 0

    def poll(self) -> None:
        started = time.thread_time()
        for workspace in list(self._session.workspaces.values()):
            workspace.poll()
        self._cost = time.thread_time() - started
        pause = max(_SECONDS_BETWEEN_POLLS, self._cost * _IDLE_TIME_OVER_POLLING_TIME)
        self.due = time.monotonic() + pause
