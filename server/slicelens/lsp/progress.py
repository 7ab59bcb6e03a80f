"""Shows long work in the client, through `$/progress`."""

import threading
import time
from concurrent.futures import Future
from itertools import count

from lsprotocol import types

from slicelens.lsp.connection import Connection

_SECONDS_BETWEEN_REPORTS = 0.2
_SECONDS_BEFORE_ACTIVITY = 0.5
_TITLE = "Indexing"


class Progress:
    """The progress bar of one piece of work.

    Every `$/progress` names a token. A client may give one with its request. Otherwise the server
    proposes one, and may use it only after the client has accepted:

        server: window/workDoneProgress/create {"token": "slicelens-1"}
        client: null                       (or an error, and then nothing follows)
        server: $/progress begin "3/40 files", report "21/40 files", end

    The work does not wait for the client's reply. The bar begins at the latest report when the
    reply arrives, which is on the protocol thread.
    """

    _token_numbers = count(1)

    def __init__(
        self,
        connection: Connection,
        token: types.ProgressToken | None,
        *,
        may_create_token: bool,
        delay: float,
        activity: str = "",
    ) -> None:
        """Without a `token`, work that ends within `delay` seconds is not shown. An `activity`
        is the bar's title, and is shown even if there is nothing to index."""
        self._connection = connection
        self._activity = activity
        self._activity_time = time.monotonic() + _SECONDS_BEFORE_ACTIVITY
        self._token = token
        """None until there is one that the client knows."""
        self._should_create_token = may_create_token and token is None
        self._next_report_time = time.monotonic() + (delay if token is None else 0)
        self._message: str | None = None
        """Of the latest report. None before the first."""
        self._percentage: int | None = None
        self._has_begun = False
        self._has_ended = False
        self._lock = threading.Lock()

    def report(self, stage: str, done: int, total: int) -> None:
        """`total` counts files. If it is 0, the amount is unknown and `stage` is shown instead."""
        # Such a stage reports only once, so a bar that is showing must not skip it.
        is_new_stage = not total and self._message is not None
        if time.monotonic() < self._next_report_time and not is_new_stage:
            return
        self._next_report_time = time.monotonic() + _SECONDS_BETWEEN_REPORTS
        with self._lock:
            self._message = f"{done}/{total} files" if total else stage
            if not self._activity:  # Indexing is only the first part of that.
                self._percentage = max(self._percentage or 0, 100 * done // total if total else 100)
            self._send_latest_report()
        if self._should_create_token:
            self._should_create_token = False
            self._create_token()

    @property
    def is_activity_due(self) -> bool:
        return bool(self._activity) and not self._message and time.monotonic() > self._activity_time

    def report_activity(self) -> None:
        self.report("working", 0, 0)

    def end(self) -> None:
        with self._lock:
            self._has_ended = True
            if self._has_begun:
                self._send(types.WorkDoneProgressEnd())

    def _create_token(self) -> None:
        token = f"slicelens-{next(self._token_numbers)}"

        def on_reply(reply: Future[object]) -> None:
            if reply.exception() is not None:
                return
            with self._lock:
                self._token = token
                self._send_latest_report()
                if self._has_ended:  # The client keeps an accepted token until it sees the end.
                    self._send(types.WorkDoneProgressEnd())

        self._connection.send_request(
            types.WINDOW_WORK_DONE_PROGRESS_CREATE, types.WorkDoneProgressCreateParams(token)
        ).add_done_callback(on_reply)

    def _send_latest_report(self) -> None:
        message, percentage = self._message, self._percentage
        if self._has_begun:
            self._send(types.WorkDoneProgressReport(message=message, percentage=percentage))
        elif self._token is not None:
            self._has_begun, title = True, self._activity or _TITLE
            self._send(types.WorkDoneProgressBegin(title, message=message, percentage=percentage))

    def _send(self, value: object) -> None:
        assert self._token is not None
        self._connection.notify(types.PROGRESS, types.ProgressParams(self._token, value))
