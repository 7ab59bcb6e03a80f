"""Decides when to look for changes on disk.

Not every client reports them, and none reports headers outside its folders, so the disk is polled
too: before any request if that is next to free, and otherwise in a small share of the idle time.
"""

import time

from slicelens.lsp.session import Session

_SECONDS_BETWEEN_POLLS = 2.0
_NEGLIGIBLE_SECONDS = 0.004
_IDLE_TIME_OVER_POLLING_TIME = 50
"""So polling takes about 2% of a core at most."""


class Watcher:
    """Paces polling by what it costs. A poll of 1 ms runs before every request and every 2 s; one
    of 100 ms runs every 5 s, and before a quick request only if the client reported a change."""

    def __init__(self, session: Session) -> None:
        self.due = 0.0
        """When the next idle poll should run, on the monotonic clock."""
        self._session = session
        self._last_poll_seconds = 0.0
        self._has_reported_change = False

    @property
    def should_poll_before_quick_request(self) -> bool:
        return self._has_reported_change or self._last_poll_seconds < _NEGLIGIBLE_SECONDS

    def note_reported_change(self) -> None:
        """The client says that files have changed, so poll at the next chance."""
        self.due, self._has_reported_change = 0, True

    def poll(self) -> None:
        started = time.thread_time()
        # If a fault stops this, it must not be due again at once.
        self.due = time.monotonic() + _SECONDS_BETWEEN_POLLS
        for workspace in list(self._session.workspaces.values()):
            workspace.poll()
        self._last_poll_seconds, self._has_reported_change = time.thread_time() - started, False
        pause = max(_SECONDS_BETWEEN_POLLS, self._last_poll_seconds * _IDLE_TIME_OVER_POLLING_TIME)
        self.due = time.monotonic() + pause
