"""The server's memory over ten thousand edits, each followed by a slice."""

from collections.abc import Sequence

from benchmarks.corpus import Project
from benchmarks.editing import open_sample, server_on, settle
from benchmarks.measuring import print_table, resident_megabytes
from benchmarks.sampling import sample_project

PROJECTS = ("lua", "commons-lang")
_MARKS = (0, 1000, 2500, 5000, 7500, 10_000)
_FUNCTIONS = 10


def run(projects: Sequence[Project]) -> None:
    header = ["program", *(f"after {mark:,}" for mark in _MARKS)]
    print_table("Memory over 10,000 edits", header, map(_row, projects))


def _row(project: Project) -> list[str]:
    samples = list({each.uri: each for each in sample_project(project, _FUNCTIONS)}.values())
    row = [project.title]
    with server_on(project) as client:
        for sample in samples:
            open_sample(client, sample)
            settle(client, sample)
        widths = dict.fromkeys(samples, 0)
        for edit in range(_MARKS[-1] + 1):
            sample = samples[edit // 100 % len(samples)]
            if edit in _MARKS:
                settle(client, sample)
                row.append(f"{resident_megabytes(client.process.pid):.0f} MB")
            # No two states of the text are the same, so no cache can be keyed small.
            comment, column = f" /*{edit}*/", sample.position["character"] + 1
            ends = (
                sample.position | {"character": column + width} for width in (0, widths[sample])
            )
            client.change(sample.uri, comment, *ends)
            widths[sample] = len(comment)
            client.slice(sample.uri, sample.position)
    return row
