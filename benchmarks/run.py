"""Runs the benchmarks, and prints Markdown for docs/performance.md."""

import argparse
import os
import platform
import re
from pathlib import Path

from benchmarks import (
    causes,
    command_line,
    editing,
    endurance,
    fields,
    opening,
    papers,
    peer,
    precision,
    scaling,
    soak,
)
from benchmarks.corpus import PROJECTS
from slicelens.runtime.faults import failing_on_faults
from slicelens.runtime.interpreter import Collector, run_deep, usable_cores

SECTIONS = {
    "cli": command_line,
    "server": editing,
    "opening": opening,
    "endurance": endurance,
    "scaling": scaling,
    "frama-c": peer,
    "precision": precision,
    "causes": causes,
    "fields": fields,
    "papers": papers,
    "soak": soak,
}


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.run", description=__doc__)
    parser.add_argument("sections", nargs="*", help=f"any of {', '.join(SECTIONS)} (default: all)")
    parser.add_argument("--corpus", metavar="DIR", help="where the corpus is, or is to be put")
    parser.add_argument(
        "--program", action="append", choices=PROJECTS, help="in place of each section's own"
    )
    arguments = parser.parse_args()
    if unknown := set(arguments.sections) - set(SECTIONS):
        parser.error(f"no such section: {', '.join(sorted(unknown))}")
    if arguments.corpus:
        os.environ["SLICELENS_CORPUS"] = arguments.corpus
    print(f"Measured on {_machine()}.\n")
    collector = Collector()
    for name in arguments.sections or SECTIONS:
        section = SECTIONS[name]
        with failing_on_faults():  # Code that was kept whole is quick to slice, and proves nothing.
            section.run([PROJECTS[each] for each in arguments.program or section.PROJECTS])
        collector.collect_if_grown(1)


def _machine() -> str:
    models = re.findall(r"model name\s*: (.*)", Path("/proc/cpuinfo").read_text())
    gigabytes = os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE") / (1 << 30)
    return (
        f"{usable_cores()} cores of {models[0] if models else platform.machine()}, "
        f"{gigabytes:.0f} GB, Python {platform.python_version()}"
    )


if __name__ == "__main__":
    run_deep(main)
