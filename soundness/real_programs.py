"""Extracts slices of real programs, runs them on real input, and compares the criteria's values.

python -m soundness.real_programs [PROGRAM...] [--criteria N] [--seed N] [--jumps J] [--keep DIR]
"""

import argparse
import statistics
import sys
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from slicelens.files.languages import find_language
from slicelens.runtime.interpreter import run_deep
from slicelens.slicing.options import JUMPS
from soundness.checks import Plan, Verdict, check
from soundness.real.probes import with_sampled_probes
from soundness.real.programs import PROGRAMS
from soundness.real.shaking import without_dead_code
from soundness.runners import open_runner
from soundness.subject import Subject

_CRITERIA = {"lua": 5, "byacc": 10, "cjson": 10, "commons-lang": 30}


def main(words: Sequence[str]) -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("programs", nargs="*", help=f"any of {', '.join(PROGRAMS)} (default: all)")
    parser.add_argument("--criteria", type=int, help="for each program")
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--jumps", choices=JUMPS, default="ppdg")
    parser.add_argument("--keep", type=Path, help="write what fails to this folder")
    arguments = parser.parse_args(words)
    if unknown := sorted(set(arguments.programs) - set(PROGRAMS)):
        parser.error(f"no such program: {', '.join(unknown)}")

    print("| program | criteria | values | failures | text kept: least | median | most |")
    print("| --- | --- | --- | --- | --- | --- | --- |")
    verdicts = [_check_program(name, arguments) for name in arguments.programs or PROGRAMS]
    return int(any(verdict.failures or verdict.skipped for verdict in verdicts))


def _check_program(name: str, arguments: argparse.Namespace) -> Verdict:
    subject = PROGRAMS[name]()
    count = arguments.criteria or _CRITERIA[name]
    with open_runner(subject.language) as runner:
        subject = without_dead_code(subject, runner)
        subject = with_sampled_probes(subject, runner, count, arguments.seed)
        verdict = check(
            subject, runner, Plan(jumps=arguments.jumps, checks=("extraction",), criteria=count)
        )

    inputs = _share_of_inputs(subject)
    shares = [(share - inputs) / (1 - inputs) for share in verdict.extracted_shares] or [0]
    sizes = (f"{pick(shares):.1%}" for pick in (min, statistics.median, max))
    counts = map(str, (verdict.criteria, verdict.values, len(verdict.failures)))
    print(f"| {' | '.join((name, *counts, *sizes))} |", flush=True)
    if verdict.skipped:
        print(f"{name}: {verdict.skipped}", file=sys.stderr)
    for failure in verdict.failures:
        print(f"{name}: {failure.kind}: {failure.detail[:2000]}", file=sys.stderr)
        if arguments.keep:
            subject.write(arguments.keep / name / "original")
            evidence = failure.evidence or replace(subject, files={})
            evidence.write(arguments.keep / name / failure.tag.lstrip("@"))
    return verdict


def _share_of_inputs(subject: Subject) -> float:
    """Of all the text, blanks apart. Input files are copied, so they are no part of a size."""
    sizes = {name: len("".join(text.split())) for name, text in subject.files.items()}
    return sum(size for name, size in sizes.items() if not find_language(name)) / sum(
        sizes.values()
    )


if __name__ == "__main__":
    sys.exit(run_deep(lambda: main(sys.argv[1:])))
