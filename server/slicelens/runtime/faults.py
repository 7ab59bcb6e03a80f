"""A log of contained faults, so that tests and benchmarks can see them.

A fault is a bug in slicelens, as opposed to bad input. Where one is contained, the user still gets
an answer: a function whose graph cannot be built is kept whole, for example. Such an answer looks
sound to a test, so every place that contains a fault calls `record_fault`.

If SLICELENS_FAULT_LOG names a file, each fault is appended to it as one JSON string a line. Worker
and server processes inherit the variable, and so write to the same file.
"""

import json
import os
import tempfile
import traceback
from collections.abc import Iterator
from contextlib import contextmanager, suppress

from slicelens.runtime.errors import InputError

VARIABLE = "SLICELENS_FAULT_LOG"


def record_fault(fault: BaseException | str) -> None:
    """Log an exception, or a fault that has none. An `InputError` is no fault, and is left out."""
    path = os.environ.get(VARIABLE)
    if not path or isinstance(fault, InputError):
        return
    text = fault if isinstance(fault, str) else "".join(traceback.format_exception(fault, limit=-6))
    # One unbuffered write keeps the lines of several processes apart. A log that cannot be written
    # must not undo the containment.
    with suppress(OSError), open(path, "ab", buffering=0) as log:
        log.write(json.dumps(text).encode() + b"\n")


class FaultLog:
    """Reads the log at `path`."""

    def __init__(self, path: str) -> None:
        self._path = path
        self._position = 0

    def take(self) -> list[str]:
        """The faults that were recorded since the last call."""
        with open(self._path, "rb") as log:
            log.seek(self._position)
            lines = [line for line in log if line.endswith(b"\n")]
        self._position += sum(map(len, lines))
        return [json.loads(line) for line in lines]


class ContainedFaultError(Exception):
    def __init__(self, faults: list[str]) -> None:
        super().__init__(f"contained faults: {len(faults)}. The first:\n{faults[0]}")


@contextmanager
def failing_on_faults() -> Iterator[FaultLog]:
    """Raise `ContainedFaultError` at the end of the block if it left a fault in the log.

    This covers the processes that the block starts. Code that expects a fault takes it from the
    log. If the block raises, its own exception goes on, with the first fault as a note.
    """
    outer = os.environ.get(VARIABLE)
    with tempfile.TemporaryDirectory(prefix="slicelens-", ignore_cleanup_errors=True) as folder:
        path = os.path.join(folder, "faults.jsonl")
        open(path, "xb").close()
        log, os.environ[VARIABLE] = FaultLog(path), path
        try:
            yield log
        except Exception as error:
            if faults := log.take():
                error.add_note(str(ContainedFaultError(faults)))
            raise
        finally:
            if outer is None:
                del os.environ[VARIABLE]
            else:
                os.environ[VARIABLE] = outer
        if faults := log.take():
            raise ContainedFaultError(faults)
