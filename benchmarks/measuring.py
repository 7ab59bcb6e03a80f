"""Clocks, memory, the floor that times are compared with, and tables."""

import os
import re
import subprocess
import tempfile
import time
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import NamedTuple

import tree_sitter
import tree_sitter_c
import tree_sitter_java

from benchmarks.corpus import Project

MEGABYTE = 1 << 20


class Run(NamedTuple):
    seconds: float
    cpu_seconds: float
    """Of the main process alone, since workers are killed and not waited for."""
    megabytes: float
    """The peak of the process and its children together."""


def run_measured(command: Sequence[str], environment: Mapping[str, str] | None = None) -> Run:
    started, peak = time.perf_counter(), 0.0
    with subprocess.Popen(command, env=environment, stdout=subprocess.DEVNULL) as process:
        while not (status := os.wait4(process.pid, os.WNOHANG))[0]:
            peak = max(peak, resident_megabytes(process.pid))
            time.sleep(0.02)
        seconds = time.perf_counter() - started
    if status[1]:
        raise SystemExit(f"failed: {' '.join(command)}")
    usage = status[2]
    return Run(seconds, usage.ru_utime + usage.ru_stime, max(peak, _own_peak(usage.ru_maxrss)))


def _own_peak(kilobytes: int) -> float:
    """Linux starts a child's peak at its parent's, so a smaller one says nothing."""
    return kilobytes / 1024 if kilobytes / 1024 > resident_megabytes(os.getpid(), "VmHWM") else 0


def resident_megabytes(pid: int, field: str = "VmRSS") -> float:
    """Of a process and its children. `VmHWM` gives the peak."""
    with suppress(OSError, IndexError):
        kilobytes = re.findall(rf"{field}:\s*(\d+)", Path(f"/proc/{pid}/status").read_text())[0]
        return int(kilobytes) / 1024 + sum(map(resident_megabytes, children(pid)))
    return 0


def children(pid: int) -> list[int]:
    found: list[int] = []
    with suppress(OSError):
        for listing in Path(f"/proc/{pid}/task").glob("*/children"):
            found += map(int, listing.read_text().split())
    return found


def milliseconds(work: Callable[[], object]) -> float:
    started = time.perf_counter()
    work()
    return (time.perf_counter() - started) * 1000


def floor_seconds(project: Project) -> float:
    """Parsing the files with tree-sitter and visiting every node from Python: the best of three."""
    c, java = (
        tree_sitter.Parser(tree_sitter.Language(grammar.language()))
        for grammar in (tree_sitter_c, tree_sitter_java)
    )
    paths = project.sources()

    def visit_all() -> None:
        for path in paths:
            waiting = [(java if path.suffix == ".java" else c).parse(path.read_bytes()).root_node]
            while waiting:
                waiting += waiting.pop().children

    return min(milliseconds(visit_all) for _ in range(3)) / 1000


@contextmanager
def empty_cache() -> Iterator[dict[str, str]]:
    """An environment whose disk cache is new, and is removed afterwards."""
    with tempfile.TemporaryDirectory() as folder:
        yield os.environ | {"SLICELENS_CACHE_DIR": folder}


def percentile(values: Sequence[float], share: float) -> float:
    """By nearest rank."""
    return sorted(values)[max(0, -int(-share * len(values) // 100) - 1)]


def against(value: float, limit: float, text: str) -> str:
    return text if value <= limit else f"**{text}** (missed)"


def print_table(title: str, header: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    """Markdown, a row at a time as it is measured."""
    print(f"### {title}\n\n| {' | '.join(header)} |\n|{' --- |' * len(header)}", flush=True)
    for row in rows:
        print(f"| {' | '.join(map(str, row))} |", flush=True)
    print()
