"""Runs the checks on one program. Each compares the values that a criterion takes in two programs.

Extraction: the extracted slice compiles, ends, and gives the same values in the same order.
Mutation: so does the program with its dimmed code changed, whenever it too ends normally. This
tests what the editor shows, which the extracted slice may exceed.
Forward: so does the program with a statement changed, if the criterion is dimmed in that
statement's forward slice.

The checks of grades, function scope and provisional answers are in `switched_checks`.
"""

import random
import traceback
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace

from slicelens.runtime.faults import ContainedFaultError, FaultLog, failing_on_faults
from soundness.mutation import (
    Change,
    Span,
    apply_changes,
    changeable_statements,
    choose_changes,
    describe,
    erasures,
    is_dimmed,
    other_catch_types,
)
from soundness.runners import CompileError, Run, Runner
from soundness.runners.base import in_shared_calls
from soundness.slicer import Slices, open_slices
from soundness.subject import Criterion, Subject
from soundness.switched_checks import SwitchedTrial
from soundness.verdict import SWITCHED_CHECKS, Failure, Plan, Verdict, describe_difference

__all__ = ["Plan", "Verdict", "check"]

_FORWARD_SLICES = 12


def check(subject: Subject, runner: Runner, plan: Plan, tag: str | None = None) -> Verdict:
    """Check some of the criteria that the program reaches, or just the one with this tag."""
    try:
        runs = runner.run(subject)
    except CompileError as error:
        return Verdict(skipped=f"does not compile: {error}")
    if problems := [run.problem for run in runs if run.problem]:
        return Verdict(skipped=problems[0])
    reached = [
        criterion
        for criterion in subject.criteria
        if tag in (None, criterion.tag) and any(run.values(criterion.tag) for run in runs)
    ]
    if not reached:
        return Verdict(skipped="reaches no criterion")
    chosen = random.Random(subject.name).sample(reached, min(plan.criteria, len(reached)))
    with failing_on_faults() as log:
        with open_slices(subject, plan.jumps, plan.low_limits) as slices:
            trial = _Trial(subject, runs, runner, slices, plan, log)
            for criterion in chosen:
                trial.check(criterion)
            if "forward" in plan.checks:
                trial.check_forward(reached)
            if not set(SWITCHED_CHECKS).isdisjoint(plan.checks):
                trial.check_with_switches(reached)
        trial.note_contained_faults(plan.checks[-1], reached[0])  # Those of a late worker.
    return trial.verdict


class _Trial:
    def __init__(
        self,
        subject: Subject,
        runs: list[Run],
        runner: Runner,
        slices: Slices,
        plan: Plan,
        log: FaultLog,
    ) -> None:
        self.verdict = Verdict()
        self._subject = subject
        self._runs = runs
        self._runner = runner
        self._slices = slices
        self._plan = plan
        self._log = log
        self._size = _size(subject.workspace_files.values())

    def check(self, criterion: Criterion) -> None:
        self.verdict.criteria += 1
        self.verdict.values += sum(len(run.values(criterion.tag)) for run in self._runs)
        steps = {"extraction": self._check_extraction, "mutation": self._check_mutation}
        if (
            self._subject.is_library
        ):  # An extract need not keep the functions that the driver calls.
            del steps["extraction"]
        for name, step in steps.items():
            if name in self._plan.checks:
                with self._noting_errors(name, criterion):
                    step(criterion)

    def check_forward(self, criteria: list[Criterion]) -> None:
        """Change as many statements as one mutant can test: those that leave one criterion dim."""
        with self._noting_errors("forward", criteria[0]):
            if spared := self._changes_that_spare(criteria):
                criterion = max(spared, key=lambda criterion: len(spared[criterion]))
                self._check_mutant("forward", criterion, spared[criterion])

    def check_with_switches(self, criteria: list[Criterion]) -> None:
        """Criteria that a run reaches more than once come first, since grades differ most there."""
        names = [name for name in SWITCHED_CHECKS if name in self._plan.checks]
        with self._noting_errors(names[0], criteria[0]):
            trial = SwitchedTrial(
                self._subject, criteria, self._runner, self._slices, self._plan, self.verdict
            )
            usable = list(trial.program.criteria)
            random.Random(self._subject.name).shuffle(usable)
            usable.sort(key=lambda each: all(len(run.values(each.tag)) < 2 for run in self._runs))
            for name in names:
                if name == "forward-grades":
                    with self._noting_errors(name, criteria[0]):
                        trial.check_forward(usable)
                    continue
                for criterion in usable[: self._plan.criteria]:
                    with self._noting_errors(name, criterion):
                        trial.check(name, criterion)

    def _changes_that_spare(self, criteria: list[Criterion]) -> dict[Criterion, list[Change]]:
        spared: dict[Criterion, list[Change]] = {}
        for place, changes in changeable_statements(self._subject)[:_FORWARD_SLICES]:
            dimmed = self._slices.dimmed(place, forward=True)
            for criterion in criteria:
                if is_dimmed(self._subject, dimmed, criterion):
                    spared.setdefault(criterion, []).extend(changes)
        return spared

    @contextmanager
    def _noting_errors(self, name: str, criterion: Criterion) -> Iterator[None]:
        try:
            yield
        except Exception:  # A fault in the slicer is a finding, and the run goes on.
            self._fail(name, "error", criterion, traceback.format_exc(limit=-4))
        self.note_contained_faults(name, criterion)

    def note_contained_faults(self, name: str, criterion: Criterion) -> None:
        """The slicer keeps whole what it fails on, so no comparison of values would show them."""
        if faults := self._log.take():
            self._fail(name, "error", criterion, str(ContainedFaultError(faults)))

    def _check_extraction(self, criterion: Criterion) -> None:
        extracted = replace(self._subject, files=self._slices.extract(criterion))
        self.verdict.extracted_shares.append(_size(extracted.workspace_files.values()) / self._size)
        try:
            runs = self._runner.run(extracted)
        except CompileError as error:
            self._fail("extraction", "compile", criterion, str(error), extracted)
            return
        if difference := self._difference(criterion, runs, normal_only=False):
            self._fail("extraction", "mismatch", criterion, difference, extracted)

    def _check_mutation(self, criterion: Criterion) -> None:
        dimmed = self._slices.dimmed(criterion)
        self.verdict.undimmed_shares.append(1 - self._dimmed_size(dimmed) / self._size)
        for seed in range(self._plan.mutants):
            if changes := choose_changes(self._subject, dimmed, seed):
                self._check_mutant("mutation", criterion, changes)
        if self.verdict.criteria == 1 and (changes := erasures(self._subject, dimmed)):
            self._check_mutant("mutation", criterion, changes, divisible=False)
        if changes := other_catch_types(self._subject, dimmed):
            self._check_mutant("mutation", criterion, changes)

    def _check_mutant(
        self, name: str, criterion: Criterion, changes: list[Change], divisible: bool = True
    ) -> None:
        runs = self._run_mutant(changes)
        if all(run.problem for run in runs):
            self.verdict.discarded_mutants += 1
            return
        if self._difference(criterion, runs, normal_only=True):
            culprits = self._culprits(criterion, changes) if divisible else changes
            mutant = apply_changes(self._subject, culprits)
            runs = self._run_mutant(culprits)
            normal = [
                words for words, run in zip(mutant.inputs, runs, strict=True) if not run.problem
            ]
            if not self._runner.is_defined(replace(mutant, inputs=tuple(normal))):
                self.verdict.discarded_mutants += 1
                return
            lines = [describe(self._subject, change) for change in culprits[:8]]
            lines.append(self._difference(criterion, runs, normal_only=True))
            self._fail(name, "mismatch", criterion, "\n".join(lines), mutant)
        self.verdict.mutants += 1
        self.verdict.changes += len(changes)

    def _culprits(self, criterion: Criterion, changes: list[Change]) -> list[Change]:
        """Halve the changes for as long as one half makes a difference on its own."""
        middle = len(changes) // 2
        for half in (changes[:middle], changes[middle:]) if middle else ():
            if self._difference(criterion, self._run_mutant(half), normal_only=True):
                return self._culprits(criterion, half)
        return changes

    def _run_mutant(self, changes: list[Change]) -> list[Run]:
        try:
            return self._runner.run(apply_changes(self._subject, changes))
        except CompileError:
            return [Run("", "does not compile")] * len(self._runs)

    def _difference(self, criterion: Criterion, runs: list[Run], *, normal_only: bool) -> str:
        for words, original, run in zip(self._subject.inputs, self._runs, runs, strict=True):
            where = f"on input `{' '.join(words)}`"
            if run.problem:
                if not normal_only:
                    return f"{where} it {run.problem}"
                continue
            expected, found = in_shared_calls(
                original.values_by_call(criterion.tag), run.values_by_call(criterion.tag)
            )
            if found != expected:
                return f"{where} {describe_difference(expected, found)}"
        return ""

    def _dimmed_size(self, dimmed: dict[str, Sequence[Span]]) -> int:
        files = self._subject.files
        return _size(files[name][start:end] for name in dimmed for start, end in dimmed[name])

    def _fail(
        self, name: str, kind: str, criterion: Criterion, detail: str, other: Subject | None = None
    ) -> None:
        self.verdict.failures.append(
            Failure(name, kind, criterion.tag, f"{criterion}: {detail}", other)
        )


def _size(texts: Iterable[str]) -> int:
    return sum(len(word) for text in texts for word in text.split())
