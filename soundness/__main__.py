"""`python -m soundness`: the long run. Exits with 1 if any check fails."""

import argparse
import math
import re
import shutil
import sys
from collections import Counter
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from pathlib import Path

from slicelens.slicing.options import JUMPS
from soundness.campaign import SOURCES, Campaign, Record, Source, summarise
from soundness.verdict import CHECKS, Plan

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
    parts = []
    for name, source in sources.items():
        seeds = source.seeds() if name.endswith("fixtures") else options.seeds or source.seeds()
        seeds = seeds[: math.ceil(len(seeds) * options.size)]
        parts += [
            (name, seeds[job :: options.jobs]) for job in range(min(options.jobs, len(seeds)))
        ]
    results: dict[str, list[Record]] = {name: [] for name in sources}
    with ProcessPoolExecutor(options.jobs) as pool:
        run = partial(_run_part, campaign, options.features)
        done = pool.map(run, parts) if options.jobs > 1 else map(run, parts)
        for (name, _), records in zip(parts, done, strict=True):
            results[name] += records
    _print_table({name: summarise(records) for name, records in results.items()})
    return int(any(map(_is_bad, results.values())))


def _run_part(campaign: Campaign, features: list[str], part: tuple[str, range]) -> list[Record]:
    name, seeds = part
    print(f"{name}: {len(seeds)} programs", file=sys.stderr)
    records = []
    for record in campaign.run("+".join([name, *features]), _source(name, features), seeds):
        records.append(record)
        _report_failure(record)
    return records


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="python -m soundness", description="Check slices by running them."
    )
    add = parser.add_argument
    add("sources", nargs="*", metavar="SOURCE", help=f"any of {', '.join(SOURCES)} (default: all)")
    add("--seeds", type=_seeds, help="N, or FIRST-LAST (default: those of the full run)")
    add("--size", type=_share, default=1.0, help="the share of the seeds to run, such as 0.1")
    add("--jobs", type=_count, default=1, help="the number of processes")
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


def _share(text: str) -> float:
    if not re.fullmatch(r"\d*\.?\d+", text) or not 0 < float(text) <= 1:
        raise argparse.ArgumentTypeError(f"{text!r} is not a number above 0 and at most 1")
    return float(text)


def _count(text: str) -> int:
    if not text.isdecimal() or int(text) == 0:
        raise argparse.ArgumentTypeError(f"{text!r} is not a positive whole number")
    return int(text)


def _source(name: str, features: list[str]) -> Source:
    if name not in SOURCES:
        raise ValueError(f"no source {name!r}: choose from {', '.join(SOURCES)}")
    source = SOURCES[name]
    for tool in (_TOOLS[source.language], *(["csmith"] if name == "csmith" else [])):
        if not shutil.which(tool):
            raise ValueError(f"the source {name} needs {tool}, which is not on PATH")
    if not features:
        return source
    if not source.features:
        raise ValueError(f"--features is for the sources that a grammar generates, not {name}")
    known = source.features
    if unknown := sorted(set(features) - set(known)):
        raise ValueError(f"no feature {unknown[0]!r}: choose from {', '.join(known)}")
    return source._replace(make=partial(source.make, features=features))


def _report_failure(record: Record) -> None:
    if record["failures"]:
        saved = Path(record["saved"])
        print(f"FAILED {saved}: {(saved / 'failure.txt').read_text()}", file=sys.stderr, end="")


def _is_bad(records: list[Record]) -> bool:
    """A run that could check nothing, or compare few of its mutants, is no evidence either."""
    switched = sum((Counter(record["switched"]) for record in records), Counter[str]())
    return (
        any(record["failures"] for record in records)
        or all(record["skipped"] for record in records)
        or sum(record["discarded_mutants"] - record["mutants"] for record in records) > 0
        or switched["discarded"] > switched["compared"]
    )


def _print_table(columns: dict[str, dict[str, str]]) -> None:
    print(f"| | {' | '.join(columns)} |\n| --- |{' ---: |' * len(columns)}")
    for row in next(iter(columns.values())):
        print(f"| {row} | {' | '.join(column[row] for column in columns.values())} |")


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
