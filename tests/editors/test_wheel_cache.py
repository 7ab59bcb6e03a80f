"""The rule in editors.mk that downloads the bundled wheel's dependencies, run on tiny wheels."""

import os
import shutil
import subprocess
import sys
import zipfile
from pathlib import Path

STAMP = ".cache/editors/dependencies/installed"


def write_wheel(folder, name, requires=()):
    folder.mkdir(parents=True, exist_ok=True)
    metadata = f"Metadata-Version: 2.1\nName: {name}\nVersion: 1\n"
    metadata += "".join(f"Requires-Dist: {each}\n" for each in requires)
    with zipfile.ZipFile(folder / f"{name}-1-py3-none-any.whl", "w") as wheel:
        wheel.writestr(f"{name}-1.dist-info/METADATA", metadata)
        wheel.writestr(f"{name}-1.dist-info/WHEEL", "Wheel-Version: 1.0\nTag: py3-none-any\n")


def test_a_dependency_added_without_a_new_version_is_downloaded(tmp_path):
    shutil.copy(Path(__file__).parents[2] / "editors.mk", tmp_path)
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
