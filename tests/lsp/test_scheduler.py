"""The rules that a running job sets for its checkpoints."""

import queue
import sys

import pytest

from slicelens.lsp.scheduler import Job, Scheduler
from slicelens.runtime.monitor import NotReadyError


class Harness(Scheduler):
    """Jobs submit each other, so the order of events does not depend on timing."""

    def __init__(self):
        self.events = []
        self.edits = 0
        self.idle = queue.SimpleQueue()
        super().__init__(lambda: self.edits, self.on_idle)

    def on_idle(self):
        self.idle.put(None)
        return 3600.0

    def edit(self):
        self.edits += 1
        self.events.append("edit")

    def note(self, event, **kind):
        return Job(lambda: self.events.append(event), **kind)

    def events_of(self, work, **kind):
        self.submit(Job(work, **kind))
        self.start()
        self.idle.get(timeout=60)
        return self.events


@pytest.fixture
def scheduler():
    limit = sys.getrecursionlimit()  # Starting the thread raises it.
    yield Harness()
    sys.setrecursionlimit(limit)


def test_quick_jobs_run_nested_only_in_the_phase_that_allows_them(scheduler):
    def work():
        with scheduler.phase():
            scheduler.allow_quick_jobs()
            scheduler.submit(scheduler.note("slow", quick=False))
            scheduler.submit(scheduler.note("inside"))
            scheduler.checkpoint()
        scheduler.submit(scheduler.note("outside"))
        scheduler.checkpoint()
        scheduler.events.append("done")

    assert scheduler.events_of(work, quick=False) == ["inside", "done", "slow", "outside"]


@pytest.mark.parametrize(
    ("background", "uninterruptible", "expected"),
    [
        (False, False, ["start", "edit", "start", "done"]),
        (True, False, ["start", "edit"]),
        (True, True, ["start", "edit", "done"]),
    ],
)
def test_an_edit_in_the_middle_of_a_job(scheduler, background, uninterruptible, expected):
    def work():
        scheduler.events.append("start")
        scheduler.allow_quick_jobs()
        if uninterruptible:
            scheduler.make_uninterruptible()
        if not scheduler.edits:
            scheduler.submit(Job(scheduler.edit))
        scheduler.checkpoint()
        scheduler.events.append("done")

    assert scheduler.events_of(work, quick=False, background=background) == expected


def test_an_uninterruptible_job_can_be_cancelled(scheduler):
    def work():
        scheduler.make_uninterruptible()
        scheduler.events.append("start")
        scheduler.current.cancel()
        scheduler.checkpoint()
        scheduler.events.append("done")

    assert scheduler.events_of(work, quick=False) == ["start"]


def test_a_time_limit_is_not_extended_and_ends_with_its_phase(scheduler):
    def work():
        with scheduler.phase():
            scheduler.limit_time(-1)
        scheduler.checkpoint()
        scheduler.limit_time(-1)
        scheduler.limit_time(3600)
        try:
            scheduler.checkpoint()
        except NotReadyError:
            scheduler.events.append("too late")
        scheduler.checkpoint()
        scheduler.events.append("done")

    assert scheduler.events_of(work) == ["too late", "done"]
