"""Round trips to a real server, as an editor makes them."""

import time
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from functools import partial

from benchmarks.client import Client, ServerError, at
from benchmarks.corpus import Project
from benchmarks.measuring import (
    against,
    empty_cache,
    milliseconds,
    percentile,
    print_table,
    resident_megabytes,
)
from benchmarks.sampling import Sample, sample_project

PROJECTS = (
    "cjson",
    "lua",
    "byacc",
    "flex",
    "commons-lang",
    "java.util",
    "jdk.compiler",
    "java.base",
)
_FUNCTION_SCOPE_ONLY = ("java.base",)
_WITH_A_WORKSPACE_TARGET = ("Lua", "Commons Lang")
_CRITERIA = 40
_WORKSPACE_CRITERIA = 20
_PATIENCE_SECONDS = 3600


def run(projects: Sequence[Project]) -> None:
    rows = list(map(_rows, projects))
    header = ["program", "slice, warm (≤ 30 ms)", "hover, warm (≤ 30 ms)"]
    header += ["after a space (≤ 100 ms)", "after a letter (≤ 100 ms)", "the same, median"]
    header += ["complete after a space", "after a letter"]
    print_table("Function scope in the server, 95th percentile", header, [row for row, _ in rows])
    header = [
        "program",
        "slowest, which finds the core",
        "95th percentile",
        "cancelling (≤ 100 ms)",
    ]
    header += ["peak memory"]
    print_table("Workspace scope in the server", header, [row for _, row in rows if row])


@contextmanager
def server_on(project: Project) -> Iterator[Client]:
    with empty_cache() as environment, Client(environment, _PATIENCE_SECONDS) as client:
        client.initialize(project.root)
        yield client


def open_sample(client: Client, sample: Sample) -> None:
    client.open(sample.uri, sample.criterion.document.text())


def settle(client: Client, sample: Sample) -> None:
    """Ask until the answer is not provisional."""
    while True:
        client.received.clear()
        result = client.slice(sample.uri, sample.position)
        faulty = any("could not be analysed" in each["message"] for each in result["assumptions"])
        if result["complete"] or faulty:
            return
        client.notification("slicelens/refresh")


def _rows(project: Project) -> tuple[list[str], list[str]]:
    samples = sample_project(project, _CRITERIA)
    with server_on(project) as client:
        for sample in {sample.uri: sample for sample in samples}.values():
            open_sample(client, sample)
        for sample in samples:
            settle(client, sample)
        warm = [milliseconds(partial(client.slice, each.uri, each.position)) for each in samples]
        hovers = [
            partial(client.request, "textDocument/hover", at(s.uri, s.position)) for s in samples
        ]
        for hover in hovers:
            hover()
        hover_times = list(map(milliseconds, hovers))
        wide = [] if project.title in _FUNCTION_SCOPE_ONLY else _wide_row(project, client, samples)
        spaces, letters = ([_keystroke(client, each, key) for each in samples] for key in " q")
    return [
        project.title,
        _cell(warm, 30),
        _cell(hover_times, 30),
        *(_cell([time for time, _ in typed], 100) for typed in (spaces, letters)),
        f"{percentile([time for time, _ in letters], 50):.0f} ms",
        *(f"{sum(done for _, done in typed) / len(typed):.0%}" for typed in (spaces, letters)),
    ], wide


def _wide_row(project: Project, client: Client, samples: list[Sample]) -> list[str]:
    samples = samples[:_WORKSPACE_CRITERIA]
    times = [
        milliseconds(partial(client.slice, each.uri, each.position, scope="workspace"))
        for each in samples
    ]
    # Forward, for which there is no core yet, so that there is long work to cancel.
    stops = [_cancel(client, each) for each in samples]
    memory = resident_megabytes(client.process.pid, "VmHWM")
    return [
        project.title,
        f"{max(times):,.0f} ms",
        _cell(times, 1000 if project.title in _WITH_A_WORKSPACE_TARGET else max(times)),
        _cell(stops, 100),
        against(memory, project.megabytes or memory, f"{memory:,.0f} MB"),
    ]


def _keystroke(client: Client, sample: Sample, key: str) -> tuple[float, bool]:
    """The key is typed after the criterion, and afterwards removed again. A letter makes a name
    that nothing declares, which changes the function and mostly the linkage too."""
    settle(client, sample)
    after = sample.position | {"character": sample.position["character"] + 1}
    started = time.perf_counter()
    client.change(sample.uri, key, after)
    result = client.slice(sample.uri, sample.position)
    elapsed = (time.perf_counter() - started) * 1000
    client.change(sample.uri, "", after, after | {"character": after["character"] + 1})
    return elapsed, result["complete"]


def _cancel(client: Client, sample: Sample) -> float:
    """Until the analysis thread is free again, which a request that has to wait its turn shows."""
    number = client.begin(
        "slicelens/slice",
        at(sample.uri, sample.position)
        | {"scope": "workspace", "direction": "forward", "union": True},
    )
    time.sleep(0.02)
    started = time.perf_counter()
    client.notify("$/cancelRequest", {"id": number})
    client.request("slicelens/clear")
    elapsed = (time.perf_counter() - started) * 1000
    with suppress(ServerError):
        client.result(number)
    return elapsed


def _cell(times: Sequence[float], limit: float) -> str:
    value = percentile(times, 95)
    return against(value, limit, f"{value:,.0f} ms")
