"""Each test configures a repository to run a script that leaves a mark. It checks that slicelens
leaves none, and then that plain git does: so the trap was real."""

import os
import subprocess
import sys

import pytest

from tests.impact.conftest import Repository


@pytest.fixture
def script(slicelens, repository):
    repository.commit({".gitattributes": "*.c diff=odd filter=odd\n"})
    path = repository.folder / ".git" / "script"
    path.write_text(f"#!/bin/sh\ntouch '{path}.ran'\nexit 1\n")
    path.chmod(0o755)
    return path


def has_run(script):
    return script.with_suffix(".ran").exists()


def edit(folder):
    (folder / "a.c").write_text((folder / "a.c").read_text().replace("n * 2", "n * 3"))


def plain_git(folder, *words):
    subprocess.run(["git", *words], cwd=folder, capture_output=True, check=False)


@pytest.mark.parametrize(
    "setting",
    [
        "diff.external",
        "diff.odd.command",
        "diff.odd.textconv",
        "filter.odd.clean",
        "filter.odd.process",
        "core.fsmonitor",
    ],
)
def test_a_configured_program(slicelens, repository, script, setting):
    repository.git("config", setting, str(script))
    edit(repository.folder)
    assert "scale" in slicelens("impact").out
    assert not has_run(script)
    plain_git(repository.folder, "diff", "HEAD")
    assert has_run(script)


def test_a_hook(slicelens, repository, script):
    (script.parent / "hooks").mkdir(exist_ok=True)
    (script.parent / "hooks" / "post-index-change").symlink_to(script)
    edit(repository.folder)
    index = (script.parent / "index").read_bytes()
    assert "scale" in slicelens("impact").out
    assert not has_run(script) and (script.parent / "index").read_bytes() == index
    plain_git(repository.folder, "add", "a.c")
    assert has_run(script)


def test_a_pager(repository, script):
    """Git pages only on a terminal."""
    for command in ("rev-parse", "ls-tree", "ls-files", "cat-file"):
        repository.git("config", f"pager.{command}", str(script))
    edit(repository.folder)
    leader, terminal = os.openpty()
    for command, runs in (
        ([sys.executable, "-m", "slicelens", "impact"], False),
        (["git", "ls-files"], True),
    ):
        subprocess.run(command, stdout=terminal, stderr=terminal, check=not runs)
        assert has_run(script) == runs
    os.close(leader)
    os.close(terminal)


def test_a_submodules_configuration(slicelens, repository, script):
    inner = Repository(repository.folder / "library")
    inner.commit({"a.c": "int twice(int n) { return n * 2; }\n"})
    repository.commit()
    inner.git("config", "core.fsmonitor", str(script))
    edit(inner.folder)
    assert "twice" in slicelens("impact").out
    assert not has_run(script)
    plain_git(repository.folder, "status")
    assert has_run(script)


def test_a_partial_clone_fetches_nothing(slicelens, repository, script):
    """Its remote is a local folder, and the program that would serve it is the script."""
    blob = repository.git("rev-parse", "HEAD:a.c").decode().strip()
    (script.parent / "objects" / blob[:2] / blob[2:]).unlink()
    for name, value in {
        "core.repositoryFormatVersion": "1",
        "extensions.partialClone": "origin",
        "remote.origin.url": str(repository.folder),
        "remote.origin.promisor": "true",
        "remote.origin.uploadpack": str(script),
        "protocol.file.allow": "always",
    }.items():
        repository.git("config", name, value)
    edit(repository.folder)
    status, _, err = slicelens("impact")
    assert status == 2 and "partial clone" in err
    assert not has_run(script)
    plain_git(repository.folder, "cat-file", "-p", blob)
    assert has_run(script)
