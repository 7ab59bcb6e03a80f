"""Copies of real projects, which can be built and have their own tests run."""

import hashlib
import os
import re
import resource
import shutil
import subprocess
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple, Protocol

from benchmarks.corpus import package_folder
from soundness.runners import CompileError

CRASHED = "crashed or did not end"
_MOST_BYTES = 1 << 30


class Test(NamedTuple):
    """A test function, as the impact names it."""

    file: str
    name: str


Outcomes = dict[Test, str]
"""In the order of running. The tests that follow a crash have none."""


class Suite(Protocol):
    root: Path
    changeable: list[str]

    def run(self, changed: str | None) -> Outcomes:
        """Build what depends on the changed file, or everything, and run the tests."""


class UnitySuite:
    """Each C file of tests is a program, which includes the library's source or is linked to it."""

    _SECONDS = 1
    _RESULT = re.compile(r"^[^:\n]+:\d+:(\w+):(PASS|FAIL|IGNORE)", re.MULTILINE)
    _RUN = re.compile(r"^\s*RUN_TEST\((\w+)\)", re.MULTILINE)

    def __init__(self, folder: Path) -> None:
        self.root, self._build = folder / "project", folder / "build"
        self.changeable = ["cJSON.c", "cJSON.h", "cJSON_Utils.c"]
        source = package_folder("cjson")
        patterns = (
            "cJSON*",
            "tests/*.[ch]",
            "tests/unity/src/*",
            "tests/unity/examples/unity_config.h",
            "tests/inputs/*",
            "tests/json-patch-tests/*.json",
        )
        _copy(source, self.root, [path for each in patterns for path in source.glob(each)])
        self._build.mkdir()
        files = sorted(self.root.glob("tests/*.c"))
        self._programs = {
            path: names for path in files if (names := self._RUN.findall(path.read_text()))
        }
        # Without a buffer, the output of the tests before a crash is not lost.
        (self._build / "unbuffered.c").write_text(
            "#include <stdio.h>\n"
            "__attribute__((constructor)) static void unbuffer(void) { setbuf(stdout, 0); }\n"
        )
        self._compile("-c", "unbuffered.c", str(self.root / "tests/unity/src/unity.c"))

    def run(self, changed: str | None) -> Outcomes:
        utilities = self._object(self.root / "cJSON_Utils.c")
        outcomes: Outcomes = {}
        for path, names in self._programs.items():
            self._compile(
                self._object(path), utilities, "unity.o", "unbuffered.o", "-lm", "-o", "test"
            )
            output = _output([str(self._build / "test")], self.root / "tests", self._SECONDS)
            results = dict(self._RESULT.findall(output))
            for name in names:
                outcomes[Test(f"tests/{path.name}", name)] = results.get(name, CRASHED)
                if name not in results:
                    break
        return outcomes

    def _object(self, source: Path) -> str:
        """Compiled once for each version of it and of the files that all include."""
        texts = (
            path.read_bytes() for path in (source, self.root / "cJSON.c", self.root / "cJSON.h")
        )
        name = f"{hashlib.sha256(b''.join(texts)).hexdigest()}.o"
        if not (self._build / name).exists():
            self._compile("-c", str(source), "-o", name)
        return name

    def _compile(self, *words: str) -> None:
        _compile(["gcc", "-pipe", "-w", *words], self._build)


class JUnitSuite:
    """Some packages of Commons Lang with their tests, and all the classes that those need."""

    _SECONDS = 20
    _PACKAGE = "org/apache/commons/lang3"
    _JARS = (
        *("junit-jupiter-api", "junit-jupiter-engine", "junit-jupiter-params"),
        *("junit-platform-commons", "junit-platform-engine", "junit-platform-launcher"),
        *("opentest4j", "apiguardian-api", "hamcrest", "univocity-parsers"),
    )
    _QUICK_START = ("-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC", "-Xmx512m")

    def __init__(self, folder: Path, packages: Sequence[str]) -> None:
        self.root, self._classes = folder / "project", folder / "classes"
        jars = [Path("/usr/share/java", f"{name}.jar") for name in self._JARS]
        if not all(jar.exists() for jar in jars):
            raise SystemExit("JUnit 5 is missing. On Debian or Ubuntu: apt-get install junit5")
        self._class_path = os.pathsep.join(map(str, [self._classes, *jars]))
        source = package_folder("libcommons-lang3-java")
        main, test = source / "src/main/java", source / "src/test/java"
        tests = [
            path
            for package in packages
            for path in sorted((test / self._PACKAGE / package).glob("*Test.java"))
            if b"junitpioneer" not in path.read_bytes()  # Debian does not have that library.
        ]
        self._test_classes = [
            ".".join(path.relative_to(test).with_suffix("").parts) for path in tests
        ]
        self._javac(
            "-sourcepath",
            f"{main}{os.pathsep}{test}",
            *map(str, tests),
            str(Path(__file__).with_name("ListOutcomes.java")),
        )
        names = [
            path.relative_to(self._classes).with_suffix(".java")
            for path in self._classes.rglob("*.class")
        ]
        _copy(
            source,
            self.root,
            [top / name for top in (main, test) for name in names if (top / name).exists()],
        )
        own = (self.root / "src/main/java" / self._PACKAGE / package for package in packages)
        self.changeable = sorted(
            path.relative_to(self.root).as_posix() for each in own for path in each.glob("*.java")
        )
        self._stale: set[Path] = set()

    def run(self, changed: str | None) -> Outcomes:
        """A constant is compiled into the classes that use it, so those are compiled again too."""
        word = re.compile(rb"\b%b\b" % Path(changed).stem.encode()) if changed else None
        users = {
            path for path in self.root.rglob("*.java") if word and word.search(path.read_bytes())
        }
        self._stale |= users
        if self._stale:
            self._javac(*map(str, sorted(self._stale)))
        self._stale = users
        command = ["java", *self._QUICK_START, "-cp", self._class_path, "ListOutcomes"]
        outcomes: Outcomes = {}
        running: list[Test] = []
        for line in _output([*command, *self._test_classes], self.root, self._SECONDS).splitlines():
            owner, method, outcome = line.split()
            top, _, inner = owner.partition("$")
            name = ".".join(filter(None, [top.rpartition(".")[2], *inner.split("$"), method]))
            test = Test(f"src/test/java/{top.replace('.', '/')}.java", name)
            if outcome == "STARTED":
                running.append(test)
            else:
                # A method runs once for each subclass, and for each set of parameters.
                outcomes[running.pop()] = f"{outcomes.get(test, '')} {outcome}"
        return outcomes | dict.fromkeys(running, CRASHED)

    def _javac(self, *words: str) -> None:
        options = ["-nowarn", "-proc:none", "-encoding", "ISO-8859-1", "-cp", self._class_path]
        quick = [f"-J{each}" for each in self._QUICK_START]
        _compile(
            ["javac", *quick, *options, "-d", str(self._classes), *words], self._classes.parent
        )


def _copy(source: Path, target: Path, files: Sequence[Path]) -> None:
    for path in files:
        copy = target / path.relative_to(source)
        copy.parent.mkdir(parents=True, exist_ok=True)
        shutil.copyfile(path, copy)


def _compile(command: Sequence[str], folder: Path) -> None:
    done = subprocess.run(command, cwd=folder, capture_output=True, text=True, errors="replace")
    if done.returncode:
        raise CompileError(done.stderr)


def _output(command: Sequence[str], folder: Path, seconds: int) -> str:
    """What the program printed, however it ended. It is stopped after that much processor time,
    which unlike the clock does not depend on what else the machine is doing."""

    def limit() -> None:
        resource.setrlimit(resource.RLIMIT_CPU, (seconds, seconds))
        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
        if command[0] != "java":  # It has a limit of its own, and reserves far more than it uses.
            resource.setrlimit(resource.RLIMIT_AS, (_MOST_BYTES, _MOST_BYTES))

    done = subprocess.run(
        command, cwd=folder, stdin=subprocess.DEVNULL, capture_output=True, preexec_fn=limit
    )
    return done.stdout.decode(errors="replace")
