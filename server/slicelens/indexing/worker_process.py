"""The child's side of parallel lowering: the main program of a worker that `worker_pool` starts.

It receives the setups and the cache, and then answers each `Task` with a pickled `FileRecord`. It
exits as soon as the parent's pipe closes, even in the middle of a file.
"""

import faulthandler
import os
import pickle
import queue
import signal
import sys
from contextlib import suppress
from typing import IO

from slicelens.files.documents import Document
from slicelens.files.sources import Sources
from slicelens.indexing.lowering import Lowering
from slicelens.indexing.worker_pool import Task, receive, send
from slicelens.runtime.budget import MEGABYTE
from slicelens.runtime.errors import InputError
from slicelens.runtime.interpreter import Collector, start_deep_thread
from slicelens.storage.cache import Cache, dump

_TIMEOUT_SECONDS_PER_MEGABYTE = 300


def main() -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    if hasattr(os, "nice"):
        os.nice(5)  # The editor and the answers that it waits for come first.
    replies = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)  # A stray print must not corrupt the replies.
    messages: queue.SimpleQueue[bytes] = queue.SimpleQueue()

    def work() -> None:
        try:
            _serve(messages, replies)
        finally:
            os._exit(1)

    start_deep_thread(work, "lowering")
    with suppress(EOFError, OSError):
        while True:
            messages.put(receive(sys.stdin.buffer))
    os._exit(0)


def _serve(messages: queue.SimpleQueue[bytes], replies: IO[bytes]) -> None:
    setups, cache = pickle.loads(messages.get())
    sources = Sources()
    lowerings = {setup.root: Lowering(setup, sources) for setup in setups}
    collector = Collector()
    collector.stop_scanning()
    send(replies, b"")
    while True:
        task: Task = pickle.loads(messages.get())
        for path, buffer in task.changes.items():
            sources.forget(path)
            sources.buffers.pop(path, None)
            if buffer is not None:
                sources.buffers[path] = Document(path, buffer)
            for lowering in lowerings.values():
                for spelling in sources.spellings(path):
                    lowering.changed(spelling)
        # A stuck worker exits at the timeout, and the pool treats that like a crash.
        megabytes = sources.size(task.path) / MEGABYTE
        faulthandler.dump_traceback_later(
            _TIMEOUT_SECONDS_PER_MEGABYTE * (1 + megabytes), exit=True
        )
        reply = _lower(lowerings[task.root], task, cache)
        faulthandler.cancel_dump_traceback_later()
        send(replies, reply)
        collector.collect_if_grown(3)


def _lower(lowering: Lowering, task: Task, cache: Cache | None) -> bytes:
    try:
        record = lowering.outline(task.path)
        lowering.finish(record, task.failure)
    except InputError:
        return b""  # The main process will meet the same error, and can report it.
    pickled = dump(record)
    if cache is not None:
        cache.store_record(lowering.setup, record, pickled)
    return pickled


if __name__ == "__main__":
    main()
