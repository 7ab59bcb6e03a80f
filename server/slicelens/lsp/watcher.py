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
        self._is_suspect = False

    @property
    def is_worth_a_look(self) -> bool:
        """Even for a request that must not wait."""
        return self._is_suspect or self._cost < _NEGLIGIBLE_SECONDS

    def suspect(self) -> None:
        self.due, self._is_suspect = 0, True

    def poll(self) -> None:
        started = time.thread_time()
        # If a fault stops this, it must not be due again at once.
        self.due = time.monotonic() + _SECONDS_BETWEEN_POLLS
        for workspace in list(self._session.workspaces.values()):
            workspace.poll()
        self._cost, self._is_suspect = time.thread_time() - started, False
        pause = max(_SECONDS_BETWEEN_POLLS, self._cost * _IDLE_TIME_OVER_POLLING_TIME)
        self.due = time.monotonic() + pause
