"""Installed outside the checkout, the command slices a file. Dependencies are borrowed."""

import json
import os
import shutil
import subprocess
import sys
import sysconfig
from pathlib import Path

import pytest

from tests.support import write_files

CHECKOUT = Path(__file__).parents[2]
FILES = {
    "a.c": "#include <string.h>\nint f(char *s) {\n int n = strlen(s);\n return n; }",
    "A.java": "class A {\n int f(String s) {\n int n = s.length();\n return n; } }",
}


def run(*command, **settings):
    done = subprocess.run(list(map(str, command)), capture_output=True, text=True, **settings)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


@pytest.fixture
def copy(tmp_path):
    """So that what is not committed yet is tested too, and nothing is built in the checkout."""
    copy = tmp_path / "copy"
    for name in ("server", "grammars"):
        skip = shutil.ignore_patterns("__pycache__", "*.egg-info", "*.so")
        shutil.copytree(CHECKOUT / name, copy / name, ignore=skip)
    for path in CHECKOUT.iterdir():
        # In a worktree `.git` is a file, and with it the copy would commit to the checkout.
        if path.is_file() and path.name != ".git":
            shutil.copy(path, copy)
    return copy


def wheel_of(copy):
    run(sys.executable, "-m", "build", "--wheel", "--no-isolation", copy)
    return next(copy.glob("dist/*.whl"))


def git_url_of(copy):
    identity = ["-c", "user.name=test", "-c", "user.email=test@example.invalid"]
    for words in (["init"], ["add", "."], [*identity, "commit", "-m", "Copy"]):
        run("git", *words, cwd=copy)
    return f"git+{copy.as_uri()}"


@pytest.mark.parametrize(("source_of", "compiled"), [(wheel_of, True), (git_url_of, False)])
def test_install(source_of, compiled, copy, tmp_path, monkeypatch):
    monkeypatch.setenv("SLICELENS_OPT_LEVEL", "0")
    if not compiled:
        monkeypatch.setenv("CC", "no-such-compiler")
    target, project = tmp_path / "installed", tmp_path / "project"
    options = [
        "--no-deps",
        "--no-index",
        "--no-build-isolation",
        "--no-compile",
        "--target",
        target,
    ]
    run(sys.executable, "-m", "pip", "install", *options, source_of(copy))
    write_files(project, FILES)
    # -S leaves out the editable install, which a `.pth` file adds.
    paths = os.pathsep.join([str(target), sysconfig.get_path("purelib")])
    command = [sys.executable, "-S", target / "bin/slicelens", "slice", "a.c:4:n", "A.java:4:n"]
    output = run(*command, "--format", "json", cwd=project, env=os.environ | {"PYTHONPATH": paths})
    result = json.loads(output)
    assert (result["complete"], result["assumptions"]) == (True, [])
    for file in result["files"]:
        assert {each["start"]["line"] for each in file["ranges"]} == {1, 2, 3}
    assert bool(list(target.rglob("*.so"))) == compiled
    if compiled:
        # mypyc checks types as the code runs, so it may fail where plain Python does not.
        tests = ["tests/test_cases.py", *CHECKOUT.glob("tests/engine/test_paper_*")]
        tests += ["tests/engine/test_cores.py", "tests/workspace/test_pickling.py"]
        command = [sys.executable, "-S", "-m", "pytest", "-q", "-p", "no:cacheprovider", *tests]
        run(*command, cwd=CHECKOUT, env=os.environ | {"PYTHONPATH": paths})


def test_the_command_line_does_not_load_the_protocol_libraries(tmp_path):
    write_files(tmp_path, FILES)
    command = [sys.executable, "-X", "importtime", "-m", "slicelens", "slice", "a.c:4:n"]
    imports = subprocess.run(
        command, cwd=tmp_path, capture_output=True, text=True, check=True
    ).stderr
    assert "slicelens.workspace" in imports
    assert "pygls" not in imports and "lsprotocol" not in imports
