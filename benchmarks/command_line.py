"""A whole-workspace slice from the command line, against the floor."""

from collections.abc import Iterator, Sequence
from itertools import pairwise
from statistics import median

from benchmarks.client import SLICELENS
from benchmarks.corpus import Project
from benchmarks.measuring import against, empty_cache, floor_seconds, print_table, run_measured
from benchmarks.sampling import sample_project

PROJECTS = ("lua", "commons-lang", "java.util")
_CRITERIA = 3


def run(projects: Sequence[Project]) -> None:
    header = ["program", "floor", "no cache (≤ 20 floors)", "cached (≤ 5 floors)", "peak memory"]
    print_table("Whole-workspace slice from the command line", header, _rows(projects))


def _rows(projects: Sequence[Project]) -> Iterator[list[str]]:
    for project in projects:
        floors, cold, cached = [], [], []
        commands = [
            [*SLICELENS, "slice", sample.argument, "--root", str(project.root), "--format", "json"]
            for sample in sample_project(project, _CRITERIA + 1)
        ]
        for first, second in pairwise(commands):
            floors.append(floor_seconds(project))
            with empty_cache() as environment:
                cold.append(run_measured(first, environment))
                cached.append(run_measured(second, environment))
        floor = median(floors)
        times = [median(run.seconds for run in runs) for runs in (cold, cached)]
        yield [
            project.title,
            f"{floor:.2f} s",
            *(
                against(seconds / floor, limit, f"{seconds:.1f} s, {seconds / floor:.1f} floors")
                for seconds, limit in zip(times, (20, 5), strict=True)
            ),
            f"{max(run.megabytes for run in cold + cached):.0f} MB",
        ]
