"""The rules in editors.mk that install tools and dependencies, and the check for faults."""

import os
import shutil
import subprocess
import sys
import zipfile
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]
STAMP = ".cache/editors/dependencies/installed"


def write_wheel(folder, name, requires=()):
    folder.mkdir(parents=True, exist_ok=True)
    metadata = f"Metadata-Version: 2.1\nName: {name}\nVersion: 1\n"
    metadata += "".join(f"Requires-Dist: {each}\n" for each in requires)
    with zipfile.ZipFile(folder / f"{name}-1-py3-none-any.whl", "w") as wheel:
        wheel.writestr(f"{name}-1.dist-info/METADATA", metadata)
        wheel.writestr(f"{name}-1.dist-info/WHEEL", "Wheel-Version: 1.0\nTag: py3-none-any\n")


def test_a_dependency_added_without_a_new_version_is_downloaded(tmp_path):
    shutil.copy(ROOT / "editors.mk", tmp_path)
    (tmp_path / "pyproject.toml").touch()
    write_wheel(tmp_path / "index", "added")

    def download(requires):
        write_wheel(tmp_path / "vscode-extension/dist", "bundled", requires)
        options = ["--assume-old=vsix", "--assume-new=pyproject.toml", f"VENV={sys.prefix}"]
        offline = os.environ | {"PIP_NO_INDEX": "1", "PIP_FIND_LINKS": str(tmp_path / "index")}
        command = ["make", "-f", "editors.mk", *options, STAMP]
        subprocess.run(command, cwd=tmp_path, env=offline, check=True)
        return {path.name.split("-")[0] for path in (tmp_path / STAMP).parent.glob("*.whl")}

    assert download([]) == {"bundled"}
    assert download(["added"]) == {"bundled", "added"}


@pytest.mark.parametrize("tool", ["NEOVIM", "PLAYWRIGHT", "CODE_SERVER", "NODE"])
def test_a_tool_is_installed_again_when_its_version_changes(tmp_path, tool):
    shutil.copy(ROOT / "editors.mk", tmp_path)
    for folder in ("neovim", "browser", "code-server"):
        (tmp_path / ".cache/editors" / folder).mkdir(parents=True)

    def make(*options):
        command = ["make", "-f", "editors.mk", "-o", "setup", "-o", "vsix", *options]
        command += ["test-neovim", "screenshot"]
        return subprocess.check_output(command, cwd=tmp_path, text=True)

    make("--touch")
    assert " install " not in make("--dry-run")
    planned = make("--dry-run", f"{tool}_VERSION=99.9")
    assert "==99.9" in planned or "@99.9" in planned


@pytest.mark.parametrize(
    ("code", "status"), [("pass", 0), ("exit(3)", 3), ("record_fault('lost a worker')", 1)]
)
def test_a_contained_fault_fails_the_command(code, status):
    script = f"from slicelens.runtime.faults import record_fault; {code}"
    command = [ROOT / "tests/editors/fail-on-faults", sys.executable, "-c", script]
    done = subprocess.run(command, capture_output=True, text=True, check=False)
    assert (done.returncode, "lost a worker" in done.stderr) == (status, status == 1)
