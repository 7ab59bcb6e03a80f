import os
import subprocess

import pytest

from tests.cli.conftest import slicelens  # noqa: F401
from tests.support import write_files


class Repository:
    def __init__(self, folder):
        self.folder = folder
        folder.mkdir(exist_ok=True)
        self.git("init", "-q", "-b", "main")

    def git(self, *words):
        command = ["git", "-c", "user.name=T", "-c", "user.email=t@example.org", *words]
        return subprocess.run(command, cwd=self.folder, check=True, capture_output=True).stdout

    def write(self, files):
        write_files(self.folder, files)

    def commit(self, files=None):
        self.write(files or {})
        self.git("add", "-A")
        self.git("commit", "-q", "-m", "A change")


@pytest.fixture
def repository(tmp_path, monkeypatch):
    """A new repository in the test's folder, which no outer one or user's setting can affect."""
    for name in [name for name in os.environ if name.startswith("GIT_")]:
        monkeypatch.delenv(name)
    monkeypatch.setenv("GIT_CONFIG_GLOBAL", os.devnull)
    monkeypatch.setenv("GIT_CONFIG_NOSYSTEM", "1")
    monkeypatch.setenv("GIT_CEILING_DIRECTORIES", str(tmp_path.parent))
    return Repository(tmp_path)
