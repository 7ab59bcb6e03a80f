"""Reads the command line, runs one command, and turns what goes wrong into an exit status."""

import argparse
import io
import os
import sys
from collections.abc import Sequence
from contextlib import suppress
from importlib import import_module
from typing import NoReturn

from slicelens.render.escapes import printable
from slicelens.runtime.errors import InputError, describe_fault
from slicelens.runtime.faults import record_fault
from slicelens.runtime.interpreter import Collector, run_deep

# Each has a module here with `configure(parser)` and `run(arguments) -> int`.
COMMANDS = {
    "slice": "show what a value depends on, or what depends on it",
    "trace": "show where a value comes from, or goes, one step at a time",
    "impact": "list the functions and tests that a change can affect",
    "why": "show the chain of dependences that puts some code in a slice",
    "extract": "write a copy of the project that holds only the slice, and still compiles",
    "check": "analyse every function, and report those that were not fully understood",
    "serve": "run the language server on standard input and output",
}

INTERNAL_ERROR = 1
BAD_INPUT = 2
INTERRUPTED = 130


def main() -> NoReturn:
    Collector()
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="replace")
    status = run(sys.argv[1:])
    for stream in (sys.stdout, sys.stderr):
        with suppress(OSError):
            stream.flush()
    # Freeing millions of objects one by one would take a good part of the time.
    os._exit(status)


def run(words: Sequence[str]) -> int:
    try:
        arguments = _parser(words).parse_args(words)
        status: int = run_deep(lambda: arguments.run(arguments))
        sys.stdout.flush()
    except SystemExit as stop:
        return int(stop.code or 0)
    except InputError as error:
        return _report_error(str(error), BAD_INPUT)
    except BrokenPipeError:
        return 0  # The reader, such as `head`, has seen enough.
    except KeyboardInterrupt:
        return INTERRUPTED
    except MemoryError:
        return _report_error(
            "out of memory; try a smaller --root, or exclude files", INTERNAL_ERROR
        )
    except Exception as error:
        record_fault(error)
        if os.environ.get("SLICELENS_DEBUG"):
            raise
        return _report_error(
            f"{describe_fault(error)}; SLICELENS_DEBUG=1 shows more", INTERNAL_ERROR
        )
    return status


def _report_error(message: str, status: int) -> int:
    print(f"slicelens: {printable(message)}", file=sys.stderr)
    return status


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise InputError(f"{message} (see `{self.prog} --help`)")


def _parser(words: Sequence[str]) -> argparse.ArgumentParser:
    parser = _Parser(prog="slicelens", description="A program slicer for C and Java.")
    parser.add_argument("--version", action="version", version=_version(words))
    commands = parser.add_subparsers(metavar="COMMAND", required=True)
    for name, summary in COMMANDS.items():
        description = f"{summary[0].upper()}{summary[1:]}."
        command = commands.add_parser(
            name, help=summary, description=description, allow_abbrev=False
        )
        if name in words[:1]:
            module = import_module(f"slicelens.cli.{name}")
            module.configure(command)
            command.set_defaults(run=module.run)
    return parser


def _version(words: Sequence[str]) -> str:
    if words and words[0] in COMMANDS:
        return ""
    return f"slicelens {import_module('importlib.metadata').version('slicelens')}"
