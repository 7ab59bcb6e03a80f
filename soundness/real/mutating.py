"""Mutates functions of a real program while it runs, and holds their slices to the results.

Functions, criteria, sites and calls are all drawn by lot. Each run watches all the criteria of one
function, so it tests several slices at once.
"""

import random
from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import takewhile
from typing import NamedTuple

from slicelens.runtime.faults import failing_on_faults
from soundness.real.comparing import CONTROL_GRADE, MAY_BE_MUTATED, Check, Outcome, compare, values
from soundness.real.grading import ANSWERS, WITHOUT_GUARDS, Grader, open_grader
from soundness.real.sites import Kind, Site, find_functions, find_handed_in
from soundness.real.trials import Event, Switchboard, Trace, Trial, open_launcher
from soundness.subject import Subject

LIT_CODE = "lit code"
CONTROLS = (LIT_CODE, WITHOUT_GUARDS)
_LEAST_SITES = 12
"""A smaller function leaves little to dim."""
_MOST_CALLS = 2000
"""On one input. Tracing a function that is called more often takes too long."""
_CRITERIA_PER_FUNCTION = 5
_MUTATIONS_PER_FUNCTION = 24

_Runs = Mapping[tuple[str, ...], list[Event]]
"""What the unchanged program does, for each input."""


@dataclass
class Report:
    functions: int = 0
    criteria: int = 0
    mutations: set[Site] = field(default_factory=set)
    """Those that were executed."""
    runs: Counter[str] = field(default_factory=Counter)
    """In which the mutation was executed, by why they stopped early, if they did."""
    outcomes: defaultdict[tuple[str, Check], Counter[Outcome]] = field(
        default_factory=lambda: defaultdict(Counter)
    )
    """By the kind of answer or the control."""
    failures: dict[tuple[Site, Check], str] = field(default_factory=dict)
    """One for each mutation and check, though several criteria may show it."""

    @property
    def controls_fail(self) -> bool:
        """Whether the run has shown that it can see a difference."""
        return any(
            self.outcomes[kind, each][Outcome.DIFFERS] for kind in CONTROLS for each in Check
        )


class _Function(NamedTuple):
    original: _Runs
    grades: dict[tuple[Site, str], dict[Site, str]]
    """By criterion and kind of answer."""
    trials: list[Trial]


def check_mutations(subject: Subject, functions: int, seed: int, jumps: str = "ppdg") -> Report:
    lot = random.Random(seed)
    bodies = {
        body: sites for body, sites in find_functions(subject).items() if len(sites) >= _LEAST_SITES
    }
    unchanged = [Trial(arguments) for arguments in subject.inputs]
    with open_launcher(subject.language) as launcher:
        census = Switchboard(subject, list(bodies), launcher, checked=False).run(unchanged)
        called = _called(census)
        chosen = sorted(lot.sample(called, min(functions, len(called))))
        sites = [*chosen, *(s for body in chosen for s in bodies[body]), *find_handed_in(subject)]
        board = Switchboard(subject, sites, launcher, checked=True)
        traces = board.run(unchanged * 2)
        for before, after in zip(census * 2, traces, strict=True):
            if after.stopped or after.output != before.output:
                problem = after.stopped or "prints something else"
                raise RuntimeError(f"{subject.name} with every switch off: {problem}")
        with failing_on_faults(), open_grader(subject, jumps) as grader:
            plans = [_plan(subject, bodies[body], traces, grader, lot) for body in chosen]
        mutants = iter(board.run([trial for plan in plans for trial in plan.trials]))

    report = Report()
    for plan in plans:
        report.functions += bool(plan.trials)
        report.criteria += len({criterion for criterion, _ in plan.grades})
        for trial in plan.trials:
            _judge(subject, plan, trial, next(mutants), report)
    return report


def _called(census: Sequence[Trace]) -> list[Site]:
    most: Counter[Site] = Counter()
    for trace in census:
        most |= Counter(event.site for event in trace.events)
    return sorted(body for body, calls in most.items() if calls <= _MOST_CALLS)


def _plan(
    subject: Subject,
    sites: Sequence[Site],
    traces: Sequence[Trace],
    grader: Grader,
    lot: random.Random,
) -> _Function:
    """`traces` has each input twice. Only what repeats itself can be a criterion."""
    own = set(sites)
    runs = [
        [event for event in trace.events if event.site in own or event.site.kind is Kind.HANDED_IN]
        for trace in traces
    ]
    first, second = runs[: len(subject.inputs)], runs[len(subject.inputs) :]
    passed = {event.site for run in first for event in run}
    executed = [site for site in sites if site in passed]
    candidates = [
        site
        for site in executed
        if site.kind in (Kind.VALUE, Kind.CONDITION)
        and all(
            values(a, site, 0) == values(b, site, 0) for a, b in zip(first, second, strict=True)
        )
        and grader.accepts(site)
    ]
    criteria = tuple(lot.sample(candidates, min(_CRITERIA_PER_FUNCTION, len(candidates))))
    mutated = lot.sample(executed, min(_MUTATIONS_PER_FUNCTION, len(executed))) if criteria else []
    grades = {
        (criterion, kind): grader.grades(criterion, mutated, kind)
        for criterion in criteria
        for kind in (*ANSWERS, WITHOUT_GUARDS)
    }
    original = dict(zip(subject.inputs, first, strict=True))
    steps = 10_000 + 5 * max(len(trace.events) for trace in traces)
    trials = [
        Trial(arguments, site, call, criteria, steps)
        for site, arguments, call in _occasions(original, mutated, criteria, lot)
    ]
    return _Function(original, grades, trials)


def _occasions(
    original: _Runs, mutated: Sequence[Site], criteria: Sequence[Site], lot: random.Random
) -> Iterator[tuple[Site, tuple[str, ...], int]]:
    """For each site, one of the calls that pass it and the most criteria, and that whole run."""
    passed = defaultdict(set)
    for arguments, events in original.items():
        for event in events:
            passed[arguments, event.call].add(event.site)
    for site in mutated:
        calls = [call for call, sites in passed.items() if site in sites]
        lot.shuffle(calls)
        arguments, call = max(calls, key=lambda call: len(passed[call].intersection(criteria)))
        yield site, arguments, call
        yield site, arguments, 0


def _judge(subject: Subject, plan: _Function, trial: Trial, mutant: Trace, report: Report) -> None:
    site, original = trial.changed, plan.original[trial.arguments]
    if site is None or not mutant.has_changed:
        return
    report.mutations.add(site)
    report.runs[mutant.stopped] += 1
    for criterion in trial.watched:
        if site.overlaps(criterion.start, criterion.end):
            continue  # That changing the criterion changes it would flatter the controls.
        for check in (Check.VALUE, Check.REACH) if trial.call else (Check.DIMMED,):
            outcome = compare(check, criterion, trial.call, original, mutant)
            if plan.grades[criterion, "complete"][site] == CONTROL_GRADE[check]:
                report.outcomes[LIT_CODE, check][outcome] += 1
            for kind in (*ANSWERS, WITHOUT_GUARDS):
                grade = plan.grades[criterion, kind][site]
                if grade not in MAY_BE_MUTATED[check]:
                    continue
                report.outcomes[kind, check][outcome] += 1
                if outcome is Outcome.DIFFERS and kind in ANSWERS:
                    report.failures.setdefault(
                        (site, check),
                        f"{criterion.describe(subject)} must be {check.value}, but is not when "
                        f"{site.describe(subject)} is mutated. That is {grade} "
                        f"in the {kind} answer. Input {' '.join(trial.arguments)}: "
                        + _difference(criterion, trial.call, original, mutant),
                    )


def _difference(criterion: Site, call: int, original: Sequence[Event], mutant: Trace) -> str:
    expected, found = values(original, criterion, call), values(mutant.events, criterion, call)
    agreed = len(list(takewhile(bool, map(str.__eq__, expected, found))))
    shown = slice(agreed, agreed + 3)
    return f"after {agreed} values, {expected[shown]} became {found[shown]}."
