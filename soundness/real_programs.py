"""Runs extracted slices and mutants of real programs, and compares the criteria's values."""

import argparse
import statistics
import sys
from collections.abc import Sequence
from dataclasses import replace
from itertools import product
from pathlib import Path

from slicelens.files.languages import find_language
from slicelens.runtime.interpreter import run_deep
from slicelens.slicing.options import JUMPS
from soundness.checks import Plan, Verdict, check
from soundness.real.comparing import Check, Outcome
from soundness.real.grading import ANSWERS
from soundness.real.mutating import CONTROLS, Report, check_mutations
from soundness.real.probes import with_sampled_probes
from soundness.real.programs import PROGRAMS
from soundness.real.shaking import without_dead_code
from soundness.runners import open_runner
from soundness.subject import Subject

_CRITERIA = {"lua": 5, "byacc": 10, "cjson": 10, "commons-lang": 30}
_CHECKS = ("extraction", "mutation")


def main(words: Sequence[str]) -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("programs", nargs="*", help=f"any of {', '.join(PROGRAMS)} (default: all)")
    parser.add_argument("--check", choices=_CHECKS, help="only this check")
    parser.add_argument("--criteria", type=int, help="to extract, for each program")
    parser.add_argument("--functions", type=int, default=20, help="to mutate, for each program")
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--jumps", choices=JUMPS, default="ppdg")
    parser.add_argument("--keep", type=Path, help="write extracts that fail to this folder")
    arguments = parser.parse_args(words)
    if unknown := sorted(set(arguments.programs) - set(PROGRAMS)):
        parser.error(f"no such program: {', '.join(unknown)}")

    names = arguments.programs or list(PROGRAMS)
    extracts_hold = arguments.check == "mutation" or _run_extraction(names, arguments)
    mutants_hold = arguments.check == "extraction" or _run_mutation(names, arguments)
    return int(not (extracts_hold and mutants_hold))


def _run_mutation(names: Sequence[str], arguments: argparse.Namespace) -> bool:
    reports: dict[str, Report] = {}
    stops = ("undefined behaviour", "did not end")
    _print_header("program", "functions", "criteria", "mutations", "runs", *stops, "crashed")
    for name in names:
        report = reports[name] = check_mutations(
            PROGRAMS[name](), arguments.functions, arguments.seed, arguments.jumps
        )
        runs = report.runs
        crashed = sum(count for reason, count in runs.items() if reason not in ("", *stops))
        sizes = report.functions, report.criteria, len(report.mutations), runs.total()
        _print_row(name, *sizes, *(runs[reason] for reason in stops), crashed)
        for failure in report.failures.values():
            print(f"{name}: {failure}", file=sys.stderr)
    _print_header("program", "answer", "check", *(outcome.value for outcome in Outcome))
    for (name, report), kind, each in product(reports.items(), (*ANSWERS, *CONTROLS), Check):
        counts = report.outcomes[kind, each]
        label = f"control: {kind}" if kind in CONTROLS else kind
        _print_row(name, label, each.name.lower(), *(counts[outcome] for outcome in Outcome))
    blind = [name for name, report in reports.items() if not report.controls_fail]
    for name in blind:
        print(f"{name}: no control failed, so this run shows nothing", file=sys.stderr)
    return not blind and not any(report.failures for report in reports.values())


def _run_extraction(names: Sequence[str], arguments: argparse.Namespace) -> bool:
    _print_header("program", "criteria", "values", "failures", "text kept: least", "median", "most")
    verdicts = [_check_extracts(name, arguments) for name in names]
    return not any(verdict.failures or verdict.skipped for verdict in verdicts)


def _check_extracts(name: str, arguments: argparse.Namespace) -> Verdict:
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
    _print_row(name, verdict.criteria, verdict.values, len(verdict.failures), *sizes)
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


def _print_header(*titles: str) -> None:
    print()
    _print_row(*titles)
    _print_row(*("---" for _ in titles))


def _print_row(*cells: object) -> None:
    print(f"| {' | '.join(map(str, cells))} |", flush=True)


if __name__ == "__main__":
    sys.exit(run_deep(lambda: main(sys.argv[1:])))
