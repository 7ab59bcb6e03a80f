"""Runs C programs with gcc."""

import shutil
import signal
import subprocess
from pathlib import Path

from soundness.runners.base import NEXT_PROCESS, TIMED_OUT, CompileError, Run
from soundness.runners.c_flags import own_flags
from soundness.subject import Subject

_FLAGS = (
    "-O0",
    "-pipe",
    "-Werror=implicit-function-declaration",
    "-Werror=implicit-int",
    "-Werror=int-conversion",
    "-fno-diagnostics-show-caret",
    "-ftrack-macro-expansion=0",  # An error in a macro names the line that uses it.
)
# Csmith packs its structs, and what is never set should be conspicuous rather than lucky.
_CHECKS = (
    "-fsanitize=address,undefined",
    "-fno-sanitize=alignment",
    "-fno-sanitize-recover=all",
    "-ftrivial-auto-var-init=pattern",
)
_CHECKED_ENVIRONMENT = {
    "ASAN_OPTIONS": "detect_leaks=0:detect_stack_use_after_return=1:symbolize=0"
}
_BLOCKED_SECONDS = 60


class CRunner:
    def __init__(self, folder: Path) -> None:
        self._sources = folder / "sources"
        self._program = folder / "program"
        self._supervisor = folder / "supervisor.o"
        self._child_outputs = folder / "children"
        self._child_outputs.mkdir()
        self._compiled: object = None
        source = Path(__file__).with_name("supervisor.c")
        subprocess.run(["gcc", "-c", source, "-o", self._supervisor], check=True)
        # Linking is a third of the cost of a build, and gold halves it.
        self._linker = ["-fuse-ld=gold"] if shutil.which("ld.gold") else []

    def run(self, subject: Subject) -> list[Run]:
        self._compile(subject, ())
        runs: list[Run] = []
        for arguments in subject.inputs:
            runs.append(TIMED_OUT if TIMED_OUT in runs else self._execute(subject, arguments))
        return runs

    def is_defined(self, subject: Subject) -> bool:
        """Sanitisers miss reads of what was never set, so the two builds must agree as well."""
        plain = self.run(subject)
        self._compile(subject, _CHECKS)
        checked = [self._execute(subject, words, checked=True) for words in subject.inputs]
        return checked == plain and not any(run.problem for run in checked)

    def close(self) -> None:
        pass

    def _compile(self, subject: Subject, checks: tuple[str, ...]) -> None:
        wanted = (dict(subject.files), subject.include_folders, checks)
        if wanted == self._compiled:
            return
        self._compiled = None
        shutil.rmtree(self._sources, ignore_errors=True)
        subject.write(self._sources)
        command: list[str | Path] = ["gcc", *_FLAGS, *checks, *self._linker]
        command += own_flags(subject.files)
        command += [f"-I{folder}" for folder in subject.include_folders]
        command += [name for name in sorted(subject.files) if name.endswith(".c")]
        command += [self._supervisor, "-o", self._program, "-lm"]
        done = subprocess.run(command, cwd=self._sources, capture_output=True, text=True)
        if done.returncode:
            errors = [line for line in done.stderr.splitlines() if "error" in line]
            raise CompileError("\n".join(errors) or done.stderr)
        self._compiled = wanted

    def _execute(self, subject: Subject, arguments: tuple[str, ...], checked: bool = False) -> Run:
        environment = {"SWITCHES": subject.switches, "CHILD_OUTPUTS": str(self._child_outputs)}
        environment |= _CHECKED_ENVIRONMENT if checked else {}
        try:
            done = subprocess.run(
                [self._program, *arguments],
                cwd=self._sources,
                env=environment,
                stdin=subprocess.DEVNULL,
                capture_output=True,
                timeout=_BLOCKED_SECONDS,
            )
        except subprocess.TimeoutExpired:
            return TIMED_OUT
        finally:
            children = self._take_child_outputs()
        output = f"\n{NEXT_PROCESS}\n".join([done.stdout.decode(errors="replace"), *children])
        if done.returncode == -signal.SIGPROF:
            return TIMED_OUT
        if done.returncode < 0:
            return Run(output, f"died of {signal.Signals(-done.returncode).name}")
        # The exit status is no criterion, so a slice may change it. Sanitisers write to stderr.
        return Run(output, done.stderr.decode(errors="replace")[:200] if checked else "")

    def _take_child_outputs(self) -> list[str]:
        """In the order of the forks, so that scheduling changes nothing."""
        paths = sorted(self._child_outputs.iterdir())
        outputs = [path.read_text("utf-8", errors="replace") for path in paths]
        for path in paths:
            path.unlink()
        return outputs
