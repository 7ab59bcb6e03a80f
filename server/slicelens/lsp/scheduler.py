"""Runs all analysis on one thread of its own, so that the protocol loop is always free.

The engine is not safe for two threads, and they would only take turns anyway. Instead long work
calls `checkpoint` often. That is where it is cancelled, and where quick jobs, such as an edit or a
hover, run in the middle of it. If one of them changes what it was working on, it starts again.
"""

import logging
import threading
import time
from collections.abc import Callable
from dataclasses import dataclass

from slicelens.runtime.faults import record_fault
from slicelens.runtime.interpreter import start_deep_thread
from slicelens.runtime.monitor import NotReadyError


class Interrupted(BaseException):
    """Not an `Exception`, so that nothing that contains faults takes it for one."""


@dataclass(eq=False)
class Job:
    work: Callable[[], None]
    quick: bool = True
    """It may run in the middle of a job that is not quick."""
    ordered: bool = False
    """It never overtakes another such job."""
    background: bool = False
    """It gives way to any job that cannot run in the middle of it."""
    hospitable: bool = False
    """Quick jobs run in the middle of it. The job sets this once it knows that it will be long."""
    steadfast: bool = False
    """It neither gives way nor starts again: stopping would lose much that is needed anyway."""
    cancelled: bool = False
    deadline: float | None = None
    """On the monotonic clock. Past it, a checkpoint raises `NotReadyError`."""


class Scheduler:
    def __init__(self, revision: Callable[[], object], idle: Callable[[], Job | float]) -> None:
        """`idle` gives background work, or the seconds until it should be asked again."""
        self._revision = revision
        self._idle = idle
        self._waiting: list[Job] = []
        self._running: list[Job] = []
        self._arrival = threading.Condition()

    def start(self) -> None:
        start_deep_thread(self._serve, "analysis")

    def submit(self, job: Job) -> None:
        with self._arrival:
            self._waiting.append(job)
            self._arrival.notify()

    @property
    def current(self) -> Job:
        return self._running[-1]

    @property
    def is_nested(self) -> bool:
        return len(self._running) > 1

    def checkpoint(self) -> None:
        job = self._running[-1]
        if job.cancelled:
            raise Interrupted
        if job.deadline is not None and time.monotonic() > job.deadline:
            job.deadline = None
            raise NotReadyError
        if self._waiting and not job.quick:
            self._make_way(job)

    def _make_way(self, job: Job) -> None:
        revision = self._revision()
        while job.hospitable and (guest := self._take_guest(job)):
            self._run(guest)
        outdated = revision != self._revision()
        in_the_way = job.background and self._is_in_the_way(job)
        if job.cancelled or ((outdated or in_the_way) and not job.steadfast):
            raise Interrupted

    def _is_in_the_way(self, job: Job) -> bool:
        with self._arrival:
            return any(
                not (each.cancelled or (each.quick and job.hospitable)) for each in self._waiting
            )

    def _take_guest(self, host: Job) -> Job | None:
        with self._arrival:
            held_back = host.ordered
            for job in self._waiting:
                if job.cancelled or (job.quick and not (job.ordered and held_back)):
                    self._waiting.remove(job)
                    return job
                held_back |= job.ordered
        return None

    def _serve(self) -> None:
        while True:
            job = self._next()
            while not self._run(job) and not job.background:
                pass

    def _next(self) -> Job:
        with self._arrival:
            while not self._waiting:
                idle = self._idle()
                if isinstance(idle, Job):
                    return idle
                self._arrival.wait(idle)
            return self._waiting.pop(0)

    def _run(self, job: Job) -> bool:
        """Whether the job is over."""
        self._running.append(job)
        try:
            if not job.cancelled:
                job.work()
        except Interrupted:
            return job.cancelled
        except Exception as error:
            record_fault(error)
            logging.getLogger(__name__).exception("a job failed")
        finally:
            self._running.pop()
        return True
