"""The C front end alone, on Lua: `python -m benchmarks.c_frontend`.

The preprocessor is compared with pcpp, if `pcpp` is on the PATH. Neither of them reads
a system header. All times are CPU time.
"""

import gc
import os
import shutil
import statistics
import subprocess
import time
from collections.abc import Callable, Mapping, Sequence
from pathlib import Path
from typing import Any

from benchmarks.corpus import PROJECTS
from benchmarks.measuring import print_table
from slicelens_grammars.c.flags import Flags
from slicelens_grammars.c.frontend import CFrontend
from slicelens_grammars.c.preprocessor.definitions import Macro
from slicelens_grammars.c.preprocessor.directives import preprocess
from slicelens_grammars.c.preprocessor.headers import Headers, prelude


class _Host:
    def __init__(self, root: Path, sources: Sequence[Path]) -> None:
        self.root = str(root)
        self.settings: Mapping[str, Any] = {}
        self.texts = {str(path): path.read_bytes() for path in sources}

    def files(self) -> Sequence[str]:
        return sorted(self.texts)

    def read(self, path: str) -> bytes | None:
        return self.texts.get(path)


def main() -> None:
    gc.disable()
    project = PROJECTS["lua"]
    host = _Host(project.root, project.sources())
    sources = [path for path in host.files() if path.endswith(".c")]
    rows = [("preprocess: slicelens", f"{_seconds(lambda: _preprocess(host, sources)):.2f} s")]
    if shutil.which("pcpp"):
        command = ["pcpp", "--passthru-unfound-includes", "-DLLONG_MAX=1", "-DUINT_MAX=4294967295"]
        rows.append(("preprocess: pcpp", f"{_run_on_each(command, sources):.2f} s"))
    rows.append(("outline and lower everything", f"{_seconds(lambda: _lower(host)):.2f} s"))
    edits = _edits(host, sources)
    rows.append(("an edit in a function, median", f"{1000 * statistics.median(edits):.0f} ms"))
    rows.append(("an edit in a function, worst", f"{1000 * max(edits):.0f} ms"))
    print_table("The C front end on Lua", ("work", "CPU time"), rows)


def _seconds(work: Callable[[], object]) -> float:
    start = time.process_time()
    work()
    return time.process_time() - start


def _run_on_each(command: Sequence[str], sources: Sequence[str]) -> float:
    before = os.times()
    for path in sources:
        subprocess.run([*command, path], capture_output=True, check=False)
    return sum(os.times()[2:4]) - sum(before[2:4])


def _preprocess(host: _Host, sources: Sequence[str]) -> None:
    headers = Headers(host)
    macros: dict[str, Macro] = {}
    preprocess(prelude(), Flags(), headers, macros)
    for source in filter(None, map(headers.source, sources)):
        preprocess(source, Flags(), headers, dict(macros))


def _lower(host: _Host) -> None:
    frontend = CFrontend(host)
    for path in host.files():
        for unit in frontend.outline(path).units:
            frontend.lower(path, unit)
        frontend.release(path)


def _edits(host: _Host, sources: Sequence[str]) -> list[float]:
    """Add a statement to each function in turn, then outline its file and lower it again."""
    frontend = CFrontend(host)
    times = []
    for path in sources:
        original = host.texts[path]
        for position, unit in enumerate(frontend.outline(path).units):
            if original[unit.end - 1 : unit.end] == b"}":
                frontend.lower(path, frontend.outline(path).units[position])
                host.texts[path] = original[: unit.end - 1] + b"0;\n" + original[unit.end - 1 :]
                start = time.process_time()
                frontend.changed(path)
                frontend.lower(path, frontend.outline(path).units[position])
                times.append(time.process_time() - start)
                host.texts[path] = original
                frontend.changed(path)
        frontend.release(path)
        gc.collect()
    return times


if __name__ == "__main__":
    main()
