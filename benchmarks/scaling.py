"""What ten times the size costs, on generated programs."""

import tempfile
from collections.abc import Iterator, Sequence
from pathlib import Path

from benchmarks.client import SLICELENS
from benchmarks.corpus import Project
from benchmarks.generated import SHAPES, chain_of_files, program
from benchmarks.measuring import Run, against, print_table, run_measured

PROJECTS = ()
_SIZES = {"long function": 10_000, "switch": 2000, "else-if chain": 1000, "sum of terms": 5000}
_FILES = 1000


def run(projects: Sequence[Project]) -> None:
    header = ["shape", "language", "size", "time", "memory", "time against a tenth (≤ 15)"]
    print_table("Scaling", [*header, "memory against a tenth (≤ 15)"], _rows())


def _rows() -> Iterator[list[str]]:
    for language in ("c", "java"):
        for shape, size in _SIZES.items():
            programs = [program(language, SHAPES[shape](each)) for each in (size // 10, size)]
            runs = [_measure({file: text}, criterion) for file, text, criterion in programs]
            yield [shape, language, f"{size:,}", *_cells(*runs)]
        runs = [_measure(*chain_of_files(language, each)) for each in (_FILES // 10, _FILES)]
        yield ["files", language, f"{_FILES:,}", *_cells(*runs)]


def _measure(files: dict[str, str], criterion: str) -> Run:
    with tempfile.TemporaryDirectory() as folder:
        for name, text in files.items():
            Path(folder, name).write_text(text)
        options = ["--root", folder, "--format", "json", "--no-cache"]
        return run_measured([*SLICELENS, "slice", f"{folder}/{criterion}", *options])


def _cells(small: Run, large: Run) -> list[str]:
    ratios = large.seconds / small.seconds, large.megabytes / small.megabytes
    cells = [against(ratio, 15, f"{ratio:.1f}") for ratio in ratios]
    return [f"{large.seconds:.1f} s", f"{large.megabytes:.0f} MB", *cells]
