"""Checks many programs, and keeps a line for each in a journal, so that a run can be resumed."""

import json
import shutil
from collections import Counter
from collections.abc import Callable, Iterator
from functools import cache, partial
from pathlib import Path
from statistics import fmean
from typing import Any, NamedTuple

from soundness.checks import check
from soundness.csmith import csmith_subject
from soundness.fixtures import fixture_subjects
from soundness.generators import features_of, generate
from soundness.generators.libraries import library
from soundness.generators.mazes import maze
from soundness.generators.vendor import with_vendor
from soundness.runners import Runner, open_runner
from soundness.shrinking import shrink_failure
from soundness.subject import Subject
from soundness.verdict import CHECKS, Failure, Plan, Verdict

Record = dict[str, Any]


class Source(NamedTuple):
    language: str
    make: Callable[..., Subject]
    """From a seed."""
    seeds: Callable[[], range]
    """Those of the full run."""
    features: tuple[str, ...] = ()
    """Those that `make` can be given."""


def _generated(
    language: str, generator: Callable[..., Subject], count: int, theme: str = ""
) -> Source:
    features = tuple(features_of(language, theme))
    return Source(language, partial(generator, language), lambda: range(count), features)


_with_probes = partial(generate, size=40, probes=True)


def _fixtures(language: str) -> Source:
    subjects = cache(partial(fixture_subjects, language))
    return Source(language, lambda seed: subjects()[seed], lambda: range(len(subjects())))


SOURCES = {
    "c-fixtures": _fixtures("c"),
    "java-fixtures": _fixtures("java"),
    "c": _generated("c", generate, 200),
    "c-calls": _generated("c", _with_probes, 100),
    "c-library": _generated("c", library, 70),
    "c-pun": _generated("c", partial(generate, size=12, theme="pun"), 120, "pun"),
    "c-pun-library": _generated("c", partial(library, theme="pun"), 60, "pun"),
    "c-vendor": _generated("c", with_vendor, 80, "vendor"),
    "mazes": Source("c", maze, lambda: range(40)),
    "java": _generated("java", generate, 80),
    "java-calls": _generated("java", _with_probes, 50),
    "java-library": _generated("java", library, 40),
    "java-vendor": _generated("java", with_vendor, 40, "vendor"),
    "csmith": Source("c", csmith_subject, lambda: range(40)),
}


class Campaign(NamedTuple):
    plan: Plan
    folder: Path
    resume: bool = False
    shrink: bool = True

    def run(self, name: str, source: Source, seeds: range) -> Iterator[Record]:
        journal = self.folder / f"{name}-{self.plan.name}.jsonl"
        done = self._read(journal) if self.resume else {}
        self.folder.mkdir(parents=True, exist_ok=True)
        with open_runner(source.language) as runner, journal.open("a") as lines:
            for seed in seeds:
                if seed not in done:
                    done[seed] = self._record(seed, source.make(seed), runner)
                    print(json.dumps(done[seed]), file=lines, flush=True)
                yield done[seed]

    def _read(self, journal: Path) -> dict[int, Record]:
        """The last word on each seed. Failures are tried again, and so is a line cut short."""
        lines = journal.read_text().splitlines() if journal.exists() else []
        records = (json.loads(line) for line in lines if line.endswith("}"))
        plan = json.loads(json.dumps(self.plan))
        latest = {record["seed"]: record for record in records if record["plan"] == plan}
        return {seed: record for seed, record in latest.items() if not record["failures"]}

    def _record(self, seed: int, subject: Subject, runner: Runner) -> Record:
        verdict = check(subject, runner, self.plan)
        if verdict.failures and not runner.is_defined(subject):
            # Undefined behaviour excuses a difference in values, but no fault in the slicer.
            errors = [failure for failure in verdict.failures if failure.kind == "error"]
            verdict = Verdict(skipped="" if errors else "has undefined behaviour", failures=errors)
        failures = [failure[:-1] for failure in verdict.failures]
        record = vars(verdict) | {"failures": failures}
        if verdict.failures:
            record["saved"] = str(self._save(subject, verdict.failures[0], runner))
        return record | {"seed": seed, "name": subject.name, "plan": self.plan}

    def _save(self, subject: Subject, failure: Failure, runner: Runner) -> Path:
        folder = self.folder / f"{subject.name}-{self.plan.name}"
        shutil.rmtree(folder, ignore_errors=True)
        if self.shrink:
            subject, failure = shrink_failure(subject, failure, runner, self.plan)
        subject.write(folder / "program")
        if failure.evidence:
            failure.evidence.write(folder / failure.check)
        (folder / "failure.txt").write_text(f"{failure.check} {failure.kind}\n{failure.detail}\n")
        return folder


def summarise(records: list[Record]) -> dict[str, str]:
    checked = [record for record in records if not record["skipped"]]
    failures = Counter((name, kind) for record in checked for name, kind, *_ in record["failures"])

    def total(key: str) -> str:
        return str(sum(record[key] for record in checked))

    def switched(key: str) -> str:
        return str(sum(record["switched"].get(key, 0) for record in checked))

    def mean(key: str) -> str:
        shares = [share for record in checked for share in record[key]]
        return f"{fmean(shares):.0%}" if shares else "-"

    return {
        "programs checked": str(len(checked)),
        "programs skipped": str(len(records) - len(checked)),
        "criteria": total("criteria"),
        "values at the criteria": total("values"),
        "mutants compared": total("mutants"),
        "changes in them": total("changes"),
        "mutants discarded": total("discarded_mutants"),
        "mean share not dimmed": mean("undimmed_shares"),
        "mean share extracted": mean("extracted_shares"),
        "extracts that differ": str(failures["extraction", "mismatch"]),
        "extracts that do not compile": str(failures["extraction", "compile"]),
        "mutants that differ": str(failures["mutation", "mismatch"]),
        "forward mutants that differ": str(failures["forward", "mismatch"]),
        "criteria with switches": switched("criteria"),
        "of them, in a function called again": switched("repeated"),
        "switched mutants outside `value`": switched("value"),
        "of them, with more or fewer values": switched("other length"),
        "switched mutants outside `reach`": switched("reach"),
        "switched mutants of dimmed code": switched("dimmed"),
        "switched mutants, forward": switched("forward"),
        "switched mutants discarded": switched("discarded"),
        "switched mutants whose threads race": switched("racing"),
        "tests of grades left out for a fork": switched("forked"),
        "grades that fail": str(failures["grades", "mismatch"]),
        "function scopes that fail": str(failures["function", "mismatch"]),
        "provisional answers that fail": str(failures["provisional", "mismatch"]),
        "forward grades that fail": str(failures["forward-grades", "mismatch"]),
        "errors in the slicer": str(sum(failures[name, "error"] for name in CHECKS)),
    }
