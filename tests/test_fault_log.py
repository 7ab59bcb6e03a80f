"""A fault that slicelens contains still fails the tests, the harness, the soak and a benchmark."""

import os
import subprocess
import sys
from pathlib import Path

import pytest

from benchmarks import corpus, run
from benchmarks.client import SLICELENS, Client
from benchmarks.generated import chain_of_files
from benchmarks.soak import soak
from slicelens.indexing import index
from slicelens.runtime.errors import InputError
from slicelens.runtime.faults import VARIABLE, ContainedFaultError, failing_on_faults, record_fault
from tests.support import workspace_of, write_files

CHECKOUT = Path(__file__).parents[1]
GRAPHS = "slicelens.graphs.function_graph:FunctionGraph._build"
SOURCE = "int f(int a) {\n  int b = a + 1;\n  int c = a * 2;\n  return b;\n}\n"

# Python runs a module named sitecustomize as it starts.
_SABOTAGE = """\
import pkgutil

def fail(*_, **__):
    raise KeyError("sabotage")

owner, _, name = {target!r}.rpartition(".")
setattr(pkgutil.resolve_name(owner), name, fail)
"""


@pytest.fixture
def sabotage(monkeypatch, tmp_path_factory):
    """Makes a method raise in every process that starts from now on, but not in this one."""

    def apply(target):
        folder = tmp_path_factory.mktemp("sabotage")
        (folder / "sitecustomize.py").write_text(_SABOTAGE.format(target=target))
        monkeypatch.setenv("PYTHONPATH", str(folder), prepend=os.pathsep)
        monkeypatch.setenv("SLICELENS_CACHE_DIR", str(folder / "cache"))

    return apply


@pytest.fixture
def source(tmp_path):
    write_files(tmp_path, {"main.c": SOURCE})
    return tmp_path / "main.c"


def python(*arguments):
    command = [sys.executable, *map(str, arguments)]
    return subprocess.run(command, cwd=CHECKOUT, capture_output=True, text=True, check=False)


def raises_sabotage():
    return pytest.raises(ContainedFaultError, match="KeyError: 'sabotage'")


def test_every_labelled_case_of_a_group_fails(sabotage):
    sabotage(GRAPHS)
    done = python("-m", "pytest", "-q", "--tb=line", "tests/test_cases.py", "-k", "found/")
    cases = len(list((CHECKOUT / "tests/cases/found").iterdir()))
    assert done.returncode == 1
    assert f"\n{cases} failed, " in done.stdout and " passed" not in done.stdout


def test_a_test_fails_unless_it_expects_the_fault_that_it_meets(tmp_path):
    tests = """\
import pytest
from slicelens.runtime.faults import record_fault

@pytest.fixture
def late_fault():
    yield
    record_fault("late")

def test_unexpected(): record_fault("early")
def test_clean(): pass
def test_late(late_fault): pass
@pytest.mark.expects_fault
def test_expected(): record_fault("wanted")
@pytest.mark.expects_fault
def test_missing(): pass
"""
    conftest = (CHECKOUT / "tests/conftest.py").read_text()
    write_files(tmp_path, {"test_it.py": tests, "conftest.py": conftest})
    lines = python("-m", "pytest", "-q", "-rA", tmp_path).stdout.splitlines()
    outcomes = {
        (line.split()[0], line.split()[1].partition("::test_")[2])
        for line in lines
        if line.startswith(("PASSED", "FAILED", "ERROR"))
    }
    assert outcomes == {
        ("FAILED", "unexpected"),
        ("PASSED", "clean"),
        ("PASSED", "late"),
        ("ERROR", "late"),
        ("PASSED", "expected"),
        ("FAILED", "missing"),
    }


def test_the_soundness_harness_counts_it_and_fails(sabotage, tmp_path):
    sabotage(GRAPHS)
    arguments = "mazes --seeds 0 --criteria 1 --check extraction --no-shrink --out"
    done = python("-m", "soundness", *arguments.split(), tmp_path)
    assert done.returncode == 1
    assert "| errors in the slicer | 1 |" in done.stdout
    assert "KeyError: 'sabotage'" in done.stderr


def test_the_run_on_real_programs_fails(sabotage):
    sabotage(GRAPHS)
    script = """\
from soundness import real_programs
from soundness.subject import Subject
text = '''#include <stdio.h>
int main(int argc, char **argv) {
  int n = argc + 1;
  printf("@1 %ld\\\\n", (long)n);
  return 0;
}
'''
real_programs.PROGRAMS["tiny"] = lambda: Subject("tiny", "c", {"main.c": text}, ((),))
real_programs.with_sampled_probes = lambda subject, *_: subject
raise SystemExit(real_programs.main(["tiny", "--criteria", "1"]))
"""
    done = python("-c", script)
    assert done.returncode == 1
    assert "tiny: error: " in done.stderr and "KeyError: 'sabotage'" in done.stderr


def test_the_soak_fails(sabotage, source):
    sabotage(GRAPHS)
    with raises_sabotage():
        soak(source.parent, [source], seed=1, edits=2, every=1)


def test_a_benchmark_fails(sabotage, monkeypatch, tmp_path):
    sabotage(GRAPHS)
    write_files(tmp_path, chain_of_files("c", 8)[0])
    monkeypatch.setattr(corpus.Project, "root", tmp_path)
    monkeypatch.setattr(corpus.Project, "sources", lambda _: sorted(tmp_path.glob("*.c")))
    monkeypatch.setattr("benchmarks.command_line._CRITERIA", 1)
    monkeypatch.setattr(sys, "argv", ["run", "cli", "--program", "lua"])
    with raises_sabotage():
        run.main()


@pytest.mark.parametrize("method", ["outline", "lower", "fingerprint"])
def test_a_front_end_fault_in_a_worker_is_seen(method, sabotage, monkeypatch):
    sabotage(f"slicelens_grammars.c.frontend:CFrontend.{method}")
    monkeypatch.setattr(index, "SMALL_BYTES", 0)
    files = {"main.c": f'#include "a.h"\n{SOURCE}', "a.h": "int f(int);", "b.c": '#include "a.h"'}
    files["b.c"] += "\nint g(void) { return f(1); }"
    with raises_sabotage(), failing_on_faults(), workspace_of(files, workers=2) as workspace:
        workspace.slice("main.c:5:b")


def test_a_fault_that_the_server_answers_around_is_seen(sabotage, source):
    sabotage("slicelens.memory.call_graph:CallGraph.__init__")
    with raises_sabotage(), failing_on_faults(), Client() as client:
        client.initialize(source.parent)
        client.open(source.as_uri(), SOURCE)
        client.notification("window/showMessage")


def test_a_log_that_cannot_be_written_changes_no_answer(sabotage, source, monkeypatch):
    sabotage(GRAPHS)
    monkeypatch.setenv(VARIABLE, str(source.parent / "missing" / "log"))
    done = python(*SLICELENS[1:], "slice", f"{source}:4:b", "--format", "json")
    assert done.returncode == 0 and "sabotage" in done.stdout


def test_bad_input_is_no_fault():
    with failing_on_faults() as log:
        record_fault(InputError("no such file"))
        record_fault("a worker died")
        assert log.take() == ["a worker died"]
        assert log.take() == []
