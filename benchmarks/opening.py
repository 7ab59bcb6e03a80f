"""From opening a file in a fresh server with no cache to the first answer, and to a full one."""

import time
from collections.abc import Sequence

from benchmarks.corpus import Project
from benchmarks.editing import open_sample, server_on, settle
from benchmarks.measuring import against, print_table, resident_megabytes
from benchmarks.sampling import sample_project

PROJECTS = ("lua", "commons-lang", "java.util", "java.base")
_FRESH_SERVERS = 5


def run(projects: Sequence[Project]) -> None:
    header = ["program", "lines", "first answer (≤ 1 s)", "complete answer", "server's peak memory"]
    print_table("Opening a file with no cache", header, map(_row, projects))


def _row(project: Project) -> list[str]:
    samples, firsts = sample_project(project, _FRESH_SERVERS), []
    for sample in samples:
        with server_on(project) as client:
            started = time.perf_counter()
            open_sample(client, sample)
            client.slice(sample.uri, sample.position)
            firsts.append(time.perf_counter() - started)
            if sample is samples[-1]:
                settle(client, sample)
                complete = time.perf_counter() - started
                memory = resident_megabytes(client.process.pid, "VmHWM")
    return [
        project.title,
        f"{sum(path.read_bytes().count(10) for path in project.sources()):,}",
        against(max(firsts), 1, f"{max(firsts):.2f} s"),
        f"{complete:.1f} s",
        against(memory, project.megabytes or memory, f"{memory:,.0f} MB"),
    ]
