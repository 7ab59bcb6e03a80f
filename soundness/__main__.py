"""`python -m soundness`: the long run. Exits with 1 if any check fails."""

import argparse
import re
import shutil
import sys
from functools import partial
from pathlib import Path

from slicelens.slicing.options import JUMPS
from soundness.campaign import SOURCES, Campaign, Record, Source, summarise
from soundness.checks import CHECKS, Plan
from soundness.generators import features_of, generate

_TOOLS = {"c": "gcc", "java": "javac"}


def main(arguments: list[str]) -> int:
    parser = _parser()
    options = parser.parse_args(arguments)
    try:
        sources = {name: _source(name, options.features) for name in options.sources or SOURCES}
    except ValueError as error:
        parser.error(str(error))
    checks = tuple(options.check or CHECKS)
    plan = Plan(options.jumps, checks, options.criteria, options.mutants, options.low_limits)
    campaign = Campaign(plan, options.out, options.resume, not options.no_shrink)
    results: dict[str, list[Record]] = {}
    for name, source in sources.items():
        seeds = source.seeds() if name.endswith("fixtures") else options.seeds or source.seeds()
        print(f"{name}: {len(seeds)} programs", file=sys.stderr)
        results[name] = []
        for record in campaign.run("+".join([name, *options.features]), source, seeds):
            results[name].append(record)
            _report_failure(record)
    _print_table({name: summarise(records) for name, records in results.items()})
    return int(any(map(_is_bad, results.values())))


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="python -m soundness", description="Check slices by running them."
    )
    add = parser.add_argument
    add("sources", nargs="*", metavar="SOURCE", help=f"any of {', '.join(SOURCES)} (default: all)")
    add("--seeds", type=_seeds, help="N, or FIRST-LAST (default: those of the full run)")
    add("--features", type=lambda text: text.split(","), default=[], help="of the generators")
    add("--jumps", choices=JUMPS, default="ppdg")
    add("--check", choices=CHECKS, action="append", help="only these checks")
    add("--low-limits", action="store_true", help="make the engine treat programs as large ones")
    add("--criteria", type=int, default=Plan().criteria, help="for each program")
    add("--mutants", type=int, default=Plan().mutants, help="for each criterion")
    add("--out", type=Path, default=Path("build/soundness"), help="for journals and failures")
    add("--resume", action="store_true", help="pass over seeds that the journal has as clean")
    add("--no-shrink", action="store_true", help="save failing programs as they are")
    return parser


def _seeds(text: str) -> range:
    found = re.fullmatch(r"(\d+)(?:-(\d+))?", text)
    if not found or int(found[2] or found[1]) < int(found[1]):
        raise argparse.ArgumentTypeError(f"{text!r} is neither N nor FIRST-LAST")
    return range(int(found[1]), int(found[2] or found[1]) + 1)


def _source(name: str, features: list[str]) -> Source:
    if name not in SOURCES:
        raise ValueError(f"no source {name!r}: choose from {', '.join(SOURCES)}")
    source = SOURCES[name]
    for tool in (_TOOLS[source.language], *(["csmith"] if name == "csmith" else [])):
        if not shutil.which(tool):
            raise ValueError(f"the source {name} needs {tool}, which is not on PATH")
    if not features:
        return source
    if name != source.language:
        raise ValueError(f"--features is for the sources c and java, not {name}")
    if unknown := sorted(set(features) - set(features_of(name))):
        raise ValueError(f"no feature {unknown[0]!r}: choose from {', '.join(features_of(name))}")
    return source._replace(make=partial(generate, name, features=features))


def _report_failure(record: Record) -> None:
    if record["failures"]:
        saved = Path(record["saved"])
        print(f"FAILED {saved}: {(saved / 'failure.txt').read_text()}", file=sys.stderr, end="")


def _is_bad(records: list[Record]) -> bool:
    """A run that could check nothing, or compare few of its mutants, is no evidence either."""
    return (
        any(record["failures"] for record in records)
        or all(record["skipped"] for record in records)
        or sum(record["discarded_mutants"] - record["mutants"] for record in records) > 0
    )


def _print_table(columns: dict[str, dict[str, str]]) -> None:
    print(f"| | {' | '.join(columns)} |\n| --- |{' ---: |' * len(columns)}")
    for row in next(iter(columns.values())):
        print(f"| {row} | {' | '.join(column[row] for column in columns.values())} |")


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
