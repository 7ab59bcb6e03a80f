"""Builds a program once with a switch at each site, and runs it with one switch on at a time.

    if (n > 0) total += n;      becomes, in outline,
    if (value(1, call, n > 0)) if (skips(2, call)) {} else total += value(3, call, n);

`call` is a local that numbers the calls. The code in `runtime/` takes these settings: the site to
mutate or -1, the call to do it in or 0 for all, how many sites may be passed before the run counts
as endless, and the sites to watch (all, if none is named). A run that mutates one call ends with
that call. It writes these lines:

    @@ SITE CALL VALUE      a watched site was passed, with this value before any mutation
    @@changed               the mutation was executed
    @@stopped REASON        the run crashed or did not end
"""

import re
import signal
import subprocess
from collections.abc import Iterator, Sequence
from contextlib import closing, contextmanager
from dataclasses import replace
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import NamedTuple, Protocol

from soundness.real.sites import Kind, Site, is_driver
from soundness.runners import CompileError, Run
from soundness.runners.base import TIMED_OUT
from soundness.runners.java import JavaRunner
from soundness.subject import Subject
from soundness.switches.wrapping import Wrap, wrap

_RUNTIME = Path(__file__).with_name("runtime")
_WRAPPERS = {
    "c": {
        Kind.BODY: ("{{ SWITCH_ENTER({}) ", "}"),
        Kind.CONDITION: ("SWITCH_VALUE({}, switch_call, !!(", "))"),
        Kind.VALUE: ("SWITCH_VALUE({}, switch_call, ", ")"),
        Kind.CONSTANT: ("SWITCH_VALUE({}, switch_call, ", ")"),
        Kind.STATEMENT: ("if (switch_skips({}, switch_call)) {{}} else ", ""),
        Kind.HANDED_IN: ("SWITCH_VALUE({}, -1, ", ")"),
    },
    "java": {
        Kind.BODY: (
            "{{ final int $call = _switches.Switches.enter({}); try ",
            " catch (RuntimeException | Error $thrown) { _switches.Switches.raise($call, $thrown);"
            " throw $thrown; } finally { _switches.Switches.leave($call); } }",
        ),
        Kind.CONDITION: ("_switches.Switches.value({}, $call, ", ")"),
        Kind.VALUE: ("_switches.Switches.value({}, $call, ", ")"),
        Kind.CONSTANT: ("_switches.Switches.value({}, $call, ", ")"),
        Kind.STATEMENT: ("if (_switches.Switches.skips({}, $call)) {{}} else ", ""),
        Kind.HANDED_IN: ("_switches.Switches.value({}, -1, ", ")"),
    },
}
_ERROR = re.compile(r"^(?:javac: )?/?([^\s:]+):(\d+):(?:\d+:)? error", re.M)
_TRACE_LINE = re.compile(r"^@@.*\n", re.M)
_EVENT = re.compile(r"^@@ (\d+) (-?\d+) (-?\d+)$", re.M)
_STOPPED = re.compile(r"^@@stopped (.*)", re.M)


class Trial(NamedTuple):
    arguments: tuple[str, ...]
    changed: Site | None = None
    call: int = 0
    """The one call that the mutation is on in, or 0 for the whole run."""
    watched: tuple[Site, ...] = ()
    steps: int = 2**31 - 1


class Event(NamedTuple):
    site: Site
    call: int
    value: str


class Trace(NamedTuple):
    events: list[Event]
    has_changed: bool
    stopped: str
    """Why the run ended before its time: a crash, undefined behaviour or an endless loop."""
    output: str


_Setting = tuple[list[int], tuple[str, ...]]
"""The settings for `runtime/`, and the program's own arguments."""


class _Launcher(Protocol):
    def run(self, subject: Subject, settings: Sequence[_Setting], checked: bool) -> list[Run]: ...


class Switchboard:
    """A program with switches. `checked` builds C with the sanitisers."""

    def __init__(
        self, subject: Subject, sites: Sequence[Site], launcher: _Launcher, checked: bool
    ) -> None:
        self.sites = list(sites)
        """Those that the compiler rejects are dropped at the first run."""
        self._subject = subject
        self._launcher = launcher
        self._checked = checked

    def run(self, trials: Sequence[Trial]) -> list[Trace]:
        while True:
            numbers = {site: number for number, site in enumerate(self.sites)}
            settings = [
                (
                    [
                        numbers[changed] if changed else -1,
                        call,
                        steps,
                        *map(numbers.__getitem__, watched),
                    ],
                    arguments,
                )
                for arguments, changed, call, watched, steps in trials
            ]
            try:
                runs = self._launcher.run(self._with_switches(), settings, self._checked)
                return [self._read(run) for run in runs]
            except CompileError as error:
                rejected = self._rejected(str(error))
                if not rejected:
                    raise
                self.sites = [site for site in self.sites if site not in rejected]

    def _with_switches(self) -> Subject:
        """Every line keeps its number."""
        wraps = []
        for number, (file, start, end, kind) in enumerate(self.sites):
            opening, closing = _WRAPPERS[self._subject.language][kind]
            wraps.append(Wrap(file, start, end, f" {opening.format(number)}", closing))
        return replace(self._subject, files=wrap(self._subject.files, wraps))

    def _rejected(self, errors: str) -> set[Site]:
        """The sites on each line with an error. If it has none, those of its whole function."""
        rejected: set[Site] = set()
        for file, number in set(_ERROR.findall(errors)):
            lines = self._subject.files.get(file, "").split("\n")
            end = len("\n".join(lines[: int(number)]))
            start = len("\n".join(lines[: int(number) - 1]))
            own = [site for site in self.sites if site.file == file]
            here = [site for site in own if site.overlaps(start, end)]
            blamed = [site for site in here if site.kind is not Kind.BODY]
            rejected.update(blamed or (s for s in own for body in here if s.overlaps(*body[1:3])))
        return rejected

    def _read(self, run: Run) -> Trace:
        events = [
            Event(self.sites[int(site)], int(call), value)
            for site, call, value in _EVENT.findall(run.output)
        ]
        stopped = _STOPPED.search(run.output)
        output = " ".join(_TRACE_LINE.sub("", run.output).split())
        return Trace(
            events, "\n@@changed\n" in run.output, stopped[1] if stopped else run.problem, output
        )


@contextmanager
def open_launcher(language: str) -> Iterator[_Launcher]:
    if language == "c":
        with TemporaryDirectory(prefix="real-") as folder:
            yield _CLauncher(Path(folder))
    else:
        with closing(JavaRunner()) as runner:
            yield _JavaLauncher(runner)


class _CLauncher:
    _GCC = (
        *("gcc", "-pipe", "-no-pie", "-fno-pie", "-include", str(_RUNTIME / "switches.h")),
        *("-Werror=int-conversion", "-ftrack-macro-expansion=0", "-fno-diagnostics-show-caret"),
    )
    _CHECKS = (
        *("-fsanitize=address,undefined", "-fno-sanitize-recover=all"),
        *("-static-libasan", "-static-libubsan", "-ftrivial-auto-var-init=pattern"),
    )
    _UNDEFINED = 99
    _SANITISER_OPTIONS = f"exitcode={_UNDEFINED}:detect_leaks=0:symbolize=0:print_legend=0"

    def __init__(self, folder: Path) -> None:
        self._folder = folder
        self._built: tuple[Subject, bool] | None = None

    def run(self, subject: Subject, settings: Sequence[_Setting], checked: bool) -> list[Run]:
        if self._built != (subject, checked):
            subject.write(self._folder)
            sources = [name for name in sorted(subject.files) if name.endswith(".c")]
            if checked:
                self._compile("-fsyntax-only", *sources)  # A failure costs far less this way.
            checks = self._CHECKS if checked else ()
            self._compile(*checks, *sources, str(_RUNTIME / "switches.c"), "-o", "program", "-lm")
            self._built = subject, checked
        return [self._execute(*each) for each in settings]

    def _compile(self, *words: str) -> None:
        command = [*self._GCC, *words]
        done = subprocess.run(command, cwd=self._folder, capture_output=True, text=True)
        if done.returncode:
            raise CompileError(done.stderr)

    def _execute(self, numbers: list[int], arguments: tuple[str, ...]) -> Run:
        environment = dict.fromkeys(("ASAN_OPTIONS", "UBSAN_OPTIONS"), self._SANITISER_OPTIONS)
        done = subprocess.run(
            ["./program", *arguments],
            cwd=self._folder,
            env={**environment, "SWITCHES": " ".join(map(str, numbers))},
            stdin=subprocess.DEVNULL,
            capture_output=True,
        )
        output = (done.stdout + done.stderr).decode(errors="replace")
        if done.returncode == -signal.SIGPROF:
            return Run(output, TIMED_OUT.problem)
        if done.returncode < 0:
            return Run(output, f"died of {signal.Signals(-done.returncode).name}")
        return Run(output, "undefined behaviour" if done.returncode == self._UNDEFINED else "")


class _JavaLauncher:
    def __init__(self, runner: JavaRunner) -> None:
        self._runner = runner

    def run(self, subject: Subject, settings: Sequence[_Setting], checked: bool) -> list[Run]:
        (driver,) = (name.removesuffix(".java") for name in subject.files if is_driver(name))
        inputs = tuple(
            (",".join(map(str, numbers)), driver.replace("/", "."), *arguments)
            for numbers, arguments in settings
        )
        # The runner starts the first file with a `main`, and this name sorts before the others.
        files = {"_switches/Switches.java": (_RUNTIME / "Switches.java").read_text()}
        files.update(subject.files)
        runs: list[Run] = []
        while len(runs) < len(inputs):
            batch = self._runner.run(replace(subject, files=files, inputs=inputs[len(runs) :]))
            # The runner gives up on all that follow a run that does not end.
            runs += batch[: batch.index(TIMED_OUT) + 1] if TIMED_OUT in batch else batch
        return runs
