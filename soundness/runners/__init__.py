"""Compiles and runs programs with the real compilers: the oracle for everything else."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory

from soundness.runners.base import CompileError, Run, Runner
from soundness.runners.c import CRunner
from soundness.runners.java import JavaRunner

__all__ = ["CompileError", "Run", "Runner", "open_runner"]


@contextmanager
def open_runner(language: str) -> Iterator[Runner]:
    with TemporaryDirectory(prefix="soundness-") as folder:
        runner = CRunner(Path(folder)) if language == "c" else JavaRunner()
        try:
            yield runner
        finally:
            runner.close()
