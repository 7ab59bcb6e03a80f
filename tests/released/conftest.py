"""These tests pin the interface of release 0.1.0, which every later version keeps.

They reach slicelens only as a user does, so they pass against that release too. Anything may be
added to the interface without touching them. A failure means that a user's script, settings or
editor would break: mend the product, not the test.
"""

import os
import subprocess
import sys
from pathlib import Path

import pytest

from tests.released.sample import FILES


@pytest.fixture
def project(tmp_path):
    root = tmp_path / "project"
    root.mkdir()
    for name, text in FILES.items():
        (root / name).write_text(text)
    return root


@pytest.fixture
def slicelens(project):
    """Runs the installed program in the project, checks its exit status, and gives the process."""

    def run(command, status=0, **variables):
        inherited = {name: value for name, value in os.environ.items() if "_COLOR" not in name}
        done = subprocess.run(
            [Path(sys.executable).with_name("slicelens"), *command.split()],
            cwd=project,
            env=inherited | variables,
            input="",
            capture_output=True,
            text=True,
        )
        assert done.returncode == status, done.stderr
        return done

    return run
