"""Runs Java programs in one long-lived JVM, since starting javac costs fifty compilations."""

import re
import struct
import subprocess
from pathlib import Path

from soundness.runners.base import TIMED_OUT, CompileError, Run
from soundness.subject import Subject

_COMMAND = (
    "java",
    "-XX:+UseSerialGC",
    "-XX:TieredStopAtLevel=1",
    "-Xms128m",
    "-Xmx512m",
    str(Path(__file__).with_name("Runner.java")),
)
_EXIT = re.compile(r"\bSystem\s*\.\s*exit\s*\(")


class JavaRunner:
    def __init__(self) -> None:
        self._process: subprocess.Popen[bytes] | None = None
        self._compiled: dict[str, str] = {}

    def run(self, subject: Subject) -> list[Run]:
        files = {} if subject.files == self._compiled else subject.files
        self._compiled = {}
        request = [_main_class(subject), subject.switches, str(len(files))]
        for name, text in files.items():
            # A real exit would take the shared JVM with it.
            request += [name, _EXIT.sub("harness.Exit.now(", text)]
        request += [str(len(subject.inputs)), *(" ".join(words) for words in subject.inputs)]
        self._send(request)
        if errors := self._receive():
            raise CompileError(errors)
        self._compiled = dict(subject.files)
        runs: list[Run] = []
        for _ in subject.inputs:
            runs.append(TIMED_OUT if TIMED_OUT in runs else Run(self._receive(), self._receive()))
        if TIMED_OUT in runs:
            self.close()  # No thread can be stopped safely, so that JVM is lost.
        return runs

    def is_defined(self, subject: Subject) -> bool:
        return not any(run.problem for run in self.run(subject))

    def close(self) -> None:
        if self._process:
            self._process.kill()
            self._process.communicate()
            self._process = None
            self._compiled = {}

    def _send(self, texts: list[str]) -> None:
        if not self._process:
            self._process = subprocess.Popen(
                _COMMAND, stdin=subprocess.PIPE, stdout=subprocess.PIPE
            )
        assert self._process.stdin
        for data in map(str.encode, texts):
            self._process.stdin.write(struct.pack(">i", len(data)) + data)
        self._process.stdin.flush()

    def _receive(self) -> str:
        assert self._process and self._process.stdout
        header = self._process.stdout.read(4)
        if not header:
            self.close()
            raise RuntimeError("the JVM that runs the programs has ended")
        return self._process.stdout.read(struct.unpack(">i", header)[0]).decode()


def _main_class(subject: Subject) -> str:
    for name, text in sorted(subject.files.items()):
        if re.search(r"\bvoid\s+main\s*\(", text):
            package = re.search(r"^package ([\w.]+);", text, re.M)
            return (f"{package[1]}." if package else "") + Path(name).stem
    raise CompileError("no class has a main method")
