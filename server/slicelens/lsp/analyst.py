"""Decides how much work a request may take, and what is done while nothing is asked.

A function-scope request gets a short time for the complete answer. If that is not enough, it gets a
provisional answer, from its own function alone. Background work then prepares the complete one, and
sends `slicelens/refresh` so that the client asks again.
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

# The time that a quick request gets before it falls back to a provisional answer: one of the first
# two, plus the third for each instruction of the cursor's function.
_SECONDS_FOR_A_FULL_ANSWER = 0.25
_SECONDS_WHILE_TYPING = 0.04
_SECONDS_PER_INSTRUCTION = 0.00003
_SECONDS_OF_QUIET = 0.3
"""Background work waits this long after a change, since typing would only interrupt it."""
_CHANGES_BETWEEN_COLLECTIONS = 50


class Analyst(Monitor):
    """The policy of the analysis thread: it wraps each job, and is the monitor of each workspace.

    After an edit that makes a large workspace need linking again, for example:

        change(edit)      schedules a *preparation*: indexing and linking in the background
        answer(slice)     finds the program not linked, and answers provisionally
        _prepare()        links, computes that slice in full, and sends `slicelens/refresh`
        answer(slice)     is complete, and quick, as its graphs and summaries are cached
    """

    def __init__(self, connection: Connection) -> None:
        self.session = Session(connection, self)
        self.scheduler = Scheduler(lambda: self.session.revision, self._next_background_job)
        self.watcher = Watcher(self.session)
        self._connection = connection
        self._collector = Collector()
        self._budget = MemoryBudget()
        self._progress: dict[Job, Progress] = {}
        self._preparation_due: float | None = None
        """On the monotonic clock. None if nothing has changed since the last preparation."""
        self._has_prepared = False
        self._busy_until = 0.0
        """Until then the user counts as active, and housekeeping waits."""
        self._needs_warming = False
        self._has_answered = False
        self._change_count = 0
        self._needs_refresh = False
        """The next preparation ends by sending `slicelens/refresh`."""
        self._provisional_request: Request | None = None
        """The latest request that got a provisional answer."""
        self._precomputed_place: list[Any] | None = None
        """Where that was, once its slice has been computed in the background. A request there gets
        no time limit, or provisional answers and refreshes could follow each other for ever."""
        self._has_time_limit = True
        """Of the quick request that is running."""
        self._shown_errors: dict[str, bool] = {}
        """Each message, with whether it is about bad input. Those are forgotten after a successful
        preparation, so that a mistake that is made again is shown again."""

    # The `Monitor` interface, which workspaces call in the middle of a job.

    def checkpoint(self) -> None:
        self.scheduler.checkpoint()
        if self.scheduler.runs_quick_jobs:  # Only long work on a large workspace does.
            self._budget.check()
        progress = self._progress.get(self.scheduler.current)
        if progress is not None and progress.is_activity_due:
            progress.report_activity()

    def is_hurried(self, size: int) -> bool:
        job = self.scheduler.current
        if not job.quick:
            if not job.background:  # A preparation decides this for each of its phases.
                self.scheduler.allow_quick_jobs()
            return False
        if self.scheduler.is_nested:
            raise NotReadyError  # The outer job may be in the middle of using the program.
        if self._has_time_limit:
            typing = self._preparation_due is not None
            seconds = _SECONDS_WHILE_TYPING if typing else _SECONDS_FOR_A_FULL_ANSWER
            self.scheduler.limit_time(seconds + size * _SECONDS_PER_INSTRUCTION)
        return True

    def progress(self, stage: Stage, done: int, total: int) -> None:
        job = self.scheduler.current
        if stage is Stage.FIRST_LINK and job.background and self.scheduler.runs_quick_jobs:
            # Every complete answer needs this link, and steady typing would restart it for ever.
            self.scheduler.make_uninterruptible()
        if job in self._progress:
            self._progress[job].report(stage.value, done, total)

    # The jobs that the client causes.

    def answer(self, method: Method, request: Request) -> Any:
        """Run the request's handler, and return its result."""
        try:
            return self._answer(method, request)
        finally:
            self._busy_until = time.monotonic() + _SECONDS_OF_QUIET

    def _answer(self, method: Method, request: Request) -> Any:
        job = self.scheduler.current
        if not job.quick or self.watcher.should_poll_before_quick_request:
            self._poll()
        self._has_answered = True
        request.start_counting()
        if not job.quick:
            with self._long_work(request.params.json.get("workDoneToken"), method.activity):
                return method.handle(request)
        return self._answer_quickly(method, request)

    def _answer_quickly(self, method: Method, request: Request) -> Any:
        """Try for the complete answer within the time limit, and else give a provisional one."""
        self._has_time_limit = _place_of(request) != self._precomputed_place
        try:
            try:
                with self.scheduler.phase():
                    return method.handle(request)
            except NotReadyError:
                self._provisional_request, self._needs_refresh = request, True
                self._preparation_due = self._preparation_due or time.monotonic()
            except InputError:
                raise
            except Exception as error:
                # The fault may lie anywhere in the program, and this function can do without it.
                self._show_error(error)
            self.provisional = True
            return method.handle(request)
        finally:
            self.provisional = False

    def change(self, apply: Callable[[], None]) -> None:
        """Apply a change to documents, folders or settings, and schedule a preparation."""
        try:
            apply()
        except Exception as error:
            self._show_error(error)
        self.session.traces.drop_outdated()
        self._precomputed_place = None
        self._preparation_due = time.monotonic() + _SECONDS_OF_QUIET * self._has_prepared
        self._busy_until = self._preparation_due
        self._change_count += 1
        if self._change_count % _CHANGES_BETWEEN_COLLECTIONS == 0 and not self.scheduler.is_nested:
            self._collector.collect_recent()
            self._collector.collect_if_grown(2)

    def _show_error(self, error: Exception) -> None:
        """Show an error that no response can carry. Each message is shown once."""
        record_fault(error)
        message = str(error) if isinstance(error, InputError) else describe_fault(error)
        if message not in self._shown_errors:
            self._shown_errors[message] = isinstance(error, InputError)
            if not isinstance(error, InputError):
                logging.getLogger(__name__).error("a job failed", exc_info=error)
            shown = ShowMessageParams(MessageType.Error, f"slicelens: {message}")
            self._connection.notify(WINDOW_SHOW_MESSAGE, shown)

    # Background work.

    def _next_background_job(self) -> Job | float:
        now = time.monotonic()
        if self._preparation_due is not None and self._preparation_due <= now:
            return Job(self._prepare, quick=False, background=True)
        # Nobody waits for housekeeping, so it is done only while the cursor rests.
        due = max(self._busy_until, 0 if self._needs_warming else self.watcher.due)
        if due <= now:
            return Job(self._do_housekeeping, quick=False, background=True)
        return min(due, self._preparation_due or due) - now

    def _do_housekeeping(self) -> None:
        """Poll the disk, warm the front ends and collect garbage, each if it is due."""
        if self.watcher.due <= time.monotonic():
            self._poll()
        if self._needs_warming:
            self._warm()
        if self._preparation_due is None:
            self._collector.collect_if_grown(1.5)

    def _poll(self) -> None:
        revision = self.session.revision
        try:
            self.watcher.poll()
        finally:
            if revision != self.session.revision:
                self._needs_refresh |= self._has_answered
                self._preparation_due = time.monotonic() + _SECONDS_OF_QUIET

    def _prepare(self) -> None:
        """Index and link. It stays due if it is interrupted, or if something changes meanwhile."""
        due = self._preparation_due
        try:
            with self._long_work(None):
                for workspace in list(self.session.workspaces.values()):
                    self._prepare_workspace(workspace)
            if due != self._preparation_due:
                return
            self._precompute_slice()
            for listener in self.session.listeners:
                listener()
            self._shown_errors = {text: bad for text, bad in self._shown_errors.items() if not bad}
        except Exception as error:
            self._show_error(error)
            for workspace in self.session.workspaces.values():
                workspace.close()
        else:
            if self._needs_refresh:
                self._connection.notify("slicelens/refresh", {})
        self._preparation_due, self._provisional_request, self._needs_refresh = None, None, False
        self._has_prepared = self._needs_warming = True

    def _warm(self) -> None:
        """Fill the front ends' caches for the open files, so that the first edit is quick."""
        try:
            for workspace in self.session.workspaces.values():
                for path in self.session.open_paths(workspace):
                    workspace.index(language_of(path)).warm(path)
        except Exception as error:  # A request will meet the same fault, and report it.
            record_fault(error)
        self._needs_warming = False

    def _prepare_workspace(self, workspace: Workspace) -> None:
        """Index every language, and link those that are in use, which go first."""
        asked = self._provisional_request.asked if self._provisional_request else []
        paths = [query.criteria[0].path for query in asked if query.workspace is workspace]
        in_use = {language_of(path) for path in paths + self.session.open_paths(workspace)}
        for language in sorted(workspace.languages(), key=lambda each: each not in in_use):
            index, linker = workspace.index(language), workspace.linker(language)
            is_first_link = not linker.has_linked
            if index.is_small and not is_first_link:
                continue  # The next request can do this itself with no noticeable delay.
            with self.scheduler.phase():
                if not index.is_small:
                    self.scheduler.allow_quick_jobs()
                index.complete()
                if language in in_use:
                    linker.link()
            if is_first_link and linker.has_linked:
                self._collector.reset_baseline()

    def _precompute_slice(self) -> None:
        """Walk the provisional slice in full, so that its graphs and summaries are cached."""
        if self._provisional_request is not None:
            with suppress(InputError):
                for query in self._provisional_request.queries():
                    query.walk()
            self._precomputed_place = _place_of(self._provisional_request)

    @contextmanager
    def _long_work(self, token: Any, activity: str = "") -> Iterator[None]:
        """Show the block's progress, under the client's token if there is one."""
        job, started = self.scheduler.current, time.monotonic()
        window = self.session.capabilities.json.get("window")
        self._progress[job] = Progress(
            self._connection,
            token if type(token) in (int, str) else None,
            may_create_token=isinstance(window, dict) and window.get("workDoneProgress") is True,
            delay=_SECONDS_OF_QUIET * self._has_prepared,
            activity=activity,
        )
        try:
            yield
        finally:
            self._progress.pop(job).end()
            if time.monotonic() - started > _SECONDS_OF_QUIET:
                self._collector.freeze()  # Scanning what long work made would stall a keystroke.


def _place_of(request: Request) -> list[Any]:
    """The document and the cursor or selection, for comparing requests."""
    return [request.params.json.get(key) for key in ("textDocument", "position", "range")]
