"""Builds the program with its switches, and reads from its output what each call did.

`switches.c` and `Switches.java` are the run-time half. They are told `FUNCTION CALL DELAY SITE...`,
all numbers. They print `@enter` and `@leave` around each call of that function, and `@site N` for
the sites that run. A `CALL` of -1 stands for every call, and a `FUNCTION` of -1 for the whole run.
`DELAY` says which threads pause when they first come to a site.
"""

import re
from collections.abc import Iterable, Sequence
from dataclasses import replace
from enum import IntEnum
from itertools import chain
from pathlib import Path
from typing import NamedTuple

from soundness.mutation import Spans
from soundness.runners import CompileError, Run, Runner
from soundness.runners.base import NEXT_PROCESS, in_shared_calls
from soundness.subject import Criterion, Subject
from soundness.switches.sites import Site
from soundness.switches.syntax import body_around, parse
from soundness.switches.wrapping import Wrap, wrap

_WRAPPERS = {
    "c": {
        "number": ("SWITCHED_NUMBER({}, (", "))"),
        "decision": ("(switches_on({}) != (", "))"),
        "statement": ("if (switches_on({})) {{}} else ", ""),
        "body": (" SWITCHED_BODY({});", ""),
    },
    "java": {
        "number": ("harness.Switches.number({}, ", ")"),
        "decision": ("(harness.Switches.on({}) != (", "))"),
        "statement": ("if (harness.Switches.on({})) {{}} else ", ""),
        "body": (
            " harness.Switches.enter({}); try {{",
            "}} finally {{ harness.Switches.leave({}); }}",
        ),
    },
}
_RUN_TIME = {"c": ("switches.h", "switches.c"), "java": ("harness/Switches.java",)}
_SETJMP = re.compile(r"\b(?:_|sig)?setjmp\((?:[^()]|\([^()]*\))*\)")
_ERROR_PLACE = re.compile(r"(\w[\w./-]*):(\d+):")
_REPEATS = 3
"""Runs without a delay. A race may show only between threads that the delays treat alike."""
_STARTS_THREADS = re.compile(r"\b(?:pthread|thrd)_create\b|Thread|Timer|\.concurrent\.|\.parallel")
_ALL = -1


class Delay(IntEnum):
    NONE = 0
    MAIN_THREAD = 1
    OTHER_THREADS = 2


class Call(NamedTuple):
    """One call of a criterion's function, or one whole run, with every switch off."""

    words: tuple[str, ...]
    """The input."""
    number: int | None
    """From 0, in the order in which calls begin. None for the whole run."""
    values: list[str]
    sites: list[Site]
    """Those that ran."""
    by_outside_call: list[list[str]] | None = None
    """For a whole run: see `Run.values_by_call`."""
    has_forked: bool = False
    """Whether the run had more than one process."""


class Outcome(NamedTuple):
    values: list[str]
    problem: str
    """Why the run did not end normally. The values may then be cut short."""
    expected: list[str]
    """The values to compare them with: those with every switch off."""


class _Body(NamedTuple):
    file: str
    start: int
    end: int


class SwitchedProgram:
    def __init__(
        self,
        subject: Subject,
        runner: Runner,
        sites: Iterable[Site],
        criteria: Iterable[Criterion],
        inactive: Spans | None = None,
    ) -> None:
        """Sites that do not compile behind a switch are dropped. So is a criterion whose function
        tree-sitter cannot make out: see `criteria`."""
        self._subject = subject
        self._runner = runner
        self._body_of = _bodies(subject, criteria, inactive or {})
        self._bodies = sorted(set(self._body_of.values()))
        self.criteria = list(self._body_of)
        self.sites = list(sites)
        self._switched = self._compile()
        self._numbers = {site: number for number, site in enumerate(self.sites)}

    def calls(self, criterion: Criterion, words: tuple[str, ...]) -> list[Call]:
        (run,) = self._runner.run(self._set(self._function(criterion), _ALL, (), words))
        return self._read_calls(criterion, words, run)

    def whole_run(self, criterion: Criterion, words: tuple[str, ...]) -> Call:
        (run,) = self._runner.run(self._set(_ALL, _ALL, (), words))
        sites = [self.sites[int(number)] for number in run.values("@site")]
        by_call = run.values_by_call(criterion.tag)
        return Call(words, None, run.values(criterion.tag), sites, by_call, run.has_forked)

    def run(
        self, criterion: Criterion, call: Call, sites: Iterable[Site], delay: Delay = Delay.NONE
    ) -> Outcome:
        """The criterion's values in that call, with these mutations on while it lasts."""
        (run,) = self._runner.run(self.mutant(criterion, call, sites, delay))
        if run.problem:  # Its last line may be incomplete.
            run = run._replace(output=run.output.rpartition("\n")[0])
        if call.by_outside_call is not None:
            expected, found = in_shared_calls(
                call.by_outside_call, run.values_by_call(criterion.tag)
            )
            return Outcome(found, run.problem, expected)
        calls = self._read_calls(criterion, call.words, run)[call.number :]
        return Outcome(calls[0].values if calls else [], run.problem, call.values)

    def races(self, criterion: Criterion, call: Call, sites: Sequence[Site]) -> bool:
        """Whether the values depend on which thread is the quicker, with these mutations on."""
        if not any(map(_STARTS_THREADS.search, self._subject.files.values())):
            return False
        one = self.run(criterion, call, sites, Delay.MAIN_THREAD)
        other = self.run(criterion, call, sites, Delay.OTHER_THREADS)
        if one.problem or other.problem:
            return False
        plain = (self.run(criterion, call, sites) for _ in range(_REPEATS))
        return any(each.values != one.values for each in chain([other], plain) if not each.problem)

    def mutant(
        self, criterion: Criterion, call: Call, sites: Iterable[Site], delay: Delay = Delay.NONE
    ) -> Subject:
        """What `run` runs: to save, or to check for undefined behaviour."""
        if call.number is None:
            return self._set(_ALL, _ALL, sites, call.words, delay)
        return self._set(self._function(criterion), call.number, sites, call.words, delay)

    def _function(self, criterion: Criterion) -> int:
        return self._bodies.index(self._body_of[criterion])

    def _set(
        self,
        function: int,
        call: int,
        sites: Iterable[Site],
        words: tuple[str, ...],
        delay: Delay = Delay.NONE,
    ) -> Subject:
        numbers = [function, call, delay.value, *(self._numbers[site] for site in sites)]
        return replace(self._switched, inputs=(words,), switches=" ".join(map(str, numbers)))

    def _read_calls(self, criterion: Criterion, words: tuple[str, ...], run: Run) -> list[Call]:
        calls: list[Call] = []
        stack: list[Call] = []
        for line in run.output.split("\n"):
            tag, _, rest = line.partition(" ")
            if tag == NEXT_PROCESS:
                break
            if tag == "@enter":
                calls.append(Call(words, len(calls), [], [], has_forked=run.has_forked))
                stack.append(calls[-1])
            elif tag == "@leave":
                stack.pop()
            elif stack and tag == "@site":
                stack[-1].sites.append(self.sites[int(rest)])
            elif stack and tag == criterion.tag:
                stack[-1].values.append(rest)
        return [call._replace(sites=sorted(set(call.sites))) for call in calls]

    def _compile(self) -> Subject:
        while True:
            switched = _with_switches(self._subject, self.sites, self._bodies)
            try:
                self._runner.run(replace(switched, inputs=()))
                return switched
            except CompileError as error:
                fewer = self._without_suspects(str(error))
                if len(fewer) == len(self.sites):
                    raise
                self.sites = fewer

    def _without_suspects(self, errors: str) -> list[Site]:
        """Those on the lines of the errors, or else the statements: Java reports a variable that
        a jump left unassigned where it is used."""
        places = {(file, int(line)) for file, line in _ERROR_PLACE.findall(errors)}

        def is_named(site: Site) -> bool:
            text = self._subject.files[site.file]
            first, last = (text.count("\n", 0, at) + 1 for at in (site.start, site.end))
            return any((site.file, line) in places for line in range(first, last + 1))

        others = [site for site in self.sites if not is_named(site)]
        if len(others) < len(self.sites):
            return others
        return [site for site in self.sites if site.kind != "statement"]


def _bodies(
    subject: Subject, criteria: Iterable[Criterion], inactive: Spans
) -> dict[Criterion, _Body]:
    bodies = {}
    for criterion in criteria:
        text = subject.files[criterion.file]
        root = parse(subject.language, text, inactive.get(criterion.file, ()))
        if body := body_around(root, subject.span_of(criterion)[0]):
            opening, first = body.children[:2]
            after = first if first.type == "explicit_constructor_invocation" else opening
            bodies[criterion] = _Body(criterion.file, after.end_byte, body.end_byte - len("}"))
    return bodies


def _with_switches(subject: Subject, sites: Sequence[Site], bodies: Sequence[_Body]) -> Subject:
    """Every line keeps its number."""
    wrapped = [(*site[:4], number) for number, site in enumerate(sites)]
    wrapped += [(*body, "body", number) for number, body in enumerate(bodies)]
    wrappers = _WRAPPERS[subject.language]
    wraps = [
        Wrap(file, start, end, *(part.format(number) for part in wrappers[kind]))
        for file, start, end, kind, number in wrapped
    ]
    files = wrap(subject.files, wraps)
    for file, text in files.items():
        if file.endswith(".c"):
            files[file] = f'#include "{"../" * file.count("/")}switches.h"\n#line 1\n{text}'
        if subject.language == "c":
            files[file] = _SETJMP.sub(r"SWITCHED_SETJMP(\g<0>)", files[file])
    for name in _RUN_TIME[subject.language]:
        text = Path(__file__).with_name(Path(name).name).read_text(encoding="utf-8")
        files[name] = text.replace("SITE_COUNT", str(len(sites) + 1))
    return replace(subject, files=files)
