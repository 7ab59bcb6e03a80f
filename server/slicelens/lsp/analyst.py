"""Decides how much work a request may take, and what is done while nothing is asked.

A function-scope request tries for the full answer. If that is not at hand it is answered from its
own function, and the server owes the client a `slicelens/refresh`, which background work pays.
"""

import logging
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from typing import Any

from lsprotocol.types import WINDOW_SHOW_MESSAGE, MessageType, ShowMessageParams

from slicelens.files.languages import language_of
from slicelens.lsp.connection import Connection
from slicelens.lsp.progress import Progress
from slicelens.lsp.request import Method, Request
from slicelens.lsp.scheduler import Job, Scheduler
from slicelens.lsp.session import Session
from slicelens.lsp.watcher import Watcher
from slicelens.runtime.budget import MemoryBudget
from slicelens.runtime.errors import InputError, describe_fault
from slicelens.runtime.faults import record_fault
from slicelens.runtime.interpreter import Collector
from slicelens.runtime.monitor import Monitor, NotReadyError, Stage
from slicelens.workspace import Workspace

_SECONDS_FOR_A_FULL_ANSWER = 0.25
_SECONDS_WHILE_TYPING = 0.04
_SECONDS_AN_INSTRUCTION = 0.00003
_SECONDS_OF_QUIET = 0.3
"""Background work waits so long after a change, since typing would only interrupt it."""
_CHANGES_BETWEEN_COLLECTIONS = 50


class Analyst(Monitor):
    def __init__(self, connection: Connection) -> None:
        self.session = Session(connection, self)
        self.scheduler = Scheduler(lambda: self.session.revision, self._idle)
        self.watcher = Watcher(self.session)
        self._connection = connection
        self._collector = Collector()
        self._budget = MemoryBudget()
        self._progress: dict[Job, Progress] = {}
        self._preparation_due: float | None = None
        self._has_prepared = False
        self._busy_until = 0.0
        self._may_be_cold = False
        self._has_answered = False
        self._changes = 0
        self._owes_refresh = False
        self._unfinished: Request | None = None
        """The latest request that got a provisional answer."""
        self._rehearsed: list[Any] | None = None
        """Where that was. Asked there again, we answer in full, or refreshing would never end."""
        self._patient = False
        self._complaints: dict[str, bool] = {}
        """Each with whether it is about bad input, which may be mended and then come back."""

    # What the workspace sees.

    def checkpoint(self) -> None:
        self.scheduler.checkpoint()
        if self.scheduler.current.hospitable:
            self._budget.check()

    def is_hurried(self, size: int) -> bool:
        job = self.scheduler.current
        if not job.quick:
            job.hospitable |= not job.background
            return False
        if self.scheduler.is_nested:
            raise NotReadyError  # The interrupted job may be in the middle of using the program.
        if job.deadline is None and not self._patient:
            typing = self._preparation_due is not None
            seconds = _SECONDS_WHILE_TYPING if typing else _SECONDS_FOR_A_FULL_ANSWER
            job.deadline = time.monotonic() + seconds + size * _SECONDS_AN_INSTRUCTION
        return True

    def progress(self, stage: Stage, done: int, total: int) -> None:
        job = self.scheduler.current
        job.steadfast = job.background and job.hospitable and stage is Stage.FIRST_LINK
        if job in self._progress:
            self._progress[job].report(stage.value, done, total)

    # The jobs that the client causes.

    def answer(self, method: Method, request: Request) -> Any:
        try:
            return self._answer(method, request)
        finally:
            self._busy_until = time.monotonic() + _SECONDS_OF_QUIET

    def _answer(self, method: Method, request: Request) -> Any:
        job = self.scheduler.current
        if not job.quick or self.watcher.is_worth_a_look:
            self._poll()
        self._has_answered = True
        request.start_counting()
        if not job.quick:
            with self._long_work(request.params.json.get("workDoneToken")):
                return method.handle(request)
        return self._answer_soon(method, request)

    def _answer_soon(self, method: Method, request: Request) -> Any:
        job = self.scheduler.current
        self._patient = _place_of(request) == self._rehearsed
        try:
            try:
                return method.handle(request)
            except NotReadyError:
                self._unfinished, self._owes_refresh = request, True
                self._preparation_due = self._preparation_due or time.monotonic()
            except InputError:
                raise
            except Exception as error:
                # The fault may lie anywhere in the program, and this function can do without it.
                self.complain(error)
            job.deadline, self.provisional = None, True
            return method.handle(request)
        finally:
            job.deadline, self.provisional = None, False

    def change(self, apply: Callable[[], None]) -> None:
        try:
            apply()
        except Exception as error:
            self.complain(error)
        self._rehearsed = None
        self._preparation_due = time.monotonic() + _SECONDS_OF_QUIET * self._has_prepared
        self._busy_until = self._preparation_due
        self._changes += 1
        if self._changes % _CHANGES_BETWEEN_COLLECTIONS == 0 and not self.scheduler.is_nested:
            self._collector.collect_recent()
            self._collector.collect_if_grown(2)

    def complain(self, error: Exception) -> None:
        """About what went wrong with no request to answer for it. It is said once."""
        record_fault(error)
        message = str(error) if isinstance(error, InputError) else describe_fault(error)
        if message not in self._complaints:
            self._complaints[message] = isinstance(error, InputError)
            if not isinstance(error, InputError):
                logging.getLogger(__name__).error("a job failed", exc_info=error)
            shown = ShowMessageParams(MessageType.Error, f"slicelens: {message}")
            self._connection.notify(WINDOW_SHOW_MESSAGE, shown)

    # Background work.

    def _idle(self) -> Job | float:
        now = time.monotonic()
        if self._preparation_due is not None and self._preparation_due <= now:
            return Job(self._prepare, quick=False, background=True)
        # What nobody waits for is done only while the cursor rests.
        due = max(self._busy_until, 0 if self._may_be_cold else self.watcher.due)
        if due <= now:
            return Job(self._tidy, quick=False, background=True)
        return min(due, self._preparation_due or due) - now

    def _tidy(self) -> None:
        if self.watcher.due <= time.monotonic():
            self._poll()
        if self._may_be_cold:
            self._warm()
        if self._preparation_due is None:
            self._collector.collect_if_grown(1.5)

    def _poll(self) -> None:
        revision = self.session.revision
        try:
            self.watcher.poll()
        finally:
            if revision != self.session.revision:
                self._owes_refresh |= self._has_answered
                self._preparation_due = time.monotonic() + _SECONDS_OF_QUIET

    def _prepare(self) -> None:
        """Unless it is interrupted, or something changes meanwhile, this is not due again."""
        due = self._preparation_due
        try:
            with self._long_work(None):
                for workspace in list(self.session.workspaces.values()):
                    self._prepare_workspace(workspace)
            self.scheduler.current.hospitable = False
            if due != self._preparation_due:
                return
            self._rehearse()
            for listener in self.session.listeners:
                listener()
            self._complaints = {text: bad for text, bad in self._complaints.items() if not bad}
        except Exception as error:
            self.complain(error)
            for workspace in self.session.workspaces.values():
                workspace.close()
        else:
            if self._owes_refresh:
                self._connection.notify("slicelens/refresh", {})
        self._preparation_due, self._unfinished, self._owes_refresh = None, None, False
        self._has_prepared = self._may_be_cold = True

    def _warm(self) -> None:
        try:
            for workspace in self.session.workspaces.values():
                for path in self.session.open_paths(workspace):
                    workspace.index(language_of(path)).warm(path)
        except Exception as error:  # A request will meet the same fault, and report it.
            record_fault(error)
        self._may_be_cold = False

    def _prepare_workspace(self, workspace: Workspace) -> None:
        job = self.scheduler.current
        asked = self._unfinished.asked if self._unfinished else []
        paths = [query.criteria[0].path for query in asked if query.workspace is workspace]
        in_use = {language_of(path) for path in paths + self.session.open_paths(workspace)}
        job.hospitable = False
        for language in sorted(workspace.languages(), key=lambda each: each not in in_use):
            index, linker = workspace.index(language), workspace.linker(language)
            job.hospitable = not index.is_small
            first = not linker.has_linked
            if index.is_small and not first:
                continue  # Catching up takes the next request no time to speak of.
            index.complete()
            if language in in_use:
                linker.link()
            job.steadfast = False
            if first and linker.has_linked:
                self._collector.reset_baseline()

    def _rehearse(self) -> None:
        """Walk the provisional slice in full, so that its graphs and summaries are at hand."""
        if self._unfinished is not None:
            with suppress(InputError):
                for query in self._unfinished.queries():
                    query.walk()
            self._rehearsed = _place_of(self._unfinished)

    @contextmanager
    def _long_work(self, token: Any) -> Iterator[None]:
        """It shows its progress, under the client's token if there is one."""
        job, started = self.scheduler.current, time.monotonic()
        window = self.session.capabilities.json.get("window")
        self._progress[job] = Progress(
            self._connection,
            token if type(token) in (int, str) else None,
            may_create_token=isinstance(window, dict) and window.get("workDoneProgress") is True,
            delay=_SECONDS_OF_QUIET * self._has_prepared,
        )
        try:
            yield
        finally:
            self._progress.pop(job).end()
            if time.monotonic() - started > _SECONDS_OF_QUIET:
                self._collector.freeze()  # Scanning what long work made would stall a keystroke.


def _place_of(request: Request) -> list[Any]:
    return [request.params.json.get(key) for key in ("textDocument", "position", "range")]
