"""Shows long work in the client, through `$/progress`."""

import time
from itertools import count

from slicelens.lsp.connection import Connection
from slicelens.render.ranges import Json

_SECONDS_BETWEEN_REPORTS = 0.2


class Progress:
    """One piece of work. With no token from the client it asks for one, if it `may_ask`."""

    _numbers = count(1)

    def __init__(
        self, connection: Connection, token: int | str | None, *, may_ask: bool, delay: float
    ) -> None:
        self._connection = connection
        self._token = token
        self._may_ask = may_ask and token is None
        self._begun = False
        self._due = time.monotonic() + (delay if token is None else 0)
        self._percentage = 0

    def report(self, title: str, done: int, total: int) -> None:
        if time.monotonic() < self._due and (total or not self._begun):
            return
        self._due = time.monotonic() + _SECONDS_BETWEEN_REPORTS
        if self._may_ask:
            self._may_ask = False
            self._token = f"slicelens-{next(self._numbers)}"
            self._connection.send_request("window/workDoneProgress/create", {"token": self._token})
        self._percentage = max(self._percentage, 100 * done // total if total else 100)
        message = f"{done}/{total} files" if total else title
        kind = {"kind": "report"} if self._begun else {"kind": "begin", "title": "Indexing"}
        self._begun = True
        self._send(kind | {"message": message, "percentage": self._percentage})

    def end(self) -> None:
        if self._begun:
            self._begun = False
            self._send({"kind": "end"})

    def _send(self, value: Json) -> None:
        if self._token is not None:
            self._connection.notify("$/progress", {"token": self._token, "value": value})
