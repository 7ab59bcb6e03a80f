"""Against Frama-C's slicer, on Csmith programs: the time from a cold start, and the size."""

import re
import subprocess
import tempfile
from collections.abc import Sequence
from pathlib import Path

from benchmarks.client import SLICELENS
from benchmarks.corpus import Project
from benchmarks.measuring import against, print_table, run_measured

PROJECTS = ()
_SEEDS = (1, 2, 3)
_HEADERS = "/usr/include/csmith"
_FRAMA_C = ["frama-c", "-machdep", "gcc_x86_64", f"-cpp-extra-args=-I{_HEADERS}"]


def run(projects: Sequence[Project]) -> None:
    header = ["seed", "criterion", "Frama-C", "slicelens", "ratio (≤ 0.5)", "statements"]
    header += ["in Frama-C's slice", "in ours"]
    print_table("Against Frama-C on Csmith programs", header, map(_row, _SEEDS))


def _row(seed: int) -> list[object]:
    with tempfile.TemporaryDirectory() as folder:
        root, theirs, ours = Path(folder, "root"), Path(folder, "theirs.c"), Path(folder, "ours")
        root.mkdir()
        source = root / "program.c"
        subprocess.run(["csmith", "--seed", str(seed), "-o", source], cwd=folder, check=True)
        (root / "slicelens.toml").write_text(f'[c]\ninclude_paths = ["{_HEADERS}"]\n')
        line, name = _most_assigned_global(source.read_text())
        criterion = f"{source}:{line}:{name}"
        export = ["-then-on", "Slicing export", "-print", "-ocode", str(theirs)]
        peer = run_measured([*_FRAMA_C, str(source), "-slice-value", name, *export])
        own = run_measured([*SLICELENS, "slice", criterion, "--format", "json", "--no-cache"])
        run_measured([*SLICELENS, "extract", criterion, "--out", str(ours), "--no-cache"])
        sizes = [_statements(path) for path in (source, theirs, ours / source.name)]
    ratio = own.seconds / peer.seconds
    times = [f"{each.seconds:.1f} s" for each in (peer, own)]
    return [seed, f"`{name}`", *times, against(ratio, 0.5, f"{ratio:.2f}"), *sizes]


def _most_assigned_global(text: str) -> tuple[int, str]:
    """Among the scalars that `main` adds to its checksum, with the line where it does."""
    uses = list(re.finditer(r"transparent_crc\((g_\d+),", text))
    use = max(uses, key=lambda use: len(re.findall(rf"\b{use[1]} [-+|&^]?= ", text)))
    return text.count("\n", 0, use.start()) + 1, use[1]


def _statements(path: Path) -> int:
    """Frama-C's count for the generated functions. Those of Csmith's headers are left out, since
    its slice has copies of them where ours keeps the `#include`."""
    command = [*_FRAMA_C, str(path), "-metrics", "-metrics-by-function"]
    report = subprocess.run(command, capture_output=True, text=True, check=True).stdout
    pattern = r"Stats for function <[^>]*/(?:func_\d+|main)\w*>\s+=+\s+Sloc = (\d+)"
    return sum(map(int, re.findall(pattern, report)))
