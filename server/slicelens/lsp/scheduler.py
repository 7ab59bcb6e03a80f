"""Runs all analysis on one thread of its own, so that the protocol loop is always free.

The engine is not thread-safe, and Python's threads would only take turns anyway. Instead long work
calls `checkpoint` often. That is where it is cancelled, and where quick jobs, such as an edit or a
hover, run nested in it. If one of them changes what it was working on, it starts again.
"""

import logging
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field, replace

from slicelens.runtime.faults import record_fault
from slicelens.runtime.interpreter import start_deep_thread
from slicelens.runtime.monitor import NotReadyError


class Interrupted(BaseException):
    """Unwinds a job from a checkpoint. It is no `Exception`, so no fault handler catches it."""


@dataclass(eq=False)
class Job:
    """A piece of work for the analysis thread.

    For example:
        Job(apply_edit)                                   # quick
        Job(slice_workspace, quick=False)                 # restarts if an edit outdates it
        Job(index_files, quick=False, background=True)    # abandoned when it holds up another job
    """

    work: Callable[[], None]
    quick: bool = True
    """It may run nested in a job that is not quick."""
    ordered: bool = False
    """It never overtakes another ordered job. Requests that change the union are ordered."""
    background: bool = False
    """It is abandoned as soon as a job waits that cannot run nested in it."""
    is_cancelled: bool = field(default=False, init=False)

    def cancel(self) -> None:
        """From any thread. The job does not start, or stops at its next checkpoint."""
        self.is_cancelled = True


@dataclass
class _Rules:
    """What a running job has asked of its checkpoints."""

    runs_quick_jobs: bool = False
    uninterruptible: bool = False
    deadline: float | None = None
    """On the monotonic clock."""


@dataclass
class _Running:
    job: Job
    rules: _Rules = field(default_factory=_Rules)


class Scheduler:
    """Runs jobs in order of arrival. Any thread may `submit`; the rest is for the running job.

    A job learns only as it goes whether it will be long, so it sets the rules for its checkpoints
    as it goes. They last to the end of the job, or of the `phase` that they were set in:

        with scheduler.phase():
            scheduler.allow_quick_jobs()
            index.complete()    # A hover is answered at one of the checkpoints in here.
        publish()               # Here it waits.
    """

    def __init__(self, revision: Callable[[], object], idle: Callable[[], Job | float]) -> None:
        """`revision` gives a value that changes whenever the sources do. `idle` is called when no
        job waits, and gives a background job, or the seconds until it should be called again."""
        self._revision = revision
        self._idle = idle
        self._waiting: list[Job] = []
        self._stack: list[_Running] = []
        """The outer job, and then the quick job that is nested in it, if any."""
        self._arrival = threading.Condition()

    def start(self) -> None:
        start_deep_thread(self._serve, "analysis")

    def submit(self, job: Job) -> None:
        with self._arrival:
            self._waiting.append(job)
            self._arrival.notify()

    # For the running job.

    @property
    def current(self) -> Job:
        return self._stack[-1].job

    @property
    def is_nested(self) -> bool:
        """The current job runs at a checkpoint of another."""
        return len(self._stack) > 1

    @property
    def runs_quick_jobs(self) -> bool:
        return self._stack[-1].rules.runs_quick_jobs

    def allow_quick_jobs(self) -> None:
        """Run waiting quick jobs at the current job's checkpoints."""
        self._stack[-1].rules.runs_quick_jobs = True

    def make_uninterruptible(self) -> None:
        """Neither restart the current job after an edit nor abandon it for another job. It can
        still be cancelled."""
        self._stack[-1].rules.uninterruptible = True

    def limit_time(self, seconds: float) -> None:
        """Raise `NotReadyError`, once, at the first checkpoint after that time. A limit that is
        already running stays as it is."""
        rules = self._stack[-1].rules
        if rules.deadline is None:
            rules.deadline = time.monotonic() + seconds

    @contextmanager
    def phase(self) -> Iterator[None]:
        """The rules that are set within the block end with it."""
        running = self._stack[-1]
        before = replace(running.rules)
        try:
            yield
        finally:
            running.rules = before

    def checkpoint(self) -> None:
        """May run quick jobs, and may raise `Interrupted` or `NotReadyError`."""
        running = self._stack[-1]
        job, rules = running.job, running.rules
        if job.is_cancelled:
            raise Interrupted
        if rules.deadline is not None and time.monotonic() > rules.deadline:
            rules.deadline = None
            raise NotReadyError
        if self._waiting and not job.quick:
            self._yield_to_waiting_jobs(job, rules)

    def _yield_to_waiting_jobs(self, job: Job, rules: _Rules) -> None:
        revision = self._revision()
        while rules.runs_quick_jobs and (nested := self._take_job_to_nest(job)):
            self._run(_Running(nested))
        is_outdated = revision != self._revision()
        must_yield = job.background and self._is_a_job_blocked(rules)
        if job.is_cancelled or ((is_outdated or must_yield) and not rules.uninterruptible):
            raise Interrupted

    def _is_a_job_blocked(self, rules: _Rules) -> bool:
        with self._arrival:
            return any(
                not (job.is_cancelled or (job.quick and rules.runs_quick_jobs))
                for job in self._waiting
            )

    def _take_job_to_nest(self, outer: Job) -> Job | None:
        """A cancelled job is taken too, which only drops it from the queue."""
        with self._arrival:
            follows_ordered = outer.ordered
            for job in self._waiting:
                if job.is_cancelled or (job.quick and not (job.ordered and follows_ordered)):
                    self._waiting.remove(job)
                    return job
                follows_ordered |= job.ordered
        return None

    # The thread's loop.

    def _serve(self) -> None:
        while True:
            running = _Running(self._next())
            # An interrupted background job is not restarted here: `idle` gives it again when due.
            while not self._run(running) and not running.job.background:
                pass

    def _next(self) -> Job:
        with self._arrival:
            while not self._waiting:
                idle = self._idle()
                if isinstance(idle, Job):
                    return idle
                self._arrival.wait(idle)
            return self._waiting.pop(0)

    def _run(self, running: _Running) -> bool:
        """False if the job was interrupted and is still wanted."""
        job = running.job
        self._stack.append(running)
        try:
            if not job.is_cancelled:
                job.work()
        except Interrupted:
            return job.is_cancelled
        except Exception as error:
            record_fault(error)
            logging.getLogger(__name__).exception("a job failed")
        finally:
            self._stack.pop()
        return True
