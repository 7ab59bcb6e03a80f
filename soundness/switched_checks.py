"""The checks that switch mutations on in one compiled program.

An answer makes three promises about a criterion. Each names code that can be changed, for how
long, and what then stays the same:

    promise   the code                  changed during   the criterion's values
    value     outside `value`           one call         agree for as long as both runs give any
    reach     outside `value`, `reach`  one call         are all the same in that call
    dimmed    dimmed                    the whole run    are all the same

Calls and jumps are left out one at a time. Together with a negated guard, a missing jump would open
a path that the program does not have.

What another process or thread stores is `carried`, so only the promise `dimmed` covers it. The
others are not tested on a run that forks, nor with a mutant whose threads race.
"""

import random
import zlib
from collections.abc import Iterator, Sequence
from itertools import product
from typing import NamedTuple

from soundness.mutation import Spans, changeable_statements, is_dimmed
from soundness.runners import Runner
from soundness.slicer import Slices
from soundness.subject import Criterion, Subject
from soundness.switches import Call, Outcome, Site, SwitchedProgram, find_sites, sites_within
from soundness.switches.syntax import parse, runs_at_most_once
from soundness.verdict import Failure, Plan, Verdict, describe_difference

_CALLS = 2
_SINGLE_MUTANTS = 4
_FORWARD_SLICES = 6


class _Mutant(NamedTuple):
    promise: str
    criterion: Criterion
    call: Call
    sites: Sequence[Site]


class SwitchedTrial:
    def __init__(
        self,
        subject: Subject,
        criteria: Sequence[Criterion],
        runner: Runner,
        slices: Slices,
        plan: Plan,
        verdict: Verdict,
    ) -> None:
        self._subject = subject
        self._runner = runner
        self._slices = slices
        self._plan = plan
        self._verdict = verdict
        self._inactive = inactive = slices.inactive(criteria[0])
        sites = find_sites(subject, inactive)
        self.program = SwitchedProgram(subject, runner, sites, criteria, inactive)
        self._chosen_calls: dict[Criterion, list[Call]] = {}
        self._whole_runs: dict[Criterion, list[Call]] = {}
        self._tried: set[object] = set()

    def check(self, name: str, criterion: Criterion) -> None:
        """`name` says which answer to test: `grades`, `function` or `provisional`.

        Only a request in function scope is ever answered provisionally.
        """
        answer = self._slices.graded(
            criterion, function_scope=name != "grades", provisional=name == "provisional"
        )
        mutants: list[_Mutant] = []
        for call in filter(self._has_one_process, self._calls(criterion)):
            mutants += self._mutants("value", criterion, call, answer.not_value, answer.not_reach)
            mutants += self._mutants("reach", criterion, call, answer.not_reach, answer.dimmed)
        if name != "grades":  # The mutation check covers what the whole slice dims.
            for run in self._runs(criterion):
                mutants += self._mutants("dimmed", criterion, run, answer.dimmed, {})
        for mutant in mutants:
            if not self._holds(name, mutant):
                return

    def check_forward(self, criteria: Sequence[Criterion]) -> None:
        """Change an assignment, and compare the criteria that its forward slice only reaches.

        A criterion that can run twice is no use: the change may choose other passes to reach it in.
        """
        criteria = [criterion for criterion in criteria if self._runs_at_most_once(criterion)]
        if not criteria:
            return
        for place, changes in changeable_statements(self._subject)[:_FORWARD_SLICES]:
            answer = self._slices.graded(place, forward=True)
            changed = {changes[0].file: [(change.start, change.end) for change in changes]}
            sites = sites_within(self._subject, self.program.sites, changed)[:1]
            reached = [each for each in criteria if is_dimmed(self._subject, answer.reach, each)]
            for criterion, words in product(reached, self._subject.inputs):
                run = self.program.whole_run(criterion, words)
                if not run.values or set(sites).isdisjoint(run.sites):
                    continue
                if not self._has_one_process(run):
                    continue
                if not self._holds("forward-grades", _Mutant("forward", criterion, run, sites)):
                    return

    def _has_one_process(self, call: Call) -> bool:
        self._verdict.switched["forked"] += call.has_forked
        return not call.has_forked

    def _runs_at_most_once(self, criterion: Criterion) -> bool:
        text, inactive = self._subject.files[criterion.file], self._inactive.get(criterion.file, ())
        root = parse(self._subject.language, text, inactive)
        return runs_at_most_once(root, self._subject.span_of(criterion)[0])

    def _calls(self, criterion: Criterion) -> list[Call]:
        """Some that give the most values, and some by lot, which may give none."""
        if criterion not in self._chosen_calls:
            inputs = self._subject.inputs
            calls = [call for words in inputs for call in self.program.calls(criterion, words)]
            random.Random(criterion.tag).shuffle(calls)
            count = _CALLS * self._plan.mutants
            by_lot, others = calls[: count // 2], calls[count // 2 :]
            others.sort(key=lambda call: -len(call.values))
            self._chosen_calls[criterion] = others[: count - len(by_lot)] + by_lot
            self._verdict.switched["criteria"] += 1
            self._verdict.switched["repeated"] += len(calls) > len(inputs)
        return self._chosen_calls[criterion]

    def _runs(self, criterion: Criterion) -> list[Call]:
        """The whole runs that go with the chosen calls."""
        if criterion not in self._whole_runs:
            inputs = dict.fromkeys(call.words for call in self._calls(criterion))
            self._whole_runs[criterion] = [self.program.whole_run(criterion, w) for w in inputs]
        return self._whole_runs[criterion]

    def _mutants(
        self, promise: str, criterion: Criterion, call: Call, free: Spans, freer: Spans
    ) -> Iterator[_Mutant]:
        """Each expression in `free` changes in one of two mutants. Then a few sites change alone:
        first those that a stronger promise about `freer` does not cover."""
        if promise == "value" and not call.values:
            return
        sites = sorted(sites_within(self._subject, call.sites, free), key=self._lot)
        together = [site for site in sites if site.kind != "statement"]
        covered = set(sites_within(self._subject, sites, freer))
        alone = [site for site in sites if site.kind == "statement" or site not in covered]
        alone.sort(key=lambda site: (site in covered, site.kind == "number"))
        groups = [[site for site in together if self._lot(site) % 2 == half] for half in (0, 1)]
        groups += [[site] for site in alone[: _SINGLE_MUTANTS * self._plan.mutants]]
        yield from (_Mutant(promise, criterion, call, group) for group in groups if group)

    def _lot(self, site: Site) -> int:
        """Depends only on the site's own line, so a choice survives the shrinking of the rest."""
        text = self._subject.files[site.file]
        line = text[text.rfind("\n", 0, site.start) + 1 : site.end].lstrip()
        return zlib.crc32(f"{line}{site.end - site.start}".encode()) * 2654435761 % 2**32 >> 8

    def _holds(self, name: str, mutant: _Mutant) -> bool:
        promise, criterion, call, sites = mutant
        key = (promise, criterion, call.words, call.number, frozenset(sites))
        if key in self._tried:  # Two answers often agree.
            return True
        self._tried.add(key)
        counts = self._verdict.switched
        outcome = self.program.run(criterion, call, sites)
        breaks = _breaks(mutant, outcome)
        if breaks:
            mutant = self._fewest_sites(mutant)
            if promise != "dimmed" and self.program.races(*mutant[1:]):
                counts["racing"] += 1
                return True
        if outcome.problem or (breaks and not self._runner.is_defined(self._program_of(mutant))):
            counts["discarded"] += 1
            return True
        counts["compared"] += 1
        counts[promise] += 1
        counts["other length"] += promise == "value" and len(outcome.values) != len(call.values)
        if breaks:
            self._verdict.failures.append(self._failure(name, mutant))
        return not breaks

    def _fewest_sites(self, mutant: _Mutant) -> _Mutant:
        """Halve the sites for as long as one half breaks the promise on its own."""
        middle = len(mutant.sites) // 2
        for sites in (mutant.sites[:middle], mutant.sites[middle:]) if middle else ():
            half = mutant._replace(sites=sites)
            if _breaks(half, self.program.run(*half[1:])):
                return self._fewest_sites(half)
        return mutant

    def _program_of(self, mutant: _Mutant) -> Subject:
        return self.program.mutant(mutant.criterion, mutant.call, mutant.sites)

    def _failure(self, name: str, mutant: _Mutant) -> Failure:
        promise, criterion, call, sites = mutant
        evidence = self._program_of(mutant)
        outcome = self.program.run(*mutant[1:])
        during = "the whole run" if call.number is None else f"call {call.number}"
        lines = [
            f"{criterion}: the promise `{promise}` is broken in {during}",
            *(site.describe(self._subject) for site in sites[:8]),
            f"on input `{' '.join(call.words)}`, with switches `{evidence.switches}`,"
            f" {describe_difference(outcome.expected, outcome.values)}",
        ]
        return Failure(name, "mismatch", criterion.tag, "\n".join(lines), evidence)


def _breaks(mutant: _Mutant, outcome: Outcome) -> bool:
    expected, found = outcome.expected, outcome.values
    if outcome.problem:
        return False
    if mutant.promise in ("value", "forward"):
        return any(one != other for one, other in zip(expected, found, strict=False))
    return expected != found
