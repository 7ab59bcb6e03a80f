"""Changes one line of a real project at a time, runs its own tests, and checks that `impact` lists
each test whose outcome is altered."""

import argparse
import statistics
import sys
from collections.abc import Sequence
from contextlib import closing
from pathlib import Path
from tempfile import TemporaryDirectory

from slicelens.runtime.interpreter import run_deep
from soundness.impact.campaign import Trial, sources_of, trials
from soundness.impact.changes import draw_changes
from soundness.impact.suites import JUnitSuite, UnitySuite

_PROJECTS = ("cjson", "commons-lang")
_PACKAGES = ("math", "mutable", "tuple", "text/translate")


def main(words: Sequence[str]) -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("projects", nargs="*", help=f"any of {', '.join(_PROJECTS)} (default: all)")
    parser.add_argument("--changes", type=int, default=15, help="that some test notices, for each")
    parser.add_argument("--packages", nargs="+", default=_PACKAGES, help="of Commons Lang")
    parser.add_argument("--seed", type=int, default=1)
    arguments = parser.parse_args(words)
    if unknown := sorted(set(arguments.projects) - set(_PROJECTS)):
        parser.error(f"no such project: {', '.join(unknown)}")
    verdicts = [_check(name, arguments) for name in arguments.projects or _PROJECTS]
    return int(not all(verdicts))


def _check(project: str, arguments: argparse.Namespace) -> bool:
    done: list[Trial] = []
    unnoticed = 0
    print(f"\n| {project} | kind | tests altered | listed | said to run it | missed |")
    print("| --- " * 6 + "|")
    with TemporaryDirectory(prefix="impact-") as name:
        folder = Path(name)
        suite = UnitySuite(folder) if project == "cjson" else JUnitSuite(folder, arguments.packages)
        with closing(trials(suite, draw_changes(sources_of(suite), arguments.seed))) as results:
            for trial in results:
                unnoticed += trial is None
                if trial is not None:
                    done.append(trial)
                    _print_trial(trial)
                if len(done) == arguments.changes:
                    break
    if not done:
        print("No change altered a test, so nothing was checked.")
        return False
    altered = sum(len(each.altered) for each in done)
    missed = sum(len(each.altered - each.listed) for each in done)
    print(
        f"\n{len(done)} changes altered {altered} outcomes of {done[0].tests} tests."
        f" No test noticed {unnoticed} other changes.\n"
        f"Not listed: {missed}. Listed, but not as running the change:"
        f" {sum(len(each.altered & each.listed - each.running) for each in done)}."
    )
    for title in ("altered", "listed", "running"):
        shares = [len(getattr(each, title)) / each.tests for each in done]
        median, mean = statistics.median(shares), statistics.mean(shares)
        print(f"Share of the tests {title}: median {median:.1%}, mean {mean:.1%}.")
    return not missed


def _print_trial(trial: Trial) -> None:
    change, missed = trial.change, sorted(test.name for test in trial.altered - trial.listed)
    counts = map(len, (trial.altered, trial.listed, trial.running))
    cells = f"{Path(change.file).name}:{change.line + 1}", change.kind, *counts, ", ".join(missed)
    print(f"| {' | '.join(map(str, cells))} |", flush=True)


if __name__ == "__main__":
    sys.exit(run_deep(lambda: main(sys.argv[1:])))
