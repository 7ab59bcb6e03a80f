"""The parent's side of parallel lowering: starts worker processes and hands them files.

Workers are plain child processes that run `worker_process` and talk over pipes. `multiprocessing`
would either fork a process that has threads or import the caller's main module again, and its pools
lose all work when one member dies.
"""

import queue
import subprocess
import sys
import threading
from collections import deque
from collections.abc import Iterable, Mapping
from contextlib import suppress
from typing import IO, NamedTuple

from slicelens.runtime.faults import record_fault
from slicelens.storage.cache import Cache, dump
from slicelens.storage.records import Setup

DIED = "internal error: the worker process died on this file"
_ATTEMPTS = ("", "", DIED)
"""The `Task.failure` of each attempt at a file. After two workers have died on it, the third
lowers its functions as opaque code."""


class Task(NamedTuple):
    """A request to a worker to lower one file."""

    path: str
    root: str
    changes: Mapping[str, bytes | None]
    """Files that changed since the worker's last task: a buffer's text, or None for the disk's."""
    failure: str
    """If not empty, lower every unit as opaque code and give this as the reason."""


class Outcome(NamedTuple):
    """The result of a task."""

    path: str
    pickled: bytes
    """The `FileRecord`. If it is empty and not `fatal`, the main process lowers the file itself."""
    fatal: bool = False
    """Each worker that tried the file died."""


class WorkerPool:
    """A queue of files, served by `size` threads that each drive one worker process."""

    def __init__(
        self, size: int, setups: list[Setup], cache: Cache | None, buffers: Mapping[str, bytes]
    ) -> None:
        self.submitted: set[str] = set()
        """The files whose outcome has not been taken yet."""
        self._setup_message = dump((setups, cache))
        self._changes: list[tuple[str, bytes | None]] = list(buffers.items())
        self._tasks: deque[tuple[str, str]] = deque()
        self._available = threading.Semaphore(0)
        self._outcomes: queue.SimpleQueue[Outcome] = queue.SimpleQueue()
        self._processes: list[subprocess.Popen[bytes]] = []
        self._closed = False
        self._threads = [threading.Thread(target=self._serve, daemon=True) for _ in range(size)]
        for thread in self._threads:
            thread.start()

    def submit(self, files: Iterable[tuple[str, str]]) -> None:
        """Each file is a path, and the root of its folder."""
        for path, root in files:
            self.submitted.add(path)
            self._tasks.append((path, root))
            self._available.release()

    def changed(self, path: str, buffer: bytes | None) -> None:
        """Note a change for each worker's next task. A `buffer` of None means the file on disk."""
        self._changes.append((path, buffer))

    def take(self, timeout: float) -> Outcome | None:
        try:
            outcome = self._outcomes.get(timeout=timeout)
        except queue.Empty:
            return None
        self.submitted.discard(outcome.path)
        return outcome

    def close(self) -> None:
        self._closed = True
        self._available.release(len(self._threads))
        for process in self._processes:
            process.kill()

    def _serve(self) -> None:
        process, changes_sent = None, 0
        while self._available.acquire() and not self._closed:
            path, root = self._tasks.popleft()
            outcome = Outcome(path, b"", fatal=True)
            for failure in _ATTEMPTS:
                if process is None:
                    process, changes_sent = self._start(), 0
                if process is None:
                    outcome = Outcome(path, b"")
                    break
                changes = self._changes[changes_sent:]
                changes_sent += len(changes)
                with suppress(OSError, EOFError):
                    task = Task(path, root, dict(changes), failure)
                    outcome = Outcome(path, _ask(process, dump(task)))
                    break
                self._record_death(f"on {path}")
                _stop(process)
                process = None
            self._outcomes.put(outcome)
        if process is not None:
            _stop(process)

    def _start(self) -> subprocess.Popen[bytes] | None:
        if self._closed:
            return None
        # -P keeps the current folder, which may be the workspace, off the module path.
        command = [sys.executable, "-P", "-m", "slicelens.indexing.worker_process"]
        try:
            process = subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE)
        except OSError:
            return None
        self._processes.append(process)
        try:
            _ask(process, self._setup_message)
        except (OSError, EOFError):
            self._record_death("as it started")
            _stop(process)
            return None
        return process

    def _record_death(self, when: str) -> None:
        if not self._closed:  # Closing kills the workers.
            record_fault(f"a worker process died {when}")


def send(pipe: IO[bytes], message: bytes) -> None:
    """A message is its length in eight bytes, and then its content."""
    pipe.writelines((len(message).to_bytes(8, "big"), message))
    pipe.flush()


def receive(pipe: IO[bytes]) -> bytes:
    header = pipe.read(8)
    message = pipe.read(size := int.from_bytes(header, "big"))
    if len(header) < 8 or len(message) < size:
        raise EOFError
    return message


def _ask(process: subprocess.Popen[bytes], message: bytes) -> bytes:
    assert process.stdin is not None and process.stdout is not None
    send(process.stdin, message)
    return receive(process.stdout)


def _stop(process: subprocess.Popen[bytes]) -> None:
    process.kill()
    with suppress(OSError), process:
        pass  # Leaving the block closes the pipes and collects the exit status.
